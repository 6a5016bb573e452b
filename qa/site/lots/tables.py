"""The tables of lots."""

from datetime import date, datetime
from fractions import Fraction

from sqlalchemy import JSON, ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from qa.checks.plans import Extent
from qa.site.access import InProject
from qa.site.accounts import User
from qa.site.batches import Batch
from qa.site.editing import Decided
from qa.site.members import Member
from qa.site.projects import Project
from qa.site.tables import JsonObject, Table, now


class LotMember(Table):
    __tablename__ = "lot_members"

    lot_id: Mapped[int] = mapped_column(ForeignKey("lots.id"), primary_key=True)
    member_id: Mapped[int] = mapped_column(ForeignKey("members.id"), primary_key=True, index=True)


class LotBatch(Table):
    __tablename__ = "lot_batches"

    lot_id: Mapped[int] = mapped_column(ForeignKey("lots.id"), primary_key=True)
    batch_id: Mapped[int] = mapped_column(ForeignKey("batches.id"), primary_key=True, index=True)


class Lot(InProject, Decided, Table):
    """Members of one method and one storey. Its decision is "accepted" or "rejected"."""

    __tablename__ = "lots"
    __table_args__ = (UniqueConstraint("project_id", "name"),)

    name: Mapped[str]
    division: Mapped[str]
    """Its 分部. Within that, each method is a 分项."""
    method: Mapped[str]
    storey: Mapped[str | None]
    area_m2: Mapped[str | None]
    """A decimal number, as text so that it stays exact on SQLite."""
    places: Mapped[int | None]
    outdoors: Mapped[bool]
    rooms: Mapped[int | None]
    built_on: Mapped[date | None]
    work_basis: Mapped[str | None]
    """施工依据, where it is not the project's."""
    covered_by_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    covered_at: Mapped[datetime | None]

    project: Mapped[Project] = relationship(lazy="joined")
    covered_by: Mapped[User | None] = relationship(foreign_keys=covered_by_id)
    members: Mapped[list[Member]] = relationship(secondary="lot_members", viewonly=True, order_by=Member.id)
    batches: Mapped[list[Batch]] = relationship(secondary="lot_batches", viewonly=True, order_by=Batch.id)

    @property
    def status(self) -> str:
        return self.decision or "open"

    def extent(self, members: list[Member] | None = None) -> Extent:
        """Of the whole lot, except that surfaces and ropes are counted in these members."""
        members = self.members if members is None else members
        ropes = sum(member.design_values.get("rope_count") or 0 for member in members)
        return Extent(Fraction(self.area_m2) if self.area_m2 else None, self.places, len(members), ropes)


class Draw(InProject, Table):
    """Sample locations, drawn at random."""

    __tablename__ = "draws"
    append_only = True

    lot_id: Mapped[int] = mapped_column(ForeignKey("lots.id"), index=True)
    kind: Mapped[str]
    seed: Mapped[str]
    locations: Mapped[list[JsonObject]] = mapped_column(JSON)
    drawn_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    drawn_at: Mapped[datetime] = mapped_column(default=now)
    drawn_by: Mapped[User] = relationship(lazy="joined")
