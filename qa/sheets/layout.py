"""Says how a file was understood: its mapping, what was left out, and a fingerprint to know the layout by."""

import hashlib
import json
from collections.abc import Sequence

from importers import Header, LeftOut, Sheet
from importers.grid import address
from importers.header import Column
from qa.checks.declaration import Check
from qa.checks.text import Text, keyword
from qa.sheets.found import FileChoices, FileLayout, MappedColumn, RowLeftOut
from qa.sheets.keys import KEYS

WHY_LEFT_OUT = {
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
        (*(keyword(title) for title in header.titles), header.sheet_unit)
        for header in found
        if len(header.found) == most
    }
    return hashlib.sha256(json.dumps([check.kind, sorted(layouts)]).encode()).hexdigest()


def mapped_columns(header: Header, choices: FileChoices) -> list[MappedColumn]:
    return [_mapped(header, each.match.wanted.name, each, choices) for each in header.columns if each.match]


def _mapped(header: Header, name: str, column: Column, choices: FileChoices) -> MappedColumn:
    cell = address(header.rows[-1], column.position)
    return MappedColumn(name, column.title, cell, column.unit or choices.units.get(name, ""))


def describe_layout(
    header: Header,
    left_out: Sequence[LeftOut],
    key: Column | None,
    choices: FileChoices,
    mark: str,
    sheets: Sequence[Sheet],
    notices: list[Text],
) -> FileLayout:
    used = {column: name for slot in header.slots() for name, column in slot.items()}
    keys = {column: each.name for each in KEYS if (column := each.column_in(header))}
    return FileLayout(
        mark,
        choices,
        header.sheet.name,
        [sheet.name for sheet in sheets if sheet.name],
        header.titles,
        [_mapped(header, used[column], column, choices) for column in header.columns if column in used],
        [column.title for column in header.columns if column.path and column not in used and column != key],
        [RowLeftOut(each.row + 1, each.text, WHY_LEFT_OUT[each.reason]) for each in left_out],
        [
            _mapped(header, name, column, choices)
            for column, name in ({key: keys.get(key, "key")} if key else keys).items()
        ],
        notices,
    )
