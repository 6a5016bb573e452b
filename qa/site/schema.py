"""Every table, for the migrations to be compared with."""

from qa.resources import modules_of
from qa.site.tables import Table

MODULES_WITH_TABLES = modules_of("qa.site")
METADATA = Table.metadata
