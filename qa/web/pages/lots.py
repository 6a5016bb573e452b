"""Lots: forming one, its plan, its concealed work and its acceptance."""

from collections.abc import Callable

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue

from qa.site.access import Permission
from qa.site.batches import list_batches
from qa.site.lots import acceptance, draws, forming
from qa.site.lots.tables import Lot
from qa.site.members import Member, list_members
from qa.site.projects import Project, get_project
from qa.web.context import database, id_arguments, sent_files, user
from qa.web.forms import Form, acting

blueprint = Blueprint("lots", __name__)


@blueprint.route("/projects/<id:project_id>/lots/new", methods=["GET", "POST"])
def create(project_id: int) -> ResponseReturnValue:
    project, _ = get_project(database(), user(), project_id, Permission.RECORD)
    form, member_ids, batch_ids = Form(), id_arguments("member_ids"), id_arguments("batch_ids")
    if form.submitted:
        with form.catching():
            typed = form.typed(forming.LOT_FIELDS)
            lot = forming.create_lot(database(), user(), project_id, typed, member_ids, batch_ids)
            return redirect(url_for(".show", lot_id=lot.id))
    return _form_page(form, project, None, member_ids, batch_ids)


@blueprint.route("/lots/<id:lot_id>/edit", methods=["GET", "POST"])
def edit(lot_id: int) -> ResponseReturnValue:
    lot = acceptance.view_lot(database(), user(), lot_id, Permission.RECORD).lot
    form = Form({field.name: getattr(lot, field.name) for field in forming.LOT_FIELDS})
    member_ids, batch_ids = [each.id for each in lot.members], [each.id for each in lot.batches]
    if form.submitted:
        member_ids, batch_ids = id_arguments("member_ids"), id_arguments("batch_ids")
        with form.catching():
            typed = form.typed(forming.LOT_FIELDS)
            forming.edit_lot(database(), user(), lot_id, typed, member_ids, batch_ids, form.version)
            return redirect(url_for(".show", lot_id=lot_id))
    return _form_page(form, lot.project, lot, member_ids, batch_ids)


def _form_page(
    form: Form, project: Project, lot: Lot | None, member_ids: list[int], batch_ids: list[int]
) -> ResponseReturnValue:
    alike: dict[tuple[str | None, str], list[Member]] = {}
    for member in list_members(database(), user(), project.id):
        if lot is None or (member.storey, member.method) == (lot.storey, lot.method):
            alike.setdefault((member.storey, member.method), []).append(member)
    batches = list_batches(database(), user(), project.id)
    return form.render(
        "lots/form.html",
        project=project,
        lot=lot,
        fields=forming.LOT_FIELDS,
        alike=alike,
        batches=batches,
        member_ids=member_ids,
        batch_ids=batch_ids,
    )


@blueprint.get("/lots/<id:lot_id>")
def show(lot_id: int, form: Form | None = None) -> ResponseReturnValue:
    view = acceptance.view_lot(database(), user(), lot_id)
    lot = view.lot
    return (form or Form()).render(
        "lots/show.html",
        project=lot.project,
        view=view,
        lot=lot,
        fields=forming.LOT_FIELDS[1:],
        values={field.name: getattr(lot, field.name) for field in forming.LOT_FIELDS},
        drawable={
            item.line.planned.kind: item.line.check for item in view.standing.items if draws.points_due(lot, item.line)
        },
    )


def _act(lot_id: int, operation: Callable[[Form], object], anchor: str | None = None) -> ResponseReturnValue:
    return acting(operation, url_for(".show", lot_id=lot_id, _anchor=anchor), lambda form: show(lot_id, form))


@blueprint.post("/lots/<id:lot_id>/photos")
def add_photos(lot_id: int) -> ResponseReturnValue:
    return _act(lot_id, lambda _: acceptance.add_photos(database(), user(), lot_id, sent_files()), "concealed")


@blueprint.post("/lots/<id:lot_id>/draws")
def draw(lot_id: int) -> ResponseReturnValue:
    return _act(lot_id, lambda form: draws.draw_locations(database(), user(), lot_id, form.get("kind")), "draws")


@blueprint.post("/lots/<id:lot_id>/covering")
def approve_covering(lot_id: int) -> ResponseReturnValue:
    return _act(lot_id, lambda form: acceptance.approve_covering(database(), user(), lot_id, form.version))


@blueprint.post("/lots/<id:lot_id>/decision")
def decide(lot_id: int) -> ResponseReturnValue:
    operation = acceptance.accept_lot if request.form.get("decision") == "yes" else acceptance.reject_lot
    return _act(lot_id, lambda form: operation(database(), user(), lot_id, form.get("note"), form.version))
