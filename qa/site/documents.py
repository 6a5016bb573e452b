"""Photos and certificates, each attached to a batch, a sample, a lot, an instrument or an inspection."""

import io
from collections.abc import Sequence
from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, Index, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from qa.checks.errors import InputError
from qa.checks.text import Text, quoted
from qa.site.access import InProject, load_to_view
from qa.site.accounts import User
from qa.site.attachments import Attachment, attach, plain_file_name
from qa.site.database import Database
from qa.site.tables import Table, now

Owner = Literal["batch", "sample", "lot", "instrument", "inspection"]
File = tuple[str, bytes]
"""A name and the content."""
_MOST_PIXELS = 120_000_000
_MEDIA_TYPES = {"JPEG": "image/jpeg", "MPO": "image/jpeg", "PNG": "image/png", "WEBP": "image/webp"}


class Document(InProject, Table):
    __tablename__ = "documents"
    __table_args__ = (Index(None, "owner", "owner_id"),)
    append_only = True

    owner: Mapped[str]
    owner_id: Mapped[int]
    attachment_id: Mapped[int] = mapped_column(ForeignKey("attachments.id"))
    file_name: Mapped[str]
    media_type: Mapped[str]
    added_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    added_at: Mapped[datetime] = mapped_column(default=now)

    @property
    def is_photo(self) -> bool:
        return self.media_type.startswith("image/")


def add_documents(session: Session, user: User, owner: Owner, row: InProject, files: Sequence[File]) -> None:
    """Only batches and instruments take PDFs. A file that is there already adds nothing."""
    known = {each.attachment_id for each in documents_of(session, owner, [row.id])}
    for name, content in files:
        is_pdf = owner in ("batch", "instrument") and content.startswith(b"%PDF-")
        media_type = "application/pdf" if is_pdf else image_type(name, content)
        attachment_id = attach(session, row.project_id, content)
        if attachment_id not in known:
            known.add(attachment_id)
            session.add(
                Document(
                    project_id=row.project_id,
                    owner=owner,
                    owner_id=row.id,
                    attachment_id=attachment_id,
                    file_name=plain_file_name(name),
                    media_type=media_type,
                    added_by_id=user.id,
                )
            )


def documents_of(session: Session, owner: Owner, ids: Sequence[int]) -> Sequence[Document]:
    chosen = select(Document).where(Document.owner == owner, Document.owner_id.in_(ids))
    return session.scalars(chosen.order_by(Document.id)).all()


def get_document(database: Database, user: User, document_id: int) -> tuple[Document, bytes]:
    with database.read() as session:
        document, _ = load_to_view(session, user, Document, document_id)
        return document, session.get_one(Attachment, document.attachment_id).content


def image_type(name: str, content: bytes) -> str:
    """By its content, whatever it is called."""
    from PIL import Image

    try:
        with Image.open(io.BytesIO(content), formats=("JPEG", "PNG", "WEBP")) as image:
            if image.width * image.height <= _MOST_PIXELS:
                image.draft("RGB", (256, 256))  # so that a JPEG is decoded small
                image.load()
                return _MEDIA_TYPES[image.format or ""]
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        pass
    problem = Text("{name} is not a whole JPEG, PNG or WebP picture", "{name}不是完整的 JPEG、PNG 或 WebP 图片")
    raise InputError(problem.format(name=quoted(name)), "files")
