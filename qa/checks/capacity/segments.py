"""What strengthening does for one wall segment of a storey: JGJ 116 5.3 and ECC 6.5."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from qa.checks.book import figures, said
from qa.checks.capacity import inputs, layer_shear, materials, substrate
from qa.checks.capacity.formula import term
from qa.checks.capacity.inputs import LAYER, MESH, SHEAR, SIDES, WALL, WALL_SHEAR, folded, given, one_of, optional
from qa.checks.capacity.sheet import CAPACITY, Row, Sheet, edges, interpolate
from qa.checks.fields import Field, Flag, Label
from qa.checks.standards import DB32_ECC, JGJ_116, Clause
from qa.checks.text import Text

OVERLAY, STIFFENING, PANEL = (JGJ_116.clause(each) for each in ("5.3.1.2", "5.3.1.3", "5.3.2.2"))
NEW_MASONRY, NEW_CONCRETE, TIE_COLUMN = (JGJ_116.clause(each) for each in ("5.3.3", "5.3.4", "5.3.5.3"))
ECC_SHEAR, ECC_FACTOR, ECC_BASE, ECC_STIFFENING = (DB32_ECC.clause(f"6.5.{each}") for each in "3456")

NAME = Label("wall", Text("Wall segment", "墙段"), required=True, headings=("segment", "墙段编号"))
METHOD = one_of(
    "method",
    "Strengthened by",
    "加固方法",
    ("mortar-layer", "Mortar layer", "砂浆面层"),
    ("ecc-overlay", "ECC overlay", "ECC 面层"),
    ("concrete-panel", "Concrete panel", "混凝土板墙"),
    ("added-masonry-wall", "Added masonry wall", "增设砌体抗震墙"),
    ("added-concrete-wall", "Added concrete wall", "增设混凝土抗震墙"),
    ("tie-column", "Tie columns", "外加柱"),
    default="mortar-layer",
)
AREA = given("area_m2", "A", "Net area at mid-height", "1/2 层高处净截面面积", "m²", "0.01", "200")
GRADE = replace(
    inputs.grade(
        "mortar_grade", "Wall's mortar grade", "砌筑砂浆强度等级", "M", ("0.4", "1.0", "2.5", 5, "7.5", 10, 15)
    ),
    hint=Text("Of the old wall, or of an added masonry wall", "原墙体的；增设砌体墙时为新墙的"),
)
SEISMIC_SHEAR = given(
    "seismic_shear_mpa", "fvE", "Wall's seismic shear strength", "原墙抗震抗剪强度设计值", "MPa", "0.01", "1"
)
ROWLOCK = Flag("rowlock", Text("Rowlock wall", "空斗墙"))
HEAVY = Flag("heavily_loaded", Text("Vertical stress over 0.8 fm", "竖向压应力大于 0.8 fm"), telltales=("压应力",))
GAMMA = given("wall_gamma", "γRE", "Old wall's seismic factor", "原墙承载力抗震调整系数", "", "0.6", "1", default="1")
REINFORCEMENT = one_of(
    "reinforcement",
    "Added wall's reinforcement",
    "增设墙体的配筋",
    ("none", "None", "无筋"),
    ("band", "Concrete bands", "混凝土带"),
    ("mesh", "Welded mesh", "钢筋网片"),
)
POSITION = one_of(
    "columns_at",
    "Tie columns stand at",
    "外加柱位置",
    ("one-end", "One end", "一端"),
    ("both-ends", "Both ends, no opening", "两端，墙体无洞"),
    ("both-ends-opening", "Both ends, one opening", "两端，墙体有一洞"),
    ("pier", "The middle of a pier", "窗间墙中部"),
)
# What only some methods take. Given for another, it is refused: passing over it could flatter the wall.
OWN_COLUMNS: dict[str, tuple[Field, ...]] = {
    "mortar-layer": (ROWLOCK, materials.TESTED_MORTAR),
    "ecc-overlay": (ROWLOCK, materials.TENSILE_GRADE, materials.TESTED_TENSILE, *MESH, HEAVY, GAMMA, WALL_SHEAR, SHEAR),
    "concrete-panel": (materials.TESTED_CONCRETE,),
    "added-masonry-wall": (REINFORCEMENT,),
    "added-concrete-wall": (materials.TESTED_CONCRETE,),
    "tie-column": (ROWLOCK, POSITION, materials.TESTED_CONCRETE),
}
SOME_METHODS = folded(*{each.name: each for own in OWN_COLUMNS.values() for each in own}.values())
COLUMNS = (
    NAME,
    replace(METHOD, headings=("加固方式", "加固做法"), telltales=("加固方", "method")),
    replace(AREA, headings=("area", "净截面面积", "截面面积", "面积")),
    replace(optional(WALL), headings=("wall thickness", "墙厚", "原墙厚", "墙体厚度")),
    replace(optional(LAYER), headings=("layer thickness", "面层厚度", "板墙厚度")),
    replace(optional(SIDES), headings=("faces", "面数")),
    replace(GRADE, headings=("砂浆强度等级", "砂浆等级")),
    replace(optional(SEISMIC_SHEAR), headings=("fvE", "抗震抗剪强度", "抗震抗剪强度设计值")),
    *SOME_METHODS,
)

_OVERLAID = [(sides, grade) for sides in (1, 2) for grade in ("M0.4", "M1.0", "M2.5")]


def _by_thickness(rows: dict[str, str]) -> dict[tuple[int, str], Row]:
    cells = {mm: [None if cell == "—" else cell for cell in row.split()] for mm, row in rows.items()}
    return {column: {mm: row[index] for mm, row in cells.items()} for index, column in enumerate(_OVERLAID)}


BASE_FACTORS = _by_thickness(
    {"20": "1.46 1.04 — 2.08 1.46 1.13", "30": "2.06 1.35 — 2.97 2.05 1.52", "40": "2.16 1.51 1.16 3.12 2.15 1.65"}
)
# The ECC draft's Table 5 is Table 5.3.1-2 with a row for 10 mm.
BASE_STIFFNESS = _by_thickness(
    {
        "10": "— — — 1.86 1.49 1.35",
        "20": "1.39 1.12 — 2.71 1.98 1.70",
        "30": "1.71 1.30 — 3.57 2.47 2.06",
        "40": "2.03 1.49 1.29 4.43 2.96 2.41",
    }
)
PANEL_FACTORS = {"M2.5": "2.5", "M5": "2.5", "M7.5": "2.0", "M10": "1.8"}
MESHED_WALL_FACTORS = {240: "1.10", 370: "1.08"}
TIE_FACTORS = {  # in mortar up to M2.5, and from M5
    "one-end": ("1.1", "1.0"),
    "both-ends": ("1.3", "1.1"),
    "both-ends-opening": ("1.2", "1.1"),
    "pier": ("1.2", "1.1"),
}

FACTOR = term("factor", "Segment's factor", "墙段增强系数")
BASE = term("base_factor", "Base factor", "基准增强系数")
STIFFNESS = term("stiffness_factor", "Gain in stiffness", "刚度提高系数")
ADDED_AREA = term("added_area_m2", "Area gained", "增加的等效面积", "m²", 3)
_BY_THICKNESS = "η = 240 / tm × (η0 + 0.075 × (tm / 240 − 1) / fvE)"
OVERLAY_FACTOR, ECC_OVERLAY_FACTOR = FACTOR.by(OVERLAY, _BY_THICKNESS), FACTOR.by(ECC_FACTOR, _BY_THICKNESS)
ROWLOCK_BASE = BASE.called("Base factor, rowlock wall", "空斗墙基准增强系数").by(OVERLAY, "η0 = 1.3 × η0")
ECC_BASE_FACTOR = BASE.by(ECC_BASE, "η0 = k × (1 + ΔV / 0.85 / (240 × fvE / γRE))")
ECC_CAPACITY = CAPACITY.by(ECC_SHEAR, "Vu = η × ψ1 × ψ2 × Vm")
STIFFNESSES = (
    STIFFNESS.by(STIFFENING, "ηk = 240 / tm × ηk0 − 0.75 × (240 / tm − 1)"),
    STIFFNESS.by(STIFFENING, "ηk = 240 / tm × ηk0 − (240 / tm − 1)"),
    STIFFNESS.by(STIFFENING, "ηk = 1.67 × (ηk0 − 0.4)"),
)
STRENGTHENED = ADDED_AREA.by(OVERLAY, "ΔA = (η − 1) × A")
ADDED = ADDED_AREA.by(NEW_MASONRY, "ΔA = η × A")
ADDED_CONCRETE = ADDED_AREA.by(NEW_CONCRETE, "ΔA = η × A × 240 / tm")

DASH = said(
    OVERLAY,
    "A dash in Table 5.3.1-1, or a thickness next to one, gives the segment a factor of 1",
    "表 5.3.1-1 中为“—”或与其相邻的厚度，墙段增强系数取 1",
)
ONCE = said(
    ECC_BASE,
    "Two clauses give the 0.8 for a heavily loaded wall. It applies once, to η0",
    "竖向压应力较大时的折减系数 0.8 见于两条，仅对 η0 折减一次",
)
WITH_DETAILING = said(
    ECC_SHEAR,
    "Formula 6.5.3-2 repeats 6.5.3-1. It is read with ψ1 and ψ2",
    "式 6.5.3-2 与式 6.5.3-1 相同，按计入 ψ1、ψ2 理解",
)
STIFFNESS_MISPRINT = said(
    ECC_STIFFENING,
    "The second term prints tm/240, by which an overlay would soften a thick wall. It is read as 240/tm",
    "式中第二项印为 tm/240，厚墙加固后刚度反而降低；按 240/tm 取用",
)
C20 = said(
    JGJ_116.clause("5.3.2.1"),
    "The factors of panels, tie columns and added concrete walls hold for C20 or more",
    "板墙、外加柱及增设混凝土墙的增强系数适用于 C20 及以上",
)
ECC_ROWLOCK = said(DB32_ECC.clause("6.6.1"), "A rowlock wall takes ECC on both faces", "空斗墙应采用双侧 ECC 面层加固")
ADDED_MISPRINT = said(NEW_MASONRY, "Formula 5.3.3 prints n for the factor η", "式 5.3.3 中的 n 按增强系数 η 理解")


def _mortar_mpa(sheet: Sheet) -> Fraction:
    sheet.need(GRADE)
    return GRADE.number(sheet.params[GRADE.name])


def _not_tabled(sheet: Sheet, clause: Clause) -> None:
    why = Text("the standard gives no factor for {grade}", "标准未给出 {grade} 的增强系数")
    sheet.give_up(clause, GRADE.label, why.format(grade=sheet.params[GRADE.name]))


def _stiffen(sheet: Sheet) -> None:
    """For the designer's model of the building. It decides nothing, so outside its table it is left out."""
    sides, is_rowlock = sheet.params[SIDES.name], sheet.params[ROWLOCK.name]
    base = interpolate(BASE_STIFFNESS.get((sides, sheet.params[GRADE.name]), {}), sheet.params[LAYER.name])
    if base is not None and (sides == 2 or not is_rowlock):
        sheet["ηk0"] = base
        sheet.work_out(STIFFNESSES[2 if is_rowlock else sides - 1])


def _mortar_layer(sheet: Sheet) -> None:
    sheet.need(WALL, LAYER, SIDES, GRADE, SEISMIC_SHEAR)
    if sheet.params[ROWLOCK.name]:
        sheet.limit(OVERLAY, SIDES, 2)
    if sheet.params[materials.TESTED_MORTAR.name] is not None:
        sheet.stay_within(OVERLAY, materials.TESTED_MORTAR.label, sheet["fM"], 10, None, "MPa")
    row = BASE_FACTORS.get((sheet.params[SIDES.name], sheet.params[GRADE.name]), {})
    if not row:
        _not_tabled(sheet, OVERLAY)
    sheet.stay_within(OVERLAY, LAYER.label, sheet["t"], *edges(row), "mm")
    if (base := interpolate(row, sheet["t"])) is None:
        sheet.put(OVERLAY, FACTOR, "η", 1)
        sheet.take(DASH)
    else:
        sheet.put(OVERLAY, BASE, "η0", base)
        sheet.work_out(*[ROWLOCK_BASE] * sheet.params[ROWLOCK.name], OVERLAY_FACTOR)
    _stiffen(sheet)
    sheet.work_out(STRENGTHENED)


def _ecc_overlay(sheet: Sheet) -> None:
    """Worked on one metre of wall, since the length cancels."""
    sheet.need(WALL, LAYER, SIDES, SEISMIC_SHEAR, materials.TENSILE_GRADE)
    sheet.limit(substrate.ECC_SCOPE.clause, WALL, 120)
    if sheet.params[ROWLOCK.name]:
        sheet.limit(ECC_ROWLOCK.clause, SIDES, 2)
    sheet["t"], sheet["L"], sheet["Vm"] = sheet["n"] * sheet["t"], 1000, sheet["fvE"] * sheet["tm"]
    layer_shear.ecc_gain(sheet)
    sheet["k"] = "0.8" if sheet.params[HEAVY.name] else 1
    sheet.work_out(ECC_BASE_FACTOR, ECC_OVERLAY_FACTOR, STRENGTHENED)
    _stiffen(sheet)
    sheet.take(*[ONCE] * sheet.params[HEAVY.name], *[STIFFNESS_MISPRINT] * (STIFFNESS.name in sheet.values))
    if sheet.has(SHEAR, WALL_SHEAR):
        sheet["Vm"] = sheet.params[WALL_SHEAR.name]
        sheet.work_out(ECC_CAPACITY)
        sheet.carries(ECC_SHEAR, SHEAR, CAPACITY)
        sheet.take(WITH_DETAILING)


def _panel(sheet: Sheet) -> None:
    sheet.need(GRADE, LAYER)
    sheet.limit(C20.clause, materials.TESTED_CONCRETE, 20)
    sheet.stay_within(C20.clause, LAYER.label, sheet["t"], 60, None, "mm")
    if sheet.params[GRADE.name] not in PANEL_FACTORS:
        _not_tabled(sheet, PANEL)
    sheet.put(PANEL, FACTOR, "η", PANEL_FACTORS[sheet.params[GRADE.name]])
    sheet.work_out(STRENGTHENED)


def _hold_mortar(sheet: Sheet, clause: Clause) -> None:
    sheet.require(clause, GRADE.label, _mortar_mpa(sheet) >= Fraction("2.5"), sheet.params[GRADE.name], "≥ M2.5")


def _added_masonry(sheet: Sheet) -> None:
    sheet.need(WALL)
    _hold_mortar(sheet, NEW_MASONRY)
    sheet.limit(NEW_MASONRY, WALL, 190)
    by_kind = {"band": "1.12", "mesh": MESHED_WALL_FACTORS.get(sheet.params[WALL.name])}
    if (factor := by_kind.get(sheet.params[REINFORCEMENT.name], "1")) is None:
        why = Text("a meshed wall has a factor only at 240 and 370 mm", "配钢筋网片的墙仅有 240、370 mm 厚的增强系数")
        sheet.give_up(NEW_MASONRY, WALL.label, why)
    sheet.put(NEW_MASONRY, FACTOR, "η", factor)
    sheet.work_out(ADDED)
    sheet.take(ADDED_MISPRINT)


def _added_concrete(sheet: Sheet) -> None:
    sheet.need(WALL)
    _hold_mortar(sheet, NEW_CONCRETE)
    if "fcuk" in sheet.symbols:
        sheet.stay_within(NEW_CONCRETE, materials.TESTED_CONCRETE.label, sheet["fcuk"], 20, None, "MPa")
    sheet.stay_within(NEW_CONCRETE, WALL.label, sheet["tm"], 120, None, "mm")
    sheet.put(NEW_CONCRETE, FACTOR, "η", "2.8")
    sheet.work_out(ADDED_CONCRETE)


def _tie_columns(sheet: Sheet) -> None:
    sheet.need(POSITION)
    sheet.limit(JGJ_116.clause("5.3.5.2"), materials.TESTED_CONCRETE, 20)
    if sheet.params[ROWLOCK.name]:
        sheet.give_up(TIE_COLUMN, ROWLOCK.label, Text("Table 5.3.5 is for solid brick", "表 5.3.5 仅用于实心砖墙"))
    sheet.put(TIE_COLUMN, FACTOR, "η", TIE_FACTORS[sheet.params[POSITION.name]][_mortar_mpa(sheet) >= 5])
    sheet.work_out(STRENGTHENED)


BY_METHOD: dict[str, Callable[[Sheet], None]] = {
    "mortar-layer": _mortar_layer,
    "ecc-overlay": _ecc_overlay,
    "concrete-panel": _panel,
    "added-masonry-wall": _added_masonry,
    "added-concrete-wall": _added_concrete,
    "tie-column": _tie_columns,
}

STATED = (
    OVERLAY_FACTOR,
    ROWLOCK_BASE,
    said(
        OVERLAY,
        "η0 is interpolated by thickness. The table is for M10, with φ6 bars at 300 mm from 30 mm on."
        " A rowlock wall is overlaid on both faces",
        "η0 按厚度内插；表列值适用于 M10 面层，30 mm 起配 φ6@300 钢筋网；空斗墙应双面加固",
    ),
    ECC_BASE_FACTOR,
    said(
        ECC_BASE,
        "For ECC, ΔV is that of ecc-shear on one metre of wall. k is 0.8 for a heavily loaded wall, and otherwise 1",
        "ECC 面层的 ΔV 按 1 m 墙长计算；竖向压应力大于 0.8 fm 时 k 取 0.8，否则取 1",
    ),
    ECC_CAPACITY,
    ECC_ROWLOCK,
    said(
        PANEL,
        "A panel of 60 mm or more has η = {factors}",
        "板墙厚度不小于 60 mm 时，η = {factors}",
        factors=", ".join(f"{factor} ({grade})" for grade, factor in PANEL_FACTORS.items()),
    ),
    STRENGTHENED,
    said(
        NEW_MASONRY,
        "An added wall is at least 190 mm thick, in M2.5 or more. η is 1, or 1.12 with concrete bands;"
        " with mesh it is 1.10 at 240 mm and 1.08 at 370 mm",
        "增设砌体墙厚不小于 190 mm，砂浆不低于 M2.5；"
        "η 无筋取 1，有混凝土带取 1.12，有网片时 240 墙取 1.10、370 墙取 1.08",
    ),
    ADDED,
    said(
        NEW_CONCRETE,
        "An added concrete wall of 120 mm or more counts as 240 mm thick, with η = 2.8. The old mortar is M2.5 or more",
        "增设混凝土墙厚不小于 120 mm 时按 240 mm 计，η 取 2.8；原墙砂浆不应低于 M2.5",
    ),
    ADDED_CONCRETE,
    said(TIE_COLUMN, "Tie columns take η from Table 5.3.5", "外加柱的 η 按表 5.3.5 取值"),
    C20,
    *STIFFNESSES,
    said(
        STIFFENING,
        "The three are for one face, two faces and a rowlock wall. They are shown, and decide nothing",
        "以上三式依次用于单面、双面加固及空斗墙；仅供参考，不参与判定",
    ),
)
READINGS = (DASH, ONCE, WITH_DETAILING, STIFFNESS_MISPRINT, ADDED_MISPRINT)
_HEADINGS = (Text.of("mm"), *(Text(f"{n} × {grade}", f"{'单双'[n - 1]}面 {grade}") for n, grade in _OVERLAID))
TABLES = (
    *(
        figures(title, _HEADINGS, ((mm, *(row[mm] for row in table.values())) for mm in table[_OVERLAID[0]]))
        for title, table in (
            (Text("Table 5.3.1-1: η0, by faces and mortar", "表 5.3.1-1 基准增强系数 η0"), BASE_FACTORS),
            (Text("Table 5.3.1-2 and ECC Table 5: ηk0", "表 5.3.1-2 及 ECC 表 5 刚度基准提高系数 ηk0"), BASE_STIFFNESS),
        )
    ),
    figures(
        Text("Table 5.3.5", "表 5.3.5"),
        (POSITION.label, "≤ M2.5", "≥ M5"),
        ((POSITION.show(name), *factors) for name, factors in TIE_FACTORS.items()),
    ),
)
