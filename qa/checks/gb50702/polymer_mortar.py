"""Polymer-modified and composite cement mortars: GB 50702 4.7."""

from collections.abc import Sequence

from qa.checks import properties
from qa.checks.book import Entry, rules, said
from qa.checks.conditions import AGE, SPECIMEN
from qa.checks.declaration import Check
from qa.checks.fields import Choice, Flag, Number, Option, Values
from qa.checks.gb50702.bond import require_failure_modes
from qa.checks.limits import LimitTable, read_limits
from qa.checks.properties import answer, percentage
from qa.checks.standards import GB_50702
from qa.checks.text import Text
from qa.checks.working import Working

AGE_DAYS = (28, 31)  # Table 4.7.3, note 1
AGEING_DAYS = 60  # 4.7.5
FREEZE_CYCLES = 50  # 4.7.6

LIMITS = """
clause | item             | of    | grade=I | grade=II/composite | when | due
4.7.3 | splitting_mpa     | mean  | ≥ 6.0   | ≥ 4.5 |             |
4.7.3 | bond_mpa          |       | ≥ 1.8   | ≥ 1.8 |             |
4.7.3 | bond_in_substrate |       | yes     | yes   |             |
4.7.3 | flexural_mpa      | mean  | ≥ 10    | ≥ 8   |             |
4.7.3 | compressive_mpa   | mean  | ≥ 55    | ≥ 45  |             |
4.7.3 | sleeve_shear_mpa  | k0.90 | ≥ 7.5   | ≥ 5.5 |             | scope=type
4.7.5 | ageing_loss_pct   |       | ≤ 15    | ≤ 20  |             | scope=type
4.7.6 | freeze_loss_pct   |       | ≤ 10    | ≤ 10  |             | scope=type, cold_region
4.7.7 | non_toxic         |       | yes     | yes   |             | scope=type
4.7.1 | known_polymer     |       | yes     | yes   |             | scope=type
4.7.1 | epoxy_based       |       | yes     | yes   | important   |

clause | item | limit | when
4.7.2 | grade | I     | for_columns
"""
GRADE = Choice(
    "grade",
    Text("Mortar grade", "聚合物砂浆等级"),
    (
        Option("I", Text("Grade Im", "Ⅰm 级"), ("Im", "I级")),
        Option("II", Text("Grade IIm", "Ⅱm 级"), ("IIm", "II级")),
        Option("composite", Text("Composite cement mortar", "水泥复合砂浆")),
    ),
    required=True,
    assumption="polymer_mortar_grade",
)
AGEING = Number("ageing_days", Text("Length of damp-heat ageing", "湿热老化时间"), "d", "1", "1000", secondary=True)
CYCLES = Number(
    "freeze_cycles", Text("Freeze-thaw cycles", "冻融循环次数"), "", "1", "2000", whole=True, secondary=True
)
TABLE = LimitTable(
    read_limits(GB_50702, LIMITS),
    (
        GRADE,
        properties.SCOPE,
        properties.COLD_REGION,
        Flag("important", Text("For important members", "用于重要构件"), assumption="for_important_members"),
        Flag("for_columns", Text("For columns", "用于柱"), assumption="for_columns"),
    ),
    (
        properties.SPLITTING,
        properties.GROUP_BOND,
        properties.BOND_IN_SUBSTRATE,
        properties.FLEXURAL,
        properties.COMPRESSIVE,
        properties.SLEEVE_SHEAR,
        percentage("ageing_loss_pct", "Shear loss after ageing", "湿热老化后强度降低率", "-50", "100"),
        percentage("freeze_loss_pct", "Shear loss after freeze-thaw", "冻融后强度降低率", "-50", "100"),
        answer("non_toxic", "Cured polymer is non-toxic", "聚合物固化物实际无毒"),
        answer("known_polymer", "Main ingredient is known", "主成分明确"),
        answer("epoxy_based", "Polymer is a modified epoxy", "采用改性环氧类聚合物"),
    ),
    tightened_as="polymer_mortar",
)
ON_DELIVERY = said(
    GB_50702.clause("4.7.3"),
    "The clause does not say what is re-tested on delivery. All of the table but the sleeve shear is taken as due",
    "条文未规定进场复验项目；除钢套筒粘结抗剪强度外，表中各项均按必检",
)


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = TABLE.judge(params, readings)
    require_failure_modes(work, GB_50702.clause("4.7.3"), readings)
    work.condition(GB_50702.clause("4.7.3"), AGE.label, params["age_days"], "d", *AGE_DAYS)
    work.condition(GB_50702.clause("4.7.5"), AGEING.label, params["ageing_days"], "d", AGEING_DAYS)
    work.condition(GB_50702.clause("4.7.6"), CYCLES.label, params["freeze_cycles"], "", FREEZE_CYCLES)
    if params["scope"] == "delivery":
        work.take(ON_DELIVERY)
    return work


CHECK = Check(
    kind="polymer-mortar",
    title=Text("Polymer mortar", "聚合物改性水泥砂浆性能"),
    summary=Text(
        "Strengths, bond and durability of a mortar for masonry.", "砌体加固用聚合物砂浆的强度、粘结和耐久性能。"
    ),
    clauses=(*TABLE.clauses, GB_50702.clause("4.7.4")),
    params=(*TABLE.params, AGE, AGEING, CYCLES),
    measurements=(SPECIMEN, *TABLE.columns),
    judge=judge,
    narrow=TABLE.narrow,
    products=("polymer-mortar",),
    book=Entry(
        (
            *TABLE.book,
            rules(
                said(
                    GB_50702.clause("4.7"),
                    "A retest unless, where stated, the age is {age[0]}–{age[1]} d, the ageing lasted {days} d or more,"
                    " and there were {cycles} or more freeze-thaw cycles",
                    "已填的试验条件不符合时需复验：龄期 {age[0]}–{age[1]} d，湿热老化"
                    " ≥ {days} d，冻融循环 ≥ {cycles} 次",
                    age=AGE_DAYS,
                    days=AGEING_DAYS,
                    cycles=FREEZE_CYCLES,
                )
            ),
        ),
        readings=(
            ON_DELIVERY,
            properties.merged_bond_cell(GB_50702.clause("4.7.3")),
            properties.three_specimens(GB_50702.clause("4.7.3")),
        ),
    ),
)
