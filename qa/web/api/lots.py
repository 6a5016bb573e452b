"""Lots, from their plan to their acceptance."""

from collections.abc import Sequence

from marshmallow import Schema, fields

from qa.site.documents import Document
from qa.site.lots import acceptance, draws, forming
from qa.site.lots.tables import Draw, Lot
from qa.web.api import schemas
from qa.web.api.fields import Extended, declared, many, row_ids, seen_version, texts, user_name
from qa.web.api.routes import Body, attach_files, blueprint, conflict, multipart, page_of, searchable
from qa.web.context import database, user


class NewLotSchema(declared(*forming.LOT_FIELDS)):  # type: ignore[misc]
    member_ids = row_ids(required=True)
    batch_ids = row_ids(load_default=list)


class LotEditSchema(NewLotSchema):
    batch_ids = row_ids(required=True)
    version = seen_version(required=True)


class CoveringSchema(Schema):
    version = seen_version(load_default=None)


class NewDrawSchema(Schema):
    kind = fields.String(required=True, metadata={"description": "A check in the plan that is made at sampled points"})


class LocationSchema(Schema):
    member = fields.String(metadata={"description": "Its name"})
    along_pct = fields.Integer(metadata={"description": "Of the member's length"})
    up_pct = fields.Integer(metadata={"description": "Of the member's height"})


class DrawSchema(NewDrawSchema):
    id = fields.Integer()
    seed = fields.String()
    locations = many(LocationSchema)
    drawn_by = user_name("drawn_by")
    drawn_at = fields.DateTime()


class LotSchema(schemas.LotSummarySchema):
    members = many(schemas.MemberSummarySchema)
    batches = many(schemas.BatchSummarySchema)
    plan = many(schemas.PlanItemSchema)
    obstacles, obstacles_zh = texts("obstacles")
    concealed = fields.Boolean(metadata={"description": "Its covering needs a supervisor's approval"})
    covering_obstacles, covering_obstacles_zh = texts("covering_obstacles")
    draws = many(DrawSchema)
    photos = many(schemas.DocumentSchema)


@blueprint.get("/projects/<id:project_id>/lots")
@searchable("lots")
@blueprint.response(200, schemas.LotSummarySchema(many=True))
def list_lots(query: Body, project_id: int) -> Sequence[Lot]:
    """A project's lots, newest first, 50 at a time"""
    return page_of("lots", project_id, query)


@blueprint.post("/projects/<id:project_id>/lots")
@blueprint.arguments(NewLotSchema)
@blueprint.response(201, LotSchema)
def create_lot(body: Body, project_id: int) -> Extended:
    """Form a lot

    Its members are of one method and one storey. Its plan follows from the method and the extent.
    """
    member_ids, batch_ids = body.pop("member_ids"), body.pop("batch_ids")
    return _shown(forming.create_lot(database(), user(), project_id, body, member_ids, batch_ids).id)


@blueprint.get("/lots/<id:lot_id>")
@blueprint.response(200, LotSchema)
def get_lot(lot_id: int) -> Extended:
    """A lot, with its plan, the obstacles to its acceptance, its draws and its photos"""
    return _shown(lot_id)


@blueprint.put("/lots/<id:lot_id>")
@blueprint.arguments(LotEditSchema)
@blueprint.response(200, LotSchema)
@conflict("It has been changed meanwhile, or decided")
def edit_lot(body: Body, lot_id: int) -> Extended:
    """Edit an open lot

    What you leave out becomes blank. Only a manager takes a member or a batch out. Its inspections are judged again.
    """
    member_ids, batch_ids, version = body.pop("member_ids"), body.pop("batch_ids"), body.pop("version")
    forming.edit_lot(database(), user(), lot_id, body, member_ids, batch_ids, version)
    return _shown(lot_id)


@blueprint.post("/lots/<id:lot_id>/draws")
@blueprint.arguments(NewDrawSchema)
@blueprint.response(200, DrawSchema)
@conflict("The lot has been decided")
def draw_locations(body: Body, lot_id: int) -> Draw:
    """Draw sample locations at random

    Asking again gives the same draw, unless the lot has grown.
    """
    drawn = draws.draw_locations(database(), user(), lot_id, body["kind"])
    return next(each for each in acceptance.view_lot(database(), user(), lot_id).draws if each.id == drawn.id)


@blueprint.post("/lots/<id:lot_id>/photos")
@multipart()
@blueprint.response(200, schemas.DocumentSchema(many=True), description="All its photos")
@conflict("The lot has been covered or decided")
def add_photos(lot_id: int) -> Sequence[Document]:
    """Add photos of concealed work

    Each is a JPEG, PNG or WebP file. One that is there already adds nothing.
    """
    attach_files(acceptance.add_photos, lot_id)
    return acceptance.view_lot(database(), user(), lot_id).photos


@blueprint.post("/lots/<id:lot_id>/approve-covering")
@blueprint.arguments(CoveringSchema, required=False)
@blueprint.response(200, LotSchema)
@conflict("It has covering obstacles, or has been changed meanwhile, covered or decided")
def approve_covering(body: Body, lot_id: int) -> Extended:
    """Approve the covering of concealed work

    For supervisors.
    """
    acceptance.approve_covering(database(), user(), lot_id, body["version"])
    return _shown(lot_id)


@blueprint.post("/lots/<id:lot_id>/accept")
@blueprint.arguments(schemas.DecisionSchema, required=False)
@blueprint.response(200, LotSchema)
@conflict("It has obstacles, or has been changed meanwhile, or decided")
def accept_lot(body: Body, lot_id: int) -> Extended:
    """Accept a lot

    For supervisors. Its inspections then stay as they are.
    """
    acceptance.accept_lot(database(), user(), lot_id, body.get("note", ""), body["version"])
    return _shown(lot_id)


@blueprint.post("/lots/<id:lot_id>/reject")
@blueprint.arguments(schemas.DecisionSchema)
@blueprint.response(200, LotSchema)
@conflict("It has been changed meanwhile, or rejected")
def reject_lot(body: Body, lot_id: int) -> Extended:
    """Reject a lot

    For supervisors, also after its acceptance. It needs a `note`, and is final.
    """
    acceptance.reject_lot(database(), user(), lot_id, body.get("note", ""), body["version"])
    return _shown(lot_id)


def _shown(lot_id: int) -> Extended:
    view = acceptance.view_lot(database(), user(), lot_id)
    return Extended(
        view.lot,
        plan=view.standing.items,
        obstacles=view.standing.obstacles,
        concealed=view.is_concealed,
        covering_obstacles=view.cover_obstacles if view.is_concealed else [],
        draws=view.draws,
        photos=view.photos,
    )
