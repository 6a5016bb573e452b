"""Reads tables of limits. Cells are separated by "|", and a line that starts with "#" is a comment.

A line "@ CONDITIONS" starts a section, which applies when they hold. A line "clause | item | …" names the columns:

    clause  the clause that sets the limit
    item    a column or a parameter
    of      what is held to the limit: each (the default), mean, k0.90 or k0.99 (GB 50702 3.2.3), or 1.645
    n       the fewest values; by default 1 for each, 3 for a mean or 1.645, and Table 3.2.3's for a k
    limit   "≥ 60", "< 2", "35 to 45", "≥ 1.5 head_mm + 10", "yes" or "a/b"; after "should", it only warns; "-" for none
    when    conditions under which the limit applies
    due     conditions under which a value is needed, or "never". A value that is given is judged anyway

As in a printed table, several columns of limits may stand side by side, each headed by its conditions.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from qa.checks.gb50702.k_factor import fewest_specimens
from qa.checks.limits.terms import Band, Condition, read_conditions
from qa.checks.result import Force
from qa.checks.standards import Clause, Standard

_FEWEST = {"each": 1, "mean": 3, "1.645": 3, "k0.90": fewest_specimens("0.90"), "k0.99": fewest_specimens("0.99")}
_ROW_COLUMNS = ("clause", "item", "of", "n", "when", "due")


@dataclass(frozen=True)
class Limit:
    clause: Clause
    item: str
    statistic: str
    fewest: int
    band: Band
    force: Force
    when: tuple[Condition, ...]
    due: tuple[Condition, ...] | None
    """None for never."""

    @property
    def names(self) -> list[str]:
        """Every field that it rests on, questions before the item."""
        conditions = (*self.when, *(self.due or ()))
        asked = [name for each in conditions for name in (each.name, *each.band.names)]
        return [*asked, *self.band.names, self.item]


@dataclass(frozen=True)
class Row:
    when: tuple[Condition, ...]
    cells: tuple[Limit | None, ...]


@dataclass(frozen=True)
class Section:
    when: tuple[Condition, ...]
    variants: tuple[tuple[Condition, ...], ...]
    rows: list[Row]


def split_lines(text: str) -> Iterator[list[str]]:
    for line in map(str.strip, text.splitlines()):
        if line and not line.startswith("#"):
            yield [cell.strip() for cell in line.split("|")]


def read_limits(standard: Standard, text: str) -> list[Section]:
    sections: list[Section] = []
    header: list[str] = []
    when: tuple[Condition, ...] = ()
    for cells in split_lines(text):
        if cells[0].startswith("@"):
            when = read_conditions(cells[0][1:])
        elif cells[0] == "clause":
            header = cells
        else:
            if len(cells) > len(header):
                raise ValueError(f"{cells} has more cells than its table")
            headings = [heading for heading in header if heading not in _ROW_COLUMNS]
            variants = tuple(() if heading == "limit" else read_conditions(heading) for heading in headings)
            if not sections or (sections[-1].when, sections[-1].variants) != (when, variants):
                sections.append(Section(when, variants, []))
            sections[-1].rows.append(_row(standard, sections[-1], headings, dict(zip(header, cells, strict=False))))
    return sections


def _row(standard: Standard, section: Section, headings: list[str], cells: dict[str, str]) -> Row:
    when, statistic = read_conditions(cells.get("when", "")), cells.get("of") or "each"
    limits = (
        None
        if cells[heading] == "-"
        else Limit(
            standard.clause(cells["clause"]),
            cells["item"],
            statistic,
            int(cells.get("n") or _FEWEST[statistic]),
            Band.read(cells[heading].removeprefix("should").strip()),
            "should" if cells[heading].startswith("should") else "shall",
            (*section.when, *variant, *when),
            None if cells.get("due") == "never" else read_conditions(cells.get("due", "")),
        )
        for heading, variant in zip(headings, section.variants, strict=True)
    )
    return Row(when, tuple(limits))
