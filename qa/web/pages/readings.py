"""An inspection's own page: its verdict, and typing and voiding its readings."""

import re
from uuid import UUID, uuid4

from flask import Blueprint, Response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qa.checks.fields import Label
from qa.checks.text import identity
from qa.site.access import Permission
from qa.site.errors import NotFoundError
from qa.site.inspections.judging import counted
from qa.site.inspections.opening import DETAIL_FIELDS, REASON, typed_values
from qa.site.inspections.readings import add_reading
from qa.site.inspections.uploads import get_original
from qa.site.inspections.viewing import InspectionView, view_inspection
from qa.site.inspections.voiding import decide_void, void_reading
from qa.site.tablets.remarks import view_remarks
from qa.web.context import database, download, id_argument, user
from qa.web.forms import Form

blueprint = Blueprint("readings", __name__)


@blueprint.get("/inspections/<id:inspection_id>")
def show(inspection_id: int) -> ResponseReturnValue:
    return _page(_view(inspection_id, Permission.VIEW))


@blueprint.post("/inspections/<id:inspection_id>/readings/<uuid:reading_id>")
def add(inspection_id: int, reading_id: UUID) -> ResponseReturnValue:
    view, form = _view(inspection_id, Permission.RECORD), Form()
    with form.catching():
        add_reading(database(), user(), inspection_id, reading_id, form.typed(view.inspection.check.columns))
        return redirect(url_for(".show", inspection_id=inspection_id, saved=reading_id))
    return _page(view, entry=form)


@blueprint.route("/inspections/<id:inspection_id>/readings/<uuid:reading_id>/void", methods=["GET", "POST"])
def void(inspection_id: int, reading_id: UUID) -> ResponseReturnValue:
    view = view_inspection(database(), user(), inspection_id, Permission.RECORD)
    reading = next((each for each in view.readings if each.id == reading_id), None)
    if reading is None:
        raise NotFoundError
    form, inspection = Form(reading.values), view.inspection
    if form.submitted:
        with form.catching():
            correction = form.typed(inspection.check.columns) if form.get("correct") else None
            void_reading(database(), user(), inspection_id, reading_id, form.get("reason"), correction)
            return redirect(url_for(".show", inspection_id=inspection_id))
    shown = {column.name: column for column in inspection.check.columns_for(inspection.params)}
    # Also whatever the reading holds, so that its correction drops nothing.
    columns = [
        shown.get(each.name, each) for each in inspection.check.columns if each.name in (*shown, *reading.values)
    ]
    return form.render(
        "inspections/void.html",
        project=inspection.project,
        inspection=inspection,
        reading=reading,
        columns=columns,
        REASON=REASON,
    )


@blueprint.post("/void-requests/<id:request_id>/decision", endpoint="decide_void")
def void_decision(request_id: int) -> ResponseReturnValue:
    approve, note = request.form.get("decision") == "yes", request.form.get("note", "")
    decided = decide_void(database(), user(), request_id, approve=approve, note=note)
    return redirect(url_for(".show", inspection_id=decided.inspection_id))


@blueprint.get("/uploads/<id:upload_id>")
def original(upload_id: int) -> Response:
    name, content = get_original(database(), user(), upload_id)
    return download(content, name, "application/octet-stream")


def _view(inspection_id: int, permission: Permission) -> InspectionView:
    return view_inspection(database(), user(), inspection_id, permission, page=id_argument("page") or 1)


def _page(view: InspectionView, entry: Form | None = None) -> tuple[str, int]:
    entry = entry or Form(_next_reading(view), submitted=False)
    saved_id = request.args.get("saved")
    page = render_template(
        "inspections/show.html",
        view=view,
        project=view.inspection.project,
        inspection=view.inspection,
        result=view.result,
        from_tablets=view_remarks(database(), user(), view.inspection.id),
        entry=entry,
        columns=view.inspection.check.columns_for(view.inspection.params),
        new_id=uuid4(),
        saved=next((each for each in reversed(view.every_reading) if str(each.id) == saved_id), None)
        if saved_id
        else None,
        DETAIL_FIELDS=DETAIL_FIELDS,
        details=typed_values(view.inspection),
    )
    return page, entry.status


def _next_reading(view: InspectionView) -> dict[str, object]:
    """What need not be typed again: the group and the like, and the next specimen's number."""
    earlier = [reading.values for reading in counted(view.every_reading)]
    columns = view.inspection.check.columns
    suggested = {column.name: earlier[-1].get(column.name) for column in columns if column.carried and earlier}
    siblings = [values for values in earlier if values.get("group") == suggested.get("group")]
    for column in columns:
        if isinstance(column, Label) and column.counts_up:
            suggested[column.name] = _next_label([str(each[column.name]) for each in siblings if each.get(column.name)])
    return suggested


def _next_label(used: list[str]) -> str:
    parts = re.fullmatch(r"(.*?)([0-9]{1,9})(\D*)", used[-1] if used else "0")
    if not parts:
        return ""
    taken = set(map(identity, used))
    labels = (f"{parts[1]}{int(parts[2]) + step:0{len(parts[2])}}{parts[3]}" for step in range(1, len(used) + 2))
    return next(label for label in labels if identity(label) not in taken)
