"""Batches, from delivery to release."""

from collections.abc import Sequence

from marshmallow import fields

from qa.site import batches, release, samples
from qa.site.documents import Document
from qa.web.api import schemas
from qa.web.api.fields import Extended, declared, many, seen_version, texts
from qa.web.api.routes import (
    Body,
    attach_files,
    blueprint,
    conflict,
    multipart,
    page_of,
    searchable,
    sent_files,
    sent_values,
)
from qa.web.context import database, user


class BatchEditSchema(schemas.BatchValuesSchema):
    version = seen_version(required=True)


class SampleSchema(declared(*samples.SAMPLE_FIELDS)):  # type: ignore[misc]
    id = fields.Integer()
    batch_id = fields.Integer()
    recorded_at = fields.DateTime()
    photos = many(schemas.DocumentSchema)


class BatchSchema(schemas.BatchSummarySchema):
    plan = many(schemas.PlanItemSchema)
    obstacles, obstacles_zh = texts("obstacles")
    samples = many(SampleSchema)
    certificates = many(schemas.DocumentSchema)
    lots = many(schemas.LotSummarySchema)
    members = many(schemas.MemberSummarySchema, "All that it went into")


@blueprint.get("/projects/<id:project_id>/batches")
@searchable("batches")
@blueprint.response(200, schemas.BatchSummarySchema(many=True))
def list_batches(query: Body, project_id: int) -> Sequence[batches.Batch]:
    """A project's batches, newest first, 50 at a time"""
    return page_of("batches", project_id, query)


@blueprint.post("/projects/<id:project_id>/batches")
@blueprint.arguments(schemas.NewBatchSchema)
@blueprint.response(201, BatchSchema)
def log_batch(body: Body, project_id: int) -> Extended:
    """Log a delivery

    It is quarantined until a supervisor releases it.
    """
    product, properties = body.pop("product"), body.pop("properties")
    return _shown(batches.log_batch(database(), user(), project_id, product, properties | body).id)


@blueprint.get("/batches/<id:batch_id>")
@blueprint.response(200, BatchSchema)
def get_batch(batch_id: int) -> Extended:
    """A batch, with its plan, the obstacles to its release, its samples and where it went"""
    return _shown(batch_id)


@blueprint.put("/batches/<id:batch_id>")
@blueprint.arguments(BatchEditSchema)
@blueprint.response(200, BatchSchema)
@conflict("It has been changed meanwhile, or decided")
def edit_batch(body: Body, batch_id: int) -> Extended:
    """Edit a quarantined batch

    What you leave out becomes blank. It keeps its product, and its tests are judged again.
    """
    version, properties = body.pop("version"), body.pop("properties")
    release.edit_batch(database(), user(), batch_id, properties | body, version)
    return _shown(batch_id)


@blueprint.post("/batches/<id:batch_id>/samples")
@multipart(*samples.SAMPLE_FIELDS)
@blueprint.response(201, SampleSchema)
def record_sample(batch_id: int) -> Extended:
    """Record a witnessed sampling, with its photos

    A time with no zone is in the project's.
    """
    sample = samples.record_sample(database(), user(), batch_id, sent_values(), sent_files())
    return _samples(release.view_batch(database(), user(), batch_id))[sample.id]


@blueprint.post("/batches/<id:batch_id>/certificates")
@multipart()
@blueprint.response(200, schemas.DocumentSchema(many=True), description="All its certificates")
def add_certificates(batch_id: int) -> Sequence[Document]:
    """Attach the maker's certificates

    Each is a PDF, JPEG, PNG or WebP file. One that is there already adds nothing.
    """
    attach_files(release.attach_certificates, batch_id)
    return release.view_batch(database(), user(), batch_id).certificates


@blueprint.post("/batches/<id:batch_id>/release")
@blueprint.arguments(schemas.DecisionSchema, required=False)
@blueprint.response(200, BatchSchema)
@conflict("It has obstacles, or has been changed meanwhile, or decided")
def release_batch(body: Body, batch_id: int) -> Extended:
    """Release a batch

    For supervisors.
    """
    release.release_batch(database(), user(), batch_id, body.get("note", ""), body["version"])
    return _shown(batch_id)


@blueprint.post("/batches/<id:batch_id>/reject")
@blueprint.arguments(schemas.DecisionSchema)
@blueprint.response(200, BatchSchema)
@conflict("It has been changed meanwhile, or rejected")
def reject_batch(body: Body, batch_id: int) -> Extended:
    """Reject a batch

    For supervisors, also after its release. It needs a `note`, and is final.
    """
    release.reject_batch(database(), user(), batch_id, body.get("note", ""), body["version"])
    return _shown(batch_id)


def _shown(batch_id: int) -> Extended:
    view = release.view_batch(database(), user(), batch_id)
    return Extended(
        view.batch,
        plan=view.standing.items,
        obstacles=view.obstacles,
        samples=list(_samples(view).values()),
        certificates=view.certificates,
        lots=view.lots,
        members=view.members,
    )


def _samples(view: release.BatchView) -> dict[int, Extended]:
    return {
        sample.id: Extended(sample, photos=[photo for photo in view.sample_photos if photo.owner_id == sample.id])
        for sample in view.samples
    }
