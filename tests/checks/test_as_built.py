"""Measurements in the place of assumptions. Expected figures are worked from the clauses."""

from fractions import Fraction

import pytest

from qa.checks import all_checks, get_check
from qa.checks.as_built import measures, serving, table
from qa.checks.as_built.agreeing import disagreement
from qa.checks.as_built.comparing import Built, Comparison, Inputs, Measurement, compare
from qa.checks.as_built.links import LINKS
from qa.checks.as_built.sources import Inspected
from qa.checks.capacity.calculation import Calculation
from qa.checks.fields import parse_stored
from qa.checks.subjects import METHODS, design_fields
from tests.support.designs import DESIGNS
from tests.support.inputs import CASES

DESIGN = {"layer_mm": Fraction(15), "two_sided": True, "rope_diameter_mm": Fraction(3)}
DESIGN |= {
    "control_stress_mpa": Fraction(1000),
    "mortar_grade_mpa": Fraction(10),
    "original_concrete_mpa": Fraction(30),
}


def compared(kind, params, segments=(), design=DESIGN, **measured):
    found = {name.replace("_", "-"): Measurement(Fraction(value), 1, "P-1") for name, value in measured.items()}
    member = Built(1, "W", design, found)
    inputs = Inputs(params, segments)
    return compare(get_check(kind), inputs, LINKS[kind], None if segments else member, [member] * len(segments))


def case(kind, **changes):
    return next(each for each in CASES if each["kind"] == kind)["params"] | changes


def value(result, name):
    return pytest.approx(float(result.values[name].value))


def test_a_thin_wall_and_its_break_even():
    both = compared("ecc-shear", case("ecc-shear"), thickness="13.5", ecc_tensile="4.6")
    assert (value(both.designed, "capacity_kn"), value(both.built, "capacity_kn")) == (241.8804, 226.69236)
    assert (both.designed.verdict, both.verdict) == ("pass", "fail")
    # 140 kN / (0.49 × 2.46 MPa × 4200 mm) = 27.65 mm on two faces. No strength up to CT4's makes up for 27.
    assert [both.break_even(index).value for index in (0, 1)] == [Fraction("13.9"), None]
    thickness, strength, *others = table.assumption_rows(both)
    assert [each.en for each in thickness.cells[1:]] == ["15 mm", "13.5 mm", "13.5 mm", "P-1", "13.9 mm"]
    assert [each.en for each in strength.cells[1:4]] == ["4 MPa", "4.6 MPa", "4 MPa"]
    assert {each.source.en for each in others} == {"Assumed", "From the above"}


def test_a_weaker_rope():
    both = compared("rope-flexure", case("rope-flexure"), rope=1470)
    # x = (300 × 942 + 1000 × 107.4) / (14.3 × 250), and M = 282.6 × (460 − x/2) + 107.4 × (500 − x/2)
    half_mm = 390_000 / 3575 / 2
    assert value(both.built, "capacity_knm") == (282.6 * (460 - half_mm) + 107.4 * (500 - half_mm)) / 1000
    least = both.break_even(0).value
    verdicts = [
        compared("rope-flexure", case("rope-flexure"), rope=least - less).verdict for less in (0, Fraction(1, 10))
    ]
    assert verdicts == ["pass", "fail"]


def test_a_weaker_rope_does_not_rescue_an_over_reinforced_beam():
    both = compared("rope-flexure", case("rope-flexure", steel_area_mm2=2700), rope=100)
    assert (both.designed.verdict, both.built.verdict, both.verdict) == ("fail", "pass", "fail")


def test_a_thinner_jacket_loses_its_corners_and_some_stability():
    # The case's column is 370 × 490 in a jacket of 60 mm. In one of 50 mm, that has 470 × 590 − 370 × 490.
    both = compared("layer-axial", case("layer-axial"), design={"layer_mm": Fraction(60)}, thickness=50)
    assert Fraction(both.built_inputs.params["layer_area_mm2"]) == 96_000
    assert Fraction(both.built_inputs.params["slenderness"]) >= Fraction(11 * 490, 470)


@pytest.mark.parametrize(("measured", "falling"), [({}, 1), ({"thickness": 40}, 2)])
def test_a_break_even_is_where_the_storey_just_passes_with_all_the_walls_of_one_sample(measured, falling):
    [storey] = [each for each in CASES if each["kind"] == "storey-index"]
    walls = [storey["readings"][0] | {"wall": name, "area_m2": "1.2"} for name in "XY"] + storey["readings"][1:]
    sampled = Built(1, "W", DESIGN, {name: Measurement(Fraction(mm), 1, "P-1") for name, mm in measured.items()})
    inputs, members = Inputs(storey["params"], walls), [sampled, sampled, None]
    least_mm = compare(get_check("storey-index"), inputs, LINKS["storey-index"], None, members).break_even(0).value
    tried = (
        [each | {"layer_mm": float(least_mm - less)} for each in walls[:falling]] + walls[falling:]
        for less in (0, Fraction(1, 10))
    )
    assert [compared("storey-index", storey["params"], each).verdict == "pass" for each in tried] == [True, False]


@pytest.mark.parametrize(("name", "sound", "worse"), [("old_mortar", 1, "0.9"), ("bar_spacing", 300, 301)])
def test_a_storey_has_no_verdict_once_a_premise_of_its_factors_fails(name, sound, worse):
    [storey] = [each for each in CASES if each["kind"] == "storey-index"]
    both = [compared("storey-index", storey["params"], storey["readings"], **{name: each}) for each in (sound, worse)]
    assert [each.verdict for each in both] == ["pass", "incomplete"]
    assert [sum(row.is_worse for row in table.assumption_rows(each)) for each in both] == [0, 2]


def test_wider_bars_count_and_closer_ones_do_not():
    wide, close = (compared("mesh-mortar-shear", case("mesh-mortar-shear"), bar_spacing=mm) for mm in (250, 100))
    assert (value(wide.built, "gain_kn"), value(close.built, "gain_kn")) == (
        13.6 + 0.2 * 270 * 28.3 * 20 / 1000,
        51.805,
    )


@pytest.mark.parametrize("kind", ["steel-frame", "residual-capacity", "composite-column", "pilaster-shear"])
def test_a_capacity_taken_whole_has_no_verdict_on_weaker_old_masonry(kind):
    design = {"original_mortar_mpa": Fraction(5)}
    both = [compared(kind, DESIGNS[kind][0], design=design, old_mortar=mpa) for mpa in (5, 4)]
    assert [each.verdict for each in both] == ["pass", "incomplete"]


PLAIN, TWO_FACES = {"layer_mm": 30, "layer_reinforced": False}, {"layer_mm": 60, "two_sided": True}


@pytest.mark.parametrize(
    ("kind", "design", "sound", "beyond"),
    [
        ("mesh-mortar-shear", {"mortar_grade_mpa": 15}, {"mortar_grade": "M15"}, {"mortar_grade": "M30"}),
        ("concrete-layer-shear", {"concrete_grade_mpa": 25}, {"concrete_grade": "C25"}, {"concrete_grade": "C30"}),
        ("layer-axial", {"concrete_grade_mpa": 25}, {"layer_mpa": "11.9"}, {"layer_mpa": 12}),
        ("layer-axial", {"masonry": "block"}, {"masonry": "block"}, {"masonry": "brick"}),
        ("ecc-flexure", {"masonry": "rowlock"}, {"masonry": "rowlock"}, {"masonry": None}),
        ("ecc-shear", PLAIN, {"bar_area_mm2": None}, {"bar_area_mm2": 57}),
        ("layer-eccentric", {"layer_mm": 60}, {"far_layer_mm": 1}, {"far_layer_mm": None}),
        ("layer-eccentric", TWO_FACES, {"far_layer_mm": 60}, {"far_layer_mm": 61}),
        ("rope-flexure", {"original_concrete_mpa": 25}, {"concrete_mpa": "11.9"}, {"concrete_mpa": "14.3"}),
        ("steel-frame", {"cracked": True}, {"condition": "cracked"}, {"condition": "sound"}),
        ("storey-index", {}, {}, {"method": "concrete-panel"}),
        ("storey-index", {"masonry": "brick"}, {}, {"rowlock": True}),
        ("storey-index", {"original_mortar_mpa": 1}, {"mortar_grade": "M1"}, {"mortar_grade": "M2.5"}),
        ("storey-index", {"original_mortar_mpa": 2}, {"mortar_grade": "M2.5"}, {"mortar_grade": "M0.4"}),
        ("storey-index", {"layer_mm": 40, "steel_mesh": False}, {"layer_mm": 20}, {"layer_mm": 30}),
    ],
)
def test_a_calculation_counts_on_no_more_than_the_design_has(kind, design, sound, beyond):
    check = get_check(kind)
    fields, typed = (check.columns, {"wall": "A", "area_m2": 1}) if check.measurements else (check.params, {})
    found = [disagreement(check, parse_stored(fields, typed | each), "mesh-mortar", design) for each in (sound, beyond)]
    assert [each and each.field for each in found] == [None, *beyond]


@pytest.mark.parametrize(
    "kind", sorted(kind for kind, links in LINKS.items() if kind != "storey-index" and not links[0].is_premise)
)
def test_a_better_measurement_changes_nothing_and_a_worse_one_is_taken_in(kind):
    for params in DESIGNS[kind]:
        design = DESIGN | {"layer_mm": Fraction(params.get("layer_mm", 15))}
        for line in compared(kind, params, design=design).lines:
            measure = line.link.measure
            worse = Fraction(11, 10) if measure.more_is_worse else Fraction(9, 10)
            better, both = (
                compared(kind, params, design=design, **{measure.name: line.assumed * factor})
                for factor in (1 / worse, worse)
            )
            assert better.built_inputs == better.inputs != both.built_inputs
            before, after = (each.values.get("utilisation") for each in (both.designed, both.built))
            assert both.verdict != "pass" or after.value >= before.value, measure.name
            assert all(each.title.en != "Inputs" for each in both.built.findings), measure.name
    assert table.assumption_rows(Comparison(both.check, both.inputs, both.lines[:1]))[0].designed


def test_every_check_serves_a_method_whose_design_can_state_what_it_needs():
    served = {kind: method.value for method in METHODS for kind in serving.kinds_for(method.value)}
    calculations = {kind for kind, check in all_checks().items() if isinstance(check, Calculation)}
    assert calculations - served.keys() == {"storey-index", "substrate-suitability"}
    for method in METHODS:
        names = {each.name for each in design_fields(method.value)}
        assert {serving.NEEDED.get(kind) for kind in serving.kinds_for(method.value)} <= names | {None}
    for kind, links in LINKS.items():
        names = {each.name for each in (*get_check(kind).params, *get_check(kind).columns)}
        replaced = {name for link in links for name in link.params}
        assert set(filter(serving.is_tested, names)) <= replaced, kind


def read(measure, kind, params, readings, design=DESIGN):
    """The measure, and the failures that it does not explain."""
    check = get_check(kind)
    parsed = check.parse_params(params), check.parse_readings(readings)
    found = Inspected(*parsed, check.evaluate(params, readings), design)
    source, failed = measure.sources[kind], [each for each in found.result.findings if each.outcome == "fail"]
    unexplained = [each for each in failed if each.force == "shall" and not source.explains(found, each)]
    return source.read(found), [each.title.en for each in unexplained]


@pytest.mark.parametrize(
    ("system", "design_mm", "cores", "unexplained"),
    [
        ("ecc", 15, (12, 16, 16, 16, 16), []),
        ("ecc", 15, (12, 21, 16, 16, 16), ["Cores conforming"]),
        ("mesh-mortar", 40, (35, 40, 40, 40, 40), []),
        ("mesh-mortar", 40, (34, 40, 40, 40, 46), ["Least thickness", "Greatest thickness"]),
    ],
)
def test_thickness_explains_only_a_core_thinner_than_designed(system, design_mm, cores, unexplained):
    params, readings = {"system": system, "design_mm": design_mm, "places": 9}, [{"thickness_mm": mm} for mm in cores]
    assert read(measures.THICKNESS, "layer-thickness", params, readings) == (cores[0], unexplained)


def test_no_calculation_clears_meshed_ecc_under_its_35_mm():
    params = {"system": "ecc", "reinforced": True, "design_mm": 40, "places": 9}
    cored = ([{"thickness_mm": mm} for mm in (least, 40, 40, 40, 40)] for least in (35, 34))
    assert [bool(read(measures.THICKNESS, "layer-thickness", params, each)[1]) for each in cored] == [False, True]


def test_old_masonry_in_shear_keeps_to_the_table_and_to_the_designs_mortar():
    def reached_pct(**params):
        design = {"original_mortar_mpa": Fraction(4)}
        return read(measures.MASONRY_SHEAR, "masonry-strength", {"unit_mpa": 10} | params, [], design)[0]

    assert reached_pct(mortar_mpa=15, assumed_shear_mpa="0.2") == 85  # 0.17 MPa
    assert reached_pct(mortar_mpa=1, assumed_compressive_mpa="0.5") == 50  # √(1 / 4)


def test_prestress_explains_a_slack_rope_but_no_slip_and_no_overload():
    params = {
        "grade_mpa": 1650,
        "diameter_mm": 3,
        "control_stress_mpa": 900,
        "target_elongation_mm": 36,
        "rope_count": 2,
    }

    def pulled(*others):
        slack = [{"rope": 1, "force_n": force_n, "elongation_mm": 36} for force_n in (3000, 4296)]
        return read(measures.PRESTRESS, "rope-tensioning", params, [*slack, *({"rope": 2} | each for each in others)])

    assert pulled({"force_n": 4833, "elongation_mm": 36}) == (800, [])  # 4296 N / 5.37 mm²
    assert pulled({"force_n": 4833, "elongation_mm": 30}) == (750, [])
    assert pulled({"force_n": 5000, "elongation_mm": 36}) == (800, ["Force"])
    assert pulled({"slipped": True}) == (800, ["Anchor heads"])


def test_strengths_come_from_the_tested_standard_values():
    cubes = [{"group": "A", "strength_mpa": 23}] * 3
    assert read(measures.CONCRETE, "concrete-cubes", {"grade_mpa": 25}, cubes) == (20, [])  # 23 / 1.15
    assert (
        read(measures.MORTAR, "mortar-cubes", {"grade_mpa": 25}, [each | {"strength_mpa": 22} for each in cubes])[0]
        == 20
    )
    ecc = [{"group": name, "cube_mpa": 40, "tensile_mpa": "2.99", "elongation_pct": 3} for name in "AAABBBCCC"]
    assert read(measures.ECC_TENSILE, "ecc-delivery", {"type": "II"}, ecc) == (
        Fraction("2.6"),
        ["Ultimate elongation, least group"],
    )
    assert read(measures.ECC_CUBE, "ecc-delivery", {"type": "II"}, ecc)[0] is None
    fibre = [{"tensile_mpa": 3150, "modulus_mpa": 230000, "elongation_pct": 2}] * 6
    assert read(measures.FIBRE, "frp", {"product": "carbon-fabric-II"}, fibre) == (90, [])  # of a mean of 3500
