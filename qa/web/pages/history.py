"""A subject's history."""

from flask import Blueprint, render_template

from qa.site.history.finding import history_of
from qa.web.context import database, id_argument, user

blueprint = Blueprint("history", __name__)


@blueprint.get("/history/<subject>/<id:subject_id>")
def show(subject: str, subject_id: int) -> str:
    history = history_of(database(), user(), subject, subject_id, id_argument("before"))
    return render_template(
        "records/history.html", project=history.project, history=history, subject=subject, subject_id=subject_id
    )
