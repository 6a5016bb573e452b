"""Small actions that arrive together share one commit on SQLite, which has one writer and waits for the disk each time.

Each keeps its own audit entry, and no caller goes on before the commit.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from qa.site.audit import Action, action, action_within, transaction
from qa.site.database import Database

Done = TypeVar("Done")


@dataclass(eq=False)
class _Job:
    name: str
    user_id: int
    work: Callable[[Action], Any]
    woken: threading.Event = field(default_factory=threading.Event)
    is_taken: bool = False
    is_committed: bool = False
    done: Any = None
    error: Exception | None = None


class _Queue:
    """Whoever finds no group under way commits all that waits, and then wakes the first of those who came since."""

    def __init__(self) -> None:
        self._guard = threading.Lock()
        self._waiting: list[_Job] = []
        self._is_busy = False

    def pass_through(self, database: Database, job: _Job) -> None:
        with self._guard:
            self._waiting.append(job)
            must_wait, self._is_busy = self._is_busy, True
        if must_wait:
            job.woken.wait()
        if job.is_taken:
            return
        with self._guard:
            group, self._waiting = self._waiting, []
        try:
            _commit(database, group)
        finally:
            with self._guard:
                following = self._waiting[:1]
                self._is_busy = bool(following)
            for each in group:
                each.is_taken = True
            for each in (*group, *following):
                each.woken.set()


_QUEUES: WeakKeyDictionary[Database, _Queue] = WeakKeyDictionary()


def grouped_action(database: Database, name: str, user_id: int, work: Callable[[Action], Done]) -> Done:
    """As `work` inside `audit.action`. It may run on another thread, and again after a rollback."""
    job = _Job(name, user_id, work)
    if database.is_sqlite:
        (_QUEUES.get(database) or _QUEUES.setdefault(database, _Queue())).pass_through(database, job)
    if job.error:
        raise job.error
    if not job.is_committed:
        with action(database, name, user_id) as act:
            job.done = work(act)
    done: Done = job.done
    return done


def _commit(database: Database, group: list[_Job]) -> None:
    """If one is refused or the commit fails, all are rolled back, and each then goes alone for its own outcome."""
    has_begun = False
    try:
        with transaction(database) as session:
            session.connection()
            has_begun = True
            for job in group:
                with action_within(session, job.name, job.user_id) as act:
                    job.done = job.work(act)
    except Exception as error:
        if len(group) == 1 or not has_begun:  # a locked database is so for all, and each would wait for it in turn
            for job in group:
                job.error = error
    else:
        for job in group:
            job.is_committed = True
