"""Seismic strengthening of concrete columns and corbels in steel: JGJ 116 6.3.2 and 8.3.3."""

from fractions import Fraction

from qa.checks.book import said
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import term
from qa.checks.capacity.inputs import (
    INTENSITY,
    MOMENT,
    SHEAR,
    STEEL_AREA,
    STEEL_MODULUS,
    STEEL_STRENGTH,
    by_code,
    folded,
    force,
    given,
    moment,
    optional,
    relabelled,
)
from qa.checks.capacity.sheet import CAPACITY, MOMENT_CAPACITY, Sheet
from qa.checks.standards import JGJ_116
from qa.checks.text import Text

BATTENS, JACKET, CORBEL = (JGJ_116.clause(each) for each in ("6.3.2.3", "6.3.2.4", "8.3.3.3"))
_APPRAISED = by_code("GB 50023")

SPACING = given("batten_spacing_mm", "s", "Battens' spacing", "缀板间距", "mm", "50", "2000")
_STIFFNESS = (
    given("original_stiffness_knm2", "K0", "Column's own bending stiffness", "原柱截面弯曲刚度", "kN·m²", "10", "1e8"),
    given(
        "angle_inertia_mm4",
        "Ia",
        "Angles' second moment about the centroid",
        "角钢对柱截面形心的惯性矩",
        "mm⁴",
        "1e5",
        "1e12",
    ),
)
STIFFNESS = term("stiffness_knm2", "Initial stiffness", "加固后的初始刚度", "kN·m²", 0).by(
    JACKET, "K = K0 + 0.8 × Es × Ia / (10³ × 10⁶)"
)
BENDING = MOMENT_CAPACITY.by(JACKET, "My = M0 + 0.7 × Aa × fay × h / 10⁶")
SHEARING = CAPACITY.called("Shear capacity", "受剪承载力").by(JACKET, "Vy = V0 + 0.7 × fby × Ab / s × h / 10³")


def _jacket(sheet: Sheet) -> None:
    sheet.limit(BATTENS, SPACING, high=min(Fraction(400), 40 * sheet["i"]))
    if sheet.has(*_STIFFNESS):
        sheet.work_out(STIFFNESS)
    sheet.conclude(BENDING, MOMENT)
    sheet.conclude(SHEARING, SHEAR)


JACKET_CHECK = calculation(
    "steel-jacket",
    Text("A frame column in a steel jacket", "钢构套加固框架柱承载力"),
    Text("Its existing capacity in bending and shear, and its stiffness.", "加固后的现有受弯、受剪承载力及初始刚度。"),
    (
        given("height_mm", "h", "Section's depth in this direction", "验算方向柱截面高度", "mm", "150", "3000"),
        moment("original_capacity_knm", "M0", "Column's own moment capacity", "原柱现有受弯承载力", hint=_APPRAISED),
        force("original_capacity_kn", "V0", "Column's own shear capacity", "原柱现有受剪承载力", hint=_APPRAISED),
        given("angle_area_mm2", "Aa", "Area of the angles on one side", "柱一侧角钢截面面积", "mm²", "100", "30000"),
        given("angle_yield_mpa", "fay", "Angles' yield strength", "角钢抗拉屈服强度", "MPa", "150", "500"),
        given("angle_radius_mm", "i", "One angle's radius of gyration", "单肢角钢回转半径", "mm", "3", "100"),
        given(
            "batten_area_mm2", "Ab", "Area of the battens at one section", "同一截面内缀板面积", "mm²", "20", "10000"
        ),
        given("batten_yield_mpa", "fby", "Battens' yield strength", "缀板抗拉屈服强度", "MPa", "150", "500"),
        SPACING,
        MOMENT,
        SHEAR,
        *folded(*_STIFFNESS, STEEL_MODULUS),
    ),
    _jacket,
    stated=(
        said(BATTENS, "Battens are at most 400 mm and 40 × i apart", "缀板间距不大于 400 mm，且不大于 40 i"),
        BENDING,
        SHEARING,
        said(JACKET, "Both demands must be stated and met", "弯矩和剪力均应给出并满足"),
        STIFFNESS,
    ),
    not_covered=(
        said(
            JACKET,
            "Beams, which are worked as reinforced concrete with the steel's strength times 0.8",
            "梁：角钢、缀板的强度乘以 0.8 后按钢筋混凝土构件计算",
        ),
    ),
)

HORIZONTAL = optional(force("seismic_kn", "NE", "Seismic pull on the corbel", "地震作用引起的水平拉力设计值"))
TIES = CAPACITY.by(CORBEL, "Nu = 0.75 × n × Aa × fa × h2 / h1 / 0.85 / 10³")
PULL = term("demand_kn", "Pull on the ties", "钢拉杆承受的水平拉力", "kN").by(
    CORBEL, "Nt = max(0, NE + NG × a / h0 − 0.85 × fy × As / 10³)"
)
CROSSBEAM = term("crossbeam_mm2", "Crossbeam's area to choose", "钢横梁可选用的截面面积", "mm²", 0).by(
    CORBEL, "Ab = 5 × Aa"
)


def _corbel(sheet: Sheet) -> None:
    sheet.stay_within(CORBEL, INTENSITY.label, sheet["I"], 8, 9)
    sheet.work_out(TIES, CROSSBEAM)
    if "NE" in sheet.symbols:
        sheet.work_out(PULL)
        sheet.carries(CORBEL, PULL.term, CAPACITY)
    else:
        sheet.lacks(CORBEL, HORIZONTAL.label)


CORBEL_CHECK = calculation(
    "corbel-tie",
    Text("Steel ties on a corbel", "牛腿钢构套拉杆承载力"),
    Text("A corbel under a lower roof, beyond the table of sizes.", "支承低跨屋盖的牛腿，超出截面表的适用条件时。"),
    (
        INTENSITY,
        HORIZONTAL,
        force("gravity_kn", "NG", "Gravity load on the corbel", "重力荷载代表值产生的压力设计值"),
        given(
            "load_arm_mm", "a", "Load to the column's near face", "压力作用点至下柱近侧边缘的距离", "mm", "0", "2000"
        ),
        given("effective_depth_mm", "h0", "Corbel's effective depth", "牛腿截面有效高度", "mm", "100", "3000"),
        relabelled(STEEL_AREA, "Corbel's own tension steel", "牛腿原有受拉钢筋面积"),
        STEEL_STRENGTH,
        given("tie_count", "n", "Ties or battens", "钢拉杆（缀板）根数", "", "1", "20", whole=True),
        given("tie_area_mm2", "Aa", "Area of one", "单根截面面积", "mm²", "20", "5000"),
        given("tie_mpa", "fa", "Their design strength", "钢拉杆（缀板）抗拉强度设计值", "MPa", "100", "500"),
        given("pull_arm_mm", "h1", "Compression zone to the pull", "受压区 0.15h 处至水平力的距离", "mm", "50", "3000"),
        given(
            "tie_arm_mm", "h2", "Compression zone to the ties", "受压区 0.15h 处至拉杆重心的距离", "mm", "10", "3000"
        ),
    ),
    _corbel,
    stated=(said(CORBEL, "The formulas are for intensities 8 and 9", "公式适用于 8、9 度"), PULL, TIES, CROSSBEAM),
    not_covered=(
        said(
            CORBEL,
            "Spans to 24 m under roofs to 3.5 kN/m², whose sizes are in the detailing checklist",
            "跨度不大于 24 m 且屋面荷载不大于 3.5 kN/m² 时的截面，见构造检查",
        ),
    ),
)
