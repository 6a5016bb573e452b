import pytest

import qa

ROPE = {"steel": "galvanised", "grade_mpa": 1650, "diameter_mm": 3}
SPECIMEN = {"breaking_load_n": 9500, "modulus_mpa": 147000, "elongation_pct": 2.4, "break_distance_mm": 140}
PLAN = {"grade_mpa": 1650, "diameter_mm": 3, "control_stress_mpa": 900, "target_elongation_mm": 38.3, "rope_count": 1}
PULL = {"rope": 1, "force_n": 4833, "elongation_mm": 38.3}


def tensile(changes, count=10, **params):
    """`count` of ten specimens have the changes."""
    return qa.evaluate("rope-tensile", ROPE | params, [SPECIMEN | changes] * count + [SPECIMEN] * (10 - count))


def tensioning(readings, **params):
    return qa.evaluate("rope-tensioning", PLAN | params, [PULL | each for each in readings])


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({"breaking_load_n": "8860.5"}, "pass"),  # 1650 × 5.37
        ({"breaking_load_n": "8860.4"}, "fail"),
        ({"modulus_mpa": 140000}, "pass"),
        ({"modulus_mpa": 139999}, "fail"),
        ({"elongation_pct": "2.1"}, "pass"),
        ({"elongation_pct": "2.09"}, "retest"),
        ({"break_distance_mm": "30.1"}, "pass"),
        ({"break_distance_mm": 30}, "retest"),
        ({"elongation_pct": None, "extension_mm": "4.2", "gauge_length_mm": 200}, "pass"),
        ({"elongation_pct": None, "extension_mm": "4.1", "gauge_length_mm": 200}, "retest"),
    ],
)
def test_tensile_limits(changes, verdict):
    assert tensile(changes).verdict == verdict


@pytest.mark.parametrize("column", ["modulus_mpa", "elongation_pct", "break_distance_mm"])
def test_one_blank_measurement_keeps_a_rope_from_passing(column):
    result = tensile({column: ""}, count=1)
    assert result.verdict == "incomplete"
    assert result.missing


def test_a_weak_rope_fails_without_its_modulus():
    assert tensile({"breaking_load_n": 8000, "modulus_mpa": None}).verdict == "fail"


def test_it_warns_where_the_stricter_factor_would_not_pass():
    # Loads of 9200 ± 150 N: s = 158.1 N, so 9200 − 1.645·s = 8940 and 9200 − 2.568·s = 8794, against 8860.5.
    readings = [SPECIMEN | {"breaking_load_n": load} for load in (9050, 9350) * 5]
    result = qa.evaluate("rope-tensile", ROPE, readings).to_dict()
    assert result["verdict"] == "pass"
    assert [(each["clause"], each["met"]) for each in result["findings"] if each["force"] == "should"] == [
        ("3.2.3", False)
    ]
    assert result["values"]["design_mpa"] == pytest.approx(result["values"]["characteristic_mpa"] / 1.47)


@pytest.mark.parametrize(
    ("condition", "verdict"),
    [
        ({"temperature_c": 10}, "pass"),
        ({"temperature_c": 9.9}, "retest"),
        ({"temperature_c": 35.1}, "retest"),
        ({"machine_range_n": 47500}, "pass"),
        ({"machine_range_n": 47501}, "retest"),
        ({"specimen_length_mm": 299}, "retest"),
    ],
)
def test_tensile_conditions(condition, verdict):
    assert tensile({}, **condition).verdict == verdict


def test_a_rope_outside_the_standards_diameters_is_not_judged():
    assert tensile({}, diameter_mm=2.8, area_mm2=4.68).verdict == "incomplete"


def test_loads_of_a_thicker_rope_do_not_pass_as_a_thin_one():
    with pytest.raises(qa.InputError, match="no rope reaches"):
        tensile({"breaking_load_n": 21000})


@pytest.mark.parametrize(
    ("stress", "use", "verdict"),
    [
        ("660.1", "flexure", "pass"),
        ("1072.5", "flexure", "pass"),
        ("1072.6", "flexure", "fail"),
        ("500", "shear", "pass"),
    ],
)
def test_control_stress(stress, use, verdict):
    force = round(float(stress) * 5.37)
    assert tensioning([{"force_n": force}], control_stress_mpa=stress, use=use).verdict == verdict


@pytest.mark.parametrize(
    ("sides", "verdict"),
    [
        ("LLLRRR", "pass"),
        ("LLLLRRRR", "fail"),
        ("RLLLLR", "pass"),
        ("LLL?RR", "incomplete"),
        ("LLLCRRR", "pass"),
        ("?????", "pass"),
    ],
)
def test_neither_side_ever_leads_by_more_than_three(sides, verdict):
    names = {"L": "left", "R": "right", "C": "centre", "?": None}
    readings = [{"rope": number, "side": names[side]} for number, side in enumerate(sides)]
    assert tensioning(readings, rope_count=len(sides)).verdict == verdict


def test_one_rope_spelt_two_ways_is_not_two_ropes():
    result = tensioning([{"rope": "1"}, {"rope": "01"}, {"rope": 1.0}], rope_count=3)
    assert (result.verdict, result.to_dict()["missing"]) == ("incomplete", ["2 more ropes"])


def test_a_number_on_both_sides_cannot_hide_a_bad_rope():
    with pytest.raises(qa.InputError) as caught:
        tensioning([{"side": "left", "force_n": 4000}, {"side": "right"}])
    assert (caught.value.field, caught.value.row) == ("side", 2)


def test_more_ropes_than_designed_are_questioned():
    assert tensioning([{"rope": 1}, {"rope": 11}]).verdict == "incomplete"


def test_a_slip_needs_no_measurement_and_is_not_cleared_by_its_own_reading():
    assert tensioning([{"force_n": None, "elongation_mm": None, "slipped": True, "replaced": True}]).verdict == "fail"


def test_formula_5_4_1_gives_the_elongation_and_the_cut_length():
    # 6000 / 1.0064 = 5961.844
    result = tensioning([{}], target_elongation_mm=None, anchor_distance_mm=6000, strain="0.0064", tail_mm=50).to_dict()
    assert result["verdict"] == "pass"
    assert result["values"]["target_elongation_mm"] == pytest.approx(38.156, abs=1e-3)
    assert result["values"]["cut_length_mm"] == pytest.approx(6061.844, abs=1e-3)


def test_two_targets_that_disagree_give_no_pass():
    assert tensioning([{}], anchor_distance_mm=6000, strain="0.008").verdict == "incomplete"


def test_shims_are_suggested_for_a_slack_rope():
    # 1.5 mm short, at 4833 / 38.3 = 126 N a millimetre
    assert "try shims of 1.0 + 0.5 mm" in tensioning([{"force_n": 4644, "elongation_mm": 36.8}]).rows[0].remark.en
    assert "shim" not in tensioning([{"force_n": 5020, "elongation_mm": 39.8}]).rows[0].remark.en
