"""A beam's shear capacity with ropes as stirrups: JGJ/T 325 4.3."""

from fractions import Fraction

from qa.checks.book import figures, said
from qa.checks.capacity import rope_inputs as shared
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import term
from qa.checks.capacity.inputs import SHEAR, by_code, force, given, one_of, optional, relabelled
from qa.checks.capacity.sheet import CAPACITY, GAIN, Sheet
from qa.checks.standards import JGJ_325
from qa.checks.text import Text

SECTION, CLAUSE = JGJ_325.clause("4.3.2"), JGJ_325.clause("4.3.3")
LAYOUT_FACTORS = {"closed": {"1.5": "0.60", "3": "0.95"}, "open": {"1.5": "0.50", "3": "0.80"}}
STRENGTH_FACTORS = {"ordinary": "0.4", "frame": "0.25"}

LOADING = one_of(
    "loading", "Loading", "受力条件", ("uniform", "Uniform", "均布荷载"), ("concentrated", "Point loads", "集中荷载")
)
LAYOUT = one_of(
    "layout",
    "Ropes' layout",
    "钢丝绳箍的构造",
    ("closed", "Closed", "封闭形"),
    ("open", "U, L or I", "U 形、L 形或 I 形"),
)
MEMBER = one_of(
    "member",
    "Member",
    "构件类别",
    ("ordinary", "Ordinary", "普通构件"),
    ("frame", "Frame or cantilever", "框架或悬挑构件"),
)
GRADE = given("concrete_grade_mpa", "C", "Concrete's grade", "原构件混凝土强度等级", "MPa", "5", "100", prefix="C")
DEPTH = given("effective_depth_mm", "h0", "Original effective depth", "原构件截面有效高度", "mm", "30", "5000")
WEB = optional(given("web_mm", "hw", "Web's height, if less than h0", "腹板高度（小于 h0 时）", "mm", "30", "5000"))
ROPE_HEIGHT = given("rope_height_mm", "hr", "Ropes' height up the side", "梁侧钢丝绳的竖向高度", "mm", "10", "5000")
SPAN_RATIO = given("shear_span_ratio", "λ", "Shear span ratio", "剪跨比", "", "0.1", "30")

LAYOUT_FACTOR = term("layout_factor", "Factor for the layout", "布置方式影响系数")
STEPS = (
    GAIN.by(CLAUSE, "ΔV = ψ1 × ψ2 × fr × Ar × hr / sr / 10³"),
    term("strength_factor", "Factor for the concrete's grade", "混凝土强度影响系数").by(
        SECTION, "βc = min(1, 1 − 0.2 × (C − 50) / 30)"
    ),
    term("section_kn", "The section's limit", "受剪截面限值", "kN").by(
        SECTION, "Vlim = min(0.25, max(0.2, 0.25 − 0.025 × (hw / b − 4))) × βc × fc × b × h0 / 10³"
    ),
)
STIRRUPS = said(
    JGJ_325.clause("4.5.2"),
    "Ropes are at most 200 mm apart. Unless closed, they rise at least three quarters of the depth",
    "钢丝绳间距不应大于 200 mm；非封闭形式的布置高度不应小于梁高的 3/4",
)
TOTAL = CAPACITY.by(CLAUSE, "Vu = min(V0 + ΔV, Vlim)")


def _work(sheet: Sheet) -> None:
    sheet.symbols.setdefault("hw", sheet["h0"])
    sheet.refuse_unless_under(DEPTH, shared.HEIGHT)
    for length in (WEB, ROPE_HEIGHT):
        sheet.refuse_unless_under(length, shared.HEIGHT, or_equal=True)
    sheet.limit(shared.SOUND_CONCRETE.clause, GRADE, 15)
    shared.hold_concrete(sheet)
    sheet.stay_within(SECTION, GRADE.label, sheet["C"], None, 80, "MPa")
    sheet.limit(STIRRUPS.clause, shared.ROPE_SPACING, high=200)
    if sheet.params[LAYOUT.name] == "open":
        sheet.limit(STIRRUPS.clause, ROPE_HEIGHT, sheet["h"] * 3 / 4)
    shared.design_strength(sheet)
    ratio = min(Fraction(3), max(Fraction("1.5"), sheet.symbols.get("λ", Fraction(3))))
    sheet.look_up(CLAUSE, LAYOUT_FACTOR, "ψ1", LAYOUT_FACTORS[sheet.params[LAYOUT.name]], SPAN_RATIO.label, ratio)
    sheet["ψ2"] = STRENGTH_FACTORS[sheet.params[MEMBER.name]]
    sheet.work_out(*STEPS)
    sheet.conclude(TOTAL, SHEAR)


CHECK = calculation(
    "rope-shear",
    Text("Shear with ropes on a beam", "钢丝绳加固梁受剪承载力"),
    Text("Ropes as stirrups, within the section's own limit.", "钢丝绳作为箍筋，且不超过受剪截面限值。"),
    (
        LOADING,
        LAYOUT,
        MEMBER,
        shared.WIDTH,
        shared.HEIGHT,
        DEPTH,
        WEB,
        GRADE,
        shared.CONCRETE,
        *shared.ROPE,
        relabelled(shared.ROPE_AREA, "Area of all the legs at one section", "同一截面处钢丝绳各肢的总面积"),
        ROPE_HEIGHT,
        shared.ROPE_SPACING,
        force("original_capacity_kn", "V0", "Beam's own capacity", "未加固梁的受剪承载力", hint=by_code("GB 50010")),
        SHEAR,
    ),
    _work,
    variants={"concentrated": (SPAN_RATIO,)},
    stated=(
        shared.SOUND_CONCRETE,
        shared.C15,
        shared.LOWER,
        shared.DESIGN,
        said(
            CLAUSE,
            "ψ1 is interpolated by λ, and a uniform load counts as λ = 3. ψ2 is {ordinary}, or {frame} in a frame or"
            " a cantilever",
            "ψ1 按 λ 内插，均布荷载同 λ = 3；ψ2 对普通构件取 {ordinary}，框架或悬挑构件取 {frame}",
            **STRENGTH_FACTORS,
        ),
        *STEPS,
        TOTAL,
        STIRRUPS,
    ),
    tables=(
        figures(
            Text("Table 4.3.3: ψ1", "表 4.3.3 布置方式影响系数 ψ1"),
            (LAYOUT.label, "λ ≤ 1.5", "λ ≥ 3"),
            ((LAYOUT.show(name), *row.values()) for name, row in LAYOUT_FACTORS.items()),
        ),
    ),
)
