"""An inspection's stress-strain curves, and the checks' blank templates."""

from flask import Blueprint, Response, request

from qa.checks import all_checks
from qa.checks.declaration import Check, Typed
from qa.checks.text import Text
from qa.site.errors import NotFoundError
from qa.site.inspections.curves import view_curves
from qa.site.inspections.viewing import InspectionView, view_inspection
from qa.web.context import database, download, language, user
from qa.web.files import XLSX, drawing

blueprint = Blueprint("curves", __name__)


@blueprint.app_template_global()
def curve_panels(view: InspectionView) -> list[tuple[Text, list[str]]]:
    """The title of each drawing, and its specimens."""
    curves = view_curves(database(), view)
    if not curves:
        return []
    from qa.records.curve_chart import TITLES, panels  # reportlab loads when first used

    return [(TITLES[panel[0]["axis"]], [curve["specimen"] for curve in panel]) for panel in panels(curves)]


@blueprint.get("/inspections/<id:tensile_id>/curves/<id:index>.svg")
def chart(tensile_id: int, index: int) -> Response:
    from qa.records.chart import svg_of
    from qa.records.curve_chart import draw_panel, panels

    drawn = panels(view_curves(database(), view_inspection(database(), user(), tensile_id)))
    if index >= len(drawn):
        raise NotFoundError
    return drawing(svg_of(draw_panel(drawn[index], language())))


@blueprint.get("/inspections/<id:inspection_id>/template.xlsx")
def template(inspection_id: int) -> Response:
    return inspection_template(inspection_id, language())


@blueprint.get("/rules/<kind>/template.xlsx")
def blank(kind: str) -> Response:
    return kind_template(kind, language())


def inspection_template(inspection_id: int, template_language: str) -> Response:
    inspection = view_inspection(database(), user(), inspection_id).inspection
    return _download(inspection.check, inspection.params, f"{inspection.reference}-", template_language)


def kind_template(kind: str, template_language: str) -> Response:
    """The query may give parameters of the check."""
    if kind not in all_checks():
        raise NotFoundError
    params = {name: value for name, value in request.args.items() if name != "lang"}
    return _download(all_checks()[kind], params, "", template_language)


def _download(check: Check, params: Typed, prefix: str, template_language: str) -> Response:
    from qa.sheets.template import check_template  # openpyxl loads when first used

    return download(check_template(check, params, template_language), f"{prefix}{check.kind}.xlsx", XLSX)
