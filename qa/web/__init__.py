"""The pages and the API."""

from datetime import timedelta

from flask import Flask
from flask_wtf import CSRFProtect
from werkzeug.routing import BaseConverter

from qa.resources import bundled_folder, modules_of
from qa.site.database import Database
from qa.site.installation import open_database, secret_key
from qa.web import api, auth, errors, health, language, limits, logs, protection, proxies, templating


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
        WTF_CSRF_TIME_LIMIT=None,  # a form left open over lunch must still save its reading
    )
    app.extensions["database"] = database
    app.url_map.converters["id"] = _IdConverter

    for part in (proxies, logs, protection, auth, limits):  # in the order in which they see a request
        part.install(app)
    csrf = CSRFProtect(app)
    api.install(app)
    csrf.exempt(api.blueprint)  # it takes tokens only, never cookies
    for module in (language, *modules_of("qa.web.pages")):
        if hasattr(module, "blueprint"):
            app.register_blueprint(module.blueprint)
    templating.install(app)
    errors.install(app, database)
    health.install(app, database)
    return app
