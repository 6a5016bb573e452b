"""No form, and no dossier, says more than what lies under it."""

from uuid import uuid4

import pytest
from sqlalchemy import update

from qa.records.dossier.writing import preview_dossier
from qa.records.signing.correcting import reopen_record
from qa.site import release
from qa.site.errors import ConflictError
from qa.site.inspections.tables import Reading
from qa.site.tablets.receiving import SentReading, receive_readings
from tests.records.test_forms import lacking, obstacles, only_part, printed, snapshot
from tests.site.works import ECC, PASSING
from tests.support.signing import signed
from tests.support.site import on_sqlite


def undone(site, *records):
    """Which of these the index calls undone, and which no longer meet a requirement."""
    dossier = preview_dossier(site.database, site.manager, site.project.id)
    marked = " ".join(each.title.en for each in dossier.entries if "no longer holds" in each.remark.en)
    present = {each.detail.en for each in dossier.requirements if each.state == "present"}
    assert all((each.number in marked) != (each.number in present) for each in records)
    return [each.kind for each in records if each.number in marked]


def test_a_lot_is_not_signed_over_records_that_say_something_else(site, works):
    delivery = signed(site, "delivery-record", batch := works.tested_batch("ecc"))
    lot = works.complete(works.lot(batches=[batch]))
    concealed = signed(site, "concealed-work", lot)
    assert obstacles(site, "lot-acceptance", lot) == "" and undone(site, delivery, concealed) == []

    surface = works.item(lot, "surface-preparation").inspections[0]
    deeper = PASSING[ECC, "surface-preparation"][0] | {"raking_depth_mm": 16}
    first = site.view(surface.id).readings[0].id
    with pytest.raises(ConflictError, match=delivery.number):
        site.add(works.view_batch(batch).standing.items[0].inspections[0].id, cube_mpa=20)
    report = signed(site, "inspection-report", surface.id)
    for record in (report, concealed):  # both hold it
        with pytest.raises(ConflictError, match=record.number):
            works.void(surface.id, first, deeper)
        reopen_record(site.database, works.supervisor, record.id, "笔误")
        assert f"the correction of record {record.number} is not signed" in obstacles(site, "lot-acceptance", lot)
    works.void(surface.id, first, deeper)
    concealed = signed(site, "concealed-work", lot)
    assert snapshot(site, "lot-acceptance", lot)["verdict"] == "incomplete"
    assert site.view(surface.id).inspection.signed_as == concealed.number
    signed(site, "inspection-report", surface.id)

    core = site.view(works.item(lot, "layer-thickness").inspections[0].id).readings[0]
    for thickness_mm, is_refused in ((9, True), (17, False)):
        with site.database.writer.begin() as connection:
            connection.execute(update(Reading).filter_by(id=core.id).values(values={"thickness_mm": thickness_mm}))
        assert ("is stored as a pass" in obstacles(site, "lot-acceptance", lot)) == is_refused

    records = (delivery, concealed, signed(site, "lot-acceptance", lot))
    assert undone(site, *records) == []
    release.reject_batch(site.database, works.supervisor, batch, "厂家召回")
    assert undone(site, *records) == ["delivery-record", "concealed-work", "lot-acceptance"]


@on_sqlite
def test_a_failure_outside_the_plan_is_told_all_the_way_up(site, works):
    works.sample(batch := works.batch("ecc"))
    weak = works.open("ecc-delivery", batch_id=batch)
    for values in PASSING["ecc-delivery"]:
        site.add(weak, **values | {"cube_mpa": 20})
    works.close(weak, "recheck")
    works.sign_sheet(weak)
    assert "有检验不合格，经设计核算认可" in printed(site, "delivery-record", batch)
    lot = works.complete(works.lot(members=[member := works.member()], batches=[works.release(batch)]))
    text = printed(site, "lot-acceptance", lot)
    assert lacking(text, "不合格（P1-0001） 经设计核算认可", "NC-001") == [] and "全部合格" not in text

    thin = works.thin(member_id=member, params={"places": "60"})
    works.close(thin, "recheck")
    works.sign_sheet(thin)
    for kind in ("item-acceptance", "division-acceptance"):
        text = printed(site, *only_part(site, kind))
        assert lacking(text, "NC-001", "NC-002") == [] and "未出现不合格项" not in text
    failure = works.nonconformities(thin)[0].id
    assert obstacles(site, "nonconformity-report", failure) == ""
    works.revise(member)
    assert "the design is revised" in obstacles(site, "nonconformity-report", failure)


@on_sqlite
def test_a_failure_ended_by_a_voiding_is_not_reported_as_reworked(site, works):
    thin = works.thin(member_id=works.member(), params={"places": "60"})
    works.void(thin, site.view(thin).readings[0].id, {"thickness_mm": 19})
    works.close(thin, "rework")
    text = printed(site, "nonconformity-report", works.nonconformities(thin)[0].id)
    assert lacking(text, "作废的读数 1. 笔误", "原检验重新判定为合格") == [] and "经返工返修，" not in text


@on_sqlite
def test_late_readings_that_fail_an_empty_inspection_stop_the_work_item(site, works):
    lot = works.complete(works.lot())
    offline = works.open("layer-thickness", lot_id=lot)
    record = signed(site, "lot-acceptance", lot)
    receive_readings(site.database, works.inspector, offline, [SentReading(uuid4(), {"thickness_mm": 9})])
    assert "came late" in obstacles(site, *only_part(site, "item-acceptance"))
    assert undone(site, record) == ["lot-acceptance"]
