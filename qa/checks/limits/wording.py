"""Limits in words, for findings, for the hints on forms, and for the rule book."""

from qa.checks.book import CLAUSE, BookTable
from qa.checks.fields import Choice
from qa.checks.limits.parsing import Limit, Row, Section
from qa.checks.limits.terms import Condition, Fields, conditions_text
from qa.checks.text import EMPTY, SEMICOLON, Text

_STATISTICS = {
    "mean": Text("mean", "平均值"),
    "1.645": Text("mean − 1.645·s", "平均值 − 1.645·s"),
    "k0.90": Text("standard value at 0.90", "标准值（置信水平 0.90）"),
    "k0.99": Text("standard value at 0.99", "标准值（置信水平 0.99）"),
}


def statistic_name(statistic: str) -> Text:
    if statistic == "each":
        return EMPTY
    return _STATISTICS["mean"] if statistic == "mean" else Text("standard value", "标准值")


def title(limit: Limit, fields: Fields) -> Text:
    name = statistic_name(limit.statistic)
    return fields[limit.item].label + (Text(", ", "") + name if name else EMPTY)


def limit_text(limit: Limit, fields: Fields) -> Text:
    band = limit.band.text(fields[limit.item], fields)
    return Text("should be ", "宜 ") + band if limit.force == "should" else band


def book_table(section: Section, fields: Fields) -> BookTable:
    headings = [_heading(variant, fields) or Text("Limit", "限值") for variant in section.variants]
    rows = [_book_row(row, fields) for row in section.rows]
    all_headings = (CLAUSE, Text("Item", "项目"), Text("Judged as", "取值"), *headings, Text("When", "适用条件"))
    standard = next(filter(None, section.rows[0].cells)).clause.standard
    used = [column for column in range(len(all_headings)) if any(row[column] for row in rows)]
    return BookTable(
        Text.of(" · ").join(filter(None, (_heading(section.when, fields), standard.code))),
        tuple(all_headings[column] for column in used),
        tuple(tuple(row[column] for column in used) for row in rows),
    )


def _heading(conditions: tuple[Condition, ...], fields: Fields) -> Text:
    """An option's own label says enough at the head of a table."""
    parts = []
    for each in conditions:
        field = fields[each.name]
        is_named = isinstance(field, Choice) and each.band.options and not {"yes", "no"} & {*each.band.options}
        parts.append(Text.of(" / ").join(map(field.show, each.band.options)) if is_named else each.text(fields))
    return SEMICOLON.join(parts)


def _book_row(row: Row, fields: Fields) -> list[Text]:
    first = next(filter(None, row.cells))
    judged = [_STATISTICS.get(first.statistic, EMPTY), Text.of(f"n ≥ {first.fewest}" if first.fewest > 1 else "")]
    due = Text("if given", "有数据时评定") if first.due is None else EMPTY
    if first.due:
        due = Text("due: ", "必检：") + _heading(first.due, fields)
    return [
        Text.of(first.clause.number),
        fields[first.item].label,
        Text(", ", "，").join(filter(None, judged)),
        *(limit_text(cell, fields) if cell else Text.of("—") for cell in row.cells),
        SEMICOLON.join(filter(None, (conditions_text(row.when, fields), due))),
    ]
