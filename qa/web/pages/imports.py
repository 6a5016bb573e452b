"""A project's imports: starting one, looking at one, withdrawing it, and the cells that its readings came from."""

import re

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qa.checks import all_checks
from qa.checks.catalogue import by_topic
from qa.checks.fields import Choice, Option
from qa.checks.text import Text
from qa.site.access import Permission
from qa.site.documents import File
from qa.site.errors import NotFoundError
from qa.site.imports import viewing
from qa.site.imports.drafts import start_draft
from qa.site.imports.order import BY, Order, pasted_file
from qa.site.imports.tables import Draft, Import
from qa.site.imports.withdrawal import decide_withdrawal, withdraw_import
from qa.site.inspections.opening import REASON
from qa.site.inspections.tables import Inspection
from qa.site.inspections.uploads import get_excerpt, upload_readings
from qa.site.projects import get_project
from qa.web.context import database, id_argument, language, sent_files, user
from qa.web.files import chosen_file
from qa.web.forms import Form, acting
from qa.web.pages.import_drafts import added_message, sent_choices
from qa.web.paging import readings_page

blueprint = Blueprint("imports", __name__)
blueprint.add_app_template_global(readings_page)


@blueprint.app_template_global()
def imports_of(inspection: Inspection) -> dict[int, Import]:
    return viewing.imports_by_upload(database(), user(), inspection.id)


@blueprint.app_template_global()
def drafts_for(inspection: Inspection) -> list[Draft]:
    drafts = viewing.unfinished_drafts(database(), user(), inspection.project_id)
    return [draft for draft in drafts if draft.order["inspection_id"] == inspection.id]


@blueprint.get("/projects/<id:project_id>/imports")
def index(project_id: int) -> ResponseReturnValue:
    return _index(project_id, Form())


@blueprint.post("/projects/<id:project_id>/imports")
def start_for_project(project_id: int) -> ResponseReturnValue:
    project, _ = get_project(database(), user(), project_id, Permission.RECORD)
    form = Form()
    with form.catching():
        if not form.get("kind"):
            raise _kind_field().refuse(Text("choose the test that the file records", "请选择文件对应的检验项目"))
        details = {"tested_on": project.today().isoformat()}  # shown in the preview, where it can be corrected
        return _start(project_id, Order(kind=form.get("kind"), by=form.get("by") or None, details=details))
    return _index(project_id, form)


@blueprint.post("/inspections/<id:inspection_id>/imports")
def start(inspection_id: int) -> ResponseReturnValue:
    inspection, form = viewing.inspection_to_feed(database(), user(), inspection_id), Form()
    with form.catching():
        return _start(inspection.project_id, Order(inspection_id))
    return form.render("imports/again.html", project=inspection.project, inspection=inspection)


@blueprint.post("/inspections/<id:inspection_id>/uploads")
def upload(inspection_id: int) -> ResponseReturnValue:
    """In one step, with no preview."""
    inspection, form = viewing.inspection_to_feed(database(), user(), inspection_id), Form()
    with form.catching():
        added = upload_readings(database(), user(), inspection_id, *chosen_file(), sent_choices())
        flash(added_message(added).to(language()))
        return redirect(url_for("readings.show", inspection_id=inspection_id))
    return form.render("imports/again.html", project=inspection.project, inspection=inspection)


@blueprint.get("/imports/<id:import_id>")
def show(import_id: int) -> ResponseReturnValue:
    return _show(import_id, Form())


@blueprint.post("/imports/<id:import_id>/withdrawal")
def withdraw(import_id: int) -> ResponseReturnValue:
    return acting(
        lambda form: withdraw_import(database(), user(), import_id, form.get("reason")),
        url_for(".show", import_id=import_id),
        lambda form: _show(import_id, form),
    )


@blueprint.post("/imports/<id:import_id>/withdrawal/decision")
def decide(import_id: int) -> ResponseReturnValue:
    approve = request.form.get("decision") == "yes"
    return acting(
        lambda form: decide_withdrawal(database(), user(), import_id, approve=approve, note=form.get("note")),
        url_for(".show", import_id=import_id),
        lambda form: _show(import_id, form),
    )


@blueprint.get("/uploads/<id:upload_id>/cells/<cell>")
def cell(upload_id: int, cell: str) -> ResponseReturnValue:
    parts = re.fullmatch("([A-Z]{1,3})([0-9]{1,7})", cell)
    if not parts:
        raise NotFoundError
    letters, number = parts[1], int(parts[2])
    excerpt = get_excerpt(database(), user(), upload_id, letters, number)
    project = excerpt.inspection.project
    return render_template("imports/cell.html", project=project, excerpt=excerpt, letters=letters, number=number)


def _start(project_id: int, order: Order) -> ResponseReturnValue:
    files: list[File] = [*sent_files(), *pasted_file(request.form.get("pasted", ""))]
    draft = start_draft(database(), user(), project_id, order, files)
    return redirect(url_for("import_drafts.show", draft_id=draft.id))


def _kind_field() -> Choice:
    topics = by_topic(all_checks().values()).items()
    options = tuple(Option(check.kind, check.title, family=topic) for topic, checks in topics for check in checks)
    return Choice("kind", Text("Check", "检验项目"), options, required=True)


def _index(project_id: int, form: Form) -> ResponseReturnValue:
    project, rights = get_project(database(), user(), project_id)
    imports = viewing.list_imports(database(), user(), project_id, id_argument("before"))
    return form.render(
        "imports/index.html",
        project=project,
        rights=rights,
        imports=imports,
        has_more=len(imports) == viewing.PAGE_SIZE,
        drafts=viewing.unfinished_drafts(database(), user(), project_id),
        fields=[_kind_field(), BY],
    )


def _show(import_id: int, form: Form) -> ResponseReturnValue:
    view = viewing.view_import(database(), user(), import_id)
    return form.render("imports/show.html", project=view.record.project, view=view, record=view.record, REASON=REASON)
