"""Every error page says what happened and where to go, in the reader's language alone."""

import errno
import re
from uuid import uuid4

import pytest
from lxml import html
from sqlalchemy.exc import OperationalError

from tests.support.site import on_sqlite

CHINESE, ENGLISH = re.compile("[一-鿿]"), re.compile("[a-z]{2}")
SAID = {
    400: ("This form has expired, and nothing was saved", "表单已失效，内容未保存"),
    403: ("Not allowed", "没有权限"),
    404: ("Not found", "找不到该页面"),
    405: ("does not take that kind of request", "不支持此请求方式"),
    413: ("Send it in parts", "请分次提交"),
    500: ("Nothing was saved. Tell the administrator", "本次内容未保存。请联系系统管理员"),
    503: ("Nothing was saved. Try again in a moment", "本次内容未保存。请稍后重试"),
    507: ("The disk is full", "磁盘已满"),
}


def error_pages(site, app, viewer, monkeypatch):
    reading = f"/inspections/{site.open()}/readings/{uuid4()}"
    yield viewer.client.post(reading)
    yield viewer.post(reading, thickness_mm=16)
    yield viewer.get("/inspections/999")
    yield viewer.get("/logout")
    yield viewer.post("/login", name="a" * 2**16)
    app.testing = False
    for error in (KeyError(), OperationalError("", (), Exception()), OSError(errno.ENOSPC, "No space left on device")):

        def fail(error=error, **_):
            raise error

        monkeypatch.setitem(app.view_functions, "readings.add", fail)
        yield viewer.post(reading, thickness_mm=16)


@on_sqlite
@pytest.mark.parametrize("language", ["en", "zh"])
def test_error_pages(site, app, visit, monkeypatch, language):
    viewer = visit("viewer")
    viewer.get(f"/language/{language}")
    for page, (status, said) in zip(error_pages(site, app, viewer, monkeypatch), SAID.items(), strict=True):
        main, request_id = html.fromstring(page.text).find(".//main"), page.headers["X-Request-ID"]
        words = main.text_content()
        assert page.status_code == status and said[language == "zh"] in words and request_id in words
        assert not (ENGLISH if language == "zh" else CHINESE).search(words.replace(request_id, ""))
        assert main.xpath(".//a[@href='/']")
        assert bool(main.xpath(".//input[@name='thickness_mm'][@value='16']")) == (status in (503, 507))


@on_sqlite
def test_an_outage_never_puts_a_password_back_into_the_page(site, app, visit, monkeypatch):
    lab = visit("lab")

    def fail():
        raise OperationalError("", (), Exception())

    for endpoint in ("auth.login", "people.account"):
        monkeypatch.setitem(app.view_functions, endpoint, fail)
    for path, form in (("/login", {"password": "hunter2"}), ("/account", {"old": "hunter2", "password": "hunter2"})):
        page = lab.post(path, **form)
        assert page.status_code == 503 and "hunter2" not in page.text


@on_sqlite
def test_the_api_refuses_in_json_and_in_either_language(site, visit):
    lab = visit("lab")
    for method, path, status in (("GET", "/nowhere", 404), ("DELETE", "/projects", 405), ("POST", "/projects", 403)):
        body = {"code": "P2", "name": "N"}
        english, chinese = (lab.api(method, f"{path}?lang={each}", body).json for each in ("en", "zh"))
        assert english["code"] == chinese["code"] == status
        assert not CHINESE.search(english["message"]) and not ENGLISH.search(chinese["message"])
