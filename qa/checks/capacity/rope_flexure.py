"""The moment that a beam or slab carries with prestressed ropes: JGJ/T 325 4.2.1 to 4.2.5."""

from fractions import Fraction

from qa.checks.book import said
from qa.checks.capacity import rope_inputs as shared
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import Formula, term
from qa.checks.capacity.inputs import (
    COMPRESSION_STEEL,
    IMPORTANT,
    MOMENT,
    STEEL_AREA,
    STEEL_OFFSET,
    STEEL_STRENGTH,
    folded,
    given,
    optional,
)
from qa.checks.capacity.rope_inputs import HEIGHT, ROPE_OFFSET, TENDON_AREA, TENDON_OFFSET
from qa.checks.capacity.sheet import BLOCK, EFFECTIVE_DEPTH, MOMENT_CAPACITY, Sheet
from qa.checks.standards import GB_50010, JGJ_325
from qa.checks.text import Text

GENERAL, SIDE_ROPES, DUCTILITY, CLAUSE = (JGJ_325.clause(f"4.2.{each}") for each in "1245")
SHALLOW = GB_50010.clause("6.2.14")
MOST_GAIN_PCT = 60
TENDONS = (
    TENDON_AREA,
    given("tendon_mpa", "fpy", "Old tendons' design strength", "原预应力筋抗拉强度设计值", "MPa", "200", "1500"),
    TENDON_OFFSET,
)
COMPRESSION_STRENGTH = given(
    "compression_steel_mpa",
    "f′y",
    "Compression steel's strength, if it differs",
    "受压钢筋强度设计值（不同时）",
    "MPa",
    "100",
    "450",
)

RESULTANT = (
    term("tension_kn", "Tension", "受拉区合力", "kN").by(CLAUSE, "T = (fy × As + fpy × Ap + fr × Ar) / 10³"),
    EFFECTIVE_DEPTH.by(CLAUSE, "h0 = h − (fy × As × as + fpy × Ap × ap + fr × Ar × ar) / (10³ × T)"),
)
_STEEL_MOMENT = "f′y × A′s × (h0 − a′s)"
IN_FLANGE = (
    BLOCK.by(CLAUSE, "x = (10³ × T − f′y × A′s) / (α1 × fc × b′f)"),
    MOMENT_CAPACITY.by(CLAUSE, f"Mu = (α1 × fc × b′f × x × (h0 − x / 2) + {_STEEL_MOMENT}) / 10⁶"),
)
IN_WEB = (
    BLOCK.called("Depth in compression, into the web", "受压区高度（进入腹板）").by(
        CLAUSE, "x = (10³ × T − f′y × A′s − α1 × fc × (b′f − b) × h′f) / (α1 × fc × b)"
    ),
    MOMENT_CAPACITY.by(
        CLAUSE, f"Mu = (α1 × fc × (b × x × (h0 − x / 2) + (b′f − b) × h′f × (h0 − h′f / 2)) + {_STEEL_MOMENT}) / 10⁶"
    ),
)
ABOUT_STEEL = MOMENT_CAPACITY.called("Moment capacity where x < 2 × a′s", "受弯承载力（x < 2a′s）").by(
    SHALLOW, "Mu = T × (h0 − a′s) / 10³"
)
RELATIVE = term("block_ratio", "Relative depth in compression", "相对受压区高度").by(DUCTILITY, "ξ = x / h0")
ORIGINAL = term("original_knm", "Capacity without the ropes", "加固前受弯承载力", "kN·m", 2)
BLOCK_FACTOR = given(
    "block_factor", "α1", "Stress block's factor", "等效矩形应力图形系数", "", "0.94", "1", default="1"
)
STRONG_CONCRETE = said(
    GB_50010.clause("6.2.6"),
    "Above C50, whose fc is 23.1 MPa, α1 is under 1. Leaving it at 1 is a warning",
    "混凝土高于 C50（fc = 23.1 MPa）时 α1 小于 1；仍取 1 时给出提示",
)
MISPRINT = said(
    CLAUSE,
    "Formula 4.2.5-4 lacks α1, x and h′f, and so is no moment. It is restored from the equilibrium of 4.2.5-3",
    "式 4.2.5-4 缺少 α1、x 和 h′f，量纲不是弯矩；按式 4.2.5-3 的平衡条件补全",
)


def _solve(sheet: Sheet, has_flange: bool) -> Formula:
    """Finds the depth in compression, and gives the formula for the capacity that goes with it."""
    sheet.work_out(*RESULTANT)
    in_web = has_flange and IN_FLANGE[0].evaluate(sheet.symbols) > sheet["h′f"]
    block, capacity = IN_WEB if in_web else IN_FLANGE
    sheet.work_out(block)
    if in_web:
        sheet.take(MISPRINT)
    # Compression steel this near the axis does not yield.
    return ABOUT_STEEL if sheet["x"] < 2 * sheet["a′s"] else capacity


def _original_knm(sheet: Sheet, has_flange: bool) -> Fraction:
    if not (sheet["As"] or sheet["Ap"]):
        return Fraction(0)
    before = Sheet((), sheet.params)
    before.symbols = sheet.symbols | {"Ar": Fraction(0)}
    return before.work_out(_solve(before, has_flange))


def _work(sheet: Sheet) -> None:
    has_flange = shared.take_flange(sheet)
    sheet.has_or_zero(*COMPRESSION_STEEL)
    sheet.has_or_zero(*TENDONS)
    sheet.symbols.setdefault("f′y", sheet["fy"])
    for offset in (STEEL_OFFSET, TENDON_OFFSET, ROPE_OFFSET, COMPRESSION_STEEL[1]):
        sheet.refuse_unless_under(offset, HEIGHT)
    shared.hold_concrete(sheet)
    if sheet["fc"] > Fraction("23.1") and sheet["α1"] == 1:
        sheet.warn(
            STRONG_CONCRETE.clause, BLOCK_FACTOR.label, Text("1, in concrete above C50", "1，而混凝土高于 C50"), "< 1"
        )
    if sheet["ar"]:
        sheet.limit(SIDE_ROPES, ROPE_OFFSET, high=sheet["h"] / 4)
    shared.design_strength(sheet)
    sheet.conclude(_solve(sheet, has_flange), MOMENT)
    sheet.work_out(RELATIVE)
    sheet.limit(
        DUCTILITY, RELATIVE.term, high=Fraction("0.90" if sheet.params[IMPORTANT.name] else "0.95") * sheet["ξb"]
    )
    sheet.put(GENERAL, ORIGINAL, "M0", _original_knm(sheet, has_flange))
    shared.advise_gain(sheet, GENERAL, sheet["M0"], sheet["Mu"], MOST_GAIN_PCT)


CHECK = calculation(
    "rope-flexure",
    Text("Bending with prestressed ropes", "预应力钢丝绳加固受弯承载力"),
    Text("A rectangular, T or I section, which must stay ductile.", "矩形、T 形或 I 形截面；加固后不得超筋。"),
    (
        shared.WIDTH,
        HEIGHT,
        shared.CONCRETE,
        STEEL_STRENGTH,
        STEEL_AREA,
        STEEL_OFFSET,
        *shared.ROPE,
        shared.ROPE_AREA,
        ROPE_OFFSET,
        given(
            "balanced_ratio", "ξb", "Original section's balanced ratio", "加固前相对界限受压区高度", "", "0.2", "0.65"
        ),
        IMPORTANT,
        MOMENT,
        *map(optional, shared.FLANGE),
        *folded(
            BLOCK_FACTOR,
            *COMPRESSION_STEEL,
            COMPRESSION_STRENGTH,
            *TENDONS,
        ),
    ),
    _work,
    stricter_boxes=((DUCTILITY, IMPORTANT),),
    stated=(
        shared.SOUND_CONCRETE,
        shared.C15,
        STRONG_CONCRETE,
        shared.LOWER,
        shared.DESIGN,
        *RESULTANT,
        *IN_FLANGE,
        *IN_WEB,
        ABOUT_STEEL,
        RELATIVE,
        said(
            DUCTILITY,
            "ξ is at most 0.95 × ξb, or 0.90 × ξb in an important member",
            "ξ 不大于 0.95 ξb；重要构件不大于 0.90 ξb",
        ),
        said(
            SIDE_ROPES, "Ropes on the sides lie within a quarter of the depth", "梁侧钢丝绳的布置高度不超过梁高的 1/4"
        ),
        said(GENERAL, "The gain should be at most {most}%", "提高幅度不宜超过 {most}%", most=MOST_GAIN_PCT),
    ),
    readings=(MISPRINT,),
    not_covered=(
        said(
            GENERAL,
            "That shear does not fail first: rope-shear gives that capacity",
            "受剪破坏不得先于受弯破坏，应另行验算",
        ),
        said(
            SIDE_ROPES,
            "The highest rope: only the ropes' centre is held to the quarter",
            "最上一根钢丝绳的位置：仅核对合力点",
        ),
    ),
)
