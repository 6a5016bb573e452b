"""Every table, for the migrations to be compared with."""

from qa.site import audit, documents, installation, samples
from qa.site.inspections import tables
from qa.site.tables import Table

# The other subjects' tables come with these.
MODULES_WITH_TABLES = (audit, documents, installation, samples, tables)
METADATA = Table.metadata
