"""Short synthetic fibres: GB 50702 4.9.3 for mortar and concrete, and the ECC draft's 5.1.9."""

from qa.checks import properties
from qa.checks.book import Entry, said
from qa.checks.conditions import SPECIMEN
from qa.checks.declaration import Check
from qa.checks.fields import Choice, Number, Option
from qa.checks.limits import LimitTable, read_limits
from qa.checks.properties import answer, percentage
from qa.checks.standards import DB32_ECC, GB_50702
from qa.checks.text import Text

AGAINST_CRACKING = """
@ product=acrylic/nylon/polyester/polypropylene
clause | item | of | n | product=acrylic | product=nylon | product=polyester | product=polypropylene
4.9.3 | diameter_um     | mean | 1 | 20 to 27       | 23 to 30       | 10 to 15   | 10 to 15
4.9.3 | length_mm       | mean | 1 | 12 to 20       | 6 to 19        | 6 to 20    | 6 to 20
4.9.3 | density_g_cm3   | mean | 1 | 1.175 to 1.185 | 1.155 to 1.165 | 1.0 to 1.3 | 0.85 to 0.95
4.9.3 | tensile_mpa     | mean |   | ≥ 600          | ≥ 600          | ≥ 600      | ≥ 280
4.9.3 | modulus_mpa     | mean |   | ≥ 17000        | ≥ 5000         | ≥ 14000    | ≥ 3700
4.9.3 | elongation_pct  | mean |   | ≥ 15           | ≥ 18           | ≥ 20       | ≥ 18
4.9.3 | absorption_pct  | mean | 1 | < 2            | < 4            | < 0.4      | < 0.1
4.9.3 | melting_point_c | mean | 1 | ≥ 240          | ≥ 220          | ≥ 250      | ≥ 175
4.9.3 | virgin          |      |   | yes            | yes            | yes        | yes
4.9.3 | non_toxic       |      |   | yes            | yes            | yes        | yes
"""
IN_ECC = """
@ product=ecc
clause | item                | of   | n | limit
5.1.9 | alkali_retention_pct | mean | 1 | ≥ 85
5.1.9 | textile_class_c      |      |   | yes
5.1.9 | length_mm            | mean | 1 | should 6 to 24
5.1.9 | diameter_um          | mean | 1 | should 10 to 80
5.1.9 | tensile_mpa          | mean |   | should ≥ 1000
5.1.9 | dosage_pct           |      |   | should 0.3 to 1.5
"""
TABLE = LimitTable(
    read_limits(GB_50702, AGAINST_CRACKING) + read_limits(DB32_ECC, IN_ECC),
    (
        Choice(
            "product",
            Text("Fibre", "合成纤维品种"),
            (
                Option("acrylic", Text("Polyacrylonitrile", "聚丙烯腈纤维"), ("腈纶",)),
                Option("nylon", Text("Polyamide", "聚酰胺纤维"), ("尼龙",)),
                Option("polyester", Text("Modified polyester", "改性聚酯纤维"), ("涤纶",)),
                Option("polypropylene", Text("Polypropylene", "聚丙烯纤维"), ("丙纶",)),
                Option("ecc", Text("Any fibre for ECC", "ECC 用合成纤维")),
            ),
            required=True,
            assumption="fibre_product",
        ),
    ),
    (
        Number("diameter_um", Text("Diameter", "直径"), "μm", "1", "1000"),
        Number("length_mm", Text("Length", "长度"), "mm", "1", "100"),
        Number("density_g_cm3", Text("Density", "密度"), "g/cm³", "0.5", "3"),
        properties.tensile("20", "6000"),
        properties.modulus("500", "300000"),
        properties.elongation("0.5", "300"),
        percentage("absorption_pct", "Water absorption", "吸水性", "0", "30", "吸水率"),
        Number("melting_point_c", Text("Melting point", "熔点"), "℃", "50", "600"),
        answer("virgin", "Holds no recycled plastic", "不含再生塑料"),
        answer("non_toxic", "Is non-toxic", "无毒"),
        percentage(
            "alkali_retention_pct", "Strength kept in alkali", "耐碱极限拉力保持率", "2", "120", "极限拉力保持率"
        ),
        answer("textile_class_c", "Meets class C of GB 18401", "符合 GB 18401 的 C 类要求"),
        percentage("dosage_pct", "Dosage", "掺量", "0.05", "10"),
    ),
    tightened_as="fibre",
)

CHECK = Check(
    kind="synthetic-fibre",
    title=Text("Synthetic fibre", "合成纤维性能"),
    summary=Text("Short fibres against cracking, and those in ECC.", "防裂用短纤维和 ECC 用合成纤维。"),
    clauses=TABLE.clauses,
    params=TABLE.params,
    measurements=(SPECIMEN, *TABLE.columns),
    judge=TABLE.judge,
    narrow=TABLE.narrow,
    products=("synthetic-fibre",),
    book=Entry(
        TABLE.book,
        readings=(
            said(
                GB_50702.clause("4.9.3"),
                "A bare melting point is taken as a minimum, and a bare density as holding to its last printed digit",
                "未注明不等号的熔点按下限理解；密度按表列末位数字的修约区间理解",
            ),
            properties.three_specimens(GB_50702.clause("4.9.3")),
        ),
        not_covered=(
            said(GB_50702.clause("4.9.2"), "Steel fibres, which another standard governs", "钢纤维（另见有关标准）"),
        ),
    ),
)
