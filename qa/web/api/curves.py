"""Testing machines' curves, and the checks' blank templates."""

from flask import Response
from marshmallow import Schema, fields, validate

from qa.site.inspections.curves import view_curves
from qa.site.inspections.viewing import view_inspection
from qa.web.api.inspections import LanguageSchema
from qa.web.api.routes import BINARY, Body, blueprint
from qa.web.context import database, user
from qa.web.files import XLSX
from qa.web.pages.curves import inspection_template, kind_template


class CurveSchema(Schema):
    specimen = fields.String()
    valid = fields.Boolean()
    ends_at_break = fields.Boolean(metadata={"description": "False where the extensometer stopped before it"})
    axis = fields.String(
        validate=validate.OneOf(["strain", "travel"]),
        metadata={"description": "What x is: strain in %, or the crosshead's travel in mm"},
    )
    points = fields.List(
        fields.List(fields.Float()), metadata={"description": "[x, stress in MPa], thinned, from preload to break"}
    )


@blueprint.get("/inspections/<id:inspection_id>/curves")
@blueprint.response(200, CurveSchema(many=True))
def list_curves(inspection_id: int) -> list[Body]:
    """The machine's curves behind the readings that count"""
    return view_curves(database(), view_inspection(database(), user(), inspection_id))


@blueprint.get("/inspections/<id:inspection_id>/template.xlsx")
@blueprint.arguments(LanguageSchema, location="query")
@blueprint.response(200, BINARY, content_type=XLSX)
def get_inspection_template(query: Body, inspection_id: int) -> Response:
    """A blank workbook for this inspection's readings"""
    return inspection_template(inspection_id, query["lang"])


@blueprint.get("/checks/<kind>/template.xlsx")
@blueprint.arguments(LanguageSchema, location="query")
@blueprint.response(200, BINARY, content_type=XLSX)
def get_check_template(query: Body, kind: str) -> Response:
    """A blank workbook for a check's readings

    Add parameters of the check to the query to leave out the columns that then cannot apply.
    """
    return kind_template(kind, query["lang"])
