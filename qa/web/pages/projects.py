"""The list of projects, a project's overview, and its details."""

from flask import Blueprint, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from qa.site import projects
from qa.site.access import Permission
from qa.site.errors import ForbiddenError
from qa.site.overview import overview
from qa.web.context import database, user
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
    seen = overview(database(), user(), project_id)
    return render_template("projects/show.html", project=seen.project, rights=seen.rights, seen=seen)


@blueprint.route("/projects/<id:project_id>/edit", methods=["GET", "POST"])
def edit(project_id: int) -> ResponseReturnValue:
    project, _ = projects.get_project(database(), user(), project_id, Permission.MANAGE)
    form = Form({field.name: getattr(project, field.name) for field in projects.EDITABLE_FIELDS})
    if form.submitted:
        with form.catching():
            projects.edit_project(database(), user(), project_id, form.typed(projects.EDITABLE_FIELDS), form.version)
            return redirect(url_for(".show", project_id=project_id))
    return form.render("projects/form.html", project=project, fields=projects.EDITABLE_FIELDS)
