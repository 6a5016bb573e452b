"""Where an installation keeps its data, and what its first start creates."""

import hmac
import os
import secrets
from pathlib import Path

from platformdirs import user_data_path
from sqlalchemy import URL
from sqlalchemy.orm import Mapped, mapped_column

from qa.site.audit import INSTALLATION_CHAIN, action
from qa.site.database import Database
from qa.site.inspections.judging import judge_outdated
from qa.site.tables import SECRET, Table

DATABASE_FILE = "siteqa.sqlite3"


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
    if not path.exists():
        path.touch(mode=0o600)  # it holds password hashes and the secret key
    return URL.create("sqlite", database=str(path)).render_as_string()


def database_url() -> str:
    return os.environ.get("SITEQA_DATABASE_URL") or sqlite_url(data_folder())


def open_database(url: str | None = None) -> Database:
    """Create or migrate the database of SITEQA_DATABASE_URL, or else the one in the data folder."""
    database = Database(url or database_url())
    database.migrate()
    judge_outdated(database)
    return database


def secret_key(database: Database) -> str:
    """The key that signs sessions, made on first use."""
    with action(database, "installation.create_key", None) as act:
        act.enter(INSTALLATION_CHAIN)
        secret = act.session.get(Secret, "session") or Secret(name="session", value=secrets.token_hex(32))
        act.session.add(secret)
    return secret.value


def setup_code(key: str) -> str:
    """Shown only where the server runs, so that a passer-by on the network cannot become the first administrator."""
    return hmac.new(key.encode(), b"setup", "sha256").hexdigest()[:16]
