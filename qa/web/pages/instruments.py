"""Instruments and their calibrations."""

from flask import Blueprint, redirect, url_for
from flask.typing import ResponseReturnValue

from qa.site.access import Permission
from qa.site.calibration import record_calibration, view_instrument
from qa.site.instruments import CALIBRATION_FIELDS, INSTRUMENT_FIELDS, add_instrument
from qa.site.projects import get_project
from qa.web.context import database, sent_files, user
from qa.web.forms import Form, acting

blueprint = Blueprint("instruments", __name__)


@blueprint.route("/projects/<id:project_id>/instruments/new", methods=["GET", "POST"])
def create(project_id: int) -> ResponseReturnValue:
    project, _ = get_project(database(), user(), project_id, Permission.RECORD)
    form = Form()
    if form.submitted:
        with form.catching():
            instrument = add_instrument(database(), user(), project_id, form.typed(INSTRUMENT_FIELDS))
            return redirect(url_for(".show", instrument_id=instrument.id))
    return form.render("instruments/form.html", project=project, fields=INSTRUMENT_FIELDS)


@blueprint.get("/instruments/<id:instrument_id>")
def show(instrument_id: int, form: Form | None = None) -> ResponseReturnValue:
    view = view_instrument(database(), user(), instrument_id)
    return (form or Form()).render(
        "instruments/show.html",
        project=view.instrument.project,
        view=view,
        instrument=view.instrument,
        fields=CALIBRATION_FIELDS,
    )


@blueprint.post("/instruments/<id:instrument_id>/calibrations")
def calibrate(instrument_id: int) -> ResponseReturnValue:
    return acting(
        lambda form: record_calibration(
            database(), user(), instrument_id, form.typed(CALIBRATION_FIELDS), sent_files()
        ),
        url_for(".show", instrument_id=instrument_id),
        lambda form: show(instrument_id, form),
    )
