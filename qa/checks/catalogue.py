"""Finding one's way among the checks: by topic and by search. Also what the rule book says of them all."""

from collections.abc import Iterable
from functools import cache

from qa.checks import get_check
from qa.checks.capacity.calculation import Calculation
from qa.checks.declaration import Check
from qa.checks.fields import Choice
from qa.checks.text import Text, keyword

MATERIALS, WORKMANSHIP, GENERAL = Text("Materials", "材料"), Text("Workmanship", "施工质量"), Text("General", "通用")
CALCULATIONS = Text("Design assumptions", "设计验算")
PRINCIPLES = (
    Text(
        "When several verdicts apply, fail comes first, then retest, then incomplete."
        " A blank measurement never passes.",
        "多种结论并存时，依次为不合格、需复验、无法判定。有缺项时不会判为合格。",
    ),
    Text(
        "A breached “shall” (应) decides the verdict. A breached “should” (宜) is a warning.",
        "违反“应”的规定决定结论；违反“宜”的规定仅作提示。",
    ),
    Text(
        "Values are compared unrounded (GB/T 8170), and limits are inclusive unless marked. Deviations use n − 1.",
        "采用全数值比较法（GB/T 8170），未注明的限值均含本数；标准差按 n − 1 计算。",
    ),
    Text(
        "A design may tighten a limit, but never loosen it. Where a text is unclear, the safer reading is taken.",
        "设计可以提高要求，但不得放宽；条文含义不明确时，按偏安全理解。",
    ),
    Text(
        "Test conditions are optional. Stated and out of range, they call for a retest.",
        "试验条件可不填；已填且不符合规定时需复验。",
    ),
    Text(
        "A design calculation takes the demand and the original member's capacity as inputs. A blank demand never"
        " passes, and no table is extrapolated. Its utilisation is the highest ratio of a demand to its capacity."
        " Detailing is judged apart.",
        "设计验算以作用效应和原构件承载力为输入；未给出效应时不会判为合格，各表均不外推；利用率取各项效应与抗力之比的最大值；"
        "构造要求另行检查。",
    ),
)


def by_topic(checks: Iterable[Check]) -> dict[Text, list[Check]]:
    topics: dict[Text, list[Check]] = {MATERIALS: [], WORKMANSHIP: [], GENERAL: [], CALCULATIONS: []}
    for check in checks:
        tested = MATERIALS if check.products else WORKMANSHIP if check.methods else GENERAL
        topics[CALCULATIONS if isinstance(check, Calculation) else tested].append(check)
    return {topic: found for topic, found in topics.items() if found}


def search(checks: Iterable[Check], query: str, *, by_name: bool = False) -> list[Check]:
    """Those that hold every word, in either language: first by their name, then by what they measure or cite."""
    words, checks = [keyword(word) for word in query.split()], list(checks)
    found = {
        check.kind: check
        for depth in range(1 if by_name else 2)
        for check in checks
        if all(word in _texts(check.kind)[depth] for word in words)
    }
    return list(found.values())


@cache
def _texts(kind: str) -> tuple[str, str]:
    check = get_check(kind)
    fields = (*check.params, *check.measurements)
    named = [Text.of(kind), check.title, check.summary]
    others = [clause.citation for clause in check.clauses] + [field.label for field in fields]
    if not isinstance(check, Calculation):  # a material's name finds its tests, not each design that may use it
        others += [option.label for field in fields if isinstance(field, Choice) for option in field.options]
    first, second = (keyword("|".join(f"{text.en}|{text.zh}" for text in texts)) for texts in (named, named + others))
    return first, second
