"""What tablets take offline, and what they send back."""
