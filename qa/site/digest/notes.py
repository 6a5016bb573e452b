"""Works out what the overview says of some rows."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from sqlalchemy import or_, select
from sqlalchemy.orm import Session, aliased

from qa.checks import plans
from qa.checks.result import Verdict
from qa.checks.text import EMPTY, Text, listed
from qa.site.batches import Batch
from qa.site.inspections.tables import WITH_SUBJECT, Inspection, Nonconformity, VoidRequest
from qa.site.instruments import Instrument
from qa.site.lots.tables import Lot, LotMember
from qa.site.members import Member
from qa.site.release import release_obstacles
from qa.site.standing import WITH_CONTENTS, Evidence, Standing

CALIBRATION_NOTICE = timedelta(days=30)
ROPES_NOTICE = 200
Group = Literal["supervisor", "designer", "failed", "due"]
"""The first two are whom a task awaits."""


@dataclass(frozen=True, slots=True)
class Task:
    """Something to do, on the page of the row `id` of the register `page`, or on the project's."""

    page: str
    id: int
    title: Text
    detail: Text = EMPTY
    due_on: date | None = None


@dataclass(frozen=True, slots=True)
class LotProgress:
    id: int
    name: str
    storey: str
    division: str
    method: str
    items: int
    items_done: int
    is_accepted: bool
    """And nothing has come to light since."""


@dataclass(frozen=True, slots=True)
class Unplaced:
    """A member in no lot but rejected ones."""

    storey: str
    method: str


@dataclass(frozen=True, slots=True)
class InDoubt:
    """An accepted lot or a released batch against which something has come to light since."""

    register: str
    id: int


Note = tuple[Group, Task] | LotProgress | Unplaced | InDoubt
Notes = Iterator[tuple[int, Note]]
"""Each with the id of the row that it was worked out from."""


def of_lots(session: Session, ids: Collection[int]) -> Notes:
    chosen = select(Lot).where(Lot.id.in_(ids), Lot.decision.is_distinct_from("rejected"))
    lots = session.scalars(chosen.options(*WITH_CONTENTS)).all()
    evidence = Evidence(session, lots)
    return ((lot.id, note) for lot in lots for note in _of_lot(lot, evidence))


def _of_lot(lot: Lot, evidence: Evidence) -> Iterator[Note]:
    standing, name = evidence.of_lot(lot), Text.of(lot.name)
    obstacles, done = standing.obstacles, sum(item.is_done for item in standing.items)
    is_accepted = lot.decision == "accepted" and not obstacles
    yield LotProgress(
        lot.id, lot.name, lot.storey or "", lot.division, lot.method, len(standing.items), done, is_accepted
    )
    if lot.decision:
        for why in obstacles[:1]:
            yield InDoubt("lots", lot.id)
            yield "failed", Task("lots", lot.id, name, Text("Accepted, but now: ", "已验收，但现在：") + why)
        return
    yield from (("due", task) for task in _due_items("lots", lot.id, name, standing))
    if not obstacles:
        yield "supervisor", Task("lots", lot.id, name, Text("Ready for acceptance", "各项合格，待验收"))
    elif plans.is_concealed(lot.method) and not lot.covered_at and not evidence.cover_obstacles(lot, standing):
        yield "supervisor", Task("lots", lot.id, name, Text("Concealed work to approve", "隐蔽工程待验收"))


def of_batches(session: Session, ids: Collection[int]) -> Notes:
    batches = session.scalars(select(Batch).where(Batch.id.in_(ids), Batch.decision.is_distinct_from("rejected"))).all()
    evidence = Evidence(session, batches=batches)
    for batch in batches:
        standing = evidence.of_batch(batch)
        obstacles = release_obstacles(batch, standing)
        if batch.decision:
            yield from [(batch.id, InDoubt("batches", batch.id))] if obstacles else []
            continue
        if not obstacles:
            ready = Text("Ready for release", "检验合格，待放行")
            yield batch.id, ("supervisor", Task("batches", batch.id, batch.title, ready))
        tests = list(_due_items("batches", batch.id, batch.title, standing))
        for task in tests or [Task("batches", batch.id, batch.title, why) for why in obstacles[:1]]:
            yield batch.id, ("due", task)


def _due_items(page: str, row_id: int, name: Text, standing: Standing) -> Iterator[Task]:
    """Those of one day together."""
    by_day: dict[date | None, dict[Text, None]] = {}
    for item in standing.items:
        if item.awaits_readings:
            retest = any(each.verdict == Verdict.RETEST for each in item.inspections)
            title = item.line.check.title + (Text(" (retest)", "（需复验）") if retest else EMPTY)
            by_day.setdefault(item.due_on, {})[title] = None
    return (Task(page, row_id, name, listed(titles), day) for day, titles in by_day.items())


def of_members(session: Session, ids: Collection[int]) -> Notes:
    placing = select(LotMember.lot_id).join(Lot).where(LotMember.member_id == Member.id)
    is_placed = placing.where(Lot.decision.is_distinct_from("rejected")).exists()
    chosen = select(Member, is_placed).where(Member.id.in_(ids), or_(~is_placed, ~Member.revisions.any()))
    for member, has_lot in session.execute(chosen):
        if not has_lot:
            yield member.id, Unplaced(member.storey or "", member.method)
        if not member.revisions and member.assumption_fields:
            detail = Text("Its design assumptions are missing", "待填写设计假定")
            yield member.id, ("designer", Task("members", member.id, Text.of(member.name), detail))


def of_inspections(session: Session, ids: Collection[int]) -> Notes:
    """Their open nonconformities, their requests to void, and the unfinished ones that no plan shows."""
    follow_up = aliased(Inspection)
    is_loose = (
        Inspection.lot_id.is_(None)
        & Inspection.batch_id.is_(None)
        & Inspection.verdict.in_([Verdict.RETEST.value, Verdict.INCOMPLETE.value])
        & ~select(follow_up.id).where(follow_up.follows_id == Inspection.id).exists()
    )
    asks = select(VoidRequest.id).filter_by(inspection_id=Inspection.id, decision=None).exists()
    has_failure = Inspection.nonconformities.any(Nonconformity.route.is_(None))
    chosen = WITH_SUBJECT.add_columns(is_loose, asks).where(Inspection.id.in_(ids), or_(has_failure, is_loose, asks))
    found = session.execute(chosen).all()
    passed = select(Inspection.follows_id, Inspection.hold).filter_by(verdict=Verdict.PASS.value)
    passed = passed.where(Inspection.follows_id.in_([each.id for each, _, _ in found]))
    repaired = {original_id for original_id, hold in session.execute(passed) if not hold}
    for inspection, is_unfinished, is_asking in found:
        name = Text.of(" · ").join(filter(None, (inspection.check.title, inspection.subject)))
        is_repaired = inspection.id in repaired or (inspection.verdict == Verdict.PASS and not inspection.hold)
        for each in (each for each in inspection.nonconformities if each.route is None):
            title = Text.of(f"{each.reference} · ") + name
            yield inspection.id, ("failed", Task("nonconformities", each.id, title, Text(**each.found)))
            if is_repaired:
                detail = Text("It has passed again: close it", "重新检验已合格，待关闭")
                yield inspection.id, ("supervisor", Task("nonconformities", each.id, title, detail))
        if is_asking:
            detail = Text("A voiding that would end its failure", "作废读数将改变不合格结论，待审批")
            yield inspection.id, ("supervisor", Task("inspections", inspection.id, name, detail))
        if is_unfinished:
            detail = Text(**inspection.next_step) if inspection.next_step else EMPTY
            yield inspection.id, ("due", Task("inspections", inspection.id, name, detail))


def of_instruments(session: Session, ids: Collection[int]) -> Notes:
    for instrument in session.scalars(select(Instrument).where(Instrument.id.in_(ids))):
        title, ropes, until = Text.of(instrument.title), instrument.ropes_since_calibration, instrument.valid_until
        today = instrument.project.today()
        if until is None or until <= today + CALIBRATION_NOTICE:
            detail, due_on = Text("Calibration", "检定（校准）"), until or today
            yield instrument.id, ("due", Task("instruments", instrument.id, title, detail, due_on))
        elif ropes >= Instrument.MOST_ROPES - ROPES_NOTICE:
            detail = Text(f"Calibration: {ropes} ropes since the last", f"标定：上次标定后已张拉 {ropes} 根")
            task = Task("instruments", instrument.id, title, detail, today if instrument.is_used_up else None)
            yield instrument.id, ("due", task)
