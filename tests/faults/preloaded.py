"""What the parent of all forked processes loads once. It keeps no database open and starts no thread."""

import gc
from contextlib import closing
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from qa.checks import all_checks
from qa.records.font import font_name
from qa.site.installation import open_database, sqlite_url
from qa.web import create_app
from tests.support import shortcuts

for name in (
    *("qa.cli.server", "qa.records.rendering", "qa.records.signing.pades", "qa.records.signing.verifying"),
    *("sqlalchemy.dialects.postgresql", "sqlalchemy.dialects.sqlite", "psycopg", "tests.faults.processes"),
):
    import_module(name)
for shortcut in (shortcuts.share_compiled_routes, shortcuts.describe_the_api_on_demand):
    shortcut(pytest.MonkeyPatch())
with TemporaryDirectory() as folder, closing(open_database(sqlite_url(Path(folder)))) as database:
    create_app(database)  # the first takes ten times as long as any other
all_checks()
font_name()
gc.freeze()
gc.disable()  # none of its children lives long
