"""Which inspections a signed record freezes. One that several records freeze thaws when the last of them is opened."""

from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.records.forms import all_forms
from qa.site.inspections.tables import Inspection
from qa.site.inspections.thawing import thaw
from qa.site.signing.tables import Record, freezing_records


def frozen_by(session: Session, record: Record) -> Sequence[Inspection]:
    """A lot's acceptance needs none of this: a decided lot's inspections are frozen as they are."""
    if record.subject == "inspection":
        return [session.get_one(Inspection, record.subject_id)]
    if not all_forms()[record.kind].freezes_its_tests:
        return []
    numbers = [int(each["reference"].rpartition("-")[2]) for each in record.snapshot["inspections"]]
    quoted = select(Inspection).filter_by(project_id=record.project_id).where(Inspection.number.in_(numbers))
    return session.scalars(quoted.order_by(Inspection.id)).all()


def settle_freezing(session: Session, record: Record) -> None:
    """After it was signed, replaced or opened for correction."""
    for inspection in frozen_by(session, record):
        subjects = (("inspection", inspection.id), ("batch", inspection.batch_id), ("lot", inspection.lot_id))
        near = (each for name, row_id in subjects if row_id for each in freezing_records(session, name, row_id))
        holder = next((each for each in near if inspection in frozen_by(session, each)), None)
        if holder is None and not inspection.is_in_decided_lot:
            thaw(session, inspection)
        else:
            inspection.signed_as = holder.number if holder else None
