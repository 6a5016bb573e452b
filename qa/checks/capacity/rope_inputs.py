"""What the calculations of JGJ/T 325 share: the rope's strength and the concrete section."""

from dataclasses import replace
from fractions import Fraction

from qa.checks.book import said
from qa.checks.capacity.formula import term
from qa.checks.capacity.inputs import folded, given, tested
from qa.checks.capacity.sheet import Sheet
from qa.checks.jgj325 import ropes
from qa.checks.standards import GB_50010, JGJ_325, Clause
from qa.checks.text import Text

STEEL, GRADE = (replace(each, assumption=None) for each in (ropes.STEEL, ropes.GRADE))
TESTED = tested("tested_rope_mpa", "frt", "Rope's tested standard strength", "钢丝绳实测抗拉强度标准值", "10", "3000")
STANDARD = term("rope_standard_mpa", "Rope's standard strength", "钢丝绳抗拉强度标准值", "MPa", 1)
DESIGN = term("rope_design_mpa", "Rope's design strength", "钢丝绳抗拉强度设计值", "MPa", 1).by(
    JGJ_325.clause("3.2.2"), f"fr = frk / {float(ropes.MATERIAL_FACTOR)}"
)
LOWER = said(
    JGJ_325.clause("3.2.1"),
    "frk is the rope's grade, or its tested standard value where that is lower",
    "frk 取强度等级；实测标准值较低时取实测值",
)

WIDTH = given("width_mm", "b", "Width of the section or its web", "截面（腹板）宽度", "mm", "50", "10000")
HEIGHT = given("height_mm", "h", "Section's depth", "截面高度", "mm", "50", "5000")
CONCRETE = given("concrete_mpa", "fc", "Concrete's design strength", "原构件混凝土轴心抗压强度设计值", "MPa", "1", "36")
CONCRETE_STANDARD = given(
    "concrete_standard_mpa", "fck", "Concrete's standard strength", "原构件混凝土轴心抗压强度标准值", "MPa", "1.5", "51"
)
CONCRETE_MODULUS = given("concrete_modulus_mpa", "Ec", "Concrete's modulus", "混凝土弹性模量", "MPa", "10000", "45000")
ROPE_AREA = given("rope_area_mm2", "Ar", "Area of all the ropes", "钢丝绳总截面面积", "mm²", "1", "20000")
ROPE_OFFSET = given(
    "rope_offset_mm",
    "ar",
    "Ropes' centre to the tension face",
    "钢丝绳合力点至受拉边缘距离",
    "mm",
    "0",
    "2000",
    default="0",
)
ROPE_SPACING = given("rope_spacing_mm", "sr", "Ropes' spacing", "钢丝绳间距", "mm", "3", "1000")
FLANGE = (
    given("flange_width_mm", "b′f", "Compression flange's width", "受压翼缘有效宽度", "mm", "50", "20000"),
    given("flange_thickness_mm", "h′f", "Compression flange's thickness", "受压翼缘厚度", "mm", "20", "1000"),
)
TENDON_AREA = given(
    "tendon_area_mm2", "Ap", "Old tendons' area", "原预应力筋截面面积", "mm²", "5", "50000", zero_allowed=True
)
TENDON_OFFSET = given(
    "tendon_offset_mm",
    "ap",
    "Old tendons' centre to the tension face",
    "原预应力筋合力点至受拉边缘距离",
    "mm",
    "5",
    "2000",
)
ROPE = (GRADE, *folded(TESTED))

SOUND_CONCRETE = said(JGJ_325.clause("4.1.2"), "The concrete is at least C15", "原构件混凝土不应低于 C15")
C15 = said(GB_50010.clause("4.1.4"), "C15 has a design strength of 7.2 MPa", "C15 的轴心抗压强度设计值为 7.2 MPa")


def standard_strength(sheet: Sheet) -> None:
    grade_mpa = Fraction(sheet.params[GRADE.name])
    sheet.put(LOWER.clause, STANDARD, "frk", min(grade_mpa, sheet.symbols.get(TESTED.symbol, grade_mpa)))


def design_strength(sheet: Sheet) -> None:
    standard_strength(sheet)
    sheet.work_out(DESIGN)


def take_modulus(sheet: Sheet) -> None:
    sheet["Er"] = ropes.STEELS[sheet.params[STEEL.name]].modulus_mpa


def hold_concrete(sheet: Sheet) -> None:
    sheet.limit(SOUND_CONCRETE.clause, CONCRETE, Fraction("7.2"))


def take_flange(sheet: Sheet) -> bool:
    """A rectangle is a T whose flange is as wide as its web."""
    if has_flange := sheet.has_or_zero(*FLANGE):
        sheet.refuse_unless_under(WIDTH, FLANGE[0], or_equal=True)
        sheet.refuse_unless_under(FLANGE[1], HEIGHT)
    else:
        sheet["b′f"] = sheet["b"]
    return has_flange


def advise_gain(sheet: Sheet, clause: Clause, before: Fraction, after: Fraction, most_pct: int) -> None:
    gain = term("gain_pct", "Gain in capacity", "承载力提高幅度", "%", 1)
    if before > 0:
        sheet.put(clause, gain, "g", 100 * (after / before - 1))
        sheet.advise(clause, gain, high=most_pct)
    else:
        sheet.warn(clause, gain.label, Text("the section had none before", "原截面无承载力"), f"≤ {most_pct}%")
