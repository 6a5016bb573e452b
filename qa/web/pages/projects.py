"""The list of projects, a project's overview, and its details."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from math import ceil

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qa.checks.text import Text
from qa.site import projects
from qa.site.access import Permission
from qa.site.errors import ForbiddenError, NotFoundError
from qa.site.overview import overview
from qa.site.registers import PAGE_SIZE
from qa.web.context import database, id_argument, user
from qa.web.forms import Form

blueprint = Blueprint("projects", __name__)

# Each with its tone, its title, and its list in an `Overview`.
_GROUPS = {
    "awaiting": ("awaiting", Text("Awaits you", "待我处理"), "awaiting"),
    "failed": ("fail", Text("Failed", "不合格"), "failed"),
    "overdue": ("retest", Text("Overdue", "已逾期"), "overdue"),
    "due": ("incomplete", Text("Due", "待检"), "upcoming"),
}
_MOST_LOTS = 100
"""With more, each storey's lots are on a page of their own."""


@dataclass(frozen=True)
class _Page:
    rows: Sequence[object]
    number: int
    pages: int
    total: int


def _page_of(rows: Sequence[object]) -> _Page:
    pages = max(ceil(len(rows) / PAGE_SIZE), 1)
    number = min(id_argument("page") or 1, pages)
    return _Page(rows[(number - 1) * PAGE_SIZE : number * PAGE_SIZE], number, pages, len(rows))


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
    return render_template(
        "projects/show.html",
        project=seen.project,
        rights=seen.rights,
        seen=seen,
        storeys=list(islice(seen.storeys, PAGE_SIZE)),
        shows_lots=sum(len(part.lots) for part in seen.storeys.values()) <= _MOST_LOTS,
        GROUPS=_GROUPS,
        PAGE_SIZE=PAGE_SIZE,
    )


@blueprint.get("/projects/<id:project_id>/tasks")
def tasks(project_id: int) -> str:
    """One of the overview's lists, in full."""
    seen, group = overview(database(), user(), project_id), request.args.get("group", "awaiting")
    if group not in _GROUPS:
        raise NotFoundError
    _, title, attribute = _GROUPS[group]
    page = _page_of(getattr(seen, attribute))
    return render_template("projects/tasks.html", project=seen.project, group=group, title=title, page=page)


@blueprint.get("/projects/<id:project_id>/progress")
def progress(project_id: int) -> str:
    """All the storeys, or all the lots of one."""
    seen, storey = overview(database(), user(), project_id), request.args.get("storey")
    if storey is not None and storey not in seen.storeys:
        raise NotFoundError
    page = _page_of(list(seen.storeys) if storey is None else seen.storeys[storey].lots)
    return render_template(
        "projects/progress.html", project=seen.project, storeys=seen.storeys, storey=storey, page=page
    )


@blueprint.route("/projects/<id:project_id>/edit", methods=["GET", "POST"])
def edit(project_id: int) -> ResponseReturnValue:
    project, _ = projects.get_project(database(), user(), project_id, Permission.MANAGE)
    form = Form({field.name: getattr(project, field.name) for field in projects.EDITABLE_FIELDS})
    if form.submitted:
        with form.catching():
            projects.edit_project(database(), user(), project_id, form.typed(projects.EDITABLE_FIELDS), form.version)
            return redirect(url_for(".show", project_id=project_id))
    return form.render("projects/form.html", project=project, fields=projects.EDITABLE_FIELDS)
