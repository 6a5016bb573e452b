"""The connection to SQLite or PostgreSQL, and its schema."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, create_engine, event, func, make_url, select
from sqlalchemy.orm import Session

from qa.checks.text import Text
from qa.resources import bundled_folder
from qa.site.errors import SiteError

_SCHEMA_LOCK = -1


class Database:
    def __init__(self, url: str) -> None:
        parsed = make_url(url)
        if parsed.drivername in ("postgres", "postgresql"):
            parsed = parsed.set(drivername="postgresql+psycopg")
        is_sqlite = parsed.get_backend_name() == "sqlite"
        self.engine = create_engine(parsed, pool_size=16, pool_pre_ping=not is_sqlite, hide_parameters=True)
        if is_sqlite:
            event.listen(self.engine, "connect", _configure_sqlite)
            event.listen(self.engine, "begin", _begin_sqlite)
        # A reader sees one moment throughout; a writer sees all that was committed before it got its lock.
        self._reader = self.engine if is_sqlite else self.engine.execution_options(isolation_level="REPEATABLE READ")
        self.writer = self.engine.execution_options(writes=True)

    @contextmanager
    def read(self) -> Iterator[Session]:
        """A session that commits nothing. Changes go through `audit.action`."""
        with Session(self._reader, autoflush=False) as session:
            yield session

    def migrate(self) -> None:
        from alembic import command
        from alembic.config import Config
        from alembic.runtime.migration import MigrationContext
        from alembic.script import ScriptDirectory

        config = Config()
        config.set_main_option("script_location", str(bundled_folder("migrations")).replace("%", "%%"))
        known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
        with self.writer.begin() as connection:
            lock(connection, _SCHEMA_LOCK)
            if MigrationContext.configure(connection).get_current_revision() not in (None, *known):
                raise SiteError(
                    Text(
                        "The database is from a newer SiteQA; upgrade this one.",
                        "数据库来自更新版本的 SiteQA，请先升级。",
                    )
                )
            config.attributes["connection"] = connection
            command.upgrade(config, "head")

    def ping(self) -> None:
        with self.read() as session:
            session.execute(select(1))

    def close(self) -> None:
        self.engine.dispose()


def lock(connection: Connection, key: int) -> None:
    """Until the transaction ends. A writer on SQLite has had the whole database since it began."""
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(key)))


def _configure_sqlite(connection: sqlite3.Connection, _: object) -> None:
    connection.isolation_level = None  # so that transactions begin where `_begin_sqlite` says
    for pragma in ("busy_timeout = 30000", "journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {pragma}")


def _begin_sqlite(connection: Connection) -> None:
    # A writer that began as a reader could not wait for its turn, and would fail at once.
    connection.exec_driver_sql("BEGIN IMMEDIATE" if connection.get_execution_options().get("writes") else "BEGIN")
