"""From a file to a table: `read_sheets` gives grids of text, `find_header` their columns, `read_rows` their rows."""

from importers.errors import ReadError
from importers.files import MAX_BYTES, read_sheets
from importers.grid import Sheet
from importers.header import Header, find_header
from importers.headings import Vocabulary, Wanted
from importers.rows import Cell, LeftOut, read_rows

__all__ = [
    "MAX_BYTES",
    "Cell",
    "Header",
    "LeftOut",
    "ReadError",
    "Sheet",
    "Vocabulary",
    "Wanted",
    "find_header",
    "read_rows",
    "read_sheets",
]
