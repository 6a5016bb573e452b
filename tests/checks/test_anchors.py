"""Anchor heads and anchorages of JGJ/T 325."""

import pytest

from tests.checks.edges import AT_LEAST, AT_MOST, OVER, Lot, dec, judged, rows

# By sleeve. Table 3.4.3: D, its tolerance, length, S, force in kN. Table B.0.2: wall, bore width and height, length.
HEADS = {
    3: (9, 0.25, 22, 2, 180),
    4: (11, 0.25, 28, 2, 200),
    5: (12, 0.25, 32, 2, 250),
    6: (13, 0.35, 36, 3, 300),
    7: (15, 0.35, 40, 4, 350),
}
SLEEVES = {
    3: (2.5, 7.8, 3.8, 20),
    4: (2.5, 9.6, 4.8, 25),
    5: (3, 12.6, 6.2, 32),
    6: (3.5, 14.2, 7, 35),
    7: (3.8, 16.2, 8, 38),
}
SLEEVE_ITEMS = ("sleeve_wall_mm", "sleeve_bore_width_mm", "sleeve_bore_height_mm", "sleeve_length_mm")


def heads(sleeve=3, n=5, **params):
    diameter, _, length, gap, force = HEADS[sleeve]
    found = {
        "head_diameter_mm": diameter,
        "head_length_mm": length,
        "loop_gap_mm": gap,
        "pressing_force_n": force * 1000,
        "smooth": "yes",
        "sleeve_tensile_mpa": 180,
        "sleeve_elongation_pct": 25,
        "breaking_load_n": 1200 * sleeve**2,
        "static_sound": "yes",
    } | dict(zip(SLEEVE_ITEMS, SLEEVES[sleeve], strict=True))
    params = (
        {"grade_mpa": 1650, "diameter_mm": sleeve, "ropes": 1000} | ({"area_mm2": 9.55} if sleeve == 4 else {}) | params
    )
    return Lot("anchor-head", params, {name: [value] * n for name, value in found.items()})


@pytest.mark.parametrize("sleeve", HEADS)
def test_head_dimensions(sleeve):
    lot, (diameter, tolerance, length, gap, force) = heads(sleeve), HEADS[sleeve]
    assert lot.swept_last("head_diameter_mm", diameter) == AT_LEAST
    assert lot.swept_last("head_diameter_mm", diameter + dec(tolerance)) == AT_MOST
    for item, least in (("head_length_mm", length), ("loop_gap_mm", gap), ("pressing_force_n", force * 1000)):
        assert lot.swept_last(item, least) == AT_LEAST
    for item, size in zip(SLEEVE_ITEMS, SLEEVES[sleeve], strict=True):
        assert lot.swept_last(item, size)[:2] == ["warn", "pass"]


def test_sleeve_metal_and_finish():
    assert heads().swept_last("sleeve_tensile_mpa", 170) == OVER
    assert heads().swept_last("sleeve_elongation_pct", 20) == AT_LEAST
    assert heads().reading(smooth=["yes"] * 4 + ["no"]).outcome == "fail"


@pytest.mark.parametrize(
    ("diameter", "sleeve"), [(3.49, 3), (3.5, 4), (4.49, 4), (4.5, 5), (5.5, 6), (6.49, 6), (6.5, 7)]
)
def test_the_sleeve_size_rounds_half_up(diameter, sleeve):
    area = {} if diameter in (4.5, 5.5) else {"area_mm2": round(0.597 * diameter**2, 2)}
    assert (
        heads(sleeve, diameter_mm=diameter, **area).reading(breaking_load_n=[1200 * diameter**2] * 5).outcome == "pass"
    )


@pytest.mark.parametrize(
    ("diameter", "area", "grade"),
    [(3, 5.37, 1560), (4.5, 12.08, 1650), (5, 14.92, 1770), (5.5, 18.06, 1560), (6, 21.49, 1650), (7, 29.25, 1770)],
)
def test_a_head_carries_the_ropes_breaking_force(diameter, area, grade):
    lot = heads(int(diameter + 0.5), diameter_mm=diameter, grade_mpa=grade).reading(breaking_load_n=[2000 * area] * 5)
    assert lot.swept_last("breaking_load_n", dec(area) * grade) == ["retest", "pass", "pass"]


@pytest.mark.parametrize(("ropes", "due"), [(1, 5), (1000, 5), (1001, 10), (2000, 10), (2001, 15)])
def test_static_tests_due(ropes, due):
    assert [heads(n=n, ropes=ropes).outcome for n in (due - 1, due, due + 1)] == ["incomplete", "pass", "pass"]


@pytest.mark.parametrize("item", ["head_diameter_mm", "head_length_mm", "smooth", "breaking_load_n", "static_sound"])
def test_a_blank_on_one_head(item):
    expected = "refused" if item in GOOD else "incomplete"
    assert [heads(n=n).reading(**{item: heads(n=n).columns[item][1:]}).outcome for n in (5, 6)] == [expected] * 2


GOOD = {"breaking_load_n": 9000, "static_sound": "yes"}
SHAKEN = {"impact_cycles": 100_000, "impact_sound": "yes"}


def retested(lot, retests):
    return judged(lot.kind, lot.params, rows(**lot.columns) + [each | {"retest": True} for each in retests]).verdict


@pytest.mark.parametrize(
    ("retests", "expected"),
    [
        ([], "retest"),
        ([GOOD] * 9, "incomplete"),
        ([GOOD] * 10, "pass"),
        ([GOOD | {"static_sound": "no"}], "fail"),
        ([GOOD] * 10 + [GOOD | {"breaking_load_n": 8860}], "fail"),
        ([SHAKEN] * 10, "retest"),
    ],
)
def test_one_doubled_retest(retests, expected):
    assert retested(heads().reading(static_sound=["no"] + ["yes"] * 4), retests) == expected


def test_impact():
    lot = heads(dynamic=True).reading(**{name: [value] * 5 for name, value in SHAKEN.items()})
    assert heads(dynamic=True).outcome == "warn"
    assert [lot.reading(impact_cycles=[each] * 5).outcome for each in (99_999, 100_000, 100_001)] == [
        "retest",
        "pass",
        "pass",
    ]
    cracked = lot.reading(impact_sound=["no"] + ["yes"] * 4)
    assert cracked.outcome == cracked.given(dynamic=False).outcome == "retest"
    assert [retested(cracked, each) for each in ([GOOD] * 10, [SHAKEN] * 9, [SHAKEN] * 10)] == [
        "retest",
        "incomplete",
        "pass",
    ]
    assert retested(cracked, [SHAKEN | {"impact_sound": "no"}]) == "fail"


ANSWERS = ("welds_sound", "bolts_in_place", "holes_checked", "adhesive_class", "adhesive_cured", "heads_gauged")


def anchorage(diameter=3, **params):
    found = {
        "slot_top_mm": dec(diameter) + 1,
        "slot_bottom_mm": dec(diameter) + 2,
        "slot_edge_mm": 8,
        "slot_depth_mm": 12,
        "anchor_height_mm": 35,
        "anchor_width_mm": 32,
        "plate_mm": 12,
        "anchor_length_mm": 200,
        "plate_width_mm": 220,
        "weld_mm": 8,
        "bolt_mm": 12,
        "bolt_depth_mm": 130,
    } | dict.fromkeys(("usual_steel", *ANSWERS), "yes")
    design = {"diameter_mm": diameter, "design_weld_mm": 6, "design_bolt_mm": 12, "design_bolt_depth_mm": 120}
    return Lot("anchorage", design | params, {name: [value] * 2 for name, value in found.items()} | {"location": "AB"})


@pytest.mark.parametrize(
    ("d", "edge", "depth", "height"),
    [(3, 4.5, 5.5, 23), (4, 5.5, 7, 26), (4.5, 6, 7.75, 27.5), (5.5, 6.5, 8.75, 29), (7, 7.5, 10.5, 32)],
)
def test_table_3_4_5(d, edge, depth, height):
    lot = anchorage(d)
    least = {
        "slot_top_mm": d + 0.5,
        "slot_bottom_mm": d + 1.5,
        "slot_edge_mm": edge,
        "slot_depth_mm": depth,
        "anchor_height_mm": height,
        "anchor_width_mm": 29.5,
    }
    assert {item: lot.swept_last(item, limit) for item, limit in least.items()} == dict.fromkeys(least, AT_LEAST)
    assert lot.swept_last("slot_top_mm", d + 1.5) == lot.swept_last("slot_bottom_mm", d + 2.5) == AT_MOST


@pytest.mark.parametrize(
    ("params", "item", "limit", "expected"),
    [
        ({}, "plate_mm", 10, AT_LEAST),
        ({"min_plate_mm": 11}, "plate_mm", 11, AT_LEAST),
        ({}, "plate_width_mm", 200, AT_LEAST),
        ({}, "weld_mm", 6, AT_LEAST),
        ({}, "bolt_mm", 12, AT_LEAST),
        ({}, "bolt_depth_mm", 120, AT_LEAST),
        ({"design_slot_top_mm": 4.5}, "slot_top_mm", 4, AT_LEAST),
        ({"design_slot_top_mm": 4.5}, "slot_top_mm", 5, AT_MOST),
        ({"design_slot_bottom_mm": 5.5}, "slot_bottom_mm", 5, AT_LEAST),
        ({"design_slot_bottom_mm": 5.5}, "slot_bottom_mm", 6, AT_MOST),
    ],
)
def test_plates_welds_and_bolts(params, item, limit, expected):
    assert anchorage(**params).swept_last(item, limit) == expected


@pytest.mark.parametrize("item", [*ANSWERS, "weldable_steel"])
def test_anchorage_yes_or_no(item):
    lot = anchorage(important=True).reading(weldable_steel=["yes"] * 2)
    assert [lot.reading(**{item: each}).outcome for each in (["yes"] * 2, ["yes", "no"], [])] == [
        "pass",
        "fail",
        "incomplete",
    ]


def test_another_steel_is_a_warning():
    assert [anchorage().reading(usual_steel=[each] * 2).outcome for each in ("no", "yes")] == ["warn", "pass"]


@pytest.mark.parametrize("item", [name for name in anchorage().columns if name.endswith("_mm") or name in ANSWERS[:3]])
def test_an_item_left_blank_at_one_location(item):
    assert anchorage().reading(**{item: []}).outcome == "incomplete"
    assert anchorage().reading(**{item: anchorage().columns[item][1:]}).outcome == "incomplete"
    assert anchorage().reading(**{item: anchorage().columns[item][1:]}, location="AA").outcome == "pass"


@pytest.mark.parametrize("name", ["design_weld_mm", "design_bolt_mm", "design_bolt_depth_mm"])
def test_a_design_figure_left_blank(name):
    assert anchorage(**{name: None}).outcome == "incomplete"


@pytest.mark.parametrize(
    ("params", "item", "found"),
    [
        ({"min_plate_mm": 9}, "plate_mm", 9),
        ({"design_slot_top_mm": 9}, "slot_top_mm", 9),
        ({"design_slot_top_mm": 3.5}, "slot_top_mm", 3.4),
        ({"design_slot_bottom_mm": 4.5}, "slot_bottom_mm", 4.4),
    ],
)
def test_a_design_cannot_loosen_an_anchorage(params, item, found):
    assert anchorage(**params).reading(**{item: [found] * 2}).outcome == "refused"
