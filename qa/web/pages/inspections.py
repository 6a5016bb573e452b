"""Opening and amending an inspection, and its record and charts."""

from dataclasses import replace

from flask import Blueprint, Response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qa.checks import all_checks, get_check
from qa.checks.catalogue import search
from qa.checks.fields import Choice, Field
from qa.checks.text import EMPTY, Text
from qa.site.access import Permission
from qa.site.batches import list_batches
from qa.site.errors import NotFoundError
from qa.site.inspections import opening
from qa.site.inspections.viewing import view_inspection
from qa.site.members import list_members
from qa.site.registers import list_register
from qa.web.context import database, download, id_argument, language, user
from qa.web.files import drawing
from qa.web.forms import Form

blueprint = Blueprint("inspections", __name__)


@blueprint.route("/projects/<id:project_id>/inspections/new", methods=["GET", "POST"])
def create(project_id: int) -> ResponseReturnValue:
    ids = {name: id_argument(name) for name in ("member_id", "batch_id", "lot_id")}
    follows_id = id_argument("follows_id")
    subject, stated = opening.get_subject(database(), user(), project_id, request.args.get("kind"), **ids)
    if "kind" not in request.args:
        members, batches = list_members(database(), user(), project_id), list_batches(database(), user(), project_id)
        return render_template(
            "inspections/choose.html",
            project=subject.project,
            name=subject.name,
            checks=search(all_checks().values(), request.args.get("q", "")),
            fitting=subject.fitting_checks,
            ids=ids,
            members=members,
            batches=batches,
        )
    check = get_check(request.args["kind"])
    earlier = view_inspection(database(), user(), follows_id).inspection.own_params if follows_id else {}
    chosen = {check.leading or "": request.args.get("chosen")} | earlier | stated
    if check.leading and not chosen[check.leading]:
        leading = next(param for param in check.params if param.name == check.leading)
        return render_template(
            "inspections/leading.html", project=subject.project, check=check, leading=leading, ids=ids
        )
    fields, form = opening.own_fields(check, stated, chosen), Form(chosen | {"tested_on": subject.project.today()})
    if form.submitted:
        with form.catching():
            params, details = form.typed(fields), form.typed(opening.DETAIL_FIELDS)
            ids |= {"follows_id": follows_id, "instrument_id": id_argument("instrument_id")}
            inspection = opening.open_inspection(database(), user(), project_id, check.kind, params, details, **ids)
            return redirect(url_for("readings.show", inspection_id=inspection.id))
    return form.render(
        "inspections/form.html",
        project=subject.project,
        subject=subject,
        check=check,
        stated_fields=[param for param in check.params_for(chosen) if param.name in stated],
        stated=stated,
        fields=[
            *fields,
            *detail_fields(project_id, needed=bool(subject.lot) and check.kind in opening.NEED_AN_INSTRUMENT),
        ],
    )


@blueprint.route("/inspections/<id:inspection_id>/amend", methods=["GET", "POST"])
def amend(inspection_id: int) -> ResponseReturnValue:
    inspection = view_inspection(database(), user(), inspection_id, Permission.RECORD, page=1).inspection
    fields = opening.own_fields(inspection.check, inspection.stated_params, inspection.params)
    form = Form(opening.typed_values(inspection) | {"instrument_id": inspection.instrument_id})
    if form.submitted:
        with form.catching():
            params, details = form.typed(fields), form.typed(opening.DETAIL_FIELDS)
            opening.amend_inspection(
                database(),
                user(),
                inspection_id,
                params,
                details,
                form.get("reason"),
                instrument_id=id_argument("instrument_id"),
                version=form.version,
            )
            return redirect(url_for("readings.show", inspection_id=inspection_id))
    fields += [*detail_fields(inspection.project_id, needed=inspection.instrument_id is not None), opening.REASON]
    return form.render("inspections/amend.html", project=inspection.project, inspection=inspection, fields=fields)


def detail_fields(project_id: int, *, needed: bool) -> list[Field]:
    """Once there are registered instruments, naming one in words is the exception."""
    instruments = list_register(database(), user(), project_id, "instruments", most=None)
    if not instruments and not needed:
        return list(opening.DETAIL_FIELDS)
    options = tuple(each.option for each in instruments)
    hint = EMPTY if instruments else Text("Add it under Instruments first", "请先在“仪器”中登记")
    registered = Choice("instrument_id", Text("Registered instrument", "所用仪器"), options, required=needed, hint=hint)
    return [registered, *(replace(each, secondary=each.name == "instrument") for each in opening.DETAIL_FIELDS)]


@blueprint.get("/inspections/<id:inspection_id>/record.pdf")
def record(inspection_id: int) -> Response:
    return record_download(inspection_id, language())


def record_download(inspection_id: int, record_language: str) -> Response:
    from qa.records.stored import draft_record  # reportlab loads when first used

    view = view_inspection(database(), user(), inspection_id)
    pdf = draft_record(database(), view, record_language)
    return download(pdf, f"{view.inspection.reference}-{record_language}.pdf", "application/pdf")


@blueprint.get("/inspections/<id:inspection_id>/charts/<id:index>.svg")
def chart(inspection_id: int, index: int) -> Response:
    from qa.records.chart import chart_svg

    charts = view_inspection(database(), user(), inspection_id, page=1).result.charts
    if index >= len(charts):
        raise NotFoundError
    return drawing(chart_svg(charts[index], language()))
