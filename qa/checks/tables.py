"""A check's inputs and results laid out as tables, the same for the page and the record."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from qa.checks.declaration import REMARK, Check, Typed
from qa.checks.errors import InputError
from qa.checks.fields import Choice, Field, Number, captioned, is_blank
from qa.checks.result import Figure, Mark, Result, RowResult
from qa.checks.text import EMPTY, SEMICOLON, Text
from qa.checks.units import with_unit


@dataclass(frozen=True)
class TableRow:
    number: int | None
    """As the findings count readings; None for a voided one."""
    cells: list[Text]
    mark: Mark
    remark: Text


@dataclass(frozen=True)
class ReadingTable:
    headings: list[Text]
    rows: list[TableRow]

    @property
    def is_wide(self) -> bool:
        """As a checklist's is. Each reading is then shown as a block of its own."""
        return len(self.headings) > (12 if len(self.rows) > 4 else 8)

    def pairs(self, row: TableRow) -> list[tuple[Text, Text]]:
        return [(heading, cell) for heading, cell in zip(self.headings, row.cells, strict=True) if cell]


def shown(field: Field, typed: object) -> Text:
    """A value in the field's own unit and words; empty for a blank or an unticked box."""
    typed = field.default if is_blank(typed) else typed
    if typed is None:
        return EMPTY
    try:
        value = field.parse(typed)
    except InputError:  # stored under a rule that has since been tightened
        return Text.of(str(typed))
    if isinstance(field, Number) and re.fullmatch(r"(0|[1-9][0-9]*)\.[0-9]{1,12}", str(typed)):
        return Text.of(str(typed))  # 38.0 was read to a tenth, and says so
    return EMPTY if value is False else field.show(value)


def stated_values(fields: Iterable[Field], typed: Typed, keep: Sequence[str] = ()) -> list[tuple[Text, Text]]:
    """Each field that has a value, and those named in `keep` anyway."""
    pairs = []
    for field in fields:
        value = shown(field, typed.get(field.name))
        if value and isinstance(field, Number | Choice):
            value += with_unit("", field.unit)
        if value or field.name in keep:
            pairs.append((field.label, value))
    return pairs


def computed_values(figures: Iterable[Figure]) -> list[tuple[Text, Text]]:
    return [(figure.label, Text.of(with_unit(figure.shown, figure.unit))) for figure in figures]


def reading_table(check: Check, readings: Sequence[tuple[Typed, Text]], result: Result) -> ReadingTable:
    """Each reading comes with why it is void, or with nothing. Columns that no reading uses are dropped."""
    headings = {column.name: column.caption for column in check.measurements}
    for outcome in result.rows.values():
        for name, figure in outcome.figures.items():
            headings.setdefault(name, captioned(figure.label, figure.unit))
    rows: list[tuple[int | None, dict[str, Text], Mark, Text]] = []
    count = 0
    for typed, why_void in readings:
        outcome = RowResult("unused", why_void) if why_void else result.rows.get(count, RowResult())
        count += not why_void
        cells = {name: Text.of(figure.shown) for name, figure in outcome.figures.items()}
        cells |= {each.name: text for each in check.measurements if (text := shown(each, typed.get(each.name)))}
        remark = SEMICOLON.join(part for part in (outcome.remark, shown(REMARK, typed.get(REMARK.name))) if part)
        rows.append((None if why_void else count, cells, outcome.mark, remark))
    used = {name for _, cells, _, _ in rows for name in cells} | {
        each.name for each in check.measurements if each.required
    }
    names = [name for name in headings if name in used]
    return ReadingTable(
        [headings[name] for name in names],
        [
            TableRow(number, [cells.get(name, EMPTY) for name in names], mark, remark)
            for number, cells, mark, remark in rows
        ],
    )
