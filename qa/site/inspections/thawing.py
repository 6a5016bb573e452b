"""Unfreezing an inspection, when a record is opened for correction."""

from itertools import groupby

from sqlalchemy.orm import Session

from qa.site.accounts import User
from qa.site.audit import Action
from qa.site.calibration import update_holds
from qa.site.inspections.judging import all_readings, judge_with_late, refuse_in_decided_lot, restate
from qa.site.inspections.plain import PlainReading
from qa.site.inspections.readings import append_readings
from qa.site.inspections.tables import Inspection
from qa.site.tables import now


def thaw(session: Session, inspection: Inspection) -> None:
    """It catches up with today's limits and rule, and with what tablets sent meanwhile, which no one can leave out."""
    refuse_in_decided_lot(inspection)
    inspection.signed_as = inspection.overtaken = None
    restate(session, Inspection.id == inspection.id)
    late, _ = judge_with_late(session, inspection, all_readings(session, inspection))
    for sender_id, sent in groupby(late, lambda reading: reading.recorded_by_id):
        sender, stored = session.get_one(User, sender_id), all_readings(session, inspection)
        new = [PlainReading(each.id, each.values, now(), each.device_time) for each in sent]
        append_readings(Action.of(session), sender, inspection, stored, new, by_time_taken=True)
    update_holds(session, [inspection])
