"""Turns a table's cells into what a person would have typed. A doubtful number or unit is asked for, not guessed."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction

from importers import Cell, Header
from importers.grid import Uncalculated, is_error_value
from importers.numbers import decimal_marks, meanings, split_figure
from qa.checks import units
from qa.checks.errors import InputError
from qa.checks.fields import Field, Number, Values, read_quantity
from qa.checks.text import COMMA, EMPTY, Text, quoted
from qa.statistics.rounding import plain

# A bare figure under these can mean one thing only, or the plausible range catches the other.
_SELF_EVIDENT_UNITS = ("", "%", "mm/mm", "℃", "d")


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
        self.sheet_unit = header.sheet_unit
        self.marks: dict[str, set[str]] = {}
        self.first_units: dict[str, str] = {}
        self.fractions: set[str] = set()

    def read(self, rows: Sequence[Mapping[str, Cell]]) -> list[dict[str, str]]:
        for name in {name for cells in rows for name in cells}:
            if isinstance(field := self.fields[name], Number):
                texts = {cells[name].text for cells in rows if name in cells} - {""}
                self.marks[name] = decimal_marks(figure for figure, _ in filter(None, map(split_figure, texts)))
                # Shares that lost their percent format, where so few percent would be implausible.
                is_share = field.unit == "%" and field.high == "100" and not field.is_plausible(Fraction(1))
                if is_share and all(re.fullmatch(r"0([.,][0-9]+)?|1([.,]0+)?", text) for text in texts):
                    self.fractions.add(name)
        return [{name: text for name, cell in cells.items() if (text := self._typed(name, cell))} for cells in rows]

    def _typed(self, name: str, cell: Cell) -> str:
        field = self.fields[name]
        try:
            if isinstance(cell.text, Uncalculated):
                problem = Text(
                    "the formula {text} has no saved result; open the file, let it calculate and save it",
                    "公式{text}没有保存计算结果，请打开文件重新计算并保存",
                )
                raise field.refuse(problem, text=quoted(cell.text))
            if is_error_value(cell.text):
                raise field.refuse(
                    Text("the cell shows the error {text}", "单元格为错误值{text}"), text=quoted(cell.text)
                )
            return self._number(field, cell) if cell.text and isinstance(field, Number) else cell.text
        except InputError as error:
            if isinstance(field, Number) and field.incidental:
                return ""
            error.place = place(self.header.sheet.name, cell.row + 1, cell.address)
            raise

    def _number(self, field: Number, cell: Cell) -> str:
        figure, own_unit = split_figure(cell.text.removeprefix(field.prefix)) or ("", "")
        candidates = meanings(figure, self.marks[field.name]) if figure else []
        if not candidates or (own_unit and not units.is_unit(own_unit)):
            raise field.refuse(Text("{text} is not a number", "{text}不是数字"), text=quoted(cell.text))
        unit = own_unit or self._column_unit(field, cell)
        if field.name in self.fractions and not cell.column.unit:
            candidates, unit = [plain(100 * Fraction(each)) for each in candidates], "%"
        typed = [self._in_unit(field, candidate, unit) for candidate in candidates]
        if len(typed) > 1:  # "3,300": only the plausible range can tell
            values = [(text, read_quantity(text, field.unit)) for text in typed]
            typed = [text for text, value in values if value is not None and field.is_plausible(value)]
        if len(typed) != 1:
            problem = Text(
                "{text} could be {one} or {other}; write it without a thousands separator",
                "{text}可能是 {one}，也可能是 {other}；请去掉千位分隔符，小数点用“.”",
            )
            raise field.refuse(problem, text=quoted(cell.text), one=candidates[0], other=candidates[1])
        field.parse(typed[0])
        return typed[0]

    def _column_unit(self, field: Number, cell: Cell) -> str:
        stated, chosen = cell.column.unit, self.chosen_units.get(field.name)
        if stated and chosen and units.factor(stated, chosen) != 1:
            problem = Text(
                "the heading says {stated}, not {chosen}; correct it in the file",
                "表头单位为 {stated}，而非 {chosen}；请在文件中更正",
            )
            raise field.refuse(problem, stated=stated, chosen=quoted(chosen))
        if stated or chosen:
            return chosen or stated
        if field.unit and units.factor(self.sheet_unit, field.unit):
            return self.sheet_unit
        # Choosing a column for `load_n` says that it is in newtons, unless its heading hints otherwise.
        is_chosen = field.name in self.header.vocabulary.chosen
        has_aside = any(self.header.vocabulary.read(text).asides for text in cell.column.path)
        if field.unit in _SELF_EVIDENT_UNITS or (is_chosen and not has_aside):
            return field.unit
        problem = Text(
            "the heading {heading} gives no known unit; add one to it or choose it: {known}",
            "表头{heading}没有可识别的单位，请在表头注明或另行指定：{known}",
        )
        known = COMMA.join(units.alternatives(field.unit))
        error = UnitNeededError(problem.format(heading=quoted(cell.column.title), known=known), field.name)
        error.label = field.label
        raise error

    def _in_unit(self, field: Number, figure: str, unit: str) -> str:
        if field.unit:
            return figure if units.factor(unit, field.unit) == 1 else units.with_unit(figure, unit)
        # A column of any property is in the inspection's unit if that is stated, and else in its first cell's.
        target = self.params[field.unit_parameter] if field.unit_parameter else None
        target = target or self.first_units.setdefault(field.name, unit)
        if not unit or units.factor(unit, target) == 1:
            return figure
        value = read_quantity(units.with_unit(figure, unit), target)
        if value is None:
            problem = Text("is in {unit}, unlike the other values", "单位为 {unit}，与其他数值不一致")
            raise field.refuse(problem, unit=unit)
        return plain(value)
