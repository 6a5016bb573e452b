"""What a release stored opens whole in this one, and work goes on in it."""

import sqlite3
from contextlib import closing
from uuid import uuid4

import pytest
from sqlalchemy import select

from qa.records.signing.approving import sign_record
from qa.records.signing.signers import unlock
from qa.records.signing.verifying import verify_code, verify_installation
from qa.site import accounts
from qa.site.backups import back_up, restore
from qa.site.database import newest_revision
from qa.site.inspections.tables import Inspection
from qa.site.installation import connect, open_database
from qa.site.schema import METADATA
from qa.web import create_app
from tests.conftest import new_postgres_database
from tests.operation.stored_releases import stored_revisions, unpack


def rows_in(path, columns):
    with closing(sqlite3.connect(path)) as connection:
        return {
            table: set(connection.execute(f"SELECT {', '.join(f'[{each}]' for each in names)} FROM {table}"))
            for table, names in columns.items()
        }


def columns_in(path):
    with closing(sqlite3.connect(path)) as connection:
        tables = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table' AND name != 'alembic_version'")
        named = "SELECT name FROM pragma_table_info(?)"
        return {table: [name for (name,) in connection.execute(named, [table])] for (table,) in tables.fetchall()}


def test_the_newest_schema_has_a_stored_database_with_a_row_in_every_table(tmp_path):
    unpack(newest_revision(), file := tmp_path / "stored")
    empty = {table for table, rows in rows_in(file, columns_in(file)).items() if not rows}
    scratch = {each.class_.__tablename__ for each in Inspection.registry.mappers if not each.class_.audited}
    assert set(columns_in(file)) == set(METADATA.tables)
    assert empty <= scratch


@pytest.mark.parametrize("revision", stored_revisions())
@pytest.mark.parametrize("way", ["upgraded in place", "restored into PostgreSQL"])
def test_a_stored_database_opens_whole(revision, way, tmp_path, request):
    known = unpack(revision, file := tmp_path / "stored")
    columns = columns_in(file)
    stored = rows_in(file, columns)
    is_in_place = way == "upgraded in place"
    url = f"sqlite:///{file}" if is_in_place else new_postgres_database(request.getfixturevalue("postgres_url"))
    with closing(connect(url)) as database:
        database.migrate() if is_in_place else restore(database, file)
        back_up(database, tmp_path / "now")
    assert rows_in(tmp_path / "now", columns) == stored

    with closing(open_database(url)) as database:
        assert {code: verify_code(database, code).state for code in known["record_states"]} == known["record_states"]
        assert accounts.user_with_password(database, known["manager"], known["password"])
        client = create_app(database).test_client()
        client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {known['token']}"
        with database.read() as session:
            listed = dict(session.execute(select(Inspection.id, Inspection.verdict)).all())
        shown = {each: client.get(f"/api/v1/inspections/{each}").json for each in listed}
        assert {each: reply["result"]["verdict"] for each, reply in shown.items()} == listed
        assert sum(len(reply["readings"]) for reply in shown.values()) == len(stored["readings"])

        one_short = f"/api/v1/inspections/{known['one_core_short']}"
        assert client.put(f"{one_short}/readings/{uuid4()}", json={"values": {"thickness_mm": 17}}).status_code == 201
        assert client.get(one_short).json["verdict"] == "pass"
        approver = accounts.user_with_password(database, known["awaiting_record"]["signer"], known["password"])
        record = sign_record(database, unlock(database, approver, known["password"]), known["awaiting_record"]["id"])
        assert verify_code(database, record.code).state == "genuine"
        assert verify_installation(database)[0].faults == []
