"""The 1×19 wire ropes of JGJ/T 325: their tables, and the parameters that name one."""

from dataclasses import dataclass
from fractions import Fraction

from qa.checks.book import figures
from qa.checks.declaration import refuse_reading
from qa.checks.fields import Choice, Number, Option, Values, number_options
from qa.checks.result import Figure, Verdict
from qa.checks.standards import JGJ_325
from qa.checks.text import COMMA, Text
from qa.checks.working import Working, is_within
from qa.statistics.rounding import fixed, plain


@dataclass(frozen=True)
class Steel:
    grades_mpa: tuple[str, ...]  # Table 3.2.1
    modulus_mpa: int  # Table 3.2.3
    elongation_pct: Fraction  # Table 3.2.3


STEELS = {
    "stainless": Steel(("1650", "1770"), 110_000, Fraction("1.6")),
    "galvanised": Steel(("1560", "1650"), 140_000, Fraction("2.1")),
}
MATERIAL_FACTOR = Fraction("1.47")  # Table 3.2.1
DIAMETERS_MM = (3, 7)  # Table 3.2.1
# Table A.3.5: the area in mm² by the diameter in mm.
AREAS_MM2 = {"3": "5.370", "4.5": "12.08", "5": "14.92", "5.5": "18.06", "6": "21.49", "7": "29.25"}
# Nineteen wires of a fifth of the diameter have 19·π/100 times its square.
_AREA_PER_DIAMETER_SQUARED = Fraction("0.597")
# No steel wire reaches this: the diameter or the load is wrong.
IMPLAUSIBLE_STRENGTH_MPA = 3000

STEEL = Choice(
    "steel",
    Text("Rope steel", "钢丝绳种类"),
    (
        Option("stainless", Text("Stainless", "不锈钢"), ("stainless steel", "不锈钢钢丝绳")),
        Option("galvanised", Text("Galvanised", "镀锌"), ("galvanized", "镀锌钢丝绳")),
    ),
    required=True,
    assumption="rope_steel",
)
GRADE = Choice(
    "grade_mpa",
    Text("Rope grade", "钢丝绳强度等级"),
    number_options("1560", "1650", "1770"),
    unit="MPa",
    required=True,
    assumption="rope_grade_mpa",
)
DIAMETER = Number(
    "diameter_mm", Text("Rope diameter", "钢丝绳公称直径"), "mm", "1", "20", assumption="rope_diameter_mm"
)
AREA = Number(
    "area_mm2",
    Text("Rope area", "钢丝绳计算截面面积"),
    "mm²",
    "0.5",
    "250",
    assumption="rope_area_mm2",
    secondary=True,
    hint=Text("Only for a diameter that Table A.3.5 lacks", "仅当表 A.3.5 未列出该直径时填写"),
)
LOAD = Number(
    "breaking_load_n",
    Text("Breaking load", "破断拉力"),
    "N",
    "200",
    "500000",
    required=True,
    headings=(
        *("breaking force", "load", "force", "max load", "maximum load", "max force", "maximum force", "peak load"),
        *("破断力", "破断荷载", "破坏荷载", "最大力", "最大拉力", "最大荷载", "极限荷载", "拉力", "荷载"),
    ),
)
SLEEVE = Choice(
    "sleeve",
    Text("Sleeve size", "套管型号"),
    tuple(Option(size, Text(f"Sleeve {size}", f"{size} 号套管")) for size in "34567"),
)
BOOK = (
    figures(
        Text("Tables 3.2.1 and 3.2.3", "表 3.2.1、表 3.2.3"),
        (STEEL.label, GRADE.caption, Text("Modulus (MPa)", "弹性模量（MPa）"), Text("Elongation (%)", "伸长率（%）")),
        (
            (STEEL.show(name), COMMA.join(steel.grades_mpa), steel.modulus_mpa, plain(steel.elongation_pct))
            for name, steel in STEELS.items()
        ),
    ),
    figures(Text("Table A.3.5", "表 A.3.5"), (DIAMETER.caption, *AREAS_MM2), [(AREA.caption, *AREAS_MM2.values())]),
)


def sleeve_size(diameter_mm: Fraction) -> str:
    """3.4.4 rounds half up, unlike GB/T 8170."""
    return str(int(diameter_mm + Fraction(1, 2)))


def strength_mpa(index: int, reading: Values, area_mm2: Fraction) -> Fraction:
    """Formula A.3.1."""
    stress_mpa = Fraction(reading[LOAD.name]) / area_mm2
    if stress_mpa > IMPLAUSIBLE_STRENGTH_MPA:
        problem = Text(
            "this gives {stress} MPa, which no rope reaches; check the load and the rope's diameter",
            "折合 {stress} MPa，超出钢丝绳可能的强度，请核对拉力和钢丝绳直径",
        )
        raise refuse_reading(index, LOAD, problem, stress=fixed(stress_mpa, 0))
    return stress_mpa


def rope_area_mm2(params: Values) -> Fraction:
    """Table A.3.5 where it lists the diameter. A stated area must fit the diameter: too small a one flatters a rope."""
    diameter, stated = params["diameter_mm"], params["area_mm2"]
    if diameter is None:
        if stated is None:
            raise DIAMETER.refuse(Text("give the rope's diameter or its area", "请填写钢丝绳直径或截面面积"))
        return Fraction(stated)
    listed = AREAS_MM2.get(plain(diameter))
    if listed is None and stated is None:
        problem = Text("Table A.3.5 lacks {d} mm, so the area is needed", "表 A.3.5 未列出 {d} mm，请填写截面面积")
        raise AREA.refuse(problem, d=plain(diameter))
    expected = Fraction(listed) if listed else _AREA_PER_DIAMETER_SQUARED * diameter**2
    if stated is not None and abs(stated / expected - 1) > Fraction(1 if listed else 10, 100):
        problem = Text(
            "a 1×19 rope of {d} mm has {area} mm², not {stated}",
            "{d} mm 的 1×19 钢丝绳截面面积为 {area} mm²，而非 {stated}",
        )
        raise AREA.refuse(problem, d=plain(diameter), area=plain(expected, 2), stated=plain(stated))
    return Fraction(listed or stated)


def check_scope(work: Working, params: Values) -> None:
    """Table 3.2.1 gives no grade for a rope outside its diameters."""
    if params["diameter_mm"] is not None:
        label, size, unit, bounds = DIAMETER.label, params["diameter_mm"], "mm", tuple(map(Fraction, DIAMETERS_MM))
    else:
        label, size, unit = AREA.label, params["area_mm2"], "mm²"
        bounds = tuple(Fraction(AREAS_MM2[str(diameter)]) for diameter in DIAMETERS_MM)
    if not is_within(size, *bounds):
        todo = Text(
            "this rope is outside Table 3.2.1: refer it to the designer",
            "该钢丝绳不在表 3.2.1 范围内，请提交设计单位处理",
        )
        shown = Figure(label, size, plain(size), unit)
        work.within(JGJ_325.clause("3.2.1"), shown, *bounds, otherwise=Verdict.INCOMPLETE, todo=todo)
