"""Masonry's strength and walls in shear and bending, each worked from its clause."""

from math import cos, radians, sqrt

import pytest
from pytest import approx

import qa
from tests.support import designs as d
from tests.support.designs import worked


def test_repointing_gives_grades_that_give_its_strengths_back():
    found = worked(d.REPOINTED)
    assert found.usable_shear_mpa == approx(1.3 * 0.671 * 0.125 * sqrt(0.9) / 1.6)
    again = worked(d.MASONRY, unit_mpa=found.equivalent_unit_mpa, mortar_mpa=found.equivalent_mortar_mpa)
    assert (again.compressive_mpa, again.shear_mpa) == approx((found.compressive_mpa, found.usable_shear_mpa))
    under_the_cap = worked(d.REPOINTED, mortar_mpa=5)
    assert under_the_cap.usable_shear_mpa == approx(0.671 * 0.125 / 1.6 * (0.75 * sqrt(5) + 0.25 * sqrt(7.5)))


def test_repointing_holds_its_depth_and_its_materials():
    assert worked(d.REPOINTED, unit_mpa="7.5").verdict == "pass"
    assert worked(d.REPOINTED, unit_mpa="7.4", new_mortar_mpa=5).unmet == ["3.0.4"]
    assert worked(d.REPOINTED, depth_each_side_mm="29.9").unmet == ["3.0.4"]
    assert worked(d.REPOINTED, new_mortar_mpa="10.1").unmet == ["5.1.3"]
    assert worked(d.REPOINTED, depth_each_side_mm=61, sides=1).warned == ["3.0.4", "3.0.4"]
    with pytest.raises(qa.InputError, match="whole thickness"):
        worked(d.REPOINTED, depth_each_side_mm=120)


def test_mortar_of_no_strength_fails_any_shear():
    assert worked(d.MASONRY, mortar_mpa=0, assumed_compressive_mpa=None).verdict == "fail"


def test_the_strength_formulas_end_with_the_codes_table():
    strongest = worked(d.MASONRY, unit_mpa=30, mortar_mpa=15)
    assert (strongest.verdict, strongest.warned) == ("pass", ["3.2.2"])
    assert worked(d.MASONRY, unit_mpa=40, mortar_mpa=20).verdict == "pass"
    # At M15 the article's formula gives 0.203 MPa in shear, and GB 50003's table 0.17.
    sheared = [worked(d.MASONRY, mortar_mpa=15, assumed_shear_mpa=each) for each in ("0.17", "0.171", "0.204")]
    assert [each.verdict for each in sheared] == ["pass", "incomplete", "fail"]
    assert sheared[0].shear_mpa == approx(0.671 * 0.125 * sqrt(15) / 1.6) and sheared[0].utilisation == 1
    # The table's last entry is 3.94 MPa.
    pressed = [worked(d.MASONRY, unit_mpa=40, mortar_mpa=20, assumed_compressive_mpa=each) for each in (3.94, 3.95)]
    assert [each.verdict for each in pressed] == ["pass", "incomplete"]
    strong = {"unit_mpa": 20, "mortar_mpa": 5, "new_mortar_mpa": 20}
    repointed = worked(d.REPOINTED, **strong, assumed_compressive_mpa=2, assumed_shear_mpa=0.14)
    assert repointed.tabled_shear_mpa == approx(0.75 * 0.671 * 0.125 * sqrt(5) / 1.6 + 0.25 * 0.17)
    assert repointed.tabled_compressive_mpa == approx(0.72035 * 0.78 * sqrt(20) / 1.6 * (0.75 * 1.35 + 0.25 * 2.05))
    assert (repointed.verdict, repointed.unmet) == ("incomplete", ["3.2.2"])
    assert worked(d.REPOINTED, **strong, assumed_shear_mpa=0.13).verdict == "pass"


def test_a_concrete_layer():
    bars_kn = 0.8 * 0.9 * 270 * 56.6 * 4000 / 200 / 1000
    gain_kn = 0.44 * 0.8 * 1.27 * 120 * 4000 / 1000 + bars_kn
    assert worked(d.CONCRETE_SHEAR).capacity_kn == approx(150 + gain_kn)
    assert worked(d.CONCRETE_SHEAR, seismic=True).capacity_kn == approx(150 + gain_kn / 0.85)
    assert worked(d.CONCRETE_SHEAR, masonry="block").gain_kn == approx(0.44 * 0.7 * 1.27 * 480 + bars_kn)
    assert worked(d.CONCRETE_SHEAR, tested_concrete_mpa=22.5).layer_tensile_mpa == approx((1.10 + 1.27) / 2)


def test_a_tested_strength_lowers_the_grades_and_never_raises_it():
    def tensile(mpa):
        return worked(d.ECC_SHEAR, tested_tensile_mpa=mpa)

    assert [tensile(mpa).layer_tensile_mpa for mpa in (2, 3.5, 4, 25)] == approx([1.23, (1.85 + 2.46) / 2, 2.46, 2.46])
    assert (tensile("1.99").verdict, tensile("1.99").unmet) == ("incomplete", ["C.0.1"])
    assert [worked(d.MORTAR_SHEAR, tested_mortar_mpa=mpa).layer_mpa for mpa in (12.5, 20, 50)] == approx([4.2, 5, 5])
    assert worked(d.MORTAR_SHEAR, tested_mortar_mpa="9.9").verdict == "incomplete"
    assert worked(d.MORTAR_SHEAR, mortar_grade="M30", tested_mortar_mpa=29).verdict == "incomplete"
    assert worked(d.ECC_SHEAR, layer_tensile_mpa=5).layer_tensile_mpa == 2.46
    assert worked(d.ECC_SHEAR, tensile_grade=None, layer_tensile_mpa="6.16").verdict == "incomplete"


def test_a_mortar_layer_needs_mortar_to_hold_to():
    assert worked(d.MORTAR_SHEAR).gain_kn == approx(0.02 * 5.0 * 70 * 4 + 0.2 * 270 * 56.6 * 20 / 1000)
    weak = worked(d.MORTAR_SHEAR, mortar_mpa="0.4")
    assert (weak.verdict, weak.warned) == ("pass", ["6.1.2"])
    assert worked(d.MORTAR_SHEAR, mortar_mpa="0.39").unmet == ["6.1.2"]
    assert worked(d.MORTAR_SHEAR, mortar_mpa="2.4", masonry="block").unmet == ["6.1.2"]


def test_bars_lift_the_cap_on_an_ecc_overlay():
    gain_kn = 0.49 * 2.46 * 30 * 4 + 0.2 * 270 * 56.6 * 20 / 1000
    assert worked(d.ECC_SHEAR, **d.MESH, masonry_capacity_kn=40, seismic=True).capacity_kn == approx(
        40 + gain_kn / 0.85
    )
    assert worked(d.ECC_SHEAR, **d.MESH | {"bar_area_mm2": 0}, masonry_capacity_kn=40).gain_kn == 120
    assert worked(d.ECC_SHEAR, wall_mm=119).unmet == worked(d.ECC_SHEAR, unit_mpa="4.9").unmet == ["6.1.1"]
    with pytest.raises(qa.InputError, match="bar_spacing_mm"):
        worked(d.ECC_SHEAR, bar_area_mm2=28, steel_mpa=270)


def test_a_demand_on_the_capacity_passes_and_a_hair_more_does_not():
    assert worked(d.ECC_SHEAR, demand_kn="294.648").verdict == "pass"  # 150 + 0.49 × 2.46 × 30 × 4
    over = worked(d.ECC_SHEAR, demand_kn="294.6481")
    assert over.verdict == "fail" and float(over.result.values["utilisation"].shown) > 1


def test_fibre_strips():
    horizontal_kn = (0.50 + 0.55) / 2 * 0.28 * 2000 * 5 * 16.7 / 1000
    assert worked(d.FIBRE).capacity_kn == approx(150 + horizontal_kn)
    assert worked(d.FIBRE, important=True).gain_kn == approx(horizontal_kn * 1400 / 2000)
    assert worked(d.FIBRE, seismic=True).capacity_kn == approx(150 + horizontal_kn)
    assert worked(d.FIBRE, seismic=True, composite=True).capacity_kn == approx(150 + horizontal_kn / 0.85)
    crossed = {"crossed_count": 2, "crossed_area_mm2": 30, "crossed_degrees": 35}
    crossed_kn = 0.85 * 0.28 * 2000 * 2 * 30 * cos(radians(35)) / 1000
    assert worked(d.FIBRE, **crossed).gain_kn == approx(horizontal_kn + crossed_kn)
    assert worked(d.FIBRE, horizontal_count=40).capacity_kn == 1.4 * 150
    assert worked(d.FIBRE, horizontal_count=40, highly_compressed=True).capacity_kn == approx(1.4 * 0.9 * 150)


@pytest.mark.parametrize(
    ("design", "changes", "clause"),
    [
        (d.FIBRE, {"height_mm": 1599}, "9.2.3"),
        (d.FIBRE, {"height_mm": 4801}, "9.2.3"),
        (d.FIBRE, {"crossed_count": 5, "crossed_area_mm2": 30, "crossed_degrees": 35}, "9.2.3"),
        (d.FIBRE, {"product": "carbon-fabric-III", "important": True}, "9.1.7"),
        (d.FIBRE, {"product": "basalt"}, "9.1.7"),
        (d.ROPE_MESH, {"height_mm": 4801}, "10.2.2"),
        (d.ROPE_MESH, {"rope": None, "rope_design_mpa": 1101}, "10.1.4"),
        (d.BENT_WALL, {"masonry": "rowlock"}, "6.3.1"),
    ],
)
def test_no_table_is_extrapolated(design, changes, clause):
    found = worked(design, **changes)
    assert (found.verdict, found.unmet) == ("incomplete", [clause])
    assert not {"capacity_kn", "capacity_knm", "utilisation"} & found.values.keys()


def test_a_rope_mesh():
    tall = worked(d.ROPE_MESH, height_mm=4800, rope="galvanised-1x19", rope_count=50, seismic=True)
    assert tall.capacity_kn == approx(150 + 0.60 * 0.28 * 1000 * 50 * 4.71 / 1000 / 0.9)
    assert "prints 1100" in tall.notes
    assert worked(d.ROPE_MESH, mortar_mpa="0.9").unmet == ["10.1.2"]
    assert worked(d.FIBRE, mortar_mpa="2.4", unit_mpa="7.4").unmet == ["9.1.2", "9.1.2"]


def test_a_wall_bent_with_both_faces_overlaid():
    tension_n = 0.8 * 2.46 * 1000 * 20
    assert tension_n / (23.8 * 1000) < 20  # so the block is the overlay
    assert worked(d.BENT_WALL).capacity_knm == approx(tension_n * (280 - 10 - 10) / 1e6)
    reinforced = worked(d.BENT_WALL, steel_area_mm2=400, steel_mpa=300, compressive_grade="CM60")
    assert reinforced.verdict == "pass" and reinforced.block_factor == approx(0.98)
    assert reinforced.capacity_knm == approx((tension_n + 400 * 300) * 260 / 1e6)
    assert worked(d.BENT_WALL, steel_area_mm2=401, steel_mpa=300).unmet == ["6.3.3"]


def test_a_wall_bent_with_one_face_overlaid():
    tension_n = 0.8 * 2.46 * 1000 * 20
    block_mm = tension_n / (0.8 * 1.5 * 1000)
    assert worked(d.BENT_ONE_FACE).capacity_knm == approx(tension_n * (260 - 10 - block_mm / 2) / 1e6)
    # x = 2.46 × 20 / 0.82 = 60 mm, just 0.3 of the wall.
    on_the_limit = worked(d.BENT_ONE_FACE, masonry_mpa="0.82", wall_mm=200, demand_knm=1)
    assert (on_the_limit.verdict, on_the_limit.unmet) == ("fail", ["6.3.7"])
    assert worked(d.BENT_ONE_FACE, masonry_mpa="0.82", wall_mm=201, demand_knm=1).verdict == "pass"
