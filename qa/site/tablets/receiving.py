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
from qa.checks.text import EMPTY, Text
from qa.site.access import Permission, enter_project
from qa.site.accounts import User
from qa.site.audit import Action, action
from qa.site.database import Database
from qa.site.errors import ConflictError
from qa.site.inspections.judging import counted, hold_if_overtaken, refuse_if_frozen
from qa.site.inspections.opening import start_inspection
from qa.site.inspections.plain import PlainReading, stored_readings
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
        fresh: dict[UUID, SentReading] = {}
        are_all_good = _are_all_good(inspection, sent)
        for index, each in enumerate(sent):
            if each.id in contents:
                holder_id, values = contents[each.id]
                if holder_id != inspection_id or not same_values(inspection.check, values, each.values):
                    outcomes[index] = Outcome("conflict", ID_TAKEN)
                elif each.id not in fresh:
                    outcomes[index] = Outcome("repeated")
                continue
            try:
                if not are_all_good:
                    inspection.check.parse_readings([each.values])
                contents[each.id], fresh[each.id] = (inspection_id, each.values), each
            except InputError as error:
                outcomes[index] = Outcome.of_bad_input(error)
        refused = _store(act, user, inspection, list(fresh.values()), behind) if fresh else {}
    return [outcomes.get(index) or refused.get(each.id) or _STORED for index, each in enumerate(sent)]


def _are_all_good(inspection: Inspection, sent: Sequence[SentReading]) -> bool:
    """Most batches are, and parsing them together takes a fraction of the time."""
    with suppress(InputError):
        inspection.check.parse_readings(each.values for each in sent)
        return True
    return False


def _store(
    act: Action, user: User, inspection: Inspection, fresh: Sequence[SentReading], behind: timedelta
) -> dict[UUID, Outcome]:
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
        for each in fresh
        if each.id in new and each.stamp and each.stamp.is_wrong(time_taken(new[each.id]))
    )
    return refused


def _timed(
    sent: Sequence[SentReading], stored: Sequence[PlainReading], behind: timedelta, today: date
) -> dict[UUID, PlainReading]:
    arrived_at, times = now(), {each.id: time_taken(each) for each in stored}
    readings: dict[UUID, PlainReading] = {}
    previous_id = None
    for each in sent:
        taken_at = each.stamp.earliest(arrived_at, behind) if each.stamp else arrived_at
        earlier = [times[other] + _INSTANT for other in (each.after_id, previous_id) if other and other in times]
        times[each.id], previous_id = max([taken_at, *earlier]), each.id
        readings[each.id] = PlainReading(each.id, dict(each.values), arrived_at, times[each.id])
        if each.stamp and not each.stamp.corrected(arrived_at, behind):
            readings[each.id].taken_on = today  # the last possible, which its calibration must reach
    return readings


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
    with database.read() as session:
        asked = select(VoidRequest.id).filter_by(reading_id=reading_id, requested_by_id=user.id, reason=reason)
        voided = select(Void.reading_id).filter_by(reading_id=reading_id, voided_by_id=user.id)
        if session.scalar(asked) or session.scalar(voided):
            return
    void_reading(database, user, inspection_id, reading_id, reason)
