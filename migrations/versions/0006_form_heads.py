"""What the heads of the acceptance forms name."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    for name in (
        "project_leader",
        "technical_leader",
        "quality_leader",
        "subcontractor",
        "subcontractor_leader",
        "subcontracted_work",
        "test_client",
        "work_basis",
    ):
        op.add_column("projects", sa.Column(name, sa.Text()))
    op.add_column("lots", sa.Column("work_basis", sa.Text()))
