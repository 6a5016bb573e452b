"""The one way to write: an action, which records what it changed in a hash-chained audit entry."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from functools import cache
from typing import Any

from sqlalchemy import (
    JSON,
    Column,
    Connection,
    ForeignKey,
    UniqueConstraint,
    bindparam,
    event,
    false,
    func,
    inspect,
    select,
    true,
    union_all,
    update,
)
from sqlalchemy.orm import Mapped, Session, mapped_column
from sqlalchemy.orm.attributes import set_committed_value

from qa.site.database import Database, lock
from qa.site.prepared import Prepared, Row, detached, insert_of
from qa.site.tables import Encoded, JsonObject, Table, now

INSTALLATION_CHAIN = 0
"""For what belongs to no project. Each project's chain goes by its id."""
_MOST_SINGLE_ROWS = 200
_JSON_TYPES = (str, int, dict, list)
_GAP = "\0"
"""JSON escapes it in text, so it can stand for the spaces that an entry is stored with and hashed without."""
_with_gaps = json.JSONEncoder(sort_keys=True, separators=("," + _GAP, ":" + _GAP), check_circular=False).encode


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
        changes = _with_gaps(self.changes)
        return _hash_of(self.chain, self.number, self.at, self.user_id, self.action, changes, self.previous_hash)


class AuditHead(Table):
    """Where a chain ends, so that an entry removed from its end is missed."""

    __tablename__ = "audit_heads"
    audited = False

    chain: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    number: Mapped[int]
    hash: Mapped[str]


_ENTRY_COLUMNS = ("chain", "number", "at", "user_id", "action", "changes", "previous_hash", "hash")
_ADD_ENTRY = Prepared(insert_of(AuditEntry, *_ENTRY_COLUMNS))
_ADD_HEAD = Prepared(insert_of(AuditHead, "chain", "number", "hash"))
_MOVE_HEAD = Prepared(
    update(AuditHead)
    .where(AuditHead.chain == bindparam("of_chain"))
    .values(number=bindparam("number"), hash=bindparam("hash"))
)
_NEWEST = select(func.max(AuditEntry.number)).filter_by(chain=bindparam("chain")).scalar_subquery()
_ENDS = Prepared(
    union_all(
        select(AuditHead.number, AuditHead.hash, true()).filter_by(chain=bindparam("chain")),
        select(AuditEntry.number, AuditEntry.hash, false()).filter_by(chain=bindparam("chain"), number=_NEWEST),
    )
)


class ActionSession(Session):
    act: "Action"
    kept: list[Table]
    """What `Action.load` gave, since a session lets go of rows that nobody holds."""


class Action:
    def __init__(self, session: ActionSession, name: str) -> None:
        self.session, self.name, session.act = session, name, self
        self.connection = session.connection()
        self.chain: int | None = None
        self.changes: list[JsonObject] = []

    @staticmethod
    def of(session: Session) -> "Action":
        assert isinstance(session, ActionSession)
        return session.act

    def enter(self, chain: int) -> None:
        """Wait for a chain's other writers. What is read afterwards stays true until the commit."""
        lock(self.connection, chain)
        self.chain = chain

    def flushed(self) -> Connection:
        """For a statement that goes past the session."""
        self.session.flush()
        return self.connection

    def load(self, table: type[Row], row_id: int) -> Row:
        """As `session.get_one`, in a fraction of the time. No relationship comes with it."""
        found = self.session.identity_map.get((table, (row_id,), None))
        if found is None:
            [values] = _select_of(table).rows(self.flushed(), row_id=row_id)
            self.session.add(found := detached(table, values))
        self.session.kept.append(found)
        return found

    def update(self, row: Table, values: Mapping[str, object]) -> None:
        """As setting a stored row's attributes, in a fraction of the time. Its key is `id`."""
        changed = {name: value for name, value in values.items() if getattr(row, name) != value}
        if not changed:
            return
        columns = _columns(type(row))
        was = {name: as_noted(columns[name], getattr(row, name)) for name in changed}
        [row_id] = inspect(row).identity or ()
        _update_of(type(row), *changed).write(self.flushed(), [changed | {"row_id": row_id}])
        for name, value in changed.items():
            set_committed_value(row, name, value)
        self.changes.append({"table": row.__tablename__, "change": "update", "row": _snapshot(row), "was": was})

    def note_changes(self) -> None:
        session = self.session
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
        declared = _columns(table)
        common = dict.fromkeys(declared) | {name: as_noted(declared[name], value) for name, value in shared.items()}
        many = {"table": table.__tablename__, "change": "insert_many", "shared": common, "columns": list(columns)}
        change = many | {"rows": rows}
        self.changes += [change] if len(rows) > _MOST_SINGLE_ROWS else row_by_row([change])


event.listen(ActionSession, "after_flush", lambda session, _: session.act.note_changes())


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
    with transaction(database) as session, action_within(session, name, user_id) as act:
        yield act


@contextmanager
def transaction(database: Database) -> Iterator[ActionSession]:
    with database.turn_to_write(), ActionSession(database.writer, expire_on_commit=False) as session, session.begin():
        session.kept = []
        yield session


@contextmanager
def action_within(session: ActionSession, name: str, user_id: int | None) -> Iterator[Action]:
    act = Action(session, name)
    yield act
    session.flush()
    if act.changes:
        _add_entry(act, user_id)


def _add_entry(act: Action, user_id: int | None) -> None:
    if act.chain is None:
        raise RuntimeError(f"{act.name} wrote without entering a chain")
    ends = {bool(is_head): (number, hash) for number, hash, is_head in _ENDS.rows(act.connection, chain=act.chain)}
    head, newest = ends.get(True, (0, "")), ends.get(False, (0, ""))
    # A chain that was tampered with must go on taking work, and go on showing it.
    last_number, previous_hash = newest if newest[0] > head[0] else head
    changes = _with_gaps(act.changes)
    content = (act.chain, last_number + 1, now(), user_id, act.name, changes, previous_hash)
    entry = dict(zip(_ENTRY_COLUMNS, (*content, _hash_of(*content)), strict=True))
    _ADD_ENTRY.write(act.connection, [entry | {"changes": Encoded(changes.replace(_GAP, " "))}])
    end = {"number": entry["number"], "hash": entry["hash"]}
    if True in ends:
        _MOVE_HEAD.write(act.connection, [end | {"of_chain": act.chain}])
    else:
        _ADD_HEAD.write(act.connection, [end | {"chain": act.chain}])


def _hash_of(
    chain: int, number: int, at: datetime, user_id: int | None, name: str, changes: str, previous_hash: str
) -> str:
    """Of one JSON list, with sorted keys and no spaces. `changes`, its last item, is from `_with_gaps`."""
    start = _with_gaps([previous_hash, chain, number, at.isoformat(), user_id, name]).removesuffix("]")
    return hashlib.sha256(f"{start},{changes}]".replace(_GAP, "").encode()).hexdigest()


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
    return {name: as_noted(column, getattr(row, name)) for name, column in _columns(type(row)).items()}


@cache
def _columns(table: type[Table]) -> dict[str, Column[Any]]:
    return {each.key: each for each in inspect(table).columns}


@cache
def _select_of(table: type[Table]) -> Prepared:
    declared = Table.metadata.tables[table.__tablename__]
    return Prepared(select(declared).where(declared.c.id == bindparam("row_id")))


@cache
def _update_of(table: type[Table], *names: str) -> Prepared:
    declared = Table.metadata.tables[table.__tablename__]
    chosen = update(declared).where(declared.c.id == bindparam("row_id"))
    return Prepared(chosen.values({name: bindparam(name) for name in names}))


def as_noted(column: Column[Any], value: Any) -> object:
    """A column's value as an audit entry holds it."""
    if value is not None and (isinstance(value, bytes) or column.info.get("secret")):
        return "sha256:" + hashlib.sha256(value if isinstance(value, bytes) else value.encode()).hexdigest()
    return as_json(value)


def as_json(value: object) -> object:
    return value if value is None or isinstance(value, _JSON_TYPES) else str(value)
