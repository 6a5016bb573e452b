"""A comparison laid out side by side, the same for the page and the calculation sheet."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from qa.checks.as_built import serving
from qa.checks.as_built.comparing import BreakEven, Comparison, Line, Measurement
from qa.checks.declaration import Typed
from qa.checks.fields import Field, Flag, read_quantity
from qa.checks.result import Result, Verdict
from qa.checks.tables import ReadingTable, reading_table, stated_values
from qa.checks.text import EMPTY, Text
from qa.checks.units import with_unit
from qa.statistics.rounding import beside, decimals_for, plain

HEADINGS = (
    Text("Assumption", "计算参数"),
    Text("As designed", "设计取值"),
    Text("Measured", "实测值"),
    Text("As built", "复核取值"),
    Text("From", "来源"),
    Text("Break-even", "临界值"),
)
ASSUMED = Text("Assumed", "假定，未实测")
RULE = Text(
    "A measurement lowers a value and never raises it above the design's. What is not measured is as the design"
    " assumed. A break-even holds with the other values as built, and is of capacity alone: the standards' own limits"
    " on thickness and spacing still apply. Walls that one inspection stands for fall to it together.",
    "实测值只降低、不提高设计取值；未实测的参数按设计假定取用。临界值按其余参数取复核值求得，仅针对承载力，厚度、间距仍须符合标准的构造限值；同一次检验所代表的墙段按同时降低计。",
)
ADEQUACY = {
    Verdict.PASS: Text("Adequate", "满足要求"),
    Verdict.FAIL: Text("Not adequate", "不满足要求"),
    **dict.fromkeys((Verdict.RETEST, Verdict.INCOMPLETE), Text("Not shown", "不能证明")),
}
_DERIVED = Text("From the above", "由上列数值算得")
_OUTCOMES = ("capacity_kn", "capacity_knm", "effective_mpa", "index", "utilisation")


@dataclass(frozen=True)
class Row:
    label: Text
    designed: Text
    built: Text
    source: Text
    measured: Text = EMPTY
    break_even: Text = EMPTY
    measurement: Measurement | None = None
    is_worse: bool = False

    @property
    def cells(self) -> tuple[Text, ...]:
        return self.label, self.designed, self.measured, self.built, self.source, self.break_even


def assumption_rows(comparison: Comparison) -> list[Row]:
    """What can be measured, then every other input."""
    measured = [_measured(comparison, index, line) for index, line in enumerate(comparison.lines)]
    return [*measured, *(row for param in comparison.check.params for row in _input(comparison, param))]


def outcomes(comparison: Comparison) -> list[tuple[Text, str, str]]:
    """The capacity or the index, and the utilisation: before and after."""
    results = comparison.designed, comparison.built
    labels = {name: each.values[name].label for name in _OUTCOMES for each in results if name in each.values}
    return [(label, _outcome(results[0], name), _outcome(results[1], name)) for name, label in labels.items()]


def segment_table(comparison: Comparison) -> ReadingTable:
    """A storey's segments as built."""
    return reading_table(
        comparison.check, [(each, EMPTY) for each in comparison.built_inputs.segments], comparison.built
    )


def _outcome(result: Result, name: str) -> str:
    figure = result.values.get(name)
    return with_unit(figure.shown, figure.unit) if figure else "—"


def _measured(comparison: Comparison, index: int, line: Line) -> Row:
    measure, found, break_even = line.link.measure, line.measurement, comparison.break_even(index)

    def shown(value: Fraction) -> Text:
        limits = (line.assumed, break_even.value or line.assumed)
        is_short = (value * 1000).denominator == 1
        return Text.of(with_unit(plain(value) if is_short else beside(value, measure.decimals, *limits), measure.unit))

    label, source = measure.label, ASSUMED
    if line.segment is not None:
        label = (
            Text.of(f"{comparison.inputs.segments[line.segment].get(serving.SEGMENT_NAME, line.segment + 1)} · ")
            + label
        )
    if found:
        source = Text.of(found.reference) + (EMPTY if found.is_final else Text(" (not final)", "（尚未完成）"))
    return Row(
        label,
        shown(line.assumed),
        shown(line.used),
        source,
        shown(found.value) if found else EMPTY,
        shown(break_even.value) if break_even.value is not None else _no_break_even(break_even),
        found,
        line.is_worse,
    )


def _no_break_even(break_even: BreakEven) -> Text:
    return (
        Text("Does not govern", "不起控制作用") if break_even.passes else Text("Not by this alone", "仅此项不足以满足")
    )


def _stated(param: Field, typed: Typed) -> list[tuple[Text, Text]]:
    """A figure that was worked out, such as a jacket's area, is cut to what a drawing would give."""
    value = read_quantity(typed.get(param.name), "")
    is_long = value is not None and (value * 10**4).denominator > 1
    return stated_values([param], {param.name: plain(value, decimals_for(value, 5))} if value and is_long else typed)


def _input(comparison: Comparison, param: Field) -> Iterator[Row]:
    own = [each for each in comparison.lines if each.segment is None and not each.link.is_premise]
    lines = [each for each in own if param.name in each.link.params]
    designed, built = (_stated(param, each.params) for each in (comparison.inputs, comparison.built_inputs))
    is_shown_above = (
        len(lines) == 1 and comparison.check.parse_params(comparison.inputs.params)[param.name] == lines[0].assumed
    )
    if (designed or built) and not is_shown_above and not serving.is_tested(param.name):
        source = _DERIVED if any(each.measurement for each in lines) else EMPTY if isinstance(param, Flag) else ASSUMED
        yield Row(param.label, designed[0][1] if designed else EMPTY, built[0][1], source, is_worse=designed != built)
