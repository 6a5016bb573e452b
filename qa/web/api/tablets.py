"""Readings in batches, and their photos."""

from contextlib import suppress
from functools import cache
from typing import Any
from uuid import UUID

from flask import Response, jsonify, request
from marshmallow import Schema, ValidationError, fields, validate

from qa.site.tablets.clock import Stamp
from qa.site.tablets.photos import add_photo
from qa.site.tablets.receiving import MOST_IN_A_BATCH, SentReading, receive_readings
from qa.web.api.fields import many, text
from qa.web.api.inspections import NewReadingSchema
from qa.web.api.routes import BINARY, Body, blueprint, conflict
from qa.web.context import database, user


class BatchedReadingSchema(NewReadingSchema):
    id = fields.UUID(required=True)


class _Batched(fields.Nested):
    def deserialize(self, value: Any, attr: str | None = None, data: Any = None, **kwargs: Any) -> Any:
        """A well-formed reading is taken in a tenth of the schema's time. The schema reads or refuses any other."""
        with suppress(AttributeError, KeyError, TypeError, ValueError, ValidationError):
            if value.keys() <= self.schema.fields.keys() and isinstance(value["values"], dict):
                sent_time = value.get("device_time")
                device_time = None if sent_time is None else self.schema.fields["device_time"].deserialize(sent_time)
                return {"id": UUID(value["id"]), "values": value["values"], "device_time": device_time}
        return super().deserialize(value, attr, data, **kwargs)


class ReadingBatchSchema(Schema):
    readings = fields.List(_Batched(BatchedReadingSchema), required=True, validate=validate.Length(max=MOST_IN_A_BATCH))


class OutcomeSchema(Schema):
    id = fields.UUID()
    status = fields.String(validate=validate.OneOf(["stored", "repeated", "invalid", "conflict", "frozen"]))
    reason, reason_zh = text("reason")
    field = fields.String(allow_none=True)


class OutcomesSchema(Schema):
    outcomes = many(OutcomeSchema, "In the order sent")


class PhotoReceiptSchema(Schema):
    document_id = fields.Integer()


@blueprint.post("/inspections/<id:inspection_id>/readings")
@blueprint.arguments(ReadingBatchSchema())
@blueprint.response(200, OutcomesSchema)
def add_readings(body: Body, inspection_id: int) -> Response:
    """Add up to 1000 readings

    Each has an outcome of its own, and a refused one stops no other. It is safe to send again. One with a
    `device_time` is judged before the readings that were taken after it.
    """
    sent = [
        SentReading(each["id"], each["values"], Stamp(each["device_time"]) if each["device_time"] else None)
        for each in body["readings"]
    ]
    outcomes = receive_readings(database(), user(), inspection_id, sent)
    shown = cache(OutcomeSchema().dump)  # most are alike
    return jsonify(
        outcomes=[shown(outcome) | {"id": str(each.id)} for each, outcome in zip(sent, outcomes, strict=True)]
    )


@blueprint.post("/inspections/<id:inspection_id>/readings/<uuid:reading_id>/photos")
@blueprint.doc(requestBody={"required": True, "content": {"application/octet-stream": {"schema": BINARY}}})
@blueprint.response(201, PhotoReceiptSchema)
@blueprint.alt_response(200, schema=PhotoReceiptSchema, description="The reading has it already", success=True)
@conflict("The inspection is frozen")
def add_reading_photo(inspection_id: int, reading_id: UUID) -> tuple[Body, int]:
    """Add a photo to a reading

    The body is a JPEG, PNG or WebP picture of up to 10 MB.
    """
    document_id, is_new = add_photo(database(), user(), inspection_id, reading_id, request.get_data())
    return {"document_id": document_id}, 201 if is_new else 200
