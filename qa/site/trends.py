"""How a product's test results run over time, and by maker. Nothing here decides a verdict."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import groupby

from sqlalchemy import select
from sqlalchemy.orm import Session, contains_eager, joinedload

from qa.checks.fields import captioned
from qa.checks.result import Chart, Figure, Level, Mark, Point, Result, Verdict
from qa.checks.text import COMMA, Text
from qa.site.access import Permission, require
from qa.site.accounts import User
from qa.site.batches import PRODUCT, Batch
from qa.site.database import Database
from qa.site.inspections.judging import judge, readings_by_inspection
from qa.site.inspections.tables import Inspection
from qa.statistics.control import LONG_RUN, Control, Signal, individuals
from qa.statistics.rounding import fixed
from qa.statistics.sample import mean, sample_deviation

MOST_INSPECTIONS = 100
"""Each is judged anew for every view."""
SIGNAL_SIGN = "▲"

_MOST_NUMBERED = 20
_NOT_MEASURED = ("k", "t", "area_mm2")  # these come from a standard's tables
_MARKS: dict[Verdict, Mark] = {
    Verdict.PASS: "good",
    Verdict.FAIL: "bad",
    Verdict.RETEST: "bad",
    Verdict.INCOMPLETE: "unused",
}
_SIGNALS: dict[Signal, Text] = {
    "above": Text("Above the upper control limit", "高于上控制限"),
    "below": Text("Below the lower control limit", "低于下控制限"),
    "run above": Text(f"{LONG_RUN} or more in a row above the centre", f"连续 {LONG_RUN} 点及以上高于中心线"),
    "run below": Text(f"{LONG_RUN} or more in a row below the centre", f"连续 {LONG_RUN} 点及以上低于中心线"),
}


@dataclass(frozen=True)
class Quantity:
    key: str
    check_title: Text
    caption: Text


@dataclass(frozen=True)
class Tested:
    """One inspection of a batch, with what it measured by each quantity's key."""

    inspection: Inspection
    batch: Batch
    verdict: Verdict
    figures: Mapping[str, Figure]


@dataclass(frozen=True)
class TrendPoint:
    number: int
    tested: Tested
    figure: Figure
    signals: Sequence[Text]


@dataclass(frozen=True)
class MakerSummary:
    maker: str
    n: int
    mean: str | None
    deviation: str | None
    least: str | None
    verdicts: Counter[Verdict]
    """Of all its inspections, so that one which failed on another quantity still counts."""


@dataclass(frozen=True)
class Trend:
    products: Sequence[str]
    product: str
    makers: Sequence[str]
    maker: str | None
    quantities: Sequence[Quantity]
    quantity: Quantity | None
    tested: Sequence[Tested]
    """In order of test date."""
    is_cut_short: bool

    @cached_property
    def _measured(self) -> list[tuple[Tested, Figure]]:
        key = self.quantity.key if self.quantity else ""
        return [(each, each.figures[key]) for each in self.tested if key in each.figures]

    @cached_property
    def counted(self) -> list[tuple[Tested, Figure]]:
        """An incomplete inspection's figure may rest on half its specimens, so it enters no statistic."""
        return [(each, figure) for each, figure in self._measured if each.verdict is not Verdict.INCOMPLETE]

    @cached_property
    def control(self) -> Control | None:
        return individuals([Fraction(figure.value) for _, figure in self.counted]) if self.counted else None

    @cached_property
    def points(self) -> list[TrendPoint]:
        ids = (each.inspection.id for each, _ in self.counted)
        signals = dict(zip(ids, self.control.signals if self.control else (), strict=True))
        return [
            TrendPoint(number, each, figure, [_SIGNALS[signal] for signal in signals.get(each.inspection.id, ())])
            for number, (each, figure) in enumerate(self._measured, start=1)
        ]

    @property
    def signals(self) -> dict[Text, Text]:
        """Each signal that occurs, with its points' numbers."""
        numbers = {text: [each.number for each in self.points if text in each.signals] for text in _SIGNALS.values()}
        return {text: _spans(found) for text, found in numbers.items() if found}

    @property
    def unplotted(self) -> list[Tested]:
        """Those that did not pass and lack this quantity, worst first. Left out, the supply would look sound."""
        plotted = {each.inspection.id for each, _ in self._measured}
        rest = [each for each in reversed(self.tested) if each.inspection.id not in plotted]
        return [each for verdict in Verdict if verdict is not Verdict.PASS for each in rest if each.verdict is verdict]

    @property
    def mixes_makers(self) -> bool:
        return len({each.batch.maker for each, _ in self.counted}) > 1

    @property
    def mixes_grades(self) -> bool:
        batches = [each.batch for each, _ in self.counted]
        return any(batch.properties != batches[0].properties for batch in batches)

    @property
    def by_maker(self) -> list[MakerSummary]:
        return [self._summary(maker) for maker in sorted({each.batch.maker for each in self.tested})]

    def _summary(self, maker: str) -> MakerSummary:
        figures = [figure for each, figure in self.counted if each.batch.maker == maker]
        values = [Fraction(figure.value) for figure in figures]
        decimals = min((len(figure.shown.partition(".")[2]) for _, figure in self.counted), default=0)
        return MakerSummary(
            maker,
            len(values),
            fixed(mean(values), decimals) if values else None,
            fixed(sample_deviation(values), decimals + 1) if len(values) > 1 else None,
            min(figures, key=lambda figure: figure.value).shown if figures else None,
            Counter(each.verdict for each in self.tested if each.batch.maker == maker),
        )

    @property
    def chart(self) -> Chart | None:
        if not self.quantity or not self.points:
            return None
        # None is a `limit`: those are drawn in red, and mean acceptance on every other chart.
        levels = [Level(Text("Centre", "中心线"), self.control.centre, is_limit=False)] if self.control else []
        if self.control and self.control.limits:
            names = (Text("LCL", "下控制限"), Text("UCL", "上控制限"))
            levels += [Level(*each, is_limit=False) for each in zip(names, self.control.limits, strict=True)]
        # The axis drops the names that do not fit, so on a crowded one only the signals are named.
        is_crowded = len(self.points) > _MOST_NUMBERED and any(point.signals for point in self.points)
        points = (
            Point(
                f"{SIGNAL_SIGN}{each.number}" if each.signals else "" if is_crowded else str(each.number),
                Fraction(each.figure.value),
                _MARKS[each.tested.verdict],
            )
            for each in self.points
        )
        return Chart(self.quantity.caption, tuple(points), tuple(levels))


def view_trend(
    database: Database, user: User, project_id: int, product: str = "", maker: str = "", quantity: str = ""
) -> Trend | None:
    """None until a batch has been inspected. A choice that does not fit the product falls back to the default."""
    supplies = select(Batch.product, Batch.maker).join(Inspection).where(Batch.project_id == project_id).distinct()
    with database.read() as session:
        require(session, user, project_id, Permission.VIEW)
        makers: dict[str, list[str]] = defaultdict(list)
        for supplied, supplier in session.execute(supplies):
            makers[supplied].append(supplier)
        products = [option.value for option in PRODUCT.options if option.value in makers]
        if not products:
            return None
        product = product if product in products else products[0]
        chosen_maker = maker if maker in makers[product] else None
        latest = _latest(session, project_id, product, chosen_maker)
        inspections = latest[:MOST_INSPECTIONS][::-1]
        readings = readings_by_inspection(session, [each.id for each in inspections])

    tested, quantities = [], dict[str, Quantity]()
    for inspection in inspections:
        assert inspection.batch
        result = judge(inspection, readings[inspection.id])
        measured = _measured(inspection, result)
        quantities |= {each.key: each for each, _ in measured}
        # A pass that its instrument keeps from counting must not look like one. A failure stays a failure.
        verdict = Verdict.INCOMPLETE if inspection.hold and result.verdict is Verdict.PASS else result.verdict
        tested.append(Tested(inspection, inspection.batch, verdict, {q.key: figure for q, figure in measured}))
    reported = Counter(key for each in tested for key in each.figures)
    chosen = quantities.get(quantity) or max(quantities.values(), key=lambda each: reported[each.key], default=None)
    return Trend(
        products=products,
        product=product,
        makers=sorted(makers[product]),
        maker=chosen_maker,
        quantities=list(quantities.values()),
        quantity=chosen,
        tested=tested,
        is_cut_short=len(latest) > MOST_INSPECTIONS,
    )


def _latest(session: Session, project_id: int, product: str, maker: str | None) -> Sequence[Inspection]:
    """One more than is shown, which tells whether there are more."""
    query = select(Inspection).join(Batch).where(Inspection.project_id == project_id, Batch.product == product)
    if maker is not None:
        query = query.where(Batch.maker == maker)
    query = query.options(contains_eager(Inspection.batch), joinedload(Inspection.project))
    newest_first = query.order_by(Inspection.tested_on.desc(), Inspection.number.desc())
    return session.scalars(newest_first.limit(MOST_INSPECTIONS + 1)).all()


def _measured(inspection: Inspection, result: Result) -> list[tuple[Quantity, Figure]]:
    """Its figures, without counts and constants. Of a figure that each group has, the least stands for them all."""
    figures = dict(result.values)
    for name, figure in (each for group in result.groups.values() for each in group.values.items()):
        key = f"least_{name}"
        if key not in figures or figure.value < figures[key].value:
            figures[key] = replace(figure, label=figure.label + Text(", lowest group", "（最低组）"))
    # A general check measures whichever property it is told, and two properties must not share a chart.
    about = str(inspection.params.get("property", ""))
    return [
        (
            Quantity(
                ":".join(filter(None, (inspection.kind, name, figure.unit, about))),
                inspection.check.title,
                captioned(Text.of(f"{about} · " if about else "") + figure.label, figure.unit),
            ),
            figure,
        )
        for name, figure in figures.items()
        if name not in _NOT_MEASURED and (figure.unit or not isinstance(figure.value, int))
    ]


def _spans(numbers: Sequence[int]) -> Text:
    """As in "3, 7–14"."""
    runs = ([n for _, n in run] for _, run in groupby(enumerate(numbers), key=lambda each: each[1] - each[0]))
    return COMMA.join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
