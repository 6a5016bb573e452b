import io
from dataclasses import fields, is_dataclass
from datetime import date
from inspect import getattr_static

import pytest
from openpyxl import load_workbook
from sqlalchemy import inspect

from qa import InputError
from qa.records.workbook import register_workbook
from qa.site import projects
from qa.site.calibration import view_instrument
from qa.site.errors import NotFoundError
from qa.site.inspections.voiding import void_reading
from qa.site.lots.acceptance import lots_of_member
from qa.site.lots.draws import draw_locations
from qa.site.members import add_member
from qa.site.nonconformities import view_nonconformity
from qa.site.overview import overview
from qa.site.registers import REGISTERS, list_register
from qa.site.tables import Table
from tests.site.works import ECC


def seen(works, user=None):
    return overview(works.database, user or works.supervisor, works.project_id)


def details(tasks):
    return [task.detail.en for task in tasks]


def listed(works, name, wanted=None, **paging):
    return list_register(works.database, works.manager, works.project_id, name, wanted, **paging)


def found(works, name, **wanted):
    return [row.id for row in listed(works, name, wanted)]


def busy_lot(works):
    """With a row in every register, and a failure, a retest and a request to void."""
    lot = works.lot(members=[works.member(), works.member()])
    works.passed("layer-thickness", follows_id=(closed := works.thin(lot_id=lot)))
    works.close(closed, "rework")
    failed = works.thin(lot_id=lot, instrument_id=works.instrument())
    void_reading(works.database, works.inspector, failed, works.site.view(failed).readings[0].id, "笔误")
    works.open("flatness", {"places": 5}, member_id=works.member())
    works.batch()
    return lot, failed


def test_a_supervisor_sees_what_is_due_what_failed_and_what_awaits_them(works, set_clock):
    set_clock("2026-04-18T04:00Z")
    lot = works.lot(batches=[batch := works.tested_batch("ecc")])
    now = seen(works)
    assert details(now.awaiting) == ["Ready for release"] and not seen(works, works.inspector).awaiting
    assert [task.due_on for task in now.overdue] == [date(2026, 4, 10), date(2026, 4, 17)]
    assert [task.due_on for task in now.upcoming] == [date(2026, 5, 8)]
    works.release(batch)
    set_clock("2026-05-08T04:00Z")
    failed = works.thin(lot_id=lot)
    works.complete(lot)
    now = seen(works)
    assert (len(now.failed), now.awaiting, now.due) == (1, [], [])
    gauge = works.instrument(valid_until="2026-04-01")
    works.passed("layer-thickness", follows_id=failed, instrument_id=gauge)
    assert (seen(works).awaiting, details(seen(works).overdue)) == ([], ["Calibration"])
    works.calibrate(gauge)
    assert details(seen(works).awaiting) == ["It has passed again: close it"]
    works.close(failed, "rework")
    assert details(seen(works).awaiting) == ["Ready for acceptance"]


def test_lots_roll_up_only_while_all_is_well(works):
    def is_accepted():
        now = seen(works)
        return now.divisions["结构加固"][ECC].is_accepted, now.division("结构加固").is_accepted

    lot = works.complete(works.lot(members=[member := works.member()]))
    assert is_accepted() == (False, False)
    works.accept(lot)
    assert is_accepted() == (True, True)
    works.site.member("tie-rod")
    assert is_accepted() == (True, False) and seen(works).storeys[""].members_without_lot == 1
    works.revise(member, layer_mm="20")
    assert is_accepted() == (False, False) and details(seen(works).failed)[0].startswith("Accepted, but now")


def test_the_first_periodic_inspection_falls_due_within_ten_years(works):
    def due(**typed):
        projects.edit_project(works.database, works.manager, works.project_id, {"name": "示例工程"} | typed)
        return [task.due_on for task in seen(works).due]

    assert due() == due(handed_over_on="2016-02-29", periodic_done_on="2025-01-01") == []
    assert due(handed_over_on="2016-02-29") == [date(2026, 2, 28)]
    with pytest.raises(InputError):
        due(handed_over_on="2016-02-29", periodic_years="11")


def test_registers_are_searched_filtered_and_paged(works):
    first, second, third = (works.batch(number=number) for number in ("A_1", "AB1 100%", "丙"))
    assert [found(works, "batches", q=word) for word in ("_", "%", "ab1 示例")] == [[first], [second], [second]]
    assert found(works, "batches", q="钢丝绳", status="quarantined") == [third, second, first]
    assert found(works, "batches", status="released") == found(works, "batches", product="ecc") == []
    assert [row.id for row in listed(works, "batches", before=third, most=1)] == [second]
    failed = works.thin(lot_id=(lot := works.lot(batches=[], name="二层东")))
    works.open("flatness", lot_id=lot)
    assert found(works, "inspections", q="P1-0001") == found(works, "inspections", verdict="fail") == [failed]
    assert found(works, "inspections", q="二层 厚度") == [failed] and found(works, "lots", q="ecc") == [lot]
    assert [len(found(works, "nonconformities", q=word, status="open")) for word in ("nc-1", "NC-2", "东")] == [1, 0, 1]
    fit, stale = works.instrument(), works.instrument()
    works.calibrate(stale, valid_until="2026-01-02")
    assert [found(works, "instruments", status=each) for each in ("calibrated", "due")] == [[fit], [stale]]
    outsider = works.site.users["outsider"]
    other = projects.create_project(works.database, outsider, {"code": "P2", "name": "Other"}).id
    for name in REGISTERS:
        assert found(works, name, q="无此内容") == found(works, name, q="()") == [], name
        assert not list_register(works.database, outsider, other, name)
        with pytest.raises(NotFoundError):
            list_register(works.database, outsider, works.project_id, name)


def test_exports_keep_text_as_text(works):
    def sheet(name, language="zh"):
        data = register_workbook(REGISTERS[name], works.site.project, listed(works, name, most=None), language)
        return load_workbook(io.BytesIO(data)).active

    busy_lot(works)
    for name in REGISTERS:
        assert sheet(name).max_row == sheet(name, "en").max_row == len(listed(works, name)) + 1 > 1
    typed = {"name": "=1+1", "storey": "@x", "place": "#N/A", "method": ECC}
    add_member(works.database, works.manager, works.project_id, typed)
    assert [(cell.value, cell.data_type) for cell in sheet("members")[2][:3]] == [
        (each, "s") for each in ("=1+1", "@x", "#N/A")
    ]
    assert sheet("batches")["F2"].value == 4200


def read_all(value, done):
    """Every property of a view, and of the rows that it holds."""
    if isinstance(value, list | tuple | dict):
        for each in value.values() if isinstance(value, dict) else value:
            read_all(each, done)
    elif type(value).__module__.startswith("qa.site") and id(value) not in done:
        done[id(value)] = value
        names = [name for name in dir(type(value)) if isinstance(getattr_static(value, name), property)]
        if is_dataclass(value):
            names += [field.name for field in fields(value)]
        elif isinstance(value, Table):
            names += [each.key for each in inspect(type(value)).attrs if str(each) not in LOADED_ON_REQUEST]
        for name in names:
            read_all(getattr(value, name), done)


LOADED_ON_REQUEST = {
    *("Lot.members", "Lot.batches", "Lot.covered_by"),
    *("Inspection.registered_instrument", "Nonconformity.inspection"),
}


def test_views_can_be_read_after_their_session(works):
    lot, failed = busy_lot(works)
    draw_locations(works.database, works.supervisor, lot, "flatness")
    reader, view = (works.database, works.manager), works.view(works.complete(lot))
    inspection = works.site.view(failed)
    nonconformity = view_nonconformity(*reader, inspection.inspection.nonconformities[0].id)
    batch, of_member = works.view_batch(view.lot.batches[0].id), lots_of_member(*reader, view.lot.members[0].id)
    instrument = view_instrument(*reader, inspection.inspection.registered_instrument.id)
    registers = [listed(works, name) for name in REGISTERS]
    read_all([view, inspection, nonconformity, batch, of_member, instrument, seen(works), registers], {})
    assert nonconformity.nonconformity.inspection.id == failed
    for each in (view.lot, *batch.lots, *of_member, *listed(works, "lots")):
        assert each.members and each.batches and each.covered_by
