"""One cube: its strength, as reported or from its load."""

from collections.abc import Sequence
from fractions import Fraction

from qa.checks.book import said
from qa.checks.conditions import AGE
from qa.checks.declaration import refuse_reading
from qa.checks.fields import Number, Values
from qa.checks.result import Note, RowResult
from qa.checks.standards import Clause
from qa.checks.text import Text, listed
from qa.checks.working import Working, figure
from qa.statistics.rounding import fixed

AGE_DAYS, LATE_DAYS = 28, 3
STRENGTH = Number(
    "strength_mpa",
    Text("Compressive strength", "抗压强度"),
    "MPa",
    "0.1",
    "200",
    measured=True,
    hint=Text("Or give the load", "也可只填破坏荷载"),
    headings=("strength", "cube strength", "强度", "强度值", "单块强度", "立方体抗压强度"),
)
LOAD = Number(
    "load_n",
    Text("Failure load", "破坏荷载"),
    "N",
    "2000",
    "8e6",
    measured=True,
    secondary=True,
    headings=("force", "max load", "maximum load", "peak load", "荷载", "破坏载荷", "最大力", "极限荷载", "压力"),
)
REQUIRED_GROUPS = Number("required_groups", Text("Groups due", "应留置组数"), "", "1", "10000", whole=True, default="1")


def strengths_mpa(work: Working, clause: Clause, readings: Sequence[Values], mpa_per_n: Fraction) -> list[Fraction]:
    strengths, differing = [], []
    for index, reading in enumerate(readings):
        found = [] if reading["strength_mpa"] is None else [reading["strength_mpa"]]
        if reading["load_n"] is not None:
            found.append(reading["load_n"] * mpa_per_n)
            if not STRENGTH.is_plausible(found[-1]):
                problem = Text("this gives an implausible {f} MPa; check the load", "折合 {f} MPa，不合理，请核对荷载")
                raise refuse_reading(index, LOAD, problem, f=fixed(found[-1], 1))
            work.rows[index] = RowResult(figures={"strength_mpa": figure(STRENGTH.label, found[-1], "MPa", 1)})
        # Within its rounding, a reported strength says nothing that the load does not.
        if max(found) - min(found) > Fraction("0.05") + max(found) / 500:
            differing.append(f"{fixed(found[0], 1)} ≠ {fixed(found[1], 1)}")
            found = [min(found)]
        strengths.append(found[-1])
    if differing:
        working = Text("differs from that of the load, so the lower counts: ", "与荷载折算值不符，取较小者：")
        work.warn(clause, Text("Strength as reported", "原记录强度"), working + listed(differing))
    return strengths


def group_rule(clause: Clause) -> Note:
    return said(
        clause,
        "A group's value is the mean of its 3 cubes; the median if one extreme is over 15% from it; void if both are."
        " Too few groups left is a retest",
        "每组取 3 块的平均值；最大或最小值之一超出中间值 15% 时取中间值；两者均超出时该组无效。有效组数不足时需复验",
    )


def on_time(clause: Clause) -> Note:
    return said(
        clause,
        "Cubes gain strength with age. A stated age is a retest if it is early, or over {late} d late as in GB 50702."
        " They are due at {age} d",
        "试块强度随龄期增长；规定龄期为 {age} d，所填龄期提前或（参照 GB 50702）推迟超过 {late} d 时需复验",
        age=AGE_DAYS,
        late=LATE_DAYS,
    )


def judge_age(work: Working, clause: Clause, age_days: Fraction | None, due_days: int = AGE_DAYS) -> None:
    work.condition(clause, AGE.label, age_days, "d", due_days, due_days + LATE_DAYS)


def lower_of_both(clause: Clause) -> Note:
    return said(
        clause,
        "Where a strength and its load disagree by more than rounding, the lower counts, with a warning",
        "所填强度与荷载折算值之差超出修约误差时，取较小者并给出提示",
    )
