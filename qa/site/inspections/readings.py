"""Adding readings, and voiding or correcting them."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from uuid import UUID, uuid4

from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from qa.checks.declaration import Check, Typed
from qa.checks.errors import InputError
from qa.checks.fields import parse_values
from qa.checks.text import Text
from qa.site.access import Permission, load_to_change
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.database import Database
from qa.site.errors import ConflictError, NotFoundError
from qa.site.inspections.judging import all_readings, judge, store_verdict
from qa.site.inspections.opening import REASON
from qa.site.inspections.tables import Inspection, Reading, Void

_ID_TAKEN = Text("Another reading is already stored under this id.", "该编号下已存有另一条不同的读数。")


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
                    raise ConflictError(_ID_TAKEN)
                return False
            reading = Reading(id=reading_id, values=dict(values), device_time=device_time)
            append_readings(act.session, user, inspection, all_readings(act.session, inspection), [reading])
    except IntegrityError:  # the same id arrived in another project at the same moment
        raise ConflictError(_ID_TAKEN) from None
    return True


def void_reading(
    database: Database, user: User, inspection_id: int, reading_id: UUID, reason: str, correction: Typed | None = None
) -> None:
    """The reading stays, marked. A correction takes its place in the order, on which tensioning depends."""
    with action(database, "reading.void", user.id) as act:
        inspection = load_to_change(act, user, Inspection, inspection_id, Permission.RECORD)
        readings = all_readings(act.session, inspection)
        reading = next((each for each in readings if each.id == reading_id), None)
        if reading is None:
            raise NotFoundError
        if reading.void:
            raise ConflictError(Text("This reading is void already.", "该读数已作废。"))
        reading.void = Void(reason=parse_values([REASON], {"reason": reason})["reason"], voided_by_id=user.id)
        new = []
        if correction is not None:
            new.append(Reading(id=uuid4(), values=dict(correction), position=reading.position, replaces_id=reading.id))
        append_readings(act.session, user, inspection, readings, new)


def append_readings(
    session: Session, user: User, inspection: Inspection, stored: Sequence[Reading], new: Sequence[Reading]
) -> None:
    """Number and judge the new readings among the stored ones, and add them unless one is bad."""
    for number, reading in enumerate(new, start=len(stored) + 1):
        reading.inspection_id, reading.recorded_by_id, reading.number = inspection.id, user.id, number
        reading.position = reading.position or number
    store_verdict(inspection, judge(inspection, sorted([*stored, *new], key=lambda each: each.position), new))
    session.add_all(new)


def same_values(check: Check, one: Typed, other: Typed) -> bool:
    """By meaning: 3300 and "3.3 kN" are the same load."""
    with suppress(InputError):
        return one == other or parse_values(check.columns, one) == parse_values(check.columns, other)
    return False
