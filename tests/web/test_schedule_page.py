import io

from openpyxl import load_workbook


def test_the_template_comes_back_through_the_page(site, visit):
    designer, members = visit("designer"), f"/projects/{site.project.id}/members"
    workbook = load_workbook(io.BytesIO(designer.get(f"{members}/template.xlsx?method=frp").data))
    workbook.active["A2"] = "KL-1"
    workbook.save(filled := io.BytesIO())
    reply = designer.post(f"{members}/import", file=(io.BytesIO(filled.getvalue()), "frp.xlsx"))
    assert reply.status_code == 302
    assert "Members added: 1. Revised: 0. Unchanged: 0." in designer.get(f"{members}/import").text
    assert designer.get(f"{members}/template.xlsx?method=glue").status_code == 422


def test_the_page_asks_one_question_after_another(site, visit):
    designer, data = visit("designer"), b"name,method,drawing,Design thickness,Cost\nW1,ecc-overlay,S-1,15,900"

    def send(**answers):
        return designer.post(f"/projects/{site.project.id}/members/import", file=(io.BytesIO(data), "a.csv"), **answers)

    first, second = send(), send(ignore="Cost")
    assert first.status_code == 422 and "cell E2" in first.text and 'name="ignore" value="Cost"' in first.text
    assert 'value="Cost" checked' in second.text and 'name="unit-layer_mm"' in second.text
    assert send(ignore="Cost", **{"unit-layer_mm": "mm"}).status_code == 302
    assert "Choose a file first" in designer.post(f"/projects/{site.project.id}/members/import").text
