"""Readings per second from 16 clients against a bare route, and 500 readings in one request against one."""

import json
import re
import statistics
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from uuid import uuid4

from benchmarks.serving import Client, Served, serving
from qa.records.signing.verifying import verify_installation
from qa.site import accounts, projects
from qa.site.inspections.opening import open_inspection
from qa.site.installation import open_database, sqlite_url
from qa.web import create_app

CLIENTS, READINGS_EACH, TURNS = 16, 100, 3
BATCH, BATCH_TURNS = 500, 15
PASSWORD = "a benchmark's password"
Request = tuple[str, bytes]


@dataclass(frozen=True)
class Work:
    name: str
    kind: str
    params: dict[str, Any]
    per_inspection: int
    values: Callable[[int], dict[str, Any]]
    """Of an inspection's nth reading."""


def core(n: int) -> dict[str, Any]:
    return {"location": f"P{n}", "thickness_mm": 15 + n % 37 / 10}


def pull(n: int) -> dict[str, Any]:
    return {"group": f"G{n // 5}", "load_n": 3100 + n * 37 % 400, "failure": "substrate"}


_ECC = {"system": "ecc", "design_mm": 15, "places": 60}
CORES = Work("Thickness cores, 10 to an inspection", "layer-thickness", _ECC, 10, core)
WORKS = (
    CORES,
    Work("Thickness cores, 100 to an inspection", "layer-thickness", _ECC, 100, core),
    Work("Pull-offs, 10 to an inspection", "pull-off-lab", {}, 10, pull),
)


class Installation:
    """One project, so that all the clients wait for one audit chain."""

    def __init__(self, folder: Path) -> None:
        self.database = open_database(sqlite_url(folder))
        self.user = accounts.add_user(self.database, "inspector", PASSWORD, is_admin=True)
        self.project = projects.create_project(self.database, self.user, {"code": "B", "name": "Benchmark"})
        self.bearer = {"Authorization": f"Bearer {accounts.issue_token(self.database, 'inspector')}"}

    def open(self, work: Work) -> int:
        return open_inspection(self.database, self.user, self.project.id, work.kind, work.params).id

    def puts(self, work: Work, count: int) -> list[Request]:
        inspection_ids = [self.open(work) for _ in range(0, count, work.per_inspection)]
        places = (divmod(each, work.per_inspection) for each in range(count))
        return [
            (f"/api/v1/inspections/{inspection_ids[which]}/readings/{uuid4()}", encoded({"values": work.values(n)}))
            for which, n in places
        ]

    def login(self) -> tuple[dict[str, str], str]:
        """The headers of a tablet that is logged in, and its owner's key."""
        browser = create_app(self.database).test_client()
        token = re.findall('name="csrf_token" value="([^"]+)"', browser.get("/login").text)[0]
        browser.post("/login", data={"name": "inspector", "password": PASSWORD, "csrf_token": token})
        session = browser.get("/tablet/session").get_json()
        cookies = (browser.get_cookie(name) for name in ("siteqa_session", "siteqa_owner"))
        cookie = "; ".join(f"{each.key}={each.value}" for each in cookies if each)
        return {"Cookie": cookie, "X-CSRFToken": session["csrf"]}, session["owner"]


def encoded(body: object) -> bytes:
    return json.dumps(body).encode()


def per_second(server: Served, headers: dict[str, str], queues: Sequence[Sequence[Request]]) -> float:
    def send_all(queue: Sequence[Request]) -> None:
        client = Client(server, headers)
        for path, body in queue:
            client.send("PUT", path, body, 201)

    with ThreadPoolExecutor(len(queues)) as clients:
        started = time.perf_counter()
        list(clients.map(send_all, queues))
        return sum(map(len, queues)) / (time.perf_counter() - started)


def report_throughput(site: Installation, ours: Served, bare: Served) -> None:
    print("| 16 clients | SiteQA, per second | Bare route | Ratio (target ≥ 0.4) |\n| --- | --- | --- | --- |")
    for work in WORKS:
        turns = []
        for _ in range(TURNS):
            queues = [site.puts(work, READINGS_EACH) for _ in range(CLIENTS)]
            turns.append((per_second(ours, site.bearer, queues), per_second(bare, site.bearer, queues)))
        rate, bare_rate = map(statistics.median, zip(*turns, strict=True))
        print(f"| {work.name} | {rate:.0f} | {bare_rate:.0f} | {rate / bare_rate:.2f} |", flush=True)


def timed_ms(client: Client, method: str, request: Request, count: int) -> float:
    started = time.perf_counter()
    reply = client.send(method, *request, 201 if method == "PUT" else 200)
    elapsed_ms = (time.perf_counter() - started) * 1000
    if method == "POST" and [each["status"] for each in json.loads(reply)["outcomes"]] != ["stored"] * count:
        raise RuntimeError(f"not all were stored: {reply[:300]!r}")
    return elapsed_ms


def report_syncing(site: Installation, server: Served) -> None:
    headers, owner = site.login()
    api, tablet = Client(server, site.bearer), Client(server, headers)

    def by_api(count: int) -> float:
        if count == 1:  # the quickest way to send one
            return timed_ms(api, "PUT", site.puts(CORES, 1)[0], count)
        body = {"readings": [{"id": str(uuid4()), "values": core(n)} for n in range(count)]}
        return timed_ms(api, "POST", (f"/api/v1/inspections/{site.open(CORES)}/readings", encoded(body)), count)

    def by_tablet(count: int) -> float:
        inspection_id, now_ms = site.open(CORES), time.time() * 1000
        entries = [{"type": "reading", "id": str(uuid4()), "typed_at": now_ms, "values": core(n)} for n in range(count)]
        body = {"owner": owner, "sent_at": now_ms, "inspection_id": inspection_id, "entries": entries}
        return timed_ms(tablet, "POST", ("/tablet/sync", encoded(body)), count)

    print(f"\n| One request | One reading | {BATCH} readings | Ratio (target ≤ 20) |\n| --- | --- | --- | --- |")
    for name, send in (("The API", by_api), ("A tablet's sync", by_tablet)):
        turns = [(send(1), send(BATCH)) for _ in range(BATCH_TURNS)]
        one_ms, many_ms = map(statistics.median, zip(*turns, strict=True))
        print(f"| {name} | {one_ms:.1f} ms | {many_ms:.0f} ms | {many_ms / one_ms:.1f} |", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        site = Installation(Path(folder))
        settings = {"SITEQA_DATABASE_URL": sqlite_url(Path(folder))}
        with (
            serving("-m", "qa.cli", "serve", "--port", "0", **settings) as ours,
            serving("-m", "benchmarks.bare_route", f"{folder}/bare.sqlite3") as bare,
        ):
            report_throughput(site, ours, bare)
            report_syncing(site, ours)
        if faults := verify_installation(site.database)[0].faults:
            raise RuntimeError(f"what was stored does not verify: {faults[:3]}")


if __name__ == "__main__":
    main()
