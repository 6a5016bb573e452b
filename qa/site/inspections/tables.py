"""The tables of inspections. Readings, voids, uploads and amendments are only ever added."""

from datetime import date, datetime
from uuid import UUID

from sqlalchemy import JSON, ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from qa.checks import get_check
from qa.checks.declaration import Check
from qa.checks.text import EMPTY, Text
from qa.site.access import InProject
from qa.site.accounts import User
from qa.site.batches import Batch
from qa.site.members import DesignRevision, Member
from qa.site.projects import Project
from qa.site.tables import JsonObject, Table, now


class Inspection(InProject, Table):
    __tablename__ = "inspections"
    __table_args__ = (UniqueConstraint("project_id", "number"),)

    number: Mapped[int]
    kind: Mapped[str]
    member_id: Mapped[int | None] = mapped_column(ForeignKey("members.id"), index=True)
    batch_id: Mapped[int | None] = mapped_column(ForeignKey("batches.id"), index=True)
    revision_id: Mapped[int | None] = mapped_column(ForeignKey("design_revisions.id"))
    own_params: Mapped[JsonObject]
    """Typed for this inspection."""
    stated_params: Mapped[JsonObject]
    """Taken from the member's design or from the batch."""
    location: Mapped[str | None]
    tested_on: Mapped[date]
    instrument: Mapped[str | None]
    witness: Mapped[str | None]
    verdict: Mapped[str]
    """With the next two, what lists show without judging again."""
    next_step: Mapped[JsonObject]
    rule_version: Mapped[int]
    opened_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    opened_at: Mapped[datetime] = mapped_column(default=now)

    project: Mapped[Project] = relationship()
    member: Mapped[Member | None] = relationship()
    batch: Mapped[Batch | None] = relationship()
    revision: Mapped[DesignRevision | None] = relationship()

    @property
    def check(self) -> Check:
        return get_check(self.kind)

    @property
    def params(self) -> JsonObject:
        return {name: value for name, value in (self.own_params | self.stated_params).items() if value is not None}

    @property
    def reference(self) -> str:
        return f"{self.project.code}-{self.number:04}"

    @property
    def subject(self) -> Text:
        subject = Text.of(self.member.name) if self.member else self.batch.title if self.batch else EMPTY
        return Text.of(" · ").join(part for part in (subject, self.location) if part)


class Upload(InProject, Table):
    """A file that readings came from."""

    __tablename__ = "uploads"
    append_only = True

    inspection_id: Mapped[int] = mapped_column(ForeignKey("inspections.id"), index=True)
    attachment_id: Mapped[int] = mapped_column(ForeignKey("attachments.id"))
    file_name: Mapped[str]
    sheet: Mapped[str]
    notices: Mapped[list[JsonObject]] = mapped_column(JSON)
    """What was left out and why, each by language."""
    uploaded_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    uploaded_at: Mapped[datetime] = mapped_column(default=now)


class Void(Table):
    __tablename__ = "voids"
    append_only = True

    reading_id: Mapped[UUID] = mapped_column(ForeignKey("readings.id"), primary_key=True)
    reason: Mapped[str]
    voided_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    voided_at: Mapped[datetime] = mapped_column(default=now)
    voided_by: Mapped[User] = relationship(lazy="joined")


class Reading(Table):
    __tablename__ = "readings"
    __table_args__ = (UniqueConstraint("inspection_id", "number"),)
    append_only = True

    id: Mapped[UUID] = mapped_column(primary_key=True)
    """Made by the client, so that sending it twice makes one reading."""
    inspection_id: Mapped[int] = mapped_column(ForeignKey("inspections.id"))
    number: Mapped[int]
    """In order of arrival."""
    position: Mapped[int]
    """In order of judging: a correction takes the place of the reading that it replaces."""
    values: Mapped[JsonObject]
    """As typed."""
    replaces_id: Mapped[UUID | None] = mapped_column(ForeignKey("readings.id"))
    upload_id: Mapped[int | None] = mapped_column(ForeignKey("uploads.id"))
    source_cell: Mapped[str | None]
    recorded_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    device_time: Mapped[datetime | None]
    recorded_at: Mapped[datetime] = mapped_column(default=now)

    recorded_by: Mapped[User] = relationship(lazy="joined")
    void: Mapped[Void | None] = relationship(lazy="joined")


class Amendment(Table):
    """A change to an inspection's own parameters. It shows on the record, since it can change the verdict."""

    __tablename__ = "amendments"
    append_only = True

    id: Mapped[int] = mapped_column(primary_key=True)
    inspection_id: Mapped[int] = mapped_column(ForeignKey("inspections.id"), index=True)
    before: Mapped[JsonObject]
    after: Mapped[JsonObject]
    verdict_before: Mapped[str]
    reason: Mapped[str]
    amended_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    amended_at: Mapped[datetime] = mapped_column(default=now)
    amended_by: Mapped[User] = relationship(lazy="joined")
