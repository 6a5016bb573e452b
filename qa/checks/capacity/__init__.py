"""Design assumptions: what a strengthened member or storey carries, against what is asked of it."""
