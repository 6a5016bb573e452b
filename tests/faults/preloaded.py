"""What the parent of all forked processes loads once. It opens no database and starts no thread."""

import gc
from importlib import import_module

from sqlalchemy.orm import configure_mappers

from qa.checks import all_checks
from qa.records.font import font_name
from qa.resources import modules_of

for name in (
    *("qa.cli.server", "qa.records.rendering", "qa.records.signing.pades", "qa.records.signing.verifying"),
    *("sqlalchemy.dialects.postgresql", "sqlalchemy.dialects.sqlite", "psycopg", "tests.faults.processes"),
):
    import_module(name)
for package in ("qa.web.api", "qa.web.pages"):
    list(modules_of(package))
all_checks()
configure_mappers()
font_name()
gc.freeze()
