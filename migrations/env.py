"""Runs the migrations on the connection that `Database.migrate` hands over, or on the configured database."""

import os

from alembic import context
from sqlalchemy import Connection

from qa.site.database import Database
from qa.site.schema import METADATA


def run(connection: Connection) -> None:
    context.configure(connection=connection, target_metadata=METADATA, render_as_batch=True, transactional_ddl=True)
    context.run_migrations()


if "connection" in context.config.attributes:
    run(context.config.attributes["connection"])
else:  # the alembic command, while a migration is being written
    with Database(os.environ["SITEQA_DATABASE_URL"]).writer.begin() as own_connection:
        run(own_connection)
