"""The inputs that calculations share. One thing has one name in all of them, so a measurement can replace it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeVar

from qa.checks.capacity.formula import Term, term
from qa.checks.fields import Choice, Field, Flag, Number, Option, read_quantity
from qa.checks.text import Text

AnyField = TypeVar("AnyField", bound=Field)


@dataclass(frozen=True, kw_only=True)
class Quantity(Number):
    """A number that formulas know by its symbol."""

    symbol: str

    @property
    def as_step(self) -> Term:
        """For an input that the working may lower."""
        en, zh = (each.removesuffix(f" {self.symbol}") for each in (self.label.en, self.label.zh))
        return term(self.name, en, zh, self.unit)


@dataclass(frozen=True, kw_only=True)
class Grade(Choice):
    """A grade such as M1.0, which may also be typed as M1 or 1."""

    prefix: str

    def number(self, grade: str) -> Fraction:
        return Fraction(grade.removeprefix(self.prefix))

    def parse(self, typed: object) -> str:
        number = read_quantity(re.sub(rf"(?i)^\s*{self.prefix}", "", str(typed)), "")
        return next((each.value for each in self.options if self.number(each.value) == number), "") or super().parse(
            typed
        )


def given(name: str, symbol: str, en: str, zh: str, unit: str, low: str, high: str, **more: Any) -> Quantity:
    """Required unless it has a default. Its label ends in its symbol, so that the working can be followed."""
    label, more = Text(f"{en} {symbol}", f"{zh} {symbol}"), {"required": "default" not in more} | more
    return Quantity(name, label, unit, low, high, symbol=symbol, **more)


def grade(name: str, en: str, zh: str, prefix: str, numbers: Iterable[object]) -> Grade:
    options = tuple(Option(f"{prefix}{each}", Text.of(f"{prefix}{each}")) for each in numbers)
    return Grade(name, Text(en, zh), options, prefix=prefix)


def one_of(name: str, en: str, zh: str, *options: tuple[str, str, str], default: str | None = None) -> Choice:
    listed = tuple(Option(value, Text(*label)) for value, *label in options)
    return Choice(name, Text(en, zh), listed, required=default is None, default=default)


def optional(field: AnyField) -> AnyField:
    return replace(field, required=False)


def needed(field: AnyField) -> AnyField:
    return replace(field, required=True)


def relabelled(quantity: Quantity, en: str, zh: str) -> Quantity:
    return replace(quantity, label=Text(en, zh) + f" {quantity.symbol}")


def folded(*fields: Field) -> tuple[Field, ...]:
    return tuple(replace(each, required=False, secondary=True) for each in fields)


def force(name: str, symbol: str, en: str, zh: str, **more: Any) -> Quantity:
    return given(name, symbol, en, zh, "kN", "0.1", "100000", **more)


def moment(name: str, symbol: str, en: str, zh: str, **more: Any) -> Quantity:
    return given(name, symbol, en, zh, "kN·m", "0.01", "100000", **more)


def tested(name: str, symbol: str, en: str, zh: str, low: str, high: str) -> Quantity:
    hint = Text("It may lower the design's value, and never raises it", "只会降低设计取值，不会提高")
    return given(name, symbol, en, zh, "MPa", low, high, required=False, secondary=True, hint=hint)


def stability(name: str, symbol: str, en: str, zh: str, code: str) -> Quantity:
    return given(name, symbol, en, zh, "", "0.05", "1", hint=by_code(code))


def by_code(code: str) -> Text:
    return Text(f"Worked out by {code}", f"按 {code} 计算")


LOWER_COUNTS = Text("Instead of the grade. Given both, the lower counts", "可代替强度等级；同时填写时取较低者")

SHEAR = optional(force("demand_kn", "V", "Design shear", "剪力设计值"))
AXIAL = optional(force("demand_kn", "N", "Design axial force", "轴向压力设计值"))
MOMENT = optional(moment("demand_knm", "M", "Design moment", "弯矩设计值"))
SEISMIC = Flag(
    "seismic",
    Text("Seismic combination", "地震作用组合"),
    hint=Text("The demand and the wall's own capacity are then the seismic ones", "剪力和原墙承载力均应为抗震验算值"),
)
IMPORTANT = Flag("important", Text("Important structure or member", "重要结构或构件"))
INTENSITY = given("intensity", "I", "Seismic intensity", "抗震设防烈度", "", "5", "9", whole=True)

MASONRY = one_of(
    "masonry",
    "Masonry",
    "砌体种类",
    ("brick", "Solid brick", "实砌砖砌体"),
    ("block", "Concrete block", "混凝土小型空心砌块"),
    ("rowlock", "Rowlock wall", "空斗墙"),
)
SOLID_MASONRY = replace(MASONRY, options=MASONRY.options[:2])
UNIT_STRENGTH = given("unit_mpa", "f1", "Strength of the units", "块体强度", "MPa", "1", "60", prefix="MU")
MORTAR_STRENGTH = given(
    "mortar_mpa", "f2", "Strength of the old mortar", "原砌筑砂浆强度", "MPa", "0", "50", prefix="M"
)
MASONRY_STRENGTH = given("masonry_mpa", "fm", "Masonry's design strength", "原砌体抗压强度设计值", "MPa", "0.1", "12")
MASONRY_AREA = given("masonry_area_mm2", "Am", "Masonry's area", "原砌体截面面积", "mm²", "10000", "5e7")
WALL_SHEAR = force("masonry_capacity_kn", "Vm", "Wall's own capacity", "原砌体受剪承载力", hint=by_code("GB 50003"))
WALL_AXIAL = force("masonry_capacity_kn", "N0", "Masonry's own capacity", "原砌体受压承载力", hint=by_code("GB 50003"))
WALL = given("wall_mm", "tm", "Masonry's thickness", "原砌体厚度", "mm", "50", "2000")
WIDTH = given("width_mm", "b", "Masonry's width", "原砌体截面宽度", "mm", "100", "100000")
LENGTH = given("length_mm", "L", "Wall's length", "墙体水平长度", "mm", "100", "100000")
WALL_HEIGHT = given("height_mm", "H", "Wall's height", "墙体高度", "mm", "100", "30000")
SIDES = given("sides", "n", "Faces treated", "加固面数", "", "1", "2", whole=True)

THICKNESS = given("thickness_mm", "t", "Layer's thickness over both faces", "面层厚度（双面之和）", "mm", "1", "500")
LAYER = given("layer_mm", "t", "Layer's thickness on one face", "面层厚度（每面）", "mm", "1", "300")
LAYER_STRENGTH = given(
    "layer_mpa", "fc", "Layer's design compressive strength", "面层轴心抗压强度设计值", "MPa", "0.1", "50"
)
LAYER_TENSILE = given(
    "layer_tensile_mpa", "ft", "Layer's design tensile strength", "面层轴心抗拉强度设计值", "MPa", "0.05", "10"
)

STEEL_STRENGTH = given("steel_mpa", "fy", "Steel's design strength", "钢材强度设计值", "MPa", "100", "600")
STEEL_AREA = given("steel_area_mm2", "As", "Steel's area", "钢材截面面积", "mm²", "5", "200000", zero_allowed=True)
STEEL_OFFSET = given("steel_offset_mm", "as", "Bars' centre to the face", "钢筋合力点至近边距离", "mm", "3", "500")
COMPRESSION_STEEL = (
    given(
        "compression_steel_mm2",
        "A′s",
        "Compression steel's area",
        "受压钢筋面积",
        "mm²",
        "5",
        "200000",
        zero_allowed=True,
    ),
    given("compression_offset_mm", "a′s", "Its centre to the face", "受压钢筋合力点至近边距离", "mm", "3", "500"),
)
STEEL_MODULUS = given(
    "steel_modulus_mpa", "Es", "Steel's modulus", "钢材弹性模量", "MPa", "150000", "220000", default="206000"
)
MASONRY_MODULUS = given("masonry_modulus_mpa", "Em", "Masonry's modulus", "原砌体弹性模量", "MPa", "100", "30000")
BAR_AREA = given(
    "bar_area_mm2",
    "As",
    "Area of one row of horizontal bars, over both faces",
    "单排水平钢筋面积（双面之和）",
    "mm²",
    "3",
    "2000",
    zero_allowed=True,
)
BAR_SPACING = given("bar_spacing_mm", "s", "Spacing of the horizontal bars", "水平钢筋间距", "mm", "30", "2000")
MESH = (BAR_AREA, BAR_SPACING, STEEL_STRENGTH)
