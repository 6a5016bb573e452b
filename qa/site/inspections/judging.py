"""Keeps an inspection's stored verdict true to its readings, its limits and the current rules."""

from collections.abc import Collection, Sequence
from dataclasses import asdict
from typing import TypeVar

from sqlalchemy import ColumnElement, func, or_, select
from sqlalchemy.orm import Session

from qa.checks import all_checks
from qa.checks.errors import InputError
from qa.checks.result import Result, Verdict
from qa.checks.text import EMPTY, Text
from qa.checks.working import Working
from qa.site.access import Permission, load_to_change
from qa.site.accounts import User
from qa.site.audit import Action, action
from qa.site.calibration import update_holds
from qa.site.database import Database
from qa.site.errors import ConflictError
from qa.site.inspections.plain import AnyReading, parsed_values
from qa.site.inspections.subjects import Subject
from qa.site.inspections.tables import JUDGING_ORDER, Inspection, Nonconformity, Reading
from qa.site.signing.tables import freezing_records
from qa.site.tablets.tables import LateReading

_Reading = TypeVar("_Reading", bound=AnyReading)
_NEW_LIMITS = Text("its design, batch or lot has changed since it was signed", "签署后设计假定、材料批或检验批已变更")
_NEW_RULE = Text("it was signed as “{old}”, and today's rule gives “{new}”", "签署时结论为“{old}”，按现行规则为“{new}”")
_LATE_FAULT = Text("with the readings that came late, it would be “{new}”", "计入迟到的读数后，结论将为“{new}”")


def all_readings(session: Session, inspection: Inspection) -> list[Reading]:
    """In order of judging, voided ones too."""
    return list(session.scalars(select(Reading).filter_by(inspection_id=inspection.id).order_by(*JUDGING_ORDER)))


def readings_by_inspection(session: Session, inspection_ids: Collection[int]) -> dict[int, list[Reading]]:
    """`all_readings` of each, in one query."""
    found: dict[int, list[Reading]] = {each: [] for each in inspection_ids}
    for reading in session.scalars(select(Reading).where(Reading.inspection_id.in_(found)).order_by(*JUDGING_ORDER)):
        found[reading.inspection_id].append(reading)
    return found


def counted(readings: Sequence[_Reading]) -> list[_Reading]:
    return [reading for reading in readings if not reading.void]


def judge(inspection: Inspection, readings: Sequence[AnyReading], new: Sequence[AnyReading] = ()) -> Result:
    """Bad values in a `new` reading are raised. Stored ones that no longer fit the limits give an incomplete."""
    check, judged = inspection.check, counted(readings)
    try:
        return check.judge(check.parse_params(inspection.params), parsed_values(check, judged)).result(check.kind)
    except InputError as error:
        if error.row and judged[error.row - 1] in new:
            raise
        for reading in new:  # the fault came first and kept these from being read
            _refuse_bad_values(inspection, reading, row=judged.index(reading) + 1)
        work = Working()
        work.cannot_judge(check.clauses[0], Text("Inputs", "输入数据"), error.message, error.message)
        return work.result(check.kind)


def _refuse_bad_values(inspection: Inspection, reading: AnyReading, row: int) -> None:
    try:
        inspection.check.parse_readings([reading.values])
    except InputError as error:
        error.row = row
        raise


def faulty(result: Result, readings: Sequence[_Reading]) -> list[_Reading]:
    """Those that the result marks as out of their limits."""
    judged = counted(readings)
    return [judged[index] for index, row in result.rows.items() if row.mark == "bad"]


def load_unfrozen(
    act: Action, user: User, inspection_id: int, permission: Permission = Permission.RECORD
) -> Inspection:
    inspection = load_to_change(act, user, Inspection, inspection_id, permission)
    refuse_if_frozen(inspection)
    return inspection


def refuse_if_frozen(inspection: Inspection) -> None:
    refuse_in_decided_lot(inspection)
    if inspection.signed_as:
        problem = Text(
            "It is signed as record {number}, so this inspection stays as it is. "
            "To add or change anything, ask a supervisor to open that record for correction, and then try again.",
            "本检验已签署为记录 {number}，不能再改动。如需补录或更正，请监理先对该记录发起更正，然后重试。",
        )
        raise ConflictError(problem.format(number=inspection.signed_as))


def refuse_in_decided_lot(inspection: Inspection) -> None:
    if inspection.is_in_decided_lot:
        problem = Text(
            "Its lot has been decided, so this inspection stays as it is.",
            "所属检验批已作出验收结论，本检验不能再改动。",
        )
        if inspection.lot and inspection.lot.decision == "accepted":
            problem += Text(
                " To correct it, a supervisor first opens the lot's signed acceptance record for correction.",
                "如需更正，请监理先对该检验批已签署的验收记录发起更正。",
            )
        raise ConflictError(problem)


def store_verdict(session: Session, inspection: Inspection, result: Result, *, has_new_fault: bool = False) -> None:
    for name, value in as_listed(inspection, result).items():
        setattr(inspection, name, value)
    if result.verdict is Verdict.FAIL:
        register_failure(session, inspection, result, has_new_fault)


def as_listed(inspection: Inspection, result: Result) -> dict[str, object]:
    """The columns that lists show."""
    next_step = asdict(result.missing[0]) if result.missing else {}
    return {"verdict": result.verdict.value, "next_step": next_step, "rule_version": inspection.check.version}


def register_failure(session: Session, inspection: Inspection, result: Result, has_new_fault: bool) -> None:
    failed = [each.text for each in result.failures]
    found, last = asdict(Text(". ", "。").join(failed)), next(reversed(inspection.nonconformities), None)
    if last and last.route is None:
        last.last_found = found
    elif last is None or has_new_fault or last.last_found != found or last.evidence_id == inspection.id:
        project_id = inspection.project.id
        number = (session.scalar(select(func.max(Nonconformity.number)).filter_by(project_id=project_id)) or 0) + 1
        inspection.nonconformities.append(
            Nonconformity(project_id=project_id, number=number, found=found, last_found=found)
        )


def judge_again(session: Session, inspection: Inspection) -> None:
    store_verdict(session, inspection, judge(inspection, all_readings(session, inspection)))


def restate(session: Session, chosen: ColumnElement[bool]) -> None:
    """After a design, a batch or a lot has changed. Frozen inspections stay as they are, and show as outdated."""
    for inspection in session.scalars(select(Inspection).where(chosen).order_by(Inspection.id)).all():
        subject = Subject(inspection.project, inspection.member, inspection.batch, inspection.lot)
        if inspection.signed_as:
            is_same = subject.stated_params(inspection.check) == inspection.stated_params
            _hold_frozen(session, inspection, _new_verdict(session, inspection) if is_same else _NEW_LIMITS)
        elif not inspection.is_frozen:
            inspection.revision = inspection.member.revision if inspection.member else None
            inspection.stated_params = subject.stated_params(inspection.check)
            judge_again(session, inspection)


def late_readings(session: Session, inspection: Inspection) -> list[LateReading]:
    """Those that came from a tablet while it was frozen, and are not among its readings yet."""
    is_stored = select(Reading.id).where(Reading.id == LateReading.id).exists()
    late = select(LateReading).filter_by(inspection_id=inspection.id).where(~is_stored)
    return list(session.scalars(late.order_by(LateReading.taken_at)))


def hold_if_overtaken(session: Session, inspection: Inspection) -> None:
    """For a frozen inspection, after a late reading or a new rule."""
    if not inspection.overtaken:
        _hold_frozen(session, inspection, _new_verdict(session, inspection))


def _new_verdict(session: Session, inspection: Inspection) -> Text:
    """Why its stored verdict no longer holds, if it does not."""
    old, readings = Verdict(inspection.verdict), all_readings(session, inspection)
    if (new := judge(inspection, readings).verdict) is not old:
        return _NEW_RULE.format(old=old.label, new=new.label)
    late, result = judge_with_late(session, inspection, readings)
    is_worse = result.verdict is not old or not {*late}.isdisjoint(faulty(result, [*readings, *late]))
    is_bad = result.verdict in (Verdict.FAIL, Verdict.RETEST)
    return _LATE_FAULT.format(new=result.verdict.label) if is_worse and is_bad else EMPTY


def judge_with_late(
    session: Session, inspection: Inspection, readings: Sequence[Reading]
) -> tuple[list[Reading], Result]:
    """Its late readings, not stored, and the result with them. One that contradicts another is left out."""
    late = [
        Reading(id=each.id, values=each.values, device_time=each.taken_at, recorded_by_id=each.sent_by_id)
        for each in late_readings(session, inspection)
    ]
    while True:
        try:
            return late, judge(inspection, [*readings, *late], late)
        except InputError as error:
            del late[(error.row or 0) - len(counted(readings)) - 1]


def _hold_frozen(session: Session, inspection: Inspection, why: Text) -> None:
    """What was signed stays. But once it is no longer true, nothing may be accepted on it."""
    remedy = Text(", so record {number} must be corrected", "，须更正记录 {number}").format(number=inspection.signed_as)
    inspection.overtaken = asdict(why + (remedy if inspection.signed_as else EMPTY)) if why else None
    update_holds(session, [inspection])


def judge_outdated(database: Database) -> None:
    """After an upgrade, so that no list shows a pass that a corrected rule no longer gives."""
    # As ranges, which an index can serve.
    other_versions = (
        (Inspection.kind == check.kind) & side
        for check in all_checks().values()
        for side in (Inspection.rule_version < check.version, Inspection.rule_version > check.version)
    )
    outdated = select(Inspection.id, Inspection.project_id).where(or_(*other_versions))
    with database.read() as session:
        found = session.execute(outdated).all()
    for inspection_id, project_id in found:
        with action(database, "inspection.judge_by_new_rules", None) as act:
            act.enter(project_id)
            inspection = act.session.get_one(Inspection, inspection_id)
            (hold_if_overtaken if _is_signed_for(act.session, inspection) else judge_again)(act.session, inspection)
            inspection.rule_version = inspection.check.version


def _is_signed_for(session: Session, inspection: Inspection) -> bool:
    """By a record of its own, or of its accepted lot."""
    lot = inspection.lot
    return bool(
        inspection.signed_as or (lot and lot.decision == "accepted" and freezing_records(session, "lot", lot.id))
    )
