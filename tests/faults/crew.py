"""A server, and all the clients at work on it, each in a thread."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from urllib.request import Request

from sqlalchemy import select, update

from qa.site import accounts, projects
from qa.site.design import state_assumptions
from qa.site.imports.drafts import SILENT_AT_MOST
from qa.site.imports.tables import Draft
from qa.site.inspections.opening import open_inspection
from qa.site.members import add_member
from qa.site.tables import now
from tests.faults.clients import (
    KIND,
    REFUSALS,
    Blunderer,
    Drafter,
    Importer,
    Logger,
    Signers,
    Tablet,
    Typist,
    exchange,
    new_opener,
)
from tests.faults.ledger import DESIGN_MM, Ledger
from tests.faults.processes import Command, Server, Trap, wait_until
from tests.support.site import ECC, Site

TYPISTS = ("typist-1", "typist-2", "typist-3", "typist-4", "blunderer")
WRITERS = ("typist-1", "logger", "tablet")
IMPORTERS = ("importer", "drafter")
EVERYONE = frozenset({*TYPISTS, *WRITERS, *IMPORTERS, "signers"})
AIMS = {
    "reading": ("typist-1", "reading.add", "typist-1"),
    "batch": ("logger", "readings.receive", "logger"),
    "sync": ("tablet", "readings.receive", "tablet"),
    "import": ("importer", "readings.upload", "importer"),
    "commit": ("drafter", "readings.upload", "drafter"),
    "prepare": ("signers", "record.prepare", "signers"),
    "sign": ("signers", "record.sign", "supervisor"),  # the last signature, which also freezes
}
"""By kind of request: the client that sends it, and its audit entry's action and user."""


class _DismissedError(Exception):
    pass


class Crew:
    def __init__(self, database, url, folder):
        self.site, self.url, self.folder = Site(database), url, folder
        self.server = Server(url, folder / "server.log")
        self.ledger, self.replies, self._tokens = Ledger(), [], {}
        self.on_duty, self._is_open, self._is_dismissed, self._gate = (), False, False, threading.Condition()
        first = self.site.project.id
        second = projects.create_project(database, self.site.manager, {"code": "P2", "name": "另一工程"}).id
        shared, elsewhere = self._open(first, "north"), self._open(second, "east")
        clients = [
            Typist(self, "typist-1", first, shared),
            Typist(self, "typist-2", first, shared),
            Typist(self, "typist-3", second, elsewhere),
            Typist(self, "typist-4", second, elsewhere, may_fail=True),
            Blunderer(self, "blunderer", first, shared),
            Logger(self, "logger", first, shared + self._open(first, "west")),
            Tablet(self, "tablet", first),
            Importer(self, "importer", first),
            Drafter(self, "drafter", first),
            Signers(self, "signers", first),
        ]
        self.clients = {each.name: each for each in clients}
        for name in ("lab", "supervisor", "manager"):
            self.bearer(name)
        database.close()

    def __enter__(self):
        self.server.start()
        self.resume()
        for name in ("tablet", "signers"):
            self.clients[name].log_in()
        self._threads = ThreadPoolExecutor(len(self.clients))
        self._shifts = [self._threads.submit(self._work, each) for each in self.clients.values()]
        return self

    def __exit__(self, *_):
        with self._gate:
            self._is_dismissed = True
            self._gate.notify_all()
        self.server.process.kill()
        self._threads.shutdown()
        self.site.database.close()

    def bearer(self, name):
        if name not in self._tokens:
            self._tokens[name] = accounts.issue_token(self.site.database, name)
        return {"Authorization": f"Bearer {self._tokens[name]}"}

    def add_member(self, project_id, name):
        database, manager = self.site.database, self.site.manager
        member = add_member(database, manager, project_id, {"name": name, "method": "ecc-overlay"})
        state_assumptions(database, manager, member.id, {"drawing": "S-1", "layer_mm": str(DESIGN_MM)})
        return name

    def _open(self, project_id, *places):
        """So large that they never have enough cores."""
        opening = (self.site.database, self.site.manager, project_id, KIND, ECC | {"places": "1000000"})
        return [open_inspection(*opening, {"location": place}) for place in places]

    def _work(self, client):
        with suppress(_DismissedError):
            while True:
                with self._gate:
                    self._gate.wait_for(lambda: client.name in self.on_duty or self._is_dismissed)
                    client.is_busy = True
                client.work()
                client.jobs_done, client.is_busy = client.jobs_done + 1, False
                time.sleep(client.pause_s)

    def enter(self, client, kind):
        """The server's address, once requests may go to it."""
        with self._gate:
            self._gate.wait_for(lambda: self._is_open or self._is_dismissed)
            if self._is_dismissed:
                raise _DismissedError
            client.in_flight = kind
        return self.server.address

    def hold(self):
        """No further request goes out, so that no retry can mend what a fault has left before it is looked at."""
        with self._gate:
            self._is_open = False

    def resume(self):
        with self._gate:
            self._is_open = True
            self._gate.notify_all()

    def wait_until(self, condition, what):
        def has_come():
            for shift in self._shifts:
                if shift.done():
                    shift.result()
            return condition()

        return wait_until(has_come, what)

    def wait_for_replies(self):
        self.wait_until(lambda: not any(each.in_flight for each in self.clients.values()), "the requests to end")

    def catch(self, kind, moment):
        """Lets the work go on until the commit of such a request is held. Returns its audit entry's hash.

        On SQLite, a single reading's is one that it shares with another.
        """
        shared_by = 2 if kind == "reading" and self.site.database.is_sqlite else 1
        _, action, name = AIMS[kind]
        user = self.site.users.get(name) or self.clients[name].user
        self.server.set_trap(Trap(action, user.id, moment, shared_by))
        self.resume()
        return self.wait_until(self.server.sprung, f"a commit of {action} by {name}")

    def one_job_each(self):
        """Everyone ends the job in hand, if any, and then does a whole new one."""
        self.finish_jobs()
        before = {name: each.jobs_done for name, each in self.clients.items()}
        self.on_duty = EVERYONE
        self.resume()

        def all_have_begun():
            self.on_duty -= {
                name for name, each in self.clients.items() if each.is_busy or each.jobs_done > before[name]
            }
            return not self.on_duty

        self.wait_until(all_have_begun, "everyone to begin")
        self.finish_jobs()

    def finish_jobs(self):
        with self._gate:
            self.on_duty = ()
        self.resume()
        self.wait_until(lambda: not any(each.is_busy for each in self.clients.values()), "the jobs to end")

    def refusals(self, names):
        """Lets them work until each has been refused, and stops them there. Returns each refusal's status and text."""
        self.on_duty, seen = names, len(self.replies)
        self.resume()

        def so_far():
            return [each for each in self.replies[seen:] if each[2] in REFUSALS]

        self.wait_until(lambda: {name for name, *_ in so_far()} >= {*names} - {"blunderer"}, "everyone to be refused")
        self.hold()
        self.wait_for_replies()
        return [(status, content.decode()) for *_, status, content in so_far()]

    def command(self, *arguments, **setup):
        return Command(self.url, self.folder / f"{arguments[0]}.log", *map(str, arguments), **setup)

    def get(self, path):
        """Once, with no retry."""
        return exchange(new_opener(), Request(self.server.address + path, headers=self.bearer("manager")))

    def check(self):
        self.ledger.check(self.site.database)
        self.site.database.close()  # or SQLite's next server would find its log in use, and have none to recover

    def check_at_the_end(self):
        self.one_job_each()
        self._take_up_drafts()
        assert all(each.is_acknowledged for each in self.ledger.deliveries)
        self.check()
        status, printed = self.command("verify").run()
        assert status == 0 and printed.startswith("Intact"), printed

    def _take_up_drafts(self):
        """Five minutes later, none still claims to be at work, and each can be committed or discarded."""
        with self.site.database.writer.begin() as connection:
            connection.execute(update(Draft).values(touched_at=now() - SILENT_AT_MOST))
            draft_ids = connection.scalars(select(Draft.id).where(Draft.state != "done")).all()
        drafter, wanted = self.clients["drafter"], {each.draft_id: each for each in self.ledger.deliveries}
        for draft_id in {*map(str, draft_ids), *wanted} - {None}:
            draft = drafter.send("read", "GET", f"/api/v1/import-drafts/{draft_id}")
            assert draft["state"] in ("interrupted", "ready", "refused", "done")
            if draft_id in wanted:
                drafter.carry_on(wanted[draft_id], draft)
            else:  # the reply to its upload was lost, and the file went into another
                drafter.send("discard", "POST", f"/api/v1/import-drafts/{draft_id}/discard", {})
