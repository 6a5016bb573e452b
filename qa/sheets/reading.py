"""Picks the sheet, reads its table, and keeps the cell that each value came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from importers import Cell, Header, LeftOut, ReadError, Sheet, Vocabulary, Wanted, find_header, read_rows, read_sheets
from qa.checks.declaration import Check
from qa.checks.errors import InputError
from qa.checks.fields import Field, Label, Number, Values
from qa.checks.text import COMMA, Text, keyword, listed, quoted
from qa.checks.units import factor, is_unit
from qa.sheets.cells import CellReader, UnitNeededError, place

_WHY_LEFT_OUT = {
    "summary": Text("a summary", "汇总行"),
    "text": Text("no reading", "非数据行"),
    "repeat": Text("a repeated heading", "重复的表头"),
    "unused": Text("an unused line", "未使用的空行"),
}


@dataclass(frozen=True)
class FileChoices:
    """The user's answers, where a file leaves something open."""

    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """A heading by field name."""
    units: Mapping[str, str] = field(default_factory=dict)
    """A unit by field name, for a column that states none."""
    ignored: Sequence[str] = ()


class FileError(InputError):
    """Bad input in a file. It lists the sheets and headings, for a form to offer them."""

    sheets: Sequence[str] = ()
    headings: Sequence[str] = ()
    has_remedy = False
    """FileChoices can settle it, with no change to the file."""


@dataclass(frozen=True)
class FileReadings:
    sheet: str
    readings: list[dict[str, str]]
    """As a person would type them, with the unit where it is not the field's own."""
    cells: list[dict[str, Cell]]
    main_cells: list[Cell]
    notices: list[Text]

    def address(self, index: int) -> str:
        return self.main_cells[index].address

    def locate(self, error: InputError, index: int) -> None:
        """Point an error in the reading at this index to its row, and to its cell if the file has that column."""
        cell = self.cells[index].get(error.field or "")
        error.place = place(self.sheet, self.main_cells[index].row + 1, cell.address if cell else "")


def read_readings(check: Check, params: Values, data: bytes, choices: FileChoices | None = None) -> FileReadings:
    choices = choices or FileChoices()
    # Only a checklist's own items: the others' headings could only be mistaken for them.
    changed = check.narrow(params) if check.leading else {}
    fields = {column.name: column for column in check.columns if changed.get(column.name, column)}
    for name in (*choices.columns, *choices.units):
        if name not in fields:
            problem = Text("there is no column {name}; the columns are {known}", "没有{name}列，可选：{known}")
            raise InputError(problem.format(name=quoted(name), known=COMMA.join(fields)))
    vocabulary = vocabulary_of(check, list(fields.values()), choices)
    sheets: list[Sheet] = []
    headers: list[Header] = []
    is_mapped = False
    try:
        sheets = read_sheets(data, vocabulary.recognises)
        headers = [
            header for sheet in chosen_sheets(sheets, choices.sheet) if (header := find_header(sheet, vocabulary))
        ]
        header = _only_table(headers, fields)
        is_mapped = bool(header.slots())
        return _read_table(header, fields, CellReader(header, fields, params, choices.units))
    except ReadError as fault:
        error = FileError(Text(fault.en, fault.zh))
        error.place = place(fault.sheet, cell=fault.cell)
    except InputError as fault:
        error = FileError(fault.problem, fault.field)
        error.label, error.place = fault.label, fault.place
        error.has_remedy = isinstance(fault, UnitNeededError)
    error.has_remedy |= any(any(map(any, sheet.rows)) for sheet in sheets) and not is_mapped
    error.sheets = [sheet.name for sheet in sheets if sheet.name]
    error.headings = list(dict.fromkeys(title for header in headers for title in header.titles))
    raise error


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


def _read_table(header: Header, fields: Mapping[str, Field], reader: CellReader) -> FileReadings:
    rows, left_out = read_rows(header)
    if not rows:
        raise ReadError("there are no readings under the headings", "表头下没有数据", header.sheet.name)
    readings = reader.read(rows)
    measured = [name for name, wanted in header.vocabulary.wanted.items() if wanted.is_measurement]
    main = [
        max((cells[name] for name in measured if name in cells), key=lambda cell: bool(cell.text)) for cells in rows
    ]
    slots = header.slots()
    if len(slots) > 1:
        _name_specimens(readings, main, fields, slots)
    return FileReadings(header.sheet.name, readings, rows, main, table_notices(header, rows, left_out))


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
                row=each.row + 1, text=quoted(each.text), why=_WHY_LEFT_OUT[each.reason]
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
