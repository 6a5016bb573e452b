"""Pull-off bond strength of an overlay on site: the ECC draft's 5.2.6 and 8.3.8, and GB 50550 Appendix U."""

from collections.abc import Sequence

from qa.checks.book import Entry, rules, said
from qa.checks.conditions import AGE
from qa.checks.declaration import Check
from qa.checks.fields import Choice, Number, Option, Values
from qa.checks.pull_off.groups import GroupRule, gather_groups, judge_group, judge_lot, mark_readings
from qa.checks.pull_off.specimens import COLUMNS, Specimen, check_areas, guided_columns, read_specimens, usual_dolly
from qa.checks.sampling import overlay_pull_offs
from qa.checks.standards import BY_DESIGN, DB32_ECC, GB_50550, Clause
from qa.checks.text import Text
from qa.checks.working import Noun, Working
from qa.statistics.rounding import plain

NORMAL_SHARE_PCT = 85  # GB 50550 Appendix U
POINTS_PER_GROUP = 3  # 8.3.8
PERMANENT_LIMIT_MPA = 1  # Table 4
AGE_DAYS = 28  # Table 4, note 2

TABLE_4 = DB32_ECC.clause("5.2.6")
SAMPLING = DB32_ECC.clause("8.3.8")
METHOD = GB_50550.clause("U")


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = Working()
    # Under the design's own criterion nothing may seem to be accepted by the ECC specification.
    either = params["criterion"] == "either"
    table, sampling, method = (BY_DESIGN,) * 3 if either else (TABLE_4, SAMPLING, METHOD)
    rule = _rule(params, sampling, method)
    specimens = read_specimens(readings, NORMAL_SHARE_PCT)
    groups = gather_groups(work, rule, readings, specimens)
    for group in groups:
        sheet = work.group(group.name)
        if deciding := judge_group(sheet, rule, group):
            least_mpa = min(specimen.strength_mpa for specimen in deciding)
            sheet.value("min_mpa", Text("Least strength", "强度最小值"), least_mpa, "MPa", 2, [rule.required_mpa])

    area_m2, storeys = params["lot_area_m2"], params["storeys"]
    needed = overlay_pull_offs(area_m2, storeys).groups
    work.value("n_groups", Text("Groups", "组数"), len(groups))
    work.value("required_groups", Text("Groups required", "应检组数"), needed)
    plan = Text(
        "one per 100 m² of {area} m², and one per storey of {storeys}",
        "{area} m² 每 100 m² 一组，{storeys} 层每层至少一组",
    )
    noun = Noun("group of 3 points", "groups of 3 points", "组（每组 3 点）")
    work.enough(sampling, noun, len(groups), needed, plan.format(area=plain(area_m2), storeys=storeys))
    judge_lot(work, sampling, Text("every group passes", "各组均合格"))
    check_areas(work, method, specimens)
    work.condition(table, AGE.label, params["age_days"], "d", AGE_DAYS)
    if either:
        text = Text(
            "Judged by the design's own criterion, strength or a substrate failure. The ECC draft asks for both.",
            "按设计文件规定的“强度达标或基材内聚破坏”评定；ECC 规程要求两者同时满足，本结果不表明符合该规程。",
        )
        work.note(table, text)
    elif rule.required_mpa < PERMANENT_LIMIT_MPA:
        limit = f"≥ {PERMANENT_LIMIT_MPA}.0 MPa"
        found = Text("{f} MPa holds for a temporary building only", "{f} MPa 仅适用于临时性建筑")
        work.warn(table, Text("Required strength", "要求值"), found.format(f=plain(rule.required_mpa)), limit)
    mark_readings(work, rule, len(readings), specimens, groups)
    return work


def _rule(params: Values, sampling: Clause, method: Clause) -> GroupRule:
    required_mpa, either = params["required_mpa"], params["criterion"] == "either"

    def is_good(specimen: Specimen) -> bool:
        return (any if either else all)((specimen.strength_mpa >= required_mpa, specimen.is_normal))

    limit = Text(
        "each ≥ {f} MPa {joined} in the substrate over 85% or more", "每点 ≥ {f} MPa {joined}基材内聚破坏（面积 ≥ 85%）"
    )
    limit = limit.format(f=plain(required_mpa), joined=Text("or", "或为") if either else Text("and", "且为"))
    return GroupRule(
        size=POINTS_PER_GROUP,
        noun=Noun("point", "points", "个测点"),
        size_clause=sampling,
        clause=method,
        required_mpa=required_mpa,
        title=Text("Strength and failure mode", "强度及破坏形式"),
        limit=limit,
        is_good=is_good,
        retest_limit=limit,
        is_good_in_retest=is_good,
    )


CHECK = Check(
    kind="pull-off-site",
    title=Text("Pull-off bond strength, on site", "正拉粘结强度（现场）"),
    summary=Text("Three points for every 100 m² of overlay.", "每 100 m² 面层一组，每组 3 点，逐点评定。"),
    clauses=(TABLE_4, SAMPLING, METHOD),
    params=(
        Number(
            "required_mpa",
            Text("Required bond strength", "正拉粘结强度要求值"),
            "MPa",
            "0.6",
            "20",
            default="1.0",
            assumption="site_bond_mpa",
            hint=Text("1.0; 0.6 for a temporary building", "一般取 1.0，临时性建筑取 0.6"),
            why_low=Text("even a temporary building needs 0.6 MPa", "临时性建筑也不得低于 0.6 MPa"),
        ),
        Number("lot_area_m2", Text("Overlay area of the lot", "检验批面层面积"), "m²", "0.1", "1e6", required=True),
        Number("storeys", Text("Storeys in the lot", "检验批楼层数"), "", "1", "200", whole=True, default="1"),
        Choice(
            "criterion",
            Text("A point is good with", "单点合格条件"),
            (
                Option("both", Text("Strength and a substrate failure", "强度达标且基材内聚破坏")),
                Option("either", Text("Either, as the design says", "两者之一（设计另有规定）")),
            ),
            default="both",
            assumption="site_bond_criterion",
            secondary=True,
        ),
        AGE,
    ),
    measurements=COLUMNS,
    judge=judge,
    narrow=lambda params: guided_columns(NORMAL_SHARE_PCT, params["required_mpa"], POINTS_PER_GROUP),
    methods={"ecc-overlay": {}, "ecc-strip": {}},
    book=Entry(
        (
            rules(
                said(
                    SAMPLING,
                    "A group of 3 points per 100 m², and at least one per storey",
                    "每 100 m² 一组 3 点，每层至少一组",
                ),
                said(
                    TABLE_4,
                    "A point is good when it reaches 1.0 MPa (0.6 for a temporary building) and fails in the substrate."
                    " A stated age under {age} d is a retest",
                    "达到 1.0 MPa（临时性建筑 0.6 MPa）且为基材内聚破坏的测点为合格点；所填龄期不足 {age} d 时需复验",
                    age=AGE_DAYS,
                ),
                said(
                    METHOD,
                    "A mixed failure counts from {pct}% substrate. One bad point calls for a retest with 6, all good;"
                    " two fail the group. Every group must pass",
                    "混合破坏中基材占 {pct}% 及以上视为正常；一点不合格时加倍复验 6 点且均应合格；"
                    "两点不合格判该组不合格；各组均应合格",
                    pct=NORMAL_SHARE_PCT,
                ),
            ),
        ),
        readings=(
            said(SAMPLING, "It cites a Table 4.2.6, which is read as Table 4", "本条所引“表 4.2.6”按表 4 理解"),
            said(
                BY_DESIGN,
                "A design may accept either the strength or a substrate failure."
                " The result then cites the design alone",
                "设计可规定强度与破坏形式满足其一即可，此时结果仅引用设计文件",
            ),
            usual_dolly(METHOD),
        ),
    ),
)
