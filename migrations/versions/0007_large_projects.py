"""Indexes for large projects, and the saved notes of their overviews."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    for table, *columns in (
        ("inspections", "kind", "rule_version"),
        ("inspections", "project_id", "id"),
        ("inspections", "project_id", "kind"),
        ("members", "project_id", "storey"),
        ("calculations", "project_id", "storey"),
        ("records", "project_id", "status", "id"),
        ("records", "project_id", "status", "kind"),
    ):
        op.create_index(op.f("_".join(("ix", table, *columns))), table, columns)
    op.create_table(
        "saved_digests",
        sa.Column("project_id", sa.Integer(), nullable=False),
        sa.Column("rules", sa.Text(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("audit_number", sa.Integer(), nullable=False),
        sa.Column("audit_hash", sa.Text(), nullable=False),
        sa.Column("notes", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["project_id"], ["projects.id"], name=op.f("fk_saved_digests_project_id")),
        sa.PrimaryKeyConstraint("project_id", name=op.f("pk_saved_digests")),
    )
