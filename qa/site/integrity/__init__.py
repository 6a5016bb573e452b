"""Whether the audit chains are whole, and the data are what the chains say."""
