from datetime import date

import pytest

from qa import InputError
from qa.site import projects, release
from qa.site.batches import log_batch
from qa.site.errors import ConflictError, ForbiddenError, NotFoundError
from qa.site.inspections.opening import amend_inspection, open_inspection
from qa.site.lots import acceptance
from qa.site.lots.draws import draw_locations, locations
from qa.site.lots.forming import create_lot
from qa.site.members import add_member
from tests.site.works import ECC, LOT, PASSING, ROPES, photo, winners
from tests.support.site import DELIVERY


@pytest.mark.parametrize(("method", "route"), [(ECC, "rework"), (ECC, "lab"), (ECC, "recheck"), (ROPES, "rework")])
def test_a_lot_from_its_plan_through_a_failure_to_acceptance(works, method, route):
    failed = works.thin(lot_id=(lot := works.lot(method)))
    works.complete(lot)
    with pytest.raises(ConflictError, match="NC-001 is open"):
        works.accept(lot)
    if route != "recheck":
        works.passed("layer-thickness", follows_id=failed)
        assert "NC-001 is open" in works.obstacles(lot)
    works.close(failed, route)
    if route == "recheck":
        assert "NC-001 is open" in works.obstacles(lot)
        works.sign_sheet(failed)
    with pytest.raises(ForbiddenError):
        acceptance.accept_lot(works.database, works.manager, lot)
    accepted = works.view(works.accept(lot)).lot
    assert (accepted.status, accepted.decided_by.name, accepted.covered_by.name) == ("accepted", *["supervisor"] * 2)
    assert works.site.view(failed).result.verdict == "fail"


def test_the_plan_has_its_dates_and_states_the_extent(works):
    lot = works.lot(batches=[], places="200")
    days = [works.item(lot, kind).due_on for kind in ("surface-preparation", "layer-thickness", "pull-off-site")]
    assert days == [date(2026, 4, 10), date(2026, 4, 17), date(2026, 5, 8)]
    with pytest.raises(InputError, match="the lot does"):
        works.open("layer-thickness", {"places": 5}, lot_id=lot)
    assert works.site.view(works.fill(works.open("layer-thickness", lot_id=lot))).result.verdict == "incomplete"
    assert "it names no batch of: ECC" in works.obstacles(lot)


def test_a_lot_is_of_one_method_and_of_a_limited_size(works):
    with pytest.raises(InputError, match="one method"):
        works.lot(members=[works.member(), works.member(ROPES)], batches=[])
    with pytest.raises(InputError, match="split this into 2"):
        works.lot(batches=[], outdoors="yes", area_m2="1000.1")


def test_concealed_work_needs_its_photo_and_its_checks(works):
    lot = works.lot(members=[member := works.member()], batches=[])
    with pytest.raises(ConflictError, match=r"no photo.*not passed yet"):
        acceptance.approve_covering(works.database, works.supervisor, lot)
    acceptance.add_photos(works.database, works.inspector, lot, [photo()])
    works.passed("surface-preparation", lot_id=lot)
    works.site.add(outside := works.open("surface-preparation", member_id=member), surface_clean="no")
    with pytest.raises(ConflictError, match="NC-001"):
        acceptance.approve_covering(works.database, works.supervisor, lot)
    works.passed("surface-preparation", follows_id=outside)
    works.close(outside, "rework")
    assert "concealed work has not been approved" in works.obstacles(lot)
    acceptance.approve_covering(works.database, works.supervisor, lot)
    with pytest.raises(ConflictError):
        acceptance.add_photos(works.database, works.inspector, lot, [photo("red")])
    with pytest.raises(InputError, match="no member can join"):
        works.edit_lot(lot, [member, works.member()])


def test_a_batch_that_is_not_sound_blocks_its_lot(works):
    lot = works.complete(works.lot(batches=[batch := works.tested_batch("ecc")]))
    assert works.obstacles(lot).endswith("quarantined")
    works.release(batch)
    assert works.obstacles(lot) == ""
    late = works.open("ecc-delivery", batch_id=batch)
    for values in PASSING["ecc-delivery"]:
        works.site.add(late, **values | {"cube_mpa": 15})
    assert "NC-001 is open" in works.obstacles(lot)
    works.close(late, "rejection")
    with pytest.raises(ConflictError, match="rejected"):
        works.accept(lot)
    with pytest.raises(InputError, match="Only a manager"):
        works.edit_lot(lot, batches=[], user=works.inspector)


def test_a_batch_must_be_in_date_on_the_day_of_the_work(works):
    lot = works.lot(batches=[works.batch("ecc", expires_on="2026-04-10")])
    assert "expired" not in works.obstacles(lot)
    works.edit_lot(lot, user=works.inspector, built_on="2026-04-11")
    assert "expired on 2026-04-10" in works.obstacles(lot)
    for earlier in ("2026-04-10", ""):
        with pytest.raises(InputError, match="Only a manager"):
            works.edit_lot(lot, user=works.inspector, built_on=earlier)
    works.edit_lot(lot, built_on="2026-03-04")
    assert "delivered after the work" in works.obstacles(lot)


def test_batches_must_be_what_the_design_asks_for(works):
    def differs(method, batch, members=None):
        return "differ from the design" in works.obstacles(works.lot(method, members, [batch]))

    def concrete(grade):
        typed = DELIVERY | {"concrete_grade_mpa": grade}
        return log_batch(works.database, works.inspector, works.project_id, "concrete", typed).id

    assert differs(ROPES, works.batch(rope_diameter_mm="4.5"))
    assert not differs(ROPES, works.batch(rope_diameter_mm="3.0 mm", dynamic_loads="yes"))
    assert differs(ECC, works.batch("ecc", layer_reinforced="yes"))
    wall = [works.site.member("concrete-layer", concrete_grade_mpa="C30")]
    assert [differs("concrete-layer", concrete(grade), wall) for grade in ("C25", "C30", "C35")] == [True, False, False]


def test_mortar_that_fails_in_one_lot_holds_its_batch(works):
    lot = works.lot(ROPES, batches=[batch := works.tested_batch("rope-mortar")])
    specimens = works.open("rope-mortar", lot_id=lot)
    for _ in range(3):
        works.site.add(specimens, flexural_mpa=14, compressive_mpa=20)
    with pytest.raises(ConflictError, match="NC-001"):
        release.release_batch(works.database, works.supervisor, batch)


def test_members_with_other_limits_are_inspected_apart(works):
    members = [works.member(), works.member(layer_mm="15.0 mm")]
    lot = works.complete(works.lot(members=members))
    assert works.obstacles(lot) == ""
    works.revise(members[1], layer_mm="20")
    assert works.obstacles(lot).startswith("not passed yet")
    with pytest.raises(InputError, match="name one line"):
        works.open("layer-thickness", lot_id=lot)
    thin = works.fill(works.open("layer-thickness", lot_id=lot, member_id=members[1]))
    assert works.site.view(thin).result.verdict == "fail"


def test_every_beam_is_tensioned_and_a_design_that_cannot_pass_opens_a_nonconformity(works):
    beams = [works.member(ROPES), works.member(ROPES, control_stress_mpa="1200")]
    lot = works.lot(ROPES, beams, [])
    works.passed("rope-tensioning", lot_id=lot, member_id=beams[0])
    items = [each for each in works.view(lot).standing.items if each.line.planned.kind == "rope-tensioning"]
    assert [each.is_done for each in items] == [True, False]
    assert works.nonconformities(works.open("rope-tensioning", lot_id=lot, member_id=beams[1]))


def test_a_larger_lot_is_judged_again_and_only_a_manager_shrinks_it(works):
    works.passed("layer-thickness", lot_id=(lot := works.lot(batches=[])))
    works.edit_lot(lot, user=works.inspector, places="200")
    assert not works.item(lot, "layer-thickness").is_done
    with pytest.raises(InputError, match="Only a manager"):
        works.edit_lot(lot, user=works.inspector, places="60")
    works.edit_lot(lot, places="60")
    assert works.item(lot, "layer-thickness").is_done


def test_a_member_cannot_leave_its_failure_behind(works):
    first, second = works.member(), works.member()
    failed = works.thin(lot_id=(lot := works.lot(members=[first, second], batches=[])))
    for kept in (first, second):
        with pytest.raises(InputError, match="stays in it"):
            works.edit_lot(lot, {kept})
    again = works.lot(members=[second], batches=[])
    assert "NC-001 is open" in works.obstacles(again)
    works.close(failed, "rejection")
    assert (works.view(lot).lot.status, "NC-001" in works.obstacles(again)) == ("rejected", False)


def test_a_second_lot_does_not_escape_a_retest(works):
    works.weak_pull_off(lot_id=works.lot(members=(members := [works.member()]), batches=[]))
    assert "P1-0001" in works.obstacles(works.lot(members=members, batches=[]))


def test_an_accepted_lot_is_frozen_and_flagged_by_what_comes_later(works):
    members = [works.member(), works.member()]
    lot = works.accept(works.complete(works.lot(members=members)))
    [inspection] = [each.id for each in works.item(lot, "layer-thickness").inspections]
    for change in (
        lambda: works.site.cores(inspection, 9),
        lambda: works.void(inspection, works.site.view(inspection).readings[0].id),
        lambda: amend_inspection(works.database, works.manager, inspection, {}, {}, "更正"),
        lambda: works.open("flatness", lot_id=lot),
        lambda: works.edit_lot(lot, places="5"),
    ):
        with pytest.raises(ConflictError, match="decided"):
            change()
    works.revise(members[1], layer_mm="20")
    assert works.obstacles(lot)
    works.revise(members[0], layer_mm="20")
    view = works.site.view(inspection)
    assert (view.result.verdict, len(view.cautions)) == ("pass", 1) and "design was revised" in works.obstacles(lot)
    works.close(works.thin(params={"places": 60}, member_id=members[1]), "rejection")
    assert works.view(lot).lot.status == "rejected"


def test_of_two_at_once_one_gets_a_conflict(works):
    lot = works.lot()
    assert winners(*[lambda: works.edit_lot(lot, version=1, rooms="3")] * 3) == 1
    works.complete(lot)
    with pytest.raises(ConflictError, match="meanwhile"):
        acceptance.accept_lot(works.database, works.supervisor, lot, version=1)
    inspection = works.item(lot, "layer-thickness").inspections[0].id
    assert winners(lambda: works.accept(lot), lambda: works.site.cores(inspection, 9), lambda: works.accept(lot)) == 1


def test_drawn_points_stay_when_the_lot_changes(works):
    lot = works.lot(members=[works.member(), works.member()], batches=[])

    def draw(kind="layer-thickness"):
        return draw_locations(works.database, works.supervisor, lot, kind)

    first, names = draw(), [each.name for each in works.view(lot).lot.members]
    assert (draw().id, first.locations) == (first.id, locations(f"{first.seed}/0", names, 5))
    assert {each["member"] for each in first.locations} == set(names) and len(draw("pull-off-site").locations) == 3
    works.edit_lot(lot, places="200")
    assert (len(draw().locations), draw().locations[:5]) == (10, first.locations)
    works.edit_lot(lot, [works.view(lot).lot.members[0].id])
    assert [each["member"] for each in draw().locations] == [names[0]] * 10
    with pytest.raises(InputError, match="samples no points"):
        draw("detailing")


def test_nothing_of_another_project_can_be_used(works):
    database, outsider = works.database, works.site.users["outsider"]
    other = projects.create_project(database, outsider, {"code": "P2", "name": "Other"}).id
    own = add_member(database, outsider, other, {"name": "墙", "method": ECC}).id
    member, batch = works.member(), works.batch("ecc")
    failed = works.thin(lot_id=(lot := works.lot(members=[member], batches=[batch])))
    for members, batches in (([member], []), ([own], [batch])):
        with pytest.raises(NotFoundError):
            create_lot(database, outsider, other, LOT | {"name": "L"}, members, batches)
    for theirs in ({"lot_id": lot}, {"batch_id": batch}, {"follows_id": failed}, {"instrument_id": works.instrument()}):
        with pytest.raises(NotFoundError):
            open_inspection(database, outsider, other, "layer-thickness", {}, **theirs)
    for operation, row_id in (
        (acceptance.view_lot, lot),
        (acceptance.accept_lot, lot),
        (acceptance.approve_covering, lot),
        (acceptance.lots_of_member, member),
        (release.view_batch, batch),
        (release.release_batch, batch),
    ):
        with pytest.raises(NotFoundError):
            operation(database, outsider, row_id)


@pytest.mark.parametrize(
    ("tested_on", "params", "is_early"),
    [("2026-05-07", {}, True), ("2026-05-08", {}, False), ("2026-05-07", {"age_days": 28}, False)],
)
def test_a_28_day_test_made_early_accepts_nothing(works, tested_on, params, is_early):
    works.passed("pull-off-site", params, {"tested_on": tested_on}, lot_id=(lot := works.lot()))
    assert ("before 2026-05-08" in works.obstacles(works.complete(lot))) == is_early


@pytest.mark.parametrize(
    ("method", "design", "differs"),
    [
        (ECC, {"ecc_type": "III"}, True),
        (ECC, {"ecc_type": "II"}, False),
        (ROPES, {"rope_mortar_grade": "II"}, False),  # the batch is grade I
    ],
)
def test_batches_are_of_the_class_that_the_design_names(works, method, design, differs):
    lot = works.lot(method, [works.member(method, **design)])
    assert ("differ from the design" in works.obstacles(lot)) == differs


def test_a_lot_without_a_plan_still_needs_a_passed_inspection(works):
    lot = works.lot(members=[works.site.member("other")], batches=[])
    assert "no inspection of it has passed" in works.obstacles(lot)
