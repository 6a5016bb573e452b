"""Backups. Whatever the database, a backup is one SQLite file that holds all of it, keys and attachments included."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import JSON, URL, Connection, LargeBinary, Table, Text, bindparam, cast, func, or_, select

from qa.checks import text
from qa.checks.errors import InputError
from qa.site import schema
from qa.site.accounts import User
from qa.site.database import SCHEMA_LOCK, Database, lock, newest_revision, revision_of, whole_or_absent
from qa.site.outages import Outage, outage_of
from qa.site.projects import Project

_ROWS_AT_ONCE, _FILES_AT_ONCE = 2000, 4


def _refusal(problem: str) -> InputError:
    return InputError(text.Text.of(problem))


def _at(path: Path) -> Database:
    return Database(URL.create("sqlite", database=str(path)).render_as_string())


def back_up(database: Database, path: Path) -> None:
    """As of one moment, while people work. It changes nothing, so a server of an older release may be running."""
    if path.exists():
        raise _refusal(f"{path} exists already, and a backup overwrites nothing")
    with database.read() as session:
        revision = revision_of(session.connection())
        if revision is None:
            raise _refusal("this database is empty (see SITEQA_DATA and SITEQA_DATABASE_URL)")
        if database.file:
            return _copy_file(database, path)
        if revision != newest_revision():
            raise _refusal("the database is from an older SiteQA: back it up with that release, or with pg_dump")
        with whole_or_absent(path) as draft, _at_head(draft.with_name("rows")) as rows:
            with rows.writer.begin() as connection:
                _copy_rows(session.connection(), connection)
            rows.copy_file(draft)
    return None


def _copy_file(database: Database, path: Path) -> None:
    """SQLite copies a damaged page like any other, and such a backup must not quietly replace the last good one."""
    database.copy_file(path)
    if not _is_whole(path):
        raise _refusal(f"the database is damaged. {path} is a copy of it that cannot be restored: keep older backups")


def _is_whole(path: Path) -> bool:
    try:
        with closing(sqlite3.connect(path)) as connection:
            has_schema = connection.execute("SELECT 1 FROM sqlite_master WHERE name = 'alembic_version'").fetchone()
            return bool(has_schema) and connection.execute("PRAGMA integrity_check").fetchone() == ("ok",)
    except sqlite3.DatabaseError as error:
        if outage_of(error) not in (None, Outage.DAMAGED):  # which says nothing about the file
            raise
        return False


def restore(database: Database, path: Path) -> None:
    """All of it or nothing, into a database that has no user and no project yet. An older backup is migrated."""
    with _opened(path) as backup, backup.read() as source:
        with database.read() as session:  # before migrating, so that a refusal changes nothing
            if revision_of(session.connection()):
                _refuse_data(session.connection())
        database.migrate()
        with database.writer.begin() as target:
            lock(target, SCHEMA_LOCK)
            _refuse_data(target)
            for table in reversed(schema.METADATA.sorted_tables):  # what a first start has made
                target.execute(table.delete())
            _copy_rows(source.connection(), target)


def _refuse_data(connection: Connection) -> None:
    if any(connection.scalar(select(table.id).limit(1)) for table in (User, Project)):
        raise _refusal("this database holds data, which a restore never overwrites; name an empty one")


@contextmanager
def _at_head(path: Path) -> Iterator[Database]:
    with closing(_at(path)) as database:
        database.migrate()
        yield database


@contextmanager
def _opened(path: Path) -> Iterator[Database]:
    """A copy, so that the backup itself stays as it is."""
    if (log := Path(f"{path.resolve()}-wal")).exists() and log.stat().st_size:
        raise _refusal(f"{path} is a database whose latest work is in {log.name}: run `siteqa backup` on it first")
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copyfile(path, Path(folder, "backup")))
        if not _is_whole(copy):
            raise _refusal(f"{path} is not a whole SiteQA backup")
        with _at_head(copy) as database:
            yield database


def _copy_rows(source: Connection, target: Connection) -> None:
    for table in schema.METADATA.sorted_tables:
        _copy_table(source, target, table)
        if (counted := table.autoincrement_column) is not None and target.dialect.name == "postgresql":
            sequence = func.pg_get_serial_sequence(table.name, counted.name)
            target.execute(select(func.setval(sequence, func.coalesce(func.max(counted), 0) + 1, False)))


def _copy_table(source: Connection, target: Connection, table: Table) -> None:
    # A row may name a later one of its own table, so those links are made last.
    links = [key.parent for key in table.foreign_keys if key.column.table is table]
    read: list[Any] = []
    written: dict[str, Any] = {}
    for column in (each for each in table.columns if each.name not in [link.name for link in links]):
        if isinstance(column.type, JSON):  # as text, so that no figure, key order or null changes on the way
            read.append(cast(column, Text).label(column.name))
            as_text = bindparam(column.name, type_=Text)
            written[column.name] = cast(as_text, JSON) if target.dialect.name == "postgresql" else as_text
        else:
            read.append(column)
            written[column.name] = bindparam(column.name, type_=column.type)
    has_files = any(isinstance(column.type, LargeBinary) for column in table.columns)
    chosen = select(*read).order_by(*table.primary_key)
    rows = source.execute(chosen.execution_options(yield_per=_FILES_AT_ONCE if has_files else _ROWS_AT_ONCE))
    for part in rows.mappings().partitions():
        target.execute(table.insert().values(written), [dict(row) for row in part])
    if links:
        [key] = table.primary_key
        for row_id, *linked in source.execute(select(key, *links).where(or_(*(each.is_not(None) for each in links)))):
            target.execute(table.update().where(key == row_id).values(dict(zip(links, linked, strict=True))))
