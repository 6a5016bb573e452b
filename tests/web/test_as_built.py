"""Assumptions, calculations and re-checks through their pages and the API."""

import io

from openpyxl import load_workbook

from qa.checks import get_check
from qa.sheets.blank import saved
from qa.sheets.template import check_template
from qa.site.members import add_member
from tests.site.as_built import SEGMENT, SHEAR, STOREY
from tests.support.site import on_sqlite


def member_on_storey(site, method):
    return add_member(site.database, site.manager, site.project.id, {"name": "A", "storey": "2", "method": method}).id


@on_sqlite
def test_a_design_that_breaches_a_standard_is_saved_only_once_that_is_seen(site, visit):
    designer, member = visit("designer"), member_on_storey(site, "mesh-mortar")
    typed = {"drawing": "S-1", "layer_mm": 30, "original_mortar_mpa": "M1", "purpose": "compression"}
    refused = designer.post(f"/members/{member}/assumptions", **typed)
    assert refused.status_code == 422 and "6.5.1" in refused.text and "6.1.2" in refused.text
    seen = refused.text.partition('name="seen_breaches" value="')[2][:64]
    assert (
        designer.post(f"/members/{member}/assumptions", **typed | {"layer_mm": 20}, seen_breaches=seen).status_code
        == 422
    )
    assert designer.post(f"/members/{member}/assumptions", **typed, seen_breaches=seen).status_code == 302
    page = designer.get(f"/members/{member}").text
    assert "This method is not allowed here" in page and "conflict at M2.5" in page
    shown = designer.api("GET", f"/members/{member}/as-built").json
    assert (shown["suitability"]["verdict"], {each["clause"] for each in shown["objections"]}) == (
        "fail",
        {"6.1.2", "6.5.1"},
    )


@on_sqlite
def test_a_storeys_index_is_entered_segment_by_segment(site, visit):
    designer, _ = visit("designer"), member_on_storey(site, "seismic-mortar-layer")
    address = f"/projects/{site.project.id}/storey/index?storey=2&direction=transverse"
    typed = STOREY | {f"1.{name}": value for name, value in (SEGMENT | {"wall": "A"}).items()} | {"segments": 2}
    assert 'name="2.wall"' in designer.post(address, **typed, more="yes").text
    refused = designer.post(address, **typed | {"1.sides": "3"})
    assert refused.status_code == 422 and "Row 2" in refused.text
    page = designer.get(designer.post(address, **typed).location).text
    assert "1.003" in page and "A · Least thickness" in page  # (1 + 1.15 × 2.4 / 9.6) × 0.95 × 0.82
    [storey] = designer.api("GET", f"/projects/{site.project.id}/storeys").json
    assert storey["comparisons"][0]["assumptions"][0]["break_even"] == 38.5  # η0 must be 2.1348, at 38.48 mm
    assert designer.post(f"/calculations/{storey['revisions'][0]['id']}/withdrawal", reason="<b>").status_code == 302
    assert "Withdrawn: &lt;b&gt;" in designer.get(f"/projects/{site.project.id}/storey?storey=2").text


@on_sqlite
def test_a_filled_template_fills_in_a_members_calculation(site, visit):
    designer, member, check = visit("designer"), site.member(layer_mm=15, two_sided=True), get_check("ecc-shear")
    address = f"/members/{member}/calculations/{check.kind}"

    def upload(**typed):
        book = load_workbook(io.BytesIO(check_template(check, {}, "zh")))
        for number, field in enumerate(check.params_for({}), start=1):
            book.worksheets[0].cell(3, number, (SHEAR | typed).get(field.name))
        return designer.post(address, file=(io.BytesIO(saved(book)), "验算.xlsx"))

    filled = upload(thickness_mm=30)  # two faces of 15 mm
    assert filled.status_code == 200 and 'value="4200"' in filled.text
    assert site.row_counts()["calculations"] == 0
    thicker = upload(thickness_mm=40)
    assert thicker.status_code == 422 and "the file has 40, but the member&#39;s assumptions have 30" in thicker.text
    assert designer.post(address, file=(io.BytesIO(b"PK\x03\x04"), "验算.xlsx")).status_code == 422
    assert designer.post(address, **SHEAR).status_code == 302


@on_sqlite
def test_a_re_check_over_the_api(site, visit):
    designer, member = visit("designer"), site.member(layer_mm=15, two_sided=True)
    body = {"kind": "ecc-shear", "drawing": "C-1", "params": {name: SHEAR[name] for name in SHEAR.keys() - {"drawing"}}}
    assert designer.api("POST", f"/members/{member}/calculations", body | {"kind": "rope-flexure"}).status_code == 422
    assert designer.api("POST", f"/members/{member}/calculations", body).json["number"] == 1
    assert 'value="4200"' in designer.get(f"/members/{member}/calculations/ecc-shear").text
    site.cores(failed := site.open(params={"places": 9}, member_id=member), 12, 16, 16, 16, 16)
    shown = designer.api("POST", "/nonconformities/1/recheck").json
    thickness, strength, _ = shown["comparisons"][0]["assumptions"]
    assert (shown["verdict"], shown["obstacles"], strength["assumed"]) == ("pass", [], True)
    assert [thickness[name] for name in ("designed", "built", "break_even", "inspection_id")] == [15, 12, 10.8, failed]

    closing = {"route": "recheck", "document": "JS-9", "note": "Adequate"}
    assert designer.api("POST", "/nonconformities/1/close", closing).json["status"] == "open"
    for content, status in ((b"PK", 422), (b"%PDF-1.7", 302)):
        sent = designer.post("/nonconformities/1/recheck/outside", **closing, files=(io.BytesIO(content), "算书.pdf"))
        assert sent.status_code == status
    assert "/rechecks/3/file" in designer.get("/nonconformities/1").text
    assert designer.get("/rechecks/3/file").data == b"%PDF-1.7"
