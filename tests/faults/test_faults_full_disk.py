"""The disk fills while people work, and room is made again.

A limit on the size of files stands for the disk: the system refuses the write itself, and no privilege is needed.
"""

import resource
import sqlite3
from contextlib import closing

import psycopg
import pytest

from tests.faults.crew import EVERYONE, TYPISTS, WRITERS
from tests.faults.processes import Command, wait_until
from tests.support.postgres import WAL_FILE_BYTES
from tests.support.site import on_sqlite

FULL = "The disk is full, or cannot be written to."
_FILL = """
    INSERT INTO audit_entries (chain, number, at, action, changes, previous_hash, hash)
    SELECT -1, number, now(), repeat('x', 200), '[]', '', '' FROM generate_series(1, 10000) AS number
"""


def assert_refused_but_readable(crew):
    for status, said in crew.refusals(EVERYONE):
        assert status == 507 and FULL in said
    assert [crew.get(path)[0] for path in ("/healthz", "/api/v1/inspections/1")] == [200, 200]
    crew.check()


def empty_the_log(database):
    with closing(sqlite3.connect(database.file, timeout=60)) as connection:
        assert connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone() == (0, 0, 0)


@on_sqlite
def test_sqlite_runs_out_of_room(crew):
    # Each time, the room ends somewhere within a commit.
    for on_duty, room_kb in ((TYPISTS, 300), (WRITERS, 350), (("importer",), 90), (("signers",), 500)):
        empty_the_log(crew.site.database)
        crew.server.change(largest_file=room_kb * 1000)
        assert {status for status, _ in crew.refusals(on_duty)} == {507}
        crew.check()
        crew.server.change(largest_file=resource.RLIM_INFINITY)
        crew.finish_jobs()

    crew.on_duty = ("drafter",)
    crew.catch("commit", "before")
    crew.server.change(largest_file=0)  # nor can the draft note its failure, nor the server log it
    crew.server.release()
    assert_refused_but_readable(crew)

    crew.server.change(largest_file=40_000)  # SQLite's index of its log takes 32 kB
    crew.server.kill()
    crew.server.start()
    assert_refused_but_readable(crew)

    crew.server.change(largest_file=resource.RLIM_INFINITY)
    crew.check_at_the_end()


def test_postgresql_runs_out_of_room(cluster, cluster_crew):
    crew = cluster_crew
    cluster.limit_files(WAL_FILE_BYTES)  # so its log can go on, while a table cannot grow
    with psycopg.connect(crew.url) as connection, pytest.raises(psycopg.Error, match="could not extend file"):
        connection.execute(_FILL)
    assert {status for status, _ in crew.refusals(EVERYONE - {"drafter"})} == {507}
    assert crew.get("/api/v1/inspections/1")[0] == 200
    crew.check()
    cluster.limit_files()
    crew.finish_jobs()

    crew.on_duty = TYPISTS
    crew.catch("reading", "before")
    cluster.limit_files(0)  # with no room for its log, PostgreSQL shuts down
    crew.server.release()
    crew.refusals(TYPISTS)
    wait_until(lambda: not cluster.is_running, "PostgreSQL to give up")
    cluster.start()
    crew.check()
    crew.check_at_the_end()


def test_a_backup_with_no_room_leaves_no_file(site, database_url, tmp_path):
    (folder := tmp_path / "backups").mkdir()
    backup = Command(database_url, tmp_path / "backup.log", "backup", str(folder / "copy"), largest_file=100_000)
    status, printed = backup.run()
    assert (status, printed.count("\n"), [*folder.iterdir()]) == (2, 1, []) and "cannot back up" in printed, printed
