from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from uuid import uuid4

import pytest
from sqlalchemy import update

import qa
from qa.site import projects
from qa.site.design import state_assumptions
from qa.site.errors import ConflictError, NotFoundError
from qa.site.inspections.opening import amend_inspection, open_inspection
from qa.site.inspections.readings import add_reading
from qa.site.inspections.tables import Inspection
from qa.site.inspections.uploads import get_original, upload_readings
from qa.site.inspections.voiding import decide_void, void_reading
from qa.site.installation import open_database
from tests.support.programs import LAB_SAMPLES
from tests.support.site import ECC


def verdicts(site, inspection_id):
    """The stored one and the fresh one, which must agree."""
    view = site.view(inspection_id)
    return {view.inspection.verdict, view.result.verdict.value}


def upload(site, inspection_id, text):
    return upload_readings(site.database, site.manager, inspection_id, "厚度.csv", text.encode())


def test_the_verdict_follows_the_readings(site):
    inspection = site.open()
    site.cores(inspection, 16, 17, 18)
    assert site.view(inspection).inspection.next_step["en"] == "2 more cores"
    site.cores(inspection, 16, 17)
    assert verdicts(site, inspection) == {"pass"}
    [thin] = site.cores(inspection, 1.6)
    assert verdicts(site, inspection) == {"fail"}

    request = void_reading(site.database, site.manager, inspection, thin, "小数点错位")
    assert verdicts(site, inspection) == {"fail"}
    decide_void(site.database, site.users["supervisor"], request.id, approve=True)
    assert verdicts(site, inspection) == {"pass"}
    row = site.view(inspection).table.rows[-1]
    assert (row.number, row.cells[0].en) == (None, "1.6") and "小数点错位" in row.remark.en
    assert "approved by" in row.remark.en


def test_a_void_needs_a_reason_and_happens_once(site):
    [reading] = site.cores(inspection := site.open(), 12)
    with pytest.raises(qa.InputError, match="reason"):
        void_reading(site.database, site.manager, inspection, reading, " ")
    with pytest.raises(qa.InputError, match="thickness_mm"):
        void_reading(site.database, site.manager, inspection, reading, "typo", {"thickness_mm": "x"})
    assert verdicts(site, inspection) == {"fail"}
    request = void_reading(site.database, site.manager, inspection, reading, "typo")
    with pytest.raises(ConflictError, match="awaits a supervisor"):
        void_reading(site.database, site.manager, inspection, reading, "again")
    decide_void(site.database, site.users["supervisor"], request.id, approve=True)
    with pytest.raises(ConflictError):
        void_reading(site.database, site.manager, inspection, reading, "again")


def test_correcting_an_early_reading_does_not_make_it_the_last(site):
    params = {
        "grade_mpa": 1650,
        "diameter_mm": 3,
        "control_stress_mpa": 900,
        "target_elongation_mm": 38.3,
        "rope_count": 1,
    }
    inspection = site.open("rope-tensioning", params)
    first = site.add(inspection, rope=1, force_n=4383, elongation_mm=38.3)
    site.add(inspection, rope=1, force_n=4500, elongation_mm=38.3)
    void_reading(
        site.database, site.manager, inspection, first, "typo", {"rope": 1, "force_n": 4833, "elongation_mm": 38.3}
    )
    assert verdicts(site, inspection) == {"fail"}
    assert [each.values["force_n"] for each in site.view(inspection).readings] == [4383, 4833, 4500]


def test_parallel_writes_lose_and_double_nothing(site):
    inspection, shared_id = site.open(), uuid4()
    ids = [shared_id] * 10 + [uuid4() for _ in range(10)]
    with ThreadPoolExecutor(10) as pool:
        stored = list(
            pool.map(lambda each: add_reading(site.database, site.manager, inspection, each, {"thickness_mm": 16}), ids)
        )
    assert sum(stored) == 11
    assert [reading.number for reading in site.view(inspection).readings] == list(range(1, 12))
    assert verdicts(site, inspection) == {"pass"}


def test_an_id_cannot_be_used_in_another_inspection(site):
    [reading] = site.cores(site.open(), 16)
    with pytest.raises(ConflictError):
        add_reading(site.database, site.manager, site.open(), reading, {"thickness_mm": 16})


@pytest.mark.parametrize("loosened", [{"design_mm": 10}, {"thin_core": "counts"}, {"system": "rope-mortar"}])
def test_an_inspector_cannot_type_a_members_limits(site, loosened):
    with pytest.raises(qa.InputError, match="the design or the batch states this"):
        site.open(params={"places": 60} | loosened, member_id=site.member(layer_mm=15))


def test_a_check_that_does_not_fit_still_takes_what_the_design_states(site):
    member, params = site.member("seismic-mortar-layer", mortar_grade_mpa="M10"), {"system": "concrete", "places": 9}
    assert site.view(site.open(params=params | {"design_mm": 60}, member_id=member)).result.verdict == "incomplete"
    with pytest.raises(qa.InputError, match="the design or the batch states this"):
        site.open("detailing", {"mortar_grade_mpa": 25}, member_id=member)
    with pytest.raises(qa.InputError, match="the design or the batch states this"):
        site.open(
            "ecc-delivery", {"type": "I", "reinforced": True}, member_id=site.member(layer_mm=15, layer_reinforced="no")
        )


def test_a_check_that_fits_needs_the_members_assumptions(site):
    with pytest.raises(qa.InputError, match=r"design assumptions.*design_mm"):
        site.open(params={"places": 60}, member_id=site.member())


def test_a_batch_states_the_grade_that_it_is_tested_for(site):
    inspection = site.open("rope-tensile", {}, batch_id=site.rope_batch())
    assert site.view(inspection).inspection.params == {"steel": "galvanised", "grade_mpa": "1650", "diameter_mm": "3"}


def test_a_member_of_another_project_is_not_found(site):
    outsider = site.users["outsider"]
    other = projects.create_project(site.database, outsider, {"code": "P2", "name": "Other"})
    with pytest.raises(NotFoundError):
        open_inspection(
            site.database, outsider, other.id, "layer-thickness", {"places": 5}, member_id=site.member(layer_mm=15)
        )


def test_a_new_revision_judges_again_and_a_stale_one_is_a_conflict(site):
    member = site.member(layer_mm=15)
    site.cores(inspection := site.open(params={"places": 60}, member_id=member), *[16] * 5)
    state_assumptions(site.database, site.manager, member, {"drawing": "S-2", "layer_mm": 20}, replaces=1)
    assert verdicts(site, inspection) == {"fail"}
    with pytest.raises(ConflictError):
        state_assumptions(site.database, site.manager, member, {"drawing": "S-3", "layer_mm": 15}, replaces=1)

    state_assumptions(site.database, site.manager, member, {"drawing": "S-3"}, replaces=2)
    site.cores(inspection, 17)  # kept, although there is no limit to hold it against
    with pytest.raises(qa.InputError):
        site.cores(inspection, "x")
    assert (verdicts(site, inspection), len(site.view(inspection).readings)) == ({"incomplete"}, 6)


def test_an_amendment_shows_with_the_verdict_before_it(site):
    site.cores(inspection := site.open(params=ECC | {"places": 600}), *[16] * 5)
    amend_inspection(site.database, site.manager, inspection, ECC, {}, "多输一个 0")
    assert verdicts(site, inspection) == {"pass"}
    [note] = site.view(inspection).amendment_notes
    assert "600 → 60" in note.en and "多输一个 0" in note.en and "Verdict before: Incomplete" in note.en


def test_an_upgrade_judges_by_the_new_rules(site, database_url):
    site.cores(inspection := site.open(), 12)
    with site.database.writer.begin() as connection:
        connection.execute(update(Inspection).values(verdict="pass", rule_version=0))
    open_database(database_url).close()
    assert verdicts(site, inspection) == {"fail"}


def test_an_upload_keeps_its_original_and_its_cells(site):
    inspection, data = site.open("pull-off-lab", {}), (LAB_SAMPLES / "pull-off-form.xlsx").read_bytes()
    assert upload_readings(site.database, site.manager, inspection, "C:\\lab\\原始记录.xlsx", data) == 10
    view = site.view(inspection)
    assert (view.result.verdict, view.readings[0].source_cell, view.readings[0].values["load_n"]) == (
        "pass",
        "E6",
        "3.3 kN",
    )
    assert get_original(site.database, site.manager, view.uploads[0].id) == ("原始记录.xlsx", data)


def test_the_same_table_again_adds_only_what_is_new(site):
    inspection, table = site.open(), "部位,厚度(mm)\nA,16\nB,17\nC,18\n"
    assert [upload(site, inspection, text) for text in (table, table, "标题\n\n" + table, table + "D,16\n")] == [
        3,
        0,
        0,
        1,
    ]
    assert verdicts(site, inspection) == {"incomplete"}
    assert upload(site, inspection, "部位,厚度(mm)\nE,16\nF,17\nG,18\n") == 3


def test_a_bad_row_in_an_upload_is_named_by_its_cell(site):
    site.add(inspection := site.open("pull-off-lab", {}), group="A", load_n=3300, failure="substrate")
    with pytest.raises(qa.InputError, match=r"row 4, cell B4, Failure mode"):
        upload(site, inspection, "title\nload_n,failure\n3300,substrate\n3300,内聚破坏")


def test_times_follow_the_projects_zone(site):
    assert site.project.local_time(datetime(2026, 12, 31, 16, 30, tzinfo=UTC)) == "2027-01-01 00:30"


def test_a_project_keeps_a_manager(site):
    with pytest.raises(qa.InputError, match="at least one manager"):
        projects.withdraw_role(site.database, site.manager, site.project.id, {"name": "manager", "role": "manager"})
