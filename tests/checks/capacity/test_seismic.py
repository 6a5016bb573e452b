"""Storeys, frames and piers, each worked from its clause of JGJ 116 or the ECC draft."""

from math import pi

import pytest
from pytest import approx

import qa
from qa.checks import get_check
from qa.sheets import read_readings
from tests.support import designs as d
from tests.support.designs import Worked, design, worked

STOREY = design("original_index=0.9 system_factor=1 local_factor=0.95 total_area_m2=10")
OVERLAID = design("wall=A area_m2=3 wall_mm=240 layer_mm=40 sides=2 mortar_grade=M1 seismic_shear_mpa=0.08")
ECC = OVERLAID | design("method=ecc-overlay layer_mm=10 tensile_grade=CT4")


def storey(*segments, **changes):
    return Worked("storey-index", STOREY | changes, segments)


def figure(segment, name="factor", **changes):
    return float(storey(segment | changes).result.rows[0].figures[name].value)


def test_a_mortar_layer_by_its_table():
    by_column = {(1, "M0.4"): 2.16, (1, "M1.0"): 1.51, (1, "M2.5"): 1.16, (2, "0.4"): 3.12, (2, "2.5"): 1.65}
    assert {key: figure(OVERLAID, sides=key[0], mortar_grade=key[1]) for key in by_column} == by_column
    assert figure(OVERLAID, layer_mm=25) == approx((1.46 + 2.05) / 2)
    assert figure(OVERLAID, rowlock=True) == approx(1.3 * 2.15)
    assert figure(OVERLAID, sides=1, mortar_grade="M2.5", layer_mm="39.9", wall_mm=370) == 1
    assert figure(OVERLAID, "stiffness_factor", wall_mm=370, sides=1) == approx(240 / 370 * (1.49 - 0.75) + 0.75)
    assert figure(OVERLAID, "stiffness_factor", rowlock=True) == approx(1.67 * (2.96 - 0.4))
    assert storey(OVERLAID | {"rowlock": True, "sides": 1}).verdict == "fail"


@pytest.mark.parametrize(
    "changes",
    [
        {"layer_mm": "19.9"},
        {"layer_mm": "40.1"},
        {"mortar_grade": "M5"},
        {"tested_mortar_mpa": "9.9"},
        {"area_m2": "10.1"},
        {"method": "concrete-panel", "layer_mm": 60},
        {"method": "concrete-panel", "layer_mm": 59, "mortar_grade": "M5"},
        {"method": "added-concrete-wall", "wall_mm": 120, "mortar_grade": "M5", "tested_concrete_mpa": 19},
        {"method": "added-concrete-wall", "wall_mm": 119, "mortar_grade": "M5"},
        {"method": "added-masonry-wall", "wall_mm": 300, "mortar_grade": "M5", "reinforcement": "mesh"},
    ],
    ids=str,
)
def test_a_segment_outside_its_table_leaves_even_a_strong_storey_open(changes):
    found = storey(OVERLAID | changes, original_index=2)
    assert found.verdict == "incomplete" and "index" not in found.values


def test_an_ecc_overlay():
    gain_n, wall_n = 0.49 * 2.46 * 20 * 4000, 0.08 * 240 * 4000  # on any length
    base = 1 + gain_n / 0.85 / wall_n
    assert figure(ECC) == approx(base)
    assert figure(ECC, heavily_loaded=True, wall_mm=370) == approx(240 / 370 * (0.8 * base + 0.075 * 130 / 240 / 0.08))
    assert figure(ECC, layer_mm=40) == approx(1 + 3 / 0.85)
    assert figure(ECC, "stiffness_factor", wall_mm=480) == approx(1.49 / 2 + 0.5)
    loaded = storey(ECC | {"masonry_capacity_kn": 100, "demand_kn": 240})
    assert 100 * base > 240 and loaded.unmet == ["6.5.3"]
    assert loaded.utilisation == approx(240 / (base * 0.95 * 100))
    with pytest.raises(qa.InputError, match=r"Row 1.*does not apply to “Mortar layer”"):
        storey(ECC | {"method": None})


def test_panels_ties_and_added_walls_add_up():
    found = storey(
        design("wall=A method=concrete-panel area_m2=1 layer_mm=60 mortar_grade=M7.5"),
        design("wall=B method=tie-column area_m2=2 mortar_grade=M2.5 columns_at=both-ends"),
        design("wall=C method=tie-column area_m2=2 mortar_grade=M5 columns_at=one-end"),
        design("wall=D method=added-masonry-wall area_m2=1.5 wall_mm=370 mortar_grade=M5 reinforcement=mesh"),
        design("wall=E method=added-masonry-wall area_m2=1 wall_mm=240 mortar_grade=M5 reinforcement=band"),
        design("wall=F method=added-concrete-wall area_m2=0.6 wall_mm=150 mortar_grade=M2.5"),
        index_below="1.2",
    )
    gain = 1 + (1 * 1.0 + 2 * 0.3 + 0 + 1.5 * 1.08 + 1.12 + 2.8 * 4 * 0.24) / 10
    assert (found.gain, found.index, found.utilisation) == approx((gain, gain * 0.855, 1 / (gain * 0.855)))
    assert (found.verdict, found.warned) == ("pass", ["5.1.2.1"])


def test_what_stops_a_storey():
    assert storey(OVERLAID | {"area_m2": 1}).unmet == ["5.1.2.1"]
    assert storey(OVERLAID, OVERLAID | {"wall": "a"}).verdict == "incomplete"
    panel = {"method": "concrete-panel", "layer_mm": 60, "mortar_grade": "M5", "tested_concrete_mpa": 19}
    assert storey(OVERLAID | panel).unmet == ["5.3.2.1"]
    with pytest.raises(qa.InputError, match="does not apply"):  # the table is for one mesh only
        storey(OVERLAID | d.MESH)
    for method, wall_mm, grade in (("masonry", 180, "M5"), ("masonry", 240, "M1"), ("concrete", 120, "M1")):
        added = {"method": f"added-{method}-wall", "wall_mm": wall_mm, "mortar_grade": grade}
        assert storey(OVERLAID | added).verdict == "fail"


@pytest.mark.parametrize(
    "headings",
    [
        "wall,area_m2,wall_mm,layer_mm,sides,mortar_grade,seismic_shear_mpa",
        "墙段,净截面面积(m²),墙厚(mm),面层厚度(mm),加固面数,砂浆强度等级,抗震抗剪强度(MPa)",
    ],
)
def test_segments_import_from_a_designers_table(headings):
    check = get_check("storey-index")
    found = read_readings(check, check.parse_params(STOREY), f"{headings}\nA,3,240,40,2,M1.0,0.08\n".encode())
    assert storey(*found.readings).gain == approx(1 + 1.15 * 3 / 10)


def test_a_steel_jacket():
    found = worked(d.JACKET, original_stiffness_knm2=150000, angle_inertia_mm4=1.6e8)
    assert found.capacity_knm == approx(150 + 0.7 * 1400 * 235 * 500 / 1e6)
    assert found.capacity_kn == approx(180 + 0.7 * 235 * 320 / 300 * 500 / 1e3)
    assert found.stiffness_knm2 == approx(150000 + 0.8 * 206000 * 1.6e8 / 1e9)
    assert found.utilisation == approx(250 / found.capacity_knm)
    assert worked(d.JACKET, batten_spacing_mm=401).unmet == worked(d.JACKET, angle_radius_mm=7).unmet == ["6.3.2.3"]


def test_a_corbels_ties():
    found = worked(d.CORBEL)
    assert found.demand_kn == approx(150 + 300 * 250 / 600 - 0.85 * 300 * 0.6)
    assert found.capacity_kn == approx(0.75 * 2 * 490 * 215 * 450 / 550 / 0.85 / 1000)
    assert worked(d.CORBEL, intensity=7).verdict == "incomplete"


def test_a_piers_share_of_the_shear():
    assert worked(d.PILASTER).demand_kn == approx(1.6 * 30 / 40 * 10 / 120 * (2000 - 1400))
    assert worked(d.PILASTER, building_width_m=20).demand_kn == approx(10 / 120 * 600)
    assert worked(d.PILASTER_WITHIN).demand_kn == approx(2000 * 10 / (120 + 0.4 * 500 + 0.3 * 600))
    assert worked(d.PILASTER, column_capacity_kn=59).verdict == "fail"
    assert worked(d.PILASTER, column_capacity_kn=None).verdict == "incomplete"


def test_a_composite_pier():
    masonry, layers = 490 * 620**3 / 12, 2 * (490 * 40**3 / 12 + 490 * 40 * 330**2)
    bars = 2 * 4 * pi * 36 * (350 - 26) ** 2
    found = worked(d.HALL_PIER)
    assert found.flexibility_mm_kn == approx(1000 * 6000**3 / (3 * (2400 * masonry + 9300 * layers + 206000 * bars)))
    assert (found.period_factor, worked(d.HALL_PIER, truss="concrete", wide_flange=True).period_factor) == (1, 0.8)
    waived = worked(d.HALL_PIER, light_roof=True, demand_kn=None)
    assert "waives" in waived.notes and waived.verdict == "incomplete"
    for changes in ({"light_roof": False}, {"intensity": 9}, {"bar_count": 3}, {"bar_mm": 8, "bar_count": 9}):
        assert "waives" not in worked(d.HALL_PIER, **{"light_roof": True} | changes).notes
