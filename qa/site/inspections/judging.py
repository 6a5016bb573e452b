"""Keeps an inspection's stored verdict true to its readings, its limits and the current rules."""

from collections.abc import Sequence
from dataclasses import asdict

from sqlalchemy import select, tuple_
from sqlalchemy.orm import Session

from qa.checks import all_checks
from qa.checks.errors import InputError
from qa.checks.result import Result
from qa.checks.text import Text
from qa.checks.working import Working
from qa.site.audit import action
from qa.site.database import Database
from qa.site.inspections.tables import Inspection, Reading


def all_readings(session: Session, inspection: Inspection) -> list[Reading]:
    """In order of judging, voided ones too."""
    ordered = select(Reading).filter_by(inspection_id=inspection.id).order_by(Reading.position, Reading.number)
    return list(session.scalars(ordered))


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


def store_verdict(inspection: Inspection, result: Result) -> None:
    inspection.verdict = result.verdict.value
    inspection.next_step = asdict(result.missing[0]) if result.missing else {}
    inspection.rule_version = inspection.check.version


def judge_again(session: Session, inspection: Inspection) -> None:
    store_verdict(inspection, judge(inspection, all_readings(session, inspection)))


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
