from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from qa.site.database import newest_revision
from qa.site.errors import SiteError
from qa.site.installation import open_database, secret_key, sqlite_url
from qa.site.schema import METADATA


def test_the_migrations_build_the_declared_tables(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), METADATA) == []
        assert MigrationContext.configure(connection).get_current_revision() == newest_revision()


def test_sqlite_is_durable(tmp_path):
    with open_database(sqlite_url(tmp_path / "a 100% odd?name")).engine.connect() as connection:
        pragmas = [
            connection.exec_driver_sql(f"PRAGMA {name}").scalar()
            for name in ("journal_mode", "synchronous", "foreign_keys")
        ]
        file = connection.exec_driver_sql("PRAGMA database_list").first()[2]
    assert pragmas == ["wal", 2, 1]
    assert "a 100% odd?name" in file


def test_each_installation_makes_one_key_of_its_own(database, tmp_path):
    with ThreadPoolExecutor(4) as pool:
        keys = set(pool.map(secret_key, [database] * 4))
    assert len(keys) == 1
    assert secret_key(open_database(sqlite_url(tmp_path / "other"))) not in keys


def test_a_database_from_a_newer_release_is_refused(database):
    with database.writer.begin() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(SiteError, match="newer"):
        database.migrate()
