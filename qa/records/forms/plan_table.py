"""A plan's items in GB 50300's five columns: item, requirement, samples, what was found, and the result."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sqlalchemy.orm import Session

from qa.checks import plans
from qa.checks.result import Finding, Result, Verdict
from qa.checks.standards import DESIGN, UNCONFIRMED_NOTE, Standard
from qa.checks.text import COLON, EMPTY, SEMICOLON, Text, listed
from qa.records import blocks
from qa.records.blocks import NUMBER, Block, Cell, Row
from qa.records.stored import readings_data
from qa.site.as_built.sheets import is_rechecked
from qa.site.inspections.judging import counted, judge, readings_by_inspection
from qa.site.inspections.tables import Inspection, Nonconformity
from qa.site.nonconformities import ROUTE
from qa.site.standing import Item

PASSED, FAILED, UNFINISHED = Verdict.PASS.label, Verdict.FAIL.label, Text("Not complete", "未完成")
RECHECKED = Text("Accepted on re-check", "经设计核算认可")
_HEADINGS = (
    NUMBER,
    Text("Item", "验收项目"),
    Text("Required by the design and the standards", "设计要求及规范规定"),
    Text("Samples, least / taken", "最小/实际抽样数量"),
    Text("Record of inspection", "检查记录"),
    Text("Result", "检查结果"),
)
_MOST_SPELLED_OUT = 3
"""Of a check's requirements. With more, its clauses are cited and its own report has the figures."""
_LONGEST_FIGURE = 36


@dataclass(frozen=True)
class Line:
    """A row but for its number."""

    cells: Sequence[Cell]
    is_done: bool


def plan_table(groups: Iterable[tuple[Text, Sequence[Line]]]) -> Block:
    """Each group, such as 主控项目, is numbered from 1."""
    rows = [
        Row((str(number), *line.cells), "good" if line.is_done else "bad", beside)
        for beside, lines in groups
        for number, line in enumerate(lines, start=1)
    ]
    return blocks.table(_HEADINGS, rows, (5.2, 17, 32, 9.2, 28, 8.6), left=(1, 2, 4))


class Judged:
    """Some items of a plan, with their inspections judged afresh."""

    def __init__(self, session: Session, items: Sequence[Item]) -> None:
        self.items = items
        self.inspections = [each for item in items for each in item.inspections if each.has_readings]
        self.readings = readings_by_inspection(session, [each.id for each in self.inspections])
        self.results = {each.id: judge(each, self.readings[each.id]) for each in self.inspections}

    @property
    def standards(self) -> list[Standard]:
        cited = [standard for result in self.results.values() for standard in result.standards]
        return cited or [clause.standard for item in self.items for clause in item.line.check.clauses[:1]]

    def notes(self, failures: Iterable[Nonconformity] = ()) -> list[Text]:
        """`failures` are told too, though they may be outside its items."""
        own = [each for inspection in self.inspections for each in inspection.nonconformities]
        notes = [closure(each) for each in sorted({*own, *failures}, key=lambda each: each.number)]
        return notes + [UNCONFIRMED_NOTE] * any(each.unconfirmed for each in self.standards)

    @property
    def doubts(self) -> list[Text]:
        """A plan goes by stored verdicts. Nothing is signed on a pass that the readings do not give today."""
        problem = Text(
            "{reference} is stored as a pass, but its readings give “{verdict}”",
            "{reference} 保存的结论为合格，按其读数重新判定为“{verdict}”",
        )
        return [
            problem.format(reference=each.reference, verdict=verdict.label)
            for each in self.inspections
            if each.verdict == Verdict.PASS and not each.hold
            if (verdict := self.results[each.id].verdict) is not Verdict.PASS
        ]

    @property
    def data(self) -> list[Block]:
        return [
            {
                "reference": each.reference,
                "kind": each.kind,
                "tested_on": str(each.tested_on),
                "rule_version": each.check.version,
                "params": each.params,
                "readings": readings_data(self.readings[each.id]),
                "result": self.results[each.id].to_dict(),
            }
            for each in self.inspections
        ]

    def line(self, item: Item) -> Line:
        made = [each for each in item.inspections if each.id in self.results]
        requirement = _requirement(self.results[made[-1].id]) if made else item.line.check.citations
        found = [_found(each, self.results[each.id], is_alone=len(made) == 1) for each in made]
        cells = (self._name(item), requirement, self._samples(item, made), found or _NOT_MADE, _outcome(item))
        return Line(cells, item.is_done)

    def _name(self, item: Item) -> list[Text]:
        line = item.line
        is_one_of_several = sum(each.line.planned.kind == line.planned.kind for each in self.items) > 1
        if line.planned.on == "member" or is_one_of_several:
            return [line.check.title, listed([line.batch.number] if line.batch else [m.name for m in line.members], 3)]
        return [line.check.title]

    def _samples(self, item: Item, made: Sequence[Inspection]) -> list[Text]:
        planned = item.line.planned
        counts = [_counts(self.results[each.id]) for each in made]
        if made and all(counts) and planned.count == 1:
            return counts
        if planned.on == "batch" or planned.days == plans.CURING_DAYS:  # its specimens are counted by the set
            sets = sum(each.follows_id is None for each in made)
            return [Text(f"{planned.count} / {sets}", f"{planned.count} / {sets} 批")]
        taken = [len(counted(self.readings[each.id])) for each in made] or [0]
        least = Text("all", "全") if not re.search(r"\d", planned.amount.en) else planned.amount
        return [least + f" / {each}" for each in taken]


_NOT_MADE = Text("Not inspected yet", "尚未检验")


def closure(nonconformity: Nonconformity) -> Text:
    name = Text("Nonconformity {number} ({inspection})", "不合格项 {number}（{inspection}）").format(
        number=nonconformity.reference, inspection=nonconformity.inspection.reference
    )
    if nonconformity.route is None:
        return name + COLON + Text("open", "未关闭")
    parts = (ROUTE.show(nonconformity.route), nonconformity.document, nonconformity.note)
    return name + COLON + SEMICOLON.join(filter(None, parts))


def _is_count(finding: Finding) -> bool:
    return finding.title.zh.endswith("数量") and finding.limit.zh.startswith("≥")


def _counts(result: Result) -> Text:
    """From the check's own finding on the size of its sample, where it has one."""
    for finding in result.findings:
        least, taken = re.match(r"≥ (\d+)", finding.limit.zh), re.match(r"(\d+)( 组)?", finding.working.zh)
        if _is_count(finding) and finding.group is None and least and taken:
            return Text.of(f"{least[1]} / {taken[1]}") + (Text(" groups", " 组") if taken[2] else EMPTY)
    return EMPTY


def _requirements(result: Result) -> list[Finding]:
    return [each for each in result.findings if each.limit and not _is_count(each)]


def _requirement(result: Result) -> list[Text]:
    numbers: dict[Standard, set[str]] = defaultdict(set)
    for finding in result.findings:
        numbers[finding.clause.standard].add(finding.clause.number)
    clauses = [
        standard.clause(
            ", ".join(sorted(each, key=lambda number: [part.zfill(3) for part in number.split(".")]))
        ).citation
        for standard, each in numbers.items()
        if standard is not DESIGN
    ]
    limits = list(dict.fromkeys(_named(each.title, each.limit) for each in _requirements(result)))
    return [SEMICOLON.join(part) for part in (limits if len(limits) <= _MOST_SPELLED_OUT else (), clauses) if part]


def _found(inspection: Inspection, result: Result, *, is_alone: bool) -> Text:
    """Its verdict is said where the item's own result does not say it."""
    findings = _requirements(result)
    unmet = [each for each in findings if not each.met]
    if len(findings) <= _MOST_SPELLED_OUT and all(len(_figure(each).zh) <= _LONGEST_FIGURE for each in findings):
        parts = [_named(each.heading, _figure(each)) for each in findings]
    else:
        tally = Text("{met} of {all} requirements met", "检查 {all} 项，符合 {met} 项")
        parts = [tally.format(all=len(findings), met=len(findings) - len(unmet))]
        parts += [listed((each.heading + COLON + each.status for each in unmet), 3)] if unmet else []
    if inspection.hold:
        parts.append(Text("it accepts nothing", "不得作为验收依据"))
    elif not is_alone or result.verdict is not Verdict.PASS:
        parts.append(result.verdict.label)
    return SEMICOLON.join(parts) + Text(" ({number})", "（{number}）").format(number=inspection.reference)


def _named(name: Text, value: Text) -> Text:
    return name + (COLON if value.zh[:1].isalpha() else " ") + value


def _figure(finding: Finding) -> Text:
    """The end of a single calculation, or else the whole working."""
    working = finding.working
    if "；" in working.zh:
        return working
    return Text(working.en.rpartition(" = ")[2], working.zh.rpartition(" = ")[2])


def _outcome(item: Item) -> Text:
    failed = [each for each in item.inspections if each.verdict == Verdict.FAIL]
    if not item.is_done:
        return FAILED if any(each.open_nonconformity or each.was_rejected for each in failed) else UNFINISHED
    if any(map(is_rechecked, failed)):
        return RECHECKED
    return Text("Pass on retest", "复验合格") if failed else PASSED
