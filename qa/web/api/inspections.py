"""Checks, inspections, their readings, and the voiding of those."""

from collections.abc import Sequence
from datetime import UTC, datetime
from uuid import UUID

from flask import Response
from marshmallow import Schema, fields, validate

from qa.checks import all_checks
from qa.checks.describe import describe
from qa.checks.text import LANGUAGES
from qa.site.editing import NOTE
from qa.site.inspections import opening, readings, viewing, voiding
from qa.site.inspections.tables import Inspection, VoidRequest
from qa.site.registers import VERDICT
from qa.web.api import schemas
from qa.web.api.fields import Extended, declared, ids_of, many, one_of, user_name, values_of
from qa.web.api.routes import BINARY, Body, blueprint, conflict, page_of, searchable
from qa.web.context import database, user
from qa.web.pages.inspections import record_download

CLOCK = validate.Range(datetime(1970, 1, 1, tzinfo=UTC), datetime(9000, 1, 1, tzinfo=UTC))
_LINKS = ("member_id", "batch_id", "lot_id", "follows_id", "instrument_id")


class NewReadingSchema(Schema):
    values = values_of(all_checks(), "reading", required=True)
    device_time = fields.AwareDateTime(load_default=None, validate=CLOCK)


class VoidSchema(declared(opening.REASON)):  # type: ignore[misc]
    correction = values_of(all_checks(), "reading", load_default=None, load_only=True)
    voided_by = fields.String(attribute="voided_by.name", dump_only=True)
    voided_at = fields.DateTime(dump_only=True)
    approved_by = fields.String(attribute="approved_by.name", dump_only=True, dump_default=None, allow_none=True)


class VoidDecisionSchema(declared(NOTE)):  # type: ignore[misc]
    pass


class VoidRequestSchema(schemas.DecidedSchema):
    inspection_id = fields.Integer()
    reading_id = fields.UUID()
    reason = fields.String()
    correction = values_of(all_checks(), "reading", allow_none=True)
    requested_by = user_name("requested_by")
    requested_at = fields.DateTime()
    status = fields.Function(
        lambda request: request.decision or "open",
        metadata={"type": "string", "enum": ["open", "approved", "rejected"]},
    )


class ReadingSchema(NewReadingSchema):
    id = fields.UUID()
    recorded_by = user_name("recorded_by")
    recorded_at = fields.DateTime()
    instrument_id = fields.Integer(allow_none=True)
    replaces_id = fields.UUID(allow_none=True)
    upload_id = fields.Integer(allow_none=True)
    source_cell = fields.String(allow_none=True)
    void = fields.Nested(VoidSchema, allow_none=True)


class ReceiptSchema(Schema):
    id = fields.UUID()


class VoidReceiptSchema(ReceiptSchema):
    request_id = fields.Integer(metadata={"description": "With 202 only: the void request"})


class NoteSchema(Schema):
    standard = fields.String()
    clause = fields.String()
    text = fields.String()
    text_zh = fields.String()


class FindingSchema(NoteSchema):
    force = fields.String(validate=validate.OneOf(["shall", "should"]))
    met = fields.Boolean()
    group = fields.String(allow_none=True)


class ResultSchema(Schema):
    kind = fields.String()
    verdict = one_of(VERDICT)
    values = fields.Dict(metadata={"description": "Unrounded numbers by name"})
    groups = fields.Dict(metadata={"description": "A verdict and values by group name"})
    findings = many(FindingSchema)
    notes = many(NoteSchema)
    missing = fields.List(fields.String())
    missing_zh = fields.List(fields.String())


class InspectionSchema(schemas.InspectionSummarySchema):
    readings = many(ReadingSchema, "Voided ones too, with their `void`")
    result = fields.Nested(ResultSchema)
    outdated = fields.Boolean(
        attribute="is_outdated", metadata={"description": "The design has been revised since its lot was decided"}
    )
    follow_up_ids = ids_of("follow_ups")
    nonconformities = many(schemas.NonconformitySummarySchema)
    void_requests = many(VoidRequestSchema)


class LanguageSchema(Schema):
    lang = fields.String(load_default="zh", validate=validate.OneOf(LANGUAGES))


@blueprint.get("/checks")
@blueprint.response(200)
def list_checks() -> list[Body]:
    """Every check, with its parameters and columns"""
    return [describe(check) for check in all_checks().values()]


@blueprint.get("/projects/<id:project_id>/inspections")
@searchable("inspections")
@blueprint.response(200, schemas.InspectionSummarySchema(many=True))
def list_inspections(query: Body, project_id: int) -> Sequence[Inspection]:
    """A project's inspections, newest first, 50 at a time"""
    return page_of("inspections", project_id, query)


@blueprint.post("/projects/<id:project_id>/inspections")
@blueprint.arguments(schemas.NewInspectionSchema)
@blueprint.response(201, schemas.InspectionSummarySchema)
@conflict("The lot has been decided")
def open_inspection(body: Body, project_id: int) -> Inspection:
    """Open an inspection

    On a member, a batch or a lot, the limits come from there and may not be sent. In a lot, send the `kind` and the
    `member_id` or `batch_id` of an item of its plan. One that follows another is on that one's subject.

    Its `hold` says why its instrument keeps it from counting.
    """
    kind, params = body.pop("kind"), body.pop("params")
    links = {name: body.pop(name) for name in _LINKS}
    return opening.open_inspection(database(), user(), project_id, kind, params, body, **links)


@blueprint.get("/inspections/<id:inspection_id>")
@blueprint.response(200, InspectionSchema)
def get_inspection(inspection_id: int) -> Extended:
    """An inspection, with its readings, its result, its nonconformities and its void requests"""
    view = viewing.view_inspection(database(), user(), inspection_id)
    return Extended(
        view.inspection,
        readings=view.readings,
        result=view.result.to_dict(),
        follow_ups=view.follow_ups,
        void_requests=view.void_requests,
    )


@blueprint.put("/inspections/<id:inspection_id>/readings/<uuid:reading_id>")
@blueprint.arguments(NewReadingSchema())
@blueprint.response(201, ReceiptSchema)
@blueprint.alt_response(200, schema=ReceiptSchema, description="It was stored before", success=True)
@conflict("The id holds another reading, or the lot has been decided")
def put_reading(body: Body, inspection_id: int, reading_id: UUID) -> tuple[Body, int]:
    """Add a reading

    You make its UUID, so it is safe to send again when a reply is lost.
    """
    is_new = readings.add_reading(database(), user(), inspection_id, reading_id, body["values"], body["device_time"])
    return {"id": reading_id}, 201 if is_new else 200


@blueprint.post("/inspections/<id:inspection_id>/readings/<uuid:reading_id>/void")
@blueprint.arguments(VoidSchema)
@blueprint.response(200, VoidReceiptSchema)
@blueprint.alt_response(202, schema=VoidReceiptSchema, description="It awaits a supervisor", success=True)
@conflict("It is void or awaits a supervisor already, or the lot has been decided")
def void_reading(body: Body, inspection_id: int, reading_id: UUID) -> tuple[Body, int]:
    """Void a reading

    It stays visible with the reason. A `correction` takes its place in the order. Where that would end a failure, the
    reading counts until a supervisor approves.
    """
    request = voiding.void_reading(database(), user(), inspection_id, reading_id, body["reason"], body["correction"])
    return ({"id": reading_id, "request_id": request.id}, 202) if request else ({"id": reading_id}, 200)


@blueprint.post("/void-requests/<id:request_id>/approve")
@blueprint.arguments(VoidDecisionSchema, required=False)
@blueprint.response(200, VoidRequestSchema)
@conflict("It is your own, or it or the lot has been decided")
def approve_void(body: Body, request_id: int) -> VoidRequest:
    """Approve a void request

    For supervisors. The reading is voided, and its nonconformity stays open.
    """
    return _decide(request_id, body, approve=True)


@blueprint.post("/void-requests/<id:request_id>/reject")
@blueprint.arguments(VoidDecisionSchema)
@blueprint.response(200, VoidRequestSchema)
@conflict("It has been decided")
def reject_void(body: Body, request_id: int) -> VoidRequest:
    """Refuse a void request

    For supervisors. It needs a `note`.
    """
    return _decide(request_id, body, approve=False)


@blueprint.get("/inspections/<id:inspection_id>/record.pdf")
@blueprint.arguments(LanguageSchema, location="query")
@blueprint.response(200, BINARY, content_type="application/pdf")
def get_record(query: Body, inspection_id: int) -> Response:
    """The inspection's A4 record"""
    return record_download(inspection_id, query["lang"])


def _decide(request_id: int, body: Body, *, approve: bool) -> VoidRequest:
    decided = voiding.decide_void(database(), user(), request_id, approve=approve, note=body.get("note", ""))
    view = viewing.view_inspection(database(), user(), decided.inspection_id)
    return next(each for each in view.void_requests if each.id == request_id)
