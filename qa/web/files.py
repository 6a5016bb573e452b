"""What several pages share in taking a file and in sending one."""

from flask import Response, request

from qa.checks.errors import InputError
from qa.checks.text import Text

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def chosen_file() -> tuple[str, bytes]:
    """The name and the content of a form's one file."""
    file = request.files.get("file")
    if not file or not file.filename:
        raise InputError(Text("Choose a file first.", "请先选择文件。"))
    return file.filename, file.read()


def drawing(svg: str) -> Response:
    """Its styles are inline, which the pages' own policy forbids."""
    policy = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}
    return Response(svg, mimetype="image/svg+xml", headers=policy)
