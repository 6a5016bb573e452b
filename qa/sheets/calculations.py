"""A check that takes no readings is a calculation. Its file is one row of parameters, under its template's headings.

Those headings are full of symbols that are also units, so they are matched exactly and never interpreted.
"""

from collections.abc import Mapping

from importers import ReadError, Sheet, read_sheets
from importers.grid import address, is_nothing
from qa.checks.declaration import Check
from qa.checks.errors import InputError
from qa.checks.fields import Field
from qa.checks.text import Text, quoted
from qa.sheets.cells import place
from qa.sheets.found import FileChoices
from qa.sheets.reading import chosen_sheets

_LONGEST_TITLE_ROWS = 20


def is_calculation(check: Check) -> bool:
    return not check.measurements


def read_parameters(check: Check, data: bytes, choices: FileChoices | None = None) -> tuple[dict[str, str], list[Text]]:
    """As a person would type them, and the notices. They may be partial: the check says what it lacks."""
    choices = choices or FileChoices()
    fields = {heading: each for each in check.params for heading in (each.name, each.caption.en, each.caption.zh)}
    try:
        sheets = chosen_sheets(read_sheets(data, fields.__contains__), choices.sheet)
    except ReadError as fault:
        raise _at(Text(fault.en, fault.zh), fault.sheet, fault.cell) from None
    headed = [
        (sheet, row)
        for sheet in sheets
        for row, cells in enumerate(sheet.rows[:_LONGEST_TITLE_ROWS])
        if 2 * sum(cell in fields for cell in cells) > sum(map(bool, cells))
    ]
    if len(headed) != 1:
        problem = Text(
            "the file needs one row of this check's headings; start from: siteqa template {kind}",
            "文件中应有且仅有一行本项验算的表头；请使用模板：siteqa template {kind}",
        )
        raise InputError(problem.format(kind=check.kind))
    sheet, heading_row = headed[0]
    filled = [row for row in range(heading_row + 1, len(sheet.rows)) if any(sheet.rows[row])]
    if len(filled) != 1:
        problem = Text("a calculation takes one row of figures", "一次验算应填写且只填写一行数据")
        raise _at(problem, sheet.name, address(filled[1] if filled else heading_row + 1, 0))
    return _row(sheet, heading_row, filled[0], fields), []


def _row(sheet: Sheet, heading_row: int, row: int, fields: Mapping[str, Field]) -> dict[str, str]:
    typed: dict[str, str] = {}
    for column, text in enumerate(sheet.rows[row]):
        if is_nothing(text):
            continue
        heading, cell = sheet.at(heading_row, column), address(row, column)
        field = fields.get(heading)
        if field is None or field.name in typed:
            problem = Text("its heading {heading} is unknown or repeated", "其表头{heading}无法识别或重复")
            raise _at(problem.format(heading=quoted(heading)), sheet.name, cell)
        try:
            field.parse(text)
        except InputError as error:
            error.place = place(sheet.name, cell=cell)
            raise
        typed[field.name] = text
    return typed


def _at(problem: Text, sheet: str, cell: str) -> InputError:
    error = InputError(problem)
    error.place = place(sheet, cell=cell)
    return error
