"""Members, and the revisions of their design assumptions."""

from collections.abc import Sequence

from marshmallow import fields, validate

from qa.site import design, members
from qa.site.lots.acceptance import lots_of_member
from qa.web.api import schemas
from qa.web.api.fields import Extended, declared, many, user_name, values_of
from qa.web.api.routes import Body, blueprint, conflict, page_of, searchable
from qa.web.context import database, user


class DesignSchema(declared(design.DRAWING)):  # type: ignore[misc]
    assumptions = values_of(schemas.METHODS, "assumptions", beside=[design.DRAWING], required=True)


class NewRevisionSchema(DesignSchema):
    replaces = fields.Integer(
        load_default=0,
        strict=True,
        validate=validate.Range(min=0),
        metadata={"description": "The member's `revision` that you saw"},
    )


class RevisionSchema(DesignSchema):
    number = fields.Integer()
    stated_by = user_name("stated_by")
    stated_at = fields.DateTime()


class MemberSchema(schemas.MemberSummarySchema):
    assumptions = values_of(schemas.METHODS, "assumptions")
    revisions = many(RevisionSchema)
    lots = many(schemas.LotSummarySchema)
    batches = many(schemas.BatchSummarySchema, "All that went into it")


@blueprint.get("/projects/<id:project_id>/members")
@searchable("members")
@blueprint.response(200, schemas.MemberSummarySchema(many=True))
def list_members(query: Body, project_id: int) -> Sequence[members.Member]:
    """A project's members, newest first, 50 at a time"""
    return page_of("members", project_id, query)


@blueprint.post("/projects/<id:project_id>/members")
@blueprint.arguments(schemas.NewMemberSchema)
@blueprint.response(201, MemberSchema)
def add_member(body: Body, project_id: int) -> Extended:
    """Add a member"""
    return _shown(members.add_member(database(), user(), project_id, body).id)


@blueprint.get("/members/<id:member_id>")
@blueprint.response(200, MemberSchema)
def get_member(member_id: int) -> Extended:
    """A member, with its assumptions, their revisions, its lots and its batches"""
    return _shown(member_id)


@blueprint.post("/members/<id:member_id>/revisions")
@blueprint.arguments(NewRevisionSchema)
@blueprint.response(201, RevisionSchema)
@conflict("Someone has revised it meanwhile")
def add_revision(body: Body, member_id: int) -> members.DesignRevision:
    """State a member's design assumptions

    They replace all the earlier ones, and its inspections are judged again.
    """
    replaces: int = body["replaces"]
    design.state_assumptions(
        database(), user(), member_id, body["assumptions"] | {"drawing": body["drawing"]}, replaces
    )
    return members.get_member(database(), user(), member_id)[0].revisions[replaces]


def _shown(member_id: int) -> Extended:
    member, _ = members.get_member(database(), user(), member_id)
    lots = lots_of_member(database(), user(), member_id)
    return Extended(member, lots=lots, batches=list(dict.fromkeys(batch for lot in lots for batch in lot.batches)))
