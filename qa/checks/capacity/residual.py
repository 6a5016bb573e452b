"""What the original member must carry alone, should a bonded layer be lost: GB 50702 3.2.4 and A.0.8."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

from qa.checks.book import figures, said
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import Formula, term
from qa.checks.capacity.inputs import Quantity, force, given, moment, one_of, optional
from qa.checks.capacity.sheet import CAPACITY, MOMENT_CAPACITY, Sheet
from qa.checks.standards import GB_50702
from qa.checks.text import Text

CLAUSE, SERVICE_LIFE = GB_50702.clause("3.2.4"), GB_50702.clause("A.0.8")
FLOOR_FACTORS = {"10": "0.85", "20": "0.90", "30": "1", "50": "1"}
CLIMATE_FACTORS = FLOOR_FACTORS | {"20": "0.95"}

EFFECT = one_of("effect", "Effect", "作用效应", ("force", "A force", "轴力或剪力"), ("moment", "A moment", "弯矩"))
YEARS = given("years", "T", "Next service life in years", "下一目标使用年限（年）", "", "1", "200", default="50")
FLOOR = term("floor_factor", "Factor on the floor load", "楼面活荷载修正系数")
CLIMATE = term("climate_factor", "Factor on snow and wind", "雪荷载、风荷载修正系数")
STEPS = (
    term("load_ratio", "Variable over permanent load", "可变荷载与永久荷载之比").by(
        CLAUSE, "r = (ψf × Q + ψc × W) / G"
    ),
    term("multiple", "Multiple of the dead load", "恒载倍数").by(CLAUSE, "n = min(1.5, max(1.2, 1.2 + 0.3 × (r − 1)))"),
)


@dataclass(frozen=True)
class Effect:
    inputs: tuple[Quantity, ...]
    demand: Formula
    capacity: Formula


def _effect(suffix: str, of: Callable[..., Quantity]) -> Effect:
    dead = of(f"dead_{suffix}", "G", "Standard effect of the dead load", "恒载标准值的效应")
    live = of(f"live_{suffix}", "Q", "Standard effect of the floor load", "楼面活荷载标准值的效应", zero_allowed=True)
    climate = of(f"snow_wind_{suffix}", "W", "Standard effect of snow and wind", "雪、风荷载标准值的效应", default="0")
    original = of(f"original_capacity_{suffix}", "R0", "Original member's capacity", "原构件承载力")
    return Effect(
        (optional(dead), live, replace(climate, zero_allowed=True), original),
        term(f"demand_{suffix}", "Load to carry alone", "原构件应独立承担的效应", dead.unit).by(CLAUSE, "S = n × G"),
        (CAPACITY if of is force else MOMENT_CAPACITY).by(CLAUSE, "R = R0"),
    )


EFFECTS = {"force": _effect("kn", force), "moment": _effect("knm", moment)}


def _work(sheet: Sheet) -> None:
    effect, years = EFFECTS[sheet.params[EFFECT.name]], max(sheet["T"], Fraction(10))
    sheet.look_up(SERVICE_LIFE, FLOOR, "ψf", FLOOR_FACTORS, YEARS.label, years)
    sheet.look_up(SERVICE_LIFE, CLIMATE, "ψc", CLIMATE_FACTORS, YEARS.label, years)
    sheet.put(CLAUSE, effect.capacity.term, "R", sheet["R0"])
    if "G" in sheet.symbols:
        sheet.work_out(*STEPS, effect.demand)
        sheet.carries(CLAUSE, effect.demand.term, effect.capacity.term)
    else:
        sheet.lacks(CLAUSE, effect.inputs[0].label)


CHECK = calculation(
    "residual-capacity",
    Text("The original member alone", "加固部分失效时原构件的承载力"),
    Text(
        "It must stand if an adhesive or a polymer fails, as in a fire.", "胶粘剂或聚合物意外失效时，原构件不得坍塌。"
    ),
    (EFFECT, YEARS),
    _work,
    variants={name: effect.inputs for name, effect in EFFECTS.items()},
    stated=(
        *STEPS,
        EFFECTS["force"].demand,
        said(CLAUSE, "The original member's capacity reaches S", "原构件承载力不应小于 S"),
        said(
            SERVICE_LIFE,
            "ψf and ψc are interpolated. A life under 10 years counts as 10",
            "ψf、ψc 按线性内插；使用年限小于 10 年时按 10 年",
        ),
    ),
    tables=(
        figures(
            Text("Table A.0.8", "表 A.0.8"),
            (Text("Years", "年限"), *FLOOR_FACTORS),
            [("ψf", *FLOOR_FACTORS.values()), ("ψc", *CLIMATE_FACTORS.values())],
        ),
    ),
)
