"""Withdrawing an import voids all its readings at once. Where a failure is at stake, a supervisor decides."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select

from qa.checks.fields import parse_values
from qa.checks.result import Result, Verdict
from qa.checks.text import COLON, Text, listed, quoted
from qa.site.access import Permission, load_to_change
from qa.site.accounts import User
from qa.site.audit import Action, action
from qa.site.calibration import update_holds
from qa.site.database import Database
from qa.site.errors import ConflictError
from qa.site.imports.bulk import insert_many
from qa.site.imports.repeats import uploads_by_reading
from qa.site.imports.tables import WITHDRAWN_UPLOADS, Import, ImportPart, Withdrawal
from qa.site.inspections.judging import all_readings, counted, faulty, judge, load_unfrozen, store_verdict
from qa.site.inspections.opening import REASON
from qa.site.inspections.tables import Inspection, Reading, Upload, Void, VoidRequest
from qa.site.inspections.voiding import decide_request
from qa.site.tables import now


@dataclass(frozen=True)
class _Loss:
    """What a withdrawal takes from one inspection."""

    inspection: Inspection
    readings: Sequence[Reading]
    taken: Sequence[Reading]
    after: Result

    @property
    def needs_approval(self) -> bool:
        """Stricter than for one reading: while some failure remained, a whole test could otherwise vanish unseen."""
        before = judge(self.inspection, self.readings)
        if before.verdict not in (Verdict.INCOMPLETE, Verdict.PASS):
            return True
        return bool(self.inspection.open_nonconformity) or not {*self.taken}.isdisjoint(faulty(before, self.readings))


def withdraw_import(database: Database, user: User, import_id: int, reason: str) -> Withdrawal:
    """It has no decision while it awaits a supervisor, and until then every reading counts. To ask again is safe."""
    with action(database, "import.withdraw", user.id) as act:
        record = load_to_change(act, user, Import, import_id, Permission.RECORD)
        reason = parse_values([REASON], {"reason": reason})["reason"]
        if record.withdrawal:
            return record.withdrawal
        losses = _losses(act, user, record, Permission.RECORD)
        withdrawal = Withdrawal(
            project_id=record.project_id, import_id=import_id, reason=reason, requested_by_id=user.id
        )
        if not any(loss.needs_approval for loss in losses):
            withdrawal.decision = "unneeded"
            _carry_out(act, withdrawal, losses, approver=None)
        act.session.add(withdrawal)
    return withdrawal


def decide_withdrawal(database: Database, user: User, import_id: int, *, approve: bool, note: str = "") -> None:
    """Nonconformities stay open, as they do after a void."""
    with action(database, "import.approve_withdrawal" if approve else "import.refuse_withdrawal", user.id) as act:
        record = load_to_change(act, user, Import, import_id, Permission.SUPERVISE)
        if record.withdrawal is None:
            raise ConflictError(Text("No withdrawal of it awaits a decision.", "该导入没有待审批的撤回申请。"))
        withdrawal = record.withdrawal
        decide_request(withdrawal, withdrawal.requested_by_id, user, approve=approve, note=note)
        if approve:
            _carry_out(act, withdrawal, _losses(act, user, record, Permission.SUPERVISE), user)


def _losses(act: Action, user: User, record: Import, permission: Permission) -> list[_Loss]:
    """A correction goes with the reading that it replaced. One frozen inspection refuses the whole withdrawal."""
    upload_ids, losses = {part.upload_id for part in record.parts}, []
    for inspection_id in sorted({part.upload.inspection_id for part in record.parts}):
        inspection = act.session.get_one(Inspection, inspection_id)
        try:
            load_unfrozen(act, user, inspection_id, permission)
        except ConflictError as error:
            raise ConflictError(Text.of(inspection.reference) + COLON + error.message) from None
        readings = all_readings(act.session, inspection)
        upload_of = uploads_by_reading(readings)
        taken = [each for each in counted(readings) if upload_of[each.id] in upload_ids]
        kept = [each for each in readings if upload_of[each.id] not in upload_ids]
        asked = select(VoidRequest.reading_id).filter_by(inspection_id=inspection_id, decision=None)
        if any(upload_of[reading_id] in upload_ids for reading_id in act.session.scalars(asked)):
            problem = Text(
                "In {reference}, the voiding of one of its readings awaits a supervisor, who must decide that first.",
                "{reference} 中有该导入的读数正待监理审批作废，请先处理该申请。",
            )
            raise ConflictError(problem.format(reference=inspection.reference))
        if taken:
            _refuse_if_relied_on(act, record, inspection)
            losses.append(_Loss(inspection, readings, taken, judge(inspection, kept)))
    return losses


def _refuse_if_relied_on(act: Action, record: Import, inspection: Inspection) -> None:
    """A later file that repeats this one's readings would be left without them, and be judged on the rest."""
    later = (
        select(Upload.file_name)
        .join(ImportPart, ImportPart.upload_id == Upload.id)
        .where(Upload.inspection_id == inspection.id, ImportPart.import_id > record.id, ImportPart.repeated > 0)
        .where(Upload.id.not_in(WITHDRAWN_UPLOADS.correlate(None)))
    )
    if names := act.session.scalars(later).all():
        problem = Text(
            "In {reference}, {files} came later, and its repeated readings were not added again. They would be lost:"
            " withdraw that import first, then this one, and import the right file again.",
            "{reference} 中，后导入的{files}含有重复读数，当时未再添加，撤回后这些读数将缺失。"
            "请先撤回后一次导入，再撤回本次导入，然后重新导入正确的文件。",
        )
        raise ConflictError(problem.format(reference=inspection.reference, files=listed(map(quoted, names))))


def _carry_out(act: Action, withdrawal: Withdrawal, losses: Sequence[_Loss], approver: User | None) -> None:
    shared = {
        "reason": withdrawal.reason,
        "voided_by_id": withdrawal.requested_by_id,
        "voided_at": now(),
        "approved_by_id": approver and approver.id,
    }
    for loss in losses:
        insert_many(act, Void, [str(reading.id) for reading in loss.taken], shared)
        store_verdict(act.session, loss.inspection, loss.after)
        loss.inspection.has_readings = len(counted(loss.readings)) > len(loss.taken)
    update_holds(act.session, [loss.inspection for loss in losses if loss.inspection.instrument_id])
