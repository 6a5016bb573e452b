"""An import's progress and preview, its questions, and its commit."""

from dataclasses import replace
from uuid import UUID

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from qa.checks import get_check, units
from qa.checks.declaration import Check
from qa.checks.fields import Field, without_blanks
from qa.checks.text import Text
from qa.sheets import FileChoices
from qa.sheets.curves import ASKED
from qa.site.imports import drafts
from qa.site.imports.order import ALIKE, STAGES, Order
from qa.site.imports.tables import Draft
from qa.site.imports.viewing import inspection_to_feed
from qa.site.inspections.opening import DETAIL_FIELDS
from qa.web.context import database, id_argument, language, user
from qa.web.forms import Form
from qa.web.pages.inspections import detail_fields

blueprint = Blueprint("import_drafts", __name__)

_CHANGED = Text(
    "The preview now shows your changes. Nothing is imported yet.", "已按修改更新预览，尚未导入。请核对后再确认。"
)


@blueprint.get("/import-drafts/<uuid:draft_id>")
def show(draft_id: UUID) -> ResponseReturnValue:
    draft = drafts.get_draft(database(), user(), draft_id)
    if draft.state == "done":
        flash(added_message(draft.preview["added"]).to(language()))
    if draft.state in ("done", "discarded"):
        return redirect(_place_after(draft))
    return _page(draft, Form(submitted=False))


@blueprint.post("/import-drafts/<uuid:draft_id>")
def answer(draft_id: UUID) -> ResponseReturnValue:
    draft, form = drafts.get_draft(database(), user(), draft_id), Form()
    stored, step = Order.from_json(draft.order), form.get("step")
    with form.catching():
        if step == "discard":
            drafts.discard_draft(database(), user(), draft_id)
        elif step == "again":
            drafts.revise_draft(database(), user(), draft_id, stored)
        elif draft.state in ("ready", "refused") and draft.version == form.version:
            order = _sent_order(draft, stored, form)
            if step == "commit" and order == stored:
                drafts.commit_draft(database(), user(), draft_id, form.version)
            else:  # an answer that was never previewed is neither dropped nor committed unseen
                drafts.revise_draft(database(), user(), draft_id, order)
                if step == "commit":
                    flash(_CHANGED.to(language()))
        return redirect(url_for(".show", draft_id=draft_id))
    return _page(draft, form) if draft.state not in ("done", "discarded") else show(draft_id)


def added_message(added: int) -> Text:
    if added:
        return Text(f"Readings added from the file: {added}.", f"已从文件导入 {added} 条读数。")
    return Text("This file's readings are already here. Nothing was added.", "该文件的读数此前已导入，未重复添加。")


def sent_choices() -> FileChoices:
    sent = request.form
    ignored = sent.getlist("ignore")
    return FileChoices(sent.get("sheet") or None, _sent("column-"), _sent("unit-"), ignored, sent.get("key") or None)


def _sent(prefix: str) -> dict[str, str]:
    named = {name.removeprefix(prefix): value for name, value in request.form.items() if name.startswith(prefix)}
    return {name: value.strip() for name, value in named.items() if value.strip()}


def _sent_order(draft: Draft, order: Order, form: Form) -> Order:
    """Only what the preview asked about can change."""
    preview, choices = draft.preview, sent_choices()
    shown = FileChoices(**preview["layout"]["choices"]) if preview["layout"] else choices
    if not _are_alike(choices, shown):
        order = replace(order, choices=choices, afresh=True)
    keys = [each["key"] for target in preview["targets"] for each in target["keys"]]
    if (choices.sheet, choices.key) != (shown.sheet, shown.key) or (preview["problem"] or {}).get("field") == "targets":
        order = replace(order, targets={})  # they answered for other rows
    elif order.kind and keys:
        targets = {key: form.get(f"target-{index}") for index, key in enumerate(keys)}
        order = replace(order, targets={key: target for key, target in targets.items() if target})
    if preview.get("asks_alike") or order.alike:
        order = replace(order, alike=form.get(ALIKE.name) or None)
    if form.get("opens"):
        params, details = form.typed(get_check(order.kind or "").params), form.typed(DETAIL_FIELDS)
        order = replace(order, params=params, details=details, instrument_id=id_argument("instrument_id"))
    given = {key: _sent(f"given-{index}-") for index, key in enumerate(_curves_asked(draft, order))}
    return replace(order, given={key: values for key, values in given.items() if values})


def _are_alike(one: FileChoices, other: FileChoices) -> bool:
    return replace(one, ignored=sorted(one.ignored)) == replace(other, ignored=sorted(other.ignored))


def _curves_asked(draft: Draft, order: Order) -> dict[str, dict[str, object]]:
    """By key, as read. After a refusal, those whose answers may have caused it."""
    read = {curve["key"]: curve for curve in draft.preview.get("curves", ())}
    return read or {key: {"values": {}, "lacking": [], "is_repeat": False} for key in order.given}


def _place_after(draft: Draft) -> str:
    if draft.order["inspection_id"]:
        return url_for("readings.show", inspection_id=draft.order["inspection_id"])
    if draft.import_id:
        return url_for("imports.show", import_id=draft.import_id)
    return url_for("imports.index", project_id=draft.project_id)


def _opening_fields(draft: Draft, order: Order, check: Check) -> list[Field]:
    """What is asked for the inspections that the import would open."""
    problem = draft.preview["problem"] or {}
    names = {*draft.preview["own_params"], *order.params, problem.get("field")}
    params = [param for param in check.params if param.name in names]
    if not order.kind or not (params or any(target["is_new"] for target in draft.preview["targets"])):
        return []
    return [*params, *detail_fields(draft.project_id, needed=problem.get("field") == "instrument_id")]


def _page(draft: Draft, form: Form) -> ResponseReturnValue:
    order = Order.from_json(draft.order)
    inspection = inspection_to_feed(database(), user(), order.inspection_id) if order.inspection_id else None
    check = inspection.check if inspection else get_check(order.kind or "")
    context = {"project": draft.project, "draft": draft, "inspection": inspection, "check": check}
    if draft.is_at_work:
        is_interrupted = drafts.is_interrupted(draft)
        page, status = form.render("imports/progress.html", is_interrupted=is_interrupted, stages=STAGES, **context)
        return page, status, {} if is_interrupted or form.error else {"Refresh": "1"}
    curves = _curves_asked(draft, order)
    wanted = {"specimen", *(name for key, curve in curves.items() for name in order.given.get(key, ()))}
    wanted |= {name for curve in draft.preview["curves"] for name in curve["lacking"]}
    opening = without_blanks({**order.params, **order.details, "instrument_id": order.instrument_id})
    return form.render(
        "imports/preview.html",
        order=order,
        preview=draft.preview,
        columns=check.columns_for(inspection.params) if inspection else check.columns,
        unit_choices=units.alternatives,
        opening=Form(opening, submitted=False),
        opening_fields=_opening_fields(draft, order, check),
        alike=Form(without_blanks({ALIKE.name: order.alike}), submitted=False),
        alike_fields=[ALIKE] if draft.preview.get("asks_alike") or order.alike else [],
        curves=curves,
        asked=[field for field in ASKED if field.name in wanted],
        **context,
    )
