"""Fibre composites: GB 50702 4.5."""

from collections.abc import Sequence
from dataclasses import replace

from qa.checks import properties
from qa.checks.book import Entry, said
from qa.checks.conditions import SPECIMEN
from qa.checks.declaration import Check
from qa.checks.fields import Choice, Number, Option, Values
from qa.checks.gb50702.bond import require_failure_modes
from qa.checks.limits import LimitTable, read_limits
from qa.checks.properties import answer, stress
from qa.checks.standards import GB_50550, GB_50702
from qa.checks.text import Text
from qa.checks.working import Working

LIMITS = """
# Table 4.5.2-1
@ product=carbon-fabric-II/carbon-fabric-III/carbon-plate-II
clause | item | of | n | product=carbon-fabric-II | product=carbon-fabric-III | product=carbon-plate-II | due
4.5.2 | tensile_mpa       | mean  | 6 | ≥ 3500   | ≥ 2700   | ≥ 2500   |
4.5.2 | tensile_mpa       | k0.99 | 6 | ≥ 3000   | -        | ≥ 2000   |
4.5.2 | modulus_mpa       | mean  | 6 | ≥ 200000 | ≥ 180000 | ≥ 140000 | scope=delivery/type
4.5.2 | elongation_pct    | mean  | 6 | ≥ 1.5    | ≥ 1.3    | ≥ 1.4    | scope=delivery/type
4.5.2 | flexural_mpa      | mean  |   | ≥ 600    | ≥ 500    | -        | scope=type
4.5.2 | interlaminar_mpa  | mean  |   | ≥ 35     | ≥ 30     | ≥ 40     | scope=type/compatibility
4.5.2 | bond_mpa          |       |   | ≥ 1.8    | ≥ 1.8    | ≥ 1.8    | scope=type/compatibility
4.5.2 | bond_in_substrate |       |   | yes      | yes      | yes      | bond_mpa given

# Table 4.5.2-2
@ product=s-glass/e-glass/basalt
clause | item             | of    | n | product=s-glass | product=e-glass | product=basalt | due
4.5.2 | tensile_mpa       | k0.99 | 6 | ≥ 2200   | ≥ 1500   | ≥ 1700   |
4.5.2 | modulus_mpa       | mean  | 6 | ≥ 100000 | ≥ 72000  | ≥ 90000  | scope=delivery/type
4.5.2 | elongation_pct    | mean  | 6 | ≥ 2.5    | ≥ 2.0    | ≥ 2.0    | scope=delivery/type
4.5.2 | flexural_mpa      | mean  |   | ≥ 600    | ≥ 500    | ≥ 500    | scope=type
4.5.2 | bond_mpa          |       |   | ≥ 1.8    | ≥ 1.8    | ≥ 1.8    | scope=type/compatibility
4.5.2 | bond_in_substrate |       |   | yes      | yes      | yes      | bond_mpa given
4.5.2 | interlaminar_mpa  | mean  |   | ≥ 40     | ≥ 35     | ≥ 35     | scope=type/compatibility
4.5.2 | areal_mass_g_m2   | mean  | 1 | ≤ 450    | ≤ 600    | ≤ 300    | scope=type

@ product=carbon-fabric-II/carbon-fabric-III
clause | item           | of   | n | application=brush | application=vacuum | due
4.5.5 | areal_mass_g_m2 | mean | 1 | ≤ 300             | ≤ 450              | scope=type
4.5.5 | dry_fabric      |      |   | yes               | yes                | scope=type

@
clause | item        | limit | when                                                       | due
4.5.1 | tow_k        | ≤ 15  | product=carbon-fabric-II/carbon-fabric-III/carbon-plate-II | scope=type
4.5.1 | proven_15k   | yes   | tow_k > 12                                                 | tow_k given
4.5.1 | pan_based    | yes   | product=carbon-fabric-II/carbon-fabric-III/carbon-plate-II | scope=type
4.5.1 | alkali_pct   | < 0.8 | product=e-glass                                            | scope=type
"""
PRODUCT = Choice(
    "product",
    Text("Fibre composite", "纤维复合材品种"),
    (
        Option("carbon-fabric-II", Text("Carbon fabric, grade II", "碳纤维布 高强度Ⅱ级")),
        Option("carbon-fabric-III", Text("Carbon fabric, grade III", "碳纤维布 高强度Ⅲ级")),
        Option("carbon-plate-II", Text("Carbon plate, grade II", "碳纤维板 高强度Ⅱ级")),
        Option("s-glass", Text("S-glass fabric", "S 玻璃纤维布")),
        Option("e-glass", Text("E-glass fabric", "E 玻璃纤维布")),
        Option("basalt", Text("Basalt fabric", "玄武岩纤维布")),
    ),
    required=True,
    assumption="frp_product",
)
COMPATIBILITY = Option("compatibility", Text("Compatibility with another adhesive", "适配性检验"))
APPLICATION = Choice(
    "application",
    Text("Resin applied by", "浸渍方法"),
    (Option("brush", Text("Brush", "涂刷法")), Option("vacuum", Text("Vacuum infusion", "真空灌注法"))),
    default="brush",
    assumption="frp_application",
)
TABLE = LimitTable(
    read_limits(GB_50702, LIMITS),
    (PRODUCT, replace(properties.SCOPE, options=(*properties.SCOPE.options, COMPATIBILITY)), APPLICATION),
    (
        properties.tensile("100", "8000"),
        properties.modulus("10000", "700000"),
        properties.elongation("0.1", "10"),
        stress("flexural_mpa", "Flexural strength", "弯曲强度", "20", "3000"),
        stress("interlaminar_mpa", "Interlaminar shear", "层间剪切强度", "1", "200", "interlaminar shear strength"),
        properties.GROUP_BOND,
        properties.BOND_IN_SUBSTRATE,
        Number("areal_mass_g_m2", Text("Areal mass", "单位面积质量"), "g/m²", "50", "2000"),
        answer("dry_fabric", "Fabric is not a prepreg", "织物非预浸法生产"),
        Number("tow_k", Text("Tow size in K", "丝束规格 K 数"), "", "1", "400"),
        answer("proven_15k", "15K fibre is proven in use", "15K 碳纤维有可靠工程经验"),
        answer("pan_based", "Fibre is PAN-based", "为聚丙烯腈基碳纤维"),
        properties.percentage("alkali_pct", "Alkali oxides", "碱金属氧化物含量", "0", "30"),
    ),
    tightened_as="frp",
    main="tensile_mpa",
    together=("tensile_mpa", "modulus_mpa", "elongation_pct"),
)
ON_DELIVERY = said(
    GB_50550.clause("4.5"),
    "On delivery, tensile strength, modulus and elongation are due",
    "进场复验的必检项目为抗拉强度、弹性模量和伸长率",
)
FIFTEEN_K = said(GB_50702.clause("4.5.2"), "A 15K fabric is held to grade II", "15K 碳纤维织物按高强度Ⅱ级评定")


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = TABLE.judge(params, readings)
    require_failure_modes(work, GB_50702.clause("4.5.2"), readings)
    if params["scope"] == "delivery":
        work.take(ON_DELIVERY)
    if params["product"] == "carbon-fabric-III" and any((reading["tow_k"] or 0) > 12 for reading in readings):
        work.cannot_judge(FIFTEEN_K.clause, PRODUCT.label, FIFTEEN_K.text, Text("test it as grade II", "改按Ⅱ级检验"))
    return work


CHECK = Check(
    kind="frp",
    title=Text("Fibre composite", "纤维复合材性能"),
    summary=Text(
        "Carbon, glass and basalt fabrics, and carbon plate.", "碳纤维布、碳纤维板、玻璃纤维布和玄武岩纤维布。"
    ),
    clauses=(*TABLE.clauses, GB_50702.clause("4.5.3"), ON_DELIVERY.clause),
    params=TABLE.params,
    measurements=(SPECIMEN, *TABLE.columns),
    judge=judge,
    narrow=TABLE.narrow,
    products=("frp",),
    book=Entry(
        TABLE.book,
        readings=(
            ON_DELIVERY,
            FIFTEEN_K,
            properties.merged_bond_cell(GB_50702.clause("4.5.2")),
            properties.three_specimens(GB_50702.clause("4.5.2")),
            said(
                GB_50702.clause("4.5.2"),
                "Every product takes the 6 coupons that a standard value at 0.99 needs, each with all three results",
                "各品种均按置信水平 0.99 所需的 6 个拉伸试件计，每个试件应有强度、模量和伸长率",
            ),
        ),
        not_covered=(
            said(
                GB_50702.clause("4.5.4"),
                "The net section of a coupon: the lab reports stresses",
                "试件的净截面面积：由试验室算出应力后录入",
            ),
        ),
    ),
)
