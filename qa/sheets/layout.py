"""Says how a file was understood: its mapping, what was left out, and a fingerprint to know the layout by."""

import hashlib
import json
import re
from collections.abc import Iterable, Sequence

from importers import Header, LeftOut, Sheet, Table
from importers.columns import rows_where
from importers.grid import column_letters
from importers.header import Column
from qa.checks.declaration import REMARK, Check
from qa.checks.text import Text, keyword, listed, quoted
from qa.sheets.found import FileChoices, FileLayout, MappedColumn, RowLeftOut
from qa.sheets.keys import KEYS
from qa.sheets.strengths import strength_notices

_VOID = re.compile(r"作废|无效|剔除|舍[去弃]|\b(void|invalid|discard|exclude)", re.I)
_WHY_LEFT_OUT = {
    "summary": Text("a summary", "汇总行"),
    "text": Text("no reading", "非数据行"),
    "repeat": Text("a repeated heading", "重复的表头"),
    "unused": Text("an unused line", "未使用的空行"),
}


def fingerprint(check: Check, headers: Sequence[Header | None]) -> str:
    """From the headings and units of the likeliest tables, as found with no choice made."""
    found = [header for header in headers if header]
    most = max((len(header.found) for header in found), default=0)
    layouts = {
        (*(keyword(title) for title in header.titles), *header.sheet_units)
        for header in found
        if len(header.found) == most
    }
    return hashlib.sha256(json.dumps([check.kind, sorted(layouts)]).encode()).hexdigest()


def mapped_columns(header: Header, choices: FileChoices) -> list[MappedColumn]:
    return [_mapped(header, each.match.wanted.name, each, choices) for each in header.columns if each.match]


def _mapped(header: Header, name: str, column: Column, choices: FileChoices) -> MappedColumn:
    cell = header.sheet.address(header.rows[-1], column.position)
    return MappedColumn(name, column.title, cell, column.unit or choices.units.get(name, ""))


def describe_layout(
    table: Table, key: Column | None, choices: FileChoices, layout_fingerprint: str, sheets: Sequence[Sheet]
) -> FileLayout:
    header = table.header
    used = {column: name for slot in table.body.slots for name, column in slot.items()}
    keys = {column: each.name for each in KEYS if (column := each.column_in(header))}
    keys = {key: keys.get(key, "key")} if key else keys
    notices = table_notices(header, table.rows, table.left_out, key) + strength_notices(table)
    notices += [Text(f"{each.cell}: {each.en}", f"{each.cell}：{each.zh}") for each in table.doubts]
    if struck := rows_where(table.texts.get(REMARK.name, ()), _VOID.search):
        said = Text("Read, although the remark calls them void: ", "备注称其作废，但已一并导入：")
        notices.append(said + listed(cell.address for index in struck if (cell := table.cell(index, REMARK.name))))
    if boxes := dict.fromkeys(cell for cells in table.boxes.values() for cell in cells.values()):
        said = Text("Taken from outside the columns: ", "取自表格栏目：")
        notices.append(said + listed(Text.of(f"{cell.address} ") + quoted(cell.text) for cell in boxes))
    if header.sheet.is_hidden:
        notices.append(Text("The sheet that was read is hidden", "所读取的工作表是隐藏的"))
    others = [quoted(each.name) for each in sheets if each.name != header.sheet.name and _holds_figures(each)]
    if others and not choices.sheet:
        notices.append(Text("Sheets not read: ", "未读取的工作表：") + listed(others))
    return FileLayout(
        layout_fingerprint,
        choices,
        header.sheet.name,
        [sheet.name for sheet in sheets if sheet.name],
        header.titles,
        [_mapped(header, used[column], column, choices) for column in header.columns if column in used],
        _unused(header, key),
        [_row_left_out(header, each) for each in table.left_out],
        [_mapped(header, name, column, choices) for column, name in keys.items()],
        notices,
    )


def _holds_figures(sheet: Sheet) -> bool:
    """A sheet of notes or of drop-down lists is not worth a word."""
    return any(text.replace(".", "", 1).isdigit() for row in sheet.rows[:200] for text in row[:200])


def _unused(header: Header, key: Column | None) -> list[str]:
    used = [column for slot in header.slots() for column in slot.values()]
    positions = {column.position for column in (*used, *map(header.unit_column, header.measurements), key) if column}
    return [column.title for column in header.columns if column.path and column.position not in positions]


def _row_left_out(header: Header, left_out: LeftOut) -> RowLeftOut:
    column = column_letters(left_out.row) if header.sheet.is_turned else ""
    return RowLeftOut(left_out.row + 1, left_out.text, _WHY_LEFT_OUT[left_out.reason], column)


def table_notices(
    header: Header, rows: Iterable[int], left_out: Sequence[LeftOut], key: Column | None = None
) -> list[Text]:
    sheet, notices = header.sheet, []
    if sheet.guessed_encoding:
        guess = Text(
            "The file names no encoding, and was read as {name}: check its names",
            "文件未注明编码，已按 {name} 读取，请核对名称",
        )
        notices.append(guess.format(name=sheet.guessed_encoding))
    if left_out:
        line = Text("{place} {text} ({why})", "{place}{text}（{why}）")
        named = (_row_left_out(header, each) for each in left_out)
        lines = (line.format(place=each.place, text=quoted(each.text), why=each.why) for each in named)
        notices.append(Text("Left out: ", "未导入：") + listed(lines, most=30))
    if unused := _unused(header, key):
        said = (
            Text("Rows not used: ", "未使用的行：") if sheet.is_turned else Text("Columns not used: ", "未使用的列：")
        )
        notices.append(said + listed(map(quoted, unused)))
    in_file = [column.position for column in header.columns if column.match] if sheet.is_turned else rows
    if hidden := sorted(sheet.hidden_rows.intersection(in_file)):
        said = Text("Hidden rows were read too: ", "已一并导入隐藏的行：")
        notices.append(said + listed(str(row + 1) for row in hidden))
    return notices
