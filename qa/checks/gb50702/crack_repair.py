"""Resins and grouts for repairing cracks: GB 50702 4.8."""

from collections.abc import Sequence

from qa.checks import properties
from qa.checks.book import Entry, said
from qa.checks.conditions import SPECIMEN
from qa.checks.declaration import Check
from qa.checks.fields import Choice, Number, Option, Values
from qa.checks.gb50702.bond import require_failure_modes
from qa.checks.limits import LimitTable, read_limits
from qa.checks.properties import answer, percentage, stress
from qa.checks.standards import GB_50702
from qa.checks.text import Text
from qa.checks.working import Working

LIMITS = """
@ product=injection-resin
clause | item           | of    | n | limit
4.8.1 | shear_mpa       | k0.90 |   | ≥ 10
4.8.1 | tensile_mpa     | mean  |   | ≥ 20
4.8.1 | modulus_mpa     | mean  |   | ≥ 1500
4.8.1 | compressive_mpa | mean  |   | ≥ 50
4.8.1 | flexural_mpa    | mean  |   | ≥ 30
4.8.1 | not_brittle     |       |   | yes
4.8.1 | solids_pct      | mean  | 1 | ≥ 99
4.8.1 | injectable      |       |   | yes

@ product=cement-grout
4.8.2 | compressive_3d_mpa | mean | | ≥ 40
4.8.2 | splitting_mpa      | mean | | ≥ 5
4.8.2 | flexural_mpa       | mean | | ≥ 10

@ product=epoxy-grout-I/epoxy-grout-II
clause | item           | of   | n | viscosity=low | viscosity=ordinary
4.8.3 | density_g_cm3   | mean | 1 | ≥ 1.00        | ≥ 1.00
4.8.3 | viscosity_mpa_s | mean | 1 | ≤ 800         | ≤ 1500
4.8.3 | pot_life_min    | mean | 1 | ≥ 40          | ≥ 30

clause | item              | of   | n | product=epoxy-grout-I | product=epoxy-grout-II
4.8.3 | compressive_mpa    | mean |   | ≥ 60                  | ≥ 40
4.8.3 | shear_mpa          | mean |   | ≥ 7.0                 | ≥ 5.0
4.8.3 | tensile_mpa        | mean |   | ≥ 15                  | ≥ 10
4.8.3 | bond_mpa           |      |   | ≥ 1.8                 | ≥ 1.8
4.8.3 | bond_in_substrate  |      |   | yes                   | yes
4.8.3 | seepage_mpa        | mean | 1 | ≥ 1.2                 | ≥ 1.0
4.8.3 | seepage_ratio_pct  | mean | 1 | ≥ 400                 | ≥ 300
"""
TABLE = LimitTable(
    read_limits(GB_50702, LIMITS),
    (
        Choice(
            "product",
            Text("Repair material", "裂缝修补材料品种"),
            (
                Option("injection-resin", Text("Injection resin", "裂缝修补胶")),
                Option("cement-grout", Text("Cement grout", "水泥基注浆料")),
                Option("epoxy-grout-I", Text("Epoxy grout, grade I", "改性环氧注浆料 Ⅰ级")),
                Option("epoxy-grout-II", Text("Epoxy grout, grade II", "改性环氧注浆料 Ⅱ级")),
            ),
            required=True,
            assumption="crack_repair_product",
        ),
        Choice(
            "viscosity",
            Text("Epoxy grout's viscosity", "环氧注浆料黏度类型"),
            (Option("low", Text("Low", "较低黏度型")), Option("ordinary", Text("Ordinary", "一般黏度型"))),
            default="low",
            assumption="grout_viscosity",
        ),
    ),
    (
        properties.LAP_SHEAR,
        properties.tensile("1", "200"),
        properties.modulus("100", "30000"),
        properties.COMPRESSIVE,
        properties.FLEXURAL,
        answer("not_brittle", "Did not shatter in bending", "抗弯试件未呈碎裂状破坏"),
        percentage("solids_pct", "Non-volatile content", "不挥发物含量", "10", "100"),
        answer("injectable", "Enters a crack of 0.3 mm", "能注入 0.3 mm 宽的裂缝"),
        stress("compressive_3d_mpa", "Compressive strength at 3 d", "3d 抗压强度", "1", "250"),
        properties.SPLITTING,
        Number("density_g_cm3", Text("Density", "浆液密度"), "g/cm³", "0.5", "3"),
        Number("viscosity_mpa_s", Text("Initial viscosity", "初始黏度"), "mPa·s", "5", "100000"),
        Number("pot_life_min", Text("Pot life", "适用期"), "min", "2", "1440"),
        properties.GROUP_BOND,
        properties.BOND_IN_SUBSTRATE,
        stress("seepage_mpa", "Seepage pressure", "抗渗压力", "0", "10"),
        percentage("seepage_ratio_pct", "Seepage pressure ratio", "渗透压力比", "20", "3000"),
    ),
    tightened_as="crack_repair",
)


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = TABLE.judge(params, readings)
    require_failure_modes(work, GB_50702.clause("4.8.3"), readings)
    return work


CHECK = Check(
    kind="crack-repair",
    title=Text("Crack repair material", "裂缝修补材料性能"),
    summary=Text("Injection resin, cement grout and epoxy grout.", "裂缝修补胶、水泥基注浆料和改性环氧注浆料。"),
    clauses=TABLE.clauses,
    params=TABLE.params,
    measurements=(SPECIMEN, *TABLE.columns),
    judge=judge,
    narrow=TABLE.narrow,
    products=("crack-repair",),
    book=Entry(
        TABLE.book,
        readings=(
            said(
                GB_50702.clause("4.8.1"),
                "The shear standard value is at 0.90, as in 4.6.1",
                "抗剪强度标准值按 4.6.1 取置信水平 0.90",
            ),
            said(
                GB_50702.clause("4.8.3"),
                "The density is printed with no sign, and taken as a minimum",
                "浆液密度未注明不等号，按下限理解",
            ),
            properties.three_specimens(GB_50702.clause("4.8")),
        ),
    ),
)
