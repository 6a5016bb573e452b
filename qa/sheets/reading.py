"""Picks the sheet, reads its table, and keeps the cell that each value came from."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from importers import Header, ReadError, Sheet, Table, find_table, read_sheets, read_table
from importers.header import Column
from importers.marks import Marks
from qa.checks.declaration import Check
from qa.checks.errors import InputError
from qa.checks.fields import Field, Label, Values
from qa.checks.text import COMMA, Text, listed, quoted
from qa.sheets.cells import CellReader
from qa.sheets.choosing import chosen_sheets, only_table, vocabulary_of
from qa.sheets.cubes import refuse_other_cubes
from qa.sheets.found import FileChoices, FileError, FileLayout, FileReadings, KeyedReadings
from qa.sheets.keys import KEYS, Key, key_column
from qa.sheets.layout import describe_layout, fingerprint, mapped_columns

__all__ = ["FileChoices", "Recall", "chosen_sheets", "read_by_key", "read_readings", "vocabulary_of"]

Recall = Callable[[str], FileChoices | None]
"""Gives the choices that were remembered for a layout's fingerprint."""


def read_readings(
    check: Check, params: Values, data: bytes, choices: FileChoices | None = None, *, recall: Recall | None = None
) -> FileReadings:
    """`recall` is asked only where no choice is given."""
    file = _File(check, data, choices, recall)
    with file.explaining():
        read = file.read(params)
        columns = {key.name: column for key in KEYS if (column := key.column_in(read.table.header))}
        keys = {name: list(filter(None, dict.fromkeys(read.table.labels(each)))) for name, each in columns.items()}
        keys |= {key.name: names for key in KEYS if key.name not in keys and (names := key.boxed_in(read.table.header))}
        return file.readings(read, read.table, params, keys)


def read_by_key(
    check: Check,
    key: Key,
    params_of: Callable[[str], Values | None],
    data: bytes,
    choices: FileChoices | None = None,
    *,
    recall: Recall | None = None,
) -> KeyedReadings:
    """One file for many inspections. `params_of` gives None for a text that names no batch or member."""
    file = _File(check, data, choices, recall)
    with file.explaining():
        # The parameters decide which columns are looked for, so the keys come before the table.
        header = file.header(None)
        column = file.key = key_column(header, key, file.choices.key)
        texts = dict.fromkeys(header.sheet.at(row, column.position) for row in range(len(header.sheet.rows)))
        known = {text: params for text in texts if text and (params := params_of(text)) is not None}
        parts: dict[str, FileReadings] = {}
        unknown: dict[str, str] = {}
        reads = {id(read): read for read in map(file.read, known.values() or [None])}
        for text, params in known.items():
            if indexes := (read := file.read(params)).by_key.get(text):
                parts[text] = file.readings(read, read.table.select(indexes), params, {})
        for read in reads.values():
            for text, indexes in read.by_key.items():
                if text not in known:
                    unknown.setdefault(text, header.sheet.address(read.table.rows[indexes[0]], column.position))
        return KeyedReadings(parts, unknown, next(iter(reads.values())).layout)


@dataclass(frozen=True)
class _Read:
    """The table as read for one set of fields."""

    fields: Mapping[str, Field]
    table: Table
    marks: Mapping[str, Marks]
    by_key: Mapping[str, Sequence[int]]
    layout: FileLayout


class _File:
    def __init__(self, check: Check, data: bytes, choices: FileChoices | None, recall: Recall | None) -> None:
        if not check.measurements:
            raise InputError(Text("this check takes parameters only, and no file", "该检验项目只需参数，不读取文件"))
        self.check, self.data, self.recall = check, data, recall
        self.choices = choices or FileChoices()
        self.key: Column | None = None
        self.sheets: list[Sheet] = []
        self.headers: list[Header] = []
        self.fingerprint = ""
        self.is_mapped = False
        self.reads: dict[tuple[str, ...], _Read] = {}

    def fields(self, params: Values | None) -> dict[str, Field]:
        # Only a checklist's own items: the others' headings could only be mistaken for them.
        changed = self.check.narrow(params) if self.check.leading and params else {}
        return {column.name: column for column in self.check.columns if changed.get(column.name, column)}

    def header(self, params: Values | None) -> Header:
        fields = self.fields(params)
        if not self.sheets:
            self._open(list(fields.values()))
        for name in (*self.choices.columns, *self.choices.units):
            if name not in fields and (not self.key or name not in self.fields(None)):
                problem = Text("there is no column {name}; the columns are {known}", "没有{name}列，可选：{known}")
                raise InputError(problem.format(name=quoted(name), known=COMMA.join(fields)))
        vocabulary = vocabulary_of(self.check, list(fields.values()), self.choices)
        sheets = chosen_sheets(self.sheets, self.choices.sheet)
        self.headers = [header for sheet in sheets if (header := find_table(sheet, vocabulary))]
        return only_table(self.headers, fields)

    def _open(self, fields: Sequence[Field]) -> None:
        self.sheets = read_sheets(self.data, vocabulary_of(self.check, fields, self.choices).recognises)
        unchosen = vocabulary_of(self.check, self.check.columns, FileChoices())
        self.fingerprint = fingerprint(self.check, [find_table(sheet, unchosen) for sheet in self.sheets])
        if self.recall and not self.choices:
            self.choices = self.recall(self.fingerprint) or self.choices

    def read(self, params: Values | None) -> _Read:
        fields = self.fields(params)
        if tuple(fields) not in self.reads:
            header = self.header(params)
            self.is_mapped = bool(header.slots())
            table = read_table(header)
            if not table.rows:
                raise ReadError("there are no readings under the headings", "表头下没有数据", header.sheet.name)
            by_key: dict[str, list[int]] = {}
            for index, text in enumerate(table.labels(self.key) if self.key else ()):
                by_key.setdefault(text, []).append(index)
            marks = CellReader(header, fields, {}, {}).marks(table.texts)
            layout = describe_layout(table, self.key, self.choices, self.fingerprint, self.sheets)
            self.reads[tuple(fields)] = _Read(fields, table, marks, by_key, layout)
        return self.reads[tuple(fields)]

    def readings(self, read: _Read, table: Table, params: Values, keys: Mapping[str, Sequence[str]]) -> FileReadings:
        refuse_other_cubes(table, params)
        reader = CellReader(table.header, read.fields, params, self.choices.units)
        readings = reader.read_table(table, read.marks)
        found = FileReadings(readings, table, [*read.layout.notices, *reader.notices], read.layout, keys)
        _name_specimens(found, read.fields)
        for key in KEYS:
            if len(names := keys.get(key.name, ())) > 1 and key.is_judged_alone:
                mixed = Text("Several batches are judged together: ", "多个批号的数据被合并评定：")
                found.notices.append(mixed + listed(names))
        return found

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Any fault leaves as a FileError, with what a form needs to ask about it."""
        try:
            yield
            return
        except (ReadError, InputError) as fault:
            error = FileError.of(fault)
            error.has_remedy = error.needs_unit or error.field == "key"
        error.has_remedy |= any(any(map(any, sheet.rows)) for sheet in self.sheets) and not self.is_mapped
        error.sheets = [sheet.name for sheet in self.sheets if sheet.name]
        error.headings = list(dict.fromkeys(title for header in self.headers for title in header.titles))
        error.fingerprint, error.choices = self.fingerprint, self.choices
        if self.headers:
            error.mapping = mapped_columns(max(self.headers, key=lambda header: len(header.found)), self.choices)
        raise error


def _name_specimens(found: FileReadings, fields: Mapping[str, Field]) -> None:
    """Specimens across one row share its number, so each gets its column's too."""
    first, *others = found.table.body.slots
    for name, column in first.items() if others else ():
        field = fields[name]
        if isinstance(field, Label) and field.counts_up and not field.required and column is others[0].get(name):
            for index, reading in enumerate(found.readings):
                if name in reading and (match := found.main_cell(index).column.match):
                    reading[name] += f"-{match.index}"
