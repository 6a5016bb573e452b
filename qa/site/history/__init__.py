"""What was done to a subject, by whom and when, read from its project's audit chain."""
