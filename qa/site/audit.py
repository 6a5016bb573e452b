"""The one way to write: an action, which records what it changed in a hash-chained audit entry."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

from sqlalchemy import JSON, ForeignKey, UniqueConstraint, event, inspect, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from qa.site.database import Database, lock
from qa.site.tables import JsonObject, Table, now

INSTALLATION_CHAIN = 0
"""For what belongs to no project. Each project's chain goes by its id."""


class AuditEntry(Table):
    __tablename__ = "audit_entries"
    __table_args__ = (UniqueConstraint("chain", "number"),)
    append_only = True

    id: Mapped[int] = mapped_column(primary_key=True)
    chain: Mapped[int]
    number: Mapped[int]
    at: Mapped[datetime]
    user_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    """None for the command line and the product itself."""
    action: Mapped[str]
    changes: Mapped[list[JsonObject]] = mapped_column(JSON)
    previous_hash: Mapped[str]
    hash: Mapped[str]

    def computed_hash(self) -> str:
        content = [
            self.previous_hash,
            self.chain,
            self.number,
            self.at.isoformat(),
            self.user_id,
            self.action,
            self.changes,
        ]
        return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


class Action:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.chain: int | None = None
        self.changes: list[JsonObject] = []

    def enter(self, chain: int) -> None:
        """Wait for a chain's other writers. What is read afterwards stays true until the commit."""
        lock(self.session.connection(), chain)
        self.chain = chain

    def note_changes(self, session: Session, _: object) -> None:
        updated = [row for row in session.dirty if _has_changed_column(row)]
        for change, rows in (("insert", session.new), ("update", updated), ("delete", session.deleted)):
            for row in rows:
                if (row.append_only and change != "insert") or (row.permanent and change == "delete"):
                    raise RuntimeError(f"rows of {row.__tablename__} are never changed")
                self.changes.append({"table": row.__tablename__, "change": change, "row": _snapshot(row)})


@contextmanager
def action(database: Database, name: str, user_id: int | None) -> Iterator[Action]:
    """One transaction. Every row that it writes goes into its audit entry; if it writes none, there is no entry."""
    with Session(database.writer, expire_on_commit=False) as session, session.begin():
        act = Action(session)
        listener = act.note_changes
        event.listen(session, "after_flush", listener)
        yield act
        session.flush()
        event.remove(session, "after_flush", listener)
        if act.changes:
            session.add(_next_entry(act, name, user_id))


def _next_entry(act: Action, name: str, user_id: int | None) -> AuditEntry:
    if act.chain is None:
        raise RuntimeError(f"{name} wrote without entering a chain")
    newest = select(AuditEntry.number, AuditEntry.hash).filter_by(chain=act.chain).order_by(AuditEntry.number.desc())
    number, previous_hash = act.session.execute(newest.limit(1)).first() or (0, "")
    entry = AuditEntry(
        chain=act.chain,
        number=number + 1,
        at=now(),
        user_id=user_id,
        action=name,
        changes=act.changes,
        previous_hash=previous_hash,
    )
    entry.hash = entry.computed_hash()
    return entry


def _has_changed_column(row: Table) -> bool:
    state = inspect(row)
    return any(state.attrs[column.key].history.has_changes() for column in state.mapper.columns)


def _snapshot(row: Table) -> JsonObject:
    snapshot: dict[str, Any] = {}
    for column in inspect(type(row)).columns:
        value = getattr(row, column.key)
        if isinstance(value, bytes) or column.info.get("secret"):
            value = "sha256:" + hashlib.sha256(value if isinstance(value, bytes) else value.encode()).hexdigest()
        snapshot[column.key] = value if isinstance(value, str | int | dict | list | None) else str(value)
    return snapshot
