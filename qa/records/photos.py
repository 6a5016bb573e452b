"""Photos in a snapshot, which holds each one's digest in place of its bytes."""

from collections.abc import Mapping, Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.text import Text
from qa.records import blocks
from qa.records.blocks import Block
from qa.site.attachments import Attachment
from qa.site.documents import Document
from qa.site.projects import Project


def attachment_content(session: Session, attachment_id: int) -> bytes:
    return session.get_one(Attachment, attachment_id).content


def digests_of(session: Session, documents: Sequence[Document]) -> dict[int, str]:
    """By attachment."""
    if not documents:
        return {}
    ids = {each.attachment_id for each in documents}
    found = session.execute(select(Attachment.id, Attachment.sha256).where(Attachment.id.in_(ids)))
    return {each.id: each.sha256 for each in found}


def photo_section(
    session: Session,
    project: Project,
    title: Text,
    documents: Sequence[Document],
    names: Mapping[int, Text] | None = None,
) -> list[Block]:
    """`names`, by document, take the place of file names."""
    photos = [each for each in documents if each.is_photo]
    digests, caption = (
        digests_of(session, photos),
        Text("Photo {n}: {name}, added {time}", "照片 {n}：{name}（{time} 上传）"),
    )
    shown = [
        {
            "attachment_id": photo.attachment_id,
            "sha256": digests[photo.attachment_id],
            "caption": blocks.said(
                caption.format(
                    n=n, name=(names or {}).get(photo.id, photo.file_name), time=project.local_time(photo.added_at)
                )
            ),
        }
        for n, photo in enumerate(photos, start=1)
    ]
    return blocks.section(title, {"type": "photos", "photos": shown})
