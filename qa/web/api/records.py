"""Records: preparing, signing, correcting and verifying them, and a subject's history."""

from collections.abc import Sequence

from flask import Response, request
from marshmallow import Schema, fields, validate

from qa.checks.text import LANGUAGES
from qa.records.forms import all_forms
from qa.records.signing import approving, correcting, inbox, preparing, signers, verifying, viewing
from qa.site.history.finding import Event, history_of
from qa.site.signing.tables import RECORD_STATUS, Record
from qa.web.api.fields import ID, Extended, many, one_of, row_id, text, texts, user_name
from qa.web.api.routes import BINARY, Body, blueprint, conflict
from qa.web.api.schemas import InProjectSchema
from qa.web.auth import client_address, public
from qa.web.context import database, download, user
from qa.web.pages.verify import sent_pdf

_MOST_AT_ONCE = 200


def _words(description: str) -> fields.String:
    return fields.String(load_default="", metadata={"description": description})


def _seen(description: str) -> fields.String:
    return fields.String(load_default=None, metadata={"description": f"{description}. If it is another now, 409"})


class RecordStepSchema(Schema):
    outcome = fields.String(validate=validate.OneOf(["signed", "returned", "withdrawn"]))
    round = fields.Integer()
    user = user_name("user")
    comment = fields.String(allow_none=True)
    at = fields.DateTime()


class RecordSummarySchema(InProjectSchema):
    number = fields.String()
    kind = fields.String()
    subject = fields.String()
    subject_id = fields.Integer()
    part = fields.String()
    title, title_zh = text("title")
    verdict = fields.String(attribute="head.verdict")
    status = one_of(RECORD_STATUS)
    language = fields.String()
    code = fields.String(metadata={"description": "Its QR code leads to /verify/CODE"})
    pdf_sha256 = fields.String()
    replaces_id = fields.Integer(allow_none=True)
    reason = fields.String(allow_none=True)
    reopened_for = fields.String(allow_none=True)
    signed_at = fields.DateTime(allow_none=True)
    steps = many(RecordStepSchema, "Signatures, returns and withdrawals, in order")


class RecordSchema(RecordSummarySchema):
    snapshot = fields.Dict(metadata={"description": "All that it says, with its readings and result"})
    is_current = fields.Boolean(metadata={"description": "Prepared today, it would say the same"})
    obstacles, obstacles_zh = texts("obstacles")


class RecordSlotSchema(Schema):
    kind = fields.String(attribute="form.kind")
    part = fields.String()
    title, title_zh = text("title")
    records = many(RecordSummarySchema)


class DraftQuerySchema(Schema):
    part = _words("For a subject with several records of one kind")


class DraftSchema(Schema):
    digest = fields.String()
    snapshot = fields.Dict()
    obstacles, obstacles_zh = texts("obstacles")


class CommentSchema(Schema):
    comment = _words("It stays with the record")


class ConfirmationSchema(CommentSchema):
    password = fields.String(required=True, metadata={"description": "The token's user's. It unlocks their key"})


class PreparationSchema(ConfirmationSchema, DraftQuerySchema):
    language = fields.String(load_default="zh", validate=validate.OneOf(LANGUAGES))
    reason = _words("Needed for a correction")
    seen = _seen("The `digest` of the draft that you read")


class SignatureSchema(ConfirmationSchema):
    seen = _seen("The `pdf_sha256` of the record that you read")


class SeenRecordSchema(Schema):
    id = row_id(required=True)
    seen = _seen("The `pdf_sha256` of the record that you read")


class SignaturesSchema(ConfirmationSchema):
    records = fields.List(fields.Nested(SeenRecordSchema), required=True, validate=validate.Length(1, _MOST_AT_ONCE))


class SigningOutcomeSchema(Schema):
    id = fields.Integer()
    signed = fields.Boolean()
    why, why_zh = text("why", allow_none=True)


class ReopeningSchema(Schema):
    reason = _words("What is to be corrected")


class InboxSchema(Schema):
    to_sign = many(RecordSummarySchema)
    to_prepare = many(RecordSummarySchema, "Those that came back, for you to prepare again")


class OlderQuerySchema(Schema):
    before = fields.Integer(load_default=None, validate=ID, metadata={"description": "The last of the page before"})


class RecordQuerySchema(OlderQuerySchema):
    status = one_of(RECORD_STATUS, load_default=None)


class RecordHeadSchema(Schema):
    number = fields.String()
    title, title_zh = text("title")
    project = fields.String()
    subject, subject_zh = text("subject", allow_none=True)
    signed_on = fields.String()
    replaces = fields.String()
    replaced_by = fields.String()


class VerificationSchema(Schema):
    state = fields.String(validate=validate.OneOf(list(verifying.STATES)))
    why, why_zh = text("why")
    caution, caution_zh = text("caution", allow_none=True)
    head = fields.Nested(RecordHeadSchema, allow_none=True)


class EventSchema(Schema):
    number = fields.Integer()
    at = fields.DateTime()
    user_name = fields.String(allow_none=True)
    title, title_zh = text("title")
    lines, lines_zh = texts("lines")


@blueprint.get("/projects/<id:project_id>/records")
@blueprint.arguments(RecordQuerySchema, location="query")
@blueprint.response(200, RecordSummarySchema(many=True))
def list_records(query: Body, project_id: int) -> Sequence[Record]:
    """A project's records, newest first, 50 at a time"""
    return viewing.list_records(database(), user(), project_id, **query)


@blueprint.get("/records-of/<subject>/<id:subject_id>")
@blueprint.response(200, RecordSlotSchema(many=True))
def list_record_slots(subject: str, subject_id: int) -> list[viewing.Slot]:
    """The records that an inspection, batch, lot, nonconformity, member or project can have, and has"""
    return viewing.slots_of(database(), user(), subject, subject_id)


@blueprint.get("/drafts/<record_kind>/<id:subject_id>")
@blueprint.arguments(DraftQuerySchema, location="query")
@blueprint.response(200, DraftSchema)
@blueprint.doc(description=f"The kinds are {', '.join(all_forms())}.")
def get_draft(query: Body, record_kind: str, subject_id: int) -> viewing.Draft:
    """What a record would say now, and why it cannot be signed yet"""
    return viewing.view_draft(database(), user(), record_kind, subject_id, **query)


@blueprint.post("/drafts/<record_kind>/<id:subject_id>")
@blueprint.arguments(PreparationSchema)
@blueprint.response(201, RecordSchema)
@conflict("It cannot be signed yet, its data have changed, or it is prepared already")
def prepare_record(body: Body, record_kind: str, subject_id: int) -> Extended:
    """Prepare a record: its number, and its first signature

    Where one is signed already, this is its correction, with a new number.
    """
    preparing.require_preparer(database(), user(), record_kind, subject_id)
    signer = _signer(body)
    record = preparing.prepare_record(database(), signer, record_kind, subject_id, site_url=request.url_root, **body)
    return _shown(record.id)


@blueprint.get("/records/<id:record_id>")
@blueprint.response(200, RecordSchema)
def get_signed_record(record_id: int) -> Extended:
    """A record, with what it says"""
    return _shown(record_id)


@blueprint.get("/records/<id:record_id>/pdf")
@blueprint.response(200, BINARY, content_type="application/pdf")
def get_record_pdf(record_id: int) -> Response:
    """A record's PDF, with its signatures so far"""
    name, content = viewing.get_pdf(database(), user(), record_id)
    return download(content, name, "application/pdf")


@blueprint.post("/records/<id:record_id>/sign")
@blueprint.arguments(SignatureSchema)
@blueprint.response(200, RecordSchema)
@conflict("It is not your turn, its data have changed, or something stands in its way")
def sign_record(body: Body, record_id: int) -> Extended:
    """Review or approve a record"""
    approving.require_approver(database(), user(), record_id)
    approving.sign_record(database(), _signer(body), record_id, **body)
    return _shown(record_id)


@blueprint.post("/records/<id:record_id>/return")
@blueprint.arguments(CommentSchema)
@blueprint.response(200, RecordSchema)
@conflict("It is not your turn")
def return_record(body: Body, record_id: int) -> Extended:
    """Return a record to its preparer, with a comment"""
    return _shown(approving.return_record(database(), user(), record_id, **body).id)


@blueprint.post("/records/<id:record_id>/withdraw")
@blueprint.arguments(CommentSchema)
@blueprint.response(200, RecordSchema)
@conflict("It has all its signatures, or is withdrawn already")
def withdraw_record(body: Body, record_id: int) -> Extended:
    """Withdraw a record that lacks a signature, with a comment"""
    return _shown(approving.withdraw_record(database(), user(), record_id, **body).id)


@blueprint.post("/records/<id:record_id>/reopen")
@blueprint.arguments(ReopeningSchema)
@blueprint.response(200, RecordSchema)
@conflict("It holds no data frozen, or its lot is decided")
def reopen_record(body: Body, record_id: int) -> Extended:
    """Open a signed record's data for correction"""
    return _shown(correcting.reopen_record(database(), user(), record_id, **body).id)


@blueprint.get("/inbox")
@blueprint.response(200, InboxSchema)
def get_inbox() -> inbox.Inbox:
    """The records that await you, in all your projects"""
    return inbox.inbox_of(database(), user())


@blueprint.post("/inbox")
@blueprint.arguments(SignaturesSchema)
@blueprint.response(200, SigningOutcomeSchema(many=True))
def sign_records(body: Body) -> list[Body]:
    """Sign several records. One that cannot be signed holds up no other"""
    seen = {each["id"]: each["seen"] for each in body["records"]}
    refusals = inbox.sign_several(database(), _signer(body), seen, body["comment"])
    return [{"id": record_id, "signed": why is None, "why": why} for record_id, why in refusals.items()]


@blueprint.get("/history/<subject>/<id:subject_id>")
@blueprint.arguments(OlderQuerySchema, location="query")
@blueprint.response(200, EventSchema(many=True))
def get_history(query: Body, subject: str, subject_id: int) -> Sequence[Event]:
    """What was done to a subject, newest first, 50 at a time"""
    return history_of(database(), user(), subject, subject_id, **query).events


@blueprint.get("/verify/<code>")
@blueprint.response(200, VerificationSchema)
@blueprint.doc(security=[])
@public
def verify_code(code: str) -> verifying.Verification:
    """Whether the record with this code is genuine. It needs no token"""
    return verifying.verify_code(database(), code)


_PDF_BODY = {each: {"schema": BINARY} for each in ("application/pdf", "application/octet-stream")}


@blueprint.post("/verify")
@blueprint.response(200, VerificationSchema)
@blueprint.doc(security=[], requestBody={"required": True, "content": _PDF_BODY})
@public
def verify_pdf() -> verifying.Verification:
    """Whether a PDF is, byte for byte, a record issued here. It needs no token"""
    return verifying.verify_pdf(database(), sent_pdf())


def _signer(body: Body) -> signers.Signer:
    return signers.unlock(database(), user(), body.pop("password"), client_address())


def _shown(record_id: int) -> Extended:
    view = viewing.view_record(database(), user(), record_id)
    return Extended(view.record, is_current=view.is_current, obstacles=view.obstacles)
