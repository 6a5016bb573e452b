"""An inspection's readings a page at a time, since an import can bring a hundred thousand."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil

from qa.checks.tables import ReadingTable
from qa.site.inspections.judging import counted
from qa.site.inspections.tables import Reading
from qa.site.inspections.viewing import InspectionView
from qa.web.context import id_argument

PAGE_SIZE = 500


@dataclass(frozen=True)
class ReadingsPage:
    table: ReadingTable
    readings: Sequence[Reading]
    """One for each of the table's rows."""
    number: int
    pages: int
    total: int
    next_with_fault: int | None
    """The next page, going round, that has a reading out of its limits."""


def readings_page(view: InspectionView) -> ReadingsPage:
    """The one that the request's `page` names."""
    pages = max(ceil(len(view.readings) / PAGE_SIZE), 1)
    number = min(id_argument("page") or 1, pages)
    start = (number - 1) * PAGE_SIZE
    readings, before = view.readings[start : start + PAGE_SIZE], len(counted(view.readings[:start]))
    outcomes = view.result.rows
    rows = {index: outcomes[before + index] for index in range(len(counted(readings))) if before + index in outcomes}
    table = replace(view, readings=readings, result=replace(view.result, rows=rows)).table
    numbered = [replace(row, number=row.number and row.number + before) for row in table.rows]
    places = [place for place, reading in enumerate(view.readings) if reading.void is None]
    faulty = {places[index] // PAGE_SIZE + 1 for index, row in outcomes.items() if row.mark == "bad"} - {number}
    next_with_fault = min(faulty, key=lambda page: (page - number) % pages, default=None)
    return ReadingsPage(replace(table, rows=numbered), readings, number, pages, len(view.readings), next_with_fault)
