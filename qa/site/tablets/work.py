"""What a tablet takes with it: the open inspections, and the planned ones that it may start."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from uuid import UUID

from sqlalchemy import func, or_, select
from sqlalchemy.orm import Session

from qa.checks.declaration import Check
from qa.checks.result import Result, Verdict
from qa.checks.text import Text, listed
from qa.site.access import Permission, load_to_view, require
from qa.site.accounts import User
from qa.site.batches import Batch
from qa.site.database import Database
from qa.site.inspections.judging import judge, readings_by_inspection
from qa.site.inspections.subjects import Subject
from qa.site.inspections.tables import WITH_SUBJECT, Inspection, Reading, VoidRequest, with_subject
from qa.site.instruments import Instrument
from qa.site.lots.tables import Lot
from qa.site.projects import Project, list_projects
from qa.site.standing import WITH_CONTENTS, Evidence, Item
from qa.site.tablets.photos import photo_ids
from qa.site.tablets.tables import TabletStart

MOST_INSPECTIONS = 500
MOST_READINGS = 3000
"""An inspection with more came from a file, and stays on the server."""
RECENT = timedelta(days=7)


@dataclass(frozen=True)
class Sheet:
    """An inspection with all that a tablet shows of it."""

    inspection: Inspection
    readings: Sequence[Reading]
    result: Result
    photo_ids: dict[UUID, list[int]]
    awaiting_void: set[UUID]
    start_id: UUID | None


@dataclass(frozen=True)
class Startable:
    check: Check
    subject: Text
    links: dict[str, int]
    stated: dict[str, object]
    due_on: date | None
    still_due: int


@dataclass(frozen=True)
class ProjectWork:
    project: Project
    sheets: list[Sheet]
    planned: list[Startable]
    instruments: Sequence[Instrument]


def work_of(database: Database, user: User, also_ids: Sequence[int] = ()) -> list[ProjectWork]:
    """In each project where the user records. `also_ids` are wanted whether or not they are still open."""
    found = []
    for project in list_projects(database, user):
        with database.read() as session:
            if require(session, user, project.id, Permission.VIEW).allow(Permission.RECORD):
                own = WITH_SUBJECT.where(Inspection.project_id == project.id)
                instruments = session.scalars(select(Instrument).filter_by(project_id=project.id)).unique().all()
                wanted = session.scalars(own.where(Inspection.id.in_(also_ids))).all()
                sheets = _sheets(session, list(dict.fromkeys([*_open_inspections(session, project), *wanted])))
                found.append(ProjectWork(project, sheets, list(_planned(session, project)), instruments))
    return found


def sheet_of(database: Database, user: User, inspection_id: int) -> Sheet | None:
    with database.read() as session:
        load_to_view(session, user, Inspection, inspection_id)
        inspection = with_subject(session, inspection_id)
        return next(iter(_sheets(session, [inspection])), None)


def _open_inspections(session: Session, project: Project) -> list[Inspection]:
    """Those that still want readings, and the settled ones of the last days."""
    is_settled = or_(
        Inspection.verdict == Verdict.PASS.value,
        (Inspection.verdict == Verdict.FAIL.value) & ~Inspection.nonconformities.any(route=None),
    )
    chosen = WITH_SUBJECT.where(
        Inspection.project_id == project.id,
        ~Inspection.lot.has(Lot.decision.is_not(None)),
        ~is_settled | (Inspection.tested_on >= project.today() - RECENT),
    )
    found = session.scalars(chosen.order_by(is_settled, Inspection.id.desc()).limit(MOST_INSPECTIONS))
    return [each for each in found if each.check.measurements and not each.is_frozen]


def _sheets(session: Session, inspections: Sequence[Inspection]) -> list[Sheet]:
    counts = select(Reading.inspection_id).where(Reading.inspection_id.in_([each.id for each in inspections]))
    too_long = set(session.scalars(counts.group_by(Reading.inspection_id).having(func.count() > MOST_READINGS)))
    ids = {each.id for each in inspections} - too_long
    readings = readings_by_inspection(session, ids)
    asked = select(VoidRequest.reading_id).where(VoidRequest.inspection_id.in_(ids), VoidRequest.decision.is_(None))
    photos, awaiting = photo_ids(session, list(ids)), set(session.scalars(asked))
    started = session.scalars(select(TabletStart).where(TabletStart.inspection_id.in_(ids)))
    start_ids = {each.inspection_id: each.id for each in started}
    return [
        Sheet(each, readings[each.id], judge(each, readings[each.id]), photos, awaiting, start_ids.get(each.id))
        for each in inspections
        if each.id in ids
    ]


def _planned(session: Session, project: Project) -> Iterator[Startable]:
    lots = session.scalars(
        select(Lot).filter_by(project_id=project.id, decision=None).options(*WITH_CONTENTS).order_by(Lot.id)
    ).all()
    batches = session.scalars(select(Batch).filter_by(project_id=project.id, decision=None).order_by(Batch.id)).all()
    evidence = Evidence(session, lots, batches)
    for lot in lots:
        yield from (_startable(project, item, lot) for item in evidence.of_lot(lot).items if item.needs_opening)
    for batch in batches:
        yield from (_startable(project, item, None) for item in evidence.of_batch(batch).items if item.needs_opening)


def _startable(project: Project, item: Item, lot: Lot | None) -> Startable:
    line = item.line
    subject = Subject(project, next(iter(line.members), None), line.batch, lot)
    names: list[Text | str] = [lot.name] if lot else []
    if line.batch:
        names.append(line.batch.title)
    elif lot and (line.planned.on != "lot" or len(line.members) < len(lot.members)):
        names.append(listed((member.name for member in line.members), 4))
    links = line.subject_ids | ({"lot_id": lot.id} if lot else {})
    still_due = line.planned.count - sum(each.follows_id is None for each in item.inspections)
    stated = subject.stated_params(line.check)
    return Startable(line.check, Text.of(" · ").join(names), links, stated, item.due_on, still_due)
