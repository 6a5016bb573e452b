"""Who may open the pages and call the routes of records."""

from tests.support.signing import prepared
from tests.web.routes.api import RECORDERS, ROLES, SUPERVISORS, USERS

SIGNERS = RECORDERS | SUPERVISORS
PUBLIC = {"verify.show", "verify.authority", "api.verify_code", "api.verify_pdf"}
ALLOWED = {
    **dict.fromkeys(("records.inbox", "signature.show", "api.get_inbox", "api.sign_records"), USERS),
    **dict.fromkeys(("records.index", "records.draft", "records.draft_pdf", "records.show", "records.pdf"), ROLES),
    **dict.fromkeys(("api.list_records", "api.list_record_slots", "api.get_draft", "api.get_signed_record"), ROLES),
    **dict.fromkeys(("api.get_record_pdf", "api.get_history", "history.show"), ROLES),
    **dict.fromkeys(("records.prepare", "records.withdraw", "api.prepare_record", "api.withdraw_record"), RECORDERS),
    **dict.fromkeys(("records.sign", "records.send_back", "api.sign_record", "api.return_record"), SIGNERS),
    **dict.fromkeys(("records.reopen", "api.reopen_record"), SUPERVISORS),
}
BODIES = {
    "api.prepare_record": {"password": ""},
    "api.sign_record": {"password": ""},
    "api.sign_records": {"password": "", "records": [{"id": 1}]},
}


def more_ids(site, ids):
    site.cores(inspection := site.open(), 17, 17, 17, 17, 17)
    record = prepared(site, "inspection-report", inspection)
    return {"record_id": record.id, "record_kind": record.kind, "subject": "inspection", "subject_id": inspection}
