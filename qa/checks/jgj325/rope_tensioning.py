"""Tensioning of ropes on site: JGJ/T 325 4.1.5, 4.2.8, 5.4.1 and 6.1.3."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from qa.checks.book import Entry, rules, said
from qa.checks.checklists.design import ROPE_USE
from qa.checks.declaration import Check, refuse_reading
from qa.checks.fields import Choice, Field, Flag, Label, Number, Option, Values
from qa.checks.guides import Guide, Layout
from qa.checks.jgj325 import ropes
from qa.checks.jgj325.shims import Band, shim_advice, shim_remedies
from qa.checks.result import Level, Point, RowResult, Verdict
from qa.checks.standards import JGJ_325
from qa.checks.text import COMMA, EMPTY, Text, identity, listed
from qa.checks.units import with_unit
from qa.checks.working import LOWER_LIMIT, UPPER_LIMIT, Noun, Working, figure
from qa.statistics.rounding import beside, plain

FORCE_TOLERANCE_N = Fraction(100)  # 4.1.5
ELONGATION_TOLERANCE_MM = Fraction("0.5")  # 4.1.5
MOST_LEAD = 3  # 5.4.1, item 6

ROPES = Noun("rope", "ropes", "根钢丝绳")
CUTTING = JGJ_325.clause("5.4.1")
EVERY_ROPE = JGJ_325.clause("6.1.3")

STRESS = Number(
    "control_stress_mpa",
    Text("Control stress", "张拉控制应力"),
    "MPa",
    "50",
    "2000",
    required=True,
    assumption="control_stress_mpa",
)
TARGET_ELONGATION = Number(
    "target_elongation_mm",
    Text("Target elongation", "计算伸长量"),
    "mm",
    "0.5",
    "1000",
    assumption="target_elongation_mm",
    hint=Text("Or give the anchor distance and the measured strain", "也可改填锚具外缘距离和实测应变"),
)
ANCHOR_DISTANCE = Number(
    "anchor_distance_mm", Text("Anchor distance Li", "锚具外缘距离 Li"), "mm", "200", "1e5", secondary=True
)
STRAIN = Number(
    "strain", Text("Strain at the control stress", "控制应力下实测应变"), "mm/mm", "0.0005", "0.03", secondary=True
)
ROPE = Label(
    "rope",
    Text("Rope", "钢丝绳编号"),
    required=True,
    counts_up=True,
    headings=("rope no", "rope number", "rope id", "绳号", "钢丝绳号", "钢丝绳", "id", "编号"),
)
SLIPPED = Flag(
    "slipped",
    Text("Slipped", "锚头滑移"),
    yes=("slipped", "slip", "滑移", "有滑移"),
    no=("noslip", "无滑移", "未滑移"),
    headings=("slip", "滑移", "是否滑移", "有无滑移", "锚头有无滑移", "锚头是否滑移", "滑移情况"),
    telltales=("slip", "滑"),
)
SIDE = Choice(
    "side",
    Text("Side", "位置"),
    (
        Option("left", Text("Left", "左"), ("L", "左侧", "左边")),
        Option("right", Text("Right", "右"), ("R", "右侧", "右边")),
        Option("centre", Text("Centre", "中"), ("center", "middle", "中间", "居中")),
    ),
    headings=("position", "左右", "左/右", "侧别", "张拉侧", "张拉位置"),
    telltales=("side", "左右"),
)
FORCE = Number(
    "force_n",
    Text("Force", "张拉力"),
    "N",
    "100",
    "200000",
    zero_allowed=True,
    required=True,
    excused_by=("slipped", True),
    headings=("tension", "tension force", "tensioning force", "load", "拉力", "拉力值", "拉力计读数", "张拉力值"),
)
ELONGATION = Number(
    "elongation_mm",
    Text("Elongation", "伸长量"),
    "mm",
    "0",
    "1000",
    required=True,
    excused_by=("slipped", True),
    headings=("extension", "伸长值", "伸长"),
)


@dataclass
class Rope:
    name: str
    side: str | None = None
    last_index: int = 0
    slipped: bool = False


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = Working()
    area_mm2, stress_mpa = ropes.rope_area_mm2(params), params["control_stress_mpa"]
    ropes.check_scope(work, params)
    force, elongation = _bands(work, params)
    tensioned = _ropes_in_order(readings)

    for index in range(len(readings)):
        work.rows[index] = RowResult("unused", Text("A later reading counts", "以后次读数为准"))
    for rope in tensioned:
        work.rows[rope.last_index] = _row(rope, readings[rope.last_index], force, elongation)
    work.value("ropes", Text("Ropes tensioned", "已张拉根数"), len(tensioned))
    out = sum(work.rows[rope.last_index].mark == "bad" for rope in tensioned)
    work.value("ropes_out", Text("Ropes out of tolerance", "不符合根数"), out)

    _judge_stress(work, params)
    _judge_count(work, len(tensioned), params["rope_count"])
    if tensioned:
        _judge_band(work, force, tensioned, readings, f"F = σcon·A = {plain(stress_mpa)} × {plain(area_mm2)} = ")
        _judge_band(work, elongation, tensioned, readings, "Δ = ")
        slipped = [rope.name for rope in tensioned if rope.slipped]
        none = Text("no slip", "无滑移")
        found = Text("slipped: ", "滑移：") + listed(slipped) if slipped else none
        todo = Text("replace the slipped ropes, and record them as replaced", "更换滑移的钢丝绳，并记录为“已更换”")
        work.require(EVERY_ROPE, Text("Anchor heads", "锚头滑移"), not slipped, found, none, todo=todo)
        _judge_symmetry(work, [rope.side for rope in tensioned])
    return work


def _bands(work: Working, params: Values) -> tuple[Band, Band]:
    force_n = params["control_stress_mpa"] * ropes.rope_area_mm2(params)
    work.value("target_force_n", Text("Target force", "控制张拉力"), force_n, "N", 1)
    elongation_mm = _target_elongation_mm(work, params)
    return Band(FORCE, force_n, FORCE_TOLERANCE_N), Band(ELONGATION, elongation_mm, ELONGATION_TOLERANCE_MM)


def _target_elongation_mm(work: Working, params: Values) -> Fraction:
    """As stated, or from formula 5.4.1."""
    stated_mm, distance_mm, strain = params["target_elongation_mm"], params["anchor_distance_mm"], params["strain"]
    if distance_mm is None or strain is None:
        if stated_mm is None:
            raise TARGET_ELONGATION.refuse(
                Text("give it, or the anchor distance and the strain", "请填写计算伸长量，或填写锚具外缘距离和实测应变")
            )
        return Fraction(stated_mm)
    slack_mm = distance_mm / (1 + strain)
    derived = work.value("target_elongation_mm", TARGET_ELONGATION.label, distance_mm - slack_mm, "mm", 2)
    slack = f"{plain(distance_mm)} / (1 + {plain(strain)})"
    working = f"Δ = Li − Li / (1 + ε) = {plain(distance_mm)} − {slack} = {derived.shown} mm"
    work.note(CUTTING, Text.of(working))
    if params["tail_mm"] is not None:
        cut = work.value("cut_length_mm", Text("Cut length", "下料长度"), slack_mm + 2 * params["tail_mm"], "mm", 1)
        work.note(
            CUTTING, Text.of(f"L0 = Li / (1 + ε) + 2·Le = {slack} + 2 × {plain(params['tail_mm'])} = {cut.shown} mm")
        )
    if stated_mm is not None and abs(stated_mm - derived.value) > ELONGATION_TOLERANCE_MM:
        todo = Text("settle which holds: the stated {mm} mm differs", "与给定的 {mm} mm 不一致，请核定计算伸长量")
        work.cannot_judge(CUTTING, TARGET_ELONGATION.label, working, todo.format(mm=plain(stated_mm)))
    return Fraction(derived.value if stated_mm is None else stated_mm)


def _ropes_in_order(readings: Sequence[Values]) -> list[Rope]:
    """In the order first tensioned."""
    found: dict[str, Rope] = {}
    for index, reading in enumerate(readings):
        rope = found.setdefault(identity(reading["rope"]), Rope(reading["rope"]))
        if rope.side and reading["side"] and rope.side != reading["side"]:
            problem = Text(
                "rope {name} was on another side before; give each rope a number of its own",
                "{name} 号钢丝绳此前记录在另一侧，每根钢丝绳应单独编号",
            )
            raise refuse_reading(index, SIDE, problem, name=rope.name)
        rope.side = rope.side or reading["side"]
        rope.slipped = reading["slipped"] or (rope.slipped and not reading["replaced"])
        rope.last_index = index
    return list(found.values())


def _row(rope: Rope, reading: Values, force: Band, elongation: Band) -> RowResult:
    figures, faults = {}, [Text("Slipped", "锚头滑移")] if rope.slipped else []
    for band, decimals in ((force, 0), (elongation, 1)):
        column = band.column
        if reading[column.name] is not None:
            label, deviation = column.label + Text(" deviation", "偏差"), reading[column.name] - band.target
            limits = (-band.tolerance, band.tolerance)
            figures[f"deviation_{column.name}"] = figure(label, deviation, column.unit, decimals, limits)
        if band.excludes(reading):
            faults.append(column.label + Text(" out of tolerance", "超差"))
    if faults and not rope.slipped:
        faults += shim_advice(reading, force, elongation)
    return RowResult("bad" if faults else "good", COMMA.join(faults), figures)


def _guided(params: Values) -> dict[str, Field]:
    force, elongation = _bands(Working(), params)
    layout = Layout(params["rope_count"], SIDE.name, MOST_LEAD, shim_remedies(force, elongation))
    return {
        ROPE.name: replace(ROPE, guide=Guide(layout=layout)),
        **{band.column.name: replace(band.column, guide=band.guide) for band in (force, elongation)},
        SLIPPED.name: replace(SLIPPED, guide=Guide(options=("no",))),
    }


def _judge_stress(work: Working, params: Values) -> None:
    """Formula 4.2.8-6, whose lower bound is exclusive."""
    stress_mpa, grade_mpa = params["control_stress_mpa"], int(params["grade_mpa"])
    if params["use"] == "flexure":
        low, high = Fraction("0.4") * grade_mpa, Fraction("0.65") * grade_mpa
        limit = f"0.4·frk = {plain(low)} < σcon ≤ 0.65·frk = {plain(high)} MPa"
        work.require(
            JGJ_325.clause("4.2.8"), STRESS.label, low < stress_mpa <= high, f"σcon = {plain(stress_mpa)} MPa", limit
        )
    elif stress_mpa >= grade_mpa:
        raise STRESS.refuse(Text("must be below the rope's grade", "应小于钢丝绳强度等级"))


def _judge_count(work: Working, count: int, designed: int) -> None:
    if count <= designed:
        work.enough(EVERY_ROPE, ROPES, count, designed, Text("every rope", "逐根检查"))
    else:
        # A mistyped number makes a rope of its own, and could stand in for one that was never read.
        found = Text("{count} are recorded, and the design has {designed}", "已记录 {count} 根，设计为 {designed} 根")
        todo = Text("check the rope numbers", "核对钢丝绳编号")
        work.cannot_judge(
            EVERY_ROPE, Text("Number of ropes", "钢丝绳根数"), found.format(count=count, designed=designed), todo
        )


def _judge_band(work: Working, band: Band, tensioned: Sequence[Rope], readings: Sequence[Values], formula: str) -> None:
    name, unit = band.column.name, band.column.unit
    last = [(rope, readings[rope.last_index]) for rope in tensioned if readings[rope.last_index][name] is not None]
    if not last:
        return
    points = [Point(rope.name, reading[name], "bad" if band.excludes(reading) else "good") for rope, reading in last]
    out = [point.label for point in points if point.mark == "bad"]
    deviations = [point.value - band.target for point in points]
    least, most = (beside(each, 1, -band.tolerance, band.tolerance) for each in (min(deviations), max(deviations)))
    working = Text.of(formula + with_unit(plain(band.target, 3), unit)) + Text(
        f"; deviations from {least} to {most} {unit}", f"；偏差 {least}～{most} {unit}"
    )
    working += Text("; out: ", "；超差：") + listed(out) if out else EMPTY
    todo = Text("adjust and read again: ", "调整后重新测读：") + listed(out)
    work.require(
        JGJ_325.clause("4.1.5"), band.column.label, not out, working, f"±{plain(band.tolerance)} {unit}", todo=todo
    )
    levels = [
        Level(UPPER_LIMIT, band.target + band.tolerance),
        Level(Text("Target", "目标值"), band.target, is_limit=False),
        Level(LOWER_LIMIT, band.target - band.tolerance),
    ]
    work.chart(band.column.caption, points, levels)


def _judge_symmetry(work: Working, sides: Sequence[str | None]) -> None:
    if not any(sides):
        work.note(
            CUTTING, Text("No sides are recorded, so symmetry was not checked.", "未记录左右位置，未检查对称张拉。")
        )
        return
    balance = unknown = certain_lead = possible_lead = 0
    for side in sides:
        balance += (side == "left") - (side == "right")
        unknown += side is None
        certain_lead = max(certain_lead, abs(balance) - unknown)
        possible_lead = max(possible_lead, abs(balance) + unknown)
    undecided = certain_lead <= MOST_LEAD < possible_lead
    lead = str(possible_lead) if certain_lead == possible_lead else f"{certain_lead}–{possible_lead}"
    work.require(
        CUTTING,
        Text("Symmetry", "对称张拉"),
        possible_lead <= MOST_LEAD,
        Text(f"greatest lead of one side: {lead}", f"两侧根数最大相差 {lead} 根"),
        f"≤ {MOST_LEAD}",
        otherwise=Verdict.INCOMPLETE if undecided else Verdict.FAIL,
        todo=Text("the side of every rope", "补记每根钢丝绳的左右位置") if undecided else EMPTY,
    )


CHECK = Check(
    kind="rope-tensioning",
    title=Text("Rope tensioning", "钢丝绳张拉"),
    summary=Text(
        "Force, elongation and slip of every rope, and their order.", "逐根检查张拉力、伸长量、锚头滑移及张拉顺序。"
    ),
    clauses=tuple(map(JGJ_325.clause, ("4.1.5", "4.2.8", "5.4.1", "6.1.3"))),
    params=(
        ropes.GRADE,
        ropes.DIAMETER,
        ropes.AREA,
        STRESS,
        TARGET_ELONGATION,
        Number(
            "rope_count",
            Text("Number of ropes", "钢丝绳根数"),
            "",
            "1",
            "1e5",
            whole=True,
            required=True,
            assumption="rope_count",
        ),
        ROPE_USE,
        ANCHOR_DISTANCE,
        STRAIN,
        Number("tail_mm", Text("Tail length Le", "锚固端预留长度 Le"), "mm", "0", "2000", secondary=True),
    ),
    measurements=(
        ROPE,
        SIDE,
        FORCE,
        ELONGATION,
        SLIPPED,
        Flag(
            "replaced",
            Text("Replaced", "已更换"),
            yes=("replaced", "更换", "已更换"),
            no=("未更换",),
            headings=("更换", "是否更换"),
        ),
    ),
    judge=judge,
    narrow=_guided,
    methods={"prestressed-rope": {}},
    book=Entry(
        (
            rules(
                said(
                    JGJ_325.clause("4.1.5"),
                    "Every rope: force within ±{n} N of stress × area, elongation within ±{mm} mm, and no slip",
                    "每根钢丝绳：张拉力偏差 ±{n} N 以内，伸长量偏差 ±{mm} mm 以内，锚头无滑移",
                    n=plain(FORCE_TOLERANCE_N),
                    mm=plain(ELONGATION_TOLERANCE_MM),
                ),
                said(
                    JGJ_325.clause("4.2.8"),
                    "In flexure, 0.4 × grade < stress ≤ 0.65 × grade",
                    "受弯加固：0.4 倍强度等级 < 控制应力 ≤ 0.65 倍",
                ),
                said(
                    CUTTING,
                    "Neither side ever leads by more than {n} ropes",
                    "两侧已张拉根数之差始终不超过 {n} 根",
                    n=MOST_LEAD,
                ),
            ),
        ),
        readings=(
            said(
                EVERY_ROPE,
                "A rope's last reading counts. A slip is cleared only by a later reading marked as replaced",
                "每根绳以最后一次读数为准；滑移须由其后标记“已更换”的读数消除",
            ),
        ),
    ),
)
