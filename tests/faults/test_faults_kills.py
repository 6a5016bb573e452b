"""The server is killed in the middle of its work, again and again."""

import random
import time
from collections import Counter

from tests.faults.clients import CUT_OFF, REFUSALS
from tests.faults.crew import AIMS, IMPORTERS, TYPISTS, WRITERS
from tests.faults.processes import has_entry

MOMENTS = ("before", "after", "anywhere")
"""Just before the commit, between the commit and the reply, and some milliseconds into the request."""


def _kills(on_duty, kinds, rounds):
    return [(on_duty, kind, moment) for _ in range(rounds) for kind in kinds for moment in MOMENTS]


KILLS = [
    *_kills(TYPISTS, ("reading",), 3),
    *_kills(WRITERS, ("batch", "sync"), 2),
    *_kills((*IMPORTERS, "typist-1"), ("import", "commit"), 2),
    *[(IMPORTERS, "preview", "anywhere")] * 2,
    *_kills(("signers", "typist-1"), ("prepare", "sign"), 2),
    *_kills((*TYPISTS, "logger"), ("reading",), 1),
]


def test_fifty_kills_lose_nothing_and_leave_nothing_half_done(crew):
    assert len(KILLS) == 50
    chance = random.Random(9)
    for on_duty, kind, moment in KILLS:
        crew.on_duty, seen = on_duty, len(crew.replies)
        held = _kill_during(crew, kind, moment, chance)
        crew.server.start()
        if held:
            assert (AIMS[kind][0], kind, CUT_OFF, b"") in crew.replies[seen:]
            assert has_entry(crew.site.database, held) == (moment == "after")
        crew.check()
    crew.check_at_the_end()

    cut_off = Counter(kind for _, kind, status, _ in crew.replies if status == CUT_OFF)
    assert all(cut_off[kind] >= 4 for kind in AIMS) and cut_off["preview"] and cut_off.total() >= 50
    assert not [each for each in crew.replies if each[2] in REFUSALS]


def _kill_during(crew, kind, moment, chance):
    """Returns the hash of the audit entry whose commit it aimed at, if any."""
    is_quick, held = kind in ("reading", "batch", "sync"), None
    if moment == "anywhere":
        crew.resume()
        time.sleep(chance.uniform(0, 0.1))
        _wait_for_request(crew, kind, chance.uniform(0, 0.02 if is_quick else 0.1))
    else:
        held = crew.catch(kind, moment, passes=chance.randrange(2) if is_quick else 0)
        time.sleep(0.02)  # a reply that does not wait for its commit gets out
    crew.hold()
    crew.server.kill()
    crew.wait_for_replies()
    return held


def _wait_for_request(crew, kind, age_s):
    def is_in_flight():
        return any(each.in_flight == kind for each in crew.clients.values())

    crew.wait_until(is_in_flight, f"a request of the kind {kind}")
    time.sleep(age_s)
    crew.wait_until(is_in_flight, f"a request of the kind {kind}")
