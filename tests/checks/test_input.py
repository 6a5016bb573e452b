"""What `qa.evaluate` takes, and how it refuses the rest."""

import pickle
from decimal import Decimal

import pytest

import qa

GOOD = {"group": "A", "load_n": 3300, "failure": "substrate"}
ROPE = {"steel": "galvanised", "grade_mpa": 1650, "diameter_mm": 3}


def refusal(kind, params, readings):
    with pytest.raises(qa.InputError) as caught:
        qa.evaluate(kind, params, readings)
    return caught.value


@pytest.mark.parametrize(
    "load",
    [
        "abc",
        "NaN",
        float("nan"),
        float("inf"),
        -5,
        "3300 kN",
        3.3,
        "3,300",
        "33 mm",
        True,
        [1],
        None,
        "",
        "1e999",
        10**400,
        "3²00",
    ],
)
def test_a_bad_load_is_refused_by_field_and_row(load):
    error = refusal("pull-off-lab", {}, [GOOD, GOOD | {"load_n": load}])
    assert (error.field, error.row) == ("load_n", 2)
    assert "load_n" in str(error) and "Row 2" in str(error)
    assert "破坏荷载" in error.message.zh and "第 2 行" in error.message.zh


@pytest.mark.parametrize(
    "load", [2880, 2880.0, "2880", " 2.88 kN ", "2.88kN", "２８８０", "2。88 kN", "2.88e3", Decimal(2880)]
)
def test_every_spelling_of_a_load_is_exact(load):
    result = qa.evaluate("pull-off-lab", {}, [GOOD | {"load_n": load}] * 5).to_dict()
    assert (result["verdict"], result["groups"]["A"]["values"]["estimate_mpa"]) == ("pass", 1.8)


@pytest.mark.parametrize(
    ("kind", "params", "field"),
    [
        ("no-such-check", {}, "kind"),
        ("rope-tensile", ROPE | {"grade_mpa": 1700}, "grade_mpa"),
        ("rope-tensile", ROPE | {"grade_mpa": 1770}, "grade_mpa"),  # a stainless grade only
        ("rope-tensile", ROPE | {"steel": "copper"}, "steel"),
        ("rope-tensile", ROPE | {"diameter_mm": 4}, "area_mm2"),
        ("rope-tensile", ROPE | {"area_mm2": 4}, "area_mm2"),  # Table A.3.5 says 5.37
        ("pull-off-lab", {"requierd_mpa": 2.5}, "requierd_mpa"),
        ("pull-off-lab", {"required_mpa": 1.79}, "required_mpa"),
        ("pull-off-lab", {"arbitration": "maybe"}, "arbitration"),
        ("pull-off-site", {"lot_area_m2": 80, "required_mpa": 0.59}, "required_mpa"),
        ("pull-off-site", {}, "lot_area_m2"),
        ("characteristic-value", {"confidence": 0.95}, "confidence"),
        ("layer-thickness", {"system": "ecc", "design_mm": 15, "places": 6.5}, "places"),
    ],
)
def test_a_bad_parameter_is_named(kind, params, field):
    error = refusal(kind, params, [])
    assert (error.field, error.row) == (field, None)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"failure": "内聚破坏"}, "failure"),
        ({"failure": ""}, "failure"),
        ({"failure": "mixed"}, "substrate_pct"),
        ({"failure": "mixed", "substrate_pct": 0.8}, "substrate_pct"),
        ({"substrate_pct": 40}, "substrate_pct"),
        ({"load_n": 0}, "load_n"),
        ({"area": 2500}, "area"),
        ({"length_mm": 50}, "width_mm"),
        ({"size_mm": "50×50", "area_mm2": 1600}, "area_mm2"),
        ({"group": "A\x00"}, "group"),
        ({"group": "\ud800"}, "group"),
    ],
)
def test_a_doubtful_reading_is_asked_about(changes, field):
    assert refusal("pull-off-lab", {}, [GOOD | changes]).field == field


@pytest.mark.parametrize("confidence", [0.9, "0.9", "0.90"])
def test_a_numeric_option_is_matched_by_value(confidence):
    readings = [{"value": each} for each in (9, 10, 11, 10, 10)]
    assert qa.evaluate("characteristic-value", {"confidence": confidence}, readings).to_dict()["values"]["k"] == 3.4


def test_readings_must_be_mappings():
    assert refusal("pull-off-lab", {}, [3300]).row == 1


def test_the_error_survives_a_trip_between_processes():
    error = refusal("pull-off-lab", {}, [GOOD | {"load_n": "x"}])
    assert str(pickle.loads(pickle.dumps(error))) == str(error)
