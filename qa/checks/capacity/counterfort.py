"""A wall with an added masonry counterfort: GB 50702 11.1."""

from qa.checks.book import said
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import term
from qa.checks.capacity.inputs import AXIAL, INTENSITY, MASONRY_AREA, MASONRY_STRENGTH, by_code, given, stability
from qa.checks.capacity.sheet import CAPACITY, Sheet
from qa.checks.standards import GB_50702
from qa.checks.text import Text

SCOPE, SLENDER, CLAUSE = (GB_50702.clause(f"11.1.{each}") for each in "134")
ALLOWED = given(
    "allowed_slenderness", "βa", "Slenderness allowed", "允许高厚比（修正后）", "", "5", "50", hint=by_code("GB 50003")
)
SLENDERNESS = term("slenderness", "Slenderness", "高厚比", "", 2).by(SLENDER, "β = H0 / hT")
TOTAL = CAPACITY.by(CLAUSE, "Nu = φ × (fm × Am + 0.8 × fn × An) / 10³")


def _work(sheet: Sheet) -> None:
    sheet.limit(SCOPE, INTENSITY, high=6)
    sheet.work_out(SLENDERNESS)
    sheet.limit(SLENDER, SLENDERNESS.term, high=sheet["βa"])
    sheet.conclude(TOTAL, AXIAL)


CHECK = calculation(
    "counterfort",
    Text("A wall with a counterfort", "增设扶壁柱加固承载力"),
    Text("Its slenderness and its capacity in compression.", "加固后墙体的高厚比及受压承载力。"),
    (
        INTENSITY,
        MASONRY_STRENGTH,
        MASONRY_AREA,
        given("new_masonry_mpa", "fn", "New masonry's design strength", "新增砌体抗压强度设计值", "MPa", "0.1", "12"),
        given("new_masonry_area_mm2", "An", "New masonry's area", "新增砌体截面面积", "mm²", "1000", "1e7"),
        given("effective_length_mm", "H0", "Effective height", "墙体计算高度", "mm", "500", "30000"),
        given("equivalent_thickness_mm", "hT", "Equivalent thickness", "带壁柱墙折算厚度", "mm", "100", "3000"),
        ALLOWED,
        stability("stability", "φ", "Factor for slenderness and eccentricity", "高厚比和偏心距影响系数", "GB 50003"),
        AXIAL,
    ),
    _work,
    stated=(
        said(SCOPE, "For intensity 6 or less", "仅适用于 6 度及以下地区"),
        SLENDERNESS,
        said(SLENDER, "β is at most the slenderness allowed", "β 不大于允许高厚比"),
        TOTAL,
    ),
)
