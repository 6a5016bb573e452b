"""Inspections: one check on one subject, with its readings and its current verdict."""
