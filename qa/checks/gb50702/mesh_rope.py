"""The wire rope of meshes: GB 50702 4.4 and Table 10.1.6."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from qa.checks import properties, reported
from qa.checks.book import Entry, figures, said
from qa.checks.conditions import SPECIMEN
from qa.checks.declaration import Check
from qa.checks.fields import Choice, Flag, Option, Values, number_options
from qa.checks.jgj325 import ropes
from qa.checks.limits import LimitTable, read_limits
from qa.checks.result import RowResult
from qa.checks.standards import GB_50702
from qa.checks.text import COMMA, Text
from qa.checks.working import Working, figure, is_within
from qa.statistics.rounding import plain

# Table 4.4.3: the least and the greatest diameter in mm, and the grades in MPa.
GRADES = {
    ("6x7+IWS", "stainless"): ("2.4", "4.5", ("1800", "1700")),
    ("6x7+IWS", "galvanised"): ("2.5", "4.5", ("1650", "1560")),
    ("1x19", "stainless"): ("2.5", "2.5", ("1560",)),
    ("1x19", "galvanised"): ("2.5", "2.5", ("1560",)),
}
# Table 10.1.6: the area in mm² by the diameter in mm.
AREAS_MM2 = {
    ("6x7+IWS", "2.4"): "2.81",
    ("6x7+IWS", "2.5"): "3.02",
    ("6x7+IWS", "3"): "3.94",
    ("6x7+IWS", "3.05"): "4.45",
    ("6x7+IWS", "3.2"): "4.71",
    ("6x7+IWS", "3.6"): "6.16",
    ("6x7+IWS", "4"): "7.45",
    ("6x7+IWS", "4.2"): "7.79",
    ("6x7+IWS", "4.5"): "9.62",
    ("1x19", "2.5"): "3.73",
}
LIMITS = """
clause | item       | of    | limit
4.4.3 | tensile_mpa | k0.90 | ≥ grade_mpa
4.4.4 | oiled       |       | no
"""
CONSTRUCTION = Choice(
    "construction",
    Text("Rope construction", "钢丝绳结构"),
    (Option("6x7+IWS", Text.of("6×7+IWS")), Option("1x19", Text.of("1×19"))),
    required=True,
    assumption="mesh_rope_construction",
)
GRADE = replace(ropes.GRADE, options=number_options("1560", "1650", "1700", "1800"), assumption="mesh_rope_grade_mpa")
DIAMETER = replace(ropes.DIAMETER, required=True)
STRENGTH = properties.tensile("100", "3000")
TABLE = LimitTable(
    read_limits(GB_50702, LIMITS),
    (GRADE, Flag("oiled", Text("Oil or grease on the rope", "绳内外涂有油脂"))),
    (STRENGTH,),
    tightened_as="mesh_rope",
    main=STRENGTH.name,
)


def judge(params: Values, readings: Sequence[Values]) -> Working:
    least_mm, most_mm, grades = GRADES[params["construction"], params["steel"]]
    if params["grade_mpa"] not in grades:
        problem = Text("Table 4.4.3 gives this rope the grades {grades}", "表 4.4.3 中该种钢丝绳的强度等级为 {grades}")
        raise GRADE.refuse(problem, grades=COMMA.join(grades))
    diameter_mm = params["diameter_mm"]
    area_mm2 = AREAS_MM2.get((params["construction"], plain(diameter_mm)))
    if area_mm2 is None or not is_within(diameter_mm, Fraction(least_mm), Fraction(most_mm)):
        work = TABLE.judge(params, [])
        work.findings = [finding for finding in work.findings if not finding.todo]
        todo = Text(
            "Tables 4.4.3 and 10.1.6 lack this rope: refer it to the designer",
            "表 4.4.3、10.1.6 无此规格，请提交设计处理",
        )
        work.cannot_judge(GB_50702.clause("10.1.6"), DIAMETER.label, f"{plain(diameter_mm)} mm", todo)
        return work
    strengths = [ropes.strength_mpa(index, each, Fraction(area_mm2)) for index, each in enumerate(readings)]
    work = TABLE.judge(params, [{**each, STRENGTH.name: f} for each, f in zip(readings, strengths, strict=True)])
    work.value("area_mm2", ropes.AREA.label, Fraction(area_mm2), "mm²", 2)
    reported.compare(work, GB_50702.clause("10.1.6"), readings, strengths)
    for index, strength_mpa in enumerate(strengths):
        work.rows[index] = RowResult(figures={"strength_mpa": figure(STRENGTH.label, strength_mpa, "MPa")})
    return work


CHECK = Check(
    kind="mesh-rope",
    title=Text("Rope for meshes", "网片用钢丝绳抗拉强度"),
    summary=Text("The standard value of its strength, at confidence 0.90.", "按置信水平 0.90 评定抗拉强度标准值。"),
    clauses=(*TABLE.clauses, GB_50702.clause("10.1.6")),
    params=(CONSTRUCTION, ropes.STEEL, DIAMETER, *TABLE.params),
    measurements=(SPECIMEN, ropes.LOAD, reported.ROPE_STRENGTH),
    judge=judge,
    products=("mesh-rope",),
    book=Entry(
        (
            *TABLE.book,
            figures(
                Text("Table 4.4.3", "表 4.4.3"),
                (CONSTRUCTION.label, ropes.STEEL.label, DIAMETER.caption, GRADE.caption),
                (
                    (
                        CONSTRUCTION.show(kind),
                        ropes.STEEL.show(steel),
                        "–".join(sorted({low, high})),
                        COMMA.join(grades),
                    )
                    for (kind, steel), (low, high, grades) in GRADES.items()
                ),
            ),
            figures(
                Text("Table 10.1.6", "表 10.1.6"),
                (CONSTRUCTION.label, DIAMETER.caption, ropes.AREA.caption),
                ((CONSTRUCTION.show(kind), diameter, area) for (kind, diameter), area in AREAS_MM2.items()),
            ),
        ),
        not_covered=(
            said(GB_50702.clause("4.4.2"), "The wire's chemistry and zinc coating", "钢丝的化学成分和镀锌质量"),
        ),
    ),
)
