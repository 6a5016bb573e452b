"""A concrete column wound with rope, in compression or against earthquakes: JGJ/T 325 4.4."""

from fractions import Fraction

from qa.checks.book import said
from qa.checks.capacity import rope_inputs as shared
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import term
from qa.checks.capacity.inputs import AXIAL, STEEL_AREA, STEEL_STRENGTH, by_code, given, one_of, optional, relabelled
from qa.checks.capacity.rope_inputs import CONCRETE, CONCRETE_STANDARD
from qa.checks.capacity.sheet import CAPACITY, Sheet
from qa.checks.result import Verdict
from qa.checks.standards import GB_50010, JGJ_325
from qa.checks.text import Text

ASPECT, CONFINING, CLAUSE, STOCKY, HOOPS = (JGJ_325.clause(f"4.4.{each}") for each in "34567")
MOST_GAIN_PCT = 50

PURPOSE = one_of(
    "purpose", "Purpose", "加固目的", ("compression", "Compression", "受压加固"), ("seismic", "Seismic", "抗震加固")
)
SHAPE = one_of("shape", "Section", "截面形状", ("circular", "Circular", "圆形"), ("rectangular", "Rectangular", "矩形"))
SHORT = relabelled(shared.WIDTH, "Diameter, or the short side", "直径或短边尺寸")
LONG = optional(relabelled(shared.HEIGHT, "Long side", "长边尺寸"))
HOOP_DEMAND = optional(
    given(
        "hoop_characteristic",
        "λv",
        "Least hoop characteristic",
        "最小配箍特征值",
        "",
        "0.03",
        "0.3",
        hint=by_code("GB 50010"),
    )
)

_AREA, _PERIMETER = (
    term("area_mm2", "Section's area", "截面面积", "mm²", 0),
    term("perimeter_mm", "Perimeter", "截面周长", "mm"),
)
SECTIONS = {
    "circular": (_AREA.by(CLAUSE, "A = π × b² / 4"), _PERIMETER.by(HOOPS, "u = π × b")),
    "rectangular": (_AREA.by(CLAUSE, "A = b × h"), _PERIMETER.by(HOOPS, "u = 2 × (b + h)")),
}
SIDES = term("aspect", "Long side over short", "截面长短边之比", "", 2).by(ASPECT, "r = h / b")
ASPECT_FACTOR = term("aspect_factor", "Factor for the sides' ratio", "长宽比影响系数").by(CONFINING, "kr = (b / h)^1.4")
SLENDERNESS = term("slenderness", "Slenderness", "长细比", "", 2).by(STOCKY, "λ = l0 / b")
CONFINED = (
    term("confinement_mpa", "Confining pressure", "侧向约束力", "MPa").by(CONFINING, "fl = 2 × fr × Ar / (h × sr)"),
    term("confined_mpa", "Confined strength", "约束后的轴心抗压强度设计值", "MPa").by(
        CONFINING, "fcc = fc + 4 × ks × kr × fl / fck"
    ),
    term("confined_as_ratio_mpa", "The same read as a ratio, not used", "按比值理解的强度（不采用）", "MPa").by(
        CONFINING, "f′cc = fc × (1 + 4 × ks × kr × fl / fck)"
    ),
)
ORIGINAL = term("original_kn", "Capacity without the ropes", "加固前受压承载力", "kN").by(
    CLAUSE, "N0 = 0.9 × (fc × Ac + fy × As) / 10³"
)
TOTAL = CAPACITY.by(CLAUSE, "Nu = 0.9 × (fcc × Ac + fy × As) / 10³")
HOOP_RATIO = term("hoop_pct", "Equivalent hoop ratio", "总折算体积配箍率", "%", 3).by(
    HOOPS, "ρv = ρsv + 100 × ks × kr × Ar × u / (sr × A) × 0.4 × fr / fyv"
)
HOOPS_NEEDED = term("required_hoop_pct", "Hoop ratio needed", "所需体积配箍率", "%", 3).by(
    HOOPS, "ρmin = 100 × λv × fc / fyv"
)
CODE_HOOPS = term("code_hoop_pct", "Hoop ratio that GB 50010 needs", "GB 50010 要求的体积配箍率", "%", 3).by(
    GB_50010.clause("11.4.17"), "ρc = max(0.4, 100 × λv × max(fc, 16.7) / fyv)"
)
WEAK_CONCRETE = said(
    CODE_HOOPS.clause,
    "4.4.7 also demands this code's ratio, which takes fc as at least C35's and is never under 0.4%."
    " Meeting ρmin but not ρc is incomplete",
    "第 4.4.7 条同时要求符合该规范：fc 不低于 C35 的取值，且配箍率不小于 0.4%；满足 ρmin 而不满足 ρc 时无法判定",
)
WINDING = said(JGJ_325.clause("4.5.3"), "The turns are at most 30 mm apart", "缠绕间距不应大于 30 mm")
MISPRINTS = (
    said(
        CONFINING,
        "Formula 4.4.4-1 adds a pure ratio to a stress. It is used as printed, which is the safer, and the likely"
        " meaning is shown beside it",
        "式 4.4.4-1 将无量纲比值与应力相加；按偏安全的原式计算，并列出按比值理解的结果",
    ),
    said(CONFINING, "In formula 4.4.4-2, D with a subscript is read as D × sr", "式 4.4.4-2 的分母按 D × sr 理解"),
)


def _compression(sheet: Sheet, is_round: bool) -> None:
    sheet.refuse_unless_under(CONCRETE, CONCRETE_STANDARD)
    if 4 * sheet["As"] > sheet["A"]:
        raise STEEL_AREA.refuse(Text("this is over a quarter of the section", "钢筋面积超过截面面积的 1/4"))
    sheet.work_out(SLENDERNESS)
    sheet.limit(STOCKY, SLENDERNESS.term, high=7 if is_round else 8)
    sheet["Ac"] = sheet["A"] - (sheet["As"] if sheet["As"] > Fraction("0.03") * sheet["A"] else 0)
    sheet.work_out(*CONFINED, ORIGINAL)
    sheet.conclude(TOTAL, AXIAL)
    shared.advise_gain(sheet, CLAUSE, sheet["N0"], sheet["Nu"], MOST_GAIN_PCT)
    sheet.take(*MISPRINTS)


def _seismic(sheet: Sheet) -> None:
    sheet.work_out(HOOP_RATIO)
    if "λv" in sheet.symbols:
        sheet.work_out(HOOPS_NEEDED)
        sheet.carries(HOOPS, HOOPS_NEEDED.term, HOOP_RATIO.term)
        if CODE_HOOPS.evaluate(sheet.symbols) > sheet["ρmin"]:
            sheet.work_out(CODE_HOOPS)
            sheet.carries(CODE_HOOPS.clause, CODE_HOOPS.term, HOOP_RATIO.term, Verdict.INCOMPLETE)
    else:
        sheet.lacks(HOOPS, HOOP_DEMAND.label)


def _work(sheet: Sheet) -> None:
    if is_round := sheet.params[SHAPE.name] == "circular":
        if sheet.symbols.setdefault("h", sheet["b"]) != sheet["b"]:
            raise LONG.refuse(Text("a circular section has only a diameter", "圆形截面只需填写直径"))
        sheet["ks"] = sheet["kr"] = 1
    else:
        sheet.need(LONG)
        sheet.refuse_unless_under(SHORT, LONG, or_equal=True)
        sheet["ks"] = "0.5"
        sheet.work_out(SIDES, ASPECT_FACTOR)
        sheet.advise(ASPECT, SIDES.term, high=Fraction("1.5"))
    sheet.work_out(*SECTIONS[sheet.params[SHAPE.name]])
    sheet.limit(WINDING.clause, shared.ROPE_SPACING, high=30)
    shared.design_strength(sheet)
    if sheet.params[PURPOSE.name] == "compression":
        _compression(sheet, is_round)
    else:
        _seismic(sheet)


CHECK = calculation(
    "rope-column",
    Text("A column wound with rope", "钢丝绳缠绕加固柱"),
    Text("Its capacity in compression, or its hoops against earthquakes.", "受压承载力，或抗震所需的体积配箍率。"),
    (
        PURPOSE,
        SHAPE,
        SHORT,
        LONG,
        CONCRETE,
        *shared.ROPE,
        given("rope_area_mm2", "Ar", "Area of one rope", "单根钢丝绳截面面积", "mm²", "1", "60"),
        shared.ROPE_SPACING,
    ),
    _work,
    variants={
        "compression": (
            CONCRETE_STANDARD,
            given("effective_length_mm", "l0", "Effective length", "柱的计算长度", "mm", "300", "30000"),
            STEEL_AREA,
            STEEL_STRENGTH,
            AXIAL,
        ),
        "seismic": (
            given("old_hoop_pct", "ρsv", "Old hoops' ratio by volume", "原有体积配箍率", "%", "0", "4"),
            given("hoop_mpa", "fyv", "Old hoops' design strength", "原箍筋抗拉强度设计值", "MPa", "100", "600"),
            HOOP_DEMAND,
        ),
    },
    stated=(
        shared.LOWER,
        shared.DESIGN,
        said(
            CONFINING,
            "A circle has ks = kr = 1, and h is its diameter. A rectangle has ks = 0.5",
            "圆形截面 ks = kr = 1，h 取直径；矩形截面 ks = 0.5",
        ),
        ASPECT_FACTOR,
        said(ASPECT, "The long side should be at most 1.5 times the short", "长短边之比不宜大于 1.5"),
        *CONFINED,
        TOTAL,
        said(
            CLAUSE,
            "Ac is the section's area, less the steel's where that is over 3%. The gain should be at most {most}%",
            "Ac 为截面面积，配筋率大于 3% 时扣除钢筋面积；提高幅度不宜超过 {most}%",
            most=MOST_GAIN_PCT,
        ),
        said(STOCKY, "l0 / b is at most 7 for a circle, and 8 for a rectangle", "l0 / b：圆形不大于 7，矩形不大于 8"),
        HOOP_RATIO,
        HOOPS_NEEDED,
        CODE_HOOPS,
        WEAK_CONCRETE,
        WINDING,
    ),
    readings=MISPRINTS,
    not_covered=(
        said(
            HOOPS,
            "GB 50010's higher floors in seismic classes 1 and 2; the length that is wound; 15 mm between turns in an"
            " important member",
            "GB 50010 对一、二级抗震等级的配箍率下限；加密区的长度；重要构件 15 mm 的缠绕间距",
        ),
    ),
)
