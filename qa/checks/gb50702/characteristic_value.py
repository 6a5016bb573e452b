"""The characteristic value of any material property: GB 50702 3.2.3."""

from collections.abc import Sequence
from fractions import Fraction

from qa.checks.book import Entry, figures, rules, said
from qa.checks.conditions import SPECIMEN
from qa.checks.declaration import Check
from qa.checks.deferred import DeferredList
from qa.checks.fields import Choice, Label, Number, Option, Values, captioned
from qa.checks.gb50702.k_factor import CONFIDENCES, PRINTED_K, fewest_specimens, k_factor, printed_k
from qa.checks.result import Level, Point
from qa.checks.standards import GB_50702
from qa.checks.text import Text
from qa.checks.working import SPECIMENS, Working
from qa.statistics.rounding import decimals_for
from qa.statistics.sample import extremes, mean, sample_deviation

CLAUSE = GB_50702.clause("3.2.3")
CHARACTERISTIC = Text("Characteristic value", "标准值")
REQUIRED = Text("Required value", "要求值")
MISPRINT = said(
    CLAUSE,
    "For n = 50 at 0.99 the table prints k = 2.296, where the exact factor is 2.269. The printed, safer one is used",
    "n = 50、置信水平 0.99 时表中印为 k = 2.296，精确值为 2.269；按偏安全的表列值取用",
)


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = Working()
    values = [reading["value"] for reading in readings]
    levels = [] if params["required"] is None else [Level(REQUIRED, params["required"])]
    work.value("n", Text("Specimens", "试件数"), len(values))
    work.distinct(CLAUSE, (reading["specimen"] for reading in readings))
    if work.enough(CLAUSE, SPECIMENS, len(values), fewest_specimens(params["confidence"])):
        levels.append(Level(CHARACTERISTIC, _judge_characteristic(work, params, values), is_limit=False))
    elif params["required"] is None:
        _no_limit(work, Text("no required value is given", "未给出要求值"))
    points = DeferredList(
        len(values), lambda index: Point(readings[index]["specimen"] or str(index + 1), values[index])
    )
    work.chart(
        captioned(Text.of(params["property"] or Text("Readings", "实测值")), params["unit"] or ""), points, levels
    )
    return work


def _judge_characteristic(work: Working, params: Values, values: Sequence[Fraction]) -> Fraction:
    """Formula 3.2.3."""
    n, confidence, required, unit = len(values), params["confidence"], params["required"], params["unit"] or ""
    decimals = decimals_for(extremes(values)[1])
    centre = work.value("mean", Text("Mean", "平均值"), mean(values), unit, decimals)
    deviation = work.value("sd", Text("Standard deviation", "标准差"), sample_deviation(values), unit, decimals + 1)
    k = work.value("k", Text("Factor k", "计算系数 k"), k_factor(n, confidence), "", 3)
    value = Fraction(centre.value - k.value * deviation.value)
    limits = [] if required is None else [required]
    characteristic = work.value("characteristic", CHARACTERISTIC, value, unit, decimals, limits)
    formula = f"fk = m − k·s = {centre.shown} − {k.shown} × {deviation.shown}"
    if required is None:
        _no_limit(work, f"{formula} = {characteristic.shown}")
    else:
        work.within(CLAUSE, characteristic, required, formula=formula)

    if printed_k(n, confidence) is None:
        source = Text(
            "Table 3.2.3 does not list n = {n}, so k is the exact tolerance factor at confidence {c}.",
            "表 3.2.3 未列出 n = {n}，k 取置信水平 {c} 下的精确容许限系数。",
        )
        work.note(CLAUSE, source.format(n=n, c=confidence))
    elif (n, confidence) == (50, "0.99"):
        work.take(MISPRINT)
    return value


def _no_limit(work: Working, working: Text | str) -> None:
    work.cannot_judge(
        CLAUSE, CHARACTERISTIC, working, Text("a required value to compare with", "需给出用于比较的要求值")
    )


CHECK = Check(
    kind="characteristic-value",
    title=Text("Characteristic value of a material", "材料性能标准值"),
    summary=Text(
        "Mean − k·s of any property, against its required value.",
        "按平均值 − k·s 计算任一性能的标准值，并与要求值比较。",
    ),
    clauses=(CLAUSE,),
    params=(
        Choice(
            "confidence",
            Text("Confidence level", "置信水平"),
            (
                Option("0.60", Text("0.60 (masonry)", "0.60（砌体）")),
                Option("0.75", Text("0.75 (concrete, timber)", "0.75（混凝土、木材）")),
                Option("0.90", Text("0.90 (steel)", "0.90（钢材）")),
                Option("0.99", Text("0.99 (fibre composites)", "0.99（纤维复合材）")),
            ),
            required=True,
        ),
        Number("required", REQUIRED, hint=Text("In the unit of the readings", "单位与实测值一致")),
        Label("property", Text("Property", "性能名称"), longest=60),
        Label("unit", Text("Unit", "单位"), longest=20),
    ),
    measurements=(
        SPECIMEN,
        Number(
            "value",
            Text("Value", "实测值"),
            required=True,
            unit_parameter="unit",
            headings=(
                *(
                    "values",
                    "result",
                    "measured value",
                    "reading",
                    "数值",
                    "测定值",
                    "检测值",
                    "试验值",
                    "单值",
                    "检测结果",
                ),
                *("strength", "tensile strength", "compressive strength", "bond strength"),
                *("强度", "强度值", "抗拉强度", "抗压强度", "抗剪强度", "粘结强度"),
            ),
        ),
    ),
    judge=judge,
    book=Entry(
        (
            rules(
                said(
                    CLAUSE,
                    "Mean − k·s reaches the required value."
                    " k is as below, and for any other n the exact tolerance factor"
                    " of the 5% fractile. It takes 4 specimens, and 6 at 0.99",
                    "平均值 − k·s 不低于要求值。k 按下表；表中未列的 n 取 5% 分位数的精确容许限系数。"
                    "至少 4 个试件，置信水平 0.99 时 6 个",
                )
            ),
            figures(Text("Table 3.2.3", "表 3.2.3"), ("n", *CONFIDENCES), ((n, *ks) for n, ks in PRINTED_K.items())),
        ),
        readings=(MISPRINT,),
    ),
)
