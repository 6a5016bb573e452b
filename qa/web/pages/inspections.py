"""Opening and amending an inspection, and its record and charts."""

from flask import Blueprint, Response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qa.checks import all_checks, get_check
from qa.checks.catalogue import search
from qa.site.access import Permission
from qa.site.batches import list_batches
from qa.site.errors import NotFoundError
from qa.site.inspections import opening
from qa.site.inspections.viewing import view_inspection
from qa.site.members import list_members
from qa.web.context import database, download, id_argument, language, user
from qa.web.forms import Form

blueprint = Blueprint("inspections", __name__)


@blueprint.route("/projects/<id:project_id>/inspections/new", methods=["GET", "POST"])
def create(project_id: int) -> ResponseReturnValue:
    ids = {"member_id": id_argument("member_id"), "batch_id": id_argument("batch_id")}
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
    chosen = {check.leading or "": request.args.get("chosen")} | stated
    if check.leading and not chosen[check.leading]:
        leading = next(param for param in check.params if param.name == check.leading)
        return render_template(
            "inspections/leading.html", project=subject.project, check=check, leading=leading, ids=ids
        )
    fields, form = opening.own_fields(check, stated, chosen), Form(chosen | {"tested_on": subject.project.today()})
    if form.submitted:
        with form.catching():
            params, details = form.typed(fields), form.typed(opening.DETAIL_FIELDS)
            inspection = opening.open_inspection(database(), user(), project_id, check.kind, params, details, **ids)
            return redirect(url_for("readings.show", inspection_id=inspection.id))
    return form.render(
        "inspections/form.html",
        project=subject.project,
        subject=subject,
        check=check,
        stated_fields=[param for param in check.params_for(chosen) if param.name in stated],
        stated=stated,
        fields=[*fields, *opening.DETAIL_FIELDS],
    )


@blueprint.route("/inspections/<id:inspection_id>/amend", methods=["GET", "POST"])
def amend(inspection_id: int) -> ResponseReturnValue:
    inspection = view_inspection(database(), user(), inspection_id, Permission.RECORD).inspection
    fields = opening.own_fields(inspection.check, inspection.stated_params, inspection.params)
    form = Form(opening.typed_values(inspection))
    if form.submitted:
        with form.catching():
            params, details = form.typed(fields), form.typed(opening.DETAIL_FIELDS)
            opening.amend_inspection(database(), user(), inspection_id, params, details, form.get("reason"))
            return redirect(url_for("readings.show", inspection_id=inspection_id))
    fields += [*opening.DETAIL_FIELDS, opening.REASON]
    return form.render("inspections/amend.html", project=inspection.project, inspection=inspection, fields=fields)


@blueprint.get("/inspections/<id:inspection_id>/record.pdf")
def record(inspection_id: int) -> Response:
    return record_download(inspection_id, language())


def record_download(inspection_id: int, record_language: str) -> Response:
    from qa.records.inspection_record import render_record  # reportlab loads when first used
    from qa.records.stored import record_content

    view = view_inspection(database(), user(), inspection_id)
    pdf = render_record(record_content(view), record_language)
    return download(pdf, f"{view.inspection.reference}-{record_language}.pdf", "application/pdf")


@blueprint.get("/inspections/<id:inspection_id>/charts/<id:index>.svg")
def chart(inspection_id: int, index: int) -> Response:
    from qa.records.chart import chart_svg

    charts = view_inspection(database(), user(), inspection_id).result.charts
    if index >= len(charts):
        raise NotFoundError
    policy = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}
    return Response(chart_svg(charts[index], language()), mimetype="image/svg+xml", headers=policy)
