"""The tables of inspections. Readings, voids, uploads and amendments are only ever added."""

from contextlib import suppress
from datetime import date, datetime
from uuid import UUID

from sqlalchemy import JSON, ForeignKey, Index, UniqueConstraint, select
from sqlalchemy.orm import Mapped, Session, joinedload, mapped_column, relationship, selectinload

from qa.checks import get_check
from qa.checks.declaration import Check
from qa.checks.errors import InputError
from qa.checks.plans import planned_for
from qa.checks.result import Verdict
from qa.checks.text import EMPTY, Text
from qa.site.access import InProject
from qa.site.accounts import User
from qa.site.batches import Batch
from qa.site.editing import Decided, Versioned
from qa.site.instruments import Instrument
from qa.site.lots.tables import Lot
from qa.site.members import DesignRevision, Member
from qa.site.projects import Project
from qa.site.tables import JsonObject, Table, now


class Nonconformity(InProject, Table):
    __tablename__ = "nonconformities"
    __table_args__ = (UniqueConstraint("project_id", "number"),)
    permanent = True

    number: Mapped[int]
    inspection_id: Mapped[int] = mapped_column(ForeignKey("inspections.id"), index=True)
    found: Mapped[JsonObject]
    """What failed when it opened, by language."""
    last_found: Mapped[JsonObject]
    """What failed last. Closing answers for this and no more: another failure opens another."""
    opened_at: Mapped[datetime] = mapped_column(default=now)
    route: Mapped[str | None]
    document: Mapped[str | None]
    note: Mapped[str | None]
    evidence_id: Mapped[int | None] = mapped_column(ForeignKey("inspections.id"))
    closed_by_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    closed_at: Mapped[datetime | None]

    closed_by: Mapped[User | None] = relationship(lazy="joined")
    inspection: Mapped["Inspection"] = relationship(foreign_keys=inspection_id, viewonly=True)

    @property
    def reference(self) -> str:
        return f"NC-{self.number:03}"

    @property
    def status(self) -> str:
        return "closed" if self.route else "open"


class Inspection(InProject, Versioned, Table):
    __tablename__ = "inspections"
    __table_args__ = (
        UniqueConstraint("project_id", "number"),
        Index(None, "kind", "rule_version"),
        Index(None, "project_id", "id"),
        Index(None, "project_id", "kind"),
    )

    number: Mapped[int]
    kind: Mapped[str]
    member_id: Mapped[int | None] = mapped_column(ForeignKey("members.id"), index=True)
    batch_id: Mapped[int | None] = mapped_column(ForeignKey("batches.id"), index=True)
    lot_id: Mapped[int | None] = mapped_column(ForeignKey("lots.id"), index=True)
    follows_id: Mapped[int | None] = mapped_column(ForeignKey("inspections.id"), index=True)
    """The original, for a retest or a re-inspection."""
    instrument_id: Mapped[int | None] = mapped_column(ForeignKey("instruments.id"))
    """Each new reading notes it, so a change of instrument leaves the earlier ones theirs."""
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
    has_readings: Mapped[bool] = mapped_column(default=False)
    hold: Mapped[JsonObject] = mapped_column(default=dict)
    """Why it does not count, by language: its instruments, or that it is `overtaken`."""
    signed_as: Mapped[str | None]
    """The number of the signed record that freezes it."""
    overtaken: Mapped[JsonObject | None] = mapped_column(JSON(none_as_null=True))
    """By language: the new limits, new rule or late readings that put its frozen verdict in doubt."""
    opened_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    opened_at: Mapped[datetime] = mapped_column(default=now)

    project: Mapped[Project] = relationship()
    member: Mapped[Member | None] = relationship()
    batch: Mapped[Batch | None] = relationship()
    revision: Mapped[DesignRevision | None] = relationship()
    lot: Mapped[Lot | None] = relationship()
    registered_instrument: Mapped[Instrument | None] = relationship()
    nonconformities: Mapped[list[Nonconformity]] = relationship(
        foreign_keys=Nonconformity.inspection_id, order_by=Nonconformity.number
    )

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
        parts: tuple[Text | str | None, ...] = (
            self.lot.name if self.lot else None,
            None if self.covers_lot else subject,
            self.location,
        )
        return Text.of(" · ").join(filter(None, parts))

    @property
    def covers_lot(self) -> bool:
        """Its member then only stands for all those in the lot that share its limits."""
        planned = planned_for(self.lot.method) if self.lot else ()
        return any(each.kind == self.kind and each.on == "lot" for each in planned)

    @property
    def open_nonconformity(self) -> Nonconformity | None:
        return next((each for each in self.nonconformities if each.route is None), None)

    @property
    def was_rejected(self) -> bool:
        return bool(self.nonconformities) and self.nonconformities[-1].route == "rejection"

    @property
    def may_be_followed(self) -> bool:
        """No retest lifts the hold of one that is overtaken: a failure that came late would never be registered."""
        is_held = bool(self.hold) and not self.overtaken
        return (self.verdict in (Verdict.FAIL, Verdict.RETEST) or is_held) and not self.awaits_doubled_retest

    @property
    def awaits_doubled_retest(self) -> bool:
        """Its standard wants twice the specimens, judged with the first. A new inspection would pass on half."""
        if self.verdict != Verdict.RETEST or {"retest", "retest_of"}.isdisjoint(c.name for c in self.check.columns):
            return False
        with suppress(InputError):  # a test under the wrong conditions is simply made again
            return self.check.evaluate(self.params, []).verdict is not Verdict.RETEST
        return True

    @property
    def is_in_decided_lot(self) -> bool:
        return self.lot is not None and self.lot.decision is not None

    @property
    def is_frozen(self) -> bool:
        return self.signed_as is not None or self.is_in_decided_lot

    @property
    def is_outdated(self) -> bool:
        """It is frozen, and its member's design has been revised since."""
        return self.member is not None and self.member.revision != self.revision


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
    approved_by_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    voided_by: Mapped[User] = relationship(lazy="joined", foreign_keys=voided_by_id)
    approved_by: Mapped[User | None] = relationship(lazy="joined", foreign_keys=approved_by_id)


class VoidRequest(InProject, Decided, Table):
    """A voiding that would end a failure. Its decision is "approved" or "rejected"."""

    __tablename__ = "void_requests"
    permanent = True

    inspection_id: Mapped[int] = mapped_column(ForeignKey("inspections.id"), index=True)
    reading_id: Mapped[UUID] = mapped_column(ForeignKey("readings.id"))
    reason: Mapped[str]
    correction: Mapped[JsonObject | None] = mapped_column(JSON(none_as_null=True))
    requested_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    requested_at: Mapped[datetime] = mapped_column(default=now)
    requested_by: Mapped[User] = relationship(lazy="joined", foreign_keys=requested_by_id)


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
    instrument_id: Mapped[int | None] = mapped_column(ForeignKey("instruments.id"), index=True)
    taken_on: Mapped[date]
    """In the project's time zone."""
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


SUBJECT_OPTIONS = (
    *map(joinedload, (Inspection.project, Inspection.member, Inspection.batch, Inspection.lot, Inspection.revision)),
    selectinload(Inspection.nonconformities),
)
WITH_SUBJECT = select(Inspection).options(*SUBJECT_OPTIONS)
JUDGING_ORDER = (Reading.position, Reading.device_time.nulls_first(), Reading.number)
"""Late readings can share a position. A rope's last pull is the one that counts, so every reader sorts by this."""


def with_subject(session: Session, inspection_id: int) -> Inspection:
    return session.scalars(WITH_SUBJECT.where(Inspection.id == inspection_id)).one()
