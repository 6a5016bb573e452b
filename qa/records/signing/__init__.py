"""Preparing, signing, correcting and verifying records."""
