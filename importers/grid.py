"""A sheet as a grid of text, whatever file it came from. Rows and columns count from 0."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import cached_property

from importers.errors import ReadError

MAX_ROWS = 200_000
MAX_COLUMNS = 16_384
MAX_CELLS = 5_000_000
SPACES = " "
"""As a separator: any run of them."""

_COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*m")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_ERROR_VALUE = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|#+)|Err:\d+")
_NOTHING = re.compile(r"[/\\\-—–]{0,3}")

Merge = tuple[tuple[int, int], tuple[int, int]]


class Uncalculated(str):
    """A formula that was saved without its result."""


@dataclass
class Sheet:
    name: str
    """Empty for a text file."""
    rows: list[list[str]]
    """Numbers are written out in full, and a percentage as shown: "80%"."""
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    separator: str = ""
    guessed_encoding: str = ""

    def at(self, row: int, column: int) -> str:
        return self.rows[row][column] if 0 <= row < len(self.rows) and column < len(self.rows[row]) else ""

    def origin(self, row: int, column: int) -> tuple[int, int]:
        """The cell that holds the value shown here: another one, inside a merged range."""
        return self._origins.get((row, column), (row, column))

    @cached_property
    def _origins(self) -> dict[tuple[int, int], tuple[int, int]]:
        width = max(map(len, self.rows), default=0)
        origins: dict[tuple[int, int], tuple[int, int]] = {}
        for (top, left), (bottom, right) in self.merges:
            rows, columns = range(top, min(bottom + 1, len(self.rows))), range(left, min(right + 1, width))
            origins.update(((row, column), (top, left)) for row in rows for column in columns)
        return origins


def address(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        column, letter = divmod(column, 26)
        letters, column = chr(ord("A") + letter) + letters, column - 1
    return f"{letters}{row + 1}"


def tidy(text: str) -> str:
    """One line, without the invisible characters that exports leave."""
    if text.isprintable() and "  " not in text:
        return text.strip()
    return " ".join(_INVISIBLE.sub("", _COLOUR_CODES.sub("", text)).split())


def is_nothing(text: str) -> bool:
    """Blank, or the stroke that forms put in a cell with no value."""
    return len(text) <= 3 and _NOTHING.fullmatch(unicodedata.normalize("NFKC", text)) is not None


def is_error_value(text: str) -> bool:
    return _ERROR_VALUE.fullmatch(text) is not None


def check_extent(sheet: str, rows: int, columns: int) -> None:
    if rows > MAX_ROWS or rows * columns > MAX_CELLS:
        corner = address(rows - 1, columns - 1)
        raise ReadError(
            f"the data reach to {corner}, past the limit of {MAX_ROWS:,} rows and {MAX_CELLS:,} cells; "
            "delete any stray cell, or split the file",
            f"数据延伸到 {corner}，超过 {MAX_ROWS} 行或 {MAX_CELLS} 个单元格的上限；请删除远处多余的单元格或拆分文件",
            sheet,
        )
