"""The mortar over prestressed ropes: JGJ/T 325 3.3 and 6.1.4."""

from collections.abc import Sequence

from qa.checks import properties
from qa.checks.book import Entry, said
from qa.checks.conditions import AGE, SPECIMEN
from qa.checks.declaration import Check
from qa.checks.fields import Choice, Flag, Option, Values
from qa.checks.gb50702.bond import require_failure_modes
from qa.checks.limits import LimitTable, read_limits
from qa.checks.properties import answer
from qa.checks.standards import JGJ_325
from qa.checks.text import Text
from qa.checks.working import Working

AGE_DAYS = (28, 31)

LIMITS = """
clause | item             | of    | grade=I | grade=II | due
3.3.1 | flexural_mpa      | mean  | ≥ 12.0  | ≥ 10.0   |
3.3.1 | compressive_mpa   | mean  | ≥ 50.0  | ≥ 40.0   |
3.3.1 | splitting_mpa     | mean  | ≥ 7.0   | ≥ 5.5    | scope=type
3.3.1 | bond_mpa          | mean  | ≥ 2.5   | ≥ 2.5    | scope=type
3.3.1 | bond_in_substrate |       | yes     | yes      | bond_mpa given
3.3.1 | sleeve_shear_mpa  | k0.90 | ≥ 12.0  | ≥ 9.0    | scope=type
3.3.4 | ageing_passed     |       | yes     | yes      | scope=type
3.3.5 | freeze_certified  |       | yes     | yes      | scope=type, cold_region

clause | item | limit | when
3.3.2 | grade | I     | anchor_zone
"""
TABLE = LimitTable(
    read_limits(JGJ_325, LIMITS),
    (
        Choice(
            "grade",
            Text("Mortar grade", "防护砂浆等级"),
            (Option("I", Text("Grade I", "Ⅰ级")), Option("II", Text("Grade II", "Ⅱ级"))),
            required=True,
            assumption="rope_mortar_grade",
        ),
        properties.SCOPE,
        properties.COLD_REGION,
        Flag("anchor_zone", Text("For anchor zones or over the bearing bars", "用于锚固区或反力支撑范围")),
    ),
    (
        properties.FLEXURAL,
        properties.COMPRESSIVE,
        properties.SPLITTING,
        properties.BOND,
        properties.BOND_IN_SUBSTRATE,
        properties.SLEEVE_SHEAR,
        answer("ageing_passed", "Passed damp-heat ageing", "湿热老化检验合格"),
        answer("freeze_certified", "Has a freeze-thaw certificate", "有耐冻融合格证书"),
    ),
    tightened_as="rope_mortar",
)
AT_28_DAYS = said(
    JGJ_325.clause("3.3.1"),
    "The table holds at 28 d and gives no leeway."
    " A stated age outside {age[0]}–{age[1]} d, as in GB 50702, is a retest",
    "表中为 28 d 指标且未给出宽限；参照 GB 50702，所填龄期不在 {age[0]}–{age[1]} d 时需复验",
    age=AGE_DAYS,
)


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = TABLE.judge(params, readings)
    require_failure_modes(work, JGJ_325.clause("3.3.1"), readings)
    work.condition(AT_28_DAYS.clause, AGE.label, params["age_days"], "d", *AGE_DAYS)
    return work


CHECK = Check(
    kind="rope-mortar",
    title=Text("Mortar over ropes", "钢丝绳防护砂浆性能"),
    summary=Text("Flexural and compressive strength, or the whole table.", "抗折、抗压强度留样检验，或全项性能。"),
    clauses=(*TABLE.clauses, JGJ_325.clause("6.1.4")),
    params=(*TABLE.params, AGE),
    measurements=(SPECIMEN, *TABLE.columns),
    judge=judge,
    narrow=TABLE.narrow,
    products=("rope-mortar",),
    book=Entry(
        TABLE.book,
        readings=(
            AT_28_DAYS,
            said(
                JGJ_325.clause("3.3.1"),
                "No confidence is given for the sleeve shear. It is 0.90, as for adhesives in GB 50702",
                "条文未给出钢套筒抗剪强度标准值的置信水平，参照 GB 50702 对胶粘剂的规定取 0.90",
            ),
            properties.merged_bond_cell(JGJ_325.clause("3.3.1")),
            properties.three_specimens(JGJ_325.clause("6.1.4")),
        ),
    ),
)
