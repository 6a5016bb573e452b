"""Hollows under a layer, found by tapping: the ECC draft's 8.3.6 and JGJ/T 325 6.1.4."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from qa.checks.book import Entry, rules, said
from qa.checks.checklists.design import layer_system
from qa.checks.conditions import LOCATION
from qa.checks.declaration import Check, refuse_reading
from qa.checks.fields import Number, Values
from qa.checks.guides import Guide
from qa.checks.result import Level, Point, RowResult, Verdict
from qa.checks.standards import DB32_ECC, JGJ_325
from qa.checks.text import Text, identity
from qa.checks.working import UPPER_LIMIT, Working
from qa.statistics.rounding import plain

ECC, ROPES = DB32_ECC.clause("8.3.6"), JGJ_325.clause("6.1.4")
BONDED_PCT, LARGEST_HOLLOW_CM2 = 90, 10
CM2_PER_M2 = 10_000

TAPPED = Number(
    "tapped_m2",
    Text("Area tapped", "受检面积"),
    "m²",
    "0.01",
    "1e5",
    hint=Text("Blank for a further hollow in the same area", "同一部位的其他空鼓，此项留空"),
    headings=("area inspected", "检查面积", "敲击面积"),
)
HOLLOW = Number(
    "hollow_cm2",
    Text("Hollow", "空鼓面积"),
    "cm²",
    "0",
    "1e8",
    required=True,
    hint=Text("One hollow in each reading; 0 for none", "每条记一块空鼓，无空鼓填 0"),
    headings=("hollow area", "debonded area", "单块空鼓面积"),
)
COUNTED_ONCE = said(
    ECC,
    "An area that is repeated under one location was tapped once, and counts once",
    "同一部位重复填写的相同受检面积只计一次",
)


def _tapped_m2(work: Working, readings: Sequence[Values]) -> Fraction:
    areas = [
        (identity(reading["location"]) if reading["location"] else index, reading["tapped_m2"])
        for index, reading in enumerate(readings)
        if reading["tapped_m2"]
    ]
    if len(set(areas)) < len(areas):
        work.take(COUNTED_ONCE)
    return sum((area_m2 for _, area_m2 in set(areas)), Fraction(0))


def _guided(params: Values) -> dict[str, Number]:
    return {} if params["system"] == "ecc" else {HOLLOW.name: replace(HOLLOW, guide=Guide(high=LARGEST_HOLLOW_CM2))}


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = Working()
    is_ecc, lot_m2 = params["system"] == "ecc", params["lot_area_m2"]
    hollows_cm2 = [reading["hollow_cm2"] for reading in readings]
    for index, reading in enumerate(readings):
        if reading["hollow_cm2"] > CM2_PER_M2 * (reading["tapped_m2"] or lot_m2):
            raise refuse_reading(index, HOLLOW, Text("is larger than the area tapped", "大于受检面积"))
    tapped_m2 = _tapped_m2(work, readings)
    work.value("tapped_m2", TAPPED.label, tapped_m2, "m²", 2, [lot_m2])
    is_whole = work.require(
        ECC if is_ecc else ROPES,
        TAPPED.label,
        tapped_m2 >= lot_m2,
        f"{plain(tapped_m2)} m²",
        Text("all {area} m²", "全数检查，{area} m²").format(area=plain(lot_m2)),
        otherwise=Verdict.INCOMPLETE,
        todo=Text("{area} m² more to tap", "还需检查 {area} m²").format(area=plain(lot_m2 - tapped_m2)),
    )
    if readings and is_ecc:
        # On the lot's area, so that tapping a part twice dilutes nothing.
        hollow_m2 = Fraction(sum(hollows_cm2), CM2_PER_M2)
        bonded_pct = 100 * (1 - hollow_m2 / lot_m2)
        if is_whole or bonded_pct < BONDED_PCT:
            share = work.value("bonded_pct", Text("Area bonded", "有效粘结面积率"), bonded_pct, "%", 1, [BONDED_PCT])
            work.within(ECC, share, BONDED_PCT, formula=f"1 − {plain(hollow_m2)} / {plain(lot_m2)}")
    elif readings:
        label = Text("Largest hollow", "最大单块空鼓面积")
        largest = work.value("max_hollow_cm2", label, max(hollows_cm2), "cm²", 1, [LARGEST_HOLLOW_CM2])
        work.within(ROPES, largest, high=LARGEST_HOLLOW_CM2)
        for index in (index for index, each in enumerate(hollows_cm2) if each > LARGEST_HOLLOW_CM2):
            work.rows[index] = RowResult("bad", Text("Cut out and apply again", "应凿除重抹"))
    points = [
        Point(each["location"] or str(index + 1), each["hollow_cm2"], "bad" if index in work.rows else "good")
        for index, each in enumerate(readings)
    ]
    work.chart(HOLLOW.caption, points, [] if is_ecc else [Level(UPPER_LIMIT, LARGEST_HOLLOW_CM2)])
    return work


CHECK = Check(
    kind="bonded-area",
    title=Text("Bonded area and hollows", "有效粘结面积（空鼓）"),
    summary=Text("The whole layer is tapped for hollows.", "敲击法全数检查空鼓。"),
    clauses=(ECC, ROPES),
    params=(
        layer_system("ecc", "rope-mortar"),
        Number("lot_area_m2", Text("Area of the layer", "检验批面层面积"), "m²", "0.1", "1e6", required=True),
    ),
    measurements=(LOCATION, TAPPED, HOLLOW),
    judge=judge,
    narrow=_guided,
    methods={
        "ecc-overlay": {"system": "ecc"},
        "ecc-strip": {"system": "ecc"},
        "prestressed-rope": {"system": "rope-mortar"},
        "rope-wrap": {"system": "rope-mortar"},
    },
    book=Entry(
        (
            rules(
                said(
                    ECC,
                    "ECC: the whole area is tapped, and {pct}% of it is bonded",
                    "ECC：全数检查，有效粘结面积不小于 {pct}%",
                    pct=BONDED_PCT,
                ),
                said(
                    ROPES,
                    "Mortar over ropes: no hollow is over {cm2} cm²",
                    "防护砂浆：单块空鼓不超过 {cm2} cm²",
                    cm2=LARGEST_HOLLOW_CM2,
                ),
            ),
        ),
        readings=(
            said(ROPES, "The clause gives no sample, so the whole area is tapped", "本条未规定抽样数量，按全数检查"),
            COUNTED_ONCE,
        ),
    ),
)
