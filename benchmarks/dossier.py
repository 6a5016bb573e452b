"""A dossier of 1,000 records takes at most 12 times one of 100.

One lot is inspected and signed for real, which gives ten records. Its rows are then copied, so that lots, inspections,
readings, photos and records all grow together without signing each.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from shutil import copytree
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any
from uuid import uuid4

from sqlalchemy import insert, select

from qa.records.dossier.writing import write_dossier
from qa.site.database import Database
from qa.site.installation import open_database, sqlite_url
from qa.site.projects import Project
from qa.site.schema import METADATA
from tests.site.works import Works
from tests.support.signing import signed
from tests.support.site import Site

ROUNDS, MOST_RATIO, RECORDS_PER_LOT = 3, 12, 10
_ID_STEP = 1000
Row = dict[str, Any]


def signed_lot(database: Database) -> None:
    works = Works(site := Site(database))
    lot = works.complete(works.lot())
    for item in works.view(lot).standing.items:
        signed(site, "inspection-report", item.inspections[0].id)
    for kind in ("concealed-work", "lot-acceptance"):
        signed(site, kind, lot)


def _shifted(row: Row, shift: int, *names: str) -> Row:
    return {name: row[name] + shift for name in names if row[name] is not None}


# By table, in the order of their keys: what differs in a copy.
_CHANGES: dict[str, Callable[[Row, int], Row]] = {
    "members": lambda row, n: _shifted(row, n, "id") | {"name": f"墙 {n}"},
    "design_revisions": lambda row, n: _shifted(row, n, "id", "member_id"),
    "lots": lambda row, n: _shifted(row, n, "id") | {"name": f"检验批 {n}"},
    "lot_members": lambda row, n: _shifted(row, n, "lot_id", "member_id"),
    "batches": lambda row, n: _shifted(row, n, "id"),
    "lot_batches": lambda row, n: _shifted(row, n, "lot_id", "batch_id"),
    "samples": lambda row, n: _shifted(row, n, "id", "batch_id"),
    "inspections": lambda row, n: _shifted(row, n, "id", "number", "member_id", "lot_id", "batch_id", "revision_id"),
    "readings": lambda row, n: _shifted(row, n, "inspection_id") | {"id": uuid4()},
    "documents": lambda row, n: _shifted(row, n, "id", "owner_id"),
    "records": lambda row, n: (
        _shifted(row, n, "id", "serial", "subject_id") | {"number": f"P1-{row['serial'] + n}", "code": uuid4().hex}
    ),
    "record_steps": lambda row, n: _shifted(row, n, "id", "record_id"),
}


def seconds(database: Database, out: Path, records: int) -> tuple[float, float]:
    """By the clock, and of CPU."""

    def write(path: str, content: bytes) -> None:
        (out / path).parent.mkdir(parents=True, exist_ok=True)
        (out / path).write_bytes(content)

    start, cpu_start = time.perf_counter(), time.process_time()
    with database.read() as session:
        write_dossier(session, session.scalars(select(Project)).one(), "zh", write)
    took = time.perf_counter() - start, time.process_time() - cpu_start
    assert len(list((out / "records").iterdir())) == records
    return took


def grown(seed: Path, folder: Path, records: int) -> Database:
    database = open_database(sqlite_url(copytree(seed, folder)))
    with database.writer.begin() as connection:
        for name, change in _CHANGES.items():
            table = METADATA.tables[name]
            originals = [dict(row) for row in connection.execute(select(table)).mappings()]
            shifts = [copy * _ID_STEP for copy in range(1, records // RECORDS_PER_LOT)]
            connection.execute(insert(table), [row | change(row, shift) for shift in shifts for row in originals])
    return database


def main() -> int:
    times: dict[int, list[tuple[float, float]]] = {100: [], 1000: []}
    with TemporaryDirectory() as name:
        database = open_database(sqlite_url(seed := Path(name, "seed")))
        signed_lot(database)
        database.close()
        databases = {records: grown(seed, Path(name, str(records)), records) for records in times}
        seconds(databases[100], Path(name, "first"), 100)  # it loads the libraries, which would flatter the ratio
        for turn in range(ROUNDS):  # by turns, so that a busy moment falls on both alike
            for records, database in databases.items():
                times[records].append(seconds(database, Path(name, f"{records}-{turn}"), records))
        for database in databases.values():
            database.close()
    took = {records: [median(each) for each in zip(*runs, strict=True)] for records, runs in times.items()}
    for records, (clock_s, cpu_s) in took.items():
        print(f"{records:5} records: {clock_s:.2f} s by the clock, {cpu_s:.2f} s of CPU")
    clock, cpu = (large / small for large, small in zip(took[1000], took[100], strict=True))
    print(f"Ratio: {clock:.1f} by the clock, {cpu:.1f} of CPU; the target is at most {MOST_RATIO}.")
    return int(cpu > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
