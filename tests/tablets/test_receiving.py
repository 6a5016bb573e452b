"""The server's side of a sync: repeats, conflicts, order, clocks, photos, and who may."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from uuid import uuid4

import pytest

from qa.records.signing.viewing import view_draft
from qa.site.as_built.rechecks import view_recheck
from qa.site.inspections.voiding import void_reading
from qa.site.tables import now
from qa.site.tablets.clock import Stamp
from qa.site.tablets.receiving import SentReading, receive_readings, receive_start
from qa.site.tablets.remarks import view_remarks
from qa.web import create_app
from tests.site.works import PULL, ROPES, photo
from tests.support.site import ECC, on_sqlite
from tests.web.conftest import Visitor

HOUR = timedelta(hours=1)


@pytest.fixture
def visit(database):
    app = create_app(database)
    return lambda name: Visitor(app, database, name)


def send(site, inspection, *sent, behind=timedelta()):
    return [each.status for each in receive_readings(site.database, site.users["lab"], inspection, sent, behind)]


def sync(visitor, inspection_id, *entries, **changes):
    session = visitor.get("/tablet/session").json
    stamped = [{"id": str(uuid4()), "typed_at": session["now"], "type": "reading"} | each for each in entries]
    batch = {"owner": session["owner"], "sent_at": session["now"], "inspection_id": inspection_id, "entries": stamped}
    return visitor.client.post("/tablet/sync", json=batch | changes, headers={"X-CSRFToken": session["csrf"]})


def test_ten_parallel_sends_make_one_reading_and_one_inspection(site):
    inspection, other, start_id = site.open(), site.open(), uuid4()
    reading = SentReading(uuid4(), {"thickness_mm": "16"})
    start = (start_id, site.project.id, "layer-thickness", ECC, {}, {}, now())
    with ThreadPoolExecutor(10) as pool:
        statuses = Counter(pool.map(lambda _: send(site, inspection, reading)[0], range(10)))
        started = set(pool.map(lambda _: receive_start(site.database, site.manager, *start), range(10)))
    assert statuses == {"stored": 1, "repeated": 9}
    assert started == {other + 1}

    fresh = SentReading(uuid4(), {"thickness_mm": 17})
    batch = [SentReading(reading.id, {"thickness_mm": each}) for each in ("1.6 cm", "17")]
    batch += [SentReading(uuid4(), {"thickness_mm": "thin"}), fresh, SentReading(fresh.id, {"thickness_mm": 18})]
    assert send(site, inspection, *batch) == ["repeated", "conflict", "invalid", "stored", "conflict"]
    assert send(site, other, reading) == ["conflict"]
    assert [each.values["thickness_mm"] for each in site.view(inspection).readings] == ["16", 17]


def test_an_old_good_reading_that_arrives_late_does_not_hide_a_newer_bad_one(site, works):
    ropes = works.open("rope-tensioning", member_id=works.member(ROPES))
    site.add(ropes, **PULL | {"rope": 2, "force_n": 4000})

    def taken(hours_ago, rope, **changes):
        return SentReading(uuid4(), PULL | {"rope": rope} | changes, Stamp(now() - hours_ago * HOUR))

    first = taken(3, 1, force_n=4800)
    assert send(site, ropes, first, taken(1, 2)) == ["stored"] * 2
    assert send(site, ropes, taken(2, 1, force_n=4500)) == ["stored"]  # from a third tablet
    void_reading(site.database, site.manager, ropes, first.id, "typo", PULL | {"rope": 1, "force_n": 4810})
    view = site.view(ropes)
    assert [each.values["force_n"] for each in view.readings] == [4800, 4810, 4500, 4833, 4000]
    assert (view.inspection.verdict, view.result.to_dict()["values"]["ropes_out"]) == ("fail", 2)

    # A clock that says otherwise cannot put a reading before one that was already on the screen.
    again = SentReading(uuid4(), PULL | {"rope": 2}, Stamp(now() - 9 * HOUR), after_id=view.readings[-1].id)
    send(site, ropes, again)
    assert site.view(ropes).readings[-1].id == again.id


@on_sqlite
def test_calculations_and_records_take_late_pulls_in_the_order_of_the_verdict(site, works):
    lot = works.lot(ROPES, batches=[])
    ropes = works.open("rope-tensioning", lot_id=lot)
    site.add(ropes, **PULL | {"rope": 2, "side": "right"})
    for hours_ago, force_n in ((1, 4000), (2, 4833)):  # the rope's last pull, which is slack, arrives first
        pull = PULL | {"rope": 1, "side": "left", "force_n": force_n}
        assert send(site, ropes, SentReading(uuid4(), pull, Stamp(now() - hours_ago * HOUR))) == ["stored"]
    view = site.view(ropes)
    assert view.result.verdict == "fail"
    assessment, _ = view_recheck(site.database, site.manager, view.inspection.open_nonconformity.id)
    [quoted] = view_draft(site.database, site.manager, "lot-acceptance", lot).snapshot["inspections"]
    assert assessment.found.result.to_dict() == quoted["result"] == view.result.to_dict()


@on_sqlite
def test_a_late_bad_pull_is_never_passed_over_in_silence(site, works):
    ropes = works.open("rope-tensioning", member_id=works.member(ROPES))
    works.fill(ropes)  # typed in the office, from the morning's sheet
    then = Stamp(now() - HOUR)
    other_side = SentReading(uuid4(), {"rope": 2, "side": "left", "slipped": True}, then)
    slack = SentReading(uuid4(), PULL | {"rope": 2, "force_n": 4000}, then)
    assert send(site, ropes, other_side, slack) == ["invalid", "stored"]
    inspection = site.view(ropes).inspection
    assert inspection.verdict == "pass"
    assert "Force" in inspection.open_nonconformity.found["en"]


@pytest.mark.parametrize(
    ("slow_at_contact_h", "slow_at_typing_h", "slow_at_sending_h", "found_ago_h"),
    [(0, 0, 0, 2), (30, 30, 30, 2), (30, 30, 0, 2), (0, 900, 900, 2), (0, -50, -50, 2), (0, 900, 0, 5)],
    ids=["right", "slow", "set before sending", "reset while offline", "ahead", "wrong only in between"],
)
def test_a_reading_typed_two_hours_ago(slow_at_contact_h, slow_at_typing_h, slow_at_sending_h, found_ago_h):
    arrived_at = now()
    stamp = Stamp(arrived_at - (2 + slow_at_typing_h) * HOUR, arrived_at - 5 * HOUR, slow_at_contact_h * HOUR)
    corrected = stamp.earliest(arrived_at, slow_at_sending_h * HOUR)
    assert corrected == arrived_at - found_ago_h * HOUR
    assert stamp.is_wrong(corrected) == bool(slow_at_typing_h)


@on_sqlite
def test_days_offline_count_against_the_calibration_of_each_day(site, works):
    today = site.project.today()
    gauge = works.instrument(valid_until=str(today - timedelta(2)))
    links = {"instrument_id": gauge}
    start = (uuid4(), site.project.id, "layer-thickness", ECC, {}, links, now() - 72 * HOUR)
    inspection = receive_start(site.database, site.manager, *start)
    send(site, inspection, SentReading(uuid4(), {"thickness_mm": 16}, Stamp(now() - 71 * HOUR)))
    assert not site.view(inspection).inspection.hold
    send(site, inspection, SentReading(uuid4(), {"thickness_mm": 16}, Stamp(now() - 24 * HOUR)))
    assert str(today - timedelta(1)) in site.view(inspection).inspection.hold["en"]


@on_sqlite
def test_who_may_send_and_see(site, visit):
    inspection, core = site.open(), {"values": {"thickness_mm": "16"}}
    inspector, picture = visit("inspector"), photo()[1]
    reply = sync(inspector, inspection, {"type": "of a later release"}, {"values": 3}, core).json
    assert [each["status"] for each in reply["outcomes"]] == ["invalid", "invalid", "stored"]
    [reading] = reply["sheet"]["readings"]
    photos = f"/inspections/{inspection}/readings/{reading['id']}/photos"

    def post_photo(visitor, content):
        session = visitor.get("/tablet/session").json
        headers = {"X-CSRFToken": session["csrf"], "Content-Type": "image/jpeg"}
        reply = visitor.client.post(f"/tablet{photos}?owner={session['owner']}", data=content, headers=headers)
        return reply.json["outcomes"][0]["status"]

    before = site.row_counts()
    for fake in (b"<svg onload='x'/>", b"%PDF-1.4", picture[:40], b""):
        assert post_photo(inspector, fake) == "invalid"
    assert sync(inspector, inspection, core, owner="somebody else's").status_code == 409
    assert inspector.client.post("/tablet/sync", json={}).status_code == 400  # no CSRF token
    assert site.row_counts() == before

    for name in ("supervisor", "designer", "viewer", "outsider"):
        visitor = visit(name)
        before = site.row_counts()
        start = {"type": "start", "project_id": 1, "kind": "layer-thickness", "params": ECC, "details": {}, "links": {}}
        reply = sync(
            visitor, inspection, core, {"type": "void", "reading_id": reading["id"], "reason": "x"}, start
        ).json
        assert {each["status"] for each in reply["outcomes"]} | {post_photo(visitor, picture)} == {"forbidden"}
        assert (reply["sheet"] is None) == (name == "outsider")
        assert visitor.get(f"/tablet/work?also={inspection}").json["sheets"] == []
        assert site.row_counts() == before

    assert post_photo(inspector, picture) == "stored"
    repeat = inspector.client.post(f"/api/v1{photos}", data=picture, headers=inspector.bearer)
    assert repeat.status_code == 200
    assert list(view_remarks(site.database, site.manager, inspection).photo_ids.values()) == [
        [repeat.json["document_id"]]
    ]
    address = f"/documents/{repeat.json['document_id']}"
    assert visit("viewer").get(address).mimetype == "image/png"
    assert [visit(name).get(address).status_code for name in ("outsider", None)] == [404, 302]


@on_sqlite
def test_a_batch_by_the_api(site, visit):
    inspection = site.open()
    readings = [{"id": str(uuid4()), "values": {"thickness_mm": each}} for each in (16, "thin", 17)]
    for taken in ("stored", "repeated"):
        outcomes = (
            visit("lab").api("POST", f"/inspections/{inspection}/readings", {"readings": readings}).json["outcomes"]
        )
        assert [each["status"] for each in outcomes] == [taken, "invalid", taken]
    assert (outcomes[1]["field"], outcomes[1]["id"]) == ("thickness_mm", readings[1]["id"])
    assert "不是以 mm 计的数字" in outcomes[1]["reason_zh"]
