"""`siteqa` in processes of its own, forked from a parent that has the code loaded, so that each starts at once."""

import multiprocessing
import os
import re
import resource
import signal
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, replace

from sqlalchemy import event, func, select
from sqlalchemy.engine.default import DefaultDialect
from sqlalchemy.pool import Pool

from qa.cli import main
from qa.site import timeouts
from qa.site.audit import AuditEntry
from qa.site.database import Database
from qa.site.imports import drafts
from qa.web import health

PATIENCE_S = 120
"""Only a test that fails waits this long."""
FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(["tests.faults.preloaded"])


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.02)
    return found


@dataclass(frozen=True)
class Trap:
    """Holds the thread that commits a user's action, just before or just after the commit."""

    action: str
    user_id: int
    moment: str
    shared_by: int = 1
    """How many actions the commit must hold at least."""


@dataclass(frozen=True)
class Setup:
    """How a process differs from one that was started from a shell."""

    trap: Trap | None = None
    lock_wait_ms: int | None = None
    """On SQLite."""
    largest_file: int = resource.RLIM_INFINITY
    """In bytes. The system refuses to write further into any file, as on a disk with no room."""


class Command:
    """`siteqa` with these arguments. It ends by itself if the test's process does."""

    def __init__(self, url, log, *arguments, **setup):
        self.url, self.log, self.arguments, self.setup = url, log, arguments, Setup(**setup)
        self.process = self.pipe = None

    def start(self):
        self.log.write_bytes(b"")
        self.pipe, its_end = FORKS.Pipe()
        arguments = (self.url, self.log, self.arguments, self.setup, its_end)
        self.process = FORKS.Process(target=_siteqa, args=arguments, daemon=True)
        self.process.start()
        its_end.close()

    def run(self):
        """Returns its exit status and what it printed."""
        self.start()
        self.process.join(PATIENCE_S)
        self.process.kill()
        self.pipe.close()
        return self.process.exitcode, self.log.read_text()

    def change(self, **setup):
        """For now, and for its later starts."""
        self.setup = replace(self.setup, **setup)
        self.pipe.send(self.setup)
        assert self.pipe.poll(PATIENCE_S) and self.pipe.recv() is None

    def processor_time_s(self):
        self.pipe.send("time")
        return self.pipe.recv()

    def kill(self):
        assert self.process.is_alive(), "it died by itself"
        self.process.kill()
        self.process.join()
        self.pipe.close()
        assert self.process.exitcode == -signal.SIGKILL

    def set_trap(self, trap):
        self.pipe.send(trap)

    def sprung(self):
        """The hash of the audit entry whose commit is held, once there is one."""
        return self.pipe.recv() if self.pipe.poll() else None

    def release(self):
        self.pipe.send(None)


class Server(Command):
    """On a free loopback port."""

    address = None

    def __init__(self, url, log):
        super().__init__(url, log, "serve", "--port", "0")

    def start(self):
        super().start()

        def announced():
            assert self.process.is_alive(), self.log.read_text()
            return re.search(rb"SiteQA is at (\S+) ", self.log.read_bytes())

        self.address = wait_until(announced, "the server to start")[1].decode()


def _siteqa(url, log, arguments, setup, pipe):
    os.environ |= {"SITEQA_DATABASE_URL": url, "SITEQA_DATA": str(log.parent)}
    with log.open("ab") as output:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(output.fileno(), stream.fileno())
    drafts.PATIENCE_S = PATIENCE_S  # so that on a slow machine too, a draft's request is there to be cut off
    timeouts.ANSWER_WITHIN_S = health.ANSWER_WITHIN_S = PATIENCE_S  # and no slow database passes for a dead one
    timeouts._CLIENT["connect_timeout"] = PATIENCE_S
    agent = _Agent(url, pipe, setup)
    DefaultDialect.do_commit = staticmethod(agent.commit)
    event.listen(Pool, "checkout", agent.shorten_wait)
    threading.Thread(target=agent.obey, daemon=True).start()
    sys.argv = ["siteqa", *arguments]
    main()


class _Agent:
    """Does the test's bidding inside the process."""

    def __init__(self, url, pipe, setup):
        self.onlooker, self.pipe = Database(url), pipe
        self.deciding, self.released = threading.Lock(), threading.Semaphore(0)
        self.trap = setup.trap
        self._set_up(setup)

    def obey(self):
        with suppress(EOFError, OSError):
            while True:
                match self.pipe.recv():
                    case Trap() as trap:
                        self.trap = trap
                    case Setup() as setup:
                        self._set_up(setup)
                        self.pipe.send(None)
                    case "time":
                        self.pipe.send(time.process_time())
                    case None:
                        self.released.release()
        os._exit(1)

    def _set_up(self, setup):
        self.setup = setup
        _, ceiling = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (setup.largest_file, ceiling))

    def shorten_wait(self, connection, *_):
        if self.onlooker.is_sqlite and self.setup.lock_wait_ms:
            connection.execute(f"PRAGMA busy_timeout = {self.setup.lock_wait_ms}")

    def commit(self, connection):
        trap = self.trap
        entry_hash = trap and self._uncommitted_entry(connection, trap)
        if not (entry_hash and self._springs(trap)):
            if trap and trap.shared_by > 1:
                time.sleep(0.03)  # a slow disk, behind which readings gather
            connection.commit()
            return
        if trap.moment == "after":
            connection.commit()
        self.pipe.send(entry_hash)
        self.released.acquire()
        if trap.moment == "before":
            connection.commit()

    def _uncommitted_entry(self, connection, trap):
        """It is this transaction's own if nobody else can see it."""
        newest = connection.execute(
            f"SELECT hash FROM audit_entries WHERE action = '{trap.action}' AND user_id = {trap.user_id} "
            "ORDER BY id DESC LIMIT 1"
        ).fetchone()
        if not newest or has_entry(self.onlooker, newest[0]):
            return None
        return newest[0] if trap.shared_by == 1 or self._new_entries(connection) >= trap.shared_by else None

    def _new_entries(self, connection):
        [own] = connection.execute("SELECT count(*) FROM audit_entries").fetchone()
        with self.onlooker.read() as session:
            return own - session.scalar(select(func.count(AuditEntry.id)))

    def _springs(self, trap):
        with self.deciding:
            if self.trap is not trap:
                return False
            self.trap = None
            return True


def has_entry(database, entry_hash):
    with database.read() as session:
        return session.scalar(select(AuditEntry.id).filter_by(hash=entry_hash)) is not None
