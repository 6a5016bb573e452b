"""A project's handover dossier."""

from flask import Response
from marshmallow import Schema, fields, validate

from qa.records.dossier.requirements import STATES
from qa.records.dossier.writing import Dossier, preview_dossier
from qa.web.api.fields import many, text
from qa.web.api.routes import BINARY, blueprint
from qa.web.context import database, user
from qa.web.pages.dossier import dossier_download


class DossierFileSchema(Schema):
    path = fields.String()
    title, title_zh = text("title")
    subject, subject_zh = text("subject", allow_none=True)


class RequirementSchema(Schema):
    state = fields.String(
        validate=validate.OneOf(list(STATES)), metadata={"description": "What is `by-hand` is not kept in SiteQA"}
    )
    clause, clause_zh = text("clause")
    subject, subject_zh = text("subject")
    what, what_zh = text("what")
    detail, detail_zh = text("detail", allow_none=True)


class DossierSchema(Schema):
    files = fields.List(
        fields.Nested(DossierFileSchema),
        attribute="entries",
        metadata={"description": "The stored ones. The index, the registers and the checksums are made with the set"},
    )
    requirements = many(RequirementSchema, "The missing first")


@blueprint.get("/projects/<id:project_id>/dossier")
@blueprint.response(200, DossierSchema)
def get_dossier(project_id: int) -> Dossier:
    """What the handover dossier holds, and what the standards require of it"""
    return preview_dossier(database(), user(), project_id)


@blueprint.get("/projects/<id:project_id>/dossier.zip")
@blueprint.response(200, BINARY, content_type="application/zip")
def download_dossier(project_id: int) -> Response:
    """The handover dossier

    `?lang=zh` gives its index and registers in Chinese.
    """
    return dossier_download(project_id)
