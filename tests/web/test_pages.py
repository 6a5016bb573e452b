import html
import io
import re
from uuid import uuid4

import pytest

from qa.checks import all_checks
from qa.checks.subjects import METHODS, PRODUCTS
from tests.support.site import DELIVERY, ROPE

MARKUP = "<script>x</script>\"'{{7*7}}{n}"


def entry_form(page):
    return re.search(r'<form class="card" id="entry".*?</form>', page, re.S)[0]


def test_bad_input_names_the_field_and_row_and_keeps_what_was_typed(site, visit):
    site.cores(inspection := site.open(), 16, 17)
    response = visit("inspector").post(
        f"/inspections/{inspection}/readings/{uuid4()}", location="二层 A", thickness_mm="1o.5"
    )
    form = entry_form(response.text)
    assert response.status_code == 422
    assert "Row 3, Thickness (thickness_mm): “1o.5” is not a number" in form
    assert 'value="二层 A"' in form and 'value="1o.5"' in form
    assert len(site.view(inspection).readings) == 2


def test_a_double_tap_is_one_reading_and_a_reused_form_loses_none(site, visit):
    inspection, visitor = site.open(), visit("inspector")
    path = f"/inspections/{inspection}/readings/{uuid4()}"
    assert [visitor.post(path, thickness_mm="16").status_code for _ in range(2)] == [302, 302]
    clash = visitor.post(path, thickness_mm="17")
    assert clash.status_code == 409 and 'value="17"' in entry_form(clash.text) and path not in entry_form(clash.text)
    assert len(site.view(inspection).readings) == 1


def test_the_form_offers_the_group_and_the_next_number(site, visit):
    inspection = site.open("pull-off-lab", {})
    site.add(inspection, group="ZL-1", specimen="S09", load_n=3300, failure="substrate", area_mm2=2500)
    form = entry_form(visit("lab").get(f"/inspections/{inspection}").text)
    assert 'name="group" value="ZL-1"' in form and 'name="specimen" value="S10"' in form
    assert 'name="area_mm2" value="2500"' in form and "<details open>" in form
    assert 'name="load_n" value=""' in form and " checked" not in form


def test_an_upload_with_the_wrong_unit_stores_nothing(site, visit):
    inspection = site.open("pull-off-lab", {})
    before, visitor = site.row_counts(), visit("lab")
    response = visitor.post(
        f"/inspections/{inspection}/uploads", file=(io.BytesIO(b"load (kN),failure\n3300,substrate"), "a.csv")
    )
    assert (
        response.status_code == 422 and "row 2, cell A2, Failure load (load_n): “3300 kN” is outside" in response.text
    )
    assert [site.row_counts()[table] for table in ("readings", "attachments")] == [
        before["readings"],
        before["attachments"],
    ]


def test_an_unknown_grade_is_refused_when_the_batch_is_logged(site, visit):
    response = visit("lab").post(
        f"/projects/{site.project.id}/batches/new?product=rope", **DELIVERY | ROPE | {"rope_grade_mpa": "1770"}
    )
    assert (
        response.status_code == 422
        and "gives this steel the grades 1560, 1650" in response.text
        and 'value="示例厂"' in response.text
    )


def test_users_text_stays_text_on_every_page(site, visit):
    visitor = visit("manager")
    project = visitor.post("/projects/new", code=MARKUP, name=MARKUP, contractor=MARKUP).location
    assumptions = visitor.post(f"{project}/members/new", name=MARKUP, storey=MARKUP, method="frp").location
    member = visitor.post(assumptions, drawing=MARKUP, replaces=0).location
    batch = visitor.post(
        f"{project}/batches/new?product=other", **DELIVERY | {"number": MARKUP, "maker": MARKUP}
    ).location
    inspection = visitor.post(
        f"{project}/inspections/new?kind=pull-off-lab&member_id={member.split('/')[-1]}", witness=MARKUP
    ).location
    reading = f"{inspection}/readings/{uuid4()}"
    for path in (reading, f"{inspection}/readings/{uuid4()}"):
        visitor.post(path, group=MARKUP, load_n=3300, failure="substrate", remark=MARKUP)
    visitor.post(f"{reading}/void", reason=MARKUP)
    visitor.post(f"{inspection}/amend", reason=MARKUP, material=MARKUP, version=1)
    for path in (
        "/",
        project,
        f"{project}/edit",
        f"{project}/lots/new",
        *(f"{project}/{register}" for register in ("members", "batches", "inspections")),
        member,
        assumptions,
        batch,
        inspection,
        f"{reading}/void",
        f"{inspection}/amend",
    ):
        page = visitor.get(path).text
        assert "<script>x" not in page and MARKUP in html.unescape(page), path
    assert "<script>" not in visitor.get(f"{inspection}/charts/0.svg").text
    assert "<" not in visitor.get(f"{inspection}/record.pdf").headers["Content-Disposition"]


def test_every_check_method_and_product_has_its_form(site, visit):
    visitor, project = visit("manager"), f"/projects/{site.project.id}"
    paths = [f"{project}/inspections/new?kind={kind}" for kind in all_checks()]
    paths += [f"{project}/batches/new?product={product.value}" for product in PRODUCTS]
    paths += [f"/members/{site.member(method.value)}/assumptions" for method in METHODS]
    for path in paths:
        page = visitor.get(path)
        assert page.status_code == 200 and "Text(" not in page.text, path


@pytest.mark.parametrize(
    ("accepted", "word"), [("zh-CN,en;q=0.5", "登录"), ("de,en-GB;q=0.8", "Log in"), ("de", "登录")]
)
def test_the_language_follows_the_browser_until_it_is_switched(site, app, accepted, word):
    client, headers = app.test_client(), {"Accept-Language": accepted}
    assert f"<h1>{word}</h1>" in client.get("/login", headers=headers).text
    client.get("/language/en")
    assert "<h1>Log in</h1>" in client.get("/login", headers=headers).text
