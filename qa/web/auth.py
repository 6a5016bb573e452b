"""Who is asking. Every route needs a login, or under /api a token, unless it is marked `public`."""

import hmac
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, TypeVar

from flask import Blueprint, Flask, Response, after_this_request, current_app, g, redirect, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import LoginManager, UserMixin, current_user, login_user, logout_user
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Unauthorized

from qa.checks.errors import InputError
from qa.checks.fields import Label
from qa.checks.text import Text
from qa.site import accounts
from qa.site.installation import setup_code
from qa.site.login_limits import SETUPS, TooManyAttemptsError, count_use
from qa.web.context import database, is_api, local_path
from qa.web.forms import Form
from qa.web.proxies import client_address as client_address

View = TypeVar("View", bound=Callable[..., Any])
blueprint = Blueprint("auth", __name__)

PUBLIC_BLUEPRINTS = ("api-docs", "swagger_ui")
OPEN_BEFORE_PASSWORD_CHANGE = ("people.account", "auth.logout")
OWNER_COOKIE = "siteqa_owner"
"""Tells the tablet app, even offline, whose readings to show. It grants nothing, and outlasts an expired login."""
_LEFT_OFFLINE = "out"
SETUP_CODE = Label(
    "code",
    Text("Setup code", "初始化代码"),
    required=True,
    hint=Text(
        "In the link that the server printed when it started. Or run there: siteqa user add NAME --admin --own",
        "见服务器启动时显示的链接。也可在服务器上运行：siteqa user add 用户名 --admin --own",
    ),
)


def public(view: View) -> View:
    view.is_public = True  # type: ignore[attr-defined]
    return view


@dataclass
class _Login(UserMixin):  # type: ignore[misc]
    user: accounts.User

    def get_id(self) -> str:
        return self.user.login_key


def install(app: Flask) -> None:
    # Its context processor would ask the database for the user again, on the page that says the database is down.
    LoginManager(app, add_context_processor=False).user_loader(_load_login)
    app.before_request(_identify)
    app.after_request(_name_owner)
    app.register_blueprint(blueprint)


def setup_path(app: Flask) -> str | None:
    """The link that creates the first administrator, while there is none."""
    if accounts.has_administrator(app.extensions["database"]):
        return None
    return f"/setup?code={setup_code(app.config['SECRET_KEY'])}"


@contextmanager
def catching_limit(form: Form) -> Iterator[None]:
    """`form.catching`, for a form that checks a password or a code."""
    try:
        with form.catching():
            yield
    except TooManyAttemptsError as error:
        form.error, form.status, seconds = InputError(error.message), 429, error.seconds

        @after_this_request
        def say_when(response: Response) -> Response:
            response.headers["Retry-After"] = str(seconds)
            return response


def new_password(form: Form) -> str:
    if form.get("password") != form.get("again"):
        raise InputError(Text("The two passwords differ.", "两次输入的密码不一致。"))
    return form.get("password")


def keep_session(user: accounts.User) -> None:
    """A new password ends every session but the one that chose it."""
    login_user(_Login(user))


def owner_key(user: accounts.User) -> str:
    """One person of one installation, so that a queue is never sent to another database at the same address."""
    return hmac.new(current_app.config["SECRET_KEY"].encode(), f"owner{user.id}".encode(), "sha256").hexdigest()[:24]


def _name_owner(response: Response) -> Response:
    if request.endpoint == "auth.logout" and response.status_code < 400:
        response.delete_cookie(OWNER_COOKIE)
    elif g.get("user") and not is_api() and request.cookies.get(OWNER_COOKIE) != owner_key(g.user):
        response.set_cookie(OWNER_COOKIE, owner_key(g.user), max_age=timedelta(days=400), samesite="Lax")
    return response


def _load_login(key: str) -> _Login | None:
    user = accounts.user_with_login_key(database(), key)
    return _Login(user) if user else None


def _identify() -> ResponseReturnValue | None:
    g.user = None
    if request.endpoint in ("static", "healthz") or request.blueprint in PUBLIC_BLUEPRINTS:
        return None
    if is_api():
        bearer = request.authorization
        g.user = (
            accounts.user_with_token(database(), bearer.token)
            if bearer and bearer.type == "bearer" and bearer.token
            else None
        )
    elif current_user.is_authenticated and request.cookies.get(OWNER_COOKIE) == _LEFT_OFFLINE:
        logout_user()
    elif current_user.is_authenticated:
        g.user = current_user.user
    view = current_app.view_functions.get(request.endpoint or "")
    if view is None or getattr(view, "is_public", False):
        return None
    if is_api():
        if g.user is None:
            raise Unauthorized(www_authenticate=WWWAuthenticate("bearer"))
        return None
    if g.user is None:
        return _detour("auth.login")
    if g.user.must_change_password and request.endpoint not in OPEN_BEFORE_PASSWORD_CHANGE:
        return _detour("people.account")
    return None


def _detour(endpoint: str) -> ResponseReturnValue:
    here = request.script_root + request.full_path.rstrip("?")
    return redirect(url_for(endpoint, next=here if request.method == "GET" and request.path != "/" else None))


def _start_session(user: accounts.User) -> None:
    session.clear()
    session.permanent = True
    login_user(_Login(user))
    g.user = user


@blueprint.route("/login", methods=["GET", "POST"])
@public
def login() -> ResponseReturnValue:
    form = Form()
    if not form.submitted and not accounts.has_administrator(database()) and "next" not in request.args:
        return redirect(url_for(".setup"))
    if form.submitted:
        with catching_limit(form):
            user = accounts.log_in(database(), form.get("name"), form.get("password"), client_address())
            if user is None:
                raise InputError(Text("The user name or the password is wrong.", "用户名或密码不正确。"))
            _start_session(user)
            return redirect(local_path(request.args.get("next")))
    return form.render("login.html")


@blueprint.post("/logout")
def logout() -> ResponseReturnValue:
    logout_user()
    session.clear()
    return redirect(url_for(".login"))


@blueprint.route("/setup", methods=["GET", "POST"])
@public
def setup() -> ResponseReturnValue:
    if accounts.has_administrator(database()):
        return redirect(url_for(".login"))
    form = Form({"code": request.args.get("code", "")})
    if form.submitted:
        with catching_limit(form):
            count_use(database(), SETUPS, client_address())
            if not hmac.compare_digest(
                form.get("code").strip().encode(), setup_code(current_app.config["SECRET_KEY"]).encode()
            ):
                raise SETUP_CODE.refuse(
                    Text("this is not the code that the server printed", "与服务器显示的代码不一致")
                )
            name, password, full_name = form.get("name"), new_password(form), form.get("full_name")
            _start_session(
                accounts.add_user(database(), name, password, full_name=full_name, is_admin=True, only_first=True)
            )
            return redirect(url_for("projects.create"))
    return form.render("setup.html", fields=(SETUP_CODE, accounts.USER_NAME, accounts.FULL_NAME))
