"""Disabled accounts, passwords set by others, revoked tokens and the count of login attempts."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    # In SQL, as Alembic would rebuild the table on SQLite, which the rows that refer to it forbid.
    for column in ("created_by_id", "disabled_by_id"):
        op.execute(f"ALTER TABLE users ADD COLUMN {column} INTEGER CONSTRAINT fk_users_{column} REFERENCES users (id)")
    op.add_column("users", sa.Column("disabled_at", sa.DateTime(), nullable=True))
    op.add_column("users", sa.Column("must_change_password", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("users", sa.Column("login_generation", sa.Integer(), nullable=False, server_default="0"))
    op.add_column("tokens", sa.Column("label", sa.Text(), nullable=True))
    op.add_column("tokens", sa.Column("revoked_at", sa.DateTime(), nullable=True))
    op.create_table(
        "login_attempts",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name_digest", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_login_attempts"),
    )
    for column in ("name_digest", "address", "at"):
        op.create_index(f"ix_login_attempts_{column}", "login_attempts", [column])
