"""Nonconformities. A failed result opens one, and nothing deletes it."""

from collections.abc import Sequence

from marshmallow import fields

from qa.site import nonconformities
from qa.site.inspections.tables import Nonconformity
from qa.web.api import schemas
from qa.web.api.fields import Extended, declared, many
from qa.web.api.routes import Body, blueprint, conflict, page_of, searchable
from qa.web.context import database, user


class ClosingSchema(declared(*nonconformities.CLOSING_FIELDS)):  # type: ignore[misc]
    pass


class NonconformitySchema(schemas.NonconformitySummarySchema):
    inspection = fields.Nested(schemas.InspectionSummarySchema)
    follow_ups = many(schemas.InspectionSummarySchema, "Its re-inspections, and theirs")


@blueprint.get("/projects/<id:project_id>/nonconformities")
@searchable("nonconformities")
@blueprint.response(200, schemas.NonconformitySummarySchema(many=True))
def list_nonconformities(query: Body, project_id: int) -> Sequence[Nonconformity]:
    """A project's nonconformities, newest first, 50 at a time"""
    return page_of("nonconformities", project_id, query)


@blueprint.get("/nonconformities/<id:nonconformity_id>")
@blueprint.response(200, NonconformitySchema)
def get_nonconformity(nonconformity_id: int) -> Extended:
    """A nonconformity, with the inspection that failed and its re-inspections"""
    return _shown(nonconformity_id)


@blueprint.post("/nonconformities/<id:nonconformity_id>/close")
@blueprint.arguments(ClosingSchema)
@blueprint.response(200, NonconformitySchema)
@conflict("It is closed already")
def close_nonconformity(body: Body, nonconformity_id: int) -> Extended:
    """Close a nonconformity

    `recheck` is for designers, and the other routes for supervisors. `rework` and `lab` need a re-inspection that has
    passed, and `lab` and `recheck` a `document`. `rejection` also rejects the batch or the lot.
    """
    nonconformities.close_nonconformity(database(), user(), nonconformity_id, body)
    return _shown(nonconformity_id)


def _shown(nonconformity_id: int) -> Extended:
    view = nonconformities.view_nonconformity(database(), user(), nonconformity_id)
    return Extended(view.nonconformity, inspection=view.inspection, follow_ups=view.follow_ups)
