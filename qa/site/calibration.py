"""Holds readings to their instrument's calibration. They are kept, but an inspection with a hold accepts nothing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from uuid import UUID

from sqlalchemy import Select, func, or_, select
from sqlalchemy.orm import Session

from qa.checks.declaration import Typed
from qa.checks.fields import parse_values
from qa.checks.text import SEMICOLON, Text, identity, listed
from qa.site.access import Permission, Rights, load_to_change, load_to_view
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.database import Database
from qa.site.documents import Document, File, add_documents, documents_of
from qa.site.inspections.tables import Inspection, Reading
from qa.site.instruments import CALIBRATED_ON, CALIBRATION_FIELDS, VALID_UNTIL, Calibration, Instrument

TENSIONING = "rope-tensioning"
# An instrument that is named only afterwards answers for the readings before it.
_INSTRUMENT_ID = func.coalesce(Reading.instrument_id, Inspection.instrument_id)


@dataclass(frozen=True)
class InstrumentView:
    instrument: Instrument
    rights: Rights
    documents: Sequence[Document]


def record_calibration(
    database: Database, user: User, instrument_id: int, typed: Typed, certificates: Sequence[File] = ()
) -> Calibration:
    with action(database, "instrument.calibrate", user.id) as act:
        instrument = load_to_change(act, user, Instrument, instrument_id, Permission.RECORD)
        values = parse_values(CALIBRATION_FIELDS, typed)
        if values["calibrated_on"] > instrument.project.today():
            raise CALIBRATED_ON.refuse(Text("is in the future", "不能晚于今天"))
        if values["valid_until"] < values["calibrated_on"]:
            raise VALID_UNTIL.refuse(Text("is before the calibration", "早于检定日期"))
        calibration = Calibration(recorded_by_id=user.id, **values)
        instrument.recorded.append(calibration)
        add_documents(act.session, user, "instrument", instrument, certificates)
        update_holds(act.session, act.session.scalars(_made_with(instrument_id)).all())
    return calibration


def view_instrument(database: Database, user: User, instrument_id: int) -> InstrumentView:
    with database.read() as session:
        instrument, rights = load_to_view(session, user, Instrument, instrument_id)
        return InstrumentView(instrument, rights, documents_of(session, "instrument", [instrument_id]))


def update_holds(session: Session, inspections: Sequence[Inspection]) -> None:
    worn: dict[int, dict[UUID, int]] = {}
    for inspection in inspections:
        _update_hold(session, inspection, worn)
    # Earlier work that is entered late can push other inspections' ropes past the limit.
    others = {each for found in worn.values() for each in found.values()} - {each.id for each in inspections}
    for inspection_id in sorted(others):
        _update_hold(session, session.get_one(Inspection, inspection_id), worn)


def _made_with(instrument_id: int) -> Select[Inspection]:
    used_in = select(Reading.inspection_id).filter_by(instrument_id=instrument_id)
    return select(Inspection).where(or_(Inspection.id.in_(used_in), Inspection.instrument_id == instrument_id))


def _update_hold(session: Session, inspection: Inspection, worn: dict[int, dict[UUID, int]]) -> None:
    readings = session.execute(
        select(Reading.id, _INSTRUMENT_ID.label("instrument_id"), Reading.taken_on, Reading.void.has().label("is_void"))
        .join_from(Reading, Inspection)
        .where(Reading.inspection_id == inspection.id, _INSTRUMENT_ID.is_not(None))
    ).all()
    # A date of test that was corrected after the readings counts beside their own days.
    known_days = {each.taken_on for each in readings} | {inspection.project.local_day(inspection.opened_at)}
    stated_days = {inspection.tested_on} - known_days
    reasons = [Text(**inspection.overtaken)] if inspection.overtaken else []
    for instrument_id in sorted({each.instrument_id for each in readings}):
        instrument = session.get_one(Instrument, instrument_id)
        own = [each for each in readings if each.instrument_id == instrument_id and not each.is_void]
        used_on = {day for each in own for day in (each.taken_on, *stated_days)}
        if days := sorted(day for day in used_on if not instrument.is_calibrated_on(day)):
            why = Text("{name} was out of calibration on {days}", "{name} 在 {days} 不在检定有效期内")
            reasons.append(why.format(name=instrument.title, days=listed(map(str, days), 4)))
        if inspection.kind == TENSIONING:
            if instrument_id not in worn:
                worn[instrument_id] = _worn_readings(session, instrument)
            if late := sum(each.id in worn[instrument_id] for each in own):
                why = Text(
                    "{name} was past 2000 ropes since its calibration, in {n} of the readings (JGJ/T 325 6.1.3)",
                    "{n} 条读数时，{name} 自标定后已张拉超过 2000 根（JGJ/T 325 6.1.3）",
                )
                reasons.append(why.format(name=instrument.title, n=late))
    inspection.hold = asdict(SEMICOLON.join(reasons)) if reasons else {}


def _worn_readings(session: Session, instrument: Instrument) -> dict[UUID, int]:
    """Its readings past 2000 ropes, with their inspections. It also keeps the count. Voided pulls wore it too."""
    pulls = session.execute(
        select(Reading.id, Reading.inspection_id, Reading.values, Reading.taken_on, Reading.recorded_at)
        .join(Inspection)
        .where(Inspection.project_id == instrument.project_id, Inspection.kind == TENSIONING)
        .where(_INSTRUMENT_ID.in_([instrument.id]))
        .order_by(Reading.taken_on, Reading.recorded_at, Reading.number)
    )
    calibrations = instrument.calibrations
    entered_at = {each.certificate: each.recorded_at for each in reversed(instrument.recorded)}
    ropes: dict[int | None, set[tuple[int, str]]] = defaultdict(set)
    worn = {}
    for reading_id, inspection_id, values, day, recorded_at in pulls:
        # A rope read on a calibration's day, before that was entered, may lie on either side: it counts on both.
        since = [c.id for c in calibrations if (c.calibrated_on, entered_at[c.certificate]) <= (day, recorded_at)]
        periods = [since[-1] if since else None, *(each.id for each in calibrations if each.calibrated_on == day)]
        for period in periods:
            ropes[period].add((inspection_id, identity(str(values["rope"]))))
        if len(ropes[periods[0]]) > Instrument.MOST_ROPES:
            worn[reading_id] = inspection_id
    instrument.ropes_since_calibration = len(ropes[calibrations[-1].id if calibrations else None])
    return worn
