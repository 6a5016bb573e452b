"""Holds readings to their instrument's calibration. They are kept, but an inspection with a hold accepts nothing."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import date
from uuid import UUID

from sqlalchemy import select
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
        used_in = select(Reading.inspection_id).filter_by(instrument_id=instrument_id)
        update_holds(act.session, act.session.scalars(select(Inspection).where(Inspection.id.in_(used_in))).all())
        _worn_readings(act.session, instrument)
    return calibration


def view_instrument(database: Database, user: User, instrument_id: int) -> InstrumentView:
    with database.read() as session:
        instrument, rights = load_to_view(session, user, Instrument, instrument_id)
        return InstrumentView(instrument, rights, documents_of(session, "instrument", [instrument_id]))


def update_holds(session: Session, inspections: Sequence[Inspection]) -> None:
    worn: dict[int, set[UUID]] = {}
    for inspection in inspections:
        used = select(Reading.id, Reading.instrument_id, Reading.taken_on).filter_by(inspection_id=inspection.id)
        readings = session.execute(used.where(Reading.instrument_id.is_not(None), ~Reading.void.has())).all()
        reasons = []
        for instrument_id in sorted({each.instrument_id for each in readings}):
            instrument = session.get_one(Instrument, instrument_id)
            own = [each for each in readings if each.instrument_id == instrument_id]
            if days := sorted(day for day in {each.taken_on for each in own} if not instrument.is_calibrated_on(day)):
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


def _worn_readings(session: Session, instrument: Instrument) -> set[UUID]:
    """The ids of its readings past 2000 ropes. It also keeps the instrument's count. Voided pulls wore it too."""
    pulls = session.execute(
        select(Reading.id, Reading.inspection_id, Reading.values, Reading.taken_on, Reading.recorded_at)
        .join(Inspection)
        .where(Reading.instrument_id == instrument.id, Inspection.kind == TENSIONING)
        .order_by(Reading.taken_on, Reading.recorded_at, Reading.number)
    )
    calibrations = instrument.calibrations
    counts: Counter[int | None] = Counter()
    seen, worn = set(), set()
    for reading_id, inspection_id, values, taken_on, recorded_at in pulls:
        day: date = taken_on
        # A calibration later on the same day does not vouch for the ropes before it.
        since = [each.id for each in calibrations if (each.calibrated_on, each.recorded_at) <= (day, recorded_at)]
        period = since[-1] if since else None
        rope = (period, inspection_id, identity(str(values["rope"])))
        counts[period] += rope not in seen
        seen.add(rope)
        if counts[period] > Instrument.MOST_ROPES:
            worn.add(reading_id)
    instrument.ropes_since_calibration = counts[calibrations[-1].id if calibrations else None]
    return worn
