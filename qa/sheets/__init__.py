"""From a lab's file to a check's readings. The check's declaration says which columns to look for."""

from qa.sheets.found import FileChoices, FileError, FileLayout, FileReadings, KeyedReadings, MappedColumn, RowLeftOut
from qa.sheets.keys import BATCH, MEMBER, Key
from qa.sheets.reading import read_by_key, read_readings

__all__ = [
    "BATCH",
    "MEMBER",
    "FileChoices",
    "FileError",
    "FileLayout",
    "FileReadings",
    "Key",
    "KeyedReadings",
    "MappedColumn",
    "RowLeftOut",
    "read_by_key",
    "read_readings",
]
