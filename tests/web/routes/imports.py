"""Who may import, and withdraw."""

from qa.site.imports.committing import import_files
from qa.site.imports.drafts import start_draft
from qa.site.imports.order import Order
from tests.web.routes.api import RECORDERS, ROLES, SUPERVISORS

ALLOWED = {
    "imports.index": ROLES,
    "imports.start_for_project": RECORDERS,
    "imports.start": RECORDERS,
    "imports.upload": RECORDERS,
    "imports.show": ROLES,
    "imports.withdraw": RECORDERS,
    "imports.decide": SUPERVISORS,
    "imports.cell": ROLES,
    "import_drafts.show": RECORDERS,
    "import_drafts.answer": RECORDERS,
    "api.import_files": RECORDERS,
    "api.start_import_draft": RECORDERS,
    "api.get_import_draft": RECORDERS,
    "api.discard_import_draft": RECORDERS,
    "api.revise_import_draft": RECORDERS,
    "api.commit_import_draft": RECORDERS,
    "api.list_imports": ROLES,
    "api.get_import": ROLES,
    "api.withdraw_import": RECORDERS,
    "api.approve_withdrawal": SUPERVISORS,
    "api.reject_withdrawal": SUPERVISORS,
    "api.get_upload": ROLES,
}
BODIES = {"api.revise_import_draft": {}, "api.withdraw_import": {"reason": " "}, "api.reject_withdrawal": {}}


def more_ids(site, ids):
    asked = (site.database, site.manager, site.project.id, Order(site.open()), [("a.csv", b"thickness_mm\n17")])
    return {"draft_id": start_draft(*asked).id, "import_id": import_files(*asked).import_id, "cell": "A2"}
