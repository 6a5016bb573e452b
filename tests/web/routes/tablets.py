"""The tablet's own routes answer any user, and refuse entry by entry: tests/tablets has who may."""

from tests.web.routes.api import RECORDERS, USERS

PUBLIC = {"tablet.app", "tablet.manifest", "tablet.worker", "tablet.setup", "tablet.authority"}
ALLOWED = {
    "tablet_sync.session": USERS,
    "tablet_sync.work": USERS,
    "tablet_sync.sync": USERS,
    "tablet_sync.photo": USERS,
    "api.add_readings": RECORDERS,
    "api.add_reading_photo": RECORDERS,
}
BODIES = {"api.add_readings": {"readings": []}}
