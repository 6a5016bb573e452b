"""What an acceptance rests on: the failures behind it, and the signed records under it."""

from collections.abc import Iterable, Sequence

from sqlalchemy import ColumnElement, and_, or_, select
from sqlalchemy.orm import Session

from qa.checks.text import Text
from qa.site.batches import Batch
from qa.site.inspections.tables import Inspection, Nonconformity
from qa.site.lots.tables import Lot
from qa.site.signing.tables import Record

CONCEALED_KIND = "concealed-work"
_IN_NO_LOT = Inspection.lot_id.is_(None)


def failures_where(session: Session, chosen: ColumnElement[bool]) -> list[Nonconformity]:
    found = select(Nonconformity).join(Nonconformity.inspection).where(chosen)
    return list(session.scalars(found.order_by(Nonconformity.number)))


def on_batches(batch_ids: Iterable[int]) -> ColumnElement[bool]:
    return and_(_IN_NO_LOT, Inspection.batch_id.in_(set(batch_ids)))


def on_lots(lots: Sequence[Lot]) -> ColumnElement[bool]:
    """Their own inspections, in their plans or not, and those of their members and batches."""
    return or_(
        Inspection.lot_id.in_([lot.id for lot in lots]),
        and_(_IN_NO_LOT, Inspection.member_id.in_({member.id for lot in lots for member in lot.members})),
        on_batches(batch.id for lot in lots for batch in lot.batches),
    )


def on_project_alone(project_id: int) -> ColumnElement[bool]:
    on_nothing = (Inspection.member_id.is_(None), Inspection.batch_id.is_(None), _IN_NO_LOT)
    return and_(Inspection.project_id == project_id, *on_nothing)


def rejections(batches: Iterable[Batch]) -> list[Text]:
    return [each.title + Text(": rejected", "：已拒收") for each in batches if each.decision == "rejected"]


def uncorrected_records(session: Session, lot: Lot) -> list[Text]:
    """Until its correction is signed, the record in force says something else than the lot's would."""
    below = or_(
        and_(Record.subject == "inspection", Record.subject_id.in_(select(Inspection.id).where(on_lots([lot])))),
        and_(Record.subject == "batch", Record.subject_id.in_([batch.id for batch in lot.batches])),
        and_(Record.kind == CONCEALED_KIND, Record.subject_id == lot.id),
    )
    found = []
    for record in session.scalars(select(Record).filter_by(status="signed").where(below).order_by(Record.id)).all():
        if record.reopened_for:
            unsigned = Text("the correction of record {number} is not signed", "记录 {number} 的更正记录尚未签署")
            found.append(unsigned.format(number=record.number))
    return found
