"""Pull-off bond strength in the laboratory: GB 50702 Appendix B."""

from collections.abc import Sequence
from fractions import Fraction

from qa.checks.book import Entry, rules, said
from qa.checks.conditions import AGE, HUMIDITY, MACHINE_RANGE, TEMPERATURE
from qa.checks.declaration import Check
from qa.checks.fields import Choice, Flag, Label, Number, Option, Values
from qa.checks.pull_off.groups import GroupRule, gather_groups, judge_group, judge_lot, mark_readings
from qa.checks.pull_off.specimens import COLUMNS, Specimen, check_areas, guided_columns, read_specimens, usual_dolly
from qa.checks.result import Verdict
from qa.checks.standards import GB_50702
from qa.checks.text import Text
from qa.checks.working import SPECIMENS, Working, is_within, span
from qa.statistics.rounding import fixed, plain
from qa.statistics.sample import extremes, in_order, mean

NORMAL_SHARE_PCT = 70  # B.6.2
GROUP_SIZE = 5  # B.3.5
GROUPS_THAT_EXCUSE_ONE = 20  # B.7.2
CURE_DAYS = {"adhesive": 7, "mortar": 28}  # B.3.3

ESTIMATE = Text("Estimated strength", "强度推定值")
GROUP_CLAUSE = GB_50702.clause("B.7.1")
WHOLE_RETEST = said(
    GROUP_CLAUSE,
    "“All meet the requirement” is read the safer way: in a retest, each specimen must reach the limit",
    "“全数达到”按偏安全理解：复验的每个试件均应破坏形式正常且达到指标",
)


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = Working()
    rule = _rule(params)
    specimens = read_specimens(readings, NORMAL_SHARE_PCT)
    groups = gather_groups(work, rule, readings, specimens)
    required = Text.of(span(rule.required_mpa, None, "MPa"))
    for group in groups:
        sheet = work.group(group.name)
        if deciding := judge_group(sheet, rule, group):
            _judge_estimate(sheet, deciding, rule.required_mpa, required)
        if group.retests:
            work.take(WHOLE_RETEST)
    work.value("n_groups", Text("Groups", "组数"), len(groups))
    failed = sum(sheet.verdict is Verdict.FAIL for sheet in work.groups.values())
    work.value("n_failed", Text("Failed groups", "不合格组数"), failed)
    if not groups:
        work.enough(rule.size_clause, SPECIMENS, 0, rule.size)
    limit = Text("every group passes; of 20 or more, one may fail", "各组均合格；不少于 20 组时允许 1 组不合格")
    judge_lot(work, GB_50702.clause("B.7.2"), limit, failures_allowed=int(len(groups) >= GROUPS_THAT_EXCUSE_ONE))
    check_areas(work, GB_50702.clause("B.6.1"), specimens)
    _judge_conditions(work, params, [specimen.reading["load_n"] for specimen in specimens])
    mark_readings(work, rule, len(readings), specimens, groups)
    return work


def _rule(params: Values) -> GroupRule:
    required_mpa = params["required_mpa"]
    return GroupRule(
        size=GROUP_SIZE * (2 if params["arbitration"] else 1),
        noun=SPECIMENS,
        size_clause=GB_50702.clause("B.3.5"),
        clause=GROUP_CLAUSE,
        required_mpa=required_mpa,
        title=Text("Failure modes", "破坏形式"),
        limit=Text("each in the substrate, over 70% or more", "均为基材内聚破坏（面积 ≥ 70%）"),
        is_good=lambda specimen: specimen.is_normal,
        retest_limit=Text("each normal, and ≥ {f} MPa", "均正常破坏且 ≥ {f} MPa").format(f=plain(required_mpa)),
        is_good_in_retest=lambda specimen: specimen.is_normal and specimen.strength_mpa >= required_mpa,
    )


def _judge_estimate(sheet: Working, specimens: Sequence[Specimen], required_mpa: Fraction, required: Text) -> None:
    kept = in_order([specimen.strength_mpa for specimen in specimens])[1:-1]
    estimate = sheet.value("estimate_mpa", ESTIMATE, mean(kept), "MPa", 2, [required_mpa])
    count = len(kept)
    total = f"({' + '.join([fixed(each, 3) for each in kept])})" if count <= 8 else fixed(estimate.value * count, 3)
    formula = f"{total} / {count} = {estimate.shown} MPa"
    working = Text(f"without the highest and the lowest: {formula}", f"舍去最大值和最小值：{formula}")
    sheet.require(GROUP_CLAUSE, ESTIMATE, is_within(estimate.value, required_mpa), working, required)


def _judge_conditions(work: Working, params: Values, loads_n: Sequence[Fraction]) -> None:
    climate, curing = GB_50702.clause("B.4.1"), GB_50702.clause("B.3.3")
    work.condition(climate, TEMPERATURE.label, params["temperature_c"], "℃", 21, 25)
    work.condition(climate, HUMIDITY.label, params["humidity_pct"], "%", 45, 55 if params["arbitration"] else 75)
    if loads_n and params["machine_range_n"] is not None:
        labels = Text("Least load", "最小荷载"), Text("Greatest load", "最大荷载")
        for label, load_n in zip(labels, extremes(loads_n), strict=True):
            share = label + Text(" ÷ machine range", " ÷ 试验机量程")
            work.condition(GB_50702.clause("B.2.1"), share, 100 * load_n / params["machine_range_n"], "%", 20, 80)
    age_days, material = params["age_days"], params["bonding_material"]
    if age_days is not None and material is None and CURE_DAYS["adhesive"] <= age_days < CURE_DAYS["mortar"]:
        todo = Text(
            "the bonding material: adhesive cures in 7 d, mortar in 28 d",
            "需填写粘结材料类别：胶粘剂 7 d，聚合物砂浆 28 d",
        )
        work.cannot_judge(curing, AGE.label, f"{plain(age_days)} d", todo)
    else:
        work.condition(curing, AGE.label, age_days, "d", CURE_DAYS[material or "adhesive"])


# What B.7.3 wants on the report, beyond the readings, the working and the signatures.
REPORT_ITEMS = (
    Label("material", Text("Material, type and batch", "品种、型号和批号"), secondary=True),
    Label("sampling", Text("Sampling rule and quantity", "抽样规则及数量"), secondary=True),
    Label("preparation", Text("Preparation and curing", "制备方法及养护条件"), secondary=True),
    Label("loading", Text("Loading method and rate", "加荷方式及速度"), secondary=True),
    Label("sampled_by", Text("Sampled by", "取样人"), secondary=True),
    TEMPERATURE,
    HUMIDITY,
    MACHINE_RANGE,
)

CHECK = Check(
    kind="pull-off-lab",
    title=Text("Pull-off bond strength, laboratory", "正拉粘结强度（试验室）"),
    summary=Text(
        "Groups of five specimens: failure modes and the trimmed mean.", "每组 5 个试件，评定破坏形式和强度推定值。"
    ),
    clauses=tuple(map(GB_50702.clause, ("B.2", "B.3", "B.4", "B.6", "B.7"))),
    params=(
        Number(
            "required_mpa",
            Text("Required bond strength", "正拉粘结强度要求值"),
            "MPa",
            "1.8",
            "20",
            default="1.8",
            assumption="lab_bond_mpa",
            why_low=Text("GB 50702 asks for at least 1.8 MPa", "GB 50702 要求不低于 1.8 MPa"),
        ),
        Flag("arbitration", Text("Arbitration test", "仲裁试验")),
        Choice(
            "bonding_material",
            Text("Bonding material", "粘结材料类别"),
            (Option("adhesive", Text("Adhesive", "胶粘剂")), Option("mortar", Text("Polymer mortar", "聚合物砂浆"))),
            secondary=True,
        ),
        AGE,
        *REPORT_ITEMS,
    ),
    measurements=COLUMNS,
    judge=judge,
    narrow=lambda params: guided_columns(NORMAL_SHARE_PCT),
    methods={"frp": {}, "rope-mesh": {}},
    products=("frp", "adhesive", "polymer-mortar"),
    report_items=tuple(item.name for item in REPORT_ITEMS),
    book=Entry(
        (
            rules(
                said(
                    GB_50702.clause("B.6.2"),
                    "A failure is normal in the substrate, or mixed with {pct}% substrate or more. A dolly that lets go"
                    " is no specimen",
                    "基材内聚破坏，或基材占 {pct}% 及以上的混合破坏为正常；标准块脱胶的不计为试件",
                    pct=NORMAL_SHARE_PCT,
                ),
                said(
                    GROUP_CLAUSE,
                    "A group is {n} specimens, twice that for arbitration. All normal: the mean without the highest and"
                    " the lowest reaches 1.8 MPa. One abnormal: one retest with twice as many. Two: fail",
                    "每组 {n} 个试件，仲裁试验加倍。均正常时，去掉最大、最小值后的平均值 ≥ 1.8 MPa；"
                    "一个不正常时加倍复验一次；两个则不合格",
                    n=GROUP_SIZE,
                ),
                said(
                    GB_50702.clause("B.7.2"),
                    "Every group passes; of {n} or more, one may fail",
                    "各组均应合格；不少于 {n} 组时允许 1 组不合格",
                    n=GROUPS_THAT_EXCUSE_ONE,
                ),
                said(
                    GB_50702.clause("B.4.1"),
                    "A retest unless, where stated: 21–25℃; humidity 45–75%, or 45–55% for arbitration; loads at 20–80%"
                    " of the machine's range (B.2.1);"
                    " {days[adhesive]} d of curing, or {days[mortar]} d for mortar (B.3.3)",
                    "已填的条件不符合时需复验：21–25℃；湿度 45–75%，仲裁时 45–55%；荷载为量程的 20–80%（B.2.1）；"
                    "胶粘剂固化 {days[adhesive]} d，砂浆 {days[mortar]} d（B.3.3）",
                    days=CURE_DAYS,
                ),
            ),
        ),
        readings=(WHOLE_RETEST, usual_dolly(GB_50702.clause("B.6.1"))),
        not_covered=(said(GB_50702.clause("B.3.3"), "Fast curing at 50℃", "50℃ 快速固化制度"),),
    ),
)
