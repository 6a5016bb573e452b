"""Concrete cubes: GB/T 50107."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from qa.checks.book import Entry, rules, said
from qa.checks.checklists import methods_with
from qa.checks.checklists.design import CONCRETE_GRADE
from qa.checks.conditions import AGE, GROUP, SPECIMEN
from qa.checks.cubes import acceptance, specimens
from qa.checks.cubes.triplets import Property, gather, representative_strength
from qa.checks.declaration import Check
from qa.checks.fields import Choice, Number, Values, number_options
from qa.checks.standards import GB_50107
from qa.checks.text import Text
from qa.checks.working import NOT_GIVEN, Working
from qa.statistics.rounding import plain

SIZE_FACTORS = {"100": "0.95", "150": "1", "200": "1.05"}  # 4.3.2, below C60
GRADING, SIZE = GB_50107.clause("3.0.2"), GB_50107.clause("4.3.2")
FACTOR = Number(
    "size_factor",
    Text("Size factor found by test", "试验确定的尺寸折算系数"),
    "",
    "0.7",
    "1.15",
    secondary=True,
    hint=Text("Only from C60, for cubes of 100 or 200 mm", "仅用于 C60 及以上的非标准试件"),
)
DESIGN_AGE = Number(
    "design_age_days",
    Text("Age set by the design", "设计规定的龄期"),
    "d",
    "28",
    "180",
    whole=True,
    secondary=True,
    hint=Text("Only where the grade holds at an age other than 28 d", "仅当强度等级不按 28 d 评定时填写"),
)


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = Working()
    grade_mpa, side_mm = params["grade_mpa"], int(params["cube_mm"])
    strengths = specimens.strengths_mpa(work, SIZE, readings, Fraction(1, side_mm**2))
    factor = _size_factor(params)
    if factor is None:
        todo = Text("from C60, the size factor found by test", "C60 及以上的非标准试件，需给出试验确定的折算系数")
        work.cannot_judge(SIZE, FACTOR.label, NOT_GIVEN, todo)
        return work

    def representative(three: Sequence[Fraction]) -> Fraction | None:
        value = representative_strength(three)
        return None if value is None else round(value * factor, 1)

    of = Property("mpa", specimens.STRENGTH.label, "MPa", 1, GB_50107.clause("4.3.1"), representative)
    groups = gather(work, of, readings, strengths, params["required_groups"])
    work.value("n_groups", Text("Valid groups", "有效组数"), len(groups.values))
    if factor != 1:
        times = Text("Each group's value is multiplied by {f}", "各组代表值已乘尺寸折算系数 {f}")
        work.note(SIZE, times.format(f=plain(factor)))
    acceptance.judge_strength(work, groups, grade_mpa, "", acceptance.LEAST_DEVIATION_MPA)
    specimens.judge_age(work, GRADING, params["age_days"], params["design_age_days"] or specimens.AGE_DAYS)
    return work


def _size_factor(params: Values) -> Fraction | None:
    if params["grade_mpa"] >= acceptance.HIGH_STRENGTH_MPA and params["cube_mm"] != "150":
        if params["cube_mm"] == "100" and (params["size_factor"] or 0) > 1:
            raise FACTOR.refuse(Text("small cubes read high, so it is at most 1", "小试块强度偏高，系数不应大于 1"))
        return None if params["size_factor"] is None else Fraction(params["size_factor"])
    if params["size_factor"] is not None:
        raise FACTOR.refuse(Text("the standard sets it for these cubes", "该强度等级和试件尺寸的系数由标准规定"))
    return Fraction(SIZE_FACTORS[params["cube_mm"]])


CHECK = Check(
    kind="concrete-cubes",
    title=Text("Concrete cubes", "混凝土试块抗压强度"),
    summary=Text("Groups of three cubes, and the lot's mean and least.", "每组 3 块，评定检验批的平均值和最小值。"),
    clauses=tuple(map(GB_50107.clause, ("4.3", "5.1.3", "5.2.2"))),
    params=(
        replace(CONCRETE_GRADE, name="grade_mpa", required=True),
        Choice("cube_mm", Text("Cube size", "试块边长"), number_options(*SIZE_FACTORS), unit="mm", default="150"),
        specimens.REQUIRED_GROUPS,
        FACTOR,
        AGE,
        DESIGN_AGE,
    ),
    measurements=(GROUP, SPECIMEN, specimens.STRENGTH, specimens.LOAD),
    judge=judge,
    methods=methods_with(CONCRETE_GRADE.name),
    products=("concrete",),
    book=Entry(
        (
            rules(
                specimens.group_rule(GB_50107.clause("4.3.1")),
                said(
                    SIZE,
                    "Below C60 it is multiplied by {f[100]} for 100 mm cubes and {f[200]} for 200 mm; from C60, by a"
                    " factor found by test. It is then rounded to 0.1 MPa",
                    "C60 以下，100 mm 试块乘 {f[100]}，200 mm 试块乘 {f[200]}；C60 及以上由试验确定；再修约至 0.1 MPa",
                    f={int(side): factor for side, factor in SIZE_FACTORS.items()},
                ),
                said(
                    GB_50107.clause("5.1.3"),
                    "Below, f is the grade and s the groups' standard deviation, at least {s} MPa",
                    "下表中 f 为强度等级，s 为各组的标准差，且不小于 {s} MPa",
                    s=plain(acceptance.LEAST_DEVIATION_MPA),
                ),
            ),
            acceptance.BOOK,
        ),
        readings=(
            specimens.lower_of_both(SIZE),
            specimens.on_time(GRADING),
            said(GRADING, "A design may set a later age for its grade", "设计可规定更长的评定龄期"),
        ),
        not_covered=(
            said(
                GB_50107.clause("5.1.2"),
                "Continuous production with a known deviation",
                "连续生产且标准差已知的评定方法",
            ),
        ),
    ),
)
