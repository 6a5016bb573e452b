"""Drafts, their progress, and the same flow through pages and the API."""

import io
import json
import re
import threading
from datetime import timedelta

from qa.site.imports import drafts
from qa.site.inspections.viewing import view_inspection
from qa.web import create_app, paging
from tests.support import curves
from tests.support.imports import cores, ropes
from tests.support.site import on_sqlite
from tests.web.conftest import Visitor


def patiently(monkeypatch):
    monkeypatch.setattr(drafts, "PATIENCE_S", 60)


def test_the_api_previews_commits_and_withdraws(site, visit, monkeypatch):
    patiently(monkeypatch)
    lab, base = visit("lab"), f"/projects/{site.project.id}"
    site.rope_batch(number="B-1")
    order, text = {"kind": "rope-tensile"}, ropes({"B-1": 8.5}, "破断拉力")
    form = {"order": json.dumps(order), "files": (io.BytesIO(text.encode("gbk")), "试验.csv")}
    draft = lab.client.post(f"/api/v1{base}/import-drafts", data=form, headers=lab.bearer).json
    path = f"/import-drafts/{draft['id']}"
    assert (draft["state"], draft["preview"]["problem"]["field"]) == ("refused", "breaking_load_n")
    assert lab.api("POST", f"{path}/commit").status_code == 409

    revised = lab.api("PUT", f"{path}/order", order | {"choices": {"units": {"breaking_load_n": "kN"}}}).json
    [target] = revised["preview"]["targets"]
    assert (target["keys"], target["is_new"], target["verdict"]) == (["B-1"], True, "fail")
    assert revised["preview"]["layout"]["left_out"][0]["row"] == 13
    assert lab.api("POST", f"{path}/commit", {"version": draft["version"]}).status_code == 409
    done, again = (lab.api("POST", f"{path}/commit", {"version": revised["version"]}).json for _ in range(2))
    assert done == again and done["state"] == "done"
    assert [site.row_counts()[table] for table in ("readings", "import_draft_files")] == [10, 0]
    repeat = lab.api("POST", f"{base}/imports", {"order": order, "pasted": text})  # by the remembered unit
    assert (repeat.status_code, repeat.json["import_id"], repeat.json["summary"]["repeated"]) == (200, None, 10)

    [record] = lab.api("GET", f"{base}/imports").json
    assert lab.api("GET", f"/uploads/{record['parts'][0]['upload_id']}").data == text.encode("gbk")
    assert lab.api("POST", f"/imports/{record['id']}/withdrawal", {"reason": "传错"}).status_code == 202
    assert visit("supervisor").api("POST", f"/imports/{record['id']}/withdrawal/approve").json["status"] == "withdrawn"

    for body in (
        {"order": order},
        {"order": order | {"params": {"area_mm2": float("nan")}}, "pasted": text},
        {"order": [], "pasted": text},
        {"order": {"kind": "nonsense"}, "pasted": text},
        {"order": order | {"choices": {"units": 3}}, "pasted": text},
        {"order": order | {"inspection_id": 1}, "pasted": text},
        {"order": order | {"targets": {"B-1": "\x00"}}, "pasted": text},
    ):
        assert lab.api("POST", f"{base}/imports", body).status_code == 422, body


@on_sqlite
def test_any_server_shows_a_long_imports_progress_and_takes_over_a_dead_one(site, visit, monkeypatch):
    lab, inspection = visit("lab"), site.open()
    elsewhere = Visitor(create_app(site.database), site.database, "lab")
    patiently(monkeypatch)
    path = lab.post(f"/inspections/{inspection}/imports", pasted=cores(16, 17, 18)).location
    assert path in lab.get(f"/inspections/{inspection}").text  # not yet imported, and the page says so
    is_saving, may_go_on, has_ended, real = *(threading.Event() for _ in range(3)), drafts.import_files

    def stalled(*asked, **options):
        *rest, report = asked

        def reporting(stage, done, total):
            report(stage, done, total)
            if stage == "saving":
                is_saving.set()
                may_go_on.wait(60)

        outcome = real(*rest, reporting, **options)
        has_ended.set()
        return outcome

    with monkeypatch.context() as patch:
        patch.setattr(drafts, "import_files", stalled)
        patch.setattr(drafts, "PATIENCE_S", 0)
        assert lab.api("POST", f"{path}/commit").status_code == 202
        assert is_saving.wait(60)
    page = elsewhere.get(path)
    assert "Saving 3 readings" in page.text and page.headers["Refresh"] == "1"
    assert elsewhere.post(path, step="discard").status_code == 409

    monkeypatch.setattr(drafts, "SILENT_AT_MOST", timedelta())
    assert "The server stopped" in elsewhere.get(path).text
    assert elsewhere.api("POST", f"{path}/commit").json["state"] == "done"
    may_go_on.set()
    assert has_ended.wait(60) and len(site.view(inspection).readings) == 3
    assert lab.api("GET", path).json["import_id"] == 1


@on_sqlite
def test_the_pages_commit_no_answer_unseen_and_keep_text_as_text(site, visit, monkeypatch):
    patiently(monkeypatch)
    lab, inspection, hostile = visit("lab"), site.open("rope-tensile", curves.ROPE), "<img src=x>"
    files = [(io.BytesIO(data), hostile + name) for name, data in curves.ten_files()]
    path = lab.post(f"/inspections/{inspection}/imports", files=files).location
    answers = {f"given-{index}-break_distance_mm": "120" for index in range(10)}
    pages = [lab.get(path).text]
    for version, changes in enumerate(({"given-3-break_distance_mm": "far"}, {}), start=1):
        lab.post(path, step="commit", version=version, **answers | changes)
        pages.append(lab.get(path).text)
        assert not site.view(inspection).readings
    assert "“far” is not a number" in pages[1] and pages[1].count('value="120"') == 9
    for _ in range(2):
        assert lab.get(lab.post(path, step="commit", version=3, **answers).location).location.endswith(f"/{inspection}")
    view = site.view(inspection)
    assert (view.inspection.verdict, len(view.readings)) == ("pass", 10)

    cell = f"/uploads/{view.uploads[0].id}/cells/"
    pages += [lab.get(each).text for each in ("/imports/1", "/projects/1/imports", cell + view.readings[0].source_cell)]
    assert all(hostile not in page and "&lt;img src=x&gt;" in page for page in pages)
    assert "id=cell>9430.00<" in pages[-1]
    assert [lab.get(cell + each).status_code for each in ("C0", "C9999", "x")] == [404] * 3
    assert lab.post(f"/inspections/{inspection}/imports", pasted=" ").status_code == 422


@on_sqlite
def test_a_long_paste_and_its_readings_page_by_page(site, app, visit, monkeypatch):
    patiently(monkeypatch)
    lab, inspection = visit("lab"), site.open()
    padded = "厚度(mm)\t备注\n" + "".join(f"{9 if n == 1100 else 17}\t{'x' * 450}\n" for n in range(1200))
    path = lab.post(f"/inspections/{inspection}/imports", pasted=padded).location
    assert re.search(r"Import readings: 1200", lab.get(path).text)
    lab.post(path, step="commit", version=1)
    view = site.view(inspection)
    with app.test_request_context("/"):
        assert (paging.readings_page(view).pages, paging.readings_page(view).next_with_fault) == (3, 3)
    with app.test_request_context("/?page=9"):
        page = paging.readings_page(view)
    assert page.table.rows == view.table.rows[1000:] and page.readings == view.readings[1000:]
    paged = view_inspection(site.database, site.manager, inspection, page=9)
    with app.test_request_context("/?page=9"):
        assert paging.readings_page(paged).table == page.table and len(paged.readings) == 200
    first = lab.get(f"/inspections/{inspection}").text
    assert 'class="verdict fail"' in first and "?page=3#readings" in first
