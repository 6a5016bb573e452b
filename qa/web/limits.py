"""How large a request may be, and how often a stranger may have a record verified."""

from flask import Flask, g, request

from importers import MAX_BYTES
from qa.checks.text import Text
from qa.site.login_limits import VERIFICATIONS, count_use
from qa.site.outages import Outage, outage_of
from qa.web.context import database
from qa.web.proxies import client_address

MOST_BYTES = MAX_BYTES + 2**20
"""Files, and the form around them."""
MOST_TEXT_BYTES = 4 * 2**20
"""JSON or a form's fields, which take many times their size once parsed."""
MOST_LOGIN_BYTES = 64 * 2**10
MOST_FORM_PARTS = 1000
PLAIN_FORM = "application/x-www-form-urlencoded"
TOO_LARGE = Text(
    "That is too large, and nothing was saved. Files may have {files} MB together, and a form or JSON {text} MB. "
    "Send it in parts.",
    "内容过大，本次未保存。一次上传的文件合计不能超过 {files} MB，表单或 JSON 不能超过 {text} MB，请分次提交。",
).format(files=MAX_BYTES // 2**20, text=MOST_TEXT_BYTES // 2**20)

_TAKE_PASTED_TABLES = ("api.import_files", "api.start_import_draft")
_VERIFYING = ("verify.show", "api.verify_code", "api.verify_pdf")


def install(app: Flask) -> None:
    """After `auth`, which finds the user."""
    app.config.update(
        MAX_CONTENT_LENGTH=MOST_BYTES, MAX_FORM_MEMORY_SIZE=MOST_TEXT_BYTES, MAX_FORM_PARTS=MOST_FORM_PARTS
    )
    app.url_value_preprocessor(_limit_size)  # which runs before even the user is looked up
    app.before_request(_limit_verifications)


def _limit_size(endpoint: str | None, _values: object) -> None:
    if request.blueprint == "auth":
        request.max_content_length = MOST_LOGIN_BYTES
    elif endpoint in _TAKE_PASTED_TABLES or request.blueprint == "imports":
        request.max_form_memory_size = MAX_BYTES
    elif request.is_json or request.mimetype == PLAIN_FORM:
        request.max_content_length = MOST_TEXT_BYTES


def _limit_verifications() -> None:
    if request.endpoint not in _VERIFYING or g.user or not (request.view_args or request.method == "POST"):
        return
    try:
        count_use(database(), VERIFICATIONS, client_address())
    except Exception as error:
        if outage_of(error) is not Outage.FULL:  # records can still be read, and so verified
            raise
