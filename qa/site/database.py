"""The connection to SQLite or PostgreSQL, and its schema."""

import os
import sqlite3
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, create_engine, event, func, inspect, make_url, select
from sqlalchemy.orm import Session

from qa.checks.text import Text
from qa.resources import bundled_folder
from qa.site.errors import SiteError
from qa.site.prepared import Prepared
from qa.site.tables import encode_json, now

SCHEMA_LOCK = -1
_LONGEST_TURN_S = 5


class Database:
    def __init__(self, url: str) -> None:
        parsed = make_url(url)
        if parsed.drivername in ("postgres", "postgresql"):
            parsed = parsed.set(drivername="postgresql+psycopg")
        self.is_sqlite = is_sqlite = parsed.get_backend_name() == "sqlite"
        self.engine = create_engine(
            parsed,
            pool_size=16,
            pool_use_lifo=is_sqlite,
            pool_pre_ping=not is_sqlite,
            hide_parameters=True,
            json_serializer=encode_json,
        )
        if is_sqlite:
            event.listen(self.engine, "connect", _configure_sqlite)
            event.listen(self.engine, "begin", _begin_sqlite)
        # A reader sees one moment throughout; a writer sees all that was committed before it got its lock.
        self._reader = self.engine if is_sqlite else self.engine.execution_options(isolation_level="REPEATABLE READ")
        self.writer = self.engine.execution_options(writes=True)
        self._turn = threading.Lock() if is_sqlite else None

    @contextmanager
    def read(self) -> Iterator[Session]:
        """A session that commits nothing. Changes go through `audit.action`."""
        with Session(self._reader, autoflush=False) as session:
            yield session

    @contextmanager
    def turn_to_write(self) -> Iterator[None]:
        """SQLite's writers wait by sleeping and trying again, so this process's queue up here. SQLite still decides."""
        has_turn = self._turn is not None and self._turn.acquire(timeout=_LONGEST_TURN_S)
        try:
            yield
        finally:
            if self._turn and has_turn:
                self._turn.release()

    def look_up(self, statement: Prepared, **parameters: object) -> Sequence[Sequence[Any]]:
        """One statement, which needs no transaction around it."""
        if not self.is_sqlite:
            with self.engine.connect() as connection:
                return statement.rows(connection, **parameters)
        with statement.wrapping_errors(), closing(self.engine.raw_connection()) as pooled:
            return statement.rows_from(pooled.driver_connection, parameters)

    def migrate(self) -> None:
        """Servers that start together wait for the first. An upgrade copies SQLite's file beforehand."""
        with self.writer.begin() as connection:
            lock(connection, SCHEMA_LOCK)
            current = revision_of(connection)
            if current == newest_revision():
                return
            if current and self.file:
                # Another connection still reads all that was committed, and this one keeps writers out.
                self.copy_file(self.file.with_name(f"{self.file.name}.schema-{current}.{now():%Y%m%d-%H%M%S}.bak"))
            _upgrade(connection)

    @property
    def file(self) -> Path | None:
        name = self.engine.url.database
        return Path(name) if self.is_sqlite and name and name != ":memory:" else None

    def copy_file(self, path: Path) -> None:
        """SQLite's database as of one moment, while others write."""
        with (
            whole_or_absent(path) as draft,
            closing(sqlite3.connect(self.file or "")) as source,
            closing(sqlite3.connect(draft)) as copy,
        ):
            source.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")  # so that it is one file

    def close(self) -> None:
        self.engine.dispose()


def _upgrade(connection: Connection) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(bundled_folder("migrations")).replace("%", "%%"))
    command.upgrade(config, "head")


def _revisions() -> list[str]:
    """Oldest first, by their files' names: Alembic is slow to load, and most starts have no use for it."""
    return sorted(path.name.partition("_")[0] for path in (bundled_folder("migrations") / "versions").glob("[0-9]*.py"))


def newest_revision() -> str:
    return _revisions()[-1]


def revision_of(connection: Connection) -> str | None:
    """None for a database with no schema. One from a newer release is refused."""
    has_schema = inspect(connection).has_table("alembic_version")
    current: str | None = (
        connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar() if has_schema else None
    )
    if current not in (None, *_revisions()):
        raise SiteError(
            Text("The database is from a newer SiteQA; upgrade this one.", "数据库来自更新版本的 SiteQA，请先升级。")
        )
    return current


@contextmanager
def whole_or_absent(path: Path) -> Iterator[Path]:
    """Yields a private file to write, which takes the name only once it is complete and on the disk."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".siteqa-") as folder:
        draft = Path(folder, "draft")
        draft.touch(mode=0o600)  # it will hold password hashes and keys
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        draft.replace(path)
    if os.name == "posix":  # where the name is the folder's to keep
        folder_fd = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder_fd)
        finally:
            os.close(folder_fd)


def lock(connection: Connection, key: int) -> None:
    """Until the transaction ends. A writer on SQLite has had the whole database since it began."""
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(key)))


def prefer_indexes(connection: Connection) -> None:
    """Until the transaction ends. PostgreSQL expects a spinning disk, and would read a table to join a few rows."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("SET LOCAL random_page_cost = 1")


def _configure_sqlite(connection: sqlite3.Connection, _: object) -> None:
    connection.isolation_level = None  # so that transactions begin where `_begin_sqlite` says
    for pragma in ("busy_timeout = 30000", "journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {pragma}")


def _begin_sqlite(connection: Connection) -> None:
    # A writer that began as a reader could not wait for its turn, and would fail at once.
    connection.exec_driver_sql("BEGIN IMMEDIATE" if connection.get_execution_options().get("writes") else "BEGIN")
