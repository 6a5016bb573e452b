"""Finds the runs of figures that stand under a heading of load, among a sheet's preambles and summaries."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from importers import Sheet
from importers.grid import SPACES, address, is_error_value, is_nothing
from importers.numbers import decimal_marks, meanings
from qa.checks.text import Text, keyword, quoted
from qa.sheets.cells import place
from qa.sheets.curves.channels import Channel, Quantity, channel_of, is_unit, size_of
from qa.sheets.found import FileError

LONGEST_PREAMBLE_ROWS = 2000
FIGURE = re.compile(r"[+\-−]?(?:\d[\d.,' ]{0,40}|[.,]\d{1,40})(?:[eE][+-]?\d{1,3})?")
_WITH_UNIT = re.compile(rf"({FIGURE.pattern}) ?([^\d\s.,+-]\S{{0,11}})")
_LARGEST = 1e15
_NO_VALUE = re.compile(r"nan|n/?a|null|none|-+", re.I)
_SUMMARY = re.compile(r"max|min|mean|average|mittel|total|最[大小]|平均|合计", re.I)

Series = list[float | None]


@dataclass(frozen=True)
class Picks:
    """The user's answers. Columns and units are by "load" and "strain"."""

    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)

    def names(self, role: str, channel: Channel) -> bool:
        """By its heading, with or without the unit, or by its letter."""
        letter = address(0, channel.position)[:-1]
        return role in self.columns and keyword(self.columns[role]) in map(
            keyword, (channel.title, channel.name, letter)
        )


@dataclass
class Block:
    """Rows of figures under one set of headings."""

    sheet: Sheet
    channels: Sequence[Channel]
    heading_row: int
    rows: list[int]
    label: str = ""
    """What stands over the headings, or in a column of specimens."""
    has_neighbours: bool = False
    """Other specimens share its rows."""

    def of(self, quantity: Quantity) -> list[Channel]:
        return [channel for channel in self.channels if channel.quantity == quantity]

    @cached_property
    def marks(self) -> set[str]:
        """A machine writes one decimal mark throughout, so any of its channels may prove it."""
        sample = self.rows[:: max(1, len(self.rows) // 200)]
        cells = (self.sheet.at(row, each.position) for each in self.channels if each.scale for row in sample)
        return decimal_marks(filter(FIGURE.fullmatch, (_without_unit(cell)[0] for cell in cells)))

    def series(self, channel: Channel, *, roughly: bool = False) -> Series:
        """In the base unit, with None for what is no figure. A rough look passes over a doubtful decimal mark."""
        column = "\n".join(self.sheet.at(row, channel.position) for row in self.rows)
        if len(self.marks) == 1 and not re.search(rf"[^0-9eE+\n{min(self.marks)}-]", column):
            with suppress(ValueError):  # nearly always, every cell is a plain figure
                plain: Series = [float(text) * (channel.scale or 1) for text in column.replace(",", ".").split("\n")]
                if all(abs(value or 0) < _LARGEST for value in plain):
                    return plain
        return [self._number(row, channel, roughly) for row in self.rows]

    def _number(self, row: int, channel: Channel, roughly: bool) -> float | None:
        text, size = _without_unit(self.sheet.at(row, channel.position).replace("−", "-"))
        quantity, scale = size or (channel.quantity, channel.scale or 1)
        if quantity != channel.quantity:
            return None
        candidates = meanings(text, self.marks) if FIGURE.fullmatch(text) else []
        if len(candidates) > 1 and not roughly:
            problem = Text("{text} could be {one} or {other}", "{text}可能是 {one}，也可能是 {other}")
            raise self.refuse(problem.format(text=quoted(text), one=candidates[0], other=candidates[1]), row, channel)
        value = float(candidates[0]) * scale if candidates else None
        return value if value is not None and abs(value) < _LARGEST else None

    def refuse(self, problem: Text, row: int, channel: Channel) -> FileError:
        error = FileError(problem)
        error.place = place(self.sheet.name, cell=self.sheet.address(row, channel.position))
        return error

    def ask(self, problem: Text, channel: Channel) -> FileError:
        """A fault in a heading, which a choice of column or unit may settle."""
        error = self.refuse(problem, self.heading_row, channel)
        error.headings, error.has_remedy = [each.title for each in self.channels], True
        return error


def find_blocks(sheet: Sheet, picks: Picks) -> Iterator[Block]:
    row, last_found = 0, 0
    while row < min(len(sheet.rows), last_found + LONGEST_PREAMBLE_ROWS):
        block = _block_at(sheet, row, picks)
        if block:
            yield from _side_by_side(block)
            row = last_found = block.rows[-1]
        row += 1


def bearers(channels: Sequence[Channel]) -> list[Channel]:
    """The channels that may hold the load: those in a unit of force, else those so named, else the stresses."""
    loads = [each for each in channels if each.quantity == "load"]
    loads = [each for each in loads if not each.is_result] or loads
    return [each for each in loads if each.scale] or loads or [each for each in channels if each.quantity == "stress"]


def is_figure(text: str) -> bool:
    return FIGURE.fullmatch(text) is not None or _without_unit(text)[1] is not None


def _without_unit(text: str) -> tuple[str, tuple[Quantity, float] | None]:
    """Some machines write "12.5 kN" in every cell, and a spreadsheet shows "1.2%"."""
    match = _WITH_UNIT.fullmatch(text)
    size = size_of(match[2]) if match else None
    return (match[1].strip(), size) if match and size else (text, None)


def is_word(text: str) -> bool:
    return bool(text) and not (is_figure(text) or is_nothing(text) or _NO_VALUE.fullmatch(text))


def _is_units_row(cells: Sequence[str]) -> bool:
    words = [cell for cell in cells if is_word(cell)]
    return any(map(is_unit, words)) and len(words) > sum(map(is_figure, cells))


def _block_at(sheet: Sheet, row: int, picks: Picks) -> Block | None:
    """The block whose headings are in this row. Units may follow in a row of their own, and so may blank rows."""
    names = sheet.rows[row]
    if sum(map(is_word, names)) < max(1, sum(map(is_figure, names))):
        return None
    following = [each for each in range(row + 1, min(row + 6, len(sheet.rows))) if any(sheet.rows[each])]
    unit_cells: Sequence[str] = ()
    if following and _is_units_row(sheet.rows[following[0]]):
        unit_cells = sheet.rows[following.pop(0)]
    elif all(is_unit(cell) for cell in names if cell):
        names, unit_cells = [], names
    elif row and all(is_unit(cell) for cell in sheet.rows[row - 1] if cell):
        unit_cells = sheet.rows[row - 1]
    if not following:
        return None
    if sheet.separator == SPACES:  # nothing there marks a blank cell, so only full rows line up
        names, unit_cells = ([cell for cell in cells if cell not in ("#", "//")] for cells in (names, unit_cells))
        unit_cells = unit_cells if len(names) in (0, len(unit_cells)) else ()
    padded = [[*cells, *[""] * (max(len(names), len(unit_cells)) - len(cells))] for cells in (names, unit_cells)]
    channels = [
        _as_picked(_with_unit_of_cells(channel_of(name, unit, position), sheet, following), picks)
        for position, (name, unit) in enumerate(zip(*padded, strict=True))
        if name or unit
    ]
    loads = bearers(channels)
    first = next((each for each in following if any(is_figure(sheet.at(each, load.position)) for load in loads)), None)
    if first is None or any(sum(map(is_word, sheet.rows[each])) > 1 for each in following if each < first):
        return None
    return Block(sheet, channels, row, _body(sheet, first, channels))


def _with_unit_of_cells(channel: Channel, sheet: Sheet, rows: Sequence[int]) -> Channel:
    """Where its heading states none."""
    matches = (_WITH_UNIT.fullmatch(sheet.at(row, channel.position)) for row in rows)
    units = [match[2] for match in matches if match and size_of(match[2])]
    if channel.scale or len(units) < 2:
        return channel
    return replace(channel_of(channel.title, units[0], channel.position), title=channel.title)


def _as_picked(channel: Channel, picks: Picks) -> Channel:
    if picks.names("load", channel) and (channel.scale is None or channel.quantity == "other"):
        channel = replace(channel, quantity="load")
    elif "load" in picks.columns and channel.quantity == "load" and not picks.names("load", channel):
        channel = replace(channel, quantity="other")
    role = "strain" if picks.names("strain", channel) else channel.quantity
    if channel.scale is None and (size := size_of(picks.units.get(role, ""))):
        channel = replace(channel, quantity=size[0], scale=size[1])
    return channel


def _body(sheet: Sheet, first: int, channels: Sequence[Channel]) -> list[int]:
    """The rows of points. A blank row or a remark interrupts them; new headings or a summary end them."""
    numeric = [each.position for each in channels if each.quantity != "specimen"]
    numeric = [position for position in numeric if is_figure(sheet.at(first, position))]
    loads = [each.position for each in bearers(channels)]
    starts_with_load = numeric[0] in loads
    rows, usual = [first], len(numeric)
    for row in range(first + 1, len(sheet.rows)):
        cells = [sheet.at(row, position) for position in numeric]
        figures = sum(map(is_figure, cells))
        words = [] if figures == len(cells) else [cell for cell in cells if is_word(cell) and not is_error_value(cell)]
        has_load = figures == len(cells) or any(is_figure(sheet.at(row, position)) for position in loads)
        if not has_load and (len(words) == len(cells) > 1 or _heads_a_load(sheet.rows[row])):
            break
        is_label = cells[0] in words and not (starts_with_load and figures == len(cells) - 1)
        is_remark = is_label or (not has_load and len(words) > max(1, figures))
        if is_remark or not any(cells) or any(map(_SUMMARY.match, sheet.rows[row][: numeric[0] + 1])):
            continue
        if rows[-1] < row - 1 and figures < usual and not _is_full(sheet, row + 1, numeric, usual):
            break
        rows.append(row)
        usual = figures
    # A word where the load should be is a fault among the points, and a footer after them.
    while starts_with_load and is_word(last := sheet.at(rows[-1], numeric[0])) and not is_error_value(last):
        rows.pop()
    return rows


def _heads_a_load(cells: Sequence[str]) -> bool:
    channels = bearers([channel_of(cell, cell if is_unit(cell) else "") for cell in cells if is_word(cell)])
    is_mostly_words = sum(map(is_word, cells)) > sum(map(is_figure, cells))
    return is_mostly_words and bool(channels)


def _is_full(sheet: Sheet, row: int, positions: Sequence[int], figures: int) -> bool:
    return sum(is_figure(sheet.at(row, position)) for position in positions) >= figures


def _side_by_side(block: Block) -> list[Block]:
    """Specimens in neighbouring groups of columns, which all have the same quantities in the same order."""
    loads = bearers(block.channels)
    measured = [each for each in block.channels if each.quantity != "other"]
    lead = loads[0].position - measured[0].position
    starts = [0, *(load.position - lead for load in loads[1:])]
    groups = [
        [each for each in measured if start <= each.position < stop]
        for start, stop in zip(starts, [*starts[1:], measured[-1].position + 1], strict=True)
    ]
    if len(loads) == 1 or len(groups[0]) < 2 or len({tuple(each.quantity for each in group) for group in groups}) > 1:
        return [block]
    above = [row for row in (block.heading_row - 1, block.heading_row - 2) if row >= 0]
    blocks = []
    for group in groups:
        titles = (block.sheet.at(row, each.position) for row in above for each in group)
        rows = [row for row in block.rows if any(is_figure(block.sheet.at(row, each.position)) for each in group)]
        if rows:
            blocks.append(
                replace(block, channels=group, rows=rows, label=next(filter(None, titles), ""), has_neighbours=True)
            )
    return blocks
