"""Statements on the path of every reading, where SQLAlchemy would take several times as long as SQLite itself."""

import json
import sqlite3
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, cached_property, lru_cache
from itertools import starmap
from typing import Any, TypeVar

from sqlalchemy import CompoundSelect, Connection, Insert, Select, Update, bindparam, insert
from sqlalchemy.dialects import sqlite
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import class_mapper, make_transient_to_detached
from sqlalchemy.sql.compiler import SQLCompiler

from qa.site.tables import Table, encode_json

_SQLITE = sqlite.dialect(json_serializer=encode_json)
Row = TypeVar("Row", bound=Table)
Made = TypeVar("Made")
_MOST_REMEMBERED_ROWS = 10_000
_Converters = list[tuple[int, Callable[[Any], Any]]]


class Prepared:
    """Compiled once for SQLite, and run on its driver with SQLAlchemy's own conversions. PostgreSQL runs it as usual.

    Rows come in no fixed order, and hold no bytes or floats.
    It goes past the session: nothing is flushed before it, and a writer notes its changes in the action itself.
    """

    def __init__(self, statement: Select[Any] | CompoundSelect[Any] | Insert | Update) -> None:
        self.statement = statement
        self._remembered = lru_cache(_MOST_REMEMBERED_ROWS)(self._made)

    def rows(self, connection: Connection, **parameters: object) -> Sequence[Sequence[Any]]:
        if connection.dialect.name != "sqlite":
            return connection.execute(self.statement, parameters).all()
        with self.wrapping_errors():
            return self.rows_from(connection.connection.driver_connection, parameters)

    def rows_from(self, driver: Any, parameters: Mapping[str, object]) -> Sequence[Sequence[Any]]:
        return [_converted(row, self._readers) for row in self._as_stored(driver, parameters)]

    def objects(self, make: Callable[..., Made], connection: Connection, **parameters: object) -> list[Made]:
        """One for each row. A row that is the same in every column may give the object that it gave before."""
        if connection.dialect.name != "sqlite":
            return list(starmap(make, self.rows(connection, **parameters)))
        with self.wrapping_errors():
            found = self._as_stored(connection.connection.driver_connection, parameters)
        return [self._remembered(make, *row) for row in found]

    def write(self, connection: Connection, each_row: Iterable[Mapping[str, object]]) -> None:
        """Every column that it names takes a value, since no default is applied."""
        if connection.dialect.name != "sqlite":
            connection.execute(self.statement, list(each_row))
            return
        driver: Any = connection.connection.driver_connection
        with self.wrapping_errors():
            driver.executemany(self._compiled.string, map(self._bound, each_row))

    @contextmanager
    def wrapping_errors(self) -> Iterator[None]:
        """As SQLAlchemy raises them, which is what callers catch."""
        try:
            yield
        except sqlite3.Error as error:
            raise DBAPIError.instance(self._compiled.string, None, error, sqlite3.Error) from error

    def _as_stored(self, driver: Any, parameters: Mapping[str, object]) -> list[list[Any]]:
        [[found]] = driver.execute(self._as_one_value, self._bound(parameters))
        rows: list[list[Any]] = json.loads(found)
        return rows

    def _made(self, make: Callable[..., Any], *stored: object) -> Any:
        return make(*_converted(list(stored), self._readers))

    def _bound(self, parameters: Mapping[str, object]) -> list[Any]:
        return _converted([parameters[name] for name in self._names], self._writers)

    @cached_property
    def _compiled(self) -> SQLCompiler:
        return self.statement.compile(dialect=_SQLITE)

    @cached_property
    def _as_one_value(self) -> str:
        """The driver lets other threads in at every value that it fetches, which costs more than the query."""
        names = ", ".join(f"c{place}" for place in range(len(self.statement.exported_columns)))
        found = f"found({names}) AS ({self._compiled.string})"
        return f"WITH {found} SELECT json_group_array(json_array({names})) FROM found"

    @cached_property
    def _names(self) -> Sequence[str]:
        return self._compiled.positiontup or ()

    @cached_property
    def _writers(self) -> _Converters:
        types = (self._compiled.binds[name].type.dialect_impl(_SQLITE) for name in self._names)
        return [(place, convert) for place, each in enumerate(types) if (convert := each.bind_processor(_SQLITE))]

    @cached_property
    def _readers(self) -> _Converters:
        types = (column.type.dialect_impl(_SQLITE) for column in self.statement.exported_columns)
        return [(at, convert) for at, each in enumerate(types) if (convert := each.result_processor(_SQLITE, None))]


def insert_of(table: type[Table], *names: str) -> Insert:
    declared = Table.metadata.tables[table.__tablename__]
    return insert(declared).values({name: bindparam(name) for name in names})


def detached(table: type[Row], values: Sequence[object]) -> Row:
    """From all the table's columns, as a closed session would have left it."""
    mapper = class_mapper(table)
    row = mapper.class_manager.new_instance()
    vars(row).update(zip(_column_names(table), values, strict=True))
    make_transient_to_detached(row)
    return row


@cache
def _column_names(table: type[Table]) -> list[str]:
    return table.__table__.c.keys()


def _converted(values: list[Any], converters: _Converters) -> list[Any]:
    for place, convert in converters:
        if values[place] is not None:
            values[place] = convert(values[place])
    return values
