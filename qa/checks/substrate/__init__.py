"""Before work starts: which methods the original member can take, and whether a design keeps to the standards."""
