"""The masonry that a method's formulas hold for. These inputs are optional, and judged where they are given."""

from fractions import Fraction

from qa.checks.book import said
from qa.checks.capacity.inputs import MORTAR_STRENGTH, UNIT_STRENGTH, WALL
from qa.checks.capacity.sheet import Sheet
from qa.checks.result import Note
from qa.checks.standards import DB32_ECC, Clause

ECC_SCOPE = said(
    DB32_ECC.clause("6.1.1"),
    "The wall is at least 120 mm thick, of units of MU5 or more",
    "墙厚不小于 120 mm，块体强度等级不低于 MU5",
)


def hold_to_ecc_scope(sheet: Sheet) -> None:
    sheet.limit(ECC_SCOPE.clause, WALL, 120)
    sheet.limit(ECC_SCOPE.clause, UNIT_STRENGTH, 5)


def brick_scope(clause: Clause, mortar_mpa: str) -> Note:
    return said(
        clause,
        "For fired brick of MU7.5 or more, in mortar of M{mortar} or more",
        "适用于烧结普通砖墙，砖不低于 MU7.5，砂浆不低于 M{mortar}",
        mortar=mortar_mpa,
    )


def hold_to_brick_scope(sheet: Sheet, clause: Clause, mortar_mpa: str) -> None:
    sheet.limit(clause, UNIT_STRENGTH, Fraction("7.5"))
    sheet.limit(clause, MORTAR_STRENGTH, Fraction(mortar_mpa))


def condition_left_out(clause: Clause) -> Note:
    return said(
        clause,
        "The masonry's condition, and strengths left blank here: substrate-suitability judges them",
        "原砌体的完好状况及此处未填写的强度，由“加固方法适用性”判定",
    )
