"""Where a record's QR code leads. Open to anyone."""

from flask import Blueprint, Response, render_template, request
from flask.typing import ResponseReturnValue

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.records.signing.signers import authority_certificate
from qa.records.signing.verifying import Verification, verify_code, verify_pdf
from qa.site.errors import NotFoundError
from qa.web.auth import public
from qa.web.context import database, download

blueprint = Blueprint("verify", __name__)
# It changes nothing, and must work from a phone's scanner that keeps no cookies.
blueprint.record_once(lambda state: state.app.extensions["csrf"].exempt(blueprint))


@blueprint.route("/verify", methods=["GET", "POST"])
@blueprint.route("/verify/<code>", methods=["GET", "POST"])
@public
def show(code: str | None = None) -> ResponseReturnValue:
    found, by_code = None, verify_code(database(), code) if code else None
    if request.method == "POST":
        found = verify_pdf(database(), sent_pdf())
    shown = found or by_code
    page = render_template("records/verify.html", found=shown, is_of_file=bool(found), scanned=_other(by_code, found))
    return page, 404 if shown and shown.state == "unknown" and not found else 200, {"X-Robots-Tag": "noindex"}


@blueprint.get("/verify/authority.crt")
@public
def authority() -> Response:
    certificate = authority_certificate(database())
    if certificate is None:
        raise NotFoundError
    return download(certificate, "siteqa-records-authority.crt", "application/x-pem-file")


def sent_pdf() -> bytes:
    """As a form's one file, or as the whole body."""
    file = next(iter(request.files.values()), None)
    content = file.read() if file else request.get_data()
    if not content:
        raise InputError(Text("Choose the PDF to verify.", "请选择要核验的 PDF 文件。"), "file")
    return content


def _other(by_code: Verification | None, by_file: Verification | None) -> str | None:
    """The number in the QR code, if the file is of another record."""
    if by_code and by_code.head and by_file and by_file.head and by_code.head.number != by_file.head.number:
        return by_code.head.number
    return None
