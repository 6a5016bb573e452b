"""Checks every audit chain, replays its entries, and compares the outcome with every stored row."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field

from sqlalchemy import Table as SqlTable
from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.site.audit import INSTALLATION_CHAIN, AuditEntry, AuditHead, row_by_row
from qa.site.inspections.tables import Inspection
from qa.site.integrity.rows import Shape, audited_tables, canonical, stored_rows
from qa.site.projects import Project
from qa.site.tables import JsonObject, Table

_LONGEST_VALUE = 200


@dataclass
class Replay:
    faults: list[str] = field(default_factory=list)
    """Each names one entry or one row."""
    heads: dict[str, tuple[int, str]] = field(default_factory=dict)
    """The number and the hash of each chain's last entry."""
    entry_count: int = 0
    row_count: int = 0


def replay(session: Session) -> Replay:
    return _Replayer(session).run()


class _Replayer:
    def __init__(self, session: Session) -> None:
        self.session, self.found, self.tables = session, Replay(), audited_tables()
        self.shapes = {name: Shape(table) for name, table in self.tables.items()}
        self.append_only = {each.class_.__tablename__ for each in Table.registry.mappers if each.class_.append_only}
        # As text, which takes a fraction of the memory.
        self.expected: dict[str, dict[str, str]] = {name: {} for name in self.tables}
        self.codes = {each.id: each.code for each in session.execute(select(Project.id, Project.code))}

    def run(self) -> Replay:
        ends: dict[int, tuple[int, str]] = {}
        entries = AuditEntry.metadata.tables[AuditEntry.__tablename__]
        for row in stored_rows(self.session.connection(), entries, entries.c.id):
            self._take(AuditEntry(**row), ends)
            self.found.entry_count += 1
        self.found.faults += self._check_ends(ends)
        self.found.heads = {self._chain(chain): end for chain, end in ends.items()}
        for table in self.tables.values():
            self.found.faults += self._compare(table)
        return self.found

    def _take(self, entry: AuditEntry, ends: dict[int, tuple[int, str]]) -> None:
        faults, name = self.found.faults, f"audit entry {entry.number} of {self._chain(entry.chain)} ({entry.action})"
        last_number, last_hash = ends.get(entry.chain, (0, ""))
        try:
            if entry.hash != entry.computed_hash():
                faults.append(f"{name} was edited or forged: its content does not give its hash")
            if entry.number <= last_number:
                faults.append(f"{name} was moved or added: it comes after entry {last_number}")
            elif entry.number > last_number + 1:
                faults.append(self._removed(entry.chain, last_number + 1, entry.number - 1))
            elif entry.previous_hash != last_hash:
                faults.append(f"{name} does not follow from audit entry {last_number}: one of the two was rewritten")
            ends[entry.chain] = max((entry.number, entry.hash), (last_number, last_hash))
            for change in row_by_row(entry.changes):
                if change["table"] in self.tables:
                    self._apply(change, name)
        except (AttributeError, KeyError, TypeError, ValueError):
            faults.append(f"{name} was edited or forged: it cannot be read")

    def _apply(self, change: JsonObject, entry_name: str) -> None:
        """An action notes the row as it found it, so an edit still shows after later work has written over it."""
        table, shape = change["table"], self.shapes[change["table"]]
        row, expected = shape.of_noted(change["row"]), self.expected[table]
        before = shape.of_noted(change["row"] | change.get("was", {}))
        known = expected.pop(shape.key(before), None)
        if change["change"] != "delete":
            expected[shape.key(row)] = canonical(row)
        fault = None
        if change["change"] == "insert":
            fault = "was removed" if known else None
        elif known is None:
            fault = "was added"
        elif table in self.append_only:  # no action writes such an entry
            self.found.faults.append(f"{self._row(table, row)} was changed or removed by {entry_name}, which is forged")
        elif "was" in change and known != canonical(before):  # the first schema's entries do not say what it was
            fault = f"was edited ({_differences(json.loads(known), before)})"
        if fault:
            self.found.faults.append(f"{self._row(table, row)} {fault} before {entry_name}")

    def _check_ends(self, ends: dict[int, tuple[int, str]]) -> Iterator[str]:
        heads = {head.chain: (head.number, head.hash) for head in self.session.scalars(select(AuditHead))}
        for chain in {**heads, **ends}:
            (due, due_hash), (last, last_hash) = heads.get(chain, (0, "")), ends.get(chain, (0, ""))
            if not isinstance(due, int) or (due == last and due_hash != last_hash):
                yield f"audit entry {last} of {self._chain(chain)} is not the one that its chain ended with"
            elif last < due:
                yield self._removed(chain, last + 1, due)
            elif last > due:
                yield f"{self._entries(chain, due + 1, last)} added after the chain's end"

    def _compare(self, table: SqlTable) -> Iterator[str]:
        shape, expected = self.shapes[table.name], self.expected[table.name]
        for row in map(shape.of_stored, stored_rows(self.session.connection(), table)):
            self.found.row_count += 1
            known = expected.pop(shape.key(row), None)
            if known is None:
                yield f"{self._row(table.name, row)} was added: no audit entry has it"
            elif known != canonical(row):
                yield f"{self._row(table.name, row)} was edited: {_differences(json.loads(known), row)}"
        for row in map(json.loads, expected.values()):
            held = f": it held {_short(row['values'])}" if table.name == "readings" else ""
            yield f"{self._row(table.name, row)} was removed{held}"

    def _chain(self, chain: int) -> str:
        return "the installation" if chain == INSTALLATION_CHAIN else f"project {self.codes.get(chain, chain)}"

    def _entries(self, chain: int, first: int, last: int) -> str:
        if first == last:
            return f"audit entry {first} of {self._chain(chain)} was"
        return f"audit entries {first} to {last} of {self._chain(chain)} were"

    def _removed(self, chain: int, first: int, last: int) -> str:
        return f"{self._entries(chain, first, last)} removed"

    def _row(self, table: str, row: JsonObject) -> str:
        key = self.shapes[table].key(row)
        if table != "readings":
            known_as = row.get("name") or row.get("number")
            return f"row {key} of {table}" + (f" ({known_as})" if isinstance(known_as, str) else "")
        owner = select(Inspection.project_id, Inspection.number).filter_by(id=row["inspection_id"])
        project_id, number = self.session.execute(owner).first() or (None, None)
        place = f" of inspection {self.codes[project_id]}-{number:04}" if project_id in self.codes else ""
        return f"reading {key} (no. {row['number']}{place})"


def _differences(noted: JsonObject, stored: JsonObject) -> str:
    changed = [name for name in stored if canonical(stored[name]) != canonical(noted[name])]
    return "; ".join(f"{name} {_short(noted[name])} became {_short(stored[name])}" for name in changed)


def _short(value: object) -> str:
    text = canonical(value)
    return text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE] + "…"
