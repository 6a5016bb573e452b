"""From a file to a table: `read_sheets` gives grids of text, `find_table` their columns, `read_table` their rows."""

from importers.errors import ReadError
from importers.files import read_sheets
from importers.grid import Sheet
from importers.header import Header, find_header
from importers.headings import Vocabulary, Wanted
from importers.limits import MAX_BYTES
from importers.rows import Cell, Table, read_rows, read_table
from importers.sorting import LeftOut
from importers.turning import find_table

__all__ = [
    "MAX_BYTES",
    "Cell",
    "Header",
    "LeftOut",
    "ReadError",
    "Sheet",
    "Table",
    "Vocabulary",
    "Wanted",
    "find_header",
    "find_table",
    "read_rows",
    "read_sheets",
    "read_table",
]
