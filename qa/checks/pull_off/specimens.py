"""One pull-off reading: its columns, its bond strength, and whether it failed normally."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from math import pi

from qa.checks.book import said
from qa.checks.conditions import GROUP, SPECIMEN
from qa.checks.declaration import refuse_reading
from qa.checks.fields import Choice, Field, Label, Number, Option, Values
from qa.checks.guides import Guide
from qa.checks.result import Note
from qa.checks.standards import Clause
from qa.checks.text import Text, listed, quoted
from qa.checks.working import Working, is_within
from qa.statistics.rounding import fixed, plain

USUAL_AREA_MM2 = Fraction(1600)
# Several times the tensile strength of any brick or concrete: the load or the area is wrong.
IMPLAUSIBLE_STRENGTH_MPA = 20
_AGREEING = Fraction("1.01")
STRENGTH = Text("Bond strength", "正拉粘结强度")

_NO_SIZE = Text("{size} is not a size in mm such as 40×40 or Φ50", "{size}不是有效尺寸，应如 40×40 或 Φ50（mm）")
_WHICH_COHESIVE = Text("did the substrate or the adhesive fail?", "是基材内聚破坏，还是粘结材料内聚破坏？")
FAILURE = Choice(
    "failure",
    Text("Failure mode", "破坏形式"),
    (
        Option(
            "substrate",
            Text("Substrate", "基材内聚破坏"),
            (
                "substrate failure",
                "基材内聚",
                "基材破坏",
                "基材",
                "砖内聚破坏",
                "砖内聚",
                "砌块内聚破坏",
                "混凝土内聚破坏",
                *("基层破坏", "基层内聚破坏", "砌体内聚破坏", "砌体破坏", "砖破坏", "砖体破坏", "混凝土破坏"),
                *(
                    "混凝土基材破坏",
                    "混凝土基材内聚破坏",
                    "cohesive failure in substrate",
                    "substrate cohesive failure",
                ),
            ),
        ),
        Option(
            "adhesive",
            Text("Adhesive", "粘结材料内聚破坏"),
            (
                "粘结材料内聚",
                "胶层内聚破坏",
                "胶层内聚",
                "砂浆层内聚破坏",
                "胶层破坏",
                "胶粘剂内聚破坏",
                "砂浆内聚破坏",
                "聚合物砂浆内聚破坏",
            ),
        ),
        Option(
            "interface",
            Text("Interface", "粘附破坏"),
            (
                "interface failure",
                "粘附",
                "黏附破坏",
                "层间",
                "层间破坏",
                "粘附/层间",
                "界面",
                "界面破坏",
                "粘结面破坏",
                "粘结界面破坏",
                "界面粘附破坏",
            ),
        ),
        Option("mixed", Text("Mixed", "混合破坏"), ("mixed failure", "混合")),
        Option("dolly", Text("Dolly let go", "标准块脱胶"), ("标准块脱落", "钢标准块脱胶")),
    ),
    required=True,
    guide=Guide(pictured=True),
    ambiguous=dict.fromkeys(("内聚破坏", "内聚", "cohesive", "cohesivefailure"), _WHICH_COHESIVE),
    headings=("mode", "failure type", "mode of failure", "破坏形态", "破坏类型", "破坏模式", "破坏方式"),
)
LOAD = Number(
    "load_n",
    Text("Failure load", "破坏荷载"),
    "N",
    "20",
    "100000",
    zero_allowed=True,
    required=True,
    excused_by=("failure", "dolly"),
    headings=(
        *("force", "max load", "maximum load", "peak load", "pull-off load", "pull-off force", "breaking load"),
        *("荷载", "荷载值", "破坏载荷", "载荷", "破坏力", "拉力", "拉拔力", "最大力", "最大荷载", "极限荷载", "粘结力"),
    ),
)
SUBSTRATE_SHARE = Number(
    "substrate_pct",
    Text("Substrate share", "基材破坏面积"),
    "%",
    "2",  # so that 0.8 or 1, meant as fractions, are not read as percentages
    "100",
    zero_allowed=True,
    hint=Text("For a mixed failure", "混合破坏时填写"),
    guide=Guide(asked_when=("failure", ("mixed",))),
    headings=(
        "substrate area",
        "substrate failure",
        "基材破坏面积比",
        "基材破坏面积占比",
        "基材内聚破坏面积",
        "基材破坏比例",
        "基材占比",
    ),
)
AREA = Number(
    "area_mm2",
    Text("Bonded area", "粘合面面积"),
    "mm²",
    "300",
    "25000",
    secondary=True,
    carried=True,
    hint=Text("1600 if left blank", "不填时取 1600"),
    headings=("bond area", "dolly area", "面积", "粘结面积", "粘合面积", "粘接面积", "受拉面积", "标准块面积"),
    telltales=("area", "size", "diam", "面积", "尺寸", "直径", "边长"),
)
SIZE = Label(
    "size_mm",
    Text("Dolly size", "粘合面尺寸"),
    secondary=True,
    carried=True,
    hint=Text("In mm, as 40×40 or Φ50", "单位 mm，如 40×40 或 Φ50"),
    headings=("size", "dimensions", "尺寸", "粘结面尺寸", "标准块尺寸", "标准块规格"),
)
RETEST_OF = Label(
    "retest_of",
    Text("Retest of group", "复验的原组号"),
    secondary=True,
    headings=("原组号", "复验组", "复验原组号"),
    telltales=("retest", "复验", "复检"),
)
REPORTED = Number(
    "reported_mpa",
    Text("Strength as reported", "原记录强度"),
    "MPa",
    "0",
    "100",
    secondary=True,
    incidental=True,
    hint=Text("Only compared with load ÷ area", "仅用于与荷载 ÷ 面积核对"),
    headings=("strength", "bond strength", "pull-off strength", "正拉粘结强度", "粘结强度", "强度"),
)


def _dimension(name: str, label: Text, *headings: str) -> Number:
    return Number(name, label, "mm", "15", "160", secondary=True, carried=True, headings=headings)


LENGTH = _dimension("length_mm", Text("Dolly length", "粘合面长"), "长", "长度")
WIDTH = _dimension("width_mm", Text("Dolly width", "粘合面宽"), "宽", "宽度")
DIAMETER = _dimension("diameter_mm", Text("Dolly diameter", "标准块直径"), "直径")
COLUMNS = (GROUP, SPECIMEN, LOAD, FAILURE, SUBSTRATE_SHARE, RETEST_OF, AREA, SIZE, LENGTH, WIDTH, DIAMETER, REPORTED)


def guided_columns(
    normal_share_pct: int, least_mpa: Fraction | None = None, run: int | None = None
) -> dict[str, Field]:
    """`least_mpa` is what each single specimen must reach, and `run` the fixed size of a group."""
    sized = (SIZE.name, LENGTH.name, DIAMETER.name)
    guides = {
        GROUP: Guide(run=run, run_doubled_by=RETEST_OF.name),
        LOAD: Guide(low=least_mpa, times=(AREA.name, USUAL_AREA_MM2), unless=sized),
        FAILURE: Guide(pictured=True, options=("substrate", "mixed", "dolly")),
        SUBSTRATE_SHARE: Guide(low=normal_share_pct, asked_when=(FAILURE.name, ("mixed",))),
    }
    return {column.name: replace(column, guide=guide) for column, guide in guides.items()}


@dataclass(slots=True)
class Specimen:
    index: int
    reading: Values
    area_mm2: Fraction | None
    """As given; None where the usual dolly is assumed."""
    strength_mpa: Fraction
    is_normal: bool

    @property
    def name(self) -> str:
        name = str(self.reading["specimen"] or self.index + 1)
        return f"#{name}" if name.isdigit() else name


def read_specimens(readings: Sequence[Values], normal_share_pct: int) -> list[Specimen]:
    """Every reading but those whose dolly let go, which are no specimens."""
    return [
        _specimen(index, reading, normal_share_pct)
        for index, reading in enumerate(readings)
        if reading["failure"] != "dolly"
    ]


def _specimen(index: int, reading: Values, normal_share_pct: int) -> Specimen:
    failure, share_pct = reading["failure"], reading["substrate_pct"]
    if failure == "mixed" and share_pct is None:
        raise refuse_reading(index, SUBSTRATE_SHARE, Text("a mixed failure needs it", "混合破坏时此项必填"))
    has_share = share_pct is not None and is_within(share_pct, normal_share_pct)
    is_normal = failure == "substrate" or (failure == "mixed" and has_share)
    if share_pct is not None and is_normal != has_share:
        problem = Text(
            "{pct}% contradicts the failure mode; if several modes show, it is mixed",
            "{pct}% 与破坏形式矛盾；多种形式并存时应填混合破坏",
        )
        raise refuse_reading(index, SUBSTRATE_SHARE, problem, pct=plain(share_pct))
    load, load_under = reading["load_n"].as_integer_ratio()
    if is_normal and not load:
        raise refuse_reading(index, LOAD, Text("a substrate cannot break under no load", "基材破坏时荷载不能为 0"))
    area_mm2 = _area_mm2(index, reading)
    area, area_under = (USUAL_AREA_MM2 if area_mm2 is None else area_mm2).as_integer_ratio()
    strength_mpa = Fraction(load * area_under, area * load_under)  # GB 50702 formula B.6.1
    if load * area_under > IMPLAUSIBLE_STRENGTH_MPA * area * load_under:
        problem = Text(
            "this gives an implausible {f} MPa; check the load and the area", "折合 {f} MPa，不合理，请核对荷载和面积"
        )
        raise refuse_reading(index, LOAD, problem, f=fixed(strength_mpa, 1))
    return Specimen(index, reading, area_mm2, strength_mpa, is_normal)


def _area_mm2(index: int, reading: Values) -> Fraction | None:
    """From whichever of area and dimensions are given. They must agree to 1%, and the largest counts."""
    if (reading["length_mm"] is None) != (reading["width_mm"] is None):
        blank = LENGTH if reading["length_mm"] is None else WIDTH
        raise refuse_reading(index, blank, Text("give both the length and the width", "长和宽应同时填写"))
    areas: list[Fraction] = [] if reading["area_mm2"] is None else [reading["area_mm2"]]
    if reading["length_mm"]:
        areas.append(reading["length_mm"] * reading["width_mm"])
    if reading["diameter_mm"]:
        areas.append(_circle_mm2(reading["diameter_mm"]))
    if reading["size_mm"]:
        areas.append(_size_mm2(reading["size_mm"]))
        if not AREA.is_plausible(areas[-1]):
            raise refuse_reading(index, SIZE, _NO_SIZE, size=quoted(reading["size_mm"]))
    if len(areas) < 2:
        return areas[0] if areas else None
    if max(areas) > _AGREEING * min(areas):
        problem = Text("the area and the dimensions disagree: {areas} mm²", "面积与尺寸不一致：{areas} mm²")
        raise refuse_reading(index, AREA, problem, areas=listed(plain(area, 1) for area in areas))
    return max(areas)


@lru_cache(maxsize=256)
def _circle_mm2(diameter_mm: Fraction) -> Fraction:
    return Fraction(pi) * diameter_mm**2 / 4


@lru_cache(maxsize=256)
def _size_mm2(size: str) -> Fraction:
    """Zero for what is no size."""
    text, number = re.sub(r"\s|mm", "", unicodedata.normalize("NFKC", size).casefold()), r"([0-9]+(?:\.[0-9]+)?)"
    if sides := re.fullmatch(rf"{number}[×x*]{number}", text):
        return Fraction(sides[1]) * Fraction(sides[2])
    circle = re.fullmatch(rf"[φø∅⌀фd]{number}", text)
    return _circle_mm2(Fraction(circle[1])) if circle else Fraction(0)


def usual_dolly(clause: Clause) -> Note:
    return said(
        clause,
        "With no area given the dolly is 40 × 40 mm, unless the other readings point to a larger one",
        "未填面积时按 40 × 40 mm 计；其他数据表明标准块更大时不作此假定",
    )


def check_areas(work: Working, clause: Clause, specimens: Sequence[Specimen]) -> None:
    """The usual dolly is assumed only while nothing points to a larger one, which would lower the strength."""
    assumed = [specimen for specimen in specimens if specimen.area_mm2 is None]
    differing = [specimen for specimen in specimens if _differs_from_report(specimen)]
    others_larger = assumed and any((each.area_mm2 or 0) > USUAL_AREA_MM2 for each in specimens)
    reported_lower = any(
        each.area_mm2 is None and each.reading["reported_mpa"] < each.strength_mpa for each in differing
    )
    if assumed and (others_larger or reported_lower):
        doubt = Text(
            "1600 mm² would be assumed, but the readings point to a larger dolly",
            "未填面积时取 1600 mm²，但数据表明标准块更大",
        )
        work.cannot_judge(
            clause, AREA.label, doubt, Text("the bonded area of every specimen", "补填每个试件的粘合面面积")
        )
    elif assumed:
        work.note(
            clause,
            Text(
                "Where no area is given, the dolly is 40 × 40 = 1600 mm².",
                "未填面积的试件，粘合面按 40 × 40 = 1600 mm² 计。",
            ),
        )
    if differing:
        pairs = (
            f"{each.name}: {plain(each.reading['reported_mpa'], 3)} ≠ {fixed(each.strength_mpa, 3)}"
            for each in differing
        )
        work.warn(
            clause,
            REPORTED.label,
            Text("differs from load ÷ area, which is used: ", "与荷载 ÷ 面积不符，按后者评定：") + listed(pairs),
        )


def _differs_from_report(specimen: Specimen) -> bool:
    """By more than the rounding of the reported strength and of the load can explain."""
    reported_mpa = specimen.reading["reported_mpa"]
    if reported_mpa is None:
        return False
    reported, reported_under = reported_mpa.as_integer_ratio()
    strength, under = specimen.strength_mpa.as_integer_ratio()
    # In 200ths: 0.05 MPa for a figure with one decimal, else 0.005, and 0.5% of the strength.
    rounding = 1 if 10 % reported_under else 10
    return bool(
        200 * abs(reported * under - strength * reported_under) > (rounding * under + strength) * reported_under
    )
