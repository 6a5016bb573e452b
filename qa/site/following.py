"""What is worked out from a whole project is kept in memory, and brought up to date from the audit chain at each use.

Every change is in an audit entry, so no writer has to remember anything, and a change made on another server shows too.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import cache
from threading import Lock
from typing import Any, NamedTuple, TypeVar
from uuid import UUID
from weakref import WeakKeyDictionary

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.site.audit import AuditEntry
from qa.site.database import Database
from qa.site.inspections.tables import Reading
from qa.site.projects import Project
from qa.site.subjects import SUBJECT_TABLES
from qa.site.tables import JsonObject, Table

_MOST_KEPT = 200
_MOST_IDS = 5000
"""In one statement. With more rows of a table changed, it is as quick to start again."""
_MOST_ENTRIES = 200_000


class Mark(NamedTuple):
    """An audit entry. Its hash stands for all that went before."""

    number: int
    hash: str


class Touched:
    """What some audit entries changed, by the tables' names."""

    def __init__(self) -> None:
        self.entry_count = 0
        self.changed: dict[str, set[int]] = defaultdict(set)
        self.named: dict[str, set[Any]] = defaultdict(set)
        """The changed rows, and those that they point to or used to."""
        self.storeys: set[str] = set()
        """Of the changed calculations."""
        self.has_new_time_zone = False

    def take(self, change: JsonObject) -> None:
        table, row = change["table"], change.get("row") or change["shared"]
        was, columns = change.get("was", {}), change.get("columns", [])

        def values(name: str) -> set[Any]:
            many = [each[columns.index(name)] for each in change["rows"]] if name in columns else []
            return {row.get(name), was.get(name), *many} - {None}

        own = {each for each in values("id") if isinstance(each, int)}
        self.changed[table] |= own
        self.named[table] |= own
        for name, target in _pointers(table):
            self.named[target] |= values(name)
        for word in ("owner", "subject"):
            if row.get(f"{word}_id") and row.get(word) in SUBJECT_TABLES:
                self.named[SUBJECT_TABLES[row[word]].__tablename__] |= values(f"{word}_id")
        if table == "calculations":
            self.storeys |= values("storey")
        self.has_new_time_zone |= table == "projects" and "time_zone" in was


@cache
def _pointers(table: str) -> list[tuple[str, str]]:
    return [(key.parent.name, key.column.table.name) for key in Table.metadata.tables[table].foreign_keys]


def _touched_between(session: Session, project_id: int, start: Mark, end: Mark) -> Touched | None:
    """None where there is too much, or where the chain does not lead from one to the other, as after a restore."""
    touched, last_hash = Touched(), start.hash
    if not 0 < end.number - start.number <= _MOST_ENTRIES:
        return touched if start == end else None
    chosen = select(AuditEntry.previous_hash, AuditEntry.hash, AuditEntry.changes).filter_by(chain=project_id)
    chosen = chosen.where(AuditEntry.number > start.number).order_by(AuditEntry.number)
    with session.execute(chosen.execution_options(yield_per=50)) as entries:
        for previous_hash, entry_hash, changes in entries:
            if previous_hash != last_hash:
                return None
            last_hash, touched.entry_count = entry_hash, touched.entry_count + 1
            for change in changes:
                touched.take(change)
    readings = [UUID(each) for each in touched.named.pop("readings", ())]  # a void names only its reading
    for first in range(0, len(readings), _MOST_IDS):
        owners = select(Reading.inspection_id).where(Reading.id.in_(readings[first : first + _MOST_IDS]))
        touched.named["inspections"] |= set(session.scalars(owners.distinct()))
    return touched if all(len(ids) <= _MOST_IDS for ids in touched.named.values()) else None


class Follower(ABC):
    def __init__(self) -> None:
        self.lock = Lock()
        self.mark: Mark | None = None
        """The entry that it is true as of."""

    def resume(self, session: Session, project: Project) -> None:  # noqa: B027
        """Before it starts from nothing, it may load itself and its mark from where it was saved."""

    @abstractmethod
    def update(self, session: Session, project: Project, touched: Touched | None) -> None:
        """With no `touched`, from nothing."""


Kept = TypeVar("Kept", bound=Follower)
_kept: WeakKeyDictionary[Database, dict[Hashable, Any]] = WeakKeyDictionary()
_kept_lock = Lock()


@contextmanager
def up_to_date(
    database: Database, session: Session, project_id: int, name: Hashable, new: Callable[[], Kept]
) -> Iterator[Kept]:
    """The project's follower of that name, for this thread alone. The session starts anew, at the same moment."""
    with _kept_lock:
        kept, key = _kept.setdefault(database, {}), (project_id, name)
        follower: Kept = kept.pop(key, None) or new()
        kept[key] = follower  # the last used is the last to go
        if len(kept) > _MOST_KEPT:
            del kept[next(iter(kept))]
    session.close()  # or it could wait here, and then see an earlier moment than the follower has
    with follower.lock:
        project = session.get_one(Project, project_id)
        newest = select(AuditEntry.number, AuditEntry.hash).filter_by(chain=project_id)
        end = Mark(*session.execute(newest.order_by(AuditEntry.number.desc()).limit(1)).first() or (0, ""))
        if follower.mark is None:
            follower.resume(session, project)
        touched = follower.mark and _touched_between(session, project_id, follower.mark, end)
        follower.mark = None  # in case it fails half way
        follower.update(session, project, touched)
        follower.mark = end
        yield follower
