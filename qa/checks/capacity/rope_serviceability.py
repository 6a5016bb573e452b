"""Cracking and deflection of a beam with prestressed ropes: JGJ/T 325 4.2.6, 4.2.7 and 4.2.9 to 4.2.11."""

from dataclasses import replace
from fractions import Fraction

from qa.checks.book import said
from qa.checks.capacity import rope_inputs as shared
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import term
from qa.checks.capacity.inputs import (
    STEEL_AREA,
    STEEL_MODULUS,
    STEEL_OFFSET,
    by_code,
    folded,
    force,
    given,
    moment,
    one_of,
    optional,
)
from qa.checks.capacity.rope_inputs import HEIGHT, ROPE_OFFSET, TENDON_AREA, TENDON_OFFSET
from qa.checks.capacity.sheet import EFFECTIVE_DEPTH, Sheet
from qa.checks.standards import GB_50010, JGJ_325
from qa.checks.text import Text

CRACKING, SAGGING, STRESSES, FORCES, TENSIONING = (JGJ_325.clause(f"4.2.{each}") for each in (6, 7, 9, 10, 11))
_BY_CODE = by_code("GB 50010")

CRACK_CLASS = one_of(
    "crack_class",
    "Class of crack control",
    "裂缝控制等级",
    ("1", "Class 1: no tension", "一级"),
    ("2", "Class 2: no cracks", "二级"),
    ("3", "Class 3: narrow cracks", "三级"),
)
SERVICE = optional(moment("service_knm", "Mk", "Moment of the standard combination", "标准组合弯矩"))
LASTING = moment("lasting_knm", "Mq", "Moment of the quasi-permanent combination", "准永久组合弯矩")
CENTROID = given("centroid_mm", "y0", "Centroid to the tension face", "换算截面重心至受拉边缘距离", "mm", "10", "5000")
INERTIA = given("inertia_mm4", "I0", "Its second moment of area", "原构件换算截面惯性矩", "mm⁴", "1e6", "1e14")
TENSILE = given(
    "concrete_tensile_mpa", "ftk", "Concrete's standard tensile strength", "混凝土抗拉强度标准值", "MPa", "0.5", "3.2"
)
EFFECTIVE = given("effective_stress_mpa", "σpe", "Ropes' effective prestress", "钢丝绳有效预应力", "MPa", "1", "1150")
CREEP = given(
    "creep_factor", "θ", "Long-term factor", "长期作用挠度增大系数", "", "1.6", "2.4", default="2", hint=_BY_CODE
)
SAG_LIMIT = optional(given("deflection_limit_mm", "flim", "Deflection allowed", "挠度限值", "mm", "0.5", "500"))
CRACK_LIMIT = optional(given("crack_limit_mm", "wlim", "Crack width allowed", "最大裂缝宽度限值", "mm", "0.05", "0.5"))
AT_TENSIONING = moment("tensioning_knm", "Mt", "Moment while tensioning", "张拉时自重及施工荷载的弯矩")
TENDONS = (
    TENDON_AREA,
    force("tendon_kn", "Np", "Old tendons' force, less the loss to the ropes", "原预应力筋预加力（扣除弹性压缩损失）"),
    TENDON_OFFSET,
)
TENDON_SIZES = (
    given("tendon_count", "np", "Old tendons or bundles", "原预应力筋根（束）数", "", "1", "200", whole=True),
    given(
        "tendon_mm",
        "dp",
        "Their diameter; for a bundle, √n times a strand's",
        "其直径（成束时取 √n 倍单根直径）",
        "mm",
        "3",
        "100",
    ),
)
TENSION_FLANGE = (
    given("tension_flange_width_mm", "bf", "Tension flange's width", "受拉翼缘宽度", "mm", "50", "20000"),
    given("tension_flange_thickness_mm", "hf", "Tension flange's thickness", "受拉翼缘高度", "mm", "20", "1000"),
)
CRACKED = (
    STEEL_AREA,
    STEEL_OFFSET,
    replace(STEEL_MODULUS, default="200000"),
    given("bar_count", "n", "Tension bars", "受拉钢筋根数", "", "0", "500", whole=True),
    given("bar_mm", "d", "Their diameter", "受拉钢筋直径", "mm", "4", "50"),
    given("bar_bond", "ν", "Their bond factor", "钢筋相对粘结特性系数", "", "0.3", "1", hint=_BY_CODE),
    given("cover_mm", "c", "Cover to the outermost bars", "最外层受拉钢筋保护层厚度", "mm", "0", "200"),
    given("rope_count", "nr", "Ropes", "钢丝绳根数", "", "1", "2000", whole=True),
    given("diameter_mm", "dr", "Ropes' diameter", "钢丝绳公称直径", "mm", "3", "7"),
    shared.STEEL,
    CRACK_LIMIT,
    *map(optional, shared.FLANGE),
    *folded(*TENSION_FLANGE, *TENDON_SIZES),
)

PRESTRESS = (
    term("prestress_kn", "Prestressing force", "总预加力", "kN").by(FORCES, "N = σpe × Ar / 10³ + Np"),
    term("eccentricity_mm", "Its eccentricity", "预加力偏心距", "mm").by(
        FORCES, "ep0 = y0 − (σpe × Ar / 10³ × ar + Np × ap) / N"
    ),
    term("precompression_mpa", "Precompression at the tension face", "受拉边缘预压应力", "MPa").by(
        STRESSES, "σpc = 10³ × N × (1 / A0 + ep0 × y0 / I0)"
    ),
)
EDGE_STRESS = term("edge_mpa", "Load's stress at the tension face", "荷载产生的受拉边缘应力", "MPa").by(
    STRESSES, "σck = 10⁶ × Mk × y0 / I0"
)
UNCRACKED_LIMIT = term("edge_limit_mpa", "Stress allowed in class 2", "二级裂缝控制的应力限值", "MPa").by(
    CRACKING, "σlim = σpc + ftk"
)
STEEL_SECTION = (
    term("bonded_area_mm2", "Steel that bonds", "等效受拉钢筋面积", "mm²").by(CRACKING, "Ae = As + Ap + 0.5 × Ar"),
    EFFECTIVE_DEPTH.by(CRACKING, "h0 = h − (As × as + Ap × ap + 0.5 × Ar × ar) / Ae"),
)
ARMS = (
    term("force_arm_mm", "Prestress to the steel's centre", "预加力至钢筋合力点的距离", "mm").by(
        CRACKING, "ep = y0 − (h − h0) − ep0"
    ),
    term("load_arm_mm", "Equivalent eccentricity", "折算偏心距", "mm").by(CRACKING, "e = ep + 10³ × Mk / N"),
)
LEVER = (
    term("flange_ratio", "Compression flange's ratio", "受压翼缘面积比").by(
        CRACKING, "γ′f = min(1, (b′f − b) × min(h′f, 0.2 × h0) / (b × h0))"
    ),
    term("lever_mm", "Lever arm", "内力臂", "mm").by(CRACKING, "z = (0.87 − 0.12 × (1 − γ′f) × (h0 / e)²) × h0"),
)
STEEL_STRESS = term("steel_stress_mpa", "Equivalent stress in the steel", "受拉钢筋等效应力", "MPa", 1).by(
    CRACKING, "σsk = (10⁶ × Mk − 10³ × N × (z − ep)) / (Ae × z)"
)
CRACK = term("crack_mm", "Widest crack", "最大裂缝宽度", "mm", 3)
CRACK_WIDTH = (
    term("tension_ratio", "Steel ratio in the tension zone", "有效受拉区配筋率", "", 4).by(
        CRACKING, "ρte = Ae / (0.5 × b × h + (bf − b) × hf)"
    ),
    term("strain_factor", "Factor for uneven strain", "钢筋应变不均匀系数").by(
        CRACKING, "ψ = max(0.2, 1.1 − 0.65 × ftk / (ρte × σsk))"
    ),
    term("equivalent_bar_mm", "Equivalent diameter", "等效直径", "mm").by(
        CRACKING, "deq = (n × d² + np × dp² + nr × dr²) / (ν × n × d + 0.5 × np × dp + 0.5 × nr × dr)"
    ),
    CRACK.by(CRACKING, "w = ψ × σsk / Es × (1.9 × min(65, max(20, c)) + 0.08 × deq / ρte)"),
)
FLOORED_WIDTH = CRACK.called("Widest crack, with ρte taken as 0.01 too", "最大裂缝宽度（另按 ρte = 0.01 计算）").by(
    GB_50010.clause("7.1.2"),
    "w = max(w, (1.1 − 0.65 × ftk / (0.01 × σsk)) × σsk / Es × (1.9 × min(65, max(20, c)) + 0.08 × deq / 0.01))",
)
STIFFNESS = term("short_stiffness_knm2", "Short-term stiffness", "短期刚度", "kN·m²", 0)
UNCRACKED_STIFFNESS = STIFFNESS.by(SAGGING, "Bs = 0.85 × Ec × I0 / (10³ × 10⁶)")
CRACKED_STIFFNESS = (
    term("cracking_ratio", "Cracking moment over the moment", "开裂弯矩与弯矩之比").by(
        SAGGING, "κcr = min(1, max(0, σpc + ftk) / σck)"
    ),
    term("softening", "Factor for the cracked section", "开裂截面系数").by(
        SAGGING, "ω = (1 + 0.21 / ((Es + Er) / (2 × Ec) × Ae / (b × h0))) × (1 + 0.45 × (bf − b) × hf / (b × h0)) − 0.7"
    ),
    STIFFNESS.called("Short-term stiffness in class 3", "短期刚度（允许开裂）").by(
        SAGGING, "Bs = 0.85 × Ec × I0 / max(1, κcr + (1 − κcr) × ω) / (10³ × 10⁶)"
    ),
)
DEFLECTION = (
    term("stiffness_knm2", "Long-term stiffness", "长期刚度", "kN·m²", 0).by(
        SAGGING, "B = Mk / (Mq × (θ − 1) + Mk) × Bs"
    ),
    term("deflection_mm", "Deflection", "挠度", "mm", 2).by(SAGGING, "f = k × Mk × l² / B / 10³"),
)
WHILE_TENSIONING = (
    term("tensioning_compression_mpa", "Compression while tensioning", "张拉阶段预压区压应力", "MPa").by(
        TENSIONING, "σcc = σpc − 10⁶ × Mt × y0 / I0"
    ),
    term("tensioning_tension_mpa", "Tension while tensioning", "张拉阶段预拉区拉应力", "MPa").by(
        TENSIONING, "σct = (10³ × N × ep0 − 10⁶ × Mt) × (h − y0) / I0 − 10³ × N / A0"
    ),
)
BORROWED = said(
    GB_50010.clause("7.1.2"),
    "Of this code's bounds, only those on the safe side are used: ψ is at least 0.2, a flange counts to 0.2 × h0,"
    " and the floor of 0.01 on ρte counts where it widens the crack."
    " The cracking moment takes no credit for plasticity, nor the deflection for camber",
    "仅采用该规范中偏安全的限值：ψ 不小于 0.2，翼缘厚度至多计 0.2 h0，ρte 的下限 0.01 仅在使裂缝更宽时采用；"
    "开裂弯矩不计塑性影响，挠度不扣除反拱",
)
C15 = said(GB_50010.clause("4.1.3"), "C15 has an ftk of 1.27 MPa", "C15 的 ftk 为 1.27 MPa")
MOST_PRESTRESS = said(
    JGJ_325.clause("4.2.8"),
    "σpe is at most 0.65 of the strongest rope's 1770 MPa, less the least loss of 80 MPa",
    "σpe 不大于最高强度等级 1770 MPa 的 0.65 倍减去最小损失 80 MPa",
)
PRESTRESSED_CREEP = said(
    GB_50010.clause("7.2.5"),
    "A prestressed member has θ = 2, so less is a warning",
    "预应力构件 θ 取 2，小于此值时给出提示",
)
CENTRE = said(
    CRACKING,
    "The steel's centre is taken by the areas of formula 4.2.6-10, and old tendons bond as ropes do",
    "钢筋合力点按式 4.2.6-10 中的面积加权确定；原预应力筋的相对粘结特性系数同钢丝绳",
)


def _crack_width(sheet: Sheet) -> None:
    if sheet["σck"] > sheet["σpc"]:
        sheet.work_out(*ARMS)
        if sheet["e"] <= 0 or sheet.work_out(*LEVER) <= 0:
            sheet.give_up(CRACKING, LEVER[1].term.label, Text("the formula gives none", "按公式算得的内力臂不为正值"))
        if sheet.work_out(STEEL_STRESS) > 0:
            sheet.work_out(*CRACK_WIDTH)
            if sheet["ρte"] < Fraction("0.01"):
                sheet.work_out(FLOORED_WIDTH)
    if "w" not in sheet.symbols:  # the face, or the steel, is still in compression
        sheet.put(CRACKING, CRACK, "w", 0)
    sheet.carries(CRACKING, CRACK, CRACK_LIMIT)


def _cracked(sheet: Sheet) -> None:
    shared.take_flange(sheet)
    shared.take_modulus(sheet)
    sheet.refuse_unless_under(STEEL_OFFSET, HEIGHT)
    if sheet.has_or_zero(*TENSION_FLANGE):
        sheet.refuse_unless_under(shared.WIDTH, TENSION_FLANGE[0], or_equal=True)
    if sheet["Ap"]:
        sheet.need(*TENDON_SIZES)
    if sheet["As"] and not sheet["n"]:
        raise CRACKED[3].refuse(Text("steel of this area has at least one bar", "已填写钢筋面积，根数不能为零"))
    sheet.has_or_zero(*TENDON_SIZES)
    sheet.work_out(*STEEL_SECTION)
    _crack_width(sheet)
    sheet.work_out(*CRACKED_STIFFNESS)
    sheet.take(CENTRE, BORROWED)


def _work(sheet: Sheet) -> None:
    sheet.has_or_zero(*TENDONS)
    for length in (CENTROID, ROPE_OFFSET, TENDON_OFFSET):
        sheet.refuse_unless_under(length, HEIGHT)
    # No section has more than if all its area lay at its two faces.
    if sheet["I0"] > sheet["A0"] * sheet["y0"] * (sheet["h"] - sheet["y0"]):
        raise INERTIA.refuse(Text("no section of this area and depth has so much", "与截面面积和高度矛盾：数值过大"))
    sheet.limit(shared.SOUND_CONCRETE.clause, TENSILE, Fraction("1.27"))
    sheet.limit(MOST_PRESTRESS.clause, EFFECTIVE, high=Fraction("0.65") * 1770 - 80)
    sheet.advise(PRESTRESSED_CREEP.clause, CREEP, 2)
    sheet.work_out(*PRESTRESS)
    if sheet.has(AT_TENSIONING, shared.CONCRETE_STANDARD):
        sheet.work_out(*WHILE_TENSIONING)
        sheet.advise(TENSIONING, WHILE_TENSIONING[0].term, high=Fraction("0.8") * sheet["fck"])
        sheet.advise(TENSIONING, WHILE_TENSIONING[1].term, high=sheet["ftk"])
    if "Mk" not in sheet.symbols:
        sheet.lacks(CRACKING, SERVICE.label)
        return
    sheet.refuse_unless_under(LASTING, SERVICE, or_equal=True)
    sheet.work_out(EDGE_STRESS)
    if sheet.params[CRACK_CLASS.name] == "3":
        _cracked(sheet)
    else:
        if sheet.params[CRACK_CLASS.name] == "1":
            sheet.carries(CRACKING, EDGE_STRESS.term, PRESTRESS[-1].term)
        else:
            sheet.conclude(UNCRACKED_LIMIT, EDGE_STRESS.term)
        sheet.work_out(UNCRACKED_STIFFNESS)
    sheet.work_out(*DEFLECTION)
    sheet.carries(SAGGING, DEFLECTION[-1].term, SAG_LIMIT)


CHECK = calculation(
    "rope-serviceability",
    Text("Cracking and deflection with ropes", "预应力钢丝绳加固裂缝及挠度验算"),
    Text("By the class of crack control, under service loads.", "按裂缝控制等级验算正常使用极限状态。"),
    (
        CRACK_CLASS,
        shared.WIDTH,
        HEIGHT,
        given("section_area_mm2", "A0", "Transformed section's area", "原构件换算截面面积", "mm²", "2500", "2e7"),
        INERTIA,
        CENTROID,
        shared.CONCRETE_MODULUS,
        TENSILE,
        shared.ROPE_AREA,
        ROPE_OFFSET,
        EFFECTIVE,
        SERVICE,
        LASTING,
        given("span_mm", "l", "Span", "计算跨度", "mm", "500", "60000"),
        given(
            "deflection_factor",
            "k",
            "Deflection over M × l² / B",
            "挠度系数",
            "",
            "0.02",
            "0.5",
            hint=Text("0.1042 for a simple span under uniform load", "均布荷载简支梁取 0.1042"),
        ),
        CREEP,
        SAG_LIMIT,
        *folded(*TENDONS, AT_TENSIONING, shared.CONCRETE_STANDARD),
    ),
    _work,
    variants={"3": CRACKED},
    stated=(
        shared.SOUND_CONCRETE,
        C15,
        MOST_PRESTRESS,
        *PRESTRESS,
        EDGE_STRESS,
        said(
            CRACKING,
            "σck is at most σpc in class 1, and σlim in class 2. In class 3, w is at most the width allowed",
            "一级：σck 不大于 σpc；二级：σck 不大于 σlim；三级：w 不大于限值",
        ),
        UNCRACKED_LIMIT,
        *STEEL_SECTION,
        *ARMS,
        *LEVER,
        STEEL_STRESS,
        *CRACK_WIDTH,
        FLOORED_WIDTH,
        UNCRACKED_STIFFNESS,
        *CRACKED_STIFFNESS,
        *DEFLECTION,
        PRESTRESSED_CREEP,
        *WHILE_TENSIONING,
        said(
            TENSIONING, "σcc should be at most 0.8 × fck, and σct at most ftk", "σcc 宜不大于 0.8 fck，σct 宜不大于 ftk"
        ),
    ),
    readings=(CENTRE, BORROWED),
    not_covered=(
        said(
            STRESSES,
            "The net section of a post-tensioned member, and the old tendons' losses: their force is an input",
            "后张法构件的净截面及原预应力筋的损失：其预加力作为输入",
        ),
    ),
)
