"""Refusals, as a page or as JSON."""

from flask import Flask, jsonify, make_response, render_template, request
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import HTTPException

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.site.errors import ConflictError, ForbiddenError, NotFoundError, SiteError
from qa.web.context import is_api, language

_STATUS = {NotFoundError: 404, ForbiddenError: 403, ConflictError: 409}
_MESSAGES = {
    400: Text("The request could not be read.", "无法读取该请求。"),
    401: Text(
        "Send a valid token, as “Authorization: Bearer TOKEN”.", "请以“Authorization: Bearer TOKEN”提供有效令牌。"
    ),
    404: NotFoundError().message,
    405: Text("This address does not take that kind of request.", "该地址不支持此请求方式。"),
    413: Text("That is too large. A file may have 50 MB.", "内容过大，文件不能超过 50 MB。"),
    500: Text(
        "Something went wrong on the server. Check whether your entry was saved.",
        "服务器出错，请核对刚才的内容是否已保存。",
    ),
}
_STALE_FORM = Text(
    "This form has expired, and nothing was saved. Reload it and try again.",
    "表单已失效，内容未保存。请刷新页面后重试。",
)


def install(app: Flask) -> None:
    app.register_error_handler(InputError, lambda error: _respond(422, error.message, error.field, error.row))
    app.register_error_handler(SiteError, lambda error: _respond(_STATUS.get(type(error), 500), error.message))
    app.register_error_handler(CSRFError, lambda _: _respond(400, _STALE_FORM))
    app.register_error_handler(HTTPException, _from_http)


def _from_http(error: HTTPException) -> ResponseReturnValue:
    status = error.code or 500
    message, field = _MESSAGES.get(status, Text.of(error.name)), None
    # marshmallow's complaints about a request's shape, by location and then by field
    for complaints in getattr(error, "data", {}).get("messages", {}).values():
        field, problems = next(iter(complaints.items())) if isinstance(complaints, dict) else (None, complaints)
        field = None if field == "_schema" else field
        while isinstance(problems, dict):  # by the index of a list's element
            problems = next(iter(problems.values()))
        message = Text.of(f"{field or 'The body'}: {problems[0] if isinstance(problems, list) else problems}")
    response = make_response(_respond(status, message, field))
    response.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
    return response


def _respond(status: int, message: Text, field: str | None = None, row: int | None = None) -> ResponseReturnValue:
    if is_api() or request.endpoint == "healthz":
        return jsonify(code=status, message=message.to(language()), field=field, row=row), status
    return render_template("error.html", status=status, message=message), status
