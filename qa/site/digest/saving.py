"""A large project's notes are saved now and then, so that a server that starts need not work them all out again."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

from sqlalchemy import ForeignKey, delete, exc
from sqlalchemy.orm import Mapped, Session, mapped_column

import qa
from qa.checks.text import Text
from qa.site.database import Database
from qa.site.digest.notes import InDoubt, LotProgress, Note, Task, Unplaced
from qa.site.tables import JsonObject, Table

ByRow = dict[str, dict[int, list[Note]]]
"""By table and id."""
_PLAIN_NOTES: dict[str, Callable[..., Note]] = {each.__name__: each for each in (LotProgress, Unplaced, InDoubt)}


def _source_digest() -> str:
    digest, package = hashlib.sha256(qa.__version__.encode()), Path(qa.__file__).parent
    for folder in ("checks", "site", "statistics"):
        for path in sorted(each for each in (package / folder).rglob("*.*") if each.suffix in (".py", ".txt")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


RULES = _source_digest()
"""Stands for the code that works notes out. Taken now, as an upgrade may replace the files of a running server."""


class SavedDigest(Table):
    __tablename__ = "saved_digests"
    audited = False

    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), primary_key=True)
    rules: Mapped[str]
    day: Mapped[date]
    audit_number: Mapped[int]
    audit_hash: Mapped[str]
    notes: Mapped[JsonObject]


def save(database: Database, saved: SavedDigest) -> None:
    """A page is shown all the same if the disk is full, or if another server saves at the same moment."""
    with (
        suppress(exc.DBAPIError, exc.TimeoutError),
        database.turn_to_write(),
        Session(database.writer) as session,
        session.begin(),
    ):
        session.execute(delete(SavedDigest).filter_by(project_id=saved.project_id))
        session.add(saved)


def as_json(notes: ByRow) -> JsonObject:
    return {table: [[row_id, *map(_as_list, own)] for row_id, own in rows.items()] for table, rows in notes.items()}


def from_json(saved: JsonObject) -> ByRow:
    return {table: {row_id: [*map(_from_list, own)] for row_id, *own in rows} for table, rows in saved.items()}


def _as_list(note: Note) -> list[object]:
    if not isinstance(note, tuple):
        return [type(note).__name__, *(getattr(note, name) for name in note.__match_args__)]
    group, task = note
    words = (task.title.en, task.title.zh, task.detail.en, task.detail.zh)
    return [group, task.page, task.id, task.due_on and task.due_on.isoformat(), *words]


def _from_list(saved: list[Any]) -> Note:
    kind, *values = saved
    if kind in _PLAIN_NOTES:
        return _PLAIN_NOTES[kind](*values)
    page, row_id, due_on, *words = values
    return kind, Task(page, row_id, Text(*words[:2]), Text(*words[2:]), due_on and date.fromisoformat(due_on))
