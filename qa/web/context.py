"""What every view needs from the request that it serves."""

import io
import re
import unicodedata
from typing import IO
from urllib.parse import quote

from flask import Response, current_app, g, request, send_file

from qa.checks.text import LANGUAGES
from qa.records.file_names import safe_whole_name
from qa.site.accounts import User
from qa.site.database import Database

LANGUAGE_COOKIE = "siteqa_language"


def database() -> Database:
    found: Database = current_app.extensions["database"]
    return found


def user() -> User:
    """Set by `auth`, before any view that is not public."""
    found: User = g.user
    return found


def language() -> str:
    """The switch decides, then the browser. With neither, pages are in Chinese and the API is in English."""
    for chosen in (request.args.get("lang"), request.cookies.get(LANGUAGE_COOKIE)):
        if chosen in LANGUAGES:
            return chosen
    accepted = (tag.lower()[:2] for tag, quality in request.accept_languages if quality)
    return next((tag for tag in accepted if tag in LANGUAGES), "en" if is_api() else "zh")


def is_api() -> bool:
    return request.path.startswith("/api/")


def id_argument(name: str) -> int | None:
    value = request.values.get(name, "")
    return int(value) if re.fullmatch("[0-9]{1,9}", value) else None


def id_arguments(name: str) -> list[int]:
    return [int(value) for value in request.values.getlist(name) if re.fullmatch("[0-9]{1,9}", value)]


def sent_files() -> list[tuple[str, bytes]]:
    return [(file.filename, file.read()) for file in request.files.getlist("files") if file.filename]


def local_path(target: str | None) -> str:
    """Where to go next, if that is on this server."""
    return target if target and re.fullmatch(r"/(?![/\\])[^\s\x00-\x1f]*", target) else request.script_root + "/"


def download(content: bytes | IO[bytes], name: str, mimetype: str) -> Response:
    response = send_file(io.BytesIO(content) if isinstance(content, bytes) else content, mimetype)
    # Flask's own ASCII name, for old clients, would turn a full-width "／" back into "/".
    in_ascii = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    names = {"filename": safe_whole_name(in_ascii)}
    if not name.isascii():
        names["filename*"] = f"UTF-8''{quote(safe_whole_name(name), safe='')}"
    response.headers.set("Content-Disposition", "attachment", **names)
    return response
