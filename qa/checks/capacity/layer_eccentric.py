"""A rectangular wall or column with layers, under an eccentric load: GB 50702 5.2.2 and 6.2.2; ECC 6.2.2."""

from dataclasses import replace
from fractions import Fraction

from qa.checks.book import figures, said
from qa.checks.capacity import layers, materials
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import Formula, term
from qa.checks.capacity.inputs import (
    AXIAL,
    COMPRESSION_STEEL,
    LAYER,
    MASONRY,
    MASONRY_STRENGTH,
    STEEL_AREA,
    STEEL_OFFSET,
    STEEL_STRENGTH,
    WALL,
    WIDTH,
    folded,
    given,
    needed,
    one_of,
    optional,
    relabelled,
)
from qa.checks.capacity.layers import LAYER_KIND, SLENDERNESS, Layer
from qa.checks.capacity.section import Band, balancing_depth, compression
from qa.checks.capacity.sheet import BLOCK, CAPACITY, EFFECTIVE_DEPTH, Sheet
from qa.checks.capacity.substrate import ECC_SCOPE
from qa.checks.standards import DB32_ECC, GB_50010, GB_50702, Clause
from qa.checks.text import Text

CONCRETE, ECC = GB_50702.clause("5.2.2"), DB32_ECC.clause("6.2.2")
LAYERS = {
    "concrete": Layer(CONCRETE, {"brick": ("0.9", "1.0"), "block": ("0.8", "0.95")}),
    "mortar": Layer(GB_50702.clause("6.2.2"), {"brick": ("0.85", "0.9"), "block": ("0.75", "0.8")}),
    "ecc": Layer(ECC, layers.ECC_USE),
}
BALANCED = {
    "concrete": {"HPB300": "0.575", "HRB335": "0.550"},
    "mortar": {"HPB300": "0.475", "HRB335": "0.437"},
    "ecc": {"HPB300": "0.575", "HRB335": "0.550", "HRB400": "0.518"},
}
BAR_MPA = {"HPB300": 270, "HRB335": 300, "HRB400": 360}
MOST_SLENDER = {"concrete": 20, "mortar": 20, "ecc": 30}
STEEL_MODULUS_MPA = 200_000

BAR_GRADE = one_of("bar_grade", "Bars' grade", "钢筋牌号", *((each, each, each) for each in BALANCED["ecc"]))
FAR_LAYER = optional(
    given("far_layer_mm", "t2", "Far face's layer, if it differs", "远侧面层厚度（与近侧不同时）", "mm", "1", "300")
)
SIDE_LAYER = given(
    "side_layer_mm", "ts", "Jacket on each other face", "围套两侧面层厚度（每面）", "mm", "0", "300", default="0"
)
FAR_STEEL = replace(
    relabelled(STEEL_AREA, "Steel on the far side", "远侧钢筋截面面积"),
    hint=Text("The near side has the same, unless its own is stated", "未另填受压钢筋时，按对称配筋计算"),
)
_BARS = (FAR_STEEL, STEEL_STRENGTH, STEEL_OFFSET, BAR_GRADE)

RELATIVE = term("block_ratio", "Relative depth in compression", "相对受压区高度")
BALANCED_RATIO = term("balanced_ratio", "Its limit for the far steel to yield", "界限相对受压区高度")
FORCE = term("block_kn", "Force in the compressed masonry and layer", "受压区砌体和面层的合力", "kN")
BLOCK_MOMENT = term("block_knm", "Its moment about the far steel", "该合力对远侧钢筋的力矩", "kN·m", 2)
TENSION = term("far_side_kn", "Tension on the far side", "远侧拉力", "kN")


def _geometry(clause: Clause) -> tuple[Formula, ...]:
    return (
        term("depth_mm", "Section's depth", "加固后的截面高度", "mm").by(clause, "h = tm + t + t2"),
        EFFECTIVE_DEPTH.by(clause, "h0 = h − as"),
        term("added_eccentricity_mm", "Added eccentricity", "附加偏心距", "mm").by(
            clause, "ea = β² × h / 2200 × (1 − 0.022 × β)"
        ),
        term("far_arm_mm", "Load to the far steel", "轴向力至远侧钢筋的距离", "mm").by(
            clause, "eN = max(e, 0.05 × h) + ea + h / 2 − as"
        ),
    )


_MOMENTS = "(10³ × Mc + αs × fy × A′s × (h0 − a′s) / 10³) / eN"
GEOMETRY = {name: _geometry(layer.clause) for name, layer in LAYERS.items()}
CAPACITIES = {
    name: layers.UNCAPPED.by(ECC, f"Nc = {_MOMENTS}")
    if name == "ecc"
    else CAPACITY.by(layer.clause, f"Nu = {_MOMENTS}")
    for name, layer in LAYERS.items()
}
STEP = said(
    CONCRETE,
    "σs drops in one step at ξb. Where the moments balance within that step, x is ξb × h0 and σs lies between",
    "σs 在 ξb 处不连续；力矩平衡落在该突变内时，取 x = ξb × h0，σs 取其间的平衡值",
)
BAR_STRENGTH = said(
    GB_50010.clause("4.2.3"),
    "fy is at most that of the bars' grade: {strengths} MPa",
    "fy 不大于该牌号钢筋的强度设计值：{strengths} MPa",
    strengths=", ".join(f"{name} {mpa}" for name, mpa in BAR_MPA.items()),
)
SYMMETRIC = said(
    CONCRETE,
    "Where the near side's steel is not stated, it is taken as equal to the far side's",
    "未填写近侧钢筋时，按与远侧相同的对称配筋计算",
)
ECC_MISPRINTS = said(
    ECC,
    "As in GB 50702 6.2.2: only the compressed masonry counts, the near steel's arm is e′N, and the least"
    " eccentricity is 0.05 of the depth",
    "参照 GB 50702 第 6.2.2 条：仅计受压区砌体，近侧钢筋的力臂取 e′N，最小偏心距取 0.05 倍截面高度",
)
ECC_TENSION = said(
    ECC,
    "Formula 6.2.2-4 can give the far overlay more tension than its strength, so ft limits it."
    " A plain overlay takes the lowest ξb. Both are the safer",
    "式 6.2.2-4 所得远侧面层拉应力可能超过其强度，以 ft 为限；无筋面层取最小的 ξb；二者均偏安全",
)


def _bands(sheet: Sheet, is_ecc: bool) -> list[Band]:
    """ECC's far overlay has a stress of its own, so it is no band."""
    near, wall, depth, width = (float(sheet[each]) for each in ("t", "tm", "h", "b"))
    layer_mpa, sides = float(sheet["αc"] * sheet["fc"]), 2 * float(sheet.symbols.get("ts", 0))
    bands = [
        Band(0, near, layer_mpa * (width + sides)),
        Band(near, near + wall, float(sheet["fm"]) * width + layer_mpa * sides),
    ]
    return bands if is_ecc else [*bands, Band(near + wall, depth, layer_mpa * (width + sides))]


def _solve(sheet: Sheet, clause: Clause, is_ecc: bool) -> None:
    """Moments about the load fix the depth in compression."""
    bands, at = _bands(sheet, is_ecc), {symbol: float(value) for symbol, value in sheet.symbols.items()}
    load_at, near_steel_n = at["h0"] - at["eN"], at["αs"] * at["fy"] * at["A′s"]

    def far_side_n(depth: float) -> float:
        ratio = depth / at["h0"]
        steel_mpa, has_yielded = 650 - 800 * ratio, ratio <= at["ξb"]
        if at["fy"]:
            steel_mpa = at["fy"] if has_yielded else max(-at["fy"], min(at["fy"], steel_mpa))
        if not is_ecc:
            return steel_mpa * at["As"]
        overlay_mpa = at["ft"] if has_yielded else min(at["ft"], steel_mpa * at["Edc"] / STEEL_MODULUS_MPA)
        return steel_mpa * at["As"] + overlay_mpa * at["b"] * at["t2"]

    def unbalanced(depth: float) -> float:
        pushed = near_steel_n * (at["a′s"] - load_at) - compression(bands, depth, load_at)[1]
        return pushed - far_side_n(depth) * at["eN"]

    depth = balancing_depth(unbalanced, max(load_at, 0), at["h"])
    if depth is None:
        why = Text("no depth within the section balances the load", "截面内不存在满足平衡条件的受压区高度")
        sheet.give_up(clause, BLOCK.label, why)
    force_n, moment_nmm = compression(bands, depth, at["h0"])
    sheet.put(clause, BLOCK, "x", Fraction(depth))
    sheet.put(clause, RELATIVE, "ξ", sheet["x"] / sheet["h0"], "x / h0")
    sheet.put(clause, BALANCED_RATIO, "ξb", sheet["ξb"])
    sheet.put(clause, FORCE, "C", Fraction(force_n / 1e3))
    sheet.put(clause, BLOCK_MOMENT, "Mc", Fraction(moment_nmm / 1e6))
    tension_n = far_side_n(depth)
    if abs(depth / at["h0"] - at["ξb"]) < 1e-9:
        tension_n += unbalanced(depth) / at["eN"]
        sheet.note(clause, STEP.text)
    sheet.put(clause, TENSION, "T", Fraction(tension_n / 1e3))


def _place_steel(sheet: Sheet, kind: str) -> None:
    sheet.symbols.setdefault("t2", sheet["t"])
    sheet.symbols.setdefault("A′s", sheet.symbols.get("As", Fraction(0)))
    if not (sheet.has(*_BARS) or sheet["A′s"]):
        sheet.symbols |= {"As": Fraction(0), "fy": Fraction(0), "as": sheet["t2"] / 2, "a′s": sheet["t"] / 2}
        sheet["ξb"] = min(BALANCED[kind].values())
        if kind != "ecc":
            raise FAR_STEEL.refuse(Text("this kind of layer needs bars", "该类面层应配置钢筋"))
        return
    sheet.need(*_BARS)
    sheet.symbols.setdefault("a′s", sheet["as"])
    for offset in (STEEL_OFFSET, COMPRESSION_STEEL[1]):
        if 2 * sheet[offset.symbol] >= sheet["tm"] + sheet["t"] + sheet["t2"]:
            raise offset.refuse(Text("this puts the bars past the section's middle", "钢筋位置超过了截面中线"))
    if (balanced := BALANCED[kind].get(sheet.params[BAR_GRADE.name])) is None:
        sheet.give_up(LAYERS[kind].clause, BAR_GRADE.label, Text("the clause has no ξb for it", "条文未给出其 ξb"))
    sheet["ξb"] = balanced
    most_mpa, todo = (
        BAR_MPA[sheet.params[BAR_GRADE.name]],
        Text("correct it, or the bars' grade", "请更正强度或钢筋牌号"),
    )
    sheet.stay_within(BAR_STRENGTH.clause, STEEL_STRENGTH.label, sheet["fy"], None, most_mpa, "MPa", todo)
    if sheet.params[COMPRESSION_STEEL[0].name] is None:
        sheet.take(SYMMETRIC)


def _work(sheet: Sheet) -> None:
    kind = sheet.params[LAYER_KIND.name]
    clause, is_ecc = LAYERS[kind].clause, kind == "ecc"
    _place_steel(sheet, kind)
    LAYERS[kind].prepare(sheet)
    if is_ecc:
        sheet.limit(ECC_SCOPE.clause, WALL, 120)
        materials.ecc_tensile(sheet)
        sheet["Edc"] = materials.ECC_MODULUS_MPA[sheet.params[materials.COMPRESSIVE_GRADE.name].removeprefix("CM")]
        sheet.take(ECC_MISPRINTS, ECC_TENSION)
    sheet.stay_within(clause, SLENDERNESS.label, sheet["β"], None, MOST_SLENDER[kind])
    sheet.work_out(*GEOMETRY[kind])
    _solve(sheet, clause, is_ecc)
    layers.conclude(sheet, CAPACITIES[kind])


_SAME = Text("Left blank, as on the far side", "不填时与远侧相同")
CHECK = calculation(
    "layer-eccentric",
    Text("Eccentric load with a layer", "面层加固偏心受压承载力"),
    Text("A rectangular section with layers on both faces, or a jacket.", "双面面层或围套加固的矩形截面墙、柱。"),
    (
        LAYER_KIND,
        MASONRY,
        MASONRY_STRENGTH,
        WIDTH,
        WALL,
        LAYER,
        SLENDERNESS,
        given("eccentricity_mm", "e", "Initial eccentricity", "初始偏心距", "mm", "0", "5000"),
        AXIAL,
        *folded(FAR_LAYER, *(replace(each, hint=_SAME) for each in COMPRESSION_STEEL)),
    ),
    _work,
    variants={
        "concrete": (*layers.VARIANTS["concrete"], *_BARS, SIDE_LAYER),
        "mortar": (*layers.VARIANTS["mortar"], *_BARS, SIDE_LAYER),
        "ecc": (
            needed(materials.COMPRESSIVE_GRADE),
            *layers.VARIANTS["ecc"][1:],
            *materials.ECC_TENSILE.fields,
            *map(optional, _BARS),
        ),
    },
    stated=(
        *GEOMETRY["concrete"],
        said(
            CONCRETE,
            "x balances the moments about the load. The far steel has σs = fy up to ξb, then 650 − 800 × ξ within ±fy."
            " Mc is the moment about that steel of the compressed masonry at fm and layer at αc × fc",
            "x 由对轴向力作用点的力矩平衡解得；ξ ≤ ξb 时 σs = fy，否则 σs = 650 − 800ξ 且不超过 ±fy；"
            "Mc 为受压区砌体（fm）和面层（αc × fc）对远侧钢筋的力矩",
        ),
        *CAPACITIES.values(),
        said(
            ECC,
            "The far overlay has ft up to ξb, then σs × Edc / 200 000",
            "ξ ≤ ξb 时远侧面层应力取 ft，否则取 σs × Edc / 200 000",
        ),
        said(
            CONCRETE,
            "β is at most 20, where Table 5.2.1 ends. For ECC it is at most 30, past which the formula for ea falls",
            "β 不大于 20（表 5.2.1 的范围）；ECC 不大于 30（此后 ea 的公式不再递增）",
        ),
        BAR_STRENGTH,
        SYMMETRIC,
        *layers.STATED,
        materials.ECC_TENSILE.rule,
    ),
    tables=(
        layers.use_table(LAYERS),
        figures(
            Text("The limit ξb", "界限相对受压区高度 ξb"),
            (LAYER_KIND.label, *BALANCED["ecc"]),
            ((LAYER_KIND.show(name), *map(row.get, BALANCED["ecc"])) for name, row in BALANCED.items()),
        ),
    ),
    readings=(STEP, ECC_MISPRINTS, ECC_TENSION),
    not_covered=(
        said(
            CONCRETE,
            "T-sections, and buckling about the other axis, for which layer-axial serves",
            "T 形截面；另一方向的轴心受压应另按“面层加固轴心受压承载力”验算",
        ),
    ),
)
