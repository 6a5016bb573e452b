"""Importing a member schedule, and its template."""

from flask import Blueprint, Response, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from qa.checks import units
from qa.checks.fields import Number
from qa.checks.text import Text, listed
from qa.sheets import FileChoices
from qa.sheets.schedule import ScheduleError
from qa.site.access import Permission
from qa.site.members import METHOD
from qa.site.projects import get_project
from qa.site.schedule import LAYOUT, Summary, import_schedule
from qa.web.context import database, download, language, user
from qa.web.files import XLSX, chosen_file
from qa.web.forms import Form

blueprint = Blueprint("schedule", __name__)

_LONGEST_MESSAGE = 240  # they travel in the session's cookie, which holds 4 kB


@blueprint.route("/projects/<id:project_id>/members/import", methods=["GET", "POST"])
def upload(project_id: int) -> ResponseReturnValue:
    project, _ = get_project(database(), user(), project_id, Permission.DESIGN)
    form = Form()
    chosen_units = {key[5:]: unit for key, unit in request.form.items() if key.startswith("unit-") and unit}
    choices = FileChoices(form.get("sheet") or None, units=chosen_units, ignored=request.form.getlist("ignore"))
    if form.submitted:
        with form.catching():
            _announce(import_schedule(database(), user(), project_id, chosen_file()[1], choices))
            return redirect(url_for("projects.show", project_id=project_id))
    return form.render(
        "members/import.html",
        project=project,
        choices=choices,
        file_error=form.error if isinstance(form.error, ScheduleError) else None,
        assumptions={name: each for name, each in LAYOUT.fields.items() if isinstance(each, Number)},
        unit_choices=units.alternatives,
        template_form=Form(submitted=False),
    )


@blueprint.get("/projects/<id:project_id>/members/template.xlsx")
def template(project_id: int) -> Response:
    from qa.sheets.schedule_template import schedule_template  # openpyxl loads when first used

    project, _ = get_project(database(), user(), project_id, Permission.DESIGN)
    method = METHOD.parse(request.args.get("method") or "other")
    return download(schedule_template(LAYOUT, method, language()), f"{project.code}-{method}.xlsx", XLSX)


def _announce(summary: Summary) -> None:
    counts = Text(
        "Members added: {added}. Revised: {revised}. Unchanged: {unchanged}.",
        "新增构件 {added} 个，修订 {revised} 个，无变化 {unchanged} 个。",
    )
    messages = [counts.format(added=len(summary.added), revised=len(summary.revised), unchanged=len(summary.unchanged))]
    if summary.revised:
        messages.append(Text("Revised: ", "已修订：") + listed(summary.revised))
    for message in (each.to(language()) for each in (*messages, *summary.notices)):
        flash(message if len(message) <= _LONGEST_MESSAGE else message[:_LONGEST_MESSAGE] + "…")
