"""What a check returns: a verdict, and the working that leads to it.

Nothing here is changed once it is made. What is made for each reading or group is not declared frozen, as Text is not.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any, Literal

from qa.checks.standards import Clause, Standard
from qa.checks.text import COLON, EMPTY, Text


class Verdict(StrEnum):
    """In order of precedence: when several apply, the first counts."""

    FAIL = "fail"
    RETEST = "retest"
    INCOMPLETE = "incomplete"
    PASS = "pass"

    @property
    def label(self) -> Text:
        return _VERDICT_LABELS[self]


_VERDICT_LABELS = {
    Verdict.FAIL: Text("Fail", "不合格"),
    Verdict.RETEST: Text("Retest", "需复验"),
    Verdict.INCOMPLETE: Text("Incomplete", "无法判定"),
    Verdict.PASS: Text("Pass", "合格"),
}
_BY_PRECEDENCE = tuple(Verdict)


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """With nothing judged there is no pass."""
    present = set(verdicts)
    for verdict in _BY_PRECEDENCE:
        if verdict in present:
            return verdict
    return Verdict.INCOMPLETE


Force = Literal["shall", "should"]


@dataclass(slots=True, unsafe_hash=True)
class Finding:
    """One requirement of one clause, held against the readings."""

    clause: Clause
    title: Text
    working: Text
    limit: Text
    outcome: Verdict
    force: Force = "shall"
    todo: Text = EMPTY
    """What would settle an unmet requirement: "2 more cores"."""
    group: str | None = None

    @property
    def met(self) -> bool:
        return self.outcome is Verdict.PASS

    @property
    def status(self) -> Text:
        if self.met:
            return Text("Met", "符合")
        if self.force == "should":
            return Text("Warning", "提示")
        return Text("Not met", "不符合") if self.outcome is Verdict.FAIL else self.outcome.label

    @property
    def heading(self) -> Text:
        if self.group is None:
            return self.title
        name = group_name(self.group)
        return Text(f"{name.en} · {self.title.en}", f"{name.zh} · {self.title.zh}")

    @property
    def text(self) -> Text:
        heading, working, limit, todo = self.heading, self.working, self.limit, self.todo
        if todo is EMPTY and working.en and limit.en:  # as nearly all of a long table's are
            return Text(
                f"{heading.en}: {working.en}; required: {limit.en}", f"{heading.zh}：{working.zh}；要求：{limit.zh}"
            )
        en, zh = ([working.en], [working.zh]) if working else ([], [])
        if limit:
            en.append(f"required: {limit.en}")
            zh.append(f"要求：{limit.zh}")
        if todo:
            en.append(todo.en)
            zh.append(todo.zh)
        return Text(f"{heading.en}: {'; '.join(en)}", f"{heading.zh}：{'；'.join(zh)}")

    def to_dict(self) -> dict[str, Any]:
        data = _cited(self.clause, self.text)
        data["force"], data["met"], data["group"] = self.force, self.met, self.group
        return data


@dataclass(frozen=True)
class Note:
    """Something to know that decides nothing, such as the reading taken where a clause is unclear."""

    clause: Clause
    text: Text


@dataclass(slots=True, unsafe_hash=True)
class Figure:
    """A computed value, and how it is shown."""

    label: Text
    value: Fraction | int
    shown: str
    unit: str = ""


@dataclass(slots=True, unsafe_hash=True)
class Group:
    verdict: Verdict
    values: Mapping[str, Figure]


Mark = Literal["good", "bad", "unused"]


@dataclass(slots=True, unsafe_hash=True)
class RowResult:
    """What became of one reading: its computed figures by name, and a remark."""

    mark: Mark = "good"
    remark: Text = EMPTY
    figures: Mapping[str, Figure] = field(default_factory=dict)


@dataclass(slots=True, unsafe_hash=True)
class Point:
    label: str
    value: Fraction
    mark: Mark = "good"


@dataclass(frozen=True)
class Level:
    """A horizontal line: a limit, or a statistic of the readings."""

    label: Text
    value: Fraction | int
    is_limit: bool = True


@dataclass(frozen=True)
class Chart:
    title: Text
    points: Sequence[Point]
    levels: tuple[Level, ...]


@dataclass(frozen=True)
class Result:
    kind: str
    verdict: Verdict
    values: Mapping[str, Figure] = field(default_factory=dict)
    groups: Mapping[str, Group] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    notes: tuple[Note, ...] = ()
    rows: Mapping[int, RowResult] = field(default_factory=dict)
    """By the reading's index, from 0."""
    charts: tuple[Chart, ...] = ()

    @property
    def failures(self) -> list[Finding]:
        """The breaches of a “shall”."""
        return [each for each in self.findings if each.force == "shall" and each.outcome is Verdict.FAIL]

    @property
    def missing(self) -> list[Text]:
        """What is still to do before the verdict can change."""
        return [
            finding.todo if finding.group is None else group_name(finding.group) + COLON + finding.todo
            for finding in self.findings
            if finding.todo is not EMPTY and finding.todo and finding.force == "shall"
        ]

    @property
    def standards(self) -> list[Standard]:
        """Those that this result rests on, which may be fewer than its check can cite."""
        return list(dict.fromkeys(finding.clause.standard for finding in self.findings))

    @property
    def is_unconfirmed(self) -> bool:
        """Whether anything in it carries a †."""
        clauses = [finding.clause for finding in self.findings] + [note.clause for note in self.notes]
        return any(clause.standard.unconfirmed for clause in clauses)

    def to_dict(self, *, with_findings: bool = True) -> dict[str, Any]:
        """As JSON data, with numbers unrounded. Texts are English, with the Chinese beside them under `…_zh`."""
        missing = self.missing
        return {
            "kind": self.kind,
            "verdict": self.verdict.value,
            "values": _numbers(self.values),
            "groups": {
                name: {"verdict": group.verdict.value, "values": _numbers(group.values)}
                for name, group in self.groups.items()
            },
            **({"findings": [finding.to_dict() for finding in self.findings]} if with_findings else {}),
            "notes": [_cited(note.clause, note.text) for note in self.notes],
            "missing": [text.en for text in missing],
            "missing_zh": [text.zh for text in missing],
        }


def group_name(name: str) -> Text:
    return Text(f"Group {name}", f"{name} 组")


def _numbers(figures: Mapping[str, Figure]) -> dict[str, float]:
    return {name: each.value if isinstance(each.value, int) else float(each.value) for name, each in figures.items()}


def _cited(clause: Clause, text: Text) -> dict[str, Any]:
    return {"standard": clause.standard.code.en, "clause": clause.number, "text": text.en, "text_zh": text.zh}
