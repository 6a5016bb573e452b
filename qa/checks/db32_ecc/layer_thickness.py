"""Thickness of a strengthening layer, from cores.

The ECC draft's 8.3.7 and 6.6.1; GB 50702 5.5.1 and 6.5.1; JGJ/T 325 3.3.2 and 4.5.5.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from qa.checks.book import Entry, rules, said
from qa.checks.checklists.design import EXPOSED, SPRAYED, layer_system
from qa.checks.conditions import LOCATION
from qa.checks.db32_ecc.grades import REINFORCED
from qa.checks.db32_ecc.points import PLACES, count_points, mark_points
from qa.checks.declaration import Check
from qa.checks.fields import Choice, Flag, Number, Option, Values
from qa.checks.guides import Guide
from qa.checks.result import Figure
from qa.checks.standards import BY_DESIGN, DB32_ECC, GB_50702, JGJ_325, Clause
from qa.checks.text import Text
from qa.checks.working import Noun, Working, is_within, span
from qa.statistics.rounding import Exact, plain
from qa.statistics.sample import mean

ECC_EXCESS_MM = 5  # 8.3.7
ECC_RATE_PCT = 90  # 8.3.7
PLAIN_ECC_MM = (10, 40)  # 6.6.1, a "should"

CORING = DB32_ECC.clause("8.3.7")
ECC_DETAILING = DB32_ECC.clause("6.6.1")
BORROWED = said(
    CORING, "The number of cores follows the ECC rule for every system", "各类面层的抽样数量均参照 ECC 规程"
)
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


def _conforming_mm(params: Values) -> tuple[Exact, Exact | None]:
    design_mm, bounds = params["design_mm"], _bounds(params)
    if params["system"] == "ecc":
        return design_mm, design_mm + ECC_EXCESS_MM
    most_mm = next((each.most_mm for each in bounds if each.most_mm), None)
    return max([design_mm, *(each.least_mm or 0 for each in bounds)]), most_mm


def _guided(params: Values) -> dict[str, Number]:
    least_mm, most_mm = _conforming_mm(params)
    return {THICKNESS.name: replace(THICKNESS, guide=Guide(low=least_mm, high=most_mm))}


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = Working()
    is_ecc, design_mm, bounds = params["system"] == "ecc", params["design_mm"], _bounds(params)
    cores_mm = [reading["thickness_mm"] for reading in readings]
    least_mm, most_mm = _conforming_mm(params)

    for bound in bounds:
        work.within(bound.clause, _millimetres(DESIGN_THICKNESS.label, design_mm), bound.least_mm, bound.most_mm)
    if is_ecc and not params["reinforced"] and not is_within(design_mm, *PLAIN_ECC_MM):
        work.warn(ECC_DETAILING, DESIGN_THICKNESS.label, f"{plain(design_mm)} mm", span(*PLAIN_ECC_MM, "mm"))

    enough = count_points(work, CORING, params, len(cores_mm), Noun("core", "cores", "个测点"))
    if not is_ecc:
        work.take(BORROWED)
    if not cores_mm:
        return work

    least = work.values["min_mm"] = _millimetres(Text("Least thickness", "最小厚度"), min(cores_mm))
    work.value("mean_mm", Text("Mean thickness", "平均厚度"), mean(cores_mm), "mm", 1)
    mark_points(work, THICKNESS, readings, least_mm, most_mm)
    conforming = sum(row.mark == "good" for row in work.rows.values())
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
        layer_system("ecc", "mesh-mortar", "concrete", "rope-mortar"),
        DESIGN_THICKNESS,
        PLACES,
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
        REINFORCED,
        EXPOSED,
        SPRAYED,
        Flag("anchor_zone", Text("In a rope anchor zone", "位于钢丝绳锚固区")),
    ),
    measurements=(
        LOCATION,
        THICKNESS,
    ),
    judge=judge,
    narrow=_guided,
    methods={
        "ecc-overlay": _method("ecc", "thin_core", "reinforced"),
        "ecc-strip": _method("ecc", "thin_core", "reinforced"),
        "mesh-mortar": _method("mesh-mortar", "exposed"),
        "concrete-layer": _method("concrete", "sprayed"),
        "prestressed-rope": _method("rope-mortar", "anchor_zone"),
        "rope-wrap": _method("rope-mortar", "anchor_zone"),
    },
    book=Entry(
        (
            rules(
                said(CORING, "5% of the places are cored, and at least 5", "抽查 5%，至少 5 处"),
                said(
                    CORING,
                    "ECC: a core conforms from the design thickness to {mm} mm above it, and {pct}% must",
                    "ECC：厚度在设计值至设计值 + {mm} mm 之间为合格点，合格率不低于 {pct}%",
                    mm=ECC_EXCESS_MM,
                    pct=ECC_RATE_PCT,
                ),
                said(
                    ECC_DETAILING,
                    "ECC is designed at 35 mm or more with a steel mesh, and should be {mm[0]}–{mm[1]} mm without",
                    "ECC 设计厚度：配筋时 ≥ 35 mm，无筋时宜为 {mm[0]}–{mm[1]} mm",
                    mm=PLAIN_ECC_MM,
                ),
                said(
                    BY_DESIGN,
                    "Other systems: every core reaches the design thickness, and both keep to the bounds below",
                    "其他面层：每点不小于设计厚度，且实测值和设计值均符合下列限值",
                ),
                said(
                    GB_50702.clause("6.5.1"),
                    "Mesh and mortar: 35–45 mm, or 45–50 exposed",
                    "钢筋网砂浆：35–45 mm；露天或潮湿时 45–50 mm",
                ),
                said(GB_50702.clause("5.5.1"), "Concrete: ≥ 60 mm, or ≥ 50 sprayed", "混凝土：≥ 60 mm；喷射时 ≥ 50 mm"),
                said(
                    JGJ_325.clause("4.5.5"),
                    "Over ropes: ≤ 40 mm, and ≥ 25 in an anchor zone (3.3.2)",
                    "防护砂浆：≤ 40 mm；锚固区 ≥ 25 mm（3.3.2）",
                ),
            ),
        ),
        readings=(
            said(
                CORING,
                "A thin ECC core may fail the lot, or only count against the rate. It fails, unless the design chooses",
                "ECC 面层出现负偏差，可理解为判不合格或仅计入合格率；除设计另行选定外，判不合格",
            ),
            BORROWED,
        ),
    ),
)
