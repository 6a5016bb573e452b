"""Pressed anchor heads: JGJ/T 325 3.4.3, 3.4.4, 6.1.3 and Appendix B."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from qa.checks import sampling
from qa.checks.book import Entry, rules, said
from qa.checks.conditions import SPECIMEN
from qa.checks.declaration import Check, refuse_reading
from qa.checks.fields import Answer, Flag, Number, Values
from qa.checks.jgj325 import ropes
from qa.checks.limits import LimitTable, read_limits
from qa.checks.properties import answer, length, percentage, stress
from qa.checks.result import RowResult, Verdict
from qa.checks.standards import JGJ_325
from qa.checks.text import COLON, EMPTY, Text, listed
from qa.checks.working import Noun, Working
from qa.statistics.rounding import plain

LIMITS = """
# Table 3.4.3
clause | item            | n | sleeve=3  | sleeve=4    | sleeve=5    | sleeve=6    | sleeve=7    | due
3.4.3 | head_diameter_mm | 5 | 9 to 9.25 | 11 to 11.25 | 12 to 12.25 | 13 to 13.35 | 15 to 15.35 |
3.4.3 | head_length_mm   | 5 | ≥ 22      | ≥ 28        | ≥ 32        | ≥ 36        | ≥ 40        |
3.4.3 | loop_gap_mm      |   | ≥ 2       | ≥ 2         | ≥ 2         | ≥ 3         | ≥ 4         | never
3.4.3 | pressing_force_n |   | ≥ 180000  | ≥ 200000    | ≥ 250000    | ≥ 300000    | ≥ 350000    | never
3.4.4 | smooth           | 5 | yes       | yes         | yes         | yes         | yes         |
# Table B.0.2
B.0.2 | sleeve_wall_mm        | | should = 2.5 | should = 2.5 | should = 3.0  | should = 3.5  | should = 3.8  | never
B.0.2 | sleeve_bore_width_mm  | | should = 7.8 | should = 9.6 | should = 12.6 | should = 14.2 | should = 16.2 | never
B.0.2 | sleeve_bore_height_mm | | should = 3.8 | should = 4.8 | should = 6.2  | should = 7.0  | should = 8.0  | never
B.0.2 | sleeve_length_mm      | | should = 20  | should = 25  | should = 32   | should = 35   | should = 38   | never

clause | item                 | limit | due
B.0.1 | sleeve_tensile_mpa    | > 170 | never
B.0.1 | sleeve_elongation_pct | ≥ 20  | never
"""
IMPACT_CYCLES = 100_000  # 6.1.3
TESTS = JGJ_325.clause("6.1.3")
HEADS = Noun("specimen", "specimens", "根试样")


STATIC_LOAD = replace(ropes.LOAD, required=False, measured=True)
STATIC = Answer(
    "static_sound", Text("No slip or damage until the rope broke", "至绳破断锚头无滑移、无损坏"), measured=True
)
CYCLES = Number(
    "impact_cycles", Text("Impact cycles", "振动冲击次数"), "", "1", "1e8", whole=True, measured=True, secondary=True
)
IMPACT = Answer(
    "impact_sound", Text("No slip or crack after impact", "冲击后锚头无滑移、无裂纹"), measured=True, secondary=True
)
RETEST = Flag(
    "retest", Text("Of the doubled retest", "属加倍复验"), carried=True, headings=("复验",), telltales=("复验", "复检")
)
TABLE = LimitTable(
    read_limits(JGJ_325, LIMITS),
    (),
    (
        length("head_diameter_mm", "Head diameter D", "锚头外径 D", "40"),
        length("head_length_mm", "Head length", "锚头长度"),
        length("loop_gap_mm", "Sleeve to loop S", "套管至盘头距离 S"),
        Number("pressing_force_n", Text("Pressing force", "挤压力"), "N", "10000", "2e6"),
        answer("smooth", "Smooth, with no crack or burr", "表面光滑，无裂纹、毛刺"),
        length("sleeve_wall_mm", "Sleeve wall", "套管壁厚"),
        length("sleeve_bore_width_mm", "Sleeve bore width", "套管内孔宽"),
        length("sleeve_bore_height_mm", "Sleeve bore height", "套管内孔高"),
        length("sleeve_length_mm", "Sleeve length", "套管长度"),
        stress("sleeve_tensile_mpa", "Sleeve's tensile strength", "套管抗拉强度", "20", "800"),
        percentage("sleeve_elongation_pct", "Sleeve's elongation", "套管伸长率", "1", "80"),
    ),
    derived=(ropes.SLEEVE,),
    derive=lambda params: {"sleeve": ropes.sleeve_size(params["diameter_mm"])},
    together=("head_diameter_mm", "head_length_mm", "smooth"),
)
BREAKING_FORCE = said(
    JGJ_325.clause("3.4.4"),
    "The rope's least breaking force is taken as its grade times its area",
    "钢丝绳最小破断力按强度等级乘以计算截面面积取用",
)


def judge(params: Values, readings: Sequence[Values]) -> Working:
    area_mm2 = ropes.rope_area_mm2(params)
    least_n = int(params["grade_mpa"]) * area_mm2
    for index, reading in enumerate(readings):
        for figure, outcome in ((STATIC_LOAD, STATIC), (CYCLES, IMPACT)):
            # A head that gave way needs no figure to count.
            if reading[outcome.name] != "no" and (reading[figure.name] is None) != (reading[outcome.name] is None):
                blank = figure if reading[figure.name] is None else outcome
                raise refuse_reading(index, blank, Text("a tested head needs it", "已做试验的试样，此项必填"))
        if reading[STATIC_LOAD.name] is not None:
            ropes.strength_mpa(index, reading, area_mm2)
    work = TABLE.judge(params, readings)
    ropes.check_scope(work, params)
    work.distinct(TESTS, (each["specimen"] for each in readings if each[STATIC.name] and not each["retest"]))
    work.distinct(TESTS, (each["specimen"] for each in readings if each[STATIC.name] and each["retest"]))
    work.value("sleeve", ropes.SLEEVE.label, int(ropes.sleeve_size(params["diameter_mm"])))
    due = work.value(
        "required_n", Text("Static tests due", "应做静拉力试验根数"), sampling.anchor_heads(params["ropes"]).specimens
    )

    static = _Test(Text("Static test", "静拉力试验"), STATIC, readings, lambda each: each[STATIC_LOAD.name] >= least_n)
    static.judge(work, int(due.value), Text("sound, at ≥ {f} N", "完好，且 ≥ {f} N").format(f=plain(least_n)))
    impact = _Test(
        Text("Impact test", "振动冲击试验"), IMPACT, readings, lambda each: each[CYCLES.name] >= IMPACT_CYCLES
    )
    limit = Text("sound, after ≥ {n} cycles", "完好，且 ≥ {n} 次").format(n=IMPACT_CYCLES)
    if impact.first or impact.second:
        impact.judge(work, max(1, len(impact.first)), limit)
    elif params["dynamic"]:
        work.warn(
            TESTS, impact.title, Text("not made, though the loads are dynamic", "承受动力荷载，但未做此试验"), limit
        )
    work.take(BREAKING_FORCE)
    return work


class _Test:
    """Any bad specimen calls for one retest of twice as many, in which none may be bad."""

    def __init__(
        self, title: Text, outcome: Answer, readings: Sequence[Values], holds: Callable[[Values], bool]
    ) -> None:
        self.title, self.readings = title, readings
        tested = [index for index, each in enumerate(readings) if each[outcome.name]]
        self.bad = {index for index in tested if readings[index][outcome.name] == "no" or not holds(readings[index])}
        self.first = [index for index in tested if not readings[index]["retest"]]
        self.second = [index for index in tested if readings[index]["retest"]]

    def judge(self, work: Working, due: int, limit: Text) -> None:
        needs_retest = bool(self.bad.intersection(self.first))
        self._count(work, self.title, self.first, due)
        if self.first and not (needs_retest and self.second):
            todo = self.title + Text(": a retest with ", "：加倍复验 ") + HEADS.counted(2 * due)
            tally = self._tally(self.first)
            work.require(TESTS, self.title, not needs_retest, tally, limit, otherwise=Verdict.RETEST, todo=todo)
        if self.second:
            title = self.title + Text(", retest", "（加倍复验）")
            working = Text("first round: ", "初验：") + self._tally(self.first) + Text("; retest: ", "；复验：")
            work.require(TESTS, title, self.bad.isdisjoint(self.second), working + self._tally(self.second), limit)
            if needs_retest:
                self._count(work, title, self.second, 2 * due)
        for index in self.bad:
            work.rows[index] = RowResult("bad", self.title + Text(" not met", "不符合"))

    def _count(self, work: Working, title: Text, indexes: Sequence[int], due: int) -> None:
        found, todo = HEADS.counted(len(indexes)), title + COLON + HEADS.more(due - len(indexes))
        counted = title + Text(": number", "数量")
        work.require(TESTS, counted, len(indexes) >= due, found, f"≥ {due}", otherwise=Verdict.INCOMPLETE, todo=todo)

    def _tally(self, indexes: Sequence[int]) -> Text:
        bad = [self.readings[index]["specimen"] or f"#{index + 1}" for index in indexes if index in self.bad]
        good, n = len(indexes) - len(bad), len(indexes)
        tally = Text(f"{good} of {n} conform", f"{n} 根中 {good} 根符合")
        return tally + (Text("; not ", "，不符合：") + listed(bad) if bad else EMPTY)


CHECK = Check(
    kind="anchor-head",
    title=Text("Anchor heads", "铝合金锚头"),
    summary=Text("Dimensions, and static and impact tests of pressed heads.", "锚头尺寸、静拉力试验和振动冲击试验。"),
    clauses=(*TABLE.clauses, TESTS),
    params=(
        ropes.GRADE,
        replace(ropes.DIAMETER, required=True),
        ropes.AREA,
        Number("ropes", Text("Ropes represented", "代表的钢丝绳根数"), "", "1", "1e6", whole=True, required=True),
        Flag("dynamic", Text("Carries dynamic loads", "结构承受动力荷载"), assumption="dynamic_loads"),
    ),
    measurements=(SPECIMEN, *TABLE.columns, STATIC_LOAD, STATIC, CYCLES, IMPACT, RETEST),
    judge=judge,
    narrow=TABLE.narrow,
    methods={"prestressed-rope": {}},
    products=("rope",),
    book=Entry(
        (
            *TABLE.book,
            rules(
                said(
                    JGJ_325.clause("3.4.4"),
                    "The sleeve size is the rope's diameter, rounded half up",
                    "套管型号取钢丝绳直径四舍五入的整数",
                ),
                said(
                    TESTS,
                    "5 static tests per 1000 ropes: the rope reaches its least breaking force, and the head neither"
                    " slips nor is damaged",
                    "每 1000 根做 5 根静拉力试验：达到最小破断力，且锚头无滑移、无损坏",
                ),
                said(
                    TESTS,
                    "Under dynamic loads, heads should also stand {n} impact cycles. A test that is made counts",
                    "承受动力荷载时宜做 {n} 次振动冲击试验；已做的试验参与评定",
                    n=IMPACT_CYCLES,
                ),
                said(
                    TESTS,
                    "A bad specimen calls for one retest of twice as many, where any bad one fails the lot",
                    "有试样不合格时加倍复验一次；复验中再有不合格即判不合格",
                ),
            ),
        ),
        readings=(
            BREAKING_FORCE,
            said(
                JGJ_325.clause("3.4.3"),
                "S and the pressing force have no tolerance, and are taken as minima",
                "S 和挤压力未给出偏差，按下限理解",
            ),
            said(
                JGJ_325.clause("5.4.1"),
                "Five or more heads have their dimensions recorded."
                " That every head was gauged is an item of the anchorage",
                "至少记录 5 个锚头的尺寸；“逐一检验”列为锚固系统的检查项目",
            ),
        ),
        not_covered=(said(TESTS, "The load range and frequency of the impact test", "振动冲击试验的应力幅和频率"),),
    ),
)
