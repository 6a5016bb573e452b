"""A masonry column in a steel frame or between prestressed struts: GB 50702 7.2 and 8.2."""

from dataclasses import replace
from fractions import Fraction

from qa.checks.book import said
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import term
from qa.checks.capacity.inputs import (
    AXIAL,
    INTENSITY,
    MASONRY_AREA,
    MASONRY_MODULUS,
    MASONRY_STRENGTH,
    MOMENT,
    STEEL_MODULUS,
    STEEL_STRENGTH,
    WALL_AXIAL,
    by_code,
    force,
    given,
    needed,
    one_of,
    optional,
    stability,
)
from qa.checks.capacity.sheet import CAPACITY, Sheet
from qa.checks.fields import Answer
from qa.checks.standards import GB_50702
from qa.checks.text import Text

LOADING = one_of(
    "loading", "Loading", "受力情况", ("axial", "Axial", "轴心受压"), ("eccentric", "Eccentric", "偏心受压")
)
ANGLES = given("steel_area_mm2", "Aa", "Area of all the angles", "角钢总截面面积", "mm²", "100", "100000")
ANGLE_SPACING = given("angle_spacing_mm", "a", "Between the angles' centroids", "两侧角钢形心间距", "mm", "100", "3000")
FRAME_STABILITY = stability("steel_stability", "φa", "Steelwork's stability factor", "钢构架稳定系数", "GB 50017")
_STEEL = (ANGLES, STEEL_STRENGTH, STEEL_MODULUS, FRAME_STABILITY)
_AT_ECCENTRICITY = Text(", at the eccentricity that this check shows", "，偏心距取本验算所得值")
MASONRY_ECCENTRIC = optional(
    force(
        "masonry_eccentric_kn",
        "Nme",
        "Column's capacity under its eccentric share",
        "原柱偏心受压承载力",
        hint=by_code("GB 50003") + _AT_ECCENTRICITY,
    )
)
AXIAL_CAPACITY = CAPACITY.called("Capacity under axial load", "轴心受压承载力")
MASONRY_FORCE = term("masonry_kn", "The column's share of the force", "原柱承受的轴向力", "kN")
MASONRY_MOMENT = term("masonry_knm", "The column's share of the moment", "原柱承受的弯矩", "kN·m", 2)
MASONRY_ARM = term("masonry_eccentricity_mm", "The column's eccentricity", "原柱偏心距", "mm")

SHARING, FRAME, FRAME_ECCENTRIC = (GB_50702.clause(f"7.2.{each}") for each in "123")
CONDITION = one_of(
    "condition",
    "Column's condition",
    "原柱状况",
    ("sound", "Sound", "完好"),
    ("fair", "Mostly sound", "基本完好"),
    ("repaired", "Corroded, and repaired", "有腐蚀，已剔除并修补"),
    ("cracked", "Vertical cracks, or other serious defects", "有竖向裂缝或其他严重缺陷"),
)
DYNAMICS = one_of(
    "dynamics",
    "Kind of load",
    "荷载性质",
    ("static", "Static", "仅承受静力荷载"),
    ("indirect", "Indirectly dynamic", "间接承受动力作用"),
    ("direct", "Dynamic, or vibration", "直接承受动力或振动作用"),
)
STIFFNESS_LEFT = {"sound": "0.9", "fair": "0.8", "repaired": "0.65", "cracked": "0"}
STRENGTH_LEFT = {"static": "0.95", "indirect": "0.90", "direct": "0.85"}
STEEL_ECCENTRIC = optional(
    force(
        "steel_eccentric_kn",
        "Nae",
        "Frame's capacity under its eccentric share",
        "钢构架偏心受压承载力",
        hint=by_code("GB 50017")
        + _AT_ECCENTRICITY
        + Text(", with the steel's strength times k", "，钢材强度乘以折减系数 k"),
    )
)
FRAME_CAPACITY = term("steel_capacity_kn", "The frame's capacity", "钢构架承载力", "kN").by(
    FRAME, "Nau = φa × k × fy × Aa / 10³"
)
FRAME_TOTAL = AXIAL_CAPACITY.by(FRAME, "Nu = Nau + N0")
FORCES = (
    MASONRY_FORCE.by(SHARING, "Nm = N × km × Em × Am / (km × Em × Am + Es × Aa)"),
    term("steel_kn", "The frame's share of the force", "钢构架承受的轴向力", "kN").by(SHARING, "Na = N − Nm"),
)
MOMENTS = (
    MASONRY_MOMENT.by(SHARING, "Mm = M × km × Em × Im / (km × Em × Im + 0.9 × Es × 0.5 × Aa × a²)"),
    term("steel_knm", "The frame's share of the moment", "钢构架承受的弯矩", "kN·m", 2).by(SHARING, "Ma = M − Mm"),
    term("steel_eccentricity_mm", "The frame's eccentricity", "钢构架偏心距", "mm").by(
        FRAME_ECCENTRIC, "ea = 10³ × Ma / Na"
    ),
)
COLUMN_ARM = MASONRY_ARM.by(FRAME_ECCENTRIC, "em = 10³ × Mm / Nm")
MILD_STEEL = said(
    GB_50702.clause("7.3.1"),
    "The frame is of Q235, since a stronger steel is not fully used. fy is at most its 215 MPa †",
    "钢构架应采用 Q235 钢（强度更高的钢材不能充分利用）；fy 不大于其设计值 215 MPa †",
)
EACH_PART = said(
    FRAME,
    "The capacity is the sum, but the load divides by stiffness, so each part must carry its own share",
    "承载力为二者之和，但荷载按刚度分配，原柱和钢构架应各自满足",
)


def _frame(sheet: Sheet) -> None:
    sheet["km"], sheet["k"] = STIFFNESS_LEFT[sheet.params[CONDITION.name]], STRENGTH_LEFT[sheet.params[DYNAMICS.name]]
    sheet.limit(MILD_STEEL.clause, STEEL_STRENGTH, high=215)
    counts = sheet["km"] > 0
    if counts:
        sheet.need(WALL_AXIAL)
    else:
        sheet["N0"] = 0
    sheet.work_out(FRAME_CAPACITY)
    sheet.conclude(FRAME_TOTAL, AXIAL)
    if "N" not in sheet.symbols:
        return
    sheet.work_out(*FORCES)
    sheet.carries(FRAME, FORCES[1].term, FRAME_CAPACITY.term)
    if counts:
        sheet.carries(FRAME, MASONRY_FORCE, WALL_AXIAL)
    sheet.take(EACH_PART)
    if sheet.params[LOADING.name] == "eccentric":
        sheet.work_out(*MOMENTS)
        sheet.carries(FRAME_ECCENTRIC, FORCES[1].term, STEEL_ECCENTRIC)
        if counts:
            sheet.work_out(COLUMN_ARM)
            sheet.carries(FRAME_ECCENTRIC, MASONRY_FORCE, MASONRY_ECCENTRIC)


FRAME_CHECK = calculation(
    "steel-frame",
    Text("A column in a steel frame", "外包型钢加固柱承载力"),
    Text("The load divides by stiffness, and each part carries its share.", "荷载按刚度分配，原柱与钢构架分别验算。"),
    (LOADING, CONDITION, DYNAMICS, MASONRY_AREA, MASONRY_MODULUS, optional(WALL_AXIAL), *_STEEL, AXIAL),
    _frame,
    variants={
        "eccentric": (
            needed(MOMENT),
            given(
                "masonry_inertia_mm4", "Im", "Column's second moment of area", "原柱截面惯性矩", "mm⁴", "1e7", "1e13"
            ),
            ANGLE_SPACING,
            MASONRY_ECCENTRIC,
            STEEL_ECCENTRIC,
        )
    },
    stated=(
        *FORCES,
        *MOMENTS,
        COLUMN_ARM,
        said(
            SHARING,
            "km is {sound} for a sound column, {fair} if mostly sound and {repaired} if repaired."
            " A cracked one counts for nothing",
            "km：完好 {sound}，基本完好 {fair}，修补后 {repaired}；有竖向裂缝时不计原柱作用",
            **STIFFNESS_LEFT,
        ),
        FRAME_CAPACITY,
        said(
            FRAME,
            "k is {static} under static load, {indirect} under indirect and {direct} under direct dynamic load",
            "k：静力荷载 {static}，间接动力作用 {indirect}，直接动力作用 {direct}",
            **STRENGTH_LEFT,
        ),
        FRAME_TOTAL,
        MILD_STEEL,
    ),
    readings=(EACH_PART,),
    not_covered=(
        said(
            FRAME_ECCENTRIC,
            "Each part's eccentric capacity, which is an input; single angles between battens",
            "各部分的偏心受压承载力（作为输入）；缀板间的单肢验算",
        ),
    ),
)

STRUT_SCOPE, STRUT, STRUT_ECCENTRIC, JACKING = (GB_50702.clause(each) for each in ("8.1.2", "8.2.1", "8.2.2", "8.2.3"))
PRESTRESS = given("prestress_mpa", "σp", "Struts' prestress", "撑杆预加应力", "MPa", "1", "500")
COMPOSITE = Answer("composite", Text("The column is composite masonry", "原柱为组合砌体柱"), required=True)
STRUT_CAPACITY = AXIAL_CAPACITY.by(STRUT, "Nu = min(N0 + φa × fy × Aa / 10³, φ0 × (Am × fm + Aa × fy) / 10³)")
BUCKLING = term("buckling_mpa", "Stress that buckles a leg", "压杆肢稳定应力", "MPa", 1).by(STRUT, "σcr = φ1 × fy")
PUSH = term("prestress_kn", "Struts' prestressing force", "撑杆预顶力", "kN").by(JACKING, "P = σp × Aa / 10³")
PULL = term("pull_mm", "Sideways pull to apply", "横向张拉控制量", "mm").by(
    STRUT, "ΔH = 0.5 × L × √(2 × σp / (0.9 × Es)) + δ"
)
RELIEVED = (
    term("strut_kn", "The near strut's force", "受压一侧撑杆的有效承载力", "kN").by(
        STRUT_ECCENTRIC, "N1 = 0.9 × fy × Aa / 2 / 10³"
    ),
    MASONRY_FORCE.by(STRUT_ECCENTRIC, "N01 = N − N1"),
    MASONRY_MOMENT.by(STRUT_ECCENTRIC, "M01 = M − N1 × a / 2 / 10³"),
)
RELIEVED_ARM = MASONRY_ARM.by(STRUT_ECCENTRIC, "e01 = 10³ × M01 / N01")


def _eccentric_struts(sheet: Sheet) -> None:
    answer = sheet.params[COMPOSITE.name]
    sheet.require(STRUT_ECCENTRIC, COMPOSITE.label, answer == "yes", COMPOSITE.show(answer), COMPOSITE.show("yes"))
    sheet.advise(STRUT_ECCENTRIC, PRESTRESS, 50, 80)
    if "N" in sheet.symbols:
        sheet.work_out(*RELIEVED)
        if sheet["N01"] <= 0:
            why = Text("the strut's assumed force is more than the load", "撑杆的有效承载力已不小于轴向压力")
            sheet.give_up(STRUT_ECCENTRIC, MASONRY_FORCE.label, why)
        sheet.work_out(RELIEVED_ARM)
        sheet.carries(STRUT_ECCENTRIC, MASONRY_FORCE, MASONRY_ECCENTRIC)


def _struts(sheet: Sheet) -> None:
    sheet.limit(STRUT_SCOPE, INTENSITY, high=6)
    sheet.conclude(STRUT_CAPACITY, AXIAL)
    sheet.work_out(BUCKLING, PUSH, PULL)
    sheet.limit(
        STRUT, replace(PRESTRESS, label=Text("Prestress against buckling", "预加应力（施工稳定）")), high=sheet["σcr"]
    )
    sheet.limit(JACKING, PUSH.term, high=Fraction("0.9") * sheet["G"])
    if sheet.params[LOADING.name] == "axial":
        sheet.limit(STRUT, PRESTRESS, Fraction("0.4") * sheet["fy"], Fraction("0.7") * sheet["fy"])
    else:
        _eccentric_struts(sheet)


STRUT_CHECK = calculation(
    "prestressed-strut",
    Text("A column between prestressed struts", "预应力撑杆加固柱承载力"),
    Text("Its capacity, the prestress allowed, and how far to pull.", "承载力、预加应力限值及横向张拉量。"),
    (
        LOADING,
        INTENSITY,
        MASONRY_AREA,
        MASONRY_STRENGTH,
        WALL_AXIAL,
        stability("stability", "φ0", "Column's stability factor", "原柱稳定系数", "GB 50003"),
        *_STEEL,
        PRESTRESS,
        stability(
            "leg_stability", "φ1", "A leg's stability factor on half its length", "压杆肢稳定系数（半长）", "GB 50017"
        ),
        given("strut_length_mm", "L", "Struts' length", "撑杆竖向全长", "mm", "500", "20000"),
        given("bedding_mm", "δ", "Bedding at the ends", "端顶板压缩量", "mm", "5", "7", default="6"),
        force("dead_kn", "G", "Least dead load on the column, at any stage", "柱在各阶段所受的最小恒荷载标准值"),
        AXIAL,
    ),
    _struts,
    variants={"eccentric": (COMPOSITE, needed(MOMENT), ANGLE_SPACING, MASONRY_ECCENTRIC)},
    stated=(
        said(STRUT_SCOPE, "For fired brick columns at intensity 6 or less", "仅适用于 6 度及以下地区的烧结普通砖柱"),
        STRUT_CAPACITY,
        BUCKLING,
        said(
            STRUT,
            "σp is at most σcr, and under axial load from 0.4 to 0.7 of fy",
            "σp 不大于 σcr；轴心受压时应为 0.4～0.7 倍 fy",
        ),
        PUSH,
        said(JACKING, "P is at most 90% of the dead load", "预顶力不大于恒荷载标准值的 90%"),
        PULL,
        *RELIEVED,
        RELIEVED_ARM,
        said(
            STRUT_ECCENTRIC,
            "Under eccentric load the column is composite and carries N01 at e01, and σp should be 50–80 MPa",
            "偏心受压时原柱应为组合砌体柱，并应能承受偏心距为 e01 的 N01；σp 宜为 50～80 MPa",
        ),
    ),
    not_covered=(
        said(
            STRUT_SCOPE,
            "The column's condition, the floor above and the temperature; the battens",
            "原柱完好状况、上部结构形式和环境温度；缀板计算",
        ),
    ),
)
