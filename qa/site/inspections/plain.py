"""Readings as plain objects, read and inserted past the session, which would cost more than judging them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from operator import attrgetter
from uuid import UUID

from sqlalchemy import bindparam, select

from qa.checks.declaration import Check
from qa.checks.errors import InputError
from qa.checks.fields import Values
from qa.site.audit import Action, as_json
from qa.site.inspections.tables import Reading, Void
from qa.site.prepared import Prepared, insert_of
from qa.site.tables import JsonObject


@dataclass(slots=True, eq=False)
class PlainReading:
    """What judging needs of a `Reading`, under the same names. A new one is given the rest as it is appended."""

    id: UUID
    values: JsonObject
    recorded_at: datetime
    device_time: datetime | None = None
    number: int = 0
    position: int = 0
    instrument_id: int | None = None
    taken_on: date | None = None
    void: bool = False
    replaces_id: UUID | None = None
    parsed: Values = field(init=False, repr=False)
    parsed_by: Check | None = field(default=None, init=False, repr=False)


AnyReading = Reading | PlainReading
_NO_TIME = datetime.min.replace(tzinfo=UTC)

_READ = ("id", "values", "recorded_at", "device_time", "number", "position", "instrument_id", "taken_on")
_STORED = Prepared(
    select(
        *(Reading.__table__.c[name] for name in _READ), select(Void).where(Void.reading_id == Reading.id).exists()
    ).where(Reading.inspection_id == bindparam("inspection_id"))
)
_WRITTEN = (*_READ, "replaces_id")
_written = attrgetter(*_WRITTEN)
_INSERT = Prepared(insert_of(Reading, *_WRITTEN, "inspection_id", "recorded_by_id"))


def stored_readings(act: Action, inspection_id: int) -> list[PlainReading]:
    """As `all_readings` gives them. Other requests may hold the same objects, so they are not to be changed."""
    return sorted(_STORED.objects(PlainReading, act.flushed(), inspection_id=inspection_id), key=judging_order)


def parsed_values(check: Check, readings: Sequence[AnyReading]) -> list[Values]:
    """As `check.parse_readings`. Plain ones keep theirs, since each is judged again with every later reading."""
    plain = [each for each in readings if isinstance(each, PlainReading)]
    if len(plain) == len(readings):
        with suppress(InputError):  # raised again below, with its place among all
            due = [each for each in plain if each.parsed_by is not check]
            for each, parsed in zip(due, check.parse_readings(each.values for each in due), strict=True):
                each.parsed, each.parsed_by = parsed, check
            return [each.parsed for each in plain]
    return check.parse_readings(each.values for each in readings)


def judging_order(reading: AnyReading) -> tuple[int, datetime, int]:
    """As `all_readings` gives them."""
    return reading.position, reading.device_time or _NO_TIME, reading.number


def insert_readings(act: Action, inspection_id: int, user_id: int, new: Sequence[PlainReading]) -> None:
    shared = {"inspection_id": inspection_id, "recorded_by_id": user_id}
    rows = [_written(each) for each in new]
    _INSERT.write(act.flushed(), (dict(zip(_WRITTEN, row, strict=True), **shared) for row in rows))
    act.note_inserted(Reading, shared, _WRITTEN, [list(map(as_json, row)) for row in rows])
