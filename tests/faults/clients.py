"""People at work over HTTP. Each sends a request again, unchanged, until the server has answered it."""

import io
import json
import random
import re
import time
from http.client import HTTPException
from itertools import count, cycle
from urllib.error import HTTPError, URLError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener
from uuid import uuid4

from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from qa.site import accounts, projects
from tests.faults.ledger import DESIGN_MM, Delivery
from tests.faults.processes import PATIENCE_S
from tests.support.site import ECC, PASSWORD

CUT_OFF = "cut off"
"""In place of a status: the request went out whole, and its reply never came."""
REFUSALS = (503, 507)
KIND = "layer-thickness"
_BACK_OFF_S = 0.2
_OUTAGE = re.compile("The (database|disk) .* no reading is ever added twice")


def exchange(opener, request):
    """The status and the body."""
    try:
        with opener.open(request, timeout=PATIENCE_S) as response:
            return response.status, response.read()
    except HTTPError as error:
        with error:
            return error.code, error.read()


def new_opener():
    return build_opener(ProxyHandler({}), HTTPCookieProcessor())


class Client:
    pause_s = 0.02
    """Between jobs."""

    def __init__(self, crew, name, project_id):
        self.crew, self.name, self.project_id = crew, name, project_id
        database = crew.site.database
        self.user = accounts.add_user(database, name, PASSWORD)
        projects.grant_role(database, crew.site.manager, project_id, {"name": name, "role": "inspector"})
        self.headers = crew.bearer(name)
        self.opener, self.random, self.serials = new_opener(), random.Random(name), count(1)
        self.in_flight, self.is_retry, self.is_busy, self.jobs_done = None, False, False, 0

    def send(self, kind, method, path, body=None, *, expected=(200,), if_repeated=(), headers=None):
        """`if_repeated` are the statuses that say it was done already, which only a second try may get."""
        headers = {"Content-Type": "application/json", "Accept-Language": "en", **self.headers, **(headers or {})}
        data = json.dumps(body).encode() if isinstance(body, dict) else body
        self.is_retry = False
        while (reply := self._try(kind, method, path, data, headers))[0] in (None, CUT_OFF, *REFUSALS):
            self.is_retry = True
            time.sleep(_BACK_OFF_S if reply[0] in REFUSALS else 0)
        status, content = reply
        assert status in (*expected, *(if_repeated if self.is_retry else ())), f"{path}: {status} {content[:500]}"
        return json.loads(content) if content.startswith((b"{", b"[")) else content.decode()

    def _try(self, kind, method, path, data, headers):
        request = Request(self.crew.enter(self, kind) + path, data, headers, method=method)
        try:
            status, content = exchange(self.opener, request)
        except URLError:  # it could not be sent
            status, content = None, b""
        except (ConnectionError, HTTPException):
            status, content = CUT_OFF, b""
        self.crew.replies.append((self.name, kind, status, content if status in REFUSALS else b""))
        self.in_flight = None
        return status, content

    def deliver(self, places, each, *, may_fail=False, **more):
        """Enters new readings in the ledger, before they are sent."""
        cores = {
            f"{self.name}.{next(self.serials)}": (place, f"{DESIGN_MM + self.random.randrange(5)}.{digits}")
            for place in places
            for digits in self.random.sample([number for number in range(11, 100) if number % 10], each)
        }
        if may_fail and self.jobs_done % 2:
            last = next(reversed(cores))
            cores[last] = (cores[last][0], "14.5")
        self.crew.ledger.deliveries.append(delivery := Delivery(cores, **more))
        return delivery

    def check_outcomes(self, reply):
        statuses = {each["status"] for each in reply["outcomes"]}
        assert statuses <= ({"stored", "repeated"} if self.is_retry else {"stored"}), reply


def _readings(delivery):
    return [
        {"id": str(uuid4()), "values": {"location": location, "thickness_mm": thickness_mm}}
        for location, (_, thickness_mm) in delivery.cores.items()
    ]


class Typist(Client):
    """One reading a request."""

    def __init__(self, crew, name, project_id, inspections, may_fail=False):
        super().__init__(crew, name, project_id)
        self.inspections, self.may_fail = cycle(inspections), may_fail

    def work(self):
        inspection = next(self.inspections)
        delivery = self.deliver([inspection.location], 1, may_fail=self.may_fail)
        [reading] = _readings(delivery)
        path = f"/api/v1/inspections/{inspection.id}/readings/{reading.pop('id')}"
        self.send("reading", "PUT", path, reading, expected=[201], if_repeated=[200])
        delivery.is_acknowledged = True


class Blunderer(Typist):
    """Its readings are refused, in the same commits as others' where those are shared. The ledger has none of them."""

    pause_s = 0.1

    def work(self):
        path = f"/api/v1/inspections/{next(self.inspections).id}/readings/{uuid4()}"
        self.send("blunder", "PUT", path, {"values": {"location": self.name, "thickness_mm": "-16"}}, expected=[422])


class Logger(Typist):
    """Readings in batches."""

    pause_s = 0.05

    def work(self):
        inspection = next(self.inspections)
        delivery = self.deliver([inspection.location], 4)
        path = f"/api/v1/inspections/{inspection.id}/readings"
        self.check_outcomes(self.send("batch", "POST", path, {"readings": _readings(delivery)}))
        delivery.is_acknowledged = True


class Tablet(Client):
    """Sends an inspection that was started offline, with its readings and a voiding. Its one login lasts."""

    pause_s = 0.05
    session = None

    def work(self):
        self.sync()

    def log_in(self):
        token = re.search(r'name="csrf_token" value="([^"]+)"', self.send("read", "GET", "/login?next=/"))[1]
        form = urlencode({"csrf_token": token, "name": self.name, "password": PASSWORD}).encode()
        headers = {"Content-Type": "application/x-www-form-urlencoded"}
        self.session = self.send("login", "POST", "/login?next=/tablet/session", form, headers=headers)

    def sync(self):
        place, start_id, now_ms = f"{self.name} wall {self.jobs_done}", str(uuid4()), time.time() * 1000
        delivery = self.deliver([place], 6, may_fail=True)
        readings, delivery.voided = _readings(delivery), next(iter(delivery.cores))
        start = {"project_id": self.project_id, "kind": KIND, "params": ECC, "details": {"location": place}}
        entries = [
            {"type": "start", "id": start_id, "links": {}, **start},
            *({"type": "reading", **each} for each in readings),
            {"type": "void", "id": str(uuid4()), "reading_id": readings[0]["id"], "reason": "the wrong wall"},
        ]
        batch = {"owner": self.session["owner"], "sent_at": now_ms, "start_id": start_id}
        batch["entries"] = [each | {"typed_at": now_ms} for each in entries]
        reply = self.send("sync", "POST", "/tablet/sync", batch, headers={"X-CSRFToken": self.session["csrf"]})
        self.check_outcomes(reply)
        delivery.is_acknowledged = True
        return reply["sheet"]["id"]


class Signers(Tablet):
    """Takes an inspection of its own through its record's three signatures."""

    def work(self):
        inspection_id = self.sync()
        record = self._sign("prepare", f"/api/v1/drafts/inspection-report/{inspection_id}", inspection_id, 1)
        for nth, name in ((2, "lab"), (3, "supervisor")):
            record = self._sign("sign", f"/api/v1/records/{record['id']}/sign", inspection_id, nth, name, record)

    def _sign(self, kind, path, inspection_id, nth, name=None, seen=None):
        body = {"password": PASSWORD, "seen": seen and seen["pdf_sha256"]}
        headers = self.crew.bearer(name or self.name)
        record = self.send(kind, "POST", path, body, expected=[200, 201], if_repeated=[409], headers=headers)
        if "steps" not in record:  # "prepared already", or "signed already"
            slots = self.send("read", "GET", f"/api/v1/records-of/inspection/{inspection_id}")
            [record] = [each for slot in slots for each in slot["records"]]
        assert len(record["steps"]) == nth, record
        self.crew.ledger.signatures.append((inspection_id, record["number"], nth, record["pdf_sha256"]))
        return record


class Importer(Client):
    """In one step, a file that opens an inspection on each of two members."""

    order = {"kind": KIND, "by": "member", "params": {"places": ECC["places"]}}  # noqa: RUF012

    def __init__(self, crew, name, project_id):
        super().__init__(crew, name, project_id)
        self.members = [crew.add_member(project_id, f"{name} wall {letter}") for letter in "AB"]

    def work(self):
        delivery, _ = self.upload("import", "imports", if_repeated=[200])
        delivery.is_acknowledged = True

    def new_file(self, name):
        delivery = self.deliver(self.members, 10, may_fail=True, file_name=name)
        rows = [f"{member},{location},{thickness_mm}" for location, (member, thickness_mm) in delivery.cores.items()]
        return delivery, "\n".join(["Member,Location,厚度(mm)", *rows]).encode()

    def upload(self, kind, path, **options):
        delivery, content = self.new_file(f"{self.name}-{self.jobs_done}.csv")
        file = FileStorage(io.BytesIO(content), delivery.file_name)
        boundary, body = encode_multipart({"order": json.dumps(self.order), "files": file})
        headers = {"Content-Type": f'multipart/form-data; boundary="{boundary}"'}
        path = f"/api/v1/projects/{self.project_id}/{path}"
        return delivery, self.send(kind, "POST", path, body, expected=[201], headers=headers, **options)


class Drafter(Importer):
    """By way of a preview. A draft that still claims to be at work is left, and taken up again later."""

    def work(self):
        delivery, draft = self.upload("preview", "import-drafts")
        delivery.draft_id = draft["id"]
        self.carry_on(delivery, draft)

    def carry_on(self, delivery, draft):
        path = f"/api/v1/import-drafts/{draft['id']}"
        while draft["state"] not in ("previewing", "committing", "done"):
            if draft["state"] == "ready":
                body = {"version": draft["version"]}
                draft = self.send("commit", "POST", f"{path}/commit", body, expected=[200, 202, 409])
            else:
                assert draft["state"] == "interrupted" or _OUTAGE.match(draft["preview"]["problem"]["message"]), draft
                draft = self.send("preview", "PUT", f"{path}/order", self.order)
            if "state" not in draft:
                time.sleep(_BACK_OFF_S)
                draft = self.send("read", "GET", path)
        delivery.is_acknowledged = draft["state"] == "done"
