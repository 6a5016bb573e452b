"""The plain-HTTP door beside an HTTPS server, through which a tablet fetches the authority that it is to trust."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.utils import redirect

SETUP_PATH = "/tablet/setup"
_OPEN_PATHS = (SETUP_PATH, "/tablet/siteqa-authority.crt")
_LOOPBACK = ("localhost", "127.0.0.1", "::1")


@dataclass(frozen=True)
class Trust:
    authority_der: bytes
    fingerprint: str
    names: Sequence[str]
    """The likeliest to reach this server first."""
    secure_port: int
    plain_port: int

    def reachable(self, host: str) -> str:
        """The name in use, unless it means this machine to this machine alone."""
        name = host.strip("[]")
        if name in _LOOPBACK or name not in self.names:
            name = next((each for each in self.names if each not in _LOOPBACK), "127.0.0.1")
        return f"[{name}]" if ":" in name else name


def setup_only(app: WSGIApplication) -> WSGIApplication:
    """No login and no data go through it."""

    def door(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if environ["REQUEST_METHOD"] in ("GET", "HEAD") and (path in _OPEN_PATHS or path.startswith("/static/")):
            environ.pop("HTTP_COOKIE", None)
            return app(environ, start_response)
        return redirect(SETUP_PATH, 303)(environ, start_response)

    return door
