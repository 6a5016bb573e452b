"""Picks the sheet, reads its table, and keeps the cell that each value came from."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from importers import Cell, Header, LeftOut, ReadError, Sheet, Vocabulary, Wanted, find_header, read_rows, read_sheets
from importers.grid import address
from importers.header import Column
from qa.checks.declaration import Check
from qa.checks.errors import InputError
from qa.checks.fields import Field, Label, Number, Values
from qa.checks.text import COMMA, Text, keyword, listed, quoted
from qa.checks.units import factor, is_unit
from qa.sheets.cells import CellReader, UnitNeededError, place
from qa.sheets.found import FileChoices, FileError, FileLayout, FileReadings, KeyedReadings
from qa.sheets.keys import KEYS, Key, key_column
from qa.sheets.layout import WHY_LEFT_OUT, describe_layout, fingerprint, mapped_columns

Recall = Callable[[str], FileChoices | None]
"""Gives the choices that were remembered for a layout's fingerprint."""


def read_readings(
    check: Check, params: Values, data: bytes, choices: FileChoices | None = None, *, recall: Recall | None = None
) -> FileReadings:
    """`recall` is asked only where no choice is given."""
    file = _File(check, data, choices, recall)
    with file.explaining():
        table = file.table(params)
        return file.readings(table, params, range(len(table.rows)))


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
        header = file.header(None)
        column = key_column(header, key, file.choices.key)
        body = range(header.rows.stop, len(header.sheet.rows))
        texts = dict.fromkeys(header.sheet.at(row, column.position) for row in body)
        known = {text: params for text in texts if text and (params := params_of(text)) is not None}
        parts: dict[str, FileReadings] = {}
        groups: dict[int, dict[str, list[int]]] = {}
        table = file.table(next(iter(known.values()), None))
        for text, indexes in split_by_key(table, column).items():
            if text in known:
                own = file.table(known[text])
                if id(own) not in groups:
                    groups[id(own)] = split_by_key(own, column)
                parts[text] = file.readings(own, known[text], groups[id(own)].get(text, indexes), column)
        unknown = {
            text: address(table.rows[indexes[0]][next(iter(table.rows[0]))].row, column.position)
            for text, indexes in split_by_key(table, column).items()
            if text not in known
        }
        return KeyedReadings(parts, unknown, file.layout(table, column))


@dataclass
class _Table:
    header: Header
    fields: dict[str, Field]
    rows: list[dict[str, Cell]]
    left_out: list[LeftOut]


class _File:
    def __init__(self, check: Check, data: bytes, choices: FileChoices | None, recall: Recall | None) -> None:
        self.check, self.data, self.recall = check, data, recall
        self.choices = choices or FileChoices()
        self.sheets: list[Sheet] = []
        self.headers: list[Header] = []
        self.fingerprint = ""
        self.is_mapped = False
        self.tables: dict[tuple[str, ...], _Table] = {}
        self.layouts: dict[int, FileLayout] = {}

    def fields(self, params: Values | None) -> dict[str, Field]:
        # Only a checklist's own items: the others' headings could only be mistaken for them.
        changed = self.check.narrow(params) if self.check.leading and params else {}
        return {column.name: column for column in self.check.columns if changed.get(column.name, column)}

    def header(self, params: Values | None) -> Header:
        fields = self.fields(params)
        if not self.sheets:
            self.sheets = read_sheets(
                self.data, vocabulary_of(self.check, list(fields.values()), self.choices).recognises
            )
            plain = vocabulary_of(self.check, self.check.columns, FileChoices())
            self.fingerprint = fingerprint(self.check, [find_header(sheet, plain) for sheet in self.sheets])
            if self.recall and not self.choices:
                self.choices = self.recall(self.fingerprint) or self.choices
        for name in (*self.choices.columns, *self.choices.units):
            if name not in fields:
                problem = Text("there is no column {name}; the columns are {known}", "没有{name}列，可选：{known}")
                raise InputError(problem.format(name=quoted(name), known=COMMA.join(fields)))
        vocabulary = vocabulary_of(self.check, list(fields.values()), self.choices)
        sheets = chosen_sheets(self.sheets, self.choices.sheet)
        self.headers = [header for sheet in sheets if (header := find_header(sheet, vocabulary))]
        return _only_table(self.headers, fields)

    def table(self, params: Values | None) -> _Table:
        fields = self.fields(params)
        if tuple(fields) not in self.tables:
            header = self.header(params)
            self.is_mapped = bool(header.slots())
            rows, left_out = read_rows(header)
            if not rows:
                raise ReadError("there are no readings under the headings", "表头下没有数据", header.sheet.name)
            self.tables[tuple(fields)] = _Table(header, fields, rows, left_out)
        return self.tables[tuple(fields)]

    def layout(self, table: _Table, key: Column | None) -> FileLayout:
        if id(table) not in self.layouts:
            notices = table_notices(table.header, table.rows, table.left_out)
            self.layouts[id(table)] = describe_layout(
                table.header, table.left_out, key, self.choices, self.fingerprint, self.sheets, notices
            )
        return self.layouts[id(table)]

    def readings(
        self, table: _Table, params: Values, indexes: Sequence[int], key: Column | None = None
    ) -> FileReadings:
        header, rows = table.header, [table.rows[index] for index in indexes]
        readings = CellReader(header, table.fields, params, self.choices.units).read(rows)
        measured = [name for name, wanted in header.vocabulary.wanted.items() if wanted.is_measurement]
        main = [
            max((cells[name] for name in measured if name in cells), key=lambda cell: bool(cell.text)) for cells in rows
        ]
        slots = header.slots()
        if len(slots) > 1:
            _name_specimens(readings, main, table.fields, slots)
        layout = self.layout(table, key)
        named = {each.name: column for each in KEYS if not key and (column := each.column_in(header))}
        keys = {name: [text for text in split_by_key(table, column) if text] for name, column in named.items()}
        return FileReadings(header.sheet.name, readings, rows, main, layout.notices, layout, keys)

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Any fault leaves as a FileError, with what a form needs to ask about it."""
        try:
            yield
            return
        except ReadError as fault:
            error = FileError(Text(fault.en, fault.zh))
            error.place = place(fault.sheet, cell=fault.cell)
        except InputError as fault:
            error = FileError(fault.problem, fault.field)
            error.label, error.place = fault.label, fault.place
            error.needs_unit = isinstance(fault, UnitNeededError)
            error.has_remedy = error.needs_unit or fault.field == "key"
        error.has_remedy |= any(any(map(any, sheet.rows)) for sheet in self.sheets) and not self.is_mapped
        error.sheets = [sheet.name for sheet in self.sheets if sheet.name]
        error.headings = list(dict.fromkeys(title for header in self.headers for title in header.titles))
        error.fingerprint, error.choices = self.fingerprint, self.choices
        if self.headers:
            error.mapping = mapped_columns(max(self.headers, key=lambda header: len(header.found)), self.choices)
        raise error


def split_by_key(table: _Table, column: Column) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    sheet, key = table.header.sheet, ""
    for index, cells in enumerate(table.rows):
        row = next(iter(cells.values())).row
        key = sheet.at(*sheet.origin(row, column.position)) or key
        groups.setdefault(key, []).append(index)
    return groups


def vocabulary_of(check: Check, columns: Sequence[Field], choices: FileChoices) -> Vocabulary:
    main = [column for column in check.measured if not column.secondary]
    wanted = [
        Wanted(
            column.name,
            (column.name, column.label.en, column.label.zh, *column.headings),
            isinstance(column, Number),
            column.required,
            column.carried and isinstance(column, Label),
            column.telltales,
            is_measurement=column in check.measured,
            is_main=main == [column],
        )
        for column in columns
    ]
    # Where nothing is timed, "min" is a minimum, and "h" and "d" are symbols.
    is_timed = any(isinstance(column, Number) and factor(column.unit, "d") for column in columns)
    return Vocabulary(
        wanted, lambda text: is_unit(text) and (is_timed or not factor(text, "d")), choices.columns, choices.ignored
    )


def chosen_sheets(sheets: list[Sheet], name: str | None) -> list[Sheet]:
    if name is None or not any(sheet.name for sheet in sheets):
        return sheets
    chosen = [sheet for sheet in sheets if sheet.name == name]
    chosen = chosen or [sheet for sheet in sheets if keyword(sheet.name) == keyword(name)]
    if not chosen:
        problem = Text("there is no sheet {name}; the sheets are {known}", "没有工作表{name}，现有：{known}")
        raise InputError(problem.format(name=quoted(name), known=listed(quoted(sheet.name) for sheet in sheets)))
    return chosen


def _only_table(headers: Sequence[Header], fields: Mapping[str, Field]) -> Header:
    complete = [header for header in headers if not header.lacking]
    if len(complete) > 1:
        complete = [header for header in complete if any(map(any, header.sheet.rows[header.rows.stop :]))] or complete[
            :1
        ]
    if len(complete) > 1:
        names = listed(quoted(header.sheet.name) for header in complete)
        raise InputError(
            Text("several sheets hold readings: {names}; choose one", "多个工作表都有数据：{names}，请指定一个").format(
                names=names
            )
        )
    if complete:
        return complete[0]
    if not headers:
        raise InputError(Text("the file holds no table", "文件中没有表格"))
    nearest = max(headers, key=lambda header: len(header.found))
    lacking = nearest.lacking[0].name
    chosen = nearest.vocabulary.chosen.get(lacking)
    problem = (
        Text("no column is headed {heading}", "找不到表头为{heading}的列")
        if chosen
        else Text("no such column was found", "找不到该列")
    )
    error = fields[lacking].refuse(
        problem + Text("; choose it from the headings: {found}", "；请从现有表头中指定：{found}"),
        heading=quoted(chosen),
        found=listed(map(quoted, nearest.titles), most=20),
    )
    error.place = place(nearest.sheet.name)
    raise error


def _name_specimens(
    readings: Sequence[dict[str, str]],
    main: Sequence[Cell],
    fields: Mapping[str, Field],
    slots: Sequence[Mapping[str, object]],
) -> None:
    """Specimens across one row share its number, so each gets its column's too."""
    for name, column in fields.items():
        if (
            isinstance(column, Label)
            and column.counts_up
            and not column.required
            and slots[0].get(name) is slots[1].get(name)
        ):
            for reading, cell in zip(readings, main, strict=True):
                match = cell.column.match
                if name in reading and match:
                    reading[name] += f"-{match.index}"


def table_notices(header: Header, rows: Sequence[dict[str, Cell]], left_out: Sequence[LeftOut]) -> list[Text]:
    notices = []
    if encoding := header.sheet.guessed_encoding:
        guess = Text(
            "The file names no encoding, and was read as {name}: check its names",
            "文件未注明编码，已按 {name} 读取，请核对名称",
        )
        notices.append(guess.format(name=encoding))
    if left_out:
        rows_left = (
            Text("row {row} {text} ({why})", "第 {row} 行{text}（{why}）").format(
                row=each.row + 1, text=quoted(each.text), why=WHY_LEFT_OUT[each.reason]
            )
            for each in left_out
        )
        notices.append(Text("Left out: ", "未导入：") + listed(rows_left, most=30))
    used = {column.position for slot in header.slots() for column in slot.values()}
    unused = [quoted(column.title) for column in header.columns if column.path and column.position not in used]
    if unused:
        notices.append(Text("Columns not used: ", "未使用的列：") + listed(unused))
    hidden = sorted({cell.row for cells in rows for cell in cells.values()} & header.sheet.hidden_rows)
    if hidden:
        notices.append(
            Text("Hidden rows were read too: ", "已一并导入隐藏的行：") + listed(str(row + 1) for row in hidden)
        )
    return notices
