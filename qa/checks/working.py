"""The sheet on which a check writes its working. The verdict follows from the findings; no check sets it."""

from collections import Counter
from collections.abc import Iterable, MutableMapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from qa.checks.result import Chart, Figure, Finding, Force, Group, Level, Note, Point, Result, RowResult, Verdict, worst
from qa.checks.standards import Clause
from qa.checks.text import EMPTY, Text, identities, listed
from qa.checks.units import with_unit
from qa.statistics.rounding import Exact, beside, plain

LOWER_LIMIT = Text("Lower limit", "下限")
UPPER_LIMIT = Text("Upper limit", "上限")
NOT_GIVEN = Text("not given", "未给出")


@dataclass(frozen=True)
class Noun:
    """What is being counted."""

    one: str
    many: str
    zh: str
    """With its measure word: "个试件"."""

    def counted(self, count: int) -> Text:
        return Text(f"{count} {self.one if count == 1 else self.many}", f"{count} {self.zh}")

    def more(self, count: int) -> Text:
        return Text(f"{count} more {self.one if count == 1 else self.many}", f"还需 {count} {self.zh}")


SPECIMENS = Noun("specimen", "specimens", "个试件")


def figure(label: Text, value: Exact, unit: str = "", decimals: int = 0, limits: Iterable[Exact] = ()) -> Figure:
    """Give the limits that the value is held against, so that its rounding cannot contradict the verdict."""
    return Figure(label, value, beside(value, decimals, *limits), unit)


def span(low: Exact | None, high: Exact | None, unit: str) -> str:
    if low is not None and high is not None:
        return with_unit(f"{plain(low)}–{plain(high)}", unit)
    if low is not None:
        return with_unit(f"≥ {plain(low)}", unit)
    return "" if high is None else with_unit(f"≤ {plain(high)}", unit)


def is_within(value: Exact, low: Exact | None, high: Exact | None = None) -> bool:
    """In whole numbers, which is several times quicker than comparing fractions."""
    top, bottom = value.as_integer_ratio()
    if low is not None:
        over, under = low.as_integer_ratio()
        if top * under < over * bottom:
            return False
    return high is None or top * high.denominator <= high.numerator * bottom


@lru_cache(maxsize=256)
def _count_wording(noun: Noun, count: int, needed: int, rule: Text | str) -> tuple[Text, Text, Text, Text]:
    """The title, working, limit and what is to do. Group after group has the same."""
    limit = Text.of(f"≥ {needed}") + (Text(" (", "（") + rule + Text(")", "）") if rule else EMPTY)
    return Text(f"Number of {noun.many}", "抽样数量"), noun.counted(count), limit, noun.more(needed - count)


class Working:
    def __init__(self) -> None:
        self.values: dict[str, Figure] = {}
        self.findings: list[Finding] = []
        self.notes: list[Note] = []
        self.rows: MutableMapping[int, RowResult] = {}
        self.charts: list[Chart] = []
        self.groups: dict[str, Working] = {}

    @property
    def verdict(self) -> Verdict:
        """From this sheet's own findings. How its groups count is for one of those findings to say."""
        return worst([finding.outcome for finding in self.findings if finding.force == "shall"])

    def value(
        self, name: str, label: Text, value: Exact, unit: str = "", decimals: int = 0, limits: Iterable[Exact] = ()
    ) -> Figure:
        self.values[name] = figure(label, value, unit, decimals, limits)
        return self.values[name]

    def require(
        self,
        clause: Clause,
        title: Text,
        met: bool,
        working: Text | str,
        limit: Text | str = "",
        *,
        otherwise: Verdict = Verdict.FAIL,
        todo: Text = EMPTY,
        force: Force = "shall",
    ) -> bool:
        """The breach of a "shall" decides the verdict."""
        outcome = Verdict.PASS if met else otherwise
        self.findings.append(
            Finding(clause, title, Text.of(working), Text.of(limit), outcome, force, EMPTY if met else todo)
        )
        return met

    def warn(self, clause: Clause, title: Text, working: Text | str, limit: Text | str = "") -> None:
        """A breached "should", which decides nothing."""
        self.findings.append(Finding(clause, title, Text.of(working), Text.of(limit), Verdict.FAIL, force="should"))

    def cannot_judge(self, clause: Clause, title: Text, working: Text | str, todo: Text) -> None:
        self.require(clause, title, False, working, otherwise=Verdict.INCOMPLETE, todo=todo)

    def within(
        self,
        clause: Clause,
        shown: Figure,
        low: Exact | None = None,
        high: Exact | None = None,
        *,
        formula: Text | str = "",
        otherwise: Verdict = Verdict.FAIL,
        todo: Text = EMPTY,
    ) -> bool:
        """Hold a figure against inclusive limits, unrounded. `formula` is the working up to the last "="."""
        limits = [limit for limit in (low, high) if limit is not None]
        decimals = len(shown.shown.partition(".")[2])
        outcome = with_unit(beside(shown.value, decimals, *limits), shown.unit)
        working = Text.of(formula) + f" = {outcome}" if formula else outcome
        met = is_within(shown.value, low, high)
        return self.require(
            clause, shown.label, met, working, span(low, high, shown.unit), otherwise=otherwise, todo=todo
        )

    def condition(
        self, clause: Clause, label: Text, value: Exact | None, unit: str, low: Exact | None, high: Exact | None = None
    ) -> None:
        """An optional test condition. Given and out of range, it calls for a retest."""
        if value is not None:
            todo = Text("repeat the test under the standard's conditions", "按标准规定的条件重新试验")
            shown = Figure(label, value, plain(value, 2), unit)
            self.within(clause, shown, low, high, otherwise=Verdict.RETEST, todo=todo)

    def enough(self, clause: Clause, noun: Noun, count: int, needed: int, rule: Text | str = "") -> bool:
        """Too few readings handed in is incomplete. `rule` shows where `needed` comes from."""
        title, counted, limit, todo = _count_wording(noun, count, needed, rule)
        return self.require(clause, title, count >= needed, counted, limit, otherwise=Verdict.INCOMPLETE, todo=todo)

    def distinct(self, clause: Clause, specimens: Iterable[str | None]) -> bool:
        """One specimen entered twice must not count as two."""
        named = [name for name in specimens if name]
        keys = identities(named)
        if len(set(keys)) == len(keys):
            return True
        counts = Counter(keys)
        repeated = sorted({name for name, same in zip(named, keys, strict=True) if counts[same] > 1})
        self.cannot_judge(
            clause,
            Text("Specimen numbers", "试件编号"),
            Text("recorded more than once: ", "编号重复：") + listed(repeated),
            Text("void or renumber the repeated specimens", "作废或更正编号重复的试件"),
        )
        return False

    def note(self, clause: Clause, text: Text) -> None:
        if Note(clause, text) not in self.notes:
            self.notes.append(Note(clause, text))

    def take(self, *readings: Note) -> None:
        """Say which reading of an unclear clause was taken."""
        for reading in readings:
            self.note(reading.clause, reading.text)

    def chart(self, title: Text, points: Sequence[Point], levels: Sequence[Level]) -> None:
        if points:
            self.charts.append(Chart(title, points, tuple(levels)))

    def group(self, name: str) -> "Working":
        return self.groups.setdefault(name, Working())

    def result(self, kind: str) -> Result:
        grouped = [
            Finding(each.clause, each.title, each.working, each.limit, each.outcome, each.force, each.todo, name)
            for name, group in self.groups.items()
            for each in group.findings
        ]
        return Result(
            kind,
            self.verdict,
            self.values,
            {name: Group(group.verdict, group.values) for name, group in self.groups.items()},
            (*grouped, *self.findings),
            tuple(self.notes),
            self.rows,
            tuple(self.charts),
        )
