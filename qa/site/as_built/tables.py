"""Calculations, re-checks and their signed sheets. All are only ever added."""

from datetime import datetime

from sqlalchemy import JSON, ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from qa.checks import get_check
from qa.checks.declaration import Check
from qa.checks.text import Text
from qa.site.access import InProject
from qa.site.accounts import User
from qa.site.attachments import Attachment
from qa.site.tables import JsonObject, Table, now


class Calculation(InProject, Table):
    """One revision of the inputs of a member's capacity check, or of a storey's index in one direction."""

    __tablename__ = "calculations"
    __table_args__ = (Index(None, "project_id", "storey"),)
    append_only = True

    member_id: Mapped[int | None] = mapped_column(ForeignKey("members.id"), index=True)
    storey: Mapped[str | None]
    direction: Mapped[str | None]
    kind: Mapped[str]
    number: Mapped[int]
    drawing: Mapped[str]
    params: Mapped[JsonObject]
    """As typed, without those that the member's design assumptions state."""
    segments: Mapped[list[JsonObject]] = mapped_column(JSON)
    withdrawn_for: Mapped[str | None]
    """The reason, in a revision that takes the calculation back."""
    stated_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    stated_at: Mapped[datetime] = mapped_column(default=now)
    stated_by: Mapped[User] = relationship(lazy="joined")

    @property
    def check(self) -> Check:
        return get_check(self.kind)

    @property
    def key(self) -> tuple[object, ...]:
        """What its revisions share."""
        return self.project_id, self.member_id, self.storey, self.direction, self.kind

    @property
    def basis(self) -> Text:
        cited = Text("{drawing}, revision {n}", "{drawing}，第 {n} 版")
        return cited.format(drawing=self.drawing, n=self.number)


class Recheck(InProject, Table):
    """A nonconformity put to the designer. Its latest one counts."""

    __tablename__ = "rechecks"
    append_only = True

    nonconformity_id: Mapped[int] = mapped_column(ForeignKey("nonconformities.id"), index=True)
    document: Mapped[str | None]
    """The number of a calculation made outside the product."""
    note: Mapped[str | None]
    attachment_id: Mapped[int | None] = mapped_column(ForeignKey(Attachment.id))
    file_name: Mapped[str | None]
    prepared_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    prepared_at: Mapped[datetime] = mapped_column(default=now)
    prepared_by: Mapped[User] = relationship(lazy="joined")


class SignedSheet(InProject, Table):
    """What a designer's signature answered for."""

    __tablename__ = "signed_sheets"
    append_only = True

    nonconformity_id: Mapped[int] = mapped_column(ForeignKey("nonconformities.id"), index=True)
    record_id: Mapped[int] = mapped_column(ForeignKey("records.id"))
    revisions: Mapped[JsonObject]
    """By member's id: the number of its design revision."""
    values: Mapped[JsonObject]
    """By calculation's id, then by line: the value as built."""
