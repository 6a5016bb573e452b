"""An inspection's readings a page at a time, since an import can bring a hundred thousand."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from qa.checks.tables import ReadingTable
from qa.site.inspections.judging import counted
from qa.site.inspections.tables import Reading
from qa.site.inspections.viewing import PAGE_SIZE, InspectionView, page_count
from qa.web.context import id_argument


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
    """The one that the request's `page` names, which the view must hold."""
    every = view.every_reading
    pages = page_count(len(every))
    number = min(id_argument("page") or 1, pages)
    start = (number - 1) * PAGE_SIZE
    readings, before = view.readings[start - view.skipped :][:PAGE_SIZE], len(counted(every[:start]))
    outcomes = view.result.rows
    rows = {index: outcomes[before + index] for index in range(len(counted(readings))) if before + index in outcomes}
    table = replace(view, readings=readings, result=replace(view.result, rows=rows)).table
    numbered = [replace(row, number=row.number and row.number + before) for row in table.rows]
    places = [place for place, reading in enumerate(every) if not reading.void]
    faulty = {places[index] // PAGE_SIZE + 1 for index, row in outcomes.items() if row.mark == "bad"} - {number}
    next_with_fault = min(faulty, key=lambda page: (page - number) % pages, default=None)
    return ReadingsPage(replace(table, rows=numbered), readings, number, pages, len(every), next_with_fault)
