"""The sheet of a calculation: its symbols, its steps, and the demands held against what they give."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import NoReturn

from qa.checks.capacity.formula import Formula, Term, term, written
from qa.checks.capacity.inputs import Quantity
from qa.checks.fields import Field, Values
from qa.checks.result import Figure, Verdict
from qa.checks.standards import Clause
from qa.checks.text import COLON, COMMA, EMPTY, OR, Text
from qa.checks.units import with_unit
from qa.checks.working import NOT_GIVEN, Working, figure, is_within, span
from qa.statistics.rounding import Exact, beside, decimals_for

Row = Mapping[str, str | Fraction | None]
"""One line of a table: its entries by their headings, which are ascending numbers. None is a dash."""

UTILISATION = term("utilisation", "Utilisation", "利用率（效应 / 抗力）")
GAIN = term("gain_kn", "Gain in capacity", "加固提高的承载力", "kN")
CAPACITY = term("capacity_kn", "Capacity", "承载力", "kN")
MOMENT_CAPACITY = term("capacity_knm", "Moment capacity", "受弯承载力", "kN·m", 2)
BLOCK = term("block_mm", "Depth in compression", "受压区高度", "mm")
EFFECTIVE_DEPTH = term("effective_depth_mm", "Effective depth", "截面有效高度", "mm")
REFER = Text(
    "the standard's method does not reach this case: refer it to the designer",
    "超出标准方法的适用范围，请提交设计单位处理",
)


class OutOfScopeError(Exception):
    """The sheet says why already. Nothing is worked out beyond this point."""


def interpolate(row: Row, at: Fraction) -> Fraction | None:
    """None outside the row, at a dash, and between a dash and its neighbour."""
    points = [(Fraction(heading), None if entry is None else Fraction(entry)) for heading, entry in row.items()]
    if at in dict(points):
        return dict(points)[at]
    for (left, low), (right, high) in pairwise(points):
        if left < at < right and low is not None and high is not None:
            return low + (high - low) * (at - left) / (right - left)
    return None


def edges(row: Mapping[str, object]) -> tuple[Fraction, Fraction]:
    return min(map(Fraction, row)), max(map(Fraction, row))


class Sheet(Working):
    def __init__(self, fields: Iterable[Field], params: Values) -> None:
        super().__init__()
        self.params = params
        self.symbols = {
            each.symbol: Fraction(params[each.name])
            for each in fields
            if isinstance(each, Quantity) and params[each.name] is not None
        }

    def __getitem__(self, symbol: str) -> Fraction:
        return self.symbols[symbol]

    def __setitem__(self, symbol: str, value: Exact | str) -> None:
        self.symbols[symbol] = Fraction(value)

    def has(self, first: Field, *others: Field) -> bool:
        """Whether `first` is given and not zero. The others are then needed, and without it they are a slip."""
        if self.params[first.name]:
            self.need(*others)
        elif self.params[first.name] is None and any(self.params[each.name] for each in others if not each.default):
            self.need(first)
        return bool(self.params[first.name])

    def has_or_zero(self, first: Quantity, *others: Quantity) -> bool:
        """For a part, such as compression steel, whose terms drop out of a formula where there is none."""
        if not (present := self.has(first, *others)):
            self.symbols |= {each.symbol: Fraction(0) for each in (first, *others)}
        return present

    def need(self, *fields: Field) -> None:
        for each in fields:
            if self.params[each.name] is None:
                raise each.refuse(Text("a value is needed", "此项必填"))

    def refuse_unless_under(self, smaller: Quantity, larger: Quantity, *, or_equal: bool = False) -> None:
        low, high = self[smaller.symbol], self[larger.symbol]
        if low > high or (low == high and not or_equal):
            problem = Text("{low} does not fit “{other}”, which is {high}", "{low} 与“{other}”（{high}）矛盾")
            raise smaller.refuse(problem, low=written(low), other=larger.label, high=written(high))

    def work_out(self, *formulas: Formula) -> Fraction:
        """Each in turn. Gives the last one's value."""
        for formula in formulas:
            working = f"{formula.expression} = {formula.with_figures(self.symbols)}"
            value = self.put(formula.clause, formula.term, formula.symbol, formula.evaluate(self.symbols), working)
        return value

    def put(self, clause: Clause, what: Term, symbol: str, value: Exact | str, working: str = "") -> Fraction:
        """A step of the working, whether computed or read from a table."""
        self[symbol] = value
        shown = self.value(what.name, what.label, self[symbol], what.unit, what.decimals).shown
        steps = (symbol, working, with_unit(shown, what.unit))
        self.note(clause, what.label + COLON + " = ".join(filter(None, steps)))
        return self[symbol]

    def look_up(self, clause: Clause, what: Term, symbol: str, row: Row, by: Text, at: Fraction) -> Fraction:
        self.stay_within(clause, by, at, *edges(row))
        value = interpolate(row, at)
        if value is None:
            self.give_up(clause, what.label, Text("the table has a dash here", "表中无此项"))
        return self.put(clause, what, symbol, value)

    def give_up(self, clause: Clause, title: Text, why: Text, todo: Text = REFER) -> NoReturn:
        self.cannot_judge(clause, title, why, todo)
        raise OutOfScopeError

    def stay_within(
        self,
        clause: Clause,
        label: Text,
        value: Fraction,
        low: Exact | None,
        high: Exact | None,
        unit: str = "",
        todo: Text = REFER,
    ) -> None:
        """Never extrapolate."""
        if not is_within(value, low, high):
            self.within(clause, _shown(label, value, unit), low, high, otherwise=Verdict.INCOMPLETE, todo=todo)
            raise OutOfScopeError

    def limit(self, clause: Clause, what: Quantity | Term, low: Exact | None = None, high: Exact | None = None) -> None:
        """A "shall" on an input, if it is given, or on a step."""
        if (value := self._value_of(what)) is not None:
            self.within(clause, _shown(what.label, value, what.unit), low, high)

    def advise(
        self, clause: Clause, what: Quantity | Term, low: Exact | None = None, high: Exact | None = None
    ) -> None:
        """Likewise a "should"."""
        value = self._value_of(what)
        if value is not None and not is_within(value, low, high):
            shown = beside(value, decimals_for(value, 3), *(each for each in (low, high) if each is not None))
            self.warn(clause, what.label, with_unit(shown, what.unit), span(low, high, what.unit))

    def _value_of(self, what: Quantity | Term) -> Exact | None:
        return self.values[what.name].value if isinstance(what, Term) else self.params[what.name]

    def carries(
        self, clause: Clause, demand: Quantity | Term, capacity: Quantity | Term, otherwise: Verdict = Verdict.FAIL
    ) -> None:
        """A blank demand or capacity never passes. The utilisation is the highest of all that are held here."""
        asked, offered = self._value_of(demand), self._value_of(capacity)
        if asked is None or offered is None:
            self.lacks(clause, demand.label if asked is None else capacity.label)
            return
        least, most = (
            with_unit(beside(one, max(decimals_for(one, 3), 1), other), demand.unit)
            for one, other in ((asked, offered), (offered, asked))
        )
        if isinstance(capacity, Term):
            self.value(capacity.name, capacity.label, offered, capacity.unit, capacity.decimals, [asked])
        working = Text.of(least)
        if offered > 0:
            ratio = figure(UTILISATION.label, Fraction(asked) / offered, "", UTILISATION.decimals, [1])
            earlier = self.values.pop(UTILISATION.name, ratio)
            self.values[UTILISATION.name] = max(earlier, ratio, key=lambda each: each.value)
            working += Text(f", utilisation {ratio.shown}", f"，利用率 {ratio.shown}")
        limit = Text.of(f"≤ {most}") + Text(" (", "（") + capacity.label + Text(")", "）")
        todo = REFER if otherwise is Verdict.INCOMPLETE else EMPTY
        is_met = offered > 0 and asked <= offered
        self.require(clause, demand.label, is_met, working, limit, otherwise=otherwise, todo=todo)

    def conclude(self, capacity: Formula, demand: Quantity | Term) -> None:
        self.work_out(capacity)
        self.carries(capacity.clause, demand, capacity.term)

    def rests_on(self, clause: Clause, box: Field) -> None:
        """An unticked box is "no", but it may only have been overlooked."""
        self.warn(
            clause, box.label, Text("not ticked; if it applies, this does not pass", "未勾选；如属此情况，则不能通过")
        )

    def lacks(self, clause: Clause, *either: Text) -> None:
        what = OR.join(either)
        self.cannot_judge(clause, COMMA.join(either), NOT_GIVEN, Text("state: ", "需给出：") + what)


def _shown(label: Text, value: Exact, unit: str) -> Figure:
    return Figure(label, value, written(value).strip("()"), unit)
