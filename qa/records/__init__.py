"""PDF records and their charts."""
