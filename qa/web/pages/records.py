"""Records: drafts, signing, the inbox and the register."""

from collections.abc import Callable
from typing import Any

from flask import Blueprint, Response, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from qa.checks.errors import InputError
from qa.checks.fields import parse_values
from qa.checks.text import COLON, Text
from qa.records.signing import approving, correcting, inbox, preparing, signers, viewing
from qa.records.signing.pictures import pictures_of
from qa.site.projects import get_project
from qa.site.registers import PAGE_SIZE
from qa.site.signing.tables import RECORD_STATUS
from qa.web import auth
from qa.web.context import database, download, id_argument, language, user
from qa.web.forms import Form
from qa.web.templating import page_of

blueprint = Blueprint("records", __name__)
blueprint.add_app_template_global(approving.roles_of)
blueprint.record_once(lambda state: state.app.jinja_env.globals.update(RECORD_STATUS=RECORD_STATUS))

_REGISTERS = {
    "inspection": "inspections",
    "batch": "batches",
    "lot": "lots",
    "member": "members",
    "nonconformity": "nonconformities",
    "instrument": "instruments",
}
_MOST_COUNTED = 99
_FIELDS = {"COMMENT": approving.COMMENT, "REASON": preparing.REASON, "ACTS": approving.ACTS}


@blueprint.app_template_global()
def record_slots(subject: str, subject_id: int) -> list[viewing.Slot]:
    return viewing.slots_of(database(), user(), subject, subject_id)


@blueprint.app_template_global()
def inbox_count(project_id: int | None = None) -> int:
    """It is on every page, so it stops counting just past `_MOST_COUNTED`."""
    return inbox.inbox_count(database(), user(), project_id, most=_MOST_COUNTED + 1)


@blueprint.app_template_global()
def shown_count(waiting: int, others: int = 0) -> str:
    """Of an `inbox_count` and some other things."""
    return f"{_MOST_COUNTED + others}+" if waiting > _MOST_COUNTED else str(waiting + others)


@blueprint.app_template_global()
def subject_page(subject: str, subject_id: int) -> str:
    if subject == "record":
        return url_for("records.show", record_id=subject_id)
    return page_of(_REGISTERS.get(subject, subject), subject_id)


@blueprint.get("/projects/<id:project_id>/records")
def index(project_id: int) -> ResponseReturnValue:
    project, _ = get_project(database(), user(), project_id)
    form = Form(request.args, submitted=False)
    status = parse_values([RECORD_STATUS], form.typed([RECORD_STATUS]))["status"]
    records = viewing.list_records(database(), user(), project_id, status, id_argument("before"))
    has_older = len(records) == PAGE_SIZE
    return form.render(
        "records/index.html", project=project, records=records, chosen_status=status, has_older=has_older
    )


@blueprint.get("/drafts/<record_kind>/<id:subject_id>")
def draft(record_kind: str, subject_id: int, form: Form | None = None) -> ResponseReturnValue:
    found = _draft(record_kind, subject_id)
    reason = found.in_force and (found.in_force.reopened_for or (found.unfinished and found.unfinished.reason))
    return _with_pictures(
        form or Form({"reason": reason}),
        "records/draft.html",
        found.pdf,
        project=found.project,
        draft=found,
        topic={"record_kind": record_kind, "subject_id": subject_id, "part": request.args.get("part") or None},
    )


@blueprint.get("/drafts/<record_kind>/<id:subject_id>/pdf")
def draft_pdf(record_kind: str, subject_id: int) -> Response:
    found = _draft(record_kind, subject_id)
    return download(found.pdf, f"DRAFT {found.title.to(found.language)}.pdf", "application/pdf")


@blueprint.post("/drafts/<record_kind>/<id:subject_id>")
def prepare(record_kind: str, subject_id: int) -> ResponseReturnValue:
    form, part = Form(), request.args.get("part", "")
    preparing.require_preparer(database(), user(), record_kind, subject_id)
    with auth.catching_limit(form):
        record = preparing.prepare_record(
            database(),
            _signer(form),
            record_kind,
            subject_id,
            part,
            language=_record_language(),
            site_url=request.url_root,
            reason=form.get("reason"),
            comment=form.get("comment"),
            seen=form.get("seen"),
        )
        return redirect(url_for(".show", record_id=record.id))
    return draft(record_kind, subject_id, form)


@blueprint.get("/records/<id:record_id>")
def show(record_id: int, form: Form | None = None) -> ResponseReturnValue:
    view = viewing.view_record(database(), user(), record_id)
    record = view.record
    return _with_pictures(
        form or Form(), "records/show.html", record.pdf, project=record.project, view=view, record=record
    )


@blueprint.get("/records/<id:record_id>/pdf")
def pdf(record_id: int) -> Response:
    name, content = viewing.get_pdf(database(), user(), record_id)
    return download(content, name, "application/pdf")


@blueprint.post("/records/<id:record_id>/signatures")
def sign(record_id: int) -> ResponseReturnValue:
    approving.require_approver(database(), user(), record_id)
    return _act(
        record_id,
        lambda form: approving.sign_record(
            database(), _signer(form), record_id, comment=form.get("comment"), seen=form.get("seen")
        ),
    )


@blueprint.post("/records/<id:record_id>/return")
def send_back(record_id: int) -> ResponseReturnValue:
    return _act(
        record_id,
        lambda form: approving.return_record(database(), user(), record_id, form.get("comment"), form.get("seen")),
    )


@blueprint.post("/records/<id:record_id>/withdrawal")
def withdraw(record_id: int) -> ResponseReturnValue:
    return _act(record_id, lambda form: approving.withdraw_record(database(), user(), record_id, form.get("comment")))


@blueprint.post("/records/<id:record_id>/reopening")
def reopen(record_id: int) -> ResponseReturnValue:
    return _act(record_id, lambda form: correcting.reopen_record(database(), user(), record_id, form.get("reason")))


@blueprint.route("/inbox", methods=["GET", "POST"], endpoint="inbox")
def show_inbox() -> ResponseReturnValue:
    form, waiting = Form(), inbox.inbox_of(database(), user())
    ticked = request.form.getlist("records")
    if form.submitted:
        with auth.catching_limit(form):
            numbers = {each.id: each.number for each in waiting.to_sign}
            seen = {each.id: each.pdf_sha256 for each in waiting.to_sign if each.pdf_sha256 in ticked}
            if not ticked:
                raise InputError(Text("Tick the records to sign.", "请勾选要签署的记录。"))
            refusals = inbox.sign_several(database(), _signer(form), seen, form.get("comment"))
            problems = [Text.of(numbers[record_id]) + COLON + why for record_id, why in refusals.items() if why]
            done = Text("Records signed: {n}.", "已签署 {n} 份记录。").format(n=len(seen) - len(problems))
            if gone := len(set(ticked)) - len(seen):
                changed = Text(
                    "Not signed, as they changed after the list was shown: {n}.",
                    "{n} 份记录在列表显示后已变动，未签署。",
                )
                problems.append(changed.format(n=gone))
            if not problems:
                flash(done.to(language()))
                return redirect(url_for(".inbox"))
            waiting = inbox.inbox_of(database(), user())
            return Form(submitted=False).render(
                "records/inbox.html", inbox=waiting, ticked=(), done=done, problems=problems, **_FIELDS
            )
    return form.render("records/inbox.html", inbox=waiting, ticked=ticked, done=None, problems=(), **_FIELDS)


def _draft(kind: str, subject_id: int) -> viewing.Draft:
    return viewing.view_draft(database(), user(), kind, subject_id, request.args.get("part", ""), _record_language())


def _record_language() -> str:
    return request.args.get("language") or language()


def _signer(form: Form) -> signers.Signer:
    return signers.unlock(database(), user(), form.get("password"), auth.client_address())


def _act(record_id: int, operation: Callable[[Form], object]) -> ResponseReturnValue:
    form = Form()
    with auth.catching_limit(form):
        operation(form)
        return redirect(url_for(".show", record_id=record_id))
    return show(record_id, form)


def _with_pictures(form: Form, template: str, pdf: bytes, **context: Any) -> ResponseReturnValue:
    """They are inside the page, so that they are of the very document that its form would sign."""
    pictures = pictures_of(pdf, id_argument("page") or 1)
    return form.render(template, pictures=pictures, **_FIELDS, **context)
