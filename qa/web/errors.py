"""Refusals and failures, as a page or as JSON. Neither needs the database, which may be what failed."""

import sqlite3
from contextlib import suppress

from flask import Flask, Response, g, has_request_context, jsonify, make_response, render_template, request
from flask_wtf.csrf import CSRFError
from sqlalchemy import event
from sqlalchemy.exc import SQLAlchemyError
from werkzeug.exceptions import HTTPException

from qa.checks.errors import InputError
from qa.checks.text import COLON, EMPTY, Text
from qa.site.database import Database
from qa.site.errors import ConflictError, ForbiddenError, NotFoundError, SiteError
from qa.site.login_limits import TooManyAttemptsError
from qa.site.outages import Outage, outage_of
from qa.web.complaints import in_both_languages
from qa.web.context import is_api, language
from qa.web.limits import PLAIN_FORM, TOO_LARGE
from qa.web.logs import log_outage, request_id

RETRY_SOON = {"Retry-After": "10"}
_RETRY_LATER = {"Retry-After": "300"}
_STATUS = {NotFoundError: 404, ForbiddenError: 403, ConflictError: 409}
_TITLES = {
    403: Text("Not allowed", "没有权限"),
    404: Text("Not found", "找不到该页面"),
    413: Text("Too large", "内容过大"),
    429: Text("Please wait", "请稍后再试"),
    500: Text("A fault on the server", "服务器故障"),
    503: Text("Not available just now", "服务暂时不可用"),
    507: Text("No room to save", "存储空间不足"),
}
_UNREADABLE = Text("The request could not be read.", "无法读取该请求。")
_BROKEN = Text("Something went wrong on the server.", "服务器出错。")
_MESSAGES = {
    401: Text(
        "Send a valid token, as “Authorization: Bearer TOKEN”.", "请以“Authorization: Bearer TOKEN”提供有效令牌。"
    ),
    403: ForbiddenError().message,
    404: NotFoundError().message,
    405: Text("This address does not take that kind of request.", "该地址不支持此请求方式。"),
    409: Text("This has changed meanwhile. Reload it and try again.", "内容已有变动，请刷新页面后重试。"),
    413: TOO_LARGE,
    415: Text("This address does not take that type of content.", "该地址不支持此内容类型。"),
    416: Text("The file has no such part. Download it again.", "文件中没有所请求的部分，请重新下载。"),
}
_STALE_FORM = Text(
    "This form has expired, and nothing was saved. Reload it and try again.",
    "表单已失效，内容未保存。请刷新页面后重试。",
)
_UNSAVED = Text(" Nothing was saved.", "本次内容未保存。")
_PERHAPS_SAVED = Text(
    " Check whether your entry was saved before you send it again.", "再次提交前，请先核对刚才的内容是否已保存。"
)
_WAIT = Text(" Try again in a moment.", "请稍后重试。")
_TELL = Text(" Tell the administrator.", "请联系系统管理员。")


def install(app: Flask, database: Database) -> None:
    event.listen(database.engine, "commit", _note_commit)
    app.register_error_handler(InputError, lambda error: _respond(422, error.message, error.field, error.row))
    app.register_error_handler(SiteError, lambda error: _respond(_STATUS.get(type(error), 500), error.message))
    app.register_error_handler(TooManyAttemptsError, _from_limit)
    app.register_error_handler(CSRFError, lambda _: _respond(400, _STALE_FORM))
    app.register_error_handler(HTTPException, _from_http)
    for kind in (SQLAlchemyError, sqlite3.Error, OSError):
        app.register_error_handler(kind, _from_outage)


def _note_commit(_connection: object) -> None:
    """Called before the commit: one whose reply is lost may well have gone through."""
    if has_request_context():
        g.may_have_saved = True


def _what_was_saved() -> Text:
    if request.method in ("GET", "HEAD"):
        return EMPTY
    return _PERHAPS_SAVED if g.get("may_have_saved") else _UNSAVED


def _from_limit(error: TooManyAttemptsError) -> Response:
    return make_response(_respond(429, error.message), {"Retry-After": str(error.seconds)})


def _from_outage(error: Exception) -> Response:
    outage = outage_of(error)
    if outage is None:
        raise error  # which Flask logs, and hands to `_from_http`
    log_outage(error)
    passes = outage in (Outage.DOWN, Outage.BUSY)
    message = outage.value + _what_was_saved() + (_WAIT if passes else _TELL)
    response = _respond(507 if outage is Outage.FULL else 503, message)
    return make_response(response, RETRY_SOON if passes else _RETRY_LATER)


def _from_http(error: HTTPException) -> Response:
    status, field = error.code or 500, None
    message = _MESSAGES.get(status, _UNREADABLE) if status < 500 else _BROKEN + _what_was_saved() + _TELL
    # marshmallow's complaints about a request's shape, by location and then by field
    for complaints in getattr(error, "data", {}).get("messages", {}).values():
        field, problems = next(iter(complaints.items())) if isinstance(complaints, dict) else (None, complaints)
        field = None if field == "_schema" else field
        while isinstance(problems, dict):  # by the index of a list's element
            problems = next(iter(problems.values()))
        message = (Text.of(field) if field else Text("The body", "请求内容")) + COLON + in_both_languages(problems)
    response = _respond(status, message, field)
    response.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
    return response


def _respond(status: int, message: Text, field: str | None = None, row: int | None = None) -> Response:
    if is_api() or request.endpoint == "healthz":
        return make_response(jsonify(code=status, message=message.to(language()), field=field, row=row), status)
    page = render_template(
        "error.html",
        status=status,
        heading=_TITLES.get(status, Text("That did not work", "无法完成操作")),
        message=message,
        request_id=request_id(),
        unsaved=_unsaved_form() if status in (503, 507) else [],
        inbox_count=lambda: 0,
    )
    return make_response(page, status)


def _unsaved_form() -> list[tuple[str, str]]:
    """What was typed, to send again with one tap. Its CSRF token is the one that came, so a forged form stays one."""
    with suppress(HTTPException):  # too large, or cut short
        is_plain = request.mimetype == PLAIN_FORM and "password" not in request.form
        if is_plain and not g.get("may_have_saved"):
            return list(request.form.items(multi=True))
    return []
