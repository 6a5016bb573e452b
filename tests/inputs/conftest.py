"""The marked site is built and crawled once in a run. A test that changes it gets a copy."""

import fcntl
import os
import pickle
import shutil
from contextlib import closing
from functools import cache

import pytest
from argon2 import PasswordHasher

from qa.records.signing import pictures
from qa.site import accounts
from qa.site.installation import open_database, sqlite_url
from qa.web import create_app
from tests.inputs.copies import Copy
from tests.inputs.crawling import crawl_site
from tests.inputs.marked_site import MANAGER, MarkedSite
from tests.web.conftest import Visitor


@pytest.fixture(scope="session")
def is_thorough(request):
    return request.config.getoption("--all")


@pytest.fixture(scope="session")
def _once(tmp_path_factory):
    """Makes a thing in a folder of its own, by whichever of xdist's processes comes first."""
    own = tmp_path_factory.getbasetemp()
    shared = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "inputs"

    def once(name, make):
        (folder := shared / name).mkdir(parents=True, exist_ok=True)
        with (folder / "lock").open("w") as lock, pytest.MonkeyPatch.context() as patch:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not (kept := folder / "kept").exists():
                _spare_work(patch)
                kept.write_bytes(pickle.dumps(make(folder)))
            return pickle.loads(kept.read_bytes())

    return once


def _spare_work(patch):
    patch.setattr(accounts, "HASHER", PasswordHasher(time_cost=1, memory_cost=8, parallelism=1))
    patch.setattr(pictures, "_PIXELS_PER_PT", 0.1)  # no test here looks at them


@pytest.fixture(scope="session")
def built(_once):
    def build(folder):
        with closing(open_database(sqlite_url(folder))) as database:
            return MarkedSite(database).as_built()

    return _once("site", build)


@pytest.fixture(scope="session")
def crawled(_once, built, is_thorough):
    """By language."""

    def crawl(folder, language):
        shutil.copy(built.file, folder)
        with closing(open_database(sqlite_url(folder))) as database:
            app = create_app(database)
            return crawl_site(Visitor(app, database, MANAGER), Visitor(app, database), language, built.ids, is_thorough)

    return cache(lambda language: _once(language, lambda folder: crawl(folder, language)))


@pytest.fixture
def copy(built, database, monkeypatch):
    _spare_work(monkeypatch)
    return Copy(database, built)
