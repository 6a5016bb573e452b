"""Makes a project large quickly, by copying its rows inside the database. The copies have no audit entries."""

from sqlalchemy import Text, case, cast, func, insert, literal, select

from qa.site.schema import METADATA
from qa.site.subjects import SUBJECT_TABLES

# In the order of their keys.
_TABLES = """
    members design_revisions batches samples lots lot_members lot_batches instruments calibrations inspections
    nonconformities readings documents records record_steps
""".split()  # noqa: SIM905
_COPIES_PER_STOREY = 2


def multiply(database, times):
    """Of a database with one project. Each copy's names end in "/" and its number, and it has no PDFs."""
    tables = [METADATA.tables[name] for name in _TABLES]
    copies = select(literal(1).label("copy")).cte(recursive=True, nesting=True)
    copies = select(copies.union_all(select(copies.c.copy + 1).where(copies.c.copy < times - 1))).subquery()
    with database.writer.begin() as connection:
        is_sqlite = connection.dialect.name == "sqlite"
        counted = [each for each in tables if each.autoincrement_column is not None]
        steps = {each.name: connection.scalar(select(func.max(each.c.id))) or 0 for each in counted}
        new_uuid = func.lower(func.hex(func.randomblob(16))) if is_sqlite else func.gen_random_uuid()
        for table in tables:
            values = [_copied(column, copies.c.copy, steps, new_uuid) for column in table.c]
            rows = select(*values).select_from(copies.join(table, literal(True)))
            order = [table.c.inspection_id] if table.name == "readings" else table.primary_key
            connection.execute(insert(table).from_select(table.c.keys(), rows.order_by(copies.c.copy, *order)))
        for table in () if is_sqlite else counted:
            connection.execute(select(func.setval(func.pg_get_serial_sequence(table.name, "id"), func.max(table.c.id))))


def _copied(column, copy, steps, new_uuid):
    table, name = column.table.name, f"{column.table.name}.{column.name}"
    target = next((key.column.table.name for key in column.foreign_keys), None)
    if column.name == "id" or name in ("inspections.number", "nonconformities.number", "records.serial"):
        target = table
    if target in steps:
        return column + copy * steps[target]
    if name in ("documents.owner_id", "records.subject_id"):
        by_word = {word: steps.get(each.__tablename__, 0) for word, each in SUBJECT_TABLES.items()}
        word = column.table.c[column.name.removesuffix("_id")]
        return column + copy * case(by_word | {"sample": steps["samples"]}, value=word)
    if name in ("members.name", "lots.name", "batches.number", "instruments.serial", "inspections.location"):
        return column + "/" + cast(copy, Text)
    if name in ("records.number", "records.code", "records.pdf_sha256"):
        return column + "-" + cast(copy, Text)
    if column.name == "storey":
        return column + "/" + cast(copy // _COPIES_PER_STOREY, Text)
    if name in ("records.pdf", "records.snapshot_json"):
        return literal(b"{}")
    return new_uuid if name == "readings.id" else column
