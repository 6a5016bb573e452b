"""The rule book, the picker, and forms that follow a check's limits."""

import re

from qa.checks import all_checks
from qa.checks.catalogue import search
from qa.site.batches import log_batch
from tests.support.site import DELIVERY


def kinds_in(page):
    return re.findall(r"kind=([a-z-]+)", page)


def names_in(page):
    return re.findall(r'<(?:input|select)[^>]* name="(\w+)"', page)


def test_search_in_both_languages():
    def found(query):
        return [check.kind for check in search(all_checks().values(), query)]

    assert found("保护层")[0] == found("COVER")[0] == "cover"
    assert found("碳纤维") == found("carbon fabric") == ["frp"]
    assert found("空鼓") == ["bonded-area"]
    assert found("50702 4.3.6") == ["anchor-bolt"]
    assert "detailing" in found("烟囱")
    assert found("nothing like it") == []


def test_the_picker_offers_what_fits_first(site, visit):
    address = f"/projects/{site.project.id}/inspections/new?batch_id={site.rope_batch()}"
    fitting, _, others = visit("lab").get(address).text.partition("Other checks")
    assert kinds_in(fitting)[:2] == ["anchor-head", "rope-tensile"]
    assert sorted(kinds_in(fitting + others)) == sorted(all_checks())
    assert kinds_in(visit("lab").get(address + "&q=锚头").text)[0] == "anchor-head"


def test_every_check_has_its_page_and_its_form(site, visit):
    visitor = visit("inspector")
    index = visitor.get("/rules").text
    for kind in all_checks():
        assert f"/rules/{kind}" in index
        assert "<table" in visitor.get(f"/rules/{kind}").text
        assert visitor.get(f"/projects/{site.project.id}/inspections/new?kind={kind}").status_code == 200
    page = visitor.get("/rules/frp").text
    assert all(part in page for part in ("≥ 3500 MPa", "†", "Readings taken", "Not covered"))
    assert visitor.get("/rules/other").status_code == 404


def test_a_product_fills_in_the_limits_and_a_design_only_tightens(site, visit):
    visitor, address = visit("lab"), f"/projects/{site.project.id}/batches/new?product=frp"
    loose = visitor.post(address, **DELIVERY, frp_product="carbon-fabric-II", frp_min_tensile_mpa="3400")
    assert loose.status_code == 422 and "may not loosen the 3500" in loose.text
    typed = DELIVERY | {"frp_product": "carbon-fabric-II", "frp_min_tensile_mpa": "3800"}
    batch = log_batch(site.database, site.manager, site.project.id, "frp", typed)
    page = visitor.get(f"/inspections/{site.open('frp', {}, batch_id=batch.id)}").text
    assert "mean ≥ 3500 MPa; standard value ≥ 3000 MPa; mean ≥ 3800 MPa" in page
    assert "alkali_pct" not in names_in(page)


def test_a_checklist_asks_only_for_its_methods_items(site, visit):
    visitor, address = visit("inspector"), f"/projects/{site.project.id}/inspections/new?kind=detailing"
    assert "chosen=floor-topping" in visitor.get(address).text
    address += "&chosen=floor-topping"
    assert "intensity" not in names_in(visitor.get(address).text)
    opened = visitor.post(address, method="floor-topping", concrete_grade_mpa="C25").location
    names = names_in(visitor.get(opened).text)
    assert names[names.index("location") + 1 :][:4] == ["layer_mm", "bar_mm", "bar_spacing_mm", "bars_through_pct"]
    assert "angle_leg_mm" not in names
