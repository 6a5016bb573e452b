import gc
import re
import shutil
from collections import defaultdict
from uuid import uuid4
from zlib import crc32

import psycopg
import pytest
from argon2 import PasswordHasher
from hypothesis import settings

from qa.site import accounts
from qa.site.database import Database
from qa.site.installation import open_database, sqlite_url
from tests.support import postgres, shortcuts
from tests.support.site import Site

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


# What locks, numbers, copies or migrates differs between the databases, so it always runs on both.
_ALWAYS_BOTH = re.compile("at_once|parallel|no_gap|test_schema|test_audit|test_integrity|test_backups|test_faults")


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="Run every test on each database, screen size and install.")


def pytest_collection_modifyitems(config, items):
    """Without --all, a test takes one database, screen size or way of installing, which its name picks."""
    twins = defaultdict(list)
    for item in () if config.getoption("--all") else items:
        if hasattr(item, "callspec") and not _ALWAYS_BOTH.search(item.nodeid):
            twins[
                re.sub(r"\b(sqlite|postgresql|tablet|phone|from_wheel|from_git)\b(?=[^:]*\]$)", "", item.nodeid)
            ].append(item)
    spare = {
        item for name, alike in twins.items() for item in alike if item is not alike[crc32(name.encode()) % len(alike)]
    }
    config.hook.pytest_deselected(items=[item for item in items if item in spare])
    items[:] = [item for item in items if item not in spare]


def pytest_terminal_summary(terminalreporter):
    for report in terminalreporter.stats.get("skipped", []):
        terminalreporter.write_line(f"SKIPPED {report.nodeid}: {report.longrepr[2].removeprefix('Skipped: ')}")


@pytest.fixture(autouse=True, scope="session")
def _less_overhead(tmp_path_factory):
    gc.freeze()
    gc.set_threshold(50_000)
    with pytest.MonkeyPatch.context() as patch:
        shortcuts.share_compiled_sql(patch)
        shortcuts.share_compiled_routes(patch)
        shortcuts.share_compiled_templates(patch, tmp_path_factory.mktemp("templates"))
        yield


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


def new_postgres_database(cluster_url, template="template1"):
    name = f"test_{uuid4().hex}"
    with psycopg.connect(f"{cluster_url}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
    return f"{cluster_url}/{name}"


@pytest.fixture(scope="session")
def migrated_sqlite(tmp_path_factory):
    """Migrated once and copied for each test, which is several times quicker."""
    folder = tmp_path_factory.mktemp("migrated")
    open_database(sqlite_url(folder)).close()
    return folder


@pytest.fixture(scope="session")
def migrated_postgres(postgres_url):
    url = new_postgres_database(postgres_url)
    open_database(url).close()
    return url


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    """A test that needs one kind only is marked `tests.support.site.on_sqlite`."""
    if request.param == "postgresql":
        return new_postgres_database(*request.getfixturevalue("migrated_postgres").rsplit("/", 1))
    shutil.copytree(request.getfixturevalue("migrated_sqlite"), tmp_path / "data", dirs_exist_ok=True)
    return sqlite_url(tmp_path / "data")


@pytest.fixture
def database(database_url):
    opened = Database(database_url)
    yield opened
    opened.close()


@pytest.fixture
def site(database):
    return Site(database)
