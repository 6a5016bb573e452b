"""Batches of material: delivery, samples, labels and release."""

from collections.abc import Callable

from flask import Blueprint, Response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qa.checks.subjects import checks_for_product
from qa.site import batches, release, samples
from qa.site.access import Permission
from qa.site.documents import get_document
from qa.site.errors import ForbiddenError
from qa.site.inspections.viewing import list_inspections
from qa.site.projects import get_project
from qa.site.tables import now
from qa.web.context import database, download, language, sent_files, user
from qa.web.forms import Form, acting

blueprint = Blueprint("batches", __name__)


@blueprint.route("/projects/<id:project_id>/batches/new", methods=["GET", "POST"])
def create(project_id: int) -> ResponseReturnValue:
    project, _ = get_project(database(), user(), project_id, Permission.RECORD)
    if "product" not in request.args:
        return render_template("batches/choose.html", project=project)
    product = batches.PRODUCT.parse(request.args["product"])
    fields = [*batches.BATCH_FIELDS, *batches.property_fields(product)]
    form = Form({"delivered_on": project.today()})
    if form.submitted:
        with form.catching():
            batch = batches.log_batch(database(), user(), project_id, product, form.typed(fields))
            return redirect(url_for(".show", batch_id=batch.id))
    return form.render("batches/form.html", project=project, product=product, fields=fields, batch=None)


@blueprint.route("/batches/<id:batch_id>/edit", methods=["GET", "POST"])
def edit(batch_id: int) -> ResponseReturnValue:
    batch, rights = batches.get_batch(database(), user(), batch_id)
    if not rights.allow(Permission.RECORD):
        raise ForbiddenError
    fields, form = [*batches.BATCH_FIELDS, *batches.property_fields(batch.product)], Form(batch.typed)
    if form.submitted:
        with form.catching():
            release.edit_batch(database(), user(), batch_id, form.typed(fields), form.version)
            return redirect(url_for(".show", batch_id=batch_id))
    return form.render("batches/form.html", project=batch.project, product=batch.product, fields=fields, batch=batch)


@blueprint.get("/batches/<id:batch_id>")
def show(batch_id: int, form: Form | None = None) -> ResponseReturnValue:
    view = release.view_batch(database(), user(), batch_id)
    batch = view.batch
    return (form or Form({"taken_at": batch.project.local_time(now()).replace(" ", "T")})).render(
        "batches/show.html",
        project=batch.project,
        view=view,
        batch=batch,
        fields=[*batches.BATCH_FIELDS, *batches.property_fields(batch.product)],
        sample_fields=samples.SAMPLE_FIELDS,
        checks=checks_for_product(batch.product),
        inspections=list_inspections(database(), user(), batch.project_id, batch_id=batch_id),
    )


def _act(batch_id: int, operation: Callable[[Form], object]) -> ResponseReturnValue:
    return acting(operation, url_for(".show", batch_id=batch_id), lambda form: show(batch_id, form))


@blueprint.post("/batches/<id:batch_id>/samples")
def add_sample(batch_id: int) -> ResponseReturnValue:
    fields = samples.SAMPLE_FIELDS
    return _act(
        batch_id, lambda form: samples.record_sample(database(), user(), batch_id, form.typed(fields), sent_files())
    )


@blueprint.post("/batches/<id:batch_id>/certificates")
def add_certificates(batch_id: int) -> ResponseReturnValue:
    return _act(batch_id, lambda _: release.attach_certificates(database(), user(), batch_id, sent_files()))


@blueprint.post("/batches/<id:batch_id>/decision")
def decide(batch_id: int) -> ResponseReturnValue:
    operation = release.release_batch if request.form.get("decision") == "yes" else release.reject_batch
    return _act(batch_id, lambda form: operation(database(), user(), batch_id, form.get("note"), form.version))


@blueprint.get("/batches/<id:batch_id>/labels.pdf")
def labels(batch_id: int) -> Response:
    from qa.records.labels import batch_labels, render_labels, sample_label

    view = release.view_batch(database(), user(), batch_id)
    sheet = batch_labels(view.batch, url_for(".show", batch_id=batch_id, _external=True))
    sheet += [
        sample_label(view.batch, each, url_for(".sample", sample_id=each.id, _external=True)) for each in view.samples
    ]
    return download(render_labels(view.batch, sheet, language()), f"{view.batch.number}.pdf", "application/pdf")


@blueprint.get("/samples/<id:sample_id>")
def sample(sample_id: int) -> ResponseReturnValue:
    batch_id = samples.get_sample(database(), user(), sample_id).batch_id
    return redirect(url_for(".show", batch_id=batch_id, _anchor=f"sample-{sample_id}"))


@blueprint.get("/documents/<id:document_id>")
def document(document_id: int) -> Response:
    found, content = get_document(database(), user(), document_id)
    if found.is_photo:
        return Response(content, mimetype=found.media_type)
    return download(content, found.file_name, found.media_type)
