"""The things that have a history, and that a record can be about."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.site.batches import Batch
from qa.site.errors import NotFoundError
from qa.site.inspections.tables import Inspection, Nonconformity
from qa.site.instruments import Instrument
from qa.site.lots.tables import Lot
from qa.site.members import Member
from qa.site.projects import Project
from qa.site.signing.tables import Record
from qa.site.tables import Table

SUBJECT_TABLES: dict[str, type[Table]] = {
    "project": Project,
    "member": Member,
    "batch": Batch,
    "lot": Lot,
    "inspection": Inspection,
    "nonconformity": Nonconformity,
    "instrument": Instrument,
    "record": Record,
}


def project_id_of(session: Session, subject: str, subject_id: int) -> int:
    """Without loading the row, which a writer may do only once the project is locked."""
    if subject not in SUBJECT_TABLES:
        raise NotFoundError
    columns = SUBJECT_TABLES[subject].__table__.c
    project_id: int | None = session.scalar(
        select(columns.get("project_id", columns.id)).where(columns.id == subject_id)
    )
    if project_id is None:
        raise NotFoundError
    return project_id
