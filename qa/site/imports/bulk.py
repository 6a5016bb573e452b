"""Inserts rows by the hundred thousand, without an object for each, and puts them in the action's audit entry."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from itertools import chain, islice, starmap
from typing import Any
from uuid import uuid4

from sqlalchemy import JSON, Connection
from sqlalchemy.exc import DBAPIError

from qa.site.audit import Action
from qa.site.tables import Table

_ROWS_IN_A_STATEMENT = 100


def new_ids(count: int) -> list[str]:
    """A random run of UUIDs. Ids that follow each other go into an index far faster than scattered ones."""
    start = str(uuid4())[:-6]
    return [f"{start}{step:06x}" for step in range(count)]


def _each_as_json(objects: Sequence[object]) -> list[str]:
    """In one call, a third of the time. Inside a flat object's text, the divider's quotes would be escaped."""
    divided = [part for each in objects for part in (each, "\0")][:-1]
    return json.dumps(divided, check_circular=False)[1:-1].split(', "\\u0000", ') if objects else []


@contextmanager
def _raw_cursor(connection: Connection, statement: str) -> Iterator[Any]:
    """The driver's own. Its errors leave as SQLAlchemy's, by which callers tell a full disk or a lost database."""
    dialect, driver_error = connection.dialect, connection.dialect.loaded_dbapi.Error
    try:
        with closing(connection.connection.cursor()) as cursor:
            yield cursor
    except driver_error as error:
        if is_lost := dialect.is_disconnect(error, connection.connection, None):
            connection.invalidate(error)  # or the rollback would fail too, and hide the cause
        raise DBAPIError.instance(
            statement, None, error, driver_error, connection_invalidated=is_lost, dialect=dialect
        ) from error


def insert_many(
    act: Action, table: type[Table], ids: Sequence[str], shared: Mapping[str, object], **columns: Sequence[object]
) -> None:
    """Into a table whose key is a UUID. `shared` holds for every row, and `columns` are as long as `ids`."""
    act.session.flush()
    connection, declared = act.session.connection(), Table.metadata.tables[table.__tablename__]
    dialect, [key] = connection.dialect, declared.primary_key.columns.keys()

    def as_stored(name: str, values: Sequence[object]) -> Iterable[object]:
        if isinstance(declared.c[name].type, JSON):
            return _each_as_json(values)
        convert = declared.c[name].type.dialect_impl(dialect).bind_processor(dialect)
        return map(convert, values) if convert else values

    # SQLAlchemy would convert what is shared again for each row, and take three times as long.
    constant = tuple(stored for name, value in shared.items() for stored in as_stored(name, [value]))
    keys = (each.replace("-", "") for each in ids)  # as SQLite keeps them, and PostgreSQL takes them
    rows = zip(keys, *starmap(as_stored, columns.items()), strict=True)
    names = [dialect.identifier_preparer.quote(name) for name in (key, *columns, *shared)]
    into = f"{declared.name} ({', '.join(names)})"
    with _raw_cursor(connection, f"INSERT INTO {into}") as cursor:
        if dialect.name == "postgresql":
            with cursor.copy(f"COPY {into} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row + constant)
        else:
            selected, places = "*" + ", ?" * len(constant), f"(?{', ?' * len(columns)})"
            while some := list(islice(rows, _ROWS_IN_A_STATEMENT)):
                statement = f"INSERT INTO {into} SELECT {selected} FROM (VALUES {', '.join([places] * len(some))})"
                cursor.execute(statement, (*constant, *chain.from_iterable(some)))
    act.note_inserted(table, shared, [key, *columns], list(zip(ids, *columns.values(), strict=True)))
