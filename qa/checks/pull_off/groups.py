"""Groups of pull-off specimens, and the one doubled retest that a group with a single bad specimen may have."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from qa.checks.declaration import refuse_reading
from qa.checks.deferred import DeferredDict, DeferredList
from qa.checks.fields import Values, captioned
from qa.checks.pull_off.specimens import RETEST_OF, STRENGTH, Specimen
from qa.checks.result import Level, Mark, Point, RowResult, Verdict, worst
from qa.checks.standards import Clause
from qa.checks.text import COMMA, EMPTY, Text, identities, identity, listed
from qa.checks.working import Noun, Working, figure, is_within
from qa.statistics.rounding import each_beside

UNNAMED = "-"
RETEST = Text("Retest", "加倍复验")


@dataclass(slots=True)
class SpecimenGroup:
    name: str
    retest_of: str | None = None
    specimens: list[Specimen] = field(default_factory=list)
    identities: set[str] = field(default_factory=set)
    """Of its specimens' numbers."""
    retests: list["SpecimenGroup"] = field(default_factory=list)

    @property
    def retested(self) -> list[Specimen]:
        return [specimen for retest in self.retests for specimen in retest.specimens]


@dataclass(frozen=True, kw_only=True)
class GroupRule:
    """How one of the two tests judges a group."""

    size: int
    noun: Noun
    size_clause: Clause
    clause: Clause
    required_mpa: Fraction
    title: Text
    limit: Text
    is_good: Callable[[Specimen], bool]
    retest_limit: Text
    is_good_in_retest: Callable[[Specimen], bool]


def gather_groups(
    work: Working, rule: GroupRule, readings: Sequence[Values], specimens: Sequence[Specimen]
) -> list[SpecimenGroup]:
    """The first-round groups, each with its retests. Readings that fit no group keep the lot from passing."""
    by_index = {specimen.index: specimen for specimen in specimens}
    groups: dict[tuple[str, bool], SpecimenGroup] = {}
    names = [reading["group"] or UNNAMED for reading in readings]
    numbers = identities([reading["specimen"] or "" for reading in readings])
    for index, (name, key) in enumerate(zip(names, identities(names), strict=True)):
        original = readings[index]["retest_of"]
        # A retest may go under the name of its original.
        shares_name = original is not None and identity(original) == key
        group = groups.get((key, shares_name)) or groups.setdefault((key, shares_name), SpecimenGroup(name))
        if original and group.retest_of and identity(original) != identity(group.retest_of):
            problem = Text("group {name} is already a retest of {other}", "{name} 组已记为 {other} 组的复验")
            raise refuse_reading(index, RETEST_OF, problem, name=name, other=group.retest_of)
        group.retest_of = group.retest_of or original
        if index in by_index:
            group.specimens.append(by_index[index])
            group.identities.add(numbers[index])

    for group in groups.values():
        if group.retest_of:
            _attach_retest(work, rule, group, groups)
    unnamed = groups.get((UNNAMED, False))
    if unnamed and (len(groups) > 1 or len(unnamed.specimens) > rule.size):
        found = Text("some readings name no group", "部分读数未填组号")
        work.cannot_judge(
            rule.size_clause, Text("Groups", "分组"), found, Text("the group of every reading", "补填每条读数的组号")
        )
    return [group for group in groups.values() if not group.retest_of]


def _attach_retest(
    work: Working, rule: GroupRule, retest: SpecimenGroup, groups: dict[tuple[str, bool], SpecimenGroup]
) -> None:
    """A retest of a retest goes to the first group too, where it shows as one too many."""
    original: SpecimenGroup | None = retest
    for _ in groups:  # bounded, in case retests name each other
        if not (original and original.retest_of):
            break
        original = groups.get((identity(original.retest_of), False))
    if original and not original.retest_of:
        original.retests.append(retest)
    else:
        found = Text(
            "{name} is a retest of {original}, which is no first-round group",
            "{name} 组记为 {original} 组的复验，但没有该初验组",
        )
        todo = Text("the readings of the original group", "补录原组的读数")
        work.cannot_judge(rule.clause, RETEST, found.format(name=retest.name, original=retest.retest_of), todo)


def judge_group(sheet: Working, rule: GroupRule, group: SpecimenGroup) -> list[Specimen]:
    """Judge a group's size, its bad specimens and its retest. Returns the complete set that decides it, if any."""
    complete = sheet.enough(rule.size_clause, rule.noun, len(group.specimens), rule.size)
    for each in (group, *group.retests):
        if len(each.identities) < len(each.specimens):
            sheet.distinct(rule.size_clause, [specimen.reading["specimen"] for specimen in each.specimens])
    bad = [specimen for specimen in group.specimens if not rule.is_good(specimen)]
    if len(bad) == 1 and group.retests:
        return _judge_retest(sheet, rule, group, bad[0])
    if group.specimens:
        sheet.require(
            rule.clause,
            rule.title,
            not bad,
            _tally(rule, group.specimens, bad),
            rule.limit,
            otherwise=Verdict.RETEST if len(bad) == 1 else Verdict.FAIL,
            todo=Text("a retest with ", "加倍复验 ") + rule.noun.counted(2 * rule.size) if len(bad) == 1 else EMPTY,
        )
    if group.retests:
        _question_retest(sheet, rule, group)
    return group.specimens if complete and not bad else []


def _judge_retest(sheet: Working, rule: GroupRule, group: SpecimenGroup, cause: Specimen) -> list[Specimen]:
    retested, names = group.retested, listed(retest.name for retest in group.retests)
    bad = [specimen for specimen in retested if not rule.is_good_in_retest(specimen)]
    first = Text("first round: {cause} fell short; retest {names}: ", "初验 {cause} 不符合；复验 {names} 组：")
    working = first.format(cause=cause.name, names=names) + _tally(rule, retested, bad)
    sheet.require(rule.clause, RETEST, not bad, working, rule.retest_limit)
    if len(group.retests) > 1:
        todo = Text("only one retest is allowed: correct the group names", "只允许复验一次，请核对组号")
        sheet.cannot_judge(rule.clause, RETEST, names, todo)
        return []
    complete = sheet.enough(rule.clause, rule.noun, len(retested), 2 * rule.size, RETEST)
    return retested if complete and all(map(rule.is_good, retested)) else []


def _question_retest(sheet: Working, rule: GroupRule, group: SpecimenGroup) -> None:
    """A retest that the rule does not call for rescues nothing, but a bad specimen in it is not overlooked."""
    found = listed(retest.name for retest in group.retests) + Text(
        " is not counted: only a group with exactly one bad specimen is retested",
        " 组不予采用：仅当组内恰有一个不符合时方可复验",
    )
    if all(map(rule.is_good_in_retest, group.retested)):
        sheet.warn(rule.clause, RETEST, found)
    else:
        sheet.cannot_judge(rule.clause, RETEST, found, Text("check which group was retested", "核对复验对应的原组号"))


def _tally(rule: GroupRule, specimens: Sequence[Specimen], bad: Sequence[Specimen]) -> Text:
    strengths = listed(each_beside([specimen.strength_mpa for specimen in specimens], 2, rule.required_mpa))
    good = len(specimens) - len(bad)
    tally = Text(f"{good} of {len(specimens)} conform", f"{len(specimens)} 个中 {good} 个符合")
    if bad:
        tally += Text("; not ", "，不符合：") + listed(specimen.name for specimen in bad)
    if not specimens:
        return tally
    return Text(f"f = P / A = {strengths.en} MPa; {tally.en}", f"f = P / A = {strengths.zh} MPa；{tally.zh}")


def judge_lot(work: Working, clause: Clause, limit: Text, failures_allowed: int = 0) -> None:
    verdicts = [sheet.verdict for sheet in work.groups.values()]
    if not verdicts:
        return
    outcome = worst(verdicts)
    if verdicts.count(Verdict.FAIL) <= failures_allowed:
        outcome = worst(verdict for verdict in verdicts if verdict is not Verdict.FAIL)
    tally = COMMA.join(each.label + f" {verdicts.count(each)}" for each in reversed(Verdict) if each in verdicts)
    work.require(
        clause,
        Text("The lot, by its groups", "检验批评定（按组）"),
        outcome is Verdict.PASS,
        tally,
        limit,
        otherwise=outcome,
    )


def mark_readings(
    work: Working, rule: GroupRule, count: int, specimens: Sequence[Specimen], groups: Sequence[SpecimenGroup]
) -> None:
    """Fill in the rows and the chart."""
    in_retest = {specimen.index for group in groups if group.retests for specimen in group.retested}

    def mark(specimen: Specimen) -> Mark:
        is_good = rule.is_good_in_retest if specimen.index in in_retest else rule.is_good
        return "good" if is_good(specimen) else "bad"

    def row(specimen: Specimen) -> RowResult:
        remarks = [] if specimen.is_normal else [Text("Abnormal failure", "破坏形式不正常")]
        if not is_within(specimen.strength_mpa, rule.required_mpa):
            remarks.append(Text("Below the limit", "低于要求值"))
        strength = figure(STRENGTH, specimen.strength_mpa, "MPa", 2, [rule.required_mpa])
        return RowResult(mark(specimen), COMMA.join(remarks) if remarks else EMPTY, {"strength_mpa": strength})

    def point(index: int) -> Point:
        specimen = specimens[index]
        label = "/".join(filter(None, (specimen.reading["group"], specimen.reading["specimen"])))
        return Point(label or specimen.name, specimen.strength_mpa, mark(specimen))

    unused = RowResult("unused", Text("No specimen: glue the dolly again", "不计入，应重新粘贴"))
    work.rows = DeferredDict(
        lambda: dict.fromkeys(range(count), unused) | {each.index: row(each) for each in specimens}
    )
    levels = [Level(Text("Required", "要求值"), rule.required_mpa)]
    work.chart(captioned(STRENGTH, "MPa"), DeferredList(len(specimens), point), levels)
