"""The examples in deploy/, and two servers that share PostgreSQL and nothing else."""

import json
import re
import socket
import ssl
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from http.client import HTTPConnection, HTTPSConnection
from http.cookies import SimpleCookie
from types import SimpleNamespace
from urllib.parse import urlencode
from uuid import uuid4

import pytest
from sqlalchemy import text

from qa.resources import bundled_folder
from qa.site.accounts import issue_token
from qa.site.database import SCHEMA_LOCK, Database, lock
from qa.site.installation import secret_key, setup_code
from tests.conftest import new_postgres_database
from tests.faults.processes import PATIENCE_S, wait_until
from tests.operation.deployed import AUTHORITY_PEM, Nginx, Service, unit
from tests.support.imports import cores
from tests.support.ports import reserved_port
from tests.support.programs import SITEQA, need
from tests.support.site import ECC, PASSWORD, Site

DATABASE_PASSWORD = "hunter2"  # which the tests' cluster takes, as it does any
_WAITING = text("SELECT count(*) FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))")


class Visitor:
    """Keeps cookies, follows no redirect, and always goes through nginx."""

    def __init__(self, nginx, token=None):
        self.nginx, self.cookies = nginx, SimpleCookie()
        self.headers = {"Referer": f"{nginx.address}/", "Accept-Language": "en"}
        self.headers |= {"Authorization": f"Bearer {token}"} if token else {}
        self.trust = ssl.create_default_context(cadata=AUTHORITY_PEM)

    def send(self, method, path, body=None, **headers):
        if isinstance(body, dict):
            body, headers["Content-Type"] = json.dumps(body), "application/json"
        headers["Cookie"] = "; ".join(f"{name}={each.value}" for name, each in self.cookies.items())
        with closing(HTTPSConnection("127.0.0.1", self.nginx.port, timeout=PATIENCE_S, context=self.trust)) as link:
            link.request(method, path, body, self.headers | headers)
            reply = link.getresponse()
            reply.content = reply.read()
        reply.text = reply.content.decode(errors="replace")
        reply.json = json.loads(reply.content) if reply.headers["Content-Type"] == "application/json" else None
        for cookie in reply.headers.get_all("Set-Cookie", ()):
            self.cookies.load(cookie)
        return reply

    def to(self, server, *request, **headers):
        """nginx takes the servers in turn, so it is made to be this one's."""
        wait_until(lambda: self.nginx.who_answered(self.send("GET", "/healthz")) != server, "the other's turn")
        reply = self.send(*request, **headers)
        assert self.nginx.who_answered(reply) == server
        return reply

    def log_in(self, server, name, password=PASSWORD):
        """With the form from the other server."""
        token = re.search(r'name="csrf_token" value="([^"]+)"', self.to(1 - server, "GET", "/login").text)[1]
        form = urlencode({"csrf_token": token, "name": name, "password": password})
        return self.to(server, "POST", "/login", form, **{"Content-Type": "application/x-www-form-urlencoded"})


def test_systemd_accepts_the_unit(tmp_path):
    (path := tmp_path / "siteqa.service").write_text(unit())
    checked = subprocess.run([need("systemd-analyze"), "verify", path], capture_output=True, text=True)
    assert checked.returncode == 0 and "siteqa" not in checked.stdout + checked.stderr  # a bad line only warns


def test_nginx_answers_in_both_languages_when_no_server_can(tmp_path):
    with Nginx(tmp_path / "nginx", [reserved_port(), reserved_port()]) as nginx:
        visitor = Visitor(nginx)
        down = visitor.send("GET", f"/verify/{'c0de' * 8}?password=hunter2")
        assert (down.status, down.headers["Retry-After"]) == (503, "10")
        assert "服务暂时不可用" in down.text and "Not available just now" in down.text
        assert '"***" 503' in nginx.line_of(re.search(r"Request id: (\w+)", down.text)[1])
        assert "hunter2" not in nginx.logs() and "c0dec0de" not in nginx.logs()

        large = visitor.send("POST", "/verify", **{"Content-Length": str(52 * 2**20 + 1)})
        assert large.status == 413 and "内容过大" in large.text and "Too large" in large.text
        assert down.headers["Content-Type"] == large.headers["Content-Type"] == "text/html; charset=utf-8"

        with closing(HTTPConnection("127.0.0.1", nginx.plain_port)) as plain:
            plain.request("GET", "/projects/1")
            assert plain.getresponse().headers["Location"] == "https://127.0.0.1/projects/1"


def test_nginx_limits_an_addresss_rate(tmp_path):
    """With the rate slowed, so that a busy machine still outruns it. The burst is the example's."""
    with Nginx(tmp_path / "nginx", [reserved_port(), reserved_port()], {"rate=100r/s": "rate=1r/m"}) as nginx:
        trust = ssl.create_default_context(cadata=AUTHORITY_PEM)
        with closing(HTTPSConnection("127.0.0.1", nginx.port, context=trust)) as link:
            replies = []
            for _ in range(510):
                link.request("GET", "/")
                replies.append(((reply := link.getresponse()).status, reply.read().decode()))
    assert {status for status, _ in replies[:500]} == {503}
    assert replies[-1][0] == 429 and "请稍后再试" in replies[-1][1] and "Please wait" in replies[-1][1]


@pytest.fixture
def company(postgres_url, tmp_path):
    """The unit's gunicorn and `siteqa serve`, which both find the database empty."""
    url = new_postgres_database(postgres_url).replace("@", f":{DATABASE_PASSWORD}@")
    ports, notices = [reserved_port(), reserved_port()], f"siteqa-test-{uuid4().hex}"
    with ExitStack() as running:
        database = running.enter_context(closing(Database(url)))
        systemd = running.enter_context(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
        systemd.bind(f"\0{notices}")
        systemd.settimeout(PATIENCE_S)
        with database.writer.begin() as holder:
            lock(holder, SCHEMA_LOCK)
            serve = [*SITEQA, "serve", "--port", str(ports[1])]
            servers = [
                running.enter_context(Service(tmp_path / "a", url, ports[0], NOTIFY_SOCKET=f"@{notices}")),
                running.enter_context(Service(tmp_path / "b", url, ports[1], serve)),
            ]
            wait_until(lambda: all(each.runs() for each in servers) and holder.scalar(_WAITING) == 2, "both to wait")
        assert systemd.recv(2**10).startswith(b"READY=1")  # which Type=notify waits for
        for each in servers:
            each.wait_until_ready()
        nginx = running.enter_context(Nginx(tmp_path / "nginx", ports))
        yield SimpleNamespace(database=database, servers=servers, nginx=nginx)


def test_two_servers_work_as_one(company):
    """One test, as starting the servers is most of its cost."""
    _they_migrated_once(company)
    site, nginx = Site(company.database), company.nginx
    tokens = {name: issue_token(site.database, name) for name in ("inspector", "lab", "supervisor")}
    people = {name: Visitor(nginx, token) for name, token in tokens.items()}
    cookies = _logins_and_their_limit_are_shared(nginx)
    inspections = _numbers_have_no_gap(people["inspector"], nginx)
    _an_import_passes_between_them(people["lab"], inspections[0])
    code = _a_record_is_signed_on_both(people, inspections[0])
    assert company.servers[0].siteqa("verify").startswith("Intact")

    assert [each.stop() for each in company.servers] == [0, 0]
    assert [path for each in company.servers for path in each.disk.rglob("*")] == []
    logs = nginx.logs() + "".join(each.printed() for each in company.servers)
    secrets = (DATABASE_PASSWORD, PASSWORD, secret_key(site.database), code, *tokens.values(), *cookies)
    assert [each for each in secrets if each in logs] == [] and " ERROR " not in logs
    assert setup_code(secret_key(site.database)) not in company.servers[0].printed()


def _they_migrated_once(company):
    steps = len(list((bundled_folder("migrations") / "versions").glob("[0-9]*.py")))
    assert sorted(each.printed().count("Running upgrade") for each in company.servers) == [0, steps]
    for number, server in enumerate(company.servers):
        reply = Visitor(company.nginx).to(number, "GET", "/healthz", **{"X-Forwarded-For": "192.0.2.1"})
        assert reply.json == {"status": "ok"} and reply.headers["Strict-Transport-Security"]
        assert f"{reply.headers['X-Request-ID']} 127.0.0.1 user=- GET /healthz 200" in server.printed()


def _logins_and_their_limit_are_shared(nginx):
    browser, forgetful = Visitor(nginx), Visitor(nginx)
    assert browser.log_in(0, "manager").status == 302
    assert all(each["secure"] for each in browser.cookies.values())
    assert ["示例工程" in browser.to(server, "GET", "/projects/1").text for server in (0, 1)] == [True, True]
    assert [forgetful.log_in(n % 2, "viewer", "a wrong one").status for n in range(5)] == [422] * 5
    assert [forgetful.log_in(server, "viewer").status for server in (0, 1)] == [429, 429]
    return [each.value for each in browser.cookies.values()]


def _numbers_have_no_gap(inspector, nginx):
    opening = ("POST", "/api/v1/projects/1/inspections", {"kind": "layer-thickness", "params": ECC})
    with ThreadPoolExecutor(6) as pool:
        opened = list(pool.map(lambda _: inspector.send(*opening), range(12)))
    assert sorted(int(re.search(r"\d+$", each.json["reference"])[0]) for each in opened) == list(range(1, 13))
    assert {nginx.who_answered(each) for each in opened} == {0, 1}
    reading = (
        "PUT",
        f"/api/v1/inspections/{opened[0].json['id']}/readings/{uuid4()}",
        {"values": {"thickness_mm": 16}},
    )
    assert [inspector.to(server, *reading).status for server in (0, 1)] == [201, 200]
    return [each.json["id"] for each in opened]


def _an_import_passes_between_them(lab, inspection):
    sent = {"order": {"inspection_id": inspection}, "pasted": cores(17, 18, 15.5, 19)}
    path = f"/api/v1/import-drafts/{lab.to(1, 'POST', '/api/v1/projects/1/import-drafts', sent).json['id']}"
    wait_until(lambda: lab.to(0, "GET", path).json["state"] == "ready", "the preview")
    for server in (0, 1):  # the second changes nothing
        assert lab.to(server, "POST", f"{path}/commit", {}).status in (200, 202)
    wait_until(lambda: lab.to(1, "GET", path).json["state"] == "done", "the import")
    found = lab.to(1, "GET", f"/api/v1/inspections/{inspection}").json
    assert (len(found["readings"]), found["verdict"]) == (5, "pass")


def _a_record_is_signed_on_both(people, inspection):
    body = {"password": PASSWORD}
    record = people["inspector"].to(1, "POST", f"/api/v1/drafts/inspection-report/{inspection}", body).json
    path = f"/api/v1/records/{record['id']}"
    for server, name in enumerate(("lab", "supervisor")):
        assert people[name].to(server, "POST", f"{path}/sign", body).status == 200
    pdf, stranger = people["lab"].to(0, "GET", f"{path}/pdf").content, Visitor(people["lab"].nginx)
    verified = stranger.to(1, "POST", "/api/v1/verify", pdf, **{"Content-Type": "application/pdf"})
    assert (
        verified.json["state"] == stranger.to(0, "GET", f"/api/v1/verify/{record['code']}").json["state"] == "genuine"
    )
    return record["code"]
