"""Who may state calculations and prepare re-checks."""

from qa.site.as_built.calculations import state_calculation
from qa.site.as_built.rechecks import cite_calculation, last_recheck
from qa.site.members import add_member
from tests.site.as_built import SHEAR
from tests.web.routes.api import DESIGNERS, ROLES

PREPARERS = ROLES - {"viewer"}
ALLOWED = {
    "calculations.state": DESIGNERS,
    "calculations.withdraw": DESIGNERS,
    "calculations.storeys": ROLES,
    "calculations.storey": ROLES,
    "calculations.state_index": DESIGNERS,
    "rechecks.prepare": PREPARERS,
    "rechecks.cite": {"designer"},
    "rechecks.file": ROLES,
    "api.get_member_as_built": ROLES,
    "api.state_calculation": DESIGNERS,
    "api.withdraw_calculation": DESIGNERS,
    "api.list_storeys": ROLES,
    "api.state_storey_index": DESIGNERS,
    "api.get_recheck": ROLES,
    "api.prepare_recheck": PREPARERS,
    "api.cite_calculation": {"designer"},
}
BODIES = {
    "api.state_calculation": {"kind": "ecc-shear", "drawing": " ", "params": {}},
    "api.withdraw_calculation": {"reason": " "},
    "api.state_storey_index": {"storey": "1", "direction": "transverse", "drawing": " ", "params": {}, "segments": []},
}


def more_ids(site, ids):
    database, designer = site.database, site.users["designer"]
    add_member(database, designer, site.project.id, {"name": "W", "storey": "1", "method": "ecc-overlay"})
    site.cores(failed := site.open(), 9, 17, 17, 17, 17)
    failure = site.view(failed).inspection.open_nonconformity.id
    cite_calculation(database, designer, failure, {"document": "C-1", "note": "Adequate"}, [("c.pdf", b"%PDF-1.4")])
    with database.read() as session:
        recheck = last_recheck(session, failure)
    calculation = state_calculation(database, designer, site.member(layer_mm=15), "ecc-shear", SHEAR)
    return {"calculation_id": calculation.id, "check_kind": "ecc-shear", "recheck_id": recheck.id}
