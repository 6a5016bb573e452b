"""A solid wall with an ECC overlay, bent out of its plane: ECC 6.3."""

from fractions import Fraction

from qa.checks.book import said
from qa.checks.capacity import materials, substrate
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import term
from qa.checks.capacity.inputs import (
    LAYER,
    MASONRY,
    MASONRY_STRENGTH,
    MOMENT,
    SIDES,
    STEEL_AREA,
    STEEL_STRENGTH,
    UNIT_STRENGTH,
    WALL,
    WIDTH,
    folded,
    optional,
    relabelled,
)
from qa.checks.capacity.sheet import BLOCK, MOMENT_CAPACITY, Sheet
from qa.checks.standards import DB32_ECC
from qa.checks.text import Text
from qa.statistics.rounding import beside

SOLID, STEEL_LIMIT, BOTH, ONE, ONE_BLOCK = (DB32_ECC.clause(f"6.3.{each}") for each in "13567")
DEEPEST = Fraction("0.3")
FACE_STEEL = optional(relabelled(STEEL_AREA, "Steel in the face in tension", "受拉面层内的钢筋面积"))

STEEL_RATIO = term("steel_pct", "Steel ratio in the overlay", "面层配筋率", "%").by(
    STEEL_LIMIT, "ρ = 100 × As / (b × t)"
)
TENSION = term("tension_kn", "Tension", "受拉区合力", "kN").by(BOTH, "T = (fy × As + 0.8 × ft × b × t) / 10³")
BOTH_FACES = (
    term("block_factor", "Stress block's factor", "等效矩形应力图形系数").by(
        BOTH, "α1 = min(1, 1 − 0.002 × (CM − 50))"
    ),
    BLOCK.called("Depth in compression, both faces overlaid", "受压区高度（双侧加固）").by(
        BOTH, "x = max(10³ × T / (α1 × fc × b), t)"
    ),
    MOMENT_CAPACITY.by(BOTH, "Mu = T × (tm + 2 × t − t / 2 − x / 2) / 10³"),
)
ONE_FACE = (
    BLOCK.called("Depth in compression, one face overlaid", "受压区高度（单侧加固）").by(
        ONE_BLOCK, "x = 10³ × T / (0.8 × fm × b)"
    ),
    MOMENT_CAPACITY.by(ONE, "Mu = T × (tm + t − t / 2 − x / 2) / 10³"),
)
MISPRINT = said(
    BOTH,
    "Formula 6.3.5-1 lacks the 0.8 on ECC's tensile strength that the next two have. It is applied, which is the safer",
    "式 6.3.5-1 缺少抗拉强度利用系数 0.8，而其后两式均有；按偏安全计入",
)
ONE_WAY = said(
    ONE, "An overlay on one face resists only a moment that puts it in tension", "单侧加固仅抵抗使面层受拉的弯矩"
)


def _both_faces(sheet: Sheet) -> None:
    """Without a grade, α1 is that of the highest."""
    materials.ecc_compressive(sheet)
    sheet["CM"] = materials.COMPRESSIVE_GRADE.number(sheet.params[materials.COMPRESSIVE_GRADE.name] or "CM80")
    sheet.work_out(*BOTH_FACES[:-1])
    sheet.take(MISPRINT)
    sheet.conclude(BOTH_FACES[-1], MOMENT)


def _one_face(sheet: Sheet) -> None:
    sheet.need(MASONRY_STRENGTH)
    ratio = sheet.work_out(ONE_FACE[0]) / sheet["tm"]
    sheet.take(ONE_WAY)
    if sheet.require(
        ONE_BLOCK,
        Text("Share of the wall in compression", "等效受压区高度比"),
        ratio < DEEPEST,
        f"x / tm = {beside(ratio, 3, DEEPEST)}",
        "< 0.3",
        todo=Text("overlay both faces", "应改用双侧加固"),
    ):
        sheet.conclude(ONE_FACE[-1], MOMENT)


def _work(sheet: Sheet) -> None:
    substrate.hold_to_ecc_scope(sheet)
    if sheet.params[MASONRY.name] == "rowlock":
        sheet.give_up(SOLID, MASONRY.label, Text("the section is for solid walls", "本节仅适用于实砌墙体"))
    if sheet.has_or_zero(FACE_STEEL, STEEL_STRENGTH):
        sheet.work_out(STEEL_RATIO)
        sheet.limit(STEEL_LIMIT, STEEL_RATIO.term, high=2)
    materials.ecc_tensile(sheet)
    sheet.work_out(TENSION)
    (_both_faces if sheet["n"] == 2 else _one_face)(sheet)


CHECK = calculation(
    "ecc-flexure",
    Text("Bending with an ECC overlay", "ECC 面层加固受弯承载力"),
    Text("A solid wall overlaid on one face or both.", "单侧或双侧面层加固的实砌墙体。"),
    (
        SIDES,
        WIDTH,
        WALL,
        LAYER,
        materials.TENSILE_GRADE,
        materials.COMPRESSIVE_GRADE,
        optional(MASONRY_STRENGTH),
        FACE_STEEL,
        optional(STEEL_STRENGTH),
        MOMENT,
        *folded(*materials.ECC_TENSILE.fields[1:], *materials.ECC_COMPRESSIVE.fields[1:], MASONRY, UNIT_STRENGTH),
    ),
    _work,
    stated=(
        said(SOLID, "For solid walls only", "仅适用于实砌墙体"),
        substrate.ECC_SCOPE,
        materials.ECC_TENSILE.rule,
        materials.ECC_COMPRESSIVE.rule,
        STEEL_RATIO,
        said(STEEL_LIMIT, "ρ is at most 2%, on one face or two", "面层配筋率不应超过 2%，单侧、双侧均同"),
        TENSION,
        *BOTH_FACES,
        *ONE_FACE,
        said(ONE_BLOCK, "One face serves only while x / tm is under 0.3", "x / tm 小于 0.3 时方可单侧加固"),
        ONE_WAY,
    ),
    tables=(materials.TENSILE_BOOK, materials.COMPRESSIVE_BOOK),
    readings=(MISPRINT,),
)
