"""Instruments and their calibrations."""

from collections.abc import Sequence

from marshmallow import fields

from qa.site import calibration, instruments
from qa.site.registers import INSTRUMENT_STATUS, instrument_status
from qa.web.api import schemas
from qa.web.api.fields import Extended, declared, many, one_of
from qa.web.api.routes import Body, blueprint, multipart, page_of, searchable, sent_files, sent_values
from qa.web.context import database, user


class NewInstrumentSchema(declared(*instruments.INSTRUMENT_FIELDS)):  # type: ignore[misc]
    pass


class InstrumentSummarySchema(schemas.InProjectSchema, NewInstrumentSchema):
    status = one_of(INSTRUMENT_STATUS)
    valid_until = fields.Date(allow_none=True)
    ropes_since_calibration = fields.Integer()


class CalibrationSchema(declared(*instruments.CALIBRATION_FIELDS)):  # type: ignore[misc]
    id = fields.Integer()
    instrument_id = fields.Integer()
    recorded_at = fields.DateTime()


class InstrumentSchema(InstrumentSummarySchema):
    calibrations = many(CalibrationSchema, "By date, without those that were corrected")
    certificates = many(schemas.DocumentSchema)


@blueprint.get("/projects/<id:project_id>/instruments")
@searchable("instruments")
@blueprint.response(200, InstrumentSummarySchema(many=True))
def list_instruments(query: Body, project_id: int) -> Sequence[Extended]:
    """A project's instruments, newest first, 50 at a time"""
    return [Extended(each, status=instrument_status(each)) for each in page_of("instruments", project_id, query)]


@blueprint.post("/projects/<id:project_id>/instruments")
@blueprint.arguments(NewInstrumentSchema)
@blueprint.response(201, InstrumentSchema)
def add_instrument(body: Body, project_id: int) -> Extended:
    """Register an instrument"""
    return _shown(instruments.add_instrument(database(), user(), project_id, body).id)


@blueprint.get("/instruments/<id:instrument_id>")
@blueprint.response(200, InstrumentSchema)
def get_instrument(instrument_id: int) -> Extended:
    """An instrument, with its calibrations and their certificates"""
    return _shown(instrument_id)


@blueprint.post("/instruments/<id:instrument_id>/calibrations")
@multipart(*instruments.CALIBRATION_FIELDS)
@blueprint.response(201, CalibrationSchema)
def record_calibration(instrument_id: int) -> instruments.Calibration:
    """Record a calibration, with its certificate

    A certificate number that is sent again corrects its earlier entry.
    """
    return calibration.record_calibration(database(), user(), instrument_id, sent_values(), sent_files())


def _shown(instrument_id: int) -> Extended:
    view = calibration.view_instrument(database(), user(), instrument_id)
    return Extended(view.instrument, status=instrument_status(view.instrument), certificates=view.documents)
