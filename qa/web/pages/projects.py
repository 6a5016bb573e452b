"""The list of projects, a project's overview, its details and its team."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qa.checks.result import Verdict
from qa.site import projects
from qa.site.access import Permission
from qa.site.batches import list_batches
from qa.site.errors import ForbiddenError
from qa.site.inspections.viewing import PAGE_SIZE, count_verdicts, list_inspections
from qa.site.members import list_members
from qa.web.context import database, id_argument, user
from qa.web.forms import Form

blueprint = Blueprint("projects", __name__)


@blueprint.get("/")
def index() -> str:
    return render_template("projects/index.html", projects=projects.list_projects(database(), user()))


@blueprint.route("/projects/new", methods=["GET", "POST"])
def create() -> ResponseReturnValue:
    if not user().is_admin:
        raise ForbiddenError
    form = Form()
    if form.submitted:
        with form.catching():
            project = projects.create_project(database(), user(), form.typed(projects.PROJECT_FIELDS))
            return redirect(url_for(".show", project_id=project.id))
    return form.render("projects/form.html", project=None, fields=projects.PROJECT_FIELDS)


@blueprint.get("/projects/<id:project_id>")
def show(project_id: int) -> str:
    project, rights = projects.get_project(database(), user(), project_id)
    verdict = next((each.value for each in Verdict if each == request.args.get("verdict")), None)
    inspections = list_inspections(database(), user(), project_id, verdict=verdict, before=id_argument("before"))
    return render_template(
        "projects/show.html",
        project=project,
        rights=rights,
        counts=count_verdicts(database(), user(), project_id),
        chosen_verdict=verdict,
        inspections=inspections,
        has_older=len(inspections) == PAGE_SIZE,
        members=list_members(database(), user(), project_id),
        batches=list_batches(database(), user(), project_id),
    )


@blueprint.route("/projects/<id:project_id>/edit", methods=["GET", "POST"])
def edit(project_id: int) -> ResponseReturnValue:
    project, _ = projects.get_project(database(), user(), project_id, Permission.MANAGE)
    form = Form({field.name: getattr(project, field.name) for field in projects.EDITABLE_FIELDS})
    if form.submitted:
        with form.catching():
            projects.edit_project(
                database(), user(), project_id, form.typed(projects.EDITABLE_FIELDS), id_argument("version")
            )
            return redirect(url_for(".show", project_id=project_id))
    return form.render("projects/form.html", project=project, fields=projects.EDITABLE_FIELDS)
