"""Seeded inputs for any check, from its declaration and the worked cases."""

import json
import random
from contextlib import suppress
from fractions import Fraction

import qa
from qa.checks.fields import Choice, Flag, Number
from qa.statistics.rounding import plain
from tests.support.designs import DESIGNS
from tests.support.programs import ROOT

CASES = [
    case
    for name in ("core", "materials", "design")
    for case in json.loads((ROOT / "tests" / "data" / f"{name}.json").read_text(encoding="utf-8"))
]
# Where values picked blindly would contradict each other too often.
LIKELY = {
    "diameter_mm": ("3", "4.5", "5", "2.5"),
    "breaking_load_n": ("8000", "8500", "9000", "9500"),
    "target_elongation_mm": ("38",),
    "lot_area_m2": ("100", "250"),
    "tapped_m2": ("50", "100"),
    "hollow_cm2": ("0", "10", "3000"),
    "load_n": ("2500", "3300", "30000"),
}


def value_of(field, rng):
    if isinstance(field, Flag):
        return rng.random() < 0.3
    if isinstance(field, Choice):
        return rng.choice(field.options).value
    if not isinstance(field, Number):
        return rng.choice(["A", "B", "张堃 {0} <b>"])
    if likely := [each for each in LIKELY.get(field.name, ()) if field.is_plausible(Fraction(each))]:
        return rng.choice(likely)
    low, high = Fraction(field.low), Fraction(field.high)
    value = rng.choice([low, high, *[low + (high - low) * Fraction(rng.randrange(1000), 1000) ** 3] * 4])
    return plain(max(round(value), int(low)) if field.whole else value)


def _near(field, design, rng):
    if not isinstance(field, Number) or field.whole or field.name not in design:
        return value_of(field, rng)
    return plain(Fraction(str(design[field.name])) * rng.randrange(40, 160) / 100)


def _filled(fields, rng, share):
    return {
        field.name: value_of(field, rng)
        for field in fields
        if field.required or rng.random() < (share / 8 if field.secondary else share)
    }


def _accepted(check, make):
    for _ in range(300):
        params, readings = make()
        with suppress(qa.InputError):
            check.evaluate(params, readings)
            return params, readings
    raise AssertionError(f"found no input that {check.kind} accepts")


def random_input(check, seed):
    rng = random.Random(f"{check.kind} {seed}")

    def make_params():
        chosen = _filled([param for param in check.params if param.name == check.leading], rng, 1)
        return _filled(check.params_for(chosen), rng, 0.7) | chosen, []

    def vary_a_design():
        """Blind figures seldom make a section that can exist."""
        design = rng.choice(DESIGNS[check.kind])
        fields = [each for each in check.params_for(design) if each.name != check.leading]
        return design | {each.name: _near(each, design, rng) for each in fields if rng.random() < 0.2}, []

    params, _ = _accepted(check, vary_a_design if check.kind in DESIGNS else make_params)
    if not check.measurements:
        return params, []
    columns, share, readings = check.columns_for(params), rng.choice([0.5, 1, 1]), []
    for index in range(rng.choice([1, 3, 6, 9, 12])):
        names = {"specimen": f"S{index}", "group": f"G{index // 3}", "rope": str(index), "wall": f"W{index}"}
        names = {column.name: names[column.name] for column in columns if column.name in names}
        readings += _accepted(check, lambda names=names: (params, [_filled(columns, rng, share) | names]))[1]
        try:
            check.evaluate(params, readings)
        except qa.InputError:  # it contradicts an earlier one
            readings.pop()
    return params, readings


def inputs_of(check, count):
    worked = [(case["params"], case["readings"]) for case in CASES if case["kind"] == check.kind]
    return worked + [random_input(check, seed) for seed in range(count)]
