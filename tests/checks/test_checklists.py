"""The checklists against a second transcription of the standards, kept in tests/data/limits.

A row there is "clause | item | accepted | given", and a line "@ given" adds to the rows under it.

    accepted  "≥ 60", "> 0.5", "35 to 45", "yes", "brick" or "any", in worked numbers; ";" joins several.
              After "should", a breach only warns
    given     the other values: "name=value", "name" for yes, "-name" for no. "name=a/b" tries each

Lists such as "≥ 60,50 | -sprayed,sprayed" are read side by side, like the columns of a table.
A row also holds in every other row of its item that is given at least as much.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import qa
from qa.checks.checklists import design, detailing, workmanship
from qa.checks.declaration import Check
from qa.checks.fields import Choice, Flag, Number
from qa.checks.limits import LimitTable
from qa.checks.limits.facts import Facts
from qa.checks.limits.parsing import Limit
from qa.checks.result import Verdict

DATA = Path(__file__).parents[1] / "data" / "limits"
CHECKS = {
    check.kind: check for check in (detailing.CHECK, workmanship.SURFACE_PREPARATION, workmanship.SITE_CONDITIONS)
}
TABLES: dict[str, LimitTable] = {kind: check.judge.__self__ for kind, check in CHECKS.items()}
UNTICKED = {param.name: False for param in design.PARAMS if isinstance(param, Flag)}
Value = str | bool | Decimal


@dataclass(frozen=True)
class Rule:
    clause: str
    force: str
    low: Decimal | None = None
    high: Decimal | None = None
    is_strict: bool = False
    options: tuple[str, ...] = ()

    def accepts(self, value: Value) -> bool:
        if self.options:
            return {True: "yes", False: "no"}.get(value, value) in self.options
        value = Decimal(value)
        if self.is_strict and value in self.bounds:
            return False
        return (self.low is None or value >= self.low) and (self.high is None or value <= self.high)

    @property
    def bounds(self) -> list[Decimal]:
        return [bound for bound in (self.low, self.high) if bound is not None]


@dataclass(frozen=True)
class Row:
    item: str
    rules: tuple[Rule, ...]
    given: dict[str, Value]

    @property
    def subject(self) -> Value:
        return self.given.get("method") or self.given["system"]


def read_rule(clause: str, text: str) -> Rule:
    force = "should" if text.startswith("should") else "shall"
    match text.removeprefix("should").split():
        case [low, "to", high]:
            return Rule(clause, force, Decimal(low), Decimal(high))
        case ["≥" | ">" as sign, low]:
            return Rule(clause, force, low=Decimal(low), is_strict=sign == ">")
        case ["≤" | "<" as sign, high]:
            return Rule(clause, force, high=Decimal(high), is_strict=sign == "<")
        case [options]:
            return Rule(clause, force, options=tuple(options.split("/")))
    raise ValueError(text)


def read_given(word: str) -> list[tuple[str, Value]]:
    name, _, values = word.partition("=")
    return [(name, value) for value in values.split("/")] if values else [(name.lstrip("-"), name[0] != "-")]


def side_by_side(line: str) -> Iterator[str]:
    parts = [part.split(",") for part in re.split(r"([ =;])", line)]
    (width,) = {len(part) for part in parts} - {1} or {1}
    for column in range(width):
        yield "".join(part[column % len(part)] for part in parts)


def read_rows(kind: str) -> Iterator[Row]:
    for path in sorted(DATA.glob(f"{kind}*.txt")):
        heading = ""
        for line in path.read_text(encoding="utf-8").splitlines():
            if line.startswith("@"):
                heading = line[1:]
            elif line and not line.startswith("#"):
                for column in side_by_side(f"{line} | {heading}"):
                    clause, item, accepted, *given = map(str.strip, column.split("|"))
                    rules = tuple(read_rule(clause, each.strip()) for each in accepted.split(";") if each != "any")
                    for values in product(*map(read_given, " ".join(given).split())):
                        yield Row(item, rules, dict(values))


def read_cases(kind: str) -> dict[Value, list[Row]]:
    """By method or system, each situation once, with all the rules that hold in it."""
    by_item: dict[tuple[Value, str], list[Row]] = {}
    for row in read_rows(kind):
        by_item.setdefault((row.subject, row.item), []).append(row)
    cases: dict[Value, list[Row]] = {}
    for (subject, item), rows in by_item.items():
        for given in {frozenset(row.given.items()): row.given for row in rows}.values():
            rules = tuple(rule for row in rows if row.given.items() <= given.items() for rule in row.rules)
            cases.setdefault(subject, []).append(Row(item, rules, given))
    return cases


CASES = {kind: read_cases(kind) for kind in TABLES}
SUBJECTS = [(kind, subject) for kind in TABLES for subject in CASES[kind]]


def probes(table: LimitTable, case: Row) -> list[Value]:
    field = table.fields[case.item]
    if isinstance(field, Choice):
        return [option.value for option in field.options]
    if not isinstance(field, Number):
        return [True, False]
    step = Decimal(1 if field.whole else "0.01")
    values = {bound + side * step for rule in case.rules for bound in rule.bounds for side in (-1, 0, 1)}
    # There is no count below the least that can be entered, such as one ply.
    return sorted(value for value in values if not field.whole or value >= Fraction(field.low))


def cut_down(kind: str, subject: Value) -> Check:
    """The check without the other methods' sections, which is several times as fast."""
    check, whole = CHECKS[kind], TABLES[kind]
    sections = [section for section in whole.sections if subject in section.when[0].band.options]
    table = LimitTable(sections, whole.params, whole.columns)
    return replace(check, params=table.params, measurements=table.columns, judge=table.judge)


def split(table: LimitTable, values: dict[str, Value]) -> tuple[dict[str, str], list[dict[str, str]]]:
    params = {name: str(value) for name, value in values.items()}
    reading = {name: params.pop(name) for name in values if table.fields[name].measured}
    return params, [reading] if reading else []


@pytest.mark.parametrize(("kind", "subject"), SUBJECTS)
def test_each_limit_turns_where_its_clause_says(kind, subject):
    table, quick, wrong, failed = TABLES[kind], cut_down(kind, subject), [], set()
    for case in CASES[kind][subject]:
        label = table.fields[case.item].label
        for value in probes(table, case):
            expected = {(rule.clause, rule.force) for rule in case.rules if not rule.accepts(value)}
            fails = any(force == "shall" for _, force in expected)
            typed = split(table, {**case.given, case.item: value})
            if fails and case.item not in failed:  # each item's first failure goes through the whole check
                failed.add(case.item)
                result = qa.evaluate(kind, *typed)
            else:
                result = quick.evaluate(*typed)
            found = {
                (finding.clause.number, finding.force)
                for finding in result.findings
                if finding.title == label and not finding.met and finding.outcome is not Verdict.INCOMPLETE
            }
            if found != expected or (result.verdict is Verdict.FAIL) != fails:
                wrong.append(f"{case.item}={value} {case.given}: {result.verdict} {found}, not {expected}")
    assert not wrong, "\n".join(wrong)


def exercises(case: Row, limit: Limit) -> bool:
    """Whether the limit applies in the case, and one of the case's rules has its very bounds."""
    facts = Facts({**UNTICKED, **case.given})
    if not facts.hold(limit.when) or facts.unknown(limit):
        return False
    theirs = (limit.clause.number, limit.force, *limit.band.bounds(facts.known), set(limit.band.options))
    return any((rule.clause, rule.force, rule.low, rule.high, set(rule.options)) == theirs for rule in case.rules)


@pytest.mark.parametrize("kind", TABLES)
def test_every_limit_has_a_row_for_each_method_that_it_serves(kind):
    untried = [
        f"{subject}: {limit.clause.number} {limit.item}"
        for limit in TABLES[kind].limits
        for subject in limit.when[0].band.options
        if not any(case.item == limit.item and exercises(case, limit) for case in CASES[kind].get(subject, ()))
    ]
    assert not untried, "\n".join(untried)


def test_every_method_has_rows():
    assert CASES["detailing"].keys() == {method.value for method in detailing.METHOD.options}
