"""Instruments and their calibrations."""

from datetime import date, datetime

from sqlalchemy import ColumnElement, ForeignKey, UniqueConstraint, exists, select
from sqlalchemy.orm import Mapped, aliased, mapped_column, relationship

from qa.checks.declaration import Typed
from qa.checks.fields import Day, Label, Option, parse_values
from qa.checks.sampling import ROPES_PER_CALIBRATION
from qa.checks.text import Text, quoted
from qa.site.access import InProject, Permission, enter_project
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.database import Database
from qa.site.projects import Project
from qa.site.tables import Table, now

SERIAL = Label("serial", Text("Serial number", "仪器编号"), required=True, longest=64)
INSTRUMENT_FIELDS = (
    Label("name", Text("Instrument", "仪器名称"), required=True, longest=80),
    SERIAL,
    Label("model", Text("Model and range", "型号及量程")),
)
CALIBRATED_ON = Day("calibrated_on", Text("Calibrated on", "检定（校准）日期"), required=True)
VALID_UNTIL = Day("valid_until", Text("Valid until", "有效期至"), required=True)
CALIBRATION_FIELDS = (
    Label("certificate", Text("Certificate number", "证书编号"), required=True, longest=80),
    Label("issuer", Text("Issued by", "检定（校准）机构")),
    CALIBRATED_ON,
    VALID_UNTIL,
)


class Calibration(Table):
    __tablename__ = "calibrations"
    append_only = True

    id: Mapped[int] = mapped_column(primary_key=True)
    instrument_id: Mapped[int] = mapped_column(ForeignKey("instruments.id"), index=True)
    certificate: Mapped[str]
    issuer: Mapped[str | None]
    calibrated_on: Mapped[date]
    valid_until: Mapped[date]
    recorded_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    recorded_at: Mapped[datetime] = mapped_column(default=now)

    @classmethod
    def is_current(cls) -> ColumnElement[bool]:
        """Not corrected by a later entry of its certificate."""
        later = aliased(cls)
        return ~exists().where(
            later.instrument_id == cls.instrument_id, later.certificate == cls.certificate, later.id > cls.id
        )


class Instrument(InProject, Table):
    __tablename__ = "instruments"
    __table_args__ = (UniqueConstraint("project_id", "serial"),)
    MOST_ROPES = ROPES_PER_CALIBRATION

    name: Mapped[str]
    serial: Mapped[str]
    model: Mapped[str | None]
    ropes_since_calibration: Mapped[int] = mapped_column(default=0)
    project: Mapped[Project] = relationship(lazy="joined")
    recorded: Mapped[list[Calibration]] = relationship(lazy="selectin", order_by=Calibration.id)

    @property
    def title(self) -> str:
        return f"{self.name} {self.serial}"

    @property
    def calibrations(self) -> list[Calibration]:
        """By date. A certificate entered again corrects its earlier entry."""
        latest = {each.certificate: each for each in self.recorded}
        return sorted(latest.values(), key=lambda each: (each.calibrated_on, each.id))

    @property
    def valid_until(self) -> date | None:
        return self.calibrations[-1].valid_until if self.recorded else None

    @property
    def is_used_up(self) -> bool:
        return self.ropes_since_calibration >= self.MOST_ROPES

    @property
    def is_fit_today(self) -> bool:
        return self.is_calibrated_on(self.project.today()) and not self.is_used_up

    @property
    def option(self) -> Option:
        """As it is offered for an inspection: the time to learn that its readings would be held."""
        due = Text(f"{self.title} (calibration due)", f"{self.title}（需检定）")
        return Option(str(self.id), Text.of(self.title) if self.is_fit_today else due)

    def is_calibrated_on(self, day: date) -> bool:
        return any(each.calibrated_on <= day <= each.valid_until for each in self.calibrations)


def add_instrument(database: Database, user: User, project_id: int, typed: Typed) -> Instrument:
    with action(database, "instrument.add", user.id) as act:
        enter_project(act, user, project_id, Permission.RECORD)
        values = parse_values(INSTRUMENT_FIELDS, typed)
        if act.session.scalar(select(Instrument.id).filter_by(project_id=project_id, serial=values["serial"])):
            raise SERIAL.refuse(Text("{serial} is taken", "{serial}已被使用"), serial=quoted(values["serial"]))
        instrument = Instrument(project_id=project_id, recorded=[], **values)
        act.session.add(instrument)
    return instrument
