"""Brick piers made composite, by pilasters or by layers: JGJ 116 7.3.2 and 9.3.1."""

from fractions import Fraction

from qa.checks.book import figures, said
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import term
from qa.checks.capacity.inputs import (
    INTENSITY,
    LAYER,
    MASONRY_MODULUS,
    SHEAR,
    STEEL_MODULUS,
    STEEL_OFFSET,
    WALL,
    WIDTH,
    Quantity,
    force,
    given,
    grade,
    one_of,
    optional,
)
from qa.checks.capacity.materials import instead_of_grade
from qa.checks.capacity.sheet import CAPACITY, Sheet
from qa.checks.fields import Flag
from qa.checks.standards import JGJ_116
from qa.checks.text import Text

PILASTER, COMPOSITE = JGJ_116.clause("7.3.2.3"), JGJ_116.clause("9.3.1.2")
PIER_CAPACITY = optional(
    force(
        "column_capacity_kn",
        "Vc",
        "Shear that the composite pier can take",
        "组合砖柱能承担的地震剪力",
        hint=Text("With the new materials' strengths times 0.85", "新增材料的强度乘以 0.85 后算得"),
    )
)
BY_OTHERS = Text(
    "The composite pier's capacity, which is an input from the seismic code with the new strengths times 0.85",
    "组合砖柱的抗震承载力：新增材料强度乘以 0.85 后按抗震设计规范计算，作为输入",
)


def _take_capacity(sheet: Sheet) -> None:
    if "Vc" in sheet.symbols:
        sheet.value(CAPACITY.name, CAPACITY.label, sheet["Vc"], CAPACITY.unit, CAPACITY.decimals)


def _stiffness(name: str, symbol: str, en: str, zh: str, low: str = "0.001") -> Quantity:
    return given(name, symbol, en, zh, "kN/mm", low, "1000000")


WALL_SPACING = one_of(
    "wall_spacing",
    "Cross walls' spacing",
    "横墙间距",
    ("within", "Meets the appraisal standard", "符合鉴定要求"),
    ("beyond", "Exceeds its limit", "超过规定值"),
)
STOREY_SHEAR = optional(force("storey_shear_kn", "Vi", "Storey's seismic shear", "楼层地震剪力设计值"))
ONE_PIER = _stiffness("column_stiffness_kn_mm", "K", "This pier's stiffness", "该柱的侧移刚度")
ALL_PIERS = _stiffness("columns_stiffness_kn_mm", "ΣK", "Stiffness of all the storey's piers", "该层各柱侧移刚度之和")
SHARE = term("demand_kn", "The pier's seismic shear", "组合砖柱承担的地震剪力", "kN")
SHARES = {
    "within": (SHARE.by(PILASTER, "V = Vi × K / (ΣK + 0.4 × Kc + 0.3 × Kb)"),),
    "beyond": (
        term("floor_factor", "Factor for the floor's deformation", "楼盖变形增大系数").by(
            PILASTER, "η = max(1, 1.6 × L / (L + B))"
        ),
        SHARE.called("The pier's shear, walls far apart", "组合砖柱承担的地震剪力（横墙间距超限）").by(
            PILASTER, "V = η × K / ΣK × max(0, Vi − Ve)"
        ),
    ),
}


def _pilaster(sheet: Sheet) -> None:
    sheet.refuse_unless_under(ONE_PIER, ALL_PIERS, or_equal=True)
    _take_capacity(sheet)
    if "Vi" in sheet.symbols:
        sheet.work_out(*SHARES[sheet.params[WALL_SPACING.name]])
        sheet.carries(PILASTER, SHARE, PIER_CAPACITY)
    else:
        sheet.lacks(PILASTER, STOREY_SHEAR.label)


PILASTER_CHECK = calculation(
    "pilaster-shear",
    Text("Seismic shear on a pier with pilasters", "壁柱加固砖柱的地震剪力"),
    Text("Its share of the storey's shear, in an inner-frame building.", "内框架房屋中组合砖柱分担的楼层地震剪力。"),
    (WALL_SPACING, STOREY_SHEAR, ONE_PIER, ALL_PIERS, PIER_CAPACITY),
    _pilaster,
    variants={
        "within": (
            _stiffness("concrete_walls_kn_mm", "Kc", "Concrete walls' stiffness", "混凝土抗震墙侧移刚度之和", "0"),
            _stiffness("brick_walls_kn_mm", "Kb", "Brick walls' stiffness", "砖抗震墙侧移刚度之和", "0"),
        ),
        "beyond": (
            force(
                "walls_capacity_kn",
                "Ve",
                "All the walls' shear capacity",
                "该层抗震墙现有受剪承载力之和",
                zero_allowed=True,
            ),
            given("wall_spacing_m", "L", "Between the cross walls", "抗震横墙间距", "m", "1", "200"),
            given("building_width_m", "B", "Building's width", "房屋宽度", "m", "1", "200"),
        ),
    },
    stated=(*SHARES["within"], *SHARES["beyond"]),
    not_covered=(said(PILASTER, BY_OTHERS.en, BY_OTHERS.zh),),
)

MORTAR_MODULI_MPA = {"M7.5": 7400, "M10": 9300, "M15": 12000}
# With a flange under five times the web's width, and from five times.
PERIOD_FACTORS = {"concrete": ("0.9", "0.8"), "timber": ("0.9", "0.8"), "light-steel": ("1.0", "0.9")}
EXEMPT_BAR_MM = {7: 8, 8: 10}
MORTAR = grade("mortar_grade", "Layer's mortar grade", "面层砂浆强度等级", "M", ("7.5", 10, 15))
MODULUS = instead_of_grade(given("layer_modulus_mpa", "Ec", "Layer's modulus", "面层弹性模量", "MPa", "1000", "45000"))
TRUSS = one_of(
    "truss",
    "Roof truss",
    "屋架类型",
    ("concrete", "Concrete or composite", "钢筋混凝土或组合屋架"),
    ("timber", "Timber", "木屋架"),
    ("light-steel", "Steel and timber, or light steel", "钢木或轻钢屋架"),
)
WIDE_FLANGE = Flag(
    "wide_flange", Text("The flange is 5 times the web's width or more", "翼缘宽度不小于腹板宽度的 5 倍")
)
LIGHT_ROOF = Flag("light_roof", Text("Light roof", "轻屋盖"))
PERIOD = term("period_factor", "Factor on the period", "基本周期折减系数", "", 1)
SECTION = (
    term("steel_area_mm2", "Steel on one face", "每侧纵向钢筋面积", "mm²").by(COMPOSITE, "As = n × π × d² / 4"),
    term("steel_pct", "Steel ratio of one face", "每侧配筋率", "%", 3).by(
        COMPOSITE, "ρ = 100 × As / (b × (tm + 2 × t))"
    ),
    term("stiffness_knm2", "Bending stiffness", "截面弯曲刚度", "kN·m²", 0).by(
        COMPOSITE,
        "EI = (Em × b × tm³ / 12 + Ec × b × ((tm + 2 × t)³ − tm³) / 12 + Es × 2 × As × (tm / 2 + t − as)²)"
        " / (10³ × 10⁶)",
    ),
    term("flexibility_mm_kn", "Sway at the top under unit force", "单位水平力下的柱顶位移", "mm/kN", 4).by(
        COMPOSITE, "u = H0³ / (3 × EI × 10⁶)"
    ),
)
EXEMPT = said(
    COMPOSITE,
    "Under a light roof, with 3 bars a face of 8 mm at intensity 7 or 10 mm at 8, and 0.1% of steel, the standard"
    " waives the check of capacity. It is still no pass without a demand",
    "轻屋盖房屋，7、8 度每侧分别不少于 3φ8、3φ10 且配筋率不小于 0.1% 时，标准允许不作承载力验算；"
    "未给出剪力时仍不判为合格",
)
TIMBER = said(
    COMPOSITE,
    "Table 9.3.1-2 can be read with timber trusses in either row. They take the shorter period, the safer",
    "表 9.3.1-2 中木屋架所属的行不明确；按周期较短（偏安全）的一行取用",
)


def _composite(sheet: Sheet) -> None:
    if tabled_mpa := MORTAR_MODULI_MPA.get(sheet.params[MORTAR.name]):
        sheet.put(COMPOSITE, MODULUS.as_step, "Ec", min(tabled_mpa, sheet.symbols.get("Ec", tabled_mpa)))
    else:
        sheet.need(MODULUS)
    sheet.refuse_unless_under(STEEL_OFFSET, LAYER)
    sheet.work_out(*SECTION)
    sheet.put(COMPOSITE, PERIOD, "ψT", PERIOD_FACTORS[sheet.params[TRUSS.name]][sheet.params[WIDE_FLANGE.name]])
    if sheet.params[TRUSS.name] == "timber":
        sheet.take(TIMBER)
    least_mm = EXEMPT_BAR_MM.get(sheet.params[INTENSITY.name])
    has_steel = least_mm is not None and sheet["n"] >= 3 and sheet["d"] >= least_mm and sheet["ρ"] >= Fraction("0.1")
    if has_steel and sheet.params[LIGHT_ROOF.name]:
        sheet.take(EXEMPT)
    _take_capacity(sheet)
    sheet.carries(COMPOSITE, SHEAR, PIER_CAPACITY)


COMPOSITE_CHECK = calculation(
    "composite-column",
    Text("A brick pier with layers, in a hall", "面层加固组合砖柱抗震验算"),
    Text(
        "Its sway and the frame's period, and its shear against its capacity.", "柱顶位移、周期折减系数及抗震承载力。"
    ),
    (
        INTENSITY,
        given("effective_length_mm", "H0", "Effective height", "组合砖柱计算高度", "mm", "1000", "30000"),
        WIDTH,
        WALL,
        MASONRY_MODULUS,
        LAYER,
        MORTAR,
        MODULUS,
        given("bar_count", "n", "Bars on each face", "每侧纵向钢筋根数", "", "1", "50", whole=True),
        given("bar_mm", "d", "Their diameter", "纵向钢筋直径", "mm", "4", "40"),
        STEEL_OFFSET,
        STEEL_MODULUS,
        TRUSS,
        WIDE_FLANGE,
        LIGHT_ROOF,
        PIER_CAPACITY,
        SHEAR,
    ),
    _composite,
    stated=(*SECTION, EXEMPT),
    tables=(
        figures(
            Text("Table 9.3.1-1 (MPa)", "表 9.3.1-1（MPa）"),
            ("", *MORTAR_MODULI_MPA),
            [("Ec", *MORTAR_MODULI_MPA.values())],
        ),
        figures(
            Text("Table 9.3.1-2: the factor on the period", "表 9.3.1-2 基本周期折减系数"),
            (TRUSS.label, Text("Flange under 5 webs", "翼缘小于 5 倍腹板宽"), Text("Wider", "不小于 5 倍")),
            ((TRUSS.show(name), *row) for name, row in PERIOD_FACTORS.items()),
        ),
    ),
    readings=(TIMBER,),
    not_covered=(said(COMPOSITE, BY_OTHERS.en, BY_OTHERS.zh),),
)
