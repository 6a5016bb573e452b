"""A nonconformity, and closing it."""

from dataclasses import replace

from flask import Blueprint, url_for
from flask.typing import ResponseReturnValue

from qa.site.as_built.rechecks import OUTSIDE_FIELDS
from qa.site.nonconformities import CLOSING_FIELDS, ROUTE, close_nonconformity, view_nonconformity
from qa.web.context import database, user
from qa.web.forms import Form, acting

blueprint = Blueprint("nonconformities", __name__)


@blueprint.get("/nonconformities/<id:nonconformity_id>")
def show(nonconformity_id: int, form: Form | None = None) -> ResponseReturnValue:
    view = view_nonconformity(database(), user(), nonconformity_id)
    routes = tuple(each for each in view.routes if each.value != "recheck")  # which has a section of its own
    return (form or Form()).render(
        "nonconformities/show.html",
        project=view.inspection.project,
        view=view,
        ROUTE=ROUTE,
        OUTSIDE_FIELDS=OUTSIDE_FIELDS,
        fields=[replace(ROUTE, options=routes) if field is ROUTE else field for field in CLOSING_FIELDS]
        if routes
        else [],
    )


@blueprint.post("/nonconformities/<id:nonconformity_id>/closing")
def close(nonconformity_id: int) -> ResponseReturnValue:
    return acting(
        lambda form: close_nonconformity(database(), user(), nonconformity_id, form.typed(CLOSING_FIELDS)),
        url_for(".show", nonconformity_id=nonconformity_id),
        lambda form: show(nonconformity_id, form),
    )
