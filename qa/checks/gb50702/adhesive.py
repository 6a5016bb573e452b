"""Structural adhesives: GB 50702 4.6. Their limits are in GB 50367, so the user enters them."""

from dataclasses import replace

from qa.checks import properties
from qa.checks.book import Entry, said
from qa.checks.conditions import SPECIMEN
from qa.checks.declaration import Check
from qa.checks.fields import Flag, Number
from qa.checks.limits import LimitTable, read_limits
from qa.checks.properties import answer
from qa.checks.standards import GB_50702
from qa.checks.text import Text

LIMITS = """
clause | item           | of    | limit                      | when      | due
4.6.1 | shear_mpa       | k0.90 | ≥ required_shear_mpa       |           |
4.6.2 | tensile_mpa     | mean  | ≥ required_tensile_mpa     |           | required_tensile_mpa given
4.6.2 | modulus_mpa     | mean  | ≥ required_modulus_mpa     |           | required_modulus_mpa given
4.6.2 | elongation_pct  | mean  | ≥ required_elongation_pct  |           | required_elongation_pct given
4.6.2 | flexural_mpa    | mean  | ≥ required_flexural_mpa    |           | required_flexural_mpa given
4.6.2 | compressive_mpa | mean  | ≥ required_compressive_mpa |           | required_compressive_mpa given
4.6.2 | modified_epoxy  |       | yes                        |           |
4.6.3 | factory_filled  |       | yes                        | anchoring |
"""
NUMBERS = (
    properties.LAP_SHEAR,
    properties.tensile("1", "200"),
    properties.modulus("100", "30000"),
    properties.elongation("0.1", "100"),
    properties.FLEXURAL,
    properties.COMPRESSIVE,
)


def _required(column: Number) -> Number:
    return replace(
        column,
        name=f"required_{column.name}",
        label=Text("Required: ", "要求值：") + column.label,
        hint=Text("From GB 50367, for a class B adhesive", "按 GB 50367 对 B 级胶的规定填写"),
        assumption=f"adhesive_{column.name}",
        secondary=column is not properties.LAP_SHEAR,
    )


TABLE = LimitTable(
    read_limits(GB_50702, LIMITS),
    (
        *map(_required, NUMBERS),
        Flag("anchoring", Text("For anchors", "用于种植锚固件"), assumption="adhesive_anchoring"),
    ),
    (
        *NUMBERS,
        answer("modified_epoxy", "Is a modified epoxy", "为改性环氧树脂胶"),
        answer("factory_filled", "Filler was added at the factory", "填料在工厂添加"),
    ),
    main="shear_mpa",
)

CHECK = Check(
    kind="adhesive",
    title=Text("Structural adhesive", "结构胶粘剂性能"),
    summary=Text(
        "The standard value of its shear strength, against GB 50367.", "抗剪强度标准值等，限值按 GB 50367 填写。"
    ),
    clauses=TABLE.clauses,
    params=TABLE.params,
    measurements=(SPECIMEN, *TABLE.columns),
    judge=TABLE.judge,
    narrow=TABLE.narrow,
    products=("adhesive",),
    book=Entry(
        TABLE.book,
        readings=(properties.three_specimens(GB_50702.clause("4.6.2")),),
        not_covered=(
            said(
                GB_50702.clause("4.6.2"),
                "GB 50367's own limits, and its ageing and workability tests. Only the limits entered are judged",
                "GB 50367 的限值及其耐老化、工艺性能要求；仅按所填限值评定",
            ),
        ),
    ),
)
