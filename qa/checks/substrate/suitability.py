"""Which methods the standards allow on a member, from its measured strengths and the seismic intensity."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from qa.checks import checklists
from qa.checks.book import Entry, figures, said
from qa.checks.capacity.calculation import Calculation
from qa.checks.fields import Choice, Field, Option, Values
from qa.checks.result import Finding, Verdict
from qa.checks.standards import ARTICLE, DB32_ECC, GB_50023, GB_50702, JGJ_116_2009, JGJ_325
from qa.checks.substrate import survey
from qa.checks.substrate.scopes import LOW_RISE_STOREYS, ON_CONCRETE, ON_MASONRY, Rule
from qa.checks.text import EMPTY, SEMICOLON, Text, listed
from qa.checks.units import with_unit
from qa.checks.working import Working

RULES = ON_MASONRY | ON_CONCRETE
_KNOWN = (*checklists.METHODS, Option("repointing", Text("Repointing", "置换砂浆加固")))
METHOD = Choice(
    "method",
    Text("Chosen method", "拟用加固方法"),
    tuple(Option(each.value, each.label) for each in _KNOWN if each.value in RULES),
)
STRENGTHS = (survey.UNIT, survey.MORTAR, survey.CONCRETE)
_CONFLICT_MPA = Fraction("2.5")

CONFLICT = said(
    JGJ_116_2009.clause("5.3.2"),
    "The standards conflict at M2.5. For a mortar layer, GB 50702 6.1.2 wants the old mortar at M2.5 or more in"
    " compression, while the 2009 edition of JGJ 116 advises M2.5 or less, the range of its factors. Above M2.5,"
    " calculate by GB 50702; below it, the layer serves in shear only",
    "两本标准在 M2.5 处不一致：砂浆面层加固时，GB 50702 第 6.1.2 条要求受压构件原砂浆不低于 M2.5，而 JGJ 116-2009"
    " 规定不宜高于 M2.5（其增强系数的适用范围）。高于 M2.5 时按 GB 50702 计算；低于 M2.5 时面层只能用于受剪加固",
)
LOW_RISE = said(
    GB_50702.clause("6.1.2"),
    "“Low-rise” is taken as {n} storeys or fewer. In a taller building, mortar from M0.4 to under M1 is a warning,"
    " as the clause has it; its commentary says “shall”",
    "“低层建筑”按不超过 {n} 层理解；层数更多时，砂浆不低于 M0.4 但低于 M1 的按正文“不宜”提示（条文说明为“不应”）",
    n=LOW_RISE_STOREYS,
)
RAKING = said(
    ARTICLE.clause("04"),
    "Under ECC, mortar below M1 should be raked out and filled with it, 10–15 mm deep",
    "原砂浆低于 M1 时，ECC 面层与墙体之间宜作嵌缝处理，深 10～15 mm",
)
REPOINTING = said(
    ARTICLE.clause("05"),
    "Mortar too weak for a layer may first be repointed; judge again by its equivalent grade",
    "砂浆强度不满足面层加固要求时，可先置换砂浆，再按等效强度等级重新判定",
)
ROWLOCK = said(
    DB32_ECC.clause("4.0.2"),
    "A rowlock building is warned of above 2 storeys. With a flat course after every rowlock course, 3 are allowed",
    "空斗墙房屋超过 2 层即提示；一斗一眠墙可至 3 层",
)


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work, chosen = Working(), params["method"]
    methods = _candidates(params)
    for method in methods:
        for rule in RULES[method]:
            _apply(work.group(method), rule, params)
    allowed = [method for method in methods if work.groups[method].verdict is Verdict.PASS]
    work.value("n_allowed", Text("Methods allowed", "适用的方法数"), len(allowed))
    _conclude(work, params, [chosen] if chosen else methods)
    if (mortar_mpa := params["mortar_mpa"]) is not None:
        work.take(CONFLICT, *([LOW_RISE, RAKING] if mortar_mpa < 1 else []))
        work.take(*([REPOINTING] if mortar_mpa < _CONFLICT_MPA and "mesh-mortar" not in allowed else []))
    work.take(*([ROWLOCK] if params["masonry"] == "rowlock" else []))
    return work


def _candidates(params: Values) -> list[str]:
    """The chosen one first, then those for each material that was measured."""
    is_masonry = params["unit_mpa"] is not None or params["mortar_mpa"] is not None
    fitting = [*(ON_MASONRY if is_masonry else ()), *(ON_CONCRETE if params["concrete_mpa"] is not None else ())]
    return list(dict.fromkeys(filter(None, (params["method"], *fitting))))


def _apply(work: Working, rule: Rule, params: Values) -> None:
    """A blank leaves a rule open only where its answer could matter."""
    field, met = rule.test.field, rule.test.on(params)
    cases = [each.on(params) for each in rule.when]
    if False in cases or (met and None in cases) or (met is None and rule.force == "should"):
        return
    blank = _blanks(rule, params)
    found = Text("not stated: ", "未填写：") + listed(each.label for each in blank) if blank else _shown(field, params)
    outcome = Verdict.INCOMPLETE if blank else Verdict.FAIL
    work.require(rule.clause, field.label, bool(met), found, rule.limit, otherwise=outcome, force=rule.force)


def _blanks(rule: Rule, params: Values) -> list[Field]:
    return [each.field for each in (rule.test, *rule.when) if each.on(params) is None]


def _shown(field: Field, params: Values) -> Text:
    value, prefix = field.show(params[field.name]), getattr(field, "prefix", "")
    return Text.of(prefix) + value if prefix else value + with_unit("", getattr(field, "unit", ""))


def _conclude(work: Working, params: Values, methods: Sequence[str]) -> None:
    """One allowed method is enough. Nothing is allowed before a strength has been measured."""
    chosen = params["method"]
    title = METHOD.label if chosen else Text("Methods allowed", "适用的加固方法")
    clause = RULES[chosen][0].clause if chosen else GB_50702.clause("6.1")
    left = [each for each in methods if work.groups[each].verdict is not Verdict.FAIL]
    allowed = [each for each in left if work.groups[each].verdict is Verdict.PASS]
    strengths = [each for each in (fields_for(chosen) if chosen else STRENGTHS) if each in STRENGTHS]
    if methods and not left:
        breach = _unmet(work, methods, Verdict.FAIL)[0]
        work.require(breach.clause, title, False, Text("not allowed: ", "不适用：") + _named(methods))
    elif all(params[each.name] is None for each in strengths):
        todo = Text("state the measured strength: ", "需给出实测强度：") + listed(each.label for each in strengths)
        work.cannot_judge(clause, title, Text("no strength is measured", "尚无实测强度"), todo)
    elif allowed:
        work.require(clause, title, True, Text("allowed: ", "适用：") + _named(allowed))
    else:
        asked = dict.fromkeys(each.working for each in _unmet(work, left, Verdict.INCOMPLETE))
        work.cannot_judge(clause, title, Text("undecided: ", "待定：") + _named(left), SEMICOLON.join(asked))


def _unmet(work: Working, methods: Sequence[str], outcome: Verdict) -> list[Finding]:
    findings = (each for method in methods for each in work.groups[method].findings)
    return [each for each in findings if each.force == "shall" and each.outcome is outcome]


def _named(methods: Sequence[str]) -> Text:
    return listed(map(METHOD.show, methods), len(RULES))


def fields_for(method: str) -> Sequence[Field]:
    """What a member of this method is asked. Any member may be surveyed before its method is settled."""
    if method in RULES:
        return survey.OF_CONCRETE if method in ON_CONCRETE else survey.OF_MASONRY
    return (*STRENGTHS, survey.INTENSITY)


def params_of(method: str, assumptions: Mapping[str, object]) -> dict[str, object]:
    stated = {each.name: assumptions.get(each.assumption or "") for each in fields_for(method)}
    return stated | {METHOD.name: method if method in RULES else None}


CHECK = Calculation(
    kind="substrate-suitability",
    title=Text("Methods that the substrate allows", "加固方法适用性"),
    summary=Text(
        "From the measured strengths and the intensity: which methods are allowed, and why.",
        "按实测强度和设防烈度，判定哪些加固方法适用及其依据。",
    ),
    clauses=(
        *map(GB_50702.clause, ("5.1.1", "6.1", "7.1.1", "8.1.2", "9.1", "10.1", "11.1.1")),
        JGJ_325.clause("4.1.2"),
        *map(DB32_ECC.clause, ("1", "4.0.1", "4.0.2")),
        *map(ARTICLE.clause, ("02", "03", "04", "05")),
        JGJ_116_2009.clause("5.3.2"),
        GB_50023.clause("5.2.3"),
    ),
    params=(METHOD, *survey.OF_MASONRY[:2], *survey.OF_CONCRETE, *survey.OF_MASONRY[2:]),
    measurements=(),
    judge=judge,
    book=Entry(
        (
            figures(
                EMPTY,
                (Text("Method", "加固方法"), Text("Clause", "条文"), Text("Item", "项目"), Text("Limit", "要求")),
                (
                    (
                        METHOD.show(method),
                        rule.clause.citation,
                        rule.test.field.label,
                        (Text("should: ", "宜：") if rule.force == "should" else EMPTY) + rule.limit,
                    )
                    for method, rules in RULES.items()
                    for rule in rules
                ),
            ),
        ),
        readings=(
            said(
                GB_50702.clause("6.1"),
                "With a chosen method the verdict is that method's. With none, it passes if any method is allowed."
                " A blank leaves a method undecided wherever the answer could matter",
                "已选定方法时，结论即该方法是否适用；未选定时，有任一方法适用即为合格。所缺信息可能影响结论的，该方法为待定",
            ),
            CONFLICT,
            LOW_RISE,
            ROWLOCK,
            RAKING,
            REPOINTING,
            said(
                JGJ_325.clause("4.1.2"),
                "Its C15 is for flexure and shear. It is asked of a wrapped column too, the safer reading",
                "C15 的规定针对受弯、受剪加固；偏安全地也用于缠绕加固柱",
            ),
        ),
        not_covered=(
            said(
                GB_50023.clause("5.3.4"),
                "The higher grades of a class B building. The limits here are class A's, as the article gives them",
                "B 类建筑的更高要求；此处按文章所引的 A 类建筑限值",
            ),
            said(
                GB_50702.clause("8.1.2"),
                "That a strut bears on cast concrete floors, and that the contractor has prestressed before",
                "撑杆上部为现浇梁板并可靠锚固，以及施加预应力的施工经验",
            ),
        ),
    ),
)
