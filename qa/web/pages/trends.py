"""Control charts of a product's test results."""

from flask import Blueprint, Response, render_template, request

from qa.site import trends
from qa.site.errors import NotFoundError
from qa.site.projects import get_project
from qa.statistics import control
from qa.web.context import database, language, user
from qa.web.files import drawing

blueprint = Blueprint("trends", __name__)


@blueprint.get("/projects/<id:project_id>/trends")
def show(project_id: int) -> str:
    project, _ = get_project(database(), user(), project_id)
    return render_template(
        "trends/show.html",
        project=project,
        trend=_chosen(project_id),
        FEWEST_POINTS=control.FEWEST_POINTS,
        SETTLED_POINTS=control.SETTLED_POINTS,
        LONG_RUN=control.LONG_RUN,
        SIGNAL_SIGN=trends.SIGNAL_SIGN,
    )


@blueprint.get("/projects/<id:project_id>/trends/chart.svg")
def chart(project_id: int) -> Response:
    from qa.records.chart import chart_svg  # reportlab loads when first used

    trend = _chosen(project_id)
    drawn = trend.chart if trend else None
    if drawn is None:
        raise NotFoundError
    return drawing(chart_svg(drawn, language()))


def _chosen(project_id: int) -> trends.Trend | None:
    product, maker, quantity = (request.args.get(name, "") for name in ("product", "maker", "quantity"))
    return trends.view_trend(database(), user(), project_id, product, maker, quantity)
