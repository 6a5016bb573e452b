"""Photos, each tied to a reading."""

from collections import defaultdict
from collections.abc import Sequence
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.site.access import Permission, load_to_change
from qa.site.accounts import User
from qa.site.attachments import attach
from qa.site.audit import action
from qa.site.database import Database
from qa.site.documents import Document, add_documents, image_type
from qa.site.errors import NotFoundError
from qa.site.inspections.judging import load_unfrozen
from qa.site.inspections.tables import Inspection, Reading
from qa.site.tablets.tables import ReadingPhoto

MOST_PHOTO_BYTES = 10 * 2**20


def add_photo(database: Database, user: User, inspection_id: int, reading_id: UUID, content: bytes) -> tuple[int, bool]:
    """Its document's id, and whether it is new: the same picture for the same reading adds nothing."""
    with action(database, "reading.add_photo", user.id) as act:
        session, inspection = act.session, load_to_change(act, user, Inspection, inspection_id, Permission.RECORD)
        reading = session.get(Reading, reading_id)
        if reading is None or reading.inspection_id != inspection_id:
            raise NotFoundError
        if len(content) > MOST_PHOTO_BYTES:
            raise InputError(Text("A photo may have 10 MB.", "照片不能超过 10 MB。"))
        name = f"{inspection.reference}-{reading.number}"
        extension = image_type(name, content).removeprefix("image/").replace("jpeg", "jpg")
        attachment_id = attach(session, inspection.project_id, content)
        same = select(Document.id).filter_by(owner="inspection", owner_id=inspection_id, attachment_id=attachment_id)
        if (known_id := session.scalar(same)) and session.get(ReadingPhoto, (reading_id, known_id)):
            return known_id, False
        load_unfrozen(act, user, inspection_id)
        add_documents(session, user, "inspection", inspection, [(f"{name}.{extension}", content)])
        document_id = session.scalars(same).one()
        session.add(ReadingPhoto(reading_id=reading_id, document_id=document_id, inspection_id=inspection_id))
    return document_id, True


def photo_ids(session: Session, inspection_ids: Sequence[int]) -> dict[UUID, list[int]]:
    """The documents of each reading."""
    found: dict[UUID, list[int]] = defaultdict(list)
    chosen = select(ReadingPhoto).where(ReadingPhoto.inspection_id.in_(inspection_ids))
    for each in session.scalars(chosen.order_by(ReadingPhoto.document_id)):
        found[each.reading_id].append(each.document_id)
    return found
