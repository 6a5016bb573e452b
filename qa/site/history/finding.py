"""Finds the audit entries that touch one subject."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import islice

from sqlalchemy import ColumnElement, and_, cast, or_, select
from sqlalchemy import Text as SqlText
from sqlalchemy.orm import Session

from qa.checks import get_check
from qa.checks.fields import Field
from qa.checks.text import Text, listed
from qa.site.access import Permission, require
from qa.site.accounts import User
from qa.site.audit import AuditEntry
from qa.site.database import Database
from qa.site.history import wording
from qa.site.inspections.tables import Inspection, Reading, Void
from qa.site.projects import Project
from qa.site.subjects import SUBJECT_TABLES, project_id_of
from qa.site.tables import JsonObject, Table

PAGE_SIZE = 50
_MOST_LINES = 12


@dataclass(frozen=True)
class Event:
    number: int
    """Of its audit entry."""
    at: datetime
    user_name: str | None
    title: Text
    lines: list[Text]


@dataclass(frozen=True)
class History:
    project: Project
    name: Text
    events: Sequence[Event]
    """Newest first."""
    has_older: bool


def history_of(database: Database, user: User, subject: str, subject_id: int, before: int | None = None) -> History:
    with database.read() as session:
        project = session.get_one(Project, project_id_of(session, subject, subject_id))
        require(session, user, project.id, Permission.VIEW)
        row = session.get_one(SUBJECT_TABLES[subject], subject_id)
        events = list(islice(_Search(session, subject, subject_id, row).events(project, before), PAGE_SIZE + 1))
        return History(project, _name(row), events[:PAGE_SIZE], len(events) > PAGE_SIZE)


def _name(row: Table) -> Text:
    return Text.of(next(filter(None, (getattr(row, name, None) for name in ("reference", "title", "name")))))


class _Search:
    """A change touches a subject if it is to its row, or to a row that points to it."""

    def __init__(self, session: Session, subject: str, subject_id: int, row: Table) -> None:
        self.session, self.subject, self.id, self.table = session, subject, subject_id, row.__tablename__
        self.pointers = {
            (table.name, key.parent.key)
            for table in Table.metadata.tables.values()
            for key in table.foreign_keys
            if key.column.table.name == self.table
        }
        self.columns: dict[int, Sequence[Field]] = {}
        self.voided: Collection[str] = ()
        if isinstance(row, Inspection):  # a void names only its reading
            voided = select(Void.reading_id).join(Reading).where(Reading.inspection_id == row.id)
            self.voided = set(map(str, session.scalars(voided)))

    def events(self, project: Project, before: int | None) -> Iterator[Event]:
        names = {each.id: each.full_name for each in self.session.execute(select(User.id, User.full_name))}
        chosen = select(AuditEntry.id).filter_by(chain=project.id).order_by(AuditEntry.number.desc())
        if self.subject != "project":
            chosen = chosen.where(self._may_touch())
        for entry_id in self.session.scalars(chosen.where(AuditEntry.number < before) if before else chosen).all():
            entry = self.session.get_one(AuditEntry, entry_id)
            changes = [each for each in entry.changes if self._touches(each)]
            lines = [line for each in changes if (line := wording.line(each, self._columns_of(each), names))]
            # Of its inspections' many small changes, a lot or a member shows only those that have a line.
            if lines or any(each["table"] != "inspections" or self.subject == "inspection" for each in changes):
                shown = lines if len(lines) <= _MOST_LINES else [listed(lines, 3)]
                yield Event(entry.number, entry.at, names.get(entry.user_id), wording.title(entry.action), shown)

    def _columns_of(self, change: JsonObject) -> Sequence[Field]:
        if change["table"] != "readings" or "row" not in change:
            return ()
        inspection_id = change["row"]["inspection_id"]
        if inspection_id not in self.columns:
            kind = self.session.execute(select(Inspection.kind).filter_by(id=inspection_id)).scalar_one()
            self.columns[inspection_id] = get_check(kind).columns
        return self.columns[inspection_id]

    def _may_touch(self) -> ColumnElement[bool]:
        """A search of the entries' text, which spares reading nearly all of them."""
        text = cast(AuditEntry.changes, SqlText)

        def has(name: str) -> ColumnElement[bool]:
            return or_(*(text.contains(f'"{name}": {self.id}{end}', autoescape=True) for end in ",}"))

        return or_(
            and_(text.contains(f'"table": "{self.table}"'), has("id")),
            *map(has, sorted({name for _, name in self.pointers})),
            *(and_(text.contains(f'"{name}": "{self.subject}"'), has(f"{name}_id")) for name in ("owner", "subject")),
            *([text.contains('"table": "voids"')] if self.voided else []),
        )

    def _touches(self, change: JsonObject) -> bool:
        table, row = change["table"], change.get("row") or change["shared"]
        if self.subject == "project" or (table == self.table and row["id"] == self.id):
            return True
        if table == "voids":
            if "rows" not in change:
                return row["reading_id"] in self.voided
            return any(each[change["columns"].index("reading_id")] in self.voided for each in change["rows"])
        if any(row.get(name) == self.subject and row.get(f"{name}_id") == self.id for name in ("owner", "subject")):
            return True
        return any(row.get(name) == self.id for owner, name in self.pointers if owner == table)
