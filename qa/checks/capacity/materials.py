"""Design strengths by grade. A calculation takes the grade or a stated design value; a test may lower either."""

from dataclasses import dataclass, replace
from fractions import Fraction

from qa.checks.book import figures, said
from qa.checks.capacity.formula import written
from qa.checks.capacity.inputs import (
    LAYER_STRENGTH,
    LAYER_TENSILE,
    LOWER_COUNTS,
    Grade,
    Quantity,
    grade,
    one_of,
    tested,
)
from qa.checks.capacity.sheet import Sheet, edges, interpolate
from qa.checks.db32_ecc.grades import CM_MPA, CT_MPA
from qa.checks.fields import Field
from qa.checks.result import Note
from qa.checks.standards import DB32_ECC, GB_50010, GB_50702, Clause
from qa.checks.text import Text

MORTAR_TABLE, CT_TABLE, CM_TABLE = GB_50702.clause("6.2.1"), DB32_ECC.clause("C.0.1"), DB32_ECC.clause("C.0.3")
CONCRETE_TABLE = GB_50010.clause("4.1.4")


def _by_grade(grades: tuple[int, ...], entries: str) -> dict[str, str]:
    return dict(zip(map(str, grades), entries.split(), strict=True))


_MORTAR_GRADES = (10, 15, 30, 35, 40, 45)
MORTAR_MPA = {
    "hand": _by_grade(_MORTAR_GRADES, "3.4 5.0 10.0 11.6 13.3 14.7"),
    "sprayed": _by_grade(_MORTAR_GRADES, "3.8 5.6 14.3 16.7 19.1 21.1"),
}
ECC_TENSILE_MPA = _by_grade(CT_MPA, "1.23 1.85 2.46 3.08 3.69 4.31 4.92 5.54 6.15")
ECC_COMPRESSIVE_MPA = _by_grade(CM_MPA, "14.9 17.9 20.8 23.8 26.8 29.8 35.7 41.7 47.7")
ECC_MODULUS_MPA = _by_grade(CM_MPA, "14700 15800 16000 16500 17500 18600 21700 24800 27700")
_CONCRETE_GRADES = tuple(range(15, 65, 5))
CONCRETE_MPA = _by_grade(_CONCRETE_GRADES, "7.2 9.6 11.9 14.3 16.7 19.1 21.1 23.1 25.3 27.5")
CONCRETE_TENSILE_MPA = _by_grade(_CONCRETE_GRADES, "0.91 1.10 1.27 1.43 1.57 1.71 1.80 1.89 1.96 2.04")

CONCRETE_GRADE = grade("concrete_grade", "Layer's concrete grade", "面层混凝土强度等级", "C", _CONCRETE_GRADES)
MORTAR_GRADE = grade("mortar_grade", "Layer's mortar grade", "面层砂浆强度等级", "M", _MORTAR_GRADES)
APPLICATION = one_of(
    "application", "Application", "施工方法", ("hand", "By hand", "手工抹压"), ("sprayed", "Sprayed", "喷射")
)
TENSILE_GRADE = grade("tensile_grade", "ECC's tensile grade", "ECC 抗拉强度等级", "CT", CT_MPA)
COMPRESSIVE_GRADE = grade("compressive_grade", "ECC's compressive grade", "ECC 抗压强度等级", "CM", CM_MPA)


def instead_of_grade(value: Quantity) -> Quantity:
    return replace(value, required=False, hint=LOWER_COUNTS)


STATED_STRENGTH, STATED_TENSILE = instead_of_grade(LAYER_STRENGTH), instead_of_grade(LAYER_TENSILE)
TESTED_MORTAR = tested("tested_mortar_mpa", "fM", "Layer's mortar strength as tested", "面层砂浆实测强度", "0.5", "150")
TESTED_CONCRETE = tested(
    "tested_concrete_mpa", "fcuk", "Layer's tested standard cube strength", "面层混凝土实测强度标准值", "1", "150"
)
TESTED_TENSILE = tested(
    "tested_tensile_mpa", "futk", "ECC's tested standard tensile strength", "ECC 实测极限抗拉强度标准值", "0.1", "30"
)
TESTED_COMPRESSIVE = tested(
    "tested_compressive_mpa", "fcuk", "ECC's tested standard cube strength", "ECC 实测立方体抗压强度标准值", "1", "200"
)

MORTAR_BOOK = figures(
    Text("Table 6.2.1: mortar's design strength (MPa)", "表 6.2.1 砂浆轴心抗压强度设计值（MPa）"),
    ("M", *map(str, _MORTAR_GRADES)),
    ((APPLICATION.show(name), *row.values()) for name, row in MORTAR_MPA.items()),
)
CONCRETE_BOOK = figures(
    Text("GB 50010 Table 4.1.4 † (MPa)", "GB 50010 表 4.1.4 †（MPa）"),
    ("C", *CONCRETE_MPA),
    [("fc", *CONCRETE_MPA.values()), ("ft", *CONCRETE_TENSILE_MPA.values())],
)
TENSILE_BOOK = figures(
    Text("Table C.0.1 (MPa)", "表 C.0.1（MPa）"), ("CT", *ECC_TENSILE_MPA), [("ft", *ECC_TENSILE_MPA.values())]
)
COMPRESSIVE_BOOK = figures(
    Text("Table C.0.3 (MPa)", "表 C.0.3（MPa）"),
    ("CM", *ECC_COMPRESSIVE_MPA),
    [("fc", *ECC_COMPRESSIVE_MPA.values()), ("Edc", *ECC_MODULUS_MPA.values())],
)


@dataclass(frozen=True)
class Strength:
    """The three ways to state one design strength. The lowest counts, so a test can only lower it."""

    clause: Clause
    grade: Grade
    stated: Quantity
    tested: Quantity

    def take(self, sheet: Sheet, by_grade: dict[str, str]) -> None:
        named, stated, tested = (sheet.params.get(each.name) for each in (self.grade, self.stated, self.tested))
        if named is None and stated is None:
            raise self.grade.refuse(Text("give this, or “{other}”", "请填写此项或“{other}”"), other=self.stated.label)
        found = [] if stated is None else [stated]
        if named is None:
            sheet.stay_within(
                self.clause, self.stated.label, found[0], None, max(map(Fraction, by_grade.values())), "MPa"
            )
        else:
            found.append(Fraction(by_grade[named.removeprefix(self.grade.prefix)]))
        if tested is not None:
            lowest, highest = edges(by_grade)
            sheet.stay_within(self.clause, self.tested.label, tested, lowest, None, "MPa")
            found.append(interpolate(by_grade, min(tested, highest)))
        working = f"min({', '.join(map(written, found))})" if len(found) > 1 else ""
        if found != [stated]:
            sheet.put(self.clause, self.stated.as_step, self.stated.symbol, min(found), working)

    def hold_grade(self, sheet: Sheet, clause: Clause, least: int, by_grade: dict[str, str]) -> None:
        """A low stated value only warns, since a designer may have reduced that of a good enough grade."""
        if named := sheet.params[self.grade.name]:
            sheet.require(
                clause, self.grade.label, self.grade.number(named) >= least, named, f"≥ {self.grade.prefix}{least}"
            )
        else:
            sheet.advise(clause, self.stated, Fraction(by_grade[str(least)]))
        sheet.limit(clause, self.tested, least)

    @property
    def fields(self) -> tuple[Field, ...]:
        return self.grade, self.stated, self.tested

    @property
    def rule(self) -> Note:
        return said(
            self.clause,
            "{symbol} is the lowest of the grade's value, a stated one, and the table's at the tested strength",
            "{symbol} 取强度等级对应值、所填设计值及按实测强度查表（内插）所得值中的最小者",
            symbol=self.stated.symbol,
        )


CONCRETE = Strength(CONCRETE_TABLE, CONCRETE_GRADE, STATED_STRENGTH, TESTED_CONCRETE)
CONCRETE_TENSILE = Strength(CONCRETE_TABLE, CONCRETE_GRADE, STATED_TENSILE, TESTED_CONCRETE)
MORTAR = Strength(MORTAR_TABLE, MORTAR_GRADE, STATED_STRENGTH, TESTED_MORTAR)
ECC_TENSILE = Strength(CT_TABLE, TENSILE_GRADE, STATED_TENSILE, TESTED_TENSILE)
ECC_COMPRESSIVE = Strength(CM_TABLE, COMPRESSIVE_GRADE, STATED_STRENGTH, TESTED_COMPRESSIVE)


LEAST_CONCRETE = said(GB_50702.clause("5.5.2"), "A concrete layer is at least C20", "混凝土面层不应低于 C20")
LEAST_MORTAR = said(
    GB_50702.clause("6.5.2"), "A mortar layer in compression is at least M15", "加固受压构件的砂浆面层不应低于 M15"
)


def concrete_strength(sheet: Sheet, strength: Strength, by_grade: dict[str, str]) -> None:
    strength.hold_grade(sheet, LEAST_CONCRETE.clause, 20, by_grade)
    strength.take(sheet, by_grade)


def mortar_strength(sheet: Sheet, application: str) -> None:
    """Up to M15 the table is for cement mortar, and from M30 for polymer mortar. Nothing lies between."""
    row, named = MORTAR_MPA[application], sheet.params[MORTAR_GRADE.name]
    is_cement = MORTAR_GRADE.number(named) <= 15 if named else sheet.symbols.get("fc", 0) <= Fraction(row["15"])
    MORTAR.take(sheet, {number: entry for number, entry in row.items() if (int(number) <= 15) == is_cement})


def ecc_tensile(sheet: Sheet) -> None:
    ECC_TENSILE.take(sheet, ECC_TENSILE_MPA)


def ecc_compressive(sheet: Sheet) -> None:
    ECC_COMPRESSIVE.take(sheet, ECC_COMPRESSIVE_MPA)
