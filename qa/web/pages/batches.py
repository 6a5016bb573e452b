"""Batches of material."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qa.checks.subjects import checks_for_product
from qa.site import batches
from qa.site.access import Permission
from qa.site.inspections.viewing import list_inspections
from qa.site.projects import get_project
from qa.web.context import database, user
from qa.web.forms import Form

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
    return form.render("batches/form.html", project=project, product=product, fields=fields)


@blueprint.get("/batches/<id:batch_id>")
def show(batch_id: int) -> str:
    batch, rights = batches.get_batch(database(), user(), batch_id)
    return render_template(
        "batches/show.html",
        project=batch.project,
        batch=batch,
        rights=rights,
        fields=[*batches.BATCH_FIELDS, *batches.property_fields(batch.product)],
        values={field.name: getattr(batch, field.name) for field in batches.BATCH_FIELDS} | batch.properties,
        checks=checks_for_product(batch.product),
        inspections=list_inspections(database(), user(), batch.project_id, batch_id=batch_id),
    )
