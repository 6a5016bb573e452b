"""Members and their design assumptions."""

from flask import Blueprint, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from qa.checks.subjects import checks_for_method
from qa.site import members
from qa.site.access import Permission
from qa.site.design import DRAWING, state_assumptions
from qa.site.inspections.viewing import list_inspections
from qa.site.lots.acceptance import lots_of_member
from qa.site.projects import get_project
from qa.web.context import database, id_argument, user
from qa.web.forms import Form

blueprint = Blueprint("members", __name__)


@blueprint.route("/projects/<id:project_id>/members/new", methods=["GET", "POST"])
def create(project_id: int) -> ResponseReturnValue:
    project, _ = get_project(database(), user(), project_id, Permission.DESIGN)
    form = Form()
    if form.submitted:
        with form.catching():
            member = members.add_member(database(), user(), project_id, form.typed(members.MEMBER_FIELDS))
            return redirect(url_for(".revise" if member.assumption_fields else ".show", member_id=member.id))
    return form.render("members/form.html", project=project, fields=members.MEMBER_FIELDS)


@blueprint.get("/members/<id:member_id>")
def show(member_id: int) -> str:
    member, rights = members.get_member(database(), user(), member_id)
    return render_template(
        "members/show.html",
        project=member.project,
        member=member,
        rights=rights,
        lots=lots_of_member(database(), user(), member_id),
        checks=checks_for_method(member.method),
        inspections=list_inspections(database(), user(), member.project_id, member_id=member_id),
    )


@blueprint.route("/members/<id:member_id>/assumptions", methods=["GET", "POST"])
def revise(member_id: int) -> ResponseReturnValue:
    member, _ = members.get_member(database(), user(), member_id, Permission.DESIGN)
    fields, form = [DRAWING, *member.assumption_fields], Form(member.assumptions)
    if form.submitted:
        with form.catching():
            state_assumptions(database(), user(), member_id, form.typed(fields), id_argument("replaces") or 0)
            return redirect(url_for(".show", member_id=member_id))
    return form.render("members/assumptions.html", project=member.project, member=member, fields=fields)
