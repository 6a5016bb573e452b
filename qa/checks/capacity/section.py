"""The neutral axis of a rectangular masonry section with layers, under an eccentric load. Lengths are in mm."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

_HALVINGS = 60


@dataclass(frozen=True)
class Band:
    """A strip of the section, measured from the face near the load, and what it carries per mm of its depth."""

    start: float
    end: float
    newtons_per_mm: float


def compression(bands: Sequence[Band], depth: float, about: float) -> tuple[float, float]:
    """The force in the bands down to `depth`, and its moment about a point: positive where it acts nearer the load."""
    parts = [(each, min(each.end, depth)) for each in bands if depth > each.start]
    forces = [(each.newtons_per_mm * (end - each.start), (each.start + end) / 2) for each, end in parts]
    return sum(force for force, _ in forces), sum(force * (about - centre) for force, centre in forces)


def balancing_depth(unbalanced: Callable[[float], float], least: float, most: float) -> float | None:
    """Where a rising function crosses zero, or steps over it. It errs low, which is the safe side."""
    if unbalanced(least) > 0 or unbalanced(most) < 0:
        return None
    for _ in range(_HALVINGS):
        middle = (least + most) / 2
        least, most = (least, middle) if unbalanced(middle) > 0 else (middle, most)
    return least
