"""Concrete members with ropes, each worked from its clause of JGJ/T 325."""

from math import pi

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import qa
from tests.support import designs as d
from tests.support.designs import worked

ROPE_MPA = 1650 / 1.47


def test_losses_of_prestress():
    batches = {"batches": 5, "batch_stress_mpa": 2, "concrete_modulus_mpa": 30000, "shims": 1}
    loss_mpa = 140000 * 2 / 6000 + (5 - 1) / 2 * 140000 / 30000 * 2 + 0.125 * (1000 / 1650 - 0.5) * 1000
    assert loss_mpa < 80 and worked(d.PRESTRESS, **batches).loss_mpa == 80
    assert worked(d.PRESTRESS, **batches, length_mm=3000).loss_mpa == approx(loss_mpa + 140000 * 2 / 6000)
    slack = worked(d.PRESTRESS, steel="stainless", control_stress_mpa=700, length_mm=1000)
    assert (slack.relaxation_mpa, slack.loss_mpa) == (0, 110)
    with pytest.raises(qa.InputError, match="batch_stress_mpa"):
        worked(d.PRESTRESS, batches=2)
    with pytest.raises(qa.InputError, match="1560, 1650"):
        worked(d.PRESTRESS, grade_mpa=1770)


def test_the_bounds_of_the_control_stress():
    stresses = (660, "660.1", "1072.5", "1072.6")
    verdicts = [worked(d.PRESTRESS, control_stress_mpa=each, assumed_effective_mpa=500).verdict for each in stresses]
    assert verdicts == ["fail", "pass", "pass", "fail"]
    assert worked(d.PRESTRESS, tested_rope_mpa=1500).unmet == ["4.2.8"]


@settings(max_examples=50, deadline=None, derandomize=True)
@given(st.integers(600, 2500), st.integers(250, 900), st.integers(40, 120), st.integers(0, 400), st.integers(0, 300))
def test_a_beam_is_in_equilibrium(steel_mm2, flange_mm, slab_mm, top_mm2, tendon_mm2):
    parts = {"flange_width_mm": flange_mm, "flange_thickness_mm": slab_mm, "rope_offset_mm": 60, "block_factor": 0.96}
    parts |= {"compression_steel_mm2": 5 * top_mm2, "compression_offset_mm": 35}
    parts |= {"tendon_area_mm2": 5 * tendon_mm2, "tendon_mpa": 400, "tendon_offset_mm": 90}
    found = worked(d.BEAM, steel_area_mm2=steel_mm2, **parts)
    pulls = [(300 * steel_mm2, 460), (2000 * tendon_mm2, 410), (ROPE_MPA * 107.4, 440)]
    x, stress = found.block_mm, 0.96 * 14.3
    if top_mm2 and x < 70:
        assert found.capacity_knm * 1e6 == approx(sum(force * (at - 35) for force, at in pulls))
        return
    in_flange = min(x, slab_mm)
    pushes = [(stress * 250 * x, x / 2), (stress * (flange_mm - 250) * in_flange, in_flange / 2), (1500 * top_mm2, 35)]
    assert sum(force for force, _ in pushes) == approx(sum(force for force, _ in pulls))
    about_the_top = sum(force * at for force, at in pulls) - sum(force * at for force, at in pushes)
    assert found.capacity_knm * 1e6 == approx(about_the_top)
    assert ("4.2.4" in found.unmet) == (x > 0.95 * 0.55 * found.effective_depth_mm)


def test_a_beams_capacity_is_continuous_between_its_formulas():
    block_mm = (300 * 942 + ROPE_MPA * 107.4) / (14.3 * 400)
    inside, beyond = (
        worked(d.BEAM, flange_width_mm=400, flange_thickness_mm=round(block_mm + each, 6)) for each in (0.001, -0.001)
    )
    assert "4.2.5-4" in beyond.notes and "4.2.5-4" not in inside.notes
    assert inside.capacity_knm == approx(beyond.capacity_knm)
    block_mm = (300 * (942 - 400) + ROPE_MPA * 107.4) / (14.3 * 250)
    yielded, shallow = (
        worked(d.BEAM, compression_steel_mm2=400, compression_offset_mm=round(block_mm / 2 + each, 6))
        for each in (-0.0001, 0.0001)
    )
    assert "x < 2" in shallow.notes and "x < 2" not in yielded.notes
    assert yielded.capacity_knm == approx(shallow.capacity_knm)


def test_the_limits_on_a_beam():
    ratio = worked(d.BEAM).block_ratio
    between = round(ratio / 0.92, 4)
    assert worked(d.BEAM, balanced_ratio=between).verdict == "pass"
    assert worked(d.BEAM, balanced_ratio=between, important=True).unmet == ["4.2.4"]
    assert worked(d.BEAM, rope_offset_mm=126, demand_knm=100).unmet == ["4.2.2"]
    assert worked(d.BEAM, concrete_mpa="7.1", demand_knm=100).unmet == ["4.1.2"]
    assert worked(d.BEAM).original_knm == approx(282600 * (460 - 282600 / 3575 / 2) / 1e6)
    assert (worked(d.BEAM).warned, worked(d.BEAM, rope_area_mm2=200).warned) == ([], ["4.2.1"])
    tested = [worked(d.BEAM, tested_rope_mpa=mpa).rope_design_mpa for mpa in (1470, 1900)]
    assert tested == approx([1000, ROPE_MPA])


PRESTRESS_N = 900 * 107.4
PRECOMPRESSION_MPA = PRESTRESS_N / 130000 + PRESTRESS_N * 240 * 240 / 2.8e9


def test_a_beam_that_must_not_crack():
    found = worked(d.UNCRACKED)
    assert (found.edge_mpa, found.precompression_mpa) == approx((50e6 * 240 / 2.8e9, PRECOMPRESSION_MPA))
    assert found.utilisation == approx(found.edge_mpa / (PRECOMPRESSION_MPA + 2.01))
    stiffness = 50 / (40 * (2 - 1) + 50) * 0.85 * 30000 * 2.8e9
    assert found.deflection_mm == approx(0.1042 * 50e6 * 6000**2 / stiffness)
    assert worked(d.UNCRACKED, crack_class=1).unmet == worked(d.UNCRACKED, service_knm=56).unmet == ["4.2.6"]
    assert worked(d.UNCRACKED, deflection_limit_mm=4).unmet == ["4.2.7"]


def test_a_beam_that_may_crack():
    steel_mm2 = 942 + 0.5 * 107.4
    h0 = 500 - 942 * 40 / steel_mm2
    ep = (240 - (500 - h0)) - 240
    e = ep + 110e6 / PRESTRESS_N
    z = (0.87 - 0.12 * (h0 / e) ** 2) * h0
    stress = (110e6 - PRESTRESS_N * (z - ep)) / (steel_mm2 * z)
    ratio = steel_mm2 / (0.5 * 250 * 500)
    psi = 1.1 - 0.65 * 2.01 / (ratio * stress)
    diameter = (3 * 20**2 + 20 * 3**2) / (3 * 20 + 20 * 0.5 * 3)
    found = worked(d.CRACKED)
    assert found.crack_mm == approx(psi * stress / 200000 * (1.9 * 30 + 0.08 * diameter / ratio))
    cracking = (PRECOMPRESSION_MPA + 2.01) * 2.8e9 / 240 / 110e6
    omega = 1 + 0.21 / ((200000 + 140000) / (2 * 30000) * steel_mm2 / (250 * h0)) - 0.7
    stiffness = 110 / (90 + 110) * 0.85 * 30000 * 2.8e9 / (cracking + (1 - cracking) * omega)
    assert found.deflection_mm == approx(0.1042 * 110e6 * 6000**2 / stiffness)
    assert worked(d.CRACKED, service_knm=30, lasting_knm=20).crack_mm == 0
    assert worked(d.CRACKED, service_knm=250).verdict == "fail"
    assert worked(d.CRACKED, crack_limit_mm=None).verdict == "incomplete"


def test_little_steel_does_not_make_a_crack_narrow():
    found = worked(d.CRACKED, steel_area_mm2=226, bar_count=2, bar_mm=12, service_knm=65, lasting_knm=50)
    stress, diameter = found.steel_stress_mpa, (2 * 144 + 20 * 9) / (2 * 12 + 30)
    assert found.tension_ratio < 0.01 and found.strain_factor == 0.2
    assert found.crack_mm == approx((1.1 - 0.65 * 2.01 / (0.01 * stress)) * stress / 200000 * (57 + 8 * diameter))


def test_stresses_while_tensioning_are_warnings():
    found = worked(d.UNCRACKED, rope_area_mm2=700, tensioning_knm=10, concrete_standard_mpa=20.1)
    force_n = 900 * 700
    assert found.tensioning_tension_mpa == approx((force_n * 240 - 10e6) * 260 / 2.8e9 - force_n / 130000)
    assert found.warned == ["4.2.11", "4.2.11"]


def test_ropes_as_stirrups():
    full_kn = ROPE_MPA * 10.74 * 380 / 30 / 1000
    assert worked(d.ROPE_STIRRUPS).capacity_kn == approx(160 + 0.80 * 0.4 * full_kn)
    pointed = {"loading": "concentrated", "layout": "closed", "member": "frame"}
    gains = [worked(d.ROPE_STIRRUPS, **pointed, shear_span_ratio=each).gain_kn for each in (1, 2.25, 5)]
    assert gains == approx([factor * 0.25 * full_kn for factor in (0.60, 0.775, 0.95)])
    limits = [worked(d.ROPE_STIRRUPS, width_mm=each, original_capacity_kn=900).capacity_kn for each in (250, 92, 60)]
    assert limits == approx([share * 14.3 * width * 0.46 for share, width in ((0.25, 250), (0.225, 92), (0.2, 60))])
    assert worked(d.ROPE_STIRRUPS, concrete_grade_mpa="C65").strength_factor == approx(0.9)
    assert worked(d.ROPE_STIRRUPS, concrete_grade_mpa=81).verdict == "incomplete"
    assert worked(d.ROPE_STIRRUPS, concrete_grade_mpa=14).unmet == ["4.1.2"]


def test_a_wound_column():
    ratio = 4 * 0.5 * 0.8**1.4 * (2 * ROPE_MPA * 5.37 / (500 * 20)) / 20.1
    found = worked(d.WOUND)
    assert (found.confined_mpa, found.confined_as_ratio_mpa) == approx((14.3 + ratio, 14.3 * (1 + ratio)))
    assert found.capacity_kn == approx(0.9 * ((14.3 + ratio) * 200000 + 300 * 2500) / 1000)
    assert worked(d.WOUND, steel_area_mm2=6001).capacity_kn == approx(0.9 * ((14.3 + ratio) * 193.999 + 300 * 6.001))
    assert [worked(d.WOUND, effective_length_mm=each).unmet for each in (3200, 3201)] == [[], ["4.4.6"]]
    assert worked(d.WOUND, height_mm=601).warned == ["4.4.3"]
    round_one = worked(d.WOUND, shape="circular", height_mm=None, effective_length_mm=2801, demand_kn=2000)
    confined_mpa = 14.3 + 4 * (2 * ROPE_MPA * 5.37 / (400 * 20)) / 20.1
    assert round_one.capacity_kn == approx(0.9 * (confined_mpa * pi * 40000 + 750000) / 1000)
    assert round_one.unmet == ["4.4.6"]


def test_ropes_as_hoops():
    gained = 0.5 * 0.8**1.4 * 5.37 * 1800 / (20 * 200000) * 0.4 * ROPE_MPA / 270
    assert worked(d.WOUND_SEISMIC).utilisation == approx(0.11 * 16.7 / 270 / (0.006 + gained))
    assert worked(d.WOUND_SEISMIC, concrete_mpa=19.1).utilisation == approx(0.11 * 19.1 / 270 / (0.006 + gained))
    # Weak concrete, or a low λv, would otherwise need next to no hoops.
    for changes in ({"hoop_characteristic": "0.13"}, {"hoop_characteristic": "0.05", "old_hoop_pct": "0.2"}):
        found = worked(d.WOUND_SEISMIC, **changes)
        assert (found.verdict, found.unmet) == ("incomplete", ["11.4.17"])
    assert worked(d.WOUND_SEISMIC, hoop_characteristic="0.15").verdict == "fail"


def test_a_cracked_i_beam_with_old_tendons():
    parts = d.design(
        "flange_width_mm=600 flange_thickness_mm=80 tension_flange_width_mm=350 tension_flange_thickness_mm=100"
        " tendon_area_mm2=280 tendon_kn=250 tendon_offset_mm=90 tendon_count=2 tendon_mm=15.2 rope_offset_mm=20"
        " section_area_mm2=170000 inertia_mm4=4.6e9 centroid_mm=270 service_knm=220 lasting_knm=160 cover_mm=15"
    )
    force_n, steel_mm2 = PRESTRESS_N + 250e3, 942 + 280 + 53.7
    ep0 = (PRESTRESS_N * 250 + 250e3 * 180) / force_n  # 4.2.10-5
    ypsr = (942 * 230 + 280 * 180 + 53.7 * 250) / steel_mm2
    h0, ep = 230 + ypsr, ypsr - ep0
    z = (0.87 - 0.12 * (1 - 350 * 80 / (250 * h0)) * (h0 / (ep + 220e6 / force_n)) ** 2) * h0
    stress = (220e6 - force_n * (z - ep)) / (steel_mm2 * z)
    ratio = steel_mm2 / (0.5 * 250 * 500 + 100 * 100)
    diameter = (3 * 400 + 2 * 15.2**2 + 20 * 9) / (3 * 20 + 2 * 0.5 * 15.2 + 20 * 0.5 * 3)
    found = worked(d.CRACKED, **parts)
    assert found.crack_mm == approx(
        (1.1 - 0.65 * 2.01 / ratio / stress) * stress / 2e5 * (38 + 0.08 * diameter / ratio)
    )
    cracking_nmm = (force_n / 170000 + force_n * ep0 * 270 / 4.6e9 + 2.01) * 4.6e9 / 270
    omega = (1 + 0.21 / (170000 / 30000 * steel_mm2 / (250 * h0))) * (1 + 0.45 * 100 * 100 / (250 * h0)) - 0.7
    short = 0.85 * 30000 * 4.6e9 / (cracking_nmm / 220e6 + (1 - cracking_nmm / 220e6) * omega)
    assert found.deflection_mm == approx(0.1042 * 220e6 * 6000**2 / (220 / 380 * short))
