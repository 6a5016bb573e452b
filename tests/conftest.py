from uuid import uuid4

import psycopg
import pytest
from argon2 import PasswordHasher
from hypothesis import settings

from qa.site import accounts
from qa.site.installation import open_database, sqlite_url
from tests.support import postgres
from tests.support.site import Site

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_terminal_summary(terminalreporter):
    for report in terminalreporter.stats.get("skipped", []):
        terminalreporter.write_line(f"SKIPPED {report.nodeid}: {report.longrepr[2].removeprefix('Skipped: ')}")


@pytest.fixture(autouse=True)
def _own_settings(monkeypatch, tmp_path):
    """No test reaches the data of whoever runs it, or waits for full-strength password hashes."""
    monkeypatch.setenv("SITEQA_DATA", str(tmp_path / "data"))
    monkeypatch.delenv("SITEQA_DATABASE_URL", raising=False)
    monkeypatch.delenv("SITEQA_FONT", raising=False)
    monkeypatch.setattr(accounts, "HASHER", PasswordHasher(time_cost=1, memory_cost=8, parallelism=1))


@pytest.fixture(scope="session")
def postgres_url():
    with postgres.cluster() as url:
        yield url


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    if request.param == "sqlite":
        return sqlite_url(tmp_path / "data")
    url, name = request.getfixturevalue("postgres_url"), f"test_{uuid4().hex}"
    with psycopg.connect(f"{url}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    return f"{url}/{name}"


@pytest.fixture
def database(database_url):
    opened = open_database(database_url)
    yield opened
    opened.close()


@pytest.fixture
def site(database):
    return Site(database)
