"""Anchors and their plates: JGJ/T 325 3.4.5 to 3.4.7, 6.1.2 and 6.2.2."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from qa.checks.book import Entry, said
from qa.checks.checklists.design import IMPORTANT
from qa.checks.conditions import LOCATION
from qa.checks.declaration import Check
from qa.checks.fields import Field, Number, Values
from qa.checks.jgj325 import ropes
from qa.checks.limits import LimitTable, read_limits
from qa.checks.properties import answer, length
from qa.checks.standards import JGJ_325
from qa.checks.text import COLON, Text, identity, listed
from qa.checks.working import Working
from qa.statistics.rounding import plain

# Table 3.4.3: the basic diameter D of a head in mm, by its sleeve.
HEAD_DIAMETERS_MM = {"3": 9, "4": 11, "5": 12, "6": 13, "7": 15}
# Table 3.4.5: by how many mm a slot is at least wider than the rope.
SLOT_PLAY_MM = {"design_slot_top_mm": 1, "design_slot_bottom_mm": 2}

LIMITS = """
clause | item            | limit                                                  | when
3.4.5 | slot_top_mm      | design_slot_top_mm - 0.5 to design_slot_top_mm + 0.5       |
3.4.5 | slot_bottom_mm   | design_slot_bottom_mm - 0.5 to design_slot_bottom_mm + 0.5 |
3.4.5 | slot_edge_mm     | ≥ 1/2 head_mm                                          |
3.4.5 | slot_depth_mm    | ≥ 1/2 diameter_mm + 1/2 head_mm - 0.5                  |
3.4.5 | anchor_height_mm | ≥ 1.5 head_mm + 10 - 0.5                               |
3.4.5 | anchor_width_mm  | ≥ 30 - 0.5                                             |
3.4.6 | plate_mm         | ≥ 10                                                   |
3.4.6 | plate_width_mm   | ≥ anchor_length_mm                                     |
3.4.7 | usual_steel      | should yes                                             |
3.4.7 | weldable_steel   | yes                                                    | important
6.2.2 | weld_mm          | ≥ design_weld_mm                                       |
6.2.2 | welds_sound      | yes                                                    |
6.2.2 | bolt_mm          | ≥ design_bolt_mm                                       |
6.2.2 | bolt_depth_mm    | ≥ design_bolt_depth_mm                                 |
6.1.2 | bolts_in_place   | yes                                                    |
6.1.2 | holes_checked    | yes                                                    |
6.1.2 | adhesive_class   | yes                                                    |
6.2.2 | adhesive_cured   | yes                                                    |
5.4.1 | heads_gauged     | yes                                                    |
"""


def _designed(column: Number, *, secondary: bool = False) -> Number:
    name = f"design_{column.name}"
    label = Text("Design: ", "设计") + column.label
    return replace(column, name=name, label=label, low="1", assumption=f"anchorage_{name}", secondary=secondary)


SLOTS = (
    length("slot_top_mm", "Slot width at top S1", "槽道上口宽度 S1", "30"),
    length("slot_bottom_mm", "Slot width at bottom S2", "槽道下口宽度 S2", "30"),
)
AS_DESIGNED = (
    length("weld_mm", "Weld height", "焊缝高度", "40"),
    length("bolt_mm", "Bolt diameter", "锚栓直径", "50"),
    length("bolt_depth_mm", "Bolt depth", "锚栓植入深度", "1500"),
)


def _derive(params: Values) -> Values:
    diameter_mm = params["diameter_mm"]
    derived = {"head_mm": HEAD_DIAMETERS_MM.get(ropes.sleeve_size(diameter_mm), 2 * diameter_mm)}
    for name, play_mm in SLOT_PLAY_MM.items():
        derived[name] = params[name] or diameter_mm + play_mm
        if derived[name] < diameter_mm + play_mm:
            problem = Text("Table 3.4.5 asks for at least {mm} mm", "表 3.4.5 要求不小于 {mm} mm")
            raise TABLE.fields[name].refuse(problem, mm=plain(Fraction(diameter_mm + play_mm)))
        if params[name] and params[name] >= derived["head_mm"]:
            problem = Text("a head of {mm} mm would pull through this slot", "槽宽应小于锚头直径 {mm} mm")
            raise TABLE.fields[name].refuse(problem, mm=plain(Fraction(derived["head_mm"])))
    return derived


TABLE = LimitTable(
    read_limits(JGJ_325, LIMITS),
    (
        replace(ropes.DIAMETER, required=True),
        *map(_designed, AS_DESIGNED),
        *(_designed(slot, secondary=True) for slot in SLOTS),
        IMPORTANT,
    ),
    (
        *SLOTS,
        length("slot_edge_mm", "Slot to edge S0", "开槽边距 S0"),
        length("slot_depth_mm", "Slot depth h1", "开槽深度 h1"),
        length("anchor_height_mm", "Anchor height", "锚具高度", "200"),
        length("anchor_width_mm", "Anchor width", "锚具宽度", "200"),
        length("anchor_length_mm", "Anchor length", "锚具长度", "5000"),
        length("plate_mm", "Plate thickness", "锚板厚度", "60"),
        length("plate_width_mm", "Plate width", "锚板宽度", "5000"),
        *AS_DESIGNED,
        answer("usual_steel", "Steel is Q235 or Q345", "钢材为 Q235 或 Q345"),
        answer("weldable_steel", "Steel is Q235B or better", "钢材不低于 Q235B"),
        answer("welds_sound", "Welds are full, with no crack, pore or slag", "焊缝饱满，无裂纹、气孔、夹渣"),
        answer("bolts_in_place", "Bolts stand where designed", "锚栓位置、排列符合设计"),
        answer("holes_checked", "Holes passed their inspection", "锚孔检查合格"),
        answer("adhesive_class", "Adhesives are of the class required", "胶粘剂类别符合要求"),
        answer("adhesive_cured", "Adhesive at the edges is even and cured", "边缘溢胶均匀且已固化"),
        answer("heads_gauged", "Every head was inspected and gauged", "锚头已逐一检查外观和尺寸"),
    ),
    tightened_as="anchorage",
    derived=(length("head_mm", "Head diameter D", "锚头直径 D"),),
    derive=_derive,
)
TOLERANCES = said(
    JGJ_325.clause("3.4.5"),
    "A slot lies within 0.5 mm of its design width, by default d + 1 at the top and d + 2 at the bottom. The other"
    " dimensions are minima, less any negative tolerance. D is the basic size of Table 3.4.3",
    "槽宽与设计值之差不超过 0.5 mm，设计值默认上口 d + 1、下口 d + 2；"
    "其余尺寸为下限并计入负公差；D 取表 3.4.3 的基本尺寸",
)
OF_THE_LOT = ("usual_steel", "weldable_steel", "adhesive_class", "heads_gauged")
EACH_LOCATION = said(
    JGJ_325.clause("6.2.2"),
    "The clause gives no sample. Each location that is recorded needs every dimension, and the checks of its own welds,"
    " bolts, holes and adhesive",
    "本条未规定抽样数量；凡记录的部位，各项尺寸及焊缝、锚栓、锚孔、溢胶的检查结果均应齐全",
)


def _require_whole_locations(work: Working, readings: Sequence[Values]) -> None:
    """One anchorage's reading does not stand for another's. Where none has it, the table asks for it."""
    locations: dict[str, list[Values]] = {}
    for reading in readings:
        if reading["location"]:
            locations.setdefault(identity(reading["location"]), []).append(reading)
    due = [column for column in TABLE.columns if column.name not in OF_THE_LOT and _is_recorded(column, readings)]
    for own in locations.values():
        if blank := [column.label for column in due if not _is_recorded(column, own)]:
            name = Text.of(own[0]["location"])
            todo = name + COLON + listed(blank)
            title = Text("Anchorage ", "锚固点 ") + name
            work.cannot_judge(EACH_LOCATION.clause, title, Text("items not recorded", "记录不全"), todo)


def _is_recorded(column: Field, readings: Sequence[Values]) -> bool:
    return any(reading[column.name] is not None for reading in readings)


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = TABLE.judge(params, readings)
    _require_whole_locations(work, readings)
    ropes.check_scope(work, params)
    work.take(TOLERANCES)
    return work


CHECK = Check(
    kind="anchorage",
    title=Text("Rope anchorage", "钢丝绳锚固系统"),
    summary=Text("Slots, plates, welds and bolts.", "锚具槽道、锚板、焊缝和锚栓。"),
    clauses=TABLE.clauses,
    params=TABLE.params,
    measurements=(LOCATION, *TABLE.columns),
    judge=judge,
    narrow=TABLE.narrow,
    methods={"prestressed-rope": {}},
    book=Entry(
        TABLE.book,
        readings=(TOLERANCES, EACH_LOCATION),
        not_covered=(
            said(
                JGJ_325.clause("6.1.2"),
                "The tests of welds and holes, which other standards set",
                "焊缝和锚孔的具体检验方法（另见有关标准）",
            ),
        ),
    ),
)
