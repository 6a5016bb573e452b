"""What the rule book says of a check: its limits, the readings taken of unclear clauses, and what it leaves out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from qa.checks.result import Note
from qa.checks.standards import Clause
from qa.checks.text import EMPTY, Text

CLAUSE = Text("Clause", "条文")


@dataclass(frozen=True)
class BookTable:
    title: Text
    headings: tuple[Text, ...]
    rows: tuple[tuple[Text, ...], ...]
    starts_with_names: bool = False
    """Its first column holds names that are typed as they stand, in either language."""


@dataclass(frozen=True)
class Entry:
    tables: Sequence[BookTable] = ()
    readings: Sequence[Note] = ()
    not_covered: Sequence[Note] = ()

    @property
    def lists(self) -> list[tuple[Text, Sequence[Note]]]:
        headed = (
            (Text("Readings taken", "条文的理解"), self.readings),
            (Text("Not covered", "未涵盖的内容"), self.not_covered),
        )
        return [(heading, notes) for heading, notes in headed if notes]


def said(clause: Clause, en: str, zh: str, **figures: object) -> Note:
    """Pass the figures that the rule uses, so that the book cannot drift from it."""
    return Note(clause, Text(en, zh).format(**figures))


def rules(*stated: Note) -> BookTable:
    """Limits in words, for a rule that is no plain table."""
    return BookTable(EMPTY, (CLAUSE, Text("Rule", "规则")), tuple((each.clause.citation, each.text) for each in stated))


def figures(title: Text, headings: Iterable[Text | str], rows: Iterable[Iterable[object]]) -> BookTable:
    cells = (tuple(cell if isinstance(cell, Text) else Text.of(str(cell or "—")) for cell in row) for row in rows)
    return BookTable(title, tuple(map(Text.of, headings)), tuple(cells))
