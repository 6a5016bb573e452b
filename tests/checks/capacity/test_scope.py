"""What a formula takes for granted: a member that is strong enough on paper, but outside its method."""

import pytest

import qa
from tests.support import designs as d
from tests.support.designs import Worked, design, worked

SMALL_KN = {"demand_kn": 100}


@pytest.mark.parametrize(
    ("member", "name", "allowed", "beyond", "verdict", "clause"),
    [
        (d.AXIAL, "concrete_grade", "C20", "C15", "fail", "5.5.2"),
        (d.ECCENTRIC, "tested_concrete_mpa", 20, "19.9", "fail", "5.5.2"),
        (d.CONCRETE_SHEAR, "tested_concrete_mpa", 20, "19.9", "fail", "5.5.2"),
        (d.AXIAL_MORTAR, "mortar_grade", "M15", "M10", "fail", "6.5.2"),
        (d.ECCENTRIC_MORTAR, "tested_mortar_mpa", 15, "14.9", "fail", "6.5.2"),
        (d.ECCENTRIC, "steel_mpa", 300, 301, "incomplete", "4.2.3"),
        (d.FRAME, "steel_mpa", 215, 216, "fail", "7.3.1"),
        (d.ROPE_STIRRUPS, "rope_height_mm", 375, 374, "fail", "4.5.2"),
        (d.ROPE_STIRRUPS, "rope_spacing_mm", 200, 201, "fail", "4.5.2"),
        (d.WOUND, "rope_spacing_mm", 30, 31, "fail", "4.5.3"),
        (d.CRACKED, "concrete_tensile_mpa", "1.27", "1.26", "fail", "4.1.2"),
        (d.CRACKED, "effective_stress_mpa", "1070.5", "1070.6", "fail", "4.2.8"),
    ],
)
def test_a_limit_of_the_method_decides(member, name, allowed, beyond, verdict, clause):
    lightly = SMALL_KN if "demand_kn" in member else {"service_knm": 90}
    assert worked(member, **lightly, **{name: allowed}).verdict == "pass"
    found = worked(member, **lightly, **{name: beyond})
    assert (found.verdict, found.unmet) == (verdict, [clause])


@pytest.mark.parametrize(
    ("member", "changes", "clause"),
    [
        (d.CONCRETE_SHEAR, SMALL_KN | {"thickness_mm": 49}, "5.5.1"),
        (d.MORTAR_SHEAR, SMALL_KN | {"thickness_mm": 34}, "6.5.1"),
        (d.ECC_SHEAR, d.MESH | {"thickness_mm": 34}, "6.6.1"),
        (d.ECC_SHEAR, {"thickness_mm": 81}, "6.6.1"),
        (d.AXIAL, SMALL_KN | {"layer_mpa": "7.2"}, "5.5.2"),
        (d.BEAM, {"concrete_mpa": "27.5"}, "6.2.6"),
        (d.UNCRACKED, {"creep_factor": "1.6"}, "7.2.5"),
        # Passes that rest on an unticked box: 150 + 24.5 kN, but 17.2 if important; 210 kN, but 189 if compressed.
        (d.FIBRE, {"demand_kn": 170}, "9.1.7"),
        (d.FIBRE, {"horizontal_count": 40, "demand_kn": 190}, "9.2.2"),
        (d.BEAM, {"balanced_ratio": "0.26"}, "4.2.4"),  # ξ = 0.239, between 0.90 and 0.95 of this
    ],
)
def test_a_doubtful_pass_carries_a_warning(member, changes, clause):
    found = worked(member, **changes)
    assert (worked(member).warned, found.verdict, found.warned) == ([], "pass", [clause])


def test_plates_have_no_seismic_clause():
    assert worked(d.FIBRE, product="carbon-plate-II").verdict == "pass"
    found = worked(d.FIBRE, product="carbon-plate-II", seismic=True)
    assert (found.verdict, found.unmet) == ("incomplete", ["9.3.2"])


def test_mortar_is_applied_by_hand_unless_stated():
    assert worked(d.MORTAR_SHEAR, application=None).gain_kn == worked(d.MORTAR_SHEAR, application="hand").gain_kn


def test_a_slipped_zero_cannot_stiffen_a_beam():
    with pytest.raises(qa.InputError, match="inertia_mm4"):
        worked(d.UNCRACKED, inertia_mm4="2.8e10")


def test_ecc_on_a_storeys_walls():
    wall = design("wall=A method=ecc-overlay area_m2=5 wall_mm=240 layer_mm=15 sides=1 tensile_grade=CT4")
    wall["seismic_shear_mpa"] = "0.1"

    def storey(index, **changes):
        params = design(f"original_index={index} system_factor=1 local_factor=1 total_area_m2=10")
        return Worked("storey-index", params, [wall | changes])

    # η0 = 1 + 0.49 × 2.46 × 15 / 0.85 / 24 = 1.886, so the storey gains 1.443, or 1.254 if heavily loaded.
    assert [(each.verdict, each.warned) for each in map(storey, (0.79, 0.8))] == [("pass", ["6.5.5"]), ("pass", [])]
    assert storey(0.79, heavily_loaded=True).verdict == "fail"
    assert (storey(0.9, rowlock=True).unmet, storey(0.9, rowlock=True, sides=2).unmet) == (["6.6.1"], [])
