"""The log: a line for each request, on standard error, under an id that its reply and its error page carry too.

It holds no header, query string or body. Of an exception it holds the type and the place, and not the text, which
may quote anything that was sent.
"""

import logging
import re
import secrets
import time
import traceback
from urllib.parse import quote

from flask import Flask, Response, g, has_request_context, request

from qa.site.outages import cause_of, outage_of
from qa.web.proxies import client_address, from_proxy

ID_HEADER = "X-Request-ID"
_SAFE_ID = re.compile("[A-Za-z0-9_-]{8,64}")
_SECRET = re.compile(r"sqa_[\w-]+|[0-9a-fA-F]{16,}|(?<=://)[^/\s]+(?=@)|(?<=\S\?)\S+")
"""A token, or the code of a record or of the setup, wherever it was put. Also a URL's login, and its query."""
_LONGEST_PATH = 300
_LOG = logging.getLogger("siteqa")


def start(level: int = logging.INFO) -> None:
    """For a server's process. Libraries' warnings pass through the same filter."""
    handler = logging.StreamHandler()
    handler.setFormatter(SafeFormatter())
    logging.basicConfig(handlers=[handler])
    for own in logging.getLogger("gunicorn.error").handlers:  # it quotes a request that fails, query and all
        own.setFormatter(SafeFormatter())
    for name in (_LOG.name, "alembic.runtime.migration"):
        logging.getLogger(name).setLevel(level)


def install(app: Flask) -> None:
    """Before all else, so that it sees each request first and each reply last."""
    app.before_request(_note_start)
    app.after_request(_log_reply)


def request_id() -> str:
    found: str | None = g.get("request_id")
    if found is None:
        sent = from_proxy(ID_HEADER)
        found = g.request_id = sent if _SAFE_ID.fullmatch(sent) else secrets.token_hex(6)
    return found


def log_outage(error: BaseException) -> None:
    """One line, as there may be one for every request."""
    _LOG.error("%s", _described(error))


def _note_start() -> None:
    g.started_s = time.perf_counter()


def _log_reply(response: Response) -> Response:
    response.headers.add(ID_HEADER, request_id())
    if _LOG.isEnabledFor(logging.INFO) and (request.endpoint != "static" or response.status_code >= 400):
        user, now_s = g.get("user"), time.perf_counter()
        asked = f"{quote(request.method[:16])} {quote(request.path[:_LONGEST_PATH], errors='replace')}"
        spent_ms = 1000 * (now_s - g.get("started_s", now_s))
        who = f"{client_address() or '-'} user={user.id if user else '-'}"
        line = f"{who} {asked} {response.status_code} {spent_ms:.0f}ms"
        _LOG.handle(logging.LogRecord(_LOG.name, logging.INFO, "", 0, line, None, None))  # `info` would walk the stack
    return response


class SafeFormatter(logging.Formatter):
    """Only an entry's first line starts at the margin, so nobody's text can pass for an entry."""

    def format(self, record: logging.LogRecord) -> str:
        when = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(record.created))
        lines = [
            f"{when} {record.levelname} {request_id() if has_request_context() else '-'} {_safe(record.getMessage())}"
        ]
        error = record.exc_info[1] if record.exc_info else None
        seen: set[int] = set()
        while error is not None and id(error) not in seen:
            lines.append(f"  {'from ' if seen else ''}{_safe(_described(error))}")
            frames = traceback.extract_tb(error.__traceback__)
            lines += [f"    {each.filename}:{each.lineno} in {each.name}" for each in reversed(frames)]
            seen.add(id(error))
            error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
        return "\n".join(lines)


def _described(error: BaseException) -> str:
    """An outage's text is about the machine, and the administrator needs it."""
    name = f"{type(error).__module__}.{type(error).__qualname__}".removeprefix("builtins.")
    return f"{name}: {cause_of(error)}" if outage_of(error) else name


def _safe(text: str) -> str:
    return _SECRET.sub("***", text if text.isprintable() else repr(text)[1:-1])
