"""Members and their design assumptions."""

from hashlib import sha256

from flask import Blueprint, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from qa.checks.as_built import serving
from qa.checks.subjects import checks_for_method
from qa.checks.substrate import suitability
from qa.checks.substrate.assumptions import objections_to, suitability_of
from qa.site import members
from qa.site.access import Permission
from qa.site.as_built.calculations import member_as_built
from qa.site.design import DRAWING, objections_before_stating, state_assumptions
from qa.site.inspections.viewing import list_inspections
from qa.site.lots.acceptance import lots_of_member
from qa.site.nonconformities import open_against_member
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
    as_built = member_as_built(database(), user(), member_id)
    return render_template(
        "members/show.html",
        project=member.project,
        member=member,
        rights=rights,
        failures=open_against_member(database(), user(), member_id),
        lots=lots_of_member(database(), user(), member_id),
        suitability=suitability_of(member.method, as_built.assumptions),
        SUBSTRATE_METHOD=suitability.METHOD,
        objections=objections_to(member.method, as_built.assumptions),
        as_built=as_built,
        calculations=serving.checks_for(member.method),
        checks=checks_for_method(member.method),
        inspections=list_inspections(database(), user(), member.project_id, member_id=member_id),
    )


@blueprint.route("/members/<id:member_id>/assumptions", methods=["GET", "POST"])
def revise(member_id: int) -> ResponseReturnValue:
    member, _ = members.get_member(database(), user(), member_id, Permission.DESIGN)
    fields, form = [DRAWING, *member.assumption_fields], Form(member.assumptions)
    breaches, seen = [], ""
    if form.submitted:
        with form.catching():
            breaches = [each for each in objections_before_stating(member, form.typed(fields)) if each.is_breach]
            # A drawing that breaches a standard is a fact, and can be recorded, but only by one who has seen how.
            seen = sha256(repr(breaches).encode()).hexdigest()
            if not breaches or form.get("seen_breaches") == seen:
                state_assumptions(database(), user(), member_id, form.typed(fields), id_argument("replaces") or 0)
                return redirect(url_for(".show", member_id=member_id))
            form.status = 422
    context = {"project": member.project, "member": member, "fields": fields, "breaches": breaches, "seen": seen}
    return form.render("members/assumptions.html", **context)
