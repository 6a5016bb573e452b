"""Readings in batches, and inspections started offline. Anything may be sent again, and a bad one stops no other."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Literal
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from qa.checks.declaration import Typed
from qa.checks.errors import InputError
from qa.checks.fields import parse_values
from qa.checks.text import EMPTY, Text
from qa.site.access import Permission, enter_project
from qa.site.accounts import User
from qa.site.audit import Action, action
from qa.site.database import Database
from qa.site.errors import ConflictError
from qa.site.inspections.judging import counted, hold_if_overtaken, refuse_if_frozen
from qa.site.inspections.opening import REASON, start_inspection
from qa.site.inspections.plain import PlainReading, parsed_values, stored_readings
from qa.site.inspections.readings import ID_TAKEN, append_readings, load_to_record, same_values, time_taken
from qa.site.inspections.tables import Inspection, Reading, Void, VoidRequest
from qa.site.inspections.voiding import void_reading
from qa.site.tables import now
from qa.site.tablets.clock import Stamp
from qa.site.tablets.tables import LateReading, TabletStart, WrongClock

MOST_IN_A_BATCH = 1000
_INSTANT = timedelta(microseconds=1)


@dataclass(frozen=True)
class SentReading:
    id: UUID
    values: Typed
    stamp: Stamp | None = None
    after_id: UUID | None = None
    """The last reading on the screen when it was typed. Whatever the clock says, it comes after that one."""


@dataclass(frozen=True)
class Outcome:
    status: Literal["stored", "repeated", "invalid", "conflict", "frozen", "forbidden"]
    reason: Text = EMPTY
    field: str | None = None

    @staticmethod
    def of_bad_input(error: InputError) -> "Outcome":
        error.row = None  # which means nothing to whoever typed one reading
        return Outcome("invalid", error.message, error.field)


_STORED = Outcome("stored")
_Arrivals = Sequence[tuple[SentReading, PlainReading]]


def receive_readings(
    database: Database, user: User, inspection_id: int, sent: Sequence[SentReading], behind: timedelta = timedelta()
) -> list[Outcome]:
    """In one transaction, judged once. `behind` is how far the sender's clock is behind the server's now."""
    with suppress(IntegrityError):  # an id arrived in another project at the same moment, and can now be seen
        return _receive(database, user, inspection_id, sent, behind)
    return _receive(database, user, inspection_id, sent, behind)


def _receive(
    database: Database, user: User, inspection_id: int, sent: Sequence[SentReading], behind: timedelta
) -> list[Outcome]:
    with action(database, "readings.receive", user.id) as act:
        inspection = load_to_record(act, user, inspection_id)
        known = select(Reading.id, Reading.inspection_id, Reading.values).where(Reading.id.in_([e.id for e in sent]))
        contents: dict[UUID, tuple[int, Typed]] = {row[0]: (row[1], row[2]) for row in act.session.execute(known)}
        outcomes: dict[int, Outcome] = {}
        fresh: dict[UUID, tuple[SentReading, PlainReading]] = {}
        arrived_at = now()
        readings = [PlainReading(each.id, dict(each.values), arrived_at) for each in sent]
        with suppress(InputError):  # most batches are all good, and parsed together in a fraction of the time
            parsed_values(inspection.check, readings)
        for index, (each, reading) in enumerate(zip(sent, readings, strict=True)):
            if each.id in contents:
                holder_id, values = contents[each.id]
                if holder_id != inspection_id or not same_values(inspection.check, values, each.values):
                    outcomes[index] = Outcome("conflict", ID_TAKEN)
                elif each.id not in fresh:
                    outcomes[index] = Outcome("repeated")
                continue
            try:
                if not reading.parsed_by:
                    parsed_values(inspection.check, [reading])
                contents[each.id], fresh[each.id] = (inspection_id, each.values), (each, reading)
            except InputError as error:
                outcomes[index] = Outcome.of_bad_input(error)
        refused = _store(act, user, inspection, list(fresh.values()), behind) if fresh else {}
    return [outcomes.get(index) or refused.get(each.id) or _STORED for index, each in enumerate(sent)]


def _store(act: Action, user: User, inspection: Inspection, fresh: _Arrivals, behind: timedelta) -> dict[UUID, Outcome]:
    """Returns those that were refused."""
    session, stored = act.session, stored_readings(act, inspection.id)
    new = _timed(fresh, stored, behind, inspection.project.today())
    try:
        refuse_if_frozen(inspection)
    except ConflictError as error:
        _keep_late(session, user, inspection, list(new.values()))
        hold_if_overtaken(session, inspection)
        return dict.fromkeys(new, Outcome("frozen", error.message))
    refused = {}
    while new:
        try:
            append_readings(act, user, inspection, stored, list(new.values()), by_time_taken=True)
            break
        except InputError as error:  # it contradicts itself, or another reading
            bad = counted([*stored, *new.values()])[(error.row or 0) - 1]
            refused[new.pop(bad.id).id] = Outcome.of_bad_input(error)
    session.add_all(
        WrongClock(reading_id=each.id, inspection_id=inspection.id, clock_said=each.stamp.typed_at)
        for each, reading in fresh
        if each.stamp and each.stamp.is_wrong(time_taken(reading)) and each.id in new
    )
    return refused


def _timed(
    fresh: _Arrivals, stored: Sequence[PlainReading], behind: timedelta, today: date
) -> dict[UUID, PlainReading]:
    times = {each.id: time_taken(each) for each in stored}
    previous_at = None
    for each, reading in fresh:
        arrived_at = reading.recorded_at
        taken_at = each.stamp.earliest(arrived_at, behind) if each.stamp else arrived_at
        for earlier_at in (each.after_id and times.get(each.after_id), previous_at):
            if earlier_at and earlier_at >= taken_at:
                taken_at = earlier_at + _INSTANT
        times[each.id] = reading.device_time = previous_at = taken_at
        if each.stamp and not each.stamp.corrected(arrived_at, behind):
            reading.taken_on = today  # the last possible, which its calibration must reach
    return {each.id: reading for each, reading in fresh}


def _keep_late(session: Session, user: User, inspection: Inspection, late: Sequence[PlainReading]) -> None:
    kept = set(session.scalars(select(LateReading.id).where(LateReading.id.in_([each.id for each in late]))))
    session.add_all(
        LateReading(
            id=each.id, inspection_id=inspection.id, values=each.values, taken_at=each.device_time, sent_by_id=user.id
        )
        for each in late
        if each.id not in kept
    )


def receive_start(
    database: Database,
    user: User,
    start_id: UUID,
    project_id: int,
    kind: str,
    params: Typed,
    details: Typed,
    links: Mapping[str, int | None],
    started_at: datetime,
) -> int:
    """Opens it once, as of the moment that it was started on the tablet. Returns the inspection's id."""
    sent = {"project_id": project_id, "kind": kind, "params": dict(params), "details": dict(details), **links}
    with action(database, "inspection.open", user.id) as act:
        enter_project(act, user, project_id, Permission.RECORD)
        if known := act.session.get(TabletStart, start_id):
            if known.sent != sent:
                raise ConflictError(Text("Another inspection was started under this id.", "该编号已用于另一次检验。"))
            return known.inspection_id
        inspection = start_inspection(act, user, project_id, kind, params, details, **links)
        inspection.opened_at = started_at
        if not details.get("tested_on"):
            inspection.tested_on = inspection.project.local_day(started_at)
        act.session.flush()
        act.session.add(TabletStart(id=start_id, inspection_id=inspection.id, sent=sent))
    return inspection.id


def started_as(database: Database, start_id: UUID) -> int | None:
    with database.read() as session:
        return session.scalar(select(TabletStart.inspection_id).filter_by(id=start_id))


def receive_void(database: Database, user: User, inspection_id: int, reading_id: UUID, reason: str) -> None:
    """As `void_reading`, but a repeat is no error, and does not ask again what a supervisor has refused."""
    reason = parse_values([REASON], {"reason": reason})["reason"]  # as it would be stored
    with database.read() as session:
        asked = select(VoidRequest.id).filter_by(reading_id=reading_id, requested_by_id=user.id, reason=reason)
        voided = select(Void.reading_id).filter_by(reading_id=reading_id, voided_by_id=user.id)
        if session.scalar(asked) or session.scalar(voided):
            return
    void_reading(database, user, inspection_id, reading_id, reason)
