"""Sample statistics, tolerance factors and rounding, in exact arithmetic."""
