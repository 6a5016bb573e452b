"""Brickwork's design strengths from its brick and mortar, before and after repointing: part 05 of the article."""

from dataclasses import replace
from fractions import Fraction

from qa.checks.book import said
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import Formula, Term, term
from qa.checks.capacity.inputs import MORTAR_STRENGTH, SIDES, UNIT_STRENGTH, WALL, Quantity, given, optional
from qa.checks.capacity.sheet import Sheet
from qa.checks.result import Verdict
from qa.checks.standards import ARTICLE, CECS_1369, GB_50003
from qa.checks.text import Text

CLAUSE, WEAK_MORTAR, SHEAR_TABLE = ARTICLE.clause("05"), GB_50003.clause("B.0.1"), GB_50003.clause("3.2.2")
COMPRESSIVE_TABLE = GB_50003.clause("3.2.1")
DETAILS, NEW_MORTAR_LIMIT = CECS_1369.clause("3.0.4"), CECS_1369.clause("5.1.3")

ASSUMED_COMPRESSIVE = optional(
    given("assumed_compressive_mpa", "f0", "Compressive strength assumed", "设计采用的抗压强度", "MPa", "0.05", "12")
)
ASSUMED_SHEAR = optional(
    given("assumed_shear_mpa", "fv0", "Shear strength assumed", "设计采用的抗剪强度", "MPa", "0.005", "0.5")
)
DEPTH = given("depth_each_side_mm", "d", "Depth replaced on each side", "单侧置换深度", "mm", "1", "500")
NEW_MORTAR = given(
    "new_mortar_mpa", "f2r", "Strength of the new mortar", "置换砂浆强度", "MPa", "0.4", "60", prefix="M"
)

COMPRESSIVE = term("compressive_mpa", "Design compressive strength", "抗压强度设计值", "MPa")
SHEAR = term("shear_mpa", "Design shear strength", "抗剪强度设计值", "MPa", 4)
WEAK = term("weak_mortar_factor", "Factor for mortar under 1 MPa", "低强度砂浆修正系数")
MEAN = term("mean_compressive_mpa", "Mean compressive strength", "抗压强度平均值", "MPa")
MEAN_SHEAR = term("mean_shear_mpa", "Mean shear strength", "抗剪强度平均值", "MPa", 4)


def _strengths(mark: str = "", name: str = "", en: str = "", zh: str = "") -> tuple[Formula, ...]:
    """`mark` ends the symbols of one kind of mortar, and the rest start its values' names and end their labels."""

    def of(each: Term) -> Term:
        return replace(each, name=name + each.name, label=each.label + Text(en, zh))

    return (
        of(WEAK).by(WEAK_MORTAR, f"k2{mark} = min(1, 0.6 + 0.4 × f2{mark})"),
        of(MEAN).by(CLAUSE, f"fm{mark} = 0.78 × √(f1) × (1 + 0.07 × f2{mark}) × k2{mark}"),
        of(COMPRESSIVE).by(CLAUSE, f"f{mark} = (1 − 1.645 × 0.17) × fm{mark} / 1.6"),
        of(MEAN_SHEAR).by(CLAUSE, f"fvm{mark} = 0.125 × √(f2{mark})"),
        of(SHEAR).by(CLAUSE, f"fv{mark} = (1 − 1.645 × 0.2) × fvm{mark} / 1.6"),
    )


STRENGTHS = _strengths()
MULTIPLIER = said(
    WEAK_MORTAR,
    "The article prints a division by k2, and multiplies in its example. k2 multiplies, which is the safer",
    "文中公式印为除以 k2，算例中为相乘；按偏安全的相乘取用",
)
STRONG_MORTAR = said(
    SHEAR_TABLE,
    "The code's table stops rising at M10, with 0.17 MPa in shear. An assumption that only the formula's further rise"
    " meets is incomplete",
    "规范表中砂浆达到 M10 后抗剪强度（0.17 MPa）不再提高；仅靠公式的后续增长才能满足的采用值，无法判定",
)
STRONGEST = said(
    COMPRESSIVE_TABLE,
    "The code's table ends at MU30 and M15. An assumption that is met only beyond them is incomplete",
    "规范表至 MU30、M15 为止；超出该范围才能满足的采用值，无法判定",
)
TABLED = term("tabled_compressive_mpa", "Compressive strength within the code's table", "规范表范围内的抗压强度", "MPa")
TABLED_SHEAR = term("tabled_shear_mpa", "Shear strength within the code's table", "规范表范围内的抗剪强度", "MPa", 4)
_UNIT_AT_EDGE = "(1 − 1.645 × 0.17) × 0.78 × √(min(f1, 30)) / 1.6"
_OLD_AT_EDGE, _NEW_AT_EDGE = (f"(1 + 0.07 × min(f2{mark}, 15)) × k2{mark}" for mark in ("", "r"))
AT_THE_EDGE = (
    TABLED.by(COMPRESSIVE_TABLE, f"fT = {_UNIT_AT_EDGE} × {_OLD_AT_EDGE}"),
    TABLED_SHEAR.by(SHEAR_TABLE, "fvT = min(fv, 0.17)"),
)
REPOINTED_AT_THE_EDGE = (
    TABLED.by(
        COMPRESSIVE_TABLE, f"fT = {_UNIT_AT_EDGE} × ({_OLD_AT_EDGE} × (tm − n × d) + {_NEW_AT_EDGE} × n × d) / tm"
    ),
    TABLED_SHEAR.by(SHEAR_TABLE, "fvT = min(fvu, (min(fv, 0.17) × (tm − n × d) + min(fvr, 0.17) × n × d) / tm)"),
)
ASSUMPTIONS = said(
    CLAUSE,
    "Each strength that the design assumed must be reached. At least one must be stated",
    "设计采用的各项强度均应达到；至少应给出一项",
)
FIRED_BRICK = said(CLAUSE, "Masonry other than fired brick", "烧结普通砖以外的砌体")


def _warn_beyond_the_table(sheet: Sheet, *mortars: Quantity) -> None:
    sheet.advise(COMPRESSIVE_TABLE, UNIT_STRENGTH, high=30)
    for mortar in mortars:
        sheet.advise(SHEAR_TABLE, mortar, high=10)


def _hold_assumptions(sheet: Sheet, shear: Term, at_the_edge: tuple[Formula, Formula]) -> None:
    pairs = zip((ASSUMED_COMPRESSIVE, ASSUMED_SHEAR), (COMPRESSIVE, shear), at_the_edge, strict=True)
    stated = [pair for pair in pairs if sheet.params[pair[0].name] is not None]
    for assumed, reached, tabled in stated:
        sheet.carries(CLAUSE, assumed, reached)
        if tabled.evaluate(sheet.symbols) < sheet.values[reached.name].value:
            sheet.work_out(tabled)
            sheet.carries(tabled.clause, assumed, tabled.term, Verdict.INCOMPLETE)
    if not stated:
        sheet.lacks(CLAUSE, ASSUMED_COMPRESSIVE.label, ASSUMED_SHEAR.label)
    if sheet["f2"] < 1:
        sheet.take(MULTIPLIER)


def _masonry(sheet: Sheet) -> None:
    _warn_beyond_the_table(sheet, MORTAR_STRENGTH)
    sheet.work_out(*STRENGTHS)
    _hold_assumptions(sheet, SHEAR, AT_THE_EDGE)


MASONRY_CHECK = calculation(
    "masonry-strength",
    Text("Masonry strength from brick and mortar", "砌体强度设计值（由砖和砂浆强度推算）"),
    Text("Design strengths at any measured grades, against those assumed.", "按实测强度推算设计值，与设计采用值比较。"),
    (UNIT_STRENGTH, MORTAR_STRENGTH, ASSUMED_COMPRESSIVE, ASSUMED_SHEAR),
    _masonry,
    stated=(*STRENGTHS, ASSUMPTIONS, STRONGEST, STRONG_MORTAR, *AT_THE_EDGE),
    readings=(MULTIPLIER,),
    not_covered=(FIRED_BRICK,),
)

USABLE_SHEAR = term("usable_shear_mpa", "Usable shear strength", "可采用的抗剪强度设计值", "MPa", 4)
REPOINTED = (
    *_strengths("", "old_", ", old mortar", "（原砂浆）"),
    *_strengths("r", "new_", ", new mortar", "（置换砂浆）"),
    COMPRESSIVE.by(CECS_1369.clause("5.2.2"), "fe = (f × (tm − n × d) + fr × n × d) / tm"),
    SHEAR.by(CECS_1369.clause("5.2.4"), "fve = (fv × (tm − n × d) + fvr × n × d) / tm"),
    USABLE_SHEAR.by(CECS_1369.clause("5.1.8"), "fvu = min(fve, 1.3 × fv)"),
    term("equivalent_mortar_mpa", "Equivalent mortar grade", "砂浆等效强度等级", "MPa", 2).by(
        CLAUSE, "f2e = (1.6 × fvu / (1 − 1.645 × 0.2) / 0.125)²"
    ),
    term("equivalent_unit_mpa", "Equivalent brick grade", "砖等效强度等级", "MPa", 2).by(
        CLAUSE, "f1e = (1.6 × fe / (1 − 1.645 × 0.17) / (0.78 × (1 + 0.07 × f2e) × min(1, 0.6 + 0.4 × f2e)))²"
    ),
)
CAPPED = said(
    CLAUSE,
    "The article's example rounds on the way, and passes the 30% cap that it quotes."
    " Here nothing is rounded, and the equivalent grades come from the capped strength",
    "文中算例中途取整，且超过其所引的 30% 上限；此处不取整，等效强度等级按限值后的强度反推",
)
JOINTS = said(
    DETAILS,
    "As quoted, it advises against joints of 8 mm or more, and probably means thinner ones. Joints are not judged",
    "引文称灰缝厚度不小于 8 mm 时不宜置换，疑为“小于”之误；不据此判定",
)


def _repointing(sheet: Sheet) -> None:
    if sheet["n"] * sheet["d"] >= sheet["tm"]:
        raise DEPTH.refuse(Text("this would replace the wall's whole thickness", "置换深度之和不能达到墙厚"))
    sheet.limit(DETAILS, UNIT_STRENGTH, Fraction("7.5"))
    sheet.limit(DETAILS, DEPTH, 30)
    sheet.limit(NEW_MORTAR_LIMIT, NEW_MORTAR, high=sheet["f1"])
    sheet.advise(DETAILS, UNIT_STRENGTH, 10)
    sheet.advise(DETAILS, DEPTH, high=60)
    sheet.advise(DETAILS, SIDES, 2)
    _warn_beyond_the_table(sheet, MORTAR_STRENGTH, NEW_MORTAR)
    sheet.work_out(*REPOINTED)
    _hold_assumptions(sheet, USABLE_SHEAR, REPOINTED_AT_THE_EDGE)
    sheet.take(CAPPED, JOINTS)


REPOINTING_CHECK = calculation(
    "repointing",
    Text("Masonry strength after repointing", "置换砂浆（勾缝）后的砌体强度"),
    Text(
        "Equivalent strengths and grades, with the gain in shear capped.",
        "等效强度及等效强度等级；抗剪提高幅度设上限。",
    ),
    (
        WALL,
        DEPTH,
        replace(SIDES, required=False, default="2"),
        UNIT_STRENGTH,
        MORTAR_STRENGTH,
        NEW_MORTAR,
        ASSUMED_COMPRESSIVE,
        ASSUMED_SHEAR,
    ),
    _repointing,
    stated=(
        *REPOINTED,
        said(
            DETAILS,
            "Brick is at least MU7.5, and should be MU10. The depth is at least 30 mm a side, and should be at most 60."
            " Both sides should be repointed",
            "砖不应低于 MU7.5，不宜低于 MU10；单侧置换深度不应小于 30 mm，不宜大于 60 mm；宜双侧置换",
        ),
        said(NEW_MORTAR_LIMIT, "The new mortar is no stronger than the brick", "置换砂浆的强度不应高于块体"),
        ASSUMPTIONS,
        STRONGEST,
        STRONG_MORTAR,
        *REPOINTED_AT_THE_EDGE,
    ),
    readings=(MULTIPLIER, CAPPED, JOINTS),
    not_covered=(
        FIRED_BRICK,
        said(CECS_1369.clause("5.1.8"), "Repointing with an added mesh, capped at 40%", "附加面层时 40% 的提高幅度"),
    ),
)
