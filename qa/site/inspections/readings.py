"""Adding readings."""

from bisect import insort
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime
from uuid import UUID

from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from qa.checks.declaration import Check, Typed
from qa.checks.errors import InputError
from qa.checks.fields import parse_values
from qa.checks.result import Result, Verdict
from qa.checks.text import Text
from qa.site.access import Permission, load_to_change
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.calibration import update_holds
from qa.site.database import Database
from qa.site.errors import ConflictError
from qa.site.inspections.judging import all_readings, counted, faulty, judge, load_unfrozen, store_verdict
from qa.site.inspections.tables import Inspection, Reading
from qa.site.tables import now

ID_TAKEN = Text("Another reading is already stored under this id.", "该编号下已存有另一条不同的读数。")


def add_reading(
    database: Database,
    user: User,
    inspection_id: int,
    reading_id: UUID,
    values: Typed,
    device_time: datetime | None = None,
) -> bool:
    """True if it was stored now, and False if this same reading had been stored before."""
    try:
        with action(database, "reading.add", user.id) as act:
            inspection = load_to_change(act, user, Inspection, inspection_id, Permission.RECORD)
            if stored := act.session.get(Reading, reading_id):
                if stored.inspection_id != inspection_id or not same_values(inspection.check, stored.values, values):
                    raise ConflictError(ID_TAKEN)
                return False
            load_unfrozen(act, user, inspection_id)
            reading = Reading(id=reading_id, values=dict(values), device_time=device_time)
            append_readings(act.session, user, inspection, all_readings(act.session, inspection), [reading])
    except IntegrityError:  # the same id arrived in another project at the same moment
        raise ConflictError(ID_TAKEN) from None
    return True


def append_readings(
    session: Session,
    user: User,
    inspection: Inspection,
    stored: Sequence[Reading],
    new: Sequence[Reading],
    *,
    by_time_taken: bool = False,
) -> None:
    """Number and judge the new readings among the stored ones, and add them unless one is bad.

    `by_time_taken` puts one that arrives late before those taken after it, since a rope's last reading counts.
    """
    readings = sorted(stored, key=judging_order)
    for number, reading in enumerate(new, start=len(stored) + 1):
        reading.inspection_id, reading.recorded_by_id, reading.number = inspection.id, user.id, number
        reading.recorded_at = now()  # before the nonconformity that it may open
        if reading.replaces_id is None:
            reading.position, reading.instrument_id = number, inspection.instrument_id
            reading.taken_on = reading.taken_on or _day_taken(inspection, reading)
            if by_time_taken and readings and time_taken(readings[-1]) > time_taken(reading):
                earlier = (each.position for each in reversed(readings) if time_taken(each) <= time_taken(reading))
                reading.position = next(earlier, 0)
        else:
            reading.device_time = next(each.device_time for each in stored if each.id == reading.replaces_id)
        insort(readings, reading, key=judging_order)
    if by_time_taken and readings != (as_arrived := [*stored, *new]):
        judge(inspection, as_arrived, new)  # of two that contradict each other, the newcomer is refused
    result = judge(inspection, readings, new)
    if by_time_taken:
        _register_overridden(session, inspection, result, readings, new)
    store_verdict(session, inspection, result, has_new_fault=not {*new}.isdisjoint(faulty(result, readings)))
    inspection.has_readings = bool(counted(readings))
    session.add_all(new)
    if inspection.instrument_id:
        update_holds(session, [inspection])


def _register_overridden(
    session: Session, inspection: Inspection, result: Result, readings: Sequence[Reading], new: Sequence[Reading]
) -> None:
    """A bad pull that was read again before it arrived opens its nonconformity, just as it would have at the time."""
    judged, fresh = counted(readings), set(new)
    for index, row in result.rows.items():
        if row.mark == "unused" and judged[index] in fresh:
            alone = judge(inspection, [judged[index]])
            if alone.verdict is Verdict.FAIL and faulty(alone, [judged[index]]):
                store_verdict(session, inspection, alone, has_new_fault=True)


def judging_order(reading: Reading) -> tuple[int, datetime, int]:
    """As `all_readings` gives them."""
    return reading.position, reading.device_time or datetime.min.replace(tzinfo=UTC), reading.number


def time_taken(reading: Reading) -> datetime:
    return min(reading.device_time or reading.recorded_at, reading.recorded_at)


def _day_taken(inspection: Inspection, reading: Reading) -> date:
    """A file records earlier work, and so does what is typed on the day that a backdated inspection is opened."""
    project = inspection.project
    opened_on, today = project.local_day(inspection.opened_at), project.today()
    # A device's clock may be wrong.
    day = min(max(project.local_day(reading.device_time), opened_on), today) if reading.device_time else today
    return min(inspection.tested_on, today) if reading.upload_id or day == opened_on else day


def same_values(check: Check, one: Typed, other: Typed) -> bool:
    """By meaning: 3300 and "3.3 kN" are the same load."""
    with suppress(InputError):
        return one == other or parse_values(check.columns, one) == parse_values(check.columns, other)
    return False
