"""The HTTP API, and its reference at /api/docs."""

from functools import cache
from typing import Any

from flask import Flask
from flask_smorest import Api
from flask_swagger_ui import get_swaggerui_blueprint

from qa import __version__
from qa.checks import all_checks
from qa.checks.describe import json_schema
from qa.checks.subjects import design_fields
from qa.resources import modules_of
from qa.site.batches import property_fields
from qa.web.api.routes import blueprint
from qa.web.api.schemas import METHODS, PRODUCTS, ErrorSchema

__all__ = ["REFERENCE_BLUEPRINT", "blueprint", "install"]
REFERENCE_BLUEPRINT = "swagger_ui"

_DESCRIPTION = """Get a token with `siteqa token NAME`. It carries its user's roles.

The parameters and the reading of each check are under Schemas, as `KIND.params` and `KIND.reading`. So are a
member's `METHOD.assumptions` and a batch's `PRODUCT.properties`.
A number may be sent as text, with a unit: `"3.3 kN"`. Texts are in English, with `NAME_zh` beside them."""


class _Api(Api):  # type: ignore[misc]
    ERROR_SCHEMA = ErrorSchema


def install(app: Flask) -> None:
    app.config.update(
        API_TITLE="SiteQA", API_VERSION=__version__, OPENAPI_VERSION="3.1.0", OPENAPI_URL_PREFIX="/api/v1"
    )
    api = _Api(app, spec_kwargs={"info": {"description": _DESCRIPTION}, "security": [{"token": []}]})
    api.spec.components.security_scheme("token", {"type": "http", "scheme": "bearer"})
    api.register_converter(app.url_map.converters["id"], lambda _: {"type": "integer", "minimum": 1})
    for name, schema in _value_schemas().items():
        api.spec.components.schema(name, schema)
    modules_of(__name__)  # each adds its routes to the blueprint
    api.register_blueprint(blueprint)
    # Its own files, and no validator: nothing loads from another host.
    options = {"app_name": "SiteQA API", "validatorUrl": None, "layout": "BaseLayout", "defaultModelsExpandDepth": 0}
    app.jinja_env.globals["oauth_config_json"] = None  # its template asks for this, and ours are strict
    app.register_blueprint(get_swaggerui_blueprint("/api/docs", "/api/v1/openapi.json", config=options))


@cache
def _value_schemas() -> dict[str, dict[str, Any]]:
    schemas = {}
    for check in all_checks().values():
        schemas[f"{check.kind}.params"] = json_schema(check.params)
        schemas[f"{check.kind}.reading"] = json_schema(check.columns)
    for method in METHODS:  # a design may come in parts
        schemas[f"{method}.assumptions"] = json_schema(design_fields(method))
    return schemas | {f"{product}.properties": json_schema(property_fields(product)) for product in PRODUCTS}
