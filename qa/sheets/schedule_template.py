"""An empty member schedule for one method, as a workbook."""

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from qa.checks.declaration import REMARK
from qa.checks.text import Text
from qa.sheets.blank import add_help, head_column, saved
from qa.sheets.schedule import MOST_MEMBERS
from qa.sheets.schedule_columns import Layout

_LINES = 30


def schedule_template(layout: Layout, method: str, language: str) -> bytes:
    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title = Text("Members", "构件表").to(language)
    # What a design seldom states comes last.
    assumptions = sorted(layout.assumptions[method].values(), key=lambda field: field.secondary)
    for number, field in enumerate([*layout.own, *assumptions, REMARK], start=1):
        head_column(sheet, 1, number, field, layout.heading(field, method, language), _LINES)
        if field.name == "method":
            sheet.column_dimensions[get_column_letter(number)].width = 36
            for row in range(2, 2 + _LINES):
                sheet.cell(row, number, field.show(method).to(language))
        else:
            add_help(workbook, number, range(2, MOST_MEMBERS + 2), field, language)
    sheet.row_dimensions[1].height = 64
    sheet.freeze_panes = "B2"
    return saved(workbook)
