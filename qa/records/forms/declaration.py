"""A kind of record, declared once: what it freezes, who signs it, and how it is laid out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from sqlalchemy.orm import Session

from qa.checks.text import Text
from qa.site.projects import Project
from qa.site.tables import JsonObject

SubjectType = Literal["inspection", "batch", "lot", "nonconformity", "member", "project"]


@dataclass(frozen=True)
class Step:
    """One of the three signatures: prepare, review, approve."""

    title: Text
    roles: frozenset[str]


@dataclass(frozen=True)
class Issue:
    """What an issued record has and a draft lacks."""

    number: str
    issued_at: str
    verify_url: str
    audit_head: str
    replaces: str = ""
    """The number of the record that it corrects."""
    reason: str = ""


@dataclass(frozen=True)
class StampBox:
    """Left empty for a signature's stamp. In points from the page's lower left corner; pages count from 0."""

    page: int
    corners: tuple[float, float, float, float]


@dataclass(frozen=True)
class Rendered:
    pdf: bytes
    stamp_boxes: Sequence[StampBox]


@dataclass(frozen=True, kw_only=True)
class RecordForm:
    kind: str
    title: Text
    subject: SubjectType
    steps: tuple[Step, Step, Step]
    parts: Callable[[Session, Project, int], dict[str, Text]]
    """The records that this subject can have, by key: none, one under "", or one per work item."""
    snapshot: Callable[[Session, Project, int, str], JsonObject]
    """All that the record of a subject's part says, with its readings and result; the same while they are the same.

    It always has "subject", by language, and "verdict".
    """
    render: Callable[[Session, JsonObject, str, Issue | None], Rendered]
    """From the snapshot alone, in a language; the session only fetches attachments. With no issue, it is a draft."""
    obstacles: Callable[[Session, Project, int, str], Sequence[Text]] = lambda session, project, subject_id, part: ()
    """Why it cannot be signed now."""
