"""Builds sheets cell by cell, within the limits, and writes a workbook's typed values as text."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from importers.grid import Merge, Position, Sheet, address
from importers.limits import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    MOST_MERGED_COLUMNS,
    MOST_SHEETS,
    ROWS_AROUND_A_TABLE,
    too_complex,
    too_many_rows,
)

BUILT_IN_PERCENT_FORMATS = (9, 10)
NUMBER_FORMAT = "%.15g"
"""What Excel keeps: beyond this lies binary noise, as in 2.8800000000000003."""

_PLAIN_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?(e[+-][0-9]{1,3})?")


def fits(rows: int, columns: int, cells_elsewhere: int = 0) -> bool:
    is_in_bounds = rows <= MAX_ROWS + ROWS_AROUND_A_TABLE and columns <= MAX_COLUMNS
    return is_in_bounds and rows * columns + cells_elsewhere <= MAX_CELLS


def number_text(value: float) -> str:
    return NUMBER_FORMAT % value


def written(column: Sequence[Any], write: Callable[[Any], str]) -> list[str]:
    """Each value is written once."""
    distinct = set(column)
    return list(map(dict(zip(distinct, map(write, distinct), strict=True)).__getitem__, column))


def percent_text(number: str) -> str:
    """0.8 as "80%". Anything but a number stays as it is."""
    return f"{Decimal(number).scaleb(2):f}%" if _PLAIN_NUMBER.fullmatch(number) else number


def is_percent_format(code: str) -> bool:
    """A quoted or escaped percent sign is only printed, and scales nothing."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", code)


class Draft:
    """A sheet in the making. Where calamine reads the values, it holds only what calamine leaves out."""

    def __init__(self, name: str, cells_elsewhere: int) -> None:
        self.sheet = Sheet(name, [])
        self.cells_elsewhere = cells_elsewhere
        self.height = self.width = 0
        self.percentages: list[Position] = []
        self.faults: dict[Position, str] = {}

    def reach(self, row: int, column: int) -> None:
        """Call it before any memory is spent on a cell."""
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            if not fits(self.height, self.width, self.cells_elsewhere):
                raise too_many_rows(self.sheet.name, address(self.height - 1, self.width - 1))

    def put(self, row: int, column: int, text: str) -> None:
        if not text:
            return
        if row < 0 or column < 0:
            raise ValueError("no such cell")
        self.reach(row, column)
        rows = self.sheet.rows
        while len(rows) <= row:
            rows.append([])
        cells = rows[row]
        if column < len(cells):
            cells[column] = text
        else:
            cells += [""] * (column - len(cells))
            cells.append(text)

    def merge(self, row: int, column: int, rows: int, columns: int) -> None:
        if rows > 1 or columns > 1:
            merge: Merge = ((row, column), (row + max(rows, 1) - 1, column + max(columns, 1) - 1))
            self.sheet.merges.append(merge)
            if len(self.sheet.merges) > MOST_MERGED_COLUMNS // 2:
                raise too_complex()

    def hide(self, row: int, count: int = 1) -> None:
        self.sheet.hidden_rows.update(range(row, min(row + count, MAX_ROWS + ROWS_AROUND_A_TABLE)))


class Drafts(list[Draft]):
    """A workbook's sheets, which share the limit on cells."""

    def begin(self, name: str) -> Draft:
        if len(self) >= MOST_SHEETS:
            raise too_complex()
        self.append(Draft(name, sum(each.height * each.width for each in self)))
        return self[-1]

    @property
    def sheets(self) -> list[Sheet]:
        return [each.sheet for each in self]
