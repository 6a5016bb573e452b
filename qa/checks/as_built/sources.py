"""Reading a measured quantity from an inspection, and telling which of its failures that quantity explains."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import pi, sqrt

from qa.checks import get_check
from qa.checks.capacity import masonry
from qa.checks.cubes import acceptance, mortar
from qa.checks.db32_ecc import ecc_delivery, layer_thickness
from qa.checks.fields import Values
from qa.checks.gb50702 import frp
from qa.checks.jgj325 import rope_tensioning, ropes
from qa.checks.limits.facts import Facts
from qa.checks.result import Finding, Result
from qa.checks.standards import BY_DESIGN

_LEAST_MESHED_ECC_MM = 35  # 6.6.1
_STRONGEST_IN_SHEAR_MPA = 10  # GB 50003 Table 3.2.2 stops rising there


@dataclass(frozen=True)
class Inspected:
    """An inspection's parsed inputs and its result."""

    params: Values
    readings: Sequence[Values]
    result: Result
    design: Values = field(default_factory=dict)
    """Of the member that it is read for."""

    def value(self, name: str) -> Fraction | None:
        figure = self.result.values.get(name)
        return Fraction(figure.value) if figure else None

    def column(self, name: str) -> list[Fraction]:
        return [each[name] for each in self.readings if each[name] is not None]

    def is_about(self, finding: Finding, *names: str) -> bool:
        return any(self.result.values[name].label == finding.title for name in names if name in self.result.values)


@dataclass(frozen=True)
class Source:
    """How one kind of inspection gives a measure."""

    read: Callable[[Inspected], Fraction | None]
    explains: Callable[[Inspected, Finding], bool]
    """Whether a failed finding says no more than that this measure fell short."""


def by_figure(name: str, *also_explained: str) -> Source:
    return Source(lambda found: found.value(name), lambda found, each: found.is_about(each, name, *also_explained))


def is_only_thin(found: Inspected, finding: Finding) -> bool:
    """Not a core under its system's own least thickness, which is there for cover and bond, nor one too thick."""
    is_meshed_ecc = found.params["system"] == "ecc" and found.params["reinforced"]
    if is_meshed_ecc and any(each < _LEAST_MESHED_ECC_MM for each in found.column("thickness_mm")):
        return False
    if found.is_about(finding, "conforming_pct"):
        most_mm = found.params["design_mm"] + layer_thickness.ECC_EXCESS_MM
        cores_mm = found.column("thickness_mm")
        return 100 * sum(each <= most_mm for each in cores_mm) >= layer_thickness.ECC_RATE_PCT * len(cores_mm)
    return found.is_about(finding, "min_mm") and finding.clause in (BY_DESIGN, layer_thickness.CORING)


def by_detail(*columns: str, more_is_worse: bool = False) -> Source:
    """From the detailing checklist. Only the design's limit can be recalculated, never the standard's."""

    def read(found: Inspected) -> Fraction | None:
        values = [value for name in columns for value in found.column(name)]
        return (max if more_is_worse else min)(values) if values else None

    def explains(found: Inspected, finding: Finding) -> bool:
        labels = [each.label for each in get_check("detailing").columns if each.name in columns]
        other_side = "min" if more_is_worse else "max"
        is_one_sided = all(found.params.get(f"{other_side}_{name}") is None for name in columns)
        return finding.clause == BY_DESIGN and finding.title in labels and is_one_sided

    return Source(read, explains)


def by_cubes(
    prefix: str, grade: Callable[[Values], Fraction | None], factors: Callable[[Inspected], tuple[str, str]]
) -> Source:
    """The standard value is the highest grade at which these groups would be accepted."""
    names = (f"{prefix}mean_mpa", f"{prefix}min_mpa")

    def read(found: Inspected) -> Fraction | None:
        pairs = zip(map(found.value, names), factors(found), strict=True)
        reached = [value / Fraction(factor) for value, factor in pairs if value is not None]
        if not reached:
            return None
        # Many groups are accepted by a milder rule than these factors, and then the grade stands.
        is_accepted = all(each.met for each in found.result.findings if found.is_about(each, *names))
        if not is_accepted:
            return min(reached)
        return (tested_at := grade(found.params)) and max(min(reached), tested_at)

    return Source(read, lambda found, finding: found.is_about(finding, *names))


def as_concrete(found: Inspected) -> tuple[str, str]:
    return acceptance.MEAN_FACTORS[0], acceptance.LEAST_FACTOR


def as_mortar(found: Inspected) -> tuple[str, str]:
    is_few = (found.value("n_groups") or 0) < mortar.GROUPS_FOR_A_MEAN
    return mortar.MEAN_FACTOR, mortar.MEAN_FACTOR if is_few else mortar.LEAST_FACTOR


def own_grade(params: Values) -> Fraction:
    return Fraction(params["grade_mpa"])


def ecc_tensile_grade(params: Values) -> Fraction:
    return Fraction(max(ecc_delivery.TABLE_1[params["type"]][2], int(params["ct_grade"] or 0)))


def _last_pulls(found: Inspected) -> list[Values]:
    return [found.readings[index] for index, row in found.result.rows.items() if row.mark != "unused"]


def _target_elongation_mm(found: Inspected) -> Fraction:
    return Fraction(found.params["target_elongation_mm"] or found.result.values["target_elongation_mm"].value)


def stress_reached(found: Inspected) -> Fraction | None:
    """Of the slackest rope, by its force; by its elongation too, where that is out of tolerance."""
    area_mm2, target_mm = ropes.rope_area_mm2(found.params), _target_elongation_mm(found)
    stresses = [each["force_n"] / area_mm2 for each in _last_pulls(found) if each["force_n"] is not None]
    stresses += [
        found.params["control_stress_mpa"] * each["elongation_mm"] / target_mm
        for each in _last_pulls(found)
        if each["elongation_mm"] is not None
        and each["elongation_mm"] < target_mm - rope_tensioning.ELONGATION_TOLERANCE_MM
    ]
    return min(stresses, default=None)


def is_only_slack(found: Inspected, finding: Finding) -> bool:
    """Not a rope pulled too far, which no lower prestress accounts for."""
    force, elongation = rope_tensioning.FORCE, rope_tensioning.ELONGATION
    most = {
        force: Fraction(found.value("target_force_n") or 0) + rope_tensioning.FORCE_TOLERANCE_N,
        elongation: _target_elongation_mm(found) + rope_tensioning.ELONGATION_TOLERANCE_MM,
    }
    return any(
        finding.title == column.label and all((each[column.name] or 0) <= limit for each in _last_pulls(found))
        for column, limit in most.items()
    )


def bar_area_mm2(found: Inspected) -> Fraction | None:
    """To a tenth, as the tables of bars give it, so that a 6 mm bar has its 28.3 mm²."""
    diameter_mm = min(found.column("cross_bar_mm"), default=None)
    return diameter_mm and round(Fraction(pi) * diameter_mm**2 / 4, 1)


def section_mm2(width: str, thickness: str, area: Callable[[Fraction, Fraction], Fraction]) -> Source:
    def read(found: Inspected) -> Fraction | None:
        widths, thicknesses = found.column(width), found.column(thickness)
        return area(min(widths), min(thicknesses)) if widths and thicknesses else None

    return Source(read, by_detail(width, thickness).explains)


def fibre_reached_pct(found: Inspected) -> Fraction | None:
    """The lower of its mean and its standard value, each over what its product must reach."""
    facts = Facts(found.params)
    shares = [
        100 * value / Fraction(limit.band.bounds(facts.known)[0] or 1)
        for limit in frp.TABLE.limits
        if limit.item == "tensile_mpa" and facts.hold(limit.when)
        if (value := found.value("mean_mpa" if limit.statistic == "mean" else "characteristic_mpa")) is not None
    ]
    return min(shares, default=None)


def shear_reached_pct(found: Inspected) -> Fraction | None:
    """Where the inspection names no assumed strength, it is that of the design's mortar. It goes with √f2."""
    reached = found.value("tabled_shear_mpa") or found.value("shear_mpa")
    if reached is not None and (assumed := found.params[masonry.ASSUMED_SHEAR.name]):
        return Fraction(100 * reached / assumed)
    if not (designed_mpa := found.design.get("original_mortar_mpa")):
        return None
    built, designed = (min(each, _STRONGEST_IN_SHEAR_MPA) for each in (found.params["mortar_mpa"], designed_mpa))
    return 100 * Fraction(sqrt(built / designed))


def surveyed(param: str) -> dict[str, Source]:
    """Both checks take the old member's measured strengths as parameters."""
    source = Source(lambda found: found.params.get(param), lambda found, finding: False)
    return dict.fromkeys(("masonry-strength", "substrate-suitability"), source)
