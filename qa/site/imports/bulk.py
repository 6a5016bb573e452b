"""Inserts rows by the hundred thousand, without an object for each, and puts them in the action's audit entry."""

from collections.abc import Mapping, Sequence
from uuid import UUID, uuid4

from sqlalchemy import insert

from qa.site.audit import Action
from qa.site.tables import Table

_ROWS_AT_ONCE = 5000


def new_ids(count: int) -> list[UUID]:
    """A random run. Ids that follow each other go into an index far faster than scattered ones."""
    first = uuid4().int >> 24 << 24
    return [UUID(int=first + step) for step in range(count)]


def insert_many(
    act: Action, table: type[Table], shared: Mapping[str, object], columns: Mapping[str, Sequence[object]]
) -> None:
    """`shared` holds for every row. `columns` are equally long, and the first holds UUIDs."""
    names, (ids, *others) = list(columns), columns.values()
    act.session.flush()
    statement = insert(Table.metadata.tables[table.__tablename__]).values(dict(shared))
    for start in range(0, len(ids), _ROWS_AT_ONCE):
        rows = zip(*(column[start : start + _ROWS_AT_ONCE] for column in columns.values()), strict=True)
        act.session.execute(statement, [dict(zip(names, row, strict=True)) for row in rows])
    act.note_inserted(table, shared, names, list(zip(map(str, ids), *others, strict=True)))
