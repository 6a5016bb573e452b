"""The self-weight of an existing material or member, from samples: GB 50702 A.0.5."""

from collections.abc import Sequence
from fractions import Fraction

from qa.checks.book import Entry, figures, rules, said
from qa.checks.conditions import SPECIMEN
from qa.checks.declaration import Check
from qa.checks.fields import Choice, Label, Number, Option, Values, captioned
from qa.checks.result import Level, Point
from qa.checks.standards import GB_50702
from qa.checks.text import Text
from qa.checks.working import NOT_GIVEN, SPECIMENS, Working
from qa.statistics.rounding import decimals_for
from qa.statistics.sample import mean, sample_deviation, square_root
from qa.statistics.tolerance import student_t

CLAUSE = GB_50702.clause("A.0.5")
FEWEST_SAMPLES = 5
# Table A.0.5, without its misprint at n = 10. Its last entry holds for any larger n.
PRINTED_T = {
    **{5: "2.13", 6: "2.02", 7: "1.94", 8: "1.89", 9: "1.86"},
    **{15: "1.76", 20: "1.73", 25: "1.71", 30: "1.70", 40: "1.68", 60: "1.67"},
}
MISPRINT = said(
    CLAUSE,
    "The table prints t = 1.80 for 10 samples, where Student's t is 1.833. The exact, safer one is used",
    "表中 n = 10 时印为 t = 1.80，t 分布精确值为 1.833；按偏安全的精确值取用",
)
CHARACTERISTIC = Text("Standard value of the weight", "自重标准值")
ASSUMED = Text("Weight assumed in the design", "设计采用的自重")


def t_factor(n: int) -> Fraction:
    printed = PRINTED_T.get(min(n, max(PRINTED_T)))
    return Fraction(printed or student_t(n))


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = Working()
    values, assumed, unit = [reading["value"] for reading in readings], params["assumed"], params["unit"] or ""
    levels, n = [] if assumed is None else [Level(Text("Assumed", "设计值"), assumed)], len(values)
    work.value("n", Text("Samples", "试样数"), n)
    work.distinct(CLAUSE, (reading["specimen"] for reading in readings))
    if assumed is None:
        todo = Text("the assumed weight to compare with", "需给出设计采用的自重")
        work.cannot_judge(CLAUSE, ASSUMED, NOT_GIVEN, todo)
    if work.enough(CLAUSE, SPECIMENS, n, FEWEST_SAMPLES):
        decimals, adds = decimals_for(max(values)), params["effect"] == "unfavourable"
        centre = work.value("mean", Text("Mean", "平均值"), mean(values), unit, decimals)
        deviation = work.value("sd", Text("Standard deviation", "标准差"), sample_deviation(values), unit, decimals + 1)
        t = work.value("t", Text("Factor t", "计算系数 t"), t_factor(n), "", 3)
        margin = t.value * square_root(Fraction(deviation.value) ** 2 / n)
        value = centre.value + (margin if adds else -margin)
        found = work.value("characteristic", CHARACTERISTIC, value, unit, decimals, [each.value for each in levels])
        sign = "+" if adds else "−"
        formula = f"gk = m {sign} t·s/√n = {centre.shown} {sign} {t.shown} × {deviation.shown} / √{n}"
        if assumed is not None:
            work.within(CLAUSE, found, None if adds else assumed, assumed if adds else None, formula=formula)
        levels.append(Level(Text("Standard value", "标准值"), value, is_limit=False))
        if n == 10:
            work.take(MISPRINT)
    points = [Point(each["specimen"] or str(row), each["value"]) for row, each in enumerate(readings, start=1)]
    work.chart(captioned(Text("Weight", "自重"), unit), points, levels)
    return work


CHECK = Check(
    kind="self-weight",
    title=Text("Self-weight from samples", "自重标准值（抽样称量）"),
    summary=Text(
        "Five or more weighings against the weight that the design assumed.", "不少于 5 个试样，与设计采用的自重比较。"
    ),
    clauses=(CLAUSE,),
    params=(
        Choice(
            "effect",
            Text("Its effect is", "自重效应"),
            (
                Option("unfavourable", Text("Unfavourable", "对结构不利"), ("unfavorable", "不利")),
                Option("favourable", Text("Favourable", "对结构有利"), ("favorable", "有利")),
            ),
            required=True,
        ),
        Number("assumed", ASSUMED, hint=Text("In the unit of the readings", "单位与实测值一致")),
        Label("unit", Text("Unit", "单位"), longest=20),
    ),
    measurements=(
        SPECIMEN,
        Number(
            "value",
            Text("Weight", "自重"),
            low="0.000001",
            required=True,
            unit_parameter="unit",
            headings=("unit weight", "self-weight", "重量", "容重", "重度", "称量结果", "实测值"),
        ),
    ),
    judge=judge,
    book=Entry(
        (
            rules(
                said(
                    CLAUSE,
                    "{n} or more samples. Unfavourable: mean + t·s/√n must not exceed the assumed weight."
                    " Favourable: mean − t·s/√n must reach it",
                    "试样不少于 {n} 个。不利时，平均值 + t·s/√n 不得大于设计采用值；"
                    "有利时，平均值 − t·s/√n 不得小于设计采用值",
                    n=FEWEST_SAMPLES,
                ),
                said(
                    CLAUSE,
                    "t is as below, 1.67 from 60 on, and Student's t elsewhere",
                    "t 按下表取值，n ≥ 60 时取 1.67，其余取 t 分布值",
                ),
            ),
            figures(Text("Table A.0.5", "表 A.0.5"), ("n", *map(str, PRINTED_T)), [("t", *PRINTED_T.values())]),
        ),
        readings=(MISPRINT,),
    ),
)
