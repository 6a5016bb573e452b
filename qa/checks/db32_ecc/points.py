"""Points sampled over a lot of overlay, for its thickness, its cover or its flatness."""

from collections.abc import Sequence

from qa.checks import sampling
from qa.checks.fields import Number, Values
from qa.checks.result import Level, Point, RowResult
from qa.checks.standards import Clause
from qa.checks.text import Text
from qa.checks.working import LOWER_LIMIT, UPPER_LIMIT, Noun, Working, is_within
from qa.statistics.rounding import Exact

POINTS = Noun("point", "points", "个测点")
PLACES = Number(
    "places",
    Text("Places in the lot", "检验批总处数"),
    "",
    "1",
    "1e8",
    whole=True,
    required=True,
    hint=Text("5% of them are measured, and at least 5", "抽查 5%，且不少于 5 处"),
)
THIN_AND_THICK = (Text("Too thin", "偏薄"), Text("Too thick", "超厚"))


def count_points(work: Working, clause: Clause, params: Values, count: int, noun: Noun = POINTS) -> bool:
    needed = sampling.overlay_points(params["places"])
    work.value("n", Text(noun.many.capitalize(), "实测处数"), count)
    work.value("required_n", Text(f"{noun.many.capitalize()} required", "应测处数"), needed)
    plan = Text("5% of {places} places, and at least 5", "{places} 处的 5%，且不少于 5 处")
    return work.enough(clause, noun, count, needed, plan.format(places=params["places"]))


def mark_points(
    work: Working,
    column: Number,
    readings: Sequence[Values],
    least: Exact,
    most: Exact | None,
    remarks: tuple[Text, Text] = THIN_AND_THICK,
) -> None:
    """Fill in the rows and the chart."""
    points, good = [], RowResult()
    for index, reading in enumerate(readings):
        value = reading[column.name]
        row = work.rows[index] = good if is_within(value, least, most) else RowResult("bad", remarks[value > least])
        points.append(Point(reading["location"] or str(index + 1), value, row.mark))
    levels = [Level(LOWER_LIMIT, least)]
    work.chart(column.caption, points, levels if most is None else [*levels, Level(UPPER_LIMIT, most)])
