"""The bands that tablets warn by say what the clauses say, and never contradict the verdict."""

import json
from fractions import Fraction

import pytest

from qa.checks import get_check
from qa.web.tablet.forms import start_form_data
from tests.site.works import PULL

ROPES = {"grade_mpa": 1650, "diameter_mm": 3, "control_stress_mpa": 900, "target_elongation_mm": 38.3, "rope_count": 1}
MESH = {"system": "mesh-mortar", "design_mm": 40, "places": 9}


def guide(kind, params, name):
    return next(column.guide for column in get_check(kind).columns_for(params) if column.name == name)


@pytest.mark.parametrize(
    ("kind", "params", "name", "band", "others"),
    [
        ("layer-thickness", MESH, "thickness_mm", (40, 45), {}),  # the design, and GB 6.5.1
        ("flatness", {"places": 9}, "deviation_mm", (-5, 5), {}),  # ECC 8.3.11
        ("bonded-area", {"system": "rope-mortar", "lot_area_m2": 9}, "hollow_cm2", (None, 10), {}),  # 325 6.1.4
        ("surface-preparation", {"system": "rope-mortar"}, "roughness_mm", (5, None), {}),  # 325 5.2.1
        ("rope-tensioning", ROPES, "force_n", (4733, 4933), PULL | {"rope": 1}),  # 900 × 5.37 ± 100
    ],
)
def test_a_band_ends_where_the_reading_is_marked(kind, params, name, band, others):
    assert (guide(kind, params, name).low, guide(kind, params, name).high) == band
    for bound, outwards in zip(band, (-0.01, 0.01), strict=True):
        for value, is_bad in () if bound is None else ((bound, False), (bound + outwards, True)):
            rows = get_check(kind).evaluate(params, [others | {name: value}]).rows
            assert (0 in rows and rows[0].mark == "bad") == is_bad


def test_a_limit_on_a_mean_is_no_band_for_one_specimen():
    assert guide("pull-off-lab", {}, "load_n").low is None
    assert guide("rope-mortar", {"grade": "I"}, "flexural_mpa") is None


def test_a_limit_that_hangs_on_another_answer_says_which():
    found = guide("detailing", {"method": "prestressed-rope"}, "curve_radius_m")
    assert (found.low, found.only_when) == (4, (("ropes_curved", ("yes",)),))  # 325 4.1.6


def test_a_shim_of_1_mm_mends_a_rope_that_is_1_mm_short():
    remedy = guide("rope-tensioning", ROPES, "rope").layout.remedies[1]
    assert remedy.text.en == "try shims of 1.0 mm"
    assert remedy.bounds["elongation_mm"] == (Fraction("36.8"), Fraction("37.8"))
    assert float(sum(remedy.bounds["force_n"]) / 2) == pytest.approx(4833 * 37.3 / 38.3)


def test_a_parameter_that_would_move_a_band_is_marked():
    stated = {"system": "rope-mortar", "design_mm": "20", "places": "9"}
    moving = {
        each["name"]
        for each in start_form_data("layer-thickness", json.dumps(stated))["params"]
        if each["moves_limits"]
    }
    assert moving == {"anchor_zone"}
