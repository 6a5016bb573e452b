"""What the parent of all forked processes loads once. It keeps no database open and starts no thread."""

import gc
from contextlib import closing
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from argon2 import PasswordHasher

from qa.site import accounts
from qa.site.imports.committing import import_files
from qa.site.imports.order import Order
from qa.site.installation import open_database, sqlite_url
from qa.web import create_app
from tests.support import shortcuts
from tests.support.imports import cores
from tests.support.signing import signed
from tests.support.site import Site

for name in (
    *("qa.cli.server", "qa.records.signing.verifying"),
    *("sqlalchemy.dialects.postgresql", "sqlalchemy.dialects.sqlite", "psycopg", "tests.faults.processes"),
):
    import_module(name)
for shortcut in (shortcuts.share_compiled_sql, shortcuts.share_compiled_routes, shortcuts.describe_the_api_on_demand):
    shortcut(pytest.MonkeyPatch())
with TemporaryDirectory() as folder, closing(open_database(sqlite_url(Path(folder)))) as database:
    # Each of these takes several times as long the first time.
    accounts.HASHER = PasswordHasher(time_cost=1, memory_cost=8, parallelism=1)
    create_app(database)
    site = Site(database)
    inspection = site.open()
    site.cores(inspection, 16)
    import_files(database, site.manager, site.project.id, Order(inspection), [("a.csv", cores(*[17] * 4).encode())])
    signed(site, "inspection-report", inspection)
gc.freeze()
gc.disable()  # none of its children lives long
