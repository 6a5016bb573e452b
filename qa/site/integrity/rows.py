"""Rows as they are stored now, in a form that can be compared with what audit entries say of them."""

import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Column, Connection, select, type_coerce
from sqlalchemy import Table as SqlTable
from sqlalchemy.sql.schema import CallableColumnDefault, ScalarElementColumnDefault
from sqlalchemy.types import NullType

from qa.site.audit import as_noted
from qa.site.tables import JsonObject, Table, UtcTime

canonical = json.JSONEncoder(sort_keys=True, ensure_ascii=False, default=str).encode
"""Compared as text, since in Python 1 equals 1.0 and True."""


def audited_tables() -> dict[str, SqlTable]:
    """All but those that say otherwise, so that a new table is covered without being listed."""
    from qa.site.schema import METADATA  # here, as it imports this module to look for tables

    exempt = {mapper.class_.__tablename__ for mapper in Table.registry.mappers if not mapper.class_.audited}
    return {name: table for name, table in METADATA.tables.items() if name not in exempt}


def stored_rows(connection: Connection, table: SqlTable, *order: Column[Any]) -> Iterator[JsonObject]:
    """Streamed. SQLite stores anything in any column, so a value that is not of its type comes as it is."""
    is_sqlite, dialect = connection.dialect.name == "sqlite", connection.dialect
    decoders = [
        each.type.dialect_impl(dialect).result_processor(dialect, None) if is_sqlite else None for each in table.c
    ]
    chosen = select(*(type_coerce(each, NullType()) if is_sqlite else each for each in table.c)).order_by(*order)
    at_once = 500 if table.name in ("readings", "voids") else 10  # other rows can hold megabytes
    names = table.c.keys()
    with connection.execute(chosen.execution_options(yield_per=at_once)) as found:
        for values in found:
            yield dict(zip(names, map(_decoded, decoders, values), strict=True))


def _decoded(decode: Callable[[Any], Any] | None, value: object) -> object:
    try:
        return decode(value) if decode else value
    except (ValueError, TypeError, AttributeError):
        return f"unreadable: {value!r}"


class Shape:
    """Brings a table's rows, stored or noted, into one form."""

    def __init__(self, table: SqlTable) -> None:
        self.columns = list(table.c)
        self._key_names = [each.key for each in table.primary_key]
        self._time_names = [each.key for each in table.c if isinstance(each.type, UtcTime)]
        self._defaults = {each.key: as_noted(each, _default(each)) for each in table.c}

    def key(self, row: JsonObject) -> str:
        return "/".join(str(row[name]) for name in self._key_names)

    def of_stored(self, row: JsonObject) -> JsonObject:
        return {each.key: as_noted(each, row[each.key]) for each in self.columns}

    def of_noted(self, row: JsonObject) -> JsonObject:
        """A column that a later migration added starts at its default. A time is stored in UTC, whatever its zone."""
        whole = {name: row.get(name, default) for name, default in self._defaults.items()}
        for name in self._time_names:
            if whole[name]:
                with suppress(ValueError, TypeError):
                    whole[name] = str(datetime.fromisoformat(whole[name]).astimezone(UTC))
        return whole


def _default(column: Column[Any]) -> object:
    """Without a default in the database, a column that is added is NULL in the rows that were there."""
    if column.server_default is None and column.nullable:
        return None
    if isinstance(column.default, CallableColumnDefault):
        return column.default.arg(None)  # type: ignore[arg-type]
    return column.default.arg if isinstance(column.default, ScalarElementColumnDefault) else None
