"""Voiding and correcting readings. Where that would end a failure, a supervisor decides."""

from uuid import UUID, uuid4

from sqlalchemy import select

from qa.checks.declaration import Typed
from qa.checks.fields import parse_values
from qa.checks.result import Verdict
from qa.checks.text import Text
from qa.site.access import Permission, load_to_change
from qa.site.accounts import User
from qa.site.audit import Action, action
from qa.site.database import Database
from qa.site.editing import DECIDED_ALREADY, Decided
from qa.site.errors import ConflictError, NotFoundError
from qa.site.inspections.judging import all_readings, faulty, judge, load_unfrozen
from qa.site.inspections.opening import REASON
from qa.site.inspections.plain import AnyReading, PlainReading
from qa.site.inspections.readings import append_readings
from qa.site.inspections.tables import Inspection, Reading, Void, VoidRequest
from qa.site.tables import now


def void_reading(
    database: Database, user: User, inspection_id: int, reading_id: UUID, reason: str, correction: Typed | None = None
) -> VoidRequest | None:
    """The reading stays, marked. Returns the request if a supervisor must approve; until then the reading counts."""
    with action(database, "reading.void", user.id) as act:
        inspection = load_unfrozen(act, user, inspection_id)
        readings = all_readings(act.session, inspection)
        reading = _unvoided(readings, reading_id)
        reason = parse_values([REASON], {"reason": reason})["reason"]
        if act.session.scalar(select(VoidRequest.id).filter_by(reading_id=reading_id, decision=None)):
            raise ConflictError(Text("Its voiding awaits a supervisor already.", "该读数的作废申请正待监理审批。"))
        new = _corrections(reading, correction)
        after: list[AnyReading] = [each for old in readings for each in (new if old is reading else [old])]
        if _needs_approval(inspection, readings, reading, judge(inspection, after, new).verdict):
            request = VoidRequest(
                project_id=inspection.project_id,
                inspection_id=inspection_id,
                reading_id=reading_id,
                reason=reason,
                correction=None if correction is None else dict(correction),
                requested_by_id=user.id,
            )
            act.session.add(request)
            return request
        reading.void = Void(reason=reason, voided_by_id=user.id)
        append_readings(act, user, inspection, readings, new)
    return None


def _needs_approval(inspection: Inspection, readings: list[Reading], reading: Reading, after: Verdict) -> bool:
    """Not only where a pass follows at once: further readings could turn an incomplete into one."""
    before = judge(inspection, readings)
    if after is Verdict.FAIL or before.verdict is Verdict.PASS:
        return False
    return before.verdict not in (Verdict.INCOMPLETE, after) or reading in faulty(before, readings)


def decide_void(database: Database, user: User, request_id: int, *, approve: bool, note: str = "") -> VoidRequest:
    with action(database, "reading.approve_void" if approve else "reading.refuse_void", user.id) as act:
        request = load_to_change(act, user, VoidRequest, request_id, Permission.SUPERVISE)
        decide_request(request, request.requested_by_id, user, approve=approve, note=note)
        if approve:
            _carry_out(act, user, request, load_unfrozen(act, user, request.inspection_id, Permission.SUPERVISE))
    return request


def decide_request(request: Decided, requested_by_id: int, user: User, *, approve: bool, note: str) -> None:
    if request.decision:
        raise ConflictError(DECIDED_ALREADY)
    if approve and requested_by_id == user.id:
        raise ConflictError(
            Text("Another supervisor must approve your own request.", "本人提出的申请须由其他监理审批。")
        )
    request.decide(user, "approved" if approve else "rejected", note)


def _carry_out(act: Action, approver: User, request: VoidRequest, inspection: Inspection) -> None:
    readings = all_readings(act.session, inspection)
    reading = _unvoided(readings, request.reading_id)
    reading.void = Void(reason=request.reason, voided_by_id=request.requested_by_id, approved_by_id=approver.id)
    append_readings(act, request.requested_by, inspection, readings, _corrections(reading, request.correction))


def _unvoided(readings: list[Reading], reading_id: UUID) -> Reading:
    reading = next((each for each in readings if each.id == reading_id), None)
    if reading is None:
        raise NotFoundError
    if reading.void:
        raise ConflictError(Text("This reading is void already.", "该读数已作废。"))
    return reading


def _corrections(reading: Reading, correction: Typed | None) -> list[PlainReading]:
    """It is the same measurement, so it keeps the place in the order, the day and the instrument."""
    if correction is None:
        return []
    kept = {name: getattr(reading, name) for name in ("position", "device_time", "taken_on", "instrument_id")}
    return [PlainReading(uuid4(), dict(correction), now(), replaces_id=reading.id, **kept)]
