"""What is kept for the overview and for searching is, after any change, what a server that had just started finds."""

from contextlib import closing, contextmanager
from dataclasses import replace

import pytest
from sqlalchemy import delete, exc, select, update

from qa.site import projects, release
from qa.site.as_built import calculations, rechecks
from qa.site.audit import AuditEntry, AuditHead
from qa.site.database import Database
from qa.site.digest import keeping, notes, saving
from qa.site.inspections.tables import Inspection
from qa.site.inspections.voiding import decide_void, void_reading
from qa.site.lots import acceptance
from qa.site.members import add_member
from qa.site.overview import overview
from qa.site.registers import list_register
from tests.site.as_built import SEGMENT, SHEAR, STOREY
from tests.site.works import DESIGNS, ECC
from tests.support.site import on_sqlite


def seen(works, database=None):
    return replace(overview(database or works.database, works.supervisor, works.project_id), project=None)


def seen_afresh(works):
    with closing(Database(works.database.engine.url.render_as_string(hide_password=False))) as restarted:
        return seen(works, restarted)


@contextmanager
def shown(works):
    """What is done inside changes the overview."""
    before = seen(works)
    yield
    assert before != seen(works) == seen_afresh(works)


def accepted(works):
    return {lot.id for part in seen(works).storeys.values() for lot in part.lots if lot.is_accepted}


def accepted_lot(works, **contents):
    return works.accept(works.complete(works.lot(**contents)))


def test_an_accepted_lot_is_in_doubt_as_soon_as_anything_under_it_is(works):
    batch, member = works.release(works.tested_batch("ecc")), works.member(two_sided="yes")
    earlier = works.lot(members=[member], batches=[])
    acceptance.reject_lot(works.database, works.supervisor, earlier, "返工")
    lot = accepted_lot(works, members=[member], batches=[batch])
    assert accepted(works) == {lot}
    with shown(works):
        failed = works.thin(member_id=member, params={"places": 60})
    assert not accepted(works)
    with shown(works):
        works.passed("layer-thickness", {"places": 60}, follows_id=failed)
    with shown(works):
        works.close(failed, "rework")
    assert accepted(works) == {lot}
    with shown(works):
        typed = SHEAR | {"demand_kn": "400"}
        weak = calculations.state_calculation(works.database, works.designer, member, "ecc-shear", typed, 0)
    assert not accepted(works)
    calculations.withdraw_calculation(works.database, works.designer, weak.id, "笔误")
    assert accepted(works) == {lot}
    with shown(works):
        release.reject_batch(works.database, works.supervisor, batch, "复验不合格")
    assert not accepted(works)


@on_sqlite
def test_a_request_to_void_and_a_signed_sheet_show(works):
    member = works.member(two_sided="yes")
    calculations.state_calculation(works.database, works.designer, member, "ecc-shear", SHEAR, 0)
    lot = works.lot(members=[member], batches=[])
    works.site.cores(failed := works.open("layer-thickness", lot_id=lot), 12, 17, 17, 17, 17)
    with shown(works):
        asked = void_reading(works.database, works.inspector, failed, works.site.view(failed).readings[0].id, "笔误")
    with shown(works):
        decide_void(works.database, works.supervisor, asked.id, approve=False, note="无误")
    rechecks.prepare_recheck(works.database, works.inspector, works.nonconformities(failed)[0].id)
    with shown(works):
        works.sign_sheet(failed)


@on_sqlite
def test_a_wall_reaches_every_lot_of_a_storey_that_has_an_index_and_no_other(works, monkeypatch):
    def wall(name):
        typed = {"name": name, "storey": "2", "method": "mesh-mortar"}
        member = add_member(works.database, works.designer, works.project_id, typed).id
        works.revise(member, **DESIGNS[ECC] | {"layer_mm": "40", "two_sided": "yes"})
        return member

    first, second = wall("A"), wall("B")
    lot = works.lot(members=[first], batches=[])
    segments = [SEGMENT | {"wall": name} for name in "AB"]
    calculations.state_storey_index(works.database, works.designer, works.project_id, STOREY, segments, 0)
    apart, worked_out = works.lot(batches=[]), []
    seen(works)
    monkeypatch.setitem(keeping._NOTES, "lots", (lambda _, ids: worked_out.extend(ids) or [], 200))
    works.site.cores(works.open("layer-thickness", {"places": 9}, member_id=second), 35)
    seen(works)
    assert lot in worked_out and apart not in worked_out


@on_sqlite
def test_members_lots_batches_and_instruments_come_and_go(works):
    with shown(works):
        first, second = works.member(), works.site.member()
    assert [task.id for task in overview(works.database, works.designer, works.project_id).awaiting] == [second]
    with shown(works):
        lot = works.lot(members=[first, second], batches=[batch := works.batch("ecc")], name="东")
    with shown(works):
        works.edit_lot(lot, members=[first])
    with shown(works):
        works.sample(batch)
    with shown(works):
        works.thin(lot_id=lot)
    with shown(works):
        works.edit_lot(lot, name="西")
    assert "西" in seen(works).failed[0].title.zh
    with shown(works):
        acceptance.reject_lot(works.database, works.supervisor, lot, "返工")
    with shown(works):
        gauge = works.instrument(valid_until="2026-01-02")
    with shown(works):
        works.calibrate(gauge)


@on_sqlite
def test_a_new_day_and_a_new_time_zone_show(works, set_clock):
    def due_for_calibration():
        return [each.id for each in list_register(*reader, "instruments", {"status": "due"})]

    reader = (works.database, works.manager, works.project_id)
    set_clock("2026-04-10T04:00Z")
    gauge = works.instrument(valid_until="2026-05-20")
    works.tested_batch(expires_on="2026-05-20")
    assert (len(seen(works).awaiting), seen(works).due, due_for_calibration()) == (1, [], [])
    with shown(works):
        set_clock("2026-05-20T17:00Z")
    assert (seen(works).awaiting, due_for_calibration()) == ([], [gauge])
    with shown(works):
        projects.edit_project(*reader, {"name": "示例工程", "time_zone": "UTC"})
    assert (len(seen(works).awaiting), due_for_calibration()) == (1, [])


def test_saved_notes_are_taken_up_only_under_the_same_rules(works, monkeypatch):
    monkeypatch.setattr(keeping, "SAVE_AFTER_LOTS", 1)
    lot, _ = works.lot(batches=[works.batch("ecc")]), works.member()
    seen(works)
    monkeypatch.setattr(keeping, "SAVE_AFTER_LOTS", 100)
    works.thin(member_id=works.member(), params={"places": 60})
    now, worked_out = seen(works), []
    spy = (lambda session, ids: worked_out.extend(ids) or notes.of_lots(session, ids), 200)
    monkeypatch.setitem(keeping._NOTES, "lots", spy)
    assert (seen_afresh(works), worked_out) == (now, []) and now.failed
    monkeypatch.setattr(saving, "RULES", "of another release")
    assert (seen_afresh(works), worked_out) == (now, [lot])


@on_sqlite
def test_the_overview_shows_when_nothing_can_be_saved(works, monkeypatch):
    monkeypatch.setattr(keeping, "SAVE_AFTER_LOTS", 1)
    works.lot(batches=[])
    with works.database.writer.begin() as connection:
        connection.exec_driver_sql(
            "CREATE TRIGGER refuse BEFORE INSERT ON saved_digests BEGIN SELECT RAISE(FAIL, 'no room'); END"
        )
    assert seen(works).due


@on_sqlite
def test_an_update_that_breaks_off_leaves_nothing_half_done(works, monkeypatch):
    def lost(*_):
        raise exc.TimeoutError

    seen(works)
    works.lot(batches=[])
    with monkeypatch.context() as patch, pytest.raises(exc.TimeoutError):
        patch.setitem(keeping._NOTES, "lots", (lost, 200))
        seen(works)
    assert seen(works) == seen_afresh(works) and seen(works).due


@on_sqlite
@pytest.mark.parametrize("entries_since", [0, 1, 2])
def test_a_database_put_back_under_a_running_server_is_read_anew(works, entries_since):
    inspection = works.open("flatness", {"places": 5}, member_id=works.member())
    assert seen(works).due
    with works.database.writer.begin() as connection:  # as it was before that last action
        last = connection.execute(select(AuditEntry).order_by(AuditEntry.id.desc())).first()
        connection.execute(delete(Inspection).filter_by(id=inspection))
        connection.execute(delete(AuditEntry).filter_by(id=last.id))
        head = {"number": last.number - 1, "hash": last.previous_hash}
        connection.execute(update(AuditHead).filter_by(chain=last.chain).values(head))
    for _ in range(entries_since):
        works.site.member()
    assert not seen(works).due


def test_a_search_follows_the_rows_and_their_subjects(works):
    def found(name, **wanted):
        return [row.id for row in list_register(works.database, works.manager, works.project_id, name, wanted)]

    lot = works.lot(members=[kept := works.member(), gone := works.member()], batches=[], name="Étage 东")
    name = works.view(lot).lot.members[1].name.split()[1]
    inspection = works.open("layer-thickness", lot_id=lot, member_id=kept)
    assert (found("inspections", q="éTAGE"), found("inspections", verdict="fail")) == ([inspection], [])
    assert (found("lots", q=name), found("members", q=name), found("nonconformities", q="东")) == ([lot], [gone], [])
    works.edit_lot(lot, members=[kept])
    works.site.cores(inspection, 9)
    assert (found("lots", q=name), found("inspections", q="东", verdict="fail")) == ([], [inspection])
    [failure] = found("nonconformities", q="东")
    works.edit_lot(lot, name="西")
    assert found("inspections", q="东") == found("nonconformities", q="东") == []
    assert (found("inspections", q="西"), found("nonconformities", q="西")) == ([inspection], [failure])
