"""The re-test of ECC dry mix on delivery: the draft's Table 1 and 7.2.2."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from qa.checks import properties
from qa.checks.book import Entry, figures, rules, said
from qa.checks.conditions import AGE, GROUP, SPECIMEN
from qa.checks.cubes import acceptance
from qa.checks.cubes.triplets import Property, gather
from qa.checks.db32_ecc import grades
from qa.checks.declaration import Check
from qa.checks.fields import Number, Values
from qa.checks.result import Level
from qa.checks.standards import DB32_ECC, GB_50107
from qa.checks.text import Text
from qa.checks.working import LOWER_LIMIT, Working
from qa.statistics.rounding import plain
from qa.statistics.sample import far_extremes, mean

# Table 1, by type: the band of the cube strength, and the tensile strength, in MPa.
TABLE_1 = {"I": (20, 30, 2), "II": (30, 40, 3), "III": (40, 50, 4)}
PLAIN_ELONGATION_PCT, REINFORCED_ELONGATION_PCT = "3.5", "1.5"
ELONGATION_SPREAD = Fraction(30, 100)
GROUPS_DUE = 3
AGE_DAYS = (28, 31)

LIMITS, SAMPLING = DB32_ECC.clause("5.2.1"), DB32_ECC.clause("7.2.2")
CUBE = properties.stress("cube_mpa", "Cube strength", "立方体抗压强度", "2", "200", "compressive strength", "抗压强度")
TENSILE = properties.tensile("0.2", "30")
ELONGATION = properties.percentage(
    "elongation_pct", "Ultimate elongation", "极限延伸率", "0.01", "20", "延伸率", "伸长率"
)
DESIGN_CUBE = Number(
    "min_cube_mpa",
    Text("Design cube strength at 28 d", "设计 28d 抗压强度"),
    "MPa",
    "10",
    "100",
    secondary=True,
    assumption="ecc_min_cube_mpa",
)
AT_28_DAYS = said(
    SAMPLING,
    "The limits hold at 28 d. A stated age outside {age[0]}–{age[1]} d is a retest",
    "指标对应 28 d 龄期；所填龄期不在 {age[0]}–{age[1]} d 时需复验",
    age=AGE_DAYS,
)
AS_CONCRETE = said(
    SAMPLING,
    "GB/T 50107 is applied with no rounding and no size factor, and with no floor on the tensile deviation",
    "按 GB/T 50107 评定时不作修约、不乘尺寸系数，抗拉强度的标准差不设下限",
)


def representative_elongation(three: Sequence[Fraction]) -> Fraction:
    return (mean(three), sorted(three)[1], min(three))[far_extremes(three, ELONGATION_SPREAD)]


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = Working()
    cube_mpa, next_type_mpa, tensile_mpa = TABLE_1[params["type"]]
    strengths = (
        (CUBE, "cube_", 1, max(cube_mpa, params["min_cube_mpa"] or 0), acceptance.LEAST_DEVIATION_MPA),
        (TENSILE, "tensile_", 2, max(tensile_mpa, int(params["ct_grade"] or 0)), 0),
    )
    for column, prefix, decimals, grade_mpa, least_sd_mpa in strengths:
        of = Property(column.name, column.label, "MPa", decimals, SAMPLING)
        groups = gather(work, of, readings, [reading[column.name] for reading in readings], GROUPS_DUE)
        acceptance.judge_strength(work, groups, grade_mpa, prefix, least_sd_mpa)
    if (cube := work.values.get("cube_mean_mpa")) and cube.value >= next_type_mpa:
        work.warn(
            LIMITS, Text("Above its type's band", "高于该型号的强度范围"), f"{cube.shown} MPa", f"< {next_type_mpa} MPa"
        )
    _judge_elongation(work, params, readings)
    work.condition(SAMPLING, AGE.label, params["age_days"], "d", *AGE_DAYS)
    work.take(AS_CONCRETE)
    return work


def _judge_elongation(work: Working, params: Values, readings: Sequence[Values]) -> None:
    printed = REINFORCED_ELONGATION_PCT if params["reinforced"] else PLAIN_ELONGATION_PCT
    least_pct = max(Fraction(printed), Fraction(params["cd_grade"] or 0))
    of = Property(ELONGATION.name, ELONGATION.label, "%", 2, SAMPLING, representative_elongation)
    groups = gather(work, of, readings, [reading[ELONGATION.name] for reading in readings], GROUPS_DUE)
    if groups.values:
        label = ELONGATION.label + Text(", least group", "最小值")
        least = work.value("elongation_min_pct", label, min(groups.values.values()), "%", 2, [least_pct])
        working = groups.listing + f" → {least.shown}%"
        work.require(LIMITS, label, least.value >= least_pct, working, f"≥ {plain(least_pct)}%")
        groups.chart(work, [Level(LOWER_LIMIT, least_pct)], least_pct)


CHECK = Check(
    kind="ecc-delivery",
    title=Text("ECC re-test on delivery", "ECC 进场复验"),
    summary=Text(
        "Three groups of three: cubes, tension and elongation.", "3 组、每组 3 个试件的抗压、抗拉强度和极限延伸率。"
    ),
    clauses=(LIMITS, SAMPLING, GB_50107.clause("5")),
    params=(grades.TYPE, grades.REINFORCED, DESIGN_CUBE, grades.DESIGN_CT, grades.DESIGN_CD, AGE),
    measurements=(GROUP, SPECIMEN, *(replace(column, measured=True) for column in (CUBE, TENSILE, ELONGATION))),
    judge=judge,
    products=("ecc",),
    book=Entry(
        (
            figures(
                Text("Table 1", "表 1"),
                (grades.TYPE.label, CUBE.caption, TENSILE.caption),
                ((name, f"{low}–{high}", f"≥ {tensile}") for name, (low, high, tensile) in TABLE_1.items()),
            ),
            rules(
                said(
                    SAMPLING,
                    "{n} groups of 3. Each strength is judged as concrete cubes"
                    " are, with the figure above as its grade."
                    " Fewer valid groups is a retest. A mean above the band is a warning",
                    "{n} 组，每组 3 个。强度以上表数值为强度等级，按混凝土试块的方法评定；"
                    "有效组不足时需复验；平均值超出范围上限时提示",
                    n=GROUPS_DUE,
                ),
                said(
                    SAMPLING,
                    "A group's elongation is its mean; its median if one extreme is over 30% from that; its least if"
                    " both are. Every group reaches {plain}%, or {mesh}% with a steel mesh",
                    "每组延伸率取平均值；一个极值超出中间值 30% 时取中间值，两个均超出时取最小值。"
                    "各组均应 ≥ {plain}%，配筋时 ≥ {mesh}%",
                    plain=PLAIN_ELONGATION_PCT,
                    mesh=REINFORCED_ELONGATION_PCT,
                ),
                said(
                    DB32_ECC.clause("C"),
                    "Where the design names a CT or CD grade, the higher limit applies",
                    "设计给出 CT、CD 等级时，取较高的限值",
                ),
            ),
            acceptance.BOOK,
        ),
        readings=(AS_CONCRETE, AT_28_DAYS),
    ),
)
