"""Inspection lots (检验批): their plans, their standing, and their acceptance."""
