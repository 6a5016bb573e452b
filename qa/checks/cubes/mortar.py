"""Mortar cubes: JGJ/T 70 and GB 50203, with the least grades of GB 50702 4.1."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from qa.checks.book import Entry, rules, said
from qa.checks.checklists import methods_with
from qa.checks.checklists.design import MORTAR_GRADE
from qa.checks.conditions import AGE, GROUP, SPECIMEN
from qa.checks.cubes import specimens
from qa.checks.cubes.acceptance import judge_mean_and_least
from qa.checks.cubes.triplets import Property, gather
from qa.checks.declaration import Check
from qa.checks.fields import Choice, Number, Option, Values
from qa.checks.result import Figure
from qa.checks.standards import GB_50203, GB_50702, JGJ_70
from qa.checks.text import Text
from qa.checks.working import Working
from qa.statistics.rounding import plain

TEST, LOT = JGJ_70.clause("9.0.5"), GB_50203.clause("4.0.12")
LOAD_FACTOR, MEAN_FACTOR, LEAST_FACTOR = "1.35", "1.10", "0.85"
GROUPS_FOR_A_MEAN = 3
LEAST_GRADES = {"layer": ("4.1.2", 10), "composite-layer": ("4.1.2", 25), "masonry": ("4.1.3", 10)}


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = Working()
    grade_mpa = params["grade_mpa"]
    strengths = specimens.strengths_mpa(work, TEST, readings, Fraction(LOAD_FACTOR) / params["area_mm2"])
    of = Property("mpa", specimens.STRENGTH.label, "MPa", 1, TEST)
    groups = gather(work, of, readings, strengths, params["required_groups"])
    work.value("n_groups", Text("Valid groups", "有效组数"), len(groups.values))
    factors = (MEAN_FACTOR, LEAST_FACTOR if groups.expected >= GROUPS_FOR_A_MEAN else MEAN_FACTOR)
    centre, least = ((Fraction(factor) * grade_mpa, f"{factor} × {plain(grade_mpa)}") for factor in factors)
    judge_mean_and_least(work, LOT, groups, "", centre, least)
    specimens.judge_age(work, TEST, params["age_days"])

    grade = Figure(MORTAR_GRADE.label, grade_mpa, plain(grade_mpa), "MPa")
    clause, least_mpa = LEAST_GRADES.get(params["use"], LEAST_GRADES["masonry"])
    if params["use"] in LEAST_GRADES:
        work.within(GB_50702.clause(clause), grade, least_mpa)
    elif params["use"] is None and grade_mpa < least_mpa:
        limit = Text("≥ M10 for strengthening under this code", "按本规范加固时 ≥ M10")
        work.warn(GB_50702.clause("4.1"), grade.label, f"M{grade.shown}", limit)
    return work


CHECK = Check(
    kind="mortar-cubes",
    title=Text("Mortar cubes", "砂浆试块抗压强度"),
    summary=Text("Groups of three cubes of cement or masonry mortar.", "水泥砂浆、砌筑砂浆试块，每组 3 块。"),
    clauses=(TEST, LOT, GB_50702.clause("4.1")),
    params=(
        replace(MORTAR_GRADE, name="grade_mpa", required=True),
        Choice(
            "use",
            Text("Used as", "砂浆用途"),
            (
                Option("layer", Text("A layer of cement mortar", "面层水泥砂浆")),
                Option("composite-layer", Text("A layer of composite mortar", "面层水泥复合砂浆")),
                Option("masonry", Text("Masonry mortar", "砌筑砂浆")),
                Option("other", Text("Outside GB 50702", "不按 GB 50702 设计")),
            ),
        ),
        specimens.REQUIRED_GROUPS,
        Number("area_mm2", Text("Loaded area", "承压面积"), "mm²", "4700", "5300", default="4998.49", secondary=True),
        AGE,
    ),
    measurements=(GROUP, SPECIMEN, specimens.STRENGTH, specimens.LOAD),
    judge=judge,
    methods=methods_with(MORTAR_GRADE.name),
    products=("mortar",),
    book=Entry(
        (
            rules(
                said(
                    TEST,
                    "Strength is {k} × load ÷ area, on 70.7 mm cubes. A strength that is entered holds the {k} already",
                    "强度 = {k} × 荷载 ÷ 面积，试块边长 70.7 mm；直接录入的强度视为已乘 {k}",
                    k=LOAD_FACTOR,
                ),
                specimens.group_rule(TEST),
                said(
                    LOT,
                    "The mean reaches {mean} × the grade, and the least {least} ×."
                    " Under {n} groups, each reaches {mean} ×",
                    "平均值不低于 {mean} 倍强度等级，最小值不低于 {least} 倍；少于 {n} 组时每组不低于 {mean} 倍",
                    mean=MEAN_FACTOR,
                    least=LEAST_FACTOR,
                    n=GROUPS_FOR_A_MEAN,
                ),
                said(
                    GB_50702.clause("4.1"),
                    "The grade is at least M{layer[1]} in a layer, M{composite[1]} for composite mortar, and"
                    " M{masonry[1]} in masonry. With no use stated, a lower grade is a warning",
                    "强度等级：面层 ≥ M{layer[1]}，复合砂浆 ≥ M{composite[1]}，砌筑 ≥ M{masonry[1]}；未填用途时仅提示",
                    layer=LEAST_GRADES["layer"],
                    composite=LEAST_GRADES["composite-layer"],
                    masonry=LEAST_GRADES["masonry"],
                ),
            ),
        ),
        readings=(specimens.lower_of_both(TEST), specimens.on_time(TEST)),
        not_covered=(
            said(
                GB_50702.clause("4.1.3"),
                "That masonry mortar is a grade above the original",
                "砌筑砂浆比原砂浆提高一级的要求",
            ),
        ),
    ),
)
