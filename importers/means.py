"""Rows with no name that equal the mean of the rows above them. A reading may do so too, by chance."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise, takewhile
from math import fsum, gcd, prod, sqrt, tau
from statistics import median_high

from importers.errors import ReadError
from importers.memo import Memo
from importers.numbers import approximate, rounding
from importers.sorting import Body, LeftOut

_FEWEST_AVERAGED = 3
_LONGEST_PERIOD = 21
_UNLIKELY = 0.02


def is_mean(body: Body, row: int, above: Sequence[int], name_position: int) -> bool:
    return _chance_of_mean(body, row, above, {name_position}) is not None


def _chance_of_mean(body: Body, row: int, above: Sequence[int], names: set[int]) -> float | None:
    """How often a reading would come as near to the mean as this row does. None if it is not the mean."""
    cells = body.cells(row)
    words = [at for at in cells.keys() & body.mapped - body.remarks - names if not body.is_figure[cells[at]]]
    measured = body.measured & cells.keys()
    if words or len(above) < 2 or not measured:
        return None
    chances = []
    for position in measured:
        chance = _chance(cells[position], [body.sheet.at(each, position) for each in above])
        if chance is None and len(measured) == 1 and len(body.slots) > 1:  # one figure for all the specimens across
            chance = _chance(cells[position], [body.sheet.at(each, at) for each in above for at in body.measured])
        if chance is None:
            return None
        chances.append(chance)
    return prod(chances)


def _chance(text: str, texts: Sequence[str]) -> float | None:
    own, values = approximate(text), [value for value in map(approximate, texts) if value is not None]
    if own is None or len(set(values)) < 2 or abs(own - (mean := fsum(values) / len(values))) > rounding(text):
        return None
    # The step in which they were read, against the width of their bell.
    step = max(gcd(*(round(value * 10**9) for value in (own, *values))) / 10**9, 2 * rounding(text))
    width = sqrt(tau * fsum((value - mean) ** 2 for value in values) / len(values))
    return step / width if width > step else 1


def unnamed_means(body: Body, rows: Sequence[int], left_out: Sequence[LeftOut]) -> list[ReadError]:
    """Refuses those that stand out, or that chance cannot explain. Returns a doubt about the others."""
    search = _Search(body, rows, left_out)
    if len(rows) <= _FEWEST_AVERAGED or search.has_own_names:
        return []
    for marked in search.standing_out():
        means = [index for index, chance in search.chances(marked) if chance is not None]
        if means and 2 * len(means) >= len(marked):
            raise search.refusal(means[0])
    doubts = []
    for ends in () if any(each.reason == "summary" for each in left_out) else search.ends_of_blocks():
        if (chance := search.joint_chance(ends)) is not None:
            if chance < _UNLIKELY:
                raise search.refusal(ends[0])
            doubts.append(search.doubt(ends[0]))
    return doubts[:1]


class _Search:
    """It goes by the indexes of `rows`."""

    def __init__(self, body: Body, rows: Sequence[int], left_out: Sequence[LeftOut]) -> None:
        self.body, self.rows, self.first = body, rows, min(body.measured)
        self.breaks = {each.row for each in left_out}
        numeric = {each.position for slot in body.slots for name, each in slot.items() if body.wanted[name].numeric}
        others = sorted(body.columns.keys() - numeric - body.measured - body.remarks)
        self.leading = [at for at in others if at < self.first]
        self.labels = [at for at in others if at < self.first or not body.is_figure[body.sheet.at(rows[0], at)]]
        self.places = {each.position for slot in body.slots for name, each in slot.items() if body.wanted[name].carried}
        self.texts = Memo[int, list[str]](lambda at: list(map(body.shown(at).__getitem__, rows)))

    @property
    def has_own_names(self) -> bool:
        """Each row differs in its name from the one before, as numbered specimens do."""
        columns = map(self.texts.__getitem__, self.leading)
        return any(all(texts) and all(map(str.__ne__, texts, texts[1:])) for texts in columns)

    def standing_out(self) -> Iterator[list[int]]:
        """By having no name, by more decimals, or by a gap. Of several in a row the first: a deviation may follow."""
        rows, step_of = self.rows, Memo(rounding)
        steps = [step_of[text] for text in self.texts[self.first]]
        usual = median_high(steps)
        gaps = [0, *(row - above > 1 and row - 1 not in self.breaks for above, row in pairwise(rows)), 1]
        for marks in (
            [not any(names) for names in zip(*(self.texts[at] for at in self.labels), strict=True)],
            [step < usual for step in steps],
            [before and after for before, after in pairwise(gaps)],
        ):
            if 2 * sum(marks) < len(marks):
                yield [index for index in range(_FEWEST_AVERAGED, len(rows)) if marks[index] and not marks[index - 1]]

    def ends_of_blocks(self) -> Iterator[Sequence[int]]:
        """Where means would stand that look like any reading: after each place, every so many rows, or last."""
        count = len(self.rows)
        yield [stop - 1 for start, stop in pairwise([*self._starts, count]) if stop - start > _FEWEST_AVERAGED]
        periods = (period for period in range(_FEWEST_AVERAGED + 1, _LONGEST_PERIOD + 1) if not count % period)
        yield from (range(period - 1, count, period) for period in periods)
        yield [count - 1]

    @cached_property
    def _starts(self) -> list[int]:
        """Of the runs of rows under one place, with no gap among them."""
        starts = {0, *(index for index, (above, row) in enumerate(pairwise(self.rows), 1) if row - above > 1)}
        for at in self.leading:
            named = [(index, text) for index, text in enumerate(self.texts[at]) if text]
            changes = [index for (_, before), (index, text) in pairwise(named) if text != before]
            starts.update(changes if _FEWEST_AVERAGED * len(changes) < len(self.rows) else ())
        return sorted(starts)

    def chances(self, indexes: Sequence[int]) -> Iterator[tuple[int, float | None]]:
        """Each as the mean of its run, of the rows since the one before, or, if it is the last, of all."""
        for before, index in pairwise([-1, *indexes]):
            run = self._starts[bisect_left(self._starts, index) - 1]
            tried = {max(run, before + 1), before + 1, *([0] if index == indexes[-1] else [])}
            above = (self.rows[start:index] for start in sorted(tried) if index - start >= _FEWEST_AVERAGED)
            found = (_chance_of_mean(self.body, self.rows[index], each, self.places) for each in above)
            yield index, next((chance for chance in found if chance is not None), None)

    def joint_chance(self, indexes: Sequence[int]) -> float | None:
        """None unless every one is a mean."""
        chances = [chance for _, chance in takewhile(lambda each: each[1] is not None, self.chances(indexes))]
        return prod(chance or 0 for chance in chances) if 0 < len(chances) == len(indexes) else None

    def _at(self, index: int, en: str, zh: str) -> ReadError:
        row = self.rows[index]
        return self.body.refuse(row, min(self.body.measured & self.body.cells(row).keys()), en, zh)

    def refusal(self, index: int) -> ReadError:
        return self._at(
            index,
            "{text} has no name, and equals the mean of the figures above it; number the specimens, or name it “mean”",
            "{text}没有名称，且等于上方数值的平均值；请为各试件编号，或注明“平均值”",
        )

    def doubt(self, index: int) -> ReadError:
        return self._at(
            index,
            "{text} equals the mean of the figures above it, and was read; if it is no reading, name it “mean”",
            "{text}等于上方数值的平均值，已作为读数导入；如并非读数，请注明“平均值”",
        )
