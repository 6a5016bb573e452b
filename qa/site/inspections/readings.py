"""Adding readings."""

from bisect import insort
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, datetime
from uuid import UUID

from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import set_committed_value

from qa.checks.declaration import Check, Typed
from qa.checks.errors import InputError
from qa.checks.fields import parse_values
from qa.checks.result import Result, Verdict
from qa.checks.text import Text
from qa.site.access import Permission, enter_project_of
from qa.site.accounts import User
from qa.site.audit import Action
from qa.site.calibration import TENSIONING, update_holds
from qa.site.database import Database
from qa.site.errors import ConflictError
from qa.site.grouping import grouped_action
from qa.site.inspections.judging import as_listed, counted, faulty, judge, refuse_if_frozen, register_failure
from qa.site.inspections.plain import AnyReading, PlainReading, insert_readings, judging_order, stored_readings
from qa.site.inspections.tables import Inspection
from qa.site.lots.tables import Lot
from qa.site.projects import Project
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

    def add(act: Action) -> bool:
        inspection = load_to_record(act, user, inspection_id)
        stored = stored_readings(act, inspection_id)
        if known := next((each for each in stored if each.id == reading_id), None):
            if not same_values(inspection.check, known.values, values):
                raise ConflictError(ID_TAKEN)
            return False
        refuse_if_frozen(inspection)
        append_readings(act, user, inspection, stored, [PlainReading(reading_id, dict(values), now(), device_time)])
        return True

    try:
        return grouped_action(database, "reading.add", user.id, add)
    except IntegrityError:  # another inspection has this id
        raise ConflictError(ID_TAKEN) from None


def load_to_record(act: Action, user: User, inspection_id: int) -> Inspection:
    """`load_to_change`, by the quick way, with what every reading needs."""
    enter_project_of(act, user, Inspection, inspection_id, Permission.RECORD)
    inspection = act.load(Inspection, inspection_id)
    set_committed_value(inspection, "project", act.load(Project, inspection.project_id))
    set_committed_value(inspection, "lot", act.load(Lot, inspection.lot_id) if inspection.lot_id else None)
    return inspection


def append_readings(
    act: Action,
    user: User,
    inspection: Inspection,
    stored: Sequence[AnyReading],
    new: Sequence[PlainReading],
    *,
    by_time_taken: bool = False,
) -> None:
    """Number and judge the new readings among the stored ones, which are in order, and add them unless one is bad.

    `by_time_taken` puts one that arrives late before those taken after it, since a rope's last reading counts.
    """
    readings = _placed(inspection, stored, new, by_time_taken)
    if by_time_taken and readings != (as_arrived := [*stored, *new]):
        judge(inspection, as_arrived, new)  # of two that contradict each other, the newcomer is refused
    result = judge(inspection, readings, new)
    if new:
        insert_readings(act, inspection.id, user.id, new)
    if by_time_taken:
        _register_overridden(act.session, inspection, result, readings, new)
    act.update(inspection, as_listed(inspection, result) | {"has_readings": bool(counted(readings))})
    if result.verdict is Verdict.FAIL:
        register_failure(act.session, inspection, result, not {*new}.isdisjoint(faulty(result, readings)))
    if inspection.instrument_id and _may_change_hold(inspection, stored, new):
        update_holds(act.session, [inspection])


def _placed(
    inspection: Inspection, stored: Sequence[AnyReading], new: Sequence[PlainReading], by_time_taken: bool
) -> list[AnyReading]:
    readings, day_taken = list(stored), _day_taken(inspection)
    for number, reading in enumerate(new, start=len(stored) + 1):
        reading.number = number
        if reading.replaces_id is None:
            reading.position, reading.instrument_id = number, inspection.instrument_id
            reading.taken_on = reading.taken_on or day_taken(reading.device_time)
            if by_time_taken and readings and time_taken(readings[-1]) > time_taken(reading):
                earlier = (each.position for each in reversed(readings) if time_taken(each) <= time_taken(reading))
                reading.position = next(earlier, 0)
        if reading.position == number:
            readings.append(reading)
        else:
            insort(readings, reading, key=judging_order)
    return readings


def _may_change_hold(inspection: Inspection, stored: Sequence[AnyReading], new: Sequence[PlainReading]) -> bool:
    """A hold goes by the days on which each instrument was used, and a dynamometer's by its ropes too."""
    if inspection.kind == TENSIONING or not new or any(each.replaces_id for each in new):
        return True
    uses = {(each.instrument_id, each.taken_on) for each in counted(stored)}
    return any((each.instrument_id, each.taken_on) not in uses for each in new)


def _register_overridden(
    session: Session,
    inspection: Inspection,
    result: Result,
    readings: Sequence[AnyReading],
    new: Sequence[PlainReading],
) -> None:
    """A bad pull that was read again before it arrived opens its nonconformity, just as it would have at the time."""
    judged, fresh = counted(readings), set(new)
    for index, row in result.rows.items():
        if row.mark == "unused" and judged[index] in fresh:
            alone = judge(inspection, [judged[index]])
            if alone.verdict is Verdict.FAIL and faulty(alone, [judged[index]]):
                register_failure(session, inspection, alone, has_new_fault=True)


def time_taken(reading: AnyReading) -> datetime:
    return min(reading.device_time or reading.recorded_at, reading.recorded_at)


def _day_taken(inspection: Inspection) -> Callable[[datetime | None], date]:
    """By a device's time. What is typed on the day that a backdated inspection is opened records earlier work."""
    project = inspection.project
    opened_on, today = project.local_day(inspection.opened_at), project.today()
    tested_on = min(inspection.tested_on, today)

    def by_device(device_time: datetime | None) -> date:
        # Its clock may be wrong.
        day = min(max(project.local_day(device_time), opened_on), today) if device_time else today
        return tested_on if day == opened_on else day

    return by_device


def same_values(check: Check, one: Typed, other: Typed) -> bool:
    """By meaning: 3300 and "3.3 kN" are the same load."""
    with suppress(InputError):
        return one == other or parse_values(check.columns, one) == parse_values(check.columns, other)
    return False
