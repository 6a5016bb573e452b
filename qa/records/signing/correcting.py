"""Opening a signed record's data, so that a correction can be made. The record itself never changes."""

from qa.checks.fields import parse_values
from qa.checks.text import Text
from qa.records.signing.freezing import settle_freezing
from qa.records.signing.preparing import REASON
from qa.records.signing.topics import form_of
from qa.site.access import Permission, Rights, load_to_change, require
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.database import Database
from qa.site.errors import ConflictError, ForbiddenError
from qa.site.inspections.judging import refuse_in_decided_lot
from qa.site.inspections.tables import Inspection
from qa.site.signing.tables import Record, freezing_records


def may_reopen(record: Record, rights: Rights) -> bool:
    return rights.allow(Permission.SUPERVISE) or bool(rights.roles & form_of(record.kind).steps[-1].roles)


def freezes_data(record: Record) -> bool:
    """Where it does not, a correction can simply be prepared."""
    can_freeze = record.subject in ("inspection", "batch") or form_of(record.kind).on_reopened is not None
    return can_freeze and record.status == "signed" and record.reopened_for is None


def reopen_record(database: Database, user: User, record_id: int, reason: str) -> Record:
    """It stays in force, and shows that a correction is under way, until that is signed."""
    with action(database, "record.reopen", user.id) as act:
        session = act.session
        record = load_to_change(act, user, Record, record_id, Permission.VIEW)
        if not may_reopen(record, require(session, user, record.project_id, Permission.VIEW)):
            raise ForbiddenError
        if not freezes_data(record):
            raise ConflictError(Text("This record holds no data frozen.", "该记录当前未冻结任何数据。"))
        reason = parse_values([REASON], {"reason": reason})["reason"]
        record.reopened_for = reason
        if record.subject in ("inspection", "batch"):  # their records all rest on the same data
            for each in freezing_records(session, record.subject, record.subject_id):
                each.reopened_for = reason
        if record.subject == "inspection":
            refuse_in_decided_lot(session.get_one(Inspection, record.subject_id))
        settle_freezing(session, record)
        if on_reopened := form_of(record.kind).on_reopened:
            on_reopened(session, record, user)
    return record
