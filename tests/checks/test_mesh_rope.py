"""The rope of meshes: GB 50702 4.4 and Table 10.1.6."""

import pytest

from tests.checks.edges import AT_LEAST, Lot, around, dec, sample, with_standard_value


def mesh_rope(construction="6x7+IWS", steel="stainless", diameter_mm=3, grade_mpa=1700):
    params = {"construction": construction, "steel": steel, "diameter_mm": diameter_mm, "grade_mpa": grade_mpa}
    return Lot("mesh-rope", params, {"breaking_load_n": sample(7000, 10, 4)})


AREAS = {2.4: 2.81, 2.5: 3.02, 3: 3.94, 3.05: 4.45, 3.2: 4.71, 3.6: 6.16, 4: 7.45, 4.2: 7.79, 4.5: 9.62}  # Table 10.1.6


@pytest.mark.parametrize(
    ("rope", "area"),
    [
        *((("6x7+IWS", "stainless", diameter, 1800), area) for diameter, area in AREAS.items()),
        (("6x7+IWS", "stainless", 3, 1700), 3.94),
        (("6x7+IWS", "galvanised", 2.5, 1650), 3.02),
        (("6x7+IWS", "galvanised", 4.5, 1560), 9.62),
        (("1x19", "stainless", 2.5, 1560), 3.73),
        (("1x19", "galvanised", 2.5, 1560), 3.73),
    ],
)
def test_mesh_rope_strength(rope, area):
    loads = [[each * dec(area) for each in with_standard_value(value, "2.568", 10, 30)] for value in around(rope[3])]
    assert [mesh_rope(*rope).reading(breaking_load_n=each).outcome for each in loads] == AT_LEAST


@pytest.mark.parametrize(
    ("rope", "expected"),
    [
        (("6x7+IWS", "stainless", 3, 1650), "refused"),
        (("6x7+IWS", "galvanised", 3, 1700), "refused"),
        (("1x19", "stainless", 2.5, 1700), "refused"),
        (("6x7+IWS", "galvanised", 2.4, 1560), "incomplete"),
        *((("6x7+IWS", "stainless", each, 1700), "incomplete") for each in (2.3, 2.8, 4.6)),
        (("1x19", "stainless", 3, 1560), "incomplete"),
    ],
)
def test_a_rope_outside_the_tables(rope, expected):
    assert mesh_rope(*rope).outcome == expected


def test_four_specimens_and_no_oil():
    assert [mesh_rope().reading(breaking_load_n=[7000] * n).outcome for n in (3, 4)] == ["incomplete", "pass"]
    assert mesh_rope().given(oiled=True).outcome == "fail"


def test_a_design_tightens_and_cannot_loosen():
    """7000 N less 3.957 × 10 N, on 3.94 mm², is 1766.6 MPa."""
    lots = [mesh_rope().given(min_characteristic_tensile_mpa=each) for each in (1699, 1766.6, 1766.7)]
    assert [lot.outcome for lot in lots] == ["refused", "pass", "fail"]
