"""JGJ/T 325-2014: strengthening of concrete with prestressed wire ropes."""
