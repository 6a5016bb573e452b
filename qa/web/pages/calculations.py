"""Members' capacity checks and storeys' indexes."""

from dataclasses import replace

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qa.checks import get_check
from qa.checks.as_built import serving, table
from qa.checks.fields import Field
from qa.site.access import Permission, Rights
from qa.site.as_built import calculations
from qa.site.as_built.calculations import DIRECTION, MOST_SEGMENTS, SOURCE, WHY_WITHDRAWN, AsBuilt
from qa.site.as_built.surveying import DIRECTIONS
from qa.site.errors import NotFoundError
from qa.site.members import Member, get_member
from qa.site.projects import Project
from qa.web.context import database, id_argument, user
from qa.web.forms import Form

blueprint = Blueprint("calculations", __name__)
blueprint.record_once(
    lambda setup: setup.app.jinja_env.globals.update(
        side_by_side=table, DIRECTION=DIRECTION, WHY_WITHDRAWN=WHY_WITHDRAWN
    )
)


@blueprint.route("/members/<id:member_id>/calculations/<check_kind>", methods=["GET", "POST"])
def state(member_id: int, check_kind: str) -> ResponseReturnValue:
    member, _ = get_member(database(), user(), member_id, Permission.DESIGN)
    check = calculations.member_check(member, check_kind)
    last = calculations.member_as_built(database(), user(), member_id).last(check.kind)
    initial = last.params if last else serving.suggested_by_design(check, member.design_values)
    form, fields = Form(initial), [SOURCE, *calculations.own_fields(member, check)]
    if file := request.files.get("file"):  # it only fills in the form
        form = Form({**initial, "replaces": last.number if last else 0}, submitted=False)
        with form.catching():
            form.values = calculations.inputs_in_file(member, check, file.read())
    elif form.submitted:
        with form.catching():
            replaces = id_argument("replaces") or 0
            calculations.state_calculation(database(), user(), member_id, check.kind, form.typed(fields), replaces)
            return redirect(url_for("members.show", member_id=member_id))
    return form.render(
        "as_built/calculation.html",
        project=member.project,
        member=member,
        check=check,
        fields=fields,
        last=last,
        stated=serving.stated_by_design(check, member.method, member.design_values),
        lacking=calculations.lacking_assumptions(member, check),
    )


@blueprint.post("/calculations/<id:calculation_id>/withdrawal")
def withdraw(calculation_id: int) -> ResponseReturnValue:
    gone = calculations.withdraw_calculation(database(), user(), calculation_id, request.form.get("reason", ""))
    if gone.member_id:
        return redirect(url_for("members.show", member_id=gone.member_id))
    return redirect(url_for(".storey", project_id=gone.project_id, storey=gone.storey))


@blueprint.get("/projects/<id:project_id>/storeys")
def storeys(project_id: int) -> str:
    project, _, found = calculations.storeys_as_built(database(), user(), project_id)
    return render_template("as_built/storeys.html", project=project, storeys=found)


@blueprint.get("/projects/<id:project_id>/storey")
def storey(project_id: int) -> str:
    """Its name is in the query, since it may hold a slash."""
    project, rights, name, members, as_built = _storey(project_id, Permission.VIEW)
    context = {"project": project, "rights": rights, "storey": name, "members": members, "as_built": as_built}
    return render_template("as_built/storey.html", **context)


@blueprint.route("/projects/<id:project_id>/storey/index", methods=["GET", "POST"])
def state_index(project_id: int) -> ResponseReturnValue:
    project, _, name, members, as_built = _storey(project_id, Permission.DESIGN)
    check, direction = get_check(serving.STOREY_INDEX), request.args.get("direction", next(iter(DIRECTIONS)))
    if direction not in DIRECTIONS:
        raise NotFoundError
    last, columns = as_built.last(check.kind, direction), calculations.typed_fields(check.measurements)
    stored = last.segments if last else [{}]
    cells = {f"{index}.{key}": value for index, each in enumerate(stored) for key, value in each.items()}
    form, fields = Form(cells | (last.params if last else {})), [SOURCE, *check.params]
    count = min((id_argument("segments") or len(stored)) + bool(form.get("more")), MOST_SEGMENTS)
    segments = [[replace(each, name=f"{index}.{each.name}") for each in columns] for index in range(count)]
    if form.submitted and not form.get("more"):
        typed = {index: _segment(form, each) for index, each in enumerate(segments)}
        filled = {index: each for index, each in typed.items() if serving.SEGMENT_NAME in each or "area_m2" in each}
        with form.catching():
            head = form.typed(fields) | {"storey": name, "direction": direction}
            replaces = id_argument("replaces") or 0
            calculations.state_storey_index(database(), user(), project_id, head, list(filled.values()), replaces)
            return redirect(url_for(".storey", project_id=project_id, storey=name))
        if form.error and form.error.row:  # by its place in the form, where blank segments count too
            index = list(filled)[form.error.row - 1]
            form.error.row, form.error.field = index + 1, f"{index}.{form.error.field}"
    context = {"storey": name, "direction": direction, "members": members, "segments": segments, "last": last}
    return form.render("as_built/index_form.html", project=project, fields=fields, **context)


def _segment(form: Form, columns: list[Field]) -> dict[str, object]:
    return {name.partition(".")[2]: value for name, value in form.typed(columns).items()}


def _storey(project_id: int, permission: Permission) -> tuple[Project, Rights, str, list[Member], AsBuilt]:
    project, rights, found = calculations.storeys_as_built(database(), user(), project_id, permission)
    name = request.args.get("storey", next(iter(found), ""))
    if name not in found:
        raise NotFoundError
    return project, rights, name, *found[name]
