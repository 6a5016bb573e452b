"""Masonry in compression, each method worked from its clause."""

from itertools import pairwise
from math import sqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import qa
from tests.support import designs as d
from tests.support.designs import worked


def test_axial_load_with_each_layer():
    masonry_n = 1.5 * 240000  # at β = 12 and ρ = 0.6%, φ is 0.91
    for design, masonry, layer_mpa, steel_share in (
        (d.AXIAL, "brick", 0.8 * 11.9, 0.85),
        (d.AXIAL, "block", 0.7 * 11.9, 0.75),
        (d.AXIAL_MORTAR, "brick", 0.75 * 5.6, 0.8),
        (d.AXIAL_MORTAR, "block", 0.65 * 5.6, 0.7),
    ):
        expected_n = 0.91 * (masonry_n + layer_mpa * 60000 + steel_share * 300 * 1800)
        assert worked(design, masonry=masonry).capacity_kn == approx(expected_n / 1000)
    assert worked(d.AXIAL_ECC).capacity_kn == approx(0.9 * (masonry_n + 0.15 * 23.8 * 60000) / 1000)
    rowlock = worked(d.AXIAL_ECC, masonry="rowlock")
    assert (rowlock.uncapped_kn, rowlock.capacity_kn) == approx((0.9 * (360 + 0.35 * 23.8 * 60), 1.8 * 300))


def test_the_edges_of_the_table_of_stability():
    assert worked(d.AXIAL, slenderness=3, steel_area_mm2=600).stability == 0.93
    assert worked(d.AXIAL, slenderness=20, steel_area_mm2=9000).stability == 0.75
    for outside in ({"slenderness": "20.01"}, {"steel_area_mm2": 599}, {"masonry": "rowlock"}):
        found = worked(d.AXIAL, **outside)
        assert (found.verdict, found.unmet) == ("incomplete", ["5.2.1"]) and "capacity_kn" not in found.values
    assert worked(d.AXIAL_MORTAR, mortar_mpa="2.4").unmet == ["6.1.2"]
    with pytest.raises(qa.InputError, match="does not apply"):
        worked(d.AXIAL, stability=1)


def test_a_large_eccentricity_by_hand():
    # Both steels yield and cancel, and the block ends in the masonry. With u = x − 60, moments about the load give
    # 642 600 × (30 + o) + 1500 × u × (60 + u / 2 + o) = 169 500 × 300, where the load is o outside the near face.
    outside_mm = 200 + 100 * 360 / 2200 * (1 - 0.22) - 180
    a, b, c = 750, 1500 * (60 + outside_mm), 0.9 * 11.9 * 60000 * (30 + outside_mm) - 169500 * 300
    in_masonry_mm = (-b + sqrt(b * b - 4 * a * c)) / (2 * a)
    found = worked(d.ECCENTRIC, eccentricity_mm=200)
    assert found.block_mm == approx(60 + in_masonry_mm) and found.block_ratio < 0.55
    assert found.capacity_kn == approx(642.6 + 1.5 * in_masonry_mm)


# The design; the layer's stress, the share of the steel's strength and ξb, from the clause; and the offset.
SECTIONS = [
    (d.ECCENTRIC, 0.9 * 11.9, 1.0, 0.55, 30),
    (d.ECCENTRIC_MORTAR, 0.85 * 5.0, 0.9, 0.437, 20),
    (d.ECCENTRIC_ECC, 0.15 * 23.8, 0.8, 0.518, 10),
]


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.sampled_from(SECTIONS), st.integers(0, 600), st.integers(2, 20), st.integers(200, 2000), st.integers(0, 60))
def test_forces_and_moments_balance_at_the_neutral_axis(section, eccentricity, slenderness, steel_mm2, side_mm):
    design, layer_mpa, steel_share, balanced, offset = section
    is_ecc, layer_mm = design["layer"] == "ecc", int(design["layer_mm"])
    steel_mm2, side_mm = (0, 0) if is_ecc else (steel_mm2, side_mm)
    changes = {} if is_ecc else {"steel_area_mm2": steel_mm2, "side_layer_mm": side_mm}
    found = worked(design, eccentricity_mm=eccentricity, slenderness=slenderness, **changes)
    depth, x = 240 + 2 * layer_mm, found.block_mm
    arm = max(eccentricity, depth / 20) + slenderness**2 * depth / 2200 * (1 - 0.022 * slenderness)
    cuts = [min(x, each) for each in (0, layer_mm, layer_mm + 240, depth)]
    widths = (layer_mpa * 1000, 1.5 * 1000, 0 if is_ecc else layer_mpa * 1000)
    pushes = [
        ((width + 2 * side_mm * layer_mpa) * (end - start), (start + end) / 2)
        for width, (start, end) in zip(widths, pairwise(cuts), strict=True)
    ]
    pushes += [(steel_share * 300 * steel_mm2, offset), (-1000 * found.far_side_kn, depth - offset)]
    load_n = 1000 * (found.uncapped_kn if is_ecc else found.capacity_kn)
    assert sum(force for force, _ in pushes) == approx(load_n)
    assert sum(force * (depth / 2 - at) for force, at in pushes) == approx(load_n * arm)

    def far_side_kn(ratio):
        stress = 650 - 800 * ratio
        if is_ecc:
            return 20 * (2.46 if ratio <= balanced else min(2.46, stress * 16500 / 200000))
        return steel_mm2 * (300 if ratio <= balanced else max(-300, min(300, stress))) / 1000

    ratio = x / (depth - offset)
    assert far_side_kn(ratio + 1e-7) - 1e-6 <= found.far_side_kn <= far_side_kn(ratio - 1e-7) + 1e-6
    assert not is_ecc or found.capacity_kn <= 1.8 * 120


@pytest.mark.parametrize("design", [each[0] for each in SECTIONS], ids=lambda each: each["layer"])
def test_capacity_falls_without_a_step_as_the_load_moves_out(design):
    found = [worked(design, eccentricity_mm=each) for each in range(0, 300, 3)]
    assert found[0].block_ratio > 0.6 and found[-1].block_ratio < 0.43  # it crosses ξb
    assert all(0.95 * near.capacity_kn < far.capacity_kn <= near.capacity_kn for near, far in pairwise(found))


def test_an_eccentric_load_beyond_the_clause():
    assert worked(d.ECCENTRIC, slenderness="20.1").verdict == "incomplete"
    assert worked(d.ECCENTRIC, bar_grade="HRB400").verdict == "incomplete"
    unbalanced = worked(d.ECCENTRIC, eccentricity_mm=2000, compression_steel_mm2=5000)
    assert unbalanced.verdict == "incomplete" and "capacity_kn" not in unbalanced.values


def test_a_steel_frame_shares_the_load_by_stiffness():
    masonry, steel = 0.9 * 2400 * 240000, 206000 * 2900
    found = worked(d.FRAME)
    assert found.masonry_kn == approx(600 * masonry / (masonry + steel))
    assert found.capacity_kn == approx(300 + 0.9 * 0.95 * 215 * 2.9)
    assert found.utilisation == approx(found.masonry_kn / 300)
    within_the_sum = worked(d.FRAME, demand_kn=700)
    assert within_the_sum.capacity_kn > 700 and within_the_sum.verdict == "fail"
    cracked = worked(d.FRAME, condition="cracked", dynamics="direct")
    assert (cracked.steel_kn, cracked.capacity_kn) == approx((600, 0.9 * 0.85 * 215 * 2.9))
    assert cracked.verdict == "fail"


def test_a_steel_frame_shares_a_moment_too():
    masonry, steel = 0.9 * 2400 * 4.8e9, 0.9 * 206000 * 0.5 * 2900 * 470**2
    assert worked(d.FRAME_ECCENTRIC).masonry_knm == approx(30 * masonry / (masonry + steel))
    assert worked(d.FRAME_ECCENTRIC, steel_eccentric_kn=300).unmet == ["7.2.3"]
    assert worked(d.FRAME_ECCENTRIC, masonry_eccentric_kn=None).verdict == "incomplete"


def test_struts_under_axial_load():
    found = worked(d.STRUTS)
    assert found.capacity_kn == approx(0.85 * (1.5 * 240 + 215 * 2.9))
    assert worked(d.STRUTS, steel_stability="0.7").capacity_kn == approx(300 + 0.7 * 215 * 2.9)
    assert found.pull_mm == approx(0.5 * 3000 * sqrt(2 * 100 / (0.9 * 206000)) + 6)
    roomy = {"leg_stability": 1, "dead_kn": 900}
    verdicts = [worked(d.STRUTS, prestress_mpa=mpa, **roomy).verdict for mpa in ("85.9", 86, "150.5", "150.6")]
    assert verdicts == ["fail", "pass", "pass", "fail"]
    assert worked(d.STRUTS, leg_stability="0.46").unmet == ["8.2.1"]
    assert worked(d.STRUTS, dead_kn=322).unmet == ["8.2.3"]  # 0.9 × 322 is just under 290 kN
    assert worked(d.STRUTS, intensity=7).unmet == ["8.1.2"]


def test_struts_under_eccentric_load():
    strut_kn = 0.9 * 215 * 1450 / 1000
    found = worked(d.STRUTS_ECCENTRIC)
    assert (found.masonry_kn, found.masonry_knm) == approx((700 - strut_kn, 100 - strut_kn * 0.235))
    assert worked(d.STRUTS_ECCENTRIC, composite="no").unmet == ["8.2.2"]
    assert worked(d.STRUTS_ECCENTRIC, masonry_eccentric_kn=419).verdict == "fail"
    assert worked(d.STRUTS_ECCENTRIC, demand_kn=280).verdict == "incomplete"
    assert worked(d.STRUTS_ECCENTRIC, prestress_mpa=81).warned == ["8.2.2"]


def test_a_counterfort():
    found = worked(d.COUNTERFORT)
    assert (found.slenderness, found.capacity_kn) == approx((12, 0.8 * (1.3 * 480 + 0.8 * 1.89 * 92.5)))
    assert worked(d.COUNTERFORT, intensity=7).unmet == ["11.1.1"]
    assert worked(d.COUNTERFORT, allowed_slenderness="11.9").unmet == ["11.1.3"]


def test_the_original_member_alone():
    multiples = [worked(d.RESIDUAL, live_kn=live).multiple for live in (0, 100, 150, 200, 900)]
    assert multiples == approx([1.2, 1.2, 1.35, 1.5, 1.5])
    short_lived = worked(d.RESIDUAL, years=25, snow_wind_kn=40)
    assert short_lived.demand_kn == approx(100 * (1.2 + 0.3 * ((0.95 * 150 + 0.975 * 40) / 100 - 1)))
    assert worked(d.RESIDUAL, years=5).floor_factor == 0.85
    assert worked(d.RESIDUAL, years=51).verdict == "incomplete"
    assert worked(d.RESIDUAL_MOMENT, original_capacity_knm="119.9").verdict == "fail"
    with pytest.raises(qa.InputError, match="does not apply"):
        worked(d.RESIDUAL_MOMENT, snow_wind_kn=500)
