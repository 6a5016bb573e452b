"""Files, kept in the database by their content, so that servers hold no state."""

import hashlib

from sqlalchemy import select
from sqlalchemy.orm import Mapped, Session, mapped_column

from qa.site.access import InProject
from qa.site.tables import Table


class Attachment(InProject, Table):
    __tablename__ = "attachments"
    append_only = True

    sha256: Mapped[str] = mapped_column(index=True)
    content: Mapped[bytes]


def attach(session: Session, project_id: int, content: bytes) -> int:
    """The id of the project's one copy of this content."""
    sha256 = hashlib.sha256(content).hexdigest()
    known_id = session.scalar(select(Attachment.id).filter_by(project_id=project_id, sha256=sha256))
    if known_id is not None:
        return known_id
    attachment = Attachment(project_id=project_id, sha256=sha256, content=content)
    session.add(attachment)
    session.flush()
    return attachment.id


def plain_file_name(sent: str) -> str:
    """Without its folders or anything unprintable."""
    return "".join(filter(str.isprintable, sent.replace("\\", "/").rpartition("/")[2]))[-200:] or "file"
