"""The tables of imports. A draft is scratch work, outside the audit; all that it commits is inside."""

from datetime import datetime
from uuid import UUID, uuid4

from sqlalchemy import JSON, ForeignKey, select
from sqlalchemy.orm import Mapped, mapped_column, relationship

from qa.checks import get_check
from qa.checks.declaration import Check
from qa.site.access import InProject
from qa.site.accounts import User
from qa.site.editing import Decided
from qa.site.inspections.tables import Upload
from qa.site.projects import Project
from qa.site.tables import JsonObject, Table, now


class ImportPart(Table):
    """What one file of an import gave to one inspection."""

    __tablename__ = "import_parts"
    append_only = True

    upload_id: Mapped[int] = mapped_column(ForeignKey("uploads.id"), primary_key=True)
    import_id: Mapped[int] = mapped_column(ForeignKey("imports.id"), index=True)
    added: Mapped[int]
    repeated: Mapped[int]
    """Left out, because an earlier file had brought them."""
    upload: Mapped[Upload] = relationship(lazy="joined")


class Withdrawal(InProject, Decided, Table):
    """Its decision is "approved" or "rejected" by a supervisor, or "unneeded" where it ended no failure."""

    __tablename__ = "import_withdrawals"
    permanent = True

    import_id: Mapped[int] = mapped_column(ForeignKey("imports.id"), index=True)
    reason: Mapped[str]
    requested_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    requested_at: Mapped[datetime] = mapped_column(default=now)
    requested_by: Mapped[User] = relationship(lazy="joined", foreign_keys=requested_by_id)


WITHDRAWN_UPLOADS = (
    select(ImportPart.upload_id)
    .join(Withdrawal, Withdrawal.import_id == ImportPart.import_id)
    .where(Withdrawal.decision.in_(("approved", "unneeded")))
)


class Import(InProject, Table):
    __tablename__ = "imports"
    append_only = True

    kind: Mapped[str]
    imported_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    imported_at: Mapped[datetime] = mapped_column(default=now)

    project: Mapped[Project] = relationship(lazy="joined")
    imported_by: Mapped[User] = relationship(lazy="joined")
    parts: Mapped[list[ImportPart]] = relationship(lazy="selectin", order_by=ImportPart.upload_id)
    withdrawals: Mapped[list[Withdrawal]] = relationship(lazy="selectin", order_by=Withdrawal.id)

    @property
    def check(self) -> Check:
        return get_check(self.kind)

    @property
    def added(self) -> int:
        return sum(part.added for part in self.parts)

    @property
    def file_names(self) -> list[str]:
        return list(dict.fromkeys(part.upload.file_name for part in self.parts))

    @property
    def withdrawal(self) -> Withdrawal | None:
        """The one that was carried out, or that awaits a supervisor."""
        return next((each for each in self.withdrawals if each.decision != "rejected"), None)

    @property
    def status(self) -> str:
        if self.withdrawal is None:
            return "imported"
        return "withdrawn" if self.withdrawal.decision else "withdrawing"


class RememberedMapping(InProject, Table):
    """The answers with which a layout was imported. The newest counts."""

    __tablename__ = "import_mappings"
    append_only = True

    kind: Mapped[str]
    layout: Mapped[str] = mapped_column(index=True)
    choices: Mapped[JsonObject]


class Curve(Table):
    """The testing machine's curve that a reading was taken from."""

    __tablename__ = "curves"
    append_only = True

    reading_id: Mapped[UUID] = mapped_column(ForeignKey("readings.id"), primary_key=True)
    inspection_id: Mapped[int] = mapped_column(ForeignKey("inspections.id"), index=True)
    fingerprint: Mapped[str] = mapped_column(index=True)
    """The same for one test, whatever its file's name or format."""
    drawing: Mapped[JsonObject]


class Draft(Table):
    """An import before its commit. Any server can show it or carry it on."""

    __tablename__ = "import_drafts"
    audited = False

    id: Mapped[UUID] = mapped_column(primary_key=True, default=uuid4)
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), index=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    file_names: Mapped[list[str]] = mapped_column(JSON)
    order: Mapped[JsonObject]
    state: Mapped[str]
    """At work: "previewing" or "committing". Waiting: "ready" or "refused". Ended: "done" or "discarded"."""
    version: Mapped[int] = mapped_column(default=1)
    """Raised by each new order to work, so that an overtaken worker's result is dropped."""
    progress: Mapped[JsonObject] = mapped_column(default=dict)
    preview: Mapped[JsonObject] = mapped_column(default=dict)
    import_id: Mapped[int | None] = mapped_column(ForeignKey("imports.id"))
    touched_at: Mapped[datetime] = mapped_column(default=now, index=True)

    project: Mapped[Project] = relationship(lazy="joined")

    @property
    def is_at_work(self) -> bool:
        return self.state in ("previewing", "committing")


class DraftFile(Table):
    __tablename__ = "import_draft_files"
    audited = False

    draft_id: Mapped[UUID] = mapped_column(ForeignKey("import_drafts.id", ondelete="CASCADE"), primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    content: Mapped[bytes]
