"""What each method asks of the member that it strengthens, as data."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from qa.checks.fields import Field, Values
from qa.checks.result import Force
from qa.checks.standards import ARTICLE, DB32_ECC, GB_50023, GB_50702, JGJ_116_2009, JGJ_325, Clause
from qa.checks.substrate import survey
from qa.checks.substrate.survey import INTENSITY, MASONRY, MEMBER, MORTAR, PURPOSE, STOREYS, UNIT
from qa.checks.text import OR, Text
from qa.checks.units import with_unit

LOW_RISE_STOREYS = 2


@dataclass(frozen=True)
class Test:
    field: Field
    holds: Callable[[Any], bool]
    limit: Text

    def on(self, params: Values) -> bool | None:
        """None while its field is blank."""
        value = params[self.field.name]
        return None if value is None else self.holds(value)


@dataclass(frozen=True)
class Rule:
    clause: Clause
    test: Test
    when: tuple[Test, ...] = ()
    force: Force = "shall"

    @property
    def limit(self) -> Text:
        cases = Text(", ", "，").join(each.field.label + " " + each.limit for each in self.when)
        return self.test.limit + (Text(" (", "（") + cases + Text(")", "）") if cases else "")


def _bound(field: Field, sign: str, figure: str) -> Text:
    prefix = getattr(field, "prefix", "")
    return Text.of(f"{sign} {prefix}{figure}" if prefix else with_unit(f"{sign} {figure}", getattr(field, "unit", "")))


def _at_least(field: Field, least: str) -> Test:
    return Test(field, lambda value: Fraction(value) >= Fraction(least), _bound(field, "≥", least))


def _at_most(field: Field, most: str) -> Test:
    return Test(field, lambda value: Fraction(value) <= Fraction(most), _bound(field, "≤", most))


def _among(field: Field, *values: object) -> Test:
    return Test(field, lambda value: value in values, OR.join(map(field.show, values)))


def _all(clause: Clause, *tests: Test) -> tuple[Rule, ...]:
    return tuple(Rule(clause, test) for test in tests)


_gb = GB_50702.clause
_FIRED_BRICK = (_among(MASONRY, "brick"), _among(survey.UNFIRED, False))
_NOT_WEATHERED, _NOT_HOT = _among(survey.WEATHERED, False), _among(survey.HOT, False)
_SOUND = (_among(survey.CRACKED, False), _NOT_WEATHERED)
_WALL, _COLUMN = _among(MEMBER, "wall", "pilaster"), _among(MEMBER, "column")
_SHEAR, _COMPRESSION = _among(PURPOSE, "shear"), _among(PURPOSE, "compression")
_ROWLOCK = _among(MASONRY, "rowlock")
_TALLER = _at_least(STOREYS, str(LOW_RISE_STOREYS + 1))

_MORTAR_LAYER = (
    Rule(_gb("6.1.2"), _at_least(MORTAR, "2.5"), (_COMPRESSION,)),
    Rule(_gb("6.1.2"), _at_least(MORTAR, "2.5"), (_among(MASONRY, "block"),)),
    Rule(_gb("6.1.3"), _NOT_WEATHERED),
)
_APPRAISED = (
    Rule(GB_50023.clause("5.2.3"), _at_least(MORTAR, "0.4")),
    Rule(GB_50023.clause("5.2.3"), _at_least(MORTAR, "1"), (_among(INTENSITY, "7"), _TALLER), "should"),
    Rule(GB_50023.clause("5.2.3"), _at_least(MORTAR, "1"), (_at_least(INTENSITY, "8"),), "should"),
)
_ECC = (
    Rule(DB32_ECC.clause("1"), _at_most(INTENSITY, "8")),
    Rule(DB32_ECC.clause("4.0.1"), _at_least(UNIT, "5")),
    Rule(DB32_ECC.clause("4.0.2"), _among(survey.KEY_BUILDING, False), (_ROWLOCK,)),
    Rule(DB32_ECC.clause("4.0.2"), _at_most(survey.STOREY_HEIGHT, "3.9"), (_ROWLOCK,)),
    Rule(DB32_ECC.clause("4.0.2"), _at_most(STOREYS, "2"), (_ROWLOCK,), "should"),
    Rule(ARTICLE.clause("04"), _at_least(MORTAR, "1"), force="should"),
)

ON_MASONRY: dict[str, tuple[Rule, ...]] = {
    "ecc-overlay": _ECC,
    "ecc-strip": _ECC,
    "concrete-layer": _all(_gb("5.1.1"), _among(MEMBER, "wall", "column", "pilaster")),
    "mesh-mortar": (
        Rule(_gb("6.1.2"), _at_least(MORTAR, "0.4")),
        Rule(_gb("6.1.2"), _at_least(MORTAR, "1"), (_SHEAR, _TALLER), "should"),
        *_MORTAR_LAYER,
    ),
    "steel-frame": _all(_gb("7.1.1"), _COLUMN),
    "prestressed-strut": _all(_gb("8.1.2"), _at_most(INTENSITY, "6"), _COLUMN, *_FIRED_BRICK, *_SOUND, _NOT_HOT),
    "frp": (
        *_all(_gb("9.1.1"), _WALL, _SHEAR, *_FIRED_BRICK),
        *_all(_gb("9.1.2"), _at_least(UNIT, "7.5"), _at_least(MORTAR, "2.5"), *_SOUND),
        Rule(_gb("9.1.6"), _NOT_HOT),
    ),
    "rope-mesh": (
        *_all(_gb("10.1.1"), _WALL, _SHEAR, *_FIRED_BRICK),
        *_all(_gb("10.1.2"), _at_least(UNIT, "7.5"), _at_least(MORTAR, "1"), _at_least(survey.BOND, "1.5")),
        Rule(_gb("10.1.2"), _NOT_WEATHERED),
        Rule(_gb("10.1.3"), _NOT_HOT),
    ),
    "counterfort": _all(_gb("11.1.1"), _at_most(INTENSITY, "6"), _WALL),
    "seismic-mortar-layer": (
        *_APPRAISED,
        *_MORTAR_LAYER,
        Rule(JGJ_116_2009.clause("5.3.2"), _at_most(MORTAR, "2.5"), force="should"),
    ),
    "concrete-panel": _APPRAISED,
    "repointing": (
        Rule(ARTICLE.clause("05"), _at_least(UNIT, "7.5")),
        Rule(ARTICLE.clause("05"), _at_least(UNIT, "10"), force="should"),
    ),
}
ON_CONCRETE: dict[str, tuple[Rule, ...]] = dict.fromkeys(
    ("prestressed-rope", "rope-wrap"), _all(JGJ_325.clause("4.1.2"), _at_least(survey.CONCRETE, "15"))
)
