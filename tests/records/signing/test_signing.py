"""Three people in order, and the numbers that their records get."""

import io
import json
from concurrent.futures import ThreadPoolExecutor

import pypdf
import pytest

import qa
from qa.records.signing import pades
from qa.records.signing.approving import return_record, sign_record, withdraw_record
from qa.records.signing.correcting import reopen_record
from qa.records.signing.inbox import inbox_count, inbox_of, sign_several
from qa.records.signing.preparing import prepare_record
from qa.records.signing.verifying import verify_code
from qa.records.signing.viewing import list_records, view_draft, view_record
from qa.site.errors import ConflictError, ForbiddenError
from qa.site.inspections.voiding import void_reading
from qa.site.projects import grant_role
from tests.site.works import winners
from tests.support.pdf import text_of
from tests.support.signing import SITE_URL, pdfsig, prepared, signer
from tests.support.site import on_sqlite

REPORT = "inspection-report"


def sign(site, name, record, **options):
    return sign_record(site.database, signer(site, name), record.id, **options)


def waiting(site):
    return {name for name, user in site.users.items() if inbox_count(site.database, user)}


def test_three_different_people_sign_in_order(site, passed, tmp_path):
    grant_role(site.database, site.manager, site.project.id, {"name": "manager", "role": "supervisor"})
    with pytest.raises(ForbiddenError):
        prepare_record(site.database, signer(site, "supervisor"), REPORT, passed, site_url=SITE_URL)
    record = prepared(site, REPORT, passed)
    assert waiting(site) == {"manager", "lab"}
    assert text_of(record.pdf).count("草稿：尚未签署") == 2
    for name, why in (("inspector", "three different people"), ("supervisor", "not your turn")):
        with pytest.raises(ConflictError, match=why):
            sign(site, name, record)
    with pytest.raises(ConflictError, match="prepared already"):
        prepared(site, REPORT, passed)
    with pytest.raises(ConflictError, match="no longer the document"):
        sign(site, "manager", record, seen="0" * 64)

    assert winners(*[lambda: sign(site, "manager", record, seen=record.pdf_sha256)] * 2) == 1
    assert waiting(site) == {"supervisor"}  # the manager has that role too, but has signed
    assert verify_code(site.database, record.code).state == "unsigned"
    record = sign(site, "supervisor", record, comment="同意")

    assert (record.status, waiting(site)) == ("signed", set())
    assert pdfsig(record.pdf, tmp_path) == (["inspector", "manager", "supervisor"], True)
    text = text_of(record.pdf)
    assert "批准·专业监理工程师" in text and "UTC+08:00" in text and record.number in text and "草稿" not in text
    [attached] = pypdf.PdfReader(io.BytesIO(record.pdf)).attachments["record.json"]
    data = json.loads(attached)
    assert [each["values"] for each in data["readings"]] == [{"thickness_mm": 17}] * 5
    assert (data["result"]["verdict"], data["record"]["verify_url"]) == ("pass", f"{SITE_URL}/verify/{record.code}")


@on_sqlite
def test_a_record_that_is_returned_or_overtaken_by_its_data_is_prepared_again(site, passed):
    seen = view_draft(site.database, site.manager, REPORT, passed).digest
    site.cores(passed, 18)
    with pytest.raises(ConflictError, match="changed after the draft"):
        prepared(site, REPORT, passed, seen=seen)
    first = prepared(site, REPORT, passed)
    with pytest.raises(qa.InputError, match="say why"):
        return_record(site.database, site.manager, first.id, " ")
    return_record(site.database, site.manager, first.id, "测点不足")
    assert [each.id for each in inbox_of(site.database, site.users["inspector"]).to_prepare] == [first.id]
    with pytest.raises(ConflictError, match="Returned"):
        sign(site, "lab", first)

    second = sign(site, "manager", prepared(site, REPORT, passed))
    assert (second.number, verify_code(site.database, first.code).state) == (first.number, "unknown")
    [thin] = site.cores(passed, 9)
    assert not view_record(site.database, site.manager, first.id).is_current
    with pytest.raises(ConflictError, match="must be prepared again"):
        sign(site, "supervisor", second)
    assert waiting(site) == {"inspector", "manager"}
    withdraw_record(site.database, site.manager, first.id, "待复测")
    assert waiting(site) == set()

    void_reading(site.database, site.manager, passed, thin, "typo")
    with pytest.raises(ConflictError, match="voiding awaits"):
        prepared(site, REPORT, passed)


@on_sqlite
def test_several_are_signed_at_once_and_a_failure_is_signed_as_one(site, passed, works):
    inspections = [passed, works.thin(member_id=works.member(), params={"places": 60}), site.open()]
    with pytest.raises(ConflictError, match="Not yet"):
        prepared(site, REPORT, inspections.pop())
    good, bad = (sign(site, "lab", prepared(site, REPORT, each)) for each in inspections)
    site.cores(passed, 16)
    refusals = sign_several(site.database, signer(site, "supervisor"), dict.fromkeys((good.id, bad.id, 99)))
    assert [bool(why) for why in refusals.values()] == [True, False, True]
    record = view_record(site.database, site.manager, bad.id).record
    assert (record.status, record.head["verdict"]) == ("signed", "fail") and "不合格" in text_of(record.pdf)
    works.close(inspections[1], "recheck")  # its nonconformity goes on, and the record stays true
    assert view_record(site.database, site.manager, bad.id).is_current


def test_numbers_have_no_gap_or_repeat(site, monkeypatch, set_clock):
    """Twenty at once, among five that are rolled back after they have taken a number."""
    set_clock("2026-12-31T23:00+08:00")
    inspections = [site.open() for _ in range(26)]
    for inspection in inspections:
        site.add(inspection, thickness_mm=9)
    inspector = signer(site, "inspector")

    def failing(pdf, index, credentials, stamp, reason):
        if "fault" in reason:
            raise OSError("the disk is full")
        return pdf  # unsigned, which is quicker

    def issue(index):
        comment = "fault" if index % 5 == 2 else ""
        return prepare_record(site.database, inspector, REPORT, inspections[index], site_url=SITE_URL, comment=comment)

    monkeypatch.setattr(pades, "make_signable", lambda pdf, *_: pdf)
    monkeypatch.setattr(pades, "add_signature", failing)
    with ThreadPoolExecutor(25) as pool:
        issues = [pool.submit(issue, index) for index in range(25)]
    assert [type(each.exception()) for each in issues if each.exception()] == [OSError] * 5
    numbers = [each.number for each in list_records(site.database, site.manager, site.project.id)]
    assert numbers == [f"P1-2026-{serial:04}" for serial in range(20, 0, -1)]

    set_clock("2027-01-01T00:30+08:00")  # still the old year in UTC
    assert issue(25).number == "P1-2027-0001"


@on_sqlite
def test_a_lot_is_accepted_by_its_record_and_opened_again_for_a_correction(site, works):
    lot = works.complete(works.lot(), but=["flatness"])
    with pytest.raises(ConflictError, match=r"not passed yet: .*[Ff]latness"):
        prepared(site, "lot-acceptance", lot)
    flatness = works.passed("flatness", lot_id=lot)
    record = sign(site, "manager", prepared(site, "lot-acceptance", lot))
    assert works.view(lot).lot.decision is None
    sign(site, "supervisor", record, comment="同意验收")
    accepted = works.view(lot).lot
    assert (accepted.decision, accepted.decided_by.name, accepted.decision_note) == (
        "accepted",
        "supervisor",
        "同意验收",
    )
    assert view_record(site.database, site.manager, record.id).is_current
    assert not verify_code(site.database, record.code).caution
    with pytest.raises(ConflictError, match="acceptance record for correction"):
        site.add(flatness, deviation_mm=3)

    reopen_record(site.database, works.supervisor, record.id, "漏录一个测点")
    assert works.view(lot).lot.decision is None
    site.add(flatness, deviation_mm=3)
    correction = sign(site, "manager", prepared(site, "lot-acceptance", lot))
    works.accept(lot)  # by the button, meanwhile
    assert correction.replaces_id == record.id and view_record(site.database, site.manager, correction.id).is_current

    works.thin(member_id=works.view(lot).lot.members[0].id, params={"places": 60})  # found after the review
    with pytest.raises(ConflictError):
        sign(site, "supervisor", correction)
    with pytest.raises(ConflictError, match="NC-001 is open"):
        prepared(site, "lot-acceptance", lot)
