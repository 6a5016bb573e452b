"""The tables of signed records."""

import json
from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import ForeignKey, Index, UniqueConstraint, select
from sqlalchemy.orm import Mapped, Session, mapped_column, relationship

from qa.checks.fields import Choice, Option
from qa.checks.text import Text
from qa.site.access import InProject
from qa.site.accounts import User
from qa.site.projects import Project
from qa.site.signing.keys import SigningKey
from qa.site.tables import JsonObject, Table, now

AWAITING = ("review", "approval")
ISSUED = ("signed", "replaced")
"""With all three signatures."""
MARK = "SiteQARecord"
"""With a record's code after it, this stands in its PDF as plain text."""
RECORD_STATUS = Choice(
    "status",
    Text("Status", "状态"),
    (
        Option("review", Text("Awaits review", "待审核")),
        Option("approval", Text("Awaits approval", "待批准")),
        Option("signed", Text("Signed", "已签署")),
        Option("replaced", Text("Replaced", "已被替代")),
        Option("returned", Text("Returned", "已退回")),
        Option("stale", Text("Data changed", "数据已变动")),
        Option("withdrawn", Text("Withdrawn", "已撤回")),
    ),
)


class RecordStep(Table):
    """A signature, or the return or withdrawal of a record."""

    __tablename__ = "record_steps"
    append_only = True

    id: Mapped[int] = mapped_column(primary_key=True)
    record_id: Mapped[int] = mapped_column(ForeignKey("records.id"), index=True)
    round: Mapped[int]
    outcome: Mapped[str]
    """Signed, returned or withdrawn."""
    comment: Mapped[str | None]
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    key_id: Mapped[int | None] = mapped_column(ForeignKey("signing_keys.id"))
    at: Mapped[datetime] = mapped_column(default=now)

    user: Mapped[User] = relationship(lazy="joined")
    key: Mapped[SigningKey | None] = relationship()


class Record(InProject, Table):
    """One number. Until its last signature it can be prepared again, which keeps the number and starts a new round."""

    __tablename__ = "records"
    __table_args__ = (
        UniqueConstraint("project_id", "year", "serial"),
        Index(None, "subject", "subject_id"),
        Index(None, "project_id", "status", "id"),
        Index(None, "project_id", "status", "kind"),
    )
    permanent = True

    year: Mapped[int]
    serial: Mapped[int]
    number: Mapped[str]
    kind: Mapped[str]
    subject: Mapped[str]
    subject_id: Mapped[int]
    part: Mapped[str]
    status: Mapped[str] = mapped_column(index=True)
    round: Mapped[int]
    language: Mapped[str]
    head: Mapped[JsonObject]
    """What lists and the public page show: "title" and "subject" by language, "project" and "verdict"."""
    code: Mapped[str] = mapped_column(unique=True)
    """Random. It ends the address in the QR code."""
    audit_number: Mapped[int]
    audit_hash: Mapped[str]
    """With its number, the head of the project's audit chain when the record was prepared."""
    snapshot_json: Mapped[bytes] = mapped_column(deferred=True, active_history=True)
    pdf: Mapped[bytes] = mapped_column(deferred=True, active_history=True)
    """With the signatures so far."""
    pdf_sha256: Mapped[str] = mapped_column(index=True)
    replaces_id: Mapped[int | None] = mapped_column(ForeignKey("records.id"), index=True)
    reason: Mapped[str | None]
    """Why it replaces that one."""
    prepared_at: Mapped[datetime]
    signed_at: Mapped[datetime | None]
    reopened_for: Mapped[str | None]
    """Why its data were opened for a correction. It stays in force until that is signed."""

    project: Mapped[Project] = relationship(lazy="joined")
    steps: Mapped[list[RecordStep]] = relationship(lazy="selectin", order_by=RecordStep.id)

    @property
    def title(self) -> Text:
        return Text(**self.head["title"])

    @property
    def subject_name(self) -> Text:
        return Text(**self.head["subject"])

    @property
    def snapshot(self) -> JsonObject:
        snapshot: JsonObject = json.loads(self.snapshot_json)
        return snapshot

    @property
    def signatures(self) -> list[RecordStep]:
        """Those in its PDF, in order."""
        return [step for step in self.steps if step.round == self.round and step.outcome == "signed"]

    @property
    def file_name(self) -> str:
        return f"{self.number} {self.title.to(self.language)}.pdf"


def records_of(session: Session, subject: str, subject_id: int) -> Sequence[Record]:
    return session.scalars(select(Record).filter_by(subject=subject, subject_id=subject_id).order_by(Record.id)).all()


def freezing_records(session: Session, subject: str, subject_id: int) -> list[Record]:
    return [
        each for each in records_of(session, subject, subject_id) if each.status == "signed" and not each.reopened_for
    ]


def issued_records(session: Session, project_id: int) -> Sequence[Record]:
    """Replaced ones too, by number. Each PDF is loaded when it is first used."""
    chosen = select(Record).where(Record.project_id == project_id, Record.status.in_(ISSUED))
    return session.scalars(chosen.order_by(Record.year, Record.serial)).all()
