"""The shapes of requests and replies. The values inside are read by the same fields as the forms'."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

from marshmallow import Schema, fields, validate

from qa.checks import all_checks
from qa.checks.fields import Field
from qa.checks.result import Verdict
from qa.checks.text import LANGUAGES
from qa.site.inspections.opening import DETAIL_FIELDS
from qa.site.projects import PROJECT_FIELDS

_ID = validate.Range(1, 999_999_999)
_VERDICT = validate.OneOf([verdict.value for verdict in Verdict])
_CLOCK = validate.Range(datetime(1970, 1, 1, tzinfo=UTC), datetime(9000, 1, 1, tzinfo=UTC))


def _texts(declared: Iterable[Field]) -> Any:
    """A base schema with a string for each declared field."""
    return Schema.from_dict(
        {
            each.name: fields.String(
                required=each.required, allow_none=not each.required, metadata={"description": each.label.en}
            )
            for each in declared
        }
    )


def _of_any_check(part: str, **options: Any) -> fields.Dict:
    schemas = [{"$ref": f"#/components/schemas/{kind}.{part}"} for kind in all_checks()]
    return fields.Dict(metadata={"anyOf": schemas}, **options)


class ErrorSchema(Schema):
    code = fields.Integer()
    message = fields.String()
    field = fields.String(allow_none=True)
    row = fields.Integer(allow_none=True)


class ProjectSchema(_texts(PROJECT_FIELDS)):  # type: ignore[misc]
    id = fields.Integer(dump_only=True)


class NewInspectionSchema(_texts(DETAIL_FIELDS)):  # type: ignore[misc]
    kind = fields.String(required=True, metadata={"enum": list(all_checks())})
    params = _of_any_check("params", load_default=dict)
    member_id = fields.Integer(load_default=None, strict=True, validate=_ID)
    batch_id = fields.Integer(load_default=None, strict=True, validate=_ID)


class InspectionSummarySchema(NewInspectionSchema):
    id = fields.Integer()
    project_id = fields.Integer()
    reference = fields.String()
    verdict = fields.String(validate=_VERDICT)


class NewReadingSchema(Schema):
    values = _of_any_check("reading", required=True)
    device_time = fields.AwareDateTime(load_default=None, validate=_CLOCK)


class VoidSchema(Schema):
    reason = fields.String(required=True)
    correction = _of_any_check("reading", load_default=None, load_only=True)
    voided_at = fields.DateTime(dump_only=True)


class ReadingSchema(NewReadingSchema):
    id = fields.UUID()
    recorded_by = fields.String(attribute="recorded_by.name")
    recorded_at = fields.DateTime()
    replaces_id = fields.UUID(allow_none=True)
    source_cell = fields.String(allow_none=True)
    void = fields.Nested(VoidSchema, allow_none=True)


class ReceiptSchema(Schema):
    id = fields.UUID()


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
    verdict = fields.String(validate=_VERDICT)
    values = fields.Dict(metadata={"description": "Unrounded numbers by name"})
    groups = fields.Dict(metadata={"description": "A verdict and values by group name"})
    findings = fields.List(fields.Nested(FindingSchema))
    notes = fields.List(fields.Nested(NoteSchema))
    missing = fields.List(fields.String())
    missing_zh = fields.List(fields.String())


class InspectionSchema(InspectionSummarySchema):
    readings = fields.List(fields.Nested(ReadingSchema), metadata={"description": "Voided ones too, with their `void`"})
    result = fields.Nested(ResultSchema)


class PageSchema(Schema):
    before = fields.Integer(load_default=None, validate=_ID, metadata={"description": "The last id of the page before"})


class LanguageSchema(Schema):
    lang = fields.String(load_default="zh", validate=validate.OneOf(LANGUAGES))
