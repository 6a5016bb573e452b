"""Strength from groups of three specimens, by standards of which no copy was at hand."""
