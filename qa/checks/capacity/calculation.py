"""Declaring a calculation: a check whose inputs are a design's figures. No lot is ever due one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from qa.checks.book import BookTable, Entry, figures, rules
from qa.checks.capacity.formula import Formula
from qa.checks.capacity.inputs import optional
from qa.checks.capacity.sheet import OutOfScopeError, Sheet
from qa.checks.declaration import Check, Typed
from qa.checks.errors import InputError
from qa.checks.fields import Choice, Field, Flag, Values, parse_stored
from qa.checks.result import Note, Verdict
from qa.checks.standards import Clause
from qa.checks.text import COLON, COMMA, EMPTY, Text

Variants = Mapping[str, Sequence[Field]]
"""By each option of a calculation's first parameter: the parameters that only it takes."""


@dataclass(frozen=True, kw_only=True)
class Calculation(Check):
    def parse_readings(self, readings: Iterable[Typed]) -> list[Values]:
        readings = list(readings)
        if readings and not self.measurements:
            problem = Text("this calculation takes parameters only, and no readings", "本验算只需参数，不接受读数")
            raise InputError(problem, row=1)
        return super().parse_readings(readings)


def calculation(
    kind: str,
    title: Text,
    summary: Text,
    params: Sequence[Field],
    work: Callable[[Sheet], None],
    *,
    stated: Sequence[Formula | Note],
    variants: Variants | None = None,
    stricter_boxes: Sequence[tuple[Clause, Flag]] = (),
    tables: Sequence[BookTable] = (),
    readings: Sequence[Note] = (),
    not_covered: Sequence[Note] = (),
) -> Calculation:
    """`stated` is its formulas and its rules in words, as the rule book lists them.

    A pass that one of the `stricter_boxes` would undo, were it ticked, carries a warning.
    """
    own = variants or {}
    varying = {each.name: optional(each) for fields in own.values() for each in fields}
    leading = params[0]

    def narrow(chosen: Values) -> dict[str, Field | None]:
        taken: dict[str, Field | None] = {each.name: each for each in own.get(chosen.get(leading.name, ""), ())}
        return taken | {name: None for name in varying if name not in taken}

    def worked(values: Values) -> Sheet:
        taken = own.get(values[leading.name], ())
        sheet = Sheet((*params, *taken), values)
        sheet.need(*(each for each in taken if each.required))
        refuse_strays(values, leading, own)
        with suppress(OutOfScopeError):
            work(sheet)
        return sheet

    def judge(values: Values, _: Sequence[Values]) -> Sheet:
        sheet = worked(values)
        if sheet.verdict is Verdict.PASS:
            unticked = [(clause, box) for clause, box in stricter_boxes if not values[box.name]]
            for clause, box in unticked:
                if worked({**values, box.name: True}).verdict is not Verdict.PASS:
                    sheet.rests_on(clause, box)
        return sheet

    fields = (*params, *varying.values())
    entry = book_entry(stated, fields, tables, readings, not_covered)
    return Calculation(
        kind=kind,
        title=title,
        summary=summary,
        clauses=tuple(dict.fromkeys(each.clause for each in (*stated, *readings))),
        params=fields,
        measurements=(),
        judge=judge,
        book=entry,
        narrow=narrow,
        leading=leading.name if own else None,
    )


def refuse_strays(values: Values, leading: Field, variants: Variants) -> None:
    """A value that only another variant takes. Passing over it could flatter the result."""
    taken = {each.name for each in variants.get(values[leading.name], ())}
    others = {each.name: each for fields in variants.values() for each in fields if each.name not in taken}
    for name, blank in parse_stored(others.values(), {}).items():
        if values[name] != blank:
            problem = Text("does not apply to “{chosen}”", "不适用于“{chosen}”")
            raise others[name].refuse(problem, chosen=leading.show(values[leading.name]))


def book_entry(
    stated: Sequence[Formula | Note],
    fields: Iterable[Field],
    tables: Sequence[BookTable],
    readings: Sequence[Note],
    not_covered: Sequence[Note],
) -> Entry:
    inputs = figures(
        Text("Inputs", "输入参数"),
        (Text("Name", "名称"), Text("Meaning", "含义")),
        ((each.name, each.caption + _options(each)) for each in fields),
    )
    worded = rules(*(each.rule if isinstance(each, Formula) else each for each in stated))
    return Entry((worded, *tables, replace(inputs, starts_with_names=True)), readings, not_covered)


def _options(field: Field) -> Text:
    if not isinstance(field, Choice):
        return EMPTY
    return COLON + COMMA.join(Text(each.value, each.label.zh) for each in field.options)
