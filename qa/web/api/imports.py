"""Importing files: in one step, or by way of a draft that is previewed and then committed."""

import json
from collections.abc import Sequence
from uuid import UUID

from flask import Response, request
from marshmallow import Schema, ValidationError, fields

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.site.access import Permission
from qa.site.documents import File
from qa.site.editing import NOTE
from qa.site.errors import ConflictError
from qa.site.imports import committing, drafts, viewing, withdrawal
from qa.site.imports.order import Order, pasted_file
from qa.site.imports.tables import Draft, Import
from qa.site.inspections.opening import REASON
from qa.site.inspections.uploads import get_original
from qa.site.projects import get_project
from qa.web.api import import_schemas as shapes
from qa.web.api.fields import ID, Extended, declared, seen_version
from qa.web.api.routes import BINARY, Body, blueprint, conflict, sent_files, sent_values
from qa.web.complaints import in_both_languages
from qa.web.context import database, download, user

_FORM = {"order": {"$ref": "#/components/schemas/ImportOrder"}, "files": {"type": "array", "items": BINARY}}
_takes_files = blueprint.doc(
    requestBody={
        "required": True,
        "content": {
            "multipart/form-data": {"schema": {"type": "object", "properties": _FORM, "required": list(_FORM)}},
            "application/json": {"schema": shapes.NewImportSchema},
        },
    }
)


class OlderImportsSchema(Schema):
    before = fields.Integer(load_default=None, validate=ID, metadata={"description": "The last id of the page before"})


class ImportCommitSchema(Schema):
    version = seen_version(load_default=None)


class NewWithdrawalSchema(declared(REASON)):  # type: ignore[misc]
    pass


class WithdrawalDecisionSchema(declared(NOTE)):  # type: ignore[misc]
    pass


@blueprint.post("/projects/<id:project_id>/imports")
@_takes_files
@blueprint.response(201, shapes.ImportOutcomeSchema)
@blueprint.alt_response(200, schema=shapes.ImportOutcomeSchema, description="Nothing was new", success=True)
@conflict("The inspection is signed, or its lot has been decided")
def import_files(project_id: int) -> tuple[committing.Outcome, int]:
    """Import files in one step

    All their readings are added, or none. It is safe to send again when a reply is lost. In a form, `order` is JSON.
    """
    outcome = committing.import_files(database(), user(), project_id, *_sent(project_id))
    return outcome, 201 if outcome.import_id else 200


@blueprint.post("/projects/<id:project_id>/import-drafts")
@_takes_files
@blueprint.response(201, shapes.ImportDraftSchema)
def start_import_draft(project_id: int) -> Extended:
    """Upload files for a preview

    Nothing is added yet. While its `state` is `previewing`, ask for the draft again, and show its `progress`.
    """
    return _shown(drafts.start_draft(database(), user(), project_id, *_sent(project_id)))


@blueprint.get("/import-drafts/<uuid:draft_id>")
@blueprint.response(200, shapes.ImportDraftSchema)
def get_import_draft(draft_id: UUID) -> Extended:
    """A draft, with its progress or its preview"""
    return _shown(drafts.get_draft(database(), user(), draft_id))


@blueprint.put("/import-drafts/<uuid:draft_id>/order")
@blueprint.arguments(shapes.ImportOrderSchema)
@blueprint.response(200, shapes.ImportDraftSchema)
@conflict("It has been committed or discarded")
def revise_import_draft(order: Order, draft_id: UUID) -> Extended:
    """Preview a draft again, with other answers"""
    return _shown(drafts.revise_draft(database(), user(), draft_id, order))


@blueprint.post("/import-drafts/<uuid:draft_id>/commit")
@blueprint.arguments(ImportCommitSchema, required=False)
@blueprint.response(200, shapes.ImportDraftSchema)
@blueprint.alt_response(202, schema=shapes.ImportDraftSchema, description="It is still at work", success=True)
@conflict("The preview is not the latest, has a problem, or no longer holds")
def commit_import_draft(body: Body, draft_id: UUID) -> tuple[Extended, int]:
    """Commit a draft

    It does what the preview showed, or nothing. After a 202, ask for the draft until its `state` is `done`; if that
    goes back to `ready` or `refused`, the preview's `setback` says why. It is safe to send again.
    """
    draft = drafts.commit_draft(database(), user(), draft_id, body.get("version"))
    if draft.state in ("ready", "refused"):
        raise ConflictError(Text(**draft.preview.get("setback") or draft.preview["problem"]["message"]))
    return _shown(draft), 202 if draft.is_at_work else 200


@blueprint.post("/import-drafts/<uuid:draft_id>/discard")
@blueprint.response(200, shapes.ImportDraftSchema)
@conflict("It has been committed")
def discard_import_draft(draft_id: UUID) -> Extended:
    """Discard a draft and its files"""
    return _shown(drafts.discard_draft(database(), user(), draft_id))


@blueprint.get("/projects/<id:project_id>/imports")
@blueprint.arguments(OlderImportsSchema, location="query")
@blueprint.response(200, shapes.ImportSchema(many=True))
def list_imports(query: Body, project_id: int) -> Sequence[Import]:
    """A project's imports, newest first, 50 at a time"""
    return viewing.list_imports(database(), user(), project_id, query["before"])


@blueprint.get("/imports/<id:import_id>")
@blueprint.response(200, shapes.ImportSchema)
def get_import(import_id: int) -> Import:
    """An import, with its files and its withdrawals"""
    return _import(import_id)


@blueprint.post("/imports/<id:import_id>/withdrawal")
@blueprint.arguments(NewWithdrawalSchema)
@blueprint.response(200, shapes.ImportSchema)
@blueprint.alt_response(202, schema=shapes.ImportSchema, description="It awaits a supervisor", success=True)
@conflict("One of its inspections is signed or in a decided lot, or has a void request to decide first")
def withdraw_import(body: Body, import_id: int) -> tuple[Import, int]:
    """Withdraw an import

    Its readings are voided. Where a failure or a retest is at stake, they count until a supervisor approves.
    """
    asked = withdrawal.withdraw_import(database(), user(), import_id, body["reason"])
    return _import(import_id), 200 if asked.decision else 202


@blueprint.post("/imports/<id:import_id>/withdrawal/approve")
@blueprint.arguments(WithdrawalDecisionSchema, required=False)
@blueprint.response(200, shapes.ImportSchema)
@conflict("It is your own, none awaits a decision, or an inspection has been frozen since")
def approve_withdrawal(body: Body, import_id: int) -> Import:
    """Approve a withdrawal

    For supervisors. Nonconformities stay open.
    """
    withdrawal.decide_withdrawal(database(), user(), import_id, approve=True, note=body.get("note", ""))
    return _import(import_id)


@blueprint.post("/imports/<id:import_id>/withdrawal/reject")
@blueprint.arguments(WithdrawalDecisionSchema)
@blueprint.response(200, shapes.ImportSchema)
@conflict("None awaits a decision")
def reject_withdrawal(body: Body, import_id: int) -> Import:
    """Refuse a withdrawal

    For supervisors. It needs a `note`.
    """
    withdrawal.decide_withdrawal(database(), user(), import_id, approve=False, note=body.get("note", ""))
    return _import(import_id)


@blueprint.get("/uploads/<id:upload_id>")
@blueprint.response(200, BINARY, content_type="application/octet-stream")
def get_upload(upload_id: int) -> Response:
    """An imported file, as it was sent"""
    name, content = get_original(database(), user(), upload_id)
    return download(content, name, "application/octet-stream")


def _import(import_id: int) -> Import:
    return viewing.view_import(database(), user(), import_id).record


def _sent(project_id: int) -> tuple[Order, list[File]]:
    get_project(database(), user(), project_id, Permission.RECORD)
    values = sent_values()
    if not request.is_json and "order" in values:
        try:
            values["order"] = json.loads(values["order"])
        except (ValueError, RecursionError):
            raise InputError(Text("expected a JSON object", "应为 JSON 对象"), "order") from None
    try:
        sent = shapes.NewImportSchema().load(values)
    except ValidationError as error:
        raise _first_complaint(error.messages) from None
    return sent["order"], [*sent_files(), *pasted_file(sent["pasted"])]


def _first_complaint(messages: object) -> InputError:
    path = []
    while isinstance(messages, dict):
        name, messages = next(iter(messages.items()))
        path += [str(name)] if name != "_schema" else []
    return InputError(in_both_languages(messages), ".".join(path) or None)


def _shown(draft: Draft) -> Extended:
    return Extended(
        draft,
        state="interrupted" if drafts.is_interrupted(draft) else draft.state,
        progress=draft.progress if draft.is_at_work else None,
        preview=None if draft.is_at_work else draft.preview or None,
    )
