"""A project's handover dossier: what it holds and lacks, and its download."""

from collections import Counter
from contextlib import ExitStack
from tempfile import TemporaryFile

from flask import Blueprint, Response, render_template

from qa.records.dossier.contents import CERTIFICATES, PHOTOS, RECORDS, SOURCES
from qa.records.dossier.requirements import STATES, Requirement
from qa.records.dossier.writing import preview_dossier, zip_dossier
from qa.web import context
from qa.web.context import database, language, user

blueprint = Blueprint("dossier", __name__)


@blueprint.get("/projects/<id:project_id>/dossier")
def show(project_id: int) -> str:
    seen = preview_dossier(database(), user(), project_id)
    by_state: dict[str, dict[object, list[Requirement]]] = {state: {} for state in STATES}
    for each in seen.requirements:
        by_state[each.state].setdefault((each.link, each.subject), []).append(each)
    return render_template(
        "dossier/show.html",
        project=seen.project,
        files=[
            (sort, sum(each.sort is sort for each in seen.entries)) for sort in (RECORDS, CERTIFICATES, PHOTOS, SOURCES)
        ],
        counts=Counter(each.state for each in seen.requirements),
        by_state=by_state,
    )


@blueprint.get("/projects/<id:project_id>/dossier.zip")
def download(project_id: int) -> Response:
    return dossier_download(project_id)


def dossier_download(project_id: int) -> Response:
    """By way of a nameless file, since it may be larger than memory."""
    with ExitStack() as unless_sent:
        file = unless_sent.enter_context(TemporaryFile())
        name = zip_dossier(database(), user(), project_id, language(), file)
        size = file.tell()
        file.seek(0)
        response = context.download(file, name, "application/zip")
        response.content_length = size
        unless_sent.pop_all()
    return response
