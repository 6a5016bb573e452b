"""What is kept beside the readings that tablets send. Rows are only ever added."""

from datetime import datetime
from uuid import UUID

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from qa.site.accounts import User
from qa.site.tables import JsonObject, Table, now


class TabletStart(Table):
    """An inspection that a tablet started, under the id that it had there, so that sending it twice opens one."""

    __tablename__ = "tablet_starts"
    append_only = True

    id: Mapped[UUID] = mapped_column(primary_key=True)
    inspection_id: Mapped[int] = mapped_column(ForeignKey("inspections.id"), index=True)
    sent: Mapped[JsonObject]


class WrongClock(Table):
    """What the tablet's clock said. The reading's own `device_time` is the corrected one."""

    __tablename__ = "wrong_clocks"
    append_only = True

    reading_id: Mapped[UUID] = mapped_column(ForeignKey("readings.id"), primary_key=True)
    inspection_id: Mapped[int] = mapped_column(ForeignKey("inspections.id"), index=True)
    clock_said: Mapped[datetime]


class ReadingPhoto(Table):
    __tablename__ = "reading_photos"
    append_only = True

    reading_id: Mapped[UUID] = mapped_column(ForeignKey("readings.id"), primary_key=True)
    document_id: Mapped[int] = mapped_column(ForeignKey("documents.id"), primary_key=True)
    inspection_id: Mapped[int] = mapped_column(ForeignKey("inspections.id"), index=True)


class LateReading(Table):
    """It came after its inspection was frozen. It never counts, but whoever signed should see it."""

    __tablename__ = "late_readings"
    append_only = True

    id: Mapped[UUID] = mapped_column(primary_key=True)
    inspection_id: Mapped[int] = mapped_column(ForeignKey("inspections.id"), index=True)
    values: Mapped[JsonObject]
    taken_at: Mapped[datetime]
    sent_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    sent_at: Mapped[datetime] = mapped_column(default=now)
    sent_by: Mapped[User] = relationship(lazy="joined")
