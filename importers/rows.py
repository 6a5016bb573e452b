"""Reads the readings under a header, column by column."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from importers.columns import rows_where
from importers.doubts import refuse_doubtful_rows
from importers.endings import check_ending
from importers.errors import ReadError
from importers.grid import address, is_nothing
from importers.header import Column, Header
from importers.implied import GROUP, stated_in_boxes, with_implied_group
from importers.means import unnamed_means
from importers.numbers import split_figure
from importers.sorting import Body, LeftOut, Sorter

DITTO = frozenset(("同上", "〃", '"', "”", "″", "ditto"))


@dataclass(frozen=True)
class Cell:
    text: str
    row: int
    column: Column
    is_turned: bool = False

    @property
    def in_file(self) -> tuple[int, int]:
        return (self.column.position, self.row) if self.is_turned else (self.row, self.column.position)

    @property
    def address(self) -> str:
        return address(*self.in_file)


@dataclass(frozen=True)
class Table:
    """Its lists have one item for each reading."""

    body: Body
    rows: Sequence[int]
    slot_numbers: Sequence[int]
    texts: Mapping[str, Sequence[str]]
    """By wanted name."""
    left_out: Sequence[LeftOut]
    boxes: Mapping[str, Mapping[int, Cell]] = field(default_factory=dict)
    """By wanted name and row: what is stated outside the columns."""
    doubts: Sequence[ReadError] = ()
    """What is worth a look, though it is no reason to refuse the file."""

    @property
    def header(self) -> Header:
        return self.body.header

    def cell(self, index: int, name: str) -> Cell | None:
        if name in self.boxes:
            return self.boxes[name].get(self.rows[index])
        column = self.body.slots[self.slot_numbers[index]].get(name)
        return Cell(self.texts[name][index], self.rows[index], column, self.body.sheet.is_turned) if column else None

    def cells(self, index: int) -> dict[str, Cell]:
        return {name: cell for name in self.texts if (cell := self.cell(index, name))}

    def labels(self, column: Column) -> list[str]:
        """What any column says of each reading, where a merged or blank cell means "as above"."""
        return _labels(self.body, column.position, self.rows, is_carried=True)

    def select(self, indexes: Sequence[int]) -> "Table":
        return replace(
            self,
            rows=[self.rows[index] for index in indexes],
            slot_numbers=[self.slot_numbers[index] for index in indexes],
            texts={name: [texts[index] for index in indexes] for name, texts in self.texts.items()},
        )


def read_table(header: Header) -> Table:
    table = _read_columns(header)
    if not table.rows:
        return table
    body, rows = table.body, list(dict.fromkeys(table.rows))
    means = unnamed_means(body, rows, table.left_out)
    return replace(table, doubts=[*means, *check_ending(body, rows, table.left_out, len(table.rows))])


def _read_columns(header: Header) -> Table:
    body = Body(header)
    sorter = Sorter(body)
    rows, left_out = sorter.sort()
    stated = stated_in_boxes(body, rows, left_out)
    if GROUP not in stated and (grouped := with_implied_group(body, lambda at: _labels(body, at, rows, True))):
        return _read_columns(grouped)
    refuse_doubtful_rows(body, rows, left_out)
    by_slot = [{name: _texts(body, name, column, rows) for name, column in slot.items()} for slot in body.slots]
    for texts, slot in zip(by_slot, body.slots, strict=True) if header.grouped_by else ():
        measured = next(column for column in slot.values() if column.position in body.measured)
        texts[header.grouped_by] = [measured.path[0]] * len(rows)
    boxes = {
        name: {row: Cell(at[0].text, at[0].row, at[1]) for row, at in zip(rows, each, strict=True) if at}
        for name, each in stated.items()
    }
    for texts in by_slot:
        _carry_sizes(body, texts)
        texts |= {name: [at[0].text if at else "" for at in each] for name, each in stated.items()}
    if len(by_slot) == 1:
        return Table(body, rows, [0] * len(rows), by_slot[0], left_out, boxes)
    blank = [""] * len(rows)
    table = Table(
        body,
        [row for row in rows for _ in by_slot],
        list(range(len(by_slot))) * len(rows),
        {name: list(chain(*zip(*(slot.get(name, blank) for slot in by_slot), strict=True))) for name in by_slot[0]},
        left_out,
        boxes,
    )
    return table.select(_filled(table, sorter.closed_slots))


def read_rows(header: Header) -> tuple[list[dict[str, Cell]], list[LeftOut]]:
    """The readings, each with its cells by wanted name, and the rows that are none."""
    table = read_table(header)
    return [table.cells(index) for index in range(len(table.rows))], list(table.left_out)


def _filled(table: Table, closed_slots: Mapping[int, set[int]]) -> list[int]:
    """Across the sheet, not every row fills every place. A row that fills none is still a blank reading."""
    wanted, (first, second, *_) = table.body.wanted, table.body.slots
    own = [name for name in first if first[name] is not second.get(name)]
    telling = [name for name in first if wanted[name].is_measurement or (name in own and wanted[name].required)]
    is_filled = list(map(any, zip(*(table.texts[name] for name in telling), strict=True)))
    count, indexes = len(table.body.slots), []
    for start in range(0, len(is_filled), count):
        closed = closed_slots.get(table.rows[start], ())
        places = [start + number for number in range(count) if number not in closed]
        indexes += [index for index in places if is_filled[index]] or places[:1]
    return indexes


def _texts(body: Body, name: str, column: Column, rows: Sequence[int]) -> list[str]:
    wanted = body.wanted[name]
    if wanted.is_measurement:  # a merged measurement is one reading, and must not count for each row that it spans
        texts = _without_strokes(list(map(body.column(column.position).__getitem__, rows)))
    else:
        texts = _labels(body, column.position, rows, wanted.carried)
    if wanted.numeric and (beside := body.header.unit_column(column)):
        units = _labels(body, beside.position, rows, is_carried=True)
        bare = set(rows_where(texts, lambda text: (split_figure(text) or ("", "?"))[1] == ""))
        return [f"{text} {units[at]}".strip() if at in bare else text for at, text in enumerate(texts)]
    return texts


def _carry_sizes(body: Body, texts: Mapping[str, list[str]]) -> None:
    """An area written once serves the rows below it, which would otherwise be judged on the usual one."""
    sizes = [column for name, column in texts.items() if body.wanted[name].is_size]
    for index in range(1, len(sizes[0])) if sizes and not any(map(all, sizes)) else ():
        if not any(column[index] for column in sizes):
            for column in sizes:
                column[index] = column[index - 1]


def _labels(body: Body, position: int, rows: Sequence[int], is_carried: bool) -> list[str]:
    texts = list(map(body.shown(position).__getitem__, rows))
    as_above = DITTO | {""} if is_carried else DITTO
    if not as_above.isdisjoint(texts):
        for index in range(1, len(texts)):
            if texts[index] in as_above:
                texts[index] = texts[index - 1]
    return _without_strokes(texts)


def _without_strokes(texts: list[str]) -> list[str]:
    for index in rows_where(texts, lambda text: text and is_nothing(text)):
        texts[index] = ""
    return texts
