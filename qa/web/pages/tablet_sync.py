"""The routes that the tablet app calls. They go by the browser's login, like any page."""

from contextlib import suppress
from uuid import UUID

from flask import Blueprint, abort, request
from flask_wtf.csrf import generate_csrf
from marshmallow import ValidationError

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.site.errors import ConflictError, ForbiddenError, NotFoundError
from qa.site.tables import now
from qa.site.tablets.clock import TOLERANCE
from qa.site.tablets.photos import add_photo
from qa.site.tablets.receiving import Outcome
from qa.site.tablets.work import sheet_of, work_of
from qa.web.auth import owner_key
from qa.web.context import database, id_arguments, language, user
from qa.web.tablet.forms import Data, as_data
from qa.web.tablet.queue import BatchSchema, Intake, refusal
from qa.web.tablet.replies import milliseconds, sheet_data, work_data

blueprint = Blueprint("tablet_sync", __name__, url_prefix="/tablet")


@blueprint.get("/session")
def session() -> Data:
    return {
        "owner": owner_key(user()),
        "name": user().full_name,
        "language": language(),
        "csrf": generate_csrf(),
        "now": milliseconds(now()),
        "clock_tolerance_ms": TOLERANCE.total_seconds() * 1000,
    }


@blueprint.get("/work")
def work() -> Data:
    as_of = now()
    return work_data(work_of(database(), user(), id_arguments("also")), as_of) | {"owner": owner_key(user())}


@blueprint.post("/sync")
def sync() -> Data:
    try:
        batch = BatchSchema().load(request.get_json(silent=True))  # type: ignore[arg-type]
    except (ValidationError, RecursionError):
        raise InputError(Text("The request could not be read.", "无法读取该请求。")) from None
    _require_owner(batch["owner"])
    intake = Intake(batch)
    return _reply(intake.take(batch["entries"]), intake.inspection_id)


@blueprint.post("/inspections/<id:inspection_id>/readings/<uuid:reading_id>/photos")
def photo(inspection_id: int, reading_id: UUID) -> Data:
    _require_owner(request.args.get("owner", ""))
    try:
        add_photo(database(), user(), inspection_id, reading_id, request.get_data())
    except (InputError, ConflictError, ForbiddenError, NotFoundError) as error:
        return _reply([refusal(error)], inspection_id)
    return _reply([Outcome("stored")], inspection_id)


def _require_owner(owner: str) -> None:
    """Somebody else may have logged in, in another tab, since the tablet last asked."""
    if owner != owner_key(user()):
        abort(409)


def _reply(outcomes: list[Outcome], inspection_id: int | None) -> Data:
    as_of, sheet = now(), None
    with suppress(NotFoundError):
        sheet = sheet_of(database(), user(), inspection_id) if inspection_id else None
    return {"outcomes": as_data(outcomes), "sheet": sheet_data(sheet, as_of) if sheet else None}
