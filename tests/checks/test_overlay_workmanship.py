"""Cover, bonded area, flatness and appearance."""

import pytest

from tests.checks.edges import AT_LEAST, AT_MOST, Lot, around, judged, outcome


def cover(system, found=40, n=5, **params):
    return Lot("cover", {"system": system, "places": 100} | params, {"cover_mm": [found] * n})


def flatness(good, bad=0, places=100):
    return Lot("flatness", {"places": places}, {"deviation_mm": [2] * good + [6] * bad})


@pytest.mark.parametrize(
    ("system", "params", "least"),
    [
        ("mesh-mortar", {"member": "wall"}, 15),
        ("mesh-mortar", {"member": "wall", "exposed": True}, 25),
        ("mesh-mortar", {"member": "column"}, 25),
        ("mesh-mortar", {"member": "column", "exposed": True}, 35),
        ("mesh-mortar", {"member": "pilaster"}, 25),
        ("mesh-mortar", {"member": "pilaster", "exposed": True}, 35),
        ("mesh-mortar", {"member": "wall", "design_mm": 20}, 20),
        ("rope-mortar", {}, 20),
        ("rope-mortar", {"exposed": True}, 30),
        ("rope-mortar", {"design_mm": 25}, 25),
    ],
)
def test_least_cover(system, params, least):
    assert cover(system, **params).swept_last("cover_mm", least) == AT_LEAST


def test_ecc_cover_runs_from_the_design_to_five_more():
    lot = cover("ecc", 14, n=20, design_mm=12)
    assert (lot.swept_last("cover_mm", 12), lot.swept_last("cover_mm", 17)) == (AT_LEAST, AT_MOST)


@pytest.mark.parametrize(
    ("lot", "least"),
    [
        (cover("ecc", 12), 10),
        (cover("ecc", 17, exposed=True), 15),
        (cover("rope-mortar"), 20),
        (cover("mesh-mortar", member="wall"), 15),
    ],
)
def test_the_design_cover_is_held_to_the_least(lot, least):
    assert lot.swept_param("design_mm", least) == AT_LEAST


def test_cover_with_something_missing():
    assert cover("ecc", 12).outcome == cover("mesh-mortar").outcome == "incomplete"
    assert cover("rope-mortar").reading(cover_mm=[40] * 5, location=list("abcdef")).outcome == "refused"
    assert cover("ecc", 9).outcome == cover("rope-mortar", 19, n=1).outcome == "fail"


@pytest.mark.parametrize(("places", "due"), [(20, 5), (100, 5), (101, 6), (120, 6), (121, 7)])
def test_points_due(places, due):
    counts, expected = (0, due - 1, due, due + 1), ["incomplete", "incomplete", "pass", "pass"]
    assert [cover("rope-mortar", n=n, places=places).outcome for n in counts] == expected
    assert [flatness(n, places=places).outcome for n in counts] == expected


def test_flatness_tolerance():
    assert flatness(5).swept_last("deviation_mm", 5) == AT_MOST
    assert flatness(5).swept_last("deviation_mm", -5) == AT_LEAST


@pytest.mark.parametrize(
    ("good", "bad", "places", "verdict"),
    [
        (16, 3, 100, "fail"),
        (17, 3, 100, "pass"),
        (18, 3, 100, "pass"),
        (5, 1, 100, "fail"),
        (6, 1, 100, "pass"),
        (3, 1, 100, "incomplete"),
    ],
)
def test_flatness_rate(good, bad, places, verdict):
    assert flatness(good, bad, places).result.verdict == verdict


def tapped(system, areas=(4, 6), hollows=(0, 0)):
    return Lot("bonded-area", {"system": system, "lot_area_m2": 10}, {"tapped_m2": areas, "hollow_cm2": hollows})


def test_hollows():
    assert tapped("ecc", hollows=[6000, 0]).swept_last("hollow_cm2", 4000) == AT_MOST
    assert tapped("rope-mortar", hollows=[10, 10, 0]).swept_last("hollow_cm2", 10) == AT_MOST


@pytest.mark.parametrize("system", ["ecc", "rope-mortar"])
def test_the_whole_area_is_tapped(system):
    assert tapped(system).swept_last("tapped_m2", 6) == ["incomplete", "pass", "pass"]
    for lot in (tapped(system, (), ()), tapped(system, ())):
        assert lot.outcome == "incomplete"
    assert tapped(system, hollows=[0]).outcome == "refused"
    assert tapped(system, [4], [10_001]).outcome == "fail"


def test_an_area_repeated_beside_each_of_its_hollows_counts_once():
    lot = tapped("ecc", (5, 5), (20, 30))
    assert [lot.reading(location=each).outcome for each in ("AA", "AB", "")] == ["incomplete", "pass", "pass"]


def test_tapping_more_than_the_lot_does_not_dilute_its_hollows():
    assert tapped("ecc", (10, 10), (15_000, 0)).outcome != "pass"


def seen(*defects, surfaces=1):
    readings = [
        {"location": "wall"} | dict(zip(("defect", "part", "crack_width_mm"), each, strict=False)) for each in defects
    ]
    return outcome("appearance", {"surfaces": surfaces}, readings)


@pytest.mark.parametrize("defect", ["loose", "inclusion", "hole", "joint", "surface", "exposed-bar"])
def test_a_defect_is_serious_by_where_it_lies(defect):
    assert [seen((defect, part)) for part in ("critical", "other", "")] == ["fail", "warn", "refused"]


@pytest.mark.parametrize("part", ["critical", "other", ""])
def test_an_uncured_layer_is_serious_anywhere(part):
    assert seen(("uncured", part)) == "fail"


def test_cracks():
    assert [seen(("crack", "critical", each)) for each in around(0.1)] == ["warn", "warn", "fail"]
    assert seen(("crack", "critical")) == seen(("crack", "", 0.2)) == "refused"
    assert seen(("crack", "other", 0.2)) == "warn"


def test_five_general_defects_must_be_repaired():
    assert [seen(*[("loose", "other")] * n) for n in (4, 5, 6)] == ["warn", "fail", "fail"]


def test_every_surface_is_inspected():
    assert (seen(("none",)), seen(), seen(("",))) == ("pass", "incomplete", "refused")
    assert seen(("none",), ("none",), surfaces=2) == "incomplete"
    readings = [{"location": each, "defect": "none"} for each in "ab"]
    assert [judged("appearance", {"surfaces": n}, readings).verdict for n in (2, 3)] == ["pass", "incomplete"]
