"""Thickness of a strengthening layer, from cores.

The ECC draft's 8.3.7 and 6.6.1; GB 50702 5.5.1 and 6.5.1; JGJ/T 325 3.3.2 and 4.5.5.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from qa.checks.declaration import Check
from qa.checks.fields import Choice, Flag, Label, Number, Option, Values
from qa.checks.result import Figure, Level, Point, RowResult
from qa.checks.standards import BY_DESIGN, DB32_ECC, GB_50702, JGJ_325, Clause
from qa.checks.text import EMPTY, Text
from qa.checks.working import Noun, Working, is_within, span
from qa.statistics.rounding import Exact, plain
from qa.statistics.sample import mean

SAMPLED_SHARE = Fraction(5, 100)  # 8.3.7
FEWEST_CORES = 5  # 8.3.7
ECC_EXCESS_MM = 5  # 8.3.7
ECC_RATE_PCT = 90  # 8.3.7
PLAIN_ECC_MM = (10, 40)  # 6.6.1, a "should"

CORING = DB32_ECC.clause("8.3.7")
ECC_DETAILING = DB32_ECC.clause("6.6.1")
DESIGN_THICKNESS = Number(
    "design_mm", Text("Design thickness", "面层设计厚度"), "mm", "3", "500", required=True, assumption="layer_mm"
)
THICKNESS = Number(
    "thickness_mm",
    Text("Thickness", "实测厚度"),
    "mm",
    "0",
    "500",
    required=True,
    headings=(
        "measured thickness",
        "core thickness",
        "layer thickness",
        "厚度",
        "面层厚度",
        "厚度值",
        "芯样厚度",
        "实测值",
    ),
)


@dataclass(frozen=True)
class Bound:
    clause: Clause
    least_mm: int | None = None
    most_mm: int | None = None


def _bounds(params: Values) -> list[Bound]:
    """What the system allows, whatever the design says."""
    match params["system"]:
        case "ecc":
            return [Bound(ECC_DETAILING, 35)] if params["reinforced"] else []
        case "mesh-mortar":
            return [Bound(GB_50702.clause("6.5.1"), *((45, 50) if params["exposed"] else (35, 45)))]
        case "concrete":
            return [Bound(GB_50702.clause("5.5.1"), 50 if params["sprayed"] else 60)]
        case _:
            anchor_zone = [Bound(JGJ_325.clause("3.3.2"), 25)] if params["anchor_zone"] else []
            return [Bound(JGJ_325.clause("4.5.5"), most_mm=40), *anchor_zone]


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = Working()
    is_ecc, design_mm, bounds = params["system"] == "ecc", params["design_mm"], _bounds(params)
    cores_mm = [reading["thickness_mm"] for reading in readings]
    least_mm: Exact = design_mm if is_ecc else max([design_mm, *(each.least_mm or 0 for each in bounds)])
    most_mm = design_mm + ECC_EXCESS_MM if is_ecc else next((each.most_mm for each in bounds if each.most_mm), None)

    for bound in bounds:
        work.within(bound.clause, _millimetres(DESIGN_THICKNESS.label, design_mm), bound.least_mm, bound.most_mm)
    if is_ecc and not params["reinforced"] and not is_within(design_mm, *PLAIN_ECC_MM):
        work.warn(ECC_DETAILING, DESIGN_THICKNESS.label, f"{plain(design_mm)} mm", span(*PLAIN_ECC_MM, "mm"))

    needed = max(FEWEST_CORES, ceil(SAMPLED_SHARE * params["places"]))
    work.value("n", Text("Cores", "实测处数"), len(cores_mm))
    work.value("required_n", Text("Cores required", "应测处数"), needed)
    plan = Text("5% of {places} places, and at least 5", "{places} 处的 5%，且不少于 5 处").format(
        places=params["places"]
    )
    enough = work.enough(CORING, Noun("core", "cores", "个测点"), len(cores_mm), needed, plan)
    if not is_ecc:
        work.note(
            CORING,
            Text("The number of cores follows the ECC rule for this system too.", "本类面层的抽样数量参照 ECC 规程。"),
        )
    if not cores_mm:
        return work

    least = work.values["min_mm"] = _millimetres(Text("Least thickness", "最小厚度"), min(cores_mm))
    work.value("mean_mm", Text("Mean thickness", "平均厚度"), mean(cores_mm), "mm", 1)
    conforming = sum(is_within(core_mm, least_mm, most_mm) for core_mm in cores_mm)
    rate_pct = Fraction(100 * conforming, len(cores_mm))
    rate = work.value("conforming_pct", Text("Cores conforming", "合格率"), rate_pct, "%", 1, [ECC_RATE_PCT, 100])
    if is_ecc:
        _judge_thin_ecc(work, params, least)
        if enough:
            formula = Text("within {band}: ", "在 {band} 内：").format(band=span(least_mm, most_mm, "mm"))
            work.within(CORING, rate, ECC_RATE_PCT, formula=formula + f"{conforming} / {len(cores_mm)}")
    else:
        work.within(BY_DESIGN, least, design_mm)
        for bound in bounds:
            if bound.least_mm:
                work.within(bound.clause, least, bound.least_mm)
            if bound.most_mm:
                work.within(
                    bound.clause,
                    _millimetres(Text("Greatest thickness", "最大厚度"), max(cores_mm)),
                    high=bound.most_mm,
                )
    _mark_cores(work, readings, least_mm, most_mm)
    return work


def _millimetres(label: Text, value_mm: Fraction) -> Figure:
    return Figure(label, value_mm, plain(value_mm), "mm")


def _judge_thin_ecc(work: Working, params: Values, least: Figure) -> None:
    if params["thin_core"] == "fails":
        work.within(CORING, least, params["design_mm"])
        taken = Text("The safer is taken: one thin core fails the lot.", "按偏安全理解：出现负偏差即为不合格。")
    else:
        taken = Text(
            "As the design chooses, a thin core only counts against the rate.", "按设计选定的理解：负偏差仅计入合格率。"
        )
    work.note(CORING, Text("The clause has two readings. ", "本条有两种理解，") + taken)


def _mark_cores(work: Working, readings: Sequence[Values], least_mm: Exact, most_mm: Exact | None) -> None:
    points = []
    for index, reading in enumerate(readings):
        core_mm, remark = reading["thickness_mm"], EMPTY
        if not is_within(core_mm, least_mm, most_mm):
            remark = Text("Too thin", "偏薄") if core_mm < least_mm else Text("Too thick", "超厚")
        work.rows[index] = RowResult("bad" if remark else "good", remark)
        points.append(Point(reading["location"] or str(index + 1), core_mm, work.rows[index].mark))
    levels = [Level(Text("Lower limit", "下限"), least_mm)]
    if most_mm is not None:
        levels.append(Level(Text("Upper limit", "上限"), most_mm))
    work.chart(THICKNESS.caption, points, levels)


def _method(system: str, *meaningful: str) -> dict[str, object]:
    """Fix the system, and blank the switches that mean nothing for it, so that its forms do not ask for them."""
    switches = ("thin_core", "exposed", "sprayed", "reinforced", "anchor_zone")
    return {"system": system} | {name: None for name in switches if name not in meaningful}


CHECK = Check(
    kind="layer-thickness",
    title=Text("Layer thickness", "面层厚度"),
    summary=Text("Cores against the design thickness and the system's bounds.", "实测厚度与设计厚度及构造限值比较。"),
    clauses=(
        CORING,
        ECC_DETAILING,
        *map(GB_50702.clause, ("5.5.1", "6.5.1")),
        *map(JGJ_325.clause, ("3.3.2", "4.5.5")),
    ),
    params=(
        Choice(
            "system",
            Text("Layer system", "面层类型"),
            (
                Option("ecc", Text("ECC overlay", "高延性材料（ECC）面层")),
                Option("mesh-mortar", Text("Steel mesh and mortar", "钢筋网水泥砂浆面层")),
                Option("concrete", Text("Reinforced concrete", "钢筋混凝土面层")),
                Option("rope-mortar", Text("Mortar over ropes", "钢丝绳防护砂浆层")),
            ),
            required=True,
        ),
        DESIGN_THICKNESS,
        Number(
            "places",
            Text("Places in the lot", "检验批总处数"),
            "",
            "1",
            "1e8",
            whole=True,
            required=True,
            hint=Text("5% of them are cored, and at least 5", "抽查 5%，且不少于 5 处"),
        ),
        Choice(
            "thin_core",
            Text("A thin ECC core", "ECC 面层出现负偏差时"),
            (
                Option("fails", Text("Fails the lot", "判为不合格")),
                Option("counts", Text("Counts against the rate", "计入合格率")),
            ),
            default="fails",
            assumption="thin_core",
            secondary=True,
        ),
        Flag("reinforced", Text("ECC with a steel mesh", "ECC 面层配钢筋网"), assumption="layer_reinforced"),
        Flag("exposed", Text("Outdoors or damp", "露天或潮湿环境"), assumption="layer_exposed"),
        Flag("sprayed", Text("Sprayed concrete", "喷射混凝土"), assumption="layer_sprayed"),
        Flag("anchor_zone", Text("In a rope anchor zone", "位于钢丝绳锚固区")),
    ),
    measurements=(
        Label(
            "location",
            Text("Location", "检测部位"),
            carried=True,
            headings=(
                "position",
                "place",
                "point",
                "core",
                "部位",
                "位置",
                "测点位置",
                "检查部位",
                "测点",
                "测点编号",
                "构件编号",
                "编号",
            ),
        ),
        THICKNESS,
    ),
    judge=judge,
    methods={
        "ecc-overlay": _method("ecc", "thin_core", "reinforced"),
        "mesh-mortar": _method("mesh-mortar", "exposed"),
        "concrete-layer": _method("concrete", "sprayed"),
        "prestressed-rope": _method("rope-mortar", "anchor_zone"),
    },
)
