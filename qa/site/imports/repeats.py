"""Which of a file's readings an inspection has from an earlier file. To add them would count a specimen twice."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import Any
from uuid import UUID

from sqlalchemy import Row, select
from sqlalchemy.orm import Session

from qa.checks.declaration import REMARK, Check, Typed
from qa.checks.fields import Label, parse_stored
from qa.checks.text import Text, listed
from qa.site.attachments import Attachment
from qa.site.imports.sources import Source
from qa.site.inspections.tables import Inspection, Reading, Upload, Void

# A file that repeats this much of an earlier one is that table again, and not new specimens.
_SAME_TABLE_SHARE = 0.8
_DOUBTFUL_SHARE = 0.5
# Fewer named readings than this can be equal by chance.
_FEWEST_IN_AN_EXTRACT = 3

Meaning = frozenset[int]
# Plain rows, which take a third of the time and memory that objects do.
_STORED = (
    select(Reading.id, Reading.number, Reading.replaces_id, Reading.upload_id, Reading.values, Reading.source_cell)
    .add_columns(Void.voided_at.label("void"))
    .outerjoin(Void)
    .order_by(Reading.number)
)


def uploads_by_reading(readings: Sequence[Reading] | Sequence[Row[*tuple[Any, ...]]]) -> dict[UUID, int | None]:
    """The upload that each came from. A correction counts as from that of the reading which it replaces."""
    first: dict[UUID, int | None] = {}
    in_order: list[Any] = sorted(readings, key=attrgetter("number"))
    for reading in in_order:
        first[reading.id] = first[reading.replaces_id] if reading.replaces_id else reading.upload_id
    return first


class _Meanings:
    """Readings by what they mean, so that 3300 and "3.3 kN" are equal. Each spelling is parsed once."""

    def __init__(self, check: Check) -> None:
        self.columns = {column.name: column for column in check.columns}
        self.blank = parse_stored(check.columns, {})
        self.spellings: dict[tuple[str, object], int] = {}
        self.numbers: dict[tuple[str, object], int] = {}

    def of(self, values: Typed) -> Meaning:
        return frozenset([self.spellings.get(pair) or self._learn(*pair) for pair in values.items()]) - {-1}

    def _learn(self, name: str, typed: object) -> int:
        value = parse_stored([self.columns[name]], {name: typed})[name] if name in self.columns else typed
        is_blank = value == self.blank.get(name)
        number = -1 if is_blank else self.numbers.setdefault((name, value), len(self.numbers) + 1)
        self.spellings[name, typed] = number
        return number


@dataclass
class _Table:
    """The readings that one earlier file brought."""

    meanings: _Meanings
    values: list[Typed] = field(default_factory=list)
    cells: list[str] = field(default_factory=list)
    voided_cells: set[str] = field(default_factory=set)

    @cached_property
    def meant(self) -> list[Meaning]:
        return list(map(self.meanings.of, self.values))


@dataclass(frozen=True)
class Repeats:
    indexes: set[int]
    cautions: list[Text]


class EarlierFiles:
    """An inspection's. One whose readings are all void, with no correction in their place, may come again."""

    def __init__(self, session: Session, inspection: Inspection) -> None:
        check, own = inspection.check, inspection.id or 0
        uploads = select(Upload.id, Attachment.sha256, Upload.sheet).join(Attachment).where(Upload.inspection_id == own)
        sheets = {each.id: (each.sha256, each.sheet) for each in session.execute(uploads)} if own else {}
        stored = session.execute(_STORED.where(Reading.inspection_id == own)).all() if sheets else []
        self._meanings = _Meanings(check)
        self._names = {each.name for each in check.columns if isinstance(each, Label)} - {REMARK.name}
        self._cells_read: dict[tuple[str, str], set[str | None]] = defaultdict(set)
        first = uploads_by_reading(stored)
        standing = {first[reading.id] for reading in stored if reading.void is None} - {None}
        tables: dict[int | None, _Table] = defaultdict(lambda: _Table(self._meanings))
        for reading in stored:
            if reading.upload_id and reading.upload_id in standing:
                self._cells_read[sheets[reading.upload_id]].add(reading.source_cell)
                table = tables[reading.upload_id]
                table.values.append(reading.values)
                table.cells.append(reading.source_cell or "")
                if reading.void:
                    table.voided_cells.add(reading.source_cell or "")
        self._tables = list(tables.values())

    def add(self, source: Source, indexes: Sequence[int]) -> None:
        """A file of the same import is earlier than the next."""
        if indexes:
            values: list[Typed] = [source.readings[index] for index in indexes]
            self._tables.append(_Table(self._meanings, values, [source.cells[index] for index in indexes]))

    def repeats_in(self, source: Source, digest: str) -> Repeats:
        # A cell of the very same file is never read twice, by whatever mapping.
        cells_read = self._cells_read[digest, source.sheet]
        repeated = {index for index, cell in enumerate(source.cells) if cell in cells_read}
        if not self._tables or len(repeated) == len(source.cells):
            return Repeats(repeated, [])
        meant = list(map(self._meanings.of, source.readings))
        doubtful: set[int] = set()
        taken_cells: set[str] = set()
        for table in self._tables:
            same, is_extract = self._shared_with(table, source, meant)
            if is_extract or len(same) >= _SAME_TABLE_SHARE * len(table.cells):
                repeated |= same
                kept = {meant[index] for index in same}
                gone = {cell for cell, meaning in zip(table.cells, table.meant, strict=True) if meaning not in kept}
                taken_cells |= gone - table.voided_cells
            elif len(same) >= max(2, _DOUBTFUL_SHARE * min(len(table.cells), len(meant))):
                doubtful |= same
        # A table that grew from file to file, and has since moved on its sheet.
        so_far = [meaning for table in self._tables for meaning in table.meant]
        if meant[: len(so_far)] == so_far:
            repeated |= set(range(len(so_far)))
        changed = [cell for index, cell in enumerate(source.cells) if cell in taken_cells and index not in repeated]
        return Repeats(repeated, _cautions(changed, len(doubtful - repeated)))

    def _shared_with(self, table: _Table, source: Source, meant: Sequence[Meaning]) -> tuple[set[int], bool]:
        """The file's readings that are in the table, and whether the file is only an extract of it."""
        if meant[: len(table.meant)] == table.meant:  # though it has moved, or come in another format
            return set(range(len(table.meant))), False
        by_cell = dict(zip(table.cells, table.meant, strict=True))
        same = {index for index, cell in enumerate(source.cells) if by_cell.get(cell) == meant[index]}
        unmatched = set(table.meant)
        if len(unmatched) < len(table.meant) or any(map(self._names.isdisjoint, table.values)):
            return same, False
        # Specimens that have names are known in any order.
        unmatched -= {meant[index] for index in same}
        for index, meaning in enumerate(meant):
            if meaning in unmatched:
                unmatched.remove(meaning)
                same.add(index)
        return same, len(same) == len(meant) >= _FEWEST_IN_AN_EXTRACT


def _cautions(changed_cells: Sequence[str], n_doubtful: int) -> list[Text]:
    changed = Text(
        "An earlier copy of this table had other readings at {cells}. Both count, until the wrong ones are voided",
        "此前导入的同一表格在 {cells} 处的读数与本次不同。新旧读数均参与评定，请作废有误的读数",
    )
    doubtful = Text(
        "{n} readings equal those of an earlier file, yet are added. If this file corrects that one, withdraw that one",
        "有 {n} 条读数与此前导入的文件相同，本次仍作为新读数添加。如本文件是其更正版，请撤回此前的导入",
    )
    cautions = [changed.format(cells=listed(changed_cells))] if changed_cells else []
    return cautions + ([doubtful.format(n=n_doubtful)] if n_doubtful else [])
