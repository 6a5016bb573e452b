"""Signed records and their keys."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    _keys()
    _records()
    op.add_column("inspections", sa.Column("signed_as", sa.Text()))
    op.add_column("inspections", sa.Column("overtaken", sa.JSON(none_as_null=True)))
    op.create_table(
        "audit_heads",
        sa.Column("chain", sa.Integer(), primary_key=True, autoincrement=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("hash", sa.Text(), nullable=False),
    )
    op.execute(
        "INSERT INTO audit_heads (chain, number, hash) SELECT chain, number, hash FROM audit_entries"
        " WHERE (chain, number) IN (SELECT chain, max(number) FROM audit_entries GROUP BY chain)"
    )


def _keys() -> None:
    op.create_table(
        "authorities",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("certificate", sa.LargeBinary(), nullable=False),
        sa.Column("private_key", sa.LargeBinary(), nullable=False),
    )
    op.create_table(
        "signing_keys",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("user_id", sa.Integer(), sa.ForeignKey("users.id"), nullable=False, index=True),
        sa.Column("certificates", sa.LargeBinary(), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False, index=True),
        sa.Column("is_own", sa.Boolean(), nullable=False),
        sa.Column("sealed", sa.LargeBinary()),
        sa.Column("created_at", sa.DateTime(), nullable=False),
    )
    op.create_table(
        "drawn_signatures",
        sa.Column("user_id", sa.Integer(), sa.ForeignKey("users.id"), primary_key=True),
        sa.Column("png", sa.LargeBinary(), nullable=False),
    )


def _records() -> None:
    op.create_table(
        "records",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("project_id", sa.Integer(), sa.ForeignKey("projects.id"), nullable=False, index=True),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("number", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("subject_id", sa.Integer(), nullable=False),
        sa.Column("part", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False, index=True),
        sa.Column("round", sa.Integer(), nullable=False),
        sa.Column("language", sa.Text(), nullable=False),
        sa.Column("head", sa.JSON(), nullable=False),
        sa.Column("code", sa.Text(), nullable=False, unique=True),
        sa.Column("audit_number", sa.Integer(), nullable=False),
        sa.Column("audit_hash", sa.Text(), nullable=False),
        sa.Column("pdf_sha256", sa.Text(), nullable=False, index=True),
        sa.Column("replaces_id", sa.Integer(), sa.ForeignKey("records.id"), index=True),
        sa.Column("reason", sa.Text()),
        sa.Column("prepared_at", sa.DateTime(), nullable=False),
        sa.Column("signed_at", sa.DateTime()),
        sa.Column("reopened_for", sa.Text()),
        # Last, as SQLite reads through a large value to reach the columns behind it.
        sa.Column("snapshot_json", sa.LargeBinary(), nullable=False),
        sa.Column("pdf", sa.LargeBinary(), nullable=False),
        sa.UniqueConstraint("project_id", "year", "serial"),
    )
    op.create_index("ix_records_subject_subject_id", "records", ["subject", "subject_id"])
    op.create_table(
        "record_steps",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("record_id", sa.Integer(), sa.ForeignKey("records.id"), nullable=False, index=True),
        sa.Column("round", sa.Integer(), nullable=False),
        sa.Column("outcome", sa.Text(), nullable=False),
        sa.Column("comment", sa.Text()),
        sa.Column("user_id", sa.Integer(), sa.ForeignKey("users.id"), nullable=False),
        sa.Column("key_id", sa.Integer(), sa.ForeignKey("signing_keys.id")),
        sa.Column("at", sa.DateTime(), nullable=False),
    )
