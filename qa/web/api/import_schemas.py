"""The shapes of an import's order, its preview, and what it left behind."""

from typing import Any

from marshmallow import Schema, fields, post_load, validate

from qa.checks import all_checks
from qa.site.imports.order import ALIKE, BY, Order
from qa.site.inspections.opening import DETAIL_FIELDS
from qa.site.registers import VERDICT
from qa.web.api import schemas
from qa.web.api.fields import declared, many, one_of, row_id, text, texts, user_name, values_of


def _words(description: str) -> fields.Dict:
    return fields.Dict(fields.String(), fields.String(), metadata={"description": description})


class ImportChoicesSchema(Schema):
    sheet = fields.String(allow_none=True)
    columns = _words("A heading by field name")
    units = _words("A unit by field name, for a column that states none")
    ignored = fields.List(fields.String(), metadata={"description": "Headings to pass over"})
    key = fields.String(allow_none=True, metadata={"description": "The heading of the batch or member column"})


class ImportDetailsSchema(declared(*DETAIL_FIELDS)):  # type: ignore[misc]
    pass


class ImportOrderSchema(Schema):
    inspection_id = row_id(allow_none=True, metadata={"description": "For one inspection. Otherwise send `kind`"})
    kind = fields.String(allow_none=True)
    by = one_of(BY, allow_none=True)
    choices = fields.Nested(ImportChoicesSchema)
    afresh = fields.Boolean(metadata={"description": "Use no remembered mapping, and remember these choices"})
    alike = one_of(ALIKE, allow_none=True)
    targets = _words("By the file's word: an inspection's reference, `new`, `skip`, `batch:ID` or `member:ID`")
    params = values_of(all_checks(), "params")
    details = fields.Nested(ImportDetailsSchema)
    instrument_id = row_id(allow_none=True)
    given = fields.Dict(
        fields.String(), fields.Dict(), metadata={"description": "By curve file: values such as `break_distance_mm`"}
    )

    @post_load
    def _as_order(self, loaded: dict[str, Any], **_: object) -> Order:
        return Order.from_json(loaded)


class NewImportSchema(Schema):
    order = fields.Nested(ImportOrderSchema, required=True)
    pasted = fields.String(load_default="", metadata={"description": "A block of cells, instead of files"})


class ImportProblemSchema(Schema):
    message, message_zh = text("message")
    field = fields.String(allow_none=True)


class MappedColumnSchema(Schema):
    field = fields.String()
    heading = fields.String()
    cell = fields.String()
    unit = fields.String()
    examples = fields.List(fields.String())


class RowLeftOutSchema(Schema):
    row = fields.Integer()
    column = fields.String(metadata={"description": "Its letter, where the table runs across the sheet"})
    why, why_zh = text("why")
    text = fields.String()


class ImportLayoutSchema(Schema):
    choices = fields.Nested(ImportChoicesSchema, metadata={"description": "Those in force: given, or remembered"})
    sheet = fields.String()
    sheets = fields.List(fields.String())
    headings = fields.List(fields.String())
    mapping = many(MappedColumnSchema)
    key = fields.String(allow_none=True)
    unmapped = fields.List(fields.String())
    left_out = many(RowLeftOutSchema, "The first 200")
    n_left_out = fields.Integer()


class ImportTargetSchema(Schema):
    keys = fields.Function(
        lambda target: [each["key"] for each in target["keys"] if each["key"]],
        metadata={"type": "array", "items": {"type": "string"}, "description": "The file's words for it"},
    )
    subject, subject_zh = text("subject", allow_none=True)
    inspection_id = fields.Integer(allow_none=True)
    reference = fields.String(allow_none=True)
    is_new = fields.Boolean()
    added = fields.Integer()
    repeated = fields.Integer()
    verdict_before = one_of(VERDICT, allow_none=True)
    verdict = one_of(VERDICT, allow_none=True)
    reasons, reasons_zh = texts("reasons")
    cautions, cautions_zh = texts("cautions")
    problem = fields.Nested(ImportProblemSchema, allow_none=True)


class ImportCurveSchema(Schema):
    key = fields.String()
    values = fields.Dict()
    lacking = fields.List(fields.String())
    is_repeat = fields.Boolean()


class ImportPreviewSchema(Schema):
    problem = fields.Nested(ImportProblemSchema, allow_none=True)
    setback, setback_zh = text("setback", allow_none=True)
    layout = fields.Nested(ImportLayoutSchema, allow_none=True)
    targets = many(ImportTargetSchema)
    curves = many(ImportCurveSchema)
    added = fields.Integer()
    repeated = fields.Integer()
    asks_alike = fields.Boolean(metadata={"description": "The order needs `alike`, or has it and it mattered"})
    notices, notices_zh = texts("notices")


class ImportOutcomeSchema(Schema):
    import_id = fields.Integer(allow_none=True, metadata={"description": "Null where nothing was new"})
    summary = fields.Nested(ImportPreviewSchema)


class ImportProgressSchema(Schema):
    stage = fields.String(validate=validate.OneOf(["waiting", "reading", "judging", "saving"]))
    done = fields.Integer()
    total = fields.Integer()


class ImportDraftSchema(Schema):
    id = fields.UUID()
    project_id = fields.Integer()
    file_names = fields.List(fields.String())
    state = fields.String(
        validate=validate.OneOf(["previewing", "ready", "refused", "committing", "done", "discarded", "interrupted"])
    )
    version = fields.Integer()
    order = fields.Nested(ImportOrderSchema)
    progress = fields.Nested(ImportProgressSchema, allow_none=True)
    preview = fields.Nested(ImportPreviewSchema, allow_none=True)
    import_id = fields.Integer(allow_none=True)


class ImportPartSchema(Schema):
    upload_id = fields.Integer()
    inspection_id = fields.Integer(attribute="upload.inspection_id")
    file_name = fields.String(attribute="upload.file_name")
    sheet = fields.String(attribute="upload.sheet")
    added = fields.Integer()
    notices, notices_zh = texts("upload.notices")


class ImportWithdrawalSchema(schemas.DecidedSchema):
    reason = fields.String()
    requested_by = user_name("requested_by")
    requested_at = fields.DateTime()
    decision = fields.String(allow_none=True, validate=validate.OneOf(["unneeded", "approved", "rejected"]))


class ImportSchema(schemas.InProjectSchema):
    kind = fields.String()
    status = fields.String(validate=validate.OneOf(["imported", "withdrawing", "withdrawn"]))
    added = fields.Integer()
    imported_by = user_name("imported_by")
    imported_at = fields.DateTime()
    parts = many(ImportPartSchema, "What each file gave to each inspection")
    withdrawals = many(ImportWithdrawalSchema)
