"""The language switch."""

from datetime import timedelta

from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue

from qa.web.auth import public
from qa.web.context import LANGUAGE_COOKIE, local_path

blueprint = Blueprint("language", __name__)


@blueprint.get("/language/<any(zh, en):code>")
@public
def switch(code: str) -> ResponseReturnValue:
    response = redirect(local_path(request.args.get("next")))
    response.set_cookie(LANGUAGE_COOKIE, code, max_age=timedelta(days=365), samesite="Lax", httponly=True)
    return response
