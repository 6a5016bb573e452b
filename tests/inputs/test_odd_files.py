"""What no form can send, a file or a header can: a workbook's escapes spell any character."""

import io
import re
from zipfile import ZipFile

import pytest
from openpyxl import Workbook

from tests.support.site import on_postgresql, on_sqlite
from tests.web.conftest import app, visit

__all__ = ["app", "visit"]


def _workbook(places, escape):
    workbook, written, changed = Workbook(), io.BytesIO(), io.BytesIO()
    workbook.active.title = "SHEET"
    for row in (["TITLE"], ["thickness_mm", "location", "HEADING"], [17, "CELL", "A"], [], ["NOTE"]):
        workbook.active.append(row)
    workbook.save(written)
    with ZipFile(written) as source, ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(name, re.sub(places, rf"\g<0>{escape}", source.read(name).decode()))
    return changed.getvalue()


@on_postgresql
def test_a_nul_or_half_a_character_in_a_file_is_taken_or_refused(site, visit, caplog):
    manager, table = visit("manager"), "thickness_mm,location,a{0}\n17,A,B\n\nNote{0}"
    files = [("1.xlsx", _workbook(places, "_x0000_")) for places in ("SHEET", "TITLE|HEADING|NOTE", "CELL")]
    files += [("1.csv", table.format(odd).encode("utf-16", "surrogatepass")) for odd in "\x00\ud800"]
    statuses = set()
    for name, content in files:
        inspection = f"/inspections/{site.open()}"
        for route, control in (("imports", "files"), ("uploads", "file")):
            reply = manager.post(f"{inspection}/{route}", **{control: (io.BytesIO(content), name)})
            statuses |= {reply.status_code, manager.get(reply.location or inspection).status_code}
    assert statuses == {200, 302, 422}
    assert [each.getMessage() for each in caplog.records if each.levelname == "ERROR"] == []


@on_sqlite
@pytest.mark.parametrize("odd", ["\xff\x00", "9" * 5000, '=;q=nan,"'], ids=["bytes", "long", "marks"])
def test_odd_headers_break_nothing(site, app, odd):
    client = app.test_client(use_cookies=False)
    for name, start in (
        ("Authorization", "Bearer "),
        ("Accept-Language", "zh;q="),
        ("Cookie", "siteqa_session="),
        ("Cookie", "siteqa_language="),
        ("Content-Type", "multipart/form-data; boundary="),
        ("Content-Type", "application/json; charset="),
        ("X-CSRFToken", ""),
        ("X-Request-Id", ""),
        ("Range", "bytes=0-"),
    ):
        for method, path in (
            ("GET", "/static/site.css"),
            ("POST", "/login"),
            ("POST", "/api/v1/verify"),
            ("GET", "/api/v1/projects"),
        ):
            reply = client.open(path, method=method, headers={name: start + odd}, data=b"{}")
            assert reply.status_code < 500, (name, path)
