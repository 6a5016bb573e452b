"""/healthz, which answers within seconds even where the database never does."""

import threading
from concurrent.futures import Future, ThreadPoolExecutor

from flask import Flask

from qa.site.database import Database, newest_revision
from qa.site.timeouts import ANSWER_WITHIN_S
from qa.web.auth import public
from qa.web.errors import RETRY_SOON
from qa.web.logs import log_outage

_OK, _SILENT = "ok", "the database does not answer"


def install(app: Flask, database: Database) -> None:
    probe = _Probe(database)

    @app.get("/healthz")
    @public
    def healthz() -> tuple[dict[str, str], int, dict[str, str]]:
        status = probe.status()
        return ({"status": status}, 200, {}) if status == _OK else ({"status": status}, 503, RETRY_SOON)


class _Probe:
    """Callers share the question that is under way, so that a hung database holds one thread at most."""

    def __init__(self, database: Database) -> None:
        self._database, self._revision = database, newest_revision()
        self._thread, self._lock = ThreadPoolExecutor(1, thread_name_prefix="health"), threading.Lock()
        self._asked: Future[str] | None = None

    def status(self) -> str:
        with self._lock:
            if self._asked is None or self._asked.done():
                self._asked = self._thread.submit(self._ask)
            asked = self._asked
        try:
            return asked.result(ANSWER_WITHIN_S)
        except Exception as error:
            log_outage(error)
            return _SILENT

    def _ask(self) -> str:
        if self._database.file and not self._database.file.exists():  # open connections would go on writing to it
            return "the database's file is gone"
        with self._database.read() as session:
            revision = session.connection().exec_driver_sql("SELECT version_num FROM alembic_version").scalar()
        return _OK if revision == self._revision else "the database is of another release"
