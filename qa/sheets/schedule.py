"""A member schedule: one row per member, with its design assumptions. No value in it is dropped without a word."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from importers import Cell, Header, LeftOut, ReadError, Sheet, Vocabulary, Wanted, read_rows, read_sheets
from importers.grid import address, is_nothing
from importers.header import Column
from importers.headings import Match, key_of
from importers.numbers import looks_numeric, split_figure
from importers.rows import DITTO
from qa.checks.errors import InputError
from qa.checks.fields import Choice, Field, Flag, Number, parse_values
from qa.checks.subjects import METHODS
from qa.checks.text import COMMA, Text, keyword, listed, quoted
from qa.checks.units import is_unit
from qa.sheets.cells import CellReader, place
from qa.sheets.choosing import chosen_sheets
from qa.sheets.found import FileChoices, FileError
from qa.sheets.layout import table_notices
from qa.sheets.schedule_columns import Layout, find_schedule_header

MOST_MEMBERS = 2000
"""Other writers wait while they are written, and on SQLite give up after 30 s."""

_METHOD_WORDS = {keyword(word) for each in METHODS for word in (each.value, each.label.en, each.label.zh)}
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d( 00:00:00)?|\d{1,2}月\d{1,2}日|\d{1,2}-(Jan|Feb|Ma[ry]|Apr|Ju[nl]|Aug|Sep|Oct|Nov|Dec)"
)


class ScheduleError(FileError):
    """Bad input in a member schedule."""


@dataclass(frozen=True)
class ScheduleRow:
    sheet: str
    values: Mapping[str, str]
    """The member's own fields, without the blank ones."""
    assumptions: Mapping[str, str]
    """As the form would send them, without the blank ones."""
    cells: Mapping[str, Cell]
    """By field name, blank ones too."""

    def refuse(self, field: Field, problem: Text, **parts: object) -> InputError:
        error, cell = field.refuse(problem, **parts), self.cells.get(field.name)
        error.place = place(self.sheet, self.cells["name"].row + 1, cell.address if cell else "")
        return error


@dataclass(frozen=True)
class Schedule:
    rows: list[ScheduleRow]
    notices: list[Text]


def read_schedule(layout: Layout, data: bytes, choices: FileChoices | None = None) -> Schedule:
    choices = choices or FileChoices()
    vocabulary = layout.vocabulary(choices.ignored)
    sheets: list[Sheet] = []
    reader = None
    try:
        sheets = read_sheets(data, vocabulary.recognises)
        header = _only_schedule(chosen_sheets(sheets, choices.sheet), vocabulary, layout)
        reader = _Reader(layout, header, choices.units)
        schedule = reader.read()
        if unread := [quoted(each.name) for each in sheets if each is not header.sheet and any(map(any, each.rows))]:
            schedule.notices.append(Text("Sheets not read: ", "未读取的工作表：") + listed(unread))
        return schedule
    except (ReadError, InputError) as fault:
        error = ScheduleError.of(fault)
    error.sheets = [sheet.name for sheet in sheets if sheet.name]
    error.headings = list(dict.fromkeys(column.title for column in reader.unknown if column.path)) if reader else []
    raise error


def _only_schedule(sheets: Sequence[Sheet], vocabulary: Vocabulary, layout: Layout) -> Header:
    headers = [header for sheet in sheets if (header := find_schedule_header(sheet, vocabulary))]
    complete = [header for header in headers if not header.lacking]
    if len(complete) > 1:
        problem = Text("several sheets list members: {names}; choose one", "多个工作表都有构件：{names}，请指定一个")
        raise InputError(problem.format(names=listed(quoted(header.sheet.name) for header in complete)))
    if complete:
        return complete[0]
    if not headers:
        raise InputError(Text("the file holds no table", "文件中没有表格"))
    nearest = max(headers, key=lambda header: len(header.found))
    error = next(field for field in layout.own if field.name == nearest.lacking[0].name).refuse(
        Text("no such column was found; the headings are {found}", "找不到该列，现有表头：{found}"),
        found=listed(map(quoted, nearest.titles), most=20),
    )
    error.place = place(nearest.sheet.name)
    raise error


class _Reader:
    """A heading can mean one assumption under one method and another under the next, so cells go by position first."""

    def __init__(self, layout: Layout, header: Header, chosen_units: Mapping[str, str]) -> None:
        self.layout, self.header, self.sheet, self.chosen_units = layout, header, header.sheet, chosen_units
        self.fields = layout.fields
        self.own: dict[str, Column] = {}
        self.assumed: dict[Column, set[str]] = {}
        self.unknown: list[Column] = []

    def read(self) -> Schedule:
        self._sort_columns()
        table = self._table()
        found, left_out = read_rows(table)
        # The template's spare lines hold their method, and nothing else.
        left_out = [each for each in left_out if not self._is_spare(each.row)]
        self._refuse_lost_members(left_out)
        used = [cells for cells in found if any(cell.text for key, cell in cells.items() if key != "method")]
        self._refuse_unknown([cells["name"].row for cells in found])
        if not used:
            raise ReadError("there are no members under the headings", "表头下没有构件", self.sheet.name)
        if len(used) > MOST_MEMBERS:
            raise ReadError(
                f"there are more than {MOST_MEMBERS} members; split the file",
                f"构件超过 {MOST_MEMBERS} 个，请拆分文件",
                self.sheet.name,
            )
        named = [self._by_field(cells) for cells in _with_dittos(used)]
        typed = CellReader(self.header, self.fields, {}, self._units()).read(named)
        rows = [self._row(cells, texts) for cells, texts in zip(named, typed, strict=True)]
        return Schedule(rows, table_notices(table, [cells["name"].row for cells in used], left_out))

    def _sort_columns(self) -> None:
        vocabulary = self.header.vocabulary
        names = [each for each in self.header.columns if each.match and each.match.wanted.name == "name"]
        for column in self.header.columns:
            own = column.match.wanted.name if column.match else None
            # Beside another column of names, "member" is the assumption of that name: the kind of member.
            if own == "name" and len(names) > 1 and key_of(column.title) == "member":
                own = None
            if own == "remark" or any(vocabulary.names(choice, column.path) for choice in vocabulary.ignored):
                continue
            if own and own not in self.own:
                self.own[own] = column
            elif not own and (meant := self.layout.assumptions_under(column.path, vocabulary)):
                self.assumed[column] = meant
            else:
                self.unknown.append(column)
        headed = {column.position for column in self.header.columns}
        self.unknown += [Column(at, ()) for at in range(max(map(len, self.sheet.rows))) if at not in headed]
        self.unknown = [column for column in self.unknown if self._filled(column, self._body)]

    @property
    def _body(self) -> range:
        return range(self.header.rows.stop, len(self.sheet.rows))

    def _filled(self, column: Column, rows: Sequence[int]) -> Cell | None:
        cells = (Cell(self.sheet.at(row, column.position), row, column) for row in rows)
        return next((cell for cell in cells if not is_nothing(cell.text)), None)

    def _table(self) -> Header:
        """The header as `read_rows` takes it: a name makes a row, and an assumption's column goes by its position."""
        wanted = {each: Wanted(str(each.position), (), is_wordy=True) for each in self.assumed}
        for name, column in self.own.items():
            wanted[column] = Wanted(name, (), required=name == "name", is_measurement=name == "name")
        columns = tuple(
            replace(each, match=Match(wanted[each]) if each in wanted else None, suspect=None)
            for each in self.header.columns
        )
        return replace(self.header, columns=columns, vocabulary=Vocabulary(list(wanted.values()), is_unit))

    def _refuse_unknown(self, rows: Sequence[int]) -> None:
        for cell in filter(None, (self._filled(column, rows) for column in self.unknown)):
            problem = Text("{text} stands in a column with no heading", "{text}所在列没有表头")
            if cell.column.match and cell.column.match.wanted.name in self.own and len(cell.column.path) == 1:
                problem = Text(
                    "the column {heading} repeats an earlier one; remove or ignore one of them",
                    "{heading}列与前面的列重复，请删除或忽略其中一列",
                )
            elif cell.column.path:
                problem = Text(
                    "the column {heading} is unknown, and holds {text}; head it as the template does, or ignore it",
                    "无法识别{heading}列，其中填有{text}；请按模板修改表头，或选择忽略该列",
                )
            with self._at(cell):
                raise InputError(problem.format(heading=quoted(cell.column.title), text=quoted(cell.text)))

    def _is_spare(self, row: int) -> bool:
        return keyword("".join(self.sheet.rows[row])) in _METHOD_WORDS

    def _refuse_lost_members(self, left_out: Sequence[LeftOut]) -> None:
        for each in left_out:
            figures = (looks_numeric(self.sheet.at(each.row, column.position), is_unit) for column in self.assumed)
            if keyword(self.sheet.at(each.row, self.own["method"].position)) in _METHOD_WORDS or any(figures):
                raise ReadError(
                    "this row reads like a total or a note, yet holds a method or a figure; reword it or delete it",
                    "该行像是汇总或说明，却填有加固方法或数值；请修改措辞或删除该行",
                    self.sheet.name,
                    address(each.row, self.own["name"].position),
                )

    def _by_field(self, cells: Mapping[str, Cell]) -> dict[str, Cell]:
        named = {name: cells[name] for name in self.own}
        for name in ("name", "method"):
            with self._at(named[name]):
                method = parse_values([self.fields[name]], {name: named[name].text})[name]
        for column, meant in self.assumed.items():
            cell, fitting = cells[str(column.position)], sorted(meant & self.layout.assumptions[method].keys())
            if cell.text:
                with self._at(cell):
                    self._refuse_misfit(cell, method, fitting, named)
            if len(fitting) == 1 and (cell.text or fitting[0] not in named):
                named[fitting[0]] = cell
        return named

    def _refuse_misfit(self, cell: Cell, method: str, fitting: Sequence[str], named: Mapping[str, Cell]) -> None:
        heading = quoted(cell.column.title)
        if not fitting:
            problem = Text(
                "{heading} is no assumption of the method {method}; clear the cell, or correct the method",
                "加固方法{method}没有{heading}这项设计假定；请清空该单元格或更正加固方法",
            )
            label = self.fields["method"].show(method)
            raise InputError(problem.format(heading=heading, method=Text.of("“") + label + "”"))
        if len(fitting) > 1:
            problem = Text(
                "{heading} could be several assumptions; end the heading with one of {tags}, as the template does",
                "{heading}对应多项设计假定；请按模板在表头末尾注明其一：{tags}",
            )
            raise InputError(problem.format(heading=heading, tags=COMMA.join(f"[{name}]" for name in fitting)))
        field = self.fields[fitting[0]]
        if field.name in named and named[field.name].text:
            problem = Text("is also given in cell {cell}", "与单元格 {cell} 重复填写")
            raise field.refuse(problem, cell=named[field.name].address)
        unit = (split_figure(cell.text) or ("", ""))[1] or cell.column.unit
        if isinstance(field, Number) and not field.unit and is_unit(unit):
            raise field.refuse(Text("takes no unit, but is given in {unit}", "此项没有单位，却填为 {unit}"), unit=unit)

    def _units(self) -> dict[str, str]:
        """A grade, such as C30, is in its own unit without saying so."""
        bare = {name for column, meant in self.assumed.items() if not column.unit for name in meant}
        grades = {name: each.unit for name in bare if isinstance(each := self.fields[name], Number) and each.prefix}
        return grades | dict(self.chosen_units)

    def _row(self, cells: Mapping[str, Cell], texts: Mapping[str, str]) -> ScheduleRow:
        fields = self.fields | self.layout.assumptions[self.fields["method"].parse(texts["method"])]
        values: dict[str, str] = {}
        assumptions: dict[str, str] = {}
        for name, text in texts.items():
            field = fields[name]
            with self._at(cells[name]):
                value = field.parse(text)
                if name in ("name", "storey", "place") and _DATE.fullmatch(text):
                    problem = Text(
                        "{text} is a date, which a spreadsheet makes of “1-2”; format the cell as text and retype it",
                        "{text}是日期，可能由“1-2”之类自动转换而来；请将单元格设为文本后重新填写",
                    )
                    raise field.refuse(problem, text=quoted(text))
            if name in self.own:
                values[name] = value
            elif isinstance(field, Flag):
                assumptions[name] = "yes" if value else "no"
            else:
                assumptions[name] = value if isinstance(field, Choice) else text
        return ScheduleRow(self.sheet.name, values, assumptions, cells)

    @contextmanager
    def _at(self, cell: Cell) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            error.place = place(self.sheet.name, cell.row + 1, cell.address)
            raise


def _with_dittos(rows: Sequence[Mapping[str, Cell]]) -> Iterator[dict[str, Cell]]:
    """Only a ditto mark or a merge means "as above". A blank does not, or one member's limit would spread to all."""
    above: dict[str, Cell] = {}
    for cells in rows:
        above = {
            key: replace(cell, text=above[key].text) if above and cell.text in DITTO else cell
            for key, cell in cells.items()
        }
        yield above
