"""The rule book."""

from flask import Blueprint, render_template, request

from qa.checks import all_checks, sampling
from qa.checks.catalogue import PRINCIPLES, search
from qa.site.errors import NotFoundError

blueprint = Blueprint("rules", __name__)


@blueprint.get("/rules")
def index() -> str:
    checks = search(all_checks().values(), request.args.get("q", ""))
    return render_template("rules/index.html", checks=checks, principles=PRINCIPLES, sampling=sampling.BOOK)


@blueprint.get("/rules/<kind>")
def show(kind: str) -> str:
    if kind not in all_checks():
        raise NotFoundError
    return render_template("rules/show.html", check=all_checks()[kind])
