"""The steel of masonry anchor bolts: GB 50702 4.3.6."""

from qa.checks import properties
from qa.checks.book import Entry, said
from qa.checks.conditions import SPECIMEN
from qa.checks.declaration import Check
from qa.checks.fields import Choice, number_options
from qa.checks.limits import LimitTable, read_limits
from qa.checks.standards import GB_50702
from qa.checks.text import Text

LIMITS = """
clause | item          | of    | grade=4.8 | grade=5.8
4.3.6 | tensile_mpa    | k0.90 | ≥ 400     | ≥ 500
4.3.6 | yield_mpa      | k0.90 | ≥ 320     | ≥ 400
4.3.6 | elongation_pct | mean  | ≥ 14      | ≥ 10
4.3.6 | for_masonry    |       | yes       | yes
"""
GRADE = Choice(
    "grade",
    Text("Property class", "锚栓性能等级"),
    number_options("4.8", "5.8"),
    required=True,
    assumption="bolt_grade",
)
TABLE = LimitTable(
    read_limits(GB_50702, LIMITS),
    (GRADE,),
    (
        properties.tensile("50", "2000"),
        properties.stress("yield_mpa", "Yield strength", "屈服强度", "50", "2000", "yield", "下屈服强度"),
        properties.elongation("1", "80"),
        properties.answer("for_masonry", "Is a carbon steel bolt made for masonry", "为砌体专用碳素钢锚栓"),
    ),
    tightened_as="bolt",
    main="tensile_mpa",
    together=("tensile_mpa", "yield_mpa", "elongation_pct"),
)

CHECK = Check(
    kind="anchor-bolt",
    title=Text("Anchor bolt steel", "锚栓钢材性能"),
    summary=Text("Strength and elongation of bolts for masonry.", "砌体专用锚栓的抗拉强度、屈服强度和伸长率。"),
    clauses=TABLE.clauses,
    params=TABLE.params,
    measurements=(SPECIMEN, *TABLE.columns),
    judge=TABLE.judge,
    narrow=TABLE.narrow,
    products=("anchor-bolt",),
    book=Entry(
        TABLE.book,
        readings=(
            said(
                GB_50702.clause("4.3.6"),
                "Standard values are at 0.90, as 3.2.3 has for steel",
                "标准值按 3.2.3 对钢材取置信水平 0.90",
            ),
        ),
    ),
)
