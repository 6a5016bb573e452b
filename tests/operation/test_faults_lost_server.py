"""One of two servers behind nginx is lost in the middle of its work, and the other carries on."""

import re
from contextlib import ExitStack
from itertools import count
from urllib.parse import urlsplit

from tests.faults.clients import CUT_OFF
from tests.faults.crew import EVERYONE, TYPISTS, Crew
from tests.faults.processes import has_entry
from tests.operation.deployed import AUTHORITY_PEM, Nginx, Service
from tests.support.ports import reserved_port

LOSSES = [
    (TYPISTS, "reading", "after"),
    (("typist-1", "importer"), "import", "before"),
    (("typist-1", "drafter"), "commit", "before"),
    (("typist-1", "signers"), "sign", "after"),
]
"""Who is at work, and the commit that the server dies at. Just before it, the server holds the project's lock."""


class Pair:
    """Takes the place of a crew's server: that server and the unit's gunicorn, behind nginx."""

    def __init__(self, crew, gunicorn, running):
        self.crew, self.own, self.gunicorn, self.running, self.starts = crew, crew.server, gunicorn, running, count()

    def __getattr__(self, name):
        return getattr(self.own, name)

    def start(self):
        """It comes back on another port, so nginx is started anew."""
        self.own.start()
        self.gunicorn.wait_until_ready()
        ports = [self.gunicorn.port, urlsplit(self.own.address).port]
        self.nginx = self.running.enter_context(Nginx(self.crew.folder / f"nginx-{next(self.starts)}", ports))
        self.address = self.nginx.address
        for client in self.crew.clients.values():
            client.headers["Referer"] = self.address


def allow_repeated_puts(client):
    """nginx sends a PUT on to the next server by itself, so even a first try may find it done."""
    send = client.send

    def forgiving(kind, *request, **options):
        return send(kind, *request, **options | ({"expected": (200, 201)} if kind == "reading" else {}))

    client.send = forgiving


def test_one_of_two_servers_is_lost(database, database_url, tmp_path, monkeypatch):
    (tmp_path / "authority.pem").write_text(AUTHORITY_PEM)
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    crew = Crew(database, database_url, tmp_path)
    for client in crew.clients.values():
        allow_repeated_puts(client)
    with ExitStack() as running:
        gunicorn = running.enter_context(Service(tmp_path / "gunicorn", database_url, reserved_port()))
        crew.server = pair = Pair(crew, gunicorn, running)
        running.enter_context(crew)
        for crew.on_duty, kind, moment in LOSSES:
            seen = len(crew.replies)
            held = crew.catch(kind, moment)
            pair.kill()
            crew.finish_jobs()  # on gunicorn alone
            assert has_entry(database, held) == (moment == "after")
            statuses = {status for _, asked, status, _ in crew.replies[seen:] if asked == kind}
            assert 200 in statuses if kind == "reading" else 503 in statuses  # a PUT is passed on, and a POST never
            crew.check()
            pair.start()

        crew.on_duty, seen = EVERYONE, len(crew.replies)
        crew.resume()
        crew.wait_until(lambda: len(crew.replies) > seen + 20, "work on both")
        gunicorn.kill()
        crew.check_at_the_end()
        assert re.search(rf':{gunicorn.port}\b.*answered="502', pair.nginx.logs())

    assert not [each for each in crew.replies if each[2] in (None, CUT_OFF)]
    assert not [each for each in crew.replies if each[1] in ("reading", "read") and each[2] not in (200, 201)]
