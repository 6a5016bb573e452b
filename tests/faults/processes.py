"""`siteqa` in processes of its own, forked from a parent that has the code loaded, so that each starts at once."""

import multiprocessing
import os
import re
import signal
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass

from sqlalchemy import event, select
from sqlalchemy.engine.default import DefaultDialect
from sqlalchemy.pool import Pool

from qa.cli import main
from qa.site import accounts
from qa.site.audit import AuditEntry
from qa.site.database import Database
from qa.site.imports import drafts

PATIENCE_S = 120
"""Only a test that fails waits this long."""
FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(["tests.faults.preloaded"])


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.005)
    return found


@dataclass(frozen=True)
class Trap:
    """Holds the thread that commits a user's action, just before or just after the commit."""

    action: str
    user_id: int
    moment: str
    passes: int = 0
    """How many such commits go by first."""


class Server:
    """`siteqa serve`, on a free loopback port. It ends by itself if the test's process does."""

    def __init__(self, url, log, busy_timeout_ms=None):
        self.url, self.log, self.busy_timeout_ms = url, log, busy_timeout_ms
        self.process = self.pipe = self.address = None

    def start(self):
        self.log.touch()
        before = self.log.stat().st_size
        self.pipe, its_end = FORKS.Pipe()
        arguments = (self.url, self.log, accounts.HASHER, self.busy_timeout_ms, its_end)
        self.process = FORKS.Process(target=_serve, args=arguments, daemon=True)
        self.process.start()
        its_end.close()

        def announced():
            assert self.process.is_alive(), self.log.read_text()[-3000:]
            return re.search(rb"SiteQA is at (\S+) ", self.log.read_bytes()[before:])

        self.address = wait_until(announced, "the server to start")[1].decode()

    def kill(self):
        assert self.process.is_alive(), "the server died by itself"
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


def run_siteqa(url, log, *arguments):
    """Returns its exit status and what it printed."""
    process = FORKS.Process(target=_siteqa, args=(url, log, *arguments), daemon=True)
    process.start()
    process.join(PATIENCE_S)
    process.kill()
    return process.exitcode, log.read_text()


def _siteqa(url, log, *arguments):
    os.environ |= {"SITEQA_DATABASE_URL": url, "SITEQA_DATA": str(log.parent)}
    with log.open("ab") as output:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(output.fileno(), stream.fileno())
    sys.argv = ["siteqa", *arguments]
    main()


def _serve(url, log, hasher, busy_timeout_ms, pipe):
    accounts.HASHER = hasher
    drafts.PATIENCE_S = PATIENCE_S  # so that on a slow machine too, a draft's request is there to be cut off
    if busy_timeout_ms:
        event.listen(Pool, "checkout", lambda sqlite, *_: sqlite.execute(f"PRAGMA busy_timeout = {busy_timeout_ms}"))
    trapper = _Trapper(url, pipe)
    DefaultDialect.do_commit = staticmethod(trapper.commit)
    threading.Thread(target=trapper.obey, daemon=True).start()
    _siteqa(url, log, "serve", "--port", "0")


class _Trapper:
    def __init__(self, url, pipe):
        self.onlooker, self.pipe = Database(url), pipe
        self.trap, self.passes = None, 0
        self.deciding, self.released = threading.Lock(), threading.Semaphore(0)

    def obey(self):
        with suppress(EOFError, OSError):
            while True:
                if trap := self.pipe.recv():
                    self.passes, self.trap = trap.passes, trap
                else:
                    self.released.release()
        os._exit(1)

    def commit(self, connection):
        trap = self.trap
        entry_hash = trap and self._uncommitted_entry(connection, trap)
        if not (entry_hash and self._springs(trap)):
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
        return newest[0] if newest and not has_entry(self.onlooker, newest[0]) else None

    def _springs(self, trap):
        with self.deciding:
            self.passes -= 1
            if self.trap is not trap or self.passes >= 0:
                return False
            self.trap = None
            return True


def has_entry(database, entry_hash):
    with database.read() as session:
        return session.scalar(select(AuditEntry.id).filter_by(hash=entry_hash)) is not None
