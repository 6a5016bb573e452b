"""The course of a test, read from its loads alone: the rise, the peak and the break."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

# Shares of the peak load.
_UNLOADED = 0.1
_ONE_WIRE = 0.04  # of a rope's nineteen
_COLLAPSE = 0.3
_STILL_FALLING = 0.02
_SUDDEN_TIMES = 5


@dataclass(frozen=True)
class Loading:
    loads_n: Sequence[float]
    """Positive at the peak."""

    @cached_property
    def peak_n(self) -> float:
        return max(self.loads_n)

    @cached_property
    def peak(self) -> int:
        return self.loads_n.index(self.peak_n)

    def reaching(self, load_n: float) -> int:
        """The first point that carries this load, or else the peak."""
        return next((index for index in range(self.peak) if self.loads_n[index] >= load_n), self.peak)

    def value_at(self, values: Sequence[float | None], load_n: float) -> float | None:
        """Another channel's value where the rising load first passes this one, between the two points around it."""
        index = self.reaching(load_n)
        if self.loads_n[index] == load_n:
            return values[index]
        before, after = values[index - 1], values[index]
        if not index or before is None or after is None or load_n > self.peak_n:
            return None
        low, high = self.loads_n[index - 1 : index + 1]
        return before + (after - before) * (load_n - low) / (high - low)

    @cached_property
    def unloaded(self) -> int:
        """The first point after the peak that carries next to nothing, or else the last point."""
        after = range(self.peak, len(self.loads_n))
        return next((index for index in after if self.loads_n[index] < _UNLOADED * self.peak_n), after[-1])

    @cached_property
    def breaking(self) -> int:
        """The last point before the load falls away. An extensometer leaps at the break, so nothing later counts."""
        loads, end = self.loads_n, self.unloaded
        highest_later, sudden = 0.0, None
        for index in reversed(range(self.peak, end)):
            highest_later = max(highest_later, loads[index + 1])
            fall = loads[index] - loads[index + 1]
            is_lasting = highest_later < loads[index] - fall / 2
            if is_lasting and (fall >= _COLLAPSE * self.peak_n or self._is_sudden(index, fall)):
                sudden = index
        if sudden is not None:
            return sudden
        # Sampled fast, the fall takes several points.
        index = end - (loads[end] < _UNLOADED * self.peak_n)
        earliest = max(self.peak, index - len(loads) // 50)
        while index > earliest and loads[index - 1] - loads[index] >= _STILL_FALLING * self.peak_n:
            index -= 1
        return index

    def _is_sudden(self, index: int, change_n: float) -> bool:
        """Whether a change from this point on is large, and far larger than those that led up to it."""
        if change_n < _ONE_WIRE * self.peak_n:
            return False
        steps = [abs(self.loads_n[each] - self.loads_n[each - 1]) for each in range(max(1, index - 4), index + 1)]
        return change_n > _SUDDEN_TIMES * max(steps, default=change_n)

    @property
    def shows_break(self) -> bool:
        return self.loads_n[self.unloaded] < (1 - _ONE_WIRE) * self.peak_n

    @property
    def resting_n(self) -> float:
        """What the machine steadily shows after the break, if that is far from zero."""
        last = self.loads_n[max(self.unloaded, len(self.loads_n) - 5) :]
        is_steady = len(last) == 5 and max(last) - min(last) < abs(last[-1]) / 20
        return last[-1] if is_steady and abs(last[-1]) > self.peak_n / 100 else 0

    @property
    def peak_is_spike(self) -> bool:
        """The load leaps to it, as no specimen's does: interference, or the jolt of the break."""
        around = (*self.loads_n[self.peak - 1 : self.peak], *self.loads_n[self.peak + 1 : self.peak + 2])
        if self.peak > 20 and max(around) < self.peak_n / 2:
            return True
        starts = range(max(1, self.peak - 3), self.peak)
        return any(
            self.loads_n[start] > self.peak_n / 1000
            and self._is_sudden(start, self.loads_n[start + 1] - self.loads_n[start])
            for start in starts
        )

    @cached_property
    def reloading(self) -> tuple[int, bool] | None:
        """Where the load, having been taken off, is put on again; and whether it came off at once, as in a break."""
        highest, lost_at, at_once = 0.0, None, False
        for index, load in enumerate(self.loads_n):
            if lost_at is None and highest > 0.25 * self.peak_n and load < 0.4 * highest:
                lost_at, at_once = index, self.loads_n[max(0, index - 3)] > 0.9 * highest
            elif lost_at is not None and index > lost_at + 3 and load > max(0.5 * highest, 0.25 * self.peak_n):
                return index, at_once
            highest = max(highest, load) if lost_at is None else highest
        return None
