"""The columns of a workbook that people fill in: a heading, the right format, and help as they type."""

import io
import re

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from qa.checks import units
from qa.checks.fields import Choice, Day, Field, Flag, Label, Moment, Number
from qa.checks.text import Text

_LONGEST_LIST = 255  # Excel's limit, for a list and for a prompt
_LISTS = "Lists"
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


def cell_text(text: str) -> str:
    """As a workbook must hold it to show it unchanged: there, `_x0041_` stands for "A"."""
    return _LIKE_AN_ESCAPE.sub("_x005F_", ILLEGAL_CHARACTERS_RE.sub(" ", text))


def head_column(sheet: Worksheet, row: int, number: int, field: Field, heading: str, lines: int) -> None:
    """The heading, and that many formatted lines below it."""
    cell = sheet.cell(row, number, cell_text(heading))
    cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E7EEF8")
    cell.alignment = Alignment(wrap_text=True, vertical="center")
    formats = {Label: "@", Day: "yyyy-mm-dd", Moment: "yyyy-mm-dd hh:mm"}  # as text, or Excel makes a date of "1-2"
    column = sheet.column_dimensions[get_column_letter(number)]
    column.width, column.number_format = 20, formats.get(type(field), "General")
    for line in range(row + 1, row + 1 + lines):
        sheet.cell(line, number).number_format = column.number_format


def add_help(workbook: Workbook, number: int, rows: range, field: Field, language: str) -> None:
    """On the first sheet: the field's options as a drop-down list, its hint as a prompt, and its range as a warning."""
    hint = field.hint.to(language)[:_LONGEST_LIST]
    help_ = DataValidation(allow_blank=True, prompt=hint or None, showInputMessage=bool(hint))
    if words := [word.to(language) for word in options_of(field)]:
        help_.type, help_.formula1 = "list", _list_source(workbook, number, words)
    elif isinstance(field, Number) and not field.prefix:
        help_.type, help_.operator = "whole" if field.whole else "decimal", "between"
        help_.formula1, help_.formula2 = "0" if field.zero_allowed else field.low, field.high
        # Only a warning: a figure may be typed with another unit, and the import has the last word.
        help_.errorStyle, help_.showErrorMessage = "warning", True
        check = Text("Check the figure and its unit. Plausible: ", "请核对数值和单位。合理范围：")
        help_.error = (check + plausible_range(field)).to(language)
    elif not hint:
        return
    letter = get_column_letter(number)
    help_.add(f"{letter}{rows[0]}:{letter}{rows[-1]}")
    workbook.worksheets[0].add_data_validation(help_)


def options_of(field: Field) -> list[Text]:
    if isinstance(field, Flag):
        return [field.show(answer) for answer in (True, False)]
    return [option.label for option in field.options] if isinstance(field, Choice) else []


def plausible_range(field: Number) -> str:
    low, high = (f"{float(bound):.15g}" for bound in (field.low, field.high))
    return units.with_unit(f"{low} ~ {high}", field.unit)


def _list_source(workbook: Workbook, number: int, words: list[str]) -> str:
    """The words themselves, or where they cannot stand in a formula, a range on a hidden sheet."""
    joined = ",".join(words)
    if len(joined) <= _LONGEST_LIST and not any("," in word or '"' in word for word in words):
        return f'"{joined}"'
    lists = workbook[_LISTS] if _LISTS in workbook else workbook.create_sheet(_LISTS)
    lists.sheet_state = "hidden"
    for row, word in enumerate(words, start=1):
        lists.cell(row, number, word)
    letter = get_column_letter(number)
    return f"{quote_sheetname(_LISTS)}!${letter}$1:${letter}${len(words)}"


def saved(workbook: Workbook) -> bytes:
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()
