"""A table of limits with its fields: all that a check needs to declare itself from it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from qa.checks.book import BookTable
from qa.checks.fields import Field, Number, Values
from qa.checks.guides import Guide
from qa.checks.limits import wording
from qa.checks.limits.facts import Facts
from qa.checks.limits.judging import Judge
from qa.checks.limits.parsing import Limit, Section
from qa.checks.limits.terms import Band, Sum
from qa.checks.standards import BY_DESIGN, Clause
from qa.checks.text import SEMICOLON, Text
from qa.checks.working import Working
from qa.statistics.rounding import plain

_SIDES = {"min": Text("Design minimum: ", "设计下限："), "max": Text("Design maximum: ", "设计上限：")}


class LimitTable:
    """Takes from `params` and `columns` those that its sections name.

    `tightened_as` prefixes the assumptions by which a design tightens a limit; without it there are none.
    `derived` are further parameters, which `derive` computes. The statistics of `main` are named `mean_mpa` and
    `characteristic_mpa`. The columns in `together` are measured on the same specimens.
    """

    def __init__(
        self,
        sections: Sequence[Section],
        params: Iterable[Field],
        columns: Iterable[Field],
        *,
        tightened_as: str = "",
        derived: Sequence[Field] = (),
        derive: Callable[[Values], Values] = lambda params: {},
        main: str | None = None,
        together: Sequence[str] = (),
    ) -> None:
        self.sections, self.derive, self.main, self.together = sections, derive, main, together
        self.limits = [cell for section in sections for row in section.rows for cell in row.cells if cell]
        named = dict.fromkeys(name for limit in self.limits for name in limit.names)
        offered = {column.name: column for column in columns}
        self.columns = tuple(replace(offered[name], measured=True) for name in named if name in offered)
        own = tuple(param for param in params if param.name in named)
        self.fields = {field.name: field for field in (*own, *derived, *self.columns)}
        if unknown := named.keys() - self.fields.keys():
            raise ValueError(f"the table names no declared field: {unknown}")
        # By the design's parameter: the standard's limits on that side of that statistic.
        self._tightened: dict[str, list[Limit]] = {}
        for limit in self.limits if tightened_as else ():
            for side, bound in (("min", limit.band.low), ("max", limit.band.high)):
                if bound and limit.item in offered:
                    standard_value = "" if limit.statistic in ("each", "mean") else "characteristic_"
                    self._tightened.setdefault(f"{side}_{standard_value}{limit.item}", []).append(limit)
        self.design_params = tuple(self._design_param(name, tightened_as) for name in self._tightened)
        self.params = (*own, *self.design_params)

    def _design_param(self, name: str, prefix: str) -> Number:
        limit = self._tightened[name][0]
        item = self.fields[limit.item]
        assert isinstance(item, Number)
        label = _SIDES[name[:3]] + wording.title(limit, self.fields)
        return Number(name, label, item.unit, item.low, item.high, secondary=True, assumption=f"{prefix}_{name}")

    @property
    def clauses(self) -> tuple[Clause, ...]:
        return tuple(dict.fromkeys(limit.clause for limit in self.limits))

    @property
    def book(self) -> list[BookTable]:
        return [wording.book_table(section, self.fields) for section in self.sections]

    def judge(self, params: Values, readings: Sequence[Values]) -> Working:
        facts = Facts({**params, **self.derive(params)}, readings)
        limits = [*self.limits, *self._design_limits(facts.params)]
        return Judge(self.fields, facts, self.main, self.together).run(limits, [each.name for each in self.columns])

    def _design_limits(self, params: Values) -> list[Limit]:
        """They stand beside the standard's, so they can only tighten. One that plainly would not is refused."""
        facts, limits = Facts(params), []
        for param in (each for each in self.design_params if params.get(each.name) is not None):
            value, is_least = params[param.name], param.name.startswith("min")
            standard = [limit for limit in self._tightened[param.name] if facts.may_hold(limit.when)]
            for limit in standard:
                if limit.force == "shall" and not facts.unknown(limit):
                    bound = Fraction(limit.band.bounds(facts.known)[not is_least] or 0)
                    if value < bound if is_least else value > bound:
                        problem = Text(
                            "a design may not loosen the {bound} of {clause}",
                            "设计要求不得宽于 {clause} 规定的 {bound}",
                        )
                        raise param.refuse(problem, bound=plain(bound), clause=limit.clause.citation)
            band = Band(Sum.of(value)) if is_least else Band(high=Sum.of(value))
            model = (standard or self._tightened[param.name])[0]
            limits.append(replace(model, clause=BY_DESIGN, band=band, force="shall", when=(), due=()))
        return limits

    def narrow(self, params: Values) -> Mapping[str, Field | None]:
        """Hide what cannot apply, fold what is not due, and put each column's limits under it."""
        facts = Facts({**params, **self.derive(params)})
        applying = [limit for limit in self.limits if facts.may_hold(limit.when)]
        limits = [*applying, *self._design_limits(facts.params)]
        named = dict.fromkeys(name for limit in limits for name in limit.names)
        named |= {name: None for name, own in self._tightened.items() if any(facts.may_hold(each.when) for each in own)}
        changed: dict[str, Field | None] = {
            field.name: None for field in (*self.params, *self.columns) if field.name not in named
        }
        measured = {column.name: column for column in self.columns}
        for column in (measured[name] for name in named if name in measured):
            own = [limit for limit in limits if limit.item == column.name and not limit.band.options]
            hints = dict.fromkeys(filter(None, (column.hint, *(self._hint(limit, facts) for limit in own))))
            is_due = any(facts.is_due(limit) for limit in limits if column.name in limit.names)
            guide = _guide([limit for limit in limits if limit.item == column.name], facts)
            changed[column.name] = replace(column, hint=SEMICOLON.join(hints), secondary=not is_due, guide=guide)
        return changed

    def _hint(self, limit: Limit, facts: Facts) -> Text:
        parts = [wording.statistic_name(limit.statistic), wording.limit_text(limit, self.fields)]
        if limit.band.names and not facts.unknown(limit):
            low, high = (None if each is None else Sum.of(each) for each in limit.band.bounds(facts.known))
            parts[1] = wording.limit_text(replace(limit, band=Band(low, high, limit.band.is_strict)), self.fields)
        if asked := [each.text(self.fields) for each in limit.when if facts.test(each) is None]:
            parts.append(Text("(", "（") + SEMICOLON.join(asked) + Text(")", "）"))
        return Text.of(" ").join(filter(None, parts))


def _guide(limits: Sequence[Limit], facts: Facts) -> Guide | None:
    """From the limits on each single reading. A mean's limit says nothing of one specimen."""
    cases: dict[tuple[tuple[str, tuple[str, ...]], ...], list[Band]] = {}
    for limit in limits:
        undecided = [each for each in limit.when if not facts.test(each)]
        is_known = all(facts.known(name) for name in limit.band.names) and all(each.band.options for each in undecided)
        if limit.statistic == "each" and limit.force == "shall" and is_known:
            cases.setdefault(tuple((each.name, each.band.options) for each in undecided), []).append(limit.band)
    if not cases or (len(cases) > 1 and () not in cases):  # the column's hint lists the alternatives
        return None
    only_when = min(cases, key=len)
    bands = cases[only_when]
    if bands[0].options:
        return Guide(options=bands[0].options, only_when=only_when)
    bounds = [band.bounds(facts.known) for band in bands]
    low = max((each for each, _ in bounds if each is not None), default=None)
    high = min((each for _, each in bounds if each is not None), default=None)
    is_strict = any(band.is_strict and {*own} & {low, high} - {None} for band, own in zip(bands, bounds, strict=True))
    return Guide(low=low, high=high, is_strict=is_strict, only_when=only_when)
