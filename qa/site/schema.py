"""Every table, for the migrations to be compared with."""

from qa.site import audit, documents, installation, login_limits, samples
from qa.site.inspections import tables
from qa.site.tables import Table

# The other subjects' tables come with these.
MODULES_WITH_TABLES = (audit, documents, installation, login_limits, samples, tables)
METADATA = Table.metadata
