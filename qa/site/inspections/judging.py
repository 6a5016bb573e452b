"""Keeps an inspection's stored verdict true to its readings, its limits and the current rules."""

from collections.abc import Sequence
from dataclasses import asdict

from sqlalchemy import ColumnElement, func, select, tuple_
from sqlalchemy.orm import Session

from qa.checks import all_checks
from qa.checks.errors import InputError
from qa.checks.result import Result, Verdict
from qa.checks.text import Text
from qa.checks.working import Working
from qa.site.access import Permission, load_to_change
from qa.site.accounts import User
from qa.site.audit import Action, action
from qa.site.database import Database
from qa.site.errors import ConflictError
from qa.site.inspections.subjects import Subject
from qa.site.inspections.tables import Inspection, Nonconformity, Reading


def all_readings(session: Session, inspection: Inspection) -> list[Reading]:
    """In order of judging, voided ones too."""
    order = (Reading.position, Reading.device_time.nulls_first(), Reading.number)
    return list(session.scalars(select(Reading).filter_by(inspection_id=inspection.id).order_by(*order)))


def counted(readings: Sequence[Reading]) -> list[Reading]:
    return [reading for reading in readings if reading.void is None]


def judge(inspection: Inspection, readings: Sequence[Reading], new: Sequence[Reading] = ()) -> Result:
    """Bad values in a `new` reading are raised. Stored ones that no longer fit the limits give an incomplete."""
    check, judged = inspection.check, counted(readings)
    try:
        return check.evaluate(inspection.params, [reading.values for reading in judged])
    except InputError as error:
        if error.row and judged[error.row - 1] in new:
            raise
        for reading in new:  # the fault came first and kept these from being read
            _refuse_bad_values(inspection, reading, row=judged.index(reading) + 1)
        work = Working()
        work.cannot_judge(check.clauses[0], Text("Inputs", "输入数据"), error.message, error.message)
        return work.result(check.kind)


def _refuse_bad_values(inspection: Inspection, reading: Reading, row: int) -> None:
    try:
        inspection.check.parse_readings([reading.values])
    except InputError as error:
        error.row = row
        raise


def faulty(result: Result, readings: Sequence[Reading]) -> list[Reading]:
    """Those that the result marks as out of their limits."""
    judged = counted(readings)
    return [judged[index] for index, row in result.rows.items() if row.mark == "bad"]


def load_unfrozen(
    act: Action, user: User, inspection_id: int, permission: Permission = Permission.RECORD
) -> Inspection:
    inspection = load_to_change(act, user, Inspection, inspection_id, permission)
    if inspection.is_frozen:
        raise ConflictError(
            Text(
                "Its lot has been decided, so this inspection stays as it is.",
                "所属检验批已作出验收结论，本检验不能再改动。",
            )
        )
    return inspection


def store_verdict(session: Session, inspection: Inspection, result: Result, *, has_new_fault: bool = False) -> None:
    inspection.verdict = result.verdict.value
    inspection.next_step = asdict(result.missing[0]) if result.missing else {}
    inspection.rule_version = inspection.check.version
    if result.verdict is Verdict.FAIL:
        _register_failure(session, inspection, result, has_new_fault)


def _register_failure(session: Session, inspection: Inspection, result: Result, has_new_fault: bool) -> None:
    failed = [each.text for each in result.findings if each.force == "shall" and each.outcome is Verdict.FAIL]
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
        if not inspection.is_frozen:
            subject = Subject(inspection.project, inspection.member, inspection.batch, inspection.lot)
            inspection.revision = inspection.member.revision if inspection.member else None
            inspection.stated_params = subject.stated_params(inspection.check)
            judge_again(session, inspection)


def judge_outdated(database: Database) -> None:
    """After an upgrade, so that no list shows a pass that a corrected rule no longer gives."""
    current = [(check.kind, check.version) for check in all_checks().values()]
    outdated = select(Inspection.id, Inspection.project_id).where(
        tuple_(Inspection.kind, Inspection.rule_version).not_in(current)
    )
    with database.read() as session:
        found = session.execute(outdated).all()
    for inspection_id, project_id in found:
        with action(database, "inspection.judge_by_new_rules", None) as act:
            act.enter(project_id)
            judge_again(act.session, act.session.get_one(Inspection, inspection_id))
