"""An empty member schedule for one method, as a workbook."""

import io

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from qa.checks.declaration import REMARK
from qa.checks.fields import Choice, Field, Flag, Label
from qa.checks.text import Text
from qa.sheets.schedule import MOST_MEMBERS
from qa.sheets.schedule_columns import Layout

_LINES = 30
_LONGEST_LIST = 255  # Excel's limit, for a list and for a prompt


def schedule_template(layout: Layout, method: str, language: str) -> bytes:
    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title = Text("Members", "构件表").to(language)
    # What a design seldom states comes last.
    assumptions = sorted(layout.assumptions[method].values(), key=lambda field: field.secondary)
    for number, field in enumerate([*layout.own, *assumptions, REMARK], start=1):
        letter = get_column_letter(number)
        cell = sheet.cell(1, number, layout.heading(field, method, language))
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E7EEF8")
        cell.alignment = Alignment(wrap_text=True, vertical="center")
        sheet.column_dimensions[letter].width = 36 if field.name == "method" else 20
        if isinstance(field, Label):  # or Excel makes a date of "1-2"
            sheet.column_dimensions[letter].number_format = "@"
        for row in range(2, 2 + _LINES):
            line = sheet.cell(row, number, field.show(method).to(language) if field.name == "method" else None)
            line.number_format = "@" if isinstance(field, Label) else "General"
        if field.name != "method" and (help_ := _help(field, language)):
            help_.add(f"{letter}2:{letter}{MOST_MEMBERS + 1}")
            sheet.add_data_validation(help_)
    sheet.row_dimensions[1].height = 64
    sheet.freeze_panes = "B2"
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _help(field: Field, language: str) -> DataValidation | None:
    """The field's options as a drop-down list, and its hint as a prompt."""
    words = []
    if isinstance(field, Flag):
        words = [field.show(answer).to(language) for answer in (True, False)]
    elif isinstance(field, Choice):
        words = [option.label.to(language) for option in field.options]
        if any("," in word or '"' in word for word in words) or len(",".join(words)) > _LONGEST_LIST:
            words = [option.value for option in field.options]
    hint = field.hint.to(language)[:_LONGEST_LIST]
    if not words and not hint:
        return None
    return DataValidation(
        type="list" if words else None,
        formula1=f'"{",".join(words)}"' if words else None,
        allow_blank=True,
        prompt=hint or None,
        showInputMessage=bool(hint),
    )
