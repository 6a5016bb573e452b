import json

import pytest
from sqlalchemy import select

import qa
from qa.site import accounts, audit
from qa.site.audit import AuditEntry, action
from qa.site.inspections.tables import Reading
from qa.site.inspections.uploads import upload_readings
from qa.site.inspections.voiding import void_reading
from qa.site.installation import secret_key
from tests.support.site import PASSWORD


def entries(site):
    with site.database.read() as session:
        return session.scalars(select(AuditEntry).order_by(AuditEntry.chain, AuditEntry.number)).all()


def test_every_stored_row_is_in_an_unbroken_chain(site):
    inspection = site.open(params={"places": 60}, member_id=site.member(layer_mm=15))
    site.rope_batch()
    void_reading(
        site.database, site.manager, inspection, site.add(inspection, thickness_mm=61), "typo", {"thickness_mm": 16.1}
    )
    upload_readings(site.database, site.manager, inspection, "a.csv", b"thickness_mm\n17\n18")

    inserted = [change["table"] for entry in entries(site) for change in entry.changes if change["change"] == "insert"]
    counts = {table: count for table, count in site.row_counts().items() if not table.startswith("audit_")}
    assert {table: inserted.count(table) for table in counts} == counts
    last = {}
    for entry in entries(site):
        number, previous_hash = last.get(entry.chain, (0, ""))
        assert (entry.number, entry.previous_hash, entry.hash) == (number + 1, previous_hash, entry.computed_hash())
        last[entry.chain] = (entry.number, entry.hash)
    assert (entries(site)[-1].action, entries(site)[-1].user_id) == ("readings.upload", site.manager.id)


def test_no_secret_is_in_the_log_and_passwords_are_argon2(site):
    secrets = [
        PASSWORD,
        site.manager.password_hash,
        accounts.issue_token(site.database, "lab"),
        secret_key(site.database),
    ]
    log = json.dumps([entry.changes for entry in entries(site)])
    assert not any(secret in log for secret in secrets)
    assert site.manager.password_hash.startswith("$argon2id$")


def test_a_write_whose_entry_fails_is_undone(site, monkeypatch):
    inspection = site.open()
    before = site.row_counts()
    monkeypatch.setattr(audit, "now", lambda: None)
    with pytest.raises(AttributeError):
        site.add(inspection, thickness_mm=16)
    assert site.row_counts() == before


def test_bad_input_stores_nothing(site):
    inspection = site.open()
    before = site.row_counts()
    for attempt in (
        lambda: site.add(inspection, thickness_mm="NaN"),
        lambda: site.open(params={"system": "ecc"}),
        lambda: site.rope_batch(rope_grade_mpa="1770"),
        lambda: upload_readings(site.database, site.manager, inspection, "a.csv", "部位,厚度(mm)\nA,16\nB,".encode()),
        lambda: site.add(inspection),
    ):
        with pytest.raises(qa.InputError):
            attempt()
    assert site.row_counts() == before


@pytest.mark.parametrize(
    "tamper", [lambda session, row: setattr(row, "values", {}), lambda session, row: session.delete(row)]
)
def test_no_operation_can_change_a_reading(site, tamper):
    reading_id = site.add(inspection := site.open(), thickness_mm=12)
    with pytest.raises(RuntimeError, match="never changed"), action(site.database, "test", None) as act:
        act.enter(site.project.id)
        tamper(act.session, act.session.get(Reading, reading_id))
    assert site.view(inspection).readings[0].values == {"thickness_mm": 12}
