"""The tablet app's shell, which holds nobody's data, and the page that sets a tablet up."""

import hashlib
import json
from functools import cache
from pathlib import Path

import segno
from flask import Blueprint, Response, current_app, jsonify, render_template, request, url_for

import qa
from qa.site.errors import NotFoundError
from qa.web.auth import public
from qa.web.context import language

blueprint = Blueprint("tablet", __name__, url_prefix="/tablet")

_NAVY = "#12294a"


@blueprint.get("/")
@public
def app() -> str:
    return render_template("tablet/app.html")


@blueprint.get("/manifest.webmanifest")
@public
def manifest() -> Response:
    icons = [
        {"src": url_for("static", filename=f"tablet/icon-{px}.png"), "sizes": f"{px}x{px}", "purpose": "any maskable"}
        for px in (192, 512)
    ]
    response = jsonify(
        name="SiteQA 现场录入" if language() == "zh" else "SiteQA on site",
        short_name="SiteQA",
        start_url=url_for(".app"),
        scope=request.script_root + "/",
        display="standalone",
        theme_color=_NAVY,
        background_color=_NAVY,
        icons=icons,
    )
    response.mimetype = "application/manifest+json"
    return response


@blueprint.get("/worker.js")
@public
def worker() -> Response:
    """It changes whenever the app does, which is how a browser learns of an update."""
    folder = Path(current_app.static_folder or "")
    names, digest = _app_files(folder)
    shell = hashlib.sha256((qa.__version__ + render_template("tablet/app.html") + digest).encode()).hexdigest()[:16]
    settings = {"version": shell, "app": url_for(".app"), "files": [url_for("static", filename=each) for each in names]}
    script = f"const SETTINGS = {json.dumps(settings)};\n" + (folder / "tablet" / "worker.js").read_text("utf-8")
    return Response(script, mimetype="text/javascript", headers={"Service-Worker-Allowed": request.script_root + "/"})


@cache
def _app_files(folder: Path) -> tuple[list[str], str]:
    paths = [folder / "site.css", folder / "icon.svg", *sorted((folder / "tablet").iterdir())]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()
    return [path.relative_to(folder).as_posix() for path in paths], digest


@blueprint.get("/setup")
@public
def setup() -> str:
    """Also served over plain HTTP, since a tablet cannot come by HTTPS before it trusts the authority."""
    trust, host = current_app.config.get("TRUST"), request.host.rpartition(":")[0] or request.host
    if trust:
        host = trust.reachable(host)
        qr_target = f"http://{host}:{trust.plain_port}{url_for('.setup')}"
        address = f"https://{host}:{trust.secure_port}{url_for('.app')}"
    else:
        qr_target = address = url_for(".app", _external=True)
    qr_code = segno.make_qr(qr_target).svg_inline(omitsize=True, border=2, svgclass="qr", title=qr_target)
    return render_template("tablet/setup.html", trust=trust, address=address, qr_target=qr_target, qr_code=qr_code)


@blueprint.get("/siteqa-authority.crt")
@public
def authority() -> Response:
    if not (trust := current_app.config.get("TRUST")):
        raise NotFoundError
    return Response(trust.authority_der, mimetype="application/x-x509-ca-cert")
