"""A wall's shear capacity with a layer of concrete, mesh mortar or ECC: GB 50702 5.3, 5.4, 6.3, 6.4; ECC 6.4, 6.5.1."""

from dataclasses import replace
from fractions import Fraction

from qa.checks.book import said
from qa.checks.capacity import materials, substrate
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import Formula, term
from qa.checks.capacity.inputs import (
    LENGTH,
    MASONRY,
    MESH,
    MORTAR_STRENGTH,
    SEISMIC,
    SHEAR,
    SOLID_MASONRY,
    THICKNESS,
    UNIT_STRENGTH,
    WALL,
    WALL_SHEAR,
    folded,
    needed,
    optional,
)
from qa.checks.capacity.sheet import CAPACITY, GAIN, Sheet
from qa.checks.result import Note
from qa.checks.standards import DB32_ECC, GB_50702, Clause
from qa.checks.text import Text

LAYER_SHARE = term("layer_kn", "The layer's share", "面层材料承担的剪力", "kN")
STEEL_SHARE = term("steel_kn", "The bars' share", "水平钢筋承担的剪力", "kN")
SEISMIC_CAPACITY = CAPACITY.called("Seismic capacity", "抗震受剪承载力")
_WALL = (THICKNESS, LENGTH, *map(optional, MESH), WALL_SHEAR, SHEAR, SEISMIC)


def _totals(static: Clause, seismic: Clause, gamma: str) -> tuple[Formula, Formula]:
    return CAPACITY.by(static, "Vu = Vm + ΔV"), SEISMIC_CAPACITY.by(seismic, f"Vu = Vm + ΔV / {gamma}")


def conclude(sheet: Sheet, totals: tuple[Formula, Formula]) -> None:
    """`totals` are the static formula and the seismic one."""
    sheet.conclude(totals[sheet.params[SEISMIC.name]], SHEAR)


def _too_thin(clause: Clause, least_mm: int) -> Note:
    """It decides nothing here, or a core that is a little thin could never be put to the designer."""
    return said(
        clause,
        "Under {least} mm in all, a layer with bars is thinner than the detailing allows. That is a warning here:"
        " layer-thickness judges it",
        "配筋面层总厚度小于 {least} mm 时不满足构造要求；此处仅提示，由面层厚度检验判定",
        least=least_mm,
    )


def _add_bars(sheet: Sheet, share: Formula) -> bool:
    sheet["Vs"] = 0
    return sheet.has(*MESH) and bool(sheet.work_out(share))


_CONCRETE = GB_50702.clause("5.3.2")
CONCRETE_LAYER = LAYER_SHARE.by(_CONCRETE, "Vc = 0.44 × αc × ft × t × L / 10³")
CONCRETE_BARS = STEEL_SHARE.by(_CONCRETE, "Vs = 0.8 × 0.9 × fy × As × L / s / 10³")
CONCRETE_GAIN = GAIN.by(_CONCRETE, "ΔV = Vc + Vs")
CONCRETE_TOTALS = _totals(GB_50702.clause("5.3.1"), GB_50702.clause("5.4.2"), "0.85")
CONCRETE_USE = {"brick": "0.8", "block": "0.7"}
THIN_CONCRETE = _too_thin(GB_50702.clause("5.5.1"), 50)


def _concrete(sheet: Sheet) -> None:
    sheet["αc"] = CONCRETE_USE[sheet.params[MASONRY.name]]
    sheet.advise(THIN_CONCRETE.clause, THICKNESS, 50)
    materials.concrete_strength(sheet, materials.CONCRETE_TENSILE, materials.CONCRETE_TENSILE_MPA)
    sheet.work_out(CONCRETE_LAYER)
    _add_bars(sheet, CONCRETE_BARS)
    sheet.work_out(CONCRETE_GAIN)
    conclude(sheet, CONCRETE_TOTALS)


CONCRETE_CHECK = calculation(
    "concrete-layer-shear",
    Text("Shear with a concrete layer", "钢筋混凝土面层加固受剪承载力"),
    Text("A wall with a reinforced concrete layer, static or seismic.", "钢筋混凝土面层加固墙体的受剪及抗震受剪验算。"),
    (SOLID_MASONRY, *materials.CONCRETE_TENSILE.fields, *_WALL),
    _concrete,
    stated=(
        materials.CONCRETE_TENSILE.rule,
        materials.LEAST_CONCRETE,
        THIN_CONCRETE,
        CONCRETE_LAYER,
        CONCRETE_BARS,
        CONCRETE_GAIN,
        *CONCRETE_TOTALS,
        said(
            _CONCRETE,
            "αc is {brick} on brick and {block} on block. Spraying earns no factor",
            "αc 对砖砌体取 {brick}，对砌块砌体取 {block}；喷射施工不予提高",
            **CONCRETE_USE,
        ),
    ),
    tables=(materials.CONCRETE_BOOK,),
)

_MORTAR, _MORTAR_SCOPE = GB_50702.clause("6.3.2"), GB_50702.clause("6.1.2")
MORTAR_LAYER = LAYER_SHARE.by(_MORTAR, "Vc = 0.02 × fc × t × L / 10³")
MORTAR_BARS = STEEL_SHARE.by(_MORTAR, "Vs = 0.2 × fy × As × L / s / 10³")
MORTAR_GAINS = {
    "hand": GAIN.by(_MORTAR, "ΔV = Vc + Vs"),
    "sprayed": GAIN.called("Gain, sprayed", "加固提高的承载力（喷射）").by(_MORTAR, "ΔV = 1.5 × (Vc + Vs)"),
}
MORTAR_TOTALS = _totals(GB_50702.clause("6.3.1"), GB_50702.clause("6.4.2"), "0.9")
SPRAYED = said(
    _MORTAR,
    "The factor 1.5 for spraying multiplies the result with the hand-applied strength, so spraying counts once",
    "喷射的增大系数 1.5 乘在按手工抹压强度算得的结果上，不重复计入",
)
THIN_MORTAR = _too_thin(GB_50702.clause("6.5.1"), 35)
THICK_MORTAR = said(
    GB_50702.clause("6.2.3"),
    "Over 50 mm on a face, a concrete layer should be used: more than 100 mm in all is a warning",
    "单面厚度大于 50 mm 时宜改用混凝土面层；总厚度大于 100 mm 时给出提示",
)


def _mortar(sheet: Sheet) -> None:
    application, on_block = sheet.params[materials.APPLICATION.name], sheet.params[MASONRY.name] == "block"
    sheet.limit(_MORTAR_SCOPE, MORTAR_STRENGTH, Fraction("2.5" if on_block else "0.4"))
    sheet.advise(_MORTAR_SCOPE, MORTAR_STRENGTH, 1)
    sheet.advise(THIN_MORTAR.clause, THICKNESS, 35)
    sheet.advise(THICK_MORTAR.clause, THICKNESS, high=100)
    materials.mortar_strength(sheet, "hand")
    sheet.work_out(MORTAR_LAYER)
    _add_bars(sheet, MORTAR_BARS)
    sheet.work_out(MORTAR_GAINS[application])
    conclude(sheet, MORTAR_TOTALS)
    if application == "sprayed":
        sheet.take(SPRAYED)


MORTAR_CHECK = calculation(
    "mesh-mortar-shear",
    Text("Shear with a mesh and mortar layer", "钢筋网砂浆面层加固受剪承载力"),
    Text("A wall with steel mesh and mortar, static or seismic.", "钢筋网水泥砂浆面层加固墙体的受剪及抗震受剪验算。"),
    (
        needed(materials.MORTAR_GRADE),
        replace(materials.APPLICATION, required=False, default="hand"),
        *_WALL,
        *folded(materials.STATED_STRENGTH, materials.TESTED_MORTAR, SOLID_MASONRY, MORTAR_STRENGTH),
    ),
    _mortar,
    stated=(
        materials.MORTAR.rule,
        MORTAR_LAYER,
        MORTAR_BARS,
        *MORTAR_GAINS.values(),
        *MORTAR_TOTALS,
        said(
            _MORTAR_SCOPE,
            "The old mortar is at least M2.5 in blockwork. In brickwork it is at least M0.4, and should be M1",
            "原砌筑砂浆：砌块砌体不应低于 M2.5；砖砌体不应低于 M0.4，且不宜低于 M1",
        ),
        THIN_MORTAR,
        THICK_MORTAR,
    ),
    tables=(materials.MORTAR_BOOK,),
    readings=(SPRAYED,),
    not_covered=(substrate.condition_left_out(GB_50702.clause("6.1.3")),),
)

_ECC_TOTAL, _ECC = DB32_ECC.clause("6.4.1"), DB32_ECC.clause("6.4.2")
ECC_LAYER = LAYER_SHARE.by(_ECC, "Vc = 0.49 × ft × t × L / 10³")
ECC_BARS = STEEL_SHARE.by(_ECC, "Vs = 0.2 × fy × As × L / s / 10³")
ECC_GAIN = GAIN.by(_ECC, "ΔV = Vc + Vs")
PLAIN_ECC_GAIN = GAIN.called("Gain from a plain overlay", "无筋面层提高的承载力").by(_ECC_TOTAL, "ΔV = min(Vc, 3 × Vm)")
ECC_TOTALS = _totals(_ECC_TOTAL, DB32_ECC.clause("6.5.1"), "0.85")
THIN_ECC = _too_thin(DB32_ECC.clause("6.6.1"), 35)
THICK_ECC = said(
    THIN_ECC.clause,
    "A plain overlay should be 10–40 mm on a face: under 10 or over 80 mm in all is a warning",
    "无筋面层每面宜为 10～40 mm；总厚度小于 10 mm 或大于 80 mm 时给出提示",
)


def ecc_gain(sheet: Sheet) -> None:
    materials.ecc_tensile(sheet)
    sheet.work_out(ECC_LAYER)
    sheet.work_out(ECC_GAIN if _add_bars(sheet, ECC_BARS) else PLAIN_ECC_GAIN)


def _ecc(sheet: Sheet) -> None:
    substrate.hold_to_ecc_scope(sheet)
    ecc_gain(sheet)
    if sheet["Vs"]:
        sheet.advise(THIN_ECC.clause, THICKNESS, 35)
    else:
        sheet.advise(THICK_ECC.clause, THICKNESS, 10, 80)
    conclude(sheet, ECC_TOTALS)


ECC_CHECK = calculation(
    "ecc-shear",
    Text("Shear with an ECC overlay", "ECC 面层加固受剪承载力"),
    Text(
        "A wall with a plain or reinforced overlay, static or seismic.", "无筋或配筋面层加固墙体的受剪及抗震受剪验算。"
    ),
    (materials.TENSILE_GRADE, *_WALL, *folded(materials.STATED_TENSILE, materials.TESTED_TENSILE, WALL, UNIT_STRENGTH)),
    _ecc,
    stated=(
        materials.ECC_TENSILE.rule,
        ECC_LAYER,
        ECC_BARS,
        ECC_GAIN,
        PLAIN_ECC_GAIN,
        *ECC_TOTALS,
        THIN_ECC,
        THICK_ECC,
        substrate.ECC_SCOPE,
    ),
    tables=(materials.TENSILE_BOOK,),
    not_covered=(substrate.condition_left_out(DB32_ECC.clause("4.0.1")),),
)
