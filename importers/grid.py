"""A sheet as a grid of text, whatever file it came from. Rows and columns count from 0."""

import re
import unicodedata
from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import zip_longest

from importers.limits import MOST_MERGED_COLUMNS, too_complex

SPACES = " "
"""As a separator: any run of them."""

_COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*m")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_ERROR_VALUE = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|ERROR!|#+)|Err:\d+")
_NOTHING = re.compile(r"[/\\\-‐‑–—―−─∕╱]{0,6}")

Position = tuple[int, int]
Merge = tuple[Position, Position]


class Uncalculated(str):
    """A formula that was saved without its result."""


@dataclass
class Sheet:
    name: str
    """Empty for a text file."""
    rows: list[list[str]]
    """Numbers are written out in full, and a percentage as shown: "80%". Rows may differ in length."""
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    separator: str = ""
    guessed_encoding: str = ""
    is_hidden: bool = False
    is_turned: bool = False
    """Its rows are the file's columns."""
    ends_in_mid_line: bool = False
    captions: tuple[str, ...] = ()
    """Of a turned sheet: the titles and boxes that stood around its table."""
    aggregates: set[Position] = field(default_factory=set)
    """The cells whose formula is a statistic of the cells above them."""

    def at(self, row: int, column: int) -> str:
        return self.rows[row][column] if 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row]) else ""

    def in_file(self, row: int, column: int) -> Position:
        return (column, row) if self.is_turned else (row, column)

    def address(self, row: int, column: int) -> str:
        return address(column, row) if self.is_turned else address(row, column)

    def origin(self, row: int, column: int) -> Position:
        """The cell that holds the value shown here: another one, inside a merged range."""
        merges = self.merges_in(column)
        after = bisect_right(merges, row, key=lambda merge: merge[0][0])
        return merges[after - 1][0] if after and row <= merges[after - 1][1][0] else (row, column)

    def merges_in(self, column: int) -> list[Merge]:
        """From the top."""
        return self._merges_by_column.get(column, [])

    @cached_property
    def _merges_by_column(self) -> dict[int, list[Merge]]:
        width = max(map(len, self.rows), default=0)
        spans = [(merge, range(merge[0][1], min(merge[1][1] + 1, width + 1))) for merge in sorted(self.merges)]
        if sum(len(columns) for _, columns in spans) > MOST_MERGED_COLUMNS:
            raise too_complex()
        by_column = defaultdict(list)
        for merge, columns in spans:
            for column in columns:
                by_column[column].append(merge)
        return by_column

    def turned(self) -> "Sheet":
        """For a table whose headings run down its side."""
        rows = [list(column) for column in zip_longest(*self.rows, fillvalue="")]
        merges = [((left, top), (right, bottom)) for (top, left), (bottom, right) in self.merges]
        return replace(self, rows=rows, merges=merges, is_turned=True, aggregates=set(), ends_in_mid_line=False)


@lru_cache(maxsize=256)
def column_letters(column: int) -> str:
    letters = ""
    while column >= 0:
        column, letter = divmod(column, 26)
        letters, column = chr(ord("A") + letter) + letters, column - 1
    return letters


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def tidy(text: str) -> str:
    """One line, without the invisible characters that exports leave."""
    if text.isprintable() and "  " not in text:
        return text.strip()
    return " ".join(_INVISIBLE.sub("", _COLOUR_CODES.sub("", text)).split())


def is_nothing(text: str) -> bool:
    """Blank, or the stroke that forms put in a cell with no value."""
    return not text or (len(text) <= 6 and _NOTHING.fullmatch(unicodedata.normalize("NFKC", text)) is not None)


def is_error_value(text: str) -> bool:
    return _ERROR_VALUE.fullmatch(text) is not None
