"""From a lab's file to a check's readings. The check's declaration says which columns to look for."""

from qa.sheets.reading import FileChoices, FileError, FileReadings, read_readings

__all__ = ["FileChoices", "FileError", "FileReadings", "read_readings"]
