"""The pages and the API."""

from datetime import timedelta

from flask import Flask, Response, request
from flask_wtf import CSRFProtect
from sqlalchemy.exc import SQLAlchemyError
from werkzeug.routing import BaseConverter

from importers import MAX_BYTES
from qa.resources import bundled_folder, modules_of
from qa.site.database import Database
from qa.site.installation import open_database, secret_key
from qa.web import api, auth, errors, language, templating
from qa.web.context import database as current_database

_CONTENT_POLICY = (
    "default-src 'self'; img-src 'self' data: blob:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


class _IdConverter(BaseConverter):
    """Nine digits fit the databases' integers; a longer number is simply not found."""

    regex = "[0-9]{1,9}"

    def to_python(self, value: str) -> int:
        return int(value)


def create_app(database: Database | None = None) -> Flask:
    """With no database given, it opens the one that the settings name."""
    database = database or open_database()
    app = Flask(__name__, template_folder=bundled_folder("templates"))
    app.config.update(
        SECRET_KEY=secret_key(database),
        SESSION_COOKIE_NAME="siteqa_session",
        SESSION_COOKIE_SAMESITE="Lax",
        PERMANENT_SESSION_LIFETIME=timedelta(days=14),
        MAX_CONTENT_LENGTH=MAX_BYTES + 2**20,
        WTF_CSRF_TIME_LIMIT=None,  # a form left open over lunch must still save its reading
    )
    app.extensions["database"] = database
    app.url_map.converters["id"] = _IdConverter

    auth.install(app)
    csrf = CSRFProtect(app)
    api.install(app)
    csrf.exempt(api.blueprint)  # it takes tokens only, never cookies
    for module in (language, *modules_of("qa.web.pages")):
        if hasattr(module, "blueprint"):
            app.register_blueprint(module.blueprint)
    templating.install(app)
    errors.install(app)
    app.add_url_rule("/healthz", view_func=healthz)
    app.after_request(_protect)
    return app


@auth.public
def healthz() -> tuple[dict[str, str], int]:
    try:
        current_database().ping()
    except SQLAlchemyError:
        return {"status": "the database does not answer"}, 503
    return {"status": "ok"}, 200


def _protect(response: Response) -> Response:
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "same-origin"
    if request.blueprint != api.REFERENCE_BLUEPRINT:  # Swagger UI starts from an inline script
        response.headers.setdefault("Content-Security-Policy", _CONTENT_POLICY)
    if request.endpoint != "static":  # tablets are shared, and a verdict can change
        response.headers["Cache-Control"] = "no-store"
    return response
