"""The individuals control chart: whether a series of single values behaves like one steady process."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby, pairwise
from typing import Literal

from qa.statistics.sample import mean

FACTOR = Fraction("2.66")
"""3 / d₂, where d₂ = 1.128 for ranges of two."""
FEWEST_POINTS = 8
SETTLED_POINTS = 20
"""With fewer, the limits still move much with each new point."""
LONG_RUN = 8

Signal = Literal["above", "below", "run above", "run below"]


@dataclass(frozen=True)
class Control:
    centre: Fraction
    limits: tuple[Fraction, Fraction] | None
    """None with too few points, or with no variation from which to draw them."""
    signals: tuple[tuple[Signal, ...], ...]
    """For each value."""


def mean_moving_range(values: Sequence[Fraction]) -> Fraction:
    return mean([abs(later - earlier) for earlier, later in pairwise(values)])


def individuals(values: Sequence[Fraction]) -> Control:
    """Of one value or more, in order of time. A value on a limit is inside, and one on the centre line ends a run."""
    centre = mean(values)
    reach = FACTOR * mean_moving_range(values) if len(values) >= FEWEST_POINTS else 0
    if not reach:
        return Control(centre, None, ((),) * len(values))
    signals = []
    for side, grouped in groupby(values, key=lambda value: (value > centre) - (value < centre)):
        run = list(grouped)
        for value in run:
            found: list[Signal] = []
            if abs(value - centre) > reach:
                found.append("above" if side > 0 else "below")
            if side and len(run) >= LONG_RUN:
                found.append("run above" if side > 0 else "run below")
            signals.append(tuple(found))
    return Control(centre, (centre - reach, centre + reach), tuple(signals))
