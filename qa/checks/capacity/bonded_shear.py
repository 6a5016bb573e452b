"""A brick wall's shear capacity with bonded fibre or a wire rope mesh: GB 50702 9.2, 9.3, 10.2 and 10.3."""

from dataclasses import replace
from fractions import Fraction

from qa.checks.book import figures, said
from qa.checks.capacity import substrate
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import term
from qa.checks.capacity.inputs import (
    IMPORTANT,
    LENGTH,
    MORTAR_STRENGTH,
    SEISMIC,
    SHEAR,
    UNIT_STRENGTH,
    WALL_HEIGHT,
    WALL_SHEAR,
    Quantity,
    folded,
    given,
    one_of,
    optional,
)
from qa.checks.capacity.layer_shear import SEISMIC_CAPACITY, conclude
from qa.checks.capacity.materials import instead_of_grade
from qa.checks.capacity.sheet import CAPACITY, GAIN, Row, Sheet
from qa.checks.fields import Flag
from qa.checks.gb50702.frp import PRODUCT
from qa.checks.standards import GB_50702, Clause
from qa.checks.text import Text

_WALL = (WALL_HEIGHT, LENGTH, WALL_SHEAR, SHEAR, SEISMIC, *folded(UNIT_STRENGTH, MORTAR_STRENGTH))
_ASPECTS = ("0.4", "0.6", "0.8", "1.0", "1.2")
ASPECT = Text("Wall's height over length", "墙体高宽比")
SHARE = term("participation", "Participation factor", "参与工作系数")


def _by_aspect(sheet: Sheet, clause: Clause, row: Row) -> None:
    sheet.look_up(clause, SHARE, "α", row, ASPECT, sheet["H"] / sheet["L"])


def _lower_of(sheet: Sheet, clause: Clause, tabled_mpa: int, stated: Quantity) -> None:
    sheet.put(clause, stated.as_step, stated.symbol, min(tabled_mpa, sheet.symbols.get(stated.symbol, tabled_mpa)))


FIBRE_SCOPE, FIBRE_TABLE, FIBRE_TOTAL, FIBRE = (GB_50702.clause(each) for each in ("9.1.2", "9.1.7", "9.2.2", "9.2.3"))
FIBRE_MPA = {  # in an important structure, and in an ordinary one
    "carbon-fabric-II": (1400, 2000),
    "carbon-fabric-III": (None, 1200),
    "carbon-plate-II": (1000, 1400),
    "s-glass": (500, 700),
    "e-glass": (350, 500),
}
HORIZONTAL_SHARES = dict(zip(_ASPECTS, ("0.40", "0.50", "0.55", "0.60", "0.65"), strict=True))
CROSSED_SHARES = {"1": "1", "2": "0.85", "3": "0.70", "4": "0.60"}

_ANCHORED = Text("Those anchored as 9.4.3 asks, across the inclined section", "穿过计算斜截面且锚固符合 9.4.3 条的条带")
FIBRE_STRENGTH = instead_of_grade(
    given("fibre_design_mpa", "ff", "Fibre's design strength", "纤维复合材抗拉强度设计值", "MPa", "10", "3000")
)
HORIZONTAL = (
    given("horizontal_count", "nh", "Horizontal strips", "水平条带数", "", "0", "200", whole=True, hint=_ANCHORED),
    given("horizontal_area_mm2", "Ah", "Area of one horizontal strip", "单条水平条带截面面积", "mm²", "0.5", "3000"),
)
CROSSED = (
    given("crossed_count", "nx", "Crossed strips", "交叉条带数", "", "0", "20", whole=True, hint=_ANCHORED),
    given("crossed_area_mm2", "Ax", "Area of one crossed strip", "单条交叉条带截面面积", "mm²", "0.5", "3000"),
    given("crossed_degrees", "θ", "Their angle to the horizontal", "交叉条带与水平方向的夹角", "°", "5", "85"),
)
COMPRESSED = Flag(
    "highly_compressed",
    Text("Mortar of M5 or more, and an axial ratio of 0.5 or more", "砂浆不低于 M5 且轴压比不小于 0.5"),
)
COMPOSITE = Flag("composite", Text("The old member is composite masonry", "原构件为组合砌体"), secondary=True)

HORIZONTAL_GAIN = term("horizontal_kn", "Horizontal strips' share", "水平条带承担的剪力", "kN").by(
    FIBRE, "Vh = α × 0.28 × ff × nh × Ah / 10³"
)
CROSSED_SHARE = term("crossed_participation", "Crossed strips' participation factor", "交叉条带参与工作系数")
CROSSED_GAIN = term("crossed_kn", "Crossed strips' share", "交叉条带承担的剪力", "kN").by(
    FIBRE, "Vx = αx × 0.28 × ff × nx × Ax × cos(θ) / 10³"
)
FIBRE_GAIN = GAIN.by(FIBRE, "ΔV = Vh + Vx")
FIBRE_TOTALS = (
    CAPACITY.by(FIBRE_TOTAL, "Vu = min(Vm + ΔV, 1.4 × αv × Vm)"),
    SEISMIC_CAPACITY.by(GB_50702.clause("9.3.2"), "Vu = min(Vm + ΔV / γRE, 1.4 × αv × Vm)"),
)
FABRIC_ONLY = said(
    GB_50702.clause("9.3.2"),
    "The seismic clauses speak only of fabric, so they are not taken to cover plates",
    "抗震加固条文仅针对纤维布，不用于条形板",
)
ALONE = said(
    GB_50702.clause("3.2.4"),
    "The wall must also stand should the adhesive or the polymer fail: residual-capacity checks that",
    "尚应验算胶粘剂或聚合物失效时原构件的承载力，见“加固部分失效时原构件的承载力”",
)
LEGEND = said(
    FIBRE, "The legend's first αi is read as the participation factor", "式注中第一个 αi 按参与工作系数 αf 理解"
)


def _fibre(sheet: Sheet) -> None:
    is_horizontal, is_crossed = sheet.has(*HORIZONTAL), sheet.has(*CROSSED)
    if not (is_horizontal or is_crossed):
        raise HORIZONTAL[0].refuse(Text("give horizontal strips, crossed strips or both", "请填写水平条带或交叉条带"))
    substrate.hold_to_brick_scope(sheet, FIBRE_SCOPE, "2.5")
    if sheet.params[SEISMIC.name] and "plate" in sheet.params["product"]:
        sheet.give_up(FABRIC_ONLY.clause, PRODUCT.label, FABRIC_ONLY.text)
    tabled_mpa = FIBRE_MPA.get(sheet.params["product"], (None, None))[not sheet.params[IMPORTANT.name]]
    if tabled_mpa is None:
        why = Text("the tables give this product no design strength here", "表中未给出该产品在此类结构中的强度设计值")
        sheet.give_up(FIBRE_TABLE, FIBRE_STRENGTH.label, why)
    _lower_of(sheet, FIBRE_TABLE, tabled_mpa, FIBRE_STRENGTH)
    sheet["Vh"] = sheet["Vx"] = 0
    if is_horizontal:
        _by_aspect(sheet, FIBRE, HORIZONTAL_SHARES)
        sheet.work_out(HORIZONTAL_GAIN)
    if is_crossed:
        sheet.look_up(FIBRE, CROSSED_SHARE, "αx", CROSSED_SHARES, CROSSED[0].label, sheet["nx"])
        sheet.work_out(CROSSED_GAIN)
    sheet["αv"] = "0.9" if sheet.params[COMPRESSED.name] else 1
    sheet["γRE"] = "0.85" if sheet.params[COMPOSITE.name] else 1
    sheet.work_out(FIBRE_GAIN)
    conclude(sheet, FIBRE_TOTALS)
    sheet.take(LEGEND, ALONE)


FIBRE_CHECK = calculation(
    "frp-shear",
    Text("Shear with bonded fibre", "粘贴纤维复合材加固受剪承载力"),
    Text(
        "A brick wall with horizontal or crossed strips, static or seismic.", "水平或交叉粘贴加固砖墙的受剪及抗震验算。"
    ),
    (
        replace(PRODUCT, assumption=None),
        IMPORTANT,
        *map(optional, (*HORIZONTAL, *CROSSED)),
        COMPRESSED,
        *_WALL,
        *folded(FIBRE_STRENGTH, COMPOSITE),
    ),
    _fibre,
    stricter_boxes=((FIBRE_TABLE, IMPORTANT), (FIBRE_TOTAL, COMPRESSED)),
    stated=(
        said(FIBRE_TABLE, "ff is the table's, or a lower stated value", "ff 按表取值；所填值较低时取所填值"),
        HORIZONTAL_GAIN,
        CROSSED_GAIN,
        FIBRE_GAIN,
        *FIBRE_TOTALS,
        said(
            FIBRE_TOTAL,
            "αv is 0.9 in mortar of M5 or more at an axial ratio of 0.5 or more, and γRE is 0.85 for composite masonry."
            " Otherwise each is 1",
            "砂浆不低于 M5 且轴压比不小于 0.5 时 αv 取 0.9；组合砌体 γRE 取 0.85；其余情况均取 1",
        ),
        substrate.brick_scope(FIBRE_SCOPE, "2.5"),
    ),
    tables=(
        figures(
            Text("Tables 9.1.7: design strength (MPa)", "表 9.1.7 抗拉强度设计值（MPa）"),
            (PRODUCT.label, Text("Important", "重要结构"), Text("Ordinary", "一般结构")),
            ((PRODUCT.show(name), *row) for name, row in FIBRE_MPA.items()),
        ),
        figures(Text("Table 9.2.3-1", "表 9.2.3-1"), ("H / L", *_ASPECTS), [("α", *HORIZONTAL_SHARES.values())]),
        figures(Text("Table 9.2.3-2", "表 9.2.3-2"), ("nx", *CROSSED_SHARES), [("αx", *CROSSED_SHARES.values())]),
    ),
    readings=(
        LEGEND,
        FABRIC_ONLY,
        said(
            FIBRE_TABLE,
            "The last columns of Table 9.1.7-2 are shifted. They are read as moduli of 70 000 (S) and 50 000 MPa (E),"
            " and strains of 0.007 (important) and 0.01. No formula here uses them",
            "表 9.1.7-2 后几列错位：弹性模量按 70 000（S）、50 000 MPa（E），"
            "拉应变按 0.007（重要）、0.01 理解；本验算不使用",
        ),
    ),
    not_covered=(substrate.condition_left_out(FIBRE_SCOPE), ALONE),
)

ROPE_SCOPE, ROPE_TABLE, ROPE = (GB_50702.clause(each) for each in ("10.1.2", "10.1.4", "10.2.2"))
_ROPES = {
    ("stainless-1800", "Stainless 6×7+IWS, 1800 MPa", "不锈钢 6×7+IWS，1800 MPa"): 1100,
    ("stainless-1700", "Stainless 6×7+IWS, 1700 MPa", "不锈钢 6×7+IWS，1700 MPa"): 1050,
    ("stainless-1x19", "Stainless 1×19 strand", "不锈钢 1×19 钢绞线"): 1050,
    ("galvanised-1650", "Galvanised 6×7+IWS, 1650 MPa", "镀锌 6×7+IWS，1650 MPa"): 1050,
    ("galvanised-1560", "Galvanised 6×7+IWS, 1560 MPa", "镀锌 6×7+IWS，1560 MPa"): 1000,
    ("galvanised-1x19", "Galvanised 1×19 strand", "镀锌 1×19 钢绞线"): 1000,
}
ROPE_MPA = {option[0]: mpa for option, mpa in _ROPES.items()}
ROPE_SHARES = HORIZONTAL_SHARES | {"1.2": "0.60"}
ROPE_KIND = optional(one_of("rope", "Rope", "钢丝绳种类", *_ROPES))
ROPE_STRENGTH = instead_of_grade(
    given("rope_design_mpa", "frw", "Rope's design strength", "钢丝绳抗拉强度设计值", "MPa", "10", "2000")
)
ROPE_GAIN = GAIN.by(ROPE, "ΔV = α × 0.28 × frw × n × Arw / 10³")
ROPE_TOTALS = (
    CAPACITY.by(GB_50702.clause("10.2.1"), "Vu = min(Vm + ΔV, 1.4 × Vm)"),
    SEISMIC_CAPACITY.by(GB_50702.clause("10.3.2"), "Vu = min(Vm + ΔV / 0.9, 1.4 × Vm)"),
)
STRAND_MISPRINT = said(
    ROPE_TABLE,
    "The table prints 1100 MPa for galvanised 1×19, above stainless of the same grade. 1000 is used, as for the other"
    " galvanised rope of that grade",
    "表中镀锌 1×19 印为 1100 MPa，高于同级不锈钢绳；按同级镀锌 6×7+IWS 的 1000 MPa 取用",
)


def _rope_mesh(sheet: Sheet) -> None:
    substrate.hold_to_brick_scope(sheet, ROPE_SCOPE, "1")
    if (kind := sheet.params[ROPE_KIND.name]) is None:
        sheet.need(ROPE_STRENGTH)
        sheet.stay_within(ROPE_TABLE, ROPE_STRENGTH.label, sheet["frw"], None, max(ROPE_MPA.values()), "MPa")
    else:
        _lower_of(sheet, ROPE_TABLE, ROPE_MPA[kind], ROPE_STRENGTH)
    if kind == "galvanised-1x19" or (kind is None and sheet["frw"] > Fraction(1050)):
        sheet.take(STRAND_MISPRINT)
    _by_aspect(sheet, ROPE, ROPE_SHARES)
    sheet.work_out(ROPE_GAIN)
    conclude(sheet, ROPE_TOTALS)
    sheet.take(ALONE)


ROPE_CHECK = calculation(
    "rope-mesh-shear",
    Text("Shear with a wire rope mesh", "钢丝绳网-聚合物砂浆面层加固受剪承载力"),
    Text("A brick wall with rope mesh in polymer mortar, static or seismic.", "钢丝绳网加固砖墙的受剪及抗震受剪验算。"),
    (
        ROPE_KIND,
        ROPE_STRENGTH,
        given("rope_area_mm2", "Arw", "Area of one rope", "单根钢丝绳截面面积", "mm²", "1", "20"),
        given(
            "rope_count",
            "n",
            "Horizontal ropes across the section",
            "穿过斜截面的水平钢丝绳根数",
            "",
            "1",
            "2000",
            whole=True,
        ),
        *_WALL,
    ),
    _rope_mesh,
    stated=(
        said(ROPE_TABLE, "frw is the table's, or a lower stated value", "frw 按表取值；所填值较低时取所填值"),
        ROPE_GAIN,
        *ROPE_TOTALS,
        substrate.brick_scope(ROPE_SCOPE, "1"),
    ),
    tables=(
        figures(
            Text("Table 10.1.4", "表 10.1.4"),
            (ROPE_KIND.label, ROPE_STRENGTH.caption),
            ((ROPE_KIND.show(name), mpa) for name, mpa in ROPE_MPA.items()),
        ),
        figures(Text("Table 10.2.2", "表 10.2.2"), ("H / L", *_ASPECTS), [("α", *ROPE_SHARES.values())]),
    ),
    readings=(STRAND_MISPRINT,),
    not_covered=(substrate.condition_left_out(ROPE_SCOPE), ALONE),
)
