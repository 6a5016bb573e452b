"""What holds for every calculation."""

import re
from contextlib import suppress
from fractions import Fraction

import pytest

import qa
from qa.checks import all_checks, plans
from qa.checks.capacity.calculation import Calculation
from qa.checks.capacity.formula import term
from qa.checks.capacity.inputs import Quantity
from qa.checks.fields import Number
from qa.checks.standards import BY_DESIGN
from qa.checks.subjects import METHODS
from tests.support.designs import DESIGNS, Worked
from tests.support.inputs import random_input

EXAMPLES = [(kind, each) for kind, designs in DESIGNS.items() for each in designs]
every_design = pytest.mark.parametrize(("kind", "design"), EXAMPLES, ids=[kind for kind, _ in EXAMPLES])
DEMAND = re.compile(r"demand_.*|assumed_.*|service_knm|seismic_kn|storey_shear_kn|hoop_characteristic")
# What a measurement may lower.
MEASURED = ("thickness_mm", "layer_mm", "layer_area_mm2", "layer_mpa", "layer_tensile_mpa", "effective_stress_mpa")


def test_a_formula_is_exact_and_shows_its_figures():
    formula = term("x", "X", "X").by(BY_DESIGN, "x = min(0.1 × f′y², √(αc)) − a / 10³ + 2^3")
    symbols = {"f′y": Fraction(3), "αc": Fraction("1.21"), "a": Fraction(-100)}
    assert formula.evaluate(symbols) == 9
    assert formula.with_figures(symbols) == "min(0.1 × 3², √(1.21)) − (−100) / 10³ + 2^3"


def test_no_lot_is_due_a_calculation():
    due = {each.kind for method in METHODS for each in plans.planned_for(method.value)}
    calculations = [each for each in all_checks().values() if isinstance(each, Calculation)]
    assert DESIGNS.keys() <= {each.kind for each in calculations}
    assert not any(each.kind in due or each.methods or each.products for each in calculations)


@every_design
def test_it_passes_only_with_its_demand(kind, design):
    found = Worked(kind, design)
    assert found.verdict == "pass" and 0.4 < found.utilisation <= 1
    demands = list(filter(DEMAND.fullmatch, design)) or [name for name in design if name.startswith("dead_")]
    for blanked in [demands] if kind == "masonry-strength" else [[each] for each in demands]:
        with suppress(qa.InputError):
            blank = Worked(kind, design | dict.fromkeys(blanked))
            assert blank.verdict == "incomplete" and blank.result.missing
    assert demands
    with pytest.raises(qa.InputError, match="no readings"):
        qa.evaluate(kind, design, [{"remark": "seen"}])


@every_design
def test_no_two_inputs_share_a_symbol(kind, design):
    symbols = [each.symbol for each in all_checks()[kind].params_for(design) if isinstance(each, Quantity)]
    assert len(symbols) == len(set(symbols))


@every_design
def test_less_as_built_never_helps(kind, design):
    designed = Worked(kind, design).utilisation
    tested = [each.name for each in all_checks()[kind].params_for(design) if each.name.startswith("tested_")]
    lowered = [{name: float(design[name]) * 0.9} for name in MEASURED if name in design]
    for changes in lowered + [{name: mpa} for name in tested for mpa in (3, 12, 28, 1500)]:
        with suppress(qa.InputError):
            found = Worked(kind, design | changes)
            assert found.verdict != "pass" or found.utilisation >= designed, changes


@every_design
def test_each_input_at_its_extremes_is_judged_or_refused(kind, design):
    for field in all_checks()[kind].params_for(design):
        for value in (field.low, field.high, 0) if isinstance(field, Number) else ():
            with suppress(qa.InputError):
                found = Worked(kind, design | {field.name: value})
                assert found.verdict != "pass" or 0 <= found.utilisation <= 1, (field.name, value)


@pytest.mark.parametrize("kind", ["ecc-shear", "frp-shear", "rope-mesh-shear", "layer-axial", "layer-eccentric"])
def test_the_caps_are_never_passed(kind):
    capped = 0
    for seed in range(40):
        params, _ = random_input(all_checks()[kind], seed)
        found, wall_kn = Worked(kind, params), round(float(params.get("masonry_capacity_kn", 0)) / (1 + seed % 9), 3)
        if wall_kn > 0.1 and "capacity_kn" in found.values and not params.get("bar_area_mm2"):
            found = Worked(kind, params | {"masonry_capacity_kn": wall_kn})
            name, times = ("gain_kn", 3) if kind == "ecc-shear" else ("capacity_kn", 1.8 if "layer" in kind else 1.4)
            assert found.values[name] <= times * wall_kn + 1e-6
            capped += found.values[name] == pytest.approx(times * wall_kn)
    assert capped
