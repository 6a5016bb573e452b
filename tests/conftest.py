import gc
import re
import shutil
from collections import defaultdict
from contextlib import closing
from datetime import datetime
from uuid import uuid4
from zlib import crc32

import psycopg
import pytest
from argon2 import PasswordHasher
from hypothesis import settings
from playwright.sync_api import sync_playwright
from sqlalchemy import make_url

from qa.site import accounts, tables
from qa.site.database import Database
from qa.site.installation import open_database, sqlite_url
from qa.web import create_app
from tests.site.works import Works
from tests.support import postgres, shortcuts
from tests.support.server import serving_here
from tests.support.site import Site

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


# What locks, numbers, copies or migrates differs between the databases, so it always runs on both.
_ALWAYS_BOTH = re.compile(
    "at_once|parallel|either_database|no_gap|test_schema|test_audit|test_integrity|test_backups|test_faults"
)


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
    """No test waits for full-strength password hashes, or for what an earlier one has compiled."""
    gc.freeze()
    gc.set_threshold(50_000)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(accounts, "HASHER", PasswordHasher(time_cost=1, memory_cost=8, parallelism=1))
        shortcuts.share_compiled_sql(patch)
        shortcuts.share_compiled_routes(patch)
        shortcuts.share_compiled_templates(patch, tmp_path_factory.mktemp("templates"))
        shortcuts.describe_the_api_on_demand(patch)
        yield


@pytest.fixture(autouse=True)
def _own_settings(monkeypatch, tmp_path):
    """No test reaches the data of whoever runs it."""
    monkeypatch.setenv("SITEQA_DATA", str(tmp_path / "data"))
    monkeypatch.delenv("SITEQA_DATABASE_URL", raising=False)
    monkeypatch.delenv("SITEQA_FONT", raising=False)


@pytest.fixture(scope="session")
def postgres_url():
    with postgres.cluster("autovacuum=off") as url:  # which would go round every test's database
        yield url


def new_postgres_database(cluster_url, template="template1"):
    name = f"test_{uuid4().hex}"
    with psycopg.connect(f"{cluster_url}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
    return f"{cluster_url}/{name}"


class Originals:
    """A migrated database, and one that holds a `Site`. Each test gets a copy, which is several times quicker."""

    def __init__(self, empty_url, copy):
        open_database(empty_url).close()
        self.empty_url, self.site_url, self.copy = empty_url, copy(empty_url), copy
        with closing(Database(self.site_url)) as database:
            self.site = Site(database)


@pytest.fixture(scope="session")
def sqlite_originals(tmp_path_factory):
    def copy(url, folder=None):
        copy_url = sqlite_url(folder or tmp_path_factory.mktemp("site"))
        shutil.copyfile(make_url(url).database, make_url(copy_url).database)
        return copy_url

    return Originals(sqlite_url(tmp_path_factory.mktemp("empty")), copy)


@pytest.fixture(scope="session")
def postgresql_originals(postgres_url):
    def copy(url, folder=None):
        return new_postgres_database(postgres_url, make_url(url).database)

    return Originals(new_postgres_database(postgres_url), copy)


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    """A test that needs one kind only is marked `tests.support.site.on_sqlite`."""
    originals = request.getfixturevalue(f"{request.param}_originals")
    original_url = originals.site_url if "site" in request.fixturenames else originals.empty_url
    return originals.copy(original_url, tmp_path / "data")


@pytest.fixture
def database(database_url):
    opened = Database(database_url)
    yield opened
    opened.close()


@pytest.fixture
def site(database, request):
    return request.getfixturevalue(f"{database.engine.name}_originals").site.copied_to(database)


@pytest.fixture
def works(site):
    return Works(site)


@pytest.fixture
def address(database):
    with serving_here(create_app(database)) as port:
        yield f"http://127.0.0.1:{port}"


@pytest.fixture
def set_clock(monkeypatch):
    """The clock runs on from the moment that it is set to."""

    def set_to(moment):
        shift = datetime.fromisoformat(moment) - datetime.now().astimezone()

        class Shifted(datetime):
            @classmethod
            def now(cls, tz=None):
                return datetime.now(tz) + shift

        monkeypatch.setattr(tables, "datetime", Shifted)

    return set_to


@pytest.fixture(scope="module")
def playwright():
    """Not for the whole session: while it lasts, this thread has a running event loop."""
    with sync_playwright() as driver:
        yield driver
