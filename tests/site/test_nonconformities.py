import pytest

from qa import InputError
from qa.site import projects
from qa.site.audit import action
from qa.site.errors import ConflictError, ForbiddenError, NotFoundError
from qa.site.inspections.opening import amend_inspection
from qa.site.inspections.tables import Nonconformity
from qa.site.inspections.voiding import decide_void, void_reading
from tests.site.works import PULL, ROPES, winners

THICKNESS = "layer-thickness"


@pytest.fixture
def lot(works):
    return works.lot(batches=[])


def is_done(works, lot, kind=THICKNESS):
    return works.item(lot, kind).is_done


def test_a_failure_opens_one_that_nothing_deletes(works, lot):
    [opened] = works.nonconformities(works.thin(lot_id=lot))
    assert (opened.reference, opened.status, "9" in opened.found["en"]) == ("NC-001", "open", True)
    with pytest.raises(RuntimeError), action(works.database, "test", None) as act:
        act.enter(works.project_id)
        act.session.delete(act.session.get(Nonconformity, opened.id))


def test_each_route_has_its_role_and_its_evidence(works, lot):
    failed = works.thin(lot_id=lot)
    for route, user in (("recheck", works.supervisor), ("rejection", works.designer), ("rework", works.manager)):
        with pytest.raises(ForbiddenError):
            works.close(failed, route, user)
    with pytest.raises(NotFoundError):
        works.close(failed, "rework", works.site.users["outsider"])
    works.passed(THICKNESS, lot_id=lot)  # not linked to the failure
    with pytest.raises(InputError, match="re-inspection that has passed"):
        works.close(failed, "rework")
    with pytest.raises(InputError, match="document"):
        works.close(failed, "recheck", document="")
    assert not is_done(works, lot)
    assert winners(*[lambda: works.close(failed, "rejection")] * 2) == 1


def test_a_recheck_needs_the_whole_result_and_answers_for_no_more(works, lot):
    works.site.cores(failed := works.open(THICKNESS, lot_id=lot), 9)
    with pytest.raises(InputError, match="whole result"):
        works.close(failed, "recheck")
    works.site.cores(failed, 17, 17, 17, 17)
    works.close(failed, "recheck")
    assert not is_done(works, lot)
    works.sign_sheet(failed)
    assert is_done(works, lot)
    works.site.cores(failed, 10)
    assert [each.status for each in works.nonconformities(failed)] == ["closed", "open"]


def test_every_link_of_a_chain_must_be_closed(works, lot):
    second = works.thin(follows_id=(first := works.thin(lot_id=lot)))
    third = works.passed(THICKNESS, follows_id=second)
    works.close(first, "rework")
    assert not is_done(works, lot)
    works.close(second, "rework")
    assert is_done(works, lot) and works.site.view(third).original.id == second
    works.void(third, works.site.view(third).readings[0].id)
    assert not is_done(works, lot)


def test_an_earlier_pass_does_not_close_a_later_failure(works, lot):
    works.passed(THICKNESS, follows_id=(failed := works.thin(lot_id=lot)))
    works.close(failed, "rework")
    works.site.cores(failed, 6)
    with pytest.raises(InputError, match="re-inspection that has passed"):
        works.close(failed, "rework")
    works.passed(THICKNESS, follows_id=failed)
    works.close(failed, "rework")
    assert is_done(works, lot)


def test_a_retest_is_the_same_check_under_the_same_limits(works, lot):
    with pytest.raises(InputError, match="follows_id"):
        works.open(THICKNESS, follows_id=works.passed(THICKNESS, lot_id=lot))
    failed = works.thin(params={"anchor_zone": "yes"}, lot_id=works.lot(ROPES, batches=[]))
    with pytest.raises(InputError, match="follows_id"):
        works.open("cover", follows_id=failed)
    with pytest.raises(InputError, match="as in its original"):
        works.open(THICKNESS, {"anchor_zone": "no"}, follows_id=failed)
    retest = works.open(THICKNESS, follows_id=failed)
    amend_inspection(works.database, works.inspector, retest, {}, {}, "更正")
    assert works.site.view(retest).inspection.params["anchor_zone"] == "yes"


def test_a_doubled_retest_cannot_be_replaced_by_a_plain_one(works, lot):
    weak, _ = works.weak_pull_off(lot_id=lot)
    with pytest.raises(InputError, match="twice the specimens"):
        works.open("pull-off-site", follows_id=weak)
    works.passed("pull-off-site", lot_id=lot)
    assert not is_done(works, lot, "pull-off-site")
    for _ in range(6):
        works.site.add(weak, group="B", retest_of="A", load_n=2000, failure="substrate")
    assert is_done(works, lot, "pull-off-site")


def test_a_test_under_the_wrong_conditions_is_made_again(works, lot):
    early = works.fill(works.open("pull-off-site", {"age_days": 3}, lot_id=lot))
    assert works.site.view(early).result.verdict == "retest"
    works.passed("pull-off-site", follows_id=early)
    assert is_done(works, lot, "pull-off-site")


def test_a_looser_design_leaves_the_nonconformity_open(works):
    lot = works.lot(members=[member := works.member(layer_mm="20")], batches=[])
    failed = works.fill(works.open(THICKNESS, lot_id=lot))
    works.revise(member, layer_mm="15")
    assert (works.site.view(failed).inspection.verdict, is_done(works, lot)) == ("pass", False)


def test_a_rope_that_is_tensioned_again_closes_on_its_own_inspection(works):
    inspection = works.open("rope-tensioning", member_id=works.member(ROPES))
    for _ in range(2):
        works.site.add(inspection, **PULL | {"rope": 1, "force_n": 4000})
        works.close(works.fill(inspection), "rework")
    assert [each.evidence_id for each in works.nonconformities(inspection)] == [inspection] * 2


def test_voiding_a_failure_away_takes_another_persons_approval(works, lot):
    database, failed = works.database, works.thin(lot_id=lot)
    thin, good, *_ = [each.id for each in works.site.view(failed).readings]
    assert works.void(failed, good, {"thickness_mm": 18}) is None
    projects.grant_role(database, works.manager, works.project_id, {"name": "inspector", "role": "supervisor"})
    request = void_reading(database, works.inspector, failed, thin, "笔误", {"thickness_mm": 19})
    with pytest.raises(ConflictError, match="Another supervisor"):
        decide_void(database, works.inspector, request.id, approve=True)
    with pytest.raises(ForbiddenError):
        decide_void(database, works.manager, request.id, approve=True)
    decide_void(database, works.supervisor, request.id, approve=False, note="照片为 9 mm")
    with pytest.raises(ConflictError):
        decide_void(database, works.supervisor, request.id, approve=True)
    assert works.site.view(failed).result.verdict == "fail"
    assert works.void(failed, thin, {"thickness_mm": 19})
    assert (works.site.view(failed).result.verdict, is_done(works, lot)) == ("pass", False)


def test_voiding_a_weak_point_needs_approval_before_it_is_a_failure(works, lot):
    weak, point = works.weak_pull_off(lot_id=lot)
    assert void_reading(works.database, works.inspector, weak, point, "重测")
    begun = works.open("pull-off-site", lot_id=lot)
    good, bad = (works.site.add(begun, group="A", load_n=load, failure="substrate") for load in (2000, 1000))
    assert [bool(works.void(begun, each)) for each in (good, bad)] == [False, True]
