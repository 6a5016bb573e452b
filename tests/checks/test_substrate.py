"""Each limit is from its clause: just under it, and at it."""

import pytest

import qa
from qa.checks.substrate.assumptions import objections_to

WALL = {"unit_mpa": "MU10", "mortar_mpa": "M2.5", "intensity": "6", "masonry": "brick", "member": "wall"}
WALL |= {"purpose": "shear", "building_storeys": 3, "unit_bond_mpa": "1.5"}


def judged(method=None, **changes):
    return qa.evaluate("substrate-suitability", WALL | {"method": method} | changes, [])


@pytest.mark.parametrize(
    ("method", "both", "allowed", "barred", "clause"),
    [
        ("mesh-mortar", {"purpose": "compression"}, {}, {"mortar_mpa": "2.49"}, "6.1.2"),
        ("mesh-mortar", {"masonry": "block"}, {}, {"mortar_mpa": "2.49"}, "6.1.2"),
        ("mesh-mortar", {}, {"mortar_mpa": "0.4"}, {"mortar_mpa": "0.39"}, "6.1.2"),
        ("mesh-mortar", {}, {"cracked": True}, {"weathered": True}, "6.1.3"),
        ("prestressed-strut", {"member": "column"}, {}, {"intensity": 7}, "8.1.2"),
        ("prestressed-strut", {"member": "column"}, {}, {"hot": True}, "8.1.2"),
        ("frp", {}, {"unit_mpa": "7.5"}, {"unit_mpa": "7.49"}, "9.1.2"),
        ("frp", {}, {}, {"mortar_mpa": "2.49"}, "9.1.2"),
        ("frp", {}, {}, {"cracked": True}, "9.1.2"),
        ("frp", {}, {}, {"hot": True}, "9.1.6"),
        ("frp", {}, {}, {"unfired": True}, "9.1.1"),
        ("rope-mesh", {}, {"mortar_mpa": 1}, {"mortar_mpa": "0.99"}, "10.1.2"),
        ("rope-mesh", {}, {}, {"unit_bond_mpa": "1.49"}, "10.1.2"),
        ("counterfort", {}, {}, {"intensity": 7}, "11.1.1"),
        ("prestressed-rope", {}, {"concrete_mpa": "C15"}, {"concrete_mpa": "14.9"}, "4.1.2"),
        ("ecc-overlay", {"mortar_mpa": "0.2"}, {"unit_mpa": 5}, {"unit_mpa": "4.9"}, "4.0.1"),
        ("ecc-overlay", {}, {"intensity": 8}, {"intensity": 9}, "1"),
        ("ecc-strip", {"masonry": "rowlock"}, {"storey_height_m": "3.9"}, {"storey_height_m": "3.91"}, "4.0.2"),
        ("concrete-panel", {}, {"mortar_mpa": "0.4"}, {"mortar_mpa": "0.39"}, "5.2.3"),
        ("repointing", {}, {"unit_mpa": "7.5"}, {"unit_mpa": "7.4"}, "05"),
    ],
)
def test_each_limit(method, both, allowed, barred, clause):
    assert judged(method, **both | allowed).verdict == "pass"
    result = judged(method, **both | barred)
    assert (result.verdict, result.findings[-1].clause.number) == ("fail", clause)


def test_weak_mortar_at_intensity_7_leaves_these_methods():
    result = judged(mortar_mpa="0.9", intensity=7)
    allowed = {name for name, group in result.groups.items() if group.verdict == "pass"}
    layers = {"ecc-overlay", "ecc-strip", "concrete-layer", "mesh-mortar", "seismic-mortar-layer", "concrete-panel"}
    assert (result.verdict, allowed) == ("pass", layers | {"repointing"})
    warned = {each.group for each in result.findings if each.force == "should" and not each.met}
    assert warned == layers - {"concrete-layer"}


def test_the_conflict_at_m2_5_is_shown_and_marked():
    result = judged("seismic-mortar-layer", mortar_mpa=5)
    [warning] = [each for each in result.findings if each.force == "should" and not each.met]
    assert (result.verdict, warning.clause.citation.en) == ("pass", "JGJ 116-2009 5.3.2 †")
    assert "conflict at M2.5" in result.notes[0].text.en


def test_a_blank_never_allows_where_it_could_matter():
    assert judged("mesh-mortar", purpose=None).verdict == "pass"
    assert judged("mesh-mortar", purpose=None, mortar_mpa=1).verdict == "incomplete"
    assert judged("counterfort", intensity=None).missing[0].en == "not stated: Seismic intensity"
    for params in ({}, {"method": "concrete-layer", "member": "wall"}, {"method": "rope-wrap", "unit_mpa": 10}):
        assert qa.evaluate("substrate-suitability", params, []).verdict == "incomplete"


@pytest.mark.parametrize(
    ("method", "sound", "changes", "clause"),
    [
        ("mesh-mortar", {"layer_mm": 35}, {"layer_mm": 34}, "6.5.1"),
        ("ecc-overlay", {"layer_mm": 35, "layer_reinforced": True}, {"layer_mm": 34}, "6.6.1"),
        ("concrete-layer", {"concrete_grade_mpa": "C20"}, {"concrete_grade_mpa": "C15"}, "5.5.2"),
        (
            "prestressed-rope",
            {"rope_grade_mpa": 1650, "rope_diameter_mm": 3, "control_stress_mpa": "1072.5"},
            {"control_stress_mpa": 1073},
            "4.2.8",
        ),
        ("frp", {"original_mortar_mpa": "2.5"}, {"original_mortar_mpa": 1}, "9.1.2"),
        ("concrete-layer", {"detailing_min_layer_mm": 60}, {"detailing_min_layer_mm": 40}, "-"),
    ],
)
def test_assumptions_are_held_to_the_standards(method, sound, changes, clause):
    assert [each for each in objections_to(method, sound) if each.is_breach] == []
    assert [each.clause.number for each in objections_to(method, sound | changes) if each.is_breach] == [clause]
