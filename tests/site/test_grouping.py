"""Readings that share a commit: each keeps its own outcome and audit entry, and none is acknowledged unsaved."""

import sqlite3
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest
from sqlalchemy import event, select
from sqlalchemy.exc import OperationalError

from qa.checks.errors import InputError
from qa.records.signing.verifying import verify_installation
from qa.site import grouping
from qa.site.audit import AuditEntry
from qa.site.errors import ConflictError, ForbiddenError
from qa.site.inspections.readings import add_reading
from tests.support.site import on_sqlite


def as_one_group(site, sent, before_release=lambda: None):
    """Holds a first job open until all of `sent` wait behind it. Returns what each gave or raised."""
    has_begun, may_end = threading.Event(), threading.Event()

    def hold(_):
        has_begun.set()
        assert may_end.wait(30)

    with ThreadPoolExecutor(len(sent) + 1) as threads:
        threads.submit(grouping.grouped_action, site.database, "reading.add", site.users["lab"].id, hold)
        assert has_begun.wait(30)
        waiting, futures = grouping._QUEUES[site.database]._waiting, []
        for role, inspection, reading_id, thickness_mm in sent:
            values = {"thickness_mm": thickness_mm}
            futures.append(threads.submit(add_reading, site.database, site.users[role], inspection, reading_id, values))
            deadline = time.monotonic() + 30
            while len(waiting) < len(futures) and time.monotonic() < deadline:
                time.sleep(0.001)
        before_release()
        may_end.set()
    return [type(each.exception()) if each.exception() else each.result() for each in futures]


@on_sqlite
def test_a_group_is_one_commit_with_an_entry_and_a_verdict_for_each(site):
    good, thin, twice, commits = site.open(), site.open(), uuid4(), []
    sent = [("lab", good, uuid4(), 16) for _ in range(5)]
    sent += [("inspector", thin, twice, 9), ("inspector", thin, twice, 9), ("inspector", thin, uuid4(), 16)]
    event.listen(site.database.engine, "commit", commits.append)
    assert as_one_group(site, sent) == [True] * 6 + [False, True]
    assert len(commits) == 2  # the holder's, and the group's
    assert [site.view(each).inspection.verdict for each in (good, thin)] == ["pass", "fail"]
    assert len(site.view(thin).inspection.nonconformities) == 1
    with site.database.read() as session:
        authors = session.scalars(select(AuditEntry.user_id).filter_by(action="reading.add").order_by(AuditEntry.id))
        assert list(authors) == [site.users["lab"].id] * 5 + [site.users["inspector"].id] * 2
    assert verify_installation(site.database)[0].faults == []


@on_sqlite
def test_a_refusal_in_a_group_costs_the_others_nothing(site):
    one, other, taken = site.open(), site.open(), uuid4()
    add_reading(site.database, site.users["lab"], other, taken, {"thickness_mm": 16})
    sent = [
        ("lab", one, uuid4(), 16),
        ("lab", one, uuid4(), "thick"),
        ("viewer", one, uuid4(), 16),
        ("lab", one, taken, 9),
        ("lab", one, uuid4(), 17),
    ]
    assert as_one_group(site, sent) == [True, InputError, ForbiddenError, ConflictError, True]
    view = site.view(one)
    assert sorted(each.values["thickness_mm"] for each in view.readings) == [16, 17]
    assert (view.inspection.verdict, view.inspection.nonconformities) == ("incomplete", [])
    assert verify_installation(site.database)[0].faults == []


@on_sqlite
def test_a_failed_commit_fails_the_whole_group_and_the_next_goes_on(site):
    inspection, dialect = site.open(), site.database.engine.dialect

    def fail(_):
        raise sqlite3.OperationalError("database or disk is full")

    with pytest.MonkeyPatch.context() as patch:
        sent = [("lab", inspection, uuid4(), 16) for _ in range(3)]
        assert as_one_group(site, sent, lambda: patch.setattr(dialect, "do_commit", fail)) == [OperationalError] * 3
    assert site.view(inspection).readings == []
    assert add_reading(site.database, site.users["lab"], inspection, uuid4(), {"thickness_mm": 16})
