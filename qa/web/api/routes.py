"""The API's one blueprint, and what its routes share. Each route calls the operation that the pages call."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from flask import Request, abort, request
from flask_smorest import Blueprint
from marshmallow import Schema, fields, missing
from webargs.flaskparser import FlaskParser

from qa.checks.describe import json_schema
from qa.checks.errors import InputError
from qa.checks.fields import Field, without_blanks
from qa.checks.text import Text, quoted
from qa.site.documents import File
from qa.site.registers import REGISTERS, list_register
from qa.web.api.fields import ID, declared
from qa.web.api.schemas import ErrorSchema
from qa.web.context import database, user

Body = dict[str, Any]
View = TypeVar("View", bound=Callable[..., Any])
BINARY = {"type": "string", "format": "binary"}
_FILES = "files"


class _Parser(FlaskParser):
    def load_json(self, req: Request, schema: Schema) -> Any:
        """A body that is not JSON is refused, or a decision would go through without its `version`."""
        if req.content_length and not req.is_json:
            raise InputError(Text("Send the body as application/json.", "请以 application/json 发送请求内容。"))
        try:
            return super().load_json(req, schema)
        except (ValueError, RecursionError):  # too many digits, or too deep
            abort(400)


class _Blueprint(Blueprint):  # type: ignore[misc]
    ARGUMENTS_PARSER = _Parser()


blueprint = _Blueprint("api", __name__, url_prefix="/api/v1", description="Projects, and the work on their sites")


def conflict(description: str) -> Callable[[View], View]:
    documented: Callable[[View], View] = blueprint.alt_response(409, schema=ErrorSchema, description=description)
    return documented


def searchable(register: str) -> Callable[[View], View]:
    """Gives the view the query for `page_of`."""

    class QuerySchema(declared(*REGISTERS[register].fields)):  # type: ignore[misc]
        before = fields.Integer(
            load_default=None, validate=ID, metadata={"description": "The last id of the page before"}
        )

    parsed: Callable[[View], View] = blueprint.arguments(QuerySchema, location="query")
    return parsed


def page_of(register: str, project_id: int, query: Body) -> Sequence[Any]:
    before = query.pop("before")
    return list_register(database(), user(), project_id, register, query, before=before)


def multipart(*beside: Field) -> Callable[[View], View]:
    """Documents what `sent_values` and `sent_files` read. The operation judges it, once it has checked the role."""
    values = json_schema(beside)
    form = values | {"properties": values["properties"] | {_FILES: {"type": "array", "items": BINARY}}}
    content = {"multipart/form-data": {"schema": form if beside else form | {"required": [_FILES]}}}
    if beside:
        content["application/json"] = {"schema": values}
    documented: Callable[[View], View] = blueprint.doc(requestBody={"required": True, "content": content})
    return documented


def sent_values() -> Any:
    """From the form, or from JSON where there are no files."""
    if not request.is_json:
        return without_blanks(request.form.to_dict())
    sent = blueprint.ARGUMENTS_PARSER.load_json(request, Schema())
    return {} if sent is missing else sent


def sent_files() -> list[File]:
    for name in request.files:
        if name != _FILES:
            raise InputError(Text("send each file as “files”", "文件请以“files”字段上传"), quoted(name).en[1:-1])
    return [(each.filename, each.read()) for each in request.files.getlist(_FILES) if each.filename]


def attach_files(operation: Callable[..., None], row_id: int) -> None:
    """For an operation that only adds files. With none it writes nothing, but still checks the role."""
    files = sent_files()
    operation(database(), user(), row_id, files)
    if not files:
        raise InputError(Text("send at least one file", "请至少上传一个文件"), _FILES)
