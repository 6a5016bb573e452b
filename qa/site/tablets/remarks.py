"""What an inspection's page and record say of the tablets' part in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.text import Text
from qa.site.access import load_to_view
from qa.site.accounts import User
from qa.site.database import Database
from qa.site.inspections.judging import late_readings
from qa.site.inspections.tables import Inspection, Reading
from qa.site.tablets.photos import photo_ids
from qa.site.tablets.tables import LateReading, WrongClock


@dataclass(frozen=True)
class TabletRemarks:
    photo_ids: dict[UUID, list[int]]
    clock_notes: list[Text]
    late_readings: Sequence[LateReading]


def view_remarks(database: Database, user: User, inspection_id: int) -> TabletRemarks:
    with database.read() as session:
        inspection, _ = load_to_view(session, user, Inspection, inspection_id)
        photos = photo_ids(session, [inspection_id])
        return TabletRemarks(photos, clock_notes(session, inspection), late_readings(session, inspection))


def clock_notes(session: Session, inspection: Inspection) -> list[Text]:
    chosen = select(WrongClock.clock_said, Reading.device_time).join(Reading, Reading.id == WrongClock.reading_id)
    wrong = session.execute(chosen.where(WrongClock.inspection_id == inspection.id).order_by(Reading.number)).all()
    if not wrong:
        return []
    said, corrected = (inspection.project.local_time(moment) for moment in wrong[0] if moment)
    note = Text(
        "A tablet's clock was wrong for {n} readings: it said {said} at {corrected}. Their times are corrected.",
        "有 {n} 条读数录入时平板时钟不准（{corrected} 时显示为 {said}），其时间已按服务器校正。",
    )
    return [note.format(n=len(wrong), said=said, corrected=corrected)]
