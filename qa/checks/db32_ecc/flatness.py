"""The flatness of an overlay: the ECC draft's 8.3.11."""

from collections.abc import Sequence
from fractions import Fraction

from qa.checks.book import Entry, rules, said
from qa.checks.conditions import LOCATION
from qa.checks.db32_ecc.points import PLACES, count_points, mark_points
from qa.checks.declaration import Check
from qa.checks.fields import Number, Values
from qa.checks.guides import Guide
from qa.checks.standards import DB32_ECC
from qa.checks.text import Text
from qa.checks.working import Working

CLAUSE = DB32_ECC.clause("8.3.11")
TOLERANCE_MM, RATE_PCT = 5, 85
DEVIATION = Number(
    "deviation_mm",
    Text("Gap under the straightedge", "平整度偏差"),
    "mm",
    "-100",
    "100",
    required=True,
    guide=Guide(low=-TOLERANCE_MM, high=TOLERANCE_MM),
    headings=("flatness", "gap", "偏差", "平整度", "表面平整度", "实测值"),
)


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = Working()
    enough = count_points(work, CLAUSE, params, len(readings))
    if readings:
        conforming = sum(abs(reading["deviation_mm"]) <= TOLERANCE_MM for reading in readings)
        rate_pct = Fraction(100 * conforming, len(readings))
        rate = work.value("conforming_pct", Text("Points conforming", "合格率"), rate_pct, "%", 1, [RATE_PCT])
        if enough:
            formula = Text("within ±{mm} mm: ", "在 ±{mm} mm 内：").format(mm=TOLERANCE_MM)
            work.within(CLAUSE, rate, RATE_PCT, formula=formula + f"{conforming} / {len(readings)}")
        mark_points(work, DEVIATION, readings, -TOLERANCE_MM, TOLERANCE_MM, (Text("Out of tolerance", "超差"),) * 2)
    return work


CHECK = Check(
    kind="flatness",
    title=Text("Flatness of an overlay", "面层平整度"),
    summary=Text("Gaps under a 2 m straightedge.", "用 2 m 靠尺和塞尺检查。"),
    clauses=(CLAUSE,),
    params=(PLACES,),
    measurements=(LOCATION, DEVIATION),
    judge=judge,
    methods={"ecc-overlay": {}, "ecc-strip": {}},
    book=Entry(
        (
            rules(
                said(
                    CLAUSE,
                    "5% of the places, and at least 5. {rate}% of them lie within ±{mm} mm",
                    "抽查 5%，至少 5 处；±{mm} mm 以内的测点不少于 {rate}%",
                    rate=RATE_PCT,
                    mm=TOLERANCE_MM,
                )
            ),
        )
    ),
)
