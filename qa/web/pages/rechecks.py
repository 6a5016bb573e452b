"""Preparing the designer's re-check of a nonconformity."""

from collections.abc import Callable

from flask import Blueprint, Response, url_for
from flask.typing import ResponseReturnValue

from qa.site.as_built import rechecks
from qa.web.context import database, download, sent_files, user
from qa.web.forms import Form, acting
from qa.web.pages.nonconformities import show

blueprint = Blueprint("rechecks", __name__)
blueprint.add_app_template_global(rechecks.may_prepare, "may_prepare_recheck")


@blueprint.post("/nonconformities/<id:nonconformity_id>/recheck")
def prepare(nonconformity_id: int) -> ResponseReturnValue:
    return _acting(nonconformity_id, lambda form: rechecks.prepare_recheck(database(), user(), nonconformity_id))


@blueprint.post("/nonconformities/<id:nonconformity_id>/recheck/outside")
def cite(nonconformity_id: int) -> ResponseReturnValue:
    def cited(form: Form) -> None:
        typed = form.typed(rechecks.OUTSIDE_FIELDS)
        rechecks.cite_calculation(database(), user(), nonconformity_id, typed, sent_files())

    return _acting(nonconformity_id, cited)


@blueprint.get("/rechecks/<id:recheck_id>/file")
def file(recheck_id: int) -> Response:
    name, content = rechecks.outside_file(database(), user(), recheck_id)
    return download(content, name, "application/pdf")


def _acting(nonconformity_id: int, operation: Callable[[Form], None]) -> ResponseReturnValue:
    then = url_for("nonconformities.show", nonconformity_id=nonconformity_id)
    return acting(operation, then, lambda form: show(nonconformity_id, form))
