"""Every table, for the migrations to be compared with."""

from qa.site import attachments, audit, installation
from qa.site.inspections import tables
from qa.site.tables import Table

# The other subjects' tables come with these.
MODULES_WITH_TABLES = (attachments, audit, installation, tables)
METADATA = Table.metadata
