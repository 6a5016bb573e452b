"""What an acceptance rests on: the failures behind it, and the signed records under it."""

from collections.abc import Iterable, Sequence

from sqlalchemy import ColumnElement, and_, or_, select
from sqlalchemy.orm import Session

from qa.checks.text import Text, listed
from qa.records.stored import readings_data
from qa.site.batches import Batch
from qa.site.inspections.judging import all_readings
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


def changes_under(session: Session, record: Record | None) -> list[Text]:
    """A delivery or concealed-work record carries its tests without freezing them."""
    if record is None:
        return []
    changed = []
    for signed in record.snapshot.get("inspections", ()):
        number = int(signed["reference"].rpartition("-")[2])
        inspection = session.scalars(select(Inspection).filter_by(project_id=record.project_id, number=number)).one()
        readings = readings_data(all_readings(session, inspection))
        if inspection.params != signed["params"] or _by_id(readings) != _by_id(signed["readings"]):
            changed.append(inspection.reference)
    problem = Text(
        "record {number} must be corrected, as {tests} changed after it was signed",
        "{tests} 在记录 {number} 签署后有变动，须更正该记录",
    )
    return [problem.format(number=record.number, tests=listed(changed))] if changed else []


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
        elif record.subject != "inspection":
            found += changes_under(session, record)
    return found


def _by_id(readings: Iterable[dict[str, object]]) -> dict[object, object]:
    return {each["id"]: each for each in readings}
