"""A kind of record, declared once: what it freezes, who signs it, and how it is laid out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

from sqlalchemy.orm import Session

from qa.checks.text import Text
from qa.records.issue import Issue, Rendered, StampBox
from qa.records.photos import attachment_content
from qa.site.accounts import User
from qa.site.database import Database
from qa.site.projects import Project
from qa.site.signing.tables import Record
from qa.site.tables import JsonObject

__all__ = ["Issue", "RecordForm", "Rendered", "StampBox", "Step", "SubjectType", "render_snapshot"]

SubjectType = Literal["inspection", "batch", "lot", "nonconformity", "member", "project"]


@dataclass(frozen=True)
class Step:
    """One of the three signatures: prepare, review, approve."""

    title: Text
    roles: frozenset[str]


def render_snapshot(session: Session, snapshot: JsonObject, language: str, issue: Issue | None) -> Rendered:
    """For a snapshot made by `qa.records.blocks.record`."""
    from qa.records.rendering import render  # reportlab loads when first used

    return render(snapshot, language, issue, partial(attachment_content, session))


@dataclass(frozen=True, kw_only=True)
class RecordForm:
    kind: str
    title: Text
    subject: SubjectType
    steps: tuple[Step, Step, Step]
    parts: Callable[[Session, Project, int], dict[str, Text]]
    """The records that this subject can have, by key: none, one under "", or one per work item."""
    listed_parts: Callable[[Database, int], dict[str, Text]] | None = None
    """The same by the subject's id, for a page's list, where `parts` would have to read the whole project."""
    snapshot: Callable[[Session, Project, int, str], JsonObject]
    """All that the record of a subject's part says, with its readings and result; the same while they are the same.

    It always has "subject", by language, and "verdict".
    """
    render: Callable[[Session, JsonObject, str, Issue | None], Rendered] = render_snapshot
    """From the snapshot alone, in a language; the session only fetches attachments. With no issue, it is a draft."""
    obstacles: Callable[[Session, Project, int, str], Sequence[Text]] = lambda session, project, subject_id, part: ()
    """Why it cannot be signed now."""
    freezes_its_tests: bool = False
    """Those in its snapshot's "inspections"."""
    on_signed: Callable[[Session, Record, User], None] | None = None
    """What its last signature decides, in that transaction. It must leave the snapshot as it is."""
    on_reopened: Callable[[Session, Record, User], None] | None = None
    """Undoes that, when a signed record's data are opened for correction."""
