"""Inspections as pages, the API and records show them."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

from sqlalchemy import or_, select
from sqlalchemy.orm import Session, joinedload

from qa.checks.result import Result, Verdict
from qa.checks.tables import ReadingTable, reading_table, shown
from qa.checks.text import COMMA, EMPTY, Text
from qa.site.access import Permission, Rights, require
from qa.site.accounts import User
from qa.site.database import Database
from qa.site.errors import NotFoundError
from qa.site.inspections.judging import all_readings, judge
from qa.site.inspections.opening import DETAIL_FIELDS
from qa.site.inspections.plain import AnyReading, PlainReading
from qa.site.inspections.tables import (
    JUDGING_ORDER,
    WITH_SUBJECT,
    Amendment,
    Inspection,
    Reading,
    Upload,
    Void,
    VoidRequest,
)

PAGE_SIZE = 500


@dataclass(frozen=True)
class InspectionView:
    inspection: Inspection
    rights: Rights
    readings: Sequence[Reading]
    """Voided ones too."""
    uploads: Sequence[Upload]
    amendments: Sequence[Amendment]
    result: Result
    void_requests: Sequence[VoidRequest]
    original: Inspection | None
    follow_ups: Sequence[Inspection]
    outline: Sequence[PlainReading] | None = None
    """All the readings, with no more than judging needs, where `readings` are only those of one page."""
    skipped: int = 0
    """How many come before that page."""

    @property
    def every_reading(self) -> Sequence[AnyReading]:
        return self.readings if self.outline is None else self.outline

    @property
    def table(self) -> ReadingTable:
        readings = [(reading.values, self._why_void(reading)) for reading in self.readings]
        return reading_table(self.inspection.check, readings, self.result)

    def _why_void(self, reading: Reading) -> Text:
        if reading.void is None:
            return EMPTY
        approver = reading.void.approved_by
        approval = Text("; approved by ", "；监理批准：") + approver.full_name if approver else EMPTY
        return Text("Void: {reason} ({name}, {time}{approval})", "已作废：{reason}（{name}，{time}{approval}）").format(
            approval=approval,
            reason=reading.void.reason,
            name=reading.void.voided_by.full_name,
            time=self.inspection.project.local_time(reading.void.voided_at),
        )

    @property
    def cautions(self) -> list[Text]:
        """What a reader of its verdict must also know."""
        inspection, cautions = self.inspection, []
        if inspection.hold:
            cautions.append(Text("It accepts nothing: ", "不得作为验收依据：") + Text(**inspection.hold))
        if inspection.is_outdated and not inspection.is_in_decided_lot:
            cautions.append(Text("The design has been revised since it was signed.", "签署后，设计假定已被修订。"))
        elif inspection.is_outdated:
            cautions.append(
                Text("The design has been revised since its lot was decided.", "所属检验批验收后，设计假定已被修订。")
            )
        return cautions

    @property
    def history_notes(self) -> list[Text]:
        notes = [Text("A retest of ", "本次为复验，原检验：") + self.original.reference] if self.original else []
        notes += [Text("Retested in ", "已另行复验：") + each.reference for each in self.follow_ups]
        for each in self.inspection.nonconformities:
            state = Text("closed: ", "已关闭：") + (each.note or "") if each.route else Text("open", "未关闭")
            notes.append(Text("Nonconformity ", "不合格项 ") + each.reference + Text(", ", "，") + state)
        return notes

    @property
    def amendment_notes(self) -> list[Text]:
        return [self._amendment_note(amendment) for amendment in self.amendments]

    def _amendment_note(self, amendment: Amendment) -> Text:
        changes = []
        for field in (*self.inspection.check.params, *DETAIL_FIELDS):
            before, after = (shown(field, values.get(field.name)) for values in (amendment.before, amendment.after))
            if before != after:
                changes.append(field.caption + " " + (before or "—") + " → " + (after or "—"))
        return Text(
            "Amended by {name}, {time}: {changes}. Reason: {reason}. Verdict before: {verdict}.",
            "{name} 于 {time} 修改：{changes}。原因：{reason}。修改前结论：{verdict}。",
        ).format(
            name=amendment.amended_by.full_name,
            time=self.inspection.project.local_time(amendment.amended_at),
            changes=COMMA.join(changes),
            reason=amendment.reason,
            verdict=Verdict(amendment.verdict_before).label,
        )


def view_inspection(
    database: Database,
    user: User,
    inspection_id: int,
    permission: Permission = Permission.VIEW,
    *,
    page: int | None = None,
) -> InspectionView:
    """All its readings are judged. With a `page`, counted from 1, only that page's are loaded in full."""
    with database.read() as session:
        chosen = WITH_SUBJECT.where(Inspection.id == inspection_id)
        inspection = session.scalar(chosen.options(joinedload(Inspection.registered_instrument)))
        if inspection is None:
            raise NotFoundError
        rights = require(session, user, inspection.project_id, permission)
        outline, skipped = None, 0
        if page is None:
            readings = all_readings(session, inspection)
        else:
            outline = _outline(session, inspection_id)
            skipped = (min(page, page_count(len(outline))) - 1) * PAGE_SIZE
            ids = [each.id for each in outline[skipped : skipped + PAGE_SIZE]]
            readings = list(session.scalars(select(Reading).where(Reading.id.in_(ids)).order_by(*JUDGING_ORDER)))
        uploads = session.scalars(select(Upload).filter_by(inspection_id=inspection_id).order_by(Upload.id)).all()
        amendments = session.scalars(
            select(Amendment).filter_by(inspection_id=inspection_id).order_by(Amendment.id)
        ).all()
        requests = session.scalars(
            select(VoidRequest).filter_by(inspection_id=inspection_id).order_by(VoidRequest.id)
        ).all()
        related = or_(Inspection.follows_id == inspection_id, Inspection.id == (inspection.follows_id or 0))
        linked = session.scalars(WITH_SUBJECT.where(related).order_by(Inspection.id)).all()
    original = linked[0] if inspection.follows_id else None
    follow_ups = [each for each in linked if each is not original]
    result = judge(inspection, readings if outline is None else outline)
    return InspectionView(
        inspection, rights, readings, uploads, amendments, result, requests, original, follow_ups, outline, skipped
    )


def page_count(readings: int) -> int:
    return max(ceil(readings / PAGE_SIZE), 1)


def _outline(session: Session, inspection_id: int) -> list[PlainReading]:
    chosen = select(Reading.id, Reading.values, Reading.recorded_at, Void.reading_id.is_not(None)).outerjoin(Void)
    found = session.execute(chosen.where(Reading.inspection_id == inspection_id).order_by(*JUDGING_ORDER))
    return [PlainReading(reading_id, values, at, void=is_void) for reading_id, values, at, is_void in found]


def list_inspections(
    database: Database, user: User, project_id: int, *, member_id: int | None = None, batch_id: int | None = None
) -> Sequence[Inspection]:
    """All those of one member or batch, newest first."""
    subject = Inspection.member_id == member_id if member_id else Inspection.batch_id == batch_id
    with database.read() as session:
        require(session, user, project_id, Permission.VIEW)
        chosen = WITH_SUBJECT.where(Inspection.project_id + 0 == project_id, subject)  # so SQLite goes by the subject
        return session.scalars(chosen.order_by(Inspection.id.desc())).all()
