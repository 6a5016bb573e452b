"""Records through the API, and what the public pages tell."""

import io

from tests.support.signing import prepared
from tests.support.site import PASSWORD, on_sqlite

pytestmark = on_sqlite
CONFIRMED = {"password": PASSWORD}


def test_a_record_through_the_api_and_its_public_page(site, visit):
    site.cores(inspection := site.open(), 17.25, 17, 17, 17, 17)
    inspector, lab, supervisor, stranger = map(visit, ("inspector", "lab", "supervisor", None))
    [slot] = inspector.api("GET", f"/records-of/inspection/{inspection}").json
    draft = f"/drafts/{slot['kind']}/{inspection}"
    seen = inspector.api("GET", draft).json["digest"]
    wrong = inspector.api("POST", draft, {"password": "wrong"})
    assert (wrong.status_code, wrong.json["field"]) == (422, "password")
    for path in (f"/drafts/nothing/{inspection}", f"/drafts/tensioning-log/{inspection}", f"{draft}?part=x"):
        assert inspector.api("GET", path).status_code == 404
    record = inspector.api("POST", draft, CONFIRMED | {"seen": seen, "language": "en"}).json
    here, public = f"/records/{record['id']}", f"/verify/{record['code']}"
    assert "Not in force" in stranger.get(public).text

    assert lab.api("POST", f"{here}/sign", CONFIRMED | {"comment": "<b>ok</b>"}).json["status"] == "approval"
    [waiting] = supervisor.api("GET", "/inbox").json["to_sign"]
    chosen = [{"id": waiting["id"], "seen": waiting["pdf_sha256"]}]
    assert [each["signed"] for each in supervisor.api("POST", "/inbox", CONFIRMED | {"records": chosen}).json] == [True]
    assert "&lt;b&gt;ok" in lab.get(here).text and "&lt;b&gt;ok" in lab.get(f"/history/record/{record['id']}").text
    late = lab.api(
        "PUT", f"/inspections/{inspection}/readings/{record['code']:.8}-0000-4000-8000-{0:012}", {"values": {}}
    )
    assert late.status_code == 409 and record["number"] in late.json["message"]

    page = stranger.get(public).text
    assert "Genuine" in page and record["number"] in page
    assert not any(secret in page for secret in ("17.25", "supervisor", here))
    assert stranger.get(public[:-1]).status_code == 404 and "Unknown" in stranger.get("/verify/%00").text
    pdf = lab.api("GET", f"{here}/pdf").data
    assert "byte for byte" in stranger.client.post(public, data={"file": (io.BytesIO(pdf), "a.pdf")}).text
    assert stranger.client.post("/api/v1/verify", data=pdf + b" ").json["state"] == "altered"
    assert stranger.client.post("/verify").status_code == 422
    assert stranger.get("/verify/authority.crt").text.startswith("-----BEGIN CERTIFICATE")

    site.cores(another := site.open(), 17, 17, 17, 17, 17)
    other = prepared(site, slot["kind"], another)
    page = stranger.client.post(public, data={"file": (io.BytesIO(other.pdf), "b.pdf")}).text
    assert f"This file is not {record['number']}" in page
    lab.post(f"/records/{other.id}/return", comment="请核对日期", seen=other.pdf_sha256)
    assert "请核对日期" in inspector.get("/inbox").text
    page = lab.post("/inbox", records=[waiting["pdf_sha256"]], **CONFIRMED).text
    assert "Records signed: 0" in page and "changed after the list was shown: 1" in page
