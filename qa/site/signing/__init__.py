"""Signed records and the keys that sign them. The PDF side is `qa.records.signing`."""
