"""Who may see curves and take templates."""

from qa.site.audit import action
from qa.site.imports.tables import Curve
from qa.site.inspections.uploads import upload_readings
from tests.support.curves import ROPE
from tests.web.routes.api import ROLES, USERS

ALLOWED = {
    "curves.chart": ROLES,
    "curves.template": ROLES,
    "curves.blank": USERS,
    "api.list_curves": ROLES,
    "api.get_inspection_template": ROLES,
    "api.get_check_template": USERS,
}


def more_ids(site, ids):
    tensile = site.open("rope-tensile", ROPE)
    upload_readings(site.database, site.manager, tensile, "c.csv", b"breaking_load_n\n9000")
    with action(site.database, "test", None) as act:
        act.enter(site.project.id)
        drawing = {"axis": "strain", "points": [[0, 200], [2, 9000]], "ends_at_break": True}
        reading_id = site.view(tensile).readings[0].id
        act.session.add(Curve(reading_id=reading_id, inspection_id=tensile, fingerprint="", drawing=drawing))
    return {"tensile_id": tensile}
