"""Curves on an inspection's page, in the API and on its record; and the templates that are offered there."""

import io

from openpyxl import load_workbook

from qa.sheets.blank import saved
from qa.site.imports.committing import import_files
from qa.site.imports.order import Order
from qa.site.inspections.voiding import void_reading
from tests.support.curves import ROPE, export, rope_test, ten_files
from tests.support.pdf import text_of
from tests.support.site import on_sqlite


def test_curves_follow_their_readings_onto_the_page_and_the_record(site, visit):
    inspection, lab = site.open("rope-tensile", ROPE), visit("lab")
    assert 'id="curves"' not in lab.get(f"/inspections/{inspection}").text
    travel_only = export(rope_test(9555), "位移(mm),力(N)", lambda t, x, f, e: f"{x},{f}")
    given = {f"S{number}": {"break_distance_mm": 120} for number in range(1, 11)}
    given |= {"S7": {"break_distance_mm": 25}, "S1": {"break_distance_mm": 99, "specimen": "<b>甲&"}}
    given["T.csv"] = {"break_distance_mm": 80, "modulus_mpa": 150_000, "elongation_pct": 2.4}
    given["S01.csv"] = given.pop("S1")
    order = Order(inspection, given=given)
    import_files(site.database, site.manager, site.project.id, order, [*ten_files(), ("T.csv", travel_only)])
    assert site.view(inspection).result.verdict == "pass"

    def curves():
        return {each["specimen"]: each for each in lab.api("GET", f"/inspections/{inspection}/curves").json}

    assert [name for name, each in curves().items() if not each["valid"]] == ["S07"]
    assert curves()["S10"]["points"][-1] == [2.4752, round(9700 / 5.37, 1)]
    page = lab.get(f"/inspections/{inspection}").text
    assert "Stress-strain curves: &lt;b&gt;甲&amp;, S02" in page and "which is not strain: T" in page
    strain, travel, none = (lab.get(f"/inspections/{inspection}/curves/{index}.svg") for index in range(3))
    assert "&lt;b&gt;甲&amp;" in strain.text and "Crosshead travel (mm)" in travel.text and none.status_code == 404
    record = text_of(lab.get(f"/inspections/{inspection}/record.pdf?lang=zh").data)
    assert "应力—应变曲线" in record and "横梁位移曲线" in record

    voided, placed, retyped = site.view(inspection).readings[1:4]
    for reading, change in ((voided, None), (placed, {"break_distance_mm": 90}), (retyped, {"breaking_load_n": 9900})):
        void_reading(site.database, site.manager, inspection, reading.id, "typo", change and reading.values | change)
    assert {"S02", "S03", "S04"} & curves().keys() == {"S03"}


@on_sqlite
def test_an_inspections_template_is_offered_and_imports(site, visit):
    inspection, lab = site.open(), visit("lab")
    assert f"/inspections/{inspection}/template.xlsx" in lab.get(f"/inspections/{inspection}").text
    assert "/rules/frp/template.xlsx" in lab.get("/rules/frp").text
    workbook = load_workbook(io.BytesIO(lab.get(f"/inspections/{inspection}/template.xlsx").data))
    workbook["Readings"]["A3"], workbook["Readings"]["B3"] = "1-2", 15.5
    import_files(site.database, site.manager, site.project.id, Order(inspection), [("a.xlsx", saved(workbook))])
    assert [each.values for each in site.view(inspection).readings] == [{"location": "1-2", "thickness_mm": "15.5"}]

    narrowed = lab.api("GET", "/checks/surface-preparation/template.xlsx?system=ecc")
    assert load_workbook(io.BytesIO(narrowed.data)).sheetnames == ["读数", "填写说明"]
    assert lab.api("GET", "/checks/surface-preparation/template.xlsx?system=glue").status_code == 422
    assert lab.api("GET", "/checks/none/template.xlsx").status_code == 404
