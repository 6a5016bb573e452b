"""The headers and the cookie flags that every reply gets."""

from flask import Flask, Request, Response, current_app, request
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface

_CONTENT_POLICY = (
    "default-src 'self'; img-src 'self' data: blob:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_HTTPS_ONLY = f"max-age={365 * 86400}"


class _Sessions(SecureCookieSessionInterface):
    """Its cookie is set after `_protect` has seen the others."""

    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        """The API's clients send no cookie, and need not wait for its signature to be set up."""
        return super().open_session(app, request) if "HTTP_COOKIE" in request.environ else self.session_class()

    def get_cookie_secure(self, app: Flask) -> bool:
        return request.is_secure or super().get_cookie_secure(app)


def install(app: Flask) -> None:
    """Before whatever sets a cookie, so that it sees the reply afterwards."""
    app.session_interface = _Sessions()
    app.after_request(_protect)


def _protect(response: Response) -> Response:
    headers = response.headers
    headers["X-Content-Type-Options"] = "nosniff"
    headers["Referrer-Policy"] = "same-origin"
    headers.setdefault("Content-Security-Policy", _CONTENT_POLICY)
    if request.endpoint != "static":  # tablets are shared, and a verdict can change
        headers["Cache-Control"] = "no-store"
    if request.is_secure:
        headers.setlist("Set-Cookie", [f"{each}; Secure" for each in headers.getlist("Set-Cookie")])
        # It binds every port of a name: also the plain one that sets tablets up, and all else on localhost.
        if "TRUST" not in current_app.config and request.host.partition(":")[0] != "localhost":
            headers["Strict-Transport-Security"] = _HTTPS_ONLY
    return response
