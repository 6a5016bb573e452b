"""Pages of one project with 1,000,000 readings in 100,000 inspections take at most 1.5 times those of a tenth.

One section of a site is made through the product, and its rows are then copied. So everything grows tenfold: storeys,
members, batches, lots, instruments, records, and also what is open, overdue or failed.
"""

import argparse
import re
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from itertools import cycle
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from uuid import uuid4

from sqlalchemy import event, text

from benchmarks.section import INSPECTIONS, READINGS, Section
from qa.site import backups
from qa.site.accounts import user_named
from qa.site.database import Database
from qa.site.inspections.opening import open_inspection
from qa.site.inspections.readings import add_reading
from qa.site.installation import connect, open_database, sqlite_url
from qa.web import create_app
from tests.support import postgres
from tests.support.copies import multiply
from tests.support.site import PASSWORD, Site

ROUNDS, MOST_RATIO = 15, 1.5
_IN_OPEN_LOT = "SELECT min(id) FROM inspections WHERE kind = 'flatness' AND lot_id = 10"
_READY_LOTS = "SELECT id FROM lots WHERE name LIKE '检验批 9%' ORDER BY id"
PAGES = {
    "overview": "/projects/1",
    "overview: all failures": "/projects/1/tasks?group=failed&page=2",
    "overview: one storey": "/projects/1/progress?storey=二层/3",
    **{name: f"/projects/1/{name}" for name in ("lots", "batches", "members", "nonconformities", "instruments")},
    "records": "/projects/1/records",
    "records: none replaced": "/projects/1/records?status=replaced",
    "inspections": "/projects/1/inspections",
    "inspections: an old page": "/projects/1/inspections?before=200",
    "inspections: failed": "/projects/1/inspections?verdict=fail",
    "inspections: none to retest": "/projects/1/inspections?verdict=retest",
    "inspections: no failed flatness": "/projects/1/inspections?verdict=fail&kind=flatness",
    "lots: none rejected": "/projects/1/lots?status=rejected",
    "members: none of a method": "/projects/1/members?method=frp",
    "nonconformities: open": "/projects/1/nonconformities?status=open",
    "search: a common word": "/projects/1/inspections?q=厚度",
    "search: a word, failed only": "/projects/1/inspections?q=李四&verdict=fail",
    "search: an old number": "/projects/1/inspections?q=P1-0042",
    "search: in vain": "/projects/1/inspections?q=地下",
    "search: in vain, in common characters": "/projects/1/inspections?q=区测",
    "search: two common words that never meet": "/projects/1/inspections?q=梁 墙",
    **{f"search: {name} in vain": f"/projects/1/{name}?q=地下" for name in ("lots", "members", "nonconformities")},
    "an inspection": "/inspections/{inspection_id}",
}
AFTER_A_FAILURE = ("overview", "lots", "search: in vain", "records")


class Served:
    """A supervisor's browser on one database."""

    def __init__(self, database: Database) -> None:
        self.database, self.client, self.queries = database, create_app(database).test_client(), 0
        token = re.findall('name="csrf_token" value="([^"]+)"', self.client.get("/login").text)[0]
        self.client.post("/login", data={"name": "supervisor", "password": PASSWORD, "csrf_token": token})
        with database.read() as session:
            self.inspector, self.inspection_id = user_named(session, "inspector"), session.scalar(text(_IN_OPEN_LOT))
            self.open_lots = cycle(session.scalars(text(_READY_LOTS)).all())
        event.listen(database.engine, "before_cursor_execute", self._count)

    def _count(self, *_: object) -> None:
        self.queries += 1

    def fail_a_lot(self) -> None:
        """By a new inspection with a core that is too thin."""
        inspection = open_inspection(
            self.database, self.inspector, 1, "layer-thickness", {}, lot_id=next(self.open_lots)
        )
        add_reading(self.database, self.inspector, inspection.id, uuid4(), {"thickness_mm": 9})

    def get(self, name: str) -> tuple[float, float, int]:
        """Seconds by the clock, seconds of this process's CPU, and queries."""
        self.queries, start, cpu_start = 0, time.perf_counter(), time.process_time()
        page = self.client.get(PAGES[name].format(inspection_id=self.inspection_id))
        if page.status_code != 200:
            sys.exit(f"{name} answered {page.status}")
        return time.perf_counter() - start, time.process_time() - cpu_start, self.queries


def size_bytes(database: Database) -> int:
    on_sqlite = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
    with database.read() as session:
        return session.scalar(text(on_sqlite if database.file else "SELECT pg_database_size(current_database())"))


def make_seed(path: Path) -> None:
    with closing(open_database(sqlite_url(path.parent / "section"))) as database:
        section, empty = Section(Site(database)), size_bytes(database)
        section.build()
        unsigned = size_bytes(database)
        section.sign()
        print(f"Entered one by one, with its audit entries: {(unsigned - empty) / READINGS:,.0f} bytes a reading")
        print(f"A signed record adds {(size_bytes(database) - unsigned) / 11_000:,.0f} kB")
        backups.back_up(database, path)


def filled(url: str, seed: Path, inspections: int) -> Database:
    database = connect(url)
    database.migrate()
    with database.read() as session:
        is_empty = not session.scalar(text("SELECT count(*) FROM projects"))
    if is_empty:
        backups.restore(database, seed)
        multiply(database, inspections // INSPECTIONS)
    with database.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
        if not database.file:  # as PostgreSQL would have done by itself while it grew
            connection.execute(text("VACUUM ANALYZE"))
        readings = connection.scalar(text("SELECT count(*) FROM readings"))
    print(f"{readings:,} readings: {size_bytes(database) / readings:,.0f} bytes each, without audit entries or PDFs")
    return database


def compared(name: str, sizes: list[Served], *, after_a_failure: bool = False) -> bool:
    turns: list[list[tuple[float, float, int]]] = [[], []]
    for _ in range(ROUNDS + 1):  # by turns, so that a busy moment falls on both alike
        for served, own in zip(sizes, turns, strict=True):
            if after_a_failure:
                served.fail_a_lot()
            own.append(served.get(name))
    (tenth_s, tenth_cpu_s, few), (whole_s, whole_cpu_s, many) = (
        map(median, zip(*own[1:], strict=True)) for own in turns
    )
    holds = whole_s / tenth_s <= MOST_RATIO and few == many
    print(
        f"{name + (', after a failure' if after_a_failure else ''):42}{tenth_s * 1000:8.1f}{whole_s * 1000:8.1f}"
        f"{whole_s / tenth_s:7.2f}{whole_cpu_s / tenth_cpu_s:7.2f}{few:6} {many:<3}{'' if holds else ' MISSED'}"
    )
    return holds


def measure(databases: list[Database]) -> Iterator[bool]:
    def first_views(when: str, *names: str) -> list[Served]:
        sizes = [Served(each) for each in databases]
        for name in names:
            tenth_s, whole_s = (served.get(name)[0] for served in sizes)
            print(f"Once, {when} ({name}): {tenth_s:.2f} s and {whole_s:.2f} s")
        return sizes

    first_views("after an upgrade", "overview")
    databases = [connect(each.engine.url.render_as_string(hide_password=False)) for each in databases]
    sizes = first_views("after a restart", "overview", "search: in vain")
    print(f"{'Median of ' + str(ROUNDS) + ', in ms':42}{'Tenth':>8}{'Whole':>8}{'Ratio':>7}{'CPU':>7}  Queries")
    yield from (compared(name, sizes) for name in PAGES)
    yield from (compared(name, sizes, after_a_failure=True) for name in AFTER_A_FAILURE)
    for database in databases:
        database.close()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--inspections", type=int, default=100_000)
    parser.add_argument("--postgresql", action="store_true", help="on a throwaway cluster, instead of SQLite")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the SQLite databases here, and reuse them")
    options = parser.parse_args()
    with ExitStack() as stack:
        folder = options.keep or Path(stack.enter_context(TemporaryDirectory()))
        if not (seed := folder / "seed.sqlite3").exists():
            make_seed(seed)
        databases = []
        for size in (options.inspections // 10, options.inspections):
            if options.postgresql:
                url = stack.enter_context(postgres.cluster()) + "/postgres"
            else:
                url = sqlite_url(folder / str(size))
            databases.append(stack.enter_context(closing(filled(url, seed, size))))
        holds = list(measure(databases))
    print(f"{sum(holds)} of {len(holds)} pages take at most {MOST_RATIO} times as long, in as many queries.")
    return int(not all(holds))


if __name__ == "__main__":
    sys.exit(main())
