"""From a failed result to a signed calculation sheet, and every way in which that must not release a lot."""

import pytest

from qa import InputError
from qa.records.signing.approving import sign_record
from qa.site.as_built import calculations, rechecks
from qa.site.audit import action
from qa.site.errors import ConflictError
from qa.site.inspections.tables import Nonconformity
from qa.site.members import add_member
from tests.site.as_built import SEGMENT, SHEAR, STOREY
from tests.site.works import DESIGNS, ECC, ROPES, SPECIMEN
from tests.support.inputs import CASES
from tests.support.pdf import squeezed, text_of
from tests.support.signing import prepared, signer
from tests.support.site import on_sqlite

THICKNESS = "layer-thickness"


def calculate(works, member, replaces=0, kind="ecc-shear", typed=SHEAR, **changes):
    return calculations.state_calculation(works.database, works.designer, member, kind, typed | changes, replaces)


def wall(works, **changes):
    calculate(works, member := works.member(two_sided="yes"), **changes)
    return member


def cored(works, least_mm=12, **subject):
    works.site.cores(inspection := works.open(THICKNESS, **subject), least_mm, 17, 17, 17, 17)
    return inspection


def recheck(works, inspection):
    """Prepared, and then what stands in its way."""
    failure = works.nonconformities(inspection)[-1].id
    rechecks.prepare_recheck(works.database, works.inspector, failure)
    return "; ".join(each.en for each in rechecks.view_recheck(works.database, works.inspector, failure)[0].obstacles)


def comparison(works, member):
    return calculations.member_as_built(works.database, works.inspector, member).compared[0].comparison


@on_sqlite
def test_only_the_designers_signature_clears_the_failure_and_only_as_it_stood(works):
    site, lot = works.site, works.lot(members=[member := wall(works)], batches=[])
    failed = cored(works, lot_id=lot)
    assert recheck(works, failed) == ""
    record = prepared(site, "calculation-sheet", works.nonconformities(failed)[0].id, language="en")
    sign_record(works.database, signer(site, "supervisor"), record.id)
    with pytest.raises(ConflictError, match="NC-001 is open"):
        works.accept(lot)
    record = sign_record(works.database, signer(site, "designer"), record.id)
    text = text_of(record.pdf)
    # 90 + 0.49 × 1.85 × 4.2 × 30 and × 24; 82 kN takes 21.54 mm on two faces.
    for expected in ("204.2 kN", "181.4 kN", "0.842", "0.948", "10.8 mm", "Assumed", "Adequate", "stays a fail"):
        assert squeezed(expected) in text
    [closed] = works.nonconformities(failed)
    assert (closed.route, closed.document, closed.closed_by.name) == ("recheck", record.number, "designer")
    assert (works.view(lot).lot.status, site.view(failed).result.verdict) == ("open", "fail")
    assert works.item(lot, THICKNESS).is_done and "NC-001" not in works.obstacles(lot)

    # A checklist that passes can still find the layer thinner than was signed for.
    works.site.add(works.passed("detailing", lot_id=lot), layer_mm=11)
    assert "a measurement is worse" in works.obstacles(lot)
    assert comparison(works, member).verdict == "pass"
    assert works.sign_sheet(failed, reason="11 mm").replaces_id == record.id
    assert "NC-001" not in works.obstacles(lot)
    calculate(works, member, replaces=1, demand_kn=175)
    assert "design is revised" in works.obstacles(lot) and "not adequate as built" in works.obstacles(lot)


@on_sqlite
def test_a_sheet_needs_every_member_of_the_sample_to_be_calculated_and_adequate(works):
    lot = works.lot(members=[wall(works), other := works.member(two_sided="yes")], batches=[])
    failed = cored(works, lot_id=lot)
    assert "answers for: Least thickness" in recheck(works, failed)
    weak = calculate(works, other, demand_kn=195)
    works.close(failed, "recheck")  # an outside calculation does not overrule the designer's own figures
    with pytest.raises(ConflictError, match="not adequate as built"):
        works.sign_sheet(failed)
    calculations.withdraw_calculation(works.database, works.designer, weak.id, "Shared with the next wall")
    text = text_of(works.sign_sheet(failed, language="en").pdf)
    assert all(squeezed(each) in text for each in ("Shared with the next wall", "R-1", "has not checked"))
    assert "NC-001" not in works.obstacles(lot)
    works.edit_lot(lot, members=[*(each.id for each in works.view(lot).lot.members), wall(works)])
    assert "does not cover" in works.obstacles(lot)
    works.passed(THICKNESS, follows_id=failed)
    works.close(failed, "rework")
    assert "NC-001" not in works.obstacles(lot) and comparison(works, other + 1).lines[0].measurement.value == 17


@on_sqlite
def test_a_calculation_clears_no_failure_that_it_does_not_answer_for(works):
    lot = works.lot(members=[member := wall(works)], batches=[])
    works.site.cores(partial := works.open(THICKNESS, lot_id=lot), 12)
    assert "not whole: 4 more cores" in recheck(works, partial)
    works.revise(member, purpose="compression")
    assert "what the member was strengthened for" in recheck(works, partial)
    bond = works.open("pull-off-site", lot_id=lot)
    for load_n in (2000, 900, 900):
        works.site.add(bond, group="A", load_n=load_n, failure="substrate")
    rechecks.prepare_recheck(works.database, works.inspector, works.nonconformities(bond)[-1].id)
    with pytest.raises(ConflictError, match="no calculation of"):
        works.sign_sheet(bond)
    bars = {"bar_area_mm2": 57, "bar_spacing_mm": 200, "steel_mpa": 270}
    with pytest.raises(InputError, match="no steel mesh"):
        calculate(works, member, 1, **bars)
    works.revise(member, layer_reinforced="yes")
    calculate(works, member, 1, **bars)
    assessment, _ = rechecks.view_recheck(works.database, works.inspector, works.nonconformities(bond)[-1].id)
    assert any("6.6.1" in each.en for each in assessment.breaches)  # a mesh in 15 mm
    works.revise(member, layer_reinforced="no")
    assert "no steel mesh" in comparison(works, member).built.findings[0].text.en


@on_sqlite
def test_a_weak_rope_is_answered_for_the_beams_that_were_checked_and_no_others(works):
    works.sample(batch := works.batch())
    weak = works.open("rope-tensile", batch_id=batch)
    for _ in range(10):
        works.site.add(weak, **SPECIMEN | {"breaking_load_n": 8592})  # 1600 MPa
    assert "no member yet" in recheck(works, weak)
    lot = works.lot(ROPES, [beam := works.member(ROPES, rope_count=20)], [batch])
    flexure = next(each["params"] for each in CASES if each["kind"] == "rope-flexure") | {"drawing": "C"}
    with pytest.raises(InputError, match="assumptions or its tests state this"):
        calculate(works, beam, 0, "rope-flexure", flexure)
    calculate(works, beam, 0, "rope-flexure", flexure, grade_mpa=None, rope_area_mm2=None)
    assert "also needs the check: Ropes' effective prestress" in recheck(works, weak)
    calculate(works, beam, 0, "rope-prestress", {"drawing": "C", "length_mm": 6000, "assumed_effective_mpa": 800})
    works.sign_sheet(weak)
    works.release(batch)
    assert "NC-001" not in works.obstacles(lot)
    assert "does not cover" in works.obstacles(works.lot(ROPES, batches=[batch]))
    assert "NC-001" not in works.obstacles(lot)


@on_sqlite
def test_inspections_that_pass_can_still_show_less_than_was_calculated_with(works):
    lot = works.lot(members=[wall(works, tensile_grade="CT4", demand_kn=230)])  # its batch reaches 3.9 / 1.15
    assert "not adequate as built" in works.obstacles(lot)


@on_sqlite
def test_a_re_check_stored_without_a_signature_accepts_nothing_new(works):
    failed = cored(works, lot_id=(lot := works.lot(members=[wall(works)], batches=[])))
    with action(works.database, "nonconformity.close", works.designer.id) as act:
        act.enter(works.project_id)
        old = act.session.get(Nonconformity, works.nonconformities(failed)[0].id)
        old.route, old.document, old.note, old.closed_by_id = "recheck", "JS-1", "可以", works.designer.id
    assert "no signed calculation sheet" in works.obstacles(lot)
    assert recheck(works, failed) == ""


@on_sqlite
def test_a_storey_takes_its_walls_measurements(works):
    typed = {"name": "墙 A", "storey": "2", "method": "mesh-mortar"}
    member = add_member(works.database, works.designer, works.project_id, typed).id
    works.revise(member, **DESIGNS[ECC] | {"layer_mm": "40", "two_sided": "yes"})
    segments = [
        SEGMENT | {"wall": "墙A"},
        SEGMENT | {"wall": "B", "area_m2": "2.2", "wall_mm": 370, "layer_mm": 30, "sides": 1},
    ]

    def state(rows, replaces=0):
        calculations.state_storey_index(works.database, works.designer, works.project_id, STOREY, rows, replaces)

    with pytest.raises(InputError, match="design has only 40"):
        state([segments[0] | {"layer_mm": 45}])
    state(segments)
    with pytest.raises(ConflictError):
        state(segments)
    works.site.cores(failed := works.open(THICKNESS, {"places": 9}, member_id=member), 35, 41, 41, 41, 41)
    both = comparison(works, member)
    # η0 falls from 2.15 to 2.10, midway to the 30 mm row.
    indexes = [float(each.values["index"].value) for each in (both.designed, both.built)]
    assert indexes == pytest.approx([1.039571, 1.039571 - 0.05 * 2.4 / 9.6 * 0.95 * 0.82])
    assert [each.measurement is None for each in both.lines if each.link.params == ("layer_mm",)] == [False, True]
    assert recheck(works, failed) == ""
    works.revise(member, two_sided="no")
    assert comparison(works, member).designed.verdict == "fail"
