"""Inserts rows by the hundred thousand, without an object for each, and puts them in the action's audit entry."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from uuid import UUID, uuid4

from qa.site.audit import Action
from qa.site.tables import Table


def new_ids(count: int) -> list[UUID]:
    """A random run. Ids that follow each other go into an index far faster than scattered ones."""
    first = uuid4().int >> 24 << 24
    return [UUID(int=first + step) for step in range(count)]


def insert_many(
    act: Action, table: type[Table], shared: Mapping[str, object], columns: Mapping[str, Sequence[object]]
) -> None:
    """`shared` holds for every row. `columns` are equally long, and the first holds UUIDs."""
    act.session.flush()
    connection, declared = act.session.connection(), Table.metadata.tables[table.__tablename__]
    dialect, (ids, *others) = connection.dialect, columns.values()

    def as_stored(name: str, values: Sequence[object]) -> Iterable[object]:
        convert = declared.c[name].type.dialect_impl(dialect).bind_processor(dialect)
        return map(convert, values) if convert else values

    # SQLAlchemy would convert what is shared again for each row, and take three times as long.
    constant = tuple(stored for name, value in shared.items() for stored in as_stored(name, [value]))
    rows = (row + constant for row in zip(*(as_stored(name, each) for name, each in columns.items()), strict=True))
    names = [dialect.identifier_preparer.quote(name) for name in (*columns, *shared)]
    into = f"{declared.name} ({', '.join(names)})"
    with closing(connection.connection.cursor()) as cursor:
        if dialect.name == "postgresql":
            with cursor.copy(f"COPY {into} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {into} VALUES ({', '.join('?' * len(names))})", rows)  # type: ignore[arg-type]
    act.note_inserted(table, shared, list(columns), list(zip(map(str, ids), *others, strict=True)))
