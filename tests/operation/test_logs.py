"""What the log says, and what it never says."""

import logging
import re
from io import StringIO

import pytest
from sqlalchemy import text

from qa.site import accounts
from qa.site.installation import setup_code
from qa.web import create_app
from qa.web.logs import SafeFormatter
from tests.support.signing import prepared
from tests.support.site import PASSWORD, on_postgresql, on_sqlite

ENTRY = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ (INFO|WARNING|ERROR) \S+ \S.*")


@pytest.fixture
def logged(caplog):
    """A function that returns the log so far, as a server writes it."""
    caplog.set_level(logging.INFO, "siteqa")
    handler = logging.StreamHandler(StringIO())
    handler.setFormatter(SafeFormatter())
    logging.getLogger().addHandler(handler)
    yield handler.stream.getvalue
    logging.getLogger().removeHandler(handler)


@on_sqlite
def test_each_request_has_one_line_under_the_id_of_its_reply(site, visit, logged):
    lab, nobody = visit("lab"), visit()
    user = f"user={site.users['lab'].id}"
    for reply, said in (
        (lab.get("/projects/1"), f"{user} GET /projects/1 200"),
        (lab.api("POST", "/projects", {"code": "P2", "name": "N"}), f"{user} POST /api/v1/projects 403"),
        (nobody.get("/工程"), "user=- GET /%E5%B7%A5%E7%A8%8B 404"),
        (nobody.client.post("/login"), "user=- POST /login 400"),
        (nobody.get("/static/absent.css"), "user=- GET /static/absent.css 404"),
    ):
        [line] = [each for each in logged().splitlines() if reply.headers["X-Request-ID"] in each]
        assert ENTRY.fullmatch(line) and re.search(rf" 127.0.0.1 {said} \d+ms$", line)
    assert nobody.get("/static/site.css").headers["X-Request-ID"] not in logged()


@on_sqlite
@pytest.mark.parametrize(
    ("proxies", "sent", "is_taken"),
    [("1", "0123456789abcdef" * 2, True), ("1", "two words", False), ("1", "a" * 65, False), ("0", "a" * 32, False)],
)
def test_only_a_proxy_names_a_request(database, logged, monkeypatch, proxies, sent, is_taken):
    monkeypatch.setenv("SITEQA_PROXIES", proxies)
    headers = {"X-Request-ID": sent, "X-Forwarded-For": "192.0.2.1, 192.0.2.2"}
    given = create_app(database).test_client().get("/healthz", headers=headers).headers["X-Request-ID"]
    assert (given == sent) == is_taken
    assert f" INFO {given} {'192.0.2.2' if proxies == '1' else '127.0.0.1'} " in logged()


@on_sqlite
def test_no_secret_is_logged_wherever_it_is_sent(site, app, visit, logged):
    inspection = site.open()
    site.cores(inspection, 16, 16, 16, 16, 16)
    record, lab = prepared(site, "inspection-report", inspection), visit("lab")
    token, code = lab.bearer["Authorization"].split()[1], setup_code(app.config["SECRET_KEY"])
    visit().post("/login", name="typed-as-a-name", password="a-wrong-password")
    assert lab.api("POST", f"/records/{record.id}/sign", {"password": PASSWORD}).status_code == 200
    for path in (f"/setup?code={code}", f"/verify/{record.code}", f"/api/v1/{token}", "/login?password=in-a-query"):
        lab.client.get(path, headers={"Referer": "http://localhost/?password=in-a-referrer"})
    assert "GET /verify/*** 200" in logged() and "POST /login 422" in logged()
    cookies = [lab.client.get_cookie(name).value for name in ("siteqa_session", "siteqa_owner")]
    typed = (*PASSWORD.split()[1:], "typed-as-a-name", "a-wrong-password", "in-a-query", "in-a-referrer")
    assert [each for each in (token[4:], code, record.code, lab.csrf, *cookies, *typed) if each in logged()] == []


@on_postgresql  # whose errors quote the row
def test_a_fault_is_logged_by_type_and_place_without_its_text(site, app, visit, logged, monkeypatch):
    def fail(database, name, password, _address):
        try:
            with database.read() as session:
                session.execute(text("SELECT CAST(:typed AS integer)"), {"typed": password})
        except Exception as error:
            raise ValueError(f"{name} typed {password}") from error

    app.testing = False
    monkeypatch.setattr(accounts, "log_in", fail)
    page = visit().post("/login", name="lab", password="hunter2")
    request_id = page.headers["X-Request-ID"]
    assert page.status_code == 500 and request_id in page.text and "hunter2" not in page.text + logged()
    assert re.search(rf"ERROR {request_id} .*\n  ValueError\n    .*test_logs.py:\d+ in fail\n", logged())
    assert "  from psycopg.errors.InvalidTextRepresentation\n" in logged()


@on_sqlite
def test_nobodys_text_passes_for_an_entry(app, visit, logged):
    def fail(anything):
        raise KeyError(anything)

    app.testing = False
    fail.is_public = True
    app.add_url_rule("/fail/<anything>", view_func=fail)
    assert app.test_client().get("/fail/a%0A2026-03-05T00:00:00Z INFO - forged%1B[2J").status_code == 500
    entries = [each for each in logged().split("\n")[:-1] if not each.startswith(" ")]
    assert [each.split()[1] for each in entries] == ["ERROR", "INFO"] and all(map(str.isprintable, entries))


@pytest.mark.parametrize(
    "said",
    [
        "cannot reach postgresql://siteqa:hunter2@db.example.com/siteqa",
        "cannot reach postgresql://db.example.com/siteqa?password=hunter2",
        "Error handling request /login?password=hunter2",
        "Invalid HTTP Header: 'Authorization Bearer sqa_hunter2'",
    ],
)
def test_a_librarys_warning_passes_through_the_same_filter(logged, said):
    logging.getLogger("a.library").warning("%s", said)
    assert said[:12] in logged() and "hunter2" not in logged()
