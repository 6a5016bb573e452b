"""Columns and parameters that the tests of several materials share."""

from dataclasses import replace

from qa.checks.book import said
from qa.checks.fields import Answer, Choice, Flag, Number, Option
from qa.checks.result import Note
from qa.checks.standards import Clause
from qa.checks.text import Text


def stress(name: str, en: str, zh: str, low: str, high: str, *headings: str) -> Number:
    return Number(name, Text(en, zh), "MPa", low, high, headings=headings)


def percentage(name: str, en: str, zh: str, low: str, high: str, *headings: str) -> Number:
    return Number(name, Text(en, zh), "%", low, high, headings=headings)


def length(name: str, en: str, zh: str, high: str = "100") -> Number:
    return Number(name, Text(en, zh), "mm", "0", high)


def answer(name: str, en: str, zh: str) -> Answer:
    return Answer(name, Text(en, zh))


def tensile(low: str, high: str) -> Number:
    return stress("tensile_mpa", "Tensile strength", "抗拉强度", low, high, "tensile", "拉伸强度", "极限抗拉强度")


def modulus(low: str, high: str) -> Number:
    headings = ("modulus", "tensile modulus", "young's modulus", "受拉弹性模量", "拉伸模量", "弹模")
    return stress("modulus_mpa", "Elastic modulus", "弹性模量", low, high, *headings)


def elongation(low: str, high: str) -> Number:
    headings = ("elongation at break", "断裂伸长率", "断后伸长率", "延伸率")
    return percentage("elongation_pct", "Elongation", "伸长率", low, high, *headings)


COMPRESSIVE = stress("compressive_mpa", "Compressive strength", "抗压强度", "1", "250", "立方体抗压强度")
FLEXURAL = stress("flexural_mpa", "Flexural strength", "抗折强度", "0.5", "200", "抗弯强度", "弯曲强度")
SPLITTING = stress("splitting_mpa", "Splitting strength", "劈裂抗拉强度", "0.2", "40", "劈拉强度", "劈裂强度")
LAP_SHEAR = stress(
    "shear_mpa",
    "Lap shear strength",
    "拉伸抗剪强度",
    "0.5",
    "80",
    "shear strength",
    "钢-钢拉伸抗剪强度",
    "拉伸剪切强度",
    "抗剪强度",
)
SLEEVE_SHEAR = stress("sleeve_shear_mpa", "Sleeve shear strength", "钢套筒粘结抗剪强度", "0.5", "60", "钢套筒抗剪强度")
BOND = stress("bond_mpa", "Bond strength", "正拉粘结强度", "0", "20", "粘结强度")
GROUP_BOND = replace(BOND, hint=Text("A group's estimate by Appendix B", "按附录 B 所得的组推定值"))
BOND_IN_SUBSTRATE = answer("bond_in_substrate", "Bond test broke the substrate", "正拉试验为基材内聚破坏")

DELIVERY = Option("delivery", Text("Re-test on delivery", "进场复验"))
TYPE_TEST = Option("type", Text("Type test", "型式检验"), ("安全性鉴定",))
SCOPE = Choice("scope", Text("Scope", "检验类别"), (DELIVERY, TYPE_TEST), default="delivery")
COLD_REGION = Flag("cold_region", Text("Used in a cold region", "用于寒冷地区"), assumption="cold_region")


def three_specimens(clause: Clause) -> Note:
    return said(
        clause,
        "The number of specimens is in the test-method standards, of which no copy was at hand."
        " A mean takes the n shown",
        "试件数量见各试验方法标准（未核对原文）；平均值所需试件数见表中的 n",
    )


def merged_bond_cell(clause: Clause) -> Note:
    return said(
        clause,
        "The bond limit stands in one row of the table. It is read as a merged cell that holds for every row",
        "表中正拉粘结强度指标仅见于一行，按合并单元格理解，适用于各行",
    )
