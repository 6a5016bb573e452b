"""Readings as they come out of a file, each with its cell, whether the file is a table or a machine's curve."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from string import digits

from qa.checks.declaration import Check
from qa.checks.errors import InputError
from qa.checks.fields import Number, Values
from qa.checks.text import Text, quoted
from qa.sheets import FileReadings
from qa.sheets.cells import place
from qa.sheets.curves import CurveReading


@dataclass(frozen=True, eq=False)
class Source:
    """What one file holds for one inspection."""

    file: int
    """Its place among the import's files."""
    sheet: str
    readings: Sequence[dict[str, str]]
    cells: Sequence[str]
    notices: Sequence[Text]
    locate: Callable[[InputError, int], None]
    """Points an error in the reading at an index to its cell."""
    read_as: tuple[object, ...]
    curves: Sequence[CurveReading] = ()
    grid: Sequence[Sequence[str]] = ()
    """The whole sheet of a table, as the file has it."""


def read_as(check: Check, params: Values) -> tuple[object, ...]:
    """The parameters that decide what a file's cells mean."""
    names = [check.leading, *(each.unit_parameter for each in check.columns if isinstance(each, Number))]
    return tuple(params[name] for name in names if name)


def from_table(file: int, found: FileReadings, meaning: tuple[object, ...]) -> Source:
    cells = list(map(found.address, range(len(found.readings))))
    sheet = found.table.header.sheet
    grid = (sheet.turned() if sheet.is_turned else sheet).rows
    return Source(file, found.sheet, found.readings, cells, found.notices, found.locate, meaning, grid=grid)


def from_curves(file: int, curves: Sequence[CurveReading], meaning: tuple[object, ...]) -> Source:
    def locate(error: InputError, index: int) -> None:
        curve = curves[index]
        where = place(curve.sheet, cell=curve.cells.get(error.field or "", ""))
        error.place = Text(", ", "，").join(filter(None, (quoted(curve.key), where)))

    notices = list(dict.fromkeys(notice for curve in curves for notice in curve.notices))
    values, cells = [curve.values for curve in curves], [curve.cell for curve in curves]
    return Source(file, curves[0].sheet, values, cells, notices, locate, meaning, curves)


def _in_reading_order(cell: str) -> tuple[int, int, str]:
    letters = cell.rstrip(digits)
    return int(cell.removeprefix(letters)), len(letters), letters


def joined(sources: Sequence[Source]) -> Source:
    """One file's rows under several names, such as the members of one lot, in the file's order again."""
    if len(sources) == 1:
        return sources[0]
    picks = [(source, index) for source in sources for index in range(len(source.cells))]
    picks.sort(key=lambda pick: _in_reading_order(pick[0].cells[pick[1]]))
    return Source(
        sources[0].file,
        sources[0].sheet,
        [source.readings[index] for source, index in picks],
        [source.cells[index] for source, index in picks],
        list(dict.fromkeys(notice for source in sources for notice in source.notices)),
        lambda error, index: picks[index][0].locate(error, picks[index][1]),
        sources[0].read_as,
        grid=sources[0].grid,
    )
