"""Where an installation keeps its data, and what its first start creates."""

import hmac
import logging
import os
import secrets
import time
from pathlib import Path
from typing import Any

from platformdirs import user_data_path
from sqlalchemy import URL, event, make_url
from sqlalchemy.exc import ArgumentError
from sqlalchemy.orm import Mapped, mapped_column

from qa.site.audit import INSTALLATION_CHAIN, action
from qa.site.database import Database, newest_revision, revision_of
from qa.site.inspections.judging import judge_outdated
from qa.site.outages import Outage, cause_of, outage_of
from qa.site.tables import SECRET, Table
from qa.site.timeouts import limit_waits

DATABASE_FILE = "siteqa.sqlite3"
_LONGEST_MIGRATION_S, _RETRY_AFTER_S = 600, 0.25
_BAD_URL = "expected postgresql://USER:PASSWORD@HOST/NAME or sqlite:///FILE, with any @ in a password written %40"


class Secret(Table):
    """In the database, so that every server of an installation has the same."""

    __tablename__ = "secrets"
    append_only = True

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str] = mapped_column(info=SECRET)


def data_folder(default_name: str = "siteqa") -> Path:
    return Path(os.environ.get("SITEQA_DATA") or user_data_path(default_name, appauthor=False)).expanduser()


def sqlite_url(folder: Path) -> str:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    path = folder.resolve() / DATABASE_FILE
    _create_private(path)
    return URL.create("sqlite", database=str(path)).render_as_string()


def _create_private(path: Path) -> None:
    if not path.exists():
        path.touch(mode=0o600)  # it holds password hashes and the secret key


def database_url() -> str:
    return os.environ.get("SITEQA_DATABASE_URL") or sqlite_url(data_folder())


def connect(url: str | None = None) -> Database:
    """To the database as it is, with no migration."""
    url = url or database_url()
    try:
        parsed = make_url(url)
    except (ArgumentError, ValueError):  # whose text may hold the password
        raise ValueError(_BAD_URL) from None
    is_postgresql = parsed.get_backend_name() in ("postgres", "postgresql")
    if "@" in f"{parsed.host}{parsed.database}" if is_postgresql else parsed.get_backend_name() != "sqlite":
        raise ValueError(_BAD_URL)
    database = Database(url)
    if database.file:
        _create_private(database.file)
    if is_postgresql:  # before SQLAlchemy's own first query, which another encoding breaks
        event.listen(database.engine, "connect", _require_utf8, insert=True)
    limit_waits(database.engine)
    return database


def _require_utf8(connection: Any, _record: object) -> None:
    if (encoding := connection.info.parameter_status("server_encoding")) != "UTF8":
        raise ValueError(f"its encoding is {encoding}; create it with --encoding UTF8 --template template0")


def open_database(url: str | None = None) -> Database:
    """Create or migrate the database of SITEQA_DATABASE_URL, or else the one in the data folder."""
    database = connect(url)
    _bring_up_to_date(database)
    judge_outdated(database)
    return database


def _bring_up_to_date(database: Database) -> None:
    """Another server's migration may outlast a wait for its lock, and SQLite does not wait to put a new file in WAL."""
    deadline_s = time.monotonic() + _LONGEST_MIGRATION_S
    while True:
        try:
            with database.read() as session:  # so that an ordinary start waits for no writer
                is_current = revision_of(session.connection()) == newest_revision()
            if not is_current:
                database.migrate()
            return
        except Exception as error:
            if outage_of(error) is not Outage.BUSY or time.monotonic() > deadline_s:
                raise
            logging.getLogger("siteqa").warning("Waiting for the database: %s", cause_of(error))
            time.sleep(_RETRY_AFTER_S)


def secret_key(database: Database) -> str:
    """The key that signs sessions, made on first use."""
    with database.read() as session:
        if stored := session.get(Secret, "session"):
            return stored.value
    with action(database, "installation.create_key", None) as act:
        act.enter(INSTALLATION_CHAIN)
        secret = act.session.get(Secret, "session") or Secret(name="session", value=secrets.token_hex(32))
        act.session.add(secret)
    return secret.value


def setup_code(key: str) -> str:
    """Shown only where the server runs, so that a passer-by on the network cannot become the first administrator."""
    return hmac.new(key.encode(), b"setup", "sha256").hexdigest()[:16]
