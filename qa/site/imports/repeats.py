"""Which of a file's readings an inspection has from an earlier file. To add them would count a specimen twice."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any
from uuid import UUID

from sqlalchemy import Row, select
from sqlalchemy.orm import Session

from importers import read_sheets
from qa.checks.text import Text, listed
from qa.sheets import FileChoices
from qa.sheets.reading import vocabulary_of
from qa.site.attachments import Attachment
from qa.site.imports.order import NEW
from qa.site.imports.overlap import Meanings, Rows, overlap
from qa.site.imports.sources import Source
from qa.site.inspections.tables import Inspection, Reading, Upload, Void

_FEWEST_NAMED = 3
_ALIKE = Text(
    "The readings at {cells} equal an earlier file's, which may be chance. Are they the same specimens, or new ones?",
    "{cells} 处的读数与此前导入的文件相同，也可能只是巧合。请确认是同一批试件，还是新的试件",
)
_CORRECTED = Text(
    "This repeats an earlier file, but for {cells}. If it corrects that file, withdraw that import first."
    " If not, say whether the equal readings are the same specimens",
    "除 {cells} 外，本文件与此前导入的文件重复。如为更正版，请先撤回此前的导入；"
    "否则请确认数值相同的读数是否为同一批试件",
)
_CHANGED = Text(
    "An earlier copy of this table had other readings at {cells}. Both count, until the wrong ones are voided",
    "此前导入的同一表格在 {cells} 处的读数与本次不同。新旧读数均参与评定，请作废有误的读数",
)
_ADDED_ANYWAY = Text(
    "{n} readings equal those of an earlier file, yet are added. If this file corrects that one, withdraw that one",
    "有 {n} 条读数与此前导入的文件相同，本次仍作为新读数添加。如本文件是其更正版，请撤回此前的导入",
)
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


@dataclass(frozen=True)
class Repeats:
    indexes: set[int]
    cautions: list[Text] = field(default_factory=list)
    question: Text | None = None
    """What only the user can tell, whether or not it has been answered."""


class EarlierFiles:
    """An inspection's. One whose readings are all void, with no correction in their place, may come again."""

    def __init__(self, session: Session, inspection: Inspection) -> None:
        self._session, self._check, own = session, inspection.check, inspection.id or 0
        columns = select(Upload.id, Upload.sheet, Upload.attachment_id, Attachment.sha256).join(Attachment)
        uploads = {each.id: each for each in session.execute(columns.where(Upload.inspection_id == own))}
        stored = session.execute(_STORED.where(Reading.inspection_id == own)).all() if uploads else []
        first = uploads_by_reading(stored)
        standing = {first[reading.id] for reading in stored if reading.void is None} - {None}
        by_upload = defaultdict(list)
        for reading in stored:
            if reading.upload_id in standing:
                by_upload[reading.upload_id].append(reading)
        self._meanings = Meanings(self._check)
        self._cells_read: dict[tuple[str, str], set[str]] = defaultdict(set)
        self._tables: list[Rows] = []
        self._originals = [uploads[upload_id] for upload_id in by_upload]
        self._grids: list[Sequence[Sequence[str]]] = []
        for upload, readings in zip(self._originals, by_upload.values(), strict=True):
            cells = [reading.source_cell or "" for reading in readings]
            voided = {index for index, reading in enumerate(readings) if reading.void}
            self._cells_read[upload.sha256, upload.sheet].update(cells)
            self._tables.append(Rows(self._meanings, [reading.values for reading in readings], cells, voided))

    def add(self, source: Source, digest: str, indexes: Sequence[int]) -> None:
        """A file of the same import is earlier than the next."""
        if indexes:
            cells = [source.cells[index] for index in indexes]
            self._tables.append(Rows(self._meanings, [source.readings[index] for index in indexes], cells))
            self._cells_read[digest, source.sheet].update(cells)
            self._grids.append(source.grid)

    def repeats_in(self, source: Source, digest: str, answer: str | None) -> Repeats:
        """`answer` is the order's `alike`."""
        # A cell of the very same file is never read twice, by whatever mapping.
        cells_read = self._cells_read[digest, source.sheet]
        read_before = {index for index, cell in enumerate(source.cells) if cell in cells_read}
        if not self._tables or len(read_before) == len(source.cells):
            return Repeats(read_before)
        file = Rows(self._meanings, source.readings, source.cells)
        overlaps = [found for table in self._tables_and_their_sum() if (found := overlap(table, file))]
        certain = read_before.union(*(each.same for each in overlaps if each.is_certain))
        likely = {index for each in overlaps if each.is_likely for index in each.same} - certain
        possible = {index for each in overlaps for index in each.same} - certain - likely
        changed = {index for each in overlaps if each.is_likely for index in each.changed} - certain - likely
        if read_before:  # all was settled when it first came
            return Repeats(certain | likely)
        is_named = len(likely) >= _FEWEST_NAMED and all(file.meant[index] & self._meanings.names for index in likely)
        if likely and not changed and self._has_a_copy_of(source, may_have_grown=is_named):
            certain, likely = certain | likely, set()
        question = None
        if changed or likely:
            question = (_CORRECTED if changed else _ALIKE).format(cells=_cells(source, changed or likely))
        if answer == NEW:
            likely, possible, changed = set(), possible | likely, changed if certain else set()
        cautions = [_CHANGED.format(cells=_cells(source, changed))] if changed else []
        return Repeats(certain | likely, cautions + [_ADDED_ANYWAY.format(n=len(possible))] * bool(possible), question)

    def _tables_and_their_sum(self) -> list[Rows]:
        """A table that grew from file to file was stored in pieces."""
        if len(self._tables) == 1:
            return self._tables
        values: list[Any] = []
        voided: set[int] = set()
        for table in self._tables:
            voided |= {len(values) + index for index in table.voided}
            values += table.values
        cells = [cell for table in self._tables for cell in table.cells]
        return [*self._tables, Rows(self._meanings, values, cells, voided)]

    def _has_a_copy_of(self, source: Source, *, may_have_grown: bool) -> bool:
        """Saved again, perhaps in another format, with every title, date and name as it was."""
        recognises = vocabulary_of(self._check, self._check.columns, FileChoices()).recognises
        own = _wording(source.grid)

        def is_copy(grid: Sequence[Sequence[str]]) -> bool:
            return _wording(grid) in own if may_have_grown else _wording(grid) == own

        for upload in self._originals:
            sheets = read_sheets(self._session.get_one(Attachment, upload.attachment_id).content, recognises)
            # Two sheets of one workbook are two records, however alike.
            names = {source.sheet, upload.sheet}
            is_other_sheet = len(names) > 1 and names <= {sheet.name for sheet in sheets}
            if not is_other_sheet and any(is_copy(each.rows) for each in sheets if each.name == upload.sheet):
                return True
        return any(map(is_copy, self._grids))


def _wording(grid: Sequence[Sequence[str]]) -> str:
    texts = (text.rstrip("0").removesuffix(".") if "." in text else text for row in grid for text in row if text)
    return "".join(f"\t{text}\n" for text in texts)


def _cells(source: Source, indexes: set[int]) -> Text:
    return listed(source.cells[index] for index in sorted(indexes))
