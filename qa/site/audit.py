"""The one way to write: an action, which records what it changed in a hash-chained audit entry."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any

from sqlalchemy import JSON, Column, ForeignKey, UniqueConstraint, event, inspect, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from qa.site.database import Database, lock
from qa.site.tables import JsonObject, Table, now

INSTALLATION_CHAIN = 0
"""For what belongs to no project. Each project's chain goes by its id."""
_MOST_SINGLE_ROWS = 200


class AuditEntry(Table):
    __tablename__ = "audit_entries"
    __table_args__ = (UniqueConstraint("chain", "number"),)
    append_only = True
    audited = False

    id: Mapped[int] = mapped_column(primary_key=True)
    chain: Mapped[int]
    number: Mapped[int]
    at: Mapped[datetime]
    user_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    """None for the command line and the product itself."""
    action: Mapped[str]
    changes: Mapped[list[JsonObject]] = mapped_column(JSON)
    """Each with its "table", its "change" and the whole "row". An update also says what each changed column "was"."""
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


class AuditHead(Table):
    """Where a chain ends, so that an entry removed from its end is missed."""

    __tablename__ = "audit_heads"
    audited = False

    chain: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    number: Mapped[int]
    hash: Mapped[str]


class Action:
    def __init__(self, session: Session, name: str) -> None:
        self.session, self.name = session, name
        self.chain: int | None = None
        self.changes: list[JsonObject] = []

    def enter(self, chain: int) -> None:
        """Wait for a chain's other writers. What is read afterwards stays true until the commit."""
        lock(self.session.connection(), chain)
        self.chain = chain

    def note_changes(self, session: Session, _: object) -> None:
        for change, rows in (("insert", session.new), ("update", session.dirty), ("delete", session.deleted)):
            for row in rows:
                was = _old_values(row) if change == "update" else None
                if was == {}:
                    continue
                if (row.append_only and change != "insert") or (row.permanent and change == "delete"):
                    raise RuntimeError(f"rows of {row.__tablename__} are never changed")
                if row.audited:
                    noted = {"table": row.__tablename__, "change": change, "row": _snapshot(row)}
                    self.changes.append(noted | {"was": was} if was else noted)

    def note_inserted(
        self, table: type[Table], shared: Mapping[str, object], columns: Sequence[str], rows: Sequence[Sequence[object]]
    ) -> None:
        """For rows that were inserted past the session, for speed.

        `shared` is what they have in common. `rows` hold the other `columns`, as JSON values. The rest are NULL.
        """
        common = {each.key: as_noted(each, shared.get(each.key)) for each in inspect(table).columns}
        many = {"table": table.__tablename__, "change": "insert_many", "shared": common, "columns": list(columns)}
        change = many | {"rows": rows}
        self.changes += [change] if len(rows) > _MOST_SINGLE_ROWS else row_by_row([change])


def row_by_row(changes: Sequence[JsonObject]) -> Iterator[JsonObject]:
    for change in changes:
        if change["change"] != "insert_many":
            yield change
            continue
        for values in change["rows"]:
            row = change["shared"] | dict(zip(change["columns"], values, strict=True))
            yield {"table": change["table"], "change": "insert", "row": row}


@contextmanager
def action(database: Database, name: str, user_id: int | None) -> Iterator[Action]:
    """One transaction. Every row that it writes goes into its audit entry; if it writes none, there is no entry."""
    with Session(database.writer, expire_on_commit=False) as session, session.begin():
        act = Action(session, name)
        listener = act.note_changes
        event.listen(session, "after_flush", listener)
        yield act
        session.flush()
        event.remove(session, "after_flush", listener)
        if act.changes:
            session.add(_next_entry(act, user_id))


def _next_entry(act: Action, user_id: int | None) -> AuditEntry:
    if act.chain is None:
        raise RuntimeError(f"{act.name} wrote without entering a chain")
    head = act.session.get(AuditHead, act.chain) or AuditHead(chain=act.chain, number=0, hash="")
    newest = select(AuditEntry.number, AuditEntry.hash).filter_by(chain=act.chain).order_by(AuditEntry.number.desc())
    # A chain that was tampered with must go on taking work, and go on showing it.
    beyond = act.session.execute(newest.where(AuditEntry.number > head.number).limit(1)).first()
    number, previous_hash = beyond or (head.number, head.hash)
    entry = AuditEntry(
        chain=act.chain,
        number=number + 1,
        at=now(),
        user_id=user_id,
        action=act.name,
        changes=act.changes,
        previous_hash=previous_hash,
    )
    entry.hash = entry.computed_hash()
    head.number, head.hash = entry.number, entry.hash
    act.session.add(head)
    return entry


def _old_values(row: Table) -> JsonObject:
    """Of the columns that have changed. With them, a later action cannot cover up an edit made behind its back."""
    state = inspect(row)
    histories = ((column, state.attrs[column.key].history) for column in state.mapper.columns)
    return {
        column.key: as_noted(column, next(iter(history.deleted), None))
        for column, history in histories
        if history.has_changes()
    }


def _snapshot(row: Table) -> JsonObject:
    return {column.key: as_noted(column, getattr(row, column.key)) for column in inspect(type(row)).columns}


def as_noted(column: Column[Any], value: Any) -> object:
    """A column's value as an audit entry holds it."""
    if value is not None and (isinstance(value, bytes) or column.info.get("secret")):
        return "sha256:" + hashlib.sha256(value if isinstance(value, bytes) else value.encode()).hexdigest()
    return value if isinstance(value, str | int | dict | list | None) else str(value)
