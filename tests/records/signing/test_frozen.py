"""What is signed stays, and how it is corrected."""

from dataclasses import replace
from uuid import uuid4

import pytest

import qa
from qa.checks import all_checks
from qa.checks.result import Verdict
from qa.records.signing.correcting import reopen_record
from qa.records.signing.verifying import verify_code, verify_pdf
from qa.records.signing.viewing import get_pdf
from qa.site.errors import ConflictError, ForbiddenError
from qa.site.inspections.judging import judge_outdated
from qa.site.inspections.opening import amend_inspection
from qa.site.inspections.readings import add_reading
from qa.site.inspections.uploads import upload_readings
from qa.site.inspections.voiding import void_reading
from qa.site.release import edit_batch, reject_batch
from qa.site.tablets.receiving import SentReading, receive_readings
from tests.site.works import SPECIMEN
from tests.support.pdf import text_of
from tests.support.signing import prepared, signed
from tests.support.site import DELIVERY, ECC, ROPE, on_sqlite

pytestmark = on_sqlite
REPORT = "inspection-report"


def test_nothing_changes_a_signed_inspection_until_it_is_opened_for_correction(site, passed):
    database, manager, supervisor = site.database, site.manager, site.users["supervisor"]
    old, late_id, [first, *_] = signed(site, REPORT, passed), uuid4(), site.view(passed).readings

    def send_late():
        return add_reading(database, manager, passed, late_id, {"thickness_mm": 9})

    for change in (
        send_late,
        lambda: upload_readings(database, manager, passed, "a.csv", b"thickness_mm\n18"),
        lambda: void_reading(database, manager, passed, first.id, "typo"),
        lambda: amend_inspection(database, manager, passed, ECC | {"design_mm": "12"}, {}, "typo"),
    ):
        with pytest.raises(ConflictError, match=f"signed as record {old.number}.*open that record for correction"):
            change()
    assert not add_reading(database, manager, passed, first.id, first.values)  # a repeat is still only a repeat
    with pytest.raises(qa.InputError, match="Reason for the correction"):
        prepared(site, REPORT, passed)
    with pytest.raises(ForbiddenError):
        reopen_record(database, manager, old.id, "late reading")

    reopen_record(database, supervisor, old.id, "平板读数迟到")
    assert send_late()
    assert "correction of it is under way" in verify_code(database, old.code).caution.en
    new = signed(site, REPORT, passed)

    assert (new.serial, new.head["verdict"]) == (old.serial + 1, "fail")
    assert old.number in text_of(new.pdf) and "平板读数迟到" in text_of(new.pdf)
    assert get_pdf(database, manager, old.id)[1] == old.pdf
    found = verify_pdf(database, old.pdf)
    assert (found.state, found.head.replaced_by) == ("replaced", new.number)
    with pytest.raises(ConflictError, match=new.number):
        site.cores(passed, 17)
    with pytest.raises(ConflictError, match="no data frozen"):
        reopen_record(database, supervisor, old.id, "again")


def test_a_new_design_leaves_what_was_signed_but_nothing_is_accepted_on_it(site, works):
    member = works.member()
    lot = works.lot(members=[member])
    inspection = works.passed("layer-thickness", member_id=member, params={"places": 60})
    record, params = signed(site, REPORT, inspection), site.view(inspection).inspection.params
    works.revise(member, layer_mm="25")

    view = site.view(inspection)
    assert (view.inspection.params, view.inspection.verdict, view.result.verdict) == (params, "pass", "pass")
    assert f"record {record.number} must be corrected" in works.obstacles(lot)
    with pytest.raises(ConflictError, match="opened for correction first"):
        prepared(site, REPORT, inspection, reason="new design")
    reopen_record(site.database, works.supervisor, record.id, "new design")
    reopened = site.view(inspection).inspection
    assert (reopened.verdict, reopened.hold) == ("fail", {})


def test_so_does_a_new_rule(site, works, monkeypatch):
    batch = works.tested_batch()
    [inspection] = works.view_batch(batch).standing.items[0].inspections
    record, check = signed(site, REPORT, inspection.id), inspection.check

    def upgrade(version, judge):
        monkeypatch.setitem(all_checks(), check.kind, replace(check, version=version, judge=judge))
        judge_outdated(site.database)
        return site.view(inspection.id).inspection

    typed = DELIVERY | ROPE | {"certificate": "H-1", "number": "B-2"}
    with pytest.raises(ConflictError, match=record.number):  # nor does its report move to another batch
        edit_batch(site.database, site.manager, batch, typed, works.view_batch(batch).batch.version)
    assert upgrade(check.version + 1, check.judge).hold == {}
    weaker = [
        reading | {"breaking_load_n": 5000}
        for reading in check.parse_readings([{**each["values"]} for each in record.snapshot["readings"]])
    ]
    after = upgrade(check.version + 2, lambda params, readings: check.judge(params, weaker))
    assert (after.verdict, after.nonconformities) == (Verdict.PASS, [])
    found = verify_pdf(site.database, record.pdf)
    assert found.state == "genuine" and "overtaken" in found.caution.en
    with pytest.raises(ConflictError, match="today's rule gives “Fail”"):
        works.release(batch)


def test_a_signed_batch_is_not_edited(site, works):
    batch = works.tested_batch()
    record = signed(site, "delivery-record", batch)

    def edit():
        edit_batch(site.database, site.manager, batch, DELIVERY | ROPE, works.view_batch(batch).batch.version)

    with pytest.raises(ConflictError):
        edit()
    assert not verify_code(site.database, record.code).caution
    site.add(works.fill(works.open("rope-tensile", batch_id=batch)), **SPECIMEN | {"breaking_load_n": 5000})
    assert "overtaken" in verify_code(site.database, record.code).caution.en
    reopen_record(site.database, works.supervisor, record.id, "合格证编号有误")
    edit()
    reject_batch(site.database, works.supervisor, batch, "无合格证")
    assert signed(site, "delivery-record", batch).head["verdict"] == "fail"


def test_a_tablets_late_failure_blocks_the_lot_and_joins_the_correction(site, works):
    lot = works.lot()
    inspection = works.passed("layer-thickness", lot_id=lot)
    record = signed(site, REPORT, inspection)
    good, thin = (SentReading(uuid4(), {"thickness_mm": each}) for each in (18, 9))

    def sync(reading):
        return receive_readings(site.database, works.inspector, inspection, [reading])[0]

    assert sync(good).status == "frozen" and works.item(lot, "layer-thickness").is_done
    assert record.number in sync(thin).reason.en
    assert "came late, it would be “Fail”" in works.obstacles(lot) and site.view(inspection).result.verdict == "pass"

    reopen_record(site.database, works.supervisor, record.id, "平板读数迟到")
    view = site.view(inspection)
    assert {good.id, thin.id} < {each.id for each in view.readings} and sync(thin).status == "repeated"
    assert (view.inspection.verdict, view.inspection.hold, len(view.inspection.nonconformities)) == ("fail", {}, 1)


def test_no_retest_stands_in_for_the_correction_that_a_late_failure_needs(site, works):
    lot = works.lot(batches=[])
    passed = works.passed("layer-thickness", lot_id=lot)
    signed(site, REPORT, passed)
    reworked = works.thin(lot_id=(other_lot := works.lot(batches=[])))
    signed(site, REPORT, reworked)
    works.passed("layer-thickness", follows_id=reworked)
    works.close(reworked, "rework")
    assert works.item(other_lot, "layer-thickness").is_done

    for inspection in (passed, reworked):
        receive_readings(site.database, works.inspector, inspection, [SentReading(uuid4(), {"thickness_mm": 8})])
    with pytest.raises(qa.InputError, match="no retest settles"):
        works.passed("layer-thickness", follows_id=passed)
    assert "must be corrected" in works.obstacles(lot)
    assert "must be corrected" in works.obstacles(other_lot)
