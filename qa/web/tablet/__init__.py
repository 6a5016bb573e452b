"""What the tablet app and the server say to each other."""
