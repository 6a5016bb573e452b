"""The shapes that several subjects share. A summary is what a list shows, and what another subject shows of it."""

from marshmallow import Schema, fields

from qa.checks import all_checks
from qa.site.batches import BATCH_FIELDS, PRODUCT
from qa.site.editing import NOTE
from qa.site.inspections.opening import DETAIL_FIELDS
from qa.site.lots.forming import LOT_FIELDS
from qa.site.members import MEMBER_FIELDS, METHOD
from qa.site.nonconformities import ROUTE
from qa.site.registers import BATCH_STATUS, LOT_STATUS, NONCONFORMITY_STATUS, VERDICT
from qa.web.api.fields import declared, ids_of, many, one_of, row_id, seen_version, text, user_name, values_of

METHODS = [option.value for option in METHOD.options]
PRODUCTS = [option.value for option in PRODUCT.options]


class ErrorSchema(Schema):
    code = fields.Integer()
    message = fields.String()
    field = fields.String(allow_none=True)
    row = fields.Integer(allow_none=True)


class InProjectSchema(Schema):
    id = fields.Integer()
    project_id = fields.Integer()


class DecisionSchema(declared(NOTE)):  # type: ignore[misc]
    version = seen_version(load_default=None)


class DecidedSchema(InProjectSchema):
    decision_note = fields.String(allow_none=True)
    decided_by = user_name("decided_by", allow_none=True)
    decided_at = fields.DateTime(allow_none=True)


class DocumentSchema(Schema):
    id = fields.Integer()
    file_name = fields.String()
    media_type = fields.String()
    added_at = fields.DateTime()


class NewMemberSchema(declared(*MEMBER_FIELDS)):  # type: ignore[misc]
    pass


class MemberSummarySchema(InProjectSchema, NewMemberSchema):
    revision = fields.Integer(
        attribute="revision.number", dump_default=0, metadata={"description": "Of its assumptions; 0 before the first"}
    )


class BatchValuesSchema(declared(*BATCH_FIELDS)):  # type: ignore[misc]
    properties = values_of(PRODUCTS, "properties", beside=BATCH_FIELDS, load_default=dict)


class NewBatchSchema(declared(PRODUCT), BatchValuesSchema):  # type: ignore[misc]
    pass


class BatchSummarySchema(DecidedSchema, NewBatchSchema):
    status = one_of(BATCH_STATUS)
    version = fields.Integer()


class LotSummarySchema(DecidedSchema, declared(*LOT_FIELDS)):  # type: ignore[misc]
    method = one_of(METHOD)
    storey = fields.String(allow_none=True)
    member_ids = ids_of("members")
    batch_ids = ids_of("batches")
    covered_by = user_name("covered_by", allow_none=True)
    covered_at = fields.DateTime(allow_none=True)
    status = one_of(LOT_STATUS)
    version = fields.Integer()


class NewInspectionSchema(declared(*DETAIL_FIELDS)):  # type: ignore[misc]
    kind = fields.String(required=True, metadata={"enum": list(all_checks())})
    params = values_of(all_checks(), "params", load_default=dict)
    member_id = row_id(load_default=None)
    batch_id = row_id(load_default=None)
    lot_id = row_id(load_default=None)
    follows_id = row_id(load_default=None, metadata={"description": "The original, for a retest or a re-inspection"})
    instrument_id = row_id(load_default=None)


class InspectionSummarySchema(InProjectSchema, NewInspectionSchema):
    reference = fields.String()
    verdict = one_of(VERDICT)
    hold, hold_zh = text("hold", allow_none=True)


class NonconformitySummarySchema(InProjectSchema):
    reference = fields.String()
    inspection_id = fields.Integer()
    status = one_of(NONCONFORMITY_STATUS)
    found, found_zh = text("found", allow_none=True)
    last_found, last_found_zh = text("last_found", allow_none=True)
    opened_at = fields.DateTime()
    route = one_of(ROUTE, allow_none=True)
    document = fields.String(allow_none=True)
    note = fields.String(allow_none=True)
    evidence_id = fields.Integer(allow_none=True, metadata={"description": "The passed inspection that closed it"})
    closed_by = user_name("closed_by", allow_none=True)
    closed_at = fields.DateTime(allow_none=True)


class PlanItemSchema(Schema):
    kind = fields.String(attribute="line.planned.kind")
    title, title_zh = text("line.check.title")
    dominant = fields.Boolean(
        attribute="line.planned.is_dominant", metadata={"description": "主控项目; if false, 一般项目"}
    )
    concealed = fields.Boolean(
        attribute="line.planned.is_concealed", metadata={"description": "It must pass before the work is covered"}
    )
    amount, amount_zh = text("line.planned.amount", allow_none=True)
    count = fields.Integer(attribute="line.planned.count", metadata={"description": "How many inspections are due"})
    due_on = fields.Date(allow_none=True)
    member_id = fields.Integer(
        attribute="line.subject_ids.member_id",
        dump_default=None,
        allow_none=True,
        metadata={"description": "Open its inspections with this, or else with `batch_id`"},
    )
    batch_id = fields.Integer(attribute="line.subject_ids.batch_id", dump_default=None, allow_none=True)
    member_ids = ids_of("line.members")
    inspections = many(InspectionSummarySchema)
    done = fields.Boolean(attribute="is_done")
