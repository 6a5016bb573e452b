"""A tensioned rope's tolerances, and the shims that bring a slack one within them."""

from dataclasses import dataclass
from fractions import Fraction

from qa.checks.fields import Number, Values
from qa.checks.guides import Guide, Remedy
from qa.checks.text import Text

SHIM_STEP_MM = Fraction("0.5")
MOST_SHIM_STEPS = 10


@dataclass(frozen=True)
class Band:
    """A target, and how far a reading may lie from it."""

    column: Number
    target: Fraction
    tolerance: Fraction

    def miss(self, value: Fraction) -> Fraction:
        """In tolerances: up to 1 is accepted."""
        return abs(value - self.target) / self.tolerance

    def excludes(self, reading: Values) -> bool:
        return reading[self.column.name] is not None and self.miss(reading[self.column.name]) > 1

    @property
    def bounds(self) -> tuple[Fraction, Fraction]:
        return self.target - self.tolerance, self.target + self.tolerance

    @property
    def guide(self) -> Guide:
        low, high = self.bounds
        return Guide(low=low, high=high)

    def before(self, gain: Fraction) -> "Band":
        """The readings that this gain would bring within it."""
        return Band(self.column, self.target - gain, self.tolerance)


def _stacks(force: Band, elongation: Band) -> dict[Text, tuple[Band, Band]]:
    """Each stack of 1.0 and 0.5 mm shims, with the readings that it mends."""
    stiffness_n_per_mm, stacks = force.target / elongation.target, {}
    for steps in range(1, MOST_SHIM_STEPS + 1):
        stack, shim_mm = " + ".join(["1.0"] * (steps // 2) + ["0.5"] * (steps % 2)), steps * SHIM_STEP_MM
        advice = Text(f"try shims of {stack} mm", f"建议加垫片 {stack} mm")
        stacks[advice] = force.before(shim_mm * stiffness_n_per_mm), elongation.before(shim_mm)
    return stacks


def shim_advice(reading: Values, force: Band, elongation: Band) -> list[Text]:
    misses = {
        advice: max(band.miss(reading[band.column.name]) for band in bands)
        for advice, bands in _stacks(force, elongation).items()
    }
    best = min(misses, key=misses.__getitem__)
    if misses[best] <= 1:
        return [best]
    is_slack = reading[force.column.name] < force.bounds[0]
    return (
        [Text("shims alone will not do: check the cut length", "仅加垫片无法纠正，请核对下料长度")] if is_slack else []
    )


def shim_remedies(force: Band, elongation: Band) -> tuple[Remedy, ...]:
    return tuple(
        Remedy(advice, {band.column.name: band.bounds for band in bands})
        for advice, bands in _stacks(force, elongation).items()
    )
