"""Registers and other lists as xlsx workbooks. Text is written as text, so `=1+1` is never a formula."""

import io
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from qa.checks.text import Text
from qa.sheets.blank import cell_text
from qa.site.projects import Project
from qa.site.registers import IN_DOUBT, LOT_STATUS, Cell, Register


@dataclass(frozen=True)
class Sheet:
    title: Text
    headings: Sequence[Text]
    rows: Sequence[Sequence[Cell]]


def register_workbook(
    register: Register, project: Project, rows: Sequence[Any], language: str, ids_in_doubt: Collection[int] = ()
) -> bytes:
    cells = [
        [
            IN_DOUBT[register.name] if row.id in ids_in_doubt and heading == LOT_STATUS.label else value(row, project)
            for heading, value in register.columns
        ]
        for row in rows
    ]
    return write_workbook(
        project, [Sheet(register.title, [heading for heading, _ in register.columns], cells)], language
    )


def write_workbook(project: Project, sheets: Sequence[Sheet], language: str) -> bytes:
    workbook = Workbook(write_only=True)
    for each in sheets:
        _fill(workbook.create_sheet(each.title.to(language)), [each.headings, *each.rows], project, language)
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def _fill(sheet: Any, table: Sequence[Sequence[Cell]], project: Project, language: str) -> None:
    values = [[cell.to(language) if isinstance(cell, Text) else cell for cell in line] for line in table]
    sheet.freeze_panes = "A2"
    for number, column in enumerate(zip(*values[:200], strict=True), start=1):
        widest = max(len(str(cell or "").encode("gb18030", "replace")) for cell in column)  # a Chinese character is two
        sheet.column_dimensions[get_column_letter(number)].width = min(widest, 60) + 3
    for number, line in enumerate(values):
        sheet.append([_cell(sheet, value, is_heading=not number) for value in line])
    if project.is_demo:
        sheet.append([])
        sheet.append([Text("Demonstration: the data are invented", "演示用虚构数据").to(language)])


def _cell(sheet: Any, value: Any, *, is_heading: bool) -> Any:
    if not isinstance(value, str):
        return float(value) if isinstance(value, Fraction) else value
    cell = WriteOnlyCell(sheet, cell_text(value))
    # The format keeps it text when someone edits the cell, too.
    cell.data_type, cell.number_format = "s", "@"
    if is_heading:
        cell.font = Font(bold=True)
    return cell
