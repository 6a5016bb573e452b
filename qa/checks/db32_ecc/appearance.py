"""Defects of a hardened overlay: the ECC draft's 8.3.5, Table 6 and 8.3.10."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from qa.checks.book import Entry, figures, rules, said
from qa.checks.conditions import LOCATION
from qa.checks.declaration import Check, refuse_reading
from qa.checks.fields import Choice, Number, Option, Values
from qa.checks.guides import Guide
from qa.checks.result import RowResult
from qa.checks.standards import DB32_ECC
from qa.checks.text import COLON, Text, identity, listed
from qa.checks.working import Noun, Working

SERIOUS, GENERAL = DB32_ECC.clause("8.3.5"), DB32_ECC.clause("8.3.10")
SERIOUS_CRACK_MM = "0.1"
GENERAL_DEFECTS_TO_TREAT = 5

_IN_MAIN_PART = Text("in a main load-bearing part", "位于主要受力部位")
# Table 6: each defect, and when it is serious.
DEFECTS = {
    Option("loose", Text("Loose", "疏松")): _IN_MAIN_PART,
    Option("inclusion", Text("Foreign matter", "夹杂异物")): _IN_MAIN_PART,
    Option("hole", Text("Hole", "孔洞")): _IN_MAIN_PART,
    Option("uncured", Text("Not hardened", "硬化不良"), ("固化不良",)): Text("always", "任何部位"),
    Option("crack", Text("Crack", "裂缝")): _IN_MAIN_PART
    + Text(", and over {mm} mm wide", "，且宽度超过 {mm} mm").format(mm=SERIOUS_CRACK_MM),
    Option("joint", Text("At a connection", "连接部位缺陷")): Text("if it impairs the transfer of force", "影响传力"),
    Option("surface", Text("On the surface", "表观缺陷")): Text("if it impairs use", "影响使用功能"),
    Option("exposed-bar", Text("Exposed bar", "露筋")): Text("if the bar bears load", "受力钢筋外露"),
}
DEFECT = Choice(
    "defect",
    Text("Defect", "缺陷名称"),
    (Option("none", Text("None", "无缺陷"), ("无",)), *DEFECTS),
    required=True,
    measured=True,
    headings=("缺陷", "缺陷类型", "外观缺陷"),
)
PART = Choice(
    "part",
    Text("Where it lies", "缺陷所在部位及影响"),
    (
        Option(
            "critical",
            Text("In a main part, or impairs strength or use", "主要受力部位，或影响传力、使用"),
            ("主要受力部位",),
        ),
        Option("other", Text("Elsewhere, and harmless", "其他部位，不影响受力和使用"), ("其他部位",)),
    ),
    guide=Guide(asked_when=(DEFECT.name, tuple(each.value for each in DEFECTS if each.value != "uncured"))),
)
WIDTH = Number(
    "crack_width_mm",
    Text("Crack width", "裂缝宽度"),
    "mm",
    "0.01",
    "50",
    guide=Guide(asked_when=(DEFECT.name, ("crack",))),
)
_KINDS = {True: Text("Serious", "严重缺陷"), False: Text("General", "一般缺陷")}


def _is_serious(index: int, reading: Values) -> bool:
    if reading["defect"] == "uncured":
        return True
    if reading["part"] is None:
        raise refuse_reading(index, PART, Text("a defect needs it", "有缺陷时此项必填"))
    if reading["part"] == "critical" and reading["defect"] == "crack":
        if reading["crack_width_mm"] is None:
            raise refuse_reading(index, WIDTH, Text("a crack in a main part needs it", "主要受力部位的裂缝，此项必填"))
        return bool(reading["crack_width_mm"] > Fraction(SERIOUS_CRACK_MM))
    return bool(reading["part"] == "critical")


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = Working()
    found: dict[bool, list[Text]] = {True: [], False: []}
    for index, reading in enumerate(readings):
        if reading["crack_width_mm"] is not None and reading["defect"] != "crack":
            raise refuse_reading(index, WIDTH, Text("the defect is not a crack", "缺陷名称不是裂缝"))
        if reading["defect"] != "none":
            is_serious = _is_serious(index, reading)
            found[is_serious].append(Text.of(reading["location"]) + " " + DEFECT.show(reading["defect"]))
            work.rows[index] = RowResult("bad" if is_serious else "good", _KINDS[is_serious])
    seen = len({identity(reading["location"]) for reading in readings})
    work.enough(SERIOUS, Noun("surface", "surfaces", "面"), seen, params["surfaces"], Text("all", "全数检查"))
    if readings:
        for is_serious, clause, most in ((True, SERIOUS, 0), (False, GENERAL, GENERAL_DEFECTS_TO_TREAT - 1)):
            defects, label = found[is_serious], _KINDS[is_serious] + Text(" defects", "")
            work.value("n_serious" if is_serious else "n_general", label, len(defects))
            working = Text.of(str(len(defects))) + (COLON + listed(defects) if defects else "")
            if work.require(clause, label, len(defects) <= most, working, f"≤ {most}") and defects:
                work.warn(clause, label, working, Text("there should be none", "不宜有"))
    return work


CHECK = Check(
    kind="appearance",
    title=Text("Appearance of an overlay", "面层外观质量"),
    summary=Text("Serious and general defects, surface by surface.", "逐面检查严重缺陷和一般缺陷。"),
    clauses=(SERIOUS, GENERAL),
    params=(Number("surfaces", Text("Surfaces in the lot", "检验批墙面数"), "", "1", "1e5", whole=True, default="1"),),
    measurements=(replace(LOCATION, required=True), DEFECT, PART, WIDTH),
    judge=judge,
    methods={"ecc-overlay": {}, "ecc-strip": {}},
    book=Entry(
        (
            rules(
                said(SERIOUS, "Every surface is inspected, and has no serious defect", "全数检查，不得有严重缺陷"),
                said(
                    GENERAL,
                    "A general defect is a warning. {n} or more fail the lot, until it is treated and inspected again",
                    "有一般缺陷时提示；达到 {n} 处判不合格，处理后重新验收",
                    n=GENERAL_DEFECTS_TO_TREAT,
                ),
            ),
            figures(
                Text("Table 6", "表 6"),
                (DEFECT.label, Text("It is serious", "属严重缺陷的情形")),
                ((option.label, when) for option, when in DEFECTS.items()),
            ),
        ),
        readings=(said(SERIOUS, "Any defect that is not serious counts as general", "不属严重缺陷的，均按一般缺陷计"),),
    ),
)
