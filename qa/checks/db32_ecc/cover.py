"""The cover over steel or ropes: the ECC draft's 8.3.9 and 6.6.5, GB 50702 Table 6.5.2 and JGJ/T 325 4.1.8."""

from collections.abc import Sequence

from qa.checks.book import Entry, said
from qa.checks.checklists.design import EXPOSED, MEMBER, layer_system
from qa.checks.conditions import LOCATION
from qa.checks.db32_ecc.points import PLACES, count_points
from qa.checks.declaration import Check
from qa.checks.fields import Number, Values
from qa.checks.limits import LimitTable, read_limits
from qa.checks.standards import DB32_ECC, DESIGN, GB_50702, JGJ_325
from qa.checks.text import Text
from qa.checks.working import Working

ECC = """
@ system=ecc
clause | item     | not exposed                | exposed
6.6.5 | design_mm | ≥ 10                       | ≥ 15
8.3.9 | cover_mm  | design_mm to design_mm + 5 | design_mm to design_mm + 5
6.6.5 | cover_mm  | ≥ 10                       | ≥ 15
"""
MESH_MORTAR = """
@ system=mesh-mortar
clause | item     | not exposed | exposed | when                   | due
6.5.2 | cover_mm  | ≥ 15        | ≥ 25    | member=wall            |
6.5.2 | cover_mm  | ≥ 25        | ≥ 35    | member=column/pilaster |
6.5.2 | design_mm | ≥ 15        | ≥ 25    | member=wall            | never
6.5.2 | design_mm | ≥ 25        | ≥ 35    | member=column/pilaster | never
"""
ROPES = """
@ system=rope-mortar
clause | item     | not exposed | exposed | due
4.1.8 | cover_mm  | ≥ 20        | ≥ 30    |
4.1.8 | design_mm | ≥ 20        | ≥ 30    | never
"""
AS_DESIGNED = """
@ system=mesh-mortar/rope-mortar
clause | item | limit       | when
- | cover_mm  | ≥ design_mm | design_mm given
"""
SAMPLING = DB32_ECC.clause("8.3.9")
TABLE = LimitTable(
    [
        *read_limits(DB32_ECC, ECC),
        *read_limits(GB_50702, MESH_MORTAR),
        *read_limits(JGJ_325, ROPES),
        *read_limits(DESIGN, AS_DESIGNED),
    ],
    (
        layer_system("ecc", "mesh-mortar", "rope-mortar"),
        Number("design_mm", Text("Design cover", "保护层设计厚度"), "mm", "3", "100", assumption="cover_mm"),
        MEMBER,
        EXPOSED,
    ),
    (
        Number(
            "cover_mm",
            Text("Cover", "保护层厚度"),
            "mm",
            "0",
            "200",
            required=True,
            headings=("保护层", "厚度", "实测值"),
        ),
    ),
)
BORROWED = said(
    SAMPLING, "The number of points follows the ECC rule for every system", "各类面层的抽样数量均参照 ECC 规程"
)


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = TABLE.judge(params, readings)
    count_points(work, SAMPLING, params, len(readings))
    if params["system"] != "ecc":
        work.take(BORROWED)
    return work


CHECK = Check(
    kind="cover",
    title=Text("Cover", "保护层厚度"),
    summary=Text("The cover over a steel mesh or over ropes.", "钢筋网或钢丝绳的保护层厚度。"),
    clauses=tuple(clause for clause in TABLE.clauses if clause.standard is not DESIGN),
    params=(*TABLE.params, PLACES),
    measurements=(LOCATION, *TABLE.columns),
    judge=judge,
    narrow=TABLE.narrow,
    leading="system",
    methods={
        "ecc-overlay": {"system": "ecc"},
        "ecc-strip": {"system": "ecc"},
        "mesh-mortar": {"system": "mesh-mortar"},
        "prestressed-rope": {"system": "rope-mortar"},
        "rope-wrap": {"system": "rope-mortar"},
    },
    book=Entry(
        TABLE.book,
        readings=(
            said(
                SAMPLING,
                "The clause gives no pass rate, so every point must conform",
                "本条未给出合格率，按每点均应符合理解",
            ),
            BORROWED,
            said(GB_50702.clause("6.5.2"), "A pilaster is held to a column's cover", "壁柱按柱取值"),
            said(
                JGJ_325.clause("4.1.8"),
                "“Outdoors or damp” stands for class IIa and above",
                "“露天或潮湿环境”对应二 a 类及以上环境",
            ),
        ),
    ),
)
