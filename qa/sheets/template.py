"""A blank workbook for one check's readings, made from its declaration."""

from collections.abc import Sequence
from dataclasses import replace

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from importers.limits import MAX_ROWS
from qa.checks.declaration import Check, Typed
from qa.checks.fields import Field, Label, Number, captioned, parse_values, without_blanks
from qa.checks.text import COLON, COMMA, SEMICOLON, Text
from qa.sheets.blank import add_help, head_column, options_of, plausible_range, saved
from qa.sheets.calculations import is_calculation

HEADING_ROW = 2
_LINES = 30
_RULE = Side(style="thin", color="C5CCD6")
_HOW = (
    Text(
        "Write one reading to a row, in the unit of the heading. Leave blank what was not measured.",
        "每行填写一条读数，单位以表头为准。未测的项目请留空。",
    ),
    Text(
        "Upload the file as it is. Limits and test conditions are set in the inspection, not read from the file.",
        "填写后直接上传即可。设计要求和试验条件在检验中设定，不从本文件读取。",
    ),
)
_HOW_CALCULATED = (
    Text("Fill in the one row, in the units of the headings.", "按表头的单位填写一行数据。"),
    Text(
        "Then upload it on the member's calculation page, or run: siteqa check {kind} FILE",
        "然后在构件的验算页面上传，或运行：siteqa check {kind} 文件名",
    ),
)


def check_template(check: Check, params: Typed, language: str) -> bytes:
    """The more of the parameters are given, the fewer columns are left that cannot apply."""
    columns = _columns(check, without_blanks(params))
    workbook = Workbook()
    sheet = workbook.worksheets[0]
    name, lines = (Text("Inputs", "输入数据"), 1) if is_calculation(check) else (Text("Readings", "读数"), _LINES)
    sheet.title, title = name.to(language), Text("{title}: data sheet", "{title}记录表").format(title=check.title)
    sheet.cell(1, 1, title.to(language)).font = Font(bold=True, size=14)
    _write_notes(workbook.create_sheet(Text("Notes", "填写说明").to(language)), check, columns, language)
    for number, field in enumerate(columns, start=1):
        head_column(sheet, HEADING_ROW, number, field, _heading(field, params).to(language), lines)
        add_help(workbook, number, range(HEADING_ROW + 1, MAX_ROWS), field, language)
        for row in range(HEADING_ROW, HEADING_ROW + lines + 1):
            sheet.cell(row, number).border = Border(_RULE, _RULE, _RULE, _RULE)
    longest = max(len(_heading(field, params).to(language).encode("gb18030")) for field in columns)
    sheet.row_dimensions[1].height, sheet.row_dimensions[HEADING_ROW].height = 28, 16 * (longest // 17 + 1) + 6
    sheet.freeze_panes = sheet.cell(HEADING_ROW + 1, 2).coordinate
    sheet.page_setup.orientation, sheet.print_title_rows = "landscape", f"1:{HEADING_ROW}"
    _fit_page(sheet, -(-len(columns) // 12))
    return saved(workbook)


def _columns(check: Check, params: Typed) -> list[Field]:
    values = parse_values([replace(param, required=False) for param in check.params], params)
    if is_calculation(check):
        return check.params_for(params)
    if all(param.name in params for param in check.params if param.required):
        return check.columns_for(params)
    if not check.leading or check.leading not in params:
        return list(check.columns)
    changed = check.narrow({check.leading: values[check.leading]})
    return [shown for column in check.columns if (shown := changed.get(column.name, column))]


def _heading(field: Field, params: Typed) -> Text:
    if isinstance(field, Number) and field.unit_parameter:
        return captioned(field.label, str(params.get(field.unit_parameter) or ""))
    return field.caption


def _write_notes(sheet: Worksheet, check: Check, columns: Sequence[Field], language: str) -> None:
    """In sentences, so that the sheet is never mistaken for a table of readings."""
    how = [each.format(kind=check.kind) for each in (_HOW_CALCULATED if is_calculation(check) else _HOW)]
    lines = [check.title + COLON + SEMICOLON.join(check.citations), check.summary, *how, Text.of("")]
    lines += [_note(number, field) for number, field in enumerate(columns, start=1)]
    sheet.column_dimensions["A"].width = 120
    for row, line in enumerate(lines, start=1):
        cell = sheet.cell(row, 1, line.to(language) or None)
        cell.font, cell.alignment = Font(bold=row == 1), Alignment(wrap_text=True, vertical="top")
    _fit_page(sheet, 1)


def _note(number: int, field: Field) -> Text:
    facts = [Text("required", "必填") if field.required else Text("where it applies", "适用时填写")]
    if options := options_of(field):
        facts.append(Text("one of ", "可选：") + COMMA.join(options))
    elif isinstance(field, Number):
        facts.append(Text("plausible ", "合理范围 ") + plausible_range(field))
    if field.default:
        facts.append(Text("a blank means ", "留空时取 ") + field.show(field.parse(field.default)))
    if field.carried and isinstance(field, Label):
        facts.append(Text("may be written once for a run of rows", "连续相同时可只填首行"))
    column = Text("Column {letter}, ", "{letter} 列，").format(letter=get_column_letter(number))
    return column + field.label + COLON + SEMICOLON.join(filter(None, (*facts, field.hint)))


def _fit_page(sheet: Worksheet, pages_wide: int) -> None:
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.paperSize, sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 9, pages_wide, 0  # A4
