"""Calculations of members and storeys, re-checks, and what their signed sheets answer for."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def _create(table: str, *columns: sa.Column, indexed: str) -> None:  # type: ignore[type-arg]
    op.create_table(
        table,
        sa.Column("id", sa.Integer(), nullable=False),
        _reference(table, "project_id", "projects"),
        *columns,
        sa.PrimaryKeyConstraint("id", name=op.f(f"pk_{table}")),
    )
    for column in ("project_id", indexed):
        op.create_index(op.f(f"ix_{table}_{column}"), table, [column])


def _reference(table: str, column: str, target: str, *, nullable: bool = False) -> sa.Column[int]:
    key = sa.ForeignKey(f"{target}.id", name=op.f(f"fk_{table}_{column}"))
    return sa.Column(column, sa.Integer(), key, nullable=nullable)


def upgrade() -> None:
    _create(
        "calculations",
        _reference("calculations", "member_id", "members", nullable=True),
        sa.Column("storey", sa.Text()),
        sa.Column("direction", sa.Text()),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("drawing", sa.Text(), nullable=False),
        sa.Column("params", sa.JSON(), nullable=False),
        sa.Column("segments", sa.JSON(), nullable=False),
        sa.Column("withdrawn_for", sa.Text()),
        _reference("calculations", "stated_by_id", "users"),
        sa.Column("stated_at", sa.DateTime(), nullable=False),
        indexed="member_id",
    )
    _create(
        "rechecks",
        _reference("rechecks", "nonconformity_id", "nonconformities"),
        sa.Column("document", sa.Text()),
        sa.Column("note", sa.Text()),
        _reference("rechecks", "attachment_id", "attachments", nullable=True),
        sa.Column("file_name", sa.Text()),
        _reference("rechecks", "prepared_by_id", "users"),
        sa.Column("prepared_at", sa.DateTime(), nullable=False),
        indexed="nonconformity_id",
    )
    _create(
        "signed_sheets",
        _reference("signed_sheets", "nonconformity_id", "nonconformities"),
        _reference("signed_sheets", "record_id", "records"),
        sa.Column("revisions", sa.JSON(), nullable=False),
        sa.Column("values", sa.JSON(), nullable=False),
        indexed="nonconformity_id",
    )
