"""Changes made directly in the database are found, and named."""

import re
import sqlite3
from contextlib import closing
from datetime import datetime
from uuid import uuid4

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import insert, text

from qa.resources import bundled_folder
from qa.site import accounts
from qa.site.audit import AuditEntry, action
from qa.site.database import Database
from qa.site.history.finding import history_of
from qa.site.inspections.opening import amend_inspection
from qa.site.inspections.readings import add_reading
from qa.site.inspections.tables import Reading
from qa.site.installation import sqlite_url
from qa.site.integrity.replay import replay
from qa.site.projects import withdraw_role
from qa.site.tables import now
from tests.support.site import ECC, PASSWORD, on_sqlite


def faults(database, *statements):
    """After these statements, which are then undone."""
    with database.read() as session:
        for statement in statements:
            session.execute(text(statement))
        return "\n".join(replay(session).faults)


def tamper(database, statement):
    with database.writer.begin() as connection:
        connection.execute(text(statement))


def test_each_edit_addition_and_removal_is_named(site, works):
    database, inspection = site.database, site.open()
    first, second = site.cores(inspection, 16, 17)
    taken = datetime.fromisoformat("2026-03-05T10:00+08:00")
    add_reading(database, site.manager, inspection, uuid4(), {"thickness_mm": 18}, taken)
    works.void(inspection, first, {"thickness_mm": 16.5})
    works.revise(works.view(works.lot()).lot.members[0].id, layer_mm="20")
    withdraw_role(database, site.manager, site.project.id, {"name": "viewer", "role": "viewer"})
    accounts.change_password(database, site.users["lab"], PASSWORD, "another password", "")
    assert accounts.log_in(database, "lab", "wrong", "") is None
    assert faults(database) == ""

    last = history_of(database, site.manager, "project", site.project.id).events[0].number
    one, named = f"id = '{second.hex}'", f"reading {second} (no. 2 of inspection P1-0001) was"
    entry = f"chain = {site.project.id} AND number"
    copy = 'inspection_id, 9, 9, "values", recorded_by_id, taken_on, recorded_at'
    columns = copy.replace("9, 9", "number, position")
    for statement, said in (
        (
            f'UPDATE readings SET "values" = \'{{"thickness_mm": 19}}\' WHERE {one}',
            f'{named} edited: values {{"thickness_mm": 17}} became {{"thickness_mm": 19}}',
        ),
        (f"UPDATE readings SET recorded_by_id = 2 WHERE {one}", f"{named} edited: recorded_by_id 1 became 2"),
        (f"DELETE FROM readings WHERE {one}", f'{named} removed: it held {{"thickness_mm": 17}}'),
        (
            f"INSERT INTO readings (id, {columns}) SELECT '{(added := uuid4()).hex}', {copy} FROM readings WHERE {one}",
            f"reading {added} (no. 9 of inspection P1-0001) was added",
        ),
        ("DELETE FROM voids", f"row {first} of voids was removed"),
        ("UPDATE inspections SET verdict = 'pass' WHERE id = 1", 'row 1 of inspections was edited: verdict "incomp'),
        ("UPDATE users SET password_hash = 'x' WHERE name = 'lab'", "row 3 of users (lab) was edited: password_hash"),
        ("INSERT INTO project_roles VALUES (1, 7, 'supervisor')", "row 1/7/supervisor of project_roles was added"),
        (f"UPDATE audit_entries SET user_id = 2 WHERE {entry} = 8", "audit entry 8 of project P1 (reading.add) was ed"),
        (
            f"UPDATE audit_entries SET changes = '7' WHERE {entry} = 8",
            "audit entry 8 of project P1 (reading.add) was ed",
        ),
        (f"DELETE FROM audit_entries WHERE {entry} = 8", "audit entry 8 of project P1 was removed"),
        (f"DELETE FROM audit_entries WHERE {entry} = {last}", f"audit entry {last} of project P1 was removed"),
        (
            "INSERT INTO audit_entries (id, chain, number, at, action, changes, previous_hash, hash)"
            f" SELECT 999, chain, number + 1, at, action, '[]', hash, 'x' FROM audit_entries WHERE {entry} = {last}",
            f"audit entry {last + 1} of project P1 was added",
        ),
    ):
        assert said in faults(database, statement), statement


@on_sqlite
def test_later_work_covers_nothing_up(site):
    database, inspection = site.database, site.open()
    tamper(database, "UPDATE inspections SET own_params = replace(own_params, '15', '10')")
    site.cores(inspection, 12)
    amend_inspection(database, site.manager, inspection, ECC, {}, "back again")
    assert re.fullmatch(
        r'row 1 of inspections was edited \(own_params .*"15".* became .*"10".* entry 8 .*', faults(database)
    )

    tamper(database, "DELETE FROM audit_entries WHERE id = (SELECT max(id) FROM audit_entries)")
    site.cores(inspection, 13)
    assert "audit entry 9 of project P1 was removed" in faults(database)
    unreadable = faults(database, "UPDATE readings SET \"values\" = '{', taken_on = 'never'")
    assert "unreadable: '{'" in unreadable and "unreadable: 'never'" in unreadable


def test_one_reading_among_many_inserted_at_once_is_named(site):
    inspection = site.open()
    shared = {"inspection_id": inspection, "recorded_by_id": 1, "taken_on": now().date(), "recorded_at": now()}
    rows = [{"id": uuid4(), "number": n, "position": n, "values": {"thickness_mm": "17"}} for n in range(1, 301)]
    with action(site.database, "readings.upload", 1) as act:
        act.enter(site.project.id)
        act.session.execute(insert(Reading.__table__).values(shared), rows)
        act.note_inserted(Reading, shared, list(rows[0]), [[str(row["id"]), *list(row.values())[1:]] for row in rows])
    assert faults(site.database) == ""
    assert faults(site.database, "DELETE FROM readings WHERE number = 250").startswith(f"reading {rows[249]['id']} ")
    assert history_of(site.database, site.manager, "inspection", inspection).events[0].lines[0].en == "300 readings"


@pytest.mark.parametrize("is_edited", [False, True])
def test_rows_from_the_first_schema_are_covered(tmp_path, is_edited):
    """Their entries lack the columns that came later, and do not say what an updated column was."""
    database, config, moment = Database(sqlite_url(tmp_path / "old")), Config(), now()
    config.set_main_option("script_location", str(bundled_folder("migrations")))
    row = {"id": 1, "code": "P1", "name": "Renamed", "time_zone": "UTC", "is_demo": False, "periodic_years": 10}
    row |= {"version": 2, "created_at": str(moment)}
    with database.writer.begin() as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, "0001")
        stored = row | {"created_at": str(moment.replace(tzinfo=None)), "name": "Edited" if is_edited else "Renamed"}
        connection.execute(text(f"INSERT INTO projects ({', '.join(row)}) VALUES (:{', :'.join(row)})"), stored)
        previous = ""
        for number, (change, then) in enumerate((("insert", row | {"name": "Old", "version": 1}), ("update", row)), 1):
            values = {"chain": 1, "number": number, "at": moment, "action": "project.edit", "previous_hash": previous}
            values["changes"] = [{"table": "projects", "change": change, "row": then}]
            previous = AuditEntry(**values).computed_hash()
            connection.execute(insert(AuditEntry.__table__).values(**values, hash=previous))
    database.migrate()
    [copy] = (tmp_path / "old").glob("*.schema-0001.*.bak")  # taken before the upgrade
    with closing(sqlite3.connect(copy)) as before:
        assert before.execute("SELECT version_num, code FROM alembic_version, projects").fetchall() == [("0001", "P1")]
    assert faults(database) == ('row 1 of projects (Edited) was edited: name "Renamed" became "Edited"' * is_edited)
    assert 'owner null became "X"' in faults(database, "UPDATE projects SET owner = 'X'")
