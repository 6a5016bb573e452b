"""The API's routes. Each calls the operation that the pages call."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

from flask import Response
from flask_smorest import Blueprint

from qa.checks import all_checks
from qa.checks.describe import describe
from qa.site import projects
from qa.site.inspections import opening, readings, viewing, voiding
from qa.site.inspections.tables import Inspection
from qa.web.api import schemas
from qa.web.context import database, user
from qa.web.pages.inspections import record_download

blueprint = Blueprint("api", __name__, url_prefix="/api/v1", description="Projects, inspections and readings")
Body = dict[str, Any]


@blueprint.get("/checks")
@blueprint.response(200)
def list_checks() -> list[Body]:
    """Every check, with its parameters and columns"""
    return [describe(check) for check in all_checks().values()]


@blueprint.get("/projects")
@blueprint.response(200, schemas.ProjectSchema(many=True))
def list_projects() -> Sequence[projects.Project]:
    """The projects in which you have a role"""
    return projects.list_projects(database(), user())


@blueprint.post("/projects")
@blueprint.arguments(schemas.ProjectSchema)
@blueprint.response(201, schemas.ProjectSchema)
def create_project(body: Body) -> projects.Project:
    """Create a project

    For administrators. Its creator becomes its manager.
    """
    return projects.create_project(database(), user(), body)


@blueprint.get("/projects/<id:project_id>/inspections")
@blueprint.arguments(schemas.PageSchema, location="query")
@blueprint.response(200, schemas.InspectionSummarySchema(many=True))
def list_inspections(page: Body, project_id: int) -> Sequence[Inspection]:
    """A project's inspections, newest first, 50 at a time"""
    return viewing.list_inspections(database(), user(), project_id, before=page["before"])


@blueprint.post("/projects/<id:project_id>/inspections")
@blueprint.arguments(schemas.NewInspectionSchema)
@blueprint.response(201, schemas.InspectionSummarySchema)
def open_inspection(body: Body, project_id: int) -> Inspection:
    """Open an inspection

    On a member or a batch, the limits come from there and may not be sent.
    """
    kind, params = body.pop("kind"), body.pop("params")
    subject = {name: body.pop(name) for name in ("member_id", "batch_id")}
    return opening.open_inspection(database(), user(), project_id, kind, params, body, **subject)


@blueprint.get("/inspections/<id:inspection_id>")
@blueprint.response(200, schemas.InspectionSchema)
def get_inspection(inspection_id: int) -> Body:
    """An inspection, with its readings and its result"""
    view = viewing.view_inspection(database(), user(), inspection_id)
    summary: Body = schemas.InspectionSummarySchema().dump(view.inspection)
    return summary | {"readings": view.readings, "result": view.result.to_dict()}


@blueprint.put("/inspections/<id:inspection_id>/readings/<uuid:reading_id>")
@blueprint.arguments(schemas.NewReadingSchema)
@blueprint.response(201, schemas.ReceiptSchema)
@blueprint.alt_response(200, schema=schemas.ReceiptSchema, description="It was stored before", success=True)
@blueprint.alt_response(409, schema=schemas.ErrorSchema, description="The id holds another reading")
def put_reading(body: Body, inspection_id: int, reading_id: UUID) -> tuple[Body, int]:
    """Add a reading

    You make its UUID, so it is safe to send again when a reply is lost.
    """
    is_new = readings.add_reading(database(), user(), inspection_id, reading_id, body["values"], body["device_time"])
    return {"id": reading_id}, 201 if is_new else 200


@blueprint.post("/inspections/<id:inspection_id>/readings/<uuid:reading_id>/void")
@blueprint.arguments(schemas.VoidSchema)
@blueprint.response(200, schemas.ReceiptSchema)
@blueprint.alt_response(409, schema=schemas.ErrorSchema, description="It is void already")
def void_reading(body: Body, inspection_id: int, reading_id: UUID) -> Body:
    """Void a reading

    It stays visible with the reason. A `correction` takes its place in the order.
    """
    voiding.void_reading(database(), user(), inspection_id, reading_id, body["reason"], body["correction"])
    return {"id": reading_id}


@blueprint.get("/inspections/<id:inspection_id>/record.pdf")
@blueprint.arguments(schemas.LanguageSchema, location="query")
@blueprint.response(200, {"type": "string", "format": "binary"}, content_type="application/pdf")
def get_record(query: Body, inspection_id: int) -> Response:
    """The inspection's A4 record"""
    return record_download(inspection_id, query["lang"])
