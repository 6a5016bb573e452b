"""One capacity check judged twice: on the design's assumptions, and with measurements in their place."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from math import ceil, floor

from qa.checks.as_built.measures import Measure
from qa.checks.declaration import Check, Typed
from qa.checks.errors import InputError
from qa.checks.fields import Values, parse_stored
from qa.checks.result import Result, Verdict
from qa.checks.text import EMPTY, Text, listed
from qa.checks.working import Working
from qa.statistics.rounding import plain

_DECIMALS = 12
_WIDEST = 10
"""How many times the design's value a spacing is tried at."""


@dataclass(frozen=True)
class Link:
    """A measure that takes the place of some parameters, or of a segment's columns."""

    measure: Measure
    params: tuple[str, ...]
    assumed: Callable[[Values, Values], Fraction | None]
    """From the calculation's values and the member's design: the measure as designed. None where it has no part."""
    replaced: Callable[[Values, Fraction, Fraction], Values]
    """From the calculation's values and the measure, as designed and as built: the parameters as built."""
    answers: bool = True
    """False where the check takes the measure in, but cannot clear a failure of it."""
    beside: str | None = None
    """Another check that the member must have too, before this one clears a failure."""
    is_premise: bool = False
    """The check presumes it and cannot take a worse value, so one leaves no verdict. It shows once it is measured."""


@dataclass(frozen=True)
class Measurement:
    value: Fraction
    inspection_id: int
    reference: str
    is_final: bool = True
    """False while its inspection lacks readings, awaits a retest or is held."""


@dataclass(frozen=True)
class Built:
    """What is known of one member."""

    member_id: int
    name: str
    design: Values
    measurements: Mapping[str, Measurement] = field(default_factory=dict)
    """The worst of each, by the measure's name."""


@dataclass(frozen=True)
class Line:
    """One assumption, and what replaces it."""

    link: Link
    segment: int | None
    member: Built | None
    assumed: Fraction
    measurement: Measurement | None

    @property
    def used(self) -> Fraction:
        """Never better than the design's."""
        return self.link.measure.worst(self.assumed, self.measurement.value) if self.measurement else self.assumed

    @property
    def is_worse(self) -> bool:
        return self.used != self.assumed

    def falls_with(self, other: "Line") -> bool:
        """One sample, or one batch, stands for several walls of a storey, so a worse result lowers them all."""
        own, others = self.measurement, other.measurement
        return bool(own and others and own.inspection_id == others.inspection_id and self.link is other.link)


@dataclass(frozen=True)
class BreakEven:
    value: Fraction | None
    """None where the verdict is the same from the design's value down to the least that can be calculated."""
    passes: bool = True


@dataclass(frozen=True)
class Inputs:
    params: Typed
    segments: Sequence[Typed] = ()
    disagreement: Text = EMPTY
    """With a design that was revised since they were stated. It leaves no verdict."""


class Comparison:
    def __init__(self, check: Check, inputs: Inputs, lines: Sequence[Line]) -> None:
        self.check, self.inputs, self.lines = check, inputs, lines
        self._break_evens: dict[tuple[int, ...], BreakEven] = {}

    @cached_property
    def designed(self) -> Result:
        return _judged(self.check, self.inputs)

    @cached_property
    def built_inputs(self) -> Inputs:
        return (
            self._with([line.used for line in self.lines]) if any(each.is_worse for each in self.lines) else self.inputs
        )

    @cached_property
    def built(self) -> Result:
        if self._broken_premises:
            why = Text("worse than this calculation presumes", "劣于本计算的前提条件")
            return _unjudged(self.check, listed(self._broken_premises), why)
        return self.designed if self.built_inputs is self.inputs else _judged(self.check, self.built_inputs)

    @property
    def _broken_premises(self) -> list[Text]:
        return [each.link.measure.label for each in self.lines if each.link.is_premise and each.is_worse]

    @property
    def verdict(self) -> Verdict:
        """Weaker material cannot rescue a design, as it might seem to in an over-reinforced beam."""
        return self.designed.verdict if self.built.verdict is Verdict.PASS else self.built.verdict

    def break_even(self, index: int) -> BreakEven:
        """The worst value of one line that still passes, to its last decimal, with the other lines as built."""
        line = self.lines[index]
        if line.link.is_premise:
            return BreakEven(line.assumed)
        moved = tuple(at for at, each in enumerate(self.lines) if at == index or line.falls_with(each))
        if moved not in self._break_evens:
            self._break_evens[moved] = self._break_even_of(moved)
        found = self._break_evens[moved]
        return found if found.value is None else BreakEven(line.link.measure.worst(line.assumed, found.value))

    def _break_even_of(self, moved: Sequence[int]) -> BreakEven:
        lines = [self.lines[index] for index in moved]
        if (
            self._broken_premises
            or self.designed.verdict is not Verdict.PASS
            or (self.built.verdict is not Verdict.PASS and not any(each.is_worse for each in lines))
        ):
            return BreakEven(None, passes=False)
        if (segments := [each.segment for each in lines if each.segment is not None]) and "gain" in self.built.values:
            if any(row.mark == "bad" for segment, row in self.built.rows.items() if segment not in segments):
                return BreakEven(None, passes=False)
            alone = self._alone(segments)
            return alone._bisect([alone.lines.index(replace(each, segment=at)) for at, each in enumerate(lines)])
        return self._bisect(moved)

    def _alone(self, segments: Sequence[int]) -> "Comparison":
        """The same storey with these segments, and the others' gain folded into its old walls. It is far quicker."""
        own = _judged(self.check, Inputs(self.inputs.params, [self.built_inputs.segments[at] for at in segments]))
        others = 1 + self.built.values["gain"].value - own.values["gain"].value
        values = self.check.parse_params(self.inputs.params)
        folded = {name: plain(values[name] * others, 2 * _DECIMALS) for name in ("total_area_m2", "original_index")}
        lines = [replace(each, segment=segments.index(each.segment)) for each in self.lines if each.segment in segments]
        inputs = Inputs({**self.inputs.params, **folded}, [self.inputs.segments[at] for at in segments])
        return Comparison(self.check, inputs, lines)

    def _bisect(self, moved: Sequence[int]) -> BreakEven:
        lines = [self.lines[index] for index in moved]
        measure = lines[0].link.measure
        step, is_rising = Fraction(1, 10**measure.decimals), measure.more_is_worse

        def passes_at(steps: int) -> bool:
            values = [
                measure.worst(each.assumed, steps * step) if index in moved else each.used
                for index, each in enumerate(self.lines)
            ]
            return _judged(self.check, self._with(values)).verdict is Verdict.PASS

        starts = [each.used if self.built.verdict is Verdict.PASS else each.assumed for each in lines]
        good = floor(min(starts) / step) if is_rising else ceil(max(starts) / step)
        bad = good * _WIDEST if is_rising else 0
        if not passes_at(good):
            return BreakEven(None, passes=False)
        if passes_at(bad):
            return BreakEven(None)
        while abs(good - bad) > 1:
            middle = (good + bad) // 2
            good, bad = (middle, bad) if passes_at(middle) else (good, middle)
        return BreakEven(good * step)

    def _with(self, values: Sequence[Fraction]) -> Inputs:
        params, segments = dict(self.inputs.params), [dict(each) for each in self.inputs.segments]
        for line, value in zip(self.lines, values, strict=True):
            if value != line.assumed:
                typed, fields = (
                    (params, self.check.params)
                    if line.segment is None
                    else (segments[line.segment], self.check.columns)
                )
                replaced = line.link.replaced(parse_stored(fields, typed), line.assumed, value)
                typed |= {name: plain(each, _DECIMALS) for name, each in replaced.items()}
        return replace(self.inputs, params=params, segments=segments)


def compare(
    check: Check, inputs: Inputs, links: Sequence[Link], member: Built | None, walls: Sequence[Built | None] = ()
) -> Comparison:
    """A member's calculation gives `member`; a storey's gives `walls`, the member that each segment stands for."""
    try:
        places = [(None, member, check.parse_params(inputs.params))]
        segments = check.parse_readings(inputs.segments)
    except InputError:  # the results say why
        return Comparison(check, inputs, [])
    lines = []
    for segment, built, values in [*places, *zip(range(len(segments)), walls, segments, strict=True)]:
        for link in (each for each in links if each.params[0] in values):
            if assumed := link.assumed(values, built.design if built else {}):
                measurement = built.measurements.get(link.measure.name) if built else None
                if measurement or not link.is_premise:
                    lines.append(Line(link, segment, built, Fraction(assumed), measurement))
    return Comparison(check, inputs, lines)


def _judged(check: Check, inputs: Inputs) -> Result:
    if inputs.disagreement:
        return _unjudged(check, Text("Inputs", "输入数据"), inputs.disagreement)
    try:
        return check.evaluate(inputs.params, inputs.segments)
    except InputError as error:
        return _unjudged(check, Text("Inputs", "输入数据"), error.message)


def _unjudged(check: Check, title: Text, why: Text) -> Result:
    work = Working()
    work.cannot_judge(check.clauses[0], title, why, Text("refer it to the designer", "请提交设计单位处理"))
    return work.result(check.kind)
