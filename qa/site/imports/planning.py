"""What an import would do: each inspection, the readings that it gains, and its verdict then. Nothing is written."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from qa.checks.errors import InputError
from qa.checks.fields import parse_stored
from qa.checks.result import Result, Verdict
from qa.checks.text import Text, listed, quoted
from qa.sheets.cells import place
from qa.site.accounts import User
from qa.site.errors import ConflictError
from qa.site.imports.order import ALIKE, Order, Report, unreported
from qa.site.imports.reading import Contents
from qa.site.imports.repeats import EarlierFiles
from qa.site.imports.routing import Route, Router
from qa.site.imports.sources import Source, joined, read_as
from qa.site.imports.tables import WITHDRAWN_UPLOADS, Curve
from qa.site.inspections.judging import all_readings, counted, judge
from qa.site.inspections.subjects import Subject
from qa.site.inspections.tables import Inspection, Reading, Void

_FROZEN = Text(
    "{reference} is signed or its lot is decided, so it takes no more readings",
    "{reference} 已签署或所属检验批已验收，不能再添加读数",
)


@dataclass(frozen=True)
class Share:
    """The readings of a source that are new to the inspection."""

    source: Source
    fresh: Sequence[int]
    cautions: list[Text]
    question: Text | None = None
    """Whether some of its readings came before."""

    @property
    def repeated(self) -> int:
        return len(self.source.readings) - len(self.fresh)


@dataclass
class Gain:
    """What files bring to one inspection."""

    shares: list[Share]
    n_stored: int = 0
    result: Result | None = None
    """None until it is judged, and where nothing is new."""
    has_new_fault: bool = False

    @property
    def added(self) -> int:
        return sum(len(share.fresh) for share in self.shares)

    @property
    def repeated(self) -> int:
        return sum(share.repeated for share in self.shares)


@dataclass
class Delivery:
    routes: list[Route]
    inspection: Inspection | None = None
    """It has no id yet if the import opens it."""
    gain: Gain = field(default_factory=lambda: Gain([]))
    problem: InputError | None = None

    @property
    def stored(self) -> Inspection | None:
        return self.inspection if self.inspection and self.inspection.id else None

    @property
    def to_open(self) -> Subject | None:
        return None if self.stored else self.routes[0].opened_on


@dataclass(frozen=True)
class Plan:
    contents: Contents
    deliveries: list[Delivery]
    router: Router | None

    @property
    def problem(self) -> InputError | None:
        return next((each.problem for each in self.deliveries if each.problem), None)

    @property
    def notices(self) -> list[Text]:
        """What the user decided about the file's batches or members, which the record must show."""
        left_out = [each.routes[0].key for each in self.deliveries if not (each.inspection or each.problem)]
        assigned = [
            quoted(route.key) + " → " + each.inspection.subject
            for each in self.deliveries
            for route in each.routes
            if route.is_assigned and each.inspection
        ]
        said = {
            Text("Left out by choice: the rows of ", "经选择未导入的数据："): list(map(quoted, left_out)),
            Text("Assigned by choice: ", "经人工指定归属："): assigned,
        }
        return [lead + listed(names) for lead, names in said.items() if names]


class Planner:
    """Plans before the lock is taken, and again under it. The second time, only what has changed is worked out."""

    def __init__(self, user: User, project_id: int, order: Order, contents: Contents) -> None:
        self.user, self.project_id, self.order, self.contents = user, project_id, order, contents
        self._gains: dict[object, Gain] = {}

    def plan(self, session: Session, report: Report = unreported) -> Plan:
        contents, router = self.contents, None
        if contents.by:
            router = Router(session, self.user, self.project_id, contents.check, contents.by, self.order)
            deliveries = self._sorted_out(session, router)
        else:
            deliveries = [Delivery([Route("")], session.get_one(Inspection, self.order.inspection_id))]
        for done, delivery in enumerate(deliveries):
            report("judging", done, len(deliveries))
            try:
                if router and delivery.to_open and not delivery.problem:
                    delivery.inspection = router.new_inspection(delivery.to_open)
                if delivery.inspection and not delivery.problem:
                    self._weigh(session, delivery, delivery.inspection)
            except InputError as error:
                delivery.problem = error
        return Plan(contents, deliveries, router)

    def _sorted_out(self, session: Session, router: Router) -> list[Delivery]:
        routes = [router.route(key) for key in self.contents.sources if key not in self.contents.first_cells]
        holders = self._holders(session, routes)
        deliveries: dict[object, Delivery] = {}
        for route in routes:
            if route.subject is None and route.inspection is None:
                raise _changed_meanwhile()
            inspection = holders.get(route.key, route.inspection)
            delivery = deliveries.setdefault(inspection or route.opened_on, Delivery([], inspection))
            delivery.routes.append(route)
            if route.key not in holders:
                delivery.problem = delivery.problem or route.problem
        return [*deliveries.values(), *(self._unread(router.route(key)) for key in self.contents.first_cells)]

    def _holders(self, session: Session, routes: Sequence[Route]) -> dict[str, Inspection]:
        """By key. Rows that came before belong where they went then, so that a file sent twice opens nothing."""
        possible: dict[Inspection, list[Route]] = defaultdict(list)
        for route in routes:
            for inspection in route.candidates:
                possible[inspection].append(route)
        holders: dict[str, Inspection] = {}
        for inspection in sorted(possible, key=lambda each: each.id, reverse=True):
            homeless = [route for route in possible[inspection] if route.key not in holders]
            if homeless and inspection.has_readings and self._gain(session, inspection, homeless).repeated:
                holders |= dict.fromkeys((route.key for route in homeless), inspection)
        return holders

    def _unread(self, route: Route) -> Delivery:
        if route.problem:
            sheet = next(iter(self.contents.layouts.values())).sheet
            route.problem.place = place(sheet, cell=self.contents.first_cells[route.key])
        elif route.subject or route.inspection:
            raise _changed_meanwhile()
        return Delivery([route], problem=route.problem)

    def _weigh(self, session: Session, delivery: Delivery, inspection: Inspection) -> None:
        gain = delivery.gain = self._gain(session, inspection, delivery.routes)
        for share in gain.shares:
            if share.question and not self.order.alike:
                error = InputError(share.question, ALIKE.name)
                error.label = Text("Possible repeats", "疑似重复")
                file = quoted(self.contents.file_names[share.source.file])
                error.place = Text(", ", "，").join(filter(None, (file, place(share.source.sheet))))
                raise error
        if not gain.added:
            return
        if inspection.id and inspection.is_frozen:
            raise InputError(_FROZEN.format(reference=inspection.reference))
        meaning = read_as(inspection.check, parse_stored(inspection.check.params, inspection.params))
        if any(source.read_as != meaning for route in delivery.routes for source in self.contents.sources[route.key]):
            problem = Text(
                "the file was read in another unit or for another method than this inspection's: choose it by name",
                "读取文件所用的单位或方法与该检验不一致；请指定该检验后重试",
            )
            raise InputError(problem)
        _refuse_curves_of_others(session, inspection, gain)
        if gain.result is None:
            _judge(gain, inspection, all_readings(session, inspection) if gain.n_stored else [])

    def _gain(self, session: Session, inspection: Inspection, routes: Sequence[Route]) -> Gain:
        keys = tuple(route.key for route in routes)
        # Readings and voids are only ever added, so their counts tell whether anything has changed.
        counts = select(func.count(), func.count(Void.reading_id)).select_from(Reading).outerjoin(Void)
        own = counts.where(Reading.inspection_id == inspection.id)
        n_stored, n_void = session.execute(own).one() if inspection.id else (0, 0)
        stamp = (inspection.id, keys, repr(inspection.params), n_stored, n_void)
        if stamp not in self._gains:
            by_file: dict[int, list[Source]] = defaultdict(list)
            for source in (source for key in keys for source in self.contents.sources[key]):
                by_file[source.file].append(source)
            sources = [joined(by_file[file]) for file in sorted(by_file)]
            shares = _shares(session, inspection, sources, self.contents.digests, self.order.alike)
            self._gains[stamp] = Gain(shares, n_stored)
        return self._gains[stamp]


def day_of_file(inspection: Inspection) -> date:
    """A file records earlier work, so its readings bear the date of the test."""
    return min(inspection.tested_on, inspection.project.today())


def _changed_meanwhile() -> ConflictError:
    return ConflictError(
        Text(
            "The project changed while the file was being read. Nothing was saved: try again.",
            "读取文件期间工程数据有变动，本次未保存，请重试。",
        )
    )


def _shares(
    session: Session, inspection: Inspection, sources: Sequence[Source], digests: Sequence[str], alike: str | None
) -> list[Share]:
    earlier, shares = EarlierFiles(session, inspection), []
    tests = {mark for mark, holder in _standing_curves(session, inspection, sources) if holder.id == inspection.id}
    for source in sources:
        if source.curves:
            first = {curve.fingerprint: index for index, curve in reversed(list(enumerate(source.curves)))}
            shares.append(Share(source, sorted(index for mark, index in first.items() if mark not in tests), []))
            tests |= first.keys()
        else:
            repeats = earlier.repeats_in(source, digests[source.file], alike)
            fresh = [index for index in range(len(source.readings)) if index not in repeats.indexes]
            shares.append(Share(source, fresh, repeats.cautions, repeats.question))
            earlier.add(source, digests[source.file], fresh)
    return shares


def _standing_curves(
    session: Session, inspection: Inspection, sources: Sequence[Source]
) -> Sequence[tuple[str, Inspection]]:
    """Those of these files' tests that the project holds already, unless their import was withdrawn."""
    marks = [curve.fingerprint for source in sources for curve in source.curves]
    if not marks:
        return []
    found = (
        select(Curve.fingerprint, Inspection)
        .join(Inspection, Inspection.id == Curve.inspection_id)
        .join(Reading, Reading.id == Curve.reading_id)
        .where(Inspection.project_id == inspection.project_id, Curve.fingerprint.in_(marks))
        .where(Reading.upload_id.not_in(WITHDRAWN_UPLOADS))
    )
    return [(mark, holder) for mark, holder in session.execute(found)]


def _refuse_curves_of_others(session: Session, inspection: Inspection, gain: Gain) -> None:
    """One specimen cannot pass two batches, nor a test and its retest."""
    holders = dict(_standing_curves(session, inspection, [share.source for share in gain.shares]))
    for curve in (share.source.curves[index] for share in gain.shares if share.source.curves for index in share.fresh):
        if holder := holders.get(curve.fingerprint):
            problem = Text(
                "{name} is a test that {reference} holds already; if it belongs here, withdraw it there first",
                "{name}的试验曲线已导入 {reference}；如确属本检验，请先撤回那次导入",
            )
            raise InputError(problem.format(name=quoted(curve.key), reference=holder.reference))


def _judge(gain: Gain, inspection: Inspection, stored: Sequence[Reading]) -> None:
    old = [reading.values for reading in counted(stored)]
    new = [share.source.readings[index] for share in gain.shares for index in share.fresh]
    try:
        gain.result = inspection.check.evaluate(inspection.params, [*old, *new])
    except InputError as error:
        if (error.row or 0) > len(old):
            raise _located(gain, error, (error.row or 0) - len(old)) from None
        try:  # the fault lies in what is stored, and kept these from being read
            inspection.check.parse_readings(new)
        except InputError as own_error:
            raise _located(gain, own_error, own_error.row or 1) from None
        gain.result = judge(inspection, [*stored, *(Reading(values=values) for values in new)])
    if gain.result.verdict is Verdict.FAIL:  # only then does it matter, and a long table's rows take time
        gain.has_new_fault = any(row.mark == "bad" and index >= len(old) for index, row in gain.result.rows.items())


def _located(gain: Gain, error: InputError, row: int) -> InputError:
    source, index = [(share.source, index) for share in gain.shares for index in share.fresh][row - 1]
    source.locate(error, index)
    return error
