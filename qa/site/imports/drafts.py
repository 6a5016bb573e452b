"""An import between its upload and its commit. The work runs beside the request, and its state is in the database."""

import logging
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from datetime import timedelta
from uuid import UUID

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.site.access import Permission, require
from qa.site.accounts import User
from qa.site.attachments import plain_file_name
from qa.site.database import Database
from qa.site.documents import File
from qa.site.errors import ConflictError, NotFoundError, SiteError
from qa.site.imports.committing import Outcome, import_files, preview_files
from qa.site.imports.order import Order, Stage
from qa.site.imports.preview import refusal
from qa.site.imports.reading import check_order
from qa.site.imports.tables import Draft, DraftFile
from qa.site.outages import outage_of
from qa.site.tables import JsonObject, now

KEPT_FOR = timedelta(days=7)
SILENT_AT_MOST = timedelta(minutes=5)
"""After this, the server that was at work on a draft is taken to have stopped."""
PATIENCE_S = 2.0
"""A request waits this long for the work, so that an ordinary file never shows a progress bar."""
_REPORT_EVERY_S = 0.5
# Two at a time, as each may hold a large workbook in memory.
_WORKERS = ThreadPoolExecutor(2, thread_name_prefix="import")
_CRASHED = Text("Something went wrong on the server.", "服务器出错。")
_TRY_AGAIN = Text(" Preview it again: no reading is ever added twice.", "请重新预览，读数不会被重复添加。")


def start_draft(database: Database, user: User, project_id: int, order: Order, files: Sequence[File]) -> Draft:
    with _scratch(database) as session:
        check_order(session, user, project_id, order, files)
        session.execute(delete(Draft).where(Draft.touched_at < now() - KEPT_FOR))
        names = [plain_file_name(name) for name, _ in files]
        draft = Draft(project_id=project_id, user_id=user.id, file_names=names, order=order.to_json(), version=0)
        _set_to_work(draft, "previewing")
        session.add(draft)
        session.flush()
        session.add_all(
            DraftFile(draft_id=draft.id, position=position, content=content)
            for position, (_, content) in enumerate(files)
        )
    return _worked_on(database, user, draft)


def get_draft(database: Database, user: User, draft_id: UUID) -> Draft:
    with database.read() as session:
        return _permitted(session, user, session.get(Draft, draft_id))


def is_interrupted(draft: Draft) -> bool:
    return draft.is_at_work and draft.touched_at < now() - SILENT_AT_MOST


def revise_draft(database: Database, user: User, draft_id: UUID, order: Order) -> Draft:
    """Preview it again, with other answers."""
    with _scratch(database) as session:
        draft = _idle(_locked(session, user, draft_id))
        check_order(session, user, draft.project_id, order, [(name, b"") for name in draft.file_names])
        draft.order = order.to_json()
        _set_to_work(draft, "previewing")
    return _worked_on(database, user, draft)


def commit_draft(database: Database, user: User, draft_id: UUID, version: int | None = None) -> Draft:
    """`version` is that of the preview that the user saw. To ask again changes nothing."""
    with _scratch(database) as session:
        draft = _locked(session, user, draft_id)
        if _is_committed(draft):
            return draft
        if draft.state not in ("ready", "committing") or version not in (None, draft.version):
            raise ConflictError(
                Text(
                    "This preview is not the latest, or has a problem to settle first. Nothing was saved.",
                    "该预览不是最新的，或尚有问题待解决。本次未保存。",
                )
            )
        _set_to_work(draft, "committing")
    return _worked_on(database, user, draft)


def discard_draft(database: Database, user: User, draft_id: UUID) -> Draft:
    with _scratch(database) as session:
        draft = _locked(session, user, draft_id)
        if draft.state != "discarded":
            _idle(draft).state, draft.preview = "discarded", {}
            draft.version += 1
            session.execute(delete(DraftFile).filter_by(draft_id=draft_id))
    return draft


@contextmanager
def _scratch(database: Database) -> Iterator[Session]:
    with database.turn_to_write(), Session(database.writer, expire_on_commit=False) as session, session.begin():
        yield session


def _permitted(session: Session, user: User, draft: Draft | None) -> Draft:
    if draft is None:
        raise NotFoundError
    require(session, user, draft.project_id, Permission.RECORD)
    return draft


def _locked(session: Session, user: User, draft_id: UUID) -> Draft:
    return _permitted(session, user, session.scalar(select(Draft).filter_by(id=draft_id).with_for_update(of=Draft)))


def _is_committed(draft: Draft) -> bool:
    return draft.state == "done" or (draft.state == "committing" and not is_interrupted(draft))


def _idle(draft: Draft) -> Draft:
    if draft.state == "discarded" or _is_committed(draft):
        raise ConflictError(Text("This import has been committed or discarded.", "该导入已提交或已放弃。"))
    return draft


def _set_to_work(draft: Draft, state: str) -> None:
    draft.state, draft.touched_at = state, now()
    draft.progress = {"stage": "waiting", "done": 0, "total": 0}
    draft.version += 1


def _worked_on(database: Database, user: User, draft: Draft) -> Draft:
    """Raises an outage that kept the work from even noting its failure, or the draft would seem to be under way."""
    with suppress(TimeoutError):
        _WORKERS.submit(_Work(database, user, draft).run).result(PATIENCE_S)
    return get_draft(database, user, draft.id)


class _OvertakenError(Exception):
    """The draft was taken for interrupted, and has been started again or discarded."""


class _Work:
    def __init__(self, database: Database, user: User, draft: Draft) -> None:
        self.database, self.user, self.draft = database, user, draft
        self.stage, self.reported_at = "waiting", 0.0

    def run(self) -> None:
        try:
            self._run()
        except _OvertakenError:
            pass
        except SiteError as error:  # such as a role that was taken away
            self._show(refusal(InputError(error.message)))
        except Exception as error:
            logging.getLogger(__name__).exception("the import %s failed", self.draft.id)
            outage = outage_of(error)
            self._show(refusal(InputError((outage.value if outage else _CRASHED) + _TRY_AGAIN)))

    def _run(self) -> None:
        draft = self.draft
        with self.database.read() as session:
            stored = select(DraftFile.content).join(Draft).filter_by(id=draft.id, version=draft.version)
            files = list(zip(draft.file_names, session.scalars(stored.order_by(DraftFile.position)), strict=False))
        if not files:  # revised or discarded while it waited
            return
        asked = (self.database, self.user, draft.project_id, Order.from_json(draft.order), files, self._report)
        if draft.state == "previewing":
            self._show(preview_files(*asked))
            return
        try:
            outcome = import_files(*asked, seen=draft.preview, before_commit=self._end)
        except (InputError, ConflictError) as error:
            self._show(preview_files(*asked) | {"setback": {"en": error.message.en, "zh": error.message.zh}})
        else:
            if outcome.import_id is None:
                with _scratch(self.database) as session:
                    self._end(session, outcome)

    def _end(self, session: Session, outcome: Outcome) -> None:
        """In the import's own transaction, so that no crash leaves its readings in and its draft unfinished."""
        if not self._write(session, state="done", preview=outcome.summary, import_id=outcome.import_id):
            raise _OvertakenError
        session.execute(delete(DraftFile).filter_by(draft_id=self.draft.id))

    def _report(self, stage: Stage, done: int, total: int) -> None:
        if stage != self.stage or time.monotonic() - self.reported_at > _REPORT_EVERY_S:
            self.stage, self.reported_at = stage, time.monotonic()
            self._update(progress={"stage": stage, "done": done, "total": total})

    def _show(self, preview: JsonObject) -> None:
        self._update(state="refused" if preview["problem"] else "ready", preview=preview)

    def _update(self, **values: object) -> None:
        with _scratch(self.database) as session:
            self._write(session, **values)

    def _write(self, session: Session, **values: object) -> bool:
        """Only while it is at this work: a commit that seemed to fail may have ended it."""
        own = update(Draft).filter_by(id=self.draft.id, version=self.draft.version, state=self.draft.state)
        return session.scalar(own.values(touched_at=now(), **values).returning(Draft.id)) is not None
