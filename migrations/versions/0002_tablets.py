"""Photos of readings, and what tablets send."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    _create("tablet_starts", sa.Column("id", sa.Uuid(), primary_key=True), sa.Column("sent", sa.JSON(), nullable=False))
    _create(
        "wrong_clocks",
        sa.Column("reading_id", sa.Uuid(), sa.ForeignKey("readings.id"), primary_key=True),
        sa.Column("clock_said", sa.DateTime(), nullable=False),
    )
    _create(
        "reading_photos",
        sa.Column("reading_id", sa.Uuid(), sa.ForeignKey("readings.id"), primary_key=True),
        sa.Column("document_id", sa.Integer(), sa.ForeignKey("documents.id"), primary_key=True),
    )
    _create(
        "late_readings",
        sa.Column("id", sa.Uuid(), primary_key=True),
        sa.Column("values", sa.JSON(), nullable=False),
        sa.Column("taken_at", sa.DateTime(), nullable=False),
        sa.Column("sent_by_id", sa.Integer(), sa.ForeignKey("users.id"), nullable=False),
        sa.Column("sent_at", sa.DateTime(), nullable=False),
    )


def _create(name: str, *columns: sa.schema.SchemaItem) -> None:
    op.create_table(
        name, *columns, sa.Column("inspection_id", sa.Integer(), sa.ForeignKey("inspections.id"), nullable=False)
    )
    op.create_index(f"ix_{name}_inspection_id", name, ["inspection_id"])
