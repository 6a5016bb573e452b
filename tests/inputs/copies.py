"""A test's own copy of the marked site, with its manager logged in, which it can put back as it was."""

import sqlite3
from contextlib import closing
from copy import deepcopy

from qa.site.backups import restore
from qa.site.schema import METADATA
from qa.web import create_app
from tests.inputs.marked_site import MANAGER
from tests.web.conftest import Visitor


class Copy:
    def __init__(self, database, built):
        self.database, self.ids, self.marks = database, built.ids, deepcopy(built.marks)
        if database.file:
            _copy_file(built.file, database.file)
        else:
            restore(database, built.file)
        self.app = create_app(database)
        self.visitor = Visitor(self.app, database, MANAGER)
        self._session = self.visitor.client.get_cookie("siteqa_session").value
        if database.file:
            _copy_file(database.file, database.file.with_suffix(".kept"))
        else:
            self._keep_postgresql()

    def rewind(self):
        self.visitor.client.set_cookie("siteqa_session", self._session)
        if file := self.database.file:
            _copy_file(file.with_suffix(".kept"), file)
        else:
            with self.database.engine.begin() as connection:
                connection.exec_driver_sql("SELECT kept.rewind()")

    def _keep_postgresql(self):
        """Only the rows that were written since go back, which is many times quicker than a new database."""
        with self.database.engine.begin() as connection:
            run = connection.exec_driver_sql
            run("CREATE SCHEMA kept")
            kept_at, steps = run("SELECT txid_current()").scalar(), []
            for name, table in METADATA.tables.items():
                key = ", ".join(table.primary_key.columns.keys())
                run(f"CREATE TABLE kept.{name} AS TABLE {name}")
                steps.append(f"DELETE FROM {name} WHERE xmin::text::bigint > {kept_at};")
                steps.append(
                    f"INSERT INTO {name} SELECT * FROM kept.{name} WHERE ({key}) NOT IN (SELECT {key} FROM {name});"
                )
            run(
                "CREATE FUNCTION kept.rewind() RETURNS void LANGUAGE plpgsql"
                f" SET session_replication_role = replica AS $$ BEGIN {' '.join(steps)} END $$"
            )


def _copy_file(source, target):
    with closing(sqlite3.connect(source)) as read, closing(sqlite3.connect(target)) as written:
        written.execute("PRAGMA synchronous = OFF")
        read.backup(written)
