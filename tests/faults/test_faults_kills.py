"""The server is killed in the middle of its work, again and again."""

import time

from tests.faults.clients import CUT_OFF, REFUSALS
from tests.faults.crew import AIMS, IMPORTERS, TYPISTS, WRITERS
from tests.faults.processes import has_entry


def _kills(on_duty, kinds, rounds, unaimed, most_work_s):
    """Each round aims just before each kind's commit, and between that commit and its reply.

    The unaimed come after more and more work, wherever the server then is.
    """
    aimed = [(on_duty, kind, moment) for _ in range(rounds) for kind in kinds for moment in ("before", "after")]
    return [*aimed, *((on_duty, None, most_work_s * nth / unaimed) for nth in range(1, unaimed + 1))]


KILLS = [
    *_kills(TYPISTS, ("reading",), rounds=4, unaimed=6, most_work_s=0.15),
    *_kills(WRITERS, ("batch", "sync"), rounds=2, unaimed=6, most_work_s=0.2),
    *_kills((*IMPORTERS, "typist-1"), ("import", "commit"), rounds=1, unaimed=7, most_work_s=0.45),
    *_kills(("signers", "typist-1"), ("prepare", "sign"), rounds=1, unaimed=7, most_work_s=0.45),
]


def test_fifty_kills_lose_nothing_and_leave_nothing_half_done(crew):
    assert len(KILLS) == 50
    for on_duty, kind, moment in KILLS:
        crew.on_duty, seen = on_duty, len(crew.replies)
        if kind:
            held = crew.catch(kind, moment)
            time.sleep(0.02)  # a reply that does not wait for its commit gets out
        else:
            _let_it_work(crew, work_s=moment)
        crew.hold()
        crew.server.kill()
        crew.wait_for_replies()
        crew.server.start()
        if kind:
            assert (AIMS[kind][0], kind, CUT_OFF, b"") in crew.replies[seen:]
            assert has_entry(crew.site.database, held) == (moment == "after")
        crew.check()
    crew.check_at_the_end()
    assert not [each for each in crew.replies if each[2] in REFUSALS]


def _let_it_work(crew, work_s):
    """By the server's processor time, so that a loaded machine gets as far. It ends with a request under way."""
    until_s = crew.server.processor_time_s() + work_s
    crew.resume()
    crew.wait_until(lambda: crew.server.processor_time_s() > until_s, "the server to work")
    crew.wait_until(lambda: any(each.in_flight for each in crew.clients.values()), "a request")
