"""Labels, conflicts and paging, which the browser tests do not reach."""

import html
import re

from qa.records import labels
from qa.site.members import add_member
from qa.site.registers import PAGE_SIZE
from tests.support.site import DELIVERY, ROPE

SAMPLE = {"sampler": "A", "witness": "B", "taken_at": "2026-03-06T00:30", "seal": "<b>FY</b>"}


def test_each_label_opens_its_batch_or_sample(site, visit, monkeypatch):
    visitor, batch, addresses = visit("inspector"), site.rope_batch(), []
    visitor.post(f"/batches/{batch}/samples", **SAMPLE)
    draw = labels.QrCode
    monkeypatch.setattr(labels, "QrCode", lambda address, side: addresses.append(address) or draw(address, side))
    assert visitor.get(f"/batches/{batch}/labels.pdf").data.startswith(b"%PDF")
    assert addresses == [f"http://localhost/batches/{batch}"] * 4 + ["http://localhost/samples/1"]
    page = visitor.client.get(addresses[-1], follow_redirects=True).text
    assert 'id="sample-1"' in page and "2026-03-06 00:30" in page and "<b>FY" not in page


def test_the_second_of_two_editors_gets_a_conflict_and_keeps_what_was_typed(site, visit):
    visitor = visit("manager")
    for path, typed, field in (
        (f"/batches/{site.rope_batch()}/edit", DELIVERY | ROPE, "maker"),
        (f"/projects/{site.project.id}/edit", {}, "name"),
        (
            f"/inspections/{site.open()}/amend",
            {"system": "ecc", "design_mm": 15, "places": 9, "reason": "r"},
            "witness",
        ),
    ):
        version = re.search(r'name="version" value="(\d+)"', visitor.get(path).text)[1]
        assert visitor.post(path, **typed | {field: "first"}, version=version).status_code == 302
        second = visitor.post(path, **typed | {field: "second"}, version=version)
        assert second.status_code == 409 and 'value="second"' in second.text
        assert f'name="version" value="{version}"' in second.text
        assert 'value="first"' in visitor.get(path).text


def test_a_list_keeps_its_search_from_page_to_page(site, visit):
    for number in range(PAGE_SIZE + 2):
        add_member(site.database, site.manager, site.project.id, {"name": f"W{number}", "method": "frp"})
    site.member()
    visitor = visit("viewer")
    first = visitor.get(f"/projects/{site.project.id}/members?q=w&method=frp").text
    second = visitor.get(html.unescape(re.search(r'href="([^"]+before=[^"]+)"', first)[1])).text
    assert (first.count("<strong>W"), re.findall(r"<strong>(W\d+)", second)) == (PAGE_SIZE, ["W1", "W0"])
    assert "before=" not in second.partition("<main")[2]
