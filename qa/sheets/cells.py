"""Turns a table's cells into what a person would have typed. A doubtful number or unit is asked for, not guessed."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import compress, repeat
from operator import not_

from importers import Cell, Header, Table
from importers.columns import rows_where
from importers.grid import Uncalculated, is_error_value
from importers.header import Column
from importers.headings import key_of
from importers.marks import Evidence, Marks
from importers.numbers import is_bound, split_figure
from qa.checks import units
from qa.checks.errors import InputError
from qa.checks.fields import Field, Number, Values, read_quantity
from qa.checks.text import COMMA, EMPTY, Text, keyword, listed, quoted
from qa.statistics.rounding import plain

# A bare figure under these can mean one thing only, or the plausible range catches the other.
_SELF_EVIDENT_UNITS = ("", "%", "mm/mm", "℃", "d")
_UNCONVERTED_UNITS = ("psi", "ksi", "msi", "lbf", "lb", "lbs", "kip", "kips", "in", "inch", "bar", "kg", "tf", "吨")
_NOT_MEASURED = ("n/a", "na", "n.a", "none", "null", "nan", "无", "未测", "未检", "未做", "不适用")
_PLAIN_FIGURE = re.compile(r"[0-9]{1,15}+(?:\.[0-9]{1,20}+)?+")
_PLAIN_LINES = re.compile(rf"(?:{_PLAIN_FIGURE.pattern}\n)++")


class UnitNeededError(InputError):
    """A column states no unit."""


def place(sheet: str, row: int = 0, cell: str = "") -> Text:
    parts = [Text("sheet {name}", "工作表{name}").format(name=quoted(sheet))] if sheet else []
    if row:
        parts.append(Text(f"row {row}", f"第 {row} 行"))
    if cell:
        parts.append(Text(f"cell {cell}", f"单元格 {cell}"))
    return Text(", ", "，").join(parts) if parts else EMPTY


class CellReader:
    def __init__(
        self, header: Header, fields: Mapping[str, Field], params: Values, chosen_units: Mapping[str, str]
    ) -> None:
        self.header, self.fields, self.params, self.chosen_units = header, fields, params, chosen_units
        self.passed_over: list[Cell] = []
        """What could not be read in a column that is only a cross-check."""

    @property
    def notices(self) -> list[Text]:
        cells = listed(Text.of(f"{cell.address} ") + quoted(cell.text) for cell in self.passed_over)
        said = Text("Not compared, for want of a plausible figure and unit: ", "因数值或单位无法识别而未核对：")
        return [said + cells] if self.passed_over else []

    def read(self, rows: Sequence[Mapping[str, Cell]]) -> list[dict[str, str]]:
        names = dict.fromkeys(name for cells in rows for name in cells)
        texts = {name: [cells[name].text if name in cells else "" for cells in rows] for name in names}
        positions = {name: [cells[name].column.position if name in cells else 0 for cells in rows] for name in names}
        return self._read(texts, positions, lambda index, name: rows[index].get(name), self.marks(texts))

    def read_table(self, table: Table, marks: Mapping[str, Marks]) -> list[dict[str, str]]:
        return self._read(table.texts, dict.fromkeys(table.texts, table.slot_numbers), table.cell, marks)

    def marks(self, texts: Mapping[str, Sequence[str]]) -> dict[str, Marks]:
        numeric = {name: each for name, each in texts.items() if isinstance(self.fields[name], Number)}
        evidence = Evidence(self.header, numeric)
        return {name: evidence.marks(name) for name in numeric}

    def _read(
        self,
        texts: Mapping[str, Sequence[str]],
        places: Mapping[str, Sequence[int]],
        cell_at: Callable[[int, str], Cell | None],
        marks: Mapping[str, Marks],
    ) -> list[dict[str, str]]:
        """`places` tells a field's columns apart. Of several faults, the first reading's is raised."""
        typed: dict[str, Sequence[str]] = {}
        faults: list[tuple[int, InputError]] = []
        for name, column in texts.items():
            field = self.fields[name]
            if isinstance(field, Number):
                numbers = _Numbers(self, field, marks[name], lambda index: cell_at(index, name))  # noqa: B023
                typed[name] = numbers.read(column, places[name], faults)
                continue
            typed[name] = column
            for index in rows_where(column, lambda text: text.startswith(("#", "=", "Err:"))):
                if (cell := cell_at(index, name)) and (problem := _fault(cell.text)):
                    faults.append((index, self.placed(field.refuse(problem, text=quoted(cell.text)), cell)))
                    break
        if faults:
            raise min(faults, key=lambda fault: fault[0])[1]
        return _by_reading(typed)

    def placed(self, error: InputError, cell: Cell) -> InputError:
        error.place = place(self.header.sheet.name, cell.in_file[0] + 1, cell.address)
        return error


def _by_reading(columns: Mapping[str, Sequence[str]]) -> list[dict[str, str]]:
    """Without the blanks."""
    used = {name: column for name, column in columns.items() if any(column)} or columns
    readings = list(map(dict, map(zip, repeat(tuple(used)), zip(*used.values(), strict=True))))
    for name, column in used.items():
        for reading in compress(readings, map(not_, column)) if not all(column) else ():
            del reading[name]
    return readings


def _fault(text: str) -> Text:
    if isinstance(text, Uncalculated):
        return Text(
            "the formula {text} has no saved result; open the file, let it calculate and save it",
            "公式{text}没有保存计算结果，请打开文件重新计算并保存",
        )
    return Text("the cell shows the error {text}", "单元格为错误值{text}") if is_error_value(text) else EMPTY


class _Numbers:
    """The cells of one numeric field."""

    def __init__(self, reader: CellReader, field: Number, marks: Marks, cell_at: Callable[[int], Cell | None]) -> None:
        self.reader, self.header, self.field, self.marks, self.cell_at = reader, reader.header, field, marks, cell_at
        self.first_unit: str | None = None

    def read(self, texts: Sequence[str], places: Sequence[int], faults: list[tuple[int, InputError]]) -> list[str]:
        known = self._read_at_once(texts) if len(set(places)) == 1 else None
        return list(map(known.__getitem__, texts)) if known else self._read_in_turn(texts, places, faults)

    def _read_at_once(self, texts: Sequence[str]) -> dict[str, str] | None:
        """A column of plain figures, by its least and its greatest. None if it needs more care than that."""
        figures = set(texts) - {""}
        if self.marks.is_in_doubt or self.field.whole or not _PLAIN_LINES.fullmatch("\n".join(figures) + "\n"):
            return None
        sizes = dict(zip(map(float, figures), figures, strict=True))
        unit: str | None = None
        for text in {sizes[min(sizes)], sizes[min(filter(None, sizes), default=0)], sizes[max(sizes)]}:
            cell = self.cell_at(texts.index(text))
            try:
                unit = self._unit_after(cell, self._typed(cell)) if cell else None
            except InputError:
                return None
            if unit is None:
                return None
        return {text: f"{text}{unit}" for text in figures} | {"": ""}

    def _unit_after(self, cell: Cell, typed: str) -> str | None:
        """What follows a plain figure that is passed on as it stands. None if the figure was changed."""
        is_kept = typed.partition(" ")[0].rstrip("%℃") == cell.text and not self._holds_fractions
        is_converted = is_kept and not self.field.unit and self._is_converted(cell.column)
        return typed[len(cell.text) :] if is_kept and not is_converted else None

    def _read_in_turn(
        self, texts: Sequence[str], places: Sequence[int], faults: list[tuple[int, InputError]]
    ) -> list[str]:
        typed: list[str] = []
        known: dict[tuple[int, str], str] = {}
        # By place: plain figures between two that were accepted need no more care than those had.
        accepted: dict[int, tuple[float, float, str]] = {}
        for index, key in enumerate(zip(places, texts, strict=True)):
            at, text = key
            result = known.get(key) if text else ""
            if result is None:
                is_plain = _PLAIN_FIGURE.fullmatch(text) and not self.marks.is_in_doubt and not self.field.whole
                low, high, unit = accepted.get(at, (float("inf"), 0.0, ""))
                if is_plain and low < float(text) < high:
                    result = text + unit
                elif cell := self.cell_at(index):
                    try:
                        result = known[key] = self._typed(cell)
                    except InputError as error:
                        if not self.field.incidental:
                            faults.append((index, self.reader.placed(error, cell)))
                            break
                        self.reader.passed_over.append(cell)
                    if is_plain and result and float(text) and (after := self._unit_after(cell, result)) is not None:
                        accepted[at] = min(low, float(text)), max(high, float(text)), after
            typed.append(result or "")
        return typed

    def _is_converted(self, column: Column) -> bool:
        unit = self._column_unit(column)
        return bool(unit) and units.factor(unit, self._target_unit(unit)) != 1

    @cached_property
    def _holds_fractions(self) -> bool:
        """Shares that lost their percent format, where so few percent would be implausible."""
        field = self.field
        is_share = field.unit == "%" and field.high == "100" and not field.is_plausible(Fraction(1))
        return is_share and all(re.fullmatch(r"0([.,][0-9]+)?|1([.,]0+)?", text) for text in self.marks.texts)

    def _typed(self, cell: Cell) -> str:
        field, text = self.field, cell.text
        if problem := _fault(text):
            raise field.refuse(problem, text=quoted(text))
        figure, own_unit = split_figure(text.removeprefix(field.prefix)) or ("", "")
        candidates = self.marks.meanings(figure) if figure else []
        if not candidates and not field.required and keyword(text) in _NOT_MEASURED:
            return ""
        if not candidates or (own_unit and not units.is_unit(own_unit)) or read_quantity(candidates[0], "") is None:
            problem = Text("{text} is not a number", "{text}不是数字")
            if is_bound(text):
                problem += Text(" but a bound; give the measured value", "，而是界限；请填写实测值")
            raise field.refuse(problem, text=quoted(text))
        unit = own_unit or self._column_unit(cell.column)
        if self._holds_fractions and not cell.column.unit:
            candidates, unit = [plain(100 * Fraction(each)) for each in candidates], "%"
        typed = [self._in_unit(candidate, unit) for candidate in candidates]
        if len(typed) > 1:  # "3,300": only the plausible range can tell, or the figures around it
            values = {each: read_quantity(text, field.unit) for each, text in zip(candidates, typed, strict=True)}
            fitting = [each for each, value in values.items() if value is not None and field.is_plausible(value)]
            fitting = self.marks.like_the_others(fitting) if len(fitting) > 1 else fitting
            typed = [typed[candidates.index(each)] for each in fitting]
        if len(typed) != 1:
            problem = Text(
                "{text} could be {one} or {other}; write it without a thousands separator",
                "{text}可能是 {one}，也可能是 {other}；请去掉千位分隔符，小数点用“.”",
            )
            raise field.refuse(problem, text=quoted(text), one=candidates[0], other=candidates[1])
        field.parse(typed[0])
        return typed[0]

    def _column_unit(self, column: Column) -> str:
        field = self.field
        stated, chosen = column.unit, self.reader.chosen_units.get(field.name)
        if stated and chosen and units.factor(stated, chosen) != 1:
            problem = Text(
                "the heading says {stated}, not {chosen}; correct it in the file",
                "表头单位为 {stated}，而非 {chosen}；请在文件中更正",
            )
            raise field.refuse(problem, stated=stated, chosen=quoted(chosen))
        if stated or chosen:
            return chosen or stated
        due = field.unit or self._stated_unit
        asides = {aside for text in column.path for aside in self.header.vocabulary.read(text).asides}
        is_foreign = bool(due and asides.intersection(_UNCONVERTED_UNITS) - {key_of(due)})
        of_sheet = [unit for unit in self.header.sheet_units if due and units.factor(unit, due)]
        if len({units.factor(unit, due) for unit in of_sheet}) == 1 and not is_foreign:
            return of_sheet[0]
        # Choosing a column for `load_n` says that it is in newtons, unless its heading hints otherwise.
        is_chosen = field.name in self.header.vocabulary.chosen
        if not is_foreign and not of_sheet and (field.unit in _SELF_EVIDENT_UNITS or (is_chosen and not asides)):
            return field.unit
        problem = Text(
            "the heading {heading} gives no known unit; add one to it or choose it: {known}",
            "表头{heading}没有可识别的单位，请在表头注明或另行指定：{known}",
        )
        known = COMMA.join(units.alternatives(due) or [due])
        error = UnitNeededError(problem.format(heading=quoted(column.title), known=known), field.name)
        error.label = field.label
        raise error

    @property
    def _stated_unit(self) -> str:
        return (self.field.unit_parameter and self.reader.params.get(self.field.unit_parameter)) or ""

    def _target_unit(self, unit: str) -> str:
        """A column of any property is in the inspection's unit if that is stated, and else in its first cell's."""
        if self.first_unit is None:
            self.first_unit = unit
        return self._stated_unit or self.first_unit

    def _in_unit(self, figure: str, unit: str) -> str:
        field = self.field
        if field.unit:
            return figure if units.factor(unit, field.unit) == 1 else units.with_unit(figure, unit)
        target = self._target_unit(unit)
        if not unit or units.factor(unit, target) == 1:
            return figure
        value = read_quantity(units.with_unit(figure, unit), target)
        if value is None:
            problem = Text("is in {unit}, unlike the other values", "单位为 {unit}，与其他数值不一致")
            raise field.refuse(problem, unit=unit)
        return plain(value, 20)
